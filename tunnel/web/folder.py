"""The folder that was opened: its designs, the inputs of their studies, and its uploads."""

import hashlib
import json
import re
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from tunnel.core.errors import InputError, about, quote, refuse
from tunnel.files import disk
from tunnel.files.curves.reader import TABLE_SUFFIXES
from tunnel.files.designs.reader import LARGEST_DESIGN
from tunnel.files.tables.grid import LARGEST_TABLE
from tunnel.files.text.encodings import decode

INPUTS = ".studies.json"
_FORMAT = 1
_KINDS_OF_INPUT = ("entries", "tables", "grids")
_LARGEST_INPUTS = 8 * LARGEST_DESIGN
_PLAIN_NAME = re.compile(r'[^./\\\x00-\x1f:*?"<>|][^/\\\x00-\x1f:*?"<>|]{0,120}')
_MOST_LISTED = 200


class Changed(Exception):
    """The error that a file is not the one that was opened."""


class Stored(NamedTuple):
    text: str
    inputs: Mapping[str, Any]
    stamp: str | None  # it changes whenever its files do. A shipped design has none
    doubt: str = ""


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self._writing = threading.Lock()

    def inside(self, path: Path) -> Path:
        refuse(
            not path.resolve().is_relative_to(self.root),
            f"{path.name}: is outside the folder that was opened",
        )
        return path

    def path(self, name: str, suffixes: Iterable[str] = (".toml",)) -> Path:
        plain = bool(_PLAIN_NAME.fullmatch(name)) and name.isprintable()
        refuse(not plain, f"{quote(name)} is not the name of a file in this folder")
        endings = tuple(suffixes)
        refuse(
            not name.lower().endswith(endings), f"{name}: its name must end in {', '.join(endings)}"
        )
        return self.inside(self.root / name)

    def _listed(self, suffixes: Iterable[str]) -> Iterator[str]:
        for entry in sorted(self.root.iterdir()):
            with suppress(InputError):
                if self.path(entry.name, suffixes).is_file():
                    yield entry.name

    def designs(self) -> list[str]:
        return [name for name in self._listed([".toml"]) if name != "pyproject.toml"][:_MOST_LISTED]

    def _inputs_path(self, name: str) -> Path:
        return self.inside(self.path(name).with_suffix(INPUTS))

    def read(self, name: str) -> Stored:
        """Return a design's text, with what its studies were given when it was saved."""
        with about(name):
            content = disk.read_bytes(self.path(name), LARGEST_DESIGN)
            text = decode(content).text
        beside = self._inputs_path(name)
        if not beside.exists():
            return Stored(text, {}, stamp_of(content))
        with about(beside.name):
            kept = disk.read_bytes(beside, _LARGEST_INPUTS)
        stamp = stamp_of(content + kept)
        if (record := _record_in(kept)) is None:
            return Stored(text, {}, stamp, f"{beside.name} cannot be read, so it is not used.")
        is_older = record.get("design") != stamp_of(content)
        doubt = f"{name} has changed since its readings and bids were saved. Check that they apply."
        return Stored(text, record["inputs"], stamp, doubt * is_older)

    def save(
        self, name: str, text: str, inputs: Mapping[str, Any], stamp: str | None, *, force: bool
    ) -> str:
        """Write a design, and any inputs of its studies beside it. Return the new stamp.

        Unless forced, it goes only over the file of that `stamp`, or where there is no file.
        """
        path, content = self.path(name), text.encode(errors="replace")
        refuse(len(content) > LARGEST_DESIGN, "the design is larger than the limit of 1 MB")
        beside, files = self._inputs_path(name), {path.name: content}
        if inputs:
            record = {"format": _FORMAT, "design": stamp_of(content), "inputs": inputs}
            files[beside.name] = json.dumps(record, indent=1).encode()
            refuse(len(files[beside.name]) > _LARGEST_INPUTS, "its grids are too large to save")
        with self._writing:
            if path.exists() and not force and self.read(name).stamp != stamp:
                raise Changed
            old = disk.read_bytes(beside, _LARGEST_INPUTS) if beside.exists() else None
            if old is not None and _record_in(old) is None:  # it is not ours to destroy
                files[f"{beside.name}.unread"] = old
            disk.write_together(self.root, files)
            if not inputs:
                beside.unlink(missing_ok=True)
        return stamp_of(content + files.get(beside.name, b""))

    def keep_upload(self, name: str, content: bytes) -> str:
        """Keep a file under its own name, or with a number if another file has that."""
        wanted = self.path(name, TABLE_SUFFIXES)
        with self._writing:
            for number in count(1):
                path = wanted.with_stem(f"{wanted.stem}-{number}") if number > 1 else wanted
                if not (path.exists() or path.is_symlink()):
                    disk.write_bytes(path, content)
                    break
                with suppress(InputError):
                    if disk.read_bytes(path, LARGEST_TABLE) == content:
                        break
        return path.name


def _record_in(content: bytes) -> dict[str, Any] | None:
    with suppress(ValueError, LookupError, TypeError, RecursionError):
        record: dict[str, Any] = json.loads(decode(content).text)
        if record["format"] == _FORMAT and are_inputs(record["inputs"]):
            return record
    return None


def are_inputs(inputs: Any) -> bool:
    """Say whether what a file holds has the form of a work's inputs."""
    with suppress(AttributeError, LookupError, TypeError):
        entries, tables, grids = (inputs.get(one, {}).values() for one in _KINDS_OF_INPUT)
        return (
            all(isinstance(typed, dict) for typed in entries)
            and all(facts["file"] == name for given in tables for name, facts in given.items())
            and all(isinstance(row, list) for grid in grids for row in grid.get("rows", ()))
        )
    return False


def stamp_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
