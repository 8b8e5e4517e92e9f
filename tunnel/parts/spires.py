"""The fetch that grows a model of the atmosphere's boundary layer."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real, first, plain
from tunnel.core.errors import refuse
from tunnel.core.fields import OPEN_FRACTION, number, part_length, quantity
from tunnel.core.findings import Check, at_least
from tunnel.core.units import BORE, LENGTH, show
from tunnel.parts.base.passage import Passage, Term
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Section, floor_share, has_a_floor
from tunnel.parts.base.sketch import Mark, points
from tunnel.parts.base.walled import Walled
from tunnel.physics.flow import spires
from tunnel.physics.losses import ducts
from tunnel.physics.methods import Method

_MOST_DRAWN = 12
SPLITTER_DEPTH = 0.25  # of a spire's splitter plate, over its height


@frozen(kw_only=True, eq=False, repr=False)
class Spires(Walled):
    """A row of spires and a floor of blocks, sized to grow an atmospheric boundary layer.

    The speed in the layer goes as the height to the power `exponent`, up to its `depth`.
    """

    kind = "spires"
    starter: ClassVar = {"length": "4 D", "depth": "0.2 m", "exponent": 0.25}
    correlations = (ducts.spires_and_blocks,)
    is_a_grid = True

    length: Real = part_length()
    """The length of the rough floor, from the spires. It may be in diameters, or "auto"."""
    depth: Real = quantity(LENGTH)
    """The depth of the layer that is wanted."""
    exponent: Real = number(bounds=OPEN_FRACTION)
    """The power of its profile: 0.11 at sea, 0.16 on open land, 0.25 in suburbs, 0.33 in a city."""

    @property
    def spoils(self) -> str:
        return "makes turbulence on purpose, which must be measured"

    def size(self, section: Section) -> tuple[Real, Real]:
        """Return a spire's height and the width of its base, in m."""
        return spires.spire_size(self.depth, self.exponent, section.height)

    @property
    def pitch(self) -> Real:
        """The distance between spires, in m: half their height."""
        return spires.spire_height(self.depth, self.exponent) / 2

    def count(self, section: Section) -> Real:
        """Return the number of spires that comes nearest to filling the width at their pitch."""
        return plain(np.round(section.width / self.pitch))

    @property
    def blocks(self) -> tuple[Real, Real]:
        """The side of the cubes on its floor, and their pitch, in m."""
        pitch = spires.BLOCK_PITCH * self.depth
        return spires.block_size(self.depth, self.exponent, pitch), pitch

    def check_place(self, place: Placement) -> None:
        section = place.inlet
        refuse(not has_a_floor(section), "its section must be a rectangle, to have a floor")
        height = spires.spire_height(self.depth, self.exponent)
        most = self.depth * np.minimum(section.height, 2 * section.width) / height
        refuse(
            self.depth >= most,
            lambda where: (
                f"depth: it needs spires {show(first(height, where), BORE, 3)} high, at half that "
                "pitch, which the section does not hold. It holds a layer of less than "
                f"{show(first(most, where), BORE, 3)}."
            ),
        )

    def open_area(self, place: Placement) -> Real:
        _, base = self.size(place.inlet)
        return place.inlet.area * (1 - base / place.inlet.height)

    def terms(self, passage: Passage, method: Method) -> list[Term]:
        terms = super().terms(passage, method)
        return terms if self.k is not None else [*terms, passage.term(ducts.walls_and_roof)]

    def momentum_taken(self, passage: Passage) -> Real:
        return passage.term(ducts.spires_and_blocks).loss.total

    def marks(self, place: Placement) -> Iterator[Mark]:
        height, base = self.size(place.inlet)
        behind = min(SPLITTER_DEPTH * height, self.length)
        if place.plane == "vertical":
            floor = -place.span / 2
            yield Mark(points((0, floor), (0, floor + height), (behind, floor)), filled=True)
            return
        count = min(int(self.count(place.inlet)), _MOST_DRAWN)
        for middle in (np.arange(count) + 0.5) * place.span / count - place.span / 2:
            corners = (0, middle - base / 2), (0, middle + base / 2), (behind, middle)
            yield Mark(points(*corners), filled=True)

    def tunnel_rules(self, passage: Passage, test_section: Placement) -> Iterator[Check]:
        height, _ = self.size(passage.place.inlet)
        advice = "The spires' wakes have not merged by then. Lengthen it, or ask for less depth."
        yield passage.place.check(
            "fetch",
            "Its length, with half the test section's,",
            self.length + test_section.length / 2,
            at_least(spires.FETCH_IN_HEIGHTS * height, "warning", advice),
            unit=LENGTH,
        )

    def depth_ratio(self, passage: Passage) -> Real:
        return self.depth / passage.place.inlet.height

    def profile_exponent(self, passage: Passage) -> Real:
        return self.exponent

    def fetch_ratio(self, passage: Passage) -> Real:
        return self.length / passage.place.inlet.height

    def floor_share(self, passage: Passage) -> Real:
        return floor_share(passage.place.inlet)
