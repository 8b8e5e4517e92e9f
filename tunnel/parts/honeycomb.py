"""The honeycomb."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real
from tunnel.core.errors import refuse
from tunnel.core.fields import PROPER_FRACTION, part_length, quantity
from tunnel.core.findings import Check, at_least, at_most
from tunnel.core.units import FRACTION, SMALL_LENGTH
from tunnel.parts.base.component import Component
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Section, short_side
from tunnel.parts.base.sketch import Mark, points
from tunnel.parts.base.stock import Stock
from tunnel.physics.flow import turbulence
from tunnel.physics.losses import conditioners

_MOST_CELLS_DRAWN = 24
_CELLS_ACROSS, _SMALLEST_CELL, _USUAL_CELLS, _USUAL_POROSITY = 120, 0.006, 7, 0.95


@frozen(kw_only=True, eq=False, repr=False)
class Honeycomb(Component):
    """A honeycomb. `roughness` is its cells' own: its loss would vanish with a smooth wall's."""

    kind = "honeycomb"
    starter: ClassVar = {"cell": "12 mm", "length": "90 mm"}
    correlations = (conditioners.eckert_honeycomb, conditioners.mokrani_honeycomb)
    straightens = True
    is_a_grid = True

    cell: Real = quantity(SMALL_LENGTH)
    """The size across one cell."""
    length: Real = part_length()
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""
    porosity: Real = quantity(FRACTION, 1.0, PROPER_FRACTION)
    """The open share of its face."""
    roughness: Real = quantity(SMALL_LENGTH, 0.01e-3)
    """The roughness of its cells."""

    def validate(self) -> None:
        refuse(2 * self.roughness >= self.cell, "roughness: must be less than half the cell")

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        refuse(self.cell > short_side(inlet), "cell: is larger than the section. Check its unit.")
        return inlet, self.length

    def marks(self, place: Placement) -> Iterator[Mark]:
        cells = min(round(float(place.span / self.cell)), _MOST_CELLS_DRAWN)
        for offset in np.linspace(-place.span / 2, place.span / 2, cells + 1)[1:-1]:
            yield Mark(points((0, offset), (self.length, offset)))

    def own_turbulence(self, passage: Passage, distance: Real) -> Real:
        return turbulence.behind_a_honeycomb(distance / self.cell, passage.value("cell_reynolds"))

    def tunnel_rules(self, passage: Passage, test_section: Placement) -> Iterator[Check]:
        yield passage.place.check(
            "honeycomb-length",
            "Length in cells",
            passage.value("cell_length_ratio"),
            at_least(6.0, "warning", "It leaves swirl in the flow. Use smaller or longer cells."),
            at_most(8.0, "info", "It loses more and straightens no better. Shorten it."),
            at_most(10.0, "warning", "It loses more and straightens no better. Shorten it."),
        )

    def cell_length_ratio(self, passage: Passage) -> Real:
        return self.length / self.cell

    def cell_reynolds(self, passage: Passage) -> Real:
        return passage.inlet.unit_reynolds * self.cell / self.porosity

    def cell_roughness(self, passage: Passage) -> Real:
        return self.roughness / self.cell

    def roughness_reynolds(self, passage: Passage) -> Real:
        return passage.inlet.unit_reynolds * self.roughness

    def length_reynolds(self, passage: Passage) -> Real:
        return passage.inlet.unit_reynolds * self.length


def usual_honeycomb(name: str, chamber: Section, stock: Stock) -> Honeycomb:
    """Return a honeycomb of the usual proportions for a settling chamber, with a stock cell."""
    least = max(chamber.hydraulic_diameter / _CELLS_ACROSS, _SMALLEST_CELL)
    cell = next((one for one in stock.cells if one >= least), stock.round_up(least))
    length = stock.round_up(_USUAL_CELLS * cell)
    return Honeycomb(name=name, cell=cell, length=length, porosity=_USUAL_POROSITY)
