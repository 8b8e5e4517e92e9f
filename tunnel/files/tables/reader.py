"""Open a file, and give its tables that have the columns wanted, in whatever layout."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TypeAlias

from tunnel.core.errors import InputError, about, argument, pick, quote, refuse
from tunnel.files import disk
from tunnel.files.tables import layouts, mapping
from tunnel.files.tables.delimited import text_sheet
from tunnel.files.tables.grid import LARGEST_TABLE, MOST_ROWS, Columns, Sheet, text_of
from tunnel.files.tables.search import damaged_header, tables_in
from tunnel.files.tables.table import Reading, Table
from tunnel.files.tables.workbooks import is_workbook, workbook_sheets
from tunnel.files.text.encodings import decode

Source: TypeAlias = Path | Columns
Layout: TypeAlias = Callable[[Sheet], Sheet | None]
Usable: TypeAlias = Callable[[Table], object]  # raises for a table that lacks the columns wanted
Failures: TypeAlias = list[tuple[Table, InputError]]
_MOST_ROWS_OF_FACTS = 8
_OTHER_LAYOUTS = (layouts.commented_header, layouts.transposed)
_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
_LINES_SHOWN, _CELLS_SHOWN = 3, 6


def read_table(
    source: Source, reading: Reading, usable: Usable, wanted: str, more: Sequence[Layout] = ()
) -> Table:
    first, *others = read_tables(source, reading, usable, wanted, more)
    if others and others[0].sheet.name != first.sheet.name:
        raise which_sheet(first.sheet, others[0].sheet)
    if others:
        raise InputError(
            f"holds tables at lines {first.first_line} and {others[0].first_line}. Keep one."
        )
    return first


def read_tables(
    source: Source, reading: Reading, usable: Usable, wanted: str, more: Sequence[Layout] = ()
) -> list[Table]:
    """Read every usable table in a file.

    `wanted` names the columns that are looked for, and `more` are layouts that only they have.
    """
    tables, errors = [], []
    sheets = chosen_sheets(source, reading)
    for sheet in sheets:
        with about(f"sheet {quote(sheet.name)}" if sheet.name else ""):
            good, bad = _in_sheet(sheet, reading, usable, more)
        tables += good
        errors += bad
    if not tables and errors:
        table, error = max(errors, key=lambda pair: (not pair[0].fault, len(pair[0].rows)))
        raise InputError(table.fault or str(error))
    if not tables:
        raise InputError(
            f"holds no table. It needs a row of headers that name {wanted}, with rows of numbers "
            f"below it. {first_lines(next((one for one in sheets if one.rows), sheets[0]))}"
        )
    for table in tables:
        refuse(len(table.rows) > MOST_ROWS, f"has more rows than the limit of {MOST_ROWS}")
        table.notes[:0] = table.sheet.notes
    for table, _ in errors:
        where = f" of sheet {quote(table.sheet.name)}" if table.sheet.name else ""
        tables[0].notes.append(
            f"Not read, for its headers: the table at line {table.first_line}{where}."
        )
    return tables


def chosen_sheets(source: Source, reading: Reading) -> list[Sheet]:
    if isinstance(source, Columns):
        return [source.sheet()]
    content = disk.read_bytes(source, LARGEST_TABLE)
    if not is_workbook(content):
        text, guess = decode(content, reading.encoding)
        remark = f"Its text is read as {guess}. If a name looks wrong, give {argument('encoding')}."
        notes = [remark] * bool(guess)
        # One option may serve a workbook and a text file together, so this is no error.
        notes += [f"It is text, so {argument('sheet')} does not apply."] * bool(reading.sheet)
        return [text_sheet(text)._replace(notes=tuple(notes))]
    sheets = workbook_sheets(content)
    if reading.sheet is None:
        return sheets
    name = pick("sheet", reading.sheet, [sheet.name for sheet in sheets])
    return [sheet for sheet in sheets if sheet.name == name]


def _in_sheet(
    sheet: Sheet, reading: Reading, usable: Usable, more: Sequence[Layout]
) -> tuple[list[Table], Failures]:
    """Return a sheet's usable tables, and its others with the reason for each."""
    failed: Failures = []
    for tables in _ways(sheet, reading, more):
        tried = [(table, _refusal(table, reading, usable)) for table in tables]
        errors = [(table, error) for table, error in tried if error]
        good = [table for table, error in tried if not error]
        faults = [(table, InputError(table.fault)) for table in good if table.fault]
        if good and not faults:
            return good, _beside(good, errors)
        if faults and len(faults[0][0].rows) > 1 and not reading.map:
            raise faults[0][1]
        failed += faults + errors
    return [], failed


def _ways(sheet: Sheet, reading: Reading, more: Sequence[Layout]) -> Iterator[list[Table]]:
    """Yield the tables that each way of reading a sheet finds, the usual way first."""
    sheet = layouts.labview(sheet) or layouts.digitised(sheet) or sheet
    yield (usual := list(tables_in(sheet, reading.mark)))
    for layout in (*more, *_OTHER_LAYOUTS):
        if (rewritten := layout(sheet)) is not None:
            yield list(tables_in(rewritten, reading.mark))
    # A line of facts above bare numbers can pass for their header.
    if not usual and (damage := damaged_header(sheet.rows)):
        raise InputError(damage)
    if not usual or usual[0].fault or not usual[0].headers[-1].text:
        yield list(tables_in(sheet, reading.mark, headed=False))


def _refusal(table: Table, reading: Reading, usable: Usable) -> InputError | None:
    try:
        table.headers = mapping.mapped(table.headers, reading.map)
        usable(table)
    except InputError as error:
        return error
    return None


def _beside(good: list[Table], errors: Failures) -> Failures:
    """Return the failures that are real tables.

    A few lines of facts with numbers in them pass for a table. They join the next one's text.
    """
    real = []
    for table, error in errors:
        if len(table.rows) > _MOST_ROWS_OF_FACTS:
            real.append((table, error))
            continue
        owner = next((one for one in good if one.first_line > table.first_line), good[-1])
        text = [*owner.remarks, *table.remarks, *table.heading, *table.rows]
        owner.remarks = sorted(text, key=lambda row: row.line)
    return real


def first_lines(sheet: Sheet) -> str:
    """Quote a sheet's first lines as they were understood, for an error."""
    shown = [
        f"line {row.line}: "
        + " | ".join(quote(text_of(cell)) for cell in row.cells[:_CELLS_SHOWN])
        + " | ..." * (len(row.cells) > _CELLS_SHOWN)
        for row in sheet.rows[:_LINES_SHOWN]
    ]
    parted = f", parted by {_DELIMITERS[sheet.delimiter]}" if sheet.delimiter in _DELIMITERS else ""
    return f"It starts thus{parted}: {'; '.join(shown)}." if shown else "It is empty."


def which_sheet(one: Sheet, other: Sheet) -> InputError:
    names = f"{quote(one.name)} and {quote(other.name)}"
    return InputError(f"sheets {names} could each be the one. Choose with {argument('sheet')}.")
