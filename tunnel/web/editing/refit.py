"""Make the rest of a circuit fit a test section that has been resized."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

from tunnel.core.errors import InputError, slug
from tunnel.core.fields import AUTO, is_relative, keys
from tunnel.core.units import AREA, BORE, LENGTH, SHAFT_SPEED, Dimension, show
from tunnel.files.designs.edits import Route, Text, document_of
from tunnel.files.designs.objects import read_value
from tunnel.files.designs.reader import from_text
from tunnel.files.text import quantities
from tunnel.parts import Component
from tunnel.report.blocks import joined
from tunnel.web.document import (
    PARTS,
    is_a_loop,
    kind_named,
    kind_of,
    part_names,
    parts_of,
    table_of,
    typed,
)

Size = tuple[float, ...]  # a section's width and height, in m
_SECTIONS = ("inlet", "outlet", "throat")
# Their lengths go by their cells and their rows, or were just typed.
_KEEP_THEIR_LENGTH = ("honeycomb", "cooler", "filter", "test_section")
_SAFE_HALF_ANGLE = "2.5 deg"
_MOST_TRIED = 12  # parts, whose lengths are tried in pairs
_DIGITS = 3
_TEXTS_KEPT = 4  # one edit asks the size of the text before it and after it


class _Sizing(NamedTuple):
    route: Route  # of the typed section that sets the test section's size
    table: Mapping[str, Any]


@lru_cache(maxsize=_TEXTS_KEPT)
def size_of(text: str) -> Size | None:
    """Return the size of the test section, if the text gives one that can be read."""
    with suppress(InputError):
        document = document_of(text)
        if "extends" not in document and (sizing := _sizing(document)):
            return _size(sizing.table)
    return None


def _test_section(parts: Sequence[Mapping[str, Any]]) -> int | None:
    kinds = list(map(kind_named, parts))
    return kinds.index("test_section") if "test_section" in kinds else None


def _sizing(document: Mapping[str, Any]) -> _Sizing | None:
    parts = parts_of(document)
    if (own := _test_section(parts)) is None:
        return None
    ahead = ((index, key) for index in reversed(range(own)) for key in ("outlet", "inlet"))
    for index, key in ((own, "inlet"), *ahead):
        if "area_ratio" in parts[index] and key not in parts[index]:
            return None
        if table := table_of(parts[index].get(key)):
            return _Sizing((PARTS, index, key), table)
    return None


def _size(table: Mapping[str, Any]) -> Size | None:
    if "like" in table:
        return None
    section = read_value(table, keys(Component)["inlet"].spec)
    return float(section.width), float(section.height)


def scaled(text: str, path: Path, was: Size) -> tuple[str, str]:
    """Scale the other parts as the test section was scaled. Return the text, and what was done."""
    document, now, pieces = document_of(text), size_of(text), Text(text)
    if now is None or (sizing := _sizing(document)) is None:
        raise InputError("Give the test section a size that can be read first.")
    wider, taller = (new / old for new, old in zip(now, was, strict=True))
    mean = math.sqrt(wider * taller)
    factors = {"width": wider, "height": taller, "area": mean**2}
    for index, part in enumerate(parts_of(document)):
        own, is_kept = keys(kind_of(part)), kind_of(part).kind in _KEEP_THEIR_LENGTH
        for key, value in part.items():
            route, section = (PARTS, index, key), table_of(value)
            if key in _SECTIONS and route != sizing.route and "like" not in section:
                new = sizing.table if _size(section) == was else _grown(section, factors, mean)
                pieces.set(route, new)
            elif key in own and own[key].spec.dimension is LENGTH and key != "rise":
                stays = is_kept or is_relative(value)
                pieces.set(route, value if stays else _times(value, mean, LENGTH))
    said = "The other parts are scaled. Screens, honeycombs and cases stay as they were."
    curve = table_of(document.get("curve"))
    if curve.keys() >= {"family", "diameter", "rpm"} and "flow" not in curve:
        pieces.set(("curve", "diameter"), _times(curve["diameter"], mean, BORE))
        pieces.set(("curve", "rpm"), _times(curve["rpm"], 1 / mean, SHAFT_SPEED))
        said += " The generic fan is scaled too, at the same tip speed."
    with suppress(InputError):  # a loop that is not yet whole stays open
        closed, how = reclosed(str(pieces), path)
        return closed, f"{said} {how}".strip()
    return str(pieces), said


def _grown(section: Mapping[str, Any], factors: Mapping[str, float], mean: float) -> dict[str, Any]:
    dimensions = {key: AREA if key == "area" else BORE for key in section if key != "shape"}
    sizes = {
        key: _times(section[key], factors.get(key, mean), dimension)
        for key, dimension in dimensions.items()
    }
    return {**section, **sizes}


def _times(value: Any, factor: float, dimension: Dimension) -> Any:
    if math.isclose(factor, 1.0):
        return value
    return show(quantities.parse(value, dimension) * factor, dimension, _DIGITS)


def reclosed(text: str, path: Path) -> tuple[str, str]:
    """Join the test section to the part ahead, and free the lengths that close the loop.

    Of the ways to close it, the one with the fewest faults, and then the least change, is taken.
    """
    text, said = _joined(text)
    with suppress(InputError):
        if not any(one.rule == "closure" for one in from_text(text, path).solve().findings):
            return text, said
    trials = list(_trials(text, path))
    if not trials:
        raise InputError("No lengths close this loop. Check its corners and its sections.")
    _, closed, how = min(trials)
    return closed, f"{said} {how}".strip()


def _joined(text: str) -> tuple[str, str]:
    document = document_of(text)
    parts, names = parts_of(document), part_names(document)
    own = _test_section(parts)
    if own is None or "inlet" not in parts[own]:
        return text, ""
    behind = range(own + 1, len(parts)) if is_a_loop(document) else range(0)
    upstream = [*reversed(range(own)), *reversed(behind)]
    ahead = next((at for at in upstream if parts[at].keys() & {"outlet", "area_ratio"}), None)
    if ahead is None or kind_of(parts[ahead]).kind not in ("contraction", "transition"):
        return text, ""
    outlet = table_of(parts[ahead].get("outlet"))
    if "like" in outlet or outlet == table_of(parts[own]["inlet"]):
        return text, ""
    pieces = Text(text)
    pieces.set((PARTS, ahead, "outlet"), {"like": names[own]}, ["area_ratio"])
    return str(pieces), f"{names[ahead]} now ends in the test section's size."


def _trials(text: str, path: Path) -> Iterator[tuple[tuple[float, ...], str, str]]:
    """Yield each way to close the loop: its faults and its change, its text, and what it did."""
    parts = parts_of(document_of(text))
    free = {index for index, part in enumerate(parts) if slug(typed(part.get("length"))) == AUTO}
    kinds = [kind_of(part).kind for part in parts]
    straight = [
        index
        for index, part in enumerate(parts)
        if kinds[index] in ("duct", "diffuser") and "half_angle" not in part
    ]
    # A loop whose corners touch has no length across it, and closes by one length alone.
    for freed in (*combinations(straight[:_MOST_TRIED], 2), *zip(straight[:_MOST_TRIED])):
        pieces = Text(text)
        for index in free - set(freed):
            is_a_diffuser = kinds[index] == "diffuser"
            pieces.set((PARTS, index, "length"), None if is_a_diffuser else "1 D")
            if is_a_diffuser:
                pieces.set((PARTS, index, "half_angle"), _SAFE_HALF_ANGLE)
        for index in freed:
            pieces.set((PARTS, index, "length"), AUTO)
        with suppress(InputError):
            result = from_text(str(pieces), path).solve()
            if any(one.rule == "closure" for one in result.findings):
                continue
            places = [result.circuit.listed[index] for index in freed]
            levels = [one.level for one in result.findings]
            changes = (
                _change(parts[at], one.length) for at, one in zip(freed, places, strict=True)
            )
            rank = levels.count("fail"), levels.count("warning"), -len(freed), sum(changes)
            lengths = [f"{one.name} is {show(one.length, LENGTH, _DIGITS)}" for one in places]
            said = f"To close the loop, {joined(lengths)}, and will follow later changes."
            for fixed in (result.circuit.listed[index] for index in sorted(free - set(freed))):
                length = show(fixed.length, LENGTH, _DIGITS)
                said += f" {fixed.name} no longer closes it, and is {length}."
            yield rank, str(pieces), said


def _change(part: Mapping[str, Any], length: Any) -> float:
    """Return how far a typed length moves, as the size of the logarithm of the ratio."""
    before = part.get("length")
    if before is None or is_relative(before):
        return 0.0
    return abs(math.log(length / max(quantities.parse(before, LENGTH), 1e-9)))
