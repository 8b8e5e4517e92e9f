"""Whole jobs, in Chromium. The `visit` fixture fails a test whose console has an error."""

import re
import shutil
import zipfile

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.helpers import ROOT, metric_figures
from tests.web.served import Served

LENGTH = "#field-component-1-length"  # of the teaching tunnel's first diffuser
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


def enter(page, field, value):
    page.fill(field, value)
    page.press(field, "Enter")


def assert_figures_are_the_commands(page, run, *arguments):
    printed = " ".join(run("analyse", *arguments).out.split())
    for name in ("Expected loss", "Pressure loss", "Air power", "Energy ratio"):
        figure = re.search(rf"{name} (\d[\d. ]*\d)", printed)[1]
        expect(tile(page, name)).to_have_text(re.compile(rf"^{re.escape(figure)}\b"))


@pytest.fixture
def opened(tmp_path):
    """A server on a copy of the teaching tunnel, and that file."""
    path = tmp_path / "mine.toml"
    path.write_text("# Our own note.\n" + (ROOT / "designs/teaching-tunnel.toml").read_text())
    with Served(tmp_path, path.name) as server:
        yield server, path


def test_from_a_new_tunnel_to_its_pdf(visit, tmp_path, run):
    wanted = {"width": "20 in", "height": "0.4 m", "speed": "100 ft/s", "room": "12 x 6 x 3 m"}
    run("new", *(f"--{key}={value}" for key, value in wanted.items()), "-o", "typed.toml")
    with Served(tmp_path) as server:
        page = visit(server.address)
        for key, value in wanted.items():
            page.fill(f"#new-form [name={key}]", value)
        page.get_by_role("button", name="Design it").click()
        assert_figures_are_the_commands(page, run, "typed.toml")
        page.click("#show-exports")
        with page.expect_download() as taken:
            page.get_by_role("button", name="Design report").click()
        first_page = PdfReader(taken.value.path()).pages[0].extract_text()
        assert "100 ft/s" in " ".join(first_page.split())
        assert metric_figures(first_page + page.inner_text("body")) == []
        page.select_option("#units", "si")
        assert_figures_are_the_commands(page, run, "typed.toml", "--units", "si")


def test_a_new_tunnel_takes_its_place_and_says_what_was_given_up(visit, tmp_path, run):
    wanted = {"width": "0.5 m", "height": "0.4 m", "speed": "60 m/s", "altitude": "1500 m"}
    flags = [f"--{key}={value}" for key, value in wanted.items()]
    run("new", *flags, "--phases=1", "--frequency=60 Hz", "--nearest", "-o", "typed.toml")
    with Served(tmp_path) as server:
        page = visit(server.address)
        page.get_by_text("Purpose and place").click()
        for key, value in wanted.items():
            page.fill(f"#new-form [name={key}]", value)
        page.select_option("#new-form [name=phases]", "1")
        page.select_option("#new-form [name=frequency]", "60 Hz")
        page.get_by_role("button", name="Design it").click()
        assert_figures_are_the_commands(page, run, "typed.toml")
        expect(page.locator("#notice")).to_contain_text("not 60 m/s. Above it")


def test_from_a_vendors_file_to_an_operating_point(visit, tmp_path, write, ask):
    (tmp_path / "work").mkdir()
    design = shutil.copy(ROOT / "tests/data/fans/suction.toml", tmp_path / "work")
    with Served(tmp_path, design) as server:
        page = visit(server.address)
        page.click("#tab-fans")
        page.set_input_files("#curve-file", write(VENDORS_FILE, "bid.csv"))
        expect(page.locator("#study-fans .error")).to_contain_text("pressure")
        page.get_by_label("What Reihe B is").select_option("static pressure")
        page.get_by_label("The unit of Reihe B").fill("Pa")
        page.click("#apply-columns")
        expect(page.locator("#columns")).to_contain_text("static pressure in Pa")
        expect(page.locator("#study-fans")).to_contain_text(
            re.compile(r"by the method\s*25(\.0\d?)? m/s")
        )
        page.locator("#study-fans .dot").first.hover(force=True)
        expect(page.locator("#study-fans output")).to_contain_text("at 4 m³/s")
        page.click("#save")
        expect(page.locator("#unsaved")).to_be_hidden()
    assert ask("operate", design)["speed"] == pytest.approx(25.0, rel=1e-3)


def test_an_edit_an_undo_a_save_and_a_reopen(visit, opened, run):
    server, path = opened
    original = path.read_text()
    page = visit(server.address)
    expect(tile(page, "Pressure loss")).to_have_text("223.4 Pa")
    page.click("#drawing [data-part='2'] .body")
    enter(page, "#field-component-2-chord", "4 in")
    assert_figures_are_the_commands(page, run, path, "--set", "Corner 1.chord=4 in")
    enter(page, "#field-component-2-chord", "0.05 m")
    assert_figures_are_the_commands(page, run, path, "--set", "Corner 1.chord=0.05 m")
    page.click("#undo")
    expect(page.locator("#field-component-2-chord")).to_have_value("4 in")
    assert path.read_text() == original

    page.keyboard.press("Control+s")
    expect(page.locator("#unsaved")).to_be_hidden()
    assert path.read_text() == original.replace('chord = "0.2 m"', 'chord = "4 in"', 1)
    assert_figures_are_the_commands(visit(server.address), run, path)
    assert [one.name for one in path.parent.iterdir()] == [path.name]


