import numpy as np
from pytest import approx

import tunnel as t
from tunnel.circuit import layout

# An invented fan that gives the bare ENP tunnel about 16 m/s.
CURVE = "flow (m3/s),total pressure (Pa)\n0,700\n2,640\n4,430\n5.6,130\n6.2,0\n"


def test_the_range_for_the_built_insert_holds_the_measured_40_m_s(ask):
    insert = ask("nozzle", "enp-insert")
    assert (insert["present_speed"], insert["speed_at_same_flow"]) == approx((16, 56))
    assert 20 < insert["speed_at_same_pressure"] < 22
    same = t.load("enp-insert").solve(insert["speed_at_same_pressure"]).pressure_loss
    assert same == approx(t.load("enp-1986").solve(16.0).pressure_loss, rel=1e-6)


def test_the_present_speed_is_the_bare_tunnels_even_if_the_design_has_an_insert(ask):
    """The throat has 0.1 of the section's 0.35 m²."""
    insert = ask("nozzle", "enp-insert", "--speed=10 m/s")
    assert (insert["present_speed"], insert["speed_at_same_flow"]) == approx((10, 35))
    names = [piece["name"] for piece in insert["pieces"]]
    assert names == ["convergent", "grid", "throat", "divergent"]


def test_sizing_by_continuity_writes_a_design_that_closes(ask, tmp_path):
    insert = ask(
        "nozzle",
        "enp-1986",
        "--speed=16 m/s",
        "--target=60 m/s",
        "-o",
        "new.toml",
        "--coordinates=walls.csv",
    )
    assert insert["throat"]["area"] == approx(0.0933, abs=1e-4)
    assert 1.5 <= insert["aspect_ratio"] <= 2
    written = t.load("new.toml")
    assert written.solve().flow == approx(5.6)
    assert layout.closure(written.circuit).gap < 1e-3
    walls = np.loadtxt(tmp_path / "walls.csv", delimiter=",", skiprows=1)
    assert walls[[0, -1]] == approx(np.array([[0, 0.25, 0.35], [1.4, 0.25, 0.35]]))


def test_compressible_sizing_reaches_its_target(ask):
    insert = ask("nozzle", "teaching-tunnel", "--set=compressible=true", "--target=120 m/s")
    assert insert["speed_at_same_flow"] == approx(120, rel=1e-3)
    assert insert["throat"]["area"] > 0.36 * 40 / 120


def test_a_fan_lands_inside_the_range_and_has_a_best_throat(ask, write):
    curve = write(CURVE, "fan.csv")
    insert = ask(
        "nozzle", "enp-insert", "--curve", curve, "--best", "--target=50 m/s", "-o", "best.toml"
    )
    assert insert["speed_at_same_pressure"] < insert["speed"] < insert["speed_at_same_flow"]
    assert ask("operate", "best.toml", "--curve", curve)["speed"] == approx(insert["best"]["speed"])
    for target in (25, 35, 70, 120):
        assert (
            ask("nozzle", "enp-insert", "--curve", curve, f"--target={target} m/s")["speed"]
            <= insert["best"]["speed"]
        )


def test_an_insert_that_cannot_be_made_is_refused(refused):
    assert "above the present" in refused("nozzle", "enp-1986", "--target=60 m/s")
    assert "must fit" in refused("nozzle", "enp-1986", "--target=120 m/s", "--divergent-length=3 m")


def test_the_first_remedy_for_the_built_insert_is_a_longer_divergent(ask):
    """By hand, Mokrani's K falls from 0.380 at 29° to 0.071 at 6.7°, on 1913 Pa and 5.6 m³/s."""
    best = ask("advise", "enp-insert", "--basis=method")["remedies"][0]
    assert "divergent" in best["remedy"]
    duct_saved = 7.2
    assert best["power_saved"] == approx((0.309 * 1913 + duct_saved) * 5.6, rel=0.01)
