"""What is stated about a vendor's fan, beside the points of its curve."""

import math

import attrs
from attrs import frozen

from tunnel.core.data import catalog
from tunnel.core.errors import refuse
from tunnel.core.fields import (
    NOT_NEGATIVE,
    PROPER_FRACTION,
    Bounds,
    choice,
    flag,
    number,
    one_of,
    quantity,
    spectrum,
    text,
)
from tunnel.core.units import (
    ANGLE,
    AREA,
    DENSITY,
    FLOW,
    FRACTION,
    FREQUENCY,
    LENGTH,
    OCTAVE_POWER,
    POWER,
    PRESSURE,
    SHAFT_SPEED,
    SOUND_POWER,
)

PRESSURE_KINDS = ("total", "static", "static_rise")
BLADE_FORMS = ("backward_curved", "backward_inclined", "forward_curved")
POWER_KINDS = ("shaft", "electrical", "nameplate")
_OF_A_FAMILY = (
    "family",
    "diameter",
    "rpm",
    "max_rpm",
    "motor",
    "motor_efficiency",
    "motor_poles",
    "frequency",
    "max_frequency",
    "drive_rpm",
    "sound_levels",
)
_OF_A_DUTY = ("flow", "pressure", "efficiency")
_SOUND_POWERS = Bounds(0.0, 200.0)


def family_names() -> list[str]:
    """Return the keys of the generic families of fans."""
    return list(catalog("fan_families")["family"])


@frozen(kw_only=True)
class Datasheet:
    """What is stated about a curve: in its file, in a design's [curve] table or by options."""

    file: str | None = text(None)
    """The vendor's table."""
    family: str | None = choice(family_names, None)
    """A generic fan, in place of a file. Give its diameter and rpm too."""
    name: str | None = text(None)
    """The fan to take, if the table has several."""
    sheet: str | None = text(None)
    """The sheet of a workbook."""
    decimal: str | None = choice(("point", "comma"), None)
    """Its decimal mark, if that is in doubt."""
    map: tuple[str, ...] | None = text(None, many=True)
    """What its columns are, as ["flow=Column B [m3/h]"]."""
    encoding: str | None = text(None)
    """The encoding of its text, such as cp1250."""
    pressure_kind: str | None = choice(PRESSURE_KINDS, None)
    """Which pressure the curve gives."""
    power_kind: str | None = choice(POWER_KINDS, None)
    """Which power the curve gives."""
    rpm: float | None = quantity(SHAFT_SPEED, None, in_hertz="frequency")
    """The shaft speed at which the curve holds."""
    diameter: float | None = quantity(LENGTH, None)
    """The diameter of the wheel."""
    density: float | None = quantity(DENSITY, None)
    """The density at which the curve holds. By default it is 1.2 kg/m3."""
    outlet_area: float | None = quantity(AREA, None)
    """The area of the fan's own outlet."""
    inlet_area: float | None = quantity(AREA, None)
    """The area of the fan's own inlet."""
    max_rpm: float | None = quantity(SHAFT_SPEED, None, in_hertz="max_frequency")
    """The highest shaft speed that its vendor allows."""
    motor: float | None = quantity(POWER, None)
    """The rating of its motor."""
    motor_efficiency: float | None = quantity(FRACTION, None, PROPER_FRACTION)
    """The motor's efficiency, to turn electrical power into shaft power."""
    motor_poles: float | None = number(None, Bounds(2, 48), whole=True)
    """The motor's number of poles."""
    wheel: str | None = choice(("axial", "mixed_flow", "centrifugal"), None)
    """The type of its wheel."""
    hub_ratio: float | None = number(None, Bounds(0.05, 0.95))
    """The hub's diameter over the wheel's."""
    stator: bool | None = flag(None)
    """Whether it has guide vanes."""
    blades: float | None = number(None, Bounds(1, 200), whole=True)
    """The number of blades."""
    rated_on: str | None = choice(("duct", "annulus"), None)
    """What the curve covers: the duct, or the annulus of the blade rows alone."""
    blade_angle: float | None = quantity(ANGLE, None, Bounds(-math.pi / 2, math.pi / 2))
    """The blade angle to take, if the table has several."""
    sound_power: float | None = quantity(SOUND_POWER, None, _SOUND_POWERS)
    """The sound power, in dB(A)."""
    incompressible: bool | None = flag(None)
    """Whether it is a model, and not a test in real air."""
    price: float | None = number(None, NOT_NEGATIVE)
    """The price with its motor and drive."""
    currency: str | None = text(None)
    """The currency of that price."""
    drive_rpm: float | None = quantity(SHAFT_SPEED, None, in_hertz="drive_frequency")
    """The highest shaft speed for which its motor and drive are sized."""
    drive_motor: float | None = quantity(POWER, None)
    """The rating of a motor that is fitted in place of the one that its file states."""
    frequency: float | None = quantity(FREQUENCY, None)
    """The frequency of the supply on which the curve holds."""
    max_frequency: float | None = quantity(FREQUENCY, None)
    """The highest frequency that its vendor allows, in place of max_rpm."""
    drive_frequency: float | None = quantity(FREQUENCY, None)
    """The frequency that its inverter is set for, in place of drive_rpm."""
    blade_form: str | None = choice(BLADE_FORMS, None)
    """The form of a centrifugal wheel's blades, which sets its grade in the EU's rules."""
    category: str | None = choice(("A", "B", "C", "D"), None)
    """The category of ISO 5801 in which it was measured."""
    delivery: float | None = number(None, NOT_NEGATIVE, noun="weeks")
    """The weeks from the order to its delivery."""
    flow: float | None = quantity(FLOW, None)
    """The volume flow at a generic fan's best point, in place of that of its family."""
    pressure: float | None = quantity(PRESSURE, None)
    """The total pressure at that flow, in air of 1.2 kg/m3."""
    efficiency: float | None = quantity(FRACTION, None, PROPER_FRACTION)
    """The total efficiency at that flow."""
    sound_levels: tuple[float, ...] | None = spectrum(OCTAVE_POWER, _SOUND_POWERS)
    """The sound power of one side at the curve's speed, in dB, in the eight octaves from 63 Hz."""

    def __attrs_post_init__(self) -> None:
        duty = [key for key in _OF_A_DUTY if getattr(self, key) is not None]
        if self.family is None:
            refuse(bool(duty), f"{' and '.join(duty)}: only a family takes a duty. Give one.")
            return
        one_of(self, "file", "family")
        refuse(
            0 < len(duty) < len(_OF_A_DUTY), "family: give flow, pressure and efficiency together"
        )
        refuse(self.diameter is None and not duty, "family: give the fan's diameter too")
        refuse(self.rpm is None and self.frequency is None, "family: give the fan's rpm too")
        for key in self.stated():
            refuse(
                key not in (*_OF_A_FAMILY, *_OF_A_DUTY),
                f"{key}: a generic fan takes that from its family",
            )

    @property
    def poles(self) -> int | None:
        return None if self.motor_poles is None else int(self.motor_poles)

    def stated(self) -> dict[str, object]:
        return attrs.asdict(self, filter=lambda _, value: value is not None)
