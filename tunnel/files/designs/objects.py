"""Turn tables of a file into frozen objects, and back, from the specs on their fields."""

import datetime
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import attrs
import numpy as np

from tunnel.core.errors import InputError, about, pick, quote, refuse, slug
from tunnel.core.fields import Spec, as_list, is_relative, keys
from tunnel.files.designs.toml_text import AsTyped
from tunnel.files.text import quantities
from tunnel.files.text.unit_names import is_in_hertz
from tunnel.parts import KINDS, Component

T = TypeVar("T")
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


def read_component(table: object, number: int, density: float | None = None) -> Component:
    with about(f"component {number}"):
        given = canonical(table)
    with about(f"component {quote(given['name']) if 'name' in given else number}"):
        if "kind" not in given:
            canonical(
                table, {name: None for cls in KINDS.values() for name in ("kind", *keys(cls))}
            )
            raise InputError(f"kind: is missing. Valid: {', '.join(KINDS)}.")
        cls = KINDS[pick("kind", given.pop("kind"), KINDS)]
        return read_object(cls, given, density)


def read_object(cls: type[T], table: object, density: float | None = None) -> T:
    return cls(**read_fields(cls, table, density))


def read_fields(cls: type, table: object, density: float | None = None) -> dict[str, Any]:
    """Read the arguments for a class from its table."""
    available = keys(cls)
    given = with_hertz_moved(cls, canonical(table, available))
    arguments = {}
    for name, key in available.items():
        with about(name):
            if name in given:
                arguments[key.attribute] = read_value(given[name], key.spec, density)
            elif key.required:
                raise InputError("is missing")
    return arguments


def with_hertz_moved(cls: type, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return a table with each shaft speed that is typed in hertz under the key for a frequency."""
    available, moved = keys(cls), dict(given)
    for name, value in given.items():
        other = available[name].spec.in_hertz if name in available else None
        if other is not None and is_in_hertz(value):
            refuse(given.get(other) is not None, f"{name}: is in hertz, and so is {other}")
            moved[other] = moved.pop(name)
    return moved


def read_value(value: Any, spec: Spec, density: float | None = None) -> Any:
    if spec.many:
        value = as_list(value) if spec.form == "text" else value
        members = value if isinstance(value, list) else [value]
        single = attrs.evolve(spec, many=False)
        return tuple(read_value(member, single, density) for member in members)
    if spec.relative and is_relative(value):
        return value
    if spec.form == "quantity":
        words = list(spec.options())
        if words and isinstance(value, str) and value.strip()[:1].isalpha():
            return pick("value", value, words)
        if spec.noun and isinstance(value, str):
            value = value.lower().strip().removesuffix(spec.noun).rstrip(" -")
        return quantities.parse(value, spec.dimension, density)
    if spec.form == "flag" and isinstance(value, str):
        return _TRUTHS[pick("value", value, _TRUTHS)]
    if spec.form == "text" and type(value) in (int, float, AsTyped, datetime.date):
        return str(value)
    if spec.form == "nested":
        return read_object(_class_for(value, spec.classes), value, density)
    return value


def _class_for(table: object, classes: tuple[type, ...]) -> type:
    if not isinstance(table, Mapping):
        forms = [
            ", ".join(f"{name} = ..." for name, key in keys(cls).items() if key.required) or "..."
            for cls in classes
        ]
        raise InputError(f"must be a table: {' or '.join(f'{{ {form} }}' for form in forms)}")
    given = set(canonical(table, {name: None for cls in classes for name in keys(cls)}))
    for cls in classes:
        if given <= set(keys(cls)):
            return cls
    raise InputError(f"{' and '.join(sorted(given))} cannot be given together")


def canonical(table: object, known: Iterable[str] | None = None) -> dict[str, Any]:
    """Return a table with its keys in their one spelling.

    With `known`, any other key is refused.
    """
    if not isinstance(table, Mapping):
        raise InputError(f"must be a table of keys, not {quote(table)}")
    options = None if known is None else list(known)
    found: dict[str, Any] = {}
    for typed, value in table.items():
        key = slug(typed) if options is None else pick("key", typed, options)
        if key in found:
            raise InputError(f"{key}: is given twice")
        found[key] = value
    return found


def write_value(value: Any, spec: Spec) -> Any:
    if spec.many:
        return [write_value(member, attrs.evolve(spec, many=False)) for member in value]
    if spec.form == "nested":
        return write_object(value)
    if spec.form == "quantity" and not isinstance(value, str):
        if isinstance(value, np.ndarray):
            raise InputError("a file holds one design, not arrays")
        return quantities.write(float(value), spec.dimension)
    return value


def write_object(item: object) -> dict[str, Any]:
    """Return an object as a table, with only what differs from the defaults."""
    table: dict[str, Any] = {"kind": item.kind} if isinstance(item, Component) else {}
    if isinstance(item, Component) and item.name is not None:
        table["name"] = item.name
    for name, key in keys(type(item)).items():
        value = key.given(item)
        if key.required or isinstance(value, np.ndarray) or value != key.default:
            table[name] = write_value(value, key.spec)
    return table
