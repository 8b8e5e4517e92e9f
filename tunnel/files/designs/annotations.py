"""What a design file holds beyond its values: its comments, and how each value was typed."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from attrs import define, field

from tunnel.core.errors import slug
from tunnel.files.designs.toml_text import STRING, mended, parse_toml

_PIECE = re.compile(rf"(?P<text>{STRING})|(?P<comment>#[^\n]*)|.", re.DOTALL | re.MULTILINE)
_HEADER = re.compile(r"\[(\[?)\s*([\w-]+)\s*(?:\.\s*([\w-]+))?.*\]")
_KEY = re.compile(r"""["']?([\w -]+)["']?\s*(\.[^=]*)?=\s*(.*)""", re.DOTALL)
Label = tuple[str, str]  # a table's name, and which of them it is
TOP: Label = ("", "")
ITSELF = ""  # the key of a table's own header


class Statement(NamedTuple):
    above: list[str]
    code: str
    beside: list[str]


@define
class Remarks:
    above: list[str] = field(factory=list)
    beside: list[str] = field(factory=list)
    typed: str | None = None


Annotations = dict[Label, dict[str, Remarks]]


def annotations_of(text: str) -> Annotations:
    top: dict[str, Remarks] = {}
    tables: list[tuple[str, dict[str, Remarks]]] = []
    current, within = top, None  # `within` is the key of a table inside the current one
    *statements, last = _statements(text)
    for number, (above, code, beside) in enumerate(statements):
        if not number:
            top[ITSELF], above = Remarks(above), []
        typed = None
        if header := _HEADER.fullmatch(code):
            within = header[3] and slug(header[3])
            if not within or not tables:
                tables.append((slug(header[2]), current := {}))
            key = within or ITSELF
        elif pair := _KEY.fullmatch(code):
            key = within or slug(pair[1])
            typed = None if within or pair[2] or "\n" in code else pair[3]
        else:
            key = ITSELF
        remarks = current.setdefault(key, Remarks(typed=typed))
        remarks.above += above
        remarks.beside += beside

    def value(table: dict[str, Remarks], key: str) -> object:
        typed = table[key].typed if key in table else None
        return typed and parse_toml(f"value = {typed}")["value"]

    found = labels((name, value(one, "name"), value(one, "kind")) for name, one in tables)
    named = dict(zip(found, (table for _, table in tables), strict=True))
    return {TOP: top, **named, ("", "end"): {ITSELF: Remarks(last.above)}}


def _statements(text: str) -> Iterator[Statement]:
    """Yield each statement with its comments.

    The last has no code, and holds the comments that end the file.
    """
    above: list[str] = []
    beside: list[str] = []
    code, depth = "", 0
    for piece in _PIECE.finditer(mended(text) + "\n"):
        if piece["comment"]:
            printable = "".join(one if one.isprintable() else " " for one in piece[0]).rstrip()
            (beside if code.strip() else above).append(printable)
        elif piece[0] != "\n" or depth:
            code += piece[0]
            depth += (piece[0] in ("[", "{")) - (piece[0] in ("]", "}"))
        elif code.strip():
            yield Statement(above, code.strip(), beside)
            above, beside, code = [], [], ""
    yield Statement(above, "", [])


def labels(tables: Iterable[tuple[str, object, object]]) -> Iterator[Label]:
    """Yield a label for each table, from its name or its kind.

    One with neither goes by its place.
    """
    counts: Counter[tuple[str, str]] = Counter()
    for table, name, kind in tables:
        known_as = (table, slug(str(name or kind or "")))
        counts[known_as] += 1
        yield table, f"{known_as[1]} {counts[known_as]}"


def merged(layers: Iterable[Annotations]) -> Annotations:
    """Merge the comments of designs that extend each other. No one of them has the whole values."""
    found: Annotations = {}
    for layer in layers:
        for label, table in layer.items():
            for key, remarks in table.items():
                kept = found.setdefault(label, {}).setdefault(key, Remarks())
                kept.above += remarks.above
                kept.beside += remarks.beside
    return found
