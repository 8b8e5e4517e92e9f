"""No work is lost, and none passes from one design to another. Each is tried in Chromium."""

import hashlib
import json
import random
import shutil
import tomllib

import pytest
from playwright.sync_api import expect

from tests.helpers import ROOT
from tests.web.served import Served

DATA = ROOT / "docs/data"
LENGTH = "#field-component-1-length"  # of the teaching tunnel's first diffuser
RETURN_TO_THE_TAB = "() => dispatchEvent(new Event('focus'))"
TEACHING = (ROOT / "designs/teaching-tunnel.toml").read_text()


def drafts_in(folder):
    return [json.loads(one.read_text())[1] for one in folder.glob(".tunnel-drafts/*.json")]


def edited(visit, server, length):
    tab = visit(server.address)
    tab.click("#part-1")
    tab.enter(LENGTH, length)
    return tab


def test_unsaved_work_outlasts_a_reload_and_a_restart(visit, opened):
    server, path = opened
    tab = edited(visit, server, "3.45 m")
    tab.reload()
    expect(tab.locator(LENGTH)).to_have_value("3.45 m")
    tab.close()
    server.stop()
    with Served(path.parent, path.name) as again:
        tab = visit(again.address)
        assert "3.45 m" in tab.text()
        expect(tab.locator("#unsaved")).to_be_visible()
    assert "3.45 m" not in path.read_text()


def test_what_is_half_typed_outlasts_a_reload(visit, opened):
    tab = visit(opened[0].address)
    tab.click("#part-1")
    tab.fill(LENGTH, "3.47")
    tab.reload()
    expect(tab.locator(LENGTH)).to_have_value("3.47 m")


def test_discarding_touches_only_the_work_that_was_restored_and_can_be_undone(visit, opened):
    server, path = opened
    edited(visit, server, "3.45 m").close()
    tab = visit(server.address)
    tab.press_button("Discard it")
    assert (tab.text(), drafts_in(path.parent)) == (path.read_text(), [])
    tab.click("#undo")
    tab.close()

    tab = visit(server.address)
    expect(tab.get_by_role("button", name="Discard it")).to_be_visible()
    tab.switch_to("[data-shipped=open-tunnel]")
    tab.enter("#field-component-0-name", "Our bell")
    expect(tab.get_by_role("button", name="Discard it")).to_be_hidden()
    kept = drafts_in(path.parent)
    assert sorted(("3.45 m" in one, "Our bell" in one) for one in kept) == [(0, 1), (1, 0)]


def test_discarding_in_one_tab_leaves_the_work_of_another(visit, opened):
    server, path = opened
    first = edited(visit, server, "3.45 m")
    with first.expect_response("**/draft"):
        visit(server.address).press_button("Discard it")
    assert drafts_in(path.parent) == [first.text()]


def test_work_that_is_discarded_from_the_list_can_be_brought_back(visit, opened):
    server, path = opened
    tab = edited(visit, server, "3.45 m")
    tab.switch_to("[data-shipped=open-tunnel]")
    tab.switch_to("[data-discard]")
    assert drafts_in(path.parent) == []
    tab.press_button("Bring it back")
    tab.click("[data-restore]")
    assert "3.45 m" in tab.text()


def test_a_saved_file_never_opens_as_another_tunnel_of_its_name(visit, tmp_path):
    with Served(tmp_path, "teaching-tunnel") as server:
        edited(visit, server, "3.45 m").close()
        other = shutil.copy(ROOT / "designs/open-tunnel.toml", tmp_path / "teaching-tunnel.toml")
        tab = visit(server.address)
        tab.switch_to("[data-file]")
        assert tab.text() == other.read_text()
        expect(tab.locator("#notice")).to_contain_text("other unsaved work under this name")
        tab.switch_to("[data-restore]")
        assert "3.45 m" in tab.text()


