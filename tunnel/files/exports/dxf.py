"""Write marks as DXF, with the drawing's unit and its extents."""

import io
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.units import INCH
from tunnel.files.exports import marks
from tunnel.files.exports.marks import Lettering, Line, Mark, Measure, Ring, moved

if TYPE_CHECKING:
    from ezdxf.document import Drawing
    from ezdxf.layouts.layout import Modelspace


class LengthUnit(NamedTuple):
    """The unit of an exported file."""

    symbol: str
    name: str
    size: float  # in m
    code: int  # as DXF numbers it


UNITS = {
    one.symbol: one
    for one in (
        LengthUnit("mm", "millimetres", 1e-3, 4),
        LengthUnit("in", "inches", INCH, 1),
        LengthUnit("m", "metres", 1.0, 6),
    )
}
METRES = UNITS["m"]
_COLOURS = {
    marks.WALLS: 7,
    marks.JET: 4,
    marks.JOINTS: 8,
    marks.INTERNALS: 5,
    marks.NAMES: 3,
    marks.STIFFENERS: 30,
    marks.CENTRE: 9,
    marks.HIDDEN: 8,
    marks.CUT: 1,
    marks.GUIDES: 5,
    marks.DIMENSIONS: 7,
    marks.FRAME: 7,
}
_ALWAYS = (marks.WALLS, marks.JET, marks.JOINTS, marks.INTERNALS, marks.NAMES)
_VIEW = 1.1  # over the size of the drawing
_TEXT_STYLE = "Plain"


def dxf_of(drawn: Iterable[Mark], unit: LengthUnit) -> bytes:
    """Return the file of marks that are in m, at full size."""
    from ezdxf.filemanagement import new

    document, corners = new("R2010", units=unit.code), []
    document.styles.add(_TEXT_STYLE, font="arial.ttf")
    space, layers = document.modelspace(), list(_ALWAYS)
    for mark in (moved(one, (0.0, 0.0), 1 / unit.size) for one in drawn):
        layers.append(_add(space, mark))
        if isinstance(mark, Line):
            corners += [mark.points.min(axis=0), mark.points.max(axis=0)]
    for name in dict.fromkeys(layers):
        document.layers.add(name, color=_COLOURS[name])
    _frame(document, np.array(corners))
    text = io.StringIO()
    document.write(text)
    return bytes(document.encode(text.getvalue()))


def _add(space: "Modelspace", mark: Mark) -> str:
    """Add a mark, and return its layer."""
    if isinstance(mark, Line):
        on_its_layer = {"layer": mark.layer}
        space.add_lwpolyline(mark.points.tolist(), close=mark.closed, dxfattribs=on_its_layer)
        return mark.layer
    if isinstance(mark, Measure):
        _add_dimension(space, mark)
        return marks.DIMENSIONS
    if isinstance(mark, Ring):
        space.add_circle(mark.centre, mark.radius, dxfattribs={"layer": marks.NAMES})
    else:
        _add_text(space, mark)
    return marks.NAMES


def _add_text(space: "Modelspace", mark: Lettering) -> None:
    r"""Add a line of text.

    In DXF, "%%d", "\U+00B0" and "^J" are codes. Each is escaped, so that a name stays text.
    """
    from ezdxf.enums import TextEntityAlignment as Align

    text = "".join(filter(str.isprintable, mark.text)).replace("^", "^ ").replace("\\", "\\U+005C")
    text = text.replace("%", "%%%") if "%%" in text else text
    align = {marks.LEFT: Align.LEFT, marks.MIDDLE: Align.CENTER, marks.RIGHT: Align.RIGHT}
    look = {"layer": marks.NAMES, "style": _TEXT_STYLE}
    added = space.add_text(text, height=mark.height, rotation=mark.rotation, dxfattribs=look)
    added.set_placement(mark.at, align=align[mark.align])


def _add_dimension(space: "Modelspace", mark: Measure) -> None:
    half = mark.height / 2
    style = {"dimtxt": mark.height, "dimtsz": half, "dimtad": 1, "dimtxsty": _TEXT_STYLE}
    style |= dict.fromkeys(("dimgap", "dimexo", "dimexe"), half)
    space.add_linear_dim(
        base=mark.through,
        p1=mark.start,
        p2=mark.end,
        angle=mark.angle,
        text=mark.text,
        location=mark.figures_at().tolist() if mark.shift else None,
        dimstyle="Standard",
        override=style,
        dxfattribs={"layer": marks.DIMENSIONS},
    ).render()


def _frame(document: "Drawing", corners: Array) -> None:
    """State the box round a drawing's lines, and open the view on it."""
    from ezdxf import zoom

    low, high = corners.min(axis=0), corners.max(axis=0)
    extents = (*low.tolist(), 0.0), (*high.tolist(), 0.0)
    document.modelspace().reset_extents(*extents)
    document.header["$EXTMIN"], document.header["$EXTMAX"] = extents
    zoom.center(document.modelspace(), ((low + high) / 2).tolist(), ((high - low) * _VIEW).tolist())
