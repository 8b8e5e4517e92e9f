"""Run the workbench, on this machine alone."""

import errno
import mimetypes
import os
import secrets
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import uvicorn

from tunnel.core.data import shipped
from tunnel.core.errors import InputError
from tunnel.files.designs.reader import find
from tunnel.web.app import application
from tunnel.web.guard import LOOPBACK
from tunnel.web.workbench import Workbench

USUAL_PORT = 8765
_PORTS_TRIED = 50
_PATIENCE = 30  # seconds for the requests in hand, once it is asked to stop


class _Server(uvicorn.Server):
    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Hang up first, so that a request that is only half sent is not waited for."""
        for connection in list(self.server_state.connections):
            connection.transport.close()
        await super().shutdown(sockets)


def serve(design: str | None, port: int | None, announce: Callable[[str], object]) -> None:
    """Serve the workbench until Ctrl-C, or until the system asks it to stop.

    `announce` is given the address, once that can be opened.
    """
    name_media_types()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    bench, token = _workbench(design), secrets.token_hex(16)
    with _listening(port) as listener, suppress(KeyboardInterrupt):
        bound = listener.getsockname()[1]
        config = uvicorn.Config(
            application(bench, token, bound),
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_PATIENCE,
        )
        try:
            announce(f"http://{LOOPBACK}:{bound}/?token={token}")
            _Server(config).run([listener])
        finally:
            bench.jobs.close()


def _workbench(design: str | None) -> Workbench:
    """Return a workbench in the design's folder, or else in the current one."""
    if design is None:
        return Workbench(Path.cwd(), None)
    path = find(design)
    if path.parent == shipped("designs") and not Path(design).exists():
        return Workbench(Path.cwd(), {"shipped": path.stem})
    bench = Workbench(path.resolve().parent, {"file": path.resolve().name})
    bench.folder.path(path.resolve().name)
    return bench


def _listening(port: int | None) -> socket.socket:
    """Listen on the port that is asked for, or else on the first free one from the usual."""
    for tried in range(USUAL_PORT, USUAL_PORT + _PORTS_TRIED) if port is None else [port]:
        try:
            listener = socket.create_server((LOOPBACK, tried))
        except OSError as error:
            reason = (
                "is in use"
                if error.errno == errno.EADDRINUSE
                else f"cannot be used ({os.strerror(error.errno or 0)})"
            )
        else:
            # Or each reply's body would wait for the acknowledgement of its headers.
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return listener
    raise InputError(f"port {tried} {reason}. Choose another with --port, or leave that out.")


def name_media_types() -> None:
    """Set the type of each static file, which the registry of Windows may have wrong."""
    for suffix, kind in {
        ".js": "text/javascript",
        ".css": "text/css",
        ".svg": "image/svg+xml",
    }.items():
        mimetypes.add_type(kind, suffix)
