"""Unsaved work, kept in the folder so that it outlasts the tab and the server."""

import json
import re
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tunnel.core.errors import InputError, refuse
from tunnel.files import disk
from tunnel.files.designs.edits import document_of
from tunnel.files.designs.reader import LARGEST_DESIGN
from tunnel.web.folder import Folder, are_inputs, stamp_of

DRAFTS = ".tunnel-drafts"


class Draft(NamedTuple):
    name: str
    text: str
    stamp: str | None  # of the file that it started from. None if there was none
    inputs: Mapping[str, Any] = {}


class Kept(NamedTuple):
    key: str
    draft: Draft
    written: float  # seconds since the epoch

    @property
    def title(self) -> str:
        with suppress(InputError):
            return str(document_of(self.draft.text).get("title", self.draft.name))
        return self.draft.name

    @property
    def when(self) -> str:
        return time.strftime("%d %b, %H:%M", time.localtime(self.written))


class Drafts:
    """Each draft is named after its content, so that no two pieces of work share a file."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._writing = folder, threading.Lock()

    def _path(self, key: str) -> Path:
        refuse(not re.fullmatch(r"[\w-]{8,64}", key, re.ASCII), "there is no such draft")
        return self._folder.inside(self._folder.root / DRAFTS / f"{key}.json")

    def keep(self, draft: Draft) -> str:
        """Write a draft, and return its key."""
        content = json.dumps(draft).encode()
        path = self._path(key := stamp_of(content))
        with self._writing:
            disk.folder(path.parent)
            disk.write_bytes(path, content)
        return key

    def drop(self, key: str) -> None:
        path = self._path(key)
        with self._writing, suppress(OSError):
            path.unlink(missing_ok=True)
            path.parent.rmdir()

    def read(self, key: str) -> Kept:
        path = self._path(key)
        try:
            draft = Draft(*json.loads(disk.read_bytes(path, 8 * LARGEST_DESIGN)))
            if isinstance(draft.name + draft.text, str) and are_inputs(draft.inputs):
                return Kept(key, draft, path.stat().st_mtime)
        except (OSError, ValueError, TypeError, RecursionError):
            pass
        raise InputError("That unsaved work is gone. Another tab has saved it, or carried it on.")

    def listed(self) -> list[Kept]:
        """Return the drafts, the newest first."""
        found = []
        for entry in (self._folder.root / DRAFTS).glob("*.json"):
            with suppress(InputError):
                found.append(self.read(entry.stem))
        return sorted(found, key=lambda one: -one.written)
