"""The fan's curve and the circuit's, before and after an upgrade."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tunnel.circuit.basis import EXPECTED
from tunnel.core.errors import InputError
from tunnel.core.units import FLOW, PRESSURE, SPEED, label, show, shown
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.system_curve import speeds_up_to, system_curve
from tunnel.report.content.fans.lines import together
from tunnel.report.figures.style import BLUE, GREY, legend_below, new_figure
from tunnel.studies.upgrade.outcome import Outcome
from tunnel.studies.upgrade.today import Today

_SAMPLES = 80
_HEADROOM = 1.12
# In points from each crossing. They lie on opposite sides, since the crossings may be close.
_LABELS = {"today": (-52, -3), "after": (16, -3)}


def before_and_after(present: Today, outcome: Outcome) -> Figure:
    """Draw the fan and the circuit as they are today, and with an option carried out."""
    figure = new_figure(3.2)
    axes = figure.subplots()
    old = present.top.facility.fans
    assert old is not None
    estimated = ", estimated" * present.is_estimated
    extents = [
        _crossing(axes, old, old.top_ratio, ("today", estimated), GREY),
        _crossing(axes, outcome.fans, outcome.ratio, ("after", ""), BLUE),
    ]
    flow, pressure = _HEADROOM * np.max(extents, axis=0)
    axes.set(xlim=(0, flow), xlabel=label("Volume flow", FLOW))
    axes.set(ylim=(0, pressure), ylabel=label("Total pressure", PRESSURE))
    legend_below(figure, axes, columns=4)
    return figure


def _crossing(
    axes: Axes, fans: InstalledFans, ratio: float, when: tuple[str, str], colour: str
) -> tuple[float, float]:
    """Draw fans over their circuit's expected loss, and return the extent of their curve."""
    installation, (time, remark) = fans.installation, when
    try:
        point = fans.expected_at(ratio)
        solution = installation.solve(point.speed)
        spot = shown(point.flow, FLOW), shown(point.pressure, PRESSURE)
        axes.plot(*spot, "o", color=colour, zorder=3)
        speed = show(point.speed, SPEED, 3)
        offset = _LABELS[time]
        axes.annotate(speed, spot, offset, textcoords="offset points", color=colour, weight="bold")
    except InputError:  # the curves do not cross, which the chart then shows
        solution = installation.solve()
    inflows = installation.demand(solution).inflows
    flow, pressure = together(fans.group, ratio, inflows)
    speeds = speeds_up_to(installation, _HEADROOM * float(flow[-1]), _SAMPLES)
    system = system_curve(installation, speeds, float(solution.excess(EXPECTED)))
    fan = shown(flow, FLOW), shown(pressure, PRESSURE)
    axes.plot(*fan, color=colour, linewidth=2.2, label=f"Fan {time}{remark}")
    needed = shown(system.inflows[0].flow, FLOW), shown(system.pressure, PRESSURE)
    axes.plot(*needed, color=colour, linestyle="--", linewidth=1.0, label=f"Tunnel {time}")
    return float(np.max(fan[0])), float(np.max(fan[1]))