def test_a_draft_of_the_last_release_is_restored(visit, opened):
    server, path = opened
    stamp, text = server.ask("open", file=path.name)["stamp"], TEACHING.replace("3.4 m", "3.45 m")
    assert stamp == hashlib.sha256(path.read_bytes()).hexdigest()
    (path.parent / ".tunnel-drafts").mkdir()
    old = path.parent / ".tunnel-drafts/0b0e5c1c-6f0a-4a8e-9c55-0d2f6e7a1b23.json"
    old.write_text(json.dumps([path.name, text, stamp]))
    assert visit(server.address).text() == text
    assert drafts_in(path.parent) == [text]


def test_a_reload_follows_a_file_that_has_changed_on_disk(visit, opened):
    server, path = opened
    tab = visit(server.address)
    path.write_text(TEACHING.replace("40 m/s", "25 m/s"))
    tab.reload()
    expect(tab.locator("#speed-text")).to_have_text("25 m/s")
    expect(tab.locator("#unsaved")).to_be_hidden()

    tab.click("#part-1")
    tab.enter(LENGTH, "3.45 m")
    path.write_text(TEACHING.replace("40 m/s", "30 m/s"))
    tab.reload()
    assert "3.45 m" in tab.text()
    tab.press_button("Open the file")
    assert tab.text() == path.read_text()
    assert ["3.45 m" in one for one in drafts_in(path.parent)] == [True]


def test_the_summary_follows_a_file_that_the_design_rests_on(visit, tmp_path):
    base = tmp_path / "base.toml"
    base.write_text(TEACHING)
    (tmp_path / "ours.toml").write_text('extends = "base.toml"\n')
    with Served(tmp_path, "ours.toml") as server:
        tab = visit(server.address)
        tab.settle()
        assert "at 40 m/s" in tab.words("#summary")
        base.write_text(TEACHING.replace("40 m/s", "25 m/s"))
        tab.evaluate(RETURN_TO_THE_TAB)
        tab.settle()
        assert "at 25 m/s" in tab.words("#summary")
        assert tab.words("#speed-text") == "25 m/s"

        base.write_text("not a design")
        tab.evaluate(RETURN_TO_THE_TAB)
        expect(tab.locator("#trouble")).to_be_visible()
        base.write_text(TEACHING)
        tab.evaluate(RETURN_TO_THE_TAB)
        expect(tab.locator("#trouble")).to_be_hidden()
        tab.settle()
        assert "at 40 m/s" in tab.words("#summary")


def test_a_study_follows_its_table_and_no_other_file(visit, opened):
    server, path = opened
    tab = visit(server.address)
    tab.go("bids", "buying")
    tab.drop(DATA / "quotation-a.csv")
    assert "Invented A" in tab.result()
    asked = []
    tab.on("request", lambda request: asked.append(request.url.rpartition("/")[2]))
    path.with_name("other.csv").write_text("x,y\n")
    tab.evaluate(RETURN_TO_THE_TAB)
    tab.settle()
    assert "run" not in asked

    bid = path.with_name("quotation-a.csv")
    bid.write_text(bid.read_text().replace("Invented A", "Revised A"))
    tab.evaluate(RETURN_TO_THE_TAB)
    assert "Revised A" in tab.result()


def test_two_tabs_do_not_overwrite_each_other(visit, opened):
    server, path = opened
    first, second = visit(server.address), visit(server.address)
    for tab, length in ((first, "3.41 m"), (second, "3.42 m")):
        tab.click("#part-1")
        tab.enter(LENGTH, length)
    first.click("#save")
    second.page.click("#save")
    expect(second.locator("#ask")).to_contain_text("has changed on disk")
    second.press_button("Save under this name")
    expect(second.locator("#file-name")).to_have_text("mine-2.toml")
    assert "3.41 m" in path.read_text()
    assert "3.42 m" in path.with_stem("mine-2").read_text()


