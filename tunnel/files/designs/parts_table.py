"""A design as a spreadsheet: one row for each component, below a row for each other key."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from attrs import evolve

from tunnel.core.errors import about, pick, quote, refuse, slug
from tunnel.core.fields import Spec, is_relative, keys
from tunnel.core.readout import ReadLine, Readout
from tunnel.files.designs.reader import from_document, top_level
from tunnel.files.designs.toml_text import parse_toml
from tunnel.files.designs.writer import inline, to_document
from tunnel.files.tables import mapping
from tunnel.files.tables.grid import Cell, Row, Sheet
from tunnel.files.tables.headers import Header
from tunnel.files.tables.reader import chosen_sheets, first_lines, which_sheet
from tunnel.files.tables.search import is_unit_row
from tunnel.files.tables.table import Reading, Table
from tunnel.files.tables.writer import Value, unguarded, write_table
from tunnel.files.text.numbers import leading_number, normalised
from tunnel.files.text.quantities import parse, write
from tunnel.files.text.unit_names import unit_to_si
from tunnel.model.circuit import Circuit
from tunnel.model.design import Design
from tunnel.parts import KINDS

_TOP_LEVEL = ("format", "case", *keys(Circuit), *keys(Design))
_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks", "no", "no.", "number"}
_DRIVES = {"speed", "flow", "head"}


def imported(
    path: Path, reading: Reading, like: Design | None, stated: Mapping[str, Any]
) -> tuple[Design, list[str], Readout]:
    """Make a design from a table of parts, with notes on what was left, and a readout.

    The table's keys override those of `like`, and the `stated` keys override both.
    """
    document = {} if like is None else to_document(like)
    listed, notes, readout = read_parts(path, reading)
    for layer in (listed, stated):
        if layer.keys() & _DRIVES:
            document = {key: value for key, value in document.items() if key not in _DRIVES}
        document |= layer
    with about(str(path)):
        design = from_document(document, path.stem)
    if not document.keys() & _DRIVES:
        notes.append("It has no speed yet: add one to the file.")
    return design, notes, readout


def read_parts(path: Path, reading: Reading) -> tuple[dict[str, Any], list[str], Readout]:
    """Read a table of parts: the keys of a design file, notes on what was left, and a readout."""
    with about(str(path)):
        table = _table_in(chosen_sheets(path, reading), reading)
        document: dict[str, Any] = {}
        for row in table.remarks:
            cells = [cell for cell in row.cells if cell != ""]
            if len(cells) == 2 and not row.comment:
                with about(f"line {row.line}"):
                    key, text = pick("key", str(cells[0]), _TOP_LEVEL), _text(cells[1])
                    spec = (keys(Circuit) | keys(Design)).get(key)
                    nested = key == "case" or (spec is not None and spec.spec.form == "nested")
                    document[key] = parse_toml(f"value = {text}")["value"] if nested else text
                    table.facts.append(ReadLine(row.line, f"{key}: {text}", key))
            else:
                table.notes.append(f"Not read: line {row.line}.")
        columns = _column_keys(table)
        document["component"] = []
        for row in table.rows:
            filled = [cell for cell in row.cells if cell != ""]
            label = slug(str(filled[0]))
            if row.comment or label == "total" or (len(filled) == 1 and label not in KINDS):
                table.notes.append(f"Not read: line {row.line}, {quote(filled[0])}.")
                continue
            with about(f"line {row.line}"):
                document["component"].append(_component(table, row, columns))
        return top_level(document), table.notes, table.readout(path)


def _table_in(sheets: list[Sheet], reading: Reading) -> Table:
    named = {slug(key): text for key, _, text in (one.partition("=") for one in reading.map)}
    kind = slug(named.get("kind", "kind"))
    holding = [sheet for sheet in sheets if any(_is_header(row, kind) for row in sheet.rows)]
    refuse(
        not holding,
        f"holds no row of headers with a column {quote(kind)}. {first_lines(sheets[0])}",
    )
    if len(holding) > 1:
        raise which_sheet(holding[0], holding[1])
    rows = holding[0].rows
    start = next(index for index, row in enumerate(rows) if _is_header(row, kind))
    names, body = [str(cell) for cell in rows[start].cells], rows[start + 1 :]
    units = [""] * len(names)
    if body and is_unit_row(body[0]):
        units = [*map(str, body.pop(0).cells), *units]
    headers = [Header(name, unit) for name, unit in zip(names, units, strict=False)]
    headers = mapping.mapped(headers, reading.map)
    return Table(holding[0], headers, rows[:start], reading.mark, body, list(holding[0].notes))


def _is_header(row: Row, kind: str) -> bool:
    return not row.comment and len(row.cells) > 2 and kind in (slug(str(c)) for c in row.cells)


def _column_keys(table: Table) -> dict[int, str]:
    known = ["kind", *("_".join(path) for cls in KINDS.values() for path, _ in _paths(cls))]
    found: dict[int, str] = {}
    for index, header in enumerate(table.headers):
        if header.name and slug(header.name) not in (*_REMARKS, mapping.UNUSED):
            key = pick("column", header.name.replace(".", " "), dict.fromkeys(known))
            refuse(key in found.values(), f"two columns give {key}")
            found[index] = key
            table.use(index, key)
        elif any(table.cells(index)):
            table.notes.append(f"Not read: column {index + 1}, {quote(header)}.")
    return found


def _component(table: Table, row: Row, columns: dict[int, str]) -> dict[str, Any]:
    refuse(len(row.cells) > len(table.headers), "has more cells than there are headers")
    cells = {
        key: (i, row.cells[i])
        for i, key in columns.items()
        if row.cells[i : i + 1] not in ([], [""])
    }
    refuse("kind" not in cells, "kind: is missing")
    kind = pick("kind", _text(cells.pop("kind")[1]), KINDS)
    own = {"_".join(path): (path, spec) for path, spec in _paths(KINDS[kind])}
    component: dict[str, Any] = {"kind": kind}
    for key, (column, cell) in cells.items():
        with about(key):
            refuse(key not in own, f"a {kind} has none")
            path, spec = own[key]
            target = component if len(path) == 1 else component.setdefault(path[0], {})
            target[path[-1]] = _value(table, column, cell, spec)
    return component


def _paths(cls: type, prefix: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Spec]]:
    for name, key in keys(cls).items():
        if key.spec.form == "nested" and not key.spec.many and name != "law":
            for inner in key.spec.classes:
                yield from _paths(inner, (*prefix, name))
        else:
            yield (*prefix, name), key.spec


def _value(table: Table, column: int, cell: Cell, spec: Spec) -> Any:
    """Read one cell as a key's value. A bare number takes the unit in its column's header."""
    text = _text(cell)
    if spec.form == "nested" or (spec.many and text.startswith("[")):
        return parse_toml(f"value = {text}")["value"]
    if spec.form != "quantity" or text[:1].isalpha() or (spec.relative and is_relative(text)):
        return text
    decimal = "." if isinstance(cell, float) else table.decimal_for([column])
    found = (cell, "") if isinstance(cell, float) else leading_number(normalised(text), decimal)
    header = table.headers[column]
    if found is None or found[1] or header.unit(spec.dimension) is None:
        value = parse(cell if isinstance(cell, float) else text, spec.dimension, decimal=decimal)
        return write(value, spec.dimension)
    unit = header.required_unit(spec.dimension) or ""
    table.use(column, slug(header.name), unit)
    scale, offset = unit_to_si(unit, spec.dimension)
    return write(found[0] * scale + offset, spec.dimension)


def _text(cell: Cell) -> str:
    return unguarded(cell) if isinstance(cell, str) else f"{cell:.15g}"


def write_parts(design: Design, path: Path) -> None:
    document = to_document(evolve(design, typed_in=design.table_notation))
    rows: list[dict[str, Value]] = []
    for table in document.pop("component"):
        rows.append({})
        for name, value in table.items():
            if isinstance(value, Mapping) and name != "law":
                rows[-1] |= {f"{name} {inner}": _cell(member) for inner, member in value.items()}
            else:
                rows[-1][name] = _cell(value)
    header = list(dict.fromkeys(["kind", "name", *(name for row in rows for name in row)]))
    settings: list[list[Value]] = [[name, _cell(value)] for name, value in document.items()]
    write_table(
        path, [*settings, [], header, *([row.get(name) for name in header] for row in rows)]
    )


def _cell(value: Any) -> Value:
    plain: Value = inline(value) if isinstance(value, Mapping | list | bool) else value
    return plain
