"""The sound pressure that a power gives in a duct or in a room, and how long it may be heard."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.physics.formula import Decibels, formula
from tunnel.physics.sound.levels import LEAST_AUDIBLE_PRESSURE, PICOWATT
from tunnel.physics.sources import LONG

ABSORPTION = {
    "hard": np.array([0.18, 0.14, 0.11, 0.10, 0.10, 0.10, 0.10, 0.10]),
    "average": np.array([0.18, 0.19, 0.19, 0.20, 0.23, 0.22, 0.21, 0.20]),
}
# In dB(A) over eight hours: Directive 2003/10/EC, and 29 CFR 1910.95.
EU_LOWER_ACTION, EU_UPPER_ACTION, EU_LIMIT = 80.0, 85.0, 87.0
OSHA_ACTION, OSHA_LIMIT, _OSHA_CEILING = 85.0, 90.0, 115.0
WHOLE_DAY, _SHIFT = 24 * 3600.0, 8 * 3600.0
_ON_A_FLOOR = 2.0  # the directivity of a source that sounds into half of space
DUCT_BAND = Decibels(10, "Our estimate: no built tunnel has checked it")
ROOM_BAND = Decibels(8, "Our estimate, and ±5 where a quoted fan rules")


@formula(
    "Sound pressure in a duct",
    r"p^2 = \rho\,c\,W/S,\quad u = p/\rho c",
    words="W is the power that arrives from both sides. Sound that goes round a loop of total "
    "attenuation A again adds −10 lg(1 − 10^(−A/10)). u is the velocity that a hot wire takes for "
    "turbulence.",
    source="A plane wave. The walk from the fan, part by part, is that of Long",
    band=DUCT_BAND,
)
def in_a_duct(area: float, impedance: float) -> float:
    """Return the square of the pressure over the power, each over its reference."""
    return impedance * PICOWATT / LEAST_AUDIBLE_PRESSURE**2 / area


@formula(
    "Sound pressure in a room",
    r"L_p = L_W + 10\,\lg\left(2/4\pi r^2 + 4/R\right),\quad R = A\alpha/(1 - \alpha)",
    words="All the sound is taken to come from one point on the floor, at the operator's distance "
    "r. A is the room's surface. From 500 Hz, α is 0.10 in a hard room and about 0.2 in an average "
    "one. In the open there is no second term.",
    source=f"{LONG}. The absorption is as the Trace project lists it",
    band=ROOM_BAND,
)
def in_a_room(distance: float, echo: Array) -> Array:
    """Return the square of the pressure over the power, each over its reference."""
    return 1 / half_sphere(distance) + echo


def half_sphere(distance: float) -> float:
    """Return the area, in m², over which sound has spread at a distance in m."""
    return 4 * math.pi * distance**2 / _ON_A_FLOOR


def echo_of(surface: float, absorption: Array) -> Array:
    """Return the reverberant term 4/R, in 1/m², of a room with a surface in m²."""
    return 4 * (1 - absorption) / (surface * absorption)


def eu_time(level: float, daily_value: float) -> float:
    """Return the time in s at a level in dB(A) that gives a daily exposure, up to a whole day."""
    return min(_SHIFT * math.pow(10, (daily_value - level) / 10), WHOLE_DAY)


def osha_time(level: float, daily_value: float) -> float:
    """Return the same by OSHA's rule, which halves the time for each 5 dB."""
    if level > _OSHA_CEILING:
        return 0.0
    return min(_SHIFT * math.pow(2, (daily_value - level) / 5), WHOLE_DAY)


class ExposureRule(NamedTuple):
    """A legal value in dB(A) over eight hours, with its law's trade of level against time."""

    title: str
    daily_value: float
    law: Callable[[float, float], float]

    def time_at(self, level: float) -> float:
        """Return the time in s that reaches the value, at a level in dB(A)."""
        return self.law(level, self.daily_value)


EXPOSURE_RULES = {
    "eu_lower_action": ExposureRule("EU: offer ear protection", EU_LOWER_ACTION, eu_time),
    "eu_upper_action": ExposureRule("EU: wear ear protection", EU_UPPER_ACTION, eu_time),
    "eu_limit": ExposureRule("EU: limit, at the ear", EU_LIMIT, eu_time),
    "osha_action": ExposureRule("OSHA: action level", OSHA_ACTION, osha_time),
    "osha_limit": ExposureRule("OSHA: limit", OSHA_LIMIT, osha_time),
}
