"""Solve a design on a grid of inputs, a block at a time."""

import math
from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tunnel.checks.noise import NOISE
from tunnel.circuit.batches import block_size
from tunnel.circuit.flow.turbulence import estimated
from tunnel.circuit.possible import solve_possible
from tunnel.core.arrays import Array, Indices
from tunnel.core.errors import InputError, refuse
from tunnel.core.findings import breaches
from tunnel.core.units import (
    FLOW,
    FRACTION,
    LENGTH,
    NUMBER,
    POWER,
    PRESSURE,
    SHAFT_SPEED,
    SPEED,
    Dimension,
)
from tunnel.facility.resolve import resolve
from tunnel.fans.performance.offers import Offers
from tunnel.model.circuit import Result
from tunnel.model.design import Design

MOST_POINTS = 20_000_000
OK = "ok"
DOUBTFUL = "check:"  # the names of the rules that are broken follow it
OUTPUTS = {
    "speed": SPEED,
    "flow": FLOW,
    "mach": NUMBER,
    "pressure_loss": PRESSURE,
    "loss_coefficient": NUMBER,
    "energy_ratio": NUMBER,
    "air_power": POWER,
}

# Of the best fan at each point, in the hardest case and with the design's margin.
FAN_OUTPUTS = {
    "fan_diameter": LENGTH,
    "fan_rpm": SHAFT_SPEED,
    "motor_power": POWER,
    "input_power": POWER,
}
TURBULENCE = "turbulence"  # the axial intensity, which is worked out only if it is asked for
CIRCUIT_OUTPUTS = OUTPUTS | {TURBULENCE: FRACTION}
ALL_OUTPUTS = CIRCUIT_OUTPUTS | FAN_OUTPUTS
MOST_FAN_POINTS = 2000
NO_FAN = "none passes"


class Axis(NamedTuple):
    path: str
    values: Array
    dimension: Dimension


class Block(NamedTuple):
    """Some points of a sweep. Outputs are NaN where a point is impossible."""

    inputs: list[Array]
    outputs: dict[str, Array]
    status: NDArray[np.object_]  # "ok", the rules that a point breaks, or why it is impossible
    fans: list[str] | None = None  # the best one's name, if they are asked for


def sweep(
    design: Design, axes: Sequence[Axis], names: Sequence[str], offers: Offers | None = None
) -> Generator[Block, None, None]:
    """Yield the grid a block at a time, the last axis varying fastest.

    `names` are those of the circuit's outputs. With `offers`, a fan is chosen at each point.
    """
    routes = [route for axis in axes for route in design.locate(axis.path).routes]
    refuse(len(set(routes)) < len(routes), "one input is varied twice")
    count = math.prod(shape_of(axes))
    check_size(count)
    limit = f"{count} points are more than the limit of {MOST_FAN_POINTS} with fans"
    refuse(offers is not None and count > MOST_FAN_POINTS, limit)
    paths, size = [axis.path for axis in axes], block_size(design.circuit) if offers is None else 1
    for start in range(0, count, size):
        indices = np.unravel_index(np.arange(start, min(start + size, count)), shape_of(axes))
        inputs = [axis.values[index] for axis, index in zip(axes, indices, strict=True)]
        block = _block(design, paths, inputs, names)
        yield block if offers is None else _with_fan(design, paths, block, offers)


def shape_of(axes: Sequence[Axis]) -> tuple[int, ...]:
    return tuple(axis.values.size for axis in axes)


def check_size(count: int) -> None:
    refuse(count > MOST_POINTS, f"{count} points are more than the limit of {MOST_POINTS}")


def _block(design: Design, paths: list[str], inputs: list[Array], names: Sequence[str]) -> Block:
    def solve(kept: Indices) -> Result:
        values = {path: column[kept] for path, column in zip(paths, inputs, strict=True)}
        return design.varied(values).solve()

    size = inputs[0].size
    result, kept, refused = solve_possible(solve, size)
    outputs = {name: np.full(size, np.nan) for name in names}
    status = np.empty(size, dtype=object)
    for indices, reason in refused:
        status[indices] = f"impossible: {reason}"
        # The reason quotes the figures of the first point that it covers.
        status[indices[1:]] = f"impossible, like an earlier point: {reason}"
    if result is not None:
        for name, column in outputs.items():
            column[kept] = estimated(result).axial if name == TURBULENCE else getattr(result, name)
        status[kept] = _doubts(result, kept.size)
    return Block(inputs, outputs, status)


def _doubts(result: Result, size: int) -> NDArray[np.object_]:
    """Return each point's broken rules, found as one bit for each rule."""
    rules: list[str] = []
    broken = np.zeros(size, dtype=np.int64)
    for check in result.checks:
        for limit in check.binding:
            if check.rule not in rules:
                rules.append(check.rule)
            broken |= np.asarray(check.breaches(limit), dtype=np.int64) << rules.index(check.rule)
    patterns, pattern_of = np.unique(broken, return_inverse=True)
    named = [[rule for bit, rule in enumerate(rules) if bits >> bit & 1] for bits in patterns]
    texts = [" ".join([DOUBTFUL, *names]) if names else OK for names in named]
    return np.array(texts, dtype=object)[pattern_of]


def _with_fan(design: Design, paths: list[str], point: Block, offers: Offers) -> Block:
    name, figures = "", [np.nan] * len(FAN_OUTPUTS)
    if np.isfinite(point.outputs["pressure_loss"][0]):
        try:
            varied = design.changed(
                {path: one[0] for path, one in zip(paths, point.inputs, strict=True)}
            )
            fan = resolve(varied, offers, choose=True).fan
        except InputError as error:
            name = f"{NO_FAN}: {error}"
        else:
            name = NO_FAN if fan is None else fan.name
            if fan is not None:
                known = (fan.diameter, fan.rpm, fan.motor_power, fan.input_power)
                figures = [np.nan if one is None else one for one in known]
                if breaches(fan.noise_checks):
                    (status,) = point.status
                    status = f"{DOUBTFUL} {NOISE}" if status == OK else f"{status} {NOISE}"
                    point = point._replace(status=np.array([status], dtype=object))
    outputs = {key: np.array([one]) for key, one in zip(FAN_OUTPUTS, figures, strict=True)}
    return point._replace(outputs=point.outputs | outputs, fans=[name])
