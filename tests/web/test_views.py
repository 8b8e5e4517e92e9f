"""Every view of the page: it works, fits a laptop, passes axe-core and uses no raw name."""

import re
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.helpers import ROOT, metric_figures
from tests.web.served import Served
from tunnel.api.registry import JOBS, STEPS
from tunnel.web.wording import SETTINGS

DATA = ROOT / "docs/data"
RAW = re.compile(r"--[a-z]+|\[\[?[a-z_]+\]|\b[a-z]+_[a-z_]+\b|[Rr]un tunnel|\w = [\"\[{]")
# What reaches past the side of its box or of the window, or makes a column scroll sideways.
CLIPPED = """() => [...document.querySelectorAll("body, body *")].filter((one) => {
    const isExempt = one.closest("svg, select, .unseen, #skip, #grid .wide");
    if (isExempt || !one.checkVisibility()) return false;
    const spills = one.clientWidth && one.scrollWidth > one.clientWidth + 1;
    const isOff = one.getBoundingClientRect().right > innerWidth + 1;
    return (spills && !one.matches("input, textarea")) || isOff;
}).map((one) => one.outerHTML.slice(0, 120))"""
IN_VIEW = """() => document.documentElement.scrollHeight <= innerHeight
    && summary.scrollHeight <= summary.offsetHeight"""
PARTS = """kind,name,inlet width,inlet height,length
test section,Working section,0.5 m,0.5 m,1 m
duct,Tail,,,2 m
"""
# For each step: its entries, its table, and words that its result must have.
GIVEN = {
    "specification": ({}, None, "Adopt Generic vane-axial"),
    "bids": ({}, DATA / "quotation-a.csv", "Invented A fails on"),
    "operate": ({}, None, "This design names no fan"),
    "nozzle": ({"target": "55"}, None, "Fit this insert"),
    "compare": ({}, None, "Mokrani needs"),
    "flow": ({}, None, "a turbulence of about 0.2 %"),
    "noise": ({}, None, "dB(A)"),
    "advise": ({}, None, "Apply: profiled vanes"),
    "upgrade": ({"target": "45"}, None, "45 m/s"),
    "sweep": ({"key": "speed", "low": "10", "high": "40"}, None, "223.4"),
    "uncertainty": ({}, None, "The method's sum 223"),
    "heat": ({"hold": "28"}, None, "To hold a rise of 8 K"),
    "workshop": ({}, None, "Walls, of"),
    "optimise": ({"key": "Corner 1.chord", "low": "0.1", "high": "0.3"}, None, "Corner 1, chord"),
    "audit": ({}, DATA / "audit-readings.csv", "Apply this calibration"),
    "traverse": (
        {"width": "4", "height": "4"},
        "x (m),y (m),velocity (m/s)\n1,1,9\n3,1,10\n1,3,10\n3,3,11\n",
        "160 m³/s",
    ),
    "fit-losses": ({}, "speed (m/s),fan pressure (Pa)\n20,75\n30,160\n40,275\n", "Apply this"),
    "fit-warm-up": ({}, DATA / "enp-warm-up-sealed.csv", "45.9"),
    "fit-power-law": ({}, "x,k\n1,1\n2,4\n4,16\n8,64\n", "Exponent"),
    "import": ({}, PARTS, "The table holds 2 parts"),
}


def faults_of(tab, name):
    tab.settle()
    tab.photograph(name)
    found = Axe().run(tab.page).response["violations"]
    faults = [f"{one['id']}: {one['nodes'][0]['html'][:120]}" for one in found]
    faults += tab.evaluate(CLIPPED) + ["it scrolls as a whole"] * (not tab.evaluate(IN_VIEW))
    tab.evaluate("() => document.querySelectorAll('details').forEach((one) => one.open = true)")
    faults += RAW.findall(tab.words("body")) + tab.evaluate(CLIPPED)
    return [f"{name}: {fault}" for fault in faults]


def test_every_step_is_tried_and_is_in_a_job():
    assert set(GIVEN) == set(STEPS)
    assert all(job_of(step) for step in STEPS)


def job_of(step):
    main = (job.name for job in JOBS if step in job.steps)
    return next(main, None) or STEPS[step].more_in[0]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("views"), "teaching-tunnel") as server:
        yield server
        assert server.stop() == (0, "")