def test_readings_stay_with_their_own_tunnel(visit, opened):
    server, _ = opened
    tab = visit(server.address)
    tab.go("audit", "old")
    tab.drop(DATA / "audit-readings.csv")
    tab.enter("#input-entries-audit-datum", "Test section inlet")
    tab.click("#save")
    tab.switch_to("[data-shipped=research-tunnel]")
    tab.go("audit")
    assert "audit-readings" not in tab.words() + tab.result()
    expect(tab.locator("#input-entries-audit-datum")).to_have_value("")

    again = visit(server.address)
    again.go("audit", "old")
    assert "The fault is in the circuit" in again.result()
    expect(again.locator("#input-entries-audit-datum")).to_have_value("Test section inlet")


def test_a_remedy_keeps_the_prices_and_the_text(visit, opened):
    server, path = opened
    path.write_text(TEACHING.replace('wire = "0.35 mm"', "Wire='350 um'   # ours"))
    tab = visit(server.address)
    tab.go("advise", "old")
    tab.click("#field-usage-add")
    tab.enter("#field-cost-energy_price", "0.25")
    tab.settle()
    tab.click("#prices-advise summary")
    for remedy, amount in (("Profiled vanes", "800"), ("Open Screen 1", "90")):
        tab.get_by_label(remedy, exact=True).fill(amount)
    tab.keyboard.press("Enter")
    tab.settle()
    before = tab.text()
    tab.press_button("Apply: profiled vanes")
    assert "it now needs" in tab.result()
    prices = tomllib.loads(tab.text())["cost"]["price"]
    assert [one["amount"] for one in prices] == [800, 90]
    gone = set(before.splitlines()) - set(tab.text().splitlines())
    assert gone == {'chord = "0.2 m"'}


@pytest.fixture
def designed(visit, tmp_path):
    with Served(tmp_path) as server:
        tab = visit(server.address)
        tab.start("new", width="0.6 m", height="0.6 m", speed="40 m/s")
        yield tab


def test_the_cases_of_a_new_design_are_shown_and_follow_their_screen(designed):
    tab = designed
    tab.locator("#parts").get_by_text("Screen 1").click()
    tab.rest()
    tab.locator("#form").get_by_label("Name").fill("Coarse gauze")
    tab.settings("case")
    expect(tab.get_by_label("Coarse gauze, wire")).to_have_value("0.616 mm")
    tab.photograph("cases")
    tab.click("#show-parts")
    tab.locator("#parts").get_by_text("Coarse gauze").click()
    tab.rest()
    tab.click("#remove")
    expect(tab.locator("#notice")).to_contain_text('the case "Dusty screen"')
    assert "Coarse gauze" not in tab.words("#parts")
    assert "is-stale" not in (tab.get_attribute("#bench", "class") or "")


def test_the_list_of_parts_follows_a_design_that_cannot_be_solved(visit, opened):
    tab = edited(visit, opened[0], "3 kg")
    expect(tab.locator(f"{LENGTH} + .error")).to_contain_text("length")
    expect(tab.locator("#stale")).to_contain_text("out of date")
    assert "223.4 Pa" in tab.words("#tiles")
    tab.click("#part-2")
    tab.enter("#field-component-2-name", "Big bend")
    assert "First diffuser Big bend" in tab.words("#parts")
    tab.click("#part-1")
    tab.enter(LENGTH, "340 cm")
    expect(tab.locator("#trouble")).to_be_hidden()


def test_the_rest_is_scaled_to_a_larger_test_section(designed):
    """Twice the size at the same speed takes twice the wheel, at half its shaft speed."""
    tab = designed
    before = tomllib.loads(tab.text())["curve"]
    for side in ("width", "height"):
        tab.enter(f"#field-component-0-inlet-{side}", "1.2")
    expect(tab.locator("#stale")).to_contain_text("The results are out of date: First diffuser")
    tab.photograph("resized")
    tab.press_button("Scale the rest to match")
    expect(tab.locator("#trouble")).to_be_hidden()
    assert tab.summary()["Verdict"].startswith("The design can be built")
    assert (before["diameter"], before["rpm"]) == ("1.12 m", "1027 rpm")
    after = tomllib.loads(tab.text())["curve"]
    assert (after["diameter"], after["rpm"]) == ("2.24 m", "514 rpm")


