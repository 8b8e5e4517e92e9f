"""Every rule that a solved circuit is held to."""

from collections.abc import Iterable, Iterator

from tunnel.checks.design_rules import design_rules
from tunnel.checks.flow import flow_checks
from tunnel.checks.geometry import geometry_checks
from tunnel.checks.heating import provisional_heating_checks, unbounded_heating
from tunnel.checks.notes import notes
from tunnel.checks.ranges import range_checks
from tunnel.checks.site import room_checks, supply_checks
from tunnel.circuit.solution import Solution
from tunnel.core.findings import Check, Finding, breaches, most_severe_first


def findings_of(result: Solution, checks: Iterable[Check] | None = None) -> tuple[Finding, ...]:
    """Return the findings with no fan known. `checks` are `all_checks`, if they are at hand."""
    found = [*breaches(checks or all_checks(result)), *notes(result)]
    return most_severe_first([*found, *unbounded_heating(result.circuit, result.heat)])


def all_checks(result: Solution) -> Iterator[Check]:
    """Yield every check, with provisional ones on the heat and the supply."""
    yield from provisional_heating_checks(result)
    yield from circuit_checks(result)
    yield from supply_checks(result)


def circuit_findings(result: Solution) -> list[Finding]:
    """Return what those checks find, and the notes."""
    return [*breaches(circuit_checks(result)), *notes(result)]


def circuit_checks(result: Solution) -> Iterator[Check]:
    """Yield the checks that do not depend on the fan's power."""
    yield from flow_checks(result)
    yield from geometry_checks(result.circuit)
    yield from room_checks(result.circuit)
    yield from design_rules(result)
    yield from range_checks(result)
