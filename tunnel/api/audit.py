"""Audit a built tunnel on whatever was measured, and price its remedies."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, overload

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, check_single, listed
from tunnel.api.common.curves import Curve, one_vendor
from tunnel.api.common.documents import write_pdf
from tunnel.api.common.own_units import document, in_its_units
from tunnel.api.common.records import CalibrationFactor
from tunnel.api.common.remedies import Counsel, Savings, counsel, with_money
from tunnel.api.common.result import StudyResult
from tunnel.api.common.tables import Map, Table, reading, source_of
from tunnel.circuit.basis import EXPECTED
from tunnel.core.errors import about, argument, noting
from tunnel.core.findings import Finding
from tunnel.core.records import Record, python_only
from tunnel.core.units import POWER, SPEED, TEMPERATURE, label
from tunnel.fans.operation.installed_fans import install_fans
from tunnel.fans.performance.fan_group import FanGroup
from tunnel.fans.selection.rating import pitched
from tunnel.files import disk
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.files.readings import taps
from tunnel.files.readings.runs import read_runs
from tunnel.files.tables.writer import write_table
from tunnel.measurements.gauges import Gauge
from tunnel.measurements.runs import joined
from tunnel.model.circuit import Result
from tunnel.model.design import Design
from tunnel.report.blocks import Block, Heading, Text, Title
from tunnel.report.content import advise
from tunnel.report.content import audit as content
from tunnel.report.content.common import losses
from tunnel.report.content.common.readouts import as_read
from tunnel.studies.advise.state import as_it_stands
from tunnel.studies.audit import analysis as engine
from tunnel.studies.audit.analysis import Segment
from tunnel.studies.audit.fan_check import FanCheck
from tunnel.studies.audit.next_tap import planned_taps

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@overload
def audit(design: Design) -> "TapPlan": ...


@overload
def audit(
    design: Design,
    tables: Table | Sequence[Table],
    *others: Table,
    curve: Curve | None = None,
    datum: str | None = None,
    hours: Quantity = None,
    energy_price: Quantity = None,
    prices: Mapping[str, Quantity] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    map: Map = None,
    encoding: str | None = None,
) -> "AuditStudy": ...


@in_its_units
def audit(
    design: Design,
    tables: Table | Sequence[Table] = (),
    *others: Table,
    curve: Curve | None = None,
    datum: str | None = None,
    hours: Quantity = None,
    energy_price: Quantity = None,
    prices: Mapping[str, Quantity] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    map: Map = None,
    encoding: str | None = None,
) -> "AuditStudy | TapPlan":
    """Find where a built tunnel loses, and what to change. With no table, plan where to measure.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    tables, *others
        Tables of readings: paths, or columns by their headers.
    curve
        The present fan's curve, or its path. By default it is the design's.
    datum
        The tap that the others are read against. By default they are read against the room.
    hours
        The use in a year at the design's speed, in s or as text such as "400 h".
    energy_price
        The price of a kilowatt-hour.
    prices
        The prices of remedies, by their names.
    sheet, decimal, map, encoding
        What the table leaves open: the sheet of a workbook, a "point" or a "comma" as its decimal
        mark, what its columns are, and the encoding of its text.

    Returns
    -------
    AuditStudy or TapPlan
        The audit, with the calibrated `design`; or, with no table, the taps to read.

    Examples
    --------
    >>> found = tunnel.audit(tunnel.load("teaching-tunnel"), "audit-readings.csv")
    >>> found.fault, found.segments[0].name
    ('circuit', 'Corner 1')
    """
    check_single(design)
    given: list[Table] = listed(tables)
    sources = [source_of(one) for one in (*given, *others)]
    if not sources:
        return _tap_plan(design)
    circuit, vendors = evolve(design.circuit, calibrations=()), one_vendor(design, curve)
    with about(argument("datum")):
        against = None if datum is None else taps.tap_named(datum, circuit)
    how = reading(sheet, decimal, map, encoding)
    read = [read_runs(source, how, circuit, with_drive=True) for source, _ in sources]
    notes = list(dict.fromkeys(note for one in read for note in one.notes))
    names = ", ".join(source.name for source, _ in sources)
    with about(names), noting(notes):
        runs, fans = joined([one.runs for one in read]), vendors.fans(design.selection)
        cases = {"": circuit if circuit.speed or circuit.flow else circuit.at(1.0)}
        criteria = evolve(design.selection, confidence=None)
        installed = pitched(install_fans(cases, fans, criteria)) if fans else None
        found = engine.audit(design, runs, installed, names, against)
    notes += [*found.notes, *(installed.notes if installed else ())]
    priced = with_money(found.design, hours, energy_price, prices)
    advised = counsel(as_it_stands(priced, _as_found(found), EXPECTED), priced, prices or ())
    return AuditStudy(
        **advised.savings,
        method=priced.circuit.method,
        speed=float(found.predicted.speed),
        fault=found.fault,
        basis=found.basis,
        segments=tuple(found.segments),
        total=found.total,
        fan=found.fan,
        next_reading=content.next_reading(found),
        calibration=tuple(CalibrationFactor.of(one) for one in priced.circuit.calibrations),
        findings=(*content.findings(found), *(f for one in read for f in one.readout.findings)),
        notes=tuple(notes),
        design=priced,
        audit=found,
        counsel=advised,
        sources=[*vendors.files, *(path for _, paths in sources for path in paths)],
        readouts=[*(one.readout for one in read), *vendors.readouts],
    )


def _tap_plan(design: Design) -> "TapPlan":
    result = design.solve()
    gauges = planned_taps(result)
    taps = (PlannedTap(f"{one.part} {one.where}", float(one.reads(result))) for one in gauges)
    return TapPlan(
        speed=float(result.speed),
        taps=tuple(taps),
        design=design,
        result=result,
        gauges=gauges,
        sources=design.paths,
    )


def _as_found(found: engine.Audit) -> FanGroup | None:
    """Return the fans as the audit found them.

    A fan that falls short of its curve is taken to do so everywhere alike.
    """
    if found.fans is None or not found.fan.is_below_its_curve:
        return found.fans.group if found.fans else None
    curve, share = found.fans.curve, found.fan.pressure_over_curve or 1.0
    worn = evolve(
        curve, pressure=curve.pressure * share, speeds=(), pitches=(), quoted_static=False
    )
    return found.fans.group.with_lead(curve=worn)


@frozen(kw_only=True, eq=False, repr=False)
class AuditStudy(StudyResult, Savings):
    """Where a built tunnel loses, whether its fan is sound, and what to change first."""

    method: str
    """The set of correlations that the readings are held against."""
    speed: float
    """The test speed to which the losses are brought, in m/s."""
    fault: str
    """What is at fault: "circuit", "fan", "both", "neither" or "unknown"."""
    basis: str | None
    """What the whole loss is found from: "pressures", "curve" or "power"."""
    segments: tuple[Segment, ...]
    """Each stretch that the readings measure, the largest excess first."""
    total: Segment | None
    """The whole circuit, or None if some of it is not measured."""
    fan: FanCheck
    """How the fan does."""
    next_reading: str | None
    """The reading that would settle most, in words."""
    calibration: tuple[CalibrationFactor, ...]
    """The factors that the readings put on the losses."""
    findings: tuple[Finding, ...]
    """The faults that were found."""
    notes: tuple[str, ...]
    """What was assumed in reading and in reducing the tables."""
    design: Design = python_only()
    """The design with its calibration."""
    _audit: engine.Audit
    _counsel: Counsel

    def _title(self) -> Title:
        return Title(
            f"Audit: {self.design.title}", losses.description(self._audit.predicted.circuit)
        )

    def blocks(self) -> Iterator[Block]:
        found = self._audit
        yield self._title()
        yield Text(f"{content.verdict(found)} {advise.verdict(self._counsel.plan)}", "verdict")
        yield Heading("Where the loss is")
        yield from (*content.segments(found), *content.fan(found))
        yield from (*content.limits(found, self.notes), *self._counsel.blocks())

    def chart(self) -> "Figure":
        from tunnel.report.figures.audit import measured_grade_line

        return measured_grade_line(self._audit)

    @document
    def write(self, path: FileName, *, paper: str | None = None, force: bool = False) -> None:
        """Write the audit as .pdf, or the calibrated design as .toml."""
        path = self.guarded(path, force)
        if disk.kind_of(path, "pdf", "toml") == "toml":
            writer.save(self.design, path)
            return
        from tunnel.report.pages.audit import audit_report

        rest = [*self._counsel.blocks(), *as_read(self.readouts)]
        advice = advise.verdict(self._counsel.plan)
        pages = audit_report(self._title(), self._audit, advice, self.notes, rest)
        write_pdf(pages, path, paper, self.design)


@frozen(eq=False)
class PlannedTap(Record):
    """A wall tap that is worth reading."""

    name: str
    """The part and its end, as a table of readings should head it."""
    static_pressure: float
    """What the design predicts there, in Pa over the room's."""


