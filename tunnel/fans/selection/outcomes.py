"""Put the fans that pass in order, and explain those that do not."""

import math
from collections.abc import Iterator, Sequence
from itertools import takewhile

from attrs import evolve

from tunnel.fans.performance.offers import Offers
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.selection.selection import Outcome, Rejection, Selection
from tunnel.fans.settings.criteria import Criteria

_NEAR_MISSES = 5
_NEAR = 0.2  # a share of a limit. A fan that would have won is near however far it misses


def sorted_outcomes(required: Selection, outcomes: Sequence[Outcome]) -> Selection:
    """Return the requirements with the fans that pass in order, and with those that miss."""
    passed = [outcome for outcome in outcomes if isinstance(outcome, Candidate)]
    ranked, fixed = _in_order(passed, required)
    failed = [outcome for outcome in outcomes if isinstance(outcome, Rejection)]
    failed.sort(key=lambda rejection: rejection.miss)
    return evolve(
        required,
        candidates=tuple(ranked),
        rejected=_worth_listing(failed, ranked[0] if ranked else None),
        advice=() if ranked else tuple(_what_to_relax(failed, required.criteria)),
        fixed=fixed,
    )


def _in_order(
    passed: Sequence[Candidate], required: Selection
) -> tuple[list[Candidate], Candidate | None]:
    """Return the fans best first, and any of fixed speed that would have beaten the first.

    A tunnel runs at many speeds, so a fixed speed is ranked only on request or for want of others.
    """
    key, variable = required.ranking.key, [fan for fan in passed if fan.variable]
    if required.criteria.drive != "any" or not variable:
        return sorted(passed, key=key), None
    named = {fan.name for fan in variable}
    fixed = [fan for fan in passed if not fan.variable]
    only_fixed = [fan for fan in fixed if not fan.curve.generic and fan.name not in named]
    ranked = sorted(variable, key=key) + only_fixed
    best = min([ranked[0], *fixed], key=key)
    return ranked, None if best.variable else best


def _worth_listing(failed: Sequence[Rejection], best: Candidate | None) -> tuple[Rejection, ...]:
    """Return each vendor's fan that misses, and the nearest miss of a few generic families."""
    vendors: dict[int, Rejection] = {}
    near: dict[str, Rejection] = {}
    for rejection in failed:
        if not rejection.curve.generic:
            vendors.setdefault(id(rejection.curve), rejection)
        elif _is_near(rejection, best):
            near.setdefault(rejection.curve.name, rejection)
    return (*vendors.values(), *list(near.values())[:_NEAR_MISSES])


def _is_near(rejection: Rejection, best: Candidate | None) -> bool:
    if rejection.candidate is None:
        return False
    if best is None or rejection.miss < _NEAR:
        return True
    return (rejection.candidate.input_power or math.inf) < (best.input_power or 0)


def _what_to_relax(failed: Sequence[Rejection], criteria: Criteria) -> Iterator[str]:
    """Yield the settings that would admit a fan.

    `failed` is nearest first, so the first of each kind asks for the least.
    """
    relaxed: dict[tuple[str | None, ...], str] = {}
    for rejection in failed:
        keys = tuple(fault.key for fault in rejection.faults)
        if None not in keys and not any(set(known) <= set(keys) for known in relaxed):
            settings = " and ".join(f"{one.key} just past {one.needed}" for one in rejection.faults)
            relaxed[keys] = f"Setting {settings} admits {rejection.curve.name}."
    yield from relaxed.values()
    if criteria.keep_casing:
        yield "Allow a new casing."
    if criteria.drive == "direct":
        yield 'Allow variable speed: drive = "any".'
    if any(fault.key == "max_diffuser_angle" for one in failed for fault in one.faults):
        yield "Give the transitions on either side of the fan more length."
    yield "Cut the circuit's loss, or share the duty between fans with count and arrangement."


def with_casing_kept(reshaped: Selection, kept: Selection, offers: Offers) -> Selection:
    """Add the fans that do better, or that pass only, in the casing as drawn.

    A wheel made to measure, or a step where a transition would be too steep, may do better.
    """
    key = reshaped.ranking.key
    least = key(reshaped.best) if reshaped.best else (math.inf,)
    # The design's own fan is installed in one way only, so that every study gives it one input.
    present = {one.name for one in offers.present if not one.generic}
    ahead = takewhile(lambda fan: key(fan) < least, kept.candidates)
    better = [fan for fan in ahead if fan.name not in present]
    listed = {fan.name for fan in (*better, *reshaped.candidates)}
    rescued = [fan for fan in kept.candidates if not fan.curve.generic and fan.name not in listed]
    if not (better or rescued):
        return evolve(reshaped, best_in_casing=kept.best)
    quoted = {fan.name for fan in (*better, *rescued) if not fan.curve.generic}
    others = [fan for fan in reshaped.candidates if fan.name not in quoted]
    return evolve(
        reshaped,
        candidates=tuple(sorted((*better, *rescued, *others), key=key)),
        rejected=tuple(one for one in reshaped.rejected if one.curve.name not in quoted),
        advice=(),
        best_in_casing=kept.best,
    )
