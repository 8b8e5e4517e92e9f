"""A solved circuit: its headline figures, its parts, its losses and its flow."""

import math
from collections.abc import Iterator, Mapping, Sequence

from tunnel.circuit import extent, layout
from tunnel.circuit.chain import Chain
from tunnel.circuit.heat import HeatBalance, time_to_rise
from tunnel.circuit.profile import Profile
from tunnel.circuit.scatter import Scatter
from tunnel.core.units import (
    AREA,
    BORE,
    DENSITY,
    FLOW,
    FRACTION,
    HEAT,
    HIGH_PRESSURE,
    LENGTH,
    LIQUID_FLOW,
    NUMBER,
    POWER,
    PRESSURE,
    SMALL_LENGTH,
    SPEED,
    TEMPERATURE,
    TEMPERATURE_RISE,
    Dimension,
    show,
    show_time,
)
from tunnel.model.circuit import Result
from tunnel.model.design import Design
from tunnel.physics.workmanship import WORKMANSHIP
from tunnel.report.blocks import Block, Cell, Column, Heading, Table, Title, cells, note

NUMBER_COLUMN = Column("No.", NUMBER)


def title(design: Design, wording: str = "{}") -> Title:
    return Title(wording.replace("{}", design.title, 1), description(design.circuit))


def description(circuit: Chain) -> str:
    """Describe the circuit in one line. Every output that uses a calibration says so through it."""
    fluid = circuit.fluid
    words = [
        "Line" if circuit.kind == "line" else f"{circuit.kind.capitalize()} circuit",
        f"method {circuit.method}",
        f"{fluid.noun} at {show(fluid.temperature, TEMPERATURE)} "
        f"and {show(fluid.properties.density, DENSITY)}",
    ]
    if fluid.is_air:
        words.append("compressible" if circuit.is_compressible else "incompressible")
    if circuit.calibrations:
        words.append("losses calibrated")
    return ", ".join(words) + "."


def headline(result: Result, heat: HeatBalance | None = None) -> list[tuple[str, str]]:
    """Return the chief figures. Without a facility's `heat`, that of the result is provisional."""
    return running(result, heat) + sizes(result.circuit)


def running(result: Result, heat: HeatBalance | None = None) -> list[tuple[str, str]]:
    """Return the chief figures without the sizes, which are slower to work out."""
    circuit = result.circuit
    pressure = pressure_unit(circuit)
    pairs = [
        ("Speed", show(result.speed, SPEED)),
        ("Flow", show(result.flow, flow_unit(circuit))),
    ]
    loss = show(result.pressure_loss, pressure)
    if differs_as_built(result):
        low, high = (show(end, pressure, 3) for end in Scatter(result).band)
        expected = show(result.expected_loss, pressure, 3)
        pairs.append(("Expected loss", f"{expected} once built (90 %: {low} to {high})"))
        loss += ", by the method"
    pairs += [("Pressure loss", loss), ("Loss coefficient", show(result.loss_coefficient))]
    if circuit.kind != "line":
        pairs.append(("Energy ratio", show(result.energy_ratio, digits=3)))
    pairs.append((power_name(circuit).capitalize(), show(result.air_power, POWER, 3)))
    if result.draught:
        pairs.append(("Draught", show(result.draught, pressure, 3)))
    if circuit.fixed_head:
        pairs.append(("Loss and fixed head", show(result.fan_pressure, pressure)))
    if circuit.fluid.is_air:
        change = show(result.density_change, FRACTION, 2)
        pairs.append(("Mach number", f"{show(result.mach, digits=3)} (density changes {change})"))
    if (cavitation := result.cavitation_number) is not None:
        pairs.append(("Cavitation number", show(cavitation, digits=3)))
    if circuit.kind != "line":
        balance, doubt = (result.heat, ", provisional") if heat is None else (heat, "")
        pairs.append(("Heat load", show(balance.heat_load, HEAT, 3) + doubt))
        pairs.append(("Temperature rise", temperature_rise(balance, circuit) + doubt))
    if circuit.kind == "closed":
        gap = round(float(layout.closure(circuit).gap), 4)
        pairs.append(("Gap in the loop", show(gap, LENGTH, 3)))
    return pairs


def flow_unit(circuit: Chain) -> Dimension:
    return FLOW if circuit.fluid.is_air else LIQUID_FLOW


def power_name(circuit: Chain) -> str:
    return "air power" if circuit.fluid.is_air else "hydraulic power"


def temperature_rise(balance: HeatBalance, circuit: Chain) -> str:
    """Give the steady rise. One beyond the model's reach is never quoted."""
    limit = float(circuit.heat.limit)
    if balance.has_steady_rise:
        return f"{show(balance.rise, TEMPERATURE_RISE, 3)}, once steady"
    time = time_to_rise(balance, 0.0, limit)
    reached = "" if time is None else f" in {show_time(time)}"
    return f"{show(limit, TEMPERATURE_RISE)}{reached}, and still rising"


def sizes(circuit: Chain) -> list[tuple[str, str]]:
    if circuit.kind == "line" and not circuit.site.has_room:
        return []
    inside = extent.inside(circuit)
    pairs = [
        ("Size inside the walls", str(inside.size(circuit.plane))),
        ("Outside size", str(extent.outside(circuit, inside).size(circuit.plane))),
    ]
    if circuit.site.has_room:
        needed = extent.room_needed(circuit, inside).size(circuit.plane)
        pairs.append(("Room needed", f"{needed}, of {room(circuit, needed)}"))
    return pairs


