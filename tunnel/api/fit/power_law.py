"""Fit a product of powers to the columns of a table."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from attrs import frozen

from tunnel.api.common.arguments import listed
from tunnel.api.common.result import StudyResult
from tunnel.api.common.tables import Map, Table, reading, source_of
from tunnel.core.errors import about, argument, noting
from tunnel.core.records import Keyed
from tunnel.files import disk
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.files.readings import logs
from tunnel.measurements.least_squares import Estimate
from tunnel.parts import Law
from tunnel.report.blocks import Block, Title, bullets
from tunnel.report.content import fit as content
from tunnel.studies.fit import power_law

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def fit_power_law(
    table: Table,
    *,
    target: str | None = None,
    variables: Sequence[str] = (),
    constant: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
    map: Map = None,
    encoding: str | None = None,
) -> "FittedPowerLaw":
    """Fit one column of a table as a product of powers of others.

    Parameters
    ----------
    table
        The path of a table, or columns by their headers.
    target
        The column to fit. By default it is a friction factor or a K, or else the last.
    variables
        The columns to fit it on. By default they are all the others.
    constant
        Whether the law has a leading constant.
    sheet, decimal, map, encoding
        What the table leaves open: the sheet of a workbook, a "point" or a "comma" as its decimal
        mark, what its columns are, and the encoding of its text.

    Returns
    -------
    FittedPowerLaw
        The exponents, with their errors. Its `law` gives a part its loss.

    Examples
    --------
    >>> fit = tunnel.fit_power_law({"x": [1, 2, 4], "k": [3, 12, 48]}, constant=True)
    >>> round(fit.constant.value, 6), round(fit.exponents["x"], 6)
    (3.0, 2.0)
    """
    source, files = source_of(table)
    columns, notes, readout = logs.read_columns(
        source, reading(sheet, decimal, map, encoding), listed(variables), target
    )
    with about(str(source)), noting(notes):
        fit = power_law.fit_power_law(columns, list(columns)[-1], constant=constant)
    return FittedPowerLaw(
        target=fit.target,
        rms=fit.rms,
        leave_one_out=fit.leave_one_out,
        scatter=fit.scatter,
        exponents=Keyed({name: one.value for name, one in fit.exponents.items()}),
        standard_errors=Keyed({name: one.standard_error for name, one in fit.exponents.items()}),
        constant=fit.constant,
        notes=tuple(notes),
        name=source.name,
        fit=fit,
        sources=files,
        readouts=[readout],
    )


@frozen(kw_only=True, eq=False, repr=False)
class FittedPowerLaw(StudyResult):
    """A product of powers, fitted to the columns of a table."""

    target: str
    """The column that was fitted."""
    rms: float
    """The root mean square of the logarithm of fitted over measured: about the relative error."""
    leave_one_out: float | None
    """That error with each point left out in turn, or None if one point fixes an exponent."""
    scatter: tuple[float, float]
    """The least and the greatest ratio of fitted to measured."""
    exponents: Keyed[float]
    """The exponent of each variable."""
    standard_errors: Keyed[float]
    """The standard error of each exponent."""
    constant: Estimate | None
    """The leading constant, or None if the law has none."""
    notes: tuple[str, ...]
    """What was assumed in reading the table."""
    _name: str
    _fit: power_law.PowerLawFit

    def blocks(self) -> Iterator[Block]:
        yield Title(f"Power law for {self._fit.target}: {self._name}")
        yield from (*content.power_law(self._fit), *bullets(self.notes))

    def chart(self) -> "Figure":
        from tunnel.report.figures.fit import power_law_parity

        return power_law_parity(self._fit)

    def law(self, gives: str | None = None) -> Law:
        """Return the law for a part.

        It `gives` a "friction_factor" or a "k", unless the target's name says which.
        """
        with about(argument("gives")):
            return self._fit.law(gives)

    def write(self, path: FileName, *, gives: str | None = None, force: bool = False) -> None:
        disk.write_bytes(self.guarded(path, force), writer.law_text(self.law(gives)).encode())
