"""Facts in the text round a table: "Speed: 1450 rpm", or "Speed (rpm), 1450"."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tunnel.core.errors import InputError, about, quote
from tunnel.core.readout import ReadLine
from tunnel.files.tables.grid import Row, text_of
from tunnel.files.tables.headers import Header
from tunnel.files.tables.plausible import Plausible
from tunnel.files.tables.table import Table
from tunnel.files.text import quantities
from tunnel.files.text.numbers import could_be_thousands, digits_of, normalised

_LONGEST_LINE = 1000


class Fact(NamedTuple):
    line: int
    name: str
    value: str

    def listed(self, read_as: str | None) -> ReadLine:
        return ReadLine(self.line, f"{self.name}: {self.value}", read_as)

    @property
    def place(self) -> str:
        return f"line {self.line}: {self.name}"


def facts_in(table: Table) -> list[Fact]:
    return [fact for row in table.remarks for fact in facts_on(table, row)]


def facts_on(table: Table, row: Row) -> Iterator[Fact]:
    """Yield each name in a row, with what follows it."""
    cells = list(map(text_of, row.filled))
    is_a_pair = len(cells) > 1 and not re.fullmatch(r"[^\d:=]+[:=]\s*[-+.\d]+", cells[1])
    if is_a_pair and not re.search(r"[:=]\s*\S", cells[0]):
        if len(cells) == 3:  # a name, a value and its unit, in either order
            unit_first = not re.match(r"[-+.\d]", cells[1]) and re.match(r"[-+.\d]", cells[2])
            value = f"{cells[2]} {cells[1].strip('()[]')}" if unit_first else " ".join(cells[1:])
            cells = [cells[0], value]
        for name, value in zip(cells[::2], cells[1::2], strict=False):
            yield Fact(row.line, name.strip("#:= "), value)
        return
    text = table.sheet.as_typed(row)[:_LONGEST_LINE].lstrip("#%/! ")
    for part in re.split(r";|(?:,|\s{2,})(?=[^\d,:=]+[:=])", text):
        name, separator, value = re.sub("=", ":", part, count=1).partition(":")
        if separator and value.strip():
            yield Fact(row.line, name.strip(), value.strip(", "))


def mark_as_read(table: Table, fact: Fact, read_as: str) -> None:
    """List a fact as read. Others on its line are listed as unused until they are read too."""
    if fact.line not in {one.line for one in table.facts}:
        table.facts += [one.listed(None) for one in facts_in(table) if one.line == fact.line]
    table.facts = [fact.listed(read_as) if one == fact.listed(None) else one for one in table.facts]


def read_fact(table: Table, fact: Fact, plausible: Plausible) -> float:
    with about(fact.place):
        return credible(table, with_unit(fact, plausible), plausible)


def credible(table: Table, text: str, plausible: Plausible) -> float:
    """Read a quantity by the table's decimal mark, unless only its other reading can be true."""
    mark, dimension = table.decimal_for(), plausible.dimension
    if could_be_thousands(digits_of(normalised(text))):
        readings = {one: quantities.parse(text, dimension, decimal=one) for one in ".,"}
        possible = [one for one, value in readings.items() if plausible.holds(value)]
        if len(possible) == 1 and mark not in (None, possible[0]):
            table.notes.append(f"{quote(text)} is read with a decimal mark unlike the table's.")
        mark = possible[0] if len(possible) == 1 else mark
    value = quantities.parse(text, dimension, decimal=mark)
    plausible.check(value)
    return value


def with_unit(fact: Fact, plausible: Plausible) -> str:
    """Return a fact's value, with the unit in its name if it has none of its own."""
    value = re.split(r",\s+(?=\D)|\s\(|\s(?:at|@)\s", fact.value)[0]
    unit = Header(fact.name).unit(plausible.dimension)
    return f"{value} {unit}" if unit and re.fullmatch(r"[-\d.,' ]+", value) else value


def stated_twice(fact: Fact) -> InputError:
    return InputError(f"{fact.place}: is stated twice, with different values")
