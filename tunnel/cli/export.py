"""tunnel export"""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from tunnel.cli import options, output
from tunnel.core.errors import about, pick, quote, refuse
from tunnel.files import disk
from tunnel.files.designs.parts_table import write_parts
from tunnel.files.exports import geometry
from tunnel.files.exports.dxf import UNITS
from tunnel.files.exports.surface import write_stl
from tunnel.model.circuit import Circuit
from tunnel.parts.base.placement import Placement
from tunnel.report.blocks import bullets

_NO_UNIT_IN_PARTS = "--unit: the table of parts keeps the design's own units"


def command(
    design_name: options.DesignName,
    destinations: Annotated[
        list[Path],
        options.output_file(
            ".dxf or .svg: the outline. .csv or .xlsx: a contour. .stl: the inner surface."
        ),
    ],
    component: Annotated[
        str | None, typer.Option(help="Whose contour, surface or patterns.")
    ] = None,
    points: Annotated[
        int, typer.Option(min=2, max=100_000, help="Along a contour.")
    ] = geometry.WALL_POINTS,
    flat: Annotated[
        bool, typer.Option("--flat", help="Write a part's flat patterns, as .dxf.")
    ] = False,
    parts: Annotated[
        bool, typer.Option("--parts", help="Write the table of components, for tunnel import.")
    ] = False,
    unit: Annotated[
        options.Typed,
        options.option('By default m, or in if the design has units = "us".', "mm|in|m"),
    ] = None,
    sets: options.Sets = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Write a design's outline or surface, a wall's contour or patterns, or the table of parts.

    Contours and patterns are by default the main contraction's, and a surface is the whole one.

    Example: tunnel export teaching-tunnel -o outline.dxf -o contraction.csv
    """
    design = options.Changes(sets=sets).load(design_name)
    circuit = design.circuit
    kinds = [disk.kind_of(path, "dxf", "svg", "csv", "xlsx", "stl") for path in destinations]
    refuse(flat and "dxf" not in kinds, "--flat: flat patterns are written as .dxf")
    with about("--unit"):
        chosen = UNITS[pick("unit", unit, UNITS)] if unit else geometry.usual_unit(circuit)
    refuse(parts and unit not in (None, "m") and {*kinds} <= {"csv", "xlsx"}, _NO_UNIT_IN_PARTS)
    written, in_unit = [], f"in {chosen.name}"
    for path, kind in zip(destinations, kinds, strict=True):
        disk.guard(path, design.paths, force=force, keep_existing=parts)
        if kind == "stl":
            only = None if component is None else _named(circuit.placements, component)
            write_stl(circuit, only, points, path, chosen)
            written.append(f"{path}: the inner surface of {component or 'the circuit'}, {in_unit}.")
        elif flat and kind == "dxf":
            place = _contoured(circuit, component)
            geometry.write_patterns(place, points, path, chosen)
            written.append(f"{path}: the flat patterns of {place.name}, {in_unit}, with no seams.")
        elif kind in ("dxf", "svg"):
            (geometry.write_dxf if kind == "dxf" else geometry.write_svg)(circuit, path, chosen)
            written.append(f"{path}: the outline, {in_unit}.")
        elif parts:
            write_parts(design, path)
            written.append(f"{path}: the table of parts.")
        else:
            place = _contoured(circuit, component)
            geometry.write_wall_coordinates(place, points, path, chosen)
            written.append(f"{path}: the walls of {place.name}, {in_unit}.")
    files = {"files": [str(path) for path in destinations]}
    output.emit(as_json, files, bullets([f"Wrote {line}" for line in written]))


def _contoured(circuit: Circuit, name: str | None) -> Placement:
    """Return the part of a name, or else the contraction that narrows most."""
    if name is not None:
        place = _named(circuit.placements, name)
        refuse(place.length == 0 or place.legs.turn != 0, f"{quote(name)} has no straight walls")
        return place
    places = [one for one in circuit.placements if one.pieces[0].component.contracts]
    refuse(
        not places,
        "the design has no contraction. Name a part with --component, or give --parts.",
    )
    return min(places, key=lambda place: float(place.pieces[0].outlet.area))


def _named(places: Sequence[Placement], name: str) -> Placement:
    by_name = {place.name: place for place in places}
    return by_name[pick("component", name, by_name)]
