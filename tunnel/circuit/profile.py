"""Pressure and velocity along the centre line of a single solved design."""

from typing import NamedTuple

import numpy as np

from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Array
from tunnel.parts.base.placement import Placement
from tunnel.physics.constants import GRAVITY


class Profile(NamedTuple):
    """The flow at both ends of each simple part, in SI. Pressures are over the room's."""

    parts: list[Placement]  # the part that each point belongs to
    distance: Array
    total_pressure: Array
    static_pressure: Array
    velocity: Array
    elevation: Array
    weight: float  # the pressure of a metre of the fluid
    middles: list[float]  # of each component

    @property
    def energy_grade(self) -> Array:
        return self.elevation + self.total_pressure / self.weight

    @property
    def hydraulic_grade(self) -> Array:
        return self.elevation + self.static_pressure / self.weight

    @property
    def wall_load(self) -> tuple[str, float]:
        """The part with the highest pressure difference across its walls, and that difference."""
        index = int(np.argmax(np.abs(self.static_pressure)))
        return self.parts[index].name, float(self.static_pressure[index])


def profile(result: Solution) -> Profile:
    stream, totals = result.stream, result.total_pressures
    parts, points, middles = [], [], []
    distance = 0.0
    for index, stage in enumerate(result.stages):
        place = stage.passage.place
        middles.append(distance + float(place.length) / 2)
        total = totals[index]
        own_parts = place.pieces
        for part in own_parts:
            inlet, outlet = stream.at(part.inlet), stream.at(part.outlet)
            points.append((distance, total, total - inlet.impact_pressure, inlet.velocity))
            distance += float(part.length)
            terms = [term for term in stage.terms if term.passage.place.name == part.name]
            total = total - stage.factor * sum(term.pressure_loss for term in terms)
            if part is own_parts[-1]:
                total = totals[index + 1]
            if part.component.discharges:
                points.append((distance, total, total, 0.0))
            else:
                points.append((distance, total, total - outlet.impact_pressure, outlet.velocity))
            parts += [part, part]
    distances, total_pressure, static_pressure, velocity = np.array(points, dtype=float).T
    rises = [float(part.component.lift) * (index % 2) for index, part in enumerate(parts)]
    elevation = result.circuit.elevation + np.cumsum(rises)
    weight = float(result.circuit.fluid.properties.density) * GRAVITY
    return Profile(
        parts, distances, total_pressure, static_pressure, velocity, elevation, weight, middles
    )
