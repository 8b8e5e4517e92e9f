"""A data sheet that gives only its highest flow and its highest pressure."""

import re
from itertools import pairwise

from tunnel.files.tables.facts import Fact, facts_on
from tunnel.files.tables.grid import Row, Sheet
from tunnel.files.tables.lexicon import meanings_in, words_of
from tunnel.files.tables.table import Table

_ENDS = {"max", "maximum", "maxi", "maximal", "maximale", "free", "shut", "shutoff", "libre"}
_MOST_ROWS = 60


def as_two_points(sheet: Sheet) -> Sheet | None:
    """Rewrite "Max flow: 300 cfm" and "Max pressure: 0.9 in.wg" as the two ends of a curve.

    The two may also head one row of figures.
    """
    if len(sheet.rows) > _MOST_ROWS:
        return None
    table = Table(sheet, [], [], None)
    stated = [fact for row in sheet.rows for fact in facts_on(table, row)]
    for upper, figures in pairwise(sheet.rows):
        if not upper.numbers and figures.numbers >= 2:
            pairs = ((upper.text(i), figures.text(i)) for i in range(len(upper.cells)))
            stated += [Fact(figures.line, name, value) for name, value in pairs]
    flow, pressure = _end(stated, {"flow"}), _end(stated, {"pressure", "head"})
    if flow is None or pressure is None:
        return None
    last = sheet.rows[-1].line
    names = [_without_its_end(one.name) for one in (flow, pressure)]
    rows = [row for row in sheet.rows if row.line not in (flow.line, pressure.line)]
    ends = [Row(pressure.line, [0.0, pressure.value]), Row(flow.line, [flow.value, 0.0])]
    units = [re.sub(r"^[\d.,\s]+", "", one.value) for one in (flow, pressure)]
    header = [f"{name} ({unit})" if unit else name for name, unit in zip(names, units, strict=True)]
    return sheet._replace(rows=[*rows, Row(last + 2, [*header]), *ends])


def _end(stated: list[Fact], meanings: set[str]) -> Fact | None:
    found = [
        one
        for one in stated
        if meanings & meanings_in(one.name) and "sound" not in meanings_in(one.name)
        if _ENDS & set(words_of(one.name)) and one.value[:1].isdigit()
    ]
    return found[0] if len(found) == 1 else None


def _without_its_end(name: str) -> str:
    return re.sub(rf"(?i)\b({'|'.join(_ENDS)}|off)\b[.-]?", "", name).strip()
