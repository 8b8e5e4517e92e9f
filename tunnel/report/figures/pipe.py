"""The Moody chart."""

import numpy as np
from matplotlib.figure import Figure

from tunnel.core.units import figures, show
from tunnel.physics.friction.factor import LAMINAR_LIMIT, TURBULENT_LIMIT
from tunnel.physics.friction.laws import FRICTION_LAWS
from tunnel.report.figures.style import BLUE, GREY, ORANGE, RED, legend_below, new_figure, plain_log
from tunnel.studies.pipe.solver import Pipe

_ROUGHNESSES = (0.0, 1e-5, 1e-4, 5e-4, 2e-3, 5e-3, 0.01, 0.02, 0.05)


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