@frozen(kw_only=True, eq=False, repr=False)
class TapPlan(StudyResult):
    """Where to measure a built tunnel."""

    speed: float
    """The test speed of the predictions, in m/s."""
    taps: tuple[PlannedTap, ...]
    """The taps, the most useful first."""
    findings: tuple[Finding, ...] = ()
    """It is empty, since nothing is measured yet."""
    _design: Design
    _result: Result
    _gauges: list[Gauge]

    def blocks(self) -> Iterator[Block]:
        yield losses.title(self._design, "Where to measure: {}")
        yield from content.plan_of_taps(self._result, self._gauges, [tap.name for tap in self.taps])

    @document
    def write(self, path: FileName, *, paper: str | None = None, force: bool = False) -> None:
        """Write a table to fill in, as .csv or .xlsx; or the plan as .pdf."""
        path = self.guarded(path, force, design=True)  # it may hold readings by now
        if disk.kind_of(path, "csv", "xlsx", "pdf") == "pdf":
            write_pdf(self.blocks(), path, paper, self._design)
            return
        unit = losses.pressure_unit(self._result.circuit)
        headers = [label("Test speed", SPEED), "Fan speed (rpm)", label("Electrical power", POWER)]
        headers += [
            label("Air temperature", TEMPERATURE),
            *(label(tap.name, unit) for tap in self.taps),
        ]
        write_table(path, [headers])
