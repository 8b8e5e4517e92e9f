"""First designs, comparison, advice, sweeps, uncertainty and optimisation."""

import csv
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import tunnel as t
from tunnel.circuit import extent


def test_a_new_design_fits_its_room_or_says_what_it_needs(run, refused):
    wanted = ("new", "--width=1 m", "--height=0.8 m", "--speed=50 m/s", "-o", "new.toml")
    assert "needs" in refused(*wanted, "--room=8 x 6 m")
    run(*wanted, "--room=5.2 m x 16 m x 2.5 m")
    run("analyse", "new.toml", "--strict")
    assert np.all(np.array(extent.inside(t.load("new.toml").circuit).sides) <= (16, 5.2, 2.5))


def test_the_enp_redesign_keeps_its_terms_and_needs_under_half_the_power(ask):
    before, after = ask("compare", "enp-1986", "enp-redesign", "--method=idelchik")["designs"]
    assert after["air_power"] < before["air_power"] / 2
    assert (after["speed"], after["flow"]) == approx((80, 28))
    assert "fail" not in {one["level"] for one in after["findings"]}
    old, new = (t.load(name).circuit for name in ("enp-1986", "enp-redesign"))
    assert new.components[0] == old.components[0]
    assert np.all(np.array(extent.inside(new).sides) <= np.array(extent.inside(old).sides) + 1e-9)


def test_one_design_is_compared_by_each_method(ask):
    totals = {one["name"]: one["pressure_loss"] for one in ask("compare", "enp-1986")["designs"]}
    assert (totals["eckert"], totals["mokrani"]) == approx((1911, 3171.7), rel=5e-4)


@pytest.mark.parametrize("method", ["mokrani", "eckert"])
def test_the_worth_of_more_vanes_by_hand(ask, method):
    """Four corners go from 0.4211 to 0.2867 in Idelchik's table, on 1205 Pa and 28 m³/s."""
    remedies = ask("advise", "enp-1986", f"--method={method}", "--basis=method")["remedies"]
    saved = [one["power_saved"] for one in remedies]
    assert saved == sorted(saved, reverse=True)
    vanes = next(one for one in remedies if "reduced number" in one["remedy"])
    assert vanes["power_saved"] == approx(4 * 0.13444 * 1204.9 * 28, rel=1e-3)


def test_advice_says_what_a_remedy_costs(ask):
    diffuser = next(
        one for one in ask("advise", "enp-1986")["remedies"] if "Lengthen Main" in one["remedy"]
    )
    assert diffuser["added_length"] == approx(
        0.114034 / np.tan(np.radians(3.5)) - 0.64672, rel=1e-3
    )
    screen = next(
        one for one in ask("advise", "teaching-tunnel")["remedies"] if "Screen 1" in one["remedy"]
    )
    assert screen["turbulence_change"] > 0


def test_each_point_of_a_sweep_is_the_single_solve_or_is_marked(ask, tmp_path):
    varied = (
        "--vary=speed=10 m/s..400 m/s:5",
        "--vary=First diffuser.outlet.width=0.3; 0.8; 0.9 m",
    )
    counts = ask("sweep", "teaching-tunnel", *varied, "-o", "sweep.csv")
    rows = list(csv.DictReader((tmp_path / "sweep.csv").read_text(encoding="utf-8").splitlines()))
    assert len(rows) == counts["points"] == 15
    assert 0 < counts["impossible"] < 15
    for row in rows:
        changes = {
            "speed": float(row["speed (m/s)"]),
            "First diffuser.outlet.width": float(row["First diffuser.outlet.width (m)"]),
        }
        if row["status"].startswith("impossible"):
            assert row["pressure_loss (Pa)"] == ""
            with pytest.raises(t.InputError):
                t.load("teaching-tunnel").changed(changes).solve()
        else:
            single = t.load("teaching-tunnel").changed(changes).solve()
            assert float(row["pressure_loss (Pa)"]) == approx(single.pressure_loss, rel=1e-11)
            assert set(row["status"].split()[1:]) == {
                one.rule for one in single.findings if one.level != "info"
            }


def test_a_sweep_past_its_limit_or_interrupted_leaves_no_file(run, refused, tmp_path, monkeypatch):
    sweep = ("sweep", "teaching-tunnel", "-o", "sweep.csv", "--vary=speed=10..80 m/s:50000")
    assert "limit" in refused(*sweep, "--vary=Fan.length=1..2 m:50000")

    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("tunnel.studies.sweep._doubts", interrupt)
    run(*sweep, status=130)
    assert not list(tmp_path.iterdir())


