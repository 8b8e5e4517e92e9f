"""An open jet's core, its collector, and the speeds at which it may pump.

D is the nozzle's hydraulic diameter, L the free length and a the speed of sound.
"""

import numpy as np

from tunnel.core.arrays import Real, plain
from tunnel.physics.correlation import Band, Range
from tunnel.physics.formula import formula

_CORE_LENGTH = 5.0  # in widths
_PREFERRED_STROUHAL = 0.34
_EDDY_SPEED = 0.65  # over the jet's
PUMPING_BAND = Band(
    0.7, 1.4, "The jet's 0.34 may be 0.25 to 0.5, and Rossiter's tones are a third lower"
)


@formula(
    "An open jet's core and collector (an estimate)",
    r"Q/Q_0 = 1 + 0.083\,L/D + 0.0128\,(L/D)^2",
    words="That flow reaches the collector. The core is narrower than the nozzle by a fifth of "
    "the length, and a collector's mouth is usually wider by 0.2 to 0.3 of it.",
    source="Albertson, Dai, Jensen and Rouse (1950) for the flow, and rules of thumb for the rest. "
    "None is confirmed",
    ranges=(Range("length_ratio", high=4.0, advice="Its core may have ended.", estimate=True),),
    band=Band(0.8, 1.25, "An estimate: a core ends after 4 to 6 diameters"),
)
def core_width(nozzle_width: Real, length: Real) -> Real:
    return plain(np.maximum(nozzle_width - length / _CORE_LENGTH, 0.0))


def flow_at_the_collector(length_ratio: Real) -> Real:
    """Return the flow that reaches the collector, over the nozzle's."""
    return 1 + 0.083 * length_ratio + 0.0128 * length_ratio**2


def mouth_widths(nozzle_width: Real, length: Real) -> tuple[Real, Real]:
    """Return the least and the greatest usual width of a collector's mouth."""
    return nozzle_width + 0.2 * length, nozzle_width + 0.3 * length


def duct_frequency(mode: int, duct_length: Real, sound_speed: Real) -> Real:
    """Return the frequency, in Hz, of a mode of a uniform pipe that is open at both ends."""
    return mode * sound_speed / (2 * duct_length)


@formula(
    "Speeds at which an open jet may pump (an estimate)",
    r"f = m\,a/2L_c,\quad f = 0.34\,U/D,\quad n/f = L/0.65U + L/(a - U)",
    words="These are the duct's modes, the jet's own mode, and its edge tones.",
    source="A uniform organ pipe, met by the jet's preferred mode or by feedback from the "
    "collector. The constants are not confirmed, and no amplitude is predicted",
    band=PUMPING_BAND,
)
def preferred_speed(frequency: Real, diameter: Real) -> Real:
    """Return the speed at which the jet's own mode has a frequency in Hz."""
    return frequency * diameter / _PREFERRED_STROUHAL


def edge_tone_speed(
    frequency: float, stage: int, length: float, sound_speed: float
) -> float | None:
    """Return the speed at which an edge tone has a frequency in Hz, or None if it never has."""
    # With T the time of one round trip over the length: 0.65 T U² - (0.65 T a + 0.35) U + a = 0.
    trip = _EDDY_SPEED * stage / (frequency * length)
    half = (trip * sound_speed + 1 - _EDDY_SPEED) / (2 * trip)
    spread = half**2 - sound_speed / trip
    speed = half - spread**0.5 if spread >= 0 else sound_speed
    return speed if speed < sound_speed else None
