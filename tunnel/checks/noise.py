"""Hold the sound at the operator and in the test section against the design's limits."""

from collections.abc import Iterator, Mapping

from tunnel.circuit.sound.budget import Budget, Heard
from tunnel.core.findings import WHOLE_CIRCUIT, Check, Limit
from tunnel.core.units import SOUND_LEVEL, show

NOISE = "noise"


def noise_checks(budget: Budget) -> Iterator[Check]:
    """Yield a check for each limit that the design sets."""
    where = "" if budget.circuit.site.is_enclosed else " in the open"
    yield from _check(budget, budget.room, WHOLE_CIRCUIT, f"The noise at the operator{where}")
    if budget.test_section is not None:
        name = budget.circuit.working.whole_name
        yield from _check(budget, budget.test_section, name, "The noise")


def loudest(budgets: Mapping[str, Budget]) -> str:
    """Return the case that passes a limit furthest, or with no limit the loudest in the room."""

    def loudness(case: str) -> tuple[bool, float]:
        excess = budgets[case].excess
        return excess is not None, budgets[case].room.a_weighted if excess is None else excess

    return max(budgets, key=loudness)


def against(level: float, limit: float) -> str:
    """Say how a level stands against its limit, where whole decibels may not tell them apart."""
    side = "above" if level > limit else "within"
    return f"{'just ' * (round(level) == round(limit))}{side} the {limit:g} dB(A) allowed"


def _check(budget: Budget, heard: Heard, component: str, subject: str) -> Iterator[Check]:
    if (allowed := heard.limit) is None:
        return

    def wording(level: float) -> str:
        return f"{subject} is about {show(level, SOUND_LEVEL)}, {against(level, allowed)}"

    def advice() -> str:
        what = budget.loudest_in(heard).described
        return f"Its loudest source is {what}. For the remedies, run tunnel noise."

    limit = Limit("fail", advice, high=allowed, wording=wording)
    yield Check(NOISE, component, subject, heard.a_weighted, (limit,), SOUND_LEVEL)
