"""Single tasks, in Chromium. The `visit` fixture fails a test whose console has an error."""

import re
import shutil
import tomllib

import pytest
from playwright.sync_api import expect

from tests.helpers import ROOT
from tests.web.served import Served

# The suction tunnel loses 0.5 of the test section's dynamic pressure: 187.5 Pa at 25 m/s, which is
# 4 m3/s. That point is on this straight line. Its second header says nothing.
VENDORS_FILE = """speed,1450 rpm
diameter,630 mm
flow (m3/h),Reihe B,shaft power (kW)
7200,387.5,1.5
10800,287.5,1.5
14400,187.5,1.5
18000,87.5,1.5
"""


def tile(page, name):
    return page.locator(".tile", has=page.get_by_text(name, exact=True)).locator("b")


def assert_figures_are_the_commands(page, run, *arguments):
    printed = " ".join(run("analyse", *arguments).out.split())
    for name in ("Expected loss", "Pressure loss", "Air power", "Energy ratio"):
        figure = re.search(rf"{name} (\d[\d. ]*\d)", printed)[1]
        expect(tile(page, name)).to_have_text(re.compile(rf"^{re.escape(figure)}\b"))


def test_a_new_tunnel_takes_its_place_and_says_what_was_given_up(visit, tmp_path, run):
    wanted = {"width": "0.5 m", "height": "0.4 m", "speed": "60 m/s", "altitude": "1500 m"}
    flags = [f"--{key}={value}" for key, value in wanted.items()]
    run("new", *flags, "--phases=1", "--frequency=60 Hz", "--nearest", "-o", "typed.toml")
    with Served(tmp_path) as server:
        page = visit(server.address)
        page.start("new", phases="1", frequency="60 Hz", **wanted)
        assert_figures_are_the_commands(page, run, "typed.toml")
        expect(page.locator("#notice")).to_contain_text("not 60 m/s. Above it")


def test_from_a_vendors_file_to_an_operating_point(visit, tmp_path, write, ask):
    (tmp_path / "work").mkdir()
    design = shutil.copy(ROOT / "tests/data/fans/suction.toml", tmp_path / "work")
    with Served(tmp_path, design) as server:
        page = visit(server.address)
        page.go("operate", "old")
        page.drop(write(VENDORS_FILE, "bid.csv"))
        expect(page.locator("#study-operate .error")).to_contain_text("pressure")
        page.get_by_label("What Reihe B is").select_option("static pressure")
        page.get_by_label("The unit of Reihe B").fill("Pa")
        page.press_button("Read it so")
        expect(page.locator(".columns")).to_contain_text("static pressure in Pa")
        expect(page.locator("#study-operate")).to_contain_text(
            re.compile(r"by the method\s*25(\.0\d?)? m/s")
        )
        page.locator("#study-operate .dot").first.hover(force=True)
        expect(page.locator("#study-operate output")).to_contain_text("at 4 m³/s")
        page.click("#save")
        expect(page.locator("#unsaved")).to_be_hidden()
    assert ask("operate", design)["speed"] == pytest.approx(25.0, rel=1e-3)


def test_an_edit_an_undo_a_save_and_a_reopen(visit, opened, run):
    server, path = opened
    original = path.read_text()
    page = visit(server.address)
    expect(tile(page, "Pressure loss")).to_have_text("223.4 Pa")
    page.click("#drawing [data-part='2'] .body")
    page.enter("#field-component-2-chord", "4 in")
    assert_figures_are_the_commands(page, run, path, "--set", "Corner 1.chord=4 in")
    page.enter("#field-component-2-chord", "0.05 m")
    assert_figures_are_the_commands(page, run, path, "--set", "Corner 1.chord=0.05 m")
    page.click("#undo")
    expect(page.locator("#field-component-2-chord")).to_have_value("4 in")
    assert path.read_text() == original

    page.keyboard.press("Control+s")
    expect(page.locator("#unsaved")).to_be_hidden()
    assert path.read_text() == original.replace('chord = "0.2 m"', 'chord = "4 in"', 1)
    assert_figures_are_the_commands(visit(server.address), run, path)
    assert [one.name for one in path.parent.iterdir()] == [path.name]


def test_the_slider_and_the_text_are_edits_too(visit, opened, run):
    server, path = opened
    page = visit(server.address)
    expect(page.locator("#speed-text")).to_have_text("40 m/s")
    page.locator("#speed").fill("20")
    assert_figures_are_the_commands(page, run, path, "--speed", "20 m/s")
    page.go("text")
    page.fill("#source", page.input_value("#source").replace("20 m/s", "55 m/s", 1))
    page.go("circuit")
    assert_figures_are_the_commands(page, run, path, "--speed", "55 m/s")


