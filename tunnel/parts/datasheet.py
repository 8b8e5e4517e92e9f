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
    text,
)
from tunnel.core.units import ANGLE, AREA, DENSITY, FRACTION, LENGTH, POWER, SHAFT_SPEED

PRESSURE_KINDS = ("total", "static", "static_rise")
POWER_KINDS = ("shaft", "electrical", "nameplate")
_OF_A_FAMILY = ("family", "diameter", "rpm", "max_rpm", "motor", "motor_efficiency", "motor_poles")


def family_names() -> list[str]:
    """Return the keys of the generic families of fans."""
    return list(catalog("fan_families")["family"])


@frozen(kw_only=True)
class Datasheet:
    """What is stated about a curve: in its file, in a design's [curve] table or by options."""

    file: str | None = text(None)
    family: str | None = choice(family_names, None)  # a generic fan, in place of a file
    name: str | None = text(None)
    sheet: str | None = text(None)
    decimal: str | None = choice(("point", "comma"), None)
    map: tuple[str, ...] | None = text(None, many=True)
    encoding: str | None = text(None)
    pressure_kind: str | None = choice(PRESSURE_KINDS, None)
    power_kind: str | None = choice(POWER_KINDS, None)
    rpm: float | None = quantity(SHAFT_SPEED, None)
    diameter: float | None = quantity(LENGTH, None)
    density: float | None = quantity(DENSITY, None)
    outlet_area: float | None = quantity(AREA, None)
    inlet_area: float | None = quantity(AREA, None)
    max_rpm: float | None = quantity(SHAFT_SPEED, None)
    motor: float | None = quantity(POWER, None)
    motor_efficiency: float | None = quantity(FRACTION, None, PROPER_FRACTION)
    motor_poles: float | None = number(None, Bounds(2, 48), whole=True)
    wheel: str | None = choice(("axial", "mixed_flow", "centrifugal"), None)
    hub_ratio: float | None = number(None, Bounds(0.05, 0.95))
    stator: bool | None = flag(None)
    blades: float | None = number(None, Bounds(1, 200), whole=True)
    rated_on: str | None = choice(("duct", "annulus"), None)
    blade_angle: float | None = quantity(ANGLE, None, Bounds(-math.pi / 2, math.pi / 2))
    sound_power: float | None = number(None, Bounds(0.0, 200.0))  # dB(A), at its shaft speed
    incompressible: bool | None = flag(None)  # it is a model, not a test in real air
    price: float | None = number(None, NOT_NEGATIVE)
    currency: str | None = text(None)
    drive_rpm: float | None = quantity(SHAFT_SPEED, None)  # that its motor and drive are sized for

    def __attrs_post_init__(self) -> None:
        if self.family is None:
            return
        one_of(self, "file", "family")
        for key in ("diameter", "rpm"):
            refuse(getattr(self, key) is None, f"family: give the fan's {key} too")
        for key in self.stated():
            refuse(key not in _OF_A_FAMILY, f"{key}: a generic fan takes that from its family")

    @property
    def poles(self) -> int | None:
        return None if self.motor_poles is None else int(self.motor_poles)

    def stated(self) -> dict[str, object]:
        return attrs.asdict(self, filter=lambda _, value: value is not None)
