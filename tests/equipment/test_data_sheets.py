"""Fans as vendors quote them: static duties, two figures, dips, octaves and the EU's grades."""

import math

import pytest
from pytest import approx

import tunnel as t
from tests.equipment.rigs import FOLDER, QUOTED, RIG, found, sheet
from tests.fans.rigs import ducted, read, rules
from tunnel.fans.curves.generic import family
from tunnel.fans.selection.regulations import eu_minimum_efficiency

READINGS = FOLDER.parent / "readings"


@pytest.mark.parametrize("duty", ["--static-pressure=300 Pa", "--pressure=300 Pa static"])
def test_a_static_duty_adds_each_fans_own_outlet(ask, duty):
    study = ask("fans", "--flow=5 m3/s", duty, "--margin=0 %", "--top=30")
    in_line = [one for one in study["candidates"] if "centrifugal" not in one["name"]]
    for fan in in_line:
        outlet = math.pi / 4 * fan["diameter"] ** 2
        assert fan["pressure"] == approx(300 + 0.6 * (5 / outlet) ** 2)
    assert 359 in {round(one["pressure"]) for one in in_line}
    assert study["duty"]["static_pressure"] == 300
    assert study["duty"]["pressure"] == approx(study["candidates"][0]["pressure"])


def test_a_static_duty_for_fans_abreast_in_thin_air(ask):
    """Each of the two passes 3 m³/s through 0.3117 m², and the margin is on the static part."""
    duty = ("--flow=6 m3/s", "--static-pressure=200 Pa", "--density=1 kg/m3", "--count=2")
    fan = ask("fans", *duty, "--no-generic", "--curve", FOLDER / "fan.csv")["candidates"][0]
    assert fan["pressure"] == approx(240 + 0.5 * (3 / 0.3117) ** 2, rel=1e-3)


def test_an_option_that_does_not_apply_is_refused(refused):
    duty = ("fans", "--flow=5 m3/s", "--pressure=300 Pa")
    assert "--static-pressure" in refused(*duty, "--pressure-kind=static")
    assert "--curve-rpm" in refused("fans", "teaching-tunnel", "--curve-rpm=960")
    assert "not both" in refused(*duty, "--static-pressure=300 Pa")


TWO_FIGURES = [
    (FOLDER / "two-figures.csv").read_text(),
    "Speed: 1450 rpm\nDiameter: 630 mm\nMax flow: 18000 m3/h\nMax static pressure: 400 Pa\n",
    "Diameter: 630 mm\nFree air flow (cfm),Shut-off pressure (in.wg)\n10594,1.606\n",
]


@pytest.mark.parametrize("text", TWO_FIGURES)
def test_a_sheet_of_two_figures_is_rough(ask, write, text):
    """Against 18.5 Q², a line gives 2.96 m³/s and a parabola 3.40."""
    point = ask("operate", RIG, "--curve", write(text, "fan.csv"))
    assert point["flow"] == approx(3.226, abs=0.005)
    assert found(point, "rough-curve")["level"] == "warning"
    low, high = (0.3117 * speed for speed in point["expected_band"])
    assert 2.7 < low < 2.96 and 3.40 < high < 3.6


def test_a_rough_fan_is_ranked_with_its_warning_and_other_pairs_are_refused(ask, refused, write):
    duty = ("--flow=3 m3/s", "--static-pressure=180 Pa")
    assert found(
        ask("fans", *duty, *QUOTED, FOLDER / "two-figures.csv")["candidates"][0], "rough-curve"
    )
    two = write("flow (m3/s),static pressure (Pa)\n1,300\n4,100\n", "fan.csv")
    assert "needs 3" in refused("operate", RIG, "--curve", two)


def abreast(ask, *more, count=2):
    pair = (FOLDER / "pair.toml", "--curve", FOLDER / "fan-with-dip.csv")
    return ask("operate", *pair, f"--count={count}", "--arrangement=parallel", *more)


