"""The three ways to hold a temperature, side by side: a vent, a cooler, or running in spells."""

import math
from typing import NamedTuple

from attrs import evolve, frozen

from tunnel.checks.all_rules import circuit_findings
from tunnel.circuit.basis import METHOD, RATED
from tunnel.circuit.heat import starting_rise, time_to_rise
from tunnel.core.findings import Finding
from tunnel.core.records import Record
from tunnel.facility import cooling
from tunnel.facility.facility import Facility
from tunnel.facility.placing import CoolingPart, added_loss, goes_after, name_in
from tunnel.facility.plant import Plant, Point
from tunnel.facility.resolve import Unsettled, chilled, vented
from tunnel.parts import Cooler
from tunnel.physics.coil import WATER_RISE
from tunnel.physics.constants import ROOM_TEMPERATURE
from tunnel.physics.properties import water

_OF_A_COIL = ("dew-point", "range")
_LEFT_AFTER_A_REST = 0.1  # a share of the rise


class Choice(NamedTuple):
    """The plant with a vent or a cooler, and with the fan for it."""

    plant: Plant
    point: Point  # where the vent or the cooler is sized
    uncooled: Point  # the same, with nothing added

    @property
    def after(self) -> str | None:
        """The part after which it goes, or None if the design has one already."""
        assert self.plant.cooling is not None
        return goes_after(self.plant.design.circuit, self.plant.cooling)

    @property
    def added_loss(self) -> float:
        """What it adds to the method's sum in the design as drawn, in Pa."""
        assert self.plant.cooling is not None
        return added_loss(self.plant.design.circuit, self.plant.cooling)

    @property
    def added_power(self) -> float:
        """The electrical input that it costs, in W."""
        return self.point.input_power - self.uncooled.input_power

    @property
    def exchange(self) -> float:
        """The share of the flow that its vents exchange."""
        return self.plant.exchange

    @property
    def exchanged_flow(self) -> float:
        solution = self.point.solution
        return self.exchange * float(solution.mass_flow / solution.stream.total_density)

    @property
    def is_estimated(self) -> bool:
        """Whether its loss is our estimate for a cooler that has no rating."""
        return self.plant.cooling is not None and cooling.is_estimated(self.plant.cooling)

    @property
    def rows(self) -> int | None:
        """The rows of its coil, if that is sized and not rated."""
        part = self.plant.cooling
        return int(part.rows) if isinstance(part, Cooler) and part.rows else None

    @property
    def coolant_temperature(self) -> float | None:
        part = self.plant.cooling
        stated = part.coolant_temperature if isinstance(part, Cooler) else None
        return None if stated is None else float(stated)

    @property
    def doubts(self) -> list[Finding]:
        """The warnings on its vent or its cooler, such as fins that run wet."""
        assert self.plant.cooling is not None
        name = name_in(self.plant.design.circuit, self.plant.cooling)
        found = circuit_findings(self.point.solution)
        return [one for one in found if one.component == name and one.rule in _OF_A_COIL]

    def water_flow(self, water_rise: float) -> float:
        """Return the flow of water, in m³/s, that takes its coolers' duty at a rise in K."""
        capacity = float(water.density(ROOM_TEMPERATURE)) * water.SPECIFIC_HEAT
        return self.plant.cooler_duty / (capacity * water_rise)


@frozen(eq=False)
class Spells(Record):
    """How long a tunnel with no added cooling can run, and how long it must then rest."""

    duration: float | None
    """The time from a cold start to the limit, in s, or None if that never comes."""
    rest: float | None
    """The time to lose nine tenths of the rise with the fan off, in s, or None if insulated."""


class Cooling(NamedTuple):
    """The ways to hold a limit. A choice that does not serve gives its reason in its place."""

    rise: float
    vent: Choice | Unsettled | None  # None where no air can be exchanged
    cooler: Choice | Unsettled
    uncooled: Point  # with neither
    spells: Spells
    water_rise: float
    basis: str


def cooling_for(
    facility: Facility, rating: Cooler | None = None, water_rise: float = WATER_RISE
) -> Cooling:
    """Return each way to hold a facility's limit, on the rated basis, each with its own fan."""
    uncooled = facility.uncooled or facility
    circuit, added = facility.design.circuit, facility.added_cooling

    def choice(outcome: Facility | Unsettled) -> Choice | Unsettled:
        if isinstance(outcome, Unsettled):
            return outcome
        return Choice(outcome, outcome.rated, uncooled.rated)

    vent = None
    if cooling.can_vent(circuit):
        vent = choice(facility if added == "vent" else vented(uncooled))
    cooler = choice(facility if added == "cooler" else chilled(uncooled, rating))
    rise, spells = float(circuit.heat.limit), spells_at(uncooled.warmest)
    return Cooling(rise, vent, cooler, uncooled.rated, spells, water_rise, RATED)


def textbook_cooling(
    plant: Plant, rating: Cooler | None = None, water_rise: float = WATER_RISE
) -> Cooling:
    """Return each way to hold the limit of a plant with no fan, on the method's sum."""
    circuit, point = plant.design.circuit, plant.at(basis=METHOD)

    def choice(part: CoolingPart) -> Choice:
        cooled = evolve(plant, cooling=part)
        return Choice(cooled, cooled.at(basis=METHOD), point)

    vent: Choice | Unsettled | None = None
    if cooling.can_vent(circuit):
        needed = cooling.vent_needed([point], cooling.drawn_vent(circuit))
        too_warm = Unsettled("No exchange is enough: even fresh air warms by more in one lap.")
        vent = too_warm if needed is None else choice(needed)
    enough = cooling.enough_for([point], cooling.cooler_for(circuit, rating), circuit)
    too_small = Unsettled("No usual coil is enough: it needs colder water, or a wider place.")
    cooler = too_small if enough is None else choice(cooling.cooler_needed([point], enough))
    rise = float(circuit.heat.limit)
    return Cooling(rise, vent, cooler, point, spells_at(point), water_rise, METHOD)


def spells_at(point: Point) -> Spells:
    """Return how long a plant can run at a point, and how long it then needs to cool."""
    circuit, heat = point.solution.circuit, point.heat
    start = starting_rise(circuit)
    rest = None
    if heat.wall_conductance > 0:
        rest = float(heat.heat_capacity / heat.wall_conductance) * -math.log(_LEFT_AFTER_A_REST)
    return Spells(time_to_rise(heat, start, float(circuit.heat.limit)), rest)
