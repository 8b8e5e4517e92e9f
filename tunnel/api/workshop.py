"""Size a design's walls, and write the pack that a workshop builds it from."""

from collections.abc import Iterator
from pathlib import Path

from attrs import evolve, frozen

from tunnel.api.common.arguments import check_single
from tunnel.api.common.curves import Curve
from tunnel.api.common.facility import assessment, facility_of
from tunnel.api.common.own_units import in_its_units
from tunnel.api.common.records import Assessment
from tunnel.api.common.result import StudyResult
from tunnel.core.errors import InputError
from tunnel.core.findings import Finding, most_severe_first
from tunnel.core.notation import for_people, printed_in
from tunnel.facility.loads import why_not_loaded
from tunnel.files import disk
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.report.blocks import Block, Heading, Text, bullets, findings_section, note
from tunnel.report.content.common import losses
from tunnel.report.content.common.facility import in_brief
from tunnel.report.content.workshop import loads, orders
from tunnel.studies.workshop.pack import Pack, pack_of
from tunnel.studies.workshop.records import BillItem, CornerLoad, FanLoad, ScreenLoad, WallSize
from tunnel.studies.workshop.sizing import FIRST_SIZING

FILES = {
    "drawings.pdf": "the arrangement, the loads and a sheet for each part",
    "arrangement.dxf": "the plan and the elevation, at full size",
    "parts.dxf": "the parts' sheets, at full size",
    "patterns.dxf": "every flat pattern",
    "bill.xlsx": "the bill of materials, the cutting list and the ordinates",
}


@in_its_units
def workshop(
    design: Design,
    folder: FileName | None = None,
    *,
    curve: Curve | None = None,
    units: str | None = None,
    force: bool = False,
) -> "WorkshopStudy":
    """Work out the loads on a tunnel, size its walls, and write its drawings, patterns and bill.

    Parameters
    ----------
    design
        The design, as `load` gives it. Any `wall_thickness` or `stiffener_spacing` is kept.
    folder
        The folder to write the pack in. By default nothing is written.
    curve
        A fan's curve, or its path. By default the fan is that of the design's facility.
    units
        The units of the pack and of its stock sizes: "si" for millimetres, or "us" for inches.
        By default they are the design's own.
    force
        Whether a pack that is already in the folder may be replaced.

    Returns
    -------
    WorkshopStudy
        The loads, the walls and the bill, in SI.

    Examples
    --------
    >>> corner = tunnel.workshop(tunnel.load("teaching-tunnel")).corners[0]
    >>> corner.vanes, round(corner.blank_length, 4)
    (20, 0.2401)
    """
    check_single(design)
    if why := why_not_loaded(design.circuits()):
        raise InputError(f"its walls cannot be sized: {why}")
    with printed_in(units), for_people():
        facility, vendors = facility_of(design, curve)
        pack = pack_of(facility)
        sized = pack.sized
        study = WorkshopStudy(
            **assessment(facility),
            **vendors.provenance,
            top_speed=sized.loads.top_speed,
            shut_off_pressure=sized.loads.shut_off,
            walls=tuple(wall.record() for wall in sized.walls),
            screens=tuple(sized.screens),
            corners=tuple(sized.corners),
            fan=sized.fan,
            bill=tuple(pack.bill),
            files=(),
            findings=most_severe_first([*facility.findings, *pack.remarks]),
            pack=pack,
        )
        return study if folder is None else evolve(study, files=_write(pack, Path(folder), force))


def _write(pack: Pack, folder: Path, force: bool) -> tuple[str, ...]:
    from tunnel.report.pages.workshop import pack_files

    for name in FILES:
        disk.guard(folder / name, (), force=force, keep_existing=True)
    disk.write_together(folder, dict(zip(FILES, pack_files(pack), strict=True)))
    return tuple(str(folder / name) for name in FILES)


@frozen(kw_only=True, eq=False, repr=False)
class WorkshopStudy(StudyResult, Assessment):
    """The first sizing of a tunnel as it will be built, and what it takes to make it."""

    top_speed: float
    """The test speed that the loads are for, in m/s: flat out and empty, on the method's loss."""
    shut_off_pressure: float
    """The most that the fans can put across a blockage in cold air, in Pa."""
    walls: tuple[WallSize, ...]
    """Each part that has walls, in the order of the flow."""
    screens: tuple[ScreenLoad, ...]
    """Each woven screen."""
    corners: tuple[CornerLoad, ...]
    """Each turn."""
    fan: FanLoad | None
    """The loads on a fan, or None if there is none."""
    bill: tuple[BillItem, ...]
    """What to order, part by part."""
    files: tuple[str, ...]
    """The paths of the files that were written."""
    findings: tuple[Finding, ...]
    """What is wrong or doubtful in the facility, and what a workshop must know before it cuts."""
    _pack: Pack

    def blocks(self) -> Iterator[Block]:
        pack = self._pack
        yield losses.title(pack.facility.design)
        yield Text(loads.worst_load(pack.sized))
        yield note(FIRST_SIZING)
        yield from loads.in_full(pack.sized)
        yield from orders.to_order(pack)
        yield Heading("The tunnel as it is")
        yield from in_brief(pack.facility)
        yield from findings_section(self.findings) if self.findings else ()
        if any(one.level != "info" for one in pack.remarks):
            yield note("Findings on how a part is made leave the verdict as it is.")
        if self.files:
            yield Heading("The pack")
            written = zip(self.files, FILES.values(), strict=True)
            yield from bullets([f"Wrote {path}: {what}." for path, what in written])
