"""A header and its rows. It reads columns as numbers, and remembers what each was taken for."""

import re
from collections.abc import Iterable, Sequence, Set
from contextlib import suppress
from pathlib import PurePath
from typing import NamedTuple

import numpy as np
from attrs import define, evolve, field

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, about, argument, pick, quote, refuse
from tunnel.core.fields import LARGEST
from tunnel.core.readout import ReadColumn, ReadLine, Readout
from tunnel.core.units import FRACTION, NUMBER, SHAFT_SPEED, Dimension
from tunnel.files.tables import mapping
from tunnel.files.tables.grid import BLANKS, Cell, Row, Sheet, is_numeric, text_of
from tunnel.files.tables.headers import Header
from tunnel.files.tables.unused import unused_findings
from tunnel.files.text import quantities
from tunnel.files.text.numbers import (
    could_be_thousands,
    decimal_mark,
    digits_of,
    leading_number,
    normalised,
)
from tunnel.files.text.unit_names import unit_to_si

_DECIMALS = {"point": ".", "comma": ","}
_PLAIN = re.compile(r"(?:[-+]?\d{1,15}(?:\.\d{1,20})?(?:[eE][-+]?\d{1,2})?\n)*+", re.ASCII)
_UNITS_BY_DIGITS = {  # of the longest number in a column, before its decimal mark
    "m**3/s": ["m3/s", "m3/s", "m3/h"],
    "Pa": ["in.wg", "Pa"],
    "W": ["kW", "kW", "W"],
    "m": ["m", "mm"],
    "s": ["min", "min", "s"],
}
_MOST_LINES_LISTED = 8
_ROUNDING = 0.025  # a share of a column's range, between its values in two units
_LEAST_PER_CENT = 3.0  # a column with no unit that peaks between 1 and this is neither


class Reading(NamedTuple):
    """How to settle what a file leaves open."""

    sheet: str | None = None
    decimal: str | None = None
    map: Sequence[str] = ()
    encoding: str | None = None

    @property
    def mark(self) -> str | None:
        return self.decimal and _DECIMALS[pick("decimal mark", self.decimal, _DECIMALS)]


