"""Fit a warm-up curve to a log."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from attrs import frozen

from tunnel.api.common.arguments import Quantity, optional
from tunnel.api.common.result import StudyResult
from tunnel.api.common.tables import Map, Table, reading, source_of
from tunnel.core.errors import about, noting
from tunnel.core.findings import Finding
from tunnel.core.records import Record, optional_key
from tunnel.core.units import HEAT
from tunnel.files.readings import logs
from tunnel.report.blocks import Block, Title, bullets, findings_section
from tunnel.report.content import fit as content
from tunnel.studies.fit import warm_up

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def fit_warm_up(
    table: Table,
    *,
    heat_load: Quantity = None,
    column: str | None = None,
    series: str | int | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    map: Map = None,
    encoding: str | None = None,
) -> "FittedWarmUp":
    """Fit an exponential warm-up to a log of time and temperature.

    Parameters
    ----------
    table
        The path of a table, or columns by their headers.
    heat_load
        The heat that entered during the log, in W. It gives the conductance and the heat capacity.
    column
        The header of the temperature, if the log has several.
    series
        The name of a sensor, or the number of a run, if one column holds several.
    sheet, decimal, map, encoding
        What the table leaves open: the sheet of a workbook, a "point" or a "comma" as its decimal
        mark, what its columns are, and the encoding of its text.

    Returns
    -------
    FittedWarmUp
        The steady rise and the time constant, with their errors.

    Examples
    --------
    >>> round(tunnel.fit_warm_up("enp-warm-up-sealed.csv").rise, 1)
    45.9
    """
    load = optional("heat_load", heat_load, HEAT)
    source, files = source_of(table)
    wanted = None if series is None else str(series)
    log = logs.read_warm_up(source, reading(sheet, decimal, map, encoding), column, wanted)
    with about(str(source)), noting(log.notes):
        fit = warm_up.fit_warm_up(log.time, log.temperature, log.lines)
        conductance = None if load is None else fit.conductance(load)
        capacity = None if load is None else fit.heat_capacity(load)
    return FittedWarmUp(
        rise=fit.rise.value,
        time_constant=fit.time_constant.value,
        conductance=conductance.value if conductance else None,
        heat_capacity=capacity.value if capacity else None,
        standard_errors=WarmUpErrors(
            rise=fit.rise.standard_error,
            time_constant=fit.time_constant.standard_error,
            conductance=conductance.standard_error if conductance else None,
            heat_capacity=capacity.standard_error if capacity else None,
        ),
        start=float(fit.temperature[0]),
        heating_starts=fit.window.start or 0.0,
        heating_stops=fit.window.stop,
        rms=fit.rms,
        findings=(*fit.findings, *log.readout.findings),
        notes=(*log.notes, *fit.notes),
        name=source.name,
        fit=fit,
        load=load,
        sources=files,
        readouts=[log.readout],
    )


@frozen(kw_only=True, eq=False)
class WarmUpErrors(Record):
    """The standard errors of a fitted warm-up."""

    rise: float
    """The error of the steady rise, in K."""
    time_constant: float
    """The error of the time constant, in s."""
    conductance: float | None = optional_key()
    """The error of the conductance, in W/K, or None with no heat load."""
    heat_capacity: float | None = optional_key()
    """The error of the heat capacity, in J/K, or None with no heat load."""


@frozen(kw_only=True, eq=False, repr=False)
class FittedWarmUp(StudyResult):
    """An exponential warm-up, fitted to a log."""

    rise: float
    """The steady rise, in K."""
    time_constant: float
    """The time constant, in s."""
    conductance: float | None = optional_key()
    """The heat lost for each kelvin of rise, in W/K, or None with no heat load."""
    heat_capacity: float | None = optional_key()
    """The heat capacity, in J/K, or None with no heat load."""
    standard_errors: WarmUpErrors
    """The standard errors of those figures."""
    start: float
    """The temperature when the heating starts, in K."""
    heating_starts: float
    """The time into the log at which the heating starts, in s."""
    heating_stops: float | None
    """The time into the log at which it stops, in s, or None if it lasts to the end."""
    rms: float
    """The root mean square of the residuals, in K."""
    findings: tuple[Finding, ...]
    """What is doubtful in the fit."""
    notes: tuple[str, ...]
    """What was assumed in reading the log."""
    _name: str
    _fit: warm_up.WarmUpFit
    _load: float | None

    def blocks(self) -> Iterator[Block]:
        yield Title(f"Warm-up: {self._name}")
        yield from content.warm_up(self._fit, self._load)
        yield from (*bullets(self.notes), *findings_section(self.findings))

    def chart(self) -> "Figure":
        from tunnel.report.figures import fit as measurements

        return measurements.warm_up_fit(self._fit)
