"""One verdict, the fan that comes first, and what page 1 says of them."""

import math
import re
from decimal import Decimal

import pytest
from attrs import evolve
from pypdf import PdfReader
from pytest import approx

import tunnel as t
from tests.fans.rigs import CASES, table
from tests.helpers import DATA, ROOT
from tunnel.facility.resolve import resolve
from tunnel.fans.curves.generic import family
from tunnel.fans.performance.offers import Offers

INPUTS = ROOT / "tests" / "data" / "facility"


def pages(path="r.pdf"):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.fixture
def report(ask):
    return lambda *arguments: ask("report", *arguments, "-o", "r.pdf")


@pytest.mark.parametrize(
    "name", ["research-tunnel", "round-tunnel", "open-tunnel", "blower-tunnel"]
)
def test_a_model_design_passes_with_no_warning_on_any_page(report, name):
    assert report(name, "--strict")["verdict"] == {"level": "pass", "reasons": []}
    assert not re.search(r"\b(warning|fail)\b", " ".join(pages()))


def test_the_hot_loop_takes_a_vent_and_shows_what_a_cooler_costs(report, ask):
    """With two rows of K 2.2: 1.2 x (487 + 244) is 877 Pa, and 26.7 kW on a supply of 25."""
    asked = (INPUTS / "hot-loop.toml", "--set=selection.margin=20 %")
    vented = report(*asked)["facility"]
    assert vented["cooling"]["kind"] == "vent"
    assert vented["rated"]["input_power"] < 25e3
    assert re.search(r"A cooler of [\d.]+ kW would do too, and draws [\d.]+ kW more", pages()[0])

    chilled = report(*asked, "--set=heat.cooling=cooler")
    rated = chilled["facility"]["rated"]
    assert (rated["pressure"], rated["input_power"]) == approx((877, 26.7e3), rel=0.04)
    assert chilled["verdict"]["level"] == "revise"
    assert chilled["facility"]["motor_power"] > rated["heat_load"]
    assert (
        ask("heat", *asked)["cooling"]["cooler"]["duty"] == chilled["facility"]["cooling"]["duty"]
    )


@pytest.mark.parametrize("cooling", ["vent", "cooler"])
def test_the_fan_reaches_the_speed_with_its_cooling(ask, cooling):
    ask("adopt", "teaching-tunnel", "--cooling", cooling, "-o", "built.toml")
    assert cooling in [part["kind"] for part in ask("analyse", "built.toml")["components"]]
    assert ask("operate", "built.toml")["expected_speed"] > 40


def test_a_case_that_fails_is_in_the_verdict(report, ask):
    """0.025 m² blocks 12.7 % of 0.1975 m²."""
    for figures in (report(INPUTS / "big-model.toml"), ask("analyse", INPUTS / "big-model.toml")):
        worst = figures["findings"][0]
        assert (worst["rule"], worst["level"], worst["case"]) == ("blockage", "fail", "Car model")
        assert worst["value"] == approx(0.025 / 0.1975)
    assert pages()[0].count('Test section (13 %) in the case "Car model"') == 1


def test_the_designs_own_fan_is_the_one_reported(report):
    fan = report(INPUTS / "own-fan.toml")["facility"]["fan"]
    assert (fan["name"], fan["source"]) == ("own-fan", "own")
    assert "gives 32.8 m/s for the 30 m/s wanted, so no other is needed" in pages()[0]
    assert "Generic" not in " ".join(pages())


def test_a_thin_chance_is_no_pass(report):
    figures = report("research-tunnel", "--margin=20 %")
    assert figures["facility"]["chance"] < 0.75
    assert figures["verdict"]["level"] == "conditions"
    assert "passes every check" not in pages()[0]


def test_a_warning_beside_the_fan_is_no_pass():
    design = t.load("research-tunnel").changed({"Fan.system_effect": None})
    study = t.heat(design)
    assert (study.verdict.level, study.facility.fan.diameter) == ("conditions", 1.6)
    assert study.verdict.reasons == ("the fan is too close to Corner 2",)


def test_a_casing_that_breaks_a_rule_goes_below_every_one_that_keeps_them():
    candidates = t.select_fans(t.load("research-tunnel"), top=50).candidates
    breaks = [any(one.level != "info" for one in fan.findings) for fan in candidates]
    assert breaks == sorted(breaks) and any(breaks)
    assert min(candidates, key=lambda fan: fan.yearly_energy or math.inf).diameter == 1.8
    assert (candidates[0].diameter, candidates[0].changes) == (1.6, ())


@pytest.mark.parametrize(("saving", "first"), [(0.02, "Fits"), (0.09, "Wider")])
def test_a_new_casing_must_save_five_per_cent(write, saving, first):
    """With the fan moved 0.4 m downstream, both transitions keep every rule round 1.16 m."""
    moved = {"Fan transition.length": 1.4, "Second diffuser.length": 5.0, "Fan.system_effect": 0.0}
    design = t.load("teaching-tunnel").changed({"speed": 30.0, **moved})
    curves = [
        write(
            table(500, 25, watts=(watts, 0), model=name, diameter=size, wheel="axial"),
            f"{name}.csv",
        )
        for name, size, watts in (
            ("Fits", "1120 mm", 4000),
            ("Wider", "1160 mm", 4000 * (1 - saving)),
        )
    ]
    fans = t.select_fans(design, curves=curves, families=[]).candidates
    wider = next(fan for fan in fans if fan.name == "Wider")
    assert {one.level for one in wider.findings} == {"info"}
    assert wider.changes and wider.input_power == min(fan.input_power for fan in fans)
    assert fans[0].name == first


