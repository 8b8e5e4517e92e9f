"""Measurements beside what is fitted to them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tunnel.core.arrays import Array
from tunnel.core.units import PRESSURE, TEMPERATURE, TIME, label, shown
from tunnel.measurements.calibration import LossFit
from tunnel.report.figures.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    legend_below,
    line,
    new_figure,
    plain_log,
    short,
)
from tunnel.studies.fit.power_law import PowerLawFit
from tunnel.studies.fit.warm_up import WarmUpFit


def warm_up_fit(fit: WarmUpFit) -> Figure:
    figure = new_figure(3.2)
    axes = figure.subplots()
    time = np.linspace(0, fit.time[-1], 200)
    axes.plot(
        shown(fit.logged[0], TIME),
        shown(fit.logged[1], TEMPERATURE),
        "o",
        color=INK,
        ms=3,
        label="Logged",
    )
    axes.plot(shown(time, TIME), shown(fit.at(time), TEMPERATURE), label="Fitted", **line(0))
    steady = shown(fit.temperature[0] + fit.rise.value, TEMPERATURE)
    axes.axhline(float(steady), color=GREY, linestyle=":", label="Steady")
    axes.set(
        xlabel=label("Time since the heating began", TIME), ylabel=label("Temperature", TEMPERATURE)
    )
    legend_below(figure, axes)
    return figure


def loss_parity(fit: LossFit) -> Figure:
    figure = new_figure(4.2)
    measured = np.asarray(shown(fit.readings.pressure, PRESSURE))
    axes = _parity_axes(figure, measured, label("pressure", PRESSURE))
    axes.plot(
        measured, shown(fit.predicted, PRESSURE), "s", color=ORANGE, mfc="none", label="As designed"
    )
    axes.plot(measured, shown(fit.calibrated, PRESSURE), "o", color=BLUE, label="Calibrated")
    legend_below(figure, axes)
    return figure


def power_law_parity(fit: PowerLawFit) -> Figure:
    figure = new_figure(4.2)
    axes = _parity_axes(figure, fit.measured, short(fit.target))
    axes.loglog(fit.measured, fit.fitted, "o", color=BLUE, label="Points")
    wide = fit.measured.max() > 1000 * fit.measured.min()
    for axis in (axes.xaxis, axes.yaxis):
        plain_log(axis, (1,) if wide else (1, 2, 3, 5))
    legend_below(figure, axes)
    return figure


def _parity_axes(figure: Figure, values: Array, name: str) -> Axes:
    axes = figure.subplots()
    ends = [values.min(), values.max()]
    axes.plot(ends, ends, color=GREY, linewidth=0.8, label="Equal")
    axes.set(xlabel=f"Measured {name}", ylabel=f"Predicted {name}", box_aspect=1)
    return axes
