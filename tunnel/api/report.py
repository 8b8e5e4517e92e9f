"""Write the report on a design."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from attrs import frozen

from tunnel.api.common.arguments import check_single
from tunnel.api.common.curves import Curve, Vendors, all_vendors
from tunnel.api.common.documents import write_pdf
from tunnel.api.common.facility import assessment, losses_of, without_generic_fans
from tunnel.api.common.own_units import in_its_units
from tunnel.api.common.records import Assessment
from tunnel.api.common.result import StudyResult
from tunnel.core.errors import about, argument, pick
from tunnel.core.notation import for_people, json_hides_us_units, printed_in
from tunnel.facility.resolve import resolve
from tunnel.files import disk
from tunnel.files.designs import ranges, writer
from tunnel.files.disk import FileName
from tunnel.files.tables.grid import LARGEST_TABLE
from tunnel.model.design import Design, Source
from tunnel.model.figures import Losses
from tunnel.report.blocks import Block, Plot, Text, flat
from tunnel.report.content.report import summary
from tunnel.studies.report import Review, review


@in_its_units
def write_report(
    design: Design,
    path: FileName,
    *,
    curves: Sequence[Curve] = (),
    paper: str | None = None,
    units: str | None = None,
    figures: FileName | None = None,
    figure_format: str = "png",
    force: bool = False,
    generic: bool = True,
) -> "Report":
    """Write a design's report as a PDF.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    path
        The PDF to write.
    curves
        Vendors' curves, or their paths, to choose among.
    paper
        The size of the pages: "a4" or "letter". By default it is letter in US units.
    units
        The units to print: "si" or "us". By default they are the design's own.
    figures
        A folder in which to save each figure alone too.
    figure_format
        The format of those figures: "png" or "svg".
    force
        Whether an input file may be replaced.
    generic
        Whether the generic fans are among those to choose from.

    Returns
    -------
    Report
        The figures of the report's first page.

    Examples
    --------
    >>> tunnel.write_report(tunnel.load("cooling-water-line"), "line.pdf").report
    'line.pdf'
    """
    from tunnel.report.figures.style import save
    from tunnel.report.pages.report import design_report

    check_single(design)
    with about(argument("figure_format")):
        ending = pick("format", figure_format, ("png", "svg"))
    with printed_in(units), for_people():
        report, reviewed, vendors = _reviewed(design, Path(path), curves, generic)
        files = vendors.curve_files
        quoted = [Source(str(file), file, disk.read_bytes(file, LARGEST_TABLE)) for file in files]
        changes = writer.changes_since_reading(design) if design.sources else []
        content = list(design_report(reviewed, changes, quoted, vendors.readouts))
        write_pdf(content, report.guarded(path, force), paper, design)
        if figures is not None:
            folder = disk.folder(Path(figures))
            for plot in (block for block in flat(content) if isinstance(block, Plot)):
                save(plot.draw, report.guarded(folder / f"{plot.name}.{ending}", force=False))
    return _reviewed(design, Path(path), curves, generic)[0] if json_hides_us_units() else report


def _reviewed(
    design: Design, path: Path, curves: Sequence[Curve], generic: bool
) -> tuple["Report", Review, Vendors]:
    vendors = all_vendors(design, curves)
    offers = vendors.offers(design.selection)
    facility = resolve(design if generic else without_generic_fans(design, offers), offers)
    reviewed = review(facility, ranges.spreads(design))
    other, is_tunnel = reviewed.replacement, facility.circuit.kind != "line"
    report = Report(
        **losses_of(facility),
        **assessment(facility),
        **vendors.provenance,
        report=str(path),
        heat_load_at_duty=float(facility.rated.heat.heat_load) if is_tunnel else None,
        replacement=assessment(other) if other else None,
        review=reviewed,
    )
    return report, reviewed, vendors


@frozen(kw_only=True, eq=False, repr=False)
class Report(StudyResult, Assessment, Losses):
    """The figures of a report that has been written."""

    report: str
    """The path of the PDF."""
    heat_load_at_duty: float | None
    """The heat load in the hardest case, with the margin, in W. A line of parts has none."""
    replacement: Assessment | None
    """The facility with the best other fan, if the design's own does not serve."""
    _review: Review

    def blocks(self) -> Iterator[Block]:
        yield Text(summary.verdict(self._review))
        yield summary.key_figures(self._review)
        yield from (*summary.duty(self._review), *summary.order(self._review))
        yield from summary.changes(self._review)
        yield Text(f"Wrote {self.report}.")
