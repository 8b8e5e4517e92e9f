"""Solve a design on a grid of inputs, a block at a time."""

import itertools
import math
from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tunnel.checks.noise import NOISE
from tunnel.circuit.batches import block_size
from tunnel.circuit.flow.turbulence import estimated
from tunnel.circuit.possible import Possible, solve_possible
from tunnel.core.arrays import Array, Indices, anywhere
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
    """A small grid out of a sweep's, with its points in order."""

    grid: Sequence[Array]  # the values of each input
    outputs: dict[str, Array]  # NaN where a point is impossible
    statuses: list[str]  # "ok", the rules that a point breaks, or why it is impossible
    status_of: Indices  # for each point, which of those it has
    fans: list[str] | None = None  # the best one's name, if they are asked for

    @property
    def status(self) -> NDArray[np.object_]:
        return np.array(self.statuses, dtype=object)[self.status_of]

    @property
    def outcomes(self) -> Counter[str]:
        """The number of points that have each status."""
        counts: Counter[str] = Counter()
        for status, count in zip(self.statuses, np.bincount(self.status_of), strict=False):
            counts[status] += int(count)
        return counts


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
    for grid in _grids([axis.values for axis in axes], size):
        block = _block(design, paths, grid, names)
        yield block if offers is None else _with_fan(design, paths, block, offers)


def shape_of(axes: Sequence[Axis]) -> tuple[int, ...]:
    return tuple(axis.values.size for axis in axes)


def check_size(count: int) -> None:
    refuse(count > MOST_POINTS, f"{count} points are more than the limit of {MOST_POINTS}")


def _grids(values: list[Array], size: int) -> Iterator[tuple[Array, ...]]:
    """Yield the grid in order, as smaller grids of at most `size` points."""
    runs: list[list[Array]] = []
    step = size
    for axis in reversed(values):
        runs.insert(0, [axis[start : start + step] for start in range(0, axis.size, step)])
        step = max(step // axis.size, 1)
    return itertools.product(*runs)


def _block(design: Design, paths: list[str], grid: Sequence[Array], names: Sequence[str]) -> Block:
    result, kept, refused = _solved(design, paths, grid)
    size = math.prod(axis.size for axis in grid)
    outputs = {name: np.full(size, np.nan) for name in names}
    statuses: list[str] = []
    status_of = np.empty(size, dtype=np.intp)
    if result is not None:
        for name, column in outputs.items():
            value = estimated(result).axial if name == TURBULENCE else getattr(result, name)
            column[kept] = np.ravel(result.full(value))
        statuses, status_of[kept] = _doubts(result)
    for indices, reason in refused:
        # The reason quotes the figures of the first point that it covers.
        status_of[indices[0]], status_of[indices[1:]] = len(statuses), len(statuses) + 1
        statuses += [f"impossible: {reason}", f"impossible, like an earlier point: {reason}"]
    return Block(grid, outputs, statuses, status_of)


def _solved(design: Design, paths: list[str], grid: Sequence[Array]) -> Possible[Result]:
    def solve(columns: Iterable[Array]) -> Result:
        return design.varied(dict(zip(paths, columns, strict=True))).solve()

    # Each input keeps its own axis, so that what depends on it alone is not worked for each point.
    axes, size = np.ix_(*grid), math.prod(axis.size for axis in grid)
    with suppress(InputError):
        return Possible(solve(axes), np.arange(size), [])
    # Without its impossible points it is a grid no more.
    points = [axis.ravel() for axis in np.broadcast_arrays(*axes)]
    return solve_possible(lambda kept: solve(column[kept] for column in points), size)


def _doubts(result: Result) -> tuple[list[str], Indices]:
    """Return each set of broken rules in words, and which of them each point has."""
    rules: list[str] = []
    broken: Any = 0  # one bit for each rule
    for check in result.checks:
        for limit in check.binding:
            if check.rule not in rules:
                rules.append(check.rule)
            if anywhere(breached := check.breaches(limit)):
                broken = broken | np.asarray(breached, dtype=np.int64) << rules.index(check.rule)
    patterns, pattern_of = np.unique(broken, return_inverse=True)
    named = [[rule for bit, rule in enumerate(rules) if bits >> bit & 1] for bits in patterns]
    of_each = np.broadcast_to(pattern_of.reshape(np.shape(broken)), result.circuit.array_shape)
    return [" ".join([DOUBTFUL, *names]) if names else OK for names in named], of_each.ravel()


def _with_fan(design: Design, paths: list[str], point: Block, offers: Offers) -> Block:
    name, figures = "", [np.nan] * len(FAN_OUTPUTS)
    if np.isfinite(point.outputs["pressure_loss"][0]):
        try:
            varied = design.changed(
                {path: one[0] for path, one in zip(paths, point.grid, strict=True)}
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
                    (status,) = point.statuses
                    status = f"{DOUBTFUL} {NOISE}" if status == OK else f"{status} {NOISE}"
                    point = point._replace(statuses=[status])
    outputs = {key: np.array([one]) for key, one in zip(FAN_OUTPUTS, figures, strict=True)}
    return point._replace(outputs=point.outputs | outputs, fans=[name])
