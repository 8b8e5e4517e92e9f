"""Change a design's text in place, so that its comments and its layout stay as they were typed."""

import re
from collections.abc import Mapping, MutableMapping, Sequence
from typing import Any

import tomlkit
from attrs import define
from tomlkit.items import AoT, InlineTable

from tunnel.core.errors import InputError, refuse, slug
from tunnel.files.designs.reader import top_level
from tunnel.files.designs.toml_text import STRING, mended, parse_toml
from tunnel.files.designs.writer import in_lines, inline

Route = Sequence[str | int]  # such as ("component", 2, "outlet", "width")
_HEADER = re.compile(
    rf"""{STRING}|#[^\n]*|^[ \t]*\[\[?[ \t]*(?P<name>[A-Za-z][\w-]*)[ \t]*\]\]?[ \t]*(?=#|$)""",
    re.DOTALL | re.MULTILINE,
)
_COMMENTS_ABOVE = re.compile(r"(?:^[ \t]*#[^\n]*\n)*\Z", re.MULTILINE)
_LOOK_BACK = 4000  # characters


def document_of(text: str) -> dict[str, Any]:
    """Return the keys of a design's text as they are typed, even if its values cannot be used."""
    return top_level(parse_toml(text))


@define
class _Piece:
    name: str  # of its table. The top level has none
    body: str
    blank_lines: int = 1  # below it


class Text:
    """A design's text in pieces: its top level, and then each table with the comments above it."""

    def __init__(self, text: str) -> None:
        text = mended(text).rstrip("\n") + "\n\n"
        headers = [found for found in _HEADER.finditer(text) if found["name"]]
        starts = []
        for found in headers:
            above = _COMMENTS_ABOVE.search(text, max(found.start() - _LOOK_BACK, 0), found.start())
            starts.append(above.start() if above else found.start())
        names = ["", *(slug(found["name"]) for found in headers)]
        self._pieces = []
        for name, start, end in zip(names, [0, *starts], [*starts, len(text)], strict=True):
            body = text[start:end].rstrip("\n")
            self._pieces.append(_Piece(name, body, end - start - len(body) - 1 if body else 1))

    def __str__(self) -> str:
        written = (one.body + "\n" * (1 + one.blank_lines) for one in self._pieces if one.body)
        return "".join(written).rstrip("\n") + "\n"

    def places(self, name: str) -> list[int]:
        return [index for index, piece in enumerate(self._pieces) if piece.name == name]

    def _place(self, name: str, index: int) -> int:
        places = self.places(name)
        refuse(not 0 <= index < len(places), f"there is no {name} {index + 1}")
        return places[index]

    def set(self, route: Route, value: Any, rivals: Sequence[str] = ()) -> None:
        """Set a key, or an entry of a list. One past the list's end adds an entry.

        None removes it, and any table that is left empty.
        """
        first, rest = str(route[0]), list(route[1:])
        if not rest or (not self.places(first) and first in self._top_keys()):
            place, rest = 0, list(route)
        elif isinstance(rest[0], int):
            place, rest = self._place(first, rest[0]), rest[1:]
        elif self.places(first):
            place = self.places(first)[0]
        else:
            place = next(iter(self.places("component")), len(self._pieces))
            self._pieces.insert(place, _Piece(first, f"[{first}]"))
        piece = self._pieces[place]
        document = tomlkit.parse(piece.body + "\n")
        table: Any = document
        if place:
            table = next(iter(document.values()))
            table = table[0] if isinstance(table, list) else table
        _assign(table, rest, value, rivals)
        if place and not table and "#" not in piece.body and isinstance(route[1], str):
            del self._pieces[place]
        else:
            piece.body = tomlkit.dumps(document).strip("\n")

    def _top_keys(self) -> list[str]:
        return list(map(slug, parse_toml(self._pieces[0].body)))

    def add(self, name: str, index: int, table: Mapping[str, Any]) -> None:
        """Insert a table as entry `index` of the list of tables `name`."""
        places = self.places(name)
        refuse(not 0 <= index <= len(places), f"there is no {name} {index}")
        end = places[-1] + 1 if places else len(self._pieces)
        lines = [f"[[{name}]]", *(f"{key} = {in_lines(value)}" for key, value in table.items())]
        place = places[index] if index < len(places) else end
        self._pieces.insert(place, _Piece(name, "\n".join(lines)))

    def remove(self, name: str, index: int) -> None:
        del self._pieces[self._place(name, index)]

    def swap(self, name: str, one: int, other: int) -> None:
        here, there = (self._pieces[self._place(name, index)] for index in (one, other))
        here.body, there.body = there.body, here.body


def _assign(table: Any, route: Route, value: Any, rivals: Sequence[str]) -> None:
    step, rest = route[0], route[1:]
    if isinstance(step, int):
        _assign_in_list(table, step, rest, value, rivals)
        return
    if not isinstance(table, MutableMapping):
        raise InputError(f"{step} cannot be set here. Change it in the text.")
    key = _spelling(table, step)
    if rest:
        if key not in table:
            table[key] = tomlkit.array() if isinstance(rest[0], int) else tomlkit.inline_table()
        _assign_within(table, key, rest, value, rivals)
        if not table[key]:
            del table[key]
    elif value is None:
        table.pop(key, None)
    else:
        for rival in rivals:
            table.pop(_spelling(table, rival), None)
        table[key] = tomlkit.value(in_lines(value))


def _assign_in_list(
    entries: Any, index: int, rest: Route, value: Any, rivals: Sequence[str]
) -> None:
    is_new = isinstance(entries, list) and index == len(entries) and not rest and value is not None
    if is_new:
        entries.append(value if isinstance(entries, AoT) else tomlkit.value(inline(value)))
        return
    refuse(not (isinstance(entries, list) and 0 <= index < len(entries)), "there is no such entry")
    if rest:
        _assign_within(entries, index, rest, value, rivals)
    elif value is None:
        del entries[index]
    else:
        entries[index] = tomlkit.value(inline(value))


def _assign_within(
    holder: Any, key: str | int, rest: Route, value: Any, rivals: Sequence[str]
) -> None:
    inner = holder[key]
    keys_before = list(inner) if isinstance(inner, InlineTable) else None
    _assign(inner, rest, value, rivals)
    # tomlkit spaces a table on one line unevenly, once a key has come or gone.
    if keys_before is not None and inner and list(inner) != keys_before:
        holder[key] = tomlkit.value(inline(inner.unwrap()))


def _spelling(table: Mapping[str, Any], key: str) -> str:
    return next((typed for typed in table if slug(typed) == slug(key)), key)
