"""An upgrade in words: the decision, the tunnel today, and each option."""

from collections.abc import Iterator

from attrs import evolve

from tunnel.checks.flow import LOW_SPEED_MACH
from tunnel.checks.heating import HEATING
from tunnel.core.errors import quote
from tunnel.core.findings import Finding
from tunnel.core.units import ELECTRICAL, FRACTION, SPEED, figures, label, show, show_apart, shown
from tunnel.facility.findings import SHORTFALL
from tunnel.fans.operation.margin import FAIR_CHANCE, odds
from tunnel.fans.settings.cost import INVERTER, MOTOR, Cost
from tunnel.physics.constants import KILOWATT
from tunnel.report.blocks import (
    Block,
    Cell,
    Column,
    Facts,
    Heading,
    Table,
    Text,
    bullets,
    joined,
    money,
    note,
    price,
)
from tunnel.report.content.common import facility as shared
from tunnel.report.content.common.causes import causes, clauses, gravest_causes
from tunnel.report.content.common.fan_names import GENERIC, sized_name
from tunnel.studies.advise.options import NEW_FAN
from tunnel.studies.upgrade.limits import WHEEL
from tunnel.studies.upgrade.options import Choice, Upgrade
from tunnel.studies.upgrade.outcome import Outcome
from tunnel.studies.upgrade.schemes import BLADES, FASTER, INSERT
from tunnel.studies.upgrade.today import OF_NO_MARGIN, TopSpeed

_MUCH_LESS = 0.75  # of the best option's input
_NAMES = {
    INSERT: "nozzle insert",
    BLADES: "same fan, repitched",
    MOTOR: "larger motor",
    INVERTER: "inverter",
    NEW_FAN: "new fan",
}


def name_of(outcome: Outcome) -> str:
    """Name an option by its steps, as "Remedies (profiled vanes) + larger motor"."""
    items, remedies = [one.item for one in outcome.steps], outcome.scheme.remedies
    names = [f"remedies ({', '.join(remedies)})"] * bool(remedies)
    names += [name for item, name in _NAMES.items() if item in items]
    if FASTER in items and not {MOTOR, INVERTER} & set(items):
        names.append("faster" if BLADES in items else "same fan, faster")
    name = " + ".join(names) or ("cooling" if items else "running in spells")
    return name[0].upper() + name[1:]


def answer(found: Upgrade, cost: Cost | None) -> str:
    """Say whether the target can be reached, and what to do."""
    target, top = show(found.target, SPEED), found.present.top
    if found.is_reached_today:
        return f"No upgrade is needed for {target}. {top_speed(top)}{_with_its_cases(found)}"
    if found.mach_limit is not None:
        return (
            f"No. {target} is beyond a low-speed tunnel: the limit of Mach {LOW_SPEED_MACH} is "
            f"{show(found.mach_limit, SPEED, 3)} in this air, and these methods do not hold above "
            "it. Ask for less than that."
        )
    if not found.choices:
        return f"No. Nothing that was tried takes the tunnel nearer to {target}."
    best = found.choices[0].outcome
    if not best.reaches:
        reached, asked = show_apart(best.speed, found.target, SPEED)
        return (
            f"No option reaches {asked}. The nearest is {_called(found, 0)}, at {reached}. It is "
            f"held by {best.bound.reason}. {' '.join(best.drawbacks)}".strip()
        )
    sentences = [
        f"Yes, {target} can be reached. We recommend {_called(found, 0)}.",
        _why_first(found, cost),
        *best.drawbacks,
        *_in_spells(best),
        *_alternatives(found),
    ]
    return " ".join(sentences)


def _in_spells(outcome: Outcome) -> list[str]:
    if not outcome.facility.is_too_warm:
        return []
    return [f"With no more cooling, it can run only {shared.spells(outcome.facility.warmest)}."]


def _called(found: Upgrade, index: int) -> str:
    name = name_of(found.choices[index].outcome)
    return f"option {index + 1}, {name[0].lower()}{name[1:]}"


