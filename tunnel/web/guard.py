"""Let in only the browser that was given the printed address."""

import secrets
from urllib.parse import parse_qs

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tunnel.files.disk import MEGABYTE

LOOPBACK = "127.0.0.1"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "content-security-policy": _POLICY,
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-store",
}


class TooLarge(Exception):
    def __init__(self, limit: int) -> None:
        super().__init__(f"It is larger than the limit of {limit // MEGABYTE} MB.")


class Guard:
    """The page's address has the token as a query, and every other one starts with it.

    A cookie would not do: a browser sends it to every port of the host.
    """

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app, self._token = app, token.encode()
        self._hosts = {f"{host}:{port}" for host in (LOOPBACK, "localhost")}

    def _refusal(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        if headers.get("host") not in self._hosts:
            return "This is not the host that the workbench serves."
        if headers.get("origin", f"http://{headers['host']}") != f"http://{headers['host']}":
            return "The request comes from another site."
        given = scope["path"].split("/")[1] if scope["path"].startswith("/") else ""
        if scope["path"] == "/":
            given = parse_qs(scope["query_string"].decode("latin-1")).get("token", [""])[0]
        if not secrets.compare_digest(given.encode(errors="replace"), self._token):
            return "Open the address that tunnel serve printed, with its token."
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "http":
            refusal = self._refusal(scope)
            answer = self._app if refusal is None else PlainTextResponse(refusal, 403)
            await answer(scope, receive, send_guarded)


async def body_within(request: Request, limit: int) -> bytes:
    """Read a request's body, and stop as soon as it passes a limit in bytes."""
    stated = request.headers.get("content-length", "")
    if stated.isdecimal() and int(stated) > limit:
        raise TooLarge(limit)
    content = bytearray()
    async for chunk in request.stream():
        content += chunk
        if len(content) > limit:
            raise TooLarge(limit)
    return bytes(content)
