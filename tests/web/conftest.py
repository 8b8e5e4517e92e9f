import os
import shutil

import pytest

from tests.helpers import ROOT
from tests.web.served import PATIENCE, Served
from tests.web.tab import Tab

# The browser must ask nothing of any other host.
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """One server for a module, in a folder beside which lie things that it must not read."""
    folder = tmp_path_factory.mktemp("served") / "opened"
    folder.mkdir()
    with Served(folder) as server:
        yield server


@pytest.fixture(scope="module")
def teaching(served):
    return served.ask("open", shipped="teaching-tunnel")["text"]


@pytest.fixture
def opened(tmp_path):
    """A server on a copy of the teaching tunnel, and that file."""
    path = tmp_path / "mine.toml"
    path.write_text("# Our own note.\n" + (ROOT / "designs/teaching-tunnel.toml").read_text())
    with Served(tmp_path, path.name) as server:
        yield server, path
        if server.process.poll() is None:
            assert server.stop() == (0, "")


@pytest.fixture(scope="module")
def browser():
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if found is None:
        assert not os.environ.get("TUNNEL_NEEDS_BROWSER"), "chromium is not on the PATH"
        pytest.skip("the workbench's page is tested in Chromium, which is not on the PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE * 1000 / 2)
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=found, args=[*_QUIET, "--disable-gpu"])


def _is_a_fault(line):
    """A test may stop its server while a tab still asks after a study."""
    return line.type == "error" and "net::ERR_" not in line.text


@pytest.fixture
def visit(browser):
    """Open an address in a new tab. A tab that logs an error or leaves its server fails."""
    context, faults = browser.new_context(viewport={"width": 1280, "height": 720}), []
    context.set_default_timeout(PATIENCE * 1000)
    own = ("http://127.0.0.1:", "blob:", "data:")
    context.on("console", lambda line: _is_a_fault(line) and faults.append(line.text))
    context.on("weberror", lambda fault: faults.append(str(fault.error)))
    context.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))

    def visit(address):
        page = context.new_page()
        page.goto(address)
        return Tab(page)

    yield visit
    context.close()
    assert faults == []
