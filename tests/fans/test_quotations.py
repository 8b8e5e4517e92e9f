"""What a vendor quotes stands; motors; and the order of the fans. Values are worked by hand."""

import math

import numpy as np
import pytest
from attrs import evolve
from pytest import approx

import tunnel as t
from tests.fans.rigs import (
    CASES,
    circle,
    curve,
    design,
    ducted,
    flow_for,
    quoted,
    read,
    rules,
    table,
)
from tunnel.fans.settings.cost import Cost, Usage
from tunnel.model.design import Case
from tunnel.parts.datasheet import Datasheet

SUCTION = t.load(CASES / "suction.toml")
ELECTRICAL, ANGLES = CASES / "axial-electrical.csv", CASES / "blade-angles.csv"
# In `ducted`, 4 m³/s loses 192 Pa, which this curve gives at its own speed, on 1500 W.
MATCHED = {"shutoff": 432.0, "slope": 60.0, "watts": (1100, 100)}


def test_a_quoted_input_is_used_as_given():
    point = t.operate(SUCTION, curve=ELECTRICAL)
    assert point.input_power == approx(1320, abs=1)
    assert point.shaft_power == approx(0.867 * point.input_power)  # IE3, 2.2 kW, 4 poles
    assert t.operate(
        SUCTION, curve=t.read_curve(ELECTRICAL, motor_efficiency=0.8)
    ).shaft_power == approx(0.8 * point.input_power)


def test_shaft_power_and_input_side_by_side_are_both_read():
    text = "flow (m3/s),total pressure (Pa),electrical input (W),shaft power (W)\n"
    point = t.operate(
        ducted(), curve=read(text + "0,432,1500,1100\n4,192,2100,1500\n7.2,0,2300,1820\n")
    )
    assert (point.shaft_power, point.input_power) == approx((1500, 2100))


def test_a_quoted_motor_is_not_overruled(run):
    study = quoted(SUCTION.changed({"speed": 22.0}), ELECTRICAL, margin=0.0)
    fan = study.candidates[0]
    assert (fan.motor_power, fan.quoted) == (2200, ("input_power", "motor_power"))
    assert fan.input_power == approx(1320 * (22 / 22.69) ** 3, rel=0.01)
    text = run("fans", CASES / "suction.toml", "--speed=20 m/s", "--curve", ELECTRICAL).out
    assert all(words in text for words in ("  quoted", "  estimate", "2.2 kW, as quoted"))


def test_a_quoted_motor_that_is_too_small_is_said_to_be():
    assert (
        "above its quoted motor"
        in quoted(ducted(), curve(**MATCHED, motor="1.4 kW")).rejected[0].reason
    )
    tight = quoted(ducted(), curve(**MATCHED, motor="1.6 kW")).candidates[0]
    assert list(rules(tight, "motor")) == ["fan"]
    assert not quoted(ducted(), curve(**MATCHED, motor="1.7 kW")).candidates[0].findings


def test_a_quoted_top_speed_overrules_only_the_usual_limit():
    """4000 rpm on 0.798 m is 167 m/s."""
    fast = curve(
        **MATCHED,
        speed="4000 rpm",
        max_speed="4200 rpm",
        diameter=f"{circle(0.5).diameter} m",
        wheel="axial",
    )
    assert quoted(ducted(), fast).candidates[0].tip_speed == approx(167.1, abs=0.05)
    assert not quoted(ducted(), fast, max_tip_speed=140.0).candidates
    assert "above its 4200 rpm" in quoted(ducted().changed({"flow": 4.3}), fast).rejected[0].reason


def test_a_quoted_sound_power_follows_the_fan_law():
    """Half the speed is 50 log10(2) = 15.05 dB less, and two fans are 3.01 dB more."""
    fan = curve(**MATCHED, sound_power="88 dB(A)")
    sound = quoted(ducted(), fan).candidates[0].sound
    assert (sound.a_weighted, sound.band) == (approx(88), approx((88, 88)))
    assert quoted(ducted().changed({"flow": 2.0}), fan).candidates[0].sound.a_weighted == approx(
        72.95, abs=0.01
    )
    assert quoted(ducted(k=10.0), fan, count=2, arrangement="series").candidates[
        0
    ].sound.a_weighted == approx(91.01, abs=0.01)
    columns = (
        "flow (m3/s),FTP (Pa),BKW,LwA (dB),sound pressure "
        "(dB)\n0,432,1,80,1\n4,192,1.5,84,1\n7,12,2,90,1\n"
    )
    assert quoted(ducted(), read(columns)).candidates[0].sound.a_weighted == approx(84)


