"""A fan selection: the duty, the ranked candidates and the near misses."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from tunnel.core.findings import Finding
from tunnel.core.notation import prints_us
from tunnel.core.units import (
    BORE,
    DENSITY,
    ELECTRICAL,
    ENERGY,
    FLOW,
    FRACTION,
    LENGTH,
    POWER,
    PRESSURE,
    SHAFT_SPEED,
    SPEED,
    show,
)
from tunnel.fans.curves.similarity import AXIAL_BAND, tip_speed
from tunnel.fans.operation.margin import RAISE_THE_MARGIN, odds, thin_margin
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.selection.ranking import LEAST_SAVING
from tunnel.fans.selection.selection import Selection
from tunnel.fans.selection.shortlist import IN_CASING, Appraisal
from tunnel.report.blocks import (
    Block,
    Cell,
    Column,
    Facts,
    Findings,
    Heading,
    Table,
    Text,
    bullets,
    money,
    note,
)
from tunnel.report.content.common.causes import gravest_causes
from tunnel.report.content.common.fan_names import GENERIC, one_line, sized_name

_BASES = {
    "life_cycle_cost": "life-cycle cost, and then those with no price by yearly energy",
    "yearly_energy": "yearly energy",
    "input_power": "electrical input",
}


def design_faults(findings: Sequence[Finding]) -> Iterator[Block]:
    if failed := [one for one in findings if one.level == "fail"]:
        yield Heading("Mend these first: they change the duty")
        yield Findings(failed)


def findings_on(appraisals: Sequence[Appraisal]) -> Iterator[Finding]:
    """Yield the findings of the best fan and of each vendor's, each with its fan's name."""
    yield from _thin_margin(appraisals)
    for one in appraisals:
        if one.rank == 1 or not one.fan.curve.generic:
            name = sized_name(one.fan.curve)
            yield from (
                evolve(found, message=f"With {name}: {found.message}") for found in one.fan.findings
            )


def duty(selection: Selection) -> Iterator[Block]:
    needed = selection.drawn_duty
    pairs = [
        ("Flow", show(needed.flow, FLOW, 3)),
        *_pressures(selection),
        *_with_cooling(selection),
        ("Margin included", margin(selection)),
        ("Density", show(needed.density, DENSITY)),
        ("Air power", show(needed.air_power, POWER, 3)),
    ]
    if selection.bank.size > 1:
        pairs.append(("Shared by", str(selection.bank)))
    yield Facts(pairs)


def _pressures(selection: Selection) -> Iterator[tuple[str, str]]:
    total = show(selection.drawn_duty.pressure, PRESSURE)
    if selection.static_pressure is None:
        yield "Total pressure, as drawn", total
        return
    yield "Static pressure", show(selection.static_pressure, PRESSURE)
    if selection.best is not None:
        yield "Total pressure, with the best fan's outlet", total


def _with_cooling(selection: Selection) -> Iterator[tuple[str, str]]:
    if selection.uncooled is not None:
        yield "With the cooling that it needs", show(selection.duty.pressure, PRESSURE)


def margin(selection: Selection) -> str:
    text = f"{show(selection.criteria.margin, FRACTION)} on the loss"
    if selection.confidence is not None:
        text += f", for a chance of {show(selection.confidence, FRACTION)}"
    return text


def specific_speed(selection: Selection) -> Text:
    return Text(" ".join(_specific_speed_step(selection)))


def _specific_speed_step(selection: Selection) -> Iterator[str]:
    needed, rpm = selection.drawn_share, selection.two_pole_rpm
    low, high = needed.axial_band
    yield (
        f"Specific speed, as Mokrani defines it: for a head of {show(needed.head, LENGTH)} of "
        f"air, n_s = N √Q / H^0.75{', in SI units,' * prints_us()} is "
        f"{show(needed.mokrani_specific_speed(rpm))} at {show(rpm, SHAFT_SPEED)}. The axial band, "
        f"n_s of {AXIAL_BAND[0]:g} to {AXIAL_BAND[1]:g}, is "
        f"{show(low)} to {show(high, SHAFT_SPEED)}."
    )
    if wheel := needed.cordier_wheel(rpm):
        speed = show(rpm, SHAFT_SPEED)
        yield f"On the Cordier line, {speed} suits a {show(wheel, LENGTH, 3)} wheel."
    if (casing := selection.casing) and selection.bank.abreast == 1:
        suited = needed.cordier_rpm(casing)
        yield (
            f"A wheel that fills the {show(casing, LENGTH)} fan section"
            + (f" suits about {show(suited, SHAFT_SPEED, 2)}, and" if suited else "")
            + f" at {show(rpm, SHAFT_SPEED)} has a tip speed of "
            f"{show(tip_speed(casing, rpm), SPEED, 3)}."
        )


def verdict(selection: Selection, appraisals: Sequence[Appraisal]) -> str:
    best = selection.best
    if best is None:
        return "No fan passes the limits."
    basis = selection.ranking.basis(best).replace("life_", "life-").replace("_", " ")
    text = (
        f"By {basis}, the best {best.curve.noun} is {one_line(best)}: {draws(best)} at the duty, "
        f"with {motors(best)}."
    )
    quoted = [one for one in appraisals if not one.fan.curve.generic]
    if best.curve.generic:
        text += " It is a generic model, not a product."
        text += f" The best vendor's fan is {one_line(quoted[0].fan)}." if quoted else ""
    if appraisals[0].compliance.meets_eu is False:
        text += " On these figures it falls short of the EU's least efficiency."
    return text + (" It misses a limit by a little: see its findings." if best.concessions else "")


def motors(fan: Candidate) -> str:
    number = "a motor" if fan.bank.size == 1 else f"{fan.bank.size} motors"
    return f"{number} of {fan.drive.motor.size if fan.drive else 'unknown size'}"


def candidates(selection: Selection, appraisals: Sequence[Appraisal]) -> Iterator[Block]:
    if selection.best is None:
        yield Text("No fan passes the limits. What to relax:")
        yield from bullets(selection.advice)
    if appraisals:
        yield _ranking(appraisals, selection.ranking.basis(selection.best))
        text = (
            f"Ranked by {_BASES[selection.ranking.basis(selection.best)]}. Duty is the "
            "total pressure with that fan installed, margin included."
        )
        if any(one.fan.broken_rules for one in appraisals):
            text += " A fan that breaks a rule goes below those that keep them."
        if any(one.fan.changes or one.fan.is_another_type for one in appraisals):
            text += (
                " With no price, a new casing or another type of wheel must save "
                f"{show(LEAST_SAVING, FRACTION)} to come first."
            )
        if appraisals[0].chance is not None:
            text += " Chance is that of reaching the speed in the built circuit."
        if any(one.rank == IN_CASING for one in appraisals):
            text += ' "As drawn" is the best that fits the present casing.'
        if any(one.fan.input_power is None for one in appraisals):
            text += " A fan whose power is not known comes last."
        if len({one.fan.margin for one in appraisals}) > 1:
            text += " Each casing has the margin that gives it that chance."
        if len(selection.duties) > 1:
            text += " Each fan meets every case; its figures are for the hardest."
        if selection.bank.size > 1:
            text += " The motor is one fan's, and the input is that of all."
        generic = any(one.fan.curve.generic for one in appraisals)
        yield note(f"{text} {GENERIC}" if generic else text)
    yield from (Text(finding.message) for finding in _thin_margin(appraisals))
    if fixed := selection.fixed:
        yield Text(
            f"At one fixed speed, {one_line(fixed)} draws {draws(fixed)}. To rank such fans, set "
            'drive = "direct".'
        )
    if selection.casing is not None and not selection.criteria.keep_casing:
        yield Text(_casing(selection))


def _ranking(appraisals: Sequence[Appraisal], basis: str) -> Table:
    """Return every candidate by name, with the figure that they are ranked by."""

    def row(one: Appraisal) -> dict[Column, Cell]:
        fan, money_of = one.fan, one.economics
        cells: dict[Column, Cell] = {
            Column("Rank"): "as drawn" if one.rank == IN_CASING else str(one.rank),
            Column("Fan"): fan.name + _standing(fan),
            Column("Wheel", BORE, 3): fan.diameter,
            Column("Speed", SHAFT_SPEED): None if fan.rpm is None else round(fan.rpm),
            Column("Duty", PRESSURE, 3): fan.pressure,
            Column("Eff.", FRACTION, 2): fan.efficiency,
            Column("Input", ELECTRICAL, 3): fan.input_power,
            Column("Input is"): _input_basis(fan),
            Column("Motor", right=True): fan.drive.motor.size if fan.drive else None,
            Column("Stall margin", FRACTION, 2): fan.stall_margin,
            Column("Chance", right=True): odds(one.chance)
            .replace("over ", ">")
            .replace("under ", "<"),
        }
        if basis == "life_cycle_cost":
            total = money_of.life_cycle_cost
            cells[Column("Life cost", right=True)] = None if total is None else money(total)
        elif basis == "yearly_energy":
            cells[Column("A year", ENERGY, 3)] = money_of.yearly_energy
        return cells

    rows = list(map(row, appraisals))
    known = [key for key in rows[0] if any(one[key] not in (None, "-") for one in rows)]
    return Table(known, [[one[key] for key in known] for one in rows])


def _standing(fan: Candidate) -> str:
    """Say what, beside its figures, sets a fan's rank."""
    if fan.broken_rules:
        return " (breaks a rule)"
    return " (new casing)" if fan.changes else ""


