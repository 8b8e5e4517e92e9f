"""The remedies for noise, each with its decibels beside its pressure and power, and their plan."""

from collections.abc import Iterator, Sequence

from tunnel.core.units import DECIBELS, ELECTRICAL, LENGTH, PRESSURE, SOUND_LEVEL, show
from tunnel.core.wording import lower_first
from tunnel.report.blocks import Block, Column, Heading, Table, Text, bullets, known_columns, note
from tunnel.report.content.common import facility as shared
from tunnel.studies.noise.budget import NoiseBudget
from tunnel.studies.noise.plan import QuietPlan
from tunnel.studies.noise.records import NoiseRemedy
from tunnel.studies.noise.remedies import Ranked, appraised
from tunnel.studies.noise.survey import NoiseSurvey


def section(budget: NoiseBudget) -> Iterator[Block]:
    """Yield the ranked remedies, and the plan for any limit that is passed."""
    if budget.remedies is None:
        return
    yield Heading("Remedies for the noise", 2)
    yield from _ranked(budget.remedies)
    if (excess := budget.survey.budget.excess) is None:
        yield note("For a plan of remedies, give a room_limit or a test_section_limit in [noise].")
    elif excess > 0:
        yield Heading("The plan for the limit", 2)
        if budget.plan is None:
            yield Text("No plan of these remedies helps, with a fan that gives the duty.")
        else:
            yield from _planned(budget.survey, budget.plan)


def _ranked(found: Ranked) -> Iterator[Block]:
    remedies = list(map(appraised, found.steps))
    if remedies:
        yield from _listed(remedies, "Remedy")
        fan = "A fan that is yet to be bought keeps its type and its efficiency."
        where = "in the test section" if found.by_the_test_section else "at the operator"
        yield note(
            f"They are ranked by what they take off {where}. Each is tried alone, so they do not "
            "add. The decibels are net of the fan's harder work and of the part's own noise. "
            f"{fan * found.start.is_to_buy}".strip()
        )
    by_reason: dict[str, list[str]] = {}
    for name, reason in found.left_out.items():
        by_reason.setdefault(reason, []).append(name)
    if by_reason:
        clauses = (f"{', '.join(names)} ({reason})" for reason, names in by_reason.items())
        yield note(f"Not offered: {'; '.join(clauses)}.")


def _planned(before: NoiseSurvey, plan: QuietPlan) -> Iterator[Block]:
    yield from _listed(list(map(appraised, plan.steps)), "Step")
    after, facility = plan.after, plan.after.facility
    levels = f"{show(after.room.a_weighted, SOUND_LEVEL)} at the operator"
    if after.test_section is not None:
        levels += f" and {show(after.test_section.a_weighted, SOUND_LEVEL)} in the test section"
    outcome = "That meets the limit."
    if plan.excess > 0:
        outcome = "That is the nearest to the limit that these remedies come: run slower too."
    elif after.room.is_a_lower_bound:
        outcome += " Flow noise then rules, so take the level as a lower bound."
    old, new = (show(one.duty.pressure, PRESSURE, 3) for one in (before.facility, facility))
    fan = "its own fan" if facility.selection is None else "a fan that is chosen for it"
    sentences = [
        f"With {fan}, the planned design gives about {levels}.",
        outcome,
        f"The fan's duty goes from {old} to {new}.",
    ]
    if facility.selection is not None and facility.offers.families is not None:
        sentences.append("That fan is of today's type. The saved design searches every type again.")
    if facility.selection is None and before.facility.meets_duty and not facility.meets_duty:
        sentences.append("Its own fan then falls short: run tunnel fans on the saved design.")
    yield Text(" ".join(sentences))
    verdict = lower_first(shared.verdict(facility))
    yield Text(
        f"Its fan is then {shared.fan(facility)}, which draws {shared.input_power(facility)}. "
        + "".join(f"{change.description} " for change in facility.changes)
        + f"After the plan, {verdict}"
    )
    yield from bullets(
        [f"The planned design lacks {one}: its part is gone." for one in plan.dropped]
    )


def _listed(remedies: Sequence[NoiseRemedy], first: str) -> Iterator[Block]:
    yield _table(remedies, first)
    for number, one in enumerate(remedies, 1):
        yield Text(f"{one.remedy}. {one.cost}".strip(), "bullet", str(number))


def _table(remedies: Sequence[NoiseRemedy], first: str) -> Table:
    return known_columns(
        {
            Column(first): [f"{number}  {one.name}" for number, one in enumerate(remedies, 1)],
            Column("Off at the operator", DECIBELS): [one.room_reduction for one in remedies],
            Column("Off in the test section", DECIBELS): [
                one.test_section_reduction for one in remedies
            ],
            Column("Pressure added", PRESSURE, 2): [one.pressure_added for one in remedies],
            Column("Input added", ELECTRICAL, 2): [one.input_added for one in remedies],
            Column("Length added", LENGTH, 2): [one.added_length or None for one in remedies],
        }
    )
