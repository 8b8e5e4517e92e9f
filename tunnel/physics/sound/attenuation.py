"""What ducts, linings, corners and openings take off the sound that passes, in dB by octave."""

import math

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.units import FOOT, INCH
from tunnel.physics.correlation import Range
from tunnel.physics.formula import Decibels, formula
from tunnel.physics.sound.levels import FREQUENCIES
from tunnel.physics.sources import ASHRAE_SOUND, LONG

MOST_IN_A_RUN = 40.0  # dB: more than this goes round a lining, through the walls
LINING_ROUGHNESS = 0.9e-3  # m: our estimate for a faced liner
LINING_CONDUCTIVITY = 0.04  # W/(m K): our estimate for mineral wool
THICKEST_FITTED = 2 * INCH

_SMALL_ROUND = np.array([0.07, 0.07, 0.07, 0.10, 0.16, 0.16, 0.16, 0.16])
_LARGE_ROUND = np.array([0.03, 0.03, 0.03, 0.07, 0.07, 0.07, 0.07, 0.07])
_LARGE_FROM = 0.76  # m
_LINING_B = np.array([0.0133, 0.0574, 0.271, 1.0147, 1.77, 1.392, 1.518, 1.581])
_LINING_C = np.array([1.959, 1.41, 0.824, 0.5, 0.695, 0.802, 0.451, 0.219])
_LINING_D = np.array([0.917, 0.941, 1.079, 1.087, 0.0, 0.0, 0.0, 0.0])
# Of a lined tube, in dB a foot: the terms in 1, t, t², d, d² and d³, for sizes in inches.
_LINED_TUBE = np.array(
    [
        [0.2825, 0.5237, 0.3652, 0.1333, 1.933, 2.73, 2.8, 1.545],
        [0.3447, 0.2234, 0.79, 1.845, 0.0, 0.0, 0.0, 0.0],
        [-0.05251, -0.004936, -0.1157, -0.3735, 0.0, 0.0, 0.0, 0.0],
        [-0.03837, -0.02724, -0.01834, -0.01293, 0.06135, -0.07341, -0.1467, -0.05452],
        [9.1315e-4, 3.377e-4, -1.211e-4, 8.624e-5, -3.891e-3, 4.428e-4, 3.404e-3, 1.29e-3],
        [-8.294e-6, -2.49e-6, 2.681e-6, -4.986e-6, 3.934e-5, 1.006e-6, -2.851e-5, -1.318e-5],
    ]
)
_TUBES, _TUBE_LININGS = (0.15, 60 * INCH), (0.025, 3 * INCH)  # m, as they were fitted
# Each row of a turn has a figure below each of these widths in wavelengths, and one above them.
_WIDTHS = (0.14, 0.28, 0.55, 1.11, 2.22)
_TURNS = {
    "mitre": (0, 1, 5, 8, 4, 3),
    "lined mitre": (0, 1, 6, 11, 10, 10),
    "vaned mitre": (0, 1, 4, 6, 4, 4),
    "lined vaned mitre": (0, 1, 4, 7, 7, 7),
    "bend": (0, 1, 2, 3, 3, 3),
}
_UNTESTED = "Its attenuation is extrapolated."
_NEAREST = "The nearest that was fitted is taken, and less for a wider duct or a thinner lining."


@formula(
    "Sound along a rectangular duct of sheet metal",
    r"x = 0.3048\,P/S,\quad D/L = 5.38\,x^{0.73} f^{-0.58}\ (x < 3),\quad "
    r"55.8\,x^{-0.25} f^{-0.85}\ (x \geq 3)",
    words="That holds to 250 Hz, where thin walls flex. From 500 Hz, D/L is 0.0656 x^0.8.",
    source=LONG,
    band=Decibels(2, "Our estimate, for a whole run"),
)
def sheet_duct(perimeter_ratio: float, length: float) -> Array:
    x = FOOT * perimeter_ratio
    flexing = 5.38 * x**0.73 * FREQUENCIES**-0.58
    if x >= 3:
        flexing = 55.8 * x**-0.25 * FREQUENCIES**-0.85
    per_metre = np.where(FREQUENCIES <= 250, flexing, 0.0656 * x**0.8)
    return np.asarray(length * per_metre)


@formula(
    "Sound along a round or a stiff duct",
    words="From 0.07 dB/m at 63 Hz to 0.16 dB/m from 1 kHz, and about half that beyond 0.76 m "
    "across. The table is for round ducts. Its use for plywood, plate and concrete is ours.",
    source=ASHRAE_SOUND,
    band=Decibels(2, "Our estimate, for a whole run"),
)
def stiff_duct(diameter: float, length: float) -> Array:
    return np.asarray(length * (_LARGE_ROUND if diameter > _LARGE_FROM else _SMALL_ROUND))


