"""Sound power by octave, in columns beside a fan's curve."""

import re

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.data import catalog
from tunnel.core.errors import InputError
from tunnel.core.units import NUMBER
from tunnel.files.tables.grid import Row, Sheet, is_numeric, text_of
from tunnel.files.tables.lexicon import words_of
from tunnel.files.tables.table import Table

_BAND = re.compile(r"(?i)(?<![\d.])(63|125|250|500|[1248] ?000|[1248] ?k)(?: ?hz)?(?![\da-z.])")
_LEAST_BANDS = 5  # in a row, for numbers to be taken as their names
_REACH = 200  # rows, within which a header stands


def named_bands(sheet: Sheet) -> Sheet | None:
    """Rewrite a header whose bands are bare, as "63" or "1kHz", which would pass for numbers."""
    for index, row in enumerate(sheet.rows[:_REACH]):
        bands = {i: _band(row.text(i)) for i, cell in enumerate(row.cells) if is_numeric(cell)}
        found = list(bands.values())
        is_a_header = len(row.filled) - len(found) >= 2 and not row.comment
        if is_a_header and len(found) >= _LEAST_BANDS and None not in found:
            cells = [
                f"{bands[i]} Hz octave" if i in bands else text_of(cell)
                for i, cell in enumerate(row.cells)
            ]
            named = Row(row.line, [*cells])
            return sheet._replace(rows=[*sheet.rows[:index], named, *sheet.rows[index + 1 :]])
    return None


def _band(text: str) -> int | None:
    found = _BAND.search(text.replace("_", " "))
    return int(found[1].lower().replace(" ", "").replace("k", "000")) if found else None


def overall_level(table: Table) -> Array | None:
    """Return the A-weighted sum of the eight octaves of sound power, if a table has one set."""
    try:
        _summed(table.copy())
    except InputError as error:  # the curve stands without its sound
        table.notes.append(f"Its octaves are not used: {str(error).rstrip('.')}.")
        return None
    return _summed(table)


def _summed(table: Table) -> Array | None:
    data = catalog("fan_noise")
    columns: dict[int, list[int]] = {}
    for column, header in enumerate(table.headers):
        words = set(words_of(f"{header.above} {header}"))
        is_pressure = words & {"lp", "lpa", "spl", "pressure"}
        if (band := _band(header.text)) and not (header.given or is_pressure):
            columns.setdefault(band, []).append(column)
    if any(len(columns.get(band, ())) != 1 for band in data["bands"]):
        return None
    first = table.headers[columns[data["bands"][0]][0]]
    is_weighted = re.search(r"(?i)lw ?a\b|db ?\(?a\b", f"{first.above} {first}".replace("_", " "))
    levels = [
        table.take(columns[one][0], f"sound power at {one} Hz", NUMBER) for one in data["bands"]
    ]
    weights = np.array(data["a_weighting"])[:, None] * (not is_weighted)
    how = "A-weighted already" if is_weighted else "not weighted"
    table.notes.append(f"Its octaves are taken as sound power, {how}, and are summed in dB(A).")
    return np.asarray(10 * np.log10(np.sum(10 ** ((np.array(levels) + weights) / 10), axis=0)))
