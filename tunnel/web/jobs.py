"""Long work, each piece in its own process: it never holds up an edit, and can be stopped."""

import multiprocessing
import os
import secrets
import signal
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from tunnel.core.errors import InputError, pick, refuse
from tunnel.core.notation import printed_in
from tunnel.core.progress import heard_by
from tunnel.files.disk import confined_to, noting_versions
from tunnel.web.studies.tasks import TASKS, Order, run
from tunnel.web.wording import plain_error

_MOST_AT_ONCE = 8
_ABANDONED = 120.0  # seconds in which a page has not asked after its job
_NICENESS = 5
# These are loaded once, in the process that the jobs are forked from.
_PRELOADED = [
    __name__,
    "tunnel.web.studies.warm",
    "tunnel.api.report",
    "tunnel.report.pages.report",
]


class _Job:
    def __init__(self, study: str, order: Order, units: str | None) -> None:
        context = _context()
        self._pipe, theirs = context.Pipe(duplex=False)
        self._process = context.Process(
            target=_work, args=(study, order, units, theirs), daemon=True
        )
        self._process.start()
        theirs.close()
        self._state: dict[str, Any] = {"done": False, "progress": None}
        self.asked = time.monotonic()

    def state(self) -> dict[str, Any]:
        self.asked = time.monotonic()
        try:
            while not self._state["done"] and self._pipe.poll():
                self._state |= self._pipe.recv()
        except (EOFError, OSError):
            self._state |= {"done": True, "error": "The study failed. The terminal says why."}
        return self._state

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()


class Jobs:
    def __init__(self) -> None:
        self._running: dict[str, _Job] = {}
        self._lock = threading.RLock()

    def start(self, study: str, order: Order, units: str | None) -> str:
        study = pick("study", study, TASKS)
        with self._lock:
            for name, job in list(self._running.items()):
                if time.monotonic() - job.asked > _ABANDONED:
                    self.cancel(name)
            refuse(len(self._running) >= _MOST_AT_ONCE, "Too many studies are running. Cancel one.")
            name = secrets.token_hex(8)
            self._running[name] = _Job(study, order, units)
        return name

    def state(self, name: str) -> dict[str, Any]:
        with self._lock:
            if name not in self._running:
                return {"done": True, "error": "The study was cancelled."}
            state = self._running[name].state()
            if state["done"]:
                self.cancel(name)
            return state

    def cancel(self, name: str) -> None:
        with self._lock:
            if job := self._running.pop(name, None):
                job.stop()

    def close(self) -> None:
        for name in list(self._running):
            self.cancel(name)


def _context() -> Any:
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_PRELOADED)
    return context


def _work(study: str, order: Order, units: str | None, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server stops it
    with suppress(AttributeError):
        os.nice(_NICENESS)

    def progress(doing: str, done: int, total: int | None) -> None:
        pipe.send({"doing": doing, "progress": done / total if total else None})

    root = order.work.root
    # A broken pipe means that the server is gone, and nobody is waiting.
    with suppress(BrokenPipeError), noting_versions() as read:
        try:
            with confined_to(root), printed_in(units), heard_by(progress):
                outcome = run(study, order)
        except InputError as error:
            outcome = {"error": plain_error(error, root)}
        own = (path for path in read if path.is_relative_to(root))
        versions = {str(path.relative_to(root)): read[path] for path in own}
        pipe.send({"done": True, "versions": versions, **outcome})
