"""Write a design file that reads back as the same design."""

import os
import textwrap
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit

from tunnel.core.notation import US, only_in
from tunnel.files import disk
from tunnel.files.designs.annotations import (
    ITSELF,
    TOP,
    Annotations,
    Label,
    Remarks,
    annotations_of,
    labels,
    merged,
)
from tunnel.files.designs.objects import write_object, write_value
from tunnel.files.designs.reader import FORMAT, as_read, flattened, map_paths
from tunnel.files.text.encodings import decode
from tunnel.model.design import Design
from tunnel.parts import Law

_COMMENT_WIDTH = 96
_MAY_HOLD_PATHS = ("file", "catalog", "curve")


def save(design: Design, path: Path, heading: str = "") -> None:
    disk.write_bytes(path, text_of(design, path.parent, heading).encode())


def text_of(design: Design, folder: Path, heading: str = "") -> str:
    """Return a design's text for a file in `folder`.

    It keeps the comments of the files that it came from.
    """
    document = to_document(design)
    annotations = _annotations(design, document)
    return to_text(seen_from(folder, document), heading, None, annotations)


def seen_from(folder: Path, document: dict[str, Any]) -> dict[str, Any]:
    """Make each path in a document relative to a folder, and return the document."""

    def relative(named: str) -> str:
        with suppress(ValueError):  # on another drive it stays absolute
            return Path(os.path.relpath(named, folder)).as_posix()
        return named

    map_paths(document, relative)
    return document


def _annotations(design: Design, document: Mapping[str, Any]) -> Annotations:
    """Return the comments of a design's files.

    A value stays as it was typed only if it still means the same.
    """
    layers = [annotations_of(decode(source.content).text) for source in design.sources]
    if len(layers) != 1 or (before := as_read(design)).circuit.fluid != design.circuit.fluid:
        return merged(layers)
    old, new = _tables(to_document(before)), _tables(document)
    tables = {name for name, _ in (*old, *new)}  # each has a header now, however it was typed
    for label, table in layers[0].items():
        for key, remarks in table.items():
            values = [one[label][1].get(key) for one in (old, new) if label in one]
            rewritten = key in _MAY_HOLD_PATHS or (label == TOP and key in tables)
            if rewritten or len(values) < 2 or values[0] != values[1]:
                remarks.typed = None
    return layers[0]


def to_text(
    document: Mapping[str, Any],
    heading: str = "",
    comments: Mapping[str, str] | None = None,
    annotations: Annotations | None = None,
) -> str:
    """Write a document as TOML.

    `comments` go above the table, or the component, of that name. A comment of the `annotations`
    whose key is gone ends its table, and else ends the file.
    """
    left, lines = dict(annotations or {}), _comment(heading)
    for label, (header, table) in _tables(document).items():
        own = dict(left.pop(label, {}))
        subject = table.get("name", "") if label[0] == "component" else label[0]
        first = _annotated(header, own.pop(ITSELF, Remarks()))
        lines += (
            ["", *_comment((comments or {}).get(subject, "")), *first] if header else first[:-1]
        )
        # A key that was typed with its default value is still there to be edited.
        defaults = [key for key in own if key not in table and own[key].typed is not None]
        for key in [*table, *defaults]:
            remarks = own.pop(key, Remarks())
            line = f"{key} = {remarks.typed or in_lines(table[key])}"
            lines += _annotated(line, remarks)
        lines += _orphans([own])
    ending = _orphans(left.values())
    return "\n".join([*lines, *[""] * bool(ending), *ending]) + "\n"


def _tables(document: Mapping[str, Any]) -> dict[Label, tuple[str, Mapping[str, Any]]]:
    """Return each table of a document, with its header."""
    simple = {name: value for name, value in document.items() if not isinstance(value, dict | list)}
    found = [
        (name, f"[[{name}]]" if isinstance(value, list) else f"[{name}]", table)
        for name, value in document.items()
        if name not in simple
        for table in (value if isinstance(value, list) else [value])
    ]
    known_as = labels((name, table.get("name"), table.get("kind")) for name, _, table in found)
    return {TOP: ("", simple)} | {
        label: (header, table) for label, (_, header, table) in zip(known_as, found, strict=True)
    }


def _annotated(line: str, remarks: Remarks) -> list[str]:
    return [*remarks.above, *remarks.beside[:-1], "  ".join([line, *remarks.beside[-1:]])]


def in_lines(value: Any) -> str:
    """Write a value, with a line for each member of a long list."""
    if isinstance(value, list) and len(inline(value)) > 2 * _COMMENT_WIDTH:
        return "[\n" + "".join(f"    {inline(member)},\n" for member in value) + "]"
    return inline(value)


def _orphans(tables: Iterable[Mapping[str, Remarks]]) -> list[str]:
    return [line for table in tables for one in table.values() for line in one.above + one.beside]


def changes_since_reading(design: Design) -> list[str]:
    """Return the changes since a design was read, so that a report can account for each."""

    def by_path(design: Design) -> dict[str, Any]:
        document = to_document(design)
        parts = zip(design.circuit.names, document.pop("component"), strict=True)
        paths = dict(flattened(document)) | {"components": ", ".join(design.circuit.names)}
        return paths | {
            path: value for name, part in parts for path, value in flattened(part, (name,))
        }

    old, new = by_path(as_read(design)), by_path(design)
    return [
        f"{path} = {inline(new[path])}" if path in new else f"{path} is left out"
        for path in old | new
        if old.get(path) != new.get(path)
    ]


def to_document(design: Design) -> dict[str, Any]:
    """Return a design's keys, in its own units."""
    with only_in(design.notation):
        return _document(design)


def _document(design: Design) -> dict[str, Any]:
    own = write_object(design)
    if design.circuit.units == US:  # the usual mains are then another, so they are always stated
        own.setdefault("selection", {})["frequency"] = f"{design.selection.frequency:g} Hz"
    circuit = write_object(design.circuit)
    document = {"format": FORMAT, "title": design.title, "circuit": design.circuit.kind}
    document |= {name: value for name, value in circuit.items() if name != "component"}
    document |= own | {"component": circuit["component"]}
    if design.cases:
        document["case"] = [
            {
                "name": case.name,
                "set": {
                    path: write_value(value, design.locate(path).spec)
                    for path, value in case.changes
                },
            }
            for case in design.cases
        ]
    return document


def law_text(law: Law) -> str:
    """Write a fitted law, as the lines that follow a component in a design."""
    table = write_object(law) | {"gives": law.gives}
    lines = _comment(
        "Paste this below a baffled_duct or a fitted_loss. Give a value to each power whose "
        "variable the component does not supply."
    )
    powers = table.pop("power")
    lines += ["[component.law]", *_pairs(table), "power = ["]
    return "\n".join([*lines, *(f"    {inline(power)}," for power in powers), "]", ""])


def _comment(text: str) -> list[str]:
    lines = [
        line for paragraph in text.split("\n") for line in textwrap.wrap(paragraph, _COMMENT_WIDTH)
    ]
    return ["# " + "".join(filter(str.isprintable, line)) for line in lines]


def _pairs(table: Mapping[str, Any]) -> list[str]:
    return [f"{tomlkit.key(name).as_string()} = {inline(value)}" for name, value in table.items()]


def inline(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pairs(value)) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(inline, value)) + "]"
    # tomlkit writes the escape character as TOML 1.1 does, which tomllib does not read.
    return "\\\\".join(
        piece.replace("\\e", "\\u001b") for piece in tomlkit.item(value).as_string().split("\\\\")
    )
