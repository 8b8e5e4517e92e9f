"""The steady heat balance of a solved circuit."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from tunnel.circuit.chain import Chain
from tunnel.circuit.walls import wall_of
from tunnel.core.arrays import Real, anywhere, plain
from tunnel.core.units import TEMPERATURE_RISE, show, show_time
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.physics import heat
from tunnel.physics.properties import air
from tunnel.physics.sound.attenuation import LINING_CONDUCTIVITY

# Below this, in W/K, a circuit is taken as insulated: it has no steady temperature.
_INSULATED = 1e-9
# Our own limit, in K. Warmer by this, air is a sixth thinner, and the load is not what it was.
_HIGHEST_STEADY_RISE = 60.0
USUAL_HUMIDITY = 0.5
_WARMEST_ROOM = 308.15  # K: warmer air was heated, and took up no more water for that


class Coils(NamedTuple):
    """What coolers remove where their coolant is the limit: more, as the air warms."""

    at_the_room: Real  # W, from air at the room's temperature
    conductance: Real  # W/K
    most: Real  # W: their stated duties, which may be endless


@frozen(kw_only=True)
class HeatBalance:
    heat_load: Real
    wall_conductance: Real
    exchange_conductance: Real
    cooler_duty: Real
    heat_capacity: Real
    coils: Coils | None = None

    @property
    def conductance(self) -> Real:
        return self.wall_conductance + self.exchange_conductance

    def cooled(self, rise: Real) -> Real:
        """Return the most heat, in W, that the coolers remove at a rise in K."""
        if (coils := self.coils) is None:
            return self.cooler_duty
        return plain(np.minimum(coils.most, coils.at_the_room + coils.conductance * rise))

    @property
    def uncooled_load(self) -> Real:
        """A cooler with duty to spare throttles back: it does not chill below the room."""
        most = self.cooler_duty if self.coils is None else self.coils.most
        return plain(np.maximum(self.heat_load - most, 0.0))

    def surplus(self, rise: Real) -> Real:
        """Return the heat, in W, that nothing removes at a rise in K. It is negative below it."""
        return self.heat_load - self.cooled(rise) - self.conductance * rise

    @property
    def settles(self) -> bool:
        return bool(np.all((self.conductance > _INSULATED) | (self.uncooled_load == 0)))

    def linear(self) -> "HeatBalance":
        """Return a single balance with any coil as a fixed duty or a conductance, as it settles."""
        if (coils := self.coils) is None:
            return self
        if self.cooled(self.rise) >= coils.most:
            return evolve(self, cooler_duty=coils.most, coils=None)
        walls = self.wall_conductance + coils.conductance
        return evolve(self, wall_conductance=walls, cooler_duty=coils.at_the_room, coils=None)

    @property
    def has_steady_rise(self) -> bool:
        """Whether it settles, and where the model still holds."""
        return self.settles and bool(np.all(self.rise <= _HIGHEST_STEADY_RISE))

    @property
    def rise(self) -> Real:
        """The total temperature over the room's, in K.

        It means nothing unless the air `settles`.
        """
        rise = self.uncooled_load / np.maximum(self.conductance, _INSULATED)
        if (coils := self.coils) is not None:
            left = self.heat_load - coils.at_the_room
            rise = np.maximum(rise, left / (self.conductance + coils.conductance))
        return plain(rise)

    @property
    def steady_rise(self) -> float | None:
        """The rise of a single design, in K, or None if the air never settles."""
        return float(self.rise) if self.settles else None


def time_constant(balance: HeatBalance) -> float | None:
    balance = balance.linear()
    return float(balance.heat_capacity / balance.conductance) if balance.conductance > 0 else None


def time_to_rise(balance: HeatBalance, start: float, rise: float) -> float | None:
    """Return the time in s from one rise to another, both in K, or None if it is never reached."""
    if start >= rise:
        return 0.0
    balance = balance.linear()
    surplus = float(balance.uncooled_load - balance.conductance * rise)
    if surplus <= 0:
        return None
    constant = time_constant(balance)
    at_final_rate = float(balance.heat_capacity) * (rise - start) / surplus
    return float(constant * np.log1p(at_final_rate / constant)) if constant else at_final_rate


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
        conductance = sum(_wall_conductance(passage, circuit) for passage in passages)
    if capacity is None:
        volume = sum(part.volume for part in circuit.pieces)
        capacity = fluid.density * fluid.specific_heat * volume
        capacity = capacity + sum(_wall_capacity(part, circuit) for part in circuit.pieces)

    duty, coils = _coolers(circuit, passages)
    return HeatBalance(
        heat_load=0.0,
        wall_conductance=conductance,
        exchange_conductance=heat.exchange_conductance(exchange, mass_flow, fluid.specific_heat),
        cooler_duty=duty,
        heat_capacity=capacity,
        coils=coils,
    )


def _coolers(circuit: Chain, passages: Sequence[Passage]) -> tuple[Real, Coils | None]:
    """Return the most heat that the coolers remove at the limit, in W, and any coils among them."""
    stated = circuit.heat.room_temperature
    room = circuit.fluid.temperature if stated is None else stated
    duty: Real = 0.0
    each = []
    for passage in passages:
        part = passage.place.component
        if (rating := part.coil_rating(passage, room + circuit.heat.limit)) is None:
            duty = duty + part.cooling
            each.append(Coils(part.cooling, 0.0, part.cooling))
            continue
        most = plain(np.where(part.cooling > 0, part.cooling, np.inf))
        duty = duty + np.minimum(most, rating.capacity)
        at_the_room = rating.conductance * (room - rating.coolant_temperature)
        each.append(Coils(at_the_room, rating.conductance, most))
    if not any(anywhere(one.conductance) for one in each):
        return duty, None
    return plain(duty), Coils(*map(sum, zip(*each, strict=True)))


def warmest_allowed(circuit: Chain) -> float:
    """Return the highest temperature that a single circuit may reach, in K."""
    return room_temperature(circuit) + float(circuit.heat.limit)


def dew_point(circuit: Chain) -> float:
    """Return the dew point of a single circuit's air, in K. Dry air is taken as a usual room's."""
    if humidity := float(circuit.fluid.humidity):
        return air.dew_point(float(circuit.fluid.temperature), humidity)
    return air.dew_point(min(room_temperature(circuit), _WARMEST_ROOM), USUAL_HUMIDITY)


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
    cooled = balance.cooler_duty or any(part.exchanged for part in circuit.components)
    how = "With its present cooling" if cooled else "Without cooling"
    rise = show(limit, TEMPERATURE_RISE)
    return f"{how}, the {circuit.fluid.noun} warms by {rise} in {show_time(time)}"


def _wall_conductance(passage: Passage, circuit: Chain) -> Real:
    part, station, stream = passage.place, passage.inlet, passage.stream
    wall, thickness = wall_of(part, circuit)
    resistance = heat.ROOM_SIDE_RESISTANCE + thickness / wall.conductivity
    if part.lining is not None:
        resistance = resistance + part.lining / LINING_CONDUCTIVITY
    # A liquid's film resists a hundred times less than the room's air, and is left out.
    if stream.fluid.is_air:
        film = heat.film_coefficient(
            station.friction_factor(part.roughness),
            station.density * station.velocity,
            stream.rest.specific_heat,
        )
        resistance = resistance + 1 / film
    return part.wall_area / resistance


def _wall_capacity(part: Placement, circuit: Chain) -> Real:
    wall, thickness = wall_of(part, circuit)
    return part.wall_area * thickness * wall.density * wall.specific_heat
