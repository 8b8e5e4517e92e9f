"""A design with its cooling and its fans in place, and what it takes to run it."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from attrs import evolve, frozen

from tunnel.circuit.basis import EXPECTED, RATED
from tunnel.circuit.chain import Chain
from tunnel.circuit.heat import HeatBalance
from tunnel.circuit.solution import Solution, solved
from tunnel.core.arrays import ROUNDING
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError
from tunnel.facility.placing import CoolingPart, with_cooling
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.operating_point import heat_from
from tunnel.fans.performance.fan_group import Running
from tunnel.fans.selection.candidate import Candidate
from tunnel.model.circuit import Circuit
from tunnel.model.design import AS_DRAWN, Design
from tunnel.parts import Cooler


@frozen(kw_only=True)
class Point:
    """The plant at one speed, in one case and on one basis, in SI.

    `running` is None where no curve gives the figures. The powers then follow from efficiencies.
    """

    case: str
    solution: Solution  # of the circuit as it will be built, by the method
    pressure: float  # the total pressure that the fans must give
    running: Running | None
    shaft_power: float
    input_power: float
    heat: HeatBalance

    @property
    def speed(self) -> float:
        return float(self.solution.speed)

    @property
    def flow(self) -> float:
        """The volume flow at the fan's inlet."""
        return float(self.solution.fan_flow) if self.running is None else self.running.flow

    @property
    def is_from_a_curve(self) -> bool:
        """Whether a fan's curve gives its powers."""
        return self.running is not None and self.running.input_power is not None

    @property
    def is_too_warm(self) -> bool:
        return is_too_warm(self.heat, self.solution.circuit)


def is_too_warm(heat: HeatBalance, circuit: Chain) -> bool:
    """Say whether a balance passes a circuit's limit on the rise, by more than rounding."""
    surplus = heat.surplus(circuit.heat.limit)
    return circuit.kind != "line" and bool(surplus > ROUNDING * heat.heat_load)


class Efficiencies(NamedTuple):
    """The efficiencies of a fan and of its drive, as fractions."""

    fan: float  # from the shaft to the fluid
    drive: float  # from the supply to the shaft


