"""The base class of every component: its keys, its geometry, its loss and its rules."""

from collections.abc import Iterator, Mapping
from enum import IntEnum
from typing import Any, ClassVar, NamedTuple

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Array, Real, anywhere, clipped, plain
from tunnel.core.by_fields import ByFields
from tunnel.core.cached import cached_property
from tunnel.core.errors import about, pick, refuse
from tunnel.core.fields import NOT_NEGATIVE, number, one_of, text
from tunnel.core.findings import Check, Finding
from tunnel.parts.base.acoustics import Acoustics
from tunnel.parts.base.passage import Passage, Term
from tunnel.parts.base.placement import Legs, Placement
from tunnel.parts.base.sections import Like, Section, section
from tunnel.parts.base.sketch import Mark, Sketch, symmetric
from tunnel.parts.base.stream import Station
from tunnel.physics.correlation import Correlation
from tunnel.physics.flow import turbulence
from tunnel.physics.losses import ducts
from tunnel.physics.methods import Method

KINDS: dict[str, type["Component"]] = {}
# The straight length, in diameters, that thickens a boundary layer as a turn does: our estimates.
_VANED_TURN, _BARE_TURN = 2.0, 5.0


class Claim(IntEnum):
    """How strongly a part claims to be the working section, where the speed is set."""

    NONE = 0
    THROAT = 1
    TEST_SECTION = 2
    NAMED = 3


class Elbow(NamedTuple):
    """A change of direction, as a fan beside it feels it."""

    radius_ratio: Real  # of its centre line, over its width: a half for a mitre
    vaned: bool = False


class CoilRating(NamedTuple):
    """What a coil passes at one flow of air, in SI."""

    conductance: Real  # for each kelvin between the air and the water, as they enter
    coolant_temperature: Real
    water_rate: Real  # the water's mass flow times its specific heat
    capacity: Real  # the heat that it passes from the warmest air that is allowed


