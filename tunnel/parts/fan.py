"""The fan section: an in-line casing, or the scroll of a blower."""

import math
from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Array, Real, anywhere
from tunnel.core.errors import refuse
from tunnel.core.fields import NOT_NEGATIVE, Bounds, choice, nested, number, part_length, quantity
from tunnel.core.findings import Check, at_least, at_most
from tunnel.core.units import ANGLE, FRACTION, SMALL_LENGTH, show
from tunnel.parts.base.passage import Passage, Term
from tunnel.parts.base.placement import Legs, Placement
from tunnel.parts.base.sections import Circle, Section, equal_area_radius, section
from tunnel.parts.base.sketch import Mark, Sketch, ellipse, points
from tunnel.parts.base.walled import Walled
from tunnel.parts.datasheet import Datasheet
from tunnel.physics.losses import nacelles
from tunnel.physics.methods import Method

_QUARTER = math.pi / 2
# A scroll as it is drawn: its radius at the tongue, and its wheel's, over that at the mouth.
_TONGUE, _WHEEL = 0.6, 0.5
_SCROLL_LENGTH, _SCROLL_BREADTH = 1.8, 1.75  # in the same radius
_SCROLL_POINTS = 25
_MOST_STRUTS = 100
# Estimates, in inlet diameters: a belted motor on a casing, and one on a blower's shaft.
_BELTED_MOTOR, _SHAFT_MOTOR = 0.4, 1.0
_USUAL_STRUT = 0.03  # its thickness over the diameter: an estimate


