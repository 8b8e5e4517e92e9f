"""A tunnel's noise: its spectrum, and its level along the circuit."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tunnel.core.units import LENGTH, SOUND_LEVEL, label, shown
from tunnel.physics.sound.levels import OCTAVE_NAMES
from tunnel.report.figures.style import GREY, PALE, RED, line, new_figure
from tunnel.studies.noise.survey import NoiseSurvey

CAPTION = "Sound pressure. The level along the circuit is that inside the ducts."
_HEIGHT = 2.7  # inches
_MOST_SPAN = 60.0  # dB on an axis


def overview(survey: NoiseSurvey) -> Figure:
    figure = new_figure(_HEIGHT)
    left, right = figure.subplots(1, 2, width_ratios=(2, 3))
    _spectrum(left, survey)
    _along_the_circuit(right, survey)
    return figure


def _spectrum(axes: Axes, survey: NoiseSurvey) -> None:
    places = {"At the operator": survey.room, "In the test section": survey.test_section}
    for index, (name, heard) in enumerate(places.items()):
        if heard is not None:
            axes.plot(OCTAVE_NAMES, [*heard.levels.values()], marker="o", label=name, **line(index))
    axes.set(xlabel="Octave (Hz)", ylabel="Level (dB)", title="Spectrum")
    axes.legend(
        loc="upper center", bbox_to_anchor=(0.5, -0.22), fontsize=7, ncols=2, columnspacing=1
    )


def _along_the_circuit(axes: Axes, survey: NoiseSurvey) -> None:
    distances, whole, of_the_flow = survey.along_the_circuit()
    along, network = np.asarray(shown(distances, LENGTH)), survey.budget.network
    axes.plot(along, whole, label="All the sound", **line(0))
    axes.plot(along, of_the_flow, label="Flow noise alone", **line(2))
    marked = dict.fromkeys(survey.budget.seats[: len(survey.budget.fans)], "Fan")
    if (inside := survey.test_section) is not None:
        marked[network.working] = "Test section"
        if inside.limit is not None:
            ends = along[network.working : network.working + 2]
            axes.plot(ends, [inside.limit] * 2, color=RED, label="Limit")
    for index, name in marked.items():
        start, end = along[index : index + 2]
        axes.axvspan(start, end, color=PALE, zorder=0)
        axes.annotate(
            name, ((start + end) / 2, 0.03), xycoords=("data", "axes fraction"),
            ha="center", va="bottom", rotation=90, color=GREY, fontsize=7,
        )  # fmt: skip
    low, high = axes.get_ylim()
    axes.set_ylim(max(low, high - _MOST_SPAN), high)
    axes.set(xlabel=label("Distance along it", LENGTH), ylabel=label("Level", SOUND_LEVEL))
    axes.set_title("Along the circuit")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.22), fontsize=7, ncols=3)
