"""The Darcy friction factor of a straight duct, in every regime."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real, added, clipped, least, logarithm, plain
from tunnel.core.cached import cached_property
from tunnel.physics.correlation import Range

LAMINAR_LIMIT = 2300.0
TURBULENT_LIMIT = 4000.0
CIRCLE_POISEUILLE = 64.0  # f Re in laminar flow

_LOG10_E = 1 / math.log(10)  # on arrays, log is a third faster than log10
_TWO_OVER_LN10 = 2 * _LOG10_E
_LONG_ARRAY = 1000
_RECTANGLE_TERMS = 12  # of a series that falls as the fifth power


def haaland(reynolds: Real, relative_roughness: Real) -> Real:
    root = _haaland_root(reynolds, relative_roughness)
    return 1 / (root * root)


def _haaland_root(reynolds: Real, relative_roughness: Real) -> Real:
    inner = added((6.9 / reynolds, (relative_roughness / 3.7) ** 1.11))
    return -1.8 * _LOG10_E * logarithm(inner)


def colebrook(reynolds: Real, relative_roughness: Real) -> Real:
    """Return the Darcy factor by Colebrook's equation, with Newton's method on 1/sqrt(f)."""
    # The last step squares the error, so what leads to it is done in single precision, which on a
    # long array takes less than half the time.
    coarse = _single(reynolds), _single(relative_roughness)
    root = _newton_step(_haaland_root(*coarse), *coarse)
    root = _newton_step(plain(root), reynolds, relative_roughness)
    return 1 / (root * root)


def _single(value: Real) -> Any:
    is_long = isinstance(value, np.ndarray) and value.size > _LONG_ARRAY
    return np.asarray(value, dtype=np.float32) if is_long else value


def _newton_step(root: Real, reynolds: Real, relative_roughness: Real) -> Real:
    """Improve Colebrook's 1/sqrt(f). Two steps from Haaland's estimate are good to 1e-12."""
    viscous = 2.51 / reynolds
    inner = added((relative_roughness / 3.7, viscous * root))
    residual = root + _TWO_OVER_LN10 * logarithm(inner)
    return root - residual / (1 + _TWO_OVER_LN10 * viscous / inner)


def rectangle_poiseuille(side_ratio: Real) -> Real:
    """Return f Re of laminar flow in a rectangle, from the exact series solution."""
    odd = range(1, 2 * _RECTANGLE_TERMS, 2)
    series = sum(np.tanh(n * np.pi / (2 * side_ratio)) / n**5 for n in odd)
    return plain(96 / ((1 + side_ratio) ** 2 * (1 - 192 * side_ratio / np.pi**5 * series)))


def turbulent_share(reynolds: Real) -> Real:
    """Return 0 in laminar flow, 1 in turbulent flow, and a smooth step between them."""
    progress = clipped((reynolds - LAMINAR_LIMIT) / (TURBULENT_LIMIT - LAMINAR_LIMIT), 0, 1)
    return progress * progress * (3 - 2 * progress)


def regime(reynolds: float) -> str:
    if reynolds <= LAMINAR_LIMIT:
        return "laminar"
    return "transitional" if reynolds < TURBULENT_LIMIT else "turbulent"


def entry_length_ratio(reynolds: float) -> float:
    """Return the entry length, in diameters.

    Djouadi prints the turbulent factor as 0.06, for 4.4.
    """
    return 0.06 * reynolds if reynolds <= LAMINAR_LIMIT else 4.4 * math.pow(reynolds, 1 / 6)


@frozen(slots=False)
class FrictionLaw:
    """A law for turbulent flow, joined to Poiseuille's for laminar flow."""

    name: str
    title: str
    equation: str
    source: str
    turbulent: Callable[[Real, Real], Real] | None  # None keeps the laminar law at any speed
    ranges: tuple[Range, ...]  # they bind only where the flow is not laminar

    @cached_property
    def hard_limits(self) -> tuple[Range, ...]:
        """The ranges outside which it is refused."""
        return tuple(one for one in self.ranges if one.refuse)

    def factor(
        self,
        reynolds: Real,
        relative_roughness: Real = 0.0,
        poiseuille: Callable[[], Real] = lambda: CIRCLE_POISEUILLE,
    ) -> Real:
        """Return the Darcy factor.

        `poiseuille` gives the section's laminar f Re, and is called only if it is needed.
        """
        if self.turbulent is None:
            return poiseuille() / reynolds
        if least(reynolds) >= TURBULENT_LIMIT:
            return self.turbulent(reynolds, relative_roughness)
        # Laminar points give the turbulent law no weight, and must not take it out of its domain.
        turbulent = self.turbulent(np.maximum(reynolds, LAMINAR_LIMIT), relative_roughness)
        share = turbulent_share(reynolds)
        return share * turbulent + (1 - share) * poiseuille() / reynolds
