"""The fluid, as a design states it, and the properties that follow."""

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real, anywhere, first, plain
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError, refuse
from tunnel.core.fields import NOT_NEGATIVE, UNIT_INTERVAL, Bounds, choice, one_of, quantity
from tunnel.core.units import (
    DENSITY,
    FRACTION,
    HIGH_PRESSURE,
    LENGTH,
    SPECIFIC_HEAT,
    TEMPERATURE,
    VISCOSITY,
    show,
)
from tunnel.physics.constants import ROOM_TEMPERATURE, SEA_LEVEL_PRESSURE
from tunnel.physics.properties import air, liquids, water

_ALTITUDES = Bounds(-500.0, 11000.0)
_AIR_TEMPERATURES = (170.0, 600.0)  # where its formulas hold


@frozen(kw_only=True)
class Properties:
    """The properties of a fluid at rest, at its stated temperature and pressure, in SI."""

    temperature: Real
    pressure: Real
    density: Real
    kinematic_viscosity: Real
    specific_heat: Real
    sound_speed: Real
    vapour_pressure: Real | None = None


@frozen(kw_only=True, slots=False)
class Fluid:
    """Air or a liquid. A property that is given overrides what the state gives."""

    name: str = choice(lambda: ["air", *liquids.liquid_names()], "air")
    """Air, or a liquid."""
    temperature: Real = quantity(TEMPERATURE, ROOM_TEMPERATURE)
    """The temperature at rest."""
    pressure: Real | None = quantity(HIGH_PRESSURE, None, rivals=("altitude",))
    """The absolute pressure. By default it is that at sea level."""
    altitude: Real | None = quantity(LENGTH, None, _ALTITUDES, rivals=("pressure",))
    """The altitude, in place of a pressure."""
    humidity: Real = quantity(FRACTION, 0.0, UNIT_INTERVAL)
    """The relative humidity."""
    density: Real | None = quantity(DENSITY, None)
    """A density, in place of that which its state gives."""
    kinematic_viscosity: Real | None = quantity(VISCOSITY, None)
    """A kinematic viscosity, in place of that which its state gives."""
    vapour_pressure: Real | None = quantity(HIGH_PRESSURE, None, NOT_NEGATIVE)
    """A liquid's vapour pressure, to check for boiling."""
    specific_heat: Real | None = quantity(SPECIFIC_HEAT, None)
    """A specific heat, in place of that which its state gives."""

    def __attrs_post_init__(self) -> None:
        one_of(self, "pressure", "altitude", required=False)
        if not self.is_air and anywhere(self.humidity):
            raise InputError("humidity: only air has one")
        refuse(self.is_air and self.vapour_pressure is not None, "vapour_pressure: air has none")
        if self.name == liquids.BY_PROPERTIES:
            lacking = self.density is None or self.kinematic_viscosity is None
            refuse(lacking, "a liquid of no name needs its density and its kinematic_viscosity")
        else:
            self._check_temperature()
        self.properties  # noqa: B018 - an impossible state is refused here, not at the solve

    def _check_temperature(self) -> None:
        low, high = _AIR_TEMPERATURES if self.is_air else liquids.temperature_range(self.name)
        refuse(
            (self.temperature < low) | (self.temperature > high),
            lambda where: (
                f"temperature: the properties of {self.name} are known from "
                f"{show(low, TEMPERATURE)} to {show(high, TEMPERATURE)}, "
                f"not at {show(first(self.temperature, where), TEMPERATURE)}"
            ),
        )

    @property
    def noun(self) -> str:
        """Its name, as a sentence has it."""
        return self.name.replace("_", " ")

    @property
    def mover(self) -> str:
        """The machine that drives it."""
        return "fan" if self.is_air else "pump"

    @property
    def is_air(self) -> bool:
        return self.name == "air"

    @cached_property
    def properties(self) -> Properties:
        pressure = SEA_LEVEL_PRESSURE if self.pressure is None else self.pressure
        if self.altitude is not None:
            pressure = air.pressure_at(self.altitude)
        return self._air(pressure) if self.is_air else self._liquid(pressure)

    def _air(self, pressure: Real) -> Properties:
        vapour: Real = 0.0
        if anywhere(self.humidity):
            boiling = self.humidity * water.vapour_pressure(self.temperature) >= pressure
            refuse(boiling, "humidity: the vapour alone would exceed the pressure")
            vapour = air.vapour_fraction(self.temperature, pressure, self.humidity)
        pressure_over_density = air.gas_constant(vapour) * self.temperature
        density = _unless_given(self.density, pressure / pressure_over_density)
        return Properties(
            temperature=self.temperature,
            pressure=pressure,
            density=density,
            kinematic_viscosity=_unless_given(
                self.kinematic_viscosity, air.viscosity(self.temperature) / density
            ),
            specific_heat=_unless_given(self.specific_heat, air.specific_heat(vapour)),
            sound_speed=plain(np.sqrt(air.GAMMA * pressure_over_density)),
        )

    def _liquid(self, pressure: Real) -> Properties:
        # A liquid of no name gives its own density and viscosity.
        known = liquids.Liquid(np.nan, np.nan, liquids.USUAL_SPECIFIC_HEAT, None)
        if self.name != liquids.BY_PROPERTIES:
            known = liquids.liquid(self.name, self.temperature)
        density = _unless_given(self.density, known.density)
        stated_vapour = self.vapour_pressure is not None
        return Properties(
            temperature=self.temperature,
            pressure=pressure,
            density=density,
            kinematic_viscosity=_unless_given(self.kinematic_viscosity, known.viscosity / density),
            specific_heat=_unless_given(self.specific_heat, known.specific_heat),
            sound_speed=water.SOUND_SPEED,
            vapour_pressure=self.vapour_pressure if stated_vapour else known.vapour_pressure,
        )


def _unless_given(given: Real | None, from_state: Real) -> Real:
    return from_state if given is None else given
