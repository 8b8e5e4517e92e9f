"""The figures of a noise budget. Octaves are keyed by their frequency in Hz."""

from attrs import frozen

from tunnel.core.arrays import Array
from tunnel.core.fields import OCTAVES
from tunnel.core.records import Keyed, Record


def by_octave(levels: Array) -> Keyed[float]:
    return Keyed(dict(zip(OCTAVES, levels.tolist(), strict=True)))


@frozen(kw_only=True, eq=False)
class SoundLevel(Record):
    """The sound pressure at one place, in dB re 20 µPa."""

    levels: Keyed[float]
    """The level in each octave."""
    a_weighted: float
    """The A-weighted sum, in dB(A)."""
    band: tuple[float, float]
    """Our estimate of the least and the most that it may be, in dB(A)."""
    limit: float | None
    """The most that the design allows, in dB(A)."""
    flow_noise: float
    """The level with a silent fan, in dB(A)."""
    is_a_lower_bound: bool
    """Whether flow noise rules, which the methods are likely to put too low."""
    source: str
    """The name of the source that gives most of it."""
    path: str
    """The way by which most of it comes."""


@frozen(kw_only=True, eq=False)
class Exposure(Record):
    """The time a day, in s, that reaches each legal value. A whole day is the most."""

    eu_lower_action: float
    """That for 80 dB(A) over eight hours, by Directive 2003/10/EC."""
    eu_upper_action: float
    """That for its 85 dB(A)."""
    eu_limit: float
    """That for its 87 dB(A), with no ear protection."""
    osha_action: float
    """That for 85 dB(A), by OSHA's 29 CFR 1910.95."""
    osha_limit: float
    """That for its 90 dB(A)."""


@frozen(kw_only=True, eq=False)
class RoomLevel(SoundLevel):
    """The sound pressure at the operator."""

    distance: float
    """The operator's distance from the tunnel, in m."""
    surroundings: str
    """The kind of room, "hard" or "average", or "open" if the site gives none."""
    exposure: Exposure
    """The time a day that the rules allow."""


@frozen(kw_only=True, eq=False)
class StreamLevel(SoundLevel):
    """The sound pressure in the test section."""

    turbulence: float
    """The intensity that the sound alone would show on a hot wire. It is a lower bound."""


@frozen(kw_only=True, eq=False)
class NoiseSource(Record):
    """A fan, or the flow through a part."""

    name: str
    """The part's name."""
    kind: str
    """What makes the sound: "fan" or "flow"."""
    levels: Keyed[float]
    """The sound power that it sends each way, in dB re 1 pW."""
    a_weighted: float
    """The A-weighted sum of that, in dB(A)."""
    room: float
    """The level that it alone gives at the operator, in dB(A)."""
    test_section: float | None
    """The level that it alone gives in the test section, in dB(A)."""
    basis: str
    """What its level rests on."""


@frozen(kw_only=True, eq=False)
class PathStep(Record):
    """One part on a path from the fan."""

    name: str
    """The part's name."""
    attenuation: Keyed[float]
    """What it takes off, in dB."""
    added: float | None
    """The sound power that it adds, in dB(A), or None if none is counted."""
    levels: Keyed[float]
    """The sound power that it passes on, in dB. In a loop, that counts what comes round again."""
    a_weighted: float
    """The A-weighted sum of that, in dB(A)."""


@frozen(kw_only=True, eq=False)
class NoisePath(Record):
    """One way from the fan: to a loop's test section, or else to the circuit's end."""

    name: str
    """Its direction: "downstream" or "upstream"."""
    steps: tuple[PathStep, ...]
    """Its parts, from the fan onward."""


@frozen(kw_only=True, eq=False)
class Escape(Record):
    """One way by which sound enters the room."""

    name: str
    """The name of the opening or of the part."""
    kind: str
    """What it is: "opening", "wall" or "jet"."""
    a_weighted: float
    """The sound power that comes this way, in dB(A)."""
    room: float
    """The level that it alone gives at the operator, in dB(A)."""


@frozen(kw_only=True, eq=False)
class BladeTone(Record):
    """The tone of one section's fans, and whether its struts make it travel."""

    name: str
    """The fan section's name."""
    frequency: float
    """The frequency at which its blades pass, in Hz."""
    blades: int
    """The number of its blades."""
    struts: int | None = None
    """The number of its struts, or None if the design gives none."""
    travels: bool | None = None
    """Whether the pattern that they drive travels along the duct."""
    quiet_struts: int | None = None
    """The nearest number of struts or vanes with which it does not. None for a blower."""
    quiet_blades: int | None = None
    """The nearest number of blades with which it does not, on the struts as drawn."""


@frozen(kw_only=True, eq=False)
class NoiseRemedy(Record):
    """One change that quietens a tunnel, with what it costs once built."""

    name: str
    """Its short name."""
    remedy: str
    """What to do, as an instruction."""
    room_reduction: float
    """What it takes off at the operator, in dB(A), net of the harder work of the fan."""
    test_section_reduction: float | None
    """What it takes off in the test section, in dB(A)."""
    pressure_added: float
    """The total pressure that it adds to the fan's, in Pa."""
    input_added: float
    """The electrical input that it adds, in W."""
    added_length: float
    """The length that it adds to the tunnel, in m."""
    cost: str
    """Its other drawbacks, in words."""