@frozen(kw_only=True, eq=False, repr=False)
class Component(Acoustics, ByFields):
    """A part of a circuit. `k` is a measured loss coefficient, on its narrower end.

    A subclass that sets `kind` can be named in a design file. It offers each input of its
    correlations as a field, or as a method of a `Passage`, under its name in the glossary.
    """

    kind: ClassVar[str]
    # The keys that a new one starts with on the page. By default, an example of each that it needs.
    starter: ClassVar[Mapping[str, object]] = {}
    correlations: ClassVar[tuple[Correlation, ...]] = ()

    # What it does. The rest of the product asks these, and not for its class.
    admits: ClassVar[bool] = False  # the flow starts from rest before it
    discharges: ClassVar[bool] = False  # the flow comes to rest after it
    drives: ClassVar[bool] = False  # a fan or a pump raises the pressure in it
    diffuses: ClassVar[bool] = False  # it slows the flow gradually
    contracts: ClassVar[bool] = False  # it speeds the flow up gradually
    damps: ClassVar[bool] = False  # it evens the flow and cuts turbulence, as a screen does
    straightens: ClassVar[bool] = False  # it takes the swirl out of the flow
    disturbs: ClassVar[bool] = False  # the flow after it must settle again
    obstructs: ClassVar[bool] = False  # it stands in the stream, and leaves wakes
    tests: ClassVar[bool] = False  # models are tested in it

    name: str | None = text(None)
    """What to call it in results."""
    inlet: Section | None = section(None)
    """The section where the flow enters. Only the first part needs one: the rest inherit it."""
    k: Real | None = number(None, NOT_NEGATIVE)
    """A measured loss coefficient, on its narrower end, in place of a correlation."""
    correlation: str | None = text(None)
    """A correlation to use in place of the method's."""

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            KINDS[cls.kind] = cls

    def __attrs_post_init__(self) -> None:
        one_of(self, "k", "correlation", required=False)
        if self.correlation is not None:
            with about("correlation"):
                name = pick("correlation", self.correlation, self._by_name())
            object.__setattr__(self, "correlation", name)
        if not self.references:
            self.validate()

    @cached_property
    def references(self) -> dict[str, str | Like]:
        """The fields that depend on the rest of the circuit. It is checked once they are known."""
        held = {name: getattr(self, name, None) for name in ("length", "inlet", "outlet", "throat")}
        return {name: one for name, one in held.items() if isinstance(one, str | Like)}

    def completed(self, inlet: Section) -> "Component":
        """Return the part with what follows from its own inlet worked out."""
        return self

    def fouled(self) -> "Component | None":
        """Return the part as it is when due for changing, or None if that is not stated."""
        return None

    def validate(self) -> None:
        """Refuse fields that are impossible together."""

    def _by_name(self) -> dict[str, Correlation]:
        return {correlation.name: correlation for correlation in self.correlations}

    @property
    def claim(self) -> Claim:
        return Claim.NONE

    @property
    def open_jet(self) -> bool:
        return False

    @property
    def model_size(self) -> tuple[Real, Real | None] | None:
        """The frontal area of the model in it, and its volume if that is known."""
        return None

    @property
    def exchanged(self) -> Real:
        """The share of the flow that it swaps for the room's air."""
        return 0.0

    @property
    def cooling(self) -> Real:
        """The most heat that it can remove."""
        return 0.0

    def coil_rating(self, passage: Passage, warmest: Real) -> CoilRating | None:
        """Return what it passes to a coolant, if the air may be as warm as this, in K."""
        return None

    @property
    def wake_length(self) -> Real:
        """How far behind it its own wakes have decayed."""
        return 0.0

    # Geometry

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        """Return the outlet, and the length of the centre line in m."""
        return getattr(self, "outlet", None) or inlet, getattr(self, "length", 0.0)

    def walls(self, roughness: Real, material: str | None) -> tuple[Real, str | None]:
        return roughness, material

    @property
    def shell(self) -> Mapping[str, Any]:
        """What it states of its walls, their lining and their stiffeners, for its placement."""
        return {}

    def place(
        self, name: str, inlet: Section, plane: str, roughness: Real, material: str | None
    ) -> Placement:
        outlet, length = self.ends(inlet, plane)
        roughness, material = self.walls(roughness, material)
        if anywhere(roughness):
            closed_up = 2 * roughness >= inlet.hydraulic_diameter
            refuse(closed_up, "roughness: must be less than half the hydraulic diameter")
        place = Placement(
            component=self,
            name=name,
            inlet=inlet,
            outlet=outlet,
            length=length,
            plane=plane,
            roughness=roughness,
            material=material,
            **self.shell,
        )
        self.check_place(place)
        return place

    def check_place(self, place: Placement) -> None:
        """Refuse what does not fit the section that it inherits."""

    def pieces(self, place: Placement) -> tuple[Placement, ...]:
        """Return the simple components that this one is made of."""
        return (place,)

    def shells(self, place: Placement) -> tuple[Placement, ...]:
        """Return the parts whose walls a workshop builds one by one."""
        return (place,) if place.length else ()

    def legs(self, place: Placement) -> Legs:
        return Legs(place.length)

    @property
    def lift(self) -> Real:
        """How much higher its outlet is than its inlet."""
        return 0.0

    def open_area(self, place: Placement) -> Real:
        """Return the smallest area that the flow passes through, in m²."""
        if (porosity := getattr(self, "porosity", None)) is not None:
            return plain(place.inlet.area * porosity)
        if place.outlet is place.inlet:
            return place.inlet.area
        return plain(np.minimum(place.inlet.area, place.outlet.area))

    def wall_area(self, place: Placement) -> Real:
        return place.length * (place.inlet.perimeter + place.outlet.perimeter) / 2

    def motor_reach(self, place: Placement) -> Real:
        """Return how far an outside motor stands off its wall, in m.

        It stands out of the loop's plane.
        """
        return 0.0

    def flare(self) -> Real:
        """Return how far its lip stands out, in m, ahead of its inlet and all round it."""
        return 0.0

    def elbow(self, place: Placement) -> Elbow | None:
        return None

    def contour(self, position: Array) -> Array:
        """Return the share of its change of section that is made at each share of its length."""
        return position

    def sketch(self, place: Placement) -> Sketch:
        half_spans = np.array([place.span, place.outlet_span]) / 2
        return symmetric(np.array([0.0, place.length]), half_spans, self.marks(place))

    def marks(self, place: Placement) -> Iterator[Mark]:
        yield from ()

    def assumptions(self, place: Placement) -> Iterator[str]:
        """Yield what is taken for granted because the design does not say."""
        yield from ()

    # Loss

    @property
    def role(self) -> str:
        """The key by which a method chooses this component's correlation."""
        return self.kind

    def chosen(self, method: Method, place: Placement) -> Correlation | None:
        if self.correlation is not None:
            return self._by_name()[self.correlation]
        return method.correlations.get(self.role, next(iter(self.correlations), None))

    def narrow_end(self, passage: Passage) -> Station:
        return passage.inlet

    def terms(self, passage: Passage, method: Method) -> list[Term]:
        if self.k is not None:
            return [passage.term(ducts.given, self.narrow_end(passage))]
        correlation = self.chosen(method, passage.place)
        return [] if correlation is None else [passage.term(correlation)]

    def quoted_at(self, passage: Passage, terms: list[Term]) -> Station:
        """Return where the result quotes this component's velocity and its K."""
        return terms[0].station if terms else passage.inlet

    def layer_after(self, passage: Passage) -> Real:
        """Return the boundary layer that it hands on, in diameters.

        Halving the area leaves none.
        """
        if self.damps or self.drives:
            return 0.0
        place = passage.place
        layer = passage.layer + place.length / place.inlet.hydraulic_diameter
        if elbow := self.elbow(place):
            layer = layer + (_VANED_TURN if elbow.vaned else _BARE_TURN)
        layer = layer * clipped(2 * place.outlet.area / place.inlet.area - 1, 0.0, 1.0)
        # A wake, or a jet's mixing, counts as the length of wall that takes as much momentum.
        taken = self.momentum_taken(passage)
        return layer + taken / self.friction_factor(passage) if anywhere(taken) else layer

    def momentum_taken(self, passage: Passage) -> Real:
        """Return the K of what thickens the boundary layer in it, beyond its walls' friction."""
        return 0.0

    def upstream_terms(self, passage: Passage) -> list[Term]:
        """Return what the boundary layer at its inlet adds. That is no part of a method's sum."""
        return []

    # Flow quality

    @property
    def stirs(self) -> bool:
        """Whether the turbulence behind it is its own, whatever entered it."""
        return self.admits or (self.disturbs and not self.diffuses)

    @property
    def spoils(self) -> str:
        """What it does that leaves the turbulence behind it unknown, as a clause, or nothing."""
        return ""

    def stirring(self, place: Placement) -> float:
        """Return the least turbulence intensity that it leaves, if it stirs or obstructs."""
        elbow = self.elbow(place)
        if self.drives or (elbow and not elbow.vaned):
            return turbulence.BEHIND_A_FAN
        return turbulence.BEHIND_AN_OBSTACLE if self.obstructs else turbulence.BEHIND_VANES

    def own_turbulence(self, passage: Passage, distance: Real) -> Real:
        """Return the intensity of its own wakes, at a distance in m behind it."""
        return 0.0

    def floor_finish(self, place: Placement) -> Real:
        """Return the roughness of its floor, in m."""
        return place.roughness

    # Checks

    def rules(self, passage: Passage) -> Iterator[Check]:
        """Yield its own rules of good practice, in any circuit."""
        yield from ()

    def tunnel_rules(self, passage: Passage, test_section: Placement) -> Iterator[Check]:
        """Yield the rules that hold only where it serves a test section."""
        yield from ()

    def notes(self, place: Placement) -> Iterator[Finding]:
        yield from ()

    def notes_in_loop(self, place: Placement) -> Iterator[Finding]:
        yield from ()

    # Variables of the glossary

    def reynolds(self, passage: Passage) -> Real:
        return passage.inlet.reynolds

    def friction_factor(self, passage: Passage) -> Real:
        return passage.inlet.friction_factor(passage.place.roughness)

    def mean_friction_factor(self, passage: Passage) -> Real:
        ends = (passage.inlet, passage.outlet)
        upstream, downstream = (end.friction_factor(passage.place.roughness) for end in ends)
        return (upstream + downstream) / 2

    def approach_length(self, passage: Passage) -> Real:
        return passage.layer

    def relative_roughness(self, passage: Passage) -> Real:
        return passage.place.roughness / passage.place.inlet.hydraulic_diameter

    def wall_reynolds(self, passage: Passage) -> Real:
        shear = np.sqrt(self.friction_factor(passage) / 8)
        return plain(passage.inlet.unit_reynolds * shear * passage.place.roughness)

    def length_ratio(self, passage: Passage) -> Real:
        return passage.place.length / self.narrow_end(passage).section.hydraulic_diameter
