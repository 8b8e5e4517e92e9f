"""Carry out one action of the page on a design's text."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from attrs import evolve

from tunnel.core.errors import InputError, pick, refuse, slug
from tunnel.core.fields import Key, Spec, keys
from tunnel.files.designs import writer
from tunnel.files.designs.edits import Route, Text, document_of
from tunnel.files.designs.objects import write_value
from tunnel.web.document import PARTS, changes_of, kind_of, table_of, typed
from tunnel.web.editing import parts, refit
from tunnel.web.editing.refit import Size
from tunnel.web.editing.starters import example, starter
from tunnel.web.forms.design import TOP_KEYS, USUAL_COSTS
from tunnel.web.forms.paths import inputs_of
from tunnel.web.work import Work

WRITTEN_OUT = "The design is now written out whole, and no longer extends another."
_LISTS = (PARTS, "case", "usage", "tolerance", "calibration")
_NUMBER = re.compile(r"-?\d{1,12}(\.\d{1,15})?")


class Edit(NamedTuple):
    action: str
    route: Route
    value: Any  # text, or a list of texts
    resized_from: Size | None  # the test section's size, while the rest has not followed it


class Edited(NamedTuple):
    text: str
    selected: Route | None = None  # if the selection moves
    notice: str = ""
    resized_from: Size | None = None


def edited(work: Work, edit: Edit) -> Edited:
    """Return a design's text after an edit. What is refused changes nothing."""
    act, rewritten = _ACTIONS[pick("action", edit.action, _ACTIONS)], ""
    if act is not _replace and (not edit.route or edit.route[0] in _LISTS):
        work, rewritten = _with_lists_as_tables(work)
    done = act(work, edit)
    notice = f"{rewritten} {done.notice}".strip()
    return done._replace(notice=notice, resized_from=_resized_from(work.text, done.text, edit))


def _with_lists_as_tables(work: Work) -> tuple[Work, str]:
    """Return the work in the form that editing a list needs, and any notice of the change."""
    document, pieces = document_of(work.text), Text(work.text)
    in_tables = (len(pieces.places(name)) == len(document.get(name, ())) for name in _LISTS)
    if "extends" not in document and all(in_tables):
        return work, ""
    whole = writer.text_of(work.design, work.root)
    return evolve(work, text=whole), WRITTEN_OUT * ("extends" in document)


def _resized_from(before: str, after: str, edit: Edit) -> Size | None:
    """Return the size that the test section had, until the rest is made to fit or is edited."""
    old, new = refit.size_of(before), refit.size_of(after)
    was = edit.resized_from or old
    if new == was or edit.action not in ("set", "shape", "text"):
        return None
    is_of_a_part = new is not None and new == old and edit.route[:1] == (PARTS,)
    return None if is_of_a_part and not _names_the_test_section(before, edit) else was


def _names_the_test_section(text: str, edit: Edit) -> bool:
    return kind_of(document_of(text)[PARTS][edit.route[1]]).kind == "test_section"


def _replace(_: Work, edit: Edit) -> Edited:
    return Edited(str(edit.value))


def _set(work: Work, edit: Edit) -> Edited:
    route, document, pieces = edit.route, document_of(work.text), Text(work.text)
    if route[0] == "case":
        return _set_in_a_case(work, edit)
    spec = _key_at(document, route).spec
    new = _value(edit.value, spec)
    if route[0] == PARTS and route[2:] == ("name",):
        return Edited(parts.renamed(work.text, int(route[1]), new))
    if route[0] == "curve" and _is_another_fan(table_of(work.document.get("curve")), route, new):
        work, notice = _with_lists_as_tables(work)
        pieces = Text(work.text)
        for key in table_of(document_of(work.text).get("curve")):
            pieces.set(("curve", key), None)
        pieces.set(route, new)
        return Edited(
            str(pieces), notice=f"{notice} The last fan is taken out. Undo brings it back."
        )
    pieces.set(route, new, spec.rivals)
    if route[0] == "cost" and new is not None and "cost" not in work.document:
        for key, usual in USUAL_COSTS.items():
            pieces.set(("cost", key), new if key == route[1] else usual)
    return Edited(str(pieces))


def _refile(work: Work, edit: Edit) -> Edited:
    """Name a corrected copy of the fan's table. What was said of the fan still holds."""
    pieces = Text(work.text)
    pieces.set(("curve", "file"), str(edit.value))
    for key in ("sheet", "encoding"):
        pieces.set(("curve", key), None)
    return Edited(str(pieces))


def _is_another_fan(curve: Mapping[str, Any], route: Route, new: Any) -> bool:
    """Say whether an edit takes the design's fan out. What was said of it is true of no other."""
    if route[1] == "file":
        return ("file" in curve and curve["file"] != new) or "family" in curve
    return route[1] == "family" and ("file" in curve if new else "family" in curve)


def _set_in_a_case(work: Work, edit: Edit) -> Edited:
    route, pieces = edit.route, Text(work.text)
    if route[2:] == ("name",):
        pieces.set(route, str(edit.value).strip())
        return Edited(str(pieces))
    case, path = document_of(work.text)["case"][route[1]], str(route[3])
    new = _number_or_text(str(edit.value).strip()) if str(edit.value).strip() else None
    if isinstance(changes_of(case).get(path), list) and new is not None:
        new = _list_in(str(edit.value))
    if new is not None and path in table_of(case).get("set", {}):
        pieces.set(route, new)
    else:
        changes = changes_of(case) | {path: new}
        pieces.set(route[:3], {key: one for key, one in changes.items() if one is not None})
    return Edited(str(pieces))


