"""The chart of a sweep."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from tunnel.core.arrays import Array
from tunnel.core.units import label, show, shown
from tunnel.report.figures.style import BLUE, legend_below, line, new_figure, short
from tunnel.studies.sweep import ALL_OUTPUTS, Axis

_MOST_LINES = 7
_MOST_SHOWN = 400  # values along one axis
_MOST_PANELS = 4


def sweep_chart(axes_varied: Sequence[Axis], name: str, values: Array) -> Figure:
    """Draw an output over the grid.

    `values` has one dimension for each axis, and an impossible point leaves a gap.
    """
    figure = new_figure(3.6)
    unit = ALL_OUTPUTS[name]
    title = label(name.replace("_", " ").capitalize(), unit)
    if len(axes_varied) > 2:
        _spans(figure, axes_varied, name, values, title)
        return figure

    thinned = tuple(slice(None, None, 1 + size // _MOST_SHOWN) for size in values.shape)
    grid = np.asarray(shown(values[thinned], unit))
    ticks = [
        np.asarray(shown(one.values[cut], one.dimension))
        for one, cut in zip(axes_varied, thinned, strict=True)
    ]
    axes = figure.subplots()
    marker = "." if ticks[0].size <= 30 else ""
    axes.set(xlabel=label(short(axes_varied[0].path), axes_varied[0].dimension), ylabel=title)
    if len(axes_varied) == 1:
        axes.plot(ticks[0], grid, marker=marker, **line(0))
    elif ticks[1].size <= _MOST_LINES:
        second = axes_varied[1]
        for index, value in enumerate(second.values):
            text = f"{short(second.path, 22)} = {show(value, second.dimension)}"
            axes.plot(ticks[0], grid[:, index], marker=marker, label=text, **line(index))
        legend_below(figure, axes)
    else:
        axes.grid(visible=False)
        mesh = axes.pcolormesh(ticks[0], ticks[1], np.ma.masked_invalid(grid.T), rasterized=True)
        figure.colorbar(mesh, label=title)
        axes.set_ylabel(label(short(axes_varied[1].path), axes_varied[1].dimension))
    return figure


def _spans(figure: Figure, varied: Sequence[Axis], name: str, values: Array, title: str) -> None:
    """Draw, against each input, the least and the greatest over all the others."""
    panels = figure.subplots(1, min(len(varied), _MOST_PANELS), sharey=True)
    for index, (axes, axis) in enumerate(zip(panels, varied, strict=False)):
        others = tuple(other for other in range(values.ndim) if other != index)
        low, high = (
            shown(end.reduce(values, axis=others), ALL_OUTPUTS[name]) for end in (np.fmin, np.fmax)
        )
        axes.fill_between(shown(axis.values, axis.dimension), low, high, color=BLUE, alpha=0.4)
        axes.set_xlabel(label(short(axis.path, 22), axis.dimension))
    panels[0].set_ylabel(f"{title}: least to greatest")
