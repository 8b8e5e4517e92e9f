"""Change a design's text in place, so that its comments and its layout stay as they were typed."""

import re
from collections.abc import Mapping, MutableMapping, Sequence
from typing import Any

import tomlkit

from tunnel.core.errors import InputError, refuse, slug
from tunnel.files.designs.toml_text import STRING, mended, parse_toml
from tunnel.files.designs.writer import inline

Route = Sequence[str | int]  # such as ("component", 2, "outlet", "width")
_HEADER = re.compile(
    rf"""{STRING}|#[^\n]*|^[ \t]*\[\[?[ \t]*(?P<name>[A-Za-z][\w-]*)[ \t]*\]\]?[ \t]*(?=#|$)""",
    re.DOTALL | re.MULTILINE,
)
_COMMENTS_ABOVE = re.compile(r"(?:^[ \t]*#[^\n]*\n)*\Z", re.MULTILINE)
_LOOK_BACK = 4000  # characters


class Text:
    """A design's text in pieces: its top level, and then each table with the comments above it."""

    def __init__(self, text: str) -> None:
        text = mended(text).rstrip("\n") + "\n"
        headers = [found for found in _HEADER.finditer(text) if found["name"]]
        starts = []
        for found in headers:
            above = _COMMENTS_ABOVE.search(text, max(found.start() - _LOOK_BACK, 0), found.start())
            starts.append(above.start() if above else found.start())
        self._names = ["", *(slug(found["name"]) for found in headers)]
        self._pieces = [text[a:b] for a, b in zip([0, *starts], [*starts, len(text)], strict=True)]

    def __str__(self) -> str:
        return "\n\n".join(filter(None, (piece.strip("\n") for piece in self._pieces))) + "\n"

    def places(self, name: str) -> list[int]:
        return [index for index, own in enumerate(self._names) if own == name]

    def _place(self, name: str, index: int) -> int:
        places = self.places(name)
        refuse(not 0 <= index < len(places), f"there is no {name} {index + 1}")
        return places[index]

    def set(self, route: Route, value: Any, rivals: Sequence[str] = ()) -> None:
        """Set a key. None removes it, and any table that is left empty."""
        first, rest = str(route[0]), list(route[1:])
        if rest and isinstance(rest[0], int):
            place, rest = self._place(first, rest[0]), rest[1:]
        elif rest and self.places(first):
            place = self.places(first)[0]
        elif rest and first not in map(slug, parse_toml(self._pieces[0])):
            place = next(iter(self.places("component")), len(self._pieces))
            self._insert(place, first, f"[{first}]\n")
        else:
            place, rest = 0, list(route)
        document = tomlkit.parse(self._pieces[place].rstrip("\n") + "\n")
        table: Any = document
        if place:
            table = next(iter(document.values()))
            table = table[0] if isinstance(table, list) else table
        _assign(table, list(map(str, rest)), value, rivals)
        is_bare = place and not table and "#" not in self._pieces[place]
        self._pieces[place] = (
            "" if is_bare and len(rest) == len(route) - 1 else tomlkit.dumps(document)
        )

    def _insert(self, place: int, name: str, piece: str) -> None:
        self._names.insert(place, name)
        self._pieces.insert(place, piece)

    def add(self, name: str, index: int, table: Mapping[str, Any]) -> None:
        """Insert a table as entry `index` of the list of tables `name`."""
        places = self.places(name)
        refuse(not 0 <= index <= len(places), f"there is no {name} {index}")
        end = places[-1] + 1 if places else len(self._pieces)
        lines = "".join(f"{key} = {inline(value)}\n" for key, value in table.items())
        self._insert(places[index] if index < len(places) else end, name, f"[[{name}]]\n{lines}")

    def remove(self, name: str, index: int) -> None:
        place = self._place(name, index)
        del self._names[place], self._pieces[place]

    def swap(self, name: str, one: int, other: int) -> None:
        here, there = self._place(name, one), self._place(name, other)
        self._pieces[here], self._pieces[there] = self._pieces[there], self._pieces[here]


def _assign(table: Any, keys: list[str], value: Any, rivals: Sequence[str]) -> None:
    if not isinstance(table, MutableMapping):
        raise InputError(f"{keys[0]} cannot be set here. Change it in the text.")
    key = _spelling(table, keys[0])
    if keys[1:]:
        if key not in table:
            table[key] = tomlkit.inline_table()
        _assign(table[key], keys[1:], value, rivals)
        if not table[key]:
            del table[key]
    elif value is None:
        table.pop(key, None)
    else:
        for rival in rivals:
            table.pop(_spelling(table, rival), None)
        table[key] = tomlkit.value(inline(value))


def _spelling(table: Mapping[str, Any], key: str) -> str:
    return next((typed for typed in table if slug(typed) == key), key)
