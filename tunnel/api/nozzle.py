"""Size or assess an insert."""

from collections.abc import Iterator

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, check_single, optional
from tunnel.api.common.curves import Curve, one_vendor
from tunnel.api.common.own_units import document, in_its_units
from tunnel.api.common.result import StudyResult
from tunnel.circuit.chain import Chain
from tunnel.core.errors import InputError, argument
from tunnel.core.fields import Bounds
from tunnel.core.findings import Finding
from tunnel.core.records import Record, python_only
from tunnel.core.units import LENGTH, NUMBER, SPEED
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.files.exports.geometry import (
    WALL_POINTS,
    usual_unit,
    wall_coordinates,
    write_wall_coordinates,
)
from tunnel.model.design import Design
from tunnel.model.figures import ByMethod
from tunnel.model.forms import with_forms_of
from tunnel.parts import Grid
from tunnel.report.blocks import Block, findings_section
from tunnel.report.content import nozzle as content
from tunnel.report.content.common import losses
from tunnel.studies.nozzle import Insert, InsertPiece, Wishes, study

_ASPECT_RATIOS = Bounds(1.0, 100.0)


@in_its_units
def size_nozzle(
    design: Design,
    *,
    target: Quantity = None,
    speed: Quantity = None,
    aspect_ratio: Quantity = None,
    convergent_length: Quantity = None,
    throat_length: Quantity = None,
    divergent_length: Quantity = None,
    grid: Grid | None = None,
    curve: Curve | None = None,
    best: bool = False,
) -> "NozzleStudy":
    """Size an insert that speeds up a test section, or assess the one that a design has.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    target
        The speed wanted in the throat, in m/s. Without it, the design's own insert is assessed.
    speed
        The speed with no insert, in m/s. By default it is the design's, or that which `curve`
        gives.
    aspect_ratio
        The throat's long side over its short one.
    convergent_length, throat_length, divergent_length
        The lengths of the pieces, in m. By default they fill the test section.
    grid
        A honeycomb ahead of the throat.
    curve
        The fan's curve, or its path. By default it is the design's.
    best
        Whether the result's `design` takes the throat that gives this fan's highest speed.

    Returns
    -------
    NozzleStudy
        The insert, the speed that it gives, and the `design` that has it.

    Examples
    --------
    >>> insert = tunnel.size_nozzle(tunnel.load("enp-1986"), speed=16.0, target=56.0)
    >>> round(insert.throat.area, 3)
    0.1
    """
    check_single(design)
    wishes = Wishes(
        aspect_ratio=optional("aspect_ratio", aspect_ratio, NUMBER, _ASPECT_RATIOS),
        convergent_length=optional("convergent_length", convergent_length, LENGTH),
        throat_length=optional("throat_length", throat_length, LENGTH),
        divergent_length=optional("divergent_length", divergent_length, LENGTH),
        grid=grid,
    )
    wanted, present = optional("target", target, SPEED), optional("speed", speed, SPEED)
    vendors = one_vendor(design, curve)
    fan = vendors.fans(design.selection)
    if fan is not None and present is not None:
        raise InputError(f"the fan's curve sets the present speed: leave out {argument('speed')}")
    circuit = design.circuit if present is None else design.circuit.at(present)
    insert = study(circuit, wanted, wishes, fan, design.selection, present)
    built, basis = insert.to_build(best)
    title = f"{design.title}, with an insert" if wanted else design.title
    changed = evolve(design, circuit=with_forms_of(design.circuit, built), title=title)
    fastest = None
    if insert.best is not None:
        fastest = BestThroat(insert.best.point.speed, _throat(insert.best.circuit))
    return NozzleStudy(
        **insert.circuit.method_keys,
        **vendors.provenance,
        present_speed=insert.present_speed,
        throat=_throat(insert.circuit),
        aspect_ratio=insert.aspect_ratio,
        added_loss=insert.added_loss,
        speed_at_same_flow=insert.speed_at_same_flow,
        speed_at_same_pressure=insert.speed_at_same_pressure,
        speed=insert.with_fan.speed if insert.with_fan else None,
        best=fastest,
        pieces=tuple(insert.pieces),
        wall_coordinates=tuple(map(tuple, wall_coordinates(insert.place, WALL_POINTS).tolist())),
        findings=tuple(insert.findings),
        design=changed,
        before=design,
        insert=insert,
        basis=basis,
        has_fan=fan is not None,
    )


def _throat(circuit: Chain) -> "Throat":
    section = circuit.working.inlet
    return Throat(float(section.width), float(section.height), float(section.area))


@frozen(eq=False)
class Throat(Record):
    """The section of an insert's throat."""

    width: float
    """Its width, in m."""
    height: float
    """Its height, in m."""
    area: float
    """Its area, in m²."""


@frozen(eq=False)
class BestThroat(Record):
    """The throat that gives a fan's highest speed, clear of stall."""

    speed: float
    """That speed, in m/s."""
    throat: Throat
    """Its section."""


@frozen(kw_only=True, eq=False, repr=False)
class NozzleStudy(StudyResult, ByMethod):
    """An insert for a test section. Its speeds are those in the throat."""

    present_speed: float
    """The test speed with no insert, in m/s."""
    throat: Throat
    """The throat's section."""
    aspect_ratio: float
    """The throat's long side over its short one."""
    added_loss: float
    """What the insert adds to the circuit's loss at the same flow, in Pa."""
    speed_at_same_flow: float
    """The speed if the fan holds its flow, in m/s: the most to hope for."""
    speed_at_same_pressure: float
    """The speed if the fan holds only its pressure, in m/s."""
    speed: float | None
    """The speed that the fan's curve gives, in m/s, or None with no curve."""
    best: BestThroat | None
    """The best throat for that fan, or None with no curve."""
    pieces: tuple[InsertPiece, ...]
    """The pieces, in flow order."""
    wall_coordinates: tuple[tuple[float, ...], ...]
    """Rows of the distance from the inlet, the half width and the half height, in m."""
    findings: tuple[Finding, ...]
    """What is wrong or doubtful in the insert."""
    design: Design = python_only()
    """The design with the insert."""
    _before: Design
    _insert: Insert
    _basis: str
    _has_fan: bool

    def blocks(self) -> Iterator[Block]:
        yield losses.title(self._before, "An insert for {}")
        yield from content.insert(self._insert, self._has_fan)
        yield from findings_section(self.findings)

    @document
    def write(self, path: FileName, *, force: bool = False) -> None:
        heading = f"The speed is in the throat: {self._basis}"
        writer.save(self.design, self.guarded(path, force, design=True), heading)

    def write_coordinates(self, path: FileName, *, force: bool = False) -> None:
        """Write the insert's walls, as .csv or .xlsx."""
        built = self.design.circuit
        place = built.placements[built.working_index]
        write_wall_coordinates(place, WALL_POINTS, self.guarded(path, force), usual_unit(built))
