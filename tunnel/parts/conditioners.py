"""What stands across the stream: honeycombs, coolers and silencers."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real, anywhere
from tunnel.core.errors import refuse
from tunnel.core.fields import (
    NOT_NEGATIVE,
    OPEN_FRACTION,
    PROPER_FRACTION,
    choice,
    one_of,
    part_length,
    quantity,
)
from tunnel.core.findings import Check, Finding, at_least, at_most
from tunnel.core.units import FRACTION, HEAT, PRESSURE, SMALL_LENGTH, SPEED
from tunnel.parts.base.component import Component
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Section, short_side
from tunnel.parts.base.sketch import Mark, points
from tunnel.physics.correlation import Correlation
from tunnel.physics.losses import conditioners
from tunnel.physics.methods import Method

_MOST_CELLS_DRAWN = 24
_COIL_FOLDS = 12
_NOSE_LOSSES = {"square": 0.5, "round": 0.05}  # those of a sharp and of a rounded inlet


@frozen(kw_only=True)
class Honeycomb(Component):
    """A honeycomb. `roughness` is its cells' own: its loss would vanish with a smooth wall's."""

    kind = "honeycomb"
    starter: ClassVar = {"cell": "12 mm", "length": "90 mm"}
    correlations = (conditioners.eckert_honeycomb, conditioners.mokrani_honeycomb)
    straightens = True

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


@frozen(kw_only=True)
class Rated(Component):
    """A bought part, whose vendor may state its `pressure_loss` at a `face_speed`."""

    pressure_loss: Real | None = quantity(PRESSURE, None)
    """The loss at the face speed, as its vendor rates it."""
    face_speed: Real | None = quantity(SPEED, None)
    """The face speed at which its loss is rated."""

    def validate(self) -> None:
        one_of(self, "pressure_loss", "k", required=False)
        unpaired = (self.pressure_loss is None) != (self.face_speed is None)
        refuse(unpaired, "give pressure_loss and face_speed together")

    def rated_loss(self, passage: Passage) -> Real:
        assert self.pressure_loss is not None
        return self.pressure_loss

    def face_speed_ratio(self, passage: Passage) -> Real:
        assert self.face_speed is not None
        return passage.inlet.velocity / self.face_speed

    def dynamic_pressure(self, passage: Passage) -> Real:
        return passage.inlet.dynamic_pressure


@frozen(kw_only=True)
class Cooler(Rated):
    """A cooling coil: the vendor's `pressure_loss` at a `face_speed`, or a `k`.

    `duty` is the most heat that it can remove. Its thermostat is set at the room's temperature.
    """

    kind = "cooler"
    starter: ClassVar = {"pressure_loss": "60 Pa", "face_speed": "5 m/s", "duty": "10 kW"}
    correlations = (conditioners.cooler,)

    length: Real = part_length(0.0, NOT_NEGATIVE)
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""
    duty: Real = quantity(HEAT, 0.0, NOT_NEGATIVE)
    """The most heat that it removes."""

    def validate(self) -> None:
        one_of(self, "pressure_loss", "k")
        super().validate()

    def marks(self, place: Placement) -> Iterator[Mark]:
        offsets = np.linspace(-place.span / 2, place.span / 2, _COIL_FOLDS + 1)
        depth = self.length or place.span / _COIL_FOLDS
        along = (self.length - depth) / 2 + depth * (np.arange(offsets.size) % 2)
        yield Mark(np.column_stack([along, offsets]))

    @property
    def cooling(self) -> Real:
        return self.duty

    def notes_in_loop(self, place: Placement) -> Iterator[Finding]:
        if not anywhere(self.duty):
            message = "It has no duty, so only its loss is counted. Give the heat it can remove."
            yield Finding("heating", "info", place.name, message)

    def layer_after(self, passage: Passage) -> Real:
        """Return no boundary layer, since a coil evens the flow as a screen does."""
        return 0.0


@frozen(kw_only=True)
class Silencer(Rated):
    """Sound-absorbing splitters of a `thickness`, with a `gap` between them or a `porosity`.

    A vendor's `pressure_loss` at a `face_speed`, or a `k`, replaces our estimate.
    """

    kind = "silencer"
    starter: ClassVar = {"length": "1 m", "porosity": "50 %"}
    correlations = (conditioners.splitters, conditioners.rated_silencer)
    disturbs = True

    length: Real = part_length()
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""
    thickness: Real = quantity(SMALL_LENGTH, 0.2)
    """The thickness of a splitter."""
    gap: Real | None = quantity(SMALL_LENGTH, None, rivals=("porosity",))
    """The gap between splitters."""
    _porosity: Real | None = quantity(FRACTION, None, OPEN_FRACTION, rivals=("gap",))
    """The open share of its face."""
    nose: str = choice(_NOSE_LOSSES, "square")
    """The shape of each splitter's nose."""

    def validate(self) -> None:
        super().validate()
        refuse(self.correlation == "rated" and self.pressure_loss is None, "give pressure_loss")
        stated = self.k is not None or self.pressure_loss is not None
        one_of(self, "gap", "porosity", required=not stated or self.correlation == "splitters")

    @property
    def porosity(self) -> Real | None:
        return self._porosity if self.gap is None else self.gap / (self.gap + self.thickness)

    def ends(self, inlet: Section, plane: str) -> tuple[Section, Real]:
        if self.porosity is not None:
            too_thick = self.thickness >= np.maximum(inlet.width, inlet.height)
            refuse(too_thick, "thickness: a splitter must be thinner than the section")
        return inlet, self.length

    def chosen(self, method: Method, place: Placement) -> Correlation | None:
        if self.correlation is None and self.pressure_loss is not None:
            return conditioners.rated_silencer
        return super().chosen(method, place)

    def marks(self, place: Placement) -> Iterator[Mark]:
        solid = 1 - float(self.porosity or 0.5)
        count = int(
            np.clip(round(float(solid * place.span / self.thickness)), 1, _MOST_CELLS_DRAWN)
        )
        pitch = place.span / count
        splitter = points((0, -1), (self.length, -1), (self.length, 1), (0, 1))
        for middle in (np.arange(count) + 0.5) * pitch - place.span / 2:
            yield Mark(splitter * points((1, solid * pitch / 2)) + (0, middle), filled=True)

    def nose_loss(self, passage: Passage) -> Real:
        return _NOSE_LOSSES[self.nose]

    def slot_length_ratio(self, passage: Passage) -> Real:
        porosity = passage.value("porosity")
        return self.length * (1 - porosity) / (2 * self.thickness * porosity)