def _why_first(found: Upgrade, cost: Cost | None) -> str:
    bill, reaching = found.choices[0].bill, [one for one in found.choices if one.outcome.reaches]
    sum_of = "" if bill.price is None else _priced(found.choices[0], cost).replace("+", "and a")
    if not reaching[1:]:
        return "It is the only option that does" + f", and costs {sum_of}" * bool(sum_of) + "."
    fails = any(_fails(one.outcome) for one in reaching) and not _fails(reaching[0].outcome)
    among = " of those that fail no check" * fails
    if bill.price is None:
        return f"It is the least work{among}."
    if bill.price == 0:
        return "It needs nothing to be bought" + " but a vent" * bool(bill.missing) + "."
    text = f"At {sum_of}, it is the cheapest{among}"
    unpriced = [index for index, one in enumerate(reaching) if one.bill.price is None]
    if not unpriced:
        return f"{text}."
    text += " of those that have a price." if not fails else " and have a price."
    if reaching[unpriced[0]].bill.work < bill.work:
        text += (
            f" Get a price for {_called(found, unpriced[0])}: it is less work, and may cost less."
        )
    return text


def _alternatives(found: Upgrade) -> Iterator[str]:
    """Yield what is doubtful in the best option, and the next one that is free of that doubt."""
    best = found.choices[0].outcome
    sound = [
        (index, one.outcome)
        for index, one in enumerate(found.choices)
        if index and one.outcome.reaches and not _fails(one.outcome)
    ]
    if failed := causes(_in_plain_words(best), "fail"):
        yield f"It must first be revised, since {failed}."
    whole = [index for index, one in sound if one.scheme.throat is None]
    if best.scheme.throat is not None and whole:
        yield f"To keep the whole test section, take {_called(found, whole[0])}."
    most = best.facility.expected.input_power
    draws = {index: found.choices[index].outcome.facility.expected.input_power for index in whole}
    if lean := [index for index in whole if draws[index] < _MUCH_LESS * most]:
        less, more = (show(one, ELECTRICAL, 3) for one in (draws[lean[0]], most))
        yield f"For heavy use, weigh option {lean[0] + 1}, which draws {less} in place of {more}."
    if not _is_sure(best):
        yield f"Its chance of reaching the speed once built is only {odds(best.facility.chance)}."
        if surer := [index for index, one in sound if _is_sure(one)]:
            yield f"For more certainty, take {_called(found, surer[0])}."
        elif best.facility.design.selection.confidence is None:
            yield 'For more certainty, ask for a confidence of "80 %" in place of the margin.'


def _fails(outcome: Outcome) -> bool:
    return any(one.level == "fail" for one in outcome.findings)


def _is_sure(outcome: Outcome) -> bool:
    return (chance := outcome.facility.chance) is None or chance >= FAIR_CHANCE


def top_speed(top: TopSpeed) -> str:
    """Say how fast a tunnel runs today, and what holds it."""
    if top.speed is None:
        return f"Its top speed today is not known, since {top.bound.reason}."
    text = f"Its top speed today is {show(top.speed, SPEED, 3)}, held by {top.bound.reason}."
    if top.in_spells is not None:
        text += f" In spells it reaches {show(top.in_spells, SPEED, 3)}."
    return text


def _with_its_cases(found: Upgrade) -> str:
    if (hardest := found.present.hardest_case) is None:
        return ""
    return f" In the case {quote(hardest[0])} it reaches only {show(hardest[1], SPEED, 3)}."


def today(found: Upgrade) -> Iterator[Block]:
    """Yield the tunnel as it stands."""
    present, top = found.present, found.present.top
    drive = present.fans.group.lead.drive
    yield Heading("The tunnel today")
    if not found.is_reached_today:
        yield Text(top_speed(top) + _with_its_cases(found))
    pairs = [
        ("Fan", "No curve is known" if present.is_estimated else sized_name(present.fans.curve))
    ]
    if drive is not None:
        pairs.append(("Motor", drive.motor.size + ", assumed" * (not drive.motor.quoted)))
    if top.speed is not None:
        pairs.append(("Electrical input", show(top.facility.expected.input_power, ELECTRICAL, 3)))
    if present.band is not None:
        pairs.append(
            ("Top speed, 90 % band", " to ".join(show(end, SPEED, 3) for end in present.band))
        )
    yield Facts(pairs)
    if faults := gravest_causes(present.findings):
        yield Text(f"It has faults today, which stay unless an option mends them: {faults}.")