def test_a_second_fan_file_joins_the_first(visit, tmp_path):
    with Served(tmp_path, "open-tunnel") as server:
        tab = visit(server.address)
        tab.go("bids", "buying")
        for name in ("a", "b"):
            tab.drop(DATA / f"quotation-{name}.csv")
        assert "Clause Required Invented B Invented A" in tab.result()


MOVES = ("name", "undo", "switch") * 2 + ("target", "cell", "redo", "reload", "save")


class Model:
    """What a tab should hold: for each design, its content, its history and what was saved."""

    def __init__(self, names):
        first = {"name": "Test section", "target": "", "cell": None}
        self.now = dict.fromkeys(names, first)
        self.saved = dict(self.now)
        self.open, self.past, self.future = names[0], [], []

    def change(self, **new):
        self.past, self.future = [*self.past, self.now[self.open]], []
        self.now[self.open] = self.now[self.open] | new

    def travel(self, source, destination):
        destination.append(self.now[self.open])
        self.now[self.open] = source.pop()


def held_by(tab):
    state = tab.evaluate("JSON.parse(Object.values(sessionStorage)[0])")
    return held_in(tab.text(), state["inputs"])


def held_in(text, inputs):
    rows = inputs.get("grids", {}).get("log", {}).get("rows")
    return {
        "name": tomllib.loads(text)["component"][0]["name"],
        "target": inputs.get("entries", {}).get("nozzle", {}).get("target", ""),
        "cell": rows and "".join(rows[1] if rows[1:] else ""),
    }


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_undos_switches_and_reloads_lose_nothing(seed, visit, tmp_path):
    dice, names = random.Random(seed), ["a.toml", "b.toml", "c.toml"]
    for name in names:
        (tmp_path / name).write_text(f"# {name}\n{TEACHING}")
    model = Model(names)

    def type_in(step, field, **new):
        """It is left half typed as often as not, and the page may be reloaded at once."""
        tab.go(step, "old")
        tab.fill(field, *new.values())
        model.change(**new)
        dice.choice([lambda: tab.press(field, "Enter"), lambda: tab.press(field, "Tab"), bool])()
        if dice.random() < 0.3:
            tab.reload()
        tab.go("text")

    with Served(tmp_path, names[0]) as server:
        tab = visit(server.address)
        for turn in range(70):
            move = dice.choice(MOVES)
            if move == "name":
                type_in("circuit", "#field-component-0-name", name=f"Part {turn}")
            elif move == "target":
                type_in("nozzle", "#input-entries-nozzle-target", target=f"{turn + 1} knots")
            elif move == "cell" and model.now[model.open]["cell"] is None:
                tab.go("fit-warm-up", "old")
                tab.click("#open-grid")
                model.change(cell="")
            elif move == "cell":
                type_in("fit-warm-up", "#cell-1-0", cell=str(turn))
            elif move == "undo" and model.past:
                tab.click("#undo")
                model.travel(model.past, model.future)
            elif move == "redo" and model.future:
                tab.click("#redo")
                model.travel(model.future, model.past)
            elif move == "switch":
                model.open = name = dice.choice(names)
                tab.switch_to(f"[data-file='{name}']")
                is_restored = model.now[name] != model.saved[name]
                model.past, model.future = [model.saved[name]] * is_restored, []
            elif move == "reload":
                tab.reload()
            elif move == "save":
                tab.click("#save")
                model.saved[model.open] = model.now[model.open]

            assert tab.text().startswith(f"# {model.open}\n"), (turn, move)
            assert held_by(tab) == model.now[model.open], (turn, move)
            drafts = [json.loads(one.read_text()) for one in tmp_path.glob(".tunnel-drafts/*")]
            kept = {name: held_in(text, inputs) for name, text, _, inputs in drafts}
            unsaved = {name: now for name, now in model.now.items() if now != model.saved[name]}
            assert (kept, len(drafts)) == (unsaved, len(unsaved)), (turn, move)
        for name in names:
            stored = server.ask("open", file=name)
            assert held_in(stored["text"], stored["inputs"]) == model.saved[name]
