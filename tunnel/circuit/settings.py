"""The tables of a circuit that are not components: its heat, site, flow quality and noise."""

from attrs import frozen

from tunnel.core.arrays import Real
from tunnel.core.errors import refuse
from tunnel.core.fields import NOT_NEGATIVE, PROPER_FRACTION, Bounds, choice, flag, number, quantity
from tunnel.core.units import (
    CONDUCTANCE,
    ELECTRICAL,
    FRACTION,
    HEAT_CAPACITY,
    LENGTH,
    SMALL_LENGTH,
    SOUND_LEVEL,
    TEMPERATURE,
    TEMPERATURE_RISE,
    VOLTAGE,
)
from tunnel.physics.sound.room import ABSORPTION

# Beyond these, a figure is far more likely to be in per cent with its sign left off.
_WANTED_LEVELS = Bounds(0.0, 0.05, open_low=True, open_high=True)
_UPSTREAM_LEVELS = Bounds(0.0, 0.4, open_low=True, open_high=True)
NOISE_LIMITS = Bounds(10.0, 160.0)
_DISTANCES = Bounds(0.1, 1000.0)


@frozen(kw_only=True)
class Heat:
    """What the heat balance needs beyond the circuit's own geometry.

    The default limit is no standard: Mokrani took a rise of 13 K as a cure. A `conductance` or
    a `heat_capacity` replaces the estimate from the walls. `cooling` says what may be added to
    hold the limit. With "none", the tunnel runs in spells.
    """

    limit: Real = quantity(TEMPERATURE_RISE, 15.0)
    """The most that the air may warm."""
    fan_efficiency: Real = quantity(FRACTION, 0.8, PROPER_FRACTION)
    """The efficiency that gives the heat load, until a fan is chosen."""
    motor_in_stream: bool = flag(False)
    """Whether the motor's loss warms the air."""
    motor_efficiency: Real = quantity(FRACTION, 0.93, PROPER_FRACTION)
    """The efficiency of the motor with its drive."""
    room_temperature: Real | None = quantity(TEMPERATURE, None)
    """The room's temperature. By default it is the fluid's."""
    wall_thickness: Real | None = quantity(SMALL_LENGTH, None)
    """The walls' thickness. By default it is the material's usual one."""
    conductance: Real | None = quantity(CONDUCTANCE, None, NOT_NEGATIVE)
    """The walls' conductance, as measured."""
    heat_capacity: Real | None = quantity(HEAT_CAPACITY, None)
    """The heat capacity of the walls and the air, as measured."""
    cooling: str = choice(("any", "vent", "cooler", "none"), "any")
    """What may be added to hold the limit. With none, the tunnel runs in spells."""


@frozen(kw_only=True)
class Site:
    """The room and the electrical supply. What is not given is not checked.

    `clearance` is the walking space all round, on the floor. `wall` is the shell's thickness,
    with its ribs: by default, that of the walls' material.
    """

    length: Real | None = quantity(LENGTH, None)
    """The length of the room."""
    width: Real | None = quantity(LENGTH, None)
    """The width of the room."""
    height: Real | None = quantity(LENGTH, None)
    """The height of the room."""
    clearance: Real = quantity(LENGTH, 0.0, NOT_NEGATIVE)
    """The walking space all round."""
    wall: Real | None = quantity(SMALL_LENGTH, None, NOT_NEGATIVE)
    """The shell's thickness, with its ribs."""
    max_power: Real | None = quantity(ELECTRICAL, None)
    """The most that the electrical supply gives."""
    voltage: Real | None = quantity(VOLTAGE, None)
    """The voltage of the supply."""
    phases: Real = number(3, Bounds(1, 3), whole=True)
    """The phases of the supply: 1 or 3."""

    def __attrs_post_init__(self) -> None:
        refuse(self.phases == 2, "phases: must be 1 or 3")

    @property
    def sides(self) -> tuple[Real | None, Real | None, Real | None]:
        return self.length, self.width, self.height

    @property
    def has_room(self) -> bool:
        return any(side is not None for side in self.sides)

    @property
    def is_enclosed(self) -> bool:
        """Whether all three sides are given, as the room's echo needs."""
        return all(side is not None for side in self.sides)


@frozen(kw_only=True)
class FlowTargets:
    """The turbulence that is wanted in the test section, and any that is known upstream of it."""

    turbulence: Real | None = quantity(FRACTION, None, _WANTED_LEVELS)
    """The highest axial intensity that is wanted, such as "0.1 %"."""
    upstream_turbulence: Real | None = quantity(FRACTION, None, _UPSTREAM_LEVELS)
    """The intensity behind the last corner, the intake or the blower, as measured."""


@frozen(kw_only=True)
class Noise:
    """Where the operator stands, and the most noise that is allowed there and in the stream."""

    room_limit: Real | None = quantity(SOUND_LEVEL, None, NOISE_LIMITS)
    """The highest level at the operator, such as "80 dB(A)"."""
    test_section_limit: Real | None = quantity(SOUND_LEVEL, None, NOISE_LIMITS)
    """The highest level in the test section."""
    distance: Real = quantity(LENGTH, 1.0, _DISTANCES)
    """The operator's distance from the tunnel."""
    room: str = choice(ABSORPTION, "hard")
    """Whether the site's room is hard, as a bare laboratory is, or average."""

    @property
    def has_a_limit(self) -> bool:
        return self.room_limit is not None or self.test_section_limit is not None
