"""The sheets of a workbook: xlsx, ods or xls."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from tunnel.core.errors import InputError, refuse
from tunnel.files import disk
from tunnel.files.tables.grid import MOST_COLUMNS, Cell, Row, Sheet, counted, row_of

LARGEST_UNPACKED = 30 * disk.MEGABYTE
_MOST_CELLS = 5_000_000  # a few bytes of ods can repeat a row without end
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"
_DAY = 86400
_LONGEST_DURATION = 365  # days
_LAST_ROW = 2**20  # of any spreadsheet
_ISO_DURATION = re.compile(
    r"(-?)P(?:0+Y)?(?:0+M)?(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?"
)


def workbook_sheets(content: bytes) -> list[Sheet]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            sheets = list(_xls(content) if content.startswith(_OLD_EXCEL) else _zipped(content))
    except InputError:
        raise
    except Exception:  # a damaged file can raise almost anything inside its reader
        sheets = []
    refuse(not sheets, "is not a workbook that can be read: it is damaged, or has a password")
    return sheets


def _xls(content: bytes) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )

    def held(cell: Any) -> Cell:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        number_format = (style and style.format_str) or ""
        is_number = cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE)
        if is_number and re.search(r"(?i)\[(h+|m+|s+)\]", number_format):
            return _duration(cell.value * _DAY)
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return _number(cell.value, number_format)
        # With no day or year in its format, a cell is a time, however many hours it holds.
        shows_a_date = re.search(r"(?i)[dy]", re.sub(r'"[^"]*"|\[[^]]*\]', "", number_format))
        is_a_time = cell.ctype == xlrd.XL_CELL_DATE and (cell.value < 1 or not shows_a_date)
        if is_a_time and cell.value < _LONGEST_DURATION:
            return _duration(cell.value * _DAY)
        if cell.ctype == xlrd.XL_CELL_DATE:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        is_truth = cell.ctype == xlrd.XL_CELL_BOOLEAN
        return str(bool(cell.value)).lower() if is_truth else str(cell.value)

    for sheet in book.sheets():
        rows = (row_of(line, map(held, cells)) for line, cells in enumerate(sheet.get_rows(), 1))
        yield Sheet(sheet.name, counted(row for found in rows for row in found))


def _zipped(content: bytes) -> Iterator[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    unpacked = sum(entry.file_size for entry in archive.infolist())
    limit = LARGEST_UNPACKED // disk.MEGABYTE
    refuse(unpacked > LARGEST_UNPACKED, f"unpacks to more than the limit of {limit} MB")
    return _ods(archive) if "content.xml" in archive.namelist() else _xlsx(content)


def _ods(archive: zipfile.ZipFile) -> Iterator[Sheet]:
    """Yield the sheets of an ods file.

    The libraries for it unfold every repeated row in memory before a limit can apply.
    """
    rows: list[Row] = []
    line = total = 0
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table-row":
            cells = _ods_cells(element)
            repeats = max(int(element.get(f"{_TABLE}number-rows-repeated", 1)), 1)
            total += len(cells) * repeats
            refuse(total > _MOST_CELLS, f"has more cells than the limit of {_MOST_CELLS}")
            lines = range(line + 1, line + 1 + repeats) if cells else ()
            rows += counted(row for number in lines for row in row_of(number, cells))
            line += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            yield Sheet(element.get(f"{_TABLE}name") or "Sheet", counted(rows))
            rows, line = [], 0


def _ods_cells(row: Element) -> list[Cell]:
    cells: list[Cell] = []
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        cells += [_ods_cell(cell)] * min(repeats, max(MOST_COLUMNS + 1 - len(cells), 1))
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _ods_cell(cell: Element) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "currency", "percentage"):
        return _number(float(cell.attrib[f"{_OFFICE}value"]), "%" * (kind == "percentage"))
    if kind == "time":
        return _iso_duration(cell.attrib[f"{_OFFICE}time-value"])
    if kind in ("date", "boolean"):
        return cell.attrib[f"{_OFFICE}{kind}-value"]
    return " ".join("".join(one.itertext()) for one in cell.findall(_PARAGRAPH))


def _iso_duration(text: str) -> str:
    """Return a duration such as P1DT2H, of which any part may be left out, as a clock shows it."""
    parts = _ISO_DURATION.fullmatch(text)
    if parts is None or parts[1]:
        return text  # it is refused, with its line, if it is ever read as a time
    days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
    return _duration(_DAY * days + 3600 * hours + 60 * minutes + seconds)


def _xlsx(content: bytes) -> Iterator[Sheet]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    sheet: Any
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some writers record too small a size, which would hide rows
        lines = enumerate(islice(sheet.iter_rows(), _LAST_ROW), 1)
        rows = (row_of(line, map(_xlsx_cell, cells)) for line, cells in lines if cells)
        yield Sheet(sheet.title, counted(row for found in rows for row in found))


def _xlsx_cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, bool) or value is None:
        return "" if value is None else str(value).lower()
    if isinstance(value, int | float):
        return _number(value, cell.number_format or "")
    if isinstance(value, datetime.timedelta):
        return _duration(value.total_seconds())
    return str(value)


def _number(value: float, number_format: str) -> Cell:
    """Return a workbook's number as a cell.

    A cell that shows 71 % holds 0.71, whatever its column's header says.
    """
    is_percent = "%" in number_format and "%" in re.sub(r'"[^"]*"|\\.', "", number_format)
    return f"{value * 100:.12e} %" if is_percent else float(value)


def _duration(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds, 3), 60)
    return f"{int(minutes // 60)}:{int(minutes % 60):02}:{seconds:06.3f}"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))