def test_a_banks_input_price_and_noise_are_those_of_all_its_fans():
    fan = curve(**MATCHED, price=1000, wheel="axial")
    buying = {
        "usage": [Usage(speed=8.0, hours=3600.0)],
        "cost": Cost(energy_price=0.2, years=1, discount_rate=0.0),
    }
    one = quoted(evolve(ducted(), **buying), fan).candidates[0]
    three = quoted(evolve(ducted(k=15.0), **buying), fan, count=3, arrangement="series").candidates[
        0
    ]
    assert (three.shaft_power, three.count, three.price) == (approx(1500), 3, 3000)
    assert (three.input_power, three.yearly_energy) == approx(
        (3 * one.input_power, 3 * 3600 * one.input_power)
    )
    assert three.sound.a_weighted == approx(one.sound.a_weighted + 4.771, abs=1e-3)


def test_naming_the_wheel_does_not_move_the_noise():
    plain, named, known = (
        quoted(ducted(), curve(**MATCHED, diameter=f"{circle(0.5).diameter} m", **facts))
        .candidates[0]
        .sound
        for facts in (
            {},
            {"wheel": "axial"},
            {"wheel": "axial", "stator": "true", "hub_ratio": 0.5},
        )
    )
    assert plain == named
    assert plain.band[0] <= known.band[0] < known.band[1] < plain.band[1]
    assert known.band == approx((known.a_weighted - 4, known.a_weighted + 4))
    # Graham's 41 dB at 1 kHz, with 10 log10(4 / 0.000472) and 20 log10(192 / 249), near its best.
    assert known.levels[1000] == approx(41 + 39.28 - 2.26, abs=0.01)


@pytest.mark.parametrize(("angle", "speed"), [(20, 21.7), (30, 26.1)])
def test_each_blade_angle_is_its_own_curve(ask, angle, speed):
    point = ask("operate", CASES / "suction.toml", "--curve", ANGLES, f"--blade-angle={angle} deg")
    assert (point["speed"], point["blade_angle"]) == (
        approx(speed, abs=0.05),
        approx(math.radians(angle)),
    )


def family(header, *settings):
    """Straight curves, each as its setting, its shut-off pressure and its free delivery."""
    lines = [f"{header},flow (m3/s),total pressure (Pa),shaft power (W)"]
    for setting, shutoff, free in settings:
        for share in np.linspace(0, 1, 6):
            power = shutoff * free * (0.4 + share / 10)
            lines.append(f"{setting},{share * free},{shutoff * (1 - share)},{power}")
    return "\n".join(lines) + "\n"


PITCHED = "speed,1450 rpm\n" + family(
    "Blade angle (deg)", (20, 300, 6), (21, 432, 7.2), (30, 600, 10)
)


def test_between_angles_the_flow_in_one_circuit_is_interpolated():
    low, high = flow_for(12, 432, 60), flow_for(12, 600, 60)
    point = t.operate(ducted(), curve=read(PITCHED), blade_angle="24 deg")
    assert point.flow == approx(low + (high - low) / 3, rel=2e-3)
    with pytest.raises(t.InputError, match="20° to 30°, and is not extrapolated"):
        t.operate(ducted(), curve=read(PITCHED), blade_angle="31 deg")
    with pytest.raises(t.InputError, match="no blade angles"):
        t.operate(ducted(), curve=curve(), blade_angle="20 deg")


def test_the_angle_is_chosen_for_the_duty():
    point = t.operate(ducted(), curve=read(PITCHED), drive="direct")
    assert (point.flow, point.rpm, point.blade_angle) == approx(
        (4, 1450, math.radians(21)), rel=1e-3
    )
    (fan,) = quoted(ducted(), read(PITCHED), drive="direct").candidates
    assert fan.blade_angle == approx(math.radians(21))
    assert t.operate(ducted().changed({"flow": 9.0}), curve=read(PITCHED)).blade_angle == approx(
        math.radians(30)
    )


