import math

import pytest
from pytest import approx

from tests.helpers import DATA
from tunnel.core.units import FRACTION, SPEED, show_apart
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.selection.search import select_for_duty
from tunnel.fans.selection.shortlist import shortlist
from tunnel.fans.settings.criteria import Criteria
from tunnel.report.figures.fans import compared

DUTY = ("fans", "--flow", "28 m3/s", "--pressure", "282 m")


def test_mokranis_duty(ask, run):
    found = ask(*DUTY, "--margin", "0 %")
    assert found["mokrani"]["n_s"] == approx(230.7, abs=0.05)
    assert found["mokrani"]["axial_band"] == approx([2081, 3641], abs=0.5)
    text = " ".join(run(*DUTY, "--margin", "0 %").out.split())
    assert "230.7 at 3000 rpm" in text
    assert "2081 to 3641 rpm" in text


def test_the_margin_is_20_percent_unless_the_design_says_otherwise(ask):
    assert ask(*DUTY)["duty"]["pressure"] == approx(1.2 * 282 * 1.2 * 9.80665)
    loss = ask("analyse", "enp-redesign")["pressure_loss"]
    assert ask("fans", "enp-redesign")["duty"]["pressure"] == approx(1.2 * loss, rel=1e-3)
    assert ask("fans", "enp-1986")["duty"]["pressure"] == approx(3171.7, rel=1e-3)


@pytest.mark.parametrize("arguments", [DUTY, ("fans", "enp-1986"), ("fans", "teaching-tunnel")])
def test_candidates_are_ranked_consistent_and_within_the_limits(ask, arguments):
    found = ask(*arguments, "--top", 50)
    flow, density = found["duty"]["flow"], found["duty"]["density"]

    def standing(fan):
        """The rules that it breaks, and then its input, of which a new casing must save 5 %."""
        broken = {one["rule"] for one in fan["findings"] if one["level"] != "info"}
        rebuilt = fan["changes"] or ("axial" not in fan["name"] and "--flow" not in str(arguments))
        return len(broken), fan["input_power"] / (0.95 if rebuilt else 1)

    order = list(map(standing, found["candidates"]))
    assert len(order) > 2
    assert order == sorted(order)
    for fan in found["candidates"]:
        omega = fan["rpm"] * math.pi / 30
        assert fan["specific_speed"] == approx(
            omega * flow**0.5 / (fan["pressure"] / density) ** 0.75
        )
        assert fan["shaft_power"] == approx(flow * fan["pressure"] / fan["efficiency"])
        assert fan["tip_speed"] == approx(omega * fan["diameter"] / 2)
        assert fan["tip_speed"] <= 150
        assert fan["stall_margin"] >= 0.15
        assert fan["motor_power"] >= 1.1 * fan["shaft_power"]
        assert fan["input_power"] > fan["shaft_power"]


@pytest.mark.parametrize("hertz", [50, 60])
def test_direct_drive_runs_just_under_a_synchronous_speed(ask, hertz):
    found = ask(
        "fans", "--flow=10 m3/s", "--pressure=700 Pa", "--drive=direct", f"--frequency={hertz} Hz"
    )
    assert found["candidates"]
    for fan in found["candidates"]:
        assert 0.95 < fan["rpm"] * fan["poles"] / (120 * hertz) < 1


def test_when_nothing_fits_the_advice_works(ask):
    found = ask("fans", "enp-1986", "--max-tip-speed", "60 m/s")
    assert not found["candidates"]
    assert "tip speed" in found["rejected"][0]["reason"]
    needed = float(found["advice"][0].split("max_tip_speed just past ")[1].split()[0])
    assert ask("fans", "enp-1986", "--max-tip-speed", f"{needed + 1} m/s")["candidates"]


def test_the_enp_casing_is_offered_beside_the_best_at_any_diameter(ask):
    found = ask("fans", "enp-1986")
    assert found["best_in_casing"]["diameter"] == 1.3
    assert found["best_in_casing"] == ask("fans", "enp-1986", "--keep-casing")["candidates"][0]
    # A smaller wheel eases the 30° diffuser before it.
    assert (
        found["candidates"][0]["pressure"]
        < found["duty"]["pressure"]
        < found["best_in_casing"]["pressure"]
    )


