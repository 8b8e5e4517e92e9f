"""A circuit's system curve, and where its fans cross it."""

from functools import lru_cache

import numpy as np
from attrs import frozen

from tunnel.circuit.chain import Chain
from tunnel.circuit.possible import solve_possible
from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Array
from tunnel.core.errors import InputError
from tunnel.core.roots import root
from tunnel.core.units import FLOW, PRESSURE, show
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.performance.fan_group import Demand, FanGroup
from tunnel.fans.performance.section_fans import Inflow

_SAMPLES = 600
_SLOWEST = 1e-4  # a share of the fastest speed that is sampled
# At Mach 1 the working section's volume flow is this many times the fan's.
_MOST_EXPANSION = 1.6
_JUST_INSIDE = 1e-5


@frozen
class Crossing:
    demand: Demand
    stable: bool  # a little more flow meets more resistance than the fans can give

    @property
    def speed(self) -> float:
        return float(self.demand.speed)

    @property
    def flow(self) -> float:
        return float(self.demand.inflows[0].flow)

    @property
    def pressure(self) -> float:
        return float(self.demand.pressure)


def crossings(
    installation: Installation, fans: FanGroup, ratio: float, margin: float = 0.0
) -> list[Crossing]:
    """Return every crossing, in order of rising flow. With no stable one, raise and say why."""
    name, points = fans.lead.curve.name, fans.flows(ratio)
    highest = min(float(flows[-1]) for flows in points)
    coarse = system_curve(installation, speeds_up_to(installation, highest), margin)
    # The curves' own points are sampled too, so that no narrow peak falls between samples.
    speeds = np.asarray(coarse.speed)
    for flows, inflow in zip(points, coarse.inflows, strict=True):
        flows[[0, -1]] *= 1 + _JUST_INSIDE, 1 - _JUST_INSIDE
        speeds = np.union1d(speeds, np.interp(flows, inflow.flow, coarse.speed))
    system = system_curve(installation, speeds, margin)
    covered = np.flatnonzero(fans.cover(system, ratio))
    if covered.size < 2:
        cause = "the circuit chokes below this fan's least flow"
        raise InputError(
            f"{name}: {'the curves of the fans share no flow' if points[1:] else cause}"
        )
    speeds, given = (
        np.asarray(system.speed)[covered],
        np.asarray(fans.supply(system, ratio))[covered],
    )
    asked, flows = np.asarray(system.pressure)[covered], np.asarray(system.inflows[0].flow)[covered]

    def demand(speed: float) -> Demand:
        return installation.demand(installation.solve(speed), margin)

    sampled = dict(zip(speeds.tolist(), (given - asked).tolist(), strict=True))

    def surplus(speed: float) -> float:
        if speed in sampled:  # solved again, a crossing on a sample might fall on its other side
            return float(sampled[speed])
        needed = demand(speed)
        return float(fans.supply(needed, ratio) - needed.pressure)

    ahead, found = given > asked, []
    for index in np.flatnonzero(ahead[:-1] != ahead[1:]):
        slower, faster = speeds[index : index + 2]
        speed = root(surplus, slower, faster, tolerance=1e-10 * faster)
        found.append(Crossing(demand(speed), bool(ahead[index])))
    if any(crossing.stable for crossing in found):
        return found

    head = float(installation.circuit.fixed_head)
    most = fans.highest_pressure(ratio, float(np.ravel(system.inflows[0].density)[0]))
    if head >= min(most, given.max()):
        raise InputError(
            f"{name}: the fan cannot reach the pressure. It gives {show(most, PRESSURE)} at "
            f"most, and the fixed head alone is {show(head, PRESSURE)}."
        )
    end, why = 0, "The fan would run in stall, below the start of its curve."
    if ahead[-1]:
        end, why = -1, "The fan would run beyond the end of its curve, which is not extrapolated."
        if flows[-1] < 0.95 * highest:
            why = "The circuit chokes just above that flow. Run the fan slower."
    raise InputError(
        f"{name}: it has no stable crossing with the circuit. At {show(flows[end], FLOW)} it gives "
        f"{show(given[end], PRESSURE)} and the circuit needs {show(asked[end], PRESSURE)}. {why}"
    )


def system_curve(installation: Installation, speeds: Array, margin: float = 0.0) -> Demand:
    """Return the circuit's demand at each speed in m/s that it can run at.

    It is no parabola, since K falls as the Reynolds number rises.
    """
    return installation.demand(_solved_at(installation.circuit, tuple(speeds.tolist())), margin)


@lru_cache(maxsize=2)  # a band asks for the same two sets of speeds with each of its margins
def _solved_at(circuit: Chain, speeds: tuple[float, ...]) -> Solution:
    every = np.array(speeds)
    solution, _, refused = solve_possible(
        lambda kept: Solution(circuit.at(every[kept])), every.size
    )
    if solution is None:
        raise InputError(refused[0][1])
    return solution


def speeds_up_to(installation: Installation, flow: float, count: int = _SAMPLES) -> Array:
    """Return test speeds in m/s, from almost rest to beyond that at which the fan passes `flow`."""
    circuit = installation.circuit
    expansion = _MOST_EXPANSION if circuit.is_compressible else 1.01
    fastest = expansion * flow / float(circuit.working.inlet.area)
    return np.linspace(_SLOWEST * fastest, fastest, count)


def each_point(system: Demand) -> list[Demand]:
    def at(column: object, index: int) -> float:
        return float(np.broadcast_to(np.asarray(column), np.shape(system.speed))[index])

    def inflow(one: Inflow, index: int) -> Inflow:
        pressure = None if one.pressure is None else at(one.pressure, index)
        return Inflow(at(one.flow, index), at(one.density, index), pressure)

    return [
        Demand(
            at(system.speed, index),
            at(system.pressure, index),
            tuple(inflow(one, index) for one in system.inflows),
            at(system.junction_loss, index),
        )
        for index in range(np.size(system.speed))
    ]
