"""The net positive suction head of a pump: what the circuit makes available, and what it needs."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tunnel.circuit.solution import Solution
from tunnel.core.findings import Finding
from tunnel.core.units import LENGTH, show
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.interpolation import running_curve
from tunnel.fans.curves.similarity import RADIANS_PER_RPM
from tunnel.fans.performance.section_fans import FanState
from tunnel.physics.constants import GRAVITY

# An estimate: 8500 in US units. Real pumps run from 5000 to over 20 000.
_SUCTION_SPECIFIC_SPEED = 3.1
_USUAL_MARGIN = 1.3  # as buyers ask, by Budris (2009)


class Suction(NamedTuple):
    """Heads in m of the liquid, over its vapour pressure. Each is None if it is not known."""

    available: float | None
    required: float | None
    is_quoted: bool


def suction_of(curve: FanCurve, state: FanState, solution: Solution) -> Suction:
    """Return a pump's suction heads. With no fan section, it stands at the circuit's start."""
    circuit, fluid = solution.circuit, solution.circuit.fluid.properties
    available = None
    if fluid.vapour_pressure is not None:
        places = circuit.placements
        index = next((i for i, place in enumerate(places) if place.component.drives), None)
        gauge = 0.0 if index is None else solution.total_pressures[index]
        available = float(
            (fluid.pressure + gauge - fluid.vapour_pressure) / fluid.density / GRAVITY
        )
    running = running_curve(curve, state.ratio)
    required = running.quoted_at(running.npsh, state.flow)
    if required is None and state.rpm is not None:
        turning = state.rpm * RADIANS_PER_RPM * math.sqrt(state.flow)
        required = (turning / _SUCTION_SPECIFIC_SPEED) ** (4 / 3) / GRAVITY
    return Suction(available, required, curve.npsh is not None)


def suction_findings(name: str, suction: Suction, solution: Solution) -> Iterator[Finding]:
    """Yield how the suction head that is available compares with that which is required."""
    available, required, is_quoted = suction
    if available is None or required is None:
        lacking = "the liquid's vapour_pressure" if available is None else "its NPSH, or its rpm"
        yield Finding("npsh", "info", name, f"Its suction is not checked. Give {lacking}.")
        return
    basis = "as quoted" if is_quoted else "by our estimate, within a factor of 2"
    message = (
        f"The NPSH available is {show(available, LENGTH, 3)}, and it needs "
        f"{show(required, LENGTH, 2)}, {basis}."
    )
    level = "info"
    if available < _USUAL_MARGIN * required:
        level = "fail" if is_quoted and available < required else "warning"
        message += " It may cavitate. Set it lower, shorten its suction line or run it slower."
    if not solution.circuit.fans:
        message += " It is taken to draw at the surface. To place it, add a fan section."
    yield Finding("npsh", level, name, message, available, required)


def behind_the_pump(
    curve: FanCurve, solution: Solution, findings: Iterable[Finding]
) -> list[Finding]:
    """Return a circuit's findings, less any boiling that a pump at its start prevents.

    A line with no fan section is solved as if its liquid were drawn through it.
    """
    circuit = solution.circuit
    if not curve.is_pump or circuit.fans or circuit.kind == "closed" or solution.datum == "outlet":
        return list(findings)

    def is_prevented(one: Finding) -> bool:
        if one.rule != "cavitation" or one.value is None or one.limit is None:
            return False
        return bool(one.value + solution.fan_pressure >= one.limit)

    return [one for one in findings if not is_prevented(one)]
