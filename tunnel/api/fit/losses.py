"""Calibrate a design's losses on measured pressures."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from tunnel.api.common.arguments import check_single, listed
from tunnel.api.common.own_units import in_its_units
from tunnel.api.common.records import CalibrationFactor
from tunnel.api.common.result import StudyResult
from tunnel.api.common.tables import Map, Table, reading, source_of
from tunnel.core.errors import about, argument, noting
from tunnel.core.findings import Finding
from tunnel.core.records import python_only
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.files.readings import taps
from tunnel.files.readings.runs import read_runs
from tunnel.measurements import calibration
from tunnel.measurements.calibration import FittedReading, LossFit
from tunnel.model.design import Design
from tunnel.report.blocks import Block, bullets, findings_section
from tunnel.report.content import fit as content
from tunnel.report.content.common import losses

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@in_its_units
def fit_losses(
    design: Design,
    table: Table,
    *,
    factors: Sequence[str] = ("all",),
    datum: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    map: Map = None,
    encoding: str | None = None,
) -> "FittedLosses":
    """Calibrate a design on measured speeds, with the fan's pressure or with wall taps.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    table
        The path of a table, or columns by their headers.
    factors
        What to fit a factor on: "all", a kind of part or a part's name.
    datum
        The tap that the others are read against. By default they are read against the room.
    sheet, decimal, map, encoding
        What the table leaves open: the sheet of a workbook, a "point" or a "comma" as its decimal
        mark, what its columns are, and the encoding of its text.

    Returns
    -------
    FittedLosses
        The factors, and the calibrated `design`.

    Examples
    --------
    >>> fit = tunnel.fit_losses(tunnel.load("enp-1986"), "enp-fan-pressure.csv")
    >>> round(fit.design.circuit.calibrations[0].factor, 1)
    1.2
    """
    check_single(design)
    circuit = design.circuit
    with about(argument("datum")):
        against = None if datum is None else taps.tap_named(datum, circuit)
    source, files = source_of(table)
    runs, notes, readout = read_runs(
        source, reading(sheet, decimal, map, encoding), circuit, with_drive=False
    )
    with about(str(source)), noting(notes):
        fit = calibration.fit_losses(
            circuit, runs.readings(), listed(factors), source.name, against
        )
    if circuit.calibrations:
        notes.append("The design's earlier calibration is set aside, and replaced by this one.")
    fitted = evolve(design, circuit=evolve(circuit, calibrations=fit.calibrations))
    return FittedLosses(
        method=circuit.method,
        calibration=tuple(CalibrationFactor.of(one) for one in fit.calibrations),
        rms_before=fit.rms_before,
        rms_after=fit.rms_after,
        readings=tuple(fit.rows),
        findings=(*fit.findings, *readout.findings),
        notes=tuple(notes),
        design=fitted,
        name=source.name,
        fit=fit,
        before=design,
        sources=[*files, *design.paths],
        readouts=[readout],
    )


@frozen(kw_only=True, eq=False, repr=False)
class FittedLosses(StudyResult):
    """Factors on a design's losses, fitted to measured pressures."""

    method: str
    """The set of correlations that the factors correct."""
    calibration: tuple[CalibrationFactor, ...]
    """The factors."""
    rms_before: float
    """The root mean square of the misses with no calibration, in Pa."""
    rms_after: float
    """The root mean square of the misses with the factors, in Pa."""
    readings: tuple[FittedReading, ...]
    """Each measured pressure."""
    findings: tuple[Finding, ...]
    """The factors that are far from 1."""
    notes: tuple[str, ...]
    """What was assumed in reading the table."""
    design: Design = python_only()
    """The design with its calibration."""
    _before: Design
    _name: str
    _fit: LossFit

    def blocks(self) -> Iterator[Block]:
        yield losses.title(self._before, f"{{}}, against {self._name}")
        yield from content.losses(self._fit)
        yield from (*bullets(self.notes), *findings_section(self.findings))

    def chart(self) -> "Figure":
        from tunnel.report.figures.fit import loss_parity

        return loss_parity(self._fit)

    def write(self, path: FileName, *, force: bool = False) -> None:
        writer.save(self.design, self.guarded(path, force, design=True))
