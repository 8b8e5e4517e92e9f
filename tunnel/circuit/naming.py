"""The names by which a circuit's parts go."""

from collections import Counter
from collections.abc import Sequence


def names_of(parts: Sequence[tuple[str, str | None]]) -> tuple[str, ...]:
    """Name each part, from its kind and any name of its own. A kind that recurs is numbered."""
    kinds = Counter(kind for kind, _ in parts)
    names, seen = [], Counter[str]()
    for kind, own in parts:
        name = kind.replace("_", " ").capitalize()
        seen[kind] += 1
        if kinds[kind] > 1:
            name += f" {seen[kind]}"
        names.append(own or name)
    return tuple(names)
