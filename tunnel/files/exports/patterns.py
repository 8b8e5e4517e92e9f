"""The flat pattern of each sheet wall of a contraction, a diffuser or a transition.

They are of the inner surface, with no allowance for seams, flanges or the sheet's thickness.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, quote
from tunnel.files.exports.rings import corner_of, polygon
from tunnel.parts.base.placement import Placement

_ROOT_2 = math.sqrt(2)
_HAIR = 1e-9  # m


class Pattern(NamedTuple):
    """The flat pattern of one wall.

    Its outline, in m, runs along the flow from the inlet and back.
    """

    label: str
    outline: Array


def patterns(place: Placement, count: int) -> list[Pattern]:
    whole = place.pieces[0] if place.component.claim else place  # a nozzle's own convergent
    position = np.linspace(0, 1, count)
    made = whole.component.contour(position)
    straight = np.allclose(made, position)
    if not any(corner_of(end)[1] for end in (whole.inlet, whole.outlet)):
        return list(
            _flat_sided(whole, *([np.array([0.0, 1.0])] * 2 if straight else (position, made)))
        )
    if not straight:
        raise InputError(
            f"{quote(place.name)} is round and contoured, so no flat sheet bends into it. "
            "Export it as .stl, or its wall as .csv."
        )
    return [Pattern("Upper or lower half, cut 2", _unrolled_half(whole))]


def _flat_sided(part: Placement, position: Array, made: Array) -> Iterator[Pattern]:
    """Yield the pattern of each flat-sided wall.

    Each wall bends about one axis only, so it is as long as its own curve.
    """
    ends = [(end.width / 2, end.height / 2, corner_of(end)[0]) for end in (part.inlet, part.outlet)]
    inlet, outlet = np.array(ends, dtype=float)
    wide, high, cut = (inlet + np.outer(made, outlet - inlet)).T
    walls = (
        ("Top or bottom, cut 2", high, cut - wide, wide - cut),
        ("Side, cut 2", wide, cut - high, high - cut),
        (
            "Corner fillet, cut 2 and 2 mirrored",
            (wide + high - cut) / _ROOT_2,
            (wide - high - cut) / _ROOT_2,
            (wide - high + cut) / _ROOT_2,
        ),
    )
    for label, offset, one_edge, other_edge in walls:
        if np.max(other_edge - one_edge) > _HAIR:
            steps = np.hypot(np.diff(position * part.length), np.diff(offset))
            along = np.concatenate([[0.0], np.cumsum(steps)])
            edges = np.column_stack([along, one_edge]), np.column_stack([along, other_edge])[::-1]
            yield Pattern(label, np.vstack(edges))


def _unrolled_half(part: Placement) -> Array:
    """Unroll half a wall by triangulation.

    The edges of its two ends are taken in the order in which they turn.
    """
    ends = list(_upper_half(part))
    edges = [
        (math.atan2(-step[0], step[1]), side)
        for side, end in enumerate(ends)
        for step in np.diff(end, axis=0)
    ]
    edges = [
        (angle if angle > -math.pi / 4 else angle + 2 * math.pi, side) for angle, side in edges
    ]
    flat = [[0j], [complex(np.linalg.norm(ends[1][0] - ends[0][0]))]]
    for _, side in sorted(edges):
        near, far = (ends[one][len(flat[one]) - 1] for one in (side, 1 - side))
        new = ends[side][len(flat[side])]
        seam, edge = far - near, new - near
        along = edge @ seam / (seam @ seam)
        across = np.linalg.norm(np.cross(edge, seam)) / (seam @ seam)
        laid = flat[1 - side][-1] - flat[side][-1]
        flat[side].append(flat[side][-1] + laid * complex(along, -across if side else across))
    outline = np.array([*flat[1], *reversed(flat[0])])
    return np.column_stack([outline.real, outline.imag])


def _upper_half(part: Placement) -> Iterator[Array]:
    """Yield the upper half of each end, as points in space.

    It runs from the middle of one side, over the top, to the middle of the other.
    """
    for section, distance in ((part.inlet, 0.0), (part.outlet, float(part.length))):
        corners, side = polygon(section), float(section.width) / 2
        half = np.vstack([(side, 0.0), corners[: len(corners) // 2], (-side, 0.0)])
        half = half[np.append(True, np.linalg.norm(np.diff(half, axis=0), axis=1) > _HAIR)]
        yield np.column_stack([half, np.full(len(half), distance)])