def test_a_fan_is_adopted_on_the_page(opened, visit, ask):
    server, path = opened
    facility = ask("heat", path)["facility"]
    page = visit(server.address)
    expect(page.locator("#summary")).to_contain_text("not yet adopted")
    before = page.summary()
    page.go("specification", "buying")
    expect(page.locator("#study-specification")).to_contain_text(facility["fan"]["name"])
    page.get_by_role("button", name="Adopt").click()
    expect(page.locator("#summary")).not_to_contain_text("not yet adopted")
    assert page.summary() == before
    assert before["Verdict"].endswith("the fan is too close to Corner 2.")


def test_an_upgrade_is_applied_on_the_page(opened, visit):
    server, _ = opened
    page = visit(server.address)
    page.go("upgrade", "old")
    page.enter("#input-entries-upgrade-target", "50")
    expect(page.locator("#study-upgrade")).to_contain_text("Yes, 50 m/s can be reached")
    page.get_by_role("button", name="Apply: New fan").click()
    expect(page.locator("#study-upgrade")).to_contain_text("No upgrade is needed for 50 m/s")


def test_the_flow_is_shown_and_follows_a_target(opened, visit):
    server, path = opened
    path.write_text(path.read_text() + '\n[flow_quality]\nturbulence = "0.1 %"\n')
    page = visit(server.address)
    expect(page.locator("#verdict")).to_contain_text("above the 0.1 % wanted")
    page.go("flow")
    expect(page.locator("#study-flow")).to_contain_text("a turbulence of about 0.2 %")
    expect(page.locator("#study-flow img")).to_be_visible()
    page.go("advise")
    page.get_by_role("button", name="Apply: calmer flow").first.click()
    expect(page.locator("#verdict")).not_to_contain_text("wanted")


def test_a_plan_for_the_noise_is_applied_on_the_page(opened, visit):
    server, path = opened
    room = '[site]\nlength = "16 m"\nwidth = "8 m"\nheight = "4 m"\n'
    limit = '[noise]\ndistance = "2 m"\nroom_limit = "80 dB(A)"\n'
    path.write_text(f'extends = "open-tunnel"\n{room}{limit}')
    page = visit(server.address)
    page.go("noise")
    expect(page.locator("#study-noise")).to_contain_text("That is above the 80 dB(A) allowed")
    page.get_by_role("button", name="Apply the whole plan").click()
    expect(page.locator("#study-noise")).to_contain_text("That is within the 80 dB(A) allowed")


def test_a_fans_curve_is_pasted_and_then_corrected_in_the_grid(opened, visit):
    server, path = opened
    page = visit(server.address)
    page.go("operate", "old")
    page.click("#open-grid")
    page.paste("#cell-1-0", "10\t400\t6\n14\t300\t6\n18\t100\t5")
    page.click("#use-grid")
    page.enter("#field-curve-rpm", "900")
    page.press_button("Edit our-fan.csv")
    page.enter("#cell-2-1", "310")
    page.click("#use-grid")
    assert tomllib.loads(page.text())["curve"] == {"file": "our-fan-2.csv", "rpm": "900 rpm"}
    for name, row in (("our-fan.csv", "14,300,6"), ("our-fan-2.csv", "14,310,6")):
        assert row in path.with_name(name).read_text()


def test_a_table_is_pasted_in_any_usual_form(opened, visit):
    page = visit(opened[0].address)
    cut = "text => import(document.querySelector('script').src.replace('main', 'pasting'))"
    for text, cells in {
        "1,5\t200\n2,5\t150\n": [["1,5", "200"], ["2,5", "150"]],
        "1,5;200\r\n2,5;150": [["1,5", "200"], ["2,5", "150"]],
        "1,5 200\n2,5 150": [["1,5", "200"], ["2,5", "150"]],
        "1,5\n2,5": [["1,5"], ["2,5"]],
        'flow,"total, Pa"\n1.5,200': [["flow", "total, Pa"], ["1.5", "200"]],
        "Air flow (cfm) SP (in.wg)\n900 1.2": [["Air flow (cfm)", "SP (in.wg)"], ["900", "1.2"]],
    }.items():
        assert page.evaluate(f"{cut}.then((one) => one.cellsOf(text))", text) == cells
