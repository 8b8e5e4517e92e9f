"""Every check, with those that passed."""

from collections.abc import Sequence

import numpy as np

from tunnel.core.arrays import ROUNDING
from tunnel.core.findings import LEVELS, Check, Finding, grouped
from tunnel.core.units import show
from tunnel.report.blocks import Cell, Column, Table, counted, listed


def tally(findings: Sequence[Finding]) -> str:
    """Count the failures and warnings.

    Findings that differ only in their component count as one.
    """
    levels = [finding.level for finding, _ in grouped(findings)]
    counts = [
        counted(levels.count(level), noun)
        for level, noun in (("fail", "failed check"), ("warning", "warning"))
        if level in levels
    ]
    return " and ".join(counts)


def passes(checks: Sequence[Check], cases: int) -> str:
    """Count the checks of the circuit that pass, over so many cases."""
    passed = sum((one := check.finding()) is None or one.level == "info" for check in checks)
    over = f", over its {cases} cases," if cases > 1 else ""
    if passed == len(checks):
        return f"All {passed} checks on the circuit{over} pass."
    return f"Of the {len(checks)} checks on the circuit{over or ','} {passed} pass."


def check_table(checks: Sequence[Check]) -> Table:
    """Return a table of every check.

    Checks that differ only in their component share a row, with the span of their values.
    """
    groups: dict[tuple[str, ...], list[Check]] = {}
    for check in checks:
        finding = check.finding()
        outcome = "pass" if finding is None else finding.level
        groups.setdefault((check.rule, check.subject, _limits(check), outcome), []).append(check)

    rows: list[list[Cell]] = []
    for (rule, subject, limits, outcome), members in sorted(groups.items(), key=_worst_first):
        values = [0.0 if np.abs(one.value) < ROUNDING else float(one.value) for one in members]
        ends = [show(end, members[0].dimension, 3) for end in (min(values), max(values))]
        where = listed([one.component for one in members], 4)
        rows.append(
            [rule, subject.rstrip(","), where, " to ".join(dict.fromkeys(ends)), limits, outcome]
        )
    titles = ("Rule", "What", "Where", "Value", "Limit", "Result")
    return Table([Column(title) for title in titles], rows)


def _limits(check: Check) -> str:
    def bounds(side: str) -> list[float]:
        """Return the bounds on one side.

        A limit that only informs is shown where no other binds on that side.
        """
        for limits in (check.binding, check.limits):
            if found := [float(one.bound) for one in limits if getattr(one, side) is not None]:
                return found
        return []

    lows, highs = bounds("low"), bounds("high")
    low = show(max(lows), check.dimension, 3) if lows else None
    high = show(min(highs), check.dimension, 3) if highs else None
    if low and high:
        return low if low == high else f"{low} to {high}"
    return f"≥ {low}" if low else f"≤ {high}"


def _worst_first(group: tuple[tuple[str, ...], object]) -> tuple[int, str, str]:
    rule, subject, _, outcome = group[0]
    return -("pass", *LEVELS).index(outcome), rule, subject
