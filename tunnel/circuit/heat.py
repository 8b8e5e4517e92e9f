"""The steady heat balance of a solved circuit."""

import math
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from tunnel.circuit.chain import Chain
from tunnel.circuit.settings import Heat
from tunnel.core.arrays import Real, plain
from tunnel.core.units import TEMPERATURE_RISE, show, show_time
from tunnel.parts.base.materials import ASSUMED_WALL, SMOOTH, Material, material
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.physics import heat

# Below this, in W/K, a circuit is taken as insulated: it has no steady temperature.
_INSULATED = 1e-9
# Our own limit, in K. Warmer by this, air is a sixth thinner, and the load is not what it was.
_HIGHEST_STEADY_RISE = 60.0


@frozen(kw_only=True)
class HeatBalance:
    heat_load: Real
    wall_conductance: Real
    exchange_conductance: Real
    cooler_duty: Real
    heat_capacity: Real

    @property
    def conductance(self) -> Real:
        return self.wall_conductance + self.exchange_conductance

    @property
    def uncooled_load(self) -> Real:
        """A cooler with duty to spare throttles back: it does not chill below the room."""
        return plain(np.maximum(self.heat_load - self.cooler_duty, 0.0))

    def surplus(self, rise: Real) -> Real:
        """Return the heat, in W, that nothing removes at a rise in K. It is negative below it."""
        return self.heat_load - self.cooler_duty - self.conductance * rise

    @property
    def settles(self) -> bool:
        return bool(np.all((self.conductance > _INSULATED) | (self.uncooled_load == 0)))

    @property
    def has_steady_rise(self) -> bool:
        """Whether it settles, and where the model still holds."""
        return self.settles and bool(np.all(self.rise <= _HIGHEST_STEADY_RISE))

    @property
    def rise(self) -> Real:
        """The total temperature over the room's, in K.

        It means nothing unless the air `settles`.
        """
        return plain(self.uncooled_load / np.maximum(self.conductance, _INSULATED))

    @property
    def steady_rise(self) -> float | None:
        """The rise of a single design, in K, or None if the air never settles."""
        return float(self.rise) if self.settles else None


def time_constant(balance: HeatBalance) -> float | None:
    return float(balance.heat_capacity / balance.conductance) if balance.conductance > 0 else None


def time_to_rise(balance: HeatBalance, start: float, rise: float) -> float | None:
    """Return the time in s from one rise to another, both in K, or None if it is never reached."""
    if start >= rise:
        return 0.0
    surplus = float(balance.uncooled_load - balance.conductance * rise)
    if surplus <= 0:
        return None
    constant = time_constant(balance)
    at_final_rate = float(balance.heat_capacity) * (rise - start) / surplus
    return (
        at_final_rate if constant is None else float(constant * np.log1p(at_final_rate / constant))
    )


def heat_balance(circuit: Chain, passages: Sequence[Passage], mass_flow: Real) -> HeatBalance:
    """Return what stores and what removes a circuit's heat, with no load yet."""
    settings, fluid = circuit.heat, circuit.fluid.properties

    # What leaves an open circuit or a line does not come back.
    exchange: Real = 1.0
    if circuit.kind == "closed":
        kept = math.prod((1 - part.exchanged for part in circuit.components), start=1.0)
        exchange = 1 - kept

    conductance, capacity = settings.conductance, settings.heat_capacity
    if conductance is None:
        conductance = sum(_wall_conductance(passage, settings) for passage in passages)
    if capacity is None:
        volume = sum(part.volume for part in circuit.pieces)
        capacity = fluid.density * fluid.specific_heat * volume
        capacity = capacity + sum(_wall_capacity(part, settings) for part in circuit.pieces)

    return HeatBalance(
        heat_load=0.0,
        wall_conductance=conductance,
        exchange_conductance=heat.exchange_conductance(exchange, mass_flow, fluid.specific_heat),
        cooler_duty=sum(part.cooling for part in circuit.components),
        heat_capacity=capacity,
    )


def room_temperature(circuit: Chain) -> float:
    stated = circuit.heat.room_temperature
    return float(circuit.fluid.temperature if stated is None else stated)


def starting_rise(circuit: Chain) -> float:
    """Return how far above the room's temperature the fluid starts, in K."""
    return float(circuit.fluid.temperature) - room_temperature(circuit)


def warming(balance: HeatBalance, circuit: Chain) -> str:
    """Say how soon a single circuit passes its limit, as a sentence with no stop."""
    limit = float(circuit.heat.limit)
    time = time_to_rise(balance, starting_rise(circuit), limit) or 0.0
    cooled = any(part.cooling or part.exchanged for part in circuit.components)
    how = "With its present cooling" if cooled else "Without cooling"
    rise = show(limit, TEMPERATURE_RISE)
    return f"{how}, the {circuit.fluid.noun} warms by {rise} in {show_time(time)}"


def wall_of(part: Placement, settings: Heat) -> tuple[Material, Real]:
    """Return a part's wall material, and its thickness in m."""
    wall = material(ASSUMED_WALL if part.material in (None, SMOOTH) else part.material)
    return wall, wall.thickness if settings.wall_thickness is None else settings.wall_thickness


def _wall_conductance(passage: Passage, settings: Heat) -> Real:
    part, station, stream = passage.place, passage.inlet, passage.stream
    wall, thickness = wall_of(part, settings)
    resistance = heat.ROOM_SIDE_RESISTANCE + thickness / wall.conductivity
    # A liquid's film resists a hundred times less than the room's air, and is left out.
    if stream.fluid.is_air:
        film = heat.film_coefficient(
            station.friction_factor(part.roughness),
            station.density * station.velocity,
            stream.rest.specific_heat,
        )
        resistance = resistance + 1 / film
    return part.wall_area / resistance


def _wall_capacity(part: Placement, settings: Heat) -> Real:
    wall, thickness = wall_of(part, settings)
    return part.wall_area * thickness * wall.density * wall.specific_heat
