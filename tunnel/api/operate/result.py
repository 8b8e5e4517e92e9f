"""The result of `operate`: a fan at work in a design."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from attrs import frozen

from tunnel.api.common.curves import Vendors
from tunnel.api.common.facility import assessment
from tunnel.api.common.records import FacilitySummary, Verdict
from tunnel.api.common.result import StudyResult
from tunnel.core.findings import Finding
from tunnel.core.records import Record, optional_key
from tunnel.facility.facility import Facility
from tunnel.fans.curves.interpolation import running_curve
from tunnel.fans.operation.envelope import Envelope
from tunnel.fans.operation.operating_point import Operation
from tunnel.fans.performance.fan_group import Running
from tunnel.model.figures import ByMethod
from tunnel.report.blocks import Block, Heading, Title, findings_section, note
from tunnel.report.content import operate as content
from tunnel.report.content.common import fan_names, losses
from tunnel.report.content.common.facility import in_brief
from tunnel.report.content.fans.lines import Line, fan_and_systems

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def operating_point(
    title: str, facility: Facility | None, operation: Operation, span: Envelope, vendors: Vendors
) -> "OperatingPoint":
    """Gather the figures of fans at work. Only the design's own facility has a verdict."""
    curve, installation = operation.fans.curve, operation.fans.installation
    low, median, high = operation.expected_speeds
    budget, cases = operation.budget, operation.cases.items()
    drive, suction = operation.fans.group.lead.drive, operation.suction
    cavitation = operation.solution.cavitation_number
    return OperatingPoint(
        **installation.circuit.method_keys,
        **_point(operation.point),
        **(assessment(facility) if facility else {}),
        **vendors.provenance,
        name=curve.name,
        generic=curve.generic,
        diameter=curve.diameter,
        blade_angle=curve.blade_angle,
        expected_speed=median,
        expected_band=(low, high),
        stall_flow=running_curve(curve, operation.ratio).stall_flow,
        circuit_loss=float(budget.circuit),
        junction=tuple(JunctionLoss(name, float(loss)) for name, loss in budget.junction.items()),
        changes=installation.changed_parts,
        fans=tuple(_sections(operation)),
        crossings=tuple(
            CurveCrossing(one.speed, one.flow, one.pressure, one.stable)
            for one in operation.crossings
        ),
        cases=tuple(CasePoint(name, _point(point) if point else None) for name, point in cases),
        envelope=tuple(map(_point, span.rows)),
        limits=tuple(
            SpeedLimit(one.name, curve.rpm and curve.rpm * one.ratio, one.speed)
            for one in span.bounds
        ),
        findings=operation.findings,
        full_load_current=None if drive is None else drive.full_load_current,
        npsh_available=None if suction is None else suction.available,
        npsh_required=None if suction is None else suction.required,
        cavitation_number=None if cavitation is None else float(cavitation),
        title=title,
        resolved=facility,
        operation=operation,
        span=span,
    )


def _point(point: Running) -> "FanPoint":
    return FanPoint(
        speed=point.speed,
        flow=point.flow,
        pressure=point.pressure,
        efficiency=point.efficiency,
        stall_margin=point.stall_margin,
        input_power=point.input_power,
        junction_loss=point.junction_loss,
        rpm=point.lead.rpm,
        shaft_power=point.lead.shaft_power,
        torque=point.lead.torque,
        tip_speed=point.lead.tip_speed,
        density=point.lead.density,
        compressibility=point.lead.compressibility,
        speed_ratio=point.ratio,
    )


def _sections(operation: Operation) -> Iterator["SectionFan"]:
    each = operation.names, operation.fans.group.sections, operation.point.states
    for name, section, state in zip(*each, strict=True):
        yield SectionFan(
            section=name,
            name=section.curve.name,
            count=section.bank.size,
            rpm=state.rpm,
            flow=state.flow,
            pressure=state.pressure,
            shaft_power=state.shaft_power,
            input_power=state.input_power,
            stall_margin=state.stall_margin,
        )


@frozen(kw_only=True, eq=False, slots=False)
class FanPoint(Record):
    """Fans at work. Flow, pressure and input are those of all, and the rest is one fan's."""

    speed: float
    """The test speed on the method's sum, in m/s."""
    flow: float
    """The volume flow at the first fan's inlet, in m³/s."""
    pressure: float
    """The total pressure, in Pa."""
    efficiency: float | None
    """The total efficiency, as a fraction."""
    stall_margin: float | None
    """The fraction by which the flow is above that at stall."""
    input_power: float | None
    """The electrical input, in W."""
    junction_loss: float
    """The loss where the fans meet the circuit, in Pa."""
    rpm: float | None
    """The shaft speed, in rpm."""
    shaft_power: float | None
    """The shaft power, in W."""
    torque: float | None
    """The torque on the shaft, in N·m."""
    tip_speed: float | None
    """The speed of the blades' tips, in m/s."""
    density: float
    """The density at the fan's inlet, in kg/m³."""
    compressibility: float
    """The work on each m³ of air over the pressure rise."""
    speed_ratio: float
    """The shaft speed over that of the fan's curve."""


