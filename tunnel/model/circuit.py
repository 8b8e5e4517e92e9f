"""A circuit as users build it, and its result: a solution, with what the checks find in it."""

from typing import Any

from attrs import evolve, frozen

from tunnel.checks.all_rules import all_checks, findings_of
from tunnel.circuit import extent, layout
from tunnel.circuit.chain import Chain
from tunnel.circuit.flow.records import FlowQuality
from tunnel.circuit.flow_quality import flow_quality
from tunnel.circuit.profile import profile
from tunnel.circuit.scatter import Scatter
from tunnel.circuit.solution import Solution
from tunnel.core import html
from tunnel.core.cached import cached_property
from tunnel.core.errors import refuse
from tunnel.core.findings import Check, Finding
from tunnel.core.units import FRACTION, NUMBER, PRESSURE, SPEED, figures, label, show, shown
from tunnel.model.figures import Dimensions, GradeLines, Losses

_COLUMNS = (
    ("velocity", "Velocity", SPEED),
    ("k", "K", NUMBER),
    ("pressure_loss", "Loss", PRESSURE),
    ("share", "Share", FRACTION),
)


@frozen(slots=False, eq=False)
class Circuit(Chain):
    """Components in flow order. The first gives its `inlet`, and each later one inherits it.

    `kind` is "closed", "open" (room to room) or "line" (a run of parts). `back_pressure` is a
    fixed head that the fan must overcome too. A line may give, in place of its speed or flow,
    the `head` that drives it: its inlet's total pressure over the room's.

    Any number may be a NumPy array: all broadcast.
    """

    __hash__ = Chain.__hash__

    def __eq__(self, other: object) -> bool:
        """Compare what was measured too, since equal circuits share their solutions.

        A calibration that records nothing is of the design as its file gave it.
        """
        if not isinstance(other, Circuit):
            return NotImplemented
        return super().__eq__(other) is True and self._measured() == other._measured()

    def _measured(self) -> list[object]:
        if not self.calibrations:
            return []
        return [*map(self.fitted_by, self.calibrations), *map(self.as_measured, self.placements)]

    def solve(self, speed: Any = None, *, flow: Any = None) -> "Result":
        """Solve the circuit, and check it.

        Parameters
        ----------
        speed
            The speed in the working section, in m/s, or an array of speeds. By default it is the
            circuit's.
        flow
            The volume flow there, in m³/s, in place of a speed.

        Returns
        -------
        Result
            The losses and the findings. It knows no fan and no other case.

        Examples
        --------
        >>> round(tunnel.load("teaching-tunnel").circuit.solve(20.0).flow, 1)
        7.2
        """
        if speed is None and flow is None:
            return Result(self)
        if flow is None:
            return Result(self.at(speed))
        return Result(evolve(self, speed=speed, flow=flow, head=None))


class Result(Solution):
    """A solved circuit, in SI units. Every number has the shape that its inputs broadcast to."""

    circuit: Circuit

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return tuple(all_checks(self))

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """What is doubtful, most severe first. With arrays, each quotes its worst element."""
        return findings_of(self, self.checks)

    @cached_property
    def flow_quality(self) -> FlowQuality | None:
        """What the test section gets, or None if there is none. It is worked out on first use."""
        return flow_quality(self)

    def losses(self) -> Losses:
        """Return the figures of a single design, as a study prints them."""
        circuit = self.circuit
        refuse(bool(circuit.array_shape), "only a single design has one table, not arrays")
        cavitation = self.cavitation_number
        return Losses(
            **circuit.method_keys,
            speed=float(self.speed),
            flow=float(self.flow),
            mach=float(self.mach),
            pressure_loss=float(self.pressure_loss),
            loss_coefficient=float(self.loss_coefficient),
            energy_ratio=float(self.energy_ratio),
            air_power=float(self.air_power),
            dynamic_pressure=float(self.dynamic_pressure),
            mass_flow=float(self.mass_flow),
            fan_pressure=float(self.fan_pressure),
            density_change=float(self.density_change),
            expected_loss=float(self.expected_loss),
            draught=float(self.draught),
            expected_band=Scatter(self).band,
            heat_load=float(self.heat.heat_load),
            rise=self.heat.steady_rise,
            closure_gap=float(layout.closure(circuit).gap) if circuit.kind == "closed" else None,
            size=Dimensions(*map(float, extent.inside_size(circuit))),
            outside_size=Dimensions(*map(float, extent.outside_size(circuit))),
            components=self.components,
            flow_quality=self.flow_quality,
            grade_lines=self._grade_lines() if circuit.has_grade_lines else None,
            findings=self.findings,
            cavitation_number=None if cavitation is None else float(cavitation),
        )

    def _grade_lines(self) -> GradeLines:
        along = profile(self)
        lines = along.distance, along.elevation, along.energy_grade, along.hydraulic_grade
        return GradeLines(*(tuple(line.tolist()) for line in lines))

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON of `tunnel analyse`, without what a design's title, cases and fan add."""
        return self.losses().to_dict()

    def __repr__(self) -> str:
        return f"Result(speed={self.speed!r}, pressure_loss={self.pressure_loss!r})"

    def _repr_html_(self) -> str | None:
        """Return the table of losses for a notebook. Arrays have no one table."""
        if self.circuit.array_shape:
            return None
        header = ["Component", *(label(title, unit) for _, title, unit in _COLUMNS)]
        rows = []
        for part in self.components:
            values = (shown(getattr(part, name), unit) for name, _, unit in _COLUMNS)
            rows.append([part.name, *(figures(float(value)) for value in values)])
        caption = (
            f"{show(self.pressure_loss, PRESSURE)} lost at {show(self.speed, SPEED)}, and "
            f"{show(self.expected_loss, PRESSURE, 3)} expected once built"
        )
        return html.element("p", caption) + html.table(header, rows) + html.findings(self.findings)
