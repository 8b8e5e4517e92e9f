"""Reduce a pitot traverse of a rectangular or a round section."""

import math
from collections.abc import Iterator

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Array, Real
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError, argument, refuse
from tunnel.core.findings import Finding
from tunnel.core.records import Record
from tunnel.core.units import FRACTION, SMALL_LENGTH, SPEED, show
from tunnel.physics.constants import GRAVITY
from tunnel.studies.traverse import probe_rules

# Printed velocities are rounded, and rest on their author's densities. Beyond this they disagree.
DISAGREEMENT = 0.03
_WALL_LAW_MEAN = 7 / 8  # of a one-seventh power profile, over its value at the outermost point
_SAME_LINE = 0.004  # a share of the section: positions this close are on one line of the grid
_ON_THE_WALL = 1e-9
_WEAK_READING, _LEAST_STRONG = 0.1, 0.75  # shares of the largest pressure, and of the points


@frozen(eq=False)
class Uniformity(Record):
    """How even the velocity is in the core of a traverse."""

    points: int
    """The number of points in the core."""
    mean: float
    """Their mean velocity, in m/s."""
    largest_deviation: float
    """The largest departure from that mean, as a fraction of it."""
    rms_deviation: float
    """The root mean square of the departures, as a fraction of that mean."""


@frozen(kw_only=True, slots=False, eq=False)
class Traverse:
    """Velocities over a section, in SI.

    x runs across the width and y up the height, from a corner of the section or round it.
    """

    x: Array
    y: Array
    velocity: Array
    width: float
    height: float
    printed: Array | None = None  # NaN where none is printed
    core: float = 0.8  # of the width and of the height
    is_round: bool = False
    asked_rule: str | None = None
    reversed_at: str = ""  # the lines whose reading was negative, and counts as zero

    def __attrs_post_init__(self) -> None:
        for name, positions, size, side in (
            ("x", self.x, self.width, "width"),
            ("y", self.y, self.height, "height"),
        ):
            if positions.min() < -_ON_THE_WALL or positions.max() > size + _ON_THE_WALL:
                raise InputError(
                    f"{name} runs from {show(positions.min(), SMALL_LENGTH)} to "
                    f"{show(positions.max(), SMALL_LENGTH)}, outside the {side} of "
                    f"{show(size, SMALL_LENGTH)}. x is across the width, and y up the height."
                )
        refuse(self.velocity < 0, "a velocity is negative")
        refuse(not self.velocity.any(), "every velocity is zero")
        if self.asked_rule not in (None, probe_rules.EQUAL_AREA) and self._by_rule is None:
            raise InputError(
                f"its points are not those of the {self.asked_rule} rule. "
                f"Leave out {argument('rule')}, or leave out the file to see the rule's positions."
            )
        if self.is_round:
            refuse(self._radii > 1 + _SAME_LINE, "a point lies outside the circle")
            refuse(_lines(self._radii, 2.0)[0].size < 2, "a traverse needs two or more radii")
            return
        rows, row_of = _lines(self.y, self.height)
        counts = [_lines(self.x[row_of == row], self.width)[0].size for row in range(rows.size)]
        if rows.size < 2 or min(counts) < 2:
            raise InputError("a traverse needs two or more rows of y, each with two or more x")

    @cached_property
    def _radii(self) -> Array:
        """The radius of each point, over the section's."""
        return np.asarray(2 * np.hypot(self.x / self.width - 0.5, self.y / self.height - 0.5))

    @cached_property
    def _by_rule(self) -> tuple[str, Array] | None:
        if self.asked_rule == probe_rules.EQUAL_AREA:
            return None
        if self.is_round:
            depth = (1 - self._radii) / 2
            return probe_rules.recognised(depth, np.full(depth.size, 0.5), is_round=True)
        return probe_rules.recognised(self.x / self.width, self.y / self.height, is_round=False)

    @property
    def rule(self) -> str | None:
        """The logarithmic rule that its points stand on. That allows for the walls by itself."""
        return self._by_rule and (self.asked_rule or self._by_rule[0])

    def _weights(self, wall_law: bool) -> Array:
        if self._by_rule is not None:
            return self._by_rule[1]
        if self.is_round:
            return _ring_shares(np.minimum(self._radii, 1.0), wall_law)
        rows, row_of = _lines(self.y, self.height)
        weights = _shares(rows, self.height, wall_law)[row_of]
        for row in range(rows.size):
            weights[row_of == row] *= _shares(self.x[row_of == row], self.width, wall_law)
        return np.asarray(weights)

    @cached_property
    def mean_by_cells(self) -> float:
        """The mean velocity, in m/s, if each point stands for its cell.

        The outer cells reach the walls.
        """
        return float(self._weights(wall_law=False) @ self.velocity)

    @cached_property
    def mean_with_wall_law(self) -> float:
        """The mean velocity, in m/s, with a one-seventh power law at the walls.

        The law runs from each outermost point to its wall.
        """
        return float(self._weights(wall_law=True) @ self.velocity)

    @property
    def flow(self) -> float:
        return self.mean_by_cells * self.width * self.height * (math.pi / 4 if self.is_round else 1)

    @property
    def uniformity(self) -> Uniformity | None:
        reach = self.core / 2 + _ON_THE_WALL
        inside = (abs(self.x / self.width - 0.5) <= reach) & (
            abs(self.y / self.height - 0.5) <= reach
        )
        if self.is_round:
            inside = self._radii <= 2 * reach
        weights = self._weights(wall_law=False)[inside]
        if np.count_nonzero(inside) < 2 or not (weights * self.velocity[inside]).any():
            return None
        mean = float(np.average(self.velocity[inside], weights=weights))
        deviation = self.velocity[inside] / mean - 1
        rms = float(np.sqrt(np.average(deviation**2, weights=weights)))
        return Uniformity(int(deviation.size), mean, float(abs(deviation).max()), rms)

    @property
    def disagreements(self) -> list[int]:
        """The points whose printed velocity is not what their reading gives, worst first."""
        if self.printed is None:
            return []
        miss = np.nan_to_num(abs(self.printed - self.velocity))
        flagged = np.flatnonzero(miss > DISAGREEMENT * self.velocity)
        return sorted(flagged.tolist(), key=lambda index: -miss[index])

    @property
    def findings(self) -> list[Finding]:
        return [*self._plane_findings(), *self._printed_findings()]

    def _plane_findings(self) -> Iterator[Finding]:
        advice = "Traverse farther from any bend, fan or diffuser."
        if self.reversed_at:
            message = (
                f"A negative reading counts as zero, at {self.reversed_at}. The air may run "
                f"backwards there, so the flow is overstated. {advice}"
            )
            yield Finding("reversed-flow", "warning", "Traverse", message)
        pressures = self.velocity**2
        strong = float(np.mean(pressures > _WEAK_READING * pressures.max()))
        if strong < _LEAST_STRONG:
            message = (
                f"Only {show(strong, FRACTION, 2)} of the readings pass a tenth of the largest, "
                f"and AMCA 203 asks for {show(_LEAST_STRONG, FRACTION)}. {advice}"
            )
            yield Finding("traverse-plane", "warning", "Traverse", message, strong, _LEAST_STRONG)

    def _printed_findings(self) -> list[Finding]:
        flagged = self.disagreements
        if self.printed is None:
            return []
        if 2 * len(flagged) > self.velocity.size:
            ratio = self.mean_by_cells / float(np.nanmean(self.printed) or 1.0)
            message = (
                f"Most printed velocities disagree with their readings, which give "
                f"{show(ratio, FRACTION, 3)} of them. Check --incline and the densities."
            )
            return [Finding("printed-velocity", "fail", "Traverse", message)]
        return [
            Finding(
                "printed-velocity",
                "warning",
                f"y = {show(self.y[index], SMALL_LENGTH)}, x = {show(self.x[index], SMALL_LENGTH)}",
                f"It prints {show(self.printed[index], SPEED)}, but its reading gives "
                f"{show(self.velocity[index], SPEED, 3)}. The reading is used.",
                float(self.printed[index]),
                float(self.velocity[index]),
            )
            for index in flagged
        ]


