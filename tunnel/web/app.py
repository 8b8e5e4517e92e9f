"""The workbench's addresses."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from tunnel.core.errors import InputError, about, pick
from tunnel.core.notation import printed_in
from tunnel.files.designs.reader import LARGEST_DESIGN
from tunnel.files.disk import confined_to
from tunnel.files.tables.grid import LARGEST_TABLE
from tunnel.files.text.encodings import decode
from tunnel.web.folder import Changed
from tunnel.web.guard import Guard, TooLarge, body_within
from tunnel.web.page import page
from tunnel.web.wording import plain_error
from tunnel.web.workbench import ACTIONS, Message, Workbench

_LARGEST_REQUEST = 3 * LARGEST_DESIGN  # a design, escaped as JSON
_MALFORMED = (LookupError, TypeError, AttributeError, ValueError, RecursionError)
_KINDS: dict[str, Any] = {
    **dict.fromkeys(("name", "text", "file", "job", "task", "subject", "step"), str),
    **dict.fromkeys(("draft", "stamp"), str | None),
    "inputs": dict,
}


def application(bench: Workbench, token: str, port: int) -> ASGIApp:
    root = bench.folder.root

    def answered(work: Callable[[], Message]) -> Response:
        """Do the work, and reply.

        Bad input is an ordinary reply, so that the browser logs no error for it.
        """
        try:
            with confined_to(root):
                return _reply(work())
        except Changed:
            return _reply({"conflict": True})
        except InputError as error:
            return _reply({"error": plain_error(error, root)})

    async def front(_: Request) -> Response:
        return HTMLResponse(page(token, root))

    async def act(request: Request) -> Response:
        content = await body_within(request, _LARGEST_REQUEST)
        try:
            asked = json.loads(content)
            action = getattr(bench, pick("action", request.path_params["action"], ACTIONS))
            for key, kind in _KINDS.items():
                if key in asked and not isinstance(asked[key], kind):
                    raise TypeError(key)
        except _MALFORMED:
            return _reply({"error": "The request is not one that the page sends."}, 400)

        def work() -> Message:
            with printed_in(asked.get("units")):
                return dict(action(asked))

        try:
            return await run_in_threadpool(answered, work)
        except _MALFORMED:
            return _reply(
                {"error": "The request lacks something, or names what is not there."}, 400
            )

    async def upload(request: Request) -> Response:
        name = request.query_params.get("name", "")
        is_design = name.lower().endswith(".toml")
        content = await body_within(request, LARGEST_DESIGN if is_design else LARGEST_TABLE)

        def work() -> Message:
            if not is_design:
                return {"name": bench.folder.keep_upload(name, content)}
            with about(bench.folder.path(name).name):
                return {"name": name, "text": decode(content).text, "inputs": {}, "stamp": None}

        return await run_in_threadpool(answered, work)

    def too_large(_: Request, error: Exception) -> Response:
        return _reply({"error": str(error)}, 413)

    def gone(*_: object) -> Response:
        """Answer a browser that left in mid-request. Nobody reads it."""
        return Response(status_code=400)

    routes = [
        Route("/", front),
        Route(f"/{token}/upload", upload, methods=["POST"]),
        Route(f"/{token}/{{action}}", act, methods=["POST"]),
        Mount(f"/{token}/static", StaticFiles(directory=Path(__file__).with_name("static"))),
    ]
    handlers: dict[Any, Any] = {TooLarge: too_large, ClientDisconnect: gone}
    return Guard(Starlette(routes=routes, exception_handlers=handlers), token, port)


def _reply(message: Message, status: int = 200) -> Response:
    return Response(json.dumps(message), status, media_type="application/json")
