"""Remedies, each alone, and the plan that puts them in order."""

from collections.abc import Iterator, Sequence

from tunnel.circuit.basis import METHOD
from tunnel.core.units import (
    ELECTRICAL,
    FRACTION,
    LENGTH,
    NUMBER,
    POWER,
    SPEED,
    figures,
    label,
    show,
    shown,
)
from tunnel.core.wording import lower_first
from tunnel.facility.facility import SELECTED, Facility
from tunnel.model.design import Design
from tunnel.report.blocks import (
    Block,
    Cell,
    Column,
    Table,
    Text,
    known_columns,
    money,
    money_if_known,
    note,
    signed,
)
from tunnel.report.content.common.losses import power_name
from tunnel.studies.advise.calming import LEAST_POWER
from tunnel.studies.advise.flow_effects import WORTH_SAYING
from tunnel.studies.advise.plan import Plan, Remedy
from tunnel.studies.advise.state import State


def ranked(remedies: Sequence[Remedy], design: Design) -> Iterator[Block]:
    if not remedies:
        yield Text("None of the standard remedies saves a thousandth of the power.")
        return
    yield _table(remedies, design, "Remedy")
    yield from _listed(remedies)
    yield note("Each is tried alone, at the same speed. Their savings do not add.")


def need(state: State, facility: Facility) -> str:
    """Say what the tunnel needs today, and where the remedies start from another fan or speed."""
    circuit, speed = state.design.circuit, show(state.result.speed, SPEED)
    power = f"{show(state.whole_air_power, POWER, 3)} of {power_name(circuit)}"
    how = "by the method" if state.basis == METHOD else "once built"
    text = f"At {speed} it now needs {power}, {how}."
    if facility.source == SELECTED and state.plant.assumed is None:
        efficiency = show(state.plant.efficiencies.fan, FRACTION, 2)
        text += f" The savings are for a present fan that is {efficiency} efficient."
    elif facility.source == SELECTED and facility.is_reshaped:
        text += " That is with the new casing for its fan, which the planned design has too."
    elif facility.expected.speed < state.result.speed * (1 - 1e-9):
        text += " Its fan does not reach that speed: the inputs are what it would draw if it did."
    return text


def verdict(plan: Plan) -> str:
    before, after = plan.before.input_power, plan.after.input_power
    if not plan.steps or not before or after is None:
        return "No remedy saves enough to be planned, without harm to the flow or a failed check."
    first = plan.steps[0]
    why = ", to meet the turbulence target" * (first.name == LEAST_POWER)
    text = (
        f"First, {lower_first(first.remedy)}{why}. The whole plan "
        f"{'cuts' if after < before else 'raises'} the electrical input at "
        f"{show(plan.before.result.speed, SPEED)} from {show(before, ELECTRICAL, 3)} to "
        f"{show(after, ELECTRICAL, 3)}"
    )
    if (cost := plan.before.design.cost) and all(one.yearly_saving for one in plan.steps):
        yearly = sum(one.yearly_saving or 0 for one in plan.steps)
        text += (
            f", and {'saves' if yearly > 0 else 'costs'} {money(abs(yearly), cost.currency)} a year"
        )
    return f"{text}."


def chosen_again(planned: Facility) -> str:
    """Say what the planned design draws, with the fan and the cooling that it then gets."""
    if planned.fans is None:
        return "No fan within the limits suits the planned design: see its report."
    return (
        "That is for a fan as efficient as today's. With its fan and its cooling chosen again, the "
        f"planned design draws {show(planned.expected.input_power, ELECTRICAL, 3)}, as its report "
        "will say."
    )


def to_the_target(ways: Sequence[Remedy], why_none: str) -> Iterator[Block]:
    """Yield the ways to meet a turbulence target, or why there is none."""
    if why_none:
        yield Text(why_none)
    openings = ["To meet the target in the least power", "In the least length"]
    if len(ways) == 1:
        openings[0] += " and length"
    for opening, one in zip(openings, ways, strict=False):
        yield Text(f"{opening}: {lower_first(one.remedy)}. {_price_of(one)} {one.cost}")


def _price_of(way: Remedy) -> str:
    saved, unit = way.input_saved, ELECTRICAL
    if saved is None:
        saved, unit = way.power_saved, POWER
    power = f"{show(abs(saved), unit, 2)} {'more' if saved < 0 else 'less'}"
    length = f"{show(way.added_length, LENGTH, 3)} of length" if way.added_length else "no length"
    return f"It {'needs' if way.input_saved is None else 'draws'} {power}, and adds {length}."


