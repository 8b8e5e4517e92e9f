"""The cooler: a vendor's rated one, or a coil that is sized from its rows and its coolant."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real, anywhere, plain
from tunnel.core.errors import refuse
from tunnel.core.fields import NOT_NEGATIVE, Bounds, number, part_length, quantity
from tunnel.core.findings import Finding
from tunnel.core.units import HEAT, TEMPERATURE
from tunnel.parts.base.component import CoilRating
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sketch import Mark
from tunnel.parts.rated import RatedByFace, folds
from tunnel.physics import coil
from tunnel.physics.correlation import Correlation
from tunnel.physics.losses import ratings
from tunnel.physics.methods import Method

_WATER_FLOW_PASSES = 25
_LEAST_WATER_RATE = 1e-6  # W/K


@frozen(kw_only=True, eq=False, repr=False)
class Cooler(RatedByFace):
    """A cooling coil: `rows` and a coolant, the vendor's `pressure_loss` at a speed, or a `k`.

    `duty` is the most heat that it can remove. Its thermostat is set at the room's temperature.
    """

    kind = "cooler"
    starter: ClassVar = {"rows": 2, "coolant_temperature": "12 degC"}
    correlations = (ratings.rated_cooler, coil.plain_fin_coil)
    obstructs = True
    is_a_grid = True

    length: Real = part_length(0.0, NOT_NEGATIVE)
    """The centre line's length. It may be in diameters, as "2.5 D", or "auto" to close a loop."""
    duty: Real = quantity(HEAT, 0.0, NOT_NEGATIVE)
    """The most heat that it removes. A coil of rows needs one only if its chiller is the limit."""
    rows: Real | None = number(None, Bounds(1, 12), whole=True)
    """The number of rows of tubes, from which its heat and its loss are found."""
    coolant_temperature: Real | None = quantity(TEMPERATURE, None)
    """The temperature at which the water enters those rows."""

    def validate(self) -> None:
        if self.rows is None:
            refuse(self.pressure_loss is None and self.k is None, "give rows, pressure_loss or k")
        super().validate()
        unpaired = (self.rows is None) != (self.coolant_temperature is None)
        refuse(unpaired, "give rows and coolant_temperature together")
        refuse(self.correlation == "coil" and self.rows is None, "correlation: give rows")
        refuse(self.correlation == "rated" and self.pressure_loss is None, "give pressure_loss")

    def chosen(self, method: Method, place: Placement) -> Correlation | None:
        if self.correlation is None and self.pressure_loss is None:
            return coil.plain_fin_coil
        return super().chosen(method, place)

    def marks(self, place: Placement) -> Iterator[Mark]:
        yield folds(place)

    @property
    def cooling(self) -> Real:
        return self.duty

    def coil_rating(self, passage: Passage, warmest: Real) -> CoilRating | None:
        if self.rows is None or self.coolant_temperature is None:
            return None
        inlet, specific_heat = passage.inlet, passage.stream.rest.specific_heat
        flux, area = inlet.density * inlet.velocity, passage.place.inlet.area
        reynolds = passage.value("tube_reynolds")
        surface = area * coil.face_conductance(self.rows, reynolds, flux, specific_heat)
        air_rate = flux * area * specific_heat
        difference = np.maximum(warmest - self.coolant_temperature, 0.0)
        # The water flows fast enough to warm by the usual amount, at its duty or flat out.
        rise = np.minimum(coil.WATER_RISE, np.maximum(difference / 2, 1e-3))
        conductance = air_rate
        for _ in range(_WATER_FLOW_PASSES):
            heat = np.where(self.duty > 0, self.duty, conductance * difference)
            water_rate = np.maximum(heat / rise, _LEAST_WATER_RATE)
            conductance = coil.exchange_conductance(surface, air_rate, water_rate)
        capacity = plain(conductance * difference)
        return CoilRating(conductance, self.coolant_temperature, plain(water_rate), capacity)

    def notes_in_loop(self, place: Placement) -> Iterator[Finding]:
        if self.rows is None and not anywhere(self.duty):
            message = "It has no duty, so only its loss is counted. Give the heat it can remove."
            yield Finding("heating", "info", place.name, message)

    def layer_after(self, passage: Passage) -> Real:
        """Return no boundary layer, since a coil evens the flow as a screen does."""
        return 0.0

    def tube_reynolds(self, passage: Passage) -> Real:
        refuse(not passage.stream.fluid.is_air, "rows: a finned coil is for air. Give its rating.")
        return passage.inlet.unit_reynolds / coil.OPEN_SHARE * coil.COLLAR