def _thin_margin(appraisals: Sequence[Appraisal]) -> Iterator[Finding]:
    if appraisals and (chance := appraisals[0].chance) is not None:
        yield from thin_margin(chance, RAISE_THE_MARGIN)


def _casing(selection: Selection) -> str:
    kept, best = selection.best_in_casing, selection.best
    assert selection.casing is not None
    start = f"Keeping the {show(selection.casing, BORE, 3)} casing"
    if kept is None:
        return f"{start}, no fan passes the limits."
    text = f"{start}, the best is {one_line(kept)}: {merit(kept, selection)}"
    if best is None or kept.same_as(best):
        return f"{text}."
    text += f", against {merit(best, selection)} for the best at any diameter."
    if selection.ranking.basis(best) == "life_cycle_cost":
        text += " The order counts the prices too."
    if broken := gravest_causes(kept.broken_rules):
        text += f" With the casing kept, {broken}."
    return text


def merit(fan: Candidate, selection: Selection) -> str:
    """Say what a fan draws, in the terms of the ranking."""
    energy = selection.ranking.figures(fan)["yearly_energy"]
    return draws(fan) if energy is None else f"{show(energy, ENERGY, 3)} a year"


def draws(fan: Candidate) -> str:
    """Say what a fan's input is, and whose figure that is."""
    if fan.input_power is None:
        return "an unknown input"
    return f"{show(fan.input_power, ELECTRICAL, 3)} ({_input_basis(fan)})"


