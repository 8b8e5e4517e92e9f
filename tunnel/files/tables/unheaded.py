"""Numbers to the right of the last header: harmless extras, or a sign that the columns slipped."""

import re
from itertools import pairwise

from tunnel.files.tables import mapping
from tunnel.files.tables.grid import Row, is_numeric
from tunnel.files.tables.headers import Header
from tunnel.files.tables.table import Table


def with_unheaded_cells(table: Table) -> Table:
    """Return the table with such cells as unused columns, or with the fault that they show."""
    width = len(table.headers)
    longer = [row for row in table.rows if any(map(is_numeric, row.cells[width:]))]
    if not longer:
        return table
    # After an empty cell or a label, a number is a sum at the side, and shifts nothing.
    adjoining = [row for row in longer if is_numeric(row.cells[width])]
    if table.sheet.delimiter and adjoining and (cause := _slipped(table, adjoining)):
        first = adjoining[0]
        fault = f"line {first.line} has {len(first.cells)} cells under {width} headers. {cause}"
        table.fault = table.fault or fault
        return table
    table.headers = [*table.headers, *[Header("")] * (max(len(r.cells) for r in longer) - width)]
    table.notes.append(f"Not used, for want of a header: the cells from {_first(width)} on.")
    return table


def _slipped(table: Table, longer: list[Row]) -> str:
    """Say why a text file's cells may not stand under their own headers, if they may not."""
    if table.sheet.delimiter == ",":
        if not any("." in row.text(i) for row in table.rows for i in range(1, len(row.cells))):
            return "If commas are both the decimal mark and the delimiter, save it with semicolons."
        if all(map(_may_group_thousands, longer)):
            return "If a comma groups thousands, take it out. If not, give each column a header."
    if len(longer) < len(table.rows) or len({len(row.cells) for row in longer}) > 1:
        return "Remove the extra cell, or give its column a header."
    firsts = [row.text(0) for row in longer]
    if all(map(str.isdecimal, firsts)) and {int(b) - int(a) for a, b in pairwise(firsts)} == {1}:
        return (
            f"Either {_first(len(table.headers))} has no header, or the first column only numbers "
            "the rows. Give each column a header."
        )
    return ""


def _may_group_thousands(row: Row) -> bool:
    return any(
        re.fullmatch(r"-?[1-9]\d{0,2},\d{3}(\.\d+)?", f"{left},{right}")
        for left, right in pairwise(row.cells)
    )


def _first(width: int) -> str:
    """Name the first column that has no header."""
    return mapping.by_letter(width).replace("Column", "column")
