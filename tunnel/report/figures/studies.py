"""Figures of the studies: the warm-up curve, a sweep, a front and the Moody chart."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from tunnel.circuit import extent
from tunnel.circuit.basis import METHOD
from tunnel.circuit.heat import room_temperature
from tunnel.core.arrays import Array
from tunnel.core.units import LENGTH, POWER, TEMPERATURE, TIME, figures, label, show, shown
from tunnel.physics.friction import LAMINAR_LIMIT, TURBULENT_LIMIT
from tunnel.physics.friction_laws import FRICTION_LAWS
from tunnel.pipes.pipe import Pipe
from tunnel.report.figures.style import (
    BLUE,
    GREY,
    ORANGE,
    RED,
    legend_below,
    line,
    new_figure,
    plain_log,
    short,
)
from tunnel.studies.optimise import Optimum
from tunnel.studies.sweep import ALL_OUTPUTS, Axis
from tunnel.studies.warm_up import WarmUp

_MOST_LINES = 7
_MOST_SHOWN = 400  # values along one axis
_MOST_PANELS = 4
_FAR_ABOVE = 5  # a limit this many times the rise would flatten the curve
_ROUGHNESSES = (0.0, 1e-5, 1e-4, 5e-4, 2e-3, 5e-3, 0.01, 0.02, 0.05)


def warm_up_curve(study: WarmUp) -> Figure:
    figure = new_figure(2.4)
    axes = figure.subplots()
    room = room_temperature(study.result.circuit)
    times = np.asarray(shown(study.times, TIME))
    axes.plot(times, shown(study.temperatures, TEMPERATURE), label="Total temperature", **line(0))
    if study.limit < _FAR_ABOVE * study.rises.max():
        limit = float(shown(room + study.limit, TEMPERATURE))
        axes.axhline(limit, color=RED, ls="--", lw=1, label="Limit")
    if study.rise is not None and not study.runs and study.rise < 1.2 * study.rises.max():
        axes.axhline(
            float(shown(room + study.rise, TEMPERATURE)), color=GREY, ls=":", label="Steady"
        )
    axes.set(
        xlim=(0, times[-1]), xlabel=label("Time", TIME), ylabel=label("Temperature", TEMPERATURE)
    )
    legend_below(figure, axes)
    return figure


def sweep_chart(axes_varied: Sequence[Axis], name: str, values: Array) -> Figure:
    """`values` has one dimension for each axis. An impossible point leaves a gap."""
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
    """Against each input, the least and the greatest over all the others."""
    panels = figure.subplots(1, min(len(varied), _MOST_PANELS), sharey=True)
    for index, (axes, axis) in enumerate(zip(panels, varied, strict=False)):
        others = tuple(other for other in range(values.ndim) if other != index)
        low, high = (
            shown(end.reduce(values, axis=others), ALL_OUTPUTS[name]) for end in (np.fmin, np.fmax)
        )
        axes.fill_between(shown(axis.values, axis.dimension), low, high, color=BLUE, alpha=0.4)
        axes.set_xlabel(label(short(axis.path, 22), axis.dimension))
    panels[0].set_ylabel(f"{title}: least to greatest")


def front_chart(found: Optimum) -> Figure:
    figure = new_figure(3.2)
    axes = figure.subplots()
    lengths, powers = np.array([(one.length, one.power_on(found.basis)) for one in found.front]).T
    axes.plot(
        shown(lengths, LENGTH), shown(powers, POWER), ".-", label="The least found", color=BLUE
    )
    for name, result, marker in (
        ("Before", found.before, "s"),
        ("After", found.design.solve(), "o"),
    ):
        length = shown(extent.inside_size(result.circuit).length, LENGTH)
        axes.plot(length, shown(result.power_on(found.basis), POWER), marker, color=RED, label=name)
    power = "Air power" if found.basis == METHOD else "Expected air power"
    axes.set(xlabel=label("Length inside the walls", LENGTH), ylabel=label(power, POWER))
    legend_below(figure, axes)
    return figure


def moody_chart(pipe: Pipe) -> Figure:
    figure = new_figure(4.4)
    axes = figure.subplots()
    reynolds = np.geomspace(min(500.0, pipe.reynolds / 2), max(1e8, 2 * pipe.reynolds), 500)
    law = FRICTION_LAWS["colebrook"]
    for roughness in _ROUGHNESSES:
        factor = np.asarray(law.factor(reynolds, roughness))
        axes.loglog(reynolds, factor, color=GREY, linewidth=0.7)
        text = figures(roughness, 1) if roughness else "smooth"
        axes.annotate(
            f" {text}", (reynolds[-1], factor[-1]), va="center", fontsize=7, annotation_clip=False
        )
    own = pipe.work.roughness / pipe.diameter
    axes.plot(
        reynolds,
        law.factor(reynolds, own),
        color=BLUE,
        label=f"Colebrook at e/D = {show(own, digits=3)}",
    )
    axes.axvspan(
        LAMINAR_LIMIT, TURBULENT_LIMIT, color=ORANGE, alpha=0.2, lw=0, label="Transition: a blend"
    )
    axes.plot(pipe.reynolds, pipe.friction_factor, "o", color=RED, markersize=7, label="This pipe")
    axes.set(xlim=reynolds[[0, -1]], xlabel="Reynolds number", ylabel="Darcy friction factor")
    axes.set_title("Relative roughness", loc="right", fontsize=7)
    plain_log(axes.xaxis)
    plain_log(axes.yaxis, (1, 2, 3, 5))
    legend_below(figure, axes)
    return figure