def _vary(work: Work, edit: Edit) -> Edited:
    """Add an input to a case. It starts from the value that the design has."""
    inputs = {one.path: one for one in inputs_of(work.design)}
    chosen, pieces = inputs[pick("input", edit.value, inputs)], Text(work.text)
    changes = changes_of(document_of(work.text)["case"][edit.route[1]])
    for one in (inputs[path] for path in (chosen.path, *chosen.needs)):
        if slug(one.path) not in map(slug, changes):
            is_unset = one.value is None
            changes[one.path] = example(one.spec) if is_unset else write_value(one.value, one.spec)
    pieces.set(edit.route, changes)
    return Edited(str(pieces))


def _shape(work: Work, edit: Edit) -> Edited:
    spec, pieces = _key_at(document_of(work.text), edit.route).spec, Text(work.text)
    new = parts.section(work.text, work.path, edit.route, str(edit.value), spec)
    pieces.set(edit.route, new, spec.rivals)
    return Edited(str(pieces))


def _price(work: Work, edit: Edit) -> Edited:
    """Set the price of what the route ("cost", kind, name) names. An empty one is taken out."""
    _, kind, name = map(str, edit.route)
    cost, notice = table_of(work.document.get("cost")), ""
    refuse(not cost, "give the price of a kWh first, under “Costs”")
    if "extends" in document_of(work.text):
        work, notice = _with_lists_as_tables(work)
    pieces = Text(work.text)
    prices, amount = list(map(table_of, cost.get("price", ()))), str(edit.value).strip()
    names = [slug(typed(one.get("remedy") or one.get("item"))) for one in prices]
    if slug(name) in names and amount:
        pieces.set(("cost", "price", names.index(slug(name)), "amount"), _number_or_text(amount))
    elif slug(name) in names:
        pieces.set(("cost", "price", names.index(slug(name))), None)
    elif amount:
        entry = {pick("kind", kind, ("remedy", "item")): name, "amount": _number_or_text(amount)}
        pieces.set(("cost", "price", len(prices)), entry)
    return Edited(str(pieces), notice=notice)


def _reorder(work: Work, edit: Edit) -> Edited:
    """Add an entry to a list or remove one, or move a part."""
    route, document, pieces = edit.route, document_of(work.text), Text(work.text)
    name, index = str(route[0]), int(route[-1])
    if route[:-1] == (PARTS,):
        text, selected, notice = parts.reordered(work.text, edit.action, index, str(edit.value))
        return Edited(text, (PARTS, selected), notice)
    refuse(edit.action not in ("add", "remove"), "only a part can be moved")
    table = _new_entry(document, route) if edit.action == "add" else None
    if len(route) > 2:
        pieces.set(route, table)
    elif table is None:
        pieces.remove(name, index)
    else:
        pieces.add(name, index, table)
    return Edited(str(pieces))


def _new_entry(document: Mapping[str, Any], route: Route) -> dict[str, Any]:
    if route[0] == "case":
        taken = {typed(table_of(one).get("name")) for one in document.get("case", ())}
        names = (f"Case {number}" for number in range(len(taken) + 1, 2 * len(taken) + 2))
        return {"name": next(name for name in names if name not in taken), "set": {}}
    spec = _key_at(document, route).spec
    refuse(not (spec.many and spec.classes), f"{route[-2]} is not a list")
    return starter(spec.classes[0], document)


def _scale(work: Work, edit: Edit) -> Edited:
    if edit.resized_from is None:
        raise InputError("the test section has not been resized")
    text, notice = refit.scaled(work.text, work.path, edit.resized_from)
    return Edited(text, notice=notice)


def _reclose(work: Work, _: Edit) -> Edited:
    text, notice = refit.reclosed(work.text, work.path)
    return Edited(text, notice=notice or "The loop closes as it is.")


def _keep(work: Work, _: Edit) -> Edited:
    return Edited(work.text)


def _key_at(document: Mapping[str, Any], route: Route) -> Key:
    available, key = TOP_KEYS, None
    for depth, step in enumerate(route):
        if isinstance(step, str):
            key = available[pick("key", step, available)]
            available = {name: one for cls in key.spec.classes for name, one in keys(cls).items()}
        elif route[:depth] == (PARTS,):
            refuse(not 0 <= step < len(document.get(PARTS, ())), "there is no such part")
            available = keys(kind_of(document[PARTS][step]))
    if key is None:
        raise InputError("no key is named")
    return key


def _value(given: Any, spec: Spec) -> Any:
    """Return what a field holds as it goes in the file, or None for an empty field."""
    refuse(bool(spec.classes), "that is a table, and not a single value")
    if isinstance(given, list):
        return list(map(str, given)) or None
    if not (text := str(given).strip()):
        return None
    if spec.many:
        return _list_in(text)
    if spec.form == "flag":
        return text == "true"
    return _number_or_text(text) if spec.form == "quantity" else text


def _list_in(text: str) -> list[Any]:
    words = text.split(";") if ";" in text else re.split(r",? +(?=[-\d])|,", text)
    return [_number_or_text(word.strip()) for word in words if word.strip()]


def _number_or_text(text: str) -> Any:
    if not _NUMBER.fullmatch(text):
        return text
    return float(text) if "." in text else int(text)


_ACTIONS: dict[str, Callable[[Work, Edit], Edited]] = {
    "text": _replace,
    "set": _set,
    "refile": _refile,
    "shape": _shape,
    "vary": _vary,
    "price": _price,
    **dict.fromkeys(("add", "remove", "earlier", "later"), _reorder),
    "scale": _scale,
    "reclose": _reclose,
    "keep": _keep,
}
