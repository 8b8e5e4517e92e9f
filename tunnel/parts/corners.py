"""Changes of direction, and the mitred corner."""

import math
from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real, anywhere, plain
from tunnel.core.errors import refuse
from tunnel.core.fields import Bounds, choice, number, one_of, quantity
from tunnel.core.findings import Check, Finding, at_least
from tunnel.core.units import ANGLE, BORE, LENGTH, show
from tunnel.parts.base.acoustics import at_its_face
from tunnel.parts.base.component import Elbow
from tunnel.parts.base.materials import Wall
from tunnel.parts.base.passage import Passage, Term
from tunnel.parts.base.placement import Legs, Placement
from tunnel.parts.base.sections import Section, section, span
from tunnel.parts.base.sketch import Mark, Sketch, points
from tunnel.parts.base.stream import Station
from tunnel.parts.base.walled import Walled
from tunnel.physics.correlation import Correlation
from tunnel.physics.formula import Applied
from tunnel.physics.losses import corners
from tunnel.physics.methods import Method
from tunnel.physics.sound import attenuation, flow_noise

_ANGLES = Bounds(0.0, math.pi, open_low=True, open_high=True)
_MOST_VANES_DRAWN = 200
_ARC_POINTS = 9
USUAL_CHORD = 0.2  # a share of the width


@frozen(kw_only=True, eq=False, repr=False)
class Turn(Walled):
    """A change of direction in the plane of the loop."""

    disturbs = True

    angle: Real = quantity(ANGLE, math.pi / 2, _ANGLES)
    """The angle through which it turns the flow."""
    turn: str = choice(("left", "right"), "left")
    """The side to which it turns, as the flow sees it."""

    @property
    def side(self) -> int:
        return 1 if self.turn == "left" else -1

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        outlet = getattr(self, "outlet", None) or inlet
        return outlet, (span(inlet, plane) + span(outlet, plane)) / 2 * np.tan(self.angle / 2)

    def legs(self, place: Placement) -> Legs:
        """Return the centre line through the turn.

        Both ends pass through the inner corner, so a wider outlet lengthens the first leg.
        """
        shift: Real = 0.0
        if place.outlet is not place.inlet:
            shift = (place.outlet_span - place.span) / (4 * np.tan(self.angle / 2))
        return Legs(place.length / 2 + shift, self.side * self.angle, place.length / 2 - shift)

    def elbow(self, place: Placement) -> Elbow:
        return Elbow(0.5)

    def sketch(self, place: Placement) -> Sketch:
        """Draw a mitre: the inner wall is one point, and the outer wall has a sharp corner."""
        half, (before, _, after) = place.span / 2, place.legs
        heading = np.array([np.cos(self.angle), np.sin(self.angle)])
        inner = points((0, half), (0, half))
        corner = points((2 * before, -half))[0]
        outer = np.array([(0, -half), corner, corner + 2 * after * heading])
        return self.mirrored(Sketch(inner, outer, tuple(self.marks(place))))

    def mirrored(self, left_turn: Sketch) -> Sketch:
        if self.turn == "left":
            return left_turn
        marks = tuple(Mark(mark.points * (1, -1)) for mark in left_turn.marks)
        return Sketch(left_turn.right * (1, -1), left_turn.left * (1, -1), marks)

    def sound_round(self, form: str, place: Placement, sound_speed: float) -> Applied:
        """Return what a turn of this form takes off the sound."""
        width = float(place.span + place.outlet_span) / 2
        return attenuation.turn.applied(
            form=form, width=width, angle=float(self.angle), sound_speed=sound_speed
        )

    def turn_angle(self, passage: Passage) -> Real:
        return self.angle


@frozen(kw_only=True, eq=False, repr=False)
class Mitre(Turn):
    """A turn with a sharp corner, which reflects sound."""

    def attenuation(self, place: Placement, wall: Wall, sound_speed: float) -> list[Applied]:
        form = "lined " * (self.lining is not None) + "vaned " * self.elbow(place).vaned + "mitre"
        return [self.sound_round(form, place, sound_speed)]

    def acoustic_assumptions(self, place: Placement) -> Iterator[str]:
        if self.lining is not None:
            yield "Its lining is taken to go on for three widths on each side."


