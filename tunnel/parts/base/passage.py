"""The flow through a placed component, and each correlation's share of its loss."""

from typing import NamedTuple

from tunnel.core.arrays import Real
from tunnel.core.cached import cached_property
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import narrower
from tunnel.parts.base.stream import Station, Stream
from tunnel.physics.correlation import Correlation, Loss
from tunnel.physics.methods import Method


class Passage:
    """A placed component with the flow through it.

    `layer` is the boundary layer at its inlet, as the diameters of straight duct that grow it.
    """

    def __init__(self, place: Placement, stream: Stream, layer: Real = 0.0) -> None:
        self.layer = layer
        self.place = place
        self.stream = stream
        self.inlet = stream.at(place.inlet)
        self.outlet = self.inlet if place.outlet is place.inlet else stream.at(place.outlet)
        self._values: dict[str, Real] = {}

    @cached_property
    def narrower(self) -> Station:
        return self.stream.at(narrower(self.place.inlet, self.place.outlet))

    def pressure_loss(self, method: Method) -> Real:
        """Return what the component loses by a method, in Pa, before any calibration."""
        return sum(term.pressure_loss for term in self.place.component.terms(self, method))

    def terms_of_pieces(self, method: Method) -> list["Term"]:
        passages = (Passage(piece, self.stream) for piece in self.place.pieces)
        return [term for one in passages for term in one.place.component.terms(one, method)]

    def value(self, variable: str) -> Real:
        """Return a variable of the glossary: the component's field or method of that name."""
        if variable not in self._values:
            found = getattr(self.place.component, variable)
            self._values[variable] = found(self) if callable(found) else found
        return self._values[variable]

    def term(self, correlation: Correlation, station: Station | None = None) -> "Term":
        for limits in correlation.hard_limits:
            limits.enforce(self.value(limits.variable), correlation.title)
        for limits in self.stream.law.hard_limits if correlation.uses_friction else ():
            limits.enforce(self.value(limits.variable), self.stream.law.title)
        loss = correlation.formula(*map(self.value, correlation.inputs))
        if station is None:
            station = self.inlet if correlation.reference == "inlet" else self.outlet
        return Term(self, correlation, station, loss)


class Term(NamedTuple):
    """One correlation's share of a component's loss, on the dynamic pressure at `station`."""

    passage: Passage
    correlation: Correlation
    station: Station
    loss: Loss

    @property
    def pressure_loss(self) -> Real:
        return self.loss.total * self.station.dynamic_pressure

    def scaled(self, share: Real) -> "Term":
        return self._replace(loss=Loss(share * self.loss.friction, share * self.loss.singular))