def test_fans_abreast_can_settle_unequally(ask):
    """1.06 and 2.73 m³/s both give 129 Pa, which the circuit loses at their sum."""
    point = abreast(ask)
    assert point["flow"] == approx(4.87, abs=0.01)
    assert found(point, "parallel-stall")["value"] == approx(3.79, abs=0.03)
    assert found(abreast(ask, "--rpm=725"), "parallel-stall")["value"] == approx(1.895, abs=0.02)


def test_fans_that_run_below_their_dip_cannot(ask):
    """With K = 1 in all, they run at 60 Pa, and the dip's floor is 110 Pa."""
    assert not found(abreast(ask, "--set=loss.k=0.5"), "parallel-stall")
    assert found(abreast(ask, "--set=loss.k=2", count=3), "parallel-stall")


@pytest.mark.parametrize(
    ("name", "speed", "mouths"),
    [
        ("centrifugal_narrow", 0.7, (0.16, 0.19)),
        ("centrifugal", 1.15, (0.30, 0.45)),
        ("centrifugal_wide", 1.8, (0.48, 0.60)),
    ],
)
def test_centrifugal_families_are_like_real_fans(name, speed, mouths):
    curve = family(name)
    flow, pressure = curve.best_point.flow, curve.best_point.pressure
    slope = (curve.pressure_at(1.1 * flow) - curve.pressure_at(0.9 * flow)) / pressure / 0.2
    assert slope == approx(-0.69 - 0.52 * math.log(speed), abs=0.05)
    assert 0.56 <= curve.stall_flow / flow <= 0.63
    assert mouths[0] <= curve.outlet_area <= mouths[1]


def test_near_free_delivery_the_band_is_the_flows():
    """600 - 60 Q meets 0.24 Q² at 9.63 m³/s, where the slope is -26. The flow may be 10 % out."""
    text = "speed: 1450 rpm\nflow (m3/s),total pressure (Pa)\n0,600\n5,300\n10,0\n"
    point = t.operate(ducted(k=0.1), curve=read(text))
    low, high = (one / point.expected_speed for one in point.expected_band)
    assert (low, high) == approx((0.9 ** (20 / 22), 1.1 ** (20 / 22)), abs=0.002)
    assert rules(point, "free-delivery")
    assert not rules(t.operate(ducted(), curve=read(text)), "free-delivery")


def test_a_system_effect_in_doubt_widens_the_low_side(ask):
    asked = ("operate", "teaching-tunnel", "--curve", READINGS / "curve-plain.csv")
    doubtful, stated = ask(*asked), ask(*asked, "--set=fan.system_effect=0")
    reach = [one["expected_band"][0] / one["expected_speed"] for one in (doubtful, stated)]
    assert reach[0] < reach[1] - 0.03


@pytest.mark.parametrize(
    ("name", "duty", "best", "least", "met"),
    [
        ("eu-forward-curved", (2, 560), 0.56, 0.497, True),
        ("eu-static", (4, 260), 0.45, 0.427, True),
        ("eu-fast", (0.15, 3000), 0.45, None, None),
    ],
)
def test_the_eus_grades_and_scope(ask, name, duty, best, least, met):
    asked = (f"--flow={duty[0]} m3/s", f"--pressure={duty[1]} Pa")
    fan = ask("fans", *asked, *QUOTED, FOLDER / f"{name}.csv")["candidates"][0]
    assert fan["best_efficiency"] == approx(best, abs=0.006)
    assert (fan["eu_minimum"], fan["meets_eu"]) == (least and approx(least, abs=0.001), met)


