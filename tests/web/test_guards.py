"""Nothing is lost, and nobody else is let in."""

import json
import shutil
import signal
import socket
import subprocess

import pytest

from tests.helpers import LINE, ROOT
from tests.web.served import COMMAND, Served
from tunnel.web import server
from tunnel.web.workbench import ACTIONS

OUTSIDE = "is outside the folder that was opened"
CURVE = (ROOT / "tests/data/fans/long-duct-fan.csv").read_text()


def test_it_listens_on_loopback_alone():
    with server._listening(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize(
    ("method", "path"),
    [
        ("GET", "/"),
        ("GET", "/?token="),
        ("GET", "/?token=" + "0" * 32),
        ("GET", "/?token=%C3%A9"),
        ("GET", "/static/main.js"),
        ("POST", "/start"),
        ("POST", f"/{'0' * 32}/start"),
    ],
)
def test_a_request_without_the_token_is_refused(served, method, path):
    reply = served.request(method, path)
    assert reply.status == 403
    assert served.token not in reply.text


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "localhost:{port}", "Origin": "http://localhost:{port}"}, 200),
        ({"Host": "other.invalid:{port}"}, 403),
        ({"Host": "127.0.0.1"}, 403),
        ({"Origin": "http://other.invalid"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_the_host_and_the_origin_must_be_its_own(served, headers, status):
    sent = {name: value.format(port=served.port) for name, value in headers.items()}
    assert served.request("POST", f"/{served.token}/start", "{}", **sent).status == status


def test_the_page_may_load_nothing_from_elsewhere(served):
    page = served.request("GET", f"/?token={served.token}")
    policy = page.headers["content-security-policy"]
    assert "default-src 'none'" in policy
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy
    assert "://" not in page.text + policy


@pytest.mark.parametrize("name", ["../out.toml", "sub/in.toml", "..\\out.toml", ".toml", "run.py"])
def test_only_a_design_in_the_folder_is_opened_or_saved(served, name):
    before = set(served.folder.parent.rglob("*"))
    assert "name" in served.ask("save", name=name, text=LINE)["error"]
    assert "name" in served.ask("open", file=name)["error"]
    assert "name" in served.upload(name.replace(".toml", ".csv"), CURVE)["error"]
    assert set(served.folder.parent.rglob("*")) == before


def test_a_design_reads_nothing_outside_the_folder(served, teaching):
    outside = served.folder.parent
    (outside / "base.toml").write_text(LINE)
    (outside / "fan.csv").write_text(CURVE)
    (outside / "families.toml").write_text((ROOT / "catalogs/fan_families.toml").read_text())
    for base in ("../base.toml", outside / "base.toml", "../missing.toml"):
        assert OUTSIDE in served.view(f'extends = "{base}"')["error"]
    with_curve = served.study("operate", f'{teaching}\n[curve]\nfile = "../fan.csv"\n')
    assert OUTSIDE in json.dumps(with_curve)
    assert "1782" not in json.dumps(with_curve)
    listed = 'extends = "teaching-tunnel"\n[selection]\ncatalog = "../families.toml"\n'
    assert OUTSIDE in served.study("specification", listed)["html"]

    (served.folder / "base.toml").write_text(LINE)
    assert served.view('extends = "base.toml"')["error"] is None


def test_a_link_that_leaves_the_folder_is_not_followed(served):
    target = served.folder.parent / "target.toml"
    target.write_text(LINE)
    (served.folder / "link.toml").symlink_to(target)
    assert OUTSIDE in served.ask("open", file="link.toml")["error"]
    assert OUTSIDE in served.view('extends = "link.toml"')["error"]
    assert OUTSIDE in served.ask("save", name="link.toml", text="", force=True)["error"]
    assert "link.toml" not in served.ask("start")["panes"]["start-lists"]
    assert target.read_text() == LINE


@pytest.mark.parametrize(("name", "megabytes"), [("large.toml", 1), ("large.csv", 10)])
def test_an_upload_over_the_limit_is_refused_before_it_is_sent(served, name, megabytes):
    stated = {"Content-Length": str(megabytes * 10**6 + 1)}
    reply = served.request("POST", f"/{served.token}/upload?name={name}", **stated)
    assert reply.status == 413
    assert f"limit of {megabytes} MB" in reply.text


def test_an_upload_of_unstated_length_is_refused_before_it_ends(served):
    connection = served.connection()
    connection.putrequest("POST", f"/{served.token}/upload?name=endless.toml")
    connection.putheader("Transfer-Encoding", "chunked")
    connection.endheaders()
    connection.send(b"%x\r\n%s\r\n" % (10**6 + 1, b"#" * (10**6 + 1)))
    assert connection.getresponse().status == 413
    connection.close()


def test_an_upload_never_replaces_another_file(served):
    names = [served.upload("bid.csv", content)["name"] for content in ("one", "two", "one")]
    assert names == ["bid.csv", "bid-2.csv", "bid.csv"]
    assert (served.folder / "bid.csv").read_text() == "one"


def test_names_stay_text(served):
    panes = served.view(LINE.replace("Main", "<u onclick='x'>&"))["panes"]
    for name in ("list", "drawing", "bars", "form"):
        assert "&lt;u onclick=" in panes[name]
        assert "<u " not in panes[name]


@pytest.mark.parametrize("body", ["", "[]", "{}", '{"name": 3}', '{"name": "a.toml"}'])
def test_a_malformed_request_gets_a_message(served, body):
    reply = served.request("POST", f"/{served.token}/view", body)
    assert reply.status == 400
    assert "request" in json.loads(reply.text)["error"]


def test_a_file_that_changed_on_disk_is_replaced_only_on_request(served):
    path = served.folder / "shared.toml"
    path.write_text("# first")
    stamp = served.ask("open", file=path.name)["stamp"]
    assert "stamp" in served.ask("save", name=path.name, text="# one tab", stamp=stamp)
    for stale in (stamp, None):
        assert served.ask("save", name=path.name, text="# other", stamp=stale) == {"conflict": True}
    assert path.read_text() == "# one tab"
    served.ask("save", name=path.name, text="# other", stamp=stamp, force=True)
    assert path.read_text() == "# other"


def test_a_port_in_use_gets_a_message_or_the_next_one(served, monkeypatch):
    again = subprocess.run(
        [*COMMAND, "serve", "--port", str(served.port), "--no-browser"],
        capture_output=True,
        text=True,
    )
    assert again.returncode == 2
    assert f"port {served.port} is in use" in again.stderr

    monkeypatch.setattr(server, "USUAL_PORT", served.port)
    with server._listening(None) as listener:
        assert listener.getsockname()[1] > served.port


@pytest.mark.parametrize("by", [signal.SIGINT, signal.SIGTERM])
def test_it_stops_cleanly_with_a_study_running_and_a_request_half_sent(
    by, tmp_path, served, teaching
):
    with Served(tmp_path) as other:
        assert other.token != served.token
        other.start("paper", teaching, "report.pdf")
        waiting = half_sent(other, "view")
        other.ask("start")
        assert other.stop(by) == (0, "")
        waiting.close()
    socket.create_server(("127.0.0.1", other.port)).close()


def half_sent(server, action):
    connection = server.connection()
    connection.putrequest("POST", f"/{server.token}/{action}")
    connection.putheader("Content-Length", "1000")
    connection.endheaders(b'{"name": ')
    return connection


def test_a_browser_may_leave_in_mid_request(tmp_path):
    with Served(tmp_path) as other:
        for action in ("view", "upload?name=cut.csv"):
            connection = half_sent(other, action)
            other.ask("start")
            connection.close()
        other.ask("start")
        assert other.stop() == (0, "")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("action", [*ACTIONS, "upload"])
def test_every_route_needs_the_token_the_host_and_the_origin(served, action):
    own = f"/{served.token}/{action}"
    assert served.request("POST", f"/{'0' * 32}/{action}", "{}").status == 403
    assert served.request("POST", own, "{}", Host="other.invalid").status == 403
    assert served.request("POST", own, "{}", Origin="http://other.invalid").status == 403
    assert served.request("POST", own, "{}").status in (200, 400)


def test_no_table_draft_or_other_design_is_outside_the_folder(served, teaching):
    outside, work = served.folder.parent, {"name": "a.toml", "text": teaching}
    (outside / "secret.csv").write_text(CURVE)
    (outside / "secret.toml").write_text(LINE)
    (outside / "secret.json").write_text("{}")
    (served.folder / "linked.csv").symlink_to(outside / "secret.csv")
    (served.folder / "a.studies.json").symlink_to(outside / "secret.json")
    before = {one: one.read_bytes() for one in outside.glob("*.*")}
    for file, why in (("../secret.csv", "not the name of a file"), ("linked.csv", OUTSIDE)):
        assert why in served.ask("grid", table="bids", file=file, **work)["error"]
        for step, table in (("bids", "bids"), ("audit", "readings"), ("import", "parts")):
            assert why in json.dumps(served.study(step, teaching, tables={table: [file]}))
    assert "not the name" in served.study("compare", teaching, others=["../secret.toml"])["html"]
    grids = {"bids": {"name": "../out", "rows": [["a"], ["1"]]}}
    assert (
        "not the name"
        in served.ask("table", table="bids", inputs={"grids": grids}, **work)["error"]
    )
    assert OUTSIDE in served.ask("save", inputs={"grids": grids}, **work)["error"]
    for file in ("../secret.csv", "../missing.csv", "linked.csv", str(outside / "secret.csv")):
        assert served.ask("changed", versions={file: ""})["error"] == OUTSIDE
    for action in ("restore", "discard"):
        assert served.ask(action, draft="../../secret")["error"] == "there is no such draft"
    assert {one: one.read_bytes() for one in outside.glob("*.*")} == before


def test_the_inputs_of_format_1_open_whole(served):
    for name in ("inputs.toml", "inputs.studies.json"):
        shutil.copy(ROOT / "tests/data/workbench" / name, served.folder)
    found = served.ask("open", file="inputs.toml")
    assert found["inputs"]["entries"] == {"upgrade": {"target": "45 m/s"}}
    assert found["inputs"]["tables"]["bids"] == {"a.csv": {"file": "a.csv", "price": "900"}}
    assert found["inputs"]["grids"]["log"]["rows"] == [["Time (min)"], ["0"]]
    assert found["doubt"] == ""
    (served.folder / "inputs.toml").write_text(LINE)
    assert "Check that they apply" in served.ask("open", file="inputs.toml")["doubt"]


@pytest.mark.parametrize(
    "content",
    [
        "{",
        '{"format": 2, "inputs": {}}',
        '{"format": 1, "inputs": {"tables": {"bids": {"a": {}}}}}',
    ],
)
def test_inputs_that_cannot_be_read_are_reported_and_never_destroyed(served, content):
    (served.folder / "odd.toml").write_text(LINE)
    (served.folder / "odd.studies.json").write_text(content)
    found = served.ask("open", file="odd.toml")
    assert (found["inputs"], found["doubt"]) == (
        {},
        "odd.studies.json cannot be read, so it is not used.",
    )
    served.ask("save", name="odd.toml", text=LINE, stamp=found["stamp"])
    assert (served.folder / "odd.studies.json.unread").read_text() == content
