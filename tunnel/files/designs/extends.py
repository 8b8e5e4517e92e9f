"""Lay a design that `extends` another over it: it states only what changes."""

from collections.abc import Mapping
from typing import Any

from tunnel.circuit.naming import names_of
from tunnel.core.errors import InputError, about, pick, quote, slug
from tunnel.core.fields import Key, keys
from tunnel.files.designs.objects import canonical
from tunnel.model.circuit import Circuit
from tunnel.model.design import Design
from tunnel.parts import KINDS


def overlay(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    components = changes.pop("component", [])
    merged = _merged(base, changes, {**keys(Circuit), **keys(Design)})
    parts = [canonical(part) for part in base.get("component", [])]
    # A part with no name of its own goes by that which the results of its own design give it.
    shown = names_of([(slug(str(part.get("kind"))), None) for part in parts])
    unnamed = {name: part for name, part in zip(shown, parts, strict=True) if "name" not in part}
    for number, change in enumerate(components, 1):
        with about(f"component {number}"):
            change = canonical(change)
            if "name" not in change:
                raise InputError("name: a design that extends another must name each component")
        with about(f"component {quote(change['name'])}"):
            _change_component(parts, change, unnamed)
    return merged | {"component": parts}


def _change_component(
    parts: list[dict[str, Any]], change: dict[str, Any], unnamed: dict[str, dict[str, Any]]
) -> None:
    names = [str(part.get("name", "")) for part in parts]

    def position(name: object) -> int:
        is_given = slug(str(name)) in map(slug, names)
        found = pick("component", name, [*filter(None, names), *([] if is_given else unnamed)])
        if not is_given:
            part = unnamed.pop(found)
            part["name"] = found  # which it keeps, though others of its kind come or go
            return next(index for index, one in enumerate(parts) if one is part)
        if names.count(found) > 1:
            raise InputError(f"{names.count(found)} components are named {quote(found)}")
        return names.index(found)

    anchors = {side: change.pop(side) for side in ("before", "after") if side in change}
    if anchors:
        (side, anchor), *others = anchors.items()
        if others or slug(str(change["name"])) in map(slug, names):
            raise InputError("a new component needs a new name, and one of before and after")
        with about(side):
            parts.insert(position(anchor) + (side == "after"), change)
        return

    try:
        index = position(change["name"])
    except InputError as error:
        raise InputError(f"{error} To add it, give before or after.") from None
    old = parts[index]
    if change.pop("remove", False) is True:
        del parts[index]
    elif slug(str(change.get("kind", old.get("kind")))) != slug(str(old.get("kind"))):
        parts[index] = change
    else:
        kind = KINDS[pick("kind", old.get("kind"), KINDS)]
        parts[index] = _merged(old, change | {"name": old["name"]}, keys(kind))


def _merged(
    base: dict[str, Any], changes: dict[str, Any], available: Mapping[str, Key]
) -> dict[str, Any]:
    merged = dict(base)
    for name, value in changes.items():
        spec = available[name].spec if name in available else None
        for rival in spec.rivals if spec else ():
            if rival not in changes:
                merged.pop(rival, None)
        old = base.get(name)
        if spec and isinstance(value, Mapping) and isinstance(old, Mapping):
            old, value = canonical(old), canonical(value)
            if name == "curve" and _is_another_kind_of_fan(old, value):
                old = {}
            # A diameter replaces a width and a height, rather than joining them.
            for cls in spec.classes:
                if set(old) | set(value) <= set(keys(cls)) or len(spec.classes) == 1:
                    value = _merged(old, value, keys(cls))
                    break
        merged[name] = value
    return merged


def _is_another_kind_of_fan(old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
    """Say whether a file replaces a family, or the reverse. The old facts then do not hold."""
    return ("family" in old and "file" in new) or ("file" in old and "family" in new)
