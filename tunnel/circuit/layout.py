"""Lay a circuit out in its plane. It starts at the origin, heading along x."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from attrs import evolve

from tunnel.circuit.chain import Chain
from tunnel.core.arrays import Array, Real, plain
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sketch import Sketch

_PARALLEL = 1e-6
_MOST_GAPS = 200_000  # worked out at once


class Pose(NamedTuple):
    """A point on the centre line, and the direction of the flow there."""

    x: Real
    y: Real
    heading: Real

    def advanced(self, distance: Real, turn: Real = 0.0) -> "Pose":
        x = self.x + distance * np.cos(self.heading)
        y = self.y + distance * np.sin(self.heading)
        return Pose(x, y, self.heading + turn)

    def to_plane(self, local: Array) -> Array:
        cosine, sine = np.cos(self.heading), np.sin(self.heading)
        placed: Array = local @ np.array([[cosine, sine], [-sine, cosine]]) + (self.x, self.y)
        return placed


def poses(parts: Sequence[Placement]) -> list[Pose]:
    """Return the position and the heading at each part's inlet, and at the last outlet."""
    found = [Pose(0.0, 0.0, 0.0)]
    for part in parts:
        before, turn, after = part.legs
        found.append(found[-1].advanced(before, turn).advanced(after))
    return found


class Closure(NamedTuple):
    """Where the last outlet lies from the first inlet."""

    along: Real
    across: Real
    turned: Real
    length: Real  # of the centre line

    @property
    def gap(self) -> Real:
        return plain(np.hypot(self.along, self.across))


def closure(circuit: Chain) -> Closure:
    end = poses(circuit.pieces)[-1]
    return Closure(end.x, end.y, end.heading, sum(part.length for part in circuit.pieces))


class Outline(NamedTuple):
    """One component's parts, drawn in the plane of the loop."""

    place: Placement
    sketches: list[Sketch]
    middle: Pose


def outlines(circuit: Chain) -> list[Outline]:
    """Return each part's outline in the loop's plane, for a single design."""
    starts = iter(poses(circuit.pieces))
    found = []
    for place, start in zip(circuit.placements, poses(circuit.placements), strict=False):
        parts = place.pieces
        sketches = [_moved(part.component.sketch(part), next(starts)) for part in parts]
        before, turn, _ = place.legs
        middle = start.advanced(before, turn / 2) if turn else start.advanced(before / 2)
        found.append(Outline(place, sketches, middle))
    return found


def _moved(sketch: Sketch, start: Pose) -> Sketch:
    marks = tuple(evolve(mark, points=start.to_plane(mark.points)) for mark in sketch.marks)
    left, right = start.to_plane(sketch.left), start.to_plane(sketch.right)
    return evolve(sketch, left=left, right=right, marks=marks)


def bounds(drawn: Sequence[Outline]) -> tuple[Array, Array]:
    """Return the lowest and the highest x and y of the inside of the walls, in m."""
    sketches = [sketch for outline in drawn for sketch in outline.sketches]
    walls = np.vstack([wall for sketch in sketches for wall in (sketch.left, sketch.right)])
    return walls.min(axis=0), walls.max(axis=0)


class Clearance(NamedTuple):
    gap: Real  # negative where the two would occupy the same space, and infinite if never beside
    one: str
    other: str


def clearances(circuit: Chain) -> list[Clearance]:
    """Return the gap, in m, from each straight part to the nearest return leg.

    That is a later part that runs back beside it.
    """
    parts = circuit.pieces
    straight = [
        (part, pose)
        for part, pose in zip(parts, poses(parts), strict=False)
        if np.count_nonzero(part.length) and not np.count_nonzero(part.legs.turn)
    ]
    if not straight or not any(np.count_nonzero(part.legs.turn) for part in parts):
        return []
    rows = [(*pose, part.length, part.span / 2, part.outlet_span / 2) for part, pose in straight]
    sizes = np.array(np.broadcast_arrays(*(value for row in rows for value in row)))
    shape, count = sizes.shape[1:], len(rows)
    table = sizes.reshape(count, len(rows[0]), -1).swapaxes(0, 1)  # by size, part and element
    found, step = [], max(_MOST_GAPS // table[0].size, 1)
    for start in range(0, count, step):
        block = _gaps(table[:, start : start + step, None], table[:, None])
        for index, gaps in enumerate(block, start):
            least = gaps[index:].min(axis=1)
            if np.isfinite(least.min()):
                gap, nearest = gaps[index:].min(axis=0).reshape(shape), index + least.argmin()
                found.append(
                    Clearance(plain(gap), straight[index][0].name, straight[nearest][0].name)
                )
    return found


def _gaps(one: Array, others: Array) -> Array:
    """Return the gaps in m between one part and others.

    In the first part's frame, each other one starts at `along` and runs back.
    """
    x, y, heading, length, *_ = one
    shift = (others[0] - x + 1j * (others[1] - y)) * np.exp(-1j * heading)
    along, apart = shift.real, np.abs(shift.imag)
    start, end = np.maximum(along - others[3], 0.0), np.minimum(along, length)

    def half_span(part: Array, distance: Array) -> Array:
        *_, length, inlet, outlet = part
        return np.asarray(inlet + (outlet - inlet) * distance / np.where(length > 0, length, 1.0))

    at_ends = [apart - half_span(one, at) - half_span(others, along - at) for at in (start, end)]
    beside = (np.cos(others[2] - heading) < _PARALLEL - 1) & (end > start)
    return np.where(beside, np.minimum(*at_ends), np.inf)


def tightest(circuit: Chain) -> Clearance | None:
    """Return the least clearance.

    With arrays, it names the parts that come nearest in any element.
    """
    if not (found := clearances(circuit)):
        return None
    nearest = min(found, key=lambda one: float(np.min(one.gap)))
    return nearest._replace(gap=plain(reduce(np.minimum, (one.gap for one in found))))
