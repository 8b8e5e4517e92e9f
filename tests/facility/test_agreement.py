"""Every study describes the same tunnel, and a design that is adopted needs no further change."""

import html
import re
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from pypdf import PdfReader
from pytest import approx

import tunnel as t
from tests.fans.rigs import CASES, table
from tunnel.files.designs.reader import shipped_designs
from tunnel.web.studies import tasks
from tunnel.web.work import Work


def shared(figures):
    return {key: figures[key] for key in ("verdict", "facility")}


def close_to(figures, **tolerance):
    """The file holds whole rpm, and a size of cooling to three figures."""
    return {
        key: approx(one, **tolerance) if isinstance(one, float) else one
        for key, one in figures.items()
    }


def plain(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def kilowatts(watts):
    return f"{float(f'{watts / 1000:.3g}'):g} kW"


def one_facility(path):
    """Return the report's figures, once every other study has been held to them."""
    design = t.load(path)
    report = t.write_report(design, "report.pdf").to_dict()
    heat, advice = t.heat(design).to_dict(), t.advise(design).to_dict()
    band = t.uncertainty(design, samples=100).to_dict()
    compared = t.compare(design, t.load("cooling-water-line")).to_dict()["designs"][0]
    for other in (heat, advice, band, compared):
        assert shared(other) == shared(report)

    facility, level = report["facility"], report["verdict"]["level"]
    expected, rated, fan = facility["expected"], facility["rated"], facility["fan"]
    for other in (report, heat, compared):
        assert (other["heat_load"], other["rise"]) == (expected["heat_load"], expected["rise"])
    levels = {one["level"] for one in report["findings"]}
    assert (level == "revise") == ("fail" in levels)
    assert (level == "pass") == (levels <= {"info"}) == (not report["verdict"]["reasons"])
    assert level != "pass" or (facility["chance"] or 1) >= 0.75
    assert report["pressure_loss"] == compared["pressure_loss"] == design.solve().pressure_loss
    if fan is None:
        return report

    if expected["speed"] == approx(report["speed"]):
        assert advice["input_power"] == approx(expected["input_power"], rel=1e-6)
    assert report["heat_load_at_duty"] == rated["heat_load"]
    assert (band["fan"]["name"], band["fan"]["rpm"]) == (fan["name"], fan["rpm"])
    assert band["chance"] == approx(facility["chance"], abs=0.02 if design.tolerances else 0)
    if fan["source"] == "selected":
        best = t.select_fans(design).candidates[0]
        assert (best.name, best.diameter, best.rpm) == (fan["name"], fan["diameter"], fan["rpm"])
        assert (best.pressure, best.input_power) == (rated["pressure"], rated["input_power"])
        assert (best.motor_power, best.chance) == (facility["motor_power"], facility["chance"])
    assert_the_page_and_the_pdf_agree(Path(path), report)
    return report


def assert_the_page_and_the_pdf_agree(path, report):
    facility, text = report["facility"], path.read_text(encoding="utf-8")
    order = tasks.Order(Work(path.parent.resolve(), path.name, text))
    first_page = " ".join(PdfReader("report.pdf").pages[0].extract_text().split())
    panes = tasks.run("summary", order)["panes"]
    tabs = [
        plain(tasks.run("uncertainty", order)["html"]),
        plain(panes["summary"] + panes["figures"]),
    ]
    opening = {
        "pass": "passes every check",
        "conditions": "once this is",
        "revise": "Revise before",
    }
    for shown in (first_page, *tabs):
        assert facility["fan"]["name"] in shown
        assert opening[report["verdict"]["level"]] in shown
        assert f"input {kilowatts(facility['expected']['input_power'])} expected" in shown
        assert f"load {kilowatts(facility['expected']['heat_load'])} expected" in shown
    assert f'class="{report["verdict"]["level"]}"' in panes["summary"]


def assert_adopted_as_reported(path, report, ask):
    wanted = report["replacement"] or report
    if wanted["facility"]["fan"] is None:
        with pytest.raises(t.InputError):
            t.adopt(t.load(path))
        return
    adoption = ask("adopt", path, "-o", "adopted.toml", "--force")
    assert shared(adoption) == shared(wanted)

    analysed, point = ask("analyse", "adopted.toml"), ask("operate", "adopted.toml")
    assert shared(analysed) == shared(point)
    before, after = wanted["facility"], analysed["facility"]
    assert after["changes"] == []
    assert after["fan"] == close_to(before["fan"] | {"source": "own"}, rel=1e-3)
    assert after["cooling"] == close_to(before["cooling"], rel=0.01)
    assert after["motor_power"] == before["motor_power"]
    for basis in ("expected", "rated"):
        assert after[basis] == close_to(before[basis], rel=2e-3, abs=0.02)
    assert analysed["verdict"]["level"] == wanted["verdict"]["level"]
    assert point["speed"] >= report["speed"] * (1 - 1e-6)
    if after["chance"] > 0.55:
        assert point["expected_speed"] >= report["speed"]
    assert t.adopt(t.load("adopted.toml")).design == t.load("adopted.toml")


@pytest.mark.parametrize("name", shipped_designs())
def test_on_every_shipped_design(name, ask):
    path = shutil.copy(shipped_designs()[name], "design.toml")
    assert_adopted_as_reported(path, one_facility(path), ask)


def test_on_a_fan_with_adjustable_blades(ask, write):
    shutil.copy(CASES / "blade-angles.csv", ".")
    bare = (CASES / "suction.toml").read_text().replace("25 m/s", "22 m/s")
    path = write(bare + '[curve]\nfile = "blade-angles.csv"\n')
    report = one_facility(path)
    given = (CASES / "suction.toml", "--curve=blade-angles.csv", "--speed=22 m/s")
    angles = {
        report["facility"]["fan"]["blade_angle"],
        ask("fans", *given, "--no-generic")["candidates"][0]["blade_angle"],
        ask("operate", *given)["blade_angle"],
        ask("operate", path)["blade_angle"],
        ask("operate", path, "--speed=15 m/s")["blade_angle"],
    }
    assert len(angles) == 1
    assert_adopted_as_reported(path, report, ask)
    assert t.load("adopted.toml").curve.blade_angle == approx(angles.pop())


@st.composite
def designs(draw):
    """A shipped layout at another size and speed, with any mix of what a facility must settle."""
    base = draw(
        st.sampled_from(["round-tunnel", "teaching-tunnel", "open-tunnel", "blower-tunnel"])
    )
    speed = draw(st.integers(15, 70))
    lines = [f'extends = "{base}"', f'speed = "{speed} m/s"', "usage = []"]
    lines += draw(
        st.sampled_from(
            [
                ['selection.margin = "20 %"'],
                ['selection.confidence = "90 %"'],
                ['selection = { margin = "45 %", frequency = "60 Hz" }'],
                ['selection = { confidence = "80 %", count = 2, arrangement = "series" }'],
            ]
        )
    )
    lines += [
        f'heat.cooling = "{draw(st.sampled_from(["any", "vent", "cooler", "none"]))}"',
        f'heat.limit = "{draw(st.sampled_from([1, 6, 15, 30]))} K"',
        f"heat.motor_in_stream = {draw(st.sampled_from(['true', 'false']))}",
        f'fluid.temperature = "{draw(st.integers(0, 40))} degC"',
        f'site.max_power = "{draw(st.sampled_from([10, 40, 400]))} kW"',
    ]
    if draw(st.booleans()):
        drag = draw(st.integers(2, 15)) / 10
        model = f'"test_section.model" = {{ area = "0.004 m2", drag_coefficient = {drag} }}'
        lines.append(f'case = [{{ name = "Model", set = {{ {model} }} }}]')
    curve = None
    if base == "teaching-tunnel" and draw(st.booleans()):
        pressure, flow = draw(st.integers(3, 9)) * speed**2 / 12, 0.6 * speed
        power = (0.35 * pressure * flow, 0)
        curve = table(pressure, pressure / flow, watts=power, diameter="1120 mm", speed="960 rpm")
        lines.append('curve.file = "own.csv"')
    if base == "round-tunnel":
        size = draw(st.integers(3, 20)) / 10
        lines += ["[[component]]", 'name = "Test section"', f'inlet.diameter = "{size} m"']
    return "\n".join(lines) + "\n", curve


# Each design takes seconds, so a failure is not shrunk.
@settings(max_examples=12, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(designs())
def test_on_random_designs(ask, write, drawn):
    text, curve = drawn
    if curve is not None:
        write(curve, "own.csv")
    path = write(text)
    assert_adopted_as_reported(path, one_facility(path), ask)


def test_a_fan_near_the_end_of_its_curve_still_runs_once_adopted(ask, write):
    """Two fans in series share so little pressure that the smallest wheel is at free delivery."""
    path = write(
        'extends = "open-tunnel"\nspeed = "64 m/s"\nusage = []\nfluid.temperature = "26 degC"\n'
        'selection = { confidence = "80 %", count = 2, arrangement = "series" }\n'
    )
    assert_adopted_as_reported(path, one_facility(path), ask)


def test_following_the_advice_leaves_it_true(ask):
    advice = ask("advise", "teaching-tunnel", "-o", "planned.toml")
    after = ask("heat", "planned.toml")
    assert advice["planned"]["verdict"] == after["verdict"]
    drawn = after["facility"]["expected"]["input_power"]
    assert advice["planned"]["facility"]["expected"]["input_power"] == approx(drawn)
    assert advice["planned_input_power"] == approx(drawn, rel=0.1)