def planned(plan: Plan) -> Iterator[Block]:
    yield _table(plan.steps, plan.before.design, "Step")
    yield from _listed(plan.steps)
    yield note(
        "Each step is on top of those before it, so these savings add. Steps with a price come "
        "first, by payback. A remedy is left out if it fails a check, costs more than it is worth, "
        "or raises the turbulence beyond any target."
    )


def _table(remedies: Sequence[Remedy], design: Design, first: str) -> Table:
    cost, power = design.cost, power_name(design.circuit)
    currency = f" ({cost.currency})" if cost and cost.currency else ""
    columns: dict[Column, list[Cell]] = {
        Column(first): [f"{number}  {one.name}" for number, one in enumerate(remedies, 1)],
        Column("Input saved", ELECTRICAL, 3): [one.input_saved for one in remedies],
        Column(label("90 % band", ELECTRICAL), right=True): list(map(_band, remedies)),
        Column(f"Of {power}", FRACTION, 2): [one.share for one in remedies],
        Column("Speed gained", SPEED, 2): [one.speed_gain for one in remedies],
        Column("Turbulence", right=True): _turbulence(remedies),
        Column(f"Saved a year{currency}", right=True): [
            money_if_known(one.yearly_saving) for one in remedies
        ],
        Column("Worth paying", right=True): [money_if_known(one.worth) for one in remedies],
        Column("Price", right=True): [money_if_known(one.price) for one in remedies],
        Column("Payback, years", NUMBER, 2): [one.payback for one in remedies],
    }
    return known_columns(columns)


def _turbulence(remedies: Sequence[Remedy]) -> list[Cell]:
    """Write each change in the turbulence. If there is none at all, a note says so instead."""
    unchanged = "same" if any(map(_moves_the_turbulence, remedies)) else None
    return [
        signed(one.turbulence_change, FRACTION) if _moves_the_turbulence(one) else unchanged
        for one in remedies
    ]


def _moves_the_turbulence(one: Remedy) -> bool:
    return abs(one.turbulence_change) > WORTH_SAYING


def _band(one: Remedy) -> str:
    """Write a saving's band in electrical input, as the saving beside it is."""
    if not (one.input_saved and one.power_saved):
        return "-"
    ends = (end * one.input_saved / one.power_saved for end in one.saving_band)
    return " to ".join(figures(float(shown(end, ELECTRICAL)), 2) for end in ends)


def _listed(remedies: Sequence[Remedy]) -> Iterator[Block]:
    for number, one in enumerate(remedies, 1):
        yield Text(_described(one), "bullet", f"{number}")
    if all(one.turbulence and not _moves_the_turbulence(one) for one in remedies):
        yield note("The turbulence stays as it is.")


def _described(one: Remedy) -> str:
    longer = f"It adds {show(one.added_length, LENGTH, 3)} of length." if one.added_length else ""
    return " ".join(filter(None, (f"{one.remedy}.", longer, one.cost)))


def basis(plan: Plan) -> Iterator[Block]:
    design, text = plan.before.design, _fan_basis(plan.before)
    if plan.before.basis == METHOD:
        text += " The losses are the method's sum."
    elif not design.circuit.calibrations:
        text += " The losses are those expected once built."
    else:
        text += " A rebuilt part goes from its measured loss to that expected of a new one."
    if design.cost is None or not design.usage:
        text += (
            " For money, give --hours and --energy-price, or [[usage]] and [cost] in the design."
        )
    else:
        text += (
            f" What a remedy is worth paying is its saving over {design.cost.years:g} years, "
            f"discounted at {show(design.cost.discount_rate, FRACTION)}. "
            'For a payback, give its price, as in --price "NAME=5000".'
        )
    yield note(text)


def _fan_basis(state: State) -> str:
    plant, mover = state.plant, state.design.circuit.fluid.mover
    if plant.fans is not None:
        return (
            f"Powers follow the curve of {plant.fans.curve.name}. A speed gained is at its "
            "highest shaft speed, within its motor's rating. A dash is a point off its curve."
        )
    together = show(plant.efficiencies.fan * plant.efficiencies.drive, FRACTION, 2)
    why = "would be chosen again" if plant.assumed else "has no curve"
    return (
        f"The {mover} {why}, so it is taken to keep {together} efficiency with its motor. A speed "
        "gained is at the same power, and may need a higher shaft speed or another blade angle."
    )
