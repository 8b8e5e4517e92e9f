"""Flat channels roughened on one broad wall, with ribs or with rows of baffles."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real, plain
from tunnel.core.errors import InputError, refuse
from tunnel.core.fields import Bounds, choice, nested, number, part_length, quantity
from tunnel.core.units import ANGLE, SMALL_LENGTH, show
from tunnel.parts.base.component import Component
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Rectangle, Section, short_side, side_ratio
from tunnel.parts.base.sketch import Mark, across
from tunnel.parts.power_law import Law
from tunnel.physics.correlation import Correlation
from tunnel.physics.losses import baffles, ducts, ribs
from tunnel.physics.methods import Method

_MOST_ROWS_DRAWN = 60
_RIB_LAWS = {law.name: law for law in ribs.RIBS}
# The bent baffles stand on an upright foot, 10 mm of the channel's 25.
_FOOT = 0.4


@frozen(kw_only=True, eq=False, repr=False)
class Channel(Component):
    """A flat channel with rows of ribs or baffles on one broad wall."""

    length: Real = part_length()
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""
    height: Real = quantity(SMALL_LENGTH)
    """The height of a rib or a baffle."""
    pitch: Real = quantity(SMALL_LENGTH)
    """The distance from one row to the next."""

    @property
    def spoils(self) -> str:
        return "makes the flow separate at each of its rows"

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        refuse(not isinstance(inlet, Rectangle) or inlet.is_oval, "its section must be a rectangle")
        too_high = self.height > short_side(inlet) * (1 + 1e-9)
        refuse(too_high, "height: is more than the channel's short side")
        return inlet, self.length

    def marks(self, place: Placement) -> Iterator[Mark]:
        rows = min(int(self.length / self.pitch), _MOST_ROWS_DRAWN)
        for position in (np.arange(rows) + 0.5) * self.length / max(rows, 1):
            yield across(position, place.span, dashed=True)

    def aspect_ratio(self, passage: Passage) -> Real:
        return 1 / side_ratio(passage.place.inlet)


@frozen(kw_only=True, eq=False, repr=False)
class RibbedDuct(Channel):
    """A flat channel with ribs.

    `rib_angle` is the angle of attack, of the wedge or of the chamfer, as the pattern has.
    """

    kind = "ribbed_duct"

    pattern: str = choice(_RIB_LAWS)
    """The pattern of the ribs."""
    rib_angle: Real | None = quantity(ANGLE, None)
    """The ribs' angle to the flow."""
    groove_position: Real | None = number(None)
    """The position of a groove, as a share of the pitch."""
    grit_ratio: Real | None = number(None)
    """The grit's length over its spacing."""

    def validate(self) -> None:
        for name in ("rib_angle", "groove_position", "grit_ratio"):
            needed, given = name in _RIB_LAWS[self.pattern].inputs, getattr(self, name) is not None
            refuse(needed and not given, f"{name}: the pattern {self.pattern} needs one")
            refuse(given and not needed, f"{name}: the pattern {self.pattern} has none")

    def chosen(self, method: Method, place: Placement) -> Correlation:
        return _RIB_LAWS[self.pattern]

    def rib_height_ratio(self, passage: Passage) -> Real:
        return self.height / passage.place.inlet.hydraulic_diameter

    def rib_pitch_ratio(self, passage: Passage) -> Real:
        return self.pitch / self.height

    def wedge_spacing(self, passage: Passage) -> Real:
        return self.rib_pitch_ratio(passage) / ribs.least_wedge_pitch(passage.value("rib_angle"))