@frozen(kw_only=True, eq=False, repr=False)
class Fan(Walled):
    """The fan section. It has no loss of its own without a `k`, a nacelle or struts.

    A blower has a rectangular `outlet`, its mouth, and may turn the flow by a quarter. `curve`
    is this fan's own. `system_effect` is a K on its inlet, in place of our estimate.
    `hub_ratio` is the diameter of a nacelle over the casing's, and `struts` is their number.
    """

    kind = "fan"
    starter: ClassVar = {"length": "1 D"}
    drives = disturbs = True

    length: Real = part_length(bounds=NOT_NEGATIVE)
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""
    outlet: Section | None = section(None)
    """The mouth of a blower."""
    angle: Real | None = quantity(ANGLE, None, NOT_NEGATIVE)
    """The angle through which it turns the flow."""
    turn: str | None = choice(("left", "right"), None)
    """The side to which it turns, as the flow sees it."""
    curve: Datasheet | None = nested(Datasheet, default=None)
    """A vendor's curve, and what its file leaves unsaid."""
    system_effect: Real | None = number(None, NOT_NEGATIVE)
    """A K on its inlet, in place of our estimate."""
    hub_ratio: Real = number(0.0, Bounds(0.0, 0.9))
    """The hub's diameter over the wheel's."""
    struts: Real = number(0, Bounds(0, _MOST_STRUTS), whole=True)
    """The number of struts that hold the nacelle."""
    strut_thickness: Real | None = quantity(SMALL_LENGTH, None)
    """The thickness of a strut. By default it is 3 % of the diameter."""
    strut_shape: str | None = choice(nacelles.STRUT_DRAG, None)
    """The shape of a strut's section."""

    def validate(self) -> None:
        if self.angle is not None:
            refuse(np.ndim(self.angle) > 0, "angle: must be a single value")
            quarter = math.isclose(self.angle, _QUARTER, rel_tol=1e-4)
            refuse(self.angle != 0 and not quarter, "angle: a scroll turns 90 deg, or not at all")
            refuse(self.angle == 0 and self.turn is not None, "turn: its angle is 0")
        refuse(self.curve is not None and self.curve.file is None, "curve: give its file")
        described = self.strut_thickness is not None or self.strut_shape is not None
        refuse(described and not anywhere(self.struts), "struts: give their number")
        if anywhere(self.hub_ratio) or anywhere(self.struts):
            refuse(bool(self.side), "a blower that turns the flow has no nacelle and no struts")
            refuse(self.length == 0, "length: a nacelle and its struts need one")

    def open_area(self, place: Placement) -> Real:
        if not (anywhere(self.hub_ratio) or anywhere(self.struts)):
            return super().open_area(place)
        return super().open_area(place) * (1 - self.hub_ratio**2 - self._strut_share(place))

    def check_place(self, place: Placement) -> None:
        refuse(self.open_area(place) <= 0, "struts: they fill the annulus. Check their thickness.")

    def terms(self, passage: Passage, method: Method) -> list[Term]:
        if self.k is not None:
            return super().terms(passage, method)
        drawn = ((self.hub_ratio, nacelles.nacelle), (self.struts, nacelles.struts))
        return [passage.term(correlation) for size, correlation in drawn if anywhere(size)]

    def assumptions(self, place: Placement) -> Iterator[str]:
        if anywhere(self.hub_ratio):
            yield "a tail cone of half the length"
        if anywhere(self.struts) and self.strut_shape is None:
            yield "streamlined struts"
        if anywhere(self.struts) and self.strut_thickness is None:
            yield f"struts {show(_USUAL_STRUT, FRACTION)} of the diameter thick"

    def _strut_share(self, place: Placement) -> Real:
        radius, thickness = equal_area_radius(place.inlet), self.strut_thickness
        if thickness is None:
            thickness = _USUAL_STRUT * 2 * radius
        return self.struts * thickness * radius * (1 - self.hub_ratio) / place.inlet.area

    def _tail_factor(self, place: Placement) -> Real:
        diameter = 2 * equal_area_radius(place.inlet)
        return nacelles.tail_factor(self.hub_ratio, diameter, self.length / 2)

    def drawn_tail_k(self, place: Placement) -> float:
        """Return the K of the diffusion behind the hub that the circuit's own sum already holds."""
        return float(nacelles.tail_cone_k(self.hub_ratio, self._tail_factor(place)))

    def tail_factor(self, passage: Passage) -> Real:
        return self._tail_factor(passage.place)

    def strut_blockage(self, passage: Passage) -> Real:
        return self._strut_share(passage.place)

    def strut_drag(self, passage: Passage) -> Real:
        return nacelles.STRUT_DRAG[self.strut_shape or "streamlined"]

    @property
    def side(self) -> int:
        """The side to which it turns the flow: 1 for the left, -1 for the right, 0 for neither."""
        if self.turn is None:
            return 1 if self.angle else 0
        return 1 if self.turn == "left" else -1

    @property
    def is_scroll(self) -> bool:
        return bool(self.side) or not isinstance(self.outlet, Circle | None)

    def shells(self, place: Placement) -> tuple[Placement, ...]:
        """Return nothing for a scroll, which comes with its wheel."""
        return () if self.is_scroll else super().shells(place)

    def motor_reach(self, place: Placement) -> Real:
        diameter = 2 * equal_area_radius(place.inlet)
        if self.is_scroll:
            return _SHAFT_MOTOR * diameter
        return _BELTED_MOTOR * diameter * (self.hub_ratio == 0)  # a nacelle holds its own

    def legs(self, place: Placement) -> Legs:
        if not self.side:
            return Legs(self.length)
        return Legs(self.length / 2, self.side * _QUARTER, self.length / 2)

    def sketch(self, place: Placement) -> Sketch:
        """Draw a symbol, since the real scroll, hub and blades depend on the fan that is chosen."""
        if not self.is_scroll or self.length == 0:
            return super().sketch(place)
        tongue_side, back, wheel = self._scroll(place)
        if not self.side:
            mouth = points((self.length, 0))
            rings = tuple(Mark(ring + mouth) for ring in wheel)
            return Sketch(back + mouth, tongue_side + mouth, rings)

        def turned(outline: Array) -> Array:
            """Turn an outline so that the mouth faces along the new leg.

            The wheel then lies towards the old leg.
            """
            along, across = outline.T
            half = self.length / 2
            return np.column_stack([half + across, self.side * (half + along)])

        left, right = (turned(tongue_side), turned(back))[:: self.side]
        return Sketch(left, right, tuple(Mark(turned(ring)) for ring in wheel))

    def _scroll(self, place: Placement) -> tuple[Array, Array, list[Array]]:
        """Return a scroll's two walls and its wheel.

        Its mouth is at the origin, and faces along x.
        """
        lip = float(place.outlet_span) / 2
        radius = float(self.length) / _SCROLL_LENGTH
        if self.side:
            radius = min(radius, (float(self.length) / 2 + lip) / _SCROLL_BREADTH)
        depth = max(radius, 1.5 * lip)  # it is stretched across, if the mouth is too wide for it
        centre, size = points((-0.9 * radius, lip - depth)), points((radius, depth))

        def arc(start: float, end: float, first: float, last: float) -> Array:
            angles = np.linspace(start, end, _SCROLL_POINTS)
            shares = np.linspace(first, last, _SCROLL_POINTS)[:, None]
            outward = np.column_stack([np.cos(angles), np.sin(angles)])
            return np.asarray(centre + size * shares * outward)

        back_share = (2 + _TONGUE) / 3
        back = np.vstack([arc(math.pi, _QUARTER, back_share, 1.0), points((0, lip))])
        under = arc(math.pi, 2 * math.pi, back_share, _TONGUE)
        tongue_side = np.vstack([under, points((under[-1, 0], -lip), (0, -lip))])
        rings = [arc(0, 2 * math.pi, share, share) for share in (_WHEEL, 0.7 * _WHEEL)]
        return tongue_side, back, rings

    def marks(self, place: Placement) -> Iterator[Mark]:
        rotor, tip = 0.4 * self.length, 0.48 * place.span
        half_chord = 0.07 * min(place.span, self.length)
        yield ellipse(self.length / 2, 0.8 * self.length, (self.hub_ratio or 0.3) * place.span)
        for side in (tip, -tip):
            blade = points((rotor, 0), (rotor - half_chord, side), (rotor + half_chord, side))
            yield Mark(blade, filled=True)

    def tunnel_rules(self, passage: Passage, test_section: Placement) -> Iterator[Check]:
        if self.is_scroll:  # the rule is for a wheel that fills its duct
            return
        yield passage.place.check(
            "fan-area",
            "Area over the test section's",
            passage.place.inlet.area / test_section.inlet.area,
            at_least(2.0, "warning", "The fan must run fast and loud. Widen its section."),
            at_most(3.0, "info", "The fan is large, and its inflow uneven. Narrow its section."),
        )
