"""Cross-sections: rectangular, chamfered, oval, round, or known only by area and perimeter."""

import math
from collections.abc import Hashable
from typing import Any, TypeAlias

import numpy as np
from attrs import NOTHING, astuple, frozen

from tunnel.core.arrays import Real, anywhere, first, plain
from tunnel.core.cached import cached_property
from tunnel.core.errors import refuse
from tunnel.core.fields import NOT_NEGATIVE, choice, nested, quantity, text
from tunnel.core.units import AREA, BORE, LENGTH, show
from tunnel.physics.friction import factor as friction

_ROUNDED_OFF = 4 - math.pi  # the area that rounding four corners takes, over the radius squared
_TYPED = 0.005  # how far a perimeter may fall short of a circle's, by rounding


class _Shape:
    @cached_property
    def likeness(self: Any) -> Hashable:
        """A key that is equal for equal sections, and quick to compare.

        One of arrays is like no other.
        """
        return object() if isinstance(self.area, np.ndarray) else (type(self), *astuple(self))


@frozen(slots=False, cache_hash=True)
class Rectangle(_Shape):
    """A rectangle. `chamfer` is cut from each side at each corner, to make an octagon.

    With the `shape` "flat_oval", its two short sides are half circles.
    """

    width: Real = quantity(LENGTH)
    """The level size across the flow."""
    height: Real = quantity(LENGTH)
    """The upright size across the flow."""
    chamfer: Real = quantity(LENGTH, 0.0, NOT_NEGATIVE)
    """The leg of each cut corner, to make an octagon."""
    shape: str = choice(("rectangle", "flat_oval"), "rectangle")
    """A flat oval has half circles for its short sides."""

    def __attrs_post_init__(self) -> None:
        if not anywhere(self.chamfer):
            return
        too_deep = (2 * self.chamfer > self.width) | (2 * self.chamfer > self.height)
        refuse(too_deep, "chamfer: must be at most half the shorter side")
        refuse(self.is_oval & (self.chamfer > 0), "chamfer: a flat oval has none")

    @property
    def is_oval(self) -> bool:
        return self.shape == "flat_oval"

    @cached_property
    def area(self) -> Real:
        if self.is_oval:
            return self.width * self.height - _ROUNDED_OFF * (short_side(self) / 2) ** 2
        return self.width * self.height - 2 * self.chamfer**2

    @cached_property
    def perimeter(self) -> Real:
        if self.is_oval:
            return 2 * (self.width + self.height) - _ROUNDED_OFF * short_side(self)
        return 2 * (self.width + self.height) - 4 * (2 - math.sqrt(2)) * self.chamfer

    @cached_property
    def hydraulic_diameter(self) -> Real:
        return 4 * self.area / self.perimeter

    def __str__(self) -> str:
        return f"{show(self.width, BORE)} × {show(self.height, BORE)}{' oval' * self.is_oval}"


@frozen(slots=False, cache_hash=True)
class Circle(_Shape):
    """A round section."""

    diameter: Real = quantity(LENGTH)
    """The diameter inside the walls."""

    @cached_property
    def area(self) -> Real:
        return math.pi / 4 * self.diameter**2

    @property
    def perimeter(self) -> Real:
        return math.pi * self.diameter

    @property
    def hydraulic_diameter(self) -> Real:
        return self.diameter

    @property
    def width(self) -> Real:
        return self.diameter

    @property
    def height(self) -> Real:
        return self.diameter

    def __str__(self) -> str:
        return f"⌀ {show(self.diameter, BORE)}"


@frozen(slots=False, cache_hash=True)
class AnySection(_Shape):
    """A section that is known by its area and its wetted perimeter.

    It is drawn as the rectangle that has both, wider than high, or as a square with round corners.
    """

    area: Real = quantity(AREA)
    """The area of the section."""
    perimeter: Real = quantity(LENGTH)
    """The wetted perimeter."""

    def __attrs_post_init__(self) -> None:
        least = np.sqrt(4 * math.pi * self.area)
        refuse(
            self.perimeter < least * (1 - _TYPED),
            lambda where: (
                "perimeter: no shape of that area has less than a circle's, "
                f"{show(first(least, where), LENGTH)}"
            ),
        )

    @cached_property
    def hydraulic_diameter(self) -> Real:
        return 4 * self.area / self.perimeter

    def _side(self, sign: int) -> Real:
        quarter = self.perimeter / 4
        beyond_square = quarter**2 - self.area
        beyond_circle = np.maximum(4 * quarter**2 - math.pi * self.area, 0.0)
        rounded = (self.perimeter - np.sqrt(_ROUNDED_OFF * beyond_circle)) / math.pi
        oblong = quarter + sign * np.sqrt(np.maximum(beyond_square, 0.0))
        return plain(np.where(beyond_square > 0, oblong, rounded))

    @property
    def width(self) -> Real:
        return self._side(1)

    @property
    def height(self) -> Real:
        return self._side(-1)

    def __str__(self) -> str:
        return f"{show(self.area, AREA)}, perimeter {show(self.perimeter, LENGTH)}"