@formula(
    "Sound along a lined rectangular duct",
    r"D/L = 3.281\,B\,(0.3048\,P/S)^C\,(t/0.0254)^E",
    words="B, C and E are fitted in each octave, for a lining on four sides. One run takes off "
    "40 dB at most. Beyond 50 mm, no octave gains more than the best one does at 50 mm.",
    source=f"{LONG}. The range of the fit is not confirmed",
    ranges=(
        Range("perimeter_ratio", 3.8, 20.0, _UNTESTED),
        Range("lining", 0.025, THICKEST_FITTED, _UNTESTED),
    ),
    band=Decibels(5, "Our estimate, for a whole run"),
)
def lined_duct(perimeter_ratio: float, lining: float, length: float) -> Array:
    def per_metre(thickness: float) -> Array:
        shape = (FOOT * perimeter_ratio) ** _LINING_C
        return np.asarray(_LINING_B * shape * (thickness / INCH) ** _LINING_D / FOOT)

    # No lining absorbs more than all that strikes it, and 50 mm nearly does in its best octave.
    return np.asarray(length * np.minimum(per_metre(lining), per_metre(THICKEST_FITTED).max()))


@formula(
    "Sound along a lined round duct",
    r"D/L = 3.281\,(a + b\,t + c\,t^2 + e\,d + g\,d^2 + h\,d^3)",
    words="The diameter d and the thickness t are in inches, and the factors are fitted in each "
    "octave. A round duct gains far less from a lining than a rectangular one, above all if it is "
    "large. A part that is round at one end takes the mean of the two.",
    source="Reynolds and Bledsoe's fit for ASHRAE, as the Trace project gives it from NEBB",
    ranges=(
        Range("diameter", *_TUBES, _NEAREST),
        Range("lining", *_TUBE_LININGS, _NEAREST),
    ),
    band=Decibels(5, "Our estimate, for a whole run"),
)
def lined_tube(diameter: float, lining: float, length: float) -> Array:
    across, thick = float(np.clip(diameter, *_TUBES)), float(np.clip(lining, *_TUBE_LININGS))
    d, t = across / INCH, thick / INCH
    per_foot = np.maximum(np.array([1, t, t**2, d, d**2, d**3]) @ _LINED_TUBE, 0.0)
    beyond_the_fit = min(across / diameter, 1.0) * min(lining / thick, 1.0)
    return np.asarray(per_foot * beyond_the_fit * length / FOOT)


@formula(
    "Sound round a corner",
    words="A table for 90°, by the width in wavelengths: up to 6 dB with vanes, 8 without, and 3 "
    "for a rounded bend. A lining adds up to 3 dB with vanes and 7 without, if it goes on for "
    "three widths on each side. A slighter turn is taken to give its share of that.",
    source=LONG,
    band=Decibels(3, "Our estimate"),
)
def turn(form: str, width: float, angle: float, sound_speed: float) -> Array:
    columns = np.searchsorted(_WIDTHS, FREQUENCIES * width / sound_speed)
    share = min(angle / (math.pi / 2), 1.0)
    return np.asarray(share * np.array(_TURNS[form])[columns])


@formula(
    "Sound at a sudden change of area",
    r"D = 10\,\lg\left[(1 + A)^2/4A\right]",
    words="It holds for plane waves alone. Gradual changes, screens and honeycombs are taken to "
    "take off nothing.",
    source="The reflection of a plane wave",
    band=Decibels(1, "Our estimate"),
)
def area_change(area_ratio: float, cut_on: float) -> Array:
    reflected = 10 * math.log10((1 + area_ratio) ** 2 / (4 * area_ratio))
    return np.where(cut_on > FREQUENCIES, reflected, 0.0)


@formula(
    "Sound at an open end",
    r"D = 10\,\lg\left[1 + (c/\pi f d)^2\right]",
    words="The end stands in free space, and d is the diameter of its mouth.",
    source=ASHRAE_SOUND,
    band=Decibels(2, "An end that is flush in a wall reflects up to 3 dB less"),
)
def open_end(diameter: float, sound_speed: float) -> Array:
    return np.asarray(10 * np.log10(1 + (sound_speed / (math.pi * FREQUENCIES * diameter)) ** 2))


LININGS = (lined_duct, lined_tube)
