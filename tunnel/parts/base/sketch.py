"""What a component looks like in the plane of the loop.

Coordinates are the component's own: x runs along the entering flow and y to its left.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Array, Real


@frozen
class Mark:
    """A line or a shape inside the walls, such as a vane or a screen."""

    points: Array
    filled: bool = False
    dashed: bool = False


@frozen
class Sketch:
    left: Array  # points along each wall, from inlet to outlet
    right: Array
    marks: tuple[Mark, ...] = ()
    walled: bool = True

    @property
    def walls(self) -> tuple[Array, Array]:
        return self.left, self.right


def points(*pairs: Sequence[Real]) -> Array:
    return np.array(pairs, dtype=float)


def symmetric(along: Array, half_spans: Array, marks: Iterable[Mark] = ()) -> Sketch:
    left = np.column_stack([along, half_spans])
    return Sketch(left, left * (1, -1), tuple(marks))


def across(position: Real, span: Real, *, dashed: bool = False) -> Mark:
    """Draw a line from wall to wall."""
    return Mark(points((position, -span / 2), (position, span / 2)), dashed=dashed)


def ellipse(centre: Real, length: Real, thickness: Real) -> Mark:
    """Draw a filled body on the centre line."""
    angles = np.linspace(0, 2 * np.pi, 33)
    outline = [centre + length / 2 * np.cos(angles), thickness / 2 * np.sin(angles)]
    return Mark(np.column_stack(outline), filled=True)