DUCTS = """
circuit = "line"
speed = "10 m/s"
[[component]]
kind = "loss"
k = 0
inlet = { diameter = "1 m" }
"""


def test_parts_that_share_a_correlation_share_its_error(ask, write):
    """Nine ducts must keep the band of one, 0.85 to 1.2, and not average it away."""
    loss = ask(
        "uncertainty",
        write(DUCTS + '[[component]]\nkind = "duct"\nlength = "1 m"\n' * 9),
        "--samples=100000",
    )["pressure_loss"]
    assert [loss[key] / loss["nominal"] for key in ("p05", "p50", "p95")] == approx(
        [0.85, 1, 1.2], rel=3e-3
    )


def test_a_tolerance_is_drawn_evenly(ask, write):
    study = ask("uncertainty", write(DUCTS.replace("k = 0", "k = 1")), "--tolerance=loss.k=10 %")
    loss = study["pressure_loss"]
    assert [loss[key] / loss["nominal"] for key in ("p05", "p95")] == approx([0.91, 1.09], rel=2e-3)
    assert study["contributors"] == [{"name": "loss.k", "share": approx(1)}]


def test_two_tolerances_on_one_value_add(ask, write):
    """Two of ±10 % make a triangle of ±20 %, whose tails of 5 % are 0.2 √0.1 wide."""
    design = write(DUCTS.replace("k = 0", "k = 1"))
    loss = ask("uncertainty", design, *["--tolerance=loss.k=10 %"] * 2)["pressure_loss"]
    assert loss["p95"] / loss["nominal"] == approx(1.2 - 0.2 * 0.1**0.5, rel=3e-3)


def test_uncertainty_is_seeded_lopsided_and_gives_the_fans_chance(ask, refused):
    study = ask("uncertainty", "teaching-tunnel", "--seed=3")
    assert (
        study
        == ask("uncertainty", "teaching-tunnel", "--seed=3")
        != ask("uncertainty", "teaching-tunnel", "--seed=4")
    )
    loss = study["pressure_loss"]
    assert loss["p95"] - loss["p50"] > loss["p50"] - loss["p05"] > 0
    # Sized on the median, a fan reaches the speed half the time, as its own curve errs both ways.
    # With a stated system effect, no doubt about its inflow skews that.
    stated = ("uncertainty", "teaching-tunnel", "--set=fan.system_effect=0")
    loss = ask(*stated)["pressure_loss"]
    margin = f"--margin={loss['p50'] / loss['nominal'] - 1}"
    assert ask(*stated, margin)["chance"] == approx(0.5, abs=0.015)
    assert "limit" in refused("uncertainty", "teaching-tunnel", "--samples=99999999")


FREE = [
    f"--free={one}"
    for one in (
        "First diffuser.length=2..5 m",
        "Second diffuser.length=3..7 m",
        "Test section.length=1.2..1.8 m",
        "Screen 1.pitch=2..9 mm",
        "First diffuser.outlet.width=0.7..1.1 m",
    )
]


def test_an_optimised_design_keeps_its_promise_and_every_rule(ask, run):
    found = ask("optimise", "teaching-tunnel", *FREE, "-o", "best.toml")
    run("analyse", "best.toml", "--strict")
    before, after = t.load("teaching-tunnel").solve(), t.load("best.toml").solve()
    assert after.air_power == found["air_power"]
    by_hand = {"Test section.length": 1.2, "First diffuser.length": 3.7}
    assert (
        after.air_power
        <= t.load("teaching-tunnel").changed(by_hand).solve().air_power
        < before.air_power
    )
    old, new = (one.flow_quality.turbulence_intensity.axial for one in (before, after))
    assert new <= old * 1.0001
    assert np.all(
        np.array(extent.inside(after.circuit).sides)
        <= np.array(extent.inside(before.circuit).sides) + 1e-4
    )


@pytest.mark.parametrize(
    ("basis", "loss", "today"),
    [("method", "pressure_loss", 223.4), ("expected", "expected_loss", 275.1)],
)
def test_the_highest_speed_on_a_motor_uses_all_of_it(ask, basis, loss, today):
    asked = (*FREE[:3], "--motor=4.5 kW", "--basis", basis, "-o", "best.toml")
    found = ask("optimise", "teaching-tunnel", *asked)
    assert found[loss] * found["flow"] / 0.8 == approx(4500, rel=1e-4)
    assert found["speed"] > 40 * (4500 / (today * 14.4 / 0.8)) ** (1 / 3)