def options(found: Upgrade, cost: Cost | None) -> Iterator[Block]:
    """Yield the options side by side."""

    has_an_insert = any(one.outcome.scheme.throat for one in found.choices)

    def row(number: int, choice: Choice) -> dict[Column, Cell]:
        outcome, drive = choice.outcome, choice.outcome.fans.group.lead.drive
        band = outcome.band and " to ".join(
            figures(float(shown(end, SPEED)), 3) for end in outcome.band
        )
        section = outcome.test_section_share
        return {
            Column("", right=True): number,
            Column("Option"): name_of(outcome),
            Column(label("Top speed", SPEED), right=True): _top_speed_cell(outcome),
            Column(label("90 % band", SPEED), right=True): band,
            Column("Reaches"): _reaches(outcome),
            Column("Input", ELECTRICAL, 3): outcome.facility.expected.input_power,
            Column("Motor", right=True): drive.motor.size if drive else None,
            Column("Cooling"): _cooling(outcome),
            Column("Test area", right=True): show(section, FRACTION, 2) if has_an_insert else None,
            Column("Price", right=True): None
            if choice.bill.price is None
            else _priced(choice, None),
        }

    rows = [row(number, one) for number, one in enumerate(found.choices, 1)]
    known = [key for key in rows[0] if any(one[key] is not None for one in rows)]
    yield Table(known, [[one[key] for key in known] for one in rows])
    is_priced = any(one.bill.price is not None for one in found.choices)
    order = (
        "by price, and then those with none by work"
        if is_priced
        else "by work, since none has a price"
    )
    currency = f" Prices are in {cost.currency}." if is_priced and cost and cost.currency else ""
    by_wheel = any(_reaches(one.outcome) == f"no: {WHEEL}" for one in found.choices)
    wheel = ' "Wheel" means that the fan may turn no faster.' * by_wheel
    yield note(
        f"Those that reach the target come first, {order}. The input is at the target, or at the "
        f"top speed if that is lower.{wheel}{currency}"
    )


def _speed(outcome: Outcome) -> str:
    """Write an option's speed, with the figures that show it to fall short if it does."""
    if outcome.reaches:
        return show(outcome.speed, SPEED, 3)
    return show_apart(outcome.speed, outcome.target, SPEED)[0]


def _top_speed_cell(outcome: Outcome) -> str:
    """Write that speed with no unit, and with its trailing zeros."""
    usual = figures(float(shown(outcome.speed, SPEED)), 3)
    return max(usual, _speed(outcome).rpartition(" ")[0], key=len)


def _reaches(outcome: Outcome) -> str:
    if not outcome.reaches:
        return f"no: {outcome.bound.name}"
    if any(one.rule == SHORTFALL and one.level == "fail" for one in outcome.findings):
        return "not in every case"
    return "yes" + ", but fails a check" * _fails(outcome)


def _cooling(outcome: Outcome) -> str | None:
    facility = outcome.facility
    return "spells" if facility.is_too_warm else facility.added_cooling


def _priced(choice: Choice, cost: Cost | None) -> str:
    assert choice.bill.price is not None
    amount = price(choice.bill.price, cost.currency if cost else "")
    return " + ".join([amount, *choice.bill.missing])


def what_to_do(choice: Choice) -> Iterator[Block]:
    """Yield an option's steps, numbered."""
    steps = [*(one.what for one in choice.outcome.steps), *_in_spells(choice.outcome)]
    yield from (Text(what, "bullet", f"{number}") for number, what in enumerate(steps, 1))


