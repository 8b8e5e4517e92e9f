"""The sizes that a workshop cuts and buys, in millimetres or in inches. Each is given in m."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from attrs import frozen

from tunnel.core.arrays import Real
from tunnel.core.data import catalog
from tunnel.core.units import INCH
from tunnel.parts.base.sections import Circle, Rectangle, Section
from tunnel.physics.preferred_numbers import preferred_numbers

_DECIMALS = 9  # so that 36 in is the very length that a file's "36 in" is read as


class Mesh(NamedTuple):
    """A woven cloth."""

    wires: int  # to the inch
    wire: float


@frozen
class Stock:
    """One system's stock, from `catalogs/stock.toml`, which describes each entry."""

    least_step: float
    steps: tuple[tuple[float, float], ...]
    meshes: tuple[Mesh, ...]
    cells: tuple[float, ...]
    splitter: tuple[float, ...]
    silencers: tuple[float, ...]
    lining: float
    walkways: tuple[float, ...]
    listed_wheels: tuple[float, ...]

    def at_least(self, length: Real) -> float:
        """Return a length at the next millimetre, or the next eighth of an inch."""
        return in_steps(length, self.least_step, math.ceil)

    def at_most(self, length: Real) -> float:
        """Return a length at the millimetre, or the eighth of an inch, below it."""
        return in_steps(length, self.least_step, math.floor)

    def nearest(self, length: Real) -> float:
        """Return a length at the nearest millimetre, or the nearest eighth of an inch."""
        return in_steps(length, self.least_step, round)

    def cut(self, section: Section) -> Section:
        """Return a section with its sizes at the nearest millimetre, or eighth of an inch."""
        if isinstance(section, Circle):
            return Circle(self.nearest(section.diameter))
        if isinstance(section, Rectangle):
            width, height = self.nearest(section.width), self.nearest(section.height)
            return Rectangle(width, height, self.at_most(section.chamfer), section.shape)
        return section

    def round_up(self, length: Real) -> float:
        """Return the next round size, whose step grows with it."""
        return in_steps(length, self._step_at(length), math.ceil)

    def round_down(self, length: Real) -> float:
        """Return the round size below a length."""
        return in_steps(length, self._step_at(length), math.floor)

    def wheels(self, low: float, high: float) -> list[float]:
        """Return the diameters of fan between two, the smallest first."""
        if not self.listed_wheels:
            return preferred_numbers(low, high)
        feet = range(round(self.listed_wheels[-1] / (12 * INCH)) + 1, int(high / (12 * INCH)) + 2)
        sizes = (*self.listed_wheels, *(round(12 * INCH * one, _DECIMALS) for one in feet))
        return [size for size in sizes if low <= size <= high]

    def _step_at(self, length: Real) -> float:
        return next(step for start, step in reversed(self.steps) if length >= start)


@cache
def stock_in(system: str) -> Stock:
    """Return the stock of a system of units: "si" or "us"."""
    entry = catalog("stock")[system]

    def size(listed: float) -> float:
        return round(listed * float(entry["unit"]), _DECIMALS)

    return Stock(
        least_step=size(entry["least_step"]),
        steps=tuple((size(start), size(step)) for start, step in entry["steps"]),
        meshes=tuple(Mesh(count, size(wire)) for count, wire in entry["meshes"]),
        cells=tuple(map(size, entry["cells"])),
        splitter=tuple(map(size, entry["splitter"])),
        silencers=tuple(map(size, entry["silencers"])),
        lining=size(entry["lining"]),
        walkways=tuple(map(size, entry["walkways"])),
        listed_wheels=tuple(map(size, entry.get("wheels", ()))),
    )


def in_steps(length: Real, step: float, whole: Callable[[float], int]) -> float:
    """Return a length in m as a whole number of steps. `whole` says which way it is rounded."""
    return round(whole(round(float(length) / step, 6)) * step, _DECIMALS)
