"""The fans' curve and the circuit's, as points in SI."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.fans.operation.operating_point import Operation
from tunnel.fans.performance.fan_group import Demand, FanGroup
from tunnel.fans.performance.section_fans import Inflow

_SAMPLES = 120
_MOST_SYSTEMS = 5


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


def together(fans: FanGroup, ratio: float, air: Sequence[Inflow]) -> tuple[Array, Array]:
    """Return the flows in m³/s and pressures in Pa of all the fans, in the air at each inlet."""
    ranges = fans.flows(ratio)
    flow = np.linspace(max(one[0] for one in ranges), min(one[-1] for one in ranges), _SAMPLES)
    inflows = tuple(one._replace(flow=flow) for one in air)
    return flow, np.asarray(fans.supply(Demand(0.0, 0.0, inflows), ratio))
