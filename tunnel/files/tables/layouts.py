"""Sheets that are laid out in other ways, rewritten as a header above rows of numbers.

Each function gives None for a sheet that is not laid out in its way.
"""

import re
from itertools import takewhile, zip_longest

from tunnel.files.tables import lexicon
from tunnel.files.tables.delimited import header_cells
from tunnel.files.tables.grid import Cell, Row, Sheet, is_numeric, row_of, text_of
from tunnel.files.tables.headers import Header, is_unit

_REACH = 200  # rows, within which a header stands
_LEAST_ACROSS = 3  # numbers in a row of a transposed table
_AXIS = re.compile(r"(?i)^([xyz])\s*[=:]\s*")


def labview(sheet: Sheet) -> Sheet | None:
    """Rewrite a LabVIEW file as a plain table.

    Its preamble gives the units and the time step, and X_Value is in s.
    """
    if not (sheet.rows and sheet.rows[0].text(0).startswith("LabVIEW Measurement")):
        return None
    stated: dict[str, Row] = {}
    rows, samples, nothing = [], 0, Row(0, [])
    for row in sheet.rows:
        key = row.text(0)
        if key == "X_Value" and key not in stated:
            units = stated.get("Y_Unit_Label", nothing)
            names = [f"{row.text(i)} ({units.text(i)})" for i in range(len(row.cells))]
            is_time = stated.get("X_Dimension", nothing).text(1) in ("", "Time")
            timed = (re.sub(r"^X_Value.*", "X_Value time (s)", one) for one in names)
            cells: list[Cell] = [one.removesuffix(" ()") for one in (timed if is_time else names)]
            rows.append(Row(row.line, cells))
        elif key and not is_numeric(key):
            rows.append(_as_comment(row))
        elif not key and is_numeric(step := stated.get("Delta_X", nothing).text(1)):
            seconds = re.fullmatch(r"\d+([.,]\d+)?([eE][-+]?\d\d?)?", step)
            time = samples * float(step.replace(",", ".")) if seconds else ""
            rows.append(Row(row.line, [time, *row.cells[1:]]))
            samples += 1
        else:
            rows.append(row)
        if not is_numeric(key):
            stated[key] = row
    return sheet._replace(rows=rows)


def _as_comment(row: Row) -> Row:
    return Row(row.line, [": ".join(map(text_of, row.filled[:2]))], comment=True)


def commented_header(sheet: Sheet) -> Sheet | None:
    """Take the last comment above the numbers as the header.

    In gnuplot's layout, the header is the last two comments.
    """
    start = next((i for i, row in enumerate(sheet.rows[:_REACH]) if row.numbers >= 2), 0)
    width = len(sheet.rows[start].cells) if start else 0
    opened: list[Row] = []
    for row in reversed(sheet.rows[max(start - 2, 0) : start]):
        text = (sheet.delimiter or ",").join(map(text_of, row.cells))
        cells = header_cells(text, sheet.delimiter, width)
        if not row.comment or len(cells) != width:
            break
        opened = [*row_of(row.line, cells), *opened]
        if not all(map(is_unit, cells[1:])):
            break
    rows = [*sheet.rows[: start - len(opened)], *opened, *sheet.rows[start:]]
    return sheet._replace(rows=rows) if opened else None


def digitised(sheet: Sheet) -> Sheet | None:
    """Rewrite a plot digitiser's file as a plain table.

    Each series is headed X and Y, below a name that may say what Y is.
    """
    for index, (upper, lower) in enumerate(zip(sheet.rows, sheet.rows[1:_REACH], strict=False)):
        ordinates = range(1, len(lower.cells), 2)
        if ordinates and all(lower.text(column).lower() == "y" for column in ordinates):
            names, cells = [upper.text(i) for i in range(len(lower.cells))], list(lower.cells)
            for column in ordinates:
                if lexicon.meanings_in(names[column - 1]) & lexicon.quantities() - {"rpm", "name"}:
                    cells[column], names[column - 1] = names[column - 1], ""
            headings = [*row_of(upper.line, names), Row(lower.line, cells)]
            return sheet._replace(rows=[*sheet.rows[:index], *headings, *sheet.rows[index + 2 :]])
    return None


