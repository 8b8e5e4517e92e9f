"""The sound power that the flow itself makes, in dB by octave. Speeds are in m/s, areas in m²."""

import math

import numpy as np

from tunnel.core.arrays import Array
from tunnel.physics.correlation import Range
from tunnel.physics.formula import Decibels, formula
from tunnel.physics.sound.levels import FREQUENCIES, PICOWATT, as_level, octaves_below
from tunnel.physics.sources import ASHRAE_SOUND, LONG, VDI

# The chart starts at 125 Hz, and that figure stands for 63 Hz too.
_CHART_SPEEDS = np.array([15.0, 20.0, 30.0])
_CHART = np.array(
    [
        [50.5, 50.5, 52.5, 53.5, 52.0, 51.0, 45.0, 40.0],
        [62.5, 62.5, 63.0, 63.0, 62.0, 62.0, 58.0, 52.5],
        [72.0, 72.0, 71.0, 72.0, 72.0, 72.5, 70.0, 66.0],
    ]
)
_CHART_AREA = 0.36
_JET_STROUHAL = 0.2  # at the peak of its spectrum


@formula(
    "Flow noise of a straight duct",
    r"L_W = 5 + 50\,\lg U + 10\,\lg S - 26\,\lg(1.14 + 0.02\,f/U)",
    words="A straight run counts once, however it is divided.",
    source=VDI,
    band=Decibels(10, "Our estimate. It is for ventilation ducts, which are slower and rougher"),
)
def straight_duct(speed: float, area: float) -> Array:
    shape = 26 * np.log10(1.14 + 0.02 * FREQUENCIES / speed)
    return np.asarray(5 + 50 * math.log10(speed) + 10 * math.log10(area) - shape)


@formula(
    "Flow noise of a vaned corner",
    r"L_W = L_{chart}(U) + 10\,\lg(S/0.36)",
    words="The chart gives 57, 68 and 78 dB(A) at 15, 20 and 30 m/s. Beyond its ends, the level "
    "is taken to follow 70 lg U.",
    source=f"{ASHRAE_SOUND}. The size of the chart's corner is not confirmed",
    ranges=(Range("speed", high=30.0, advice="Its noise is extrapolated."),),
    band=Decibels(10, "Our estimate. Smooth vanes may be quieter, and NEBB's formula is louder"),
)
def vaned_corner(speed: float, area: float) -> Array:
    charted = float(np.clip(speed, _CHART_SPEEDS[0], _CHART_SPEEDS[-1]))
    levels = [np.interp(math.log(charted), np.log(_CHART_SPEEDS), band) for band in _CHART.T]
    return np.array(levels) + 70 * math.log10(speed / charted) + 10 * math.log10(area / _CHART_AREA)


@formula(
    "Flow noise of a screen, a honeycomb, a coil or spires (an estimate)",
    r"L_W = -1.8 + 10\,\lg S + 30\,\lg K + 60\,\lg U - 0.15\,n - 1.13\,n^2",
    words="n is the number of octaves below the one that holds 160 U Hz.",
    source=f"{LONG}, for a grille. This use of it is ours",
    band=Decibels(10, "Our estimate"),
)
def grille(speed: float, area: float, k: float) -> Array:
    below = octaves_below(160 * speed)
    peak = -1.8 + 10 * math.log10(area) + 30 * math.log10(k) + 60 * math.log10(speed)
    return peak - 0.15 * below - 1.13 * below**2


@formula(
    "Noise of a free jet (an estimate)",
    r"W = 5 \cdot 10^{-5}\,(U/c)^5\,\rho\,S\,U^3/2",
    words="All of it is put in the eight octaves, falling by 3 dB in each away from 0.2 U/D. "
    "It is a floor: a collector or a model makes more.",
    source="Lighthill's law of the eighth power. The constant is not confirmed",
    band=Decibels(10, "Our estimate"),
)
def free_jet(speed: float, area: float, density: float, sound_speed: float) -> Array:
    power = 5e-5 * (speed / sound_speed) ** 5 * density * area * speed**3 / 2
    over_the_peak = FREQUENCIES / (_JET_STROUHAL * speed / math.sqrt(4 * area / math.pi))
    shape = 1 / (over_the_peak + 1 / over_the_peak)
    return as_level(power / PICOWATT * shape / shape.sum())
