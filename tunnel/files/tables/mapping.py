"""A user's word on what a column holds: "flow=Column B [m3/h]"."""

import re
from collections.abc import Iterable, Sequence
from string import ascii_uppercase

from attrs import evolve

from tunnel.core.errors import ON_COMMAND_LINE, InputError, about, argument, quote, refuse, slug
from tunnel.files.tables.headers import Header

UNUSED = "unused"
_PASTEABLE = re.compile(r"[^\"$`!\\=\[\]]{1,40}")  # between double quotes, in any shell
_MOST_COLUMNS_LISTED = 20


def mapped(headers: Sequence[Header], entries: Iterable[str]) -> list[Header]:
    """Return the headers, with what the user says of each."""
    found = list(headers)
    for entry in entries:
        with about(f"{argument('map')} {quote(entry)}"):
            role, _, typed = (part.strip() for part in entry.partition("="))
            refuse(not (role and typed), 'write it like "flow=Column B [m3/h]"')
            columns, unit = _columns(headers, typed), ""
            if not columns and (
                split := re.fullmatch(r"(.+?) ?(?:\[([^\[]*)\]|\(([^(]*)\))", typed)
            ):
                columns, unit = _columns(headers, split[1]), (split[2] or split[3] or "").strip()
            if not columns:
                raise InputError(f"there is no such column. {listing(headers)}")
            for column in columns:
                refuse(bool(found[column].given), f"{by_letter(column)} is mapped twice")
                given = UNUSED if slug(role) == UNUSED else role
                found[column] = evolve(found[column], given=given, given_unit=unit)
    return found


def listing(headers: Sequence[Header]) -> str:
    named = [f"{by_letter(i).split()[1]} {quote(one)}" for i, one in enumerate(headers) if one.text]
    more = len(named) - _MOST_COLUMNS_LISTED
    shown = ", ".join(named[:_MOST_COLUMNS_LISTED]) + (f" and {more} more" if more > 0 else "")
    return f"Its columns are {shown}." if named else f"It has {len(headers)} columns."


def option(headers: Sequence[Header], choices: Iterable[tuple[str, int, str]]) -> str:
    pairs = []
    for role, column, unit in choices:
        text = headers[column].text
        alone = _columns(headers, text) == [column] or text in ("X", "Y")
        plain = alone and _PASTEABLE.fullmatch(text) and text.isprintable()
        pairs.append((role, (text if plain else by_letter(column)) + f" [{unit}]" * bool(unit)))
    if ON_COMMAND_LINE.get():
        return " ".join(f'--map "{role}={column}"' for role, column in pairs)
    return "map={" + ", ".join(f'"{role}": "{column}"' for role, column in pairs) + "}"


def _columns(headers: Sequence[Header], typed: str) -> list[int]:
    """Return the columns that a user names.

    A name is a header, with or without its unit, or a column's letter or number.
    """
    wanted = slug(typed)
    for form in (str, lambda one: one.text, lambda one: evolve(one, given="").name):
        if found := [i for i, one in enumerate(headers) if one.text and slug(form(one)) == wanted]:
            return found
    place = "column_" + re.sub(r"^col(umn)?_?", "", wanted)
    return [i for i in range(len(headers)) if place in (slug(by_letter(i)), f"column_{i + 1}")]


def by_letter(column: int) -> str:
    """Name a column as a spreadsheet does."""
    first, last = divmod(column, len(ascii_uppercase))
    return f"Column {ascii_uppercase[first - 1] if first else ''}{ascii_uppercase[last]}"
