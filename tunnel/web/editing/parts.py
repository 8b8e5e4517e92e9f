"""Add, remove, move, rename and reshape the parts of a design's text."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from tunnel.core.errors import InputError, pick, quote, refuse, slug
from tunnel.core.fields import Spec, keys
from tunnel.core.units import BORE, show
from tunnel.files.designs.edits import Route, Text, document_of
from tunnel.files.designs.reader import from_text
from tunnel.parts import KINDS
from tunnel.report.blocks import joined
from tunnel.web.document import PARTS, is_a_loop, kind_named, part_names, parts_of, table_of
from tunnel.web.editing.references import followed
from tunnel.web.editing.refit import size_of
from tunnel.web.editing.starters import starter

_INTAKE = 2.5  # a new contraction's inlet, over the side of the section that it leads to


def reordered(text: str, action: str, index: int, kind: str) -> tuple[str, int, str]:
    """Return the text after an action on a part, the part to select, and any notice."""
    document, pieces = document_of(text), Text(text)
    parts = parts_of(document)
    order: list[int | None] = list(range(len(parts)))  # the old index at each new place
    if action == "add":
        pieces.add(PARTS, index, _new_part(text, index, pick("kind", kind, KINDS)))
        order.insert(index, None)
        selected = index
    elif action == "remove":
        refuse(len(parts) == 1, "a circuit needs at least one part")
        pieces.remove(PARTS, index)
        del order[index]
        selected = max(index - 1, 0)
    else:
        selected = index + (1 if action == "later" else -1)
        pieces.swap(PARTS, index, selected)
        order[index], order[selected] = order[selected], order[index]
    # The circuit's first section stays, whichever part comes first.
    first = table_of(document_of(str(pieces))[PARTS][0])
    if parts and "inlet" not in first and (inlet := parts[0].get("inlet")):
        pieces.set((PARTS, 0, "inlet"), inlet)
        if action != "remove" and not _is_a_test_section(parts[0]):
            pieces.set((PARTS, 1, "inlet"), None)
    places = [order.index(old) if old in order else None for old in range(len(parts))]
    mended, gone = followed(text, str(pieces), places)
    return mended, selected, f"With it went {joined(gone)}. Undo brings all back." * bool(gone)


def _is_a_test_section(part: Mapping[str, Any]) -> bool:
    return kind_named(part) == "test_section"


def _new_part(text: str, index: int, kind: str) -> dict[str, Any]:
    """Return a new part. A contraction just ahead of the test section ends in its size."""
    document, table = document_of(text), {"kind": kind} | starter(KINDS[kind])
    parts = parts_of(document)
    behind = 0 if index == len(parts) and is_a_loop(document) else index
    next_part = parts[behind] if behind < len(parts) else {}
    if kind != "contraction" or not _is_a_test_section(next_part) or "inlet" not in next_part:
        return table
    del table["area_ratio"]
    if index == 0 and (size := size_of(text)):
        width, height = (show(_INTAKE * side, BORE, 3) for side in size)
        table["inlet"] = {"width": width, "height": height}
    return table | {"outlet": {"like": part_names(document)[behind]}}


def renamed(text: str, index: int, name: str | None) -> str:
    """Return the text with a part renamed, wherever it is named."""
    names, pieces = part_names(document_of(text)), Text(text)
    others = (slug(one) for at, one in enumerate(names) if at != index)
    refuse(name is not None and slug(name) in others, f"another part is named {quote(name)}")
    pieces.set((PARTS, index, "name"), name)
    return followed(text, str(pieces), range(len(names)))[0]


def section(text: str, path: Path, route: Route, shape: str, spec: Spec) -> dict[str, Any] | None:
    """Return a section of another shape, which starts from the sizes that the part has now."""
    if not shape:
        return None
    classes = {cls.__name__: cls for cls in spec.classes}
    cls = classes[pick("shape", shape, classes)]
    table = starter(cls)
    with suppress(InputError, IndexError):
        circuit = from_text(text, path).circuit
        place = circuit.listed[int(route[1])]
        now = place.inlet if route[-1] == "inlet" else place.outlet
        sizes = {"width": now.width, "height": now.height, "diameter": now.hydraulic_diameter}
        table |= {key: show(size, BORE) for key, size in sizes.items() if key in keys(cls)}
        table |= {"like": circuit.working.name} if "like" in table else {}
    return table