def manometer_pressure(reading: Array, liquid_density: float, incline: float) -> Array:
    """Return a manometer's pressure in Pa, from its reading in m.

    `incline` is from the horizontal, in radians.
    """
    return liquid_density * GRAVITY * reading * float(np.sin(incline))


def pitot_velocity(dynamic_pressure: Array, density: Real) -> Array:
    """Return the velocity in m/s at a perfect probe. A negative reading gives a negative one."""
    return np.asarray(np.sign(dynamic_pressure) * np.sqrt(2 * abs(dynamic_pressure) / density))


def _shares(positions: Array, size: float, wall_law: bool) -> Array:
    """Return each point's share of a line across the section. Points at one place split a cell."""
    lines, line_of = _lines(positions, size)
    edges = np.concatenate([[0.0], (lines[1:] + lines[:-1]) / 2, [size]])
    widths = np.diff(edges)
    if wall_law:
        widths[0] -= (1 - _WALL_LAW_MEAN) * lines[0]
        widths[-1] -= (1 - _WALL_LAW_MEAN) * (size - lines[-1])
    return np.asarray((widths / np.bincount(line_of))[line_of] / size)


def _ring_shares(radii: Array, wall_law: bool) -> Array:
    """Return each point's share of a circle of unit radius. Rings meet midway by area."""
    rings, ring_of = _lines(radii, 2.0)
    edges = np.concatenate([[0.0], (rings[1:] ** 2 + rings[:-1] ** 2) / 2, [1.0]])
    areas = np.diff(edges)
    if wall_law:
        # The integral of a one-seventh power from the outermost points to the wall.
        gap = 1 - rings[-1]
        areas[-1] += 2 * gap * (_WALL_LAW_MEAN - 7 / 15 * gap) - (1 - rings[-1] ** 2)
    return np.asarray((areas / np.bincount(ring_of))[ring_of])


def _lines(positions: Array, size: float) -> tuple[Array, np.ndarray]:
    """Return the distinct lines of the grid, and the line that each position is on."""
    starts = [float(positions.min())]
    for position in np.unique(positions).tolist():
        if position - starts[-1] > _SAME_LINE * size:
            starts.append(position)
    line_of = np.searchsorted(starts, positions, side="right") - 1
    return np.bincount(line_of, positions) / np.bincount(line_of), line_of
