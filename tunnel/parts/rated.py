"""Bought parts, whose vendor rates their loss: filters, and any other by its flow."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from attrs import evolve, frozen

from tunnel.core.arrays import Real
from tunnel.core.errors import refuse
from tunnel.core.fields import NOT_NEGATIVE, Bounds, flag, number, one_of, part_length, quantity
from tunnel.core.findings import Finding
from tunnel.core.units import DENSITY, FLOW, PRESSURE, SPEED, show
from tunnel.parts.base.component import Component
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Section, section
from tunnel.parts.base.sketch import Mark, across
from tunnel.physics.constants import ROOM_TEMPERATURE, STANDARD_AIR_DENSITY
from tunnel.physics.losses import ratings
from tunnel.physics.properties import air

_FOLDS = 12
# An estimate: a filter is changed at the lesser of three times its clean loss, and 100 Pa more.
_DIRTY_FACTOR, _DIRTY_RISE = 3.0, 100.0


@frozen(kw_only=True, eq=False, repr=False)
class Rated(Component):
    """A part whose `pressure_loss` may be stated at one speed and one density."""

    pressure_loss: Real | None = quantity(PRESSURE, None, rivals=("k",))
    """The loss, as its vendor rates it."""
    rated_density: Real | None = quantity(DENSITY, None)
    """The density at which its loss is rated. By default it is 1.2 kg/m3, or a liquid's own."""

    def validate(self) -> None:
        one_of(self, "pressure_loss", "k", required=False)
        unused = self.rated_density is not None and self.pressure_loss is None
        refuse(unused, "rated_density: is that of a pressure_loss, and there is none")

    def rated_loss(self, passage: Passage) -> Real:
        assert self.pressure_loss is not None
        return self.pressure_loss

    def density_ratio(self, passage: Passage) -> Real:
        density = passage.inlet.density
        if self.rated_density is not None:
            return density / self.rated_density
        return density / STANDARD_AIR_DENSITY if passage.stream.fluid.is_air else 1.0

    def viscosity_ratio(self, passage: Passage) -> Real:
        fluid = passage.stream.fluid
        if not fluid.is_air:
            return 1.0
        return air.viscosity(fluid.temperature) / air.viscosity(ROOM_TEMPERATURE)

    def dynamic_pressure(self, passage: Passage) -> Real:
        return passage.inlet.dynamic_pressure


@frozen(kw_only=True, eq=False, repr=False)
class RatedByFace(Rated):
    """A part across the stream, whose vendor may state its `pressure_loss` at a `face_speed`."""

    face_speed: Real | None = quantity(SPEED, None)
    """The face speed at which its loss is rated."""

    def validate(self) -> None:
        super().validate()
        unpaired = (self.pressure_loss is None) != (self.face_speed is None)
        refuse(unpaired, "give pressure_loss and face_speed together")

    def face_speed_ratio(self, passage: Passage) -> Real:
        assert self.face_speed is not None
        return passage.inlet.velocity / self.face_speed


def folds(place: Placement) -> Mark:
    """Return a zigzag across a part, as a coil or a pleated filter is drawn."""
    offsets = np.linspace(-place.span / 2, place.span / 2, _FOLDS + 1)
    depth = place.length or place.span / _FOLDS
    along = (place.length - depth) / 2 + depth * (np.arange(offsets.size) % 2)
    return Mark(np.column_stack([along, offsets]))


@frozen(kw_only=True, eq=False, repr=False)
class Loss(Rated):
    """A plain loss: a `k` on its inlet's dynamic pressure, or a `pressure_loss` at a flow."""

    kind = "loss"
    starter: ClassVar = {"k": 0.5}
    correlations = (ratings.rated_at_a_flow,)
    obstructs = True

    k: Real | None = number(
        None, NOT_NEGATIVE, rivals=("pressure_loss", "rated_flow", "rated_density")
    )
    """A measured loss coefficient, on its narrower end, in place of a correlation."""
    rated_flow: Real | None = quantity(FLOW, None)
    """The flow at which its loss is rated."""
    length: Real = part_length(0.0, NOT_NEGATIVE)
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""
    outlet: Section | None = section(None)
    """The section where the flow leaves."""

    def validate(self) -> None:
        one_of(self, "k", "pressure_loss")
        super().validate()
        unpaired = (self.pressure_loss is None) != (self.rated_flow is None)
        refuse(unpaired, "give pressure_loss and rated_flow together")

    def marks(self, place: Placement) -> Iterator[Mark]:
        yield across(self.length / 2, min(place.span, place.outlet_span))

    def face_speed_ratio(self, passage: Passage) -> Real:
        assert self.rated_flow is not None
        return passage.inlet.velocity * passage.place.inlet.area / self.rated_flow


@frozen(kw_only=True, eq=False, repr=False)
class Filter(RatedByFace):
    """A filter, by its clean `pressure_loss` at a `face_speed`.

    With a `final_pressure_loss`, the design gains a case in which its filters are dirty.
    """

    kind = "filter"
    starter: ClassVar = {"pressure_loss": "60 Pa", "face_speed": "2.5 m/s"}
    correlations = (ratings.rated_filter,)
    obstructs = True

    length: Real = part_length(0.0, NOT_NEGATIVE)
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""
    exponent: Real = number(1.18, Bounds(1.0, 2.0))
    """The power of the speed in its loss: 1 for fine media, and up to 2 for coarse."""
    final_pressure_loss: Real | None = quantity(PRESSURE, None)
    """The loss at the same face speed when it is due to be changed."""
    dirty: bool = flag(False)
    """Whether it is at its final loss."""

    def validate(self) -> None:
        one_of(self, "pressure_loss", "k")
        super().validate()
        if self.final_pressure_loss is None or self.pressure_loss is None:
            refuse(self.dirty, "dirty: give its final_pressure_loss too")
            refuse(self.final_pressure_loss is not None, "final_pressure_loss: needs pressure_loss")
        else:
            cleaner = self.final_pressure_loss < self.pressure_loss
            refuse(cleaner, "final_pressure_loss: must be at least the clean pressure_loss")

    def fouled(self) -> "Filter | None":
        return None if self.dirty or self.final_pressure_loss is None else evolve(self, dirty=True)

    def marks(self, place: Placement) -> Iterator[Mark]:
        yield folds(place)

    def notes(self, place: Placement) -> Iterator[Finding]:
        if self.final_pressure_loss is None and self.pressure_loss is not None:
            clean = float(np.max(self.pressure_loss))
            usual = show(min(_DIRTY_FACTOR * clean, clean + _DIRTY_RISE), PRESSURE, 3)
            message = (
                "It is counted clean. To size the fan for it dirty, give its final_pressure_loss, "
                f"which we estimate at {usual}."
            )
            yield Finding("filter", "info", place.name, message)

    def rated_loss(self, passage: Passage) -> Real:
        if self.dirty and self.final_pressure_loss is not None:
            return self.final_pressure_loss
        return super().rated_loss(passage)

    def layer_after(self, passage: Passage) -> Real:
        """Return no boundary layer, since a filter evens the flow as a screen does."""
        return 0.0
