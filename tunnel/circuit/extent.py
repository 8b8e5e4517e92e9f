"""The space that a circuit takes: inside its walls, outside them, and in its room."""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from tunnel.circuit.chain import Chain
from tunnel.circuit.layout import Pose, poses
from tunnel.circuit.walls import wall_of, with_its_lining
from tunnel.core.arrays import Real, anywhere, plain
from tunnel.core.units import LENGTH, show
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import span

# Free space before an intake and behind a discharge, in hydraulic diameters: our estimates.
INTAKE_SPACE, DISCHARGE_SPACE = 1.0, 1.5


class Size(NamedTuple):
    """A size in m: `length` along the first component, `breadth` across the floor, `height` up."""

    length: Real
    breadth: Real
    height: Real

    def __str__(self) -> str:
        return " × ".join(show(side, LENGTH, 3) for side in self)


class Interval(NamedTuple):
    low: Real
    high: Real

    @property
    def size(self) -> Real:
        return self.high - self.low

    def widened(self, by: Real) -> "Interval":
        return Interval(self.low - by, self.high + by)


class Box(NamedTuple):
    """A box in the loop's own frame, in m: x and y lie in its plane, and z is out of it."""

    x: Interval
    y: Interval
    z: Interval

    @property
    def sides(self) -> tuple[Real, Real, Real]:
        return self.x.size, self.y.size, self.z.size

    def standing(self, plane: str) -> "Box":
        """Return the box with z upward."""
        return self if plane == "horizontal" else Box(self.x, self.z, self.y)

    def size(self, plane: str) -> Size:
        return Size(*self.standing(plane).sides)


def _interval(values: Iterable[Real]) -> Interval:
    found = list(values)
    if all(isinstance(value, float) for value in found):
        numbers = np.array(found)
        return Interval(float(numbers.min()), float(numbers.max()))
    return Interval(plain(reduce(np.minimum, found)), plain(reduce(np.maximum, found)))


def enclosing(boxes: Iterable[Box]) -> Box:
    axes = zip(*boxes, strict=True)
    return Box(*(_interval(end for interval in axis for end in interval) for axis in axes))


def half_depth(part: Placement, plane: str) -> tuple[Real, Real]:
    """Return half a part's size out of the loop's plane, in m, at its inlet and at its outlet."""
    other = "vertical" if plane == "horizontal" else "horizontal"
    return span(part.inlet, other) / 2, span(part.outlet, other) / 2


def _end(pose: Pose, half_span: Real, depth: Real) -> Box:
    across = np.abs(np.sin(pose.heading)) * half_span, np.abs(np.cos(pose.heading)) * half_span
    x, y = (Interval(at - by, at + by) for at, by in zip(pose[:2], across, strict=True))
    return Box(x, y, Interval(-depth, depth))


def _boxes(circuit: Chain) -> Iterator[Box]:
    """Yield a box round each part's two ends, and round what bulges between them."""
    parts, stations = circuit.pieces, poses(circuit.pieces)
    for part, start, end in zip(parts, stations, stations[1:], strict=False):
        depths = half_depth(part, circuit.plane)
        yield _end(start, part.span / 2, depths[0])
        yield _end(end, part.outlet_span / 2, depths[1])
        if (anywhere(part.legs.turn) or part.component.drives) and part.is_single:
            walls = np.vstack(part.component.sketch(part).walls) @ (1, 1j)
            turned = np.multiply.outer(np.exp(1j * np.asarray(start.heading)), walls)
            x, y = (
                Interval(at + offsets.min(axis=-1), at + offsets.max(axis=-1))
                for at, offsets in ((start.x, turned.real), (start.y, turned.imag))
            )
            yield Box(x, y, Interval(0.0, 0.0))


def inside(circuit: Chain) -> Box:
    return enclosing(_boxes(circuit))


def inside_size(circuit: Chain) -> Size:
    return inside(circuit).size(circuit.plane)


def shell(circuit: Chain) -> Real:
    """Return the thickness of the thickest shell, with any lining, in m."""
    stated = circuit.site.wall
    return _interval(
        with_its_lining(part, wall_of(part, circuit).thickness if stated is None else stated)
        for part in circuit.pieces
    ).high


