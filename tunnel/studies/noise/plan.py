"""The remedies that together bring a facility within its limits on noise."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from tunnel.core.errors import InputError
from tunnel.facility.facility import Facility
from tunnel.facility.resolve import resolve
from tunnel.model.design import Design
from tunnel.model.turbulence_target import Target
from tunnel.studies.noise.measures import measures, with_measures
from tunnel.studies.noise.remedies import WORTH_SAYING, Ranked, Step, step_of
from tunnel.studies.noise.survey import NoiseSurvey, noise_survey
from tunnel.studies.noise.trials import Trial

_IN_HAND = (0.5, 3.0)  # dB below the limit, since fans come in sizes and cooling may be added
_FIXED_COST = 0.1  # of today's input: what any step is taken to cost, in weighing it by its power


class QuietPlan(NamedTuple):
    """Steps, each on top of those before it, with the design and the facility that they give."""

    steps: list[Step]
    design: Design
    after: NoiseSurvey
    dropped: list[str]  # the cases and tolerances that no longer apply

    @property
    def excess(self) -> float:
        """How far it is still above a limit, in dB."""
        return self.after.budget.excess or 0.0


def quiet_plan(survey: NoiseSurvey, singles: Ranked) -> QuietPlan | None:
    """Plan the remedies for a limit that is passed: the first plan that meets it, or the nearest.

    Each plan is checked on its own facility, in every case. There is none if nothing helps.
    """
    if (today := survey.budget.excess or 0.0) <= 0:
        return None
    plans = []
    for chosen in _attempts(survey, singles):
        with suppress(InputError):
            plans.append(_checked(survey.facility, chosen))
        if plans and plans[-1].excess <= 0:
            return plans[-1]
    nearest = min(plans, key=lambda one: one.excess, default=None)
    return nearest if nearest and nearest.excess < today - WORTH_SAYING else None


def _attempts(survey: NoiseSurvey, singles: Ranked) -> Iterator[list[Step]]:
    """Yield each different choice of steps, with more in hand and longer silencers each time."""
    target, seen = Target.of(survey.facility.design), list[list[str]]()
    lengths = singles.start.circuit.stock.silencers
    for length in lengths:
        for in_hand in _IN_HAND:
            known = singles.tried if length == lengths[0] else {}
            chosen = _chosen(singles.start, length, in_hand, target, known)
            if chosen and (whats := [step.proposal.what for step in chosen]) not in seen:
                seen.append(whats)
                yield chosen
            if not chosen or _shortfall(chosen[-1].after, in_hand) > 0:
                break


def _chosen(
    start: Trial, length: float, in_hand: float, target: Target, known: dict[str, Step]
) -> list[Step]:
    """Add the best next step until the limits are met. `known` has the first steps, if at hand."""
    trial, left, chosen = start, measures(start.circuit, length), list[Step]()

    def gain(step: Step) -> float:
        return _shortfall(step.before, in_hand) - _shortfall(step.after, in_hand)

    def merit(step: Step) -> tuple[bool, bool, float]:
        before, after = step.before, step.after
        cost = _FIXED_COST + max(after.input_power - before.input_power, 0.0) / start.input_power
        cost += _FIXED_COST * bool(step.measure.includes)
        return not after.shortfall, _shortfall(after, in_hand) == 0, gain(step) / cost

    while (shortfall := _shortfall(trial, in_hand)) > 0:
        options = []
        for measure in left:
            with suppress(InputError):
                step = (not chosen and known.get(measure.name)) or step_of(trial, measure)
                if gain(step) >= min(WORTH_SAYING, shortfall) and not _spoils(step, target):
                    options.append(step)
        if not options:
            break
        chosen.append(best := max(options, key=merit))
        trial, done = best.after, {best.measure.name, *best.measure.includes}
        left = [one for one in left if not done & {one.name, *one.includes}]
    return chosen


def _shortfall(trial: Trial, in_hand: float) -> float:
    """Return the decibels by which a trial misses its limits, summed over them."""
    return sum(max(excess + in_hand, 0.0) for excess in trial.budget.excesses)


def _spoils(step: Step, target: Target) -> bool:
    """Say whether a step raises the turbulence to beyond the design's target."""
    if not target.cases:
        return False
    return target.is_harmed(step.before.circuit.solve(), step.after.circuit.solve())


def _checked(facility: Facility, chosen: list[Step]) -> QuietPlan:
    """Carry out the steps on the design as drawn, and settle its fan and its cooling anew.

    Today's type of fan is searched first. If that holds the limit, so does a search of every type.
    """
    design, dropped = with_measures(facility.design, [step.measure for step in chosen])
    family = facility.fans.curve.family if facility.fans else None
    for families in ([family] if family else [], None):
        if after := noise_survey(resolve(design, facility.offers._replace(families=families))):
            return QuietPlan(chosen, design, after, dropped)
    raise InputError("no fan gives its duty")
