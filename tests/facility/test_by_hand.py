"""Facilities whose losses are all given, so that each figure can be worked by hand."""

import math
import re

import pytest
from pypdf import PdfReader
from pytest import approx
from scipy.optimize import brentq

import tunnel as t
from tests.by_hand.rigs import first_page, ratio_for
from tests.fans.rigs import table

# At 50 m/s: 50 m³/s, 1500 Pa of dynamic pressure, a loss of 375 Pa, and 60 kg/s.
LOOP = """
speed = "50 m/s"
compressible = false
fluid.density = "1.2 kg/m3"
heat = { conductance = "500 W/K", heat_capacity = "600 kJ/K" }
selection.margin = "20 %"
curve = { file = "own.csv", max_rpm = "1200 rpm" }
[[component]]
kind = "test_section"
inlet = { width = "1 m", height = "1 m" }
length = "1 m"
k = 0.25
"""
COOLER = t.Cooler(k=0.1)


@pytest.fixture
def loop(write):
    """Its fan gives 900 - 9 Q Pa, for 25 kW at the shaft, at 960 rpm."""
    write(table(900, 9, watts=(25000, 0), speed="960 rpm"), "own.csv")
    return t.load(write(LOOP))


def shaft_power(pressure):
    return 25000 * ratio_for(pressure) ** 3


def test_a_vent_is_sized_with_the_fan_that_drives_it(loop):
    def surplus(exchange):
        return shaft_power(1.2 * 1500 * (0.25 + exchange)) - 15 * (500 + 60 * 1005 * exchange)

    facility = t.heat(loop).facility
    exchange = facility.cooling.exchange
    assert (facility.cooling.kind, facility.changes) == ("vent", ("Vent",))
    assert 1 <= exchange / brentq(surplus, 0, 1) < 1.01
    assert facility.rated.pressure == approx(1800 * (0.25 + exchange))
    assert facility.rated.heat_load == approx(shaft_power(facility.rated.pressure))
    assert facility.fan.rpm == approx(960 * ratio_for(facility.rated.pressure))
    # Workmanship adds 14 % to the vent's loss, and nothing to a given k.
    load = shaft_power(1500 * (0.25 + 1.14 * exchange))
    assert facility.expected.heat_load == approx(load)
    assert facility.expected.rise == approx(load / (500 + 60 * 1005 * exchange))


def test_a_coolers_loss_is_in_the_duty_and_in_its_own_size(loop):
    study = t.heat(loop.changed({"heat.cooling": "cooler"}), cooler=COOLER)
    facility = study.facility
    assert (facility.rated.pressure, facility.expected.pressure) == approx((630, 525))
    assert facility.rated.heat_load == approx(35426, rel=1e-4)
    # The walls shed 7.5 kW of that, and the rest is rounded up to three figures.
    assert facility.cooling.duty == study.cooling.cooler.duty == 28000
    assert study.heat_load == approx(shaft_power(525))
    assert facility.motor_power >= 1.1 * 35426
    assert study.cooling.cooler.added_loss == approx(150)
    assert study.cooling.cooler.input_power == facility.rated.input_power
    # 10.4 kW more at the shaft, through a motor and a drive that pass on about nine tenths.
    assert 10426 < study.cooling.cooler.added_power < 10426 / 0.85
    assert study.cooling.exchange.added_power < study.cooling.cooler.added_power / 3


def test_running_in_spells(loop):
    study = t.heat(loop.changed({"heat.cooling": "none"}))
    assert (study.facility.cooling.kind, study.facility.changes) == ("none", ())
    # At the duty 25 kW would settle at 50 K, with a time constant of 20 minutes.
    assert study.cooling.spells.duration == approx(-1200 * math.log(1 - 15 / 50))
    assert study.cooling.spells.rest == approx(1200 * math.log(10))
    assert [one.level for one in study.findings] == ["warning"]
    assert "in 7.1 min, so run in spells" in first_page(loop.changed({"heat.cooling": "none"}))


def test_a_motor_in_the_stream_adds_its_loss(loop):
    facility = t.heat(loop.changed({"heat.motor_in_stream": True})).facility
    assert facility.rated.heat_load == facility.rated.input_power
    assert facility.rated.heat_load > 1.05 * shaft_power(facility.rated.pressure)


def test_a_fan_that_falls_short_says_by_how_much(loop):
    """At 55 m/s and 960 rpm it settles where 900 - 9 V = 0.15 V², which is 53.07 m/s."""
    short = loop.changed({"speed": 55.0, "curve.max_rpm": 960.0, "heat.limit": 60.0})
    report = t.write_report(short, "r.pdf")
    (finding,) = (one for one in report.findings if one.rule == "speed")
    assert (finding.level, finding.value, finding.limit) == ("fail", approx(53.066, rel=1e-4), 55)
    assert (report.facility.fan.source, report.facility.fan.rpm) == ("own", approx(960))
    assert report.facility.expected.heat_load == approx(25000)
    assert report.replacement.facility.fan.source == "selected"
    assert report.replacement.facility.rated.speed == 55
    assert re.search("own reaches 53.1 m/s once built, 1.9 m/s short.* specify", first_page(short))


def test_a_fan_that_lacks_only_its_margin_gets_a_warning(loop):
    """With a fifth more loss it settles where 900 - 9 V = 0.18 V², which is 50 m/s."""
    thin = loop.changed({"speed": 52.0, "curve.max_rpm": 960.0, "heat.limit": 60.0})
    (finding,) = (one for one in t.write_report(thin, "r.pdf").findings if one.rule == "speed")
    assert (finding.level, finding.value) == ("warning", approx(50))


