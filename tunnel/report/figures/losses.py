"""Where the losses are, and how pressure and velocity run along the circuit."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tunnel.circuit.profile import Profile
from tunnel.core.units import FRACTION, LENGTH, PRESSURE, SPEED, Dimension, label, show, shown
from tunnel.model.circuit import Result
from tunnel.report.figures.style import (
    BLUE,
    HATCHES,
    INK,
    ORANGE,
    colour,
    legend_below,
    line,
    new_figure,
    short,
)

_MOST_BARS = 16
_BAR_HEIGHT = 0.17  # inches
_NUMBER_SPACING = 0.03  # a share of the length, between part numbers on the top axis


def ranked_losses(result: Result, unit: Dimension, most: int = _MOST_BARS) -> Figure:
    numbered = [pair for pair in enumerate(result.components, 1) if pair[1].pressure_loss > 0]
    numbered.sort(key=lambda pair: -pair[1].pressure_loss)
    bars = [
        (f"{number}  {short(part.name)}", part.friction_loss, part.singular_loss)
        for number, part in numbered
    ]
    if len(bars) > most + 1:
        rest = bars[most:]
        others = (f"The other {len(rest)}", sum(b[1] for b in rest), sum(b[2] for b in rest))
        bars = [*bars[:most], others]

    figure = new_figure(0.95 + _BAR_HEIGHT * len(bars))
    axes = figure.subplots()
    rows = np.arange(len(bars))
    friction, singular = (np.array([bar[index] for bar in bars]) for index in (1, 2))
    axes.barh(rows, shown(friction, unit), color=BLUE, label="Friction")
    tops = axes.barh(
        rows, shown(singular, unit), left=shown(friction, unit), color=ORANGE, label="Singular"
    )
    shares = [show(loss / result.pressure_loss, FRACTION, 2) for loss in friction + singular]
    axes.bar_label(tops, shares, padding=3, fontsize=7)
    axes.set_yticks(rows, [bar[0] for bar in bars])
    axes.set_ylim(len(bars) - 0.4, -0.6)
    axes.set_xlim(0, 1.12 * float(np.max(shown(friction + singular, unit))))
    axes.set_xlabel(label("Loss of total pressure", unit))
    axes.grid(axis="y", visible=False)
    legend_below(figure, axes)
    return figure


def along_the_circuit(profile: Profile, unit: Dimension = PRESSURE) -> Figure:
    figure = new_figure(3.7)
    upper, lower = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    distance = shown(profile.distance, LENGTH)
    upper.plot(distance, shown(profile.total_pressure, unit), label="Total pressure", **line(0))
    upper.plot(distance, shown(profile.static_pressure, unit), label="Static pressure", **line(1))
    upper.set_ylabel(label("Over the room's", unit))
    lower.plot(distance, shown(profile.velocity, SPEED), label="Velocity", **line(2))
    lower.set_ylabel(label("Velocity", SPEED))
    lower.set_ylim(bottom=0)
    lower.set_xlabel(label("Distance along the centre line", LENGTH))

    number_the_parts(upper, profile)
    legend_below(figure, upper, lower)
    return figure


def number_the_parts(axes: Axes, profile: Profile) -> None:
    ticks: dict[float, str] = {}
    for number, middle in enumerate(profile.middles, 1):
        if not ticks or middle - max(ticks) > _NUMBER_SPACING * profile.distance[-1]:
            ticks[middle] = str(number)
    top = axes.secondary_xaxis("top")
    top.set_xticks(np.asarray(shown(np.array(list(ticks)), LENGTH)), list(ticks.values()))
    top.tick_params(labelsize=6.5)
    top.set_xlabel("Part")


def grade_lines(profile: Profile) -> Figure:
    figure = new_figure(3.0)
    axes = figure.subplots()
    distance = shown(profile.distance, LENGTH)
    axes.plot(distance, shown(profile.energy_grade, LENGTH), label="Energy grade", **line(0))
    axes.plot(distance, shown(profile.hydraulic_grade, LENGTH), label="Hydraulic grade", **line(1))
    axes.plot(distance, shown(profile.elevation, LENGTH), color=INK, lw=2.5, label="Centre line")
    axes.set(xlabel=label("Distance along the centre line", LENGTH), ylabel=label("Head", LENGTH))
    legend_below(figure, axes)
    return figure


def side_by_side(
    labels: Sequence[str], losses: Mapping[str, Sequence[float | None]], unit: Dimension
) -> Figure:
    """Draw the parts that lose most in any of the designs."""
    largest = sorted(losses, key=lambda name: -max(loss or 0 for loss in losses[name]))
    names = largest[: 2 * _MOST_BARS // len(labels)]
    figure = new_figure(1.0 + 0.7 * _BAR_HEIGHT * len(names) * len(labels))
    axes = figure.subplots()
    height = 0.8 / len(labels)
    for index, name in enumerate(labels):
        values = shown(np.array([losses[part][index] or 0 for part in names]), unit)
        rows = np.arange(len(names)) - 0.4 + (index + 0.5) * height
        axes.barh(
            rows, values, height, color=colour(index), hatch=HATCHES[index], label=short(name)
        )
    axes.set_yticks(range(len(names)), [short(name) for name in names])
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.set_xlabel(label("Loss of total pressure", unit))
    axes.grid(axis="y", visible=False)
    legend_below(figure, axes)
    return figure