def room(circuit: Chain, needed: extent.Size) -> str:
    sides = extent.room_round(circuit, needed)
    return " × ".join(show(side, LENGTH, 3) if math.isfinite(side) else "any" for side in sides)


def parts_table(circuit: Chain) -> Table:
    columns = [NUMBER_COLUMN, *map(Column, ("Part", "Kind", "Inlet", "Outlet"))]
    rows: list[list[Cell]] = [
        [
            number,
            place.name,
            place.component.kind.replace("_", " ")
            + ("" if place.lining is None else f", lined {show(place.lining, SMALL_LENGTH, 3)}"),
            str(place.inlet),
            "the same" if place.outlet is place.inlet else str(place.outlet),
            place.length,
        ]
        for number, place in enumerate(circuit.placements, 1)
    ]
    return Table([*columns, Column("Length", BORE)], rows)


def loss_table(result: Result, numbered_as: Result | None = None) -> Table:
    """Return each part's loss. `numbered_as` is the same circuit with parts added to it."""
    unit = pressure_unit(result.circuit)
    table = _by_part(
        result,
        {
            "velocity": Column("Velocity", SPEED),
            "k": Column("K", NUMBER),
            "friction_loss": Column("Friction", unit),
            "singular_loss": Column("Singular", unit),
            "pressure_loss": Column("Loss", unit),
            "share": Column("Share", FRACTION, 3),
        },
    )
    friction = sum(part.friction_loss for part in result.components)
    singular = sum(part.singular_loss for part in result.components)
    total = [result.speed, result.loss_coefficient, friction, singular, result.pressure_loss, 1.0]
    rows = table.rows
    if numbered_as is not None:
        drawn = {part.name for part in result.components}
        every = enumerate(numbered_as.components, 1)
        numbers = (number for number, part in every if part.name in drawn)
        rows = [[number, *row[1:]] for number, row in zip(numbers, rows, strict=True)]
    return Table(table.columns, [*rows, ["", "Total", *total]], total=True)


def changed_losses(drawn: Result, built: Result, names: Sequence[str]) -> Table:
    """Return the loss of each part that is changed or added, before and after."""
    before = {part.name: part.pressure_loss for part in drawn.components}
    rows: list[list[Cell]] = [
        [number, part.name, before.get(part.name), part.pressure_loss]
        for number, part in enumerate(built.components, 1)
        if part.name in names
    ]
    rows.append(["", "The whole circuit", drawn.pressure_loss, built.pressure_loss])
    unit = pressure_unit(built.circuit)
    columns = [Column("As drawn", unit), Column("As it will be built", unit)]
    return Table([NUMBER_COLUMN, Column("Changed part"), *columns], rows, total=True)


def built_table(result: Result) -> Iterator[Block]:
    """Yield the steps from the method's sum to the expected loss, part by part."""
    if not differs_as_built(result):
        return
    unit = pressure_unit(result.circuit)
    titles = {
        "pressure_loss": "By the method",
        "upstream_loss": "From upstream",
        "workmanship_loss": "Workmanship",
        "expected_loss": "Expected",
    }
    table = _by_part(result, {name: Column(title, unit) for name, title in titles.items()})
    totals = [sum(getattr(part, name) for part in result.components) for name in titles]
    yield Heading("The loss once built", 2)
    yield Table(table.columns, [*table.rows, ["", "Total", *totals]], total=True)
    text = "A diffuser loses more when the parts upstream thicken its boundary layer."
    if result.circuit.has_test_section:
        text += (
            " Workmanship stands for leaks, steps and joints. It adds "
            f"{show(WORKMANSHIP.median - 1, FRACTION)}"
            " to each part that is not measured or rated, an estimate from only two built tunnels."
        )
    yield note(text)


def differs_as_built(result: Result) -> bool:
    return bool(result.expected_loss > result.pressure_loss * (1 + 1e-9))


def flow_table(result: Result) -> list[Block]:
    unit = pressure_unit(result.circuit)
    columns = {
        "area": Column("Area", AREA),
        "reynolds": Column("Reynolds", NUMBER, 3),
        "mach": Column("Mach", NUMBER, 3),
        "dynamic_pressure": Column("Dynamic", unit),
        "total_pressure": Column("Total", unit),
        "static_pressure": Column("Static", unit),
    }
    datum = "over the room's"
    if result.datum == "working":
        datum = f"over the static pressure at the inlet of {result.circuit.working.name}"
    elif (vent := result.circuit.vent_index) is not None:
        datum += f", which holds at {result.components[vent].name}"
    text = f"Total and static pressure are at each outlet, {datum}. The rest is where K is quoted."
    return [_by_part(result, columns), note(text)]


def pressure_unit(circuit: Chain) -> Dimension:
    return PRESSURE if circuit.fluid.is_air else HIGH_PRESSURE


def _by_part(result: Result, columns: Mapping[str, Column]) -> Table:
    numbered = enumerate(result.components, 1)
    rows = [[number, part.name, *cells(part, columns)] for number, part in numbered]
    return Table([NUMBER_COLUMN, Column("Part"), *columns.values()], rows)


def grade_table(profile: Profile) -> Table:
    """Return the grade lines at the start, and at each part's outlet."""
    columns = ("distance", "elevation", "energy_grade", "hydraulic_grade")
    rows: list[list[Cell]] = [
        [profile.parts[index].name if index else "Start"]
        + [round(float(getattr(profile, name)[index]), 9) for name in columns]
        for index in (0, *range(1, len(profile.parts), 2))
    ]
    titles = [name.replace("_", " ").capitalize() for name in columns]
    return Table([Column("After"), *(Column(title, LENGTH) for title in titles)], rows)