def test_a_quoted_motor_limits_the_speed(loop):
    """16 kW has 0.64 of the torque of 25, so it gives 0.8 of the speed, and of 53.07 m/s."""
    weak = loop.changed({"curve.motor": 16000.0, "heat.limit": 60.0})
    (finding,) = (one for one in t.write_report(weak, "r.pdf").findings if one.rule == "speed")
    assert finding.value == approx(0.8 * 53.066, rel=1e-4)
    assert "held by its motor" in finding.message


def test_the_hardest_case_sets_the_cooling_and_names_itself(loop, write):
    case = '[[case]]\nname = "Loaded"\nset = { "test_section.k" = 0.3 }\n'
    design = t.load(write(LOOP + case)).changed({"heat.cooling": "cooler", "site.max_power": 42e3})
    study = t.heat(design, cooler=COOLER)
    assert (study.facility.rated.case, study.facility.rated.pressure) == ("Loaded", approx(720))
    assert 0 <= study.facility.cooling.duty - (shaft_power(720) - 7500) < 100
    assert study.facility.expected.pressure == approx(525)
    assert any("supply is too small" in one and '"Loaded"' in one for one in study.verdict.reasons)


def test_a_thin_margin_does_not_undersize_the_cooling():
    """With no margin the rated heat lies below the expected, and the vent must hold both."""
    design = t.load("teaching-tunnel").changed({"selection.margin": 0.0, "speed": 50.0})
    facility = t.heat(design).facility
    assert facility.rated.rise < facility.expected.rise
    assert 14.5 < facility.expected.rise <= 15


def test_a_vent_that_cannot_serve_gives_way_to_a_cooler(loop):
    """Fresh air all round would warm by 0.4 K, so half of it cannot hold 0.5 K."""
    tight = loop.changed({"heat.limit": 0.5})
    assert t.heat(tight, cooler=COOLER).facility.cooling.kind == "cooler"
    study = t.heat(tight.changed({"heat.cooling": "vent"}))
    assert study.facility.cooling.kind == "none"
    assert any("A cooler, a higher limit" in one.message for one in study.findings)


def test_a_cooler_that_no_fan_can_drive_does_not_settle():
    design = t.load("enp-1986").changed({"heat.cooling": "cooler", "speed": 95.0})
    study = t.heat(design, cooler=t.Cooler(k=6.0))
    (finding,) = (one for one in study.findings if one.rule == "cooling")
    assert "do not settle" in finding.message and "would help" in finding.message
    assert study.facility.cooling.kind == "none"
    assert t.adopt(design).design.circuit.heat.cooling == "none"


def test_a_drawn_cooler_is_enlarged_before_a_vent_is_added(loop, write):
    drawn = '[[component]]\nkind = "cooler"\nname = "Coil"\nk = 0.1\nduty = "10 kW"\n'
    facility = t.heat(t.load(write(LOOP + drawn))).facility
    assert (facility.changes, facility.cooling.duty) == (("Coil",), 28000)


WATER = """
speed = "10 ft/s"
fluid = { name = "water", density = "1000 kg/m3" }
heat = { conductance = "5000 W/K" }
[[component]]
kind = "test_section"
inlet = { width = "1 ft", height = "1 ft" }
length = "3 ft"
k = 0.6
"""


def test_a_liquid_gets_its_margin_and_no_word_about_air(ask, write):
    """0.6 of 4645 Pa is 2787 Pa, and 10 ft³/s is 0.2832 m³/s."""
    report = ask("report", write(WATER), "--margin=35 %", "-o", "r.pdf")
    assert report["pressure_loss"] == approx(2787.1, rel=1e-4)
    rated = report["facility"]["rated"]
    assert rated["pressure"] == approx(1.35 * 2787.1, rel=1e-4)
    assert rated["input_power"] == approx(1.35 * 2787.1 * 0.28317 / 0.8 / 0.93, rel=1e-4)

    hot = 'extends = "teaching-tunnel"\nspeed = "6 m/s"\nfluid.name = "water"'
    for cooling in ("any", "none"):
        asked = (write(hot), "--confidence=90 %", f"--set=heat.cooling={cooling}")
        facility = ask("report", *asked, "-o", "r.pdf")["facility"]
        assert facility["rated"]["pressure"] > facility["expected"]["pressure"]
        assert facility["chance"] == approx(0.9, abs=0.01)
        text = " ".join(page.extract_text() for page in PdfReader("r.pdf").pages)
        assert not re.search(r"\bair\b", text, re.IGNORECASE)


def test_the_yearly_energy_is_on_the_expected_loss(write):
    usage = 'usage = [{ speed = "50 m/s", hours = "100 h" }]'
    design = t.load(write(f'extends = "research-tunnel"\n{usage}'))
    best, facility = t.select_fans(design).candidates[0], t.heat(design).facility
    assert best.yearly_energy == approx(facility.expected.input_power * 100 * 3600)
    result = design.solve()
    junction = facility.rated.pressure / (1 + facility.margin) / result.pressure_loss
    assert facility.expected.pressure == approx(junction * result.expected_loss)


def test_savings_and_comparisons_are_on_the_expected_loss():
    """Four corners go from 0.4211 to 0.2867 on 1205 Pa and 28 m³/s, and workmanship adds 14 %."""
    design = t.load("enp-1986")
    vanes = next(one for one in t.advise(design).remedies if "reduced number" in one.remedy)
    assert vanes.power_saved == approx(1.14 * 4 * 0.13444 * 1204.9 * 28, rel=1e-3)
    pair = (t.load("teaching-tunnel"), t.load("round-tunnel"))
    for basis, loss in (("method", 223.4), ("expected", 275.1)):
        parts = t.compare(pair, basis=basis).parts
        assert sum(part.losses[0] or 0 for part in parts) == approx(loss, rel=1e-3)
