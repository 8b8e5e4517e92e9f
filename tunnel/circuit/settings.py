"""The tables of a circuit that are not components: its heat and its site."""

from attrs import frozen

from tunnel.core.arrays import Real
from tunnel.core.fields import NOT_NEGATIVE, PROPER_FRACTION, choice, flag, quantity
from tunnel.core.units import (
    CONDUCTANCE,
    FRACTION,
    HEAT_CAPACITY,
    LENGTH,
    POWER,
    SMALL_LENGTH,
    TEMPERATURE,
    TEMPERATURE_RISE,
    VOLTAGE,
)


@frozen(kw_only=True)
class Heat:
    """What the heat balance needs beyond the circuit's own geometry.

    The default limit is no standard: Mokrani took a rise of 13 K as a cure. A `conductance` or
    a `heat_capacity` replaces the estimate from the walls. `cooling` says what may be added to
    hold the limit. With "none", the tunnel runs in spells.
    """

    limit: Real = quantity(TEMPERATURE_RISE, 15.0)
    fan_efficiency: Real = quantity(FRACTION, 0.8, PROPER_FRACTION)
    motor_in_stream: bool = flag(False)
    motor_efficiency: Real = quantity(FRACTION, 0.93, PROPER_FRACTION)
    room_temperature: Real | None = quantity(TEMPERATURE, None)
    wall_thickness: Real | None = quantity(SMALL_LENGTH, None)
    conductance: Real | None = quantity(CONDUCTANCE, None, NOT_NEGATIVE)
    heat_capacity: Real | None = quantity(HEAT_CAPACITY, None)
    cooling: str = choice(("any", "vent", "cooler", "none"), "any")


@frozen(kw_only=True)
class Site:
    """The room and the electrical supply. What is not given is not checked.

    `clearance` is the walking space all round, on the floor. `wall` is the shell's thickness,
    with its ribs: by default, that of the walls' material.
    """

    length: Real | None = quantity(LENGTH, None)
    width: Real | None = quantity(LENGTH, None)
    height: Real | None = quantity(LENGTH, None)
    clearance: Real = quantity(LENGTH, 0.0, NOT_NEGATIVE)
    wall: Real | None = quantity(SMALL_LENGTH, None, NOT_NEGATIVE)
    max_power: Real | None = quantity(POWER, None)
    voltage: Real | None = quantity(VOLTAGE, None)

    @property
    def sides(self) -> tuple[Real | None, Real | None, Real | None]:
        return self.length, self.width, self.height

    @property
    def has_room(self) -> bool:
        return any(side is not None for side in self.sides)
