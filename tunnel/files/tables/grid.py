"""A file as rows of cells, before anything in it is understood."""

import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, zip_longest
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

from tunnel.core.errors import InputError, refuse
from tunnel.files import disk

LARGEST_TABLE = 10 * disk.MEGABYTE
MOST_ROWS = 100_000
MOST_LINES = MOST_ROWS + 1000  # with a logger's preamble
MOST_COLUMNS = 250
BLANKS = {"", "-", "–", "—", "--", "---", "n/a", "na", "#n/a", "nan", "null", "none"}

Cell: TypeAlias = str | float  # an empty one is ""
_NUMERIC = re.compile(r"[-+−–]? ?[.,]?\d[\d.,:/'’\s+eETZ−-]*(?:\s?[^\d\s]{1,7}\d?(?:/\w+)?)?")
_LONGEST_NUMBER = 60  # characters
_COMMENT = re.compile(r"#(?![A-Z/]+0?[!?]?$|$)")  # but not a spreadsheet's #N/A or #DIV/0!


class Row(NamedTuple):
    line: int
    cells: list[Cell]
    comment: bool = False

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def numbers(self) -> int:
        return 0 if self.comment else sum(map(is_numeric, self.cells))

    def text(self, column: int) -> str:
        return text_of(self.cells[column]) if column < len(self.cells) else ""


class Sheet(NamedTuple):
    name: str
    rows: list[Row]  # without the empty ones
    delimiter: str = ""
    source: Sequence[str] = ()  # the lines of a text file
    notes: tuple[str, ...] = ()  # on how it was read
    row_noun: str = "line"  # what a row of its data is in the file

    def as_typed(self, row: Row) -> str:
        """Return a row of text with any comma in it where it was, and not taken for a delimiter."""
        if self.delimiter == "," and not row.comment and row.line <= len(self.source):
            return self.source[row.line - 1].replace('"', "").strip(", ")
        return ", ".join(map(text_of, row.filled))


class Columns(NamedTuple):
    """A table in memory, by its headers. It stands where a file's path would."""

    by_header: Mapping[Any, Iterable[Any]]
    name: str = "the table"

    def __str__(self) -> str:
        return self.name

    def sheet(self) -> Sheet:
        headers = list(self.by_header)
        lines = [headers, *zip_longest(*(self.by_header[header] for header in headers))]
        rows = (row_of(line, map(_held, cells)) for line, cells in enumerate(lines, 1))
        return Sheet("", counted(row for found in rows for row in found))


def _held(value: object) -> Cell:
    if value is None or value != value:  # NaN is a gap
        return ""
    return float(value) if isinstance(value, Real) else str(value)


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def is_numeric(cell: Cell) -> bool:
    """Say whether a cell is a number, a quantity, a time or a date."""
    return not isinstance(cell, str) or bool(
        len(cell) < _LONGEST_NUMBER and _NUMERIC.fullmatch(cell)
    )


def row_of(line: int, given: Iterable[Cell]) -> Iterator[Row]:
    """Yield a row of these cells, unless they are all empty."""
    # A log repeats its readings, and one copy of each saves most of its memory.
    cells = [
        sys.intern(cell.strip().strip("\u200b")) if isinstance(cell, str) else cell
        for cell in given
    ]
    while cells and cells[-1] == "":
        cells.pop()
    if len(cells) > MOST_COLUMNS:
        raise InputError(f"line {line} passes the limit of {MOST_COLUMNS} columns")
    if cells:
        yield Row(line, cells, isinstance(cells[0], str) and bool(_COMMENT.match(cells[0])))


def counted(rows: Iterable[Row]) -> list[Row]:
    """Return a sheet's rows, or refuse too many. Only those that hold something count."""
    found = list(islice(rows, MOST_LINES + 1))
    refuse(len(found) > MOST_LINES, f"has more rows than the limit of {MOST_ROWS}")
    return found
