"""Every check on a plant, in every case, on the circuit as it will be built."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from attrs import evolve

from tunnel.checks.all_rules import circuit_checks
from tunnel.checks.cases import in_case, in_every_case
from tunnel.checks.heating import heating_checks, unbounded_heating
from tunnel.checks.notes import notes
from tunnel.checks.site import input_checks, supply_checks
from tunnel.circuit.basis import EXPECTED, RATED
from tunnel.core.errors import InputError
from tunnel.core.findings import Check, Finding, breaches
from tunnel.core.units import FRACTION, SHAFT_SPEED, SPEED, show, show_apart
from tunnel.facility.placing import name_in
from tunnel.facility.plant import Plant
from tunnel.fans.installation.clearance import clashes
from tunnel.fans.installation.install import with_placeholder_fans
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.margin import chance_in, margins_needed
from tunnel.fans.operation.operating_point import FAN, Operation, overspeed, several_crossings
from tunnel.fans.operation.suction import behind_the_pump
from tunnel.fans.selection.limits import faults
from tunnel.model.design import AS_DRAWN

SHORTFALL = "speed"


def checks_by_case(plant: Plant) -> dict[str, list[Check]]:
    """Return the circuit's checks in each case. Heat and supply are checked in their worst."""
    checks = {case: list(circuit_checks(plant.solve(case))) for case in plant.circuits}
    warmest = plant.warmest
    hungriest = max(plant.sizing_points, key=lambda one: one.input_power)
    checks[warmest.case] += heating_checks(warmest.solution.circuit, warmest.heat)
    if hungriest.is_from_a_curve:
        supply = list(input_checks(hungriest.solution.circuit, FAN, hungriest.input_power))
    else:
        assumed = supply_checks(hungriest.solution)
        supply = [evolve(check, value=hungriest.input_power) for check in assumed]
    checks[hungriest.case] += supply
    return checks


def findings_in_the_circuit(plant: Plant, checks: dict[str, list[Check]]) -> list[Finding]:
    """Return what the checks find, with the notes and with what lies beside the fans."""
    added = plant.cooling and name_in(plant.design.circuit, plant.cooling)
    by_case = {}
    for case, own in checks.items():
        solution = plant.solve(case)
        found = [*breaches(own), *notes(solution)]
        found += unbounded_heating(solution.circuit, plant.rated_points[case].heat)
        if plant.fans is not None:
            found += plant.fans.cases[case].findings(solution)
            found = behind_the_pump(plant.fans.curve, solution, found)
        # A part that is added was never measured, so it has not changed since.
        by_case[case] = [
            one for one in found if (one.rule, one.component) != ("calibration", added)
        ]
    return list(in_every_case(by_case))


def chances(plant: Plant) -> dict[str, float]:
    """Return each case's chance of reaching its speed once built.

    With no fan, it is the chance that the pressure with its margin is enough.
    """
    if (fans := plant.fans) is not None:
        return {
            case: chance_in(fans.group, one, fans.top_ratio) for case, one in fans.cases.items()
        }
    return {
        case: float(np.mean(margins_needed(with_placeholder_fans(circuit)) <= plant.margin))
        for case, circuit in plant.circuits.items()
    }


def fan_findings(plant: Plant) -> Iterator[Finding]:
    """Yield the limits that the fans miss, and what is doubtful in their curves."""
    fans, fan = plant.fans, plant.fan
    if fans is None:
        return
    name = fans.curve.name
    yield from _shortfall(plant, fans)
    for section in fans.group.sections:
        yield from (
            Finding("curve", "warning", section.curve.name, one) for one in section.curve.warnings
        )
    if fan is None:
        for clash in clashes(fans.installation, fans.group.sections, fans.criteria):
            yield clash.finding(name)
        return
    yield from (fault.finding(name) for fault in faults(fan, fans.criteria))
    yield from fan.cautions
    yield from overspeed(name, fans.curve, fan.top.ratio)
    if not fans.curve.generic:  # a generic curve has no stalled side to cross
        with suppress(InputError):
            yield from several_crossings(name, Operation(fans, fan.top.ratio).crossings)


def _shortfall(plant: Plant, fans: InstalledFans) -> Iterator[Finding]:
    """Yield how far the fans fall short of their duty, in the case where that is furthest."""
    missed = [case for case in plant.circuits if not plant.meets(case, RATED)]
    if not missed:
        return

    def share_reached(case: str) -> tuple[bool, float]:
        point = plant.rated_points[case]
        return point.running is not None, point.speed / plant.duties[case].speed

    case, name = min(missed, key=share_reached), fans.curve.name
    wanted, point = plant.duties[case].speed, plant.rated_points[case]
    level = "warning" if plant.meets(case, EXPECTED) else "fail"
    if point.running is None or point.speed >= wanted:
        installation = fans.cases[case]
        why = fans.group.why_missed(installation.demand(installation.solve(), plant.margin))
        message = f"It cannot give the duty at {show(wanted, SPEED, 3)}, which {why}."
        found = Finding(SHORTFALL, level, name, f"{message} Choose another fan.", None, wanted)
    else:
        expected = plant.reached(case, EXPECTED)
        once_built = level == "fail" and expected.speed < wanted
        speed = expected.speed if once_built else point.speed
        how = (
            "once built" if once_built else f"with the margin of {show(plant.margin, FRACTION, 2)}"
        )
        rpm = f", at {show(point.running.lead.rpm, SHAFT_SPEED)}" if point.running.lead.rpm else ""
        reached, asked = show_apart(speed, wanted, SPEED)
        message = (
            f"It reaches {reached} {how}, {show(wanted - speed, SPEED, 2)} short of {asked}. "
            f"It is held by {fans.top_limit}{rpm}. Cut the loss, or choose another fan."
        )
        found = Finding(SHORTFALL, level, name, message, speed, wanted)
    yield found if case == AS_DRAWN else in_case(found, case)