@define
class Table:
    """A header and its rows. `notes` say what was left out or assumed."""

    sheet: Sheet
    headers: list[Header]
    remarks: list[Row]  # text above and below it, which may hold facts about it
    decimal: str | None
    rows: list[Row] = field(factory=list)
    notes: list[str] = field(factory=list)
    heading: list[Row] = field(factory=list)
    fault: str = ""  # the first thing in its rows that cannot be read
    facts: list[ReadLine] = field(factory=list)
    _taken: dict[int, tuple[str, str | None]] = field(factory=dict)
    _numbers: dict[tuple[int, Dimension], tuple[Array, str]] = field(factory=dict)
    _marks: dict[int, set[str | None]] = field(factory=dict)

    def copy(self) -> "Table":
        return evolve(self, notes=[], facts=[], taken={})

    @property
    def first_line(self) -> int:
        return self.rows[0].line

    def listed(self, lines: Iterable[int], noun: str = "") -> str:
        every = list(lines)
        shown = ", ".join(map(str, every[:_MOST_LINES_LISTED]))
        more = f" and {len(every) - _MOST_LINES_LISTED} more" * (len(every) > _MOST_LINES_LISTED)
        return f"{noun or self.sheet.row_noun}{'s' * (len(every) > 1)} {shown}{more}"

    def at_rows(self, indices: Iterable[int]) -> str:
        return self.listed(dict.fromkeys(self.rows[index].line for index in indices))

    def title(self, column: int) -> str:
        return str(self.headers[column]) or mapping.by_letter(column)

    def cells(self, column: int) -> list[Cell]:
        return [row.cells[column] if column < len(row.cells) else "" for row in self.rows]

    def texts(self, column: int) -> list[str]:
        return list(map(text_of, self.cells(column)))

    def holds_numbers(self, column: int) -> bool:
        return any(column < len(row.cells) and is_numeric(row.cells[column]) for row in self.rows)

    def option(self, *choices: tuple[str, int, str]) -> str:
        """Return the option that maps each role to its column, in a unit, ready to paste."""
        return mapping.option(self.headers, choices)

    def likely_unit(self, column: int, dimension: Dimension) -> str:
        """Guess a column's unit, for an example in a message.

        No column is ever read on such a guess.
        """
        texts = self.texts(column)
        if self.headers[column].unit(dimension) or not all(map(_is_bare, texts)):
            return ""
        digits = max(len(re.split(r"[.,](?!\d{3}$)", text)[0].lstrip("+-")) for text in texts)
        units = _UNITS_BY_DIGITS.get(dimension.base, [quantities.example_unit(dimension)])
        return units[min(max(digits, 1), len(units)) - 1]

    def decimal_for(self, columns: Sequence[int] = ()) -> str | None:
        """Return the decimal mark.

        It is the one given, or else the one that these columns or the whole table prove.
        """
        if self.decimal:
            return self.decimal
        for tried in (columns, range(len(self.headers))):
            if marks := set().union(*map(self._marks_in, tried)) - {None}:
                return marks.pop() if len(marks) == 1 else None
        return None

    def _marks_in(self, column: int) -> set[str | None]:
        if column not in self._marks:
            texts = {cell for cell in self.cells(column) if isinstance(cell, str)}
            # Only the pattern of its digits matters, and a column has few patterns.
            patterns = re.sub("[1-9]", "1", "\0".join(texts)).split("\0")
            forms = {re.sub(r"(?<=[\d.,])0", "1", one) for one in set(patterns)}
            plain = (normalised(one) for one in forms if is_numeric(one) and ":" not in one)
            dates = re.compile(r"\d+\.\d+\.\d\d(\d\d)?")
            self._marks[column] = {
                decimal_mark(digits_of(one)) for one in plain if not dates.fullmatch(one)
            }
        return self._marks[column]

    def use(self, column: int, read_as: str, unit: str | None = None) -> None:
        self._taken[column] = (read_as, unit or None)

    def unit_taken(self, column: int) -> str:
        return self._taken[column][1] or ""

    def take(self, column: int, read_as: str, dimension: Dimension) -> Array:
        """Return a column in SI.

        An empty cell gives NaN, so pass the columns through `complete`.
        """
        if (column, dimension) not in self._numbers:
            self._numbers[column, dimension] = self._in_si(column, read_as, dimension)
        values, unit = self._numbers[column, dimension]
        self.use(column, read_as, unit)
        return values

    def agree(self, columns: Sequence[int], read_as: str, dimension: Dimension) -> bool:
        """Say whether columns hold the same values, as one quantity in two units does."""
        with suppress(InputError):
            first, *others = (self._in_si(one, read_as, dimension)[0] for one in columns)
            known = first[~np.isnan(first)]
            rounding = _ROUNDING * float(np.ptp(known)) if known.size else 0.0
            return all(np.allclose(first, one, atol=rounding, equal_nan=True) for one in others)
        return False

    def _in_si(self, column: int, read_as: str, dimension: Dimension) -> tuple[Array, str]:
        values, bare, unit = self._as_written(column, dimension)
        with about(f"column {quote(self.title(column))}"):
            refuse(abs(values) > LARGEST, f"a value is beyond the limit of {LARGEST:g}")
            if not bare.any():
                return values, unit
            stated = self.headers[column].required_unit(dimension)
            if stated is None:
                example = self.option((read_as, column, self.likely_unit(column, dimension)))
                raise InputError(
                    f"it needs a unit of {dimension.name}. Write it in the header, or give the "
                    f"true one as in {example}"
                )
            if dimension is FRACTION:
                stated = self._share_unit(column, stated, float(values[bare].max()))
            scale, offset = unit_to_si(stated, dimension) if stated else (1.0, 0.0)
            values[bare] = values[bare] * scale + offset
        return values, stated

    def _share_unit(self, column: int, stated: str, highest: float) -> str:
        if stated and 0 < highest <= 1:
            title = quote(self.title(column))
            self.notes.append(f"No value of {title} is above 1, so they are read as fractions.")
            return ""
        refuse(not stated and 1 < highest < _LEAST_PER_CENT, f"{highest:g} is above 1")
        return "%" if highest > 1 else stated

    def _as_written(self, column: int, dimension: Dimension) -> tuple[Array, np.ndarray, str]:
        """Return a column's values, which of them lack a unit, and any unit in its cells."""
        cells, decimal = self.cells(column), self.decimal_for([column])
        if (plain := self._plain_numbers(cells, decimal, dimension)) is not None:
            return plain, ~np.isnan(plain), ""
        read: dict[Cell, tuple[float, str]] = {}
        for row, cell in zip(self.rows, cells, strict=True):
            try:
                read[cell] = read.get(cell) or self._number(cell, dimension, decimal)
            except InputError as error:
                place = f"{self.listed([row.line])}, column {quote(self.title(column))}"
                hint = f" Or give {argument('decimal')} point or comma." * (
                    "could be" in str(error)
                )
                raise InputError(f"{place}: {error}{hint}") from None
        values = np.array([read[cell][0] for cell in cells])
        bare = np.array([not read[cell][1] for cell in cells]) & ~np.isnan(values)
        return values, bare, ", ".join(sorted({unit for _, unit in read.values()} - {""}))

    def _doubts_points(self, decimal: str | None, dimension: Dimension) -> bool:
        """Say whether a point may group thousands.

        Files with semicolons mostly come from countries where a point groups thousands.
        """
        return decimal is None and (self.sheet.delimiter == ";" or dimension is SHAFT_SPEED)

    def _plain_numbers(
        self, cells: list[Cell], decimal: str | None, dimension: Dimension
    ) -> Array | None:
        """Read a whole column at once, if it holds nothing but ordinary numbers and gaps."""
        texts = "".join(f"{cell}\n" for cell in cells if isinstance(cell, str) and cell)
        if "." in texts and (decimal == "," or self._doubts_points(decimal, dimension)):
            return None
        if not _PLAIN.fullmatch(texts.replace(",", ".") if decimal == "," else texts):
            return None
        with suppress(ValueError):  # two lines in one cell
            dotted = (
                one.replace(",", ".") or "nan" if isinstance(one, str) else one for one in cells
            )
            return np.array(list(map(float, dotted)))
        return None

    def _number(self, cell: Cell, dimension: Dimension, decimal: str | None) -> tuple[float, str]:
        """Return a cell's value, in SI if the cell has a unit, and that unit."""
        if not isinstance(cell, str):
            return cell, ""
        if cell.casefold() in BLANKS:
            return np.nan, ""
        text = normalised(cell)
        if self._doubts_points(decimal, dimension) and could_be_thousands(text.lstrip("-")):
            small, large = text.replace(",", "."), re.sub("[.,]", "", text)
            raise InputError(f"{quote(text)} could be {small} or {large}.")
        found = leading_number(text, decimal)
        if found is None or (found[1] and dimension is NUMBER):
            raise InputError(f"{quote(cell)} is not a number")
        return (quantities.parse(cell, dimension, decimal=decimal), found[1]) if found[1] else found

    def complete(self, *columns: Array) -> list[Array]:
        """Return the rows in which every column has a value. Those left out are noted."""
        gaps = np.isnan(np.array(columns)).any(axis=0)
        if gaps.any():
            self.notes.append(f"Left out, for an empty cell: {self.at_rows(np.flatnonzero(gaps))}.")
        refuse(bool(gaps.all()), "every row has an empty cell where a number is needed")
        return [column[~gaps] for column in columns]

    def readout(self, file: object, matters: Set[str] = frozenset()) -> Readout:
        """Return how the table was read, once all that is wanted has been taken.

        `matters` are the meanings that make an unused line worth a warning.
        """
        columns = []
        for index, header in enumerate(self.headers):
            read_as, unit = self._taken.get(index, (None, None))
            if read_as is None and header.given not in ("", mapping.UNUSED):
                raise InputError(
                    f"{argument('map')}: {quote(self.title(index))} was given as "
                    f"{quote(header.given)}, but no such column is used here"
                )
            if header.text or self.holds_numbers(index):
                columns.append(ReadColumn(self.title(index), read_as, unit and _as_printed(unit)))
        listed = {fact.line for fact in self.facts}
        others = (row for row in self.remarks if row.line not in listed)
        lines = [
            *self.facts,
            *(ReadLine(row.line, self.sheet.as_typed(row), None) for row in others),
        ]
        in_order = tuple(sorted(lines, key=lambda one: one.line))
        findings = tuple(unused_findings(PurePath(str(file)).name, in_order, matters))
        return Readout(str(file), tuple(columns), in_order, self.sheet.name, findings)


def _is_bare(text: str) -> bool:
    return bool(re.fullmatch(r"[-+\d.,eE ]*", text))


def _as_printed(unit: str) -> str:
    return unit.replace("^3", "³").replace("^2", "²")