def _input_basis(fan: Candidate) -> str:
    return (
        "-" if fan.input_power is None else "quoted" if "input_power" in fan.quoted else "estimate"
    )


def near_misses(selection: Selection, level: int = 2) -> Iterator[Block]:
    if selection.rejected:
        yield Heading("Rejected", level)
        rows = [(sized_name(one.curve), one.reason) for one in selection.rejected]
        yield Table([Column("Fan"), Column("Why")], rows)


def notes_on(appraisals: Sequence[Appraisal], level: int) -> Iterator[Block]:
    """Yield the remarks on the best fan, and on each vendor's."""
    for one in appraisals:
        if one.rank == 1 or not one.fan.curve.generic:
            yield Heading(
                one_line(one.fan) + ", in the casing as drawn" * (one.rank == IN_CASING), level
            )
            yield from remarks(one.fan)
            if one.part_loads[1.0] is None and one.fan.input_power is not None:
                yield from bullets(
                    ["Without the margin, its duty lies off its curve. Ask for more."]
                )


def remarks(fan: Candidate) -> Iterator[Block]:
    quoted_motor = [f"Its motor is {fan.motor_label}."] * ("motor_power" in fan.quoted)
    yield from bullets([*quoted_motor, *fan.notes])
    if findings := fan.findings:
        yield Findings(findings)
    if len(fan.points) > 1:
        columns = [Column("Case"), Column("Flow", FLOW, 3), Column("Duty", PRESSURE, 3)]
        columns += [Column("Speed", SHAFT_SPEED), Column("Shaft", POWER, 3)]
        rows: list[list[Cell]] = [
            [one.case, one.flow, one.pressure, one.lead.rpm, one.lead.shaft_power, one.stall_margin]
            for one in fan.points
        ]
        yield Table([*columns, Column("Stall margin", FRACTION, 2)], rows)
