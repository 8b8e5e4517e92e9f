"""The convergent-divergent insert, built from simpler components."""

from attrs import frozen

from tunnel.core.arrays import Real
from tunnel.core.errors import refuse
from tunnel.core.fields import PROPER_FRACTION, choice, flag, nested, quantity
from tunnel.core.units import FRACTION, LENGTH, SMALL_LENGTH
from tunnel.parts.base.component import Claim, Component
from tunnel.parts.base.passage import Passage, Term
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Section, section
from tunnel.parts.base.stream import Station
from tunnel.parts.base.walled import Walled
from tunnel.parts.ducts import Model, TestSection
from tunnel.parts.honeycomb import Honeycomb
from tunnel.parts.transitions import Contraction, Diffuser
from tunnel.physics.contours import SHAPES
from tunnel.physics.losses import ducts
from tunnel.physics.methods import Method


@frozen(kw_only=True)
class Grid:
    """A short honeycomb at the start of the throat."""

    cell: Real = quantity(SMALL_LENGTH)
    """The size across one cell."""
    length: Real = quantity(LENGTH)
    """The length of its cells."""
    porosity: Real = quantity(FRACTION, 1.0, PROPER_FRACTION)
    """The open share of its face."""


@frozen(kw_only=True, eq=False, repr=False)
class Nozzle(Walled):
    """An insert that narrows a duct to a throat and widens it again. K is on the throat."""

    kind = "nozzle"

    throat: Section = section()
    """The section of the throat, which is its test section."""
    convergent_length: Real = quantity(LENGTH)
    """The length ahead of the throat."""
    throat_length: Real = quantity(LENGTH)
    """The length of the throat."""
    divergent_length: Real = quantity(LENGTH)
    """The length behind the throat."""
    shape: str = choice(SHAPES, "fifth_order")
    """The shape of its walls."""
    grid: Grid | None = nested(Grid, default=None)
    """A honeycomb ahead of the throat."""
    model: Model | None = nested(Model, default=None)
    """The model under test, whose drag is a loss."""
    working_section: bool = flag(False)
    """Whether the speed is set here, if there are several."""

    def validate(self) -> None:
        if self.grid is not None:
            too_long = self.grid.length >= self.throat_length
            refuse(too_long, "grid: must be shorter than the throat, in which it sits")

    @property
    def claim(self) -> Claim:
        return Claim.NAMED if self.working_section else Claim.THROAT

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        refuse(self.throat.area >= inlet.area, "throat: must be smaller than the inlet")
        too_wide = (self.throat.width > inlet.width) | (self.throat.height > inlet.height)
        refuse(too_wide, "throat: must fit inside the inlet's width and height")
        return inlet, self.convergent_length + self.throat_length + self.divergent_length

    def pieces(self, place: Placement) -> tuple[Placement, ...]:
        chamber_length = self.throat_length
        pieces: dict[str, Component] = {
            "convergent": Contraction(
                outlet=self.throat, length=self.convergent_length, shape=self.shape
            )
        }
        if self.grid is not None:
            grid = self.grid
            pieces["grid"] = Honeycomb(cell=grid.cell, length=grid.length, porosity=grid.porosity)
            chamber_length = chamber_length - grid.length
        pieces["throat"] = TestSection(length=chamber_length, model=self.model)
        pieces["divergent"] = Diffuser(outlet=place.outlet, length=self.divergent_length)
        return place.made_of(pieces)

    def shells(self, place: Placement) -> tuple[Placement, ...]:
        return place.pieces

    def narrow_end(self, passage: Passage) -> Station:
        return passage.stream.at(self.throat)

    def terms(self, passage: Passage, method: Method) -> list[Term]:
        terms = passage.terms_of_pieces(method)
        if self.k is None:
            return terms
        model = [term for term in terms if term.correlation is ducts.model_drag]
        return super().terms(passage, method) + model

    def quoted_at(self, passage: Passage, terms: list[Term]) -> Station:
        return self.narrow_end(passage)
