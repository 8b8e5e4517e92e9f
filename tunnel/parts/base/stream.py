"""The state of the flow at any cross-section, for one speed in the working section."""

from collections.abc import Hashable
from copy import copy

import numpy as np

from tunnel.core.arrays import Real, anywhere, first, plain
from tunnel.core.cached import cached_property
from tunnel.core.errors import refuse
from tunnel.core.units import SPEED, show
from tunnel.parts.base.sections import Section, laminar_factor
from tunnel.physics.friction.factor import FrictionLaw
from tunnel.physics.properties import air, gas
from tunnel.physics.properties.fluid import Fluid


def _mach(velocity: Real, sound_speed_at_rest: Real, temperature_ratio: Real) -> Real:
    return plain(velocity / (sound_speed_at_rest * np.sqrt(temperature_ratio)))


class Stream:
    """The flow through a circuit, at one speed in its working section.

    Air keeps its total temperature and, for its density, the working section's total pressure.
    `total_gauge` is that total pressure over the room's, in a circuit that draws from the room.
    Without it the working section is vented: its static pressure is the room's.
    """

    def __init__(
        self,
        fluid: Fluid,
        working: Section,
        speed: Real,
        law: FrictionLaw,
        *,
        compressible: bool,
        total_gauge: Real | None = None,
    ) -> None:
        self.fluid = fluid
        self.rest = fluid.properties
        self.speed = speed
        self.law = law
        self.compressible = compressible
        self._working = working
        self._stations: dict[Hashable, Station] = {}

        self.total_pressure = self.rest.pressure
        if fluid.is_air:
            sonic = gas.SONIC_SPEED * self.rest.sound_speed
            refuse(
                speed >= sonic,
                lambda where: (
                    f"speed: {show(first(speed, where), SPEED)} is sonic or supersonic. "
                    f"Air reaches Mach 1 at {show(first(sonic, where), SPEED)}, "
                    "and only subsonic circuits can be solved."
                ),
            )
        if compressible and total_gauge is not None:
            self.total_pressure = self.rest.pressure + total_gauge
        elif compressible:
            temperature = gas.temperature_ratio(speed / self.rest.sound_speed)
            self.total_pressure = self.rest.pressure / gas.pressure_ratio(temperature)
        self.total_density = self.rest.density * (self.total_pressure / self.rest.pressure)

    @property
    def working(self) -> "Station":
        return self.at(self._working)

    @cached_property
    def flow(self) -> Real:
        return self.speed * self._working.area

    @cached_property
    def mass_flow(self) -> Real:
        return self.working.density * self.flow

    @cached_property
    def choking_area(self) -> Real:
        """The area at which this flow of air would reach Mach 1."""
        flux = gas.mass_flux(self.speed / self.rest.sound_speed)
        return flux / gas.CHOKING_FLUX * self._working.area

    def velocity_in(self, area: Real) -> Real:
        if not self.compressible:
            return self.flow / area
        flux = gas.CHOKING_FLUX * self.choking_area / area
        return gas.subsonic_speed(flux) * self.rest.sound_speed

    def temperature_ratio(self, velocity: Real) -> Real:
        if not self.compressible:
            return 1.0
        return gas.temperature_ratio(velocity / self.rest.sound_speed)

    def mach_at(self, velocity: Real) -> Real:
        return _mach(velocity, self.rest.sound_speed, self.temperature_ratio(velocity))

    def at(self, section: Section) -> "Station":
        """Return the flow at a section.

        Equal sections share their state and their friction factor. Arrays must be one object.
        """
        key = section.likeness
        if (station := self._stations.get(key)) is None:
            is_working = key == self._working.likeness
            velocity = self.speed if is_working else self.velocity_in(section.area)
            station = self._stations[key] = Station(self, section, velocity)
        return station

    def by_law(self, law: FrictionLaw) -> "Stream":
        other = copy(self)
        other.law, other._stations = law, {}
        return other


class Station:
    """The flow through one cross-section.

    It does not keep its stream, which keeps it: such a cycle would hold large arrays in memory.
    """

    def __init__(self, stream: Stream, section: Section, velocity: Real) -> None:
        self._rest, self._law = stream.rest, stream.law
        self._compressible, self._total_pressure = stream.compressible, stream.total_pressure
        self._friction: dict[float, Real] = {}
        self.section = section
        self.velocity = velocity
        self.temperature_ratio = stream.temperature_ratio(velocity)
        self.density = stream.total_density * gas.density_ratio(self.temperature_ratio)
        self.dynamic_pressure = self.density / 2 * velocity * velocity

    @property
    def mach(self) -> Real:
        return _mach(self.velocity, self._rest.sound_speed, self.temperature_ratio)

    @property
    def impact_pressure(self) -> Real:
        """The total less the static pressure, in Pa."""
        if not self._compressible:
            return self.dynamic_pressure
        return self._total_pressure * (1 - gas.pressure_ratio(self.temperature_ratio))

    @cached_property
    def unit_reynolds(self) -> Real:
        """The Reynolds number on one metre."""
        rest = self._rest
        viscosity = rest.kinematic_viscosity
        if self._compressible:
            static = air.viscosity(rest.temperature * self.temperature_ratio)
            viscosity = viscosity * rest.density / air.viscosity(rest.temperature)
            viscosity = viscosity * static / self.density
        return self.velocity / viscosity

    @property
    def reynolds(self) -> Real:
        return self.unit_reynolds * self.section.hydraulic_diameter

    def friction_factor(self, roughness: Real) -> Real:
        key = id(roughness) if isinstance(roughness, np.ndarray) else roughness
        if key not in self._friction:
            relative = roughness / self.section.hydraulic_diameter if anywhere(roughness) else 0.0
            self._friction[key] = self._law.factor(
                self.reynolds, relative, lambda: laminar_factor(self.section)
            )
        return self._friction[key]
