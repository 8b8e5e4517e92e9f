"""Straight parts: the duct and the test section."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from attrs import evolve, frozen

from tunnel.core.arrays import Real, anywhere
from tunnel.core.errors import about, refuse
from tunnel.core.fields import (
    ANY_SIGN,
    NOT_NEGATIVE,
    choice,
    flag,
    nested,
    number,
    part_length,
    quantity,
)
from tunnel.core.findings import Check, Finding, at_most
from tunnel.core.units import AREA, FRACTION, LENGTH, SMALL_LENGTH, VOLUME
from tunnel.parts.base.acoustics import noise_of_a_jet, noise_of_walls, open_end
from tunnel.parts.base.component import Claim
from tunnel.parts.base.materials import Wall
from tunnel.parts.base.passage import Passage, Term
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Section, floor_share, has_a_floor, section
from tunnel.parts.base.sketch import Mark, Sketch, ellipse
from tunnel.parts.base.walled import Walled
from tunnel.physics.correlation import Correlation
from tunnel.physics.formula import Applied
from tunnel.physics.losses import ducts
from tunnel.physics.methods import Method

_WIDEST_THROAT = 1.4  # of a collector, in nozzle areas: a rule of thumb


@frozen(kw_only=True, eq=False, repr=False)
class Duct(Walled):
    """A straight duct or pipe. `rise` is how much higher it ends."""

    kind = "duct"
    starter: ClassVar = {"length": "1 D"}
    correlations = (ducts.darcy,)

    length: Real = part_length()
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""
    rise: Real = quantity(LENGTH, 0.0, ANY_SIGN)
    """How much higher its outlet is than its inlet."""

    def validate(self) -> None:
        refuse(np.abs(self.rise) > self.length, "rise: is more than the length")

    @property
    def lift(self) -> Real:
        return self.rise

    def flow_noise(self, passage: Passage, method: Method) -> Applied:
        return noise_of_walls(passage)


@frozen(kw_only=True)
class Model:
    """A model under test. The drag coefficient is on its frontal `area`."""

    area: Real = quantity(AREA)
    """The frontal area."""
    drag_coefficient: Real = number(bounds=NOT_NEGATIVE)
    """The drag coefficient on that area."""
    volume: Real | None = quantity(VOLUME, None)
    """The volume, for its blockage."""


@frozen(kw_only=True, eq=False, repr=False)
class TestSection(Walled):
    """A test section, between walls or as an open jet. The design speed is at its inlet."""

    __test__ = False  # for pytest, in anyone's tests that import this class
    kind = "test_section"
    starter: ClassVar = {"length": "2 D"}
    correlations = (ducts.darcy, ducts.open_jet)
    tests = True

    length: Real = part_length()
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""
    outlet: Section | None = section(None)
    """The outlet, where the walls diverge. For an open jet, the collector's throat."""
    jet: str = choice(("closed", "open"), "closed")
    """Whether the jet is closed, with walls, or open."""
    model: Model | None = nested(Model, default=None)
    """The model under test, whose drag is a loss."""
    working_section: bool = flag(False)
    """Whether the speed is set here, if there are several."""
    floor_roughness: Real | None = quantity(SMALL_LENGTH, None, NOT_NEGATIVE)
    """The roughness of the floor, if it differs from the walls'."""

    @property
    def claim(self) -> Claim:
        return Claim.NAMED if self.working_section else Claim.TEST_SECTION

    @property
    def open_jet(self) -> bool:
        return self.jet == "open"

    @property
    def spoils(self) -> str:
        return "is an open jet, which mixes with the room" * self.open_jet

    @property
    def model_size(self) -> tuple[Real, Real | None] | None:
        return None if self.model is None else (self.model.area, self.model.volume)

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        if self.model is not None:
            refuse(self.model.area >= inlet.area, "model: its area must be less than the section's")
        return self.outlet or inlet, self.length

    def check_place(self, place: Placement) -> None:
        refuse(self.open_jet and self.lining is not None, "lining: an open jet has no walls")
        if self.floor_roughness is not None:
            with about("floor_roughness"):
                refuse(self.open_jet, "an open jet has no floor")
                refuse(not has_a_floor(place.inlet), "only a rectangular section has a floor")
                too_rough = 2 * self.floor_roughness >= place.inlet.hydraulic_diameter
                refuse(too_rough, "must be less than half the hydraulic diameter")

    def floor_finish(self, place: Placement) -> Real:
        return place.roughness if self.floor_roughness is None else self.floor_roughness

    def open_area(self, place: Placement) -> Real:
        area = super().open_area(place)
        return area if self.model is None or self.jet == "open" else area - self.model.area

    def wall_area(self, place: Placement) -> Real:
        return 0.0 if self.jet == "open" else super().wall_area(place)

    def shells(self, place: Placement) -> tuple[Placement, ...]:
        return () if self.open_jet else (place,)

    def chosen(self, method: Method, place: Placement) -> Correlation | None:
        if self.jet == "open" and self.correlation is None:
            return ducts.open_jet
        return super().chosen(method, place)

    def terms(self, passage: Passage, method: Method) -> list[Term]:
        terms = super().terms(passage, method)
        place = passage.place
        if self.open_jet and self.k is None and anywhere(place.outlet.area > place.inlet.area):
            terms.append(passage.term(ducts.collector))
        if self.floor_roughness is not None and self.k is None:
            terms.append(passage.term(ducts.rough_floor))
        if self.model is not None:
            terms.append(passage.term(ducts.model_drag))
        return terms

    def momentum_taken(self, passage: Passage) -> Real:
        taken = self.drag_coefficient(passage) * self.blockage(passage)
        if self.open_jet:
            return taken + ducts.open_jet.formula(self.length_ratio(passage)).total
        if self.floor_roughness is not None:
            return taken + passage.term(ducts.rough_floor).loss.total
        return taken

    def attenuation(self, place: Placement, wall: Wall, sound_speed: float) -> list[Applied]:
        if self.open_jet:  # that of its nozzle. None of the sound crosses to the collector
            return [open_end(place.inlet, sound_speed)]
        return super().attenuation(place, wall, sound_speed)

    def flow_noise(self, passage: Passage, method: Method) -> Applied:
        return noise_of_a_jet(passage) if self.open_jet else noise_of_walls(passage)

    def notes(self, place: Placement) -> Iterator[Finding]:
        if self.open_jet and anywhere(place.outlet.area > _WIDEST_THROAT * place.inlet.area):
            message = (
                f"Its collector is over {_WIDEST_THROAT} times the nozzle's area, and the jet does "
                "not fill it. If the collector narrows to a throat, give that throat as the outlet."
            )
            yield Finding("open-jet", "info", place.name, message)

    def inverse_area_ratio(self, passage: Passage) -> Real:
        return passage.place.inlet.area / passage.place.outlet.area

    def floor_friction_factor(self, passage: Passage) -> Real:
        return passage.inlet.friction_factor(self.floor_finish(passage.place))

    def floor_share(self, passage: Passage) -> Real:
        return floor_share(passage.place.inlet)

    def sketch(self, place: Placement) -> Sketch:
        return evolve(super().sketch(place), walled=self.jet == "closed")

    def marks(self, place: Placement) -> Iterator[Mark]:
        if self.model is not None:
            thickness = place.span * np.sqrt(self.model.area / place.inlet.area)
            yield ellipse(self.length / 2, min(self.length / 2, 3 * thickness), thickness)

    def tunnel_rules(self, passage: Passage, test_section: Placement) -> Iterator[Check]:
        place = passage.place
        advice = "The boundary layer grows thick, and the diffuser suffers. Shorten it."
        length, limit = passage.value("length_ratio"), at_most(3.0, "warning", advice)
        yield place.check("test-section-length", "Length in diameters", length, limit)
        if self.model is not None:
            yield place.check(
                "blockage",
                "Model blockage",
                passage.value("blockage"),
                at_most(0.05, "warning", "Wall corrections grow large. Use a smaller model."),
                at_most(0.075, "fail", "Wall corrections no longer hold. Use a smaller model."),
                unit=FRACTION,
            )

    def drag_coefficient(self, passage: Passage) -> Real:
        return 0.0 if self.model is None else self.model.drag_coefficient

    def blockage(self, passage: Passage) -> Real:
        return 0.0 if self.model is None else self.model.area / passage.place.inlet.area
