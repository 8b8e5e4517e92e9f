"""The circuit, to scale, with its parts numbered."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle
from matplotlib.path import Path

from tunnel.circuit import layout
from tunnel.circuit.layout import Outline
from tunnel.core.arrays import Array
from tunnel.core.units import FRACTION, LENGTH, show
from tunnel.model.circuit import Circuit
from tunnel.parts.base.sketch import Sketch
from tunnel.report.figures.style import BLUE, GREY, INK, PALE, POINTS_PER_INCH, RED, WIDTH
from tunnel.report.shading import shade

# In points on the page.
_BUBBLE = 6.0
_LABEL_BAND = 36.0  # round the outline, for the numbers
_DIMENSION_BAND = 18.0
_ARROW = 14.0
_RING = 13.0
_RINGS = (1, 2, 3, 4)
_SHIFTS = 30
_INSIDE_COST, _SHIFT_COST = 1.6, 0.45  # of a number's place, in rings
_SHADES = 7
_MOST_NUMBERS = 40  # more would hide the drawing
_LINES: dict[str, dict[str, Any]] = {
    "wall": {"linewidths": 1.0, "capstyle": "projecting"},
    "jet": {"linewidths": 1.0, "linestyles": ":"},
    "dashed": {"linewidths": 1.0, "linestyles": [(0, (2, 1))]},
    "thin": {"linewidths": 0.45},
}


def drawing(circuit: Circuit, most_height: float = 4.4, shares: Sequence[float] = ()) -> Figure:
    """Draw the circuit, at most `most_height` inches high, shaded by any `shares` of the loss."""
    drawn = layout.outlines(circuit)
    low, high = layout.bounds(drawn)
    size = np.maximum(high - low, 1e-9)
    border = 2 * _LABEL_BAND + _DIMENSION_BAND
    room = np.array([WIDTH, most_height]) * POINTS_PER_INCH - border
    point = float(np.max(size / room))  # metres to a point on the page

    page = np.array([WIDTH * POINTS_PER_INCH, size[1] / point + border])
    figure = Figure(figsize=tuple(page / POINTS_PER_INCH))
    axes = figure.add_axes((0, 0, 1, 1))
    centre = (low + high) / 2 - point * _DIMENSION_BAND / 2
    axes.set_xlim(centre[0] - page[0] * point / 2, centre[0] + page[0] * point / 2)
    axes.set_ylim(centre[1] - page[1] * point / 2, centre[1] + page[1] * point / 2)
    axes.set_axis_off()

    largest = max(shares, default=0.0)
    draw_parts(axes, drawn, [shade(share / largest) for share in shares])
    if shares:
        _scale(figure, largest, page)
    _flow_arrows(axes, drawn, point)
    frame = (low - _LABEL_BAND * point, high + _LABEL_BAND * point)
    weights = np.array(shares or [float(outline.place.length) for outline in drawn])
    chosen = np.sort(np.argsort(-weights, kind="stable")[:_MOST_NUMBERS])
    if (count := _number_parts(axes, drawn, chosen.tolist(), point, frame)) < len(drawn):
        figure.text(0, 2 / page[1], f"{count} of {len(drawn)} parts are numbered", size=7)
    _dimensions(axes, low, high, point)
    if circuit.kind == "closed":
        end = layout.closure(circuit)
        if end.gap > point:
            axes.plot(
                [0, float(end.along)], [0, float(end.across)], color=RED, linestyle=":", marker="x"
            )
    return figure


def draw_parts(axes: Axes, drawn: Sequence[Outline], fills: Sequence[str] = ()) -> None:
    """Draw the parts, with one collection for each kind of mark: a long circuit has thousands."""
    bodies, body_fills, bands, band_fills, solids = [], [], [], [], list[Array]()
    lines: dict[str, list[Array]] = {kind: [] for kind in _LINES}
    for outline, fill in zip_longest(drawn, fills):
        for sketch in outline.sketches:
            if fill and not any(np.ptp(wall, axis=0).any() for wall in (sketch.left, sketch.right)):
                # A screen has no length, so it is shaded as a band.
                bands.append([sketch.left[0], sketch.right[0]])
                band_fills.append(fill)
            elif sketch.walled or fill:
                bodies.append(_polygon(sketch))
                body_fills.append(fill or PALE)
            lines["wall" if sketch.walled else "jet"] += [sketch.left, sketch.right]
            for mark in sketch.marks:
                strokes = lines["dashed" if mark.dashed else "thin"]
                (solids if mark.filled else strokes).append(mark.points)
    for collection in (
        PolyCollection(bodies, facecolors=body_fills, edgecolors=GREY, linewidths=0.3),
        LineCollection(bands, colors=band_fills, linewidths=4),
        *(LineCollection(lines[kind], colors=INK, **style) for kind, style in _LINES.items()),
        PolyCollection(solids, facecolors=GREY, linewidths=0, zorder=2),
    ):
        axes.add_collection(collection, autolim=False)


def _scale(figure: Figure, largest: float, page: Array) -> None:
    """Draw the scale of the shading, in the corner beside the dimension."""
    style: dict[str, Any] = {"transform": figure.transFigure, "linewidth": 0}
    step, height = np.array([10.0, 6.0]) / page
    for index in range(_SHADES):
        corner = (1 - (_SHADES - index + 3) * step, 2 / page[1])
        figure.add_artist(Rectangle(corner, step, height, fc=shade(index / (_SHADES - 1)), **style))
    figure.text(1 - (_SHADES + 3.3) * step, 2 / page[1], "Share of the loss: 0", ha="right", size=7)
    figure.text(1 - 2.7 * step, 2 / page[1], show(largest, FRACTION, 2), size=7)


def _flow_arrows(axes: Axes, drawn: list[Outline], point: float) -> None:
    """Draw an arrow in the longest empty part of each leg."""
    legs: dict[int, Outline] = {}
    for outline in sorted(drawn, key=lambda outline: float(outline.place.length)):
        place = outline.place
        empty = not any(sketch.marks for sketch in outline.sketches)
        if empty and not place.legs.turn and place.length > _ARROW * point:
            legs[round(float(np.degrees(outline.middle.heading)))] = outline
    if not legs:
        legs[0] = max(drawn, key=lambda outline: float(outline.place.length))
    for outline in legs.values():
        middle = np.array(outline.middle[:2])
        half = _direction(outline) * _ARROW * point * 0.7
        if outline.place.span < _ARROW * point / 2:  # it would be lost in so thin a pipe
            middle = middle + 0.8 * np.array([-half[1], half[0]])
        style = {"arrowstyle": "-|>", "color": BLUE, "linewidth": 1.2}
        axes.annotate("", tuple(middle + half), tuple(middle - half), arrowprops=style)


def _number_parts(
    axes: Axes, drawn: list[Outline], chosen: list[int], point: float, frame: tuple[Array, Array]
) -> int:
    """Label the parts with numbers, and return how many numbers found a place.

    Each takes the nearest place that is clear of the walls and of the other numbers.
    """
    walls = [Path(_polygon(sketch)) for outline in drawn for sketch in outline.sketches]
    boxes = np.array([(np.min(wall.vertices, 0), np.max(wall.vertices, 0)) for wall in walls])
    around = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    reach = (_BUBBLE + 1) * point
    rim = np.column_stack([np.cos(around), np.sin(around)]) * reach
    taken = np.full((1, 2), np.inf)
    # The outside of a loop is on the right of a flow that turns left.
    outside = -1.0 if drawn[-1].middle.heading >= 0 else 1.0

    def is_clear(spot: Array) -> bool:
        near = np.all((boxes[:, 0] <= spot + reach) & (spot - reach <= boxes[:, 1]), axis=1)
        return not any(walls[one].contains_points(spot + rim).any() for one in np.flatnonzero(near))

    for part in chosen:
        anchors, spots = _places_for(drawn[part], outside, point)
        inside_frame = np.all((spots >= frame[0] + reach) & (spots <= frame[1] - reach), 1)
        distances = np.linalg.norm(spots[:, None] - taken, axis=2).min(axis=1)
        apart = distances >= (2 * _BUBBLE + 1) * point
        for index in np.flatnonzero(inside_frame & apart):
            if is_clear(spots[index]):
                _bubble(axes, part + 1, anchors[index], spots[index], point)
                taken = np.vstack([taken, spots[index]])
                break
    return len(taken) - 1


def _polygon(sketch: Sketch) -> Array:
    return np.vstack([sketch.left, sketch.right[::-1]])


def _places_for(outline: Outline, outside: float, point: float) -> tuple[Array, Array]:
    """Return where a part's leader may start and its number may sit, best first."""
    along = _direction(outline)
    left = np.array([-along[1], along[0]])
    sketch = outline.sketches[len(outline.sketches) // 2]
    on_left, on_right = (
        (wall[(len(wall) - 1) // 2] + wall[len(wall) // 2]) / 2
        for wall in (sketch.left, sketch.right)
    )
    choices = np.meshgrid((outside, -outside), _RINGS, range(-_SHIFTS, _SHIFTS + 1), indexing="ij")
    side, ring, shift = (one.reshape(-1, 1) for one in choices)
    anchors = np.where(side > 0, on_left, on_right)
    spots = anchors + (side * left * ring + along * shift / 2) * _RING * point
    cost = _INSIDE_COST * (side != outside) + ring + _SHIFT_COST * np.abs(shift)
    order = np.argsort(cost.ravel(), kind="stable")
    return anchors[order], spots[order]


def _direction(outline: Outline) -> Array:
    return np.array([np.cos(outline.middle.heading), np.sin(outline.middle.heading)])


def _bubble(axes: Axes, number: int, anchor: Array, spot: Array, point: float) -> None:
    axes.plot(*np.array([anchor, spot]).T, color=GREY, linewidth=0.4, zorder=3)
    bubble = Circle(tuple(spot), _BUBBLE * point, fc="white", ec=GREY, linewidth=0.5, zorder=4)
    axes.add_patch(bubble)
    size = 6.5 if number < 100 else 5
    axes.text(
        spot[0], spot[1], str(number), ha="center", va="center_baseline", fontsize=size, zorder=5
    )


def _dimensions(axes: Axes, low: Array, high: Array, point: float) -> None:
    """Draw the overall size, inside the walls."""
    left, bottom = low - (_LABEL_BAND + 3) * point
    for start, end, size, rotation in (
        ((low[0], bottom), (high[0], bottom), high[0] - low[0], 0),
        ((left, low[1]), (left, high[1]), high[1] - low[1], 90),
    ):
        ends = np.array([start, end])
        axes.plot(*ends.T, color=GREY, linewidth=0.6, marker="_" if rotation else "|")
        spot = ends.mean(axis=0) - np.array([7, 0] if rotation else [0, 7]) * point
        axes.text(spot[0], spot[1], show(size, LENGTH), ha="center", va="center", rotation=rotation)
