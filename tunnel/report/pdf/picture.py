"""A matplotlib figure as marks on the PDF's own canvas, in the PDF's own font.

matplotlib's PDF writer would cut and embed the font again for each figure, which takes longer than
drawing it.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backend_bases import FigureCanvasBase, GraphicsContextBase, RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from tunnel.report.figures.style import POINTS_PER_INCH
from tunnel.report.pdf.styles import REGULAR, register_fonts

_ASCENT, _DESCENT = 0.76, 0.21  # of the font's size
_HATCH_TILE = POINTS_PER_INCH
_CAPS = {"butt": 0, "round": 1, "projecting": 2}
_JOINS = {"miter": 0, "round": 1, "bevel": 2}
_OPERATORS = {Path.MOVETO: "m", Path.LINETO: "l", Path.CURVE4: "c"}
_PAINTS = {(True, True): "B", (True, False): "f", (False, True): "S"}  # by fill and stroke


def _numbers(values: Sequence[float], decimals: int = 3) -> str:
    return " ".join([f"%.{decimals}f"] * len(values)) % tuple(values)


def traced(path: Path, transform: Transform | None = None, decimals: int = 3) -> str:
    """Return a path in the PDF's operators.

    Those have cubic curves only, so a quadratic is raised to one.
    """
    steps, last = [], [0.0, 0.0]
    segments: Any = path.iter_segments(transform)
    for vertices, code in segments:
        points = vertices.tolist()
        if code == Path.CURVE3:
            ends = (*last, *points[2:])
            controls = [
                (end + 2 * pull) / 3 for end, pull in zip(ends, points[:2] * 2, strict=True)
            ]
            points, code = controls + points[2:], Path.CURVE4
        closes = code == Path.CLOSEPOLY
        steps.append("h" if closes else f"{_numbers(points, decimals)} {_OPERATORS[code]}")
        last = points[-2:]
    return " ".join(steps)


class _Shape(NamedTuple):
    operators: str
    fill_alpha: float = 1.0
    stroke_alpha: float = 1.0

    def paint(self, canvas: Canvas) -> None:
        if min(self.fill_alpha, self.stroke_alpha) < 1:
            canvas.setFillAlpha(self.fill_alpha)
            canvas.setStrokeAlpha(self.stroke_alpha)
        canvas.addLiteral(self.operators)


class _Label(NamedTuple):
    text: str
    x: float
    y: float
    angle: float
    size: float
    colour: Sequence[float]

    def paint(self, canvas: Canvas) -> None:
        canvas.translate(self.x, self.y)
        if self.angle:
            canvas.rotate(self.angle)
        canvas.setFont(REGULAR, self.size)
        canvas.setFillColorRGB(*self.colour[:3])
        canvas.drawString(0, 0, self.text)


def _pen(gc: GraphicsContextBase) -> str:
    offset, dashes = gc.get_dashes()
    pattern = _numbers(np.ravel([] if dashes is None else dashes).tolist())
    return (
        f"{_numbers(gc.get_rgb()[:3])} RG {gc.get_linewidth():.3f} w [{pattern}] {offset:.3f} d "
        f"{_CAPS[gc.get_capstyle()]} J {_JOINS[gc.get_joinstyle()]} j"
    )


def _hatching(gc: GraphicsContextBase, pattern: Path, corners: Any) -> str:
    """Return tiles of a hatch pattern over a box. The caller clips them."""
    (left, bottom), (right, top) = corners / _HATCH_TILE
    tiles = (
        traced(pattern, Affine2D().translate(column, row).scale(_HATCH_TILE))
        for column in range(math.floor(left), math.ceil(right))
        for row in range(math.floor(bottom), math.ceil(top))
    )
    colour = _numbers(gc.get_hatch_color()[:3])  # type: ignore[arg-type]
    return f"{colour} RG {colour} rg {gc.get_hatch_linewidth():.3f} w {' '.join(tiles)} B"


class _Recorder(RendererBase):
    """A renderer that records lines, fills, hatching and plain text.

    A report's figures hold nothing else.
    """

    def __init__(self, width: float, height: float) -> None:
        super().__init__()
        self._size = width, height
        self.marks: list[_Shape | _Label] = []

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._size

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        return stringWidth(s, REGULAR, size), (_ASCENT + _DESCENT) * size, _DESCENT * size

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        self.marks.append(_Label(s, x, y, angle, prop.get_size_in_points(), gc.get_rgb()))

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        if not (outline := traced(path, transform)):
            return
        box, stroke_alpha = gc.get_clip_rectangle(), gc.get_rgb()[3]
        clip = "" if box is None else f"{_numbers(box.bounds)} re W n"
        *colour, fill_alpha = (0, 0, 0, 0) if rgbFace is None else (*rgbFace, 1.0)[:4]
        if gc.get_forced_alpha() and fill_alpha:
            fill_alpha = gc.get_alpha()
        fills, strokes = bool(fill_alpha), bool(gc.get_linewidth() and stroke_alpha)
        if fills or strokes:
            paint = f"{_numbers(colour)} rg {_pen(gc)} {outline} {_PAINTS[fills, strokes]}"
            self.marks.append(_Shape(f"{clip} {paint}", fill_alpha or 1.0, stroke_alpha or 1.0))
        if (pattern := gc.get_hatch_path()) is not None:
            corners = path.get_extents(transform).get_points().clip(0, self._size)
            self.marks.append(_Shape(f"{clip} {outline} W n {_hatching(gc, pattern, corners)}"))


class _Sheet(FigureCanvasBase):
    """A canvas that gives a figure the renderer by which it measures its text."""

    def __init__(self, figure: Figure, recorder: _Recorder) -> None:
        super().__init__(figure)
        self._recorder = recorder

    def get_renderer(self) -> _Recorder:
        return self._recorder


class Picture:
    """A figure that is drawn once, and painted on any canvas. Its sizes are in points."""

    def __init__(self, figure: Figure) -> None:
        register_fonts()
        figure.set_dpi(POINTS_PER_INCH)
        self.width, self.height = map(float, figure.bbox.size)
        recorder = _Recorder(self.width, self.height)
        figure.draw(_Sheet(figure, recorder).get_renderer())
        self._marks = recorder.marks

    def paint(self, canvas: Canvas) -> None:
        for mark in self._marks:
            canvas.saveState()
            mark.paint(canvas)
            canvas.restoreState()