def before_ordering(choice: Choice) -> list[str]:
    """Return what to settle before money is spent on an option."""
    outcome, lines = choice.outcome, []
    curve, items = outcome.fans.curve, {one.item for one in outcome.steps}
    if FASTER in items and curve.max_rpm is None:
        stress = (outcome.ratio / outcome.present.fans.top_ratio) ** 2 - 1
        lines.append(
            "Have the fan's maker confirm its wheel for the new speed: the stress in it rises by "
            f"{show(stress, FRACTION, 2)}."
        )
    if NEW_FAN in items and curve.generic:
        lines.append(GENERIC)
    if (growth := outcome.load_growth) > 1:
        lines.append(
            f"Have the shell checked: the pressure on its walls becomes "
            f"{show(growth, digits=2)} times today's."
        )
    if choice.bill.missing:
        lines.append(f"Get a price for: {joined(choice.bill.missing, 8)}.")
    others = [
        one for one in _in_plain_words(outcome) if one.rule not in (*OF_NO_MARGIN, "shaft-speed")
    ]
    if doubts := causes([one for one in others if one.rule != HEATING], "warning"):
        lines.append(f"Have an engineer look at this: {doubts}.")
    return lines


def each_option(found: Upgrade, cost: Cost | None) -> Iterator[Block]:
    """Yield each option's steps, its figures and its new findings."""
    for number, choice in enumerate(found.choices, 1):
        outcome = choice.outcome
        yield Heading(f"Option {number}: {name_of(outcome)}", 2)
        yield from what_to_do(choice)
        yield Text(" ".join(_result(choice, cost)))
        yield from bullets(_new_findings(outcome))


def _new_findings(outcome: Outcome) -> list[str]:
    """Return its new findings in brief. Its heat and its chance are told beside its figures."""
    rest = [one for one in _in_plain_words(outcome) if one.rule not in (HEATING, "margin")]
    return [
        f"{word}: {'; '.join(found)}."
        for level, word in (("fail", "It fails a check"), ("warning", "New warnings"))
        if (found := clauses(rest, level))
    ]


def _in_plain_words(outcome: Outcome) -> list[Finding]:
    """Return its new findings, with "the fan" in place of the name of that fan's curve."""
    curve = outcome.fans.curve
    return [
        evolve(one, component=f"the {curve.noun}") if one.component == curve.name else one
        for one in outcome.findings
    ]


def _result(choice: Choice, cost: Cost | None) -> Iterator[str]:
    outcome, point = choice.outcome, choice.outcome.facility.expected
    speed = _speed(outcome)
    if outcome.reaches:
        chance = odds(outcome.facility.chance)
        yield f"It reaches {speed}, and its chance of the target in every case is {chance}."
    else:
        yield f"It reaches only {speed}, held by {outcome.bound.reason}."
    at = f"At {show(outcome.target, SPEED)} it" if outcome.reaches else "It then"
    text = f"{at} draws {show(point.input_power, ELECTRICAL, 3)}"
    if cost is not None:
        hourly = point.input_power / KILOWATT * cost.energy_price
        text += f", which costs {money(hourly, cost.currency)} an hour"
    yield f"{text}."
    if outcome.scheme.throat is None and outcome.facility.circuit.has_test_section:
        yield "The test section stays as it is."
    yield from outcome.costs_in_the_flow
    if choice.bill.missing:
        yield f"No price is given for: {joined(choice.bill.missing, 8)}."


def basis(found: Upgrade) -> Iterator[Block]:
    """Yield the kinds of option that are not offered, and what was assumed."""
    if found.left_out:
        yield Heading("Not offered")
        yield from bullets(found.left_out)
    lines = list(found.present.notes)
    if not found.present.tunnel.design.circuit.calibrations:
        lines.append("The losses are predicted. An audit measures them, and narrows every band.")
    if found.choices:
        criteria = found.choices[0].outcome.facility.design.selection
        margin = f"a margin of {show(criteria.margin, FRACTION)} on the loss"
        if criteria.confidence is not None:
            margin = f"a chance of {show(criteria.confidence, FRACTION)}"
        lines.append(
            f"Each option's drive is set for the target in every case, with {margin}, as far as "
            "its limits allow. The shell's strength and the noise are not checked."
        )
    if lines:
        yield Heading("What this rests on")
        yield from bullets(lines)
