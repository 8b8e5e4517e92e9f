"""The fans' curve and the circuit's, as points in SI."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.operation.operating_point import Operation
from tunnel.fans.performance.fan_group import Demand, FanGroup
from tunnel.fans.performance.section_fans import Inflow
from tunnel.fans.selection.purchase import Purchase
from tunnel.report.content.common.fan_names import one_line

_SAMPLES = 120
_MOST_SYSTEMS = 5
_MOST_BIDS = 6


class Line(NamedTuple):
    name: str
    x: Array
    y: Array


def fan_and_systems(operation: Operation) -> list[Line]:
    """Return the fans' curve, then the first few systems', and last the operating point alone."""
    installed, point = operation.fans, operation.point
    systems = [
        Line(name, np.asarray(one.inflows[0].flow), np.asarray(one.pressure))
        for name, one in list(operation.system_curves.items())[:_MOST_SYSTEMS]
    ]
    fan = Line(installed.curve.name, *together(installed.group, operation.ratio, point.inflows))
    return [
        fan,
        *systems,
        Line("Operating point", np.array([point.flow]), np.array([point.pressure])),
    ]


def bids_and_duty(found: Purchase, duties: Iterable[Duty]) -> list[Line]:
    """Return each bid's curve, and last the hardest duty. A bid that is ruled out is as quoted."""
    duty = max(duties, key=lambda one: one.pressure)
    passing = (one.fan for one in (*found.bids, *filter(None, [found.own])))
    lines = [
        Line(one_line(fan), *together(fan.group, fan.point.ratio, fan.point.inflows))
        for fan in passing
    ]
    for curve in (one.curve for one in found.refused):
        lines.append(Line(f"{curve.name}, ruled out, as quoted", curve.flow, curve.pressure))
    return [
        *lines[:_MOST_BIDS],
        Line("Hardest duty", np.array([duty.flow]), np.array([duty.pressure])),
    ]


def together(fans: FanGroup, ratio: float, air: Sequence[Inflow]) -> tuple[Array, Array]:
    """Return the flows in m³/s and pressures in Pa of all the fans, in the air at each inlet."""
    ranges = fans.flows(ratio)
    flow = np.linspace(max(one[0] for one in ranges), min(one[-1] for one in ranges), _SAMPLES)
    inflows = tuple(one._replace(flow=flow) for one in air)
    return flow, np.asarray(fans.supply(Demand(0.0, 0.0, inflows), ratio))
