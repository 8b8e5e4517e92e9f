"""A workbench in its own process, as a user starts it, and requests to it."""

import http.client
import json
import os
import signal
import subprocess
import sys
import time
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

# The executable of another install, such as a wheel's, may stand in.
_OTHER = os.environ.get("TUNNEL_SERVED_BY")
COMMAND = [_OTHER] if _OTHER else [sys.executable, "-m", "tunnel"]
PATIENCE = 120  # seconds


class Reply(NamedTuple):
    status: int
    headers: dict
    text: str


class Served:
    def __init__(self, folder, *arguments, port=0):
        self.folder = folder
        self.process = subprocess.Popen(
            [*COMMAND, "serve", *arguments, "--port", str(port), "--no-browser"],
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        first_line = self.process.stdout.readline()
        assert first_line, self.process.stderr.read()
        self.address = first_line.split()[-1]
        parts = urlsplit(self.address)
        self.port, (self.token,) = parts.port, parse_qs(parts.query)["token"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            self.stop()

    def stop(self, by=signal.SIGINT):
        """It gives the exit status, and what was written to standard error."""
        self.process.send_signal(by)
        try:
            _, errors = self.process.communicate(timeout=PATIENCE)
        finally:
            self.process.kill()
        return self.process.returncode, errors

    def connection(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)

    def request(self, method, path, body=None, **headers):
        connection = self.connection()
        try:
            connection.request(method, path, body, headers)
            reply = connection.getresponse()
            return Reply(reply.status, dict(reply.getheaders()), reply.read().decode())
        finally:
            connection.close()

    def ask(self, action, **message):
        return json.loads(self.request("POST", f"/{self.token}/{action}", json.dumps(message)).text)

    def upload(self, name, content):
        return json.loads(self.request("POST", f"/{self.token}/upload?name={name}", content).text)

    def view(self, text, **more):
        return self.ask("view", name="design.toml", text=text, **more)

    def edit(self, text, action, *route, value="", **more):
        return self.view(text, edit={"action": action, "route": route, "value": value}, **more)

    def start(self, task, text, subject="", tables=None, **entries):
        """Tables are lists of files, or of their facts, by the name that their steps share."""
        given = {
            name: {one["file"]: one for one in map(_facts, files)}
            for name, files in (tables or {}).items()
        }
        work = {"name": "design.toml", "text": text}
        inputs = {"entries": {task: entries}, "tables": given}
        return self.ask("run", task=task, subject=subject, inputs=inputs, **work)["job"]

    def study(self, task, text, *subject, **given):
        job = self.start(task, text, *subject, **given)
        deadline = time.monotonic() + PATIENCE
        while not (state := self.ask("poll", job=job))["done"]:
            assert time.monotonic() < deadline
            time.sleep(0.05)
        return state


def _facts(table):
    return {"file": table} if isinstance(table, str) else table
