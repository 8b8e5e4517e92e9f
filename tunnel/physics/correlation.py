"""The record in which a correlation describes itself, once.

The range checks, the uncertainty study, the report's method pages and the docs all read it.
A correlation's arguments are named from the glossary, which is how a component feeds it.
"""

import inspect
import math
from collections.abc import Callable
from typing import Literal, NamedTuple

from attrs import field, frozen

from tunnel.core.arrays import Real, Truth, added, first
from tunnel.core.cached import cached_property
from tunnel.core.errors import refuse
from tunnel.core.units import show
from tunnel.physics.glossary import GLOSSARY

_ROUNDING = 1e-6  # so that a size typed to match a tested one is not refused


class Loss(NamedTuple):
    """A loss coefficient in its two parts."""

    friction: Real = 0.0
    singular: Real = 0.0

    @property
    def total(self) -> Real:
        friction, singular = self
        if type(friction) is float and type(singular) is float:
            return friction + singular
        return added(self)


@frozen
class Range:
    """Where a correlation holds in one variable of the glossary."""

    variable: str
    low: float | None = None
    high: float | None = None
    advice: str = "Give a measured k, or name another correlation."
    rule: str = "range"
    estimate: bool = False  # the source states no limit, so this one is ours
    refuse: bool = False  # outside it the formula means nothing: raise, rather than warn

    @property
    def span(self) -> str:
        dimension = GLOSSARY[self.variable].dimension
        low, high = (None if end is None else show(end, dimension) for end in (self.low, self.high))
        if low is None or high is None:
            return f"up to {high}" if low is None else f"from {low}"
        return f"at {low}" if low == high else f"from {low} to {high}"

    def excludes(self, value: Real) -> Truth:
        low = -math.inf if self.low is None else self.low * (1 - _ROUNDING)
        high = math.inf if self.high is None else self.high * (1 + _ROUNDING)
        return (value < low) | (value > high)

    def enforce(self, value: Real, title: str) -> None:
        _, meaning, dimension = GLOSSARY[self.variable]
        refuse(
            self.excludes(value),
            lambda where: (
                f'{meaning} is {show(first(value, where), dimension)}. "{title}" holds '
                f"{self.span}, and is not extrapolated."
            ),
        )


@frozen
class Band:
    """The 5th and 95th percentiles of the true loss over the formula's."""

    low: float
    high: float
    basis: str
    median: float = 1.0


@frozen(kw_only=True, slots=False)
class Correlation:
    name: str
    title: str
    equations: tuple[str, ...]  # in matplotlib's mathtext
    source: str
    reference: Literal["inlet", "outlet"] = "inlet"  # whose dynamic pressure K refers to
    ranges: tuple[Range, ...] = ()
    band: Band
    flawless: bool = True  # it is that of a part with no leak, step or joint
    formula: Callable[..., Loss]
    inputs: tuple[str, ...] = field()
    error_of: str = field()  # the title of the correlation whose error it shares

    @error_of.default
    def _own_title(self) -> str:
        return self.title

    @inputs.default
    def _arguments(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.formula).parameters)

    @cached_property
    def hard_limits(self) -> tuple[Range, ...]:
        """The ranges outside which it is refused."""
        return tuple(one for one in self.ranges if one.refuse)

    @cached_property
    def uses_friction(self) -> bool:
        return "friction_factor" in self.inputs or "mean_friction_factor" in self.inputs


def correlation(
    name: str,
    title: str,
    *equations: str,
    source: str,
    band: Band,
    reference: Literal["inlet", "outlet"] = "inlet",
    ranges: tuple[Range, ...] = (),
    flawless: bool = True,
) -> Callable[[Callable[..., Loss]], Correlation]:
    """Turn a formula into a `Correlation`."""
    return lambda formula: Correlation(
        name=name,
        title=title,
        equations=equations,
        source=source,
        reference=reference,
        ranges=ranges,
        band=band,
        flawless=flawless,
        formula=formula,
    )
