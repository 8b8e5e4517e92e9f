"""Sound power by octave, in columns beside a fan's curve."""

import re

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, refuse
from tunnel.core.fields import OCTAVES
from tunnel.core.units import NUMBER
from tunnel.files.tables.grid import Row, Sheet, is_numeric, text_of
from tunnel.files.tables.lexicon import words_of
from tunnel.files.tables.table import Table
from tunnel.physics.sound.levels import A_WEIGHTING, A_WEIGHTS, as_level, as_power

_BAND = re.compile(r"(?i)(?<![\d.])(63|125|250|500|[1248] ?000|[1248] ?k)(?: ?hz)?(?![\da-z.])")
_LEAST_BANDS = 5  # in a row, for numbers to be taken as their names
_LOUDEST = 170.0  # dB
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


def levels_in(table: Table) -> Array | None:
    """Return the unweighted sound power in each row and octave, if a table has one set of eight."""
    if not (columns := _columns(table)):
        return None
    try:
        _read(table.copy(), columns)
    except InputError as error:  # the curve stands without its sound
        table.notes.append(f"Its octaves are not used: {str(error).rstrip('.')}.")
        return None
    return _read(table, columns)


def overall(levels: Array) -> Array:
    """Return the A-weighted sum of each row, which is NaN where a cell is empty."""
    return as_level(as_power(levels) @ A_WEIGHTS)


def usual(levels: Array) -> dict[str, tuple[float, ...]]:
    """Return the median spectrum of a curve's rows, as a key of its data sheet, if any is whole."""
    whole = levels[~np.isnan(levels).any(axis=1)]
    return {"sound_levels": tuple(np.median(whole, axis=0).tolist())} if whole.size else {}


def _columns(table: Table) -> dict[int, list[int]]:
    """Return the columns that are named for each octave, if enough are to be a spectrum."""
    columns: dict[int, list[int]] = {}
    for column, header in enumerate(table.headers):
        if (band := _band(header.text)) and not header.given:
            columns.setdefault(band, []).append(column)
    return columns if len(columns) >= _LEAST_BANDS else {}


def _read(table: Table, columns: dict[int, list[int]]) -> Array:
    def is_a_power(column: int) -> bool:
        header = table.headers[column]
        return not set(words_of(f"{header.above} {header}")) & {"lp", "lpa", "spl", "pressure"}

    powers = [list(filter(is_a_power, columns.get(band, ()))) for band in OCTAVES]
    refuse(not any(powers), "they are sound pressures, and the sound power is needed")
    lacking = ", ".join(str(band) for band, own in zip(OCTAVES, powers, strict=True) if not own)
    refuse(bool(lacking), f"all eight from 63 Hz to 8 kHz are needed, and it lacks {lacking} Hz")
    refuse(max(map(len, powers)) > 1, "it has several sets. Keep that of the louder side")
    first = table.headers[powers[0][0]]
    is_weighted = re.search(r"(?i)lw ?a\b|db ?\(?a\b", f"{first.above} {first}".replace("_", " "))
    levels = np.column_stack(
        [
            table.take(own[0], f"sound power at {band} Hz", NUMBER)
            for band, own in zip(OCTAVES, powers, strict=True)
        ]
    )
    refuse(bool(np.any(levels < 0) or np.any(levels > _LOUDEST)), "they are not levels in dB")
    how = "A-weighted already" if is_weighted else "not weighted"
    table.notes.append(f"Its octaves are taken as sound power, {how}, and are summed in dB(A).")
    return np.asarray(levels - A_WEIGHTING * bool(is_weighted))
