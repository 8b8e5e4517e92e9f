"""Levels in the eight octaves from 63 Hz to 8 kHz, and how they add.

A sound power is in dB re 1 pW, and a sound pressure in dB re 20 µPa.
"""

import numpy as np
from numpy.typing import ArrayLike

from tunnel.core.arrays import Array
from tunnel.core.fields import OCTAVES

FREQUENCIES = np.array(OCTAVES, dtype=float)
OCTAVE_NAMES = tuple(str(band) if band < 1000 else f"{band // 1000}k" for band in OCTAVES)
A_WEIGHTING = np.array([-26.2, -16.1, -8.6, -3.2, 0.0, 1.2, 1.0, -1.1])
NO_LOSS = np.zeros(len(OCTAVES))
PICOWATT, LEAST_AUDIBLE_PRESSURE = 1e-12, 20e-6
_NEXT_TO_NOTHING = 1e-10  # of a reference power, so that silence has a level: -100 dB


def as_power(levels: ArrayLike) -> Array:
    """Return each level in dB as a multiple of its reference power."""
    return np.asarray(10 ** (np.asarray(levels, dtype=float) / 10))


def as_level(powers: ArrayLike) -> Array:
    """Return each multiple of a reference power as a level in dB."""
    return np.asarray(10 * np.log10(np.maximum(powers, _NEXT_TO_NOTHING)))


A_WEIGHTS = as_power(A_WEIGHTING)


def overall(levels: ArrayLike) -> float:
    """Return the unweighted sum of some levels, in dB."""
    return float(as_level(as_power(levels).sum()))


def a_weighted(levels: ArrayLike) -> float:
    """Return the A-weighted sum of eight octave levels, in dB(A)."""
    return float(as_level(as_power(levels) @ A_WEIGHTS))


def pressure_of(level: float) -> float:
    """Return the root-mean-square pressure, in Pa, of a sound pressure level in dB."""
    return float(LEAST_AUDIBLE_PRESSURE * 10 ** (level / 20))


def octaves_below(frequency: float) -> Array:
    """Return how many octaves each band lies below the one that holds a frequency in Hz."""
    from_1000 = np.round(np.log2(FREQUENCIES / 1000))
    return np.asarray(np.round(np.log2(frequency / 1000)) - from_1000)
