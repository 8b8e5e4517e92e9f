"""Size or assess an insert."""

from collections.abc import Iterator
from typing import Any

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, check_single, optional
from tunnel.api.common.curves import Curve, one_vendor
from tunnel.api.common.result import Answer
from tunnel.circuit.chain import Chain
from tunnel.core.errors import InputError, argument
from tunnel.core.fields import Bounds
from tunnel.core.records import pluck
from tunnel.core.units import LENGTH, NUMBER, SPEED
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.files.exports.geometry import WALL_POINTS, wall_coordinates, write_wall_coordinates
from tunnel.model.design import Design
from tunnel.model.forms import with_forms_of
from tunnel.parts import Grid
from tunnel.report.blocks import Block, findings_section
from tunnel.report.content import nozzle as content
from tunnel.report.content.common import losses
from tunnel.studies.nozzle import Insert, Wishes, study

_ASPECT_RATIOS = Bounds(1.0, 100.0)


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
    """Size an insert for a `target` speed in its throat, or assess the one that a design has.

    `speed` is that without it, unless a fan's `curve` sets that. The result's `design` has the
    insert: with `best`, the one that gives that fan's highest speed.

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
    return NozzleStudy(changed, design, insert, basis, fan is not None, **vendors.provenance)


def _throat(circuit: Chain) -> dict[str, Any]:
    return pluck(circuit.working.inlet, "width height area")


@frozen(eq=False, repr=False)
class NozzleStudy(Answer):
    design: Design
    _before: Design
    _insert: Insert
    _basis: str
    _has_fan: bool

    def figures(self) -> dict[str, Any]:
        insert, best = self._insert, self._insert.best
        return {
            **insert.circuit.basis,
            "present_speed": insert.present_speed,
            "throat": _throat(insert.circuit),
            **pluck(insert, "aspect_ratio added_loss speed_at_same_flow speed_at_same_pressure"),
            "speed": insert.with_fan and insert.with_fan.speed,
            "best": best and {"speed": best.point.speed, "throat": _throat(best.circuit)},
            "pieces": insert.pieces,
            "wall_coordinates": wall_coordinates(insert.place, WALL_POINTS),
            "findings": insert.findings,
        }

    def blocks(self) -> Iterator[Block]:
        yield losses.title(self._before, "An insert for {}")
        yield from content.insert(self._insert, self._has_fan)
        yield from findings_section(self.findings)

    def write(self, path: FileName, *, force: bool = False) -> None:
        heading = f"The speed is in the throat: {self._basis}"
        writer.save(self.design, self.guarded(path, force, design=True), heading)

    def write_coordinates(self, path: FileName, *, force: bool = False) -> None:
        """The insert's walls, as .csv or .xlsx."""
        built = self.design.circuit
        place = built.placements[built.working_index]
        write_wall_coordinates(place, WALL_POINTS, self.guarded(path, force))
