"""Find how a circuit warms, and what holds its temperature."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, basis_named, check_single, optional, value
from tunnel.api.common.facility import facility_of, shared_figures
from tunnel.api.common.result import Answer
from tunnel.checks.heating import HEATING, heating_checks, unbounded_heating
from tunnel.circuit.basis import EXPECTED, METHOD
from tunnel.circuit.heat import room_temperature
from tunnel.core.errors import argument, refuse
from tunnel.core.fields import NOT_NEGATIVE
from tunnel.core.findings import Finding, breaches
from tunnel.core.records import pluck
from tunnel.core.units import SPEED, TEMPERATURE, TEMPERATURE_RISE, TIME, show
from tunnel.facility.facility import Facility
from tunnel.facility.plant import Plant
from tunnel.facility.resolve import resolve
from tunnel.model.design import Design
from tunnel.parts import Cooler
from tunnel.report.blocks import Block, Heading, findings_section
from tunnel.report.content import heat as content
from tunnel.report.content.common import losses
from tunnel.report.content.common.facility import in_brief
from tunnel.studies.heat.cooling import WATER_RISE, Choice, Cooling, cooling_for, textbook_cooling
from tunnel.studies.heat.warm_up import Run, WarmUp, warm_up

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def heat(
    design: Design,
    *,
    runs: Sequence[tuple[Quantity, Quantity]] = (),
    hold: Quantity = None,
    cooler: Cooler | None = None,
    water_rise: Quantity = None,
    basis: str = EXPECTED,
) -> "HeatStudy":
    """Find how fast and how far a circuit warms, and the cooling that it needs.

    `runs` are pairs of a speed, 0 for a pause, and a duration. The cooling is for the temperature
    `hold`, or else for the design's limit. `cooler` gives the loss of the one to use.
    The heat is that of the design's facility. With `basis` "method" it is the textbook figure:
    the circuit as drawn, on the method's sum, with the efficiencies of its [heat] table.

    >>> study = tunnel.heat(tunnel.load("teaching-tunnel"), hold="25 degC", basis="method")
    >>> round(study.heat_load, -2), round(study.cooling.rise, 1)
    (4000.0, 5.0)
    """
    check_single(design)
    schedule = [
        Run(value("run", speed, SPEED, NOT_NEGATIVE), value("run", duration, TIME))
        for speed, duration in runs
    ]
    rise = None
    if hold is not None:
        room = room_temperature(design.circuit)
        rise = value("hold", hold, TEMPERATURE) - room
        above = f"is a temperature, and must be above the room's {show(room, TEMPERATURE)}"
        refuse(rise <= 0, f"{argument('hold')}: {above}")
    warming = optional("water_rise", water_rise, TEMPERATURE_RISE) or WATER_RISE
    # The steady figures of a schedule, and its cooling, are those of its fastest run.
    fastest = max((run.speed for run in schedule), default=0.0)
    asked = evolve(design, circuit=design.circuit.at(fastest)) if fastest else design
    design = design if design.circuit.has_speed else asked
    if rise is not None:
        asked = asked.changed({"heat.limit": rise})
    facility, vendors = facility_of(design, cooler=cooler)

    if basis_named(basis) == METHOD:
        study = warm_up(Plant(design=design), schedule, METHOD)
        textbook = Plant(design=evolve(asked, cases=()))
        is_wanted = rise is not None or textbook.at(basis=METHOD).is_too_warm
        needed = textbook_cooling(textbook, cooler, warming) if is_wanted else None
        return HeatStudy(facility, study, needed, None, **vendors.provenance)
    sized = facility if asked == design else resolve(asked, facility.offers, cooler=cooler)
    is_wanted = rise is not None or sized.uncooled is not None
    needed = cooling_for(sized, cooler, warming) if is_wanted else None
    taken = facility.added_cooling if sized is facility else None
    return HeatStudy(facility, warm_up(facility, schedule), needed, taken, **vendors.provenance)


def _cost(choice: Choice) -> dict[str, Any]:
    return pluck(choice, "added_loss added_power") | {"input_power": choice.point.input_power}


def _cooling(needed: Cooling) -> dict[str, Any]:
    figures: dict[str, Any] = {"rise": needed.rise, "exchange": None, "cooler": None}
    if isinstance(vent := needed.vent, Choice):
        figures["exchange"] = {"exchange": vent.exchange, "flow": vent.exchanged_flow} | _cost(vent)
    if isinstance(cooler := needed.cooler, Choice):
        figures["cooler"] = {
            "duty": cooler.plant.cooler_duty,
            "water_flow": cooler.water_flow(needed.water_rise),
            "estimated": cooler.is_estimated,
            **_cost(cooler),
        }
    return figures | {"spells": needed.spells}


@frozen(eq=False, repr=False)
class HeatStudy(Answer):
    _facility: Facility
    _warm_up: WarmUp
    _needed: Cooling | None
    _taken: str | None  # the kind of cooling, of those shown, that the facility adds

    def _findings(self) -> list[Finding]:
        """Return the facility's findings on heat, or those of the schedule or the textbook."""
        study, found = self._warm_up, self._facility.findings
        calibrations = [one for one in found if one.rule == "calibration"]
        if study.basis == EXPECTED and not study.runs:
            return [one for one in found if one.rule in (HEATING, "cooling")] + calibrations
        circuit = study.result.circuit
        too_warm = breaches(heating_checks(circuit, study.balance))
        return [*too_warm, *unbounded_heating(circuit, study.balance), *calibrations]

    def figures(self) -> dict[str, Any]:
        study, result = self._warm_up, self._warm_up.result
        return {
            **result.circuit.basis,
            "basis": study.basis,
            "speed": result.speed,
            **pluck(study.balance, "heat_load wall_conductance exchange_conductance"),
            **pluck(study.balance, "cooler_duty heat_capacity"),
            **pluck(study, "rise time_constant limit time_to_limit"),
            "curve": {"time": study.times, "temperature": study.temperatures},
            "drift": study.drift(),
            "cooling": self._needed and _cooling(self._needed),
            "findings": self._findings(),
            **shared_figures(self._facility),
        }

    def blocks(self) -> Iterator[Block]:
        yield losses.title(self._facility.design)
        yield from in_brief(self._facility)
        is_textbook = self._warm_up.basis == METHOD
        yield Heading("As drawn, by the method" if is_textbook else "Warm-up, once built")
        yield from content.balance(self._warm_up)
        yield from content.drift(self._warm_up)
        yield from content.cooling(self._needed, self._taken)
        yield from findings_section(self.findings)

    def chart(self) -> "Figure":
        from tunnel.report.figures.heat import warm_up_curve

        return warm_up_curve(self._warm_up)
