"""The warm-up curve."""

import numpy as np
from matplotlib.figure import Figure

from tunnel.circuit.heat import room_temperature
from tunnel.core.units import TEMPERATURE, TIME, label, shown
from tunnel.report.figures.style import GREY, RED, legend_below, line, new_figure
from tunnel.studies.heat.warm_up import WarmUp

_FAR_ABOVE = 5  # a limit this many times the rise would flatten the curve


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
