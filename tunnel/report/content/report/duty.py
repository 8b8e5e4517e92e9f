"""The sums on page 1: from the loss as drawn to the duty, and from the duty to the input."""

import math
from collections.abc import Iterator, Mapping

from tunnel.core.units import ELECTRICAL, FRACTION, Dimension, label, show, shown
from tunnel.facility.facility import Facility
from tunnel.facility.steps import duty_steps
from tunnel.fans.installation.connection_losses import SYSTEM_EFFECT
from tunnel.model.design import AS_DRAWN
from tunnel.report.blocks import Column, Table
from tunnel.report.content.common.losses import flow_unit, pressure_unit

DIGITS = 3
_JUNCTION = "Fan's junction"  # a row that is left out where it would read 0


def to_the_duty(facility: Facility) -> Table:
    """Return the steps from the loss as drawn to the pressure that is to be bought."""
    total = "Pressure needed" if facility.fans is None else "Fan duty"
    unit = pressure_unit(facility.design.circuit)
    return _adding_up("From drawn loss to duty", dict(_steps(facility)), total, unit)


def _steps(facility: Facility) -> Iterator[tuple[str, float]]:
    circuit, steps = facility.design.circuit, duty_steps(facility)
    yield f"Loss, {'as calibrated' if circuit.calibrations else 'by the method'}", steps.drawn
    if facility.cooling is not None:
        yield facility.cooling.kind.capitalize(), steps.cooling
    if facility.is_reshaped:
        yield "New casing", steps.casing
    if circuit.head is not None:  # each case has its own flow, so none adds to another
        yield from [("Fixed head", float(circuit.fixed_head))] * bool(circuit.fixed_head)
        return
    if facility.duty.case != AS_DRAWN:
        yield f"Hardest case: {facility.duty.case}", steps.hardest
    if steps.fixed_head:
        yield "Fixed head", steps.fixed_head
    installed = facility.installation
    has_effect = installed and SYSTEM_EFFECT in installed.budget(installed.solve()).junction
    yield f"{_JUNCTION}, with system effect" if has_effect else _JUNCTION, steps.junction
    if facility.is_driven:
        yield f"Margin of {show(facility.margin, FRACTION, 2)}", steps.margin


def to_the_input(facility: Facility) -> Table:
    """Return the steps from the duty to the electrical input."""
    point, circuit = facility.rated, facility.design.circuit
    flow, delivered = show(point.flow, flow_unit(circuit), DIGITS), point.flow * point.pressure
    first = f"Duty at {flow}"
    if facility.fans is not None and not facility.meets_duty:
        first = f"Flat out: {show(point.pressure, pressure_unit(circuit), DIGITS)} at {flow}"
    efficiency = show(delivered / point.shaft_power, FRACTION, 2)
    assumed = "" if point.is_from_a_curve else ", assumed"
    rows = {
        first: delivered,
        f"{circuit.fluid.mover.capitalize()}, {efficiency} efficient{assumed}": point.shaft_power
        - delivered,
        f"Motor and drive{assumed}": point.input_power - point.shaft_power,
    }
    return _adding_up("From duty to input", rows, "Electrical input", ELECTRICAL)


def _adding_up(title: str, rows: Mapping[str, float], total: str, unit: Dimension) -> Table:
    """Return a table of steps and their total.

    The largest step takes up the rounding, so that the printed figures add up exactly.
    """
    values = {name: float(shown(value, unit)) for name, value in rows.items()}
    places = DIGITS - 1 - math.floor(math.log10(abs(sum(values.values())) or 1.0))
    whole = round(sum(values.values()), places)
    rounded = {name: round(value, places) + 0.0 for name, value in values.items()}
    first, *others = rounded
    largest = max(others, key=lambda name: abs(values[name]), default=first)
    rounded[largest] = round(rounded[largest] + whole - sum(rounded.values()), places) + 0.0
    rows = {name: step for name, step in rounded.items() if step or name != _JUNCTION}
    steps = rows.values()
    texts = [f"{step:{'+' if index else ''}.{max(places, 0)}f}" for index, step in enumerate(steps)]
    cells = [*zip(rows, texts, strict=True), (total, f"{whole:.{max(places, 0)}f}")]
    columns = [Column(title), Column(label("", unit).strip(" ()"), right=True)]
    return Table(columns, cells, total=True)