def test_the_family_of_curves_is_drawn():
    labels = [
        text.get_text() for text in t.operate(ducted(), curve=read(PITCHED)).chart().axes[0].texts
    ]
    assert labels == [" 20°", " 21°", " 30°"]


# At 1000 rpm it falls short of the fan laws, which would give 150 Pa and 5 m³/s.
SPEEDS = "model,A\n" + family("speed (rpm)", (1000, 135, 4.5), (2000, 600, 10))


def test_a_table_of_shaft_speeds_is_one_fan():
    fan, slow, fast = read(SPEEDS), flow_for(12, 135, 30), flow_for(12)
    assert (fan.name, t.operate(ducted(), curve=fan).flow) == ("A", approx(fast))
    assert t.operate(ducted(), curve=fan, rpm=1000).flow == approx(slow)
    between = 1500 * (slow / 1000 + fast / 2000) / 2
    assert t.operate(ducted(), curve=fan, rpm=1500).flow == approx(between, rel=1e-3)
    assert t.operate(ducted(), curve=fan, speed=between / 0.5).rpm == approx(1500, rel=1e-3)
    assert t.operate(ducted(), curve=read(SPEEDS, name="A at 1000 rpm")).flow == approx(slow)


def test_a_curve_with_no_power_is_ranked_last(run, write):
    bare = write(table(**MATCHED, power=None, model="Bare"), "bare.csv")
    fans = t.select_fans(ducted(), curves=[bare], top=2).candidates
    assert (fans[-1].name, fans[-1].rpm, fans[-1].input_power) == ("Bare", approx(1450), None)
    assert fans[0].generic
    t.save(ducted().changed({"curve.file": str(bare), "selection.families": []}), "plan.toml")
    assert "comes last" in " ".join(
        run("fans", "plan.toml", "-o", "s.pdf", "-o", "s.csv").out.split()
    )
    run("report", "plan.toml", "-o", "r.pdf")


def test_a_bid_that_just_misses_a_soft_limit_is_shown_with_its_finding():
    """From 1.016 m across, 1.196 m makes the 1 m transition 10.3°, and 1.25 m makes it 13.4°."""
    plan = t.load("teaching-tunnel")
    near, far = (
        curve(500.0, 15.0, watts=(6e3, 9), diameter=size, wheel="axial")
        for size in ("1.196 m", "1.25 m")
    )
    study = quoted(plan, near)
    assert "10.3° is above 10°" in rules(study.candidates[0], "casing")["fan"].message
    assert any("10.3°" in one.message for one in study.findings)
    assert "13.4°" in quoted(plan, far).rejected[0].reason


def test_a_few_watts_get_a_small_motor():
    fan = t.select_fans(flow=0.1, pressure=30).candidates[0]
    assert (fan.motor_power, fan.efficiency_class) == (10, "EC")
    assert fan.input_power < 3 * fan.shaft_power


def test_60_hz_takes_nema_motors():
    """1500 W and a tenth are 2.2 hp."""
    fan = curve(**MATCHED, speed="1750 rpm")
    nema = quoted(ducted(), fan, frequency=60).candidates[0]
    assert (nema.motor_power, nema.poles) == (approx(3 * 745.7), 4)
    assert (
        quoted(ducted(), fan, frequency=60, motor_standard="iec").candidates[0].motor_power == 2200
    )


def test_a_motor_is_sized_on_the_load_that_it_will_see():
    """The curve reaches 7300 W, but the duty takes 4100, and 4510 with its margin."""
    steep = {**MATCHED, "watts": (100, 1000)}
    assert quoted(ducted(), curve(**steep)).candidates[0].motor_power == 5500
    # In air half as dense again, the same flow takes 6150 W.
    dense = ducted().changed({"fluid.density": 1.8})
    fan = quoted(dense, curve(**steep)).candidates[0]
    assert (fan.shaft_power, fan.motor_power) == (approx(6150), 7500)
    # With its margin unspent, it passes √2 times the flow: 5757 W.
    assert quoted(ducted(k=2.5), curve(**steep), margin=1.0).candidates[0].motor_power == 7500


