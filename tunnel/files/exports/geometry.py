"""Export a circuit's outline as DXF or SVG, and a contour's wall coordinates, in metres."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree import ElementTree

import numpy as np

from tunnel.circuit import layout
from tunnel.core.arrays import Array, Real
from tunnel.files import disk
from tunnel.files.exports.patterns import Pattern
from tunnel.files.tables.writer import Value, write_table
from tunnel.model.circuit import Circuit
from tunnel.parts.base.placement import Placement

if TYPE_CHECKING:
    from ezdxf.layouts.layout import Modelspace

_LAYERS = {"WALLS": "#000000", "JET": "#56B4E9", "JOINTS": "#999999", "INTERNALS": "#0072B2"}
_DXF_COLOURS = {"WALLS": 7, "JET": 4, "JOINTS": 8, "INTERNALS": 5, "NAMES": 3}
WALL_POINTS = 51
_VIEW = 1.1  # over the size of the drawing
_METRES = 6  # as DXF numbers its units


def write_dxf(circuit: Circuit, path: Path) -> None:
    drawn = layout.outlines(circuit)
    with _drawing(path) as space:
        for layer, points in _polylines(drawn):
            space.add_lwpolyline(points.tolist(), dxfattribs={"layer": layer})
        for place, _, middle in drawn:
            _add_name(space, place.name, middle, float(place.span) / 25, 90)


def write_patterns(name: str, found: Sequence[Pattern], path: Path) -> None:
    """Write flat patterns as DXF, one above another, as closed lines with the inlet at the left."""
    gap = max(float(np.ptp(outline, axis=0).max()) for _, outline in found) / 10
    with _drawing(path) as space:
        bottom = 0.0
        for label, outline in found:
            placed = outline - outline.min(axis=0) + (0.0, bottom)
            space.add_lwpolyline(placed.tolist(), close=True, dxfattribs={"layer": "WALLS"})
            _add_name(space, f"{name}: {label}", (0.0, bottom - gap / 2), gap / 4)
            bottom = float(placed[:, 1].max()) + gap


@contextmanager
def _drawing(path: Path) -> Iterator["Modelspace"]:
    from ezdxf.filemanagement import new

    document = new("R2010", units=_METRES)
    for name, colour in _DXF_COLOURS.items():
        document.layers.add(name, color=colour)
    yield document.modelspace()
    _frame(document.modelspace())
    with disk.writing(path) as scratch:
        document.saveas(scratch)


def _frame(space: "Modelspace") -> None:
    """State the box round a drawing's lines, and open the view on it."""
    from ezdxf import bbox, zoom

    box = bbox.extents(space.query("LWPOLYLINE"))
    space.reset_extents(box.extmin, box.extmax)
    space.doc.header["$EXTMIN"], space.doc.header["$EXTMAX"] = box.extmin, box.extmax
    zoom.center(space, box.center, box.size * _VIEW)


def _add_name(
    space: "Modelspace", name: str, at: Sequence[Real], height: float, rotation: float = 0.0
) -> None:
    r"""Add a name to a drawing.

    In DXF, "%%d", "\U+00B0" and "^J" are codes. Each is escaped, so that a name stays text.
    """
    text = "".join(filter(str.isprintable, name)).replace("^", "^ ").replace("\\", "\\U+005C")
    text = text.replace("%", "%%%") if "%%" in text else text
    place = {"layer": "NAMES", "insert": (float(at[0]), float(at[1]))}
    space.add_text(text, height=height, rotation=rotation, dxfattribs=place)


def write_svg(circuit: Circuit, path: Path) -> None:
    """Write a circuit's outline as SVG, at full size: one unit is a metre."""
    lines = list(_polylines(layout.outlines(circuit)))
    everything = np.vstack([points for _, points in lines]) * (1, -1)
    border = 0.02 * np.ptp(everything, axis=0).max()
    corner, size = everything.min(axis=0) - border, np.ptp(everything, axis=0) + 2 * border
    svg = ElementTree.Element(
        "svg",
        xmlns="http://www.w3.org/2000/svg",
        width=f"{1000 * size[0]:.1f}mm",
        height=f"{1000 * size[1]:.1f}mm",
        viewBox=" ".join(f"{number:.5f}" for number in (*corner, *size)),
    )
    for layer, colour in _LAYERS.items():
        width = border / (15 if layer == "WALLS" else 50)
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


def _polylines(drawn: list[layout.Outline]) -> Iterator[tuple[str, Array]]:
    for outline in drawn:
        for sketch in outline.sketches:
            for wall in (sketch.left, sketch.right):
                if np.ptp(wall, axis=0).any():
                    yield "WALLS" if sketch.walled else "JET", wall
            for end in (0, -1):
                yield "JOINTS", np.array([sketch.left[end], sketch.right[end]])
            for mark in sketch.marks:
                yield (
                    "INTERNALS",
                    np.vstack([mark.points, mark.points[:1]]) if mark.filled else mark.points,
                )


def write_wall_coordinates(place: Placement, count: int, path: Path) -> None:
    rows: list[list[Value]] = np.round(wall_coordinates(place, count), 7).tolist()
    write_table(path, [["x (m)", "half width (m)", "half height (m)"], *rows])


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
