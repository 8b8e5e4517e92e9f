"""A facility in a few lines: its verdict, its fan, its input and its cooling.

Every study prints these from here, so that no two can word or round them differently.
"""

from collections.abc import Iterator, Sequence

from tunnel.circuit.heat import warming
from tunnel.core.findings import Finding
from tunnel.core.units import ELECTRICAL, FRACTION, HEAT, SPEED, TEMPERATURE_RISE, show, show_time
from tunnel.facility.facility import GIVEN, OWN, Facility
from tunnel.facility.plant import Point
from tunnel.report.blocks import Block, Facts, Pairs, Text, joined
from tunnel.report.content.common.causes import causes, clauses
from tunnel.report.content.common.fan_names import one_line
from tunnel.studies.heat.cooling import spells_at


def in_brief(facility: Facility) -> Iterator[Block]:
    """Yield the verdict and the facts that every study shares."""
    yield Text(verdict(facility), "verdict")
    if pairs := list(key_facts(facility)):
        yield Facts(pairs, columns=1)


def verdict(facility: Facility) -> str:
    if failed := causes(facility.findings, "fail"):
        return f"Revise before building: {failed}."
    if doubts := causes(facility.findings, "warning"):
        return f"The design can be built, once this is settled: {doubts}."
    if not facility.changes:
        return "The design can be built: it passes every check."
    return f"The design can be built, {_with_changes(facility)}: it then passes every check."


def _with_changes(facility: Facility) -> str:
    needs = []
    if facility.is_reshaped:
        needs.append("a new casing for its fan")
    if facility.cooling is not None:
        needs.append(f"a {facility.cooling.kind}" if facility.adds_a_part else "more cooling")
    return f"with {joined(needs)}"


def key_facts(facility: Facility) -> Pairs:
    circuit = facility.design.circuit
    if facility.fans is not None:
        yield facility.fans.curve.noun.capitalize(), fan(facility)
    if facility.is_driven:
        yield "Electrical input", input_power(facility)
    if circuit.kind != "line":
        yield "Heat load", heat_load(facility)
        yield "Cooling", cooling(facility)
    if facility.changes:
        yield "Parts changed", joined(facility.changed_parts)


def fan(facility: Facility) -> str:
    """Name the fan, with its size, its shaft speed at the duty and any blade angle."""
    if facility.fans is None:
        return "none"
    whose = {OWN: ", the design's own", GIVEN: ", as given"}.get(facility.source or "", "")
    return one_line(facility.fan or facility.fans) + whose


def input_power(facility: Facility) -> str:
    expected, rated = facility.expected, facility.rated
    usual, most = (show(one.input_power, ELECTRICAL, 3) for one in (expected, rated))
    text = f"{usual} expected at {show(expected.speed, SPEED, 3)}; {most} {at_the_duty(facility)}"
    if rated.is_from_a_curve:
        return text
    together = show(facility.efficiencies.fan * facility.efficiencies.drive, FRACTION, 2)
    return f"{text}, if {facility.circuit.fluid.mover} and motor are {together} efficient"


def heat_load(facility: Facility) -> str:
    expected, rated = (
        show(one.heat.heat_load, HEAT, 3) for one in (facility.expected, facility.rated)
    )
    return f"{expected} expected; {rated} {at_the_duty(facility)}"


def at_the_duty(facility: Facility) -> str:
    """Say where the rated figures hold."""
    return "at the duty" if facility.fans is None or facility.meets_duty else "flat out"


def cooling(facility: Facility) -> str:
    """Say what cools it, and how warm it then runs."""
    kind, warmest = facility.cooling_kind, facility.warmest
    parts = [f"a cooler of {show(facility.cooler_duty, HEAT, 3)}"] * bool(facility.cooler_duty)
    if facility.exchange:
        parts.append(f"a vent that exchanges {show(facility.exchange, FRACTION, 3)} of the air")
    what = "A" + " and ".join(parts)[1:] if parts else "None"
    if warmest.is_too_warm:
        soon = warming(warmest.heat, warmest.solution.circuit)
        return f"{what}. {soon}, so run in spells no longer than that"
    if not warmest.heat.rise:
        return f"{what}, which takes all the heat"
    rise = f"a rise of at most {show(warmest.heat.rise, TEMPERATURE_RISE, 2)}"
    return f"None is needed, with {rise}" if kind == "none" else f"{what}, for {rise}"


def reasons(findings: Sequence[Finding]) -> list[str]:
    """Return why a verdict is no pass, the failures first."""
    return [*clauses(findings, "fail"), *clauses(findings, "warning")]


def spells(point: Point) -> str:
    """Say how long it can run from cold, as a clause."""
    return f"in spells of at most {show_time(spells_at(point).duration or 0.0)}"
