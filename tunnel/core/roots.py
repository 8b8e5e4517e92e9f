"""Where a function of one number passes through zero."""

from collections.abc import Callable


def root(function: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """Find a root between ends of opposite sign, by Brent's method.

    scipy's would add 0.3 s to a start.
    """
    from fluids.numerics import brenth

    return float(brenth(function, float(low), float(high), xtol=tolerance))
