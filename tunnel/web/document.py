"""Read a design's keys as they are typed. None of this needs a design that can be built."""

from collections.abc import Mapping
from typing import Any

from tunnel.circuit.naming import names_of
from tunnel.core.errors import pick, slug
from tunnel.core.fields import as_list
from tunnel.files.designs.reader import flattened
from tunnel.parts import KINDS, Component

PARTS = "component"


def typed(value: object) -> str:
    """Return a value of a file as a field shows it."""
    if isinstance(value, list | Mapping):
        return "; ".join(map(typed, as_list(value)))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)


def table_of(value: object) -> dict[str, Any]:
    return {slug(key): one for key, one in value.items()} if isinstance(value, Mapping) else {}


def is_a_loop(document: Mapping[str, Any]) -> bool:
    return slug(typed(document.get("circuit", "closed"))) == "closed"


def parts_of(document: Mapping[str, Any]) -> list[dict[str, Any]]:
    return list(map(table_of, document.get(PARTS, ())))


def part_names(document: Mapping[str, Any]) -> tuple[str, ...]:
    return names_of([(kind_named(one), typed(one.get("name"))) for one in parts_of(document)])


def kind_named(part: object) -> str:
    """Return the kind that a part is given, even if there is no such kind."""
    return slug(typed(table_of(part).get("kind", "part")))


def kind_of(part: object) -> type[Component]:
    return KINDS[pick("kind", table_of(part).get("kind"), KINDS)]


def changes_of(case: Mapping[str, Any]) -> dict[str, Any]:
    """Return what a case sets, by path."""
    changes = table_of(case).get("set")
    return dict(flattened(changes)) if isinstance(changes, Mapping) else {}
