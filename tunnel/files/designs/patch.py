"""Carry a study's changes into a design's text, and leave every other line as it was typed."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

from tunnel.core.errors import InputError
from tunnel.files.designs import writer
from tunnel.files.designs.edits import Route, Text
from tunnel.files.designs.reader import from_text
from tunnel.model.design import Design

Entry = Mapping[str, Any]
# An entry of a list is the same entry, before and after, if these keys are.
_IDENTITY = ("kind", "name", "key", "applies_to")


def patched(text: str, path: Path, after: Design) -> str:
    """Return the text of the file at `path`, changed so that it reads as the design `after`.

    A text that cannot be changed in place, such as one that extends another, is written anew.
    """
    whole = writer.text_of(after, path.parent)
    old, new = (
        writer.seen_from(path.parent, writer.to_document(one))
        for one in (from_text(text, path), after)
    )
    with suppress(InputError):
        pieces = Text(text)
        for name in old | new:
            before, now = old.get(name), new.get(name)
            if isinstance(before or now, list):
                _change_list(pieces, name, before or [], now or [])
            elif isinstance(before or now, Mapping):
                _change(pieces, (name,), before or {}, now or {})
            else:
                _change(pieces, (name,), before, now)
        if from_text(str(pieces), path) == from_text(whole, path):
            return str(pieces)
    return whole


def _change(pieces: Text, route: Route, before: Any, now: Any) -> None:
    if before == now:
        return
    if not (isinstance(before, Mapping) and isinstance(now, Mapping)):
        pieces.set(route, now)
        return
    for key in {**now, **before}:  # new keys come first, so that the table is never left empty
        _change(pieces, (*route, key), before.get(key), now.get(key))


def _change_list(pieces: Text, name: str, before: Sequence[Entry], now: Sequence[Entry]) -> None:
    old, new = ([tuple(map(one.get, _IDENTITY)) for one in each] for each in (before, now))
    stretches = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    for _, start, end, new_start, new_end in reversed(stretches):
        gone, come = before[start:end], now[new_start:new_end]
        if [one.get("kind") for one in gone] == [one.get("kind") for one in come]:
            for index, pair in enumerate(zip(gone, come, strict=True), start):
                _change(pieces, (name, index), *pair)
            continue
        for _ in gone:
            pieces.remove(name, start)
        for index, entry in enumerate(come, start):
            pieces.add(name, index, entry)
