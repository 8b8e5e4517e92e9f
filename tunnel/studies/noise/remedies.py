"""Try each remedy for noise alone, and rank them by the decibels that they take off."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from tunnel.checks.noise import NOISE
from tunnel.circuit.sound.budget import Budget
from tunnel.core.errors import InputError, refuse
from tunnel.core.units import SHAFT_SPEED, show
from tunnel.facility.plant import cases_with
from tunnel.fans.performance.naming import to_order
from tunnel.fans.selection.candidate import Candidate, as_installed
from tunnel.fans.selection.ranking import Ranking
from tunnel.fans.selection.search import select
from tunnel.fans.selection.selection import Selection
from tunnel.physics.sound.levels import a_weighted
from tunnel.studies.advise.flow_effects import flow_effect
from tunnel.studies.advise.proposal import Proposal, fits_the_room
from tunnel.studies.noise.linings import WHY_NO_LOSS, lined_without_loss
from tunnel.studies.noise.measures import Measure, carried_out, measures, with_struts
from tunnel.studies.noise.records import NoiseRemedy
from tunnel.studies.noise.survey import NoiseSurvey
from tunnel.studies.noise.trials import Trial, as_it_is

LARGER_WHEEL = "slower, larger wheel"
WORTH_SAYING = 0.5  # dB: less than this prints as nothing
_MOST_PROMISED = 15.0  # dB: our own limit, beyond which paths that are not counted take over


class Step(NamedTuple):
    """A measure as it is proposed for one tunnel, with that tunnel before and after it."""

    measure: Measure
    proposal: Proposal
    before: Trial
    after: Trial


class Ranked(NamedTuple):
    """The remedies that help, the best first, and why each of the others is not offered."""

    start: Trial
    steps: list[Step]
    tried: dict[str, Step]  # each measure that can be built, whether or not it helps alone
    left_out: dict[str, str]
    by_the_test_section: bool  # whether they are ranked there, and not at the operator

    @property
    def measures(self) -> dict[str, Measure]:
        """The remedies that change the circuit, and not its fan, by name."""
        return {one.measure.name: one.measure for one in self.steps if one.proposal.components}


def ranked(survey: NoiseSurvey) -> Ranked:
    """Rank the remedies by what they take off where the limit binds, or else at the operator."""
    start, tried, left_out = as_it_is(survey), dict[str, Step](), dict[str, str]()
    for measure in measures(start.circuit, start.circuit.stock.silencers[0]):
        try:
            tried[measure.name] = step_of(start, measure)
        except InputError as error:
            left_out[measure.name] = str(error)
    steps = [*tried.values()]
    try:
        steps.append(_larger_wheel(survey, start))
    except InputError as error:
        left_out[LARGER_WHEEL] = str(error)
    # A tone annoys far more than its share of the dB(A) says, so its cure is always offered.
    helping, in_the_stream = list(_struts(survey, start)), _test_section_binds(survey.budget)
    for step in steps:
        if max(reductions(step)) > WORTH_SAYING:
            helping.append(step)
        else:
            left_out[step.proposal.name] = "it takes off nothing by itself"
    helping.sort(key=lambda step: -reductions(step)[int(in_the_stream)])
    return Ranked(start, helping, tried, left_out, in_the_stream)


def step_of(before: Trial, measure: Measure) -> Step:
    """Carry out a measure, or raise with the reason why it cannot be."""
    if (proposal := measure.propose(before.circuit)) is None:
        raise InputError("the circuit has no place for it")
    circuit = carried_out(before.circuit, proposal)
    refuse(not fits_the_room(before.circuit, circuit), "the room does not hold it")
    return Step(measure, proposal, before, before.in_circuit(circuit))


def reductions(step: Step) -> list[float]:
    """Return the dB(A) that a step takes off at the operator, and in any test section."""
    old, new = step.before.budget, step.after.budget
    pairs = (old.room, new.room), (old.test_section, new.test_section)
    return [one.a_weighted - other.a_weighted for one, other in pairs if one and other]


def appraised(step: Step) -> NoiseRemedy:
    """Return what a step takes off, and what it costs."""
    _, proposal, before, after = step
    room, *inside = reductions(step)
    flow = flow_effect(before.budget.solution, after.budget.solution)
    remarks = [proposal.cost, _loss_left_out(step), after.shortfall, flow.remark]
    if max(room, *inside, 0.0) > _MOST_PROMISED:
        remarks.append(
            f"Do not count on more than {_MOST_PROMISED:g} dB: the motor, the structure and gaps "
            "then carry the rest."
        )
    return NoiseRemedy(
        name=proposal.name,
        remedy=proposal.what,
        room_reduction=room,
        test_section_reduction=next(iter(inside), None),
        pressure_added=after.pressure - before.pressure,
        input_added=after.input_power - before.input_power,
        added_length=proposal.added_length,
        cost=" ".join(filter(None, remarks)),
    )


def _loss_left_out(step: Step) -> str:
    """Say which of the linings that a step adds have no share in its pressure."""
    before, after = (lined_without_loss(one.budget.solution) for one in (step.before, step.after))
    names = ", ".join(name for name in after if name not in before)
    return names and f"No loss is counted for the lining of {names}. {WHY_NO_LOSS}"


def _test_section_binds(budget: Budget) -> bool:
    excess = budget.test_section.excess if budget.test_section else None
    return excess is not None and excess > 0 and excess == budget.excess


def _struts(survey: NoiseSurvey, start: Trial) -> Iterator[Step]:
    sections = [fan.name for fan in survey.budget.fans]
    for tone in (one for one in survey.tones if one.travels and one.quiet_struts):
        with suppress(InputError):  # so many may fill the annulus
            step = step_of(start, Measure(f"struts of {tone.name}", partial(with_struts, tone)))
            yield step._replace(after=step.after.without_its_tone(sections.index(tone.name)))


def _larger_wheel(survey: NoiseSurvey, start: Trial) -> Step:
    """Return the quietest fan that is larger and slower than today's, of those that pass."""
    size, rpm = survey.fans.curve.diameter, survey.running.lead.rpm
    if size is None or rpm is None:
        raise InputError("the present fan's size or shaft speed is not stated")
    selection, powers = _selection(survey), list[tuple[float, Candidate]]()
    for fan in selection.candidates:
        is_larger = (fan.diameter or 0.0) > size and (fan.rpm or rpm) < rpm
        if is_larger and not _fails(fan) and (sound := fan.sound):
            powers.append((a_weighted(sound.each_way), fan))
    refuse(not powers, "none within the limits gives the duty")
    _, fan = min(powers, key=lambda pair: pair[0])
    after = start.with_fans(as_installed(fan, selection.criteria))
    what = f"Take {to_order(fan.group)}, at {show(fan.rpm or 0.0, SHAFT_SPEED, 3)}"
    what += f" ({fan.name})" * fan.curve.generic
    costs = [f"It reshapes {' and '.join(fan.changes)}."] * bool(fan.changes)
    if rules := sorted({one.rule for one in fan.broken_rules} - {NOISE}):
        costs.append(f"It raises a new finding: {', '.join(rules)}.")
    if not after.sounds[0].quoted:
        costs.append("Its gain rests on Graham's figures for a type of fan: ask for quoted ones.")
    proposal = Proposal(LARGER_WHEEL, what, [], " ".join(costs))
    return Step(Measure(LARGER_WHEEL, lambda _: None), proposal, start, after)


def _fails(fan: Candidate) -> bool:
    return any(one.level == "fail" and one.rule != NOISE for one in fan.broken_rules)


def _selection(survey: NoiseSurvey) -> Selection:
    facility, design = survey.facility, survey.facility.design
    if facility.selection is not None:
        return facility.selection
    cases, ranking = cases_with(design, facility.cooling), Ranking(design.usage, design.cost)
    return select(cases, design.selection, facility.offers, ranking)
