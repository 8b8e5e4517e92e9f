"""Heat, and the cooling that it needs."""

from collections.abc import Iterator

from tunnel.circuit.basis import METHOD
from tunnel.core.units import (
    CONDUCTANCE,
    DENSITY,
    ELECTRICAL,
    FLOW,
    FRACTION,
    HEAT,
    HEAT_CAPACITY,
    LIQUID_FLOW,
    NUMBER,
    SPEED,
    TEMPERATURE,
    TEMPERATURE_RISE,
    TIME,
    show,
    show_time,
)
from tunnel.facility.resolve import Unsettled
from tunnel.parts import Vent
from tunnel.report.blocks import Block, Cell, Column, Facts, Table, Text, bullets, note
from tunnel.report.content.common.losses import pressure_unit, temperature_rise
from tunnel.studies.heat.cooling import Choice, Cooling, Spells
from tunnel.studies.heat.warm_up import WarmUp


def balance(study: WarmUp) -> Iterator[Block]:
    heat, circuit = study.balance, study.result.circuit
    never = "not in this schedule" if study.runs else "never"
    pairs = [
        ("Fastest run" if study.runs else "Speed", show(study.result.speed, SPEED)),
        ("Heat load", show(heat.heat_load, HEAT, 3)),
        ("Temperature rise", temperature_rise(heat, circuit)),
        (
            "Time constant",
            "none" if study.time_constant is None else show_time(study.time_constant, 3),
        ),
        (
            f"Time to a rise of {show(study.limit, TEMPERATURE_RISE)}",
            never if study.time_to_limit is None else show_time(study.time_to_limit),
        ),
        ("Through the walls", show(heat.wall_conductance, CONDUCTANCE, 3)),
        ("By exchange", show(heat.exchange_conductance, CONDUCTANCE, 3)),
        ("Cooler's duty", show(heat.cooler_duty, HEAT, 3)),
        ("Heat capacity", show(heat.heat_capacity, HEAT_CAPACITY, 3)),
    ]
    if study.runs:
        pairs.append(("Warmest in the schedule", show(study.temperatures.max(), TEMPERATURE, 3)))
    yield Facts(pairs)
    yield note(_assumptions(study))


def _assumptions(study: WarmUp) -> str:
    settings, mover = study.result.circuit.heat, study.result.circuit.fluid.mover
    loss = "the method's sum" if study.basis == METHOD else "the expected loss"
    load = f"The load is the power of the fan on {loss}"
    motor = "in the stream" if settings.motor_in_stream else "out of the stream"
    if not study.point.is_from_a_curve:
        efficiency = show(settings.fan_efficiency, FRACTION)
        load = f"The load is on {loss}, for a {mover} that is {efficiency} efficient"
        motor += f", at {show(settings.motor_efficiency, FRACTION, 2)}" * settings.motor_in_stream
    walls = "estimated from their surfaces and materials"
    return (
        f"{load}, with the motor {motor}. The walls' loss is "
        f"{walls if settings.conductance is None else 'as given'}. The load is held at its "
        "starting value, and the room at its own temperature."
    )


def drift(study: WarmUp) -> Iterator[Block]:
    states = study.drift()
    if len(states) < 2:
        return
    columns = [
        Column("Time", TIME, 3),
        Column("Total temperature", TEMPERATURE),
        Column("Static temperature", TEMPERATURE),
        Column("Density", DENSITY),
        Column("Reynolds", NUMBER),
        Column("Dynamic pressure", pressure_unit(study.result.circuit)),
    ]
    rows: list[list[Cell]] = [list(state.values()) for state in states]
    skip = int(bool(study.runs))
    yield Table(columns[skip:], [row[skip:] for row in rows])
    first, last = states[0], states[-1]
    yield note(
        f"In the test section, at {show(study.result.speed, SPEED)}. Over these rows the density "
        f"changes by {show(last.density / first.density - 1, FRACTION, 2)} and the Reynolds "
        f"number by {show(last.reynolds / first.reynolds - 1, FRACTION, 2)}."
    )


def cooling(needed: Cooling | None, taken: str | None = None) -> Iterator[Block]:
    """Yield each way to hold the limit, with its cost. `taken` is the kind that is added."""
    if needed is None:
        yield Text("It needs no more cooling.")
        return
    choices = {"vent": needed.vent, "cooler": needed.cooler}
    serving = {kind: one for kind, one in choices.items() if isinstance(one, Choice)}
    unit = pressure_unit(needed.uncooled.solution.circuit)
    rows: list[list[Cell]] = [
        [
            f"A {kind}" + ", as specified" * (kind == taken),
            _size(one, needed.water_rise),
            one.added_loss,
            one.point.input_power,
            one.added_power,
        ]
        for kind, one in serving.items()
    ]
    rows.append(["Running in spells", _spells(needed.spells), 0, needed.uncooled.input_power, 0])
    columns = [
        Column(f"To hold a rise of {show(needed.rise, TEMPERATURE_RISE)}"),
        Column("Size"),
        Column("Added loss", unit, 3),
        Column("Input", ELECTRICAL, 3),
        Column("Added input", ELECTRICAL, 2),
    ]
    yield Table(columns, rows)
    if needed.basis != METHOD:
        mover = needed.uncooled.solution.circuit.fluid.mover
        yield note(
            "Cooling is sized for the hardest case, with the margin. The inputs are at that duty, "
            f"each with the {mover} for that choice."
        )
    yield from bullets(list(_remarks(needed)))


def _size(choice: Choice, water_rise: float) -> str:
    if isinstance(choice.plant.cooling, Vent):
        flow = show(choice.exchanged_flow, FLOW, 3)
        return f"{show(choice.exchange, FRACTION, 3)} of the air, {flow}"
    water = show(choice.water_flow(water_rise), LIQUID_FLOW, 3)
    size = f"{show(choice.plant.cooler_duty, HEAT, 3)}, on {water} of water"
    if choice.coolant_temperature is None:
        return size
    return f"{choice.rows} rows: {size} at {show(choice.coolant_temperature, TEMPERATURE, 3)}"


def _spells(spells: Spells) -> str:
    if spells.duration is None:
        return "No limit on a run"
    run = f"At most {show_time(spells.duration)} from cold"
    return run if spells.rest is None else f"{run}, then {show_time(spells.rest)} to cool"


def _remarks(needed: Cooling) -> Iterator[str]:
    for choice in (needed.vent, needed.cooler):
        if isinstance(choice, Unsettled):
            yield choice.reason
        elif choice is not None and (part := choice.plant.cooling) is not None:
            site, words = choice.plant.design.circuit.site, []
            if choice.after is not None:
                words.append(f"The {part.kind} goes after {choice.after}, where the flow is slow.")
            if isinstance(part, Vent):
                words.append("The room must shed the heat that the vent gives it.")
            else:
                warming = show(needed.water_rise, TEMPERATURE_RISE)
                words.append(f"The cooling water warms by {warming}.")
            if choice.is_estimated:
                loss = "loss, for plain fins," if part.k is None else f"K of {part.k:g}"
                words.append(f"The cooler's {loss} is an estimate: ask for its rating.")
            words += [one.message for one in choice.doubts]
            if site.max_power is not None and choice.point.input_power > site.max_power:
                words.append(
                    f"With it, the input passes the {show(site.max_power, ELECTRICAL)} supply."
                )
            yield " ".join(words)
