"""The folder that was opened: its designs, its uploads, and the drafts of unsaved work."""

import hashlib
import json
import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from tunnel.core.errors import InputError, about, quote, refuse
from tunnel.files import disk
from tunnel.files.curves.reader import TABLE_SUFFIXES
from tunnel.files.designs.reader import LARGEST_DESIGN
from tunnel.files.tables.grid import LARGEST_TABLE
from tunnel.files.text.encodings import decode

DRAFTS = ".tunnel-drafts"
_PLAIN_NAME = re.compile(r'[^./\\\x00-\x1f:*?"<>|][^/\\\x00-\x1f:*?"<>|]{0,120}')
_MOST_LISTED = 200


class Changed(Exception):
    """The error that a file is not the one that was opened."""


class Draft(NamedTuple):
    tab: str
    name: str
    text: str
    stamp: str | None  # of the file that it started from. None if there was none


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self._writing = threading.Lock()

    def _inside(self, path: Path) -> Path:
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
        return self._inside(self.root / name)

    def _listed(self, suffixes: Iterable[str]) -> Iterator[str]:
        for entry in sorted(self.root.iterdir()):
            with suppress(InputError):
                if self.path(entry.name, suffixes).is_file():
                    yield entry.name

    def designs(self) -> list[str]:
        return [name for name in self._listed([".toml"]) if name != "pyproject.toml"][:_MOST_LISTED]

    def read(self, name: str) -> tuple[str, str]:
        """Return a design's text, and its stamp."""
        path = self.path(name)
        with about(name):
            content = disk.read_bytes(path, LARGEST_DESIGN)
            return decode(content).text, stamp_of(content)

    def save(self, name: str, text: str, stamp: str | None, *, force: bool) -> str:
        """Write a design.

        Unless forced, it goes only over the file of that `stamp`, or where there is no file.
        """
        path, content = self.path(name), text.encode(errors="replace")
        refuse(len(content) > LARGEST_DESIGN, "the design is larger than the limit of 1 MB")
        with self._writing:
            if path.exists() and not force and self.read(name)[1] != stamp:
                raise Changed
            disk.write_bytes(path, content)
        return stamp_of(content)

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

    def _draft_path(self, tab: str) -> Path:
        refuse(not re.fullmatch(r"[\w-]{8,64}", tab, re.ASCII), "this tab has no name")
        return self._inside(self.root / DRAFTS / f"{tab}.json")

    def keep_draft(self, draft: Draft) -> None:
        path = self._draft_path(draft.tab)
        with self._writing:
            disk.folder(path.parent)
            disk.write_bytes(path, json.dumps(draft[1:]).encode())

    def drop_draft(self, tab: str) -> None:
        path = self._draft_path(tab)
        with self._writing, suppress(OSError):
            path.unlink(missing_ok=True)
            path.parent.rmdir()

    def drafts(self) -> list[Draft]:
        """Return the drafts, the newest first."""
        found = []
        for entry in (self.root / DRAFTS).glob("*.json"):
            with suppress(OSError, ValueError, TypeError):
                content = disk.read_bytes(self._draft_path(entry.stem), 8 * LARGEST_DESIGN)
                found.append((entry.stat().st_mtime, Draft(entry.stem, *json.loads(content))))
        return [draft for _, draft in sorted(found, key=lambda one: -one[0])]


def stamp_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