@pytest.mark.parametrize("step", GIVEN)
def test_a_step(step, server, visit, write):
    entries, table, wanted = GIVEN[step]
    tab = visit(server.address)
    tab.go(step, job_of(step))
    for name, value in entries.items():
        (tab.choose if name == "key" else tab.enter)(f"#input-entries-{step}-{name}", value)
    if table is not None:
        tab.drop(write(table, f"{step}.csv") if isinstance(table, str) else table)
    if STEPS[step].is_slow:
        tab.click("#run")
    assert wanted in tab.result()
    assert faults_of(tab, step) == []


def test_the_first_page_the_circuit_its_settings_the_grid_and_the_text(visit, tmp_path):
    shutil.copy(ROOT / "designs/research-tunnel.toml", tmp_path)
    with Served(tmp_path) as server:
        tab = visit(server.address)
        faults = faults_of(tab, "start")
        tab.click("[data-file]")
        for part in (2, 6, 8, 12):
            tab.click(f"#part-{part}")
            faults += faults_of(tab, f"part-{part}")
        for name in SETTINGS:
            tab.settings(name)
            faults += faults_of(tab, f"settings-{name}")
        tab.go("audit", "old")
        tab.click("#open-grid")
        faults += faults_of(tab, "grid")
        tab.go("text")
        faults += faults_of(tab, "text")
        tab.go("circuit")
        tab.click("#show-parts")
        tab.enter("#field-component-0-length", "3 kg")
        faults += faults_of(tab, "error")
        tab.switch_to("[data-shipped=cooling-water-line]")
        faults += faults_of(tab, "line")
        tab.click("#show-start")
        faults += faults_of(tab, "drafts")
    assert faults == []


def test_every_form_of_a_us_design_is_in_us_units(visit, tmp_path):
    shown = """() => [...document.querySelectorAll("#form input")].map(
        (one) => `${one.value} ${one.placeholder} 1 ${one.dataset.unit}`).join(" ")"""
    with Served(tmp_path) as server:
        tab = visit(server.address)
        tab.start("survey", width="24 in", height="18 in", length="4 ft", speed="90 mph")
        tab.enter("#field-component-0-inlet-chamfer", "2")
        assert 'chamfer = "2 in"' in tab.text()
        found = {}

        def look(name):
            tab.evaluate("() => document.querySelectorAll('details').forEach((d) => d.open = true)")
            found[name] = metric_figures(f"{tab.words('#form')} {tab.evaluate(shown)}")

        for kind in ("diffuser", "corner", "screen", "honeycomb", "cooler", "filter", "fan"):
            tab.choose("#kind", kind)
            tab.click("#add")
            look(kind)
        for name in SETTINGS:
            tab.settings(name)
            look(name)
        for step in STEPS:
            tab.go(step, job_of(step))
            look(step)
    assert {name: units for name, units in found.items() if units} == {}


def test_a_part_is_chosen_and_edited_by_the_keyboard_alone(visit, opened):
    tab = visit(opened[0].address)
    presses = 0
    while tab.evaluate("document.activeElement.id") != "field-component-0-name":
        tab.keyboard.press("Tab")
        presses += 1
        assert presses < 25
    for key in ("Shift+Tab", "ArrowDown", "ArrowDown", "Enter"):
        tab.keyboard.press(key)
        tab.rest()
    expect(tab.locator("#field-component-2-name")).to_be_focused()
    tab.keyboard.press("Control+a")
    tab.keyboard.type("Big bend")
    tab.keyboard.press("Tab")
    tab.rest()
    expect(tab.locator("#field-component-2-angle")).to_be_focused()
    assert 'name = "Big bend"' in tab.text()
    tab.reload()
    for key in ("Tab", "Enter"):
        tab.keyboard.press(key)
    expect(tab.locator("#field-component-2-name")).to_be_focused()


def test_a_long_study_shows_its_progress_and_is_cancelled(visit, opened):
    tab = visit(opened[0].address)
    tab.go("optimise")
    tab.click("#run")
    expect(tab.locator("#job-optimise")).to_contain_text("Searching")
    tab.click("[data-cancel=optimise]")
    assert tab.result() == "Press “Optimise” to work it out for the design as it is now."