def test_a_scroll_is_offered_for_a_loops_duty_but_not_in_the_loop(ask):
    def types(*arguments):
        fans = ask("fans", *arguments, "--top", 99)["candidates"]
        return {"centrifugal" in fan["name"] for fan in fans}

    assert types("--flow", "28 m3/s", "--pressure", "3800 Pa", "--margin", "0 %") == {True, False}
    assert types("enp-1986") == {False}


def test_the_chosen_fan_meets_every_case(ask):
    best = ask("fans", "open-tunnel")["candidates"][0]
    cases = {case["name"]: case for case in best["cases"]}
    assert set(cases) == {"As drawn", "Largest model", "Fouled screens"}
    assert (
        best["pressure"]
        == max(case["pressure"] for case in cases.values())
        > cases["As drawn"]["pressure"]
    )
    running = ask("operate", "open-tunnel")
    assert all(case["point"]["speed"] > 35 for case in running["cases"])


def test_quotations_are_ranked_and_costed(ask, write):
    for name in ("quotation-a.csv", "quotation-b.csv"):
        write((DATA / name).read_bytes(), f"offers/{name}")
    found = ask("fans", "open-tunnel", "--catalog", "offers")["candidates"]
    quoted = {fan["name"]: fan for fan in found if not fan["generic"]}
    assert list(quoted) == ["Invented B", "Invented A"]  # B costs less over its life
    assert any(fan["generic"] for fan in found)
    fan = quoted["Invented A"]
    assert fan["yearly_cost"] == approx(fan["yearly_energy"] / 3.6e6 * 0.2)
    assert fan["life_cycle_cost"] == approx(
        3900 + 10.3797 * fan["yearly_cost"], rel=1e-5
    )  # 15 years, 5 %
    assert all(fan["life_cycle_cost"] is None for fan in found if fan["generic"])


def test_yearly_energy_is_power_times_hours_and_needs_no_price(ask, write):
    path = write('extends = "teaching-tunnel"\n[[usage]]\nspeed = "20 m/s"\nhours = "100 h"')
    fan = ask("fans", path)["candidates"][0]
    half = next(one["input_power"] for one in fan["part_load"] if one["share"] == 0.5)
    assert (fan["yearly_energy"], fan["yearly_cost"]) == (approx(half * 360_000), None)


def test_a_liquid_needs_a_pump(refused):
    assert "pump" in refused("fans", "cooling-water-line")


def test_operate_takes_the_best_fan_of_a_designs_catalog(ask, write):
    for name in ("quotation-a.csv", "quotation-b.csv"):
        write((DATA / name).read_bytes(), f"offers/{name}")
    design = write('extends = "open-tunnel"\nselection = { catalog = "offers", families = [] }')
    assert ask("operate", design)["name"] == "Invented B"


def test_a_near_miss_is_told_apart_from_its_limit():
    assert show_apart(0.14996, 0.15, FRACTION) == ("14.996 %", "15 %")
    assert show_apart(161.23, 150.0, SPEED) == ("161 m/s", "150 m/s")


def test_the_duty_of_fans_side_by_side_is_that_of_all(ask):
    best = ask(*DUTY, "--margin=0 %", "--count=2")["candidates"][0]
    assert best["cases"][0]["flow"] == approx(28)
    duty = Duty(28.0, 3000.0, 1.2)
    fans = shortlist(select_for_duty(duty, Criteria(margin=0.0, count=2)), 1)
    _, circled, _ = compared(fans, duty).axes[0].lines
    assert circled.get_xydata()[0] == approx((28, 3000))


def test_the_best_fan_never_draws_more_than_the_best_in_the_casing(ask, write):
    """A round casing in place of a square exit would narrow the jet, and lose more."""
    design = write("""
    circuit = "open"
    speed = "20 m/s"
    selection.margin = "0 %"
    [[component]]
    kind = "test_section"
    inlet = { width = "0.5 m", height = "0.5 m" }
    length = "12 m"
    [[component]]
    kind = "fan"
    length = "0.5 m"
    """)
    found = ask("fans", design)
    assert found["candidates"][0]["input_power"] <= found["best_in_casing"]["input_power"]
    assert ask("operate", design)["speed"] == approx(20)
