"""Figures of an audit."""

import numpy as np
from matplotlib.figure import Figure

from tunnel.circuit.profile import profile
from tunnel.core.units import FLOW, LENGTH, PRESSURE, label, shown
from tunnel.fans.curves.curve import FanCurve
from tunnel.report.content.common.losses import pressure_unit
from tunnel.report.figures.losses import number_the_parts
from tunnel.report.figures.style import (
    BLUE,
    INK,
    ORANGE,
    RED,
    legend_below,
    line,
    new_figure,
    short,
)
from tunnel.studies.audit.analysis import Audit

_MOST_STRETCHES = 14


def measured_grade_line(audit: Audit) -> Figure:
    figure, unit = new_figure(3.4), pressure_unit(audit.predicted.circuit)
    axes, circuit = figure.subplots(), audit.predicted.circuit
    predicted, calibrated = profile(audit.predicted), profile(audit.design.solve())
    distance = shown(predicted.distance, LENGTH)
    for name, pressures, style in (
        ("Static, predicted", predicted.static_pressure, {"color": BLUE}),
        ("Static, calibrated", calibrated.static_pressure, {"color": ORANGE}),
        ("Total, predicted", predicted.total_pressure, {"color": BLUE, "ls": ":", "lw": 1.0}),
        ("Total, calibrated", calibrated.total_pressure, {"color": ORANGE, "ls": ":", "lw": 1.0}),
    ):
        axes.plot(distance, shown(pressures, unit), label=name, **style)
    stations = np.cumsum([0.0, *(float(place.length) for place in circuit.placements)])
    for gauge, pressure in audit.grade_points().items():
        place = shown(stations[gauge.stations(circuit)[0]], LENGTH)
        marker, name = ("s", "Measured total") if gauge.total else ("o", "Measured static")
        axes.plot(place, shown(pressure, unit), marker, color=INK, ms=4.5, label=name)
    axes.set(xlabel=label("Distance along the centre line", LENGTH), ylabel=label("Pressure", unit))
    number_the_parts(axes, predicted)
    legend_below(figure, axes)
    return figure


def stretch_losses(audit: Audit) -> Figure:
    segments, unit = audit.segments[:_MOST_STRETCHES], pressure_unit(audit.predicted.circuit)
    figure = new_figure(0.95 + 0.32 * len(segments))
    axes, rows = figure.subplots(), np.arange(len(segments))
    measured, predicted, high = (
        np.asarray(shown(np.array(column), unit))
        for column in zip(
            *((s.measured_loss, s.predicted_loss, s.band[1]) for s in segments), strict=True
        )
    )
    axes.barh(rows - 0.2, measured, 0.38, xerr=high - measured, color=ORANGE, label="Measured")
    axes.barh(rows + 0.2, predicted, 0.38, color=BLUE, label="Predicted")
    axes.set_yticks(rows, [short(one.name, 44) for one in segments])
    axes.set(ylim=(len(segments) - 0.4, -0.6), xlabel=label("Loss of total pressure", unit))
    axes.grid(axis="y", visible=False)
    legend_below(figure, axes)
    return figure


def place_on_curve(audit: Audit, curve: FanCurve, rpm: float) -> Figure:
    """Draw one fan's curve at the fastest run's shaft speed, and where the fans run on it."""
    assert audit.fans is not None and audit.fan.flow and audit.fan.pressure
    figure, bank = new_figure(2.8), audit.fans.group.bank
    axes = figure.subplots()
    density = float(audit.predicted.fan_density)
    running = curve.scaled(rpm / (curve.rpm or rpm), density=density)
    flows, best = np.linspace(running.flow[0], running.flow[-1], 100), running.best_point
    given = shown(running.pressure_at(flows), PRESSURE)
    axes.plot(shown(flows, FLOW), given, label=f"Its curve, at {rpm:.0f} rpm", **line(0))
    axes.plot(
        shown(best.flow, FLOW),
        shown(best.pressure, PRESSURE),
        "D",
        color=BLUE,
        label="Its best point",
    )
    flow, pressure = audit.fan.flow / bank.abreast, audit.fan.pressure / bank.stages
    axes.plot(shown(flow, FLOW), shown(pressure, PRESSURE), "o", color=RED, label="Where it runs")
    axes.set(xlabel=label("Flow", FLOW), ylabel=label("Total pressure", PRESSURE), ylim=(0, None))
    legend_below(figure, axes)
    return figure
