"""What each action on the page does to a design's text."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tunnel.core.errors import InputError, pick, refuse
from tunnel.core.fields import keys
from tunnel.core.units import BORE, show
from tunnel.files.designs import writer
from tunnel.files.designs.edits import Route, Text
from tunnel.files.designs.objects import canonical
from tunnel.files.designs.reader import from_text, top_level
from tunnel.files.designs.toml_text import parse_toml
from tunnel.parts import KINDS
from tunnel.web import forms

PARTS = "component"


class Edited(NamedTuple):
    text: str
    selected: Route | None = None  # if the selection moves
    notice: str = ""


def edited(text: str, path: Path, edit: Mapping[str, Any]) -> Edited:
    action = pick("action", edit["action"], ("set", "shape", "add", "remove", "earlier", "later"))
    route, value, notice = tuple(edit["route"]), str(edit.get("value", "")), ""
    if len(route) > 1 and isinstance(route[1], int):
        text, notice = _editable(text, path, str(route[0]))
    if action not in ("set", "shape"):
        return _reordered(text, action, route, value)._replace(notice=notice)
    spec, pieces = forms.key_at(document_of(text), route).spec, Text(text)
    new = (
        _section(text, path, route, value) if action == "shape" else forms.value_typed(value, spec)
    )
    if route == ("curve", "file"):  # what was said of one file is not true of another
        for key in keys(forms.TOP_KEYS["curve"].spec.classes[0]):
            if key in canonical(document_of(text).get("curve", {})) and key != "file":
                pieces.set(("curve", key), None)
    if route[0] == PARTS and route[2:] == ("name",) and new:
        for reference in _references_to(text, int(route[1])):
            pieces.set(reference, new)
    pieces.set(route, new, spec.rivals)
    return Edited(str(pieces), notice=notice)


def _editable(text: str, path: Path, name: str) -> tuple[str, str]:
    """Return the text in the form that editing needs, and any notice of the change.

    In that form, each entry of a list is a table.
    """
    document = document_of(text)
    if "extends" not in document and len(Text(text).places(name)) == len(document.get(name, ())):
        return text, ""
    notice = "The design is now written out whole, and no longer extends another."
    return writer.text_of(from_text(text, path), path.parent), notice * ("extends" in document)


def _reordered(text: str, action: str, route: Route, kind: str) -> Edited:
    name, index, pieces = str(route[0]), int(route[1]), Text(text)
    entries = document_of(text).get(name, [])
    if action == "add":
        listed = forms.TOP_KEYS[pick("table", name, forms.TOP_KEYS)].spec
        refuse(not listed.many, f"{name} is not a list")
        cls = KINDS[pick("kind", kind, KINDS)] if name == PARTS else listed.classes[0]
        pieces.add(name, index, ({"kind": kind} if name == PARTS else {}) | forms.starter(cls))
        selected = index
    elif action == "remove":
        refuse(name == PARTS and len(entries) == 1, "a circuit needs at least one part")
        pieces.remove(name, index)
        selected = max(index - 1, 0)
    else:
        selected = index + (1 if action == "later" else -1)
        pieces.swap(name, index, selected)
    if name != PARTS:
        return Edited(str(pieces))
    # The circuit's first section stays, whichever part comes first.
    first = canonical(document_of(str(pieces))[PARTS][0])
    if entries and "inlet" not in first and (inlet := canonical(entries[0]).get("inlet")):
        pieces.set((PARTS, 0, "inlet"), inlet)
        if action != "remove":
            pieces.set((PARTS, 1, "inlet"), None)
    return Edited(str(pieces), (PARTS, selected))


def _section(text: str, path: Path, route: Route, shape: str) -> dict[str, Any] | None:
    """Return a section of another shape, which starts from the sizes that the part has now."""
    spec = forms.key_at(document_of(text), route).spec
    if not shape:
        return None
    classes = {cls.__name__: cls for cls in spec.classes}
    cls = classes[pick("shape", shape, classes)]
    table = forms.starter(cls)
    with suppress(InputError, IndexError):
        circuit = from_text(text, path).circuit
        place = circuit.listed[int(route[1])]
        now = place.inlet if route[-1] == "inlet" else place.outlet
        sizes = {"width": now.width, "height": now.height, "diameter": now.hydraulic_diameter}
        table |= {key: show(size, BORE) for key, size in sizes.items() if key in keys(cls)}
        table |= {"like": circuit.working.name} if "like" in table else {}
    return table


def _references_to(text: str, index: int) -> list[Route]:
    """Return the sections that are given as like this part's."""
    parts = [canonical(part) for part in document_of(text)[PARTS]]
    name = parts[index].get("name")
    return [
        (PARTS, place, key, "like")
        for place, part in enumerate(parts)
        for key, value in part.items()
        if name and isinstance(value, Mapping) and value.get("like") == name
    ]


def document_of(text: str) -> dict[str, Any]:
    return top_level(parse_toml(text))
