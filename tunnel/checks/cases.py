"""Join the findings of a design's cases into one list."""

from collections.abc import Iterable, Mapping

from attrs import evolve

from tunnel.core.errors import quote
from tunnel.core.findings import LEVELS, Finding, beyond, most_severe_first


def in_every_case(by_case: Mapping[str, Iterable[Finding]]) -> tuple[Finding, ...]:
    """Return the findings of the first case, as drawn, and those that another case makes graver.

    Where several cases break one rule in one part, the worst of them is named.
    """
    (_, first), *others = by_case.items()
    drawn = list(first)
    worst: dict[tuple[str, str], Finding] = {}
    for case, findings in others:
        for one in beyond(findings, drawn):
            key = one.rule, one.component
            if key not in worst or _gravity(one) > _gravity(worst[key]):
                worst[key] = in_case(one, case)
    return most_severe_first(dict.fromkeys([*drawn, *worst.values()]))


def _gravity(finding: Finding) -> tuple[int, float]:
    if finding.value is None or finding.limit is None:
        return LEVELS.index(finding.level), 0.0
    return LEVELS.index(finding.level), abs(finding.value - finding.limit)


def in_case(finding: Finding, case: str) -> Finding:
    """Return the finding, marked with the case in which it arises."""
    message = f"{finding.message} This is in the case {quote(case)}."
    return evolve(finding, message=message, case=case)