Section: TypeAlias = Rectangle | Circle | AnySection


@frozen
class Like:
    """A section that stands for the inlet of the component of this name."""

    like: str = text()
    """The part whose inlet it matches."""


def section(default: Any = NOTHING, *, rivals: tuple[str, ...] = ()) -> Any:
    """Declare a cross-section. Until its component is placed, it may hold a `Like`."""
    return nested(Rectangle, Circle, AnySection, Like, default=default, rivals=rivals)


def resized(section: Section, factor: Real) -> Section:
    if isinstance(section, Circle):
        return Circle(section.diameter * factor)
    if isinstance(section, AnySection):
        return AnySection(section.area * factor**2, section.perimeter * factor)
    width, height = section.width * factor, section.height * factor
    return Rectangle(width, height, section.chamfer * factor, section.shape)


def widened(section: Section, by: Real) -> Section:
    """Return a section with each of its walls moved outward by a distance in m."""
    if not anywhere(by):
        return section
    if isinstance(section, Circle):
        return Circle(section.diameter + 2 * by)
    if isinstance(section, AnySection):
        return resized(section, 1 + 2 * by / short_side(section))
    chamfer = section.chamfer + (2 - math.sqrt(2)) * by * (section.chamfer > 0)
    return Rectangle(section.width + 2 * by, section.height + 2 * by, chamfer, section.shape)


def part_way(inlet: Section, outlet: Section, share: Real) -> Section:
    """Return the section a share of the way along straight walls.

    Between two shapes it is an octagon.
    """

    def between(start: Real, end: Real) -> Real:
        return start + share * (end - start)

    width, height = between(inlet.width, outlet.width), between(inlet.height, outlet.height)
    if isinstance(inlet, Circle) and isinstance(outlet, Circle):
        return Circle(width)
    cut = between(*(1 - end.area / (end.width * end.height) for end in (inlet, outlet)))
    chamfer = np.sqrt(np.where(cut > 1e-9, cut, 0.0) * width * height / 2)
    return Rectangle(width, height, np.minimum(chamfer, np.minimum(width, height) / 2))


def narrower(one: Section, other: Section) -> Section:
    """Return the narrower of two sections, element by element for arrays."""
    is_first = one.area <= other.area
    if np.all(is_first) or not anywhere(is_first):
        return one if np.all(is_first) else other
    perimeter = np.where(is_first, one.perimeter, other.perimeter)
    return AnySection(np.minimum(one.area, other.area), perimeter)


def has_square_corners(section: Section) -> bool:
    return isinstance(section, Rectangle) and not (section.is_oval or anywhere(section.chamfer))


def has_a_floor(section: Section) -> bool:
    return isinstance(section, Rectangle) and not section.is_oval


def floor_share(section: Section) -> Real:
    """Return the share of the perimeter that is a level floor."""
    return (section.width - 2 * getattr(section, "chamfer", 0.0)) / section.perimeter


def span(section: Section, plane: str) -> Real:
    """Return the size of a section in the plane of the loop, in m."""
    return section.width if plane == "horizontal" else section.height


def short_side(section: Section) -> Real:
    return plain(np.minimum(section.width, section.height))


def side_ratio(section: Section) -> Real:
    return plain(short_side(section) / np.maximum(section.width, section.height))


def equal_area_radius(section: Section) -> Real:
    return plain(np.sqrt(section.area / math.pi))


def laminar_factor(section: Section) -> Real:
    """Return f Re in laminar flow. Any shape but a circle is taken as its rectangle."""
    if isinstance(section, Circle):
        return friction.CIRCLE_POISEUILLE
    return friction.rectangle_poiseuille(side_ratio(section))


def mismatch(one: Section, other: Section) -> Real:
    """Return the largest relative difference between two sections.

    It compares their areas, and their sides or else their perimeters.
    """
    pairs = [(one.width, other.width), (one.height, other.height), (one.area, other.area)]
    if isinstance(one, AnySection) or isinstance(other, AnySection):
        pairs[:2] = [(one.perimeter, other.perimeter)]
    largest: Real = 0.0
    for mine, theirs in pairs:
        largest = np.maximum(largest, np.abs(mine / theirs - 1))
    return plain(largest)
