"""A traverse's probe, the air in its duct, and taps on parts with odd names."""

import math

import psychrolib
import pytest
from pytest import approx

from tests.equipment.rigs import FOLDER, found

READINGS = FOLDER.parent / "readings"
DUCT = ("--width=1 m", "--height=1 m")
AIR = ("Barometer: 98 kPa", "Static pressure: -2 kPa", "Dry bulb temperature: 30 degC")
psychrolib.SetUnitSystem(psychrolib.SI)


@pytest.fixture
def traverse(write):
    def traverse(*facts, readings=(180, 220, 250, 200), header="dynamic pressure (Pa)"):
        places = [f"{x},{y}" for x in (0.25, 0.75) for y in (0.25, 0.75)]
        rows = [f"{place},{one}" for place, one in zip(places, readings, strict=True)]
        return (
            "traverse",
            write("\n".join([*facts, f"x (m),y (m),{header}", *rows]), "t.csv"),
            *DUCT,
        )

    return traverse


def mean_speed(density, readings=(180, 220, 250, 200)):
    return sum(math.sqrt(2 * one / density) for one in readings) / 4


def test_a_probes_coefficient_in_a_duct_under_suction(ask):
    reduced = ask("traverse", FOLDER / "traverse-s-probe.csv", "--width=0.4 m", "--height=0.3 m")
    assert (reduced["mean_velocity"], reduced["findings"]) == (approx(16.2, abs=0.05), [])


def test_a_wet_bulb(ask, traverse):
    """By hand, 1.0939 kg/m³ and a coefficient of 0.84 give 16.53 m/s."""
    reduced = ask(*traverse(*AIR, "Wet bulb: 22 degC", "Pitot coefficient: 0.84"))
    ratio = psychrolib.GetHumRatioFromTWetBulb(30, 22, 96e3)
    density = psychrolib.GetMoistAirDensity(30, ratio, 96e3)
    assert reduced["mean_velocity"] == approx(0.84 * mean_speed(density), rel=2e-4)
    assert (reduced["mean_velocity"], reduced["findings"]) == (approx(16.53, abs=0.01), [])


@pytest.mark.parametrize(
    ("line", "ratio"),
    [
        ("Relative humidity: 80 %", psychrolib.GetHumRatioFromRelHum(30, 0.8, 96e3)),
        ("Dew point: 77 degF", psychrolib.GetHumRatioFromTDewPoint(25, 96e3)),
    ],
)
def test_other_measures_of_moisture(ask, traverse, line, ratio):
    density = psychrolib.GetMoistAirDensity(30, ratio, 96e3)
    assert ask(*traverse(*AIR, line))["mean_velocity"] == approx(mean_speed(density), rel=2e-4)


@pytest.mark.parametrize(
    ("facts", "option", "factor"),
    [
        (["Cp = 0.99"], [], 0.99),
        (["Type S pitot, Cp: 0.84"], [], 0.84),
        (["Probe pressure factor: 0.762"], [], 0.873),
        (["Probe coefficient: 0.84"], ["--probe-coefficient=0.8"], 0.8),
    ],
)
def test_each_way_to_give_the_coefficient(ask, traverse, facts, option, factor):
    reduced = ask(*traverse(*facts), *option)
    assert reduced["mean_velocity"] == approx(factor * mean_speed(1.2), rel=1e-3)


@pytest.mark.parametrize(
    "line", ["Correction factor: 0.97", "Duct static pressure: -6 kPa", "Altitude: 1600 m"]
)
def test_an_unused_line_that_matters_is_a_finding(ask, traverse, line):
    assert "Line 2" in found(ask(*traverse("Run: 4", line)), "unused-line")["message"]


def test_a_negative_reading_counts_as_zero(ask, refused, traverse):
    reduced = ask(*traverse(readings=(180, -4, 250, 10)))
    assert reduced["mean_velocity"] == approx(mean_speed(1.2, (180, 250, 10)))
    assert "line 3" in found(reduced, "reversed-flow")["message"]
    assert found(reduced, "traverse-plane")["value"] == 0.5
    assert "hoses" in refused(*traverse(readings=(-180, -4, -250, 10)))


@pytest.mark.parametrize(
    "option", ["--probe-coefficient=0.84", "--density=1 kg/m3", "--liquid-density=800 kg/m3"]
)
def test_an_option_with_no_use_is_refused(refused, traverse, option):
    assert "there is none" in refused(*traverse(header="velocity (m/s)"), option)


def test_impossible_air_is_refused(refused, traverse):
    assert "above the air's" in refused(*traverse(*AIR, "Wet bulb: 35 degC"))
    assert "not credible" in refused(*traverse("Probe coefficient: 84"))


def corner_stretch(audit):
    (stretch,) = (one for one in audit["segments"] if one["name"].startswith("Corner 1 and"))
    return stretch["measured_loss"], stretch["predicted_loss"]


@pytest.mark.parametrize("name", ["misread", "refused"])
def test_a_parts_exact_name_wins(ask, name):
    audit = ask("audit", READINGS / f"brackets-{name}.toml", READINGS / f"brackets-{name}.csv")
    assert corner_stretch(audit) == approx((46.6, 35.0), abs=0.05)


@pytest.mark.parametrize(
    "name", ["Corner 1'", "Leg [m]", "Corner 1 (exit leg)", "Leg (inlet side)"]
)
def test_other_odd_names(ask, write, name):
    old = "Duct (after Corner 1)"
    design, table = (
        write((READINGS / f"brackets-misread{suffix}").read_text().replace(old, name), f"a{suffix}")
        for suffix in (".toml", ".csv")
    )
    assert corner_stretch(ask("audit", design, table)) == approx((46.6, 35.0), abs=0.05)