@frozen(kw_only=True, slots=False, eq=False)
class Plant:
    """A design with its cooling and its fans in place.

    `resolve` chooses them, and this searches for nothing.
    """

    design: Design  # as drawn
    cooling: CoolingPart | None = None  # a part that is added, or that replaces the drawn one
    fans: InstalledFans | None = None
    margin: float = 0.0  # the fraction that the rated basis adds to the method's sum
    assumed: Efficiencies | None = None  # where no curve gives the power; by default the design's

    @cached_property
    def circuits(self) -> Mapping[str, Chain]:
        """The circuit as it will be built, in each case."""
        if self.fans is None:
            return cases_with(self.design, self.cooling)
        return {case: one.circuit for case, one in self.fans.cases.items()}

    @property
    def circuit(self) -> Circuit:
        """The circuit as it will be built: with its cooling, and with the casing for its fan."""
        circuit = self.circuits[AS_DRAWN]
        assert isinstance(circuit, Circuit)
        return circuit

    @property
    def installation(self) -> Installation | None:
        """Its fans in the case as drawn."""
        return None if self.fans is None else self.fans.installation

    @property
    def is_reshaped(self) -> bool:
        """Whether its fans need another casing than the one that is drawn."""
        return self.installation is not None and bool(self.installation.changes)

    @property
    def added_cooling(self) -> str | None:
        """The kind of part that is added or enlarged: "vent" or "cooler"."""
        return None if self.cooling is None else self.cooling.kind

    @property
    def cooler_duty(self) -> float:
        """The most heat that its coolers remove, in W. A coil with no duty takes what it must."""
        if any(part.rows and not part.duty for _, _, part in self.circuit.each(Cooler)):
            balances = (point.heat for point in self.sizing_points)
            return max(float(min(one.heat_load, one.cooled(one.rise))) for one in balances)
        return float(sum(part.cooling for part in self.circuit.components))

    @property
    def exchange(self) -> float:
        """The share of the flow that its vents exchange with the room."""
        kept = math.prod(1 - float(part.exchanged) for part in self.circuit.components)
        return round(1 - kept, 12)

    def solve(self, case: str = AS_DRAWN, speed: float | None = None) -> Solution:
        """Solve the circuit as it will be built, at a speed in m/s or else at its own."""
        if self.fans is not None:
            return self.fans.cases[case].solve(speed)
        circuit = self.circuits[case]
        return solved(circuit if speed is None else circuit.at(speed))

    def at(self, speed: float | None = None, case: str = AS_DRAWN, basis: str = EXPECTED) -> Point:
        """Return what it takes to hold a speed in m/s, whether or not the fans may run so fast."""
        solution = self.solve(case, speed)
        excess, running = self._excess(solution, basis), None
        if self.fans is not None:
            running = self.fans.holding(self.fans.cases[case].demand(solution, excess), case)
        return self._point(case, solution, excess, running)

    def reached(self, case: str = AS_DRAWN, basis: str = EXPECTED) -> Point:
        """Return the point at the design's speed, or flat out if the fans fall short of it.

        Fans that meet their rated duty are not held back here: a thin margin has its own finding.
        """
        if self.fans is not None and not (self.meets(case, RATED) or self.meets(case, basis)):
            installation, top = self.fans.cases[case], self.fans.top_ratio
            with suppress(InputError):  # they may have no point on their curve at all
                if basis == EXPECTED:
                    running = self.fans.expected_at(top, installation)
                else:
                    excess = self._excess(self.solve(case), basis)
                    running = self.fans.settles_at(top, installation, excess)
                if running.speed < self.solve(case).speed:
                    solution = self.solve(case, running.speed)
                    excess = self._excess(solution, basis)
                    return self._point(case, solution, excess, evolve(running, case=case))
        return self.at(None, case, basis)

    def meets(self, case: str, basis: str) -> bool:
        """Say whether its fans give the design's speed, within their own top speed."""
        if self.fans is None:
            return False
        solution = self.solve(case)
        return self.fans.meet(self.fans.cases[case].demand(solution, self._excess(solution, basis)))

    @cached_property
    def meets_duty(self) -> bool:
        """Whether its fans give the rated duty of every case."""
        return all(self.meets(case, RATED) for case in self.circuits)

    @cached_property
    def duties(self) -> dict[str, Point]:
        """What each case asks at the design's speed, with the margin."""
        return {case: self.at(None, case, RATED) for case in self.circuits}

    @property
    def duty(self) -> Point:
        """The hardest case's duty. Under a head, the hardest case is that of least flow."""
        if self.design.circuit.head is not None:
            return min(self.duties.values(), key=lambda point: point.flow)
        return max(self.duties.values(), key=lambda point: point.flow * point.pressure)

    @cached_property
    def rated_points(self) -> dict[str, Point]:
        """Where it runs in each case, with the margin."""
        if self.fans is None or self.meets_duty:
            return self.duties
        return {case: self.reached(case, RATED) for case in self.circuits}

    @property
    def rated(self) -> Point:
        """Where it runs in the hardest case, with the margin."""
        return self.rated_points[self.duty.case]

    @cached_property
    def expected(self) -> Point:
        """Where it runs once built, in the case as drawn."""
        return self.reached()

    @property
    def sizing_points(self) -> list[Point]:
        """The points that the supply and the cooling must cover.

        The expected one is among them, since a thin margin lies below it.
        """
        return [*self.rated_points.values(), self.expected]

    @property
    def is_too_warm(self) -> bool:
        """Whether any sizing point passes its limit on the rise."""
        return any(point.is_too_warm for point in self.sizing_points)

    @property
    def warmest(self) -> Point:
        """The sizing point that comes nearest to its limit on the rise, or goes furthest past."""
        return max(
            self.sizing_points,
            key=lambda point: float(point.heat.rise - point.solution.circuit.heat.limit),
        )

    @cached_property
    def fan(self) -> Candidate | None:
        """Its fans at their rated points. None if it has none, or a case is off their curve."""
        points = [point.running for point in self.rated_points.values() if point.running]
        if self.fans is None or len(points) < len(self.circuits):
            return None
        return Candidate(
            group=self.fans.group,
            supply=self.fans.supply,
            variable=self.fans.variable,
            points=tuple(points),
            cases=self.fans.cases,
            margin=self.margin,
        )

    def with_circuit(self, circuit: Circuit) -> "Plant":
        """Return the same fans and cooling in another circuit, which has no cases."""
        design = evolve(self.design, circuit=circuit, cases=(), tolerances=())
        return Plant(
            design=design,
            cooling=self.cooling,
            fans=self.fans and self.fans.moved_to(cases_with(design, self.cooling)),
            margin=self.margin,
            assumed=self.assumed,
        )

    @property
    def efficiencies(self) -> Efficiencies:
        """The efficiencies that stand in where no curve gives the power."""
        settings = self.design.circuit.heat
        usual = Efficiencies(float(settings.fan_efficiency), float(settings.motor_efficiency))
        return self.assumed or usual

    def _excess(self, solution: Solution, basis: str) -> float:
        return self.margin if basis == RATED else float(solution.excess(basis))

    def _point(
        self, case: str, solution: Solution, excess: float, running: Running | None
    ) -> Point:
        circuit = solution.circuit
        pressure = float(solution.fan_pressure + excess * solution.pressure_loss)
        if self.fans is not None:
            pressure = float(self.fans.cases[case].budget(solution).pressure(excess))
        if running and running.input_power and (heat := heat_from(solution, running)):
            shaft, drawn = running.shaft_power or 0.0, running.input_power
        else:
            fan, drive = self.efficiencies
            lost = float(solution.air_power) * (1 + excess) / fan
            shaft = lost + float(solution.fan_flow * circuit.fixed_head) / fan
            drawn = shaft / drive
            heat = solution.heat_under(lost / drive if circuit.heat.motor_in_stream else lost)
        return Point(
            case=case,
            solution=solution,
            pressure=pressure,
            running=running,
            shaft_power=shaft,
            input_power=drawn,
            heat=heat,
        )


def cases_with(design: Design, cooling: CoolingPart | None) -> dict[str, Circuit]:
    """Return the design's circuit in each case, with a cooling part."""
    if cooling is None:
        return design.circuits()
    return evolve(design, circuit=with_cooling(design.circuit, cooling)).circuits()
