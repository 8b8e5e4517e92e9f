"""A check holds a value against limits. One that does not pass becomes a finding."""

from collections.abc import Callable, Iterable

import numpy as np
from attrs import frozen

from tunnel.core.arrays import ROUNDING, Real, Truth, anywhere, plain
from tunnel.core.records import Record
from tunnel.core.units import NUMBER, Dimension, show_apart

LEVELS = ("info", "warning", "fail")
WHOLE_CIRCUIT = "Circuit"
Advice = str | Callable[[], str]  # a function puts off the work until the limit is passed


@frozen
class Finding(Record):
    """Something that is wrong or doubtful in a design, or that was assumed for it."""

    rule: str
    """The name of the rule, such as "diffuser-angle"."""
    level: str
    """How grave it is: "info", "warning" or "fail"."""
    component: str
    """The name of the part or the fan that it concerns, or "Circuit"."""
    message: str
    """What is wrong, and what to change."""
    value: float | None = None
    """The figure that was checked, in SI."""
    limit: float | None = None
    """The limit on that figure, in SI."""
    case: str | None = None
    """The design's case in which it arises, or None for the design as drawn."""


@frozen
class Limit:
    level: str
    advice: Advice
    low: Real | None = None
    high: Real | None = None
    # Says what is wrong, from the value, where "X is above Y" would not.
    wording: Callable[[float], str] | None = None

    @property
    def bound(self) -> Real:
        bound = self.low if self.high is None else self.high
        assert bound is not None
        return bound

    def margin(self, value: Real) -> Real:
        """Return how far inside the limit a value lies, as a share of the limit.

        It is negative outside the limit.
        """
        bound = self.bound
        inside = value - bound if self.high is None else bound - value
        if isinstance(bound, np.ndarray):
            return plain(inside / np.where(bound == 0, 1.0, np.abs(bound)))
        return plain(inside / (abs(bound) or 1.0))


def at_most(high: Real, level: str, advice: Advice) -> Limit:
    return Limit(level, advice, high=high)


def at_least(low: Real, level: str, advice: Advice) -> Limit:
    return Limit(level, advice, low=low)


@frozen
class Check:
    rule: str
    component: str
    subject: str
    value: Real
    limits: tuple[Limit, ...]
    dimension: Dimension = NUMBER
    applies: Truth = True

    def breaches(self, limit: Limit) -> Truth:
        beyond = limit.margin(self.value) < -ROUNDING
        return beyond if self.applies is True else np.logical_and(beyond, self.applies)

    def finding(self) -> Finding | None:
        """Return the most severe limit that is passed, at the element that passes it furthest."""
        for limit in sorted(self.limits, key=lambda limit: -LEVELS.index(limit.level)):
            breached = self.breaches(limit)
            if anywhere(breached):
                return self._describe(limit, breached)
        return None

    def _describe(self, limit: Limit, breached: Truth) -> Finding:
        margins = np.where(breached, limit.margin(self.value), np.inf)
        worst = np.argmin(margins)
        value = float(np.broadcast_to(self.value, margins.shape).flat[worst])
        bound = float(np.broadcast_to(limit.bound, margins.shape).flat[worst])
        found, allowed = show_apart(value, bound, self.dimension)
        side = "below" if limit.high is None else "above"
        message = f"{self.subject} is {found}, {side} {allowed}"
        if limit.wording is not None:
            message = limit.wording(value)
        if margins.size > 1:
            message += f", at the worst of {np.count_nonzero(breached)} points"
        message += f". {limit.advice if isinstance(limit.advice, str) else limit.advice()}"
        return Finding(self.rule, limit.level, self.component, message, value, bound)

    @property
    def binding(self) -> tuple[Limit, ...]:
        """The limits that a design must keep: all but those that only inform."""
        return tuple(limit for limit in self.limits if limit.level != "info")


def breaches(checks: Iterable[Check]) -> list[Finding]:
    return [finding for check in checks if (finding := check.finding())]


def most_severe_first(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda finding: -LEVELS.index(finding.level)))


def beyond(findings: Iterable[Finding], known: Iterable[Finding]) -> list[Finding]:
    """Return the findings that are graver than any known one of their rule and component."""
    levels: dict[tuple[str, str], int] = {}
    for one in known:
        key = one.rule, one.component
        levels[key] = max(levels.get(key, 0), LEVELS.index(one.level))
    return [
        one
        for one in findings
        if LEVELS.index(one.level) > levels.get((one.rule, one.component), -1)
    ]


def passes(findings: Iterable[Finding]) -> bool:
    """Say whether nothing is worse than a piece of information."""
    return all(finding.level == "info" for finding in findings)


def grouped(findings: Iterable[Finding]) -> list[tuple[Finding, list[str]]]:
    """Return each distinct finding once, with all the components that share it."""
    groups: dict[tuple[str, str, str], tuple[Finding, list[str]]] = {}
    for finding in findings:
        key = (finding.rule, finding.level, finding.message)
        groups.setdefault(key, (finding, []))[1].append(finding.component)
    return list(groups.values())
