"""Find the tables in a sheet: each header, with the rows of data below it."""

from collections.abc import Iterator
from typing import NamedTuple

from tunnel.core.errors import quote
from tunnel.files.tables import lexicon
from tunnel.files.tables.grid import BLANKS, Row, Sheet, is_numeric, text_of
from tunnel.files.tables.headers import Header, is_unit
from tunnel.files.tables.table import Table
from tunnel.files.tables.unheaded import with_unheaded_cells

_HEADER_REACH = 20  # rows, of which comments may be most


class Heading(NamedTuple):
    headers: list[Header]
    rows: list[Row]  # that it was read from


def tables_in(sheet: Sheet, decimal: str | None, *, headed: bool = True) -> Iterator[Table]:
    """Yield the tables in a sheet.

    If it is not `headed`, its first row of numbers alone starts the table.
    """
    table: Table | None = None
    pending: list[Row] = []
    for row in sheet.rows:
        if not _is_data(row, table, pending):
            pending.append(row)
            continue
        found = None
        if headed and pending:
            found = _header_in(pending[-_HEADER_REACH:])
        elif not headed and table is None:
            found = _no_header(row)
        if found:
            headers, remarks = found.headers, [one for one in pending if one not in found.rows]
            same = table is not None and list(map(str, headers)) == list(map(str, table.headers))
            if not (same and not remarks):  # else it is a header repeated on a new page
                yield from [with_unheaded_cells(table)] if table else []
                table = Table(sheet, headers, remarks, decimal, heading=found.rows)
        elif table is None:
            pending.append(row)
            continue
        elif pending:
            _note_strays(table, pending)
        assert table is not None
        table.rows.append(row)
        pending = []
    if table is not None:
        if pending:
            table.remarks += pending
            lines = table.listed((row.line for row in pending), "line")
            table.notes.append(f"Not read as data: {lines}.")
        yield with_unheaded_cells(table)


def _is_data(row: Row, table: Table | None, above: list[Row]) -> bool:
    """Say whether a row is data.

    Below a header, a row with one number in it is data, to be read or refused.
    """
    if table is not None and not row.comment:
        shape = [is_numeric(cell) for cell in row.cells[:3]]
        named = not is_numeric(table.rows[0].cells[0]) and row.cells[0] != ""
        if shape[0] or (named and all(shape[1:]) and len(table.rows) > 1 and len(shape) > 2):
            return True
    numbers = row.numbers
    if not numbers:
        return False
    first = next(index for index, cell in enumerate(row.cells) if cell != "")
    labelled = not is_numeric(row.cells[first]) and row.text(first).casefold() not in BLANKS
    numbers -= sum(text_of(cell).startswith("1/") for cell in row.cells[1:] if labelled)  # a unit
    if table is None:
        return numbers >= 2 or (not labelled and _header_in(above[-_HEADER_REACH:]) is not None)
    if labelled and is_numeric(table.rows[0].text(first)):
        # A total, or "Density, 1.2". If more data follow, it is refused as lying among them.
        return False
    return numbers >= 2 or not labelled


def _header_in(text_rows: list[Row]) -> Heading | None:
    """Return the header that ends a run of rows that are not data."""
    rows = [row for row in text_rows if not row.comment]
    # Below the units, a logger may say how each column is sampled.
    if len(rows) > 2 and _could_head(rows[-3]) and not rows[-1].numbers:
        sampled = all(len(text_of(cell)) <= len("Sample") for cell in rows[-1].cells)
        if sampled and rows[-1].text(0) == "" and is_unit_row(rows[-2], rows[-3]):
            rows.pop()
    units = Row(0, [])
    if len(rows) > 1 and _could_head(rows[-2]) and is_unit_row(rows[-1], rows[-2]):
        units = rows.pop()
    if not rows or not _could_head(rows[-1]):
        return None
    header = rows.pop()
    above = rows[-1] if rows and rows[-1].line == header.line - 1 else Row(0, [])
    names, spent = [header.text(i) for i in range(len(header.cells))], [header.line, units.line]
    if _continues(above, header):
        names, spent, above = _joined(above, header), [*spent, above.line], Row(0, [])
    headers = [
        Header(name, "" if units.text(i) == name else units.text(i), above.text(i))
        for i, name in enumerate(names)
    ]
    return Heading(headers, [row for row in text_rows if row.line in spent])


def is_unit_row(row: Row, names: Row | None = None) -> bool:
    """Say whether a row gives the units of the header above it.

    A column of remarks may hold other text there, and a logger may repeat a name.
    """
    own = [i for i in range(len(row.cells)) if row.text(i) not in ("", names and names.text(i))]
    units = sum(is_unit(row.text(i)) for i in own)
    alike = names is not None and not names.numbers and len(names.filled) == len(row.filled)
    repeats = alike and len(own) < len(row.filled)
    return bool(own) and (3 * units >= 2 * len(own) or (repeats and units > 0))


def _continues(upper: Row, lower: Row) -> bool:
    """Say whether headers run over two rows, as "Total" over "pressure" does."""
    if not _could_head(upper) or upper.numbers or len(upper.cells) > len(lower.cells):
        return False
    for column in range(len(upper.cells)):
        words = Header(upper.text(column)).name
        both = lexicon.meanings_in(f"{words} {Header(lower.text(column)).name}")
        known = all(map(lexicon.meanings, lexicon.words_of(words))) and ":" not in words
        if not known or len(both & lexicon.quantities() - {"speed", "velocity"}) > 1:
            return False
    return True


def _joined(upper: Row, lower: Row) -> list[str]:
    """Join two rows of headers.

    A merged cell heads each column under it that names no quantity of its own.
    """
    names, group = [], ""
    for column in range(len(lower.cells)):
        own = lower.text(column)
        alone = lexicon.meanings_in(own) & lexicon.quantities() or not own
        group = upper.text(column) or ("" if alone else group)
        names.append(f"{group} {own}".strip())
    return names


def _no_header(row: Row) -> Heading | None:
    return Heading([Header("")] * len(row.cells), []) if row.numbers == len(row.filled) else None


def _note_strays(table: Table, rows: list[Row]) -> None:
    heading = [row.cells for row in table.heading]  # a logger repeats it when it restarts
    if strays := [row for row in rows if not row.comment and row.cells not in heading]:
        text = quote(" ".join(map(text_of, strays[0].filled)))
        fault = f"line {strays[0].line}: {text} lies among the data, and is not data"
        table.fault = table.fault or fault
    else:
        lines = table.listed((row.line for row in rows), "line")
        table.notes.append(f"Left out, as comments: {lines}.")


def damaged_header(rows: list[Row]) -> str:
    """Describe a damaged row between a header and its numbers, which is why no table was found."""
    for header, damaged, data in zip(rows, rows[1:], rows[2:_HEADER_REACH], strict=False):
        alike = len(header.cells) == len(damaged.cells) == data.numbers
        if alike and _could_head(header) and 0 < damaged.numbers < data.numbers:
            text = quote(" ".join(map(text_of, damaged.cells)))
            return f"line {damaged.line}: {text} is neither a header nor numbers"
    return ""


def _could_head(row: Row) -> bool:
    return not row.comment and len(row.filled) >= 2 and 2 * row.numbers < len(row.filled)