def motors(circuit: Chain) -> Iterator[Box]:
    """Yield each motor that is outside the stream.

    It is a cube beside the middle of its fan section.
    """
    for part, start in zip(circuit.pieces, poses(circuit.pieces), strict=False):
        if part.component.drives and not circuit.heat.motor_in_stream:
            side, middle = part.component.motor_reach(part), start.advanced(part.length / 2)
            wall = plain(np.maximum(*half_depth(part, circuit.plane))) + shell(circuit)
            x, y = (Interval(at, at).widened(side / 2) for at in middle[:2])
            yield Box(x, y, Interval(wall, wall + side))


def outside(circuit: Chain, within: Box | None = None) -> Box:
    """Return the box with the shell, the motors and an intake's lip.

    `within` is the box from `inside`, if that is at hand.
    """
    first, thickness = circuit.pieces[0], shell(circuit)
    flare = first.component.flare()
    lip = _end(
        Pose(-flare, 0.0, 0.0), first.span / 2 + flare, half_depth(first, circuit.plane)[0] + flare
    )
    walls = Box(*(axis.widened(thickness) for axis in enclosing([within or inside(circuit), lip])))
    x, y, z = enclosing([walls, *motors(circuit)]).standing(circuit.plane)
    rises = _interval(accumulate((part.lift for part in circuit.components), initial=0.0))
    return Box(x, y, Interval(z.low + rises.low, z.high + rises.high)).standing(circuit.plane)


def outside_size(circuit: Chain) -> Size:
    return outside(circuit).size(circuit.plane)


def free_ends(circuit: Chain) -> list[Box]:
    """Return the space that must stay empty at the two ends of an open circuit."""
    if circuit.kind != "open":
        return []
    first, last, end = circuit.pieces[0], circuit.pieces[-1], poses(circuit.pieces)[-1]
    before = first.component.flare() + INTAKE_SPACE * first.inlet.hydraulic_diameter
    after = DISCHARGE_SPACE * last.outlet.hydraulic_diameter
    ends = (
        (Pose(0.0, 0.0, 0.0), -before, first.span, half_depth(first, circuit.plane)[0]),
        (end, after, last.outlet_span, half_depth(last, circuit.plane)[1]),
    )
    return [
        enclosing(_end(at, width / 2, depth) for at in (pose, pose.advanced(distance)))
        for pose, distance, width, depth in ends
    ]


def room_needed(circuit: Chain, within: Box | None = None) -> Box:
    """Return the box with the walking space.

    People may walk in the free space at an open circuit's ends.
    """
    x, y, z = outside(circuit, within).standing(circuit.plane)
    clearance = circuit.site.clearance
    walked = Box(x.widened(clearance), y.widened(clearance), z).standing(circuit.plane)
    return enclosing([walked, *free_ends(circuit)])


def room_round(circuit: Chain, needed: Size) -> Size:
    """Return the room's sides along the tunnel's, in m.

    The tunnel may stand either way round, and a side that is not given is infinite.
    """
    site = circuit.site
    length, width, height = (np.inf if side is None else side for side in site.sides)
    as_given = np.minimum(length / needed.length, width / needed.breadth)
    turned = np.minimum(width / needed.length, length / needed.breadth) > as_given
    if site.length is None or site.width is None:
        turned = np.False_  # one side alone is meant as it is named
    along, across = np.where(turned, width, length), np.where(turned, length, width)
    return Size(plain(along), plain(across), height)


def room_box(circuit: Chain) -> Box:
    """Return the room, with the tunnel in the middle of its floor.

    A side that is not given is the one needed.
    """
    needed = room_needed(circuit)
    size = needed.size(circuit.plane)
    x, y, z = needed.standing(circuit.plane)
    spare = np.nan_to_num(np.array(room_round(circuit, size)) - np.array(size), posinf=0.0)
    room = Box(x.widened(spare[0] / 2), y.widened(spare[1] / 2), Interval(z.low, z.high + spare[2]))
    return room.standing(circuit.plane)
