"""From a method's sum to the expected loss, and from a confidence to a margin."""

import math

import numpy as np
import pytest
from attrs import evolve
from pytest import approx

import tunnel as t
from tests.fans.rigs import circle, curve, design, flow_for, table
from tests.helpers import line
from tunnel.model.design import Case

ROUND = t.Circle(1.0)
Q = 135.0  # Pa, at 15 m/s, where the Reynolds number on a metre is 1e6
TEACHING = t.load("teaching-tunnel")


def cone(degrees=7.0, ratio=2.0, **keys):
    outlet = t.Circle(math.sqrt(ratio))
    return t.Diffuser(outlet=outlet, half_angle=math.radians(degrees / 2), **keys)


def added(*parts, **settings):
    """To the K of the last part."""
    return line(*parts, **{"speed": 15.0} | settings).solve().components[-1].upstream_loss / Q


def duct(length):
    return t.Duct(inlet=ROUND, length=length)


@pytest.mark.parametrize(
    ("degrees", "ratio", "table"),
    [
        (5, 2, [0.008, 0.014, 0.026, 0.055]),
        (7, 4, [0.023, 0.035, 0.062, 0.118]),
        (10, 2, [0.024, 0.034, 0.054, 0.091]),
    ],
)
def test_a_straight_length_ahead_of_a_diffuser_follows_idelchik(degrees, ratio, table):
    lengths = np.array([2.0, 3.0, 5.0, 10.0])
    assert added(duct(lengths), cone(degrees, ratio)) == approx(table, abs=6e-4)


def test_at_a_low_reynolds_number_a_thick_layer_costs_more():
    """At 1e5 and 7°, (0.231 + 0.2 + 1.289)^1.05 is 1.767. Laminar flow has no such effect."""
    assert added(duct(5.0), cone(), speed=1.5) * 100 == approx(0.037 * 1.767, rel=0.015)
    assert added(duct(5.0), cone(), speed=0.01) == 0


def test_the_layer_is_carried_from_part_to_part():
    five = added(duct(5.0), cone())
    assert added(duct(2.0), t.Duct(length=3.0), cone()) == approx(five)
    assert added(duct(2.0), t.Corner(chord=0.2), cone()) == approx(five)
    assert added(duct(50.0), cone()) == approx(0.071, abs=6e-4)
    # A drag of 2 f takes the momentum of two diameters of wall.
    model = t.Model(area=0.04 * math.pi / 4, drag_coefficient=2 * 0.01165 / 0.04)
    assert added(t.TestSection(inlet=ROUND, length=3.0, model=model), cone()) == approx(
        five, rel=1e-3
    )


@pytest.mark.parametrize(
    "part", [t.Screen(k=1.0), t.Fan(length=1.0), t.Contraction(outlet=t.Circle(0.7), length=1.0)]
)
def test_what_resets_the_layer(part):
    assert added(duct(8.0), part, cone()) == 0


def test_a_loop_gives_one_answer_wherever_its_list_starts():
    parts = TEACHING.circuit.named_components()
    first = t.Diffuser(inlet=t.Rectangle(0.6, 0.6), outlet=parts[1].outlet, length=3.4)
    turned = t.Circuit((first, *parts[2:], parts[0]), speed=40.0, compressible=False)
    assert turned.solve().expected_loss == approx(TEACHING.solve().expected_loss)


def test_workmanship_is_for_tunnels_and_not_for_measured_parts():
    def gain(*parts, **settings):
        result = line(*parts, **settings).solve()
        return result.expected_loss / result.pressure_loss

    test = t.TestSection(inlet=ROUND, length=2.0)
    assert (gain(test), gain(duct(2.0))) == approx((1.14, 1))
    assert gain(t.TestSection(inlet=ROUND, length=2.0, k=0.1), cone(k=0.2)) == 1
    assert gain(test, cone(), calibrations=[t.Calibration(factor=1.3)]) == approx(1)


def test_the_expected_loss_adds_up_and_is_the_median():
    result, band = TEACHING.solve(), t.uncertainty(TEACHING)
    rows = [
        (one.pressure_loss, one.upstream_loss, one.workmanship_loss) for one in result.components
    ]
    assert result.pressure_loss == approx(223.4, abs=0.05)
    assert np.sum(rows) == approx(result.expected_loss)
    assert 1.18 < result.expected_loss / result.pressure_loss < 1.38  # as two built tunnels
    assert band.pressure_loss.p50 == approx(result.expected_loss, rel=0.005)


def test_the_expected_loss_on_arrays():
    lengths = np.linspace(0.5, 3, 20_000)
    swept = TEACHING.changed({"Test section.length": lengths}).solve().expected_loss
    ends = [TEACHING.changed({"Test section.length": one}).solve() for one in (0.5, 3.0)]
    assert swept[[0, -1]] == approx([one.expected_loss for one in ends])


