"""Export a circuit's outline as DXF or SVG, one part's patterns, and a wall's coordinates."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from tunnel.circuit import layout
from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, quote
from tunnel.core.notation import US
from tunnel.files import disk
from tunnel.files.exports.dxf import METRES, UNITS, LengthUnit, dxf_of
from tunnel.files.exports.marks import INTERNALS, JET, JOINTS, WALLS, Lettering, Line, Mark
from tunnel.files.tables.writer import Value, write_table
from tunnel.model.circuit import Circuit
from tunnel.parts.base.placement import Placement
from tunnel.studies.workshop.patterns.pattern import NoPattern
from tunnel.studies.workshop.patterns.straight import FILLET, loft_of, straight_patterns

_LAYERS = {WALLS: "#000000", JET: "#56B4E9", JOINTS: "#999999", INTERNALS: "#0072B2"}
WALL_POINTS = 51


def usual_unit(circuit: Circuit) -> LengthUnit:
    """Return the unit of an export: metres, unless the design states that it is in US units."""
    return UNITS["in"] if circuit.units == US else METRES


def write_dxf(circuit: Circuit, path: Path, unit: LengthUnit = METRES) -> None:
    drawn = layout.outlines(circuit)
    names = (
        Lettering(place.name, (float(at.x), float(at.y)), float(place.span) / 25, rotation=90)
        for place, _, at in drawn
    )
    disk.write_bytes(path, dxf_of([*outline_marks(drawn), *names], unit))


def write_patterns(place: Placement, count: int, path: Path, unit: LengthUnit) -> None:
    """Write the inside of a part's walls as closed lines, one above another, inlet to the left."""
    whole = place.pieces[0] if place.component.claim else place  # a nozzle's own convergent
    try:
        found = straight_patterns(loft_of(whole, count), 0.0, in_halves=True)
    except NoPattern as why:
        advice = "Export it as .stl, or its wall as .csv."
        raise InputError(f"{quote(place.name)} {why.reason}. {advice}") from None
    gap, bottom = max(max(one.size) for one in found) / 10, 0.0
    drawn: list[Mark] = []
    for one in found:
        placed = one.outline - one.outline.min(axis=0) + (0.0, bottom)
        caption = f"{FILLET}, cut 2 and 2 mirrored" if one.label == FILLET else one.caption
        drawn.append(Line(placed, WALLS, closed=True))
        drawn.append(Lettering(f"{place.name}: {caption}", (0.0, bottom - gap / 2), gap / 4))
        bottom = float(placed[:, 1].max()) + gap
    disk.write_bytes(path, dxf_of(drawn, unit))


def write_svg(circuit: Circuit, path: Path, unit: LengthUnit = METRES) -> None:
    """Write a circuit's outline as SVG, at full size, with its coordinates in a unit."""
    drawn = outline_marks(layout.outlines(circuit))
    lines = [(line.layer, line.points / unit.size) for line in drawn]
    everything = np.vstack([points for _, points in lines]) * (1, -1)
    border = 0.02 * np.ptp(everything, axis=0).max()
    corner, size = everything.min(axis=0) - border, np.ptp(everything, axis=0) + 2 * border
    svg = ElementTree.Element(
        "svg",
        xmlns="http://www.w3.org/2000/svg",
        width=f"{1000 * unit.size * size[0]:.1f}mm",
        height=f"{1000 * unit.size * size[1]:.1f}mm",
        viewBox=" ".join(f"{number:.5f}" for number in (*corner, *size)),
    )
    for layer, colour in _LAYERS.items():
        width = border / (15 if layer == WALLS else 50)
        style = {
            "id": layer.lower(),
            "fill": "none",
            "stroke": colour,
            "stroke-width": f"{width:.5f}",
        }
        group = ElementTree.SubElement(svg, "g", style)
        for points in (points for name, points in lines if name == layer):
            ElementTree.SubElement(
                group, "polyline", points=" ".join(f"{x:.5f},{-y:.5f}" for x, y in points)
            )
    disk.write_bytes(path, ElementTree.tostring(svg, encoding="utf-8", xml_declaration=True))


def outline_marks(drawn: Sequence[layout.Outline]) -> Iterator[Line]:
    """Yield the lines of parts in the loop's plane, in m."""
    for sketch in (sketch for outline in drawn for sketch in outline.sketches):
        for wall in sketch.walls:
            if np.ptp(wall, axis=0).any():
                yield Line(wall, WALLS if sketch.walled else JET)
        for end in (0, -1):
            yield Line(np.array([sketch.left[end], sketch.right[end]]), JOINTS)
        for mark in sketch.marks:
            points = np.vstack([mark.points, mark.points[:1]]) if mark.filled else mark.points
            yield Line(points, INTERNALS)


def write_wall_coordinates(
    place: Placement, count: int, path: Path, unit: LengthUnit = METRES
) -> None:
    rows: list[list[Value]] = np.round(wall_coordinates(place, count) / unit.size, 7).tolist()
    header = [f"{name} ({unit.symbol})" for name in ("x", "half width", "half height")]
    write_table(path, [header, *rows])


def wall_coordinates(place: Placement, count: int) -> Array:
    """Return rows of x, half width and half height, in m, from the component's inlet."""
    rows: list[Array] = []
    start = 0.0
    for part in place.pieces:
        position = np.linspace(0, 1, count if part.outlet is not part.inlet else 2)
        made = part.component.contour(position)
        halves = [
            (before + (after - before) * made) / 2
            for before, after in (
                (part.inlet.width, part.outlet.width),
                (part.inlet.height, part.outlet.height),
            )
        ]
        rows.append(np.column_stack([start + position * part.length, *halves])[1 if rows else 0 :])
        start += float(part.length)
    return np.vstack(rows)
