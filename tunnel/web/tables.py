"""The tables that a step is given, and the grid in which one is typed or pasted."""

import csv
import io
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tunnel
from tunnel.api.common.steps import Table
from tunnel.core.errors import about, refuse
from tunnel.core.units import (
    BORE,
    FLOW,
    LENGTH,
    POWER,
    PRESSURE,
    SPEED,
    TEMPERATURE,
    TIME,
    Dimension,
    label,
)
from tunnel.files.tables.grid import text_of
from tunnel.files.tables.reader import chosen_sheets
from tunnel.files.tables.table import Reading
from tunnel.files.text.encodings import decode
from tunnel.web.document import table_of, typed
from tunnel.web.forms.design import Form
from tunnel.web.forms.steps import table_forms
from tunnel.web.templating import render
from tunnel.web.work import Facts, Work

OWN_CURVE = "curve"  # the one table that the design itself names
MOST_ROWS, MOST_COLUMNS = 200, 40
_LEAST_ROWS = 6
Rows = list[list[str]]
_A_CURVE = {"Flow": FLOW, "Total pressure": PRESSURE, "Shaft power": POWER}
_HEADERS: Mapping[str, Mapping[str, Dimension | None]] = {
    "bids": _A_CURVE,
    OWN_CURVE: _A_CURVE,
    "pressures": {"Test speed": SPEED, "Fan total pressure": PRESSURE},
    "traverse": {"x": BORE, "y": BORE, "Velocity": SPEED},
    "log": {"Time": TIME, "Air temperature": TEMPERATURE},
    "law": {"Re": None, "K": None},
    "parts": {
        "Kind": None,
        "Name": None,
        "Length": LENGTH,
        **{f"{end} {side}": BORE for end in ("Inlet", "Outlet") for side in ("width", "height")},
        "Outlet diameter": BORE,
    },
}


def pane(work: Work, table: Table) -> str:
    grid = work.inputs.get("grids", {}).get(table.name)
    own = typed(table_of(work.document.get("curve")).get("file")) * (table.name == OWN_CURVE)
    forms = [Form(own, own, "", [])] if own else list(table_forms(work, table))
    return render(
        "tables",
        table=table,
        forms=forms,
        has_room=table.many or not forms,
        grid=grid,
        rows=_padded(grid.get("rows", [])) if grid else [],
    )


def _padded(rows: Sequence[Sequence[str]]) -> Rows:
    """Return rows of one width, with an empty row and an empty column to type in."""
    width = min(max(map(len, rows), default=0) + 1, MOST_COLUMNS)
    count = min(max(len(rows) + 1, _LEAST_ROWS), MOST_ROWS)
    every = [*rows, *[[]] * count][:count]
    return [[*row, *[""] * width][:width] for row in every]


def blank(work: Work, table: Table) -> Rows:
    """Return the headers with which a new grid starts, in the design's units."""
    if table.name in _HEADERS:
        headers = _HEADERS[table.name].items()
        return [[label(name, unit) if unit else name for name, unit in headers]]
    with tempfile.TemporaryDirectory() as folder:
        tunnel.audit(work.design).write(path := Path(folder) / "taps.csv")
        return list(csv.reader(io.StringIO(decode(path.read_bytes()).text)))


def rows_in(work: Work, facts: Facts) -> Rows:
    """Return the cells of a table's file, for the grid."""
    path = work.file_of(facts)
    with about(path.name):
        sheets = chosen_sheets(path, reading_of(facts))
        refuse(len(sheets) != 1, "name the sheet to edit first")
        rows = [list(map(text_of, row.cells)) for row in sheets[0].rows]
        _check_size(rows)
    return rows


def reading_of(facts: Facts) -> Reading:
    return Reading(
        facts.get("sheet"), facts.get("decimal"), facts.get("map", ()), facts.get("encoding")
    )


def kept(work: Work, grid: Mapping[str, Any]) -> str:
    """Write a grid as a file in the folder, and return its name. No other file is replaced."""
    rows = [[str(cell or "").strip() for cell in row] for row in grid.get("rows", ())]
    _check_size(rows)
    refuse(sum(map(any, rows)) < 2, "Type or paste some rows below the headers first.")
    content = io.StringIO()
    csv.writer(content).writerows(rows)
    name = f"{str(grid.get('name', '')).strip().removesuffix('.csv') or 'table'}.csv"
    return work.folder.keep_upload(name, content.getvalue().encode("utf-8-sig", "replace"))


def _check_size(rows: Rows) -> None:
    refuse(
        len(rows) > MOST_ROWS or max(map(len, rows), default=0) > MOST_COLUMNS,
        f"a grid holds {MOST_ROWS} rows of {MOST_COLUMNS} cells. Drop a larger table as a file.",
    )