def measured(**keys):
    """It loses exactly 12 Q², so only the fan's curve is in doubt."""
    ahead = t.Loss(inlet=circle(0.5), k=5.0)
    plan = design(ahead, t.Fan(length=1.0, system_effect=0.0), t.Loss(k=0.0), kind="line")
    return plan.changed(keys)


def test_confidence_counts_the_tolerance_of_the_curve():
    """One fan in twenty is 5 % short on pressure, or on flow. A usual slope is -1.5."""
    study = t.select_fans(measured(), confidence=0.95, curves=[curve()], families=[])
    assert study.duty.margin == approx(0.95 ** -math.hypot(1, 1.5) - 1, abs=0.002)
    assert study.candidates[0].chance == approx(0.95, abs=0.005)
    assert t.select_fans(measured(), margin=0.0).candidates[0].chance == approx(0.5, abs=0.01)


@pytest.mark.parametrize("confidence", [0.6, 0.9])
def test_a_confidence_gives_that_chance(ask, confidence):
    asked = ("teaching-tunnel", f"--confidence={confidence}")
    study = ask("fans", *asked)
    assert study["duty"]["pressure"] == approx(223.4 * (1 + study["duty"]["margin"]), rel=1e-3)
    assert study["candidates"][0]["chance"] == approx(confidence, abs=0.015)
    assert ask("uncertainty", *asked)["chance"] == approx(confidence, abs=0.015)
    assert any(one["rule"] == "margin" for one in study["findings"]) == (confidence < 0.75)


def test_a_margin_and_a_confidence_are_rivals(ask, write):
    assert ask("fans", "research-tunnel", "--margin=10 %")["duty"]["margin"] == 0.1
    with pytest.raises(t.InputError, match="only one of margin and confidence"):
        t.select_fans(TEACHING, margin=0.2, confidence=0.9)
    with pytest.raises(t.InputError, match="needs a design"):
        t.select_fans(flow=1, pressure=100, confidence=0.9)


def test_a_new_design_asks_for_90_percent(tmp_path):
    t.new_design(0.4, 0.4, 25.0, circuit="open").write(tmp_path / "new.toml")
    assert 'confidence = "90 %"' in (tmp_path / "new.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("shutoff", "facts", "chance"),
    [
        (432, {}, 0.5),
        (240 + 192 / 0.95 ** math.hypot(1, 240 / 208), {}, 0.95),
        (400, {}, 0),
        (400, {"max_speed": "1700 rpm"}, 1),
    ],
)
def test_uncertainty_uses_the_designs_own_fan(write, shutoff, facts, chance):
    """At 4 m³/s it gives its shut-off pressure less 240 Pa, and 192 Pa are needed."""
    own = write(table(shutoff, model="Ours", **facts), "own.csv")
    band = t.uncertainty(measured(**{"curve.file": str(own)}))
    assert (band.fan.name, band.chance) == ("Ours", approx(chance, abs=0.012))


def test_operate_gives_the_expected_speed_and_its_band():
    point = t.operate(measured(), curve=curve())
    assert point.expected_speed == approx(point.speed, rel=1e-4)
    # At 5 m³/s the slope is -1, so a third of the 5 % on the flow adds to the 5 % on the pressure.
    reaches = [math.hypot(math.log(flow_for(12 / x) / 5), math.log(x) / 3) for x in (0.95, 1.05)]
    band = [10 * math.exp(-reaches[0]), 10 * math.exp(reaches[1])]
    assert list(point.expected_band) == approx(band, rel=1e-3)
    built = t.operate(TEACHING)
    assert built.expected_band[0] < built.expected_speed < min(built.expected_band[1], built.speed)


def test_the_band_of_a_lone_test_section_is_that_of_its_friction_and_its_workmanship():
    def draws(low, median, high, seed):
        normal = np.random.default_rng(seed).standard_normal(400_000) / 1.645
        return median * np.where(normal < 0, median / low, high / median) ** normal

    factors = draws(0.85, 1, 1.2, 1) * draws(1.04, 1.14, 1.32, 2)
    result = line(t.TestSection(inlet=ROUND, length=2.0)).solve()
    band = np.percentile(factors, [5, 95]) * 1.14 / np.median(factors)
    assert result.to_dict()["expected_band"] == approx(band * result.pressure_loss, rel=0.008)


def test_the_band_of_a_calibration_is_its_standard_error():
    known = [t.Calibration(factor=2.0, standard_error=0.1)]
    result = line(t.Loss(inlet=ROUND, k=1.0), calibrations=known).solve()
    assert result.to_dict()["expected_band"] == approx([120 / 1.0857, 120 * 1.0857], rel=0.004)


def test_a_candidates_chance_is_that_of_its_hardest_case():
    plan = evolve(measured(), cases=(Case("Fouled", (("Loss 1.k", 8.0),)),))
    assert t.select_fans(plan, margin=0.0).candidates[0].chance == approx(0.5, abs=0.01)
