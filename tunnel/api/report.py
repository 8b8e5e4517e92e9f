"""Write the report on a design."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from attrs import frozen

from tunnel.api.common.arguments import check_single
from tunnel.api.common.curves import Curve, all_vendors
from tunnel.api.common.documents import write_pdf
from tunnel.api.common.facility import design_figures, shared_figures, without_generic_fans
from tunnel.api.common.result import Answer
from tunnel.core.errors import about, argument, pick
from tunnel.core.units import printed_in
from tunnel.facility.resolve import resolve
from tunnel.files import disk
from tunnel.files.designs import ranges, writer
from tunnel.files.disk import FileName
from tunnel.files.tables.grid import LARGEST_TABLE
from tunnel.model.design import Design, Source
from tunnel.report.blocks import Block, Plot, Text, flat
from tunnel.report.content.report import summary
from tunnel.studies.report import Review, review


def write_report(
    design: Design,
    path: FileName,
    *,
    curves: Sequence[Curve] = (),
    paper: str = "a4",
    units: str | None = None,
    figures: FileName | None = None,
    figure_format: str = "png",
    force: bool = False,
    generic: bool = True,
) -> "Report":
    """Write a design's report as a PDF, in "si" or "us" `units`, on "a4" or "letter" `paper`.

    `curves` join the fans to choose among, which include the generic ones unless `generic` is
    false. `figures` is a folder in which to save each figure alone.

    >>> tunnel.write_report(tunnel.load("cooling-water-line"), "line.pdf").report
    'line.pdf'
    """
    from tunnel.report.figures.style import save
    from tunnel.report.pages.report import design_report

    check_single(design)
    with about(argument("figure_format")):
        ending = pick("format", figure_format, ("png", "svg"))
    with printed_in(units):
        vendors = all_vendors(design, curves)
        offers = vendors.offers(design.selection)
        facility = resolve(design if generic else without_generic_fans(design, offers), offers)
        reviewed = review(facility, ranges.spreads(design))
        report = Report(reviewed, Path(path), **vendors.provenance)
        files = vendors.curve_files
        quoted = [Source(str(file), file, disk.read_bytes(file, LARGEST_TABLE)) for file in files]
        changes = writer.changes_since_reading(design) if design.sources else []
        content = list(design_report(reviewed, changes, quoted, vendors.readouts))
        write_pdf(content, report.guarded(path, force), paper, design)
        if figures is not None:
            folder = disk.folder(Path(figures))
            for plot in (block for block in flat(content) if isinstance(block, Plot)):
                save(plot.draw, report.guarded(folder / f"{plot.name}.{ending}", force=False))
    return report


@frozen(eq=False, repr=False)
class Report(Answer):
    _review: Review
    _path: Path

    def figures(self) -> dict[str, Any]:
        facility, other = self._review.facility, self._review.replacement
        is_tunnel = facility.circuit.kind != "line"
        return {
            "report": str(self._path),
            **design_figures(facility),
            "heat_load_at_duty": facility.rated.heat.heat_load if is_tunnel else None,
            "replacement": other and shared_figures(other),
        }

    def blocks(self) -> Iterator[Block]:
        yield Text(summary.verdict(self._review))
        yield summary.key_figures(self._review)
        yield from (*summary.duty(self._review), *summary.order(self._review))
        yield from summary.changes(self._review)
        yield Text(f"Wrote {self._path}.")
