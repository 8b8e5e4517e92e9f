"""The tunnel in its room, in plan and in elevation."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from tunnel.circuit import extent, layout
from tunnel.circuit.extent import Box, Interval
from tunnel.core.arrays import Array
from tunnel.core.units import LENGTH, show
from tunnel.model.circuit import Circuit
from tunnel.report.figures.drawing import draw_parts
from tunnel.report.figures.style import GREY, INK, ORANGE, PALE, RED, SKY, WIDTH, legend_below

_TALLEST = 6.0  # inches
_BORDER = 0.07  # a share of the length, for the dimensions


def in_its_room(circuit: Circuit) -> Figure:
    room = extent.room_box(circuit)
    length, breadth, height = map(
        float, extent.enclosing([room, extent.room_needed(circuit)]).size(circuit.plane)
    )
    ratios = [side + _BORDER * length for side in (breadth, height)]
    inches = min(WIDTH * sum(ratios) / (length * (1 + 2 * _BORDER)) + 0.8, _TALLEST)
    figure = Figure(figsize=(WIDTH, inches), layout="constrained")
    plan, elevation = figure.subplots(2, 1, height_ratios=ratios)
    _view(plan, circuit, room, plan=True)
    _view(elevation, circuit, room, plan=False)
    legend_below(figure, plan, columns=4)
    return figure


def _view(axes: Axes, circuit: Circuit, room: Box, *, plan: bool) -> None:
    def seen(box: Box) -> tuple[Interval, Interval]:
        upright = box.standing(circuit.plane)
        return upright.x, upright.y if plan else upright.z

    in_plane = plan == (circuit.plane == "horizontal")
    needed = extent.room_needed(circuit)
    is_inside = all(
        one.size <= most.size * (1 + 1e-9)
        for one, most in zip(seen(needed), seen(room), strict=True)
    )
    _frame(axes, *seen(room), fill=False, ec=INK, lw=2, label="Room")
    _frame(
        axes,
        *seen(needed),
        fill=False,
        ec=GREY if is_inside else RED,
        ls="--",
        lw=0.8,
        label="Space needed",
    )
    for box in extent.free_ends(circuit):
        _frame(axes, *seen(box), fill=False, ec=SKY, hatch="////", lw=0, label="Keep free")
    if in_plane:
        draw_parts(axes, layout.outlines(circuit))
    else:
        shapes = PolyCollection(list(_edge_on(circuit)), facecolors=PALE, edgecolors=INK, lw=0.5)
        axes.add_collection(shapes, autolim=False)
    for box in extent.motors(circuit):
        _frame(axes, *seen(box), fc=ORANGE, alpha=0.6, lw=0, zorder=3, label="Motor (an estimate)")

    (x, y), (far_x, far_y) = seen(room), seen(extent.enclosing([room, needed]))
    border = _BORDER * float(far_x.size)
    axes.text(
        float(x.low + x.high) / 2,
        float(far_y.low) - border / 5,
        show(x.size, LENGTH, 3),
        ha="center",
        va="top",
    )
    axes.text(
        float(far_x.low) - border / 5,
        float(y.low + y.high) / 2,
        show(y.size, LENGTH, 3),
        ha="right",
        va="center",
        rotation=90,
    )
    axes.set(xlim=far_x.widened(border), ylim=far_y.widened(border / 2), aspect="equal")
    axes.set_title("Plan" if plan else "Elevation", loc="left")
    axes.set_axis_off()


def _frame(axes: Axes, x: Interval, y: Interval, **style: Any) -> None:
    axes.add_patch(Rectangle((float(x.low), float(y.low)), float(x.size), float(y.size), **style))


def _edge_on(circuit: Circuit) -> Iterator[Array]:
    """Yield each part as it is seen from within the loop's plane, the furthest first."""
    starts = layout.poses(circuit.pieces)
    for part, start in sorted(zip(circuit.pieces, starts, strict=False), key=lambda one: -one[1].y):
        walls = start.to_plane(np.vstack(part.component.sketch(part).walls))[:, 0]
        inlet, outlet = extent.half_depth(part, circuit.plane)
        along, depth = np.array([walls.min(), walls.max()]), np.full(2, max(inlet, outlet))
        if not part.legs.turn and abs(np.sin(start.heading)) < 0.5:
            position = np.linspace(0, 1, 21)
            along = start.x + np.cos(start.heading) * part.length * position
            depth = inlet + (outlet - inlet) * part.component.contour(position)
        yield np.vstack([np.column_stack([along, depth]), np.column_stack([along, -depth])[::-1]])
