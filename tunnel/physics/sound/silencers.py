"""What a splitter silencer takes off, and the noise that the flow makes in it."""

import math

import numpy as np

from tunnel.core.arrays import Array
from tunnel.physics.correlation import Range
from tunnel.physics.formula import Decibels, formula
from tunnel.physics.sources import LONG

LONGEST = 3.0  # m, of the silencers that were fitted
WIDEST_GAP = 0.3  # m
_MOST_INSERTION_LOSS = 50.0  # dB
_SCALE = np.array([4.4, 9.6, 18.1, 31.1, 36.8, 28.5, 21.2, 15.9])
_BY_LENGTH = np.array([0.81, 0.83, 0.92, 0.70, 0.68, 0.72, 0.61, 0.58])
_BY_GAP = np.array([-0.57, -0.52, -0.43, -0.49, -0.58, -0.86, -0.87, -0.82])
_BY_THICKNESS = np.array([1.61, 1.05, 0.40, 0.20, 0.05, 0.35, 0.63, 0.72])
_SELF_NOISE_SHAPE = np.array([4.0, 4.0, 6.0, 8.0, 13.0, 18.0, 23.0, 28.0])
_ASK = "Its insertion loss is extrapolated: give the vendor's."


@formula(
    "Insertion loss of a splitter silencer (an estimate)",
    r"D = \min\left[50,\ a\,L^b\,(s/0.1)^d\,(t/0.2)^e\right]",
    words="s is the gap and t the splitters' thickness, in SI units. a, b, d and e are fitted in "
    "each octave.",
    source="Our fit to 83 silencers of the NAP catalogue, as the Trace project lists them",
    ranges=(
        Range("splitter_thickness", 0.2, 0.3, _ASK),
        Range("splitter_gap", 0.075, WIDEST_GAP, _ASK),
        Range("length", 0.9, LONGEST, _ASK),
    ),
    band=Decibels(4, "Twice its rms error. Another maker's take off 10 dB more from 2 kHz"),
)
def insertion_loss(splitter_thickness: float, splitter_gap: float, length: float) -> Array:
    shape = (splitter_gap / 0.1) ** _BY_GAP * (splitter_thickness / 0.2) ** _BY_THICKNESS
    return np.asarray(np.minimum(_SCALE * length**_BY_LENGTH * shape, _MOST_INSERTION_LOSS))


@formula(
    "Insertion loss of a silencer, as quoted",
    words="The vendor's eight octaves are taken to hold in this duct, at this speed.",
    source="The design",
    band=Decibels(3, "Our estimate. A silencer gives less beside a fan or a bend"),
)
def quoted_insertion_loss(octaves: tuple[float, ...]) -> Array:
    return np.array(octaves)


@formula(
    "Flow noise of a splitter silencer",
    r"L_W = 55\,\lg v + 10\,\lg(N H) - 15 - \Delta",
    words="v is the speed in the N gaps, and H their height. Δ rises from 4 dB at 63 Hz to 28 "
    "at 8 kHz.",
    source=LONG,
    band=Decibels(5, "VDI 2081's example is 5 dB(A) louder"),
)
def self_noise(gap_speed: float, total_gap_height: float) -> Array:
    overall = 55 * math.log10(gap_speed) + 10 * math.log10(total_gap_height) - 15
    return np.asarray(overall - _SELF_NOISE_SHAPE)
