"""Change a frozen object by paths such as "speed", "fluid.temperature" or "Corner 1.vanes"."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

import attrs

from tunnel.core.errors import InputError, about, pick, quote, refuse, slug
from tunnel.core.fields import Spec, keys

T = TypeVar("T")
# Attribute names, and indices into tuples, from an object down to one field.
Route = tuple[str | int, ...]


class Target(NamedTuple):
    """The fields that a path names: one, or one in each component of a kind."""

    routes: tuple[Route, ...]
    spec: Spec

    def under(self, *steps: str | int) -> "Target":
        return Target(tuple((*steps, *route) for route in self.routes), self.spec)


def locate(item: object, path: str) -> Target:
    """Find a dotted path of keys in an object that is made of fields."""
    return _locate(item, (type(item),), path.split("."))


def _locate(item: object, classes: tuple[type, ...], words: list[str]) -> Target:
    available = {name: key for cls in classes for name, key in keys(cls).items()}
    key, rest = available[pick("key", words[0], available)], words[1:]
    if not rest:
        return Target(((key.attribute,),), key.spec)
    if not key.spec.classes:
        raise InputError(f"{key.attribute} is a single value: it has no {quote(rest[0])}")
    held = getattr(item, key.attribute, None)
    if not key.spec.many:
        return _locate(held, key.spec.classes, rest).under(key.attribute)

    # In a list, a number names one table, and a key alone names it in them all.
    members = dict(enumerate(held or ()))
    if rest[0].isdecimal() and rest[1:]:
        members = {index: one for index, one in members.items() if index + 1 == int(rest[0])}
        rest = rest[1:]
    refuse(not members, f"{words[0]} has {len(held or ())} entries")
    return _in_each(members, rest).under(key.attribute)


def _in_each(members: Mapping[int, object], words: list[str]) -> Target:
    found = [_locate(one, (type(one),), words).under(index) for index, one in members.items()]
    return Target(tuple(route for one in found for route in one.routes), found[0].spec)


def locate_among(members: tuple[Any, ...], names: tuple[str, ...], path: str) -> Target | None:
    """Find "name.key" or "kind.key" among components. Names may hold dots themselves."""
    words = path.split(".")
    for cut in range(len(words) - 1, 0, -1):
        head = slug(".".join(words[:cut]))
        indices = [index for index, name in enumerate(names) if slug(name) == head]
        if len(indices) > 1:
            raise InputError(f"{len(indices)} components have this name. Give each its own.")
        indices = indices or [index for index, part in enumerate(members) if part.kind == head]
        if indices:
            return _in_each({index: members[index] for index in indices}, words[cut:])
    return None


def value_at(item: Any, route: Route) -> Any:
    for step in route:
        item = item[step] if isinstance(step, int) else getattr(item, step, None)
    return item


def apply(item: T, changes: Mapping[Route, Any]) -> T:
    """Return a copy with all the changes made at once, so that they need only be valid together."""
    changed: T = _apply(item, changes, ())
    return changed


def _apply(item: Any, changes: Mapping[Route, Any], classes: tuple[type, ...]) -> Any:
    if () in changes:
        item = changes[()]
    branches: dict[Any, dict[Route, Any]] = {}
    for route, value in changes.items():
        if route:
            branches.setdefault(route[0], {})[route[1:]] = value
    if not branches:
        return item

    if isinstance(item, tuple):
        members = list(item)
        for index, branch in branches.items():
            label = "component" if hasattr(item[index], "kind") else "entry"
            with about(f"{label} {quote(getattr(item[index], 'name', None) or index + 1)}"):
                members[index] = _apply(item[index], branch, ())
        return tuple(members)

    # A diameter given to a rectangle makes a circle, and a first key makes a missing table.
    cls = next(
        (cls for cls in (type(item), *classes) if attrs.has(cls) and _has(cls, branches)), None
    )
    if cls is None:
        raise InputError(f"{' and '.join(branches)} cannot be given together")
    specs = {key.attribute: key for key in keys(cls).values()}
    current: Any = item if isinstance(item, cls) else None
    values: dict[str, Any] = {}
    for name, branch in branches.items():
        spec = specs[name].spec if name in specs else Spec("nested")
        values.update(dict.fromkeys(set(spec.rivals) - set(branches)))
        values[name] = _apply(getattr(current, name, None), branch, spec.classes)
    if current is not None:
        try:
            return attrs.evolve(current, **values)
        except InputError as error:
            # A rival may be needed after all, as the angle of a diffuser that has no outlet is.
            with suppress(InputError):
                return attrs.evolve(current, **{name: values[name] for name in branches})
            raise error
    if missing := [name for name, key in specs.items() if key.required and name not in values]:
        raise InputError(f"give {' and '.join(missing)} too")
    return cls(**values)


def _has(cls: type, names: Mapping[str, Any]) -> bool:
    return set(names) <= {field.alias for field in attrs.fields(cls)}
