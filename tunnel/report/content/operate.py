"""A fan at work in a circuit: its operating point, its cases and its envelope."""

from collections.abc import Iterator

from tunnel.core.units import (
    ANGLE,
    ELECTRICAL,
    FLOW,
    FRACTION,
    LENGTH,
    NUMBER,
    POWER,
    PRESSURE,
    SHAFT_SPEED,
    SPEED,
    TORQUE,
    show,
)
from tunnel.fans.drives.checks import current_text
from tunnel.fans.operation.envelope import Envelope
from tunnel.fans.operation.operating_point import Operation
from tunnel.fans.performance.fan_group import Running
from tunnel.report.blocks import Block, Cell, Column, Facts, Table, Text, cells, note
from tunnel.report.content.common.losses import flow_unit, pressure_unit

_COLUMNS = (
    Column("Test speed", SPEED),
    Column("Flow", FLOW),
    Column("Pressure", PRESSURE),
    Column("Shaft power", POWER, 3),
    Column("Input", ELECTRICAL, 3),
    Column("Torque", TORQUE, 3),
    Column("Stall margin", FRACTION, 2),
)


def operating_point(operation: Operation) -> Iterator[Block]:
    point, curve = operation.point, operation.fans.curve
    circuit, quoted = operation.solution.circuit, curve.input_power is not None
    pairs = [
        ("Shaft speed", shaft_speed(operation, operation.ratio)),
        ("Expected speed, as built", _expected_speed(operation)),
        ("Test speed, by the method", show(point.speed, SPEED)),
        ("Flow", show(point.flow, flow_unit(circuit))),
        ("Total pressure", show(point.pressure, pressure_unit(circuit))),
    ]
    suction = operation.suction
    for name, value, unit in (
        ("Head", point.duty.head if curve.is_pump else None, LENGTH),
        ("NPSH available", suction.available if suction else None, LENGTH),
        ("NPSH required", suction.required if suction else None, LENGTH),
        ("Cavitation number", operation.solution.cavitation_number, NUMBER),
        ("Shaft power", point.lead.shaft_power, POWER),
        (
            f"Electrical input, {'as quoted' if quoted else 'estimated'}",
            point.input_power,
            ELECTRICAL,
        ),
        ("Blade angle", curve.blade_angle, ANGLE),
        ("Efficiency", point.efficiency, FRACTION),
        ("Tip speed", point.lead.tip_speed, SPEED),
        ("Stall margin", point.stall_margin, FRACTION),
    ):
        if value is not None:
            pairs.append((name, show(value, unit, 3)))
    if (drive := operation.fans.group.lead.drive) is not None:
        pairs.append(("Motor", f"{drive.motor}; {current_text(drive)}"))
    yield Facts(pairs)
    yield from _budget(operation)
    if len(point.states) > 1:
        yield _each_fan(operation)
    if len(operation.crossings) > 1:
        rows: list[list[Cell]] = [
            ["stable" if one.stable else "unstable", one.speed, one.flow, one.pressure]
            for one in operation.crossings
        ]
        yield Table([Column("Crossing"), *_columns(operation)[:3]], rows)
    if operation.cases:
        rows = [[name, *_cells(point)] for name, point in operation.cases.items()]
        yield Table([Column("At the same shaft speed"), *_columns(operation)], rows)


def _expected_speed(operation: Operation) -> str:
    low, median, high = (
        "off the curve" if speed is None else show(speed, SPEED, 3)
        for speed in operation.expected_speeds
    )
    return f"{median} (90 %: {low} to {high})"


def _budget(operation: Operation) -> Iterator[Block]:
    """Yield a table whose rows add up to the fans' pressure."""
    budget, installation = operation.budget, operation.fans.installation
    circuit = "Circuit, as reshaped for the fan" if installation.changes else "Circuit"
    if any(one.exit is not None for one in installation.junctions):
        circuit += ", up to the fan"
    rows: list[list[Cell]] = [
        [circuit, budget.circuit],
    ]
    curve = operation.fans.curve
    rows += [] if curve.is_pump else [["Junction with the fan", budget.junction_loss]]
    rows += [["Fixed head", budget.fixed_head]] if budget.fixed_head else []
    total: list[Cell] = [f"{operation.name} total pressure", budget.pressure()]
    yield Table(
        [Column("Where the pressure goes"), Column("Loss", pressure_unit(installation.circuit))],
        [*rows, total],
        total=True,
    )
    if parts := [
        f"{name.lower()}, {show(loss, PRESSURE, 3)}"
        for name, loss in budget.junction.items()
        if loss
    ]:
        yield note(f"In the junction: {'; '.join(parts)}.")


def _each_fan(operation: Operation) -> Table:
    columns = [
        Column("Section"),
        Column("Fan"),
        Column("Speed", SHAFT_SPEED),
        *_COLUMNS[2:5],
        _COLUMNS[-1],
    ]
    each = zip(operation.names, operation.fans.group.sections, operation.point.states, strict=True)
    figures = ("rpm", "pressure", "shaft_power", "input_power", "stall_margin")
    return Table(
        columns, [[name, unit.curve.name, *cells(state, figures)] for name, unit, state in each]
    )


def envelope_table(operation: Operation, envelope: Envelope) -> Iterator[Block]:
    has_rpm = operation.fans.curve.rpm is not None
    rows = [[row.lead.rpm if has_rpm else row.ratio, *_cells(row)] for row in envelope.rows]
    yield Table(
        [Column("Shaft speed", SHAFT_SPEED if has_rpm else FRACTION), *_columns(operation)], rows
    )
    reached = [
        f"{bound.name}, at {shaft_speed(operation, bound.ratio)} and {show(bound.speed, SPEED, 3)}"
        for bound in envelope.bounds
    ]
    if reached:
        yield Text(f"The limit that binds first: {reached[0]}.")
    if reached[1:]:
        yield note(f"After it: {'; '.join(reached[1:])}.")


def _columns(operation: Operation) -> list[Column]:
    """Return the columns of a point, with a liquid's flow and pressure in its own units."""
    circuit = operation.fans.installation.circuit
    own = [Column("Flow", flow_unit(circuit)), Column("Pressure", pressure_unit(circuit))]
    return [_COLUMNS[0], *own, *_COLUMNS[3:]]


def _cells(point: Running | None) -> list[Cell]:
    if point is None:
        return [None] * len(_COLUMNS)
    return [
        point.speed,
        point.flow,
        point.pressure,
        point.lead.shaft_power,
        point.input_power,
        point.lead.torque,
        point.stall_margin,
    ]


def shaft_speed(operation: Operation, ratio: float) -> str:
    rpm = operation.fans.curve.rpm
    if rpm is None:
        return f"{show(ratio, FRACTION)} of the curve's speed"
    return show(round(rpm * ratio), SHAFT_SPEED)
