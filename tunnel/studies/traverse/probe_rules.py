"""Where to put a probe, so that a plain or a weighted mean of its readings is the duct's mean.

The log-linear and log-Tchebycheff positions are those of ISO 3966 and ASHRAE Standard 111, as
instrument makers' guides repeat them. They allow for the fall of the velocity at the wall.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, argument

EQUAL_AREA, LOG_LINEAR, LOG_TCHEBYCHEFF = RULES = ("equal-area", "log-linear", "log-tchebycheff")
# From one wall as far as the middle, over the diameter or the side, by the number of points.
_ON_A_DIAMETER = {
    LOG_LINEAR: {
        6: (0.032, 0.135, 0.321),
        8: (0.021, 0.117, 0.184, 0.345),
        10: (0.019, 0.077, 0.153, 0.217, 0.361),
    },
    LOG_TCHEBYCHEFF: {
        6: (0.032, 0.137, 0.312),
        8: (0.024, 0.100, 0.194, 0.334),
        10: (0.019, 0.076, 0.155, 0.205, 0.357),
    },
}
_ON_A_SIDE = {5: (0.074, 0.288, 0.5), 6: (0.061, 0.235, 0.437), 7: (0.053, 0.203, 0.366, 0.5)}
# The log-linear rule's 26 points in a rectangle: across, then each height with its weight.
_LOG_LINEAR_QUARTER = {
    0.092: {0.034: 2, 0.092: 2, 0.25: 5, 0.5: 6},
    0.3675: {0.034: 3, 0.25: 3, 0.3675: 6},
}
_MOST_POINTS = 50
_NEAR = 0.006  # a share of a side: a probe this close to a rule's position is on it


class Pattern(NamedTuple):
    """Points over the sides, from a corner. In a round duct, those on one diameter, from a wall."""

    rule: str
    x: Array
    y: Array
    weight: Array


def recognised(x: Array, y: Array, *, is_round: bool) -> tuple[str, Array] | None:
    """Return the logarithmic rule that points stand on, and their weights.

    None if they are on none. In a round duct, `x` is the distance from the nearest wall. A point on
    the axis has no weight.
    """
    found = []
    for pattern in _logarithmic(is_round):
        wanted = pattern.x <= 0.5 if is_round else np.full(pattern.x.size, True)
        misses = np.maximum(
            abs(x[:, None] - pattern.x[wanted]), abs(y[:, None] - pattern.y[wanted])
        )
        nearest, miss = misses.argmin(axis=1), misses.min(axis=1)
        counted = ~(is_round & (x > 0.5 - _NEAR))
        repeats = np.bincount(nearest[counted], minlength=wanted.sum())
        if repeats.all() and miss[counted].max() <= _NEAR:
            weight = counted * (pattern.weight[wanted] / repeats)[nearest]
            found.append((miss[counted].max(), pattern.rule, weight / weight.sum()))
    return min(found, key=lambda one: one[0])[1:] if found else None


def _logarithmic(is_round: bool) -> Iterator[Pattern]:
    if is_round:
        for rule, table in _ON_A_DIAMETER.items():
            yield from (on_a_diameter(rule, points) for points in table)
        return
    yield (upright := in_a_rectangle(LOG_LINEAR, 0, 0))
    yield upright._replace(x=upright.y, y=upright.x)
    for across in _ON_A_SIDE:
        yield from (in_a_rectangle(LOG_TCHEBYCHEFF, across, up) for up in _ON_A_SIDE)


def on_a_diameter(rule: str, points: int) -> Pattern:
    _check(points)
    if rule != EQUAL_AREA:
        x = _tabled(_ON_A_DIAMETER[rule], points, rule)
    elif points % 2:
        raise InputError(f"{argument('points')}: a diameter takes an even number")
    else:
        x = _mirrored((1 - np.sqrt((2 * np.arange(points // 2) + 1) / points)) / 2)
    return Pattern(rule, x, np.full(x.size, 0.5), np.ones(x.size))


def in_a_rectangle(rule: str, across: int, up: int) -> Pattern:
    if rule == LOG_LINEAR:
        weights = {
            (x, y): weight
            for near, column in _LOG_LINEAR_QUARTER.items()
            for low, weight in column.items()
            for x in (near, 1 - near)
            for y in (low, 1 - low)
        }
        return Pattern(rule, *np.array([(*place, weights[place]) for place in sorted(weights)]).T)

    def line(points: int) -> Array:
        _check(points)
        if rule == EQUAL_AREA:
            return (np.arange(points) + 0.5) / points
        return _tabled(_ON_A_SIDE, points, rule)

    x, y = (one.ravel() for one in np.meshgrid(line(across), line(up)))
    return Pattern(rule, x, y, np.ones(x.size))


def _check(points: int) -> None:
    if not 2 <= points <= _MOST_POINTS:
        raise InputError(f"{argument('points')}: must be from 2 to {_MOST_POINTS}")


def _tabled(table: dict[int, tuple[float, ...]], points: int, rule: str) -> Array:
    if points not in table:
        counts = ", ".join(map(str, table))
        raise InputError(f"{argument('points')}: the {rule} rule takes one of {counts}")
    return _mirrored(table[points])


def _mirrored(half: Sequence[float]) -> Array:
    return np.array(sorted({*half, *(1 - one for one in half)}))