@frozen(kw_only=True, eq=False)
class SectionFan(Record):
    """One fan of a fan section, at the operating point."""

    section: str
    """The section's name."""
    name: str
    """The fan's name."""
    count: int
    """The number of such fans in the section."""
    rpm: float | None
    """Its shaft speed, in rpm."""
    flow: float
    """Its volume flow, in m³/s."""
    pressure: float
    """Its total pressure, in Pa."""
    shaft_power: float | None
    """Its shaft power, in W."""
    input_power: float | None
    """Its electrical input, in W."""
    stall_margin: float | None
    """The fraction by which its flow is above that at stall."""


@frozen(eq=False)
class JunctionLoss(Record):
    """One loss where the fans meet the circuit."""

    name: str
    """What causes it."""
    pressure_loss: float
    """The loss, in Pa."""


@frozen(eq=False)
class CurveCrossing(Record):
    """A point at which the fans' curve crosses the circuit's."""

    speed: float
    """The test speed, in m/s."""
    flow: float
    """The volume flow, in m³/s."""
    pressure: float
    """The total pressure, in Pa."""
    stable: bool
    """Whether the fans can settle there."""


@frozen(eq=False)
class CasePoint(Record):
    """Where the fans run in another case, or with the margin, at the same shaft speed."""

    name: str
    """The case's name."""
    point: FanPoint | None
    """The operating point, or None if the curves have no stable crossing."""


@frozen(eq=False)
class SpeedLimit(Record):
    """A limit that the fan meets as it is run faster."""

    name: str
    """What is limited."""
    rpm: float | None
    """The shaft speed at which it is met, in rpm."""
    speed: float
    """The test speed at which it is met, in m/s."""


@frozen(kw_only=True, eq=False, repr=False)
class OperatingPoint(StudyResult, FanPoint, ByMethod):
    """A fan at work in a design, at one shaft speed."""

    name: str
    """The vendor's name for the fan, or that of its generic family."""
    generic: bool
    """Whether it is a generic model, and not a product."""
    diameter: float | None
    """The wheel's diameter, in m."""
    blade_angle: float | None
    """The angle of adjustable blades, in radians."""
    expected_speed: float | None
    """The median test speed once built, in m/s, or None if that is off the fan's curve."""
    expected_band: tuple[float | None, float | None]
    """The 5th and the 95th percentile of that speed, in m/s."""
    stall_flow: float | None
    """One fan's flow at stall, at this shaft speed, in m³/s."""
    circuit_loss: float
    """The circuit's loss, in Pa. With `junction_loss` and any fixed head it makes `pressure`."""
    junction: tuple[JunctionLoss, ...]
    """The losses that make up `junction_loss`."""
    changes: tuple[str, ...]
    """The names of the parts that are reshaped for the fan."""
    fans: tuple[SectionFan, ...]
    """One fan of each fan section."""
    crossings: tuple[CurveCrossing, ...]
    """Every crossing of the curves, in order of rising flow."""
    cases: tuple[CasePoint, ...]
    """The design's other cases, and the design with its margin."""
    envelope: tuple[FanPoint, ...]
    """Points from the lowest shaft speed up to the first limit."""
    limits: tuple[SpeedLimit, ...]
    """The limits, in the order that they are met."""
    findings: tuple[Finding, ...]
    """What is wrong or doubtful at this shaft speed, most severe first."""
    full_load_current: float | None = optional_key()
    """One motor's current at its rating, in A: an estimate."""
    npsh_available: float | None = optional_key()
    """The net positive suction head at a pump's inlet, in m."""
    npsh_required: float | None = optional_key()
    """The net positive suction head that it needs, in m: as quoted, or else an estimate."""
    cavitation_number: float | None = optional_key()
    """The cavitation number of a liquid in the test section."""
    verdict: Verdict | None = optional_key()
    """Whether the design can be built, or None if another fan is being tried."""
    facility: FacilitySummary | None = optional_key()
    """The tunnel as it will be built, or None if another fan is being tried."""
    _title: str
    _resolved: Facility | None
    _operation: Operation
    _span: Envelope

    def blocks(self) -> Iterator[Block]:
        operation, fan = self._operation, self._operation.fans
        title = f"{self._title}, with {fan_names.sized_name(fan.curve)}"
        yield Title(title, losses.description(fan.installation.circuit))
        if fan.curve.generic:
            yield note(fan_names.GENERIC)
        if self._resolved is not None:
            yield from in_brief(self._resolved)
            yield Heading("At this shaft speed")
        yield from content.operating_point(operation)
        yield Heading("Envelope")
        yield from content.envelope_table(operation, self._span)
        yield from findings_section(operation.findings)

    def lines(self) -> list[Line]:
        """Return the fans' curve and the circuit's, for the page to draw."""
        return fan_and_systems(self._operation)

    def chart(self) -> "Figure":
        from tunnel.report.figures.fans import fan_and_system

        return fan_and_system(self._operation)
