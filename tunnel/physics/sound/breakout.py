"""The sound that passes out through walls and slots. A wall's mass is in kg/m²."""

import math

import numpy as np

from tunnel.core.arrays import Array
from tunnel.physics.constants import STANDARD_AIR_DENSITY
from tunnel.physics.formula import Decibels, formula
from tunnel.physics.sound.levels import FREQUENCIES, as_power
from tunnel.physics.sources import ASHRAE_SOUND, BIES

BREATHER_WIDTH = 0.02  # of the test section's diameter: our estimate of a usual slot
_MOST_OF_A_SHEET, _MOST_OF_A_TUBE = 45.0, 50.0  # dB
_POISSON, _LOSS_FACTOR = 0.3, 0.02
# As measured on tubes of 22 gauge, 0.56 and 0.81 m across. The figure at 4 kHz stands for 8 kHz.
_SMALL_TUBE = np.array([47.0, 53.0, 37.0, 33.0, 33.0, 27.0, 25.0, 25.0])
_LARGE_TUBE = np.array([51.0, 46.0, 26.0, 26.0, 24.0, 22.0, 38.0, 38.0])
_LARGE_FROM, _TUBE_MASS = 0.68, 6.87


@formula(
    "Sound out of a part",
    r"L_{W,out} = L_{W,in} + 10\,\lg(A/S) - R",
    words="A is the area of its walls and R their transmission loss, which is nil for a slot. A "
    "breather is taken as 2 % of the diameter wide, and a vent's slots as twice its share of the "
    "section. No part lets out more than it holds, and no source sends the room more than it "
    "makes.",
    source=ASHRAE_SOUND,
    band=Decibels(5, "Our estimate. Gaps, doors and windows let out more"),
)
def share_let_out(area_ratio: float, transmission_loss: Array) -> Array:
    return np.asarray(np.minimum(area_ratio / as_power(transmission_loss), 1.0))


@formula(
    "Transmission loss of a rectangular metal duct",
    r"R = 10\,\lg\left[f m^2/(w + h)\right] - 13\ \ (f < 613/\sqrt{w h}),\quad "
    r"20\,\lg(f m) - 45",
    words="m is the wall's mass over its area, in SI units. R is 45 dB at most.",
    source=ASHRAE_SOUND,
    band=Decibels(5, "Our estimate. It is for sheet, and thick plate gives less above 2 kHz"),
)
def metal_duct(mass: float, width: float, height: float) -> Array:
    plane_waves = 10 * np.log10(FREQUENCIES * mass**2 / (width + height)) - 13
    cross_modes = 20 * np.log10(FREQUENCIES * mass) - 45
    loss = np.where(613 / math.sqrt(width * height) > FREQUENCIES, plane_waves, cross_modes)
    return np.asarray(np.clip(loss, 0.0, _MOST_OF_A_SHEET))


@formula(
    "Transmission loss of a round metal duct",
    r"R = R_{table} + 20\,\lg(m/6.87)",
    words="The table is of ducts of 22 gauge, 0.56 and 0.81 m across, and the nearer is taken. "
    "The term for the mass is ours. R is 50 dB at most.",
    source=ASHRAE_SOUND,
    band=Decibels(10, "The two ducts differ by as much"),
)
def metal_tube(mass: float, diameter: float) -> Array:
    measured = _LARGE_TUBE if diameter > _LARGE_FROM else _SMALL_TUBE
    return np.asarray(np.clip(measured + 20 * math.log10(mass / _TUBE_MASS), 0.0, _MOST_OF_A_TUBE))


def coincidence(mass: float, thickness: float, modulus: float, sound_speed: float) -> float:
    """Return the frequency, in Hz, at which a panel's bending waves keep pace with sound."""
    stiffness = modulus * thickness**3 / (12 * (1 - _POISSON**2))
    return sound_speed**2 / (2 * math.pi) * math.sqrt(mass / stiffness)


@formula(
    "Transmission loss of a stiff panel",
    r"T = 10\,\lg\left[1 + (\pi f m/\rho c)^2\right],\quad R = T - 4\ \ (f < f_c/2),\quad "
    r"T + 10\,\lg(2\eta f/\pi f_c)\ \ (f > f_c)",
    words="A line joins the two. The coincidence frequency follows from the material's modulus, "
    "and η is taken as 0.02.",
    source=BIES,
    band=Decibels(5, "Our estimate"),
)
def stiff_panel(mass: float, thickness: float, modulus: float, sound_speed: float) -> Array:
    critical = coincidence(mass, thickness, modulus, sound_speed)

    def by_its_mass(frequency: Array) -> Array:
        impedance = STANDARD_AIR_DENSITY * sound_speed
        return np.asarray(10 * np.log10(1 + (math.pi * frequency * mass / impedance) ** 2))

    low, high = np.minimum(FREQUENCIES, critical / 2), np.maximum(FREQUENCIES, critical)
    below = by_its_mass(low) - 4
    above = by_its_mass(high) + 10 * np.log10(2 * _LOSS_FACTOR * high / (math.pi * critical))
    share = np.clip(np.log2(2 * FREQUENCIES / critical), 0.0, 1.0)
    return np.asarray(np.maximum(below + share * (above - below), 0.0))
