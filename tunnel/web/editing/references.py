"""Keep what names a part in step with it, when parts are renamed, moved, added or removed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tunnel.core.errors import quote, slug
from tunnel.files.designs.edits import Text, document_of
from tunnel.web.document import PARTS, changes_of, kind_named, part_names, parts_of, table_of, typed
from tunnel.web.wording import plain

# Each old name as a slug, with the new one, or None if the part is gone.
Renaming = Mapping[str, str | None]


def followed(before: str, after: str, places: Sequence[int | None]) -> tuple[str, list[str]]:
    """Return the text `after` with its references mended, and what went with a removed part.

    `places` gives the index that each part of the text `before` has now.
    """
    old, document = document_of(before), document_of(after)
    names = part_names(document)
    pairs = zip(part_names(old), places, strict=True)
    now = {name: None if place is None else names[place] for name, place in pairs}
    renaming: dict[str, str | None] = dict.fromkeys(_kinds(old) - _kinds(document))
    renaming |= {slug(name): new for name, new in now.items() if new != name}
    if not renaming:
        return after, []
    pieces = Text(after)
    _in_sections(pieces, document, renaming, old)
    _in_prices(pieces, document, now)
    gone = [
        *_in_cases(pieces, document, renaming),
        *_in_tolerances(pieces, document, renaming),
        *_in_calibrations(pieces, document, renaming),
    ]
    return str(pieces), gone


def _kinds(document: Mapping[str, Any]) -> set[str]:
    return set(map(kind_named, parts_of(document)))


def _entries(document: Mapping[str, Any], name: str) -> list[tuple[int, dict[str, Any]]]:
    """Return a list's tables, the last first, so that each can be removed in turn."""
    held = document.get(name)
    return list(enumerate(map(table_of, held if isinstance(held, list) else ())))[::-1]


def _moved(path: str, renaming: Renaming) -> str | None:
    """Return a path with its part's new name, or None if that part is gone."""
    words = path.split(".")
    for cut in range(len(words) - 1, 0, -1):
        if (head := slug(".".join(words[:cut]))) in renaming:
            return renaming[head] and ".".join([str(renaming[head]), *words[cut:]])
    return path


def _in_sections(
    pieces: Text, document: Mapping[str, Any], renaming: Renaming, old: Mapping[str, Any]
) -> None:
    inlets = {
        slug(name): table_of(part).get("inlet")
        for name, part in zip(part_names(old), old[PARTS], strict=True)
    }
    for index, part in _entries(document, PARTS):
        for key, section in part.items():
            like = slug(typed(table_of(section).get("like")))
            if new := renaming.get(like):
                pieces.set((PARTS, index, key, "like"), new)
            elif like in renaming and inlets.get(like):
                pieces.set((PARTS, index, key), inlets[like])


def _in_cases(pieces: Text, document: Mapping[str, Any], renaming: Renaming) -> Iterator[str]:
    for index, case in _entries(document, "case"):
        changes, name = changes_of(case), quote(case.get("name"))
        moved = {path: _moved(path, renaming) for path in changes}
        kept = {new: changes[path] for path, new in moved.items() if new}
        if changes and not kept:
            pieces.remove("case", index)
            yield f"the case {name}"
        elif kept != changes:
            pieces.set(("case", index, "set"), kept)
            yield from [f"its change in the case {name}"] * (len(kept) < len(changes))


def _in_tolerances(pieces: Text, document: Mapping[str, Any], renaming: Renaming) -> Iterator[str]:
    for index, tolerance in _entries(document, "tolerance"):
        path = typed(tolerance.get("key"))
        if (new := _moved(path, renaming)) is None:
            pieces.remove("tolerance", index)
            yield f"the tolerance on {plain(path)}"
        elif new != path:
            pieces.set(("tolerance", index, "key"), new)


def _in_calibrations(
    pieces: Text, document: Mapping[str, Any], renaming: Renaming
) -> Iterator[str]:
    for index, calibration in _entries(document, "calibration"):
        subject = typed(calibration.get("applies_to"))
        if slug(subject) in renaming and renaming[slug(subject)] is None:
            pieces.remove("calibration", index)
            yield f"the calibration of {subject}"
            continue
        if new := renaming.get(slug(subject)):
            pieces.set(("calibration", index, "applies_to"), new)
        for place, part in _entries(calibration, "parts"):
            if new := renaming.get(slug(typed(part.get("name")))):
                pieces.set(("calibration", index, "parts", place, "name"), new)


def _in_prices(pieces: Text, document: Mapping[str, Any], now: Mapping[str, str | None]) -> None:
    """Rename the part within the name of a remedy, such as "open Screen 1"."""
    longest_first = sorted(now, key=len, reverse=True)
    any_name = re.compile(rf"(?<= )({'|'.join(map(re.escape, longest_first))})(?= |$)")
    for index, price in _entries(table_of(document.get("cost")), "price"):
        remedy = typed(price.get("remedy"))
        if (new := any_name.sub(lambda name: now[name[0]] or name[0], remedy)) != remedy:
            pieces.set(("cost", "price", index, "remedy"), new)