@pytest.mark.parametrize("speed", [10, 25, 40])
def test_no_wheel_is_absurd_for_its_duct(speed):
    """The suction tunnel's fan blows into the room, where a huge scroll loses least in its jet."""
    design = t.load(CASES / "suction.toml").changed({"speed": speed})
    duct = float(design.circuit.fans[0].inlet.hydraulic_diameter)
    assert t.select_fans(design).candidates[0].diameter <= 1.5 * duct


def test_a_ranked_fan_has_the_figures_that_it_has_once_adopted():
    """Under a confidence, a fan in a new casing needs another margin than one in the old."""
    design, bids = t.load("open-tunnel"), [DATA / f"quotation-{one}.csv" for one in "ab"]
    ranked = t.select_fans(design, curves=bids, families=[]).candidates
    assert len({fan.margin for fan in ranked}) == 2
    for fan in ranked:
        alone = t.adopt(design, curve=bids, fan=fan.name).facility
        assert (alone.fan.rpm, alone.rated.input_power) == (fan.rpm, fan.input_power)
        assert fan.chance == approx(0.9, abs=0.015)


def test_a_centrifugal_fan_is_drawn_as_one():
    design = t.load(CASES / "suction.toml")
    scrolls = evolve(design, selection=evolve(design.selection, families=()))
    facility = resolve(scrolls, Offers([family("centrifugal_wide").scaled(diameter=0.8)]))
    assert [place.component.is_scroll for place in facility.outline.fans] == [True]
    assert not design.circuit.fans[0].component.is_scroll


def test_page_one_adds_up_through_its_changes_to_the_input(report):
    figures = report("enp-1986", "--set=heat.cooling=vent", "--margin=30 %")
    first, rated = pages()[0], figures["facility"]["rated"]
    assert figures["facility"]["changes"] == ["Fan diffuser", "Fan contraction", "Vent"]
    for pattern, whole in (
        (r"Loss, by the method (3170 Vent .* New casing .*) Fan duty ([\d.]+)", rated["pressure"]),
        (r"Duty at 28 m³/s (.*?) Electrical input ([\d.]+)", rated["input_power"] / 1000),
    ):
        rows, total = re.search(pattern, first).groups()
        steps = [rows.split()[0], *re.findall(r" ([-+][\d.]+)", rows)]
        assert sum(map(Decimal, steps)) == Decimal(total)
        assert float(total) == approx(whole, rel=0.005)
    assert float(steps[0]) == approx(28 * rated["pressure"] / 1000, rel=0.005)
    for change in ("The outlet of Fan diffuser changes", "A vent is added after"):
        assert change in first


@pytest.mark.parametrize("name", ["research-tunnel", "teaching-tunnel", "baffled-channel"])
def test_no_page_but_the_last_is_half_empty(report, name):
    report(name)
    for page in PdfReader("r.pdf").pages[:-1]:
        heights = []

        def note(text, matrix, inner, *_, heights=heights):
            if text.strip():
                heights.append(inner[5] * matrix[3] + matrix[5])

        page.extract_text(visitor_text=note)
        footer = 40  # points
        assert min(one for one in heights if one > footer) < page.mediabox.height / 2


def test_a_report_can_leave_the_generic_fans_out(report, refused):
    curve = ("--curve", DATA / "quotation-a.csv")
    assert (
        report("teaching-tunnel", "--speed=15 m/s", *curve)["facility"]["fan"]["name"]
        != "Invented A"
    )
    quoted = report("teaching-tunnel", "--speed=15 m/s", *curve, "--no-generic")
    assert quoted["facility"]["fan"]["name"] == "Invented A"
    assert "--curve" in refused("report", "open-tunnel", "--no-generic", "-o", "r.pdf")


def test_analyse_does_not_search_and_says_that_its_heat_is_provisional(ask, run, monkeypatch):
    monkeypatch.setattr("tunnel.facility.resolve.select", None)
    figures = ask("analyse", "teaching-tunnel")
    assert "facility" not in figures
    assert figures["heat_load"] == approx(275.1 * 14.4 / 0.8, rel=1e-3)
    assert "provisional" in {one["rule"] for one in figures["findings"]}
    assert "4.95 kW, provisional" in run("analyse", "teaching-tunnel").out
    assert ask("analyse", INPUTS / "own-fan.toml")["facility"]["fan"]["source"] == "own"


def test_analyse_goes_on_without_a_curve_that_cannot_be_read(ask, write):
    figures = ask("analyse", write('extends = "open-tunnel"\ncurve.file = "gone.csv"'))
    assert (figures["findings"][0]["rule"], figures["findings"][0]["level"]) == ("curve", "warning")
