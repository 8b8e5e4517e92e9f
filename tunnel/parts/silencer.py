"""A silencer of splitters: what it loses, what it takes off the sound, and what it adds."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real
from tunnel.core.errors import refuse
from tunnel.core.fields import (
    OPEN_FRACTION,
    Bounds,
    choice,
    one_of,
    part_length,
    quantity,
    spectrum,
)
from tunnel.core.units import DECIBELS, FRACTION, SMALL_LENGTH
from tunnel.parts.base.materials import Wall
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Section
from tunnel.parts.base.sketch import Mark, points
from tunnel.parts.rated import RatedByFace
from tunnel.physics.correlation import Correlation
from tunnel.physics.formula import Applied
from tunnel.physics.losses import conditioners, ratings
from tunnel.physics.methods import Method
from tunnel.physics.sound import silencers

_MOST_SPLITTERS_DRAWN = 24
_NOSE_LOSSES = {"square": 0.5, "round": 0.05}  # those of a sharp and of a rounded inlet
_USUAL_POROSITY = 0.5
_INSERTION_LOSSES = Bounds(0.0, 70.0)  # dB: no test rig shows more


@frozen(kw_only=True, eq=False, repr=False)
class Silencer(RatedByFace):
    """Sound-absorbing splitters of a `thickness`, with a `gap` between them or a `porosity`.

    A vendor's `pressure_loss` at a `face_speed`, or a `k`, replaces our estimate of its loss. An
    `insertion_loss` replaces that of what it takes off the sound.
    """

    kind = "silencer"
    starter: ClassVar = {"length": "1 m", "porosity": "50 %"}
    correlations = (conditioners.splitters, ratings.rated_silencer)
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
    insertion_loss: tuple[float, ...] | None = spectrum(DECIBELS, _INSERTION_LOSSES)
    """What its vendor says that it takes off, in dB, in the eight octaves from 63 Hz."""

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
            return ratings.rated_silencer
        return super().chosen(method, place)

    def marks(self, place: Placement) -> Iterator[Mark]:
        solid = 1 - self._open_share
        count = int(
            np.clip(round(float(solid * place.span / self.thickness)), 1, _MOST_SPLITTERS_DRAWN)
        )
        pitch = place.span / count
        splitter = points((0, -1), (self.length, -1), (self.length, 1), (0, 1))
        for middle in (np.arange(count) + 0.5) * pitch - place.span / 2:
            yield Mark(splitter * points((1, solid * pitch / 2)) + (0, middle), filled=True)

    @property
    def _open_share(self) -> float:
        """Its porosity, or a usual one if none is stated."""
        return float(self.porosity or _USUAL_POROSITY)

    @property
    def _clear_gap(self) -> float:
        """The gap between splitters in m: as stated, or from the porosity, or a usual one."""
        porosity = self._open_share
        return float(self.thickness) * porosity / (1 - porosity)

    def attenuation(self, place: Placement, wall: Wall, sound_speed: float) -> list[Applied]:
        if self.insertion_loss is not None:
            return [silencers.quoted_insertion_loss.applied(octaves=self.insertion_loss)]
        if self.porosity is None:
            return []
        sizes = {"splitter_thickness": float(self.thickness), "splitter_gap": self._clear_gap}
        return [silencers.insertion_loss.applied(**sizes, length=float(place.length))]

    def flow_noise(self, passage: Passage, method: Method) -> Applied:
        porosity = self._open_share
        return silencers.self_noise.applied(
            gap_speed=float(passage.inlet.velocity) / porosity,
            total_gap_height=float(passage.place.inlet.area) * porosity / self._clear_gap,
        )

    def acoustic_assumptions(self, place: Placement) -> Iterator[str]:
        if self.porosity is None and self.insertion_loss is None:
            yield "It is taken to take off nothing. Give its insertion_loss, or its gap."
        elif self.porosity is None:
            yield "Its gap is not stated, so its flow noise is that of a face that is half open."

    def nose_loss(self, passage: Passage) -> Real:
        return _NOSE_LOSSES[self.nose]

    def slot_length_ratio(self, passage: Passage) -> Real:
        porosity = passage.value("porosity")
        return self.length * (1 - porosity) / (2 * self.thickness * porosity)