def test_a_fixed_speed_is_ranked_only_on_request():
    study = quoted(ducted(), curve(**MATCHED))
    (fixed,) = quoted(ducted(), curve(**MATCHED), drive="direct").candidates
    assert [fan.drive for fan in study.candidates] == ["variable"]
    assert (fixed.rpm, fixed.drive) == (1450, "direct")
    assert fixed.input_power < study.candidates[0].input_power
    assert "At one fixed speed" in study._repr_html_()


def test_the_ranking_says_what_it_rests_on():
    """Against 100 Pa of head, B draws more at the duty, but much less at half the flow."""
    plan = ducted().changed({"back_pressure": 100.0})
    a = curve(532.0, 60.0, watts=(2400, -150), model="A", price=1000)
    b = curve(532.0, 60.0, watts=(400, 400), model="B", price=9000)
    used = evolve(plan, usage=[Usage(speed=4.0, hours=3.6e6)])
    priced = evolve(used, cost=Cost(energy_price=0.2, years=10, discount_rate=0.0))
    studies = [quoted(one, a, b) for one in (plan, used, priced)]
    assert [(one.ranked_by, one.candidates[0].name) for one in studies] == [
        ("input_power", "A"),
        ("yearly_energy", "B"),
        ("life_cycle_cost", "A"),
    ]


def test_the_eu_judges_a_fan_at_its_own_speed_whatever_the_duty():
    """At its best it gives 1500 W of air on 2000 at the shaft, less 0.1 % for compressibility.

    A 2.2 kW motor of 86.7 % then loses 303 W, and its inverter of 94 % loses 149 W.
    """
    fan = curve(power_kind="shaft", wheel="axial")
    slow, fast = (
        quoted(ducted().changed({"flow": flow}), fan).candidates[0] for flow in (2.0, 4.5)
    )
    assert (
        slow.best_efficiency
        == fast.best_efficiency
        == approx(1498.5 / 2452 * (1 + 0.0812 / 2.452**0.5), rel=3e-3)
    )
    assert slow.eu_minimum == approx((4.56 * math.log(2.452) + 53.5) / 100, rel=1e-3)


def test_fans_shows_the_designs_failed_checks_first(run, ask):
    text = run("fans", "enp-1986").out
    assert text.index("diffuser-angle") < text.index("Total pressure")
    assert ask("fans", "enp-1986")["findings"][0]["level"] == "fail"


def test_above_shut_off_the_fan_cannot_reach_the_pressure():
    with pytest.raises(t.InputError, match=r"cannot reach the pressure\. It gives 600 Pa"):
        t.operate(ducted().changed({"back_pressure": 700.0}), curve=curve())
    reason = (
        t.select_fans(flow=1, pressure=900, curves=[ELECTRICAL], families=[]).rejected[0].reason
    )
    assert "cannot reach" in reason
    assert "stall" not in reason


def test_facts_may_outnumber_the_rows_of_a_table():
    facts = "Motor: 3 kW\nSpeed: 3450 rpm\nDensity: 1.2 kg/m3\nOutlet: 1 x 0.5 m\n"
    fan = read(facts + "flow (m3/s),total pressure (Pa)\n0,432\n4,192\n7,12\n")
    point = t.operate(ducted(), curve=fan)
    assert (point.rpm, point.flow) == approx((3450, 4), rel=0.02)


def test_a_bare_duty_falls_along_a_parabola():
    """Half the flow is an eighth of the power, and a little more for the motor's own losses."""
    fan = curve(**MATCHED, power="electrical input", motor_efficiency=0.8)
    (found,) = t.select_fans(
        flow=4, pressure=192, density=1.2, margin=0.0, curves=[fan], families=[]
    ).candidates
    assert 1500 / 8 < found.part_load[2].input_power < 1500 / 6


def test_the_stall_margin_is_that_of_the_worst_case():
    fan = read(
        "speed,1450 rpm\nmax speed,3000 rpm\nflow (m3/s),total pressure (Pa),shaft power (W)\n"
        "1,400,3000\n2,480,3000\n2.5,410,3000\n3,340,3000\n4,200,3000\n5,60,3000\n"
    )
    fouled = evolve(ducted(), cases=(Case("Fouled", (("Ahead.k", 10.0),)),))
    alone, clean = (
        quoted(plan, fan).candidates[0].stall_margin for plan in (ducted(k=10.0), ducted())
    )
    assert alone < clean
    assert quoted(fouled, fan).candidates[0].stall_margin == approx(alone)