@pytest.mark.parametrize(("basis", "key"), [("method", "speed"), ("expected", "expected_speed")])
def test_the_highest_speed_with_a_fan_is_where_it_then_runs(ask, write, basis, key):
    curve = write("flow (m3/s),total pressure (Pa)\n8,330\n12,290\n15,200\n18,60\n", "fan.csv")
    asked = (*FREE[:3], "--curve", curve, "--basis", basis, "-o", "best.toml")
    found = ask("optimise", "teaching-tunnel", *asked)
    assert ask("operate", "best.toml", "--curve", curve)[key] == approx(found["speed"], rel=1e-4)
    assert found["speed"] > ask("operate", "teaching-tunnel", "--curve", curve)[key]


def test_one_command_betters_the_enp_redesign(ask):
    found = ask("optimise", "enp-1986", "--method=idelchik", "-o", "best.toml")
    redesign, original = t.load("enp-redesign"), t.load("enp-1986")
    assert found["air_power"] <= redesign.solve().air_power
    assert not [
        one for one in found["findings"] if one["level"] == "fail" or one["rule"] == "clearance"
    ]
    sizes = [np.array(extent.inside(one.circuit).sides) for one in (t.load("best.toml"), original)]
    assert np.all(sizes[0] <= sizes[1] + 1e-4)

    lengths, powers = np.array([(one["length"], one["air_power"]) for one in found["front"]]).T
    assert len(lengths) >= 4
    assert np.all(np.diff(lengths) > 0) and np.all(np.diff(powers) < 0)
    shortest = original.changed({"method": "idelchik", **found["front"][0]["values"]}).solve()
    assert shortest.air_power == approx(powers[0])
    assert "closure" not in [one.rule for one in shortest.findings]


def test_the_search_is_seeded_and_keeps_a_loop_by_parameters():
    free = {"First diffuser.area_ratio": (1.5, 3), "Second cross leg.length": (0.1, 2)}
    first, second = (t.optimise(t.load("round-tunnel"), free, seed=3) for _ in range(2))
    assert first.to_dict() == second.to_dict()
    assert first.air_power < first.before.air_power
    assert first.design.value_of("First cross leg.length") == "auto"


def test_a_sweep_gives_the_best_fan_at_each_point(run, ask):
    run("sweep", "teaching-tunnel", "--vary=speed=25; 45; 400 m/s", "--fans", "-o", "fans.csv")
    rows = list(csv.DictReader(Path("fans.csv").read_text(encoding="utf-8-sig").splitlines()))
    best = ask("fans", "teaching-tunnel", "--speed=45 m/s")["candidates"][0]
    assert rows[1]["fan"] == best["name"]
    assert float(rows[1]["input_power (W)"]) == approx(best["input_power"])
    assert (rows[2]["fan"], rows[2]["status"][:10]) == ("", "impossible")


def test_whole_numbers_are_searched_and_old_faults_are_named(ask):
    found = ask("optimise", "enp-1986", "--free=corner.vanes=3..14", "-o", "best.toml")
    assert found["values"]["corner.vanes"] >= 11  # nearer the reduced 12.6 than the minimum 8.1
    assert any("diffuser-angle" in name for name in found["relaxed"])


def test_a_comparison_says_what_makes_it_less_than_fair(ask):
    """The original has too few vanes for Idelchik's table, and no margin on its fan."""
    caveats = ask("compare", "enp-1986", "enp-redesign", "--method=idelchik")["caveats"]
    assert len(caveats) == 2
    assert "different margins" in caveats[0]
    assert caveats[1].startswith("enp-1986: ")


def test_an_optimum_at_the_edge_of_what_can_be_built_is_not_rounded_over_it():
    """The least loss is at the widest outlet, which seven digits would make the inlet's own."""
    parts = (
        t.Duct(inlet=t.Circle(1.0), length=1.0),
        t.Contraction(name="Cone", outlet=t.Circle(0.8), length=1.0),
        t.Duct(length=20.0),
    )
    design = t.Design(circuit=t.Circuit(parts, "line", flow=10.0))
    found = t.optimise(design, {"Cone.outlet.diameter": (0.7, 0.99999999)})
    t.save(found.design, "best.toml")
    assert 0.999999 < t.load("best.toml").value_of("Cone.outlet.diameter") < 1
