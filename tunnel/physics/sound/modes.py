"""The patterns in which sound crosses a duct, and those that a fan's blades drive."""

import math
from functools import cache

import numpy as np
from numpy.polynomial import legendre

from tunnel.physics.formula import Decibels, formula

_DEGREE, _POINTS = 16, 48  # of the polynomials across an annulus, and of their quadrature


def cut_on(width: float, sound_speed: float, *, is_round: bool) -> float:
    """Return the frequency, in Hz, below which a duct carries only plane waves.

    `width` is its diameter or its longer side, in m.
    """
    return (0.586 if is_round else 0.5) * sound_speed / width


def lobes(blades: int, vanes: int) -> int:
    """Return the fewest lobes of a pattern that the blade tone drives on so many vanes."""
    return min(blades % vanes, -blades % vanes)


@formula(
    "Whether the blade tone travels",
    r"f_B = B\,n,\quad m = B - kV,\quad f_m = j_m\,c/\pi D",
    words="B blades that pass V vanes or struts drive patterns of m lobes, for any whole k. A "
    "pattern travels only above its frequency, and that of no lobes always does. j is the first "
    "root for the annulus.",
    source="Tyler and Sofrin, Axial Flow Compressor Noise Studies (1962), as others restate it",
    band=Decibels(0, "It gives no level. An uneven inflow makes a tone whatever the counts"),
)
def pattern_frequency(count: int, diameter: float, hub_ratio: float, sound_speed: float) -> float:
    return first_root(count, hub_ratio) * sound_speed / (math.pi * diameter)


@cache
def first_root(count: int, hub_ratio: float) -> float:
    """Return the least wavenumber, on the casing's radius, of a pattern with so many lobes.

    With no hub it is the first zero of the slope of Bessel's function. It is found by Ritz's
    method, since scipy would add 0.3 s to a start.
    """
    if count == 0:
        return 0.0
    nodes, weights = legendre.leggauss(_POINTS)
    half_span = (1 - hub_ratio) / 2
    radius = hub_ratio + half_span * (nodes + 1)
    shapes = legendre.legvander(nodes, _DEGREE)
    slopes = legendre.legval(nodes, legendre.legder(np.eye(_DEGREE + 1))).T / half_span
    mass = shapes.T * (weights * radius) @ shapes
    stiffness = slopes.T * (weights * radius) @ slopes
    stiffness += count**2 * shapes.T * (weights / radius) @ shapes
    return math.sqrt(np.linalg.eigvals(np.linalg.solve(mass, stiffness)).real.min())
