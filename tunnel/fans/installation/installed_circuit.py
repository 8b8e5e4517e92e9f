"""A circuit with its fans in it: what it asks of them, and what lies beside them."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from attrs import frozen

from tunnel.checks.all_rules import circuit_findings
from tunnel.circuit.basis import EXPECTED
from tunnel.circuit.chain import Chain
from tunnel.circuit.solution import Solution, solved
from tunnel.core.arrays import Real, anywhere
from tunnel.core.cached import cached_property
from tunnel.core.findings import Finding, beyond
from tunnel.core.units import PRESSURE, show
from tunnel.fans.installation.casing import Change
from tunnel.fans.installation.connection_losses import DISCHARGE, Junction
from tunnel.fans.installation.system_effect import Effect
from tunnel.fans.performance.fan_group import Demand
from tunnel.fans.performance.section_fans import Inflow

_WORTH_A_WARNING = 0.05  # a share of the circuit's loss


class Budget(NamedTuple):
    """Where the fans' pressure goes."""

    circuit: Real  # as it is installed, less what the fans' own inlet and jet replace
    junction: dict[str, Real]
    fixed_head: Real
    margin_base: Real  # Pa: the circuit's and the junction's losses, without any fixed head
    inflows: tuple[Inflow, ...]

    @property
    def junction_loss(self) -> Real:
        return sum(self.junction.values(), 0.0)

    def pressure(self, margin: float = 0.0) -> Real:
        return self.circuit + self.junction_loss + self.fixed_head + margin * self.margin_base


@frozen(kw_only=True, slots=False)
class Installation:
    """A circuit with fans in it: its casing reshaped, and each fan's junction with it."""

    drawn: Chain
    circuit: Chain  # with its transitions reshaped
    junctions: tuple[Junction, ...]
    changes: tuple[Change, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def changed_parts(self) -> tuple[str, ...]:
        """The names of the parts that are reshaped, each once."""
        return tuple(dict.fromkeys(change.name for change in self.changes))

    def solve(self, speed: Real | None = None) -> Solution:
        if speed is None:
            return self._nominal
        return (solved if isinstance(speed, float) else Solution)(self.circuit.at(speed))

    @cached_property
    def _nominal(self) -> Solution:
        return solved(self.circuit)

    def _inflow(self, solution: Solution, junction: Junction) -> Inflow:
        density = solution.total_density(junction.index)
        pressure = (
            solution.absolute_pressure(junction.index) if solution.stream.compressible else None
        )
        return Inflow(solution.mass_flow / density, density, pressure)

    def budget(self, solution: Solution) -> Budget:
        """Return where the fans' pressure goes, in a solution of this circuit."""
        inflows = tuple(self._inflow(solution, one) for one in self.junctions)
        rows: dict[str, Real] = {}
        circuit, exits = solution.pressure_loss, 0.0 * solution.pressure_loss
        for junction, inflow in zip(self.junctions, inflows, strict=True):
            for name, loss in junction.losses(solution, inflow):
                if anywhere(loss):
                    rows[name] = rows.get(name, 0.0) + loss
            circuit = circuit - junction.bell_loss(solution)
            exits = exits + junction.exit_loss(solution)
        # A fan's jet is in its curve and in the junction alike, so its size must not move the
        # margin. That is taken on the exit as drawn.
        margin_base = circuit + sum(loss for name, loss in rows.items() if name != DISCHARGE)
        return Budget(circuit - exits, rows, self.circuit.fixed_head, margin_base, inflows)

    def demand(self, solution: Solution, margin: float = 0.0) -> Demand:
        """Return what a solution asks of the fans, with a margin on its losses."""
        budget = self.budget(solution)
        return Demand(solution.speed, budget.pressure(margin), budget.inflows, budget.junction_loss)

    def expected_demand(self, speed: float | None = None) -> Demand:
        """Return what it asks of the fans once built, at a speed in m/s or else at its own."""
        solution = self.solve(speed)
        return self.demand(solution, float(solution.excess(EXPECTED)))

    def effects(self, solution: Solution) -> list[Effect]:
        return [
            effect
            for junction in self.junctions
            for effect in junction.effects(solution, self._inflow(solution, junction))
            if effect.loss or effect.doubt
        ]

    def broken_rules(self) -> list[Finding]:
        """Return the warnings and failures that the new casing adds to those of the drawing."""
        if not self.changes:
            return []
        added = beyond(_findings_in(self.circuit), _findings_in(self.drawn))
        return [one for one in added if one.level != "info"]

    def findings(self, solution: Solution) -> Iterator[Finding]:
        for change in self.changes:
            yield Finding("casing", "info", change.name, str(change))
        for one in (junction for junction in self.junctions if junction.inlet_assumed):
            lost = one.port(self._inflow(solution, one), one.inlet_area).dynamic_pressure
            message = (
                "Its inlet's size is not stated, and is taken as the duct's. If it is "
                f"larger, the step into it loses up to {show(lost, PRESSURE, 2)} more. "
                "Ask for that size."
            )
            yield Finding("casing", "info", self.circuit.placements[one.index].name, message)
        for effect in self.effects(solution):
            message = f"{effect.cause}."
            if effect.loss:
                message += (
                    f" That adds a system effect of {show(effect.loss, PRESSURE, 2)}, by "
                    f"{effect.source}."
                )
            if effect.doubt:
                message += (
                    " No figure is published for "
                    f"{'the rest' if effect.loss else 'its system effect'}:"
                    f" allow up to {show(effect.doubt, PRESSURE, 2)}, an estimate that "
                    "only widens the band."
                )
            large = effect.loss + effect.doubt > _WORTH_A_WARNING * solution.pressure_loss
            level, loss = "warning" if large else "info", float(effect.loss) or None
            message += f" {effect.remedy}"
            if large and effect.doubt:
                message += " To put an allowance into the duty, give the fan a system_effect."
            yield Finding("system-effect", level, effect.part, message, loss)


@lru_cache(maxsize=64)
def _findings_in(circuit: Chain) -> list[Finding]:
    return circuit_findings(solved(circuit))
