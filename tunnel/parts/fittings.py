"""Singular parts of pipework: sudden changes of section, bends, valves and fittings."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real, anywhere, plain
from tunnel.core.data import catalog
from tunnel.core.errors import refuse
from tunnel.core.fields import PROPER_FRACTION, Bounds, choice, number, quantity
from tunnel.core.units import FRACTION, LENGTH
from tunnel.parts.base.acoustics import cut_on
from tunnel.parts.base.component import Component, Elbow
from tunnel.parts.base.cones import check_growth
from tunnel.parts.base.materials import Wall
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Legs, Placement
from tunnel.parts.base.sections import Circle, Section, section, short_side, span
from tunnel.parts.base.sketch import Mark, Sketch, across, points
from tunnel.parts.base.stream import Station
from tunnel.parts.corners import Mitre, Turn
from tunnel.physics.correlation import Correlation
from tunnel.physics.formula import Applied
from tunnel.physics.losses import fittings, steps
from tunnel.physics.methods import Method
from tunnel.physics.sound import attenuation

_ARC_POINTS = 17
_MOST_FITTINGS = 10_000


@frozen(kw_only=True, eq=False, repr=False)
class Step(Component):
    outlet: Section = section()
    """The section where the flow leaves."""

    @property
    def spoils(self) -> str:
        return "makes the flow separate at its edge"

    def inverse_area_ratio(self, passage: Passage) -> Real:
        ratio = passage.place.inlet.area / self.outlet.area
        return plain(np.minimum(ratio, 1 / ratio))

    def reynolds(self, passage: Passage) -> Real:
        return self.narrow_end(passage).reynolds

    def attenuation(self, place: Placement, wall: Wall, sound_speed: float) -> list[Applied]:
        ratio = float(place.outlet.area / place.inlet.area)
        plane_up_to = min(cut_on(end, sound_speed) for end in (place.inlet, place.outlet))
        return [attenuation.area_change.applied(area_ratio=ratio, cut_on=plane_up_to)]


@frozen(kw_only=True, eq=False, repr=False)
class SuddenExpansion(Step):
    """A step to a larger section."""

    kind = "sudden_expansion"
    correlations = (steps.borda, steps.laminar_expansion)

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        check_growth(inlet, self.outlet, grows=True)
        return self.outlet, 0.0


@frozen(kw_only=True, eq=False, repr=False)
class SuddenContraction(Step):
    """A step to a smaller section."""

    kind = "sudden_contraction"
    correlations = (steps.vena_contracta, steps.contraction_table)

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        check_growth(inlet, self.outlet, grows=False)
        return self.outlet, 0.0

    def narrow_end(self, passage: Passage) -> Station:
        return passage.outlet


@frozen(kw_only=True, eq=False, repr=False)
class SharpBend(Mitre):
    """A mitre with no vanes."""

    kind = "sharp_bend"
    correlations = (fittings.sharp_bend, fittings.square_outside, fittings.rounded_outside)


@frozen(kw_only=True, eq=False, repr=False)
class Bend(Turn):
    """A rounded bend with no vanes. `radius` is that of its centre line."""

    kind = "bend"
    correlations = (fittings.rounded_bend, fittings.flat_bend, fittings.deep_bend)

    radius: Real = quantity(LENGTH)
    """The radius of its centre line."""

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        too_tight = 2 * self.radius < span(inlet, plane) * (1 - 1e-9)
        refuse(too_tight, "radius: is the centre line's, and must be at least half the width")
        return inlet, self.radius * self.angle

    def legs(self, place: Placement) -> Legs:
        leg = self.radius * np.tan(self.angle / 2)
        return Legs(leg, self.side * self.angle, leg)

    def elbow(self, place: Placement) -> Elbow:
        return Elbow(self.radius / place.span)

    def attenuation(self, place: Placement, wall: Wall, sound_speed: float) -> list[Applied]:
        """Return the turn's own attenuation, and that of its walls, as a duct of its length."""
        walls = super().attenuation(place, wall, sound_speed)
        return [self.sound_round("bend", place, sound_speed), *walls]

    def chosen(self, method: Method, place: Placement) -> Correlation | None:
        if self.correlation is not None or isinstance(place.inlet, Circle):
            return super().chosen(method, place)
        deep = place.span > short_side(place.inlet)
        mixed = anywhere(deep) and not np.all(deep)
        refuse(np.logical_and(deep, mixed), "name one correlation for bends both flat and deep")
        return fittings.deep_bend if anywhere(deep) else fittings.flat_bend

    def sketch(self, place: Placement) -> Sketch:
        sweep = np.linspace(0, self.angle, _ARC_POINTS)
        outward = np.column_stack([np.sin(sweep), -np.cos(sweep)])
        centre, half = points((0, self.radius)), place.span / 2
        inner, outer = (centre + (self.radius + offset) * outward for offset in (-half, half))
        return self.mirrored(Sketch(inner, outer))

    def radius_ratio(self, passage: Passage) -> Real:
        return self.radius / passage.place.span


@frozen(kw_only=True, eq=False, repr=False)
class Valve(Component):
    """A gate valve, from a quarter open to fully open."""

    kind = "valve"
    correlations = (fittings.gate_valve,)
    obstructs = True

    opening: Real = quantity(FRACTION, 1.0, PROPER_FRACTION)
    """How far a gate valve is open."""

    def marks(self, place: Placement) -> Iterator[Mark]:
        half = place.span / 2
        yield Mark(points((-half, -half), (half, half), (half, -half), (-half, half)), filled=True)


def fitting_names() -> list[str]:
    return list(catalog("fittings"))


@frozen(kw_only=True, eq=False, repr=False)
class Fitting(Component):
    """One or more fittings from the catalog. They take no length and make no turn."""

    kind = "fitting"
    starter: ClassVar = {"type": "elbow"}
    correlations = (fittings.from_catalog,)
    obstructs = True

    type: str = choice(fitting_names)
    """Its type, from the catalog of fittings."""
    count: Real = number(1, Bounds(1, _MOST_FITTINGS), whole=True)
    """The number of such fittings."""

    @property
    def catalog_k(self) -> float:
        return float(catalog("fittings")[self.type]["k"])

    def elbow(self, place: Placement) -> Elbow | None:
        return {"elbow": Elbow(1.0), "elbow_long_radius": Elbow(1.5)}.get(self.type)

    def marks(self, place: Placement) -> Iterator[Mark]:
        yield across(0.0, place.span)