def test_an_error_shows_beside_its_field_and_the_last_result_stays(visit, opened):
    page = visit(opened[0].address)
    page.click("#part-1")
    enter(page, LENGTH, "3 kg")
    expect(page.locator(f"{LENGTH} + .error")).to_contain_text("length")
    expect(page.locator("#stale")).to_contain_text("out of date")
    expect(tile(page, "Pressure loss")).to_have_text("223.4 Pa")
    enter(page, LENGTH, "340 cm")
    expect(page.locator("#stale")).to_be_hidden()


def test_the_slider_and_the_text_are_edits_too(visit, opened, run):
    server, path = opened
    page = visit(server.address)
    expect(page.locator("#speed-text")).to_have_text("40 m/s")
    page.locator("#speed").fill("20")
    assert_figures_are_the_commands(page, run, path, "--speed", "20 m/s")
    page.click("#tab-text")
    page.fill("#source", page.input_value("#source").replace("20 m/s", "55 m/s", 1))
    assert_figures_are_the_commands(page, run, path, "--speed", "55 m/s")


def test_unsaved_work_outlasts_a_reload_and_a_restart(visit, opened):
    server, path = opened
    page = visit(server.address)
    page.click("#part-1")
    with page.expect_response("**/draft"):
        enter(page, LENGTH, "3.45 m")
    with page.expect_response("**/discard"):
        page.reload()
    expect(page.locator(LENGTH)).to_have_value("3.45 m")
    page.close()
    server.stop()
    with Served(path.parent, path.name) as again:
        page = visit(again.address)
        page.click("#part-1")
        expect(page.locator(LENGTH)).to_have_value("3.45 m")
        expect(page.locator("#unsaved")).to_be_visible()
    assert "3.45 m" not in path.read_text()


def test_two_tabs_do_not_overwrite_each_other(visit, opened):
    server, path = opened
    first, second = visit(server.address), visit(server.address)
    for page in (first, second):
        page.click("#part-1")
    for page, length in ((first, "3.41 m"), (second, "3.42 m")):
        enter(page, LENGTH, length)
        page.click("#save")
        expect(first.locator("#notice")).to_contain_text("Saved")
    expect(second.locator("#ask")).to_contain_text("has changed on disk")
    second.get_by_role("button", name="Save under this name").click()
    expect(second.locator("#file-name")).to_have_text("mine-2.toml")
    assert "3.41 m" in path.read_text()
    assert "3.42 m" in path.with_stem("mine-2").read_text()


def test_a_fan_is_adopted_on_the_page(opened, visit, ask):
    server, path = opened
    facility = ask("heat", path)["facility"]
    page = visit(server.address)
    expect(page.locator("#verdict")).to_contain_text("provisional")
    page.click("[data-tab=fans]")
    expect(page.locator("#study-fans")).to_contain_text(facility["fan"]["name"])
    page.get_by_role("button", name="Adopt").click()
    expect(page.locator("#verdict")).to_have_text("To settle: the fan is too close to Corner 2")
    expect(tile(page, "Temperature rise")).to_have_text(f"{facility['expected']['rise']:.3g} K")


def test_an_upgrade_is_applied_on_the_page(opened, visit):
    server, _ = opened
    page = visit(server.address)
    page.click("[data-tab=upgrade]")
    expect(page.locator("#study-upgrade")).to_contain_text("Yes, 50 m/s can be reached")
    page.get_by_role("button", name="Apply: New fan").click()
    expect(page.locator("#study-upgrade")).to_contain_text("No upgrade is needed for 50 m/s")


def test_the_flow_is_shown_and_follows_a_target(opened, visit):
    server, path = opened
    path.write_text(path.read_text() + '\n[flow_quality]\nturbulence = "0.1 %"\n')
    page = visit(server.address)
    expect(page.locator("#verdict")).to_contain_text("above the 0.1 % wanted")
    page.click("[data-tab=flow]")
    expect(page.locator("#study-flow")).to_contain_text("a turbulence of about 0.2 %")
    expect(page.locator("#study-flow img")).to_be_visible()
    page.click("[data-tab=advise]")
    page.get_by_role("button", name="Apply: calmer flow").first.click()
    expect(page.locator("#verdict")).not_to_contain_text("wanted")


def test_a_plan_for_the_noise_is_applied_on_the_page(opened, visit):
    server, path = opened
    room = '[site]\nlength = "16 m"\nwidth = "8 m"\nheight = "4 m"\n'
    limit = '[noise]\ndistance = "2 m"\nroom_limit = "80 dB(A)"\n'
    path.write_text(f'extends = "open-tunnel"\n{room}{limit}')
    page = visit(server.address)
    page.click("[data-tab=noise]")
    expect(page.locator("#study-noise")).to_contain_text("That is above the 80 dB(A) allowed")
    page.get_by_role("button", name="Apply the whole plan").click()
    expect(page.locator("#study-noise")).to_contain_text("That is within the 80 dB(A) allowed")


def test_the_workshops_loads_and_its_pack_are_on_the_page(opened, visit):
    server, path = opened
    path.write_text('extends = "blower-tunnel"\n')
    page = visit(server.address)
    page.click("[data-tab=workshop]")
    expect(page.locator("#study-workshop")).to_contain_text("Walls, of birch plywood")
    page.click("#show-exports")
    with page.expect_download() as taken:
        page.click("[data-export='workshop.zip']")
    assert "drawings.pdf" in zipfile.ZipFile(taken.value.path()).namelist()


def test_no_tabs_title_spills_out_of_it_on_a_laptop(opened, visit):
    page = visit(opened[0].address)
    page.set_viewport_size({"width": 1280, "height": 900})
    expect(page.locator("[data-tab=workshop]")).to_be_visible()  # a hidden tab has no width
    spills = "tabs => tabs.map(tab => tab.scrollWidth > tab.clientWidth)"
    assert set(page.eval_on_selector_all("[role=tab]", spills)) == {False}
