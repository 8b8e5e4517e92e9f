"""The velocity over a traversed section."""

import numpy as np
from matplotlib.figure import Figure

from tunnel.core.units import SMALL_LENGTH, SPEED, label, shown
from tunnel.report.figures.style import BLUE, INK, RED, legend_below, new_figure
from tunnel.studies.traverse.reduction import Traverse


def traverse_contours(traverse: Traverse) -> Figure:
    figure = new_figure(5.0)
    axes = figure.subplots()
    x, y = (np.asarray(shown(position, SMALL_LENGTH)) for position in (traverse.x, traverse.y))
    if np.linalg.matrix_rank(np.array([x - x.mean(), y - y.mean()]), 1e-6 * np.ptp([x, y])) < 2:
        along = x if np.ptp(x) >= np.ptp(y) else y  # one diameter gives a profile, and no contours
        axes.plot(along, shown(traverse.velocity, SPEED), "o", color=BLUE)
        axes.set(xlabel=label("From the wall", SMALL_LENGTH), ylabel=label("Velocity", SPEED))
        axes.set(xlim=(0, shown(traverse.width, SMALL_LENGTH)), ylim=(0, None))
        return figure
    filled = axes.tricontourf(x, y, shown(traverse.velocity, SPEED), levels=10, cmap="cividis")
    figure.colorbar(filled, label=label("Velocity", SPEED))
    axes.plot(x, y, ".", color=INK, markersize=2, label="Measured points")
    if flagged := traverse.disagreements:
        axes.plot(x[flagged], y[flagged], "o", color=RED, mfc="none", ms=8, label="Misprinted")
    width, height = (float(shown(size, SMALL_LENGTH)) for size in (traverse.width, traverse.height))
    box = 0.5 + traverse.core / 2 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    if traverse.is_round:
        turn = np.linspace(0, 2 * np.pi, 120)
        circle = np.column_stack([np.cos(turn), np.sin(turn)]) / 2
        axes.plot(*((0.5 + circle) * width).T, color=INK, lw=1.2)
        box = 0.5 + traverse.core * circle
    axes.plot(box[:, 0] * width, box[:, 1] * height, color=INK, ls="--", lw=0.8, label="Core")
    axes.set(xlim=(0, width), ylim=(0, height), aspect="equal")
    axes.set(xlabel=label("x", SMALL_LENGTH), ylabel=label("y", SMALL_LENGTH))
    axes.spines[:].set_visible(True)
    axes.grid(visible=False)
    legend_below(figure, axes)
    return figure
