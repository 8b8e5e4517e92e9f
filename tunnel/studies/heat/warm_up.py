"""How a circuit warms with time, at one speed or through a schedule of runs.

The heat load and the conductance are held at their values for the design's temperature.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from tunnel.circuit.basis import EXPECTED, METHOD
from tunnel.circuit.heat import (
    HeatBalance,
    room_temperature,
    starting_rise,
    time_constant,
    time_to_rise,
)
from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Array, Real, plain
from tunnel.core.errors import InputError
from tunnel.core.records import Record
from tunnel.facility.plant import Plant, Point
from tunnel.physics.properties import air
from tunnel.physics.properties.fluid import Fluid

_SAMPLES = 120
_TIME_CONSTANTS_SHOWN = 4
_LIMITS_SHOWN = 3  # a curve that runs far past the limit is cut at this many times it
_HOUR = 3600.0
_DRIFT_ROWS = 5


class Run(NamedTuple):
    speed: float  # 0 for a pause
    duration: float


@frozen(eq=False)
class Drift(Record):
    """The working section's flow, at the same speed, once the fluid has warmed."""

    time: float | None
    """The time from a cold start, in s. A schedule of runs gives none."""
    total_temperature: float
    """The temperature at rest, in K."""
    static_temperature: float
    """The temperature in the stream, in K."""
    density: float
    """The density, in kg/m³."""
    reynolds: float
    """The Reynolds number, on the hydraulic diameter."""
    dynamic_pressure: float
    """The dynamic pressure, in Pa."""


@frozen(kw_only=True)
class WarmUp:
    """A plant's temperature against time: `rises` in K over the room's, at `times` in s."""

    point: Point  # at the design's speed, or at that of the fastest run
    basis: str
    times: Array
    rises: Array
    time_to_limit: float | None
    runs: Sequence[Run] = ()

    @property
    def result(self) -> Solution:
        return self.point.solution

    @property
    def balance(self) -> HeatBalance:
        return self.point.heat

    @property
    def rise(self) -> float | None:
        return self.balance.steady_rise

    @property
    def time_constant(self) -> float | None:
        return time_constant(self.balance)

    @property
    def limit(self) -> float:
        return float(self.result.circuit.heat.limit)

    @property
    def temperatures(self) -> Array:
        return room_temperature(self.result.circuit) + self.rises

    def drift(self) -> list[Drift]:
        """Return the working section's flow, from the start to the warmest point of the curve."""
        circuit = self.result.circuit
        rows = []
        for rise in np.unique(np.linspace(self.rises[0], self.rises.max(), _DRIFT_ROWS)):
            temperature = room_temperature(circuit) + float(rise)
            try:
                warmed = evolve(circuit, fluid=_warmed(circuit.fluid, temperature))
                warm = Solution(warmed.at(self.result.speed))
            except InputError:
                break  # the fluid's properties are not known so warm
            station = warm.stream.working
            cooling: Real = 0.0
            if circuit.fluid.is_air:
                cooling = warm.speed**2 / (2 * circuit.fluid.properties.specific_heat)
            time = None if self.runs else time_to_rise(self.balance, self.rises[0], rise)
            state = (
                temperature - cooling,
                station.density,
                station.reynolds,
                station.dynamic_pressure,
            )
            rows.append(Drift(time, temperature, *map(float, state)))
        return rows


def warm_up(plant: Plant, runs: Sequence[Run] = (), basis: str = EXPECTED) -> WarmUp:
    """Return how a plant warms at its design's speed, or through a schedule of runs."""
    fastest = max((run.speed for run in runs), default=0.0) or None
    point = plant.at(fastest, basis=basis) if fastest or basis == METHOD else plant.expected
    circuit, limit = plant.circuit, float(plant.circuit.heat.limit)
    start = starting_rise(circuit)
    # With the fan stopped, only the walls lose heat.
    stopped = evolve(
        point.heat, heat_load=0.0, exchange_conductance=0.0, cooler_duty=0.0, coils=None
    )
    steps = [
        (plant.at(run.speed, basis=basis).heat if run.speed else stopped, run.duration)
        for run in runs
    ]
    if not steps:
        steps = [(point.heat, _shown_for(point.heat, start, limit))]

    times, rises = [np.zeros(1)], [np.full(1, start)]
    reached = None if runs else time_to_rise(point.heat, start, limit)
    for balance, duration in steps:
        began, start = float(times[-1][-1]), float(rises[-1][-1])
        wait = time_to_rise(balance, start, limit)
        if reached is None and wait is not None and wait <= duration:
            reached = began + wait
        elapsed = np.linspace(0, duration, _SAMPLES + 1)[1:]
        times.append(began + elapsed)
        rises.append(np.asarray(rise_after(balance, start, elapsed)))
    return WarmUp(
        point=point,
        basis=basis,
        times=np.concatenate(times),
        rises=np.concatenate(rises),
        time_to_limit=reached,
        runs=runs,
    )


def _shown_for(balance: HeatBalance, start: float, limit: float) -> float:
    constant = time_constant(balance)
    settled = None if constant is None else _TIME_CONSTANTS_SHOWN * constant
    far_past = time_to_rise(balance, start, _LIMITS_SHOWN * limit)
    return min(filter(None, (settled, far_past)), default=_HOUR)


def rise_after(balance: HeatBalance, start: float, time: Real) -> Real:
    """Return the rise over the room, in K, after a time in s.

    A cooler's thermostat never takes the fluid below the room.
    """
    balance = balance.linear()
    if not balance.heat_capacity:  # parts of no length hold no heat
        return plain(np.full(np.shape(time), balance.rise))
    constant = time_constant(balance)
    effective = time if constant is None else -constant * np.expm1(-time / constant)

    def under(load: Real) -> Real:
        return start + (load - balance.conductance * start) * effective / balance.heat_capacity

    cooled = under(balance.heat_load - balance.cooler_duty)
    return plain(np.maximum(cooled, np.minimum(under(balance.heat_load), 0.0)))


def _warmed(fluid: Fluid, temperature: float) -> Fluid:
    """Return the fluid at a temperature in K.

    Air keeps its pressure and its moisture, and so any density that the design gave it.
    """
    if not fluid.is_air:
        return evolve(fluid, temperature=temperature)
    cold = fluid.properties
    expansion = temperature / cold.temperature
    thickening = air.viscosity(temperature) / air.viscosity(cold.temperature)
    return evolve(
        fluid,
        temperature=temperature,
        humidity=0.0,
        density=cold.density / expansion,
        kinematic_viscosity=cold.kinematic_viscosity * thickening * expansion,
    )
