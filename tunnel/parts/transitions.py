"""Gradual changes of section: the diffuser, the contraction, and any other."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
from attrs import evolve, frozen

from tunnel.core.arrays import Array, Real, anywhere, plain
from tunnel.core.errors import refuse
from tunnel.core.fields import Bounds, choice, number, one_of, part_length, quantity, several
from tunnel.core.units import ANGLE, FRACTION, show
from tunnel.parts.base.component import Component
from tunnel.parts.base.cones import check_growth, cone_angle, cone_length, plane_share
from tunnel.parts.base.passage import Passage, Term
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import (
    Circle,
    Section,
    equal_area_radius,
    part_way,
    resized,
    section,
    side_ratio,
)
from tunnel.parts.base.sketch import Sketch, symmetric
from tunnel.parts.base.stream import Station
from tunnel.parts.base.walled import Walled
from tunnel.parts.ducts import Duct
from tunnel.parts.screens import DiffuserScreen
from tunnel.physics.contours import SHAPES, contour
from tunnel.physics.losses import contractions, diffusers, ducts
from tunnel.physics.methods import Method

_HALF_ANGLES = Bounds(0.0, math.pi / 2, open_low=True, open_high=True)
_CONTOUR_POINTS = 41
_MOST_SCREENS = 20
_SAME_AREA = 0.05  # within this, a transition's loss blends into that of friction alone


@frozen(kw_only=True, eq=False, repr=False)
class Taper(Walled):
    outlet: Section = section(None, rivals=("area_ratio",))
    """The section where the flow leaves."""
    area_ratio: Real | None = number(None, Bounds(1.0, open_low=True), rivals=("outlet",))
    """The larger area over the smaller, in place of an outlet."""
    length: Real | None = part_length(None, rivals=("half_angle",))
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""
    half_angle: Real | None = quantity(ANGLE, None, _HALF_ANGLES, rivals=("length",))
    """The half angle of the cone with the same areas, in place of a length."""

    def validate(self) -> None:
        one_of(self, "outlet", "area_ratio", required=False)
        if self.outlet is not None or self.area_ratio is not None:
            one_of(self, "length", "half_angle")
        else:
            both = self.diffuses and self.length is not None and self.half_angle is not None
            other = ", or both length and half_angle" if self.diffuses else ""
            refuse(not both, f"outlet: is missing. Give it, or an area_ratio{other}")

    def completed(self, inlet: Section) -> Component:
        """Return the taper with its outlet worked out.

        An area ratio, or a length and an angle, keep the inlet's shape.
        """
        if self.outlet is not None:
            return self
        if self.area_ratio is not None:
            scale = self.area_ratio ** (0.5 if self.diffuses else -0.5)
            return evolve(self, outlet=resized(inlet, scale), area_ratio=None)
        assert self.length is not None and self.half_angle is not None
        scale = 1 + self.length * np.tan(self.half_angle) / equal_area_radius(inlet)
        return evolve(self, outlet=resized(inlet, scale), half_angle=None)

    def _checked_shape(self, inlet: Section, *, grows: bool) -> tuple[Section, Real]:
        check_growth(inlet, self.outlet, grows=grows)
        return self._shape(inlet)

    def _shape(self, inlet: Section) -> tuple[Section, Real]:
        if self.half_angle is not None:
            return self.outlet, cone_length(inlet, self.outlet, self.half_angle)
        assert self.length is not None
        return self.outlet, self.length

    @property
    def reshapable(self) -> bool:
        return self.k is None

    def between(self, inlet: Section, outlet: Section, length: Real) -> Walled:
        """Return the transition with other ends, and the same length and walls."""
        kept: dict[str, Any] = {"name": self.name, "inlet": inlet, "length": length}
        walls = self.wall_keys
        if outlet == inlet:
            return Duct(**kept, **walls)
        if outlet.area == inlet.area or not (self.diffuses or self.contracts):
            return Transition(**kept, **walls, outlet=outlet)
        grows = outlet.area > inlet.area
        if grows == self.diffuses:
            return evolve(self, **kept, outlet=outlet, half_angle=None)
        if grows:
            return Diffuser(**kept, **walls, outlet=outlet)
        return Contraction(**kept, **walls, outlet=outlet, shape="straight")

    def full_angle(self, passage: Passage) -> Real:
        return cone_angle(passage.place)


@frozen(kw_only=True, eq=False, repr=False)
class Diffuser(Taper):
    """A straight-walled diffuser. `half_angle` is that of the cone with the same areas.

    `screens` make it a wide-angle one. By default they are evenly spaced, the last at its outlet.
    """

    kind = "diffuser"
    starter: ClassVar = {"area_ratio": 1.5, "length": "3 D"}
    correlations = (
        diffusers.eckert,
        diffusers.idelchik,
        diffusers.mokrani,
        diffusers.gradual,
        diffusers.screened,
    )
    diffuses = disturbs = True

    screens: tuple[DiffuserScreen, ...] = several(DiffuserScreen, key="screens")
    """The screens of a wide-angle diffuser."""

    def validate(self) -> None:
        super().validate()
        refuse(len(self.screens) > _MOST_SCREENS, f"screens: the limit is {_MOST_SCREENS}")
        for before, after in pairwise(self._positions):
            refuse(after < before, "screens: their positions must follow the flow. Give each one.")

    @property
    def _positions(self) -> list[Real]:
        return [
            number / len(self.screens) if one.position is None else one.position
            for number, one in enumerate(self.screens, 1)
        ]

    @property
    def reshapable(self) -> bool:
        return self.k is None and not self.screens

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        return self._checked_shape(inlet, grows=True)

    def pieces(self, place: Placement) -> tuple[Placement, ...]:
        if not self.screens:
            return (place,)
        parts: dict[str, Component] = {}
        start: Real = 0.0
        for index, end in enumerate([*self._positions, 1.0]):
            if anywhere(end > start):
                last = np.all(end == 1)
                parts[f"length {index + 1}"] = Diffuser(
                    outlet=place.outlet if last else part_way(place.inlet, place.outlet, end),
                    length=(end - start) * place.length,
                    correlation=self.correlation or diffusers.screened.name,
                )
            if index < len(self.screens):
                parts[f"screen {index + 1}"] = self.screens[index].screen()
            start = end
        return place.made_of(parts)

    def assumptions(self, place: Placement) -> Iterator[str]:
        if any(one.position is None for one in self.screens):
            shares = (show(position, FRACTION, 2) for position in self._positions)
            yield f"screens at {', '.join(shares)} of the length"

    def terms(self, passage: Passage, method: Method) -> list[Term]:
        if self.screens and self.k is None:
            return passage.terms_of_pieces(method)
        return super().terms(passage, method)

    def quoted_at(self, passage: Passage, terms: list[Term]) -> Station:
        return passage.inlet

    def upstream_terms(self, passage: Passage) -> list[Term]:
        return [passage.term(diffusers.thick_inlet)] if anywhere(passage.layer) else []

    def inverse_area_ratio(self, passage: Passage) -> Real:
        return passage.place.inlet.area / self.outlet.area

    def roundness(self, passage: Passage) -> float:
        return (isinstance(passage.place.inlet, Circle) + isinstance(self.outlet, Circle)) / 2

    def expansion_factor(self, passage: Passage) -> Real:
        angle, flatness = passage.value("full_angle"), plane_share(passage.place)
        return diffusers.expansion_factor(angle, self.roundness(passage), flatness)


@frozen(kw_only=True, eq=False, repr=False)
class Contraction(Taper):
    """A contraction. `match_point` is where matched cubics meet, as a share of the length."""

    kind = "contraction"
    starter: ClassVar = {"area_ratio": 2, "length": "1 D"}
    correlations = (contractions.wattendorf, contractions.idelchik, contractions.mokrani)
    contracts = True

    shape: str = choice(SHAPES, "fifth_order")
    """The shape of its walls."""
    match_point: Real | None = number(None, Bounds(0.0, 1.0, open_low=True, open_high=True))
    """Where matched cubics meet, as a share of the length."""

    def validate(self) -> None:
        super().validate()
        unused = self.match_point is not None and self.shape != "matched_cubics"
        refuse(unused, 'match_point: only the shape "matched_cubics" has one')

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        return self._checked_shape(inlet, grows=False)

    @property
    def role(self) -> str:
        return "straight_contraction" if self.shape == "straight" else "contoured_contraction"

    @property
    def meets_at(self) -> Real:
        """The share of its length at which matched cubics meet, whether or not it is given."""
        return 0.5 if self.match_point is None else self.match_point

    def narrow_end(self, passage: Passage) -> Station:
        return passage.outlet

    def contour(self, position: Array) -> Array:
        return contour(self.shape, position, float(self.meets_at))

    def sketch(self, place: Placement) -> Sketch:
        position = np.linspace(0, 1, _CONTOUR_POINTS)
        change = (place.outlet_span - place.span) * self.contour(position)
        return symmetric(position * place.length, (place.span + change) / 2)

    def assumptions(self, place: Placement) -> Iterator[str]:
        if self.shape == "matched_cubics" and self.match_point is None:
            yield "the cubics meet at half the length"

    def inverse_area_ratio(self, passage: Passage) -> Real:
        return self.outlet.area / passage.place.inlet.area

    def side_ratio(self, passage: Passage) -> Real:
        return side_ratio(passage.place.inlet)


@frozen(kw_only=True, eq=False, repr=False)
class Transition(Taper):
    """Straight walls between any two shapes. It loses as a diffuser or a contraction would.

    Near equal areas, it loses only by friction.
    """

    kind = "transition"
    starter: ClassVar = {"outlet": {"diameter": "1 m"}, "length": "1 D"}

    def validate(self) -> None:
        refuse(
            self.outlet is None, "outlet: is missing. An area_ratio cannot say which way it goes"
        )
        super().validate()

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        if self.length is None:
            unchanged = self.outlet.area == inlet.area
            refuse(unchanged, "half_angle: the areas are equal, so give a length")
        return self._shape(inlet)

    def _acts_as(self, place: Placement) -> Iterator[tuple[Real, Placement]]:
        """Yield each simple part that it acts as, with its share of the loss.

        Arrays may hold both.
        """
        ratio = place.outlet.area / place.inlet.area
        for sign, cls in ((1, Diffuser), (-1, partial(Contraction, shape="straight"))):
            share = plain(np.clip(sign * np.round(ratio - 1, 9) / _SAME_AREA, 0.0, 1.0))
            if anywhere(share):
                outlet = place.outlet
                if not np.all(share):  # where it has no share, any possible shape will do
                    stand_in = np.sqrt((1 + sign * _SAME_AREA) / ratio)
                    outlet = resized(outlet, np.where(share > 0, 1.0, stand_in))
                part = cls(outlet=outlet, length=place.length)
                yield share, evolve(place, component=part, outlet=outlet)

    def pieces(self, place: Placement) -> tuple[Placement, ...]:
        return tuple(one for share, one in self._acts_as(place) if np.all(share == 1)) or (place,)

    def narrow_end(self, passage: Passage) -> Station:
        return passage.narrower

    def quoted_at(self, passage: Passage, terms: list[Term]) -> Station:
        return passage.narrower

    def terms(self, passage: Passage, method: Method) -> list[Term]:
        if self.k is not None:
            return super().terms(passage, method)
        terms: list[Term] = []
        left: Real = 1.0
        for share, part in self._acts_as(passage.place):
            own = part.component.terms(Passage(part, passage.stream), method)
            terms += [term.scaled(share) for term in own]
            left = left - share
        if anywhere(left):
            terms.append(passage.term(ducts.change_of_shape, passage.narrower).scaled(left))
        return terms

    def upstream_terms(self, passage: Passage) -> list[Term]:
        return [
            term.scaled(share)
            for share, part in self._acts_as(passage.place)
            for term in part.component.upstream_terms(Passage(part, passage.stream, passage.layer))
        ]

    def length_ratio(self, passage: Passage) -> Real:
        place = passage.place
        return 2 * place.length / (place.inlet.hydraulic_diameter + place.outlet.hydraulic_diameter)
