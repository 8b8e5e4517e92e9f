"""Text as rows of cells, parted by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator

from tunnel.core.errors import InputError, refuse
from tunnel.files.tables.grid import MOST_LINES, MOST_ROWS, Row, Sheet, counted, is_numeric, row_of
from tunnel.files.tables.headers import is_unit

_SAMPLED_LINES = 2000
_MOST_LINES_IN_A_CELL = 3
_COMMENT = re.compile(r"\s*#(?![A-Z/]+0?[!?]?[,;\t])(?! *[,;\t]).")
_RULE = re.compile(r"[-=_*+|: \t]*[-=_*]{3}[-=_*+|:;, \t]*")  # a line drawn under a header
# Between the headers of columns that spaces part, from the surest sign to the least sure.
_HEADER_GAPS = (
    r"\s{2,}|\t",
    r"(?<=[)\]])\s+(?![(\[])",
    r"\s+(?![(\[])(?![^()]*\))(?![^\[\]]*\])",
    r"\s+",
)


def text_sheet(text: str) -> Sheet:
    refuse(text.count("\n") > 2 * MOST_LINES, f"has more rows than the limit of {MOST_ROWS}")
    source = text.split("\n")
    lines = ["" if _is_rule(line) else line for line in source]
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE):
        delimiter, lines[0] = declared[1], ""
    else:
        delimiter = _delimiter(lines)

    rows: list[Row] = []
    for index, line in enumerate(lines):
        # A comment is free text, and a stray quote in it must not swallow the lines below.
        if _COMMENT.match(line):
            rows.append(Row(index + 1, [line.strip().rstrip(delimiter)], comment=True))
            lines[index] = ""
    rows += counted(_spaced(lines) if delimiter == " " else _delimited(lines, delimiter))
    return Sheet("", sorted(rows, key=lambda row: row.line), delimiter, source)


def _is_rule(line: str) -> bool:
    return len(line) < 1000 and not line.strip("-=_*+|:;, \t") and bool(_RULE.fullmatch(line))


def _delimiter(lines: list[str]) -> str:
    """Return the delimiter of some lines.

    A comma may be a decimal mark, so any other delimiter that most lines hold comes first.
    """
    unquoted = (re.sub('"[^"]*"', "0", line) for line in lines[:_SAMPLED_LINES] if line[:1] != "#")
    sample = [line.strip(" ") for line in unquoted if line.strip()]
    numeric = [line for line in sample if re.search(r"(^|[\t;|, ])[-+]?[\d.,]+([\t;|, ]|$)", line)]
    # Facts above a short table can outnumber its rows, so rows of figures alone speak first.
    figures = [line for line in numeric if re.fullmatch(r"[-+\d.,\t;| eE]+", line)]
    for lines_tried in (figures, numeric, sample):
        for delimiter in "\t;|,":
            holding = [line for line in lines_tried if delimiter in line.strip()]
            if 2 * len(holding) >= len(lines_tried) > 0:
                # One space may group thousands, or part a date from a time.
                gap = r"\d( {2,}| (?!\d{3}\b))" if lines_tried is figures else r"\d {2,}"
                spaced = all(re.search(gap + r"[-+]?\d", line) for line in holding[-3:])
                return " " if spaced and delimiter == "," else delimiter
    return " "


def _delimited(lines: list[str], delimiter: str) -> Iterator[Row]:
    try:
        reader = csv.reader(
            (f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True
        )
    except ValueError:
        raise InputError("its first line names a delimiter that cannot be one") from None
    read = 0
    try:
        for cells in reader:
            if reader.line_num - read > _MOST_LINES_IN_A_CELL:
                unclosed = any(cell.count("\n") > _MOST_LINES_IN_A_CELL for cell in cells)
                refuse(unclosed, f"line {read + 1}: a quote is never closed")
            read = reader.line_num
            yield from row_of(read, cells)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num} cannot be read: {error}") from None


def _spaced(lines: list[str]) -> Iterator[Row]:
    """Yield the rows of text that is parted by spaces, from the last one up.

    The data's cells show how to part the header.
    """
    width = 0
    for line in range(len(lines), 0, -1):
        text = lines[line - 1].strip()
        if not text:
            continue
        aligned = "  " in text
        cells = re.split(r"\s{2,}|\s(?=[-+]?[\d.])" if aligned else r"\s+(?![(\[])", text)
        if re.search(r"[^\W\d].?[:=]\s", text):
            cells, width = [text], 0
        elif 2 * sum(map(is_numeric, cells)) >= len(cells):
            width = len(cells)
        elif width and len(parted := header_cells(text, " ", width)) == width:
            cells, width = [*parted], width if all(map(is_unit, parted[1:])) else 0
        elif not width and not re.search(r"\s\d", text):
            cells = re.split(_HEADER_GAPS[0], text)
        yield from row_of(line, cells)


def header_cells(text: str, delimiter: str, width: int) -> list[str]:
    """Part a line of headers so as to give `width` cells, if any way does."""
    text = re.sub(r"^(#+|%+|//|!|;)\s*(?=\S)", "", text)
    ways = [re.split(gap, text) for gap in (r"\s*[,;]\s*", *_HEADER_GAPS)]
    if delimiter not in ("", " "):
        ways.insert(0, text.split(delimiter))
    cells = next((way for way in ways if len(way) == width), [text])
    return [cell.strip('" ') for cell in cells]