def test_a_fan_that_is_held_leaves_the_rest_of_the_pressure_to_the_other(write):
    """At 4 m³/s the first gives 192 Pa of the 384: 151.8 rad/s × √4 / (192 / 1.2)^0.75 is 6.750."""
    held = write(table(**MATCHED), "held.csv")
    first = t.Fan(length=1.0, curve=Datasheet(file=str(held)))
    ahead, second, behind = ducted(k=10.0).circuit.components
    (fan,) = quoted(design(ahead, first, second, behind, kind="line"), curve(**MATCHED)).candidates
    assert (fan.rpm, fan.specific_speed) == approx((1450, 6.750), rel=1e-3)


def test_the_steeper_of_two_reshaped_transitions_is_the_one_that_is_judged():
    """From 0.4 m to its wheel of 0.7 m in 1 m is 17.1°. From its outlet to 0.8 m is 10°."""
    small, large = t.Circle(0.4), t.Circle(0.8)
    plan = design(
        t.Diffuser(inlet=small, outlet=t.Circle(0.5), length=1.0),
        t.Fan(length=1.0),
        t.Diffuser(outlet=large, length=2.0),
        t.Loss(k=2.0),
        kind="line",
    )
    fan = curve(**MATCHED, diameter="0.7 m", outlet_diameter="0.45 m", wheel="axial")
    assert "17.1°" in quoted(plan, fan).rejected[0].reason


def test_a_quoted_sound_power_is_the_sum_of_its_octaves_and_has_its_blades_tone():
    fan = curve(**MATCHED, sound_power="88 dB(A)", wheel="axial", blades=6)
    sound = quoted(ducted(), fan).candidates[0].sound
    weights = {63: -26.2, 125: -16.1, 250: -8.6, 500: -3.2, 1000: 0, 2000: 1.2, 4000: 1, 8000: -1.1}
    energy = sum(10 ** ((sound.levels[band] + weights[int(band)]) / 10) for band in sound.levels)
    assert (10 * math.log10(energy), sound.blade_frequency) == approx((88, 145), abs=0.05)


def test_the_hardest_case_gives_the_figures_and_the_densest_sizes_the_motor():
    """Half as dense again, the same flow takes 288 Pa and 2250 W, and so a motor of 3 kW."""
    cold = evolve(ducted(), cases=(Case("Cold", (("fluid.density", 1.8),)),))
    (fan,) = quoted(cold, curve(**MATCHED)).candidates
    assert (fan.pressure, fan.shaft_power, fan.motor_power) == approx((288, 2250, 3000))


def test_a_stall_margin_is_soft_by_a_fifth():
    """Its curve starts at 3.2 m³/s, so 4 m³/s leaves a margin of 25 %."""
    rows = "flow (m3/s),total pressure (Pa),shaft power (W)\n3.2,240,1500\n4,192,1500\n7,12,1500\n"
    fan = read("speed,1450 rpm\n" + rows)
    assert rules(quoted(ducted(), fan, stall_margin=0.3).candidates[0], "stall")
    assert not quoted(ducted(), fan, stall_margin=0.33).candidates


def test_part_load_in_a_circuit_is_that_of_operate():
    (fan,) = quoted(ducted(), curve(**MATCHED, motor="2.2 kW")).candidates
    slow = t.operate(ducted(), curve=curve(**MATCHED, motor="2.2 kW"), speed=4.0)
    assert fan.part_load[2].input_power == approx(slow.input_power)


def test_the_motors_poles_follow_the_shaft_speed_that_is_needed():
    """Half of 2900 rpm wants four poles, at an eighth of 15 kW."""
    fan = curve(1728.0, 120.0, watts=(15_000, 0), speed="2900 rpm")
    (found,) = quoted(ducted(), fan).candidates
    assert (found.rpm, found.poles, found.motor_power) == (approx(1450), 4, 2200)
