"""The trade between power and length."""

import numpy as np
from matplotlib.figure import Figure

from tunnel.circuit import extent
from tunnel.circuit.basis import METHOD
from tunnel.core.units import LENGTH, POWER, label, shown
from tunnel.report.figures.style import BLUE, RED, legend_below, new_figure
from tunnel.studies.optimise.search import Optimum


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