@pytest.mark.parametrize(
    ("wheel", "form", "static", "kilowatts", "percent"),
    [
        ("centrifugal", "backward_inclined", False, 3, 51.5),
        ("centrifugal", "backward_inclined", False, 22, 57.8),
        ("centrifugal", "forward_curved", False, 22, 67.8),
        ("centrifugal", "forward_curved", True, 3, 46.5),
        ("centrifugal", "backward_curved", True, 22, 64.8),
        ("axial", None, True, 22, 50.8),
    ],
)
def test_each_grade_of_annex_ii(wheel, form, static, kilowatts, percent):
    least = eu_minimum_efficiency(wheel, 1000 * kilowatts, form, static=static)
    assert 100 * least == approx(percent, abs=0.05)


@pytest.mark.parametrize(("outlet", "pressure"), [(0.05, 2000), (0.5, 12000)])
def test_a_fast_outlet_or_a_high_pressure_is_out_of_scope(outlet, pressure):
    rows = "".join(f"{q},{pressure * (2 - q / 4)},{pressure * 6}\n" for q in (2, 3, 4, 5, 6))
    text = f"speed: 2900 rpm\noutlet area: {outlet} m2\n"
    text += "flow (m3/s),total pressure (Pa),shaft power (W)\n"
    study = t.select_fans(
        flow=4.0, pressure=pressure, margin=0, curves=[read(text + rows)], families=[]
    )
    assert (study.candidates[0].best_efficiency > 0, study.candidates[0].eu_minimum) == (True, None)


@pytest.mark.parametrize("name", ["plain", "octaves", "octaves-model", "octaves-named"])
def test_octaves_beside_a_curve(ask, name):
    point = ask("operate", "teaching-tunnel", "--curve", READINGS / f"curve-{name}.csv")
    assert (point["flow"], point["shaft_power"]) == approx((7.017, 1064), rel=1e-3)


@pytest.mark.parametrize(
    ("header", "level"),
    [
        ("63,125,250,500,1000,2000,4000,8000", 86.99),
        ("63 Hz,125 Hz,250 Hz,500 Hz,1k,2k,4k,8k", 86.99),
        (",".join(f"LwA {band} Hz" for band in (63, 125, 250, 500, 1000, 2000, 4000, 8000)), 89.03),
        (",".join(f"Lp {band} Hz" for band in (63, 125, 250, 500, 1000, 2000, 4000, 8000)), None),
    ],
)
def test_eight_octaves_of_80_db_are_summed(header, level):
    rows = "".join(f"{q},{600 - 60 * q}{',80' * 8}\n" for q in (2, 5, 8))
    sound = read(f"flow (m3/s),total pressure (Pa),{header}\n{rows}").curve(None).sound_power
    assert (None if sound is None else sound[0]) == (level and approx(level, abs=0.02))


@pytest.mark.parametrize("letters", ["Point,A,B,C,D,E", ",A,B,C,D,E", "Duty point,P1,P2,P3,P4,P5"])
def test_a_curve_in_rows_whose_points_are_lettered(letters):
    rows = "Flow (m3/s),1,2,3,4,5\nTotal pressure (Pa),504,456,376,264,120\n"
    curve = read(f"Speed: 1450 rpm\n{letters}\n{rows}").curve(None)
    assert (curve.flow.tolist(), curve.pressure[-1], curve.rpm) == ([1, 2, 3, 4, 5], 120, 1450)


@pytest.mark.parametrize(
    ("lines", "matters"),
    [
        (["Altitude: 1500 m"], True),
        (["Air temperature: 120 °C"], True),
        (["Correction factor: 0.92"], True),
        (["Air temperature: 20 °C"], False),
        (["Air temperature: 120 °C", "Density: 0.9 kg/m3"], False),
        (["Max temperature: 60 °C", "Service factor: 1.15", "Weight: 80 kg"], False),
    ],
)
def test_an_unused_line_that_matters_is_a_finding(ask, write, lines, matters):
    curve = write(sheet("speed: 1450 rpm", *lines), "fan.csv")
    assert bool(found(ask("operate", RIG, "--curve", curve), "unused-line")) == matters