@frozen(kw_only=True, eq=False, repr=False)
class Corner(Mitre):
    """A mitred corner. `radius` and `chord` are its vanes', and `vanes` is their number.

    `vane` is their type; without it, the method chooses the loss. A wider `outlet` expands it.
    """

    kind = "corner"
    starter: ClassVar = {"vane": "sheet"}
    correlations = (corners.eckert, corners.idelchik)

    radius: Real | None = quantity(LENGTH, None)
    """The radius of its vanes."""
    chord: Real | None = quantity(LENGTH, None)
    """The chord of its vanes."""
    vanes: Real | str | None = number(None, Bounds(1.0), whole=True, words=corners.VANE_SETS)
    """The number of vanes, or normal, reduced or minimum."""
    vane: str | None = choice(corners.BY_VANE, None, rivals=("correlation",))
    """The type of vane. Without it, the method chooses the loss."""
    outlet: Section | None = section(None)
    """A wider outlet, to make it an expanding corner."""

    def validate(self) -> None:
        one_of(self, "vane", "correlation", required=False)
        sized = self.radius is not None or self.chord is not None
        refuse(not sized and self.vane is None, "give radius, chord or both, or the type of vane")

    @property
    def vaned(self) -> bool:
        return self.vane != "none"

    @property
    def _chord_over_radius(self) -> Real:
        return plain(2 * np.sin(self.angle / 2))

    def vane_radius(self, place: Placement) -> Real:
        return (
            self.vane_chord(place) / self._chord_over_radius if self.radius is None else self.radius
        )

    def vane_chord(self, place: Placement) -> Real:
        if self.chord is not None:
            return self.chord
        if self.radius is not None:
            return self.radius * self._chord_over_radius
        return USUAL_CHORD * place.span

    def check_place(self, place: Placement) -> None:
        too_large = self.vaned & (self.vane_radius(place) > place.span)
        refuse(too_large, "the vanes' radius is larger than the corner is wide. Check its unit.")
        if self.outlet is not None:
            before, _, after = place.legs
            askew = np.minimum(before, after) < 0
            refuse(askew, "outlet: so slight a turn cannot change the width so much")

    def elbow(self, place: Placement) -> Elbow:
        return Elbow(0.5, vaned=self.vaned)

    def narrow_end(self, passage: Passage) -> Station:
        return passage.inlet if self.outlet is None else passage.narrower

    def chosen(self, method: Method, place: Placement) -> Correlation | None:
        return super().chosen(method, place) if self.vane is None else corners.BY_VANE[self.vane]

    def terms(self, passage: Passage, method: Method) -> list[Term]:
        terms = super().terms(passage, method)
        if self.outlet is None:
            return terms
        terms = [term._replace(station=passage.narrower) for term in terms]
        if self.k is None and anywhere(passage.place.outlet.area > passage.place.inlet.area):
            terms.append(passage.term(corners.expansion))
        return terms

    def diagonal(self, place: Placement) -> Real:
        return plain(np.hypot(place.span, 2 * place.legs.before))

    def count(self, place: Placement) -> Real:
        """Return the number of vanes that its loss is worked for."""
        if self.vanes is None:
            count = self.diagonal(place) / (corners.CLOSE_GAP * self.vane_chord(place)) - 1
        elif isinstance(self.vanes, str):
            count = corners.vanes_in_set(self.vanes, self.vane_radius(place) / place.span)
        else:
            return self.vanes
        return plain(np.maximum(np.round(count), 1))

    def vane_gap(self, place: Placement) -> Real:
        """Return the gap between vanes, in chords."""
        return self.diagonal(place) / (self.count(place) + 1) / self.vane_chord(place)

    def marks(self, place: Placement) -> Iterator[Mark]:
        count = min(int(self.count(place)), _MOST_VANES_DRAWN) if self.vaned else 0
        inner, outer = points((0, place.span / 2), (2 * place.legs.before, -place.span / 2))
        sweep = np.linspace(0, self.angle, _ARC_POINTS)
        arc = self.vane_radius(place) * np.column_stack([np.sin(sweep), 1 - np.cos(sweep)])
        arc -= arc[_ARC_POINTS // 2]
        centres = np.linspace(inner, outer, count + 2)[1:-1]
        yield from map(Mark, arc + centres[:, np.newaxis])

    def assumptions(self, place: Placement) -> Iterator[str]:
        if not self.vaned:
            return
        if self.chord is None:
            basis = "a fifth of the width" if self.radius is None else "from the radius"
            yield f"a chord of {show(self.vane_chord(place), BORE)}, {basis}"
        if self.radius is None:
            yield f"a radius of {show(self.vane_radius(place), BORE)}, from the chord"
        if self.vanes is None:
            yield f"{show(self.count(place))} vanes, {corners.CLOSE_GAP} of a chord apart"

    def flow_noise(self, passage: Passage, method: Method) -> Applied | None:
        return flow_noise.vaned_corner.applied(**at_its_face(passage)) if self.vaned else None

    def notes(self, place: Placement) -> Iterator[Finding]:
        if not self.vaned and any(one is not None for one in (self.radius, self.chord, self.vanes)):
            message = 'Its vane is "none", so the size and the number of its vanes are not used.'
            yield Finding("assumed", "info", place.name, message)

    def rules(self, passage: Passage) -> Iterator[Check]:
        if not self.vaned:
            return
        least = np.round(corners.vanes_in_set("minimum", passage.value("radius_ratio")))
        advice = "That is fewer than Idelchik's minimum, so the true loss is higher. Add vanes."
        limit = at_least(least, "warning", advice)
        count = passage.value("vane_count")
        yield passage.place.check("vane-spacing", "Number of vanes", count, limit)

    def vane_count(self, passage: Passage) -> Real:
        return self.count(passage.place)

    def radius_ratio(self, passage: Passage) -> Real:
        return self.vane_radius(passage.place) / passage.place.span

    def turning_loss(self, passage: Passage) -> Real:
        return corners.turning_loss(passage.value("radius_ratio"), passage.value("vane_count"))

    def gap_ratio(self, passage: Passage) -> Real:
        return self.vane_gap(passage.place)

    def chord_reynolds(self, passage: Passage) -> Real:
        return passage.inlet.unit_reynolds * self.vane_chord(passage.place)

    def inverse_area_ratio(self, passage: Passage) -> Real:
        return plain(np.minimum(passage.place.inlet.area / passage.place.outlet.area, 1.0))

    def vane_diffusion(self, passage: Passage) -> Real:
        return corners.PROFILED_DIFFUSION if self.vane == "profiled" else 1.0

    def mitre_aspect(self, passage: Passage) -> Real:
        inlet = passage.place.inlet
        return inlet.width * inlet.height / passage.place.span**2
