"""Where the circuit meets the room: its inlet, its exit, and a vent that exchanges air."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real
from tunnel.core.errors import refuse
from tunnel.core.fields import NOT_NEGATIVE, UNIT_INTERVAL, quantity
from tunnel.core.units import FRACTION, LENGTH
from tunnel.parts.base.acoustics import noise_of_a_jet, open_end
from tunnel.parts.base.component import Component
from tunnel.parts.base.materials import Wall
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sketch import Mark, points
from tunnel.physics.formula import Applied
from tunnel.physics.losses import openings
from tunnel.physics.methods import Method

_SYMBOL_SIZE = 0.12  # a share of the span


@frozen(kw_only=True, eq=False, repr=False)
class Inlet(Component):
    """The way in from a room or a reservoir. `radius` is that of the lip."""

    kind = "inlet"
    correlations = (openings.rounded_inlet, openings.reentrant_inlet, openings.profiled_inlet)
    admits = True

    radius: Real = quantity(LENGTH, 0.0, NOT_NEGATIVE)
    """The radius of its lip."""

    def validate(self) -> None:
        if self.correlation not in (None, "rounded"):
            refuse(self.radius > 0, f"radius: a {self.correlation} inlet has none")

    def flare(self) -> Real:
        return self.radius

    def marks(self, place: Placement) -> Iterator[Mark]:
        sweep = np.linspace(0, np.pi / 2, 9)
        along = -self.radius * np.sin(sweep)
        offset = place.span / 2 + self.radius * (1 - np.cos(sweep))
        for side in (1, -1):
            yield Mark(np.column_stack([along, side * offset]))

    def attenuation(self, place: Placement, wall: Wall, sound_speed: float) -> list[Applied]:
        return [open_end(place.inlet, sound_speed, float(self.radius))]

    def radius_ratio(self, passage: Passage) -> Real:
        return self.radius / passage.place.inlet.hydraulic_diameter


@frozen(kw_only=True, eq=False, repr=False)
class Exit(Component):
    """The way out into a room or a reservoir."""

    kind = "exit"
    correlations = (openings.free_exit,)
    discharges = True

    def attenuation(self, place: Placement, wall: Wall, sound_speed: float) -> list[Applied]:
        return [open_end(place.inlet, sound_speed)]

    def flow_noise(self, passage: Passage, method: Method) -> Applied:
        return noise_of_a_jet(passage)


@frozen(kw_only=True, eq=False, repr=False)
class Vent(Component):
    """Slots that swap a share of the flow for air from the room."""

    kind = "vent"
    starter: ClassVar = {"exchange": "5 %"}
    correlations = (openings.air_exchange,)

    exchange: Real = quantity(FRACTION, bounds=UNIT_INTERVAL)
    """The share of the flow that is swapped for the room's air."""

    @property
    def exchanged(self) -> Real:
        return self.exchange

    def marks(self, place: Placement) -> Iterator[Mark]:
        wall, size = place.span / 2, _SYMBOL_SIZE * place.span
        for side in (1, -1):
            yield Mark(points((-size, side * (wall - size / 2)), (size, side * (wall + size / 2))))