def transposed(sheet: Sheet) -> Sheet | None:
    """Rewrite a sheet that has each quantity in a row of its own, after its name and any unit."""
    if len(sheet.rows) > _REACH:
        return None
    series = [
        row for row in sheet.rows if row.numbers >= _LEAST_ACROSS and not is_numeric(row.filled[0])
    ]
    if len(series) < 2:
        return None
    start = min([is_numeric(cell) for cell in row.cells].index(True) for row in series)
    # A row that letters the points, or names their fan, belongs to the table too.
    lines, width = range(series[0].line - 1, series[-1].line + 2), len(series[0].cells)
    series = [
        row
        for row in sheet.rows
        if row in series or (row.line in lines and len(row.cells) == width)
    ]
    remarks = [row for row in sheet.rows if row not in series]
    header = Row(sheet.rows[-1].line + 2, [_label(row.cells[:start]) for row in series])
    points = zip_longest(*(row.cells[start:] for row in series), fillvalue="")
    rows = [row for column, cells in enumerate(points, start + 1) for row in row_of(column, cells)]
    return sheet._replace(rows=[*remarks, header, *rows], row_noun="column")


def _label(cells: list[Cell]) -> str:
    named = [text_of(cell) for cell in cells if cell != ""]
    if len(named) > 1 and is_unit(named[-1]) and named[-1][0] not in "([":
        named[-1] = f"({named[-1]})"
    return " ".join(named) or "Point"


def matrix(sheet: Sheet) -> Sheet | None:
    """Rewrite readings on a grid, with one position along the top and the other down the side."""
    rows = [
        row._replace(cells=[_AXIS.sub("", c) if isinstance(c, str) else c for c in row.cells])
        for row in sheet.rows[:_REACH]
    ]
    tops = (i for i, row in enumerate(rows) if row.numbers == len(row.cells) - 1 >= 2)
    start = next((i for i in tops if not is_numeric(rows[i].cells[0])), None)
    if start is None or len(sheet.rows) > _REACH:
        return None
    top = rows[start]
    body = list(takewhile(lambda row: is_numeric(row.cells[0]), rows[start + 1 :]))
    if len(body) < 2 or any(len(row.cells) > len(top.cells) for row in body):
        return None
    remarks = [*sheet.rows[:start], *sheet.rows[start + 1 + len(body) :]]
    titles = [row for row in sheet.rows[:start] if len(row.filled) == 1]
    titles = [row for row in titles if _names_a_reading(text_of(row.filled[0]))]
    down, across, reading = _corner(top.text(0), sheet.rows[start].text(1))
    if titles and not reading:
        reading = text_of(titles[-1].filled[0]).lstrip("# ")
        remarks.remove(titles[-1])
    header = Row(max(row.line for row in rows) + 2, [down, across, reading or "Readings"])
    points = [
        Row(row.line, [row.cells[0], position, value])
        for row in body
        for position, value in zip(
            top.cells[1:], [*row.cells[1:], *[""] * len(top.cells)], strict=False
        )
    ]
    return sheet._replace(rows=[*remarks, header, *points])


def _corner(text: str, first_position: str) -> tuple[str, str, str]:
    """Return the headers that a grid's corner cell holds.

    They name the positions down and across, and sometimes the readings.
    """
    reading = text if _names_a_reading(text) else ""
    axes = re.split(r"\s*[\\|]\s*|\s*/\s*(?=[xyzXYZ]\b)", "" if reading else text)
    unit = next(iter(re.findall(r"[(\[][^()\[\]]*[)\]]", "" if reading else text)), "")
    labelled = _AXIS.match(first_position)
    across = axes[1] if len(axes) > 1 else labelled[1] if labelled else "x"
    down = axes[0] if Header(axes[0]).name and not is_unit(axes[0]) else "y"
    down = "z" if down == "y" == across.lower() else down
    with_units = (
        one if Header(one).name != one else f"{one} {unit}".strip() for one in (down, across)
    )
    return next(with_units), next(with_units), reading


def _names_a_reading(text: str) -> bool:
    is_fact = re.search(r"[:=]\s*[-\d]", text)
    return not is_fact and bool(
        lexicon.meanings_in(text) & {"velocity", "speed", "pressure", "reading"}
    )