@frozen(kw_only=True, eq=False, repr=False)
class BaffledDuct(Channel):
    """Rows of plates, each `width` wide at its foot, with a `gap` between neighbours.

    A pointed baffle is a rectangle with a triangular top. A `law` replaces Chouchane's.
    """

    kind = "baffled_duct"

    shape: str = choice(baffles.SHAPES, "rectangular")
    """The shape of a baffle."""
    arrangement: str = choice(baffles.ARRANGEMENTS, "in_line")
    """How the rows are arranged."""
    width: Real = quantity(SMALL_LENGTH)
    """The width of a baffle."""
    gap: Real = quantity(SMALL_LENGTH)
    """The gap between the baffles of a row."""
    per_row: Real | None = number(None, Bounds(1), whole=True)
    """The number of baffles in a row."""
    law: Law | None = nested(Law, default=None)
    """A fitted law, as tunnel fit power-law writes it."""

    def validate(self) -> None:
        unknown = (self.shape, self.arrangement) not in baffles.BAFFLE_LAWS
        if unknown and self.law is None and self.k is None:
            raise InputError(
                f"no law is offered for {self.shape} baffles, {self.arrangement}: the tables that "
                "would check Chouchane's did not survive. Give a measured k, or a fitted law."
            )

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        broad = np.maximum(inlet.width, inlet.height)
        count = self._count(inlet)
        refuse(count < 1, "width: a baffle is wider than the channel")
        refuse(count * self.width >= broad, "the baffles of a row fill the channel's width")
        return super().ends(inlet, plane)

    def chosen(self, method: Method, place: Placement) -> Correlation:
        return ducts.fitted if self.law else baffles.BAFFLE_LAWS[self.shape, self.arrangement]

    def _count(self, inlet: Section) -> Real:
        if self.per_row is not None:
            return self.per_row
        broad = np.maximum(inlet.width, inlet.height)
        return plain(np.floor((broad + self.gap) / (self.width + self.gap) + 1e-9))

    def _top(self, inlet: Section) -> Real:
        """Return the width of a baffle's top edge, in m.

        The trapezoids tested had 20 of 50 mm, and 50 of 100.
        """
        if self.shape == "trapezoidal":
            tested = np.minimum(self.width / 2, self.width - 1.2 * short_side(inlet))
            return plain(np.maximum(tested, 0.0))
        return self.width if self.shape == "rectangular" else 0.0

    def _row(self, inlet: Section) -> tuple[Real, Real]:
        """Return the open area, in m², and the hydraulic diameter, in m, through a row."""
        foot = (
            0.0
            if self.shape == "triangular"
            else np.minimum(_FOOT * short_side(inlet), self.height)
        )
        top, slope = self._top(inlet), self.height - foot
        plate = self.width * foot + (self.width + top) / 2 * slope
        added_edge = 2 * foot + 2 * np.hypot(slope, (self.width - top) / 2) + top - self.width
        area = inlet.area - self._count(inlet) * plate
        return area, 4 * area / (inlet.perimeter + self._count(inlet) * added_edge)

    def open_area(self, place: Placement) -> Real:
        return self._row(place.inlet)[0]

    def assumptions(self, place: Placement) -> Iterator[str]:
        if self.per_row is None:
            yield f"{show(self._count(place.inlet))} baffles to a row, as many as fit"

    def row_diameter(self, passage: Passage) -> Real:
        return self._row(passage.place.inlet)[1]

    def row_speed_ratio(self, passage: Passage) -> Real:
        return passage.place.inlet.area / self.open_area(passage.place)

    def row_reynolds(self, passage: Passage) -> Real:
        on_one_metre = passage.inlet.unit_reynolds * passage.value("row_speed_ratio")
        return on_one_metre * passage.value("row_diameter")

    def row_length_ratio(self, passage: Passage) -> Real:
        return self.length / passage.value("row_diameter")

    def height_ratio(self, passage: Passage) -> Real:
        return self.height / passage.value("row_diameter")

    def gap_group(self, passage: Passage) -> Real:
        return self.gap / passage.value("row_diameter")

    def pitch_group(self, passage: Passage) -> Real:
        return self.pitch / passage.value("row_diameter")

    def width_group(self, passage: Passage) -> Real:
        return self.width / passage.value("row_diameter")

    def summit_group(self, passage: Passage) -> Real:
        summit_gap = self.gap + self.width - self._top(passage.place.inlet)
        return summit_gap / passage.value("row_diameter")

    def relative_height(self, passage: Passage) -> Real:
        return self.height / short_side(passage.place.inlet)

    def relative_gap(self, passage: Passage) -> Real:
        return self.gap / short_side(passage.place.inlet)

    def relative_width(self, passage: Passage) -> Real:
        return self.width / short_side(passage.place.inlet)

    def relative_row_pitch(self, passage: Passage) -> Real:
        return self.pitch / short_side(passage.place.inlet)

    def untested_spacing(self, passage: Passage) -> Real:
        gap, width = self.relative_gap(passage), self.relative_width(passage)
        nearest: Real = np.inf
        for tested_gap, tested_width in baffles.TESTED_PAIRS[self.shape]:
            off = np.maximum(np.abs(gap / tested_gap - 1), np.abs(width / tested_width - 1))
            nearest = np.minimum(nearest, off)
        return nearest

    def fitted_value(self, passage: Passage) -> Real:
        """Evaluate its law, whose names are those of the columns of Chouchane's tables."""
        assert self.law is not None
        variables = {
            "reynolds": "row_reynolds",
            "height": "height_ratio",
            "gap": "gap_group",
            "row_pitch": "pitch_group",
            "length": "width_group",
            "summit_gap": "summit_group",
        }
        return self.law.evaluate(passage, variables)

    def fitted_scale(self, passage: Passage) -> Real:
        if self.law is None or self.law.gives == "k":
            return 1.0
        return self.row_length_ratio(passage) * self.row_speed_ratio(passage) ** 2
