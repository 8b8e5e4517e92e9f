"""The figures in findings, notes and printed tables, worked by hand."""

import math

import numpy as np
import pytest
from attrs import evolve
from pytest import approx
from scipy.stats import norm

import tunnel as t
from tests.by_hand.rigs import (
    LINE,
    LOOP,
    LOOP_FAN,
    first_page,
    missing,
    printed,
    ratio_for,
    shaft_power,
)
from tests.fans.rigs import table
from tests.helpers import SQUARE, WATER, line
from tunnel.facility.plant import Plant
from tunnel.facility.steps import duty_steps
from tunnel.report.content.common.causes import causes
from tunnel.studies.fit.heating_window import heating_window
from tunnel.studies.heat.warm_up import rise_after


def checked(result, rule):
    return next(one for one in result.checks if one.rule == rule)


def test_the_lowest_pressure_in_a_plate_is_in_its_holes():
    """Water at 2 m/s runs at 4 in the holes, where it is 6 kPa lower than in the pipe."""
    plate = t.Screen(inlet=SQUARE, porosity=0.5, k=1.0)
    result = line(plate, speed=2.0, fluid=evolve(WATER, vapour_pressure=2300.0)).solve()
    assert checked(result, "cavitation").value == approx(101325 - 6000)


def test_what_taking_air_as_incompressible_does_to_the_loss():
    parts = (t.Loss(inlet=SQUARE, k=0.1),)
    assumed, true = (line(*parts, speed=150.0, compressible=one).solve() for one in (False, True))
    miss = abs(assumed.pressure_loss / true.pressure_loss - 1)
    (mach,) = (one for one in assumed.findings if one.rule == "mach")
    assert f"changes the total loss by {100 * miss:.2g} %" in mach.message


@pytest.mark.parametrize(("celsius", "level"), [(30, "info"), (40, "warning")])
def test_a_room_at_the_airs_temperature_is_unlikely_if_that_is_hot(celsius, level):
    riser = t.Duct(inlet=SQUARE, length=5.0, rise=5.0)
    found = line(riser, fluid=t.Fluid(temperature=273.15 + celsius)).solve().findings
    assert [one.level for one in found if one.rule == "draught"] == [level]


def test_a_fixed_head_takes_power_and_no_margin(write):
    """120 Pa with a fifth more, and 60 Pa of head, at 10 m³/s. Fan and motor pass 75 and 80 %."""
    design = t.load(write('back_pressure = "60 Pa"\nsite.max_power = "9 kW"' + LINE))
    assert checked(design.solve(), "site").value == approx(1800 / 0.6)
    duty = Plant(design=design, margin=0.2).duty
    assert (duty.pressure, duty.shaft_power, duty.input_power) == approx((204, 2720, 3400))
    assert duty.heat.heat_load == approx(1440 / 0.75)


def test_a_coolers_step_in_the_duty(loop):
    plant = Plant(design=loop, cooling=t.Cooler(k=0.1, duty=1000.0), margin=0.2)
    assert duty_steps(plant) == approx((375, 150, 0, 0, 0, 0, 105))


def test_the_warmest_case_is_that_nearest_its_own_limit(write):
    """The slow case rises 1.8 K against a limit of 1 K, and the drawn one 14.1 K against 15."""
    slow = '[[case]]\nname = "Slow"\nset = { speed = "25 m/s", "heat.limit" = "1 K" }'
    write(LOOP_FAN, "own.csv")
    assert Plant(design=t.load(write(LOOP + slow)), margin=0.2).warmest.case == "Slow"


def test_how_far_a_fan_falls_short(loop):
    """Its motor holds it to 56.4 m/s."""
    found = t.analyse(loop.changed({"speed": 60.0, "heat.limit": 20.0})).findings
    assert "56.4 m/s once built, 3.6 m/s short of 60 m/s" in found[0].message


def test_a_warm_start_cools_towards_the_steady_rise(loop):
    """The walls shed 2000 W/K, so 20 kW less 4 of cooling settle at 8 K, in 300 s."""
    balance = evolve(loop.solve().heat, heat_load=20000.0, cooler_duty=4000.0)
    assert rise_after(balance, 12.0, 300.0) == approx(8 + 4 / math.e)


def test_the_drift_in_words(loop):
    ratio = 1 + shaft_power(ratio_for(375)) / 2000 * (1 - math.exp(-4)) / 293.15
    viscosity = ratio**1.5 * (293.15 + 110.4) / (293.15 * ratio + 110.4)
    text = printed(t.heat(loop)).replace("−", "-")
    assert f"density changes by {100 / ratio - 100:.2g} %" in text
    assert f"Reynolds number by {100 / ratio / viscosity - 100:.2g} %" in text


def test_a_comparison_gives_each_change_and_warns_of_two_speeds(loop):
    better = evolve(loop.changed({"Test section.k": 0.2}), title="Better", sources=())
    same = printed(t.compare(loop, better)).replace("−", "-")
    assert "Test section 375.0 300.0 -75.0" in same
    assert "speeds differ" not in same
    assert "speeds differ" in printed(t.compare(loop, better.changed({"speed": 50.1})))


def test_a_sweep_counts_each_kind_of_point():
    """At 110 m/s air is not incompressible, and no duct rises more than its length."""
    design = t.Design(circuit=line(t.Duct(name="A", inlet=SQUARE, length=1.0)))
    grid = t.sweep(design, {"speed": [10.0, 20.0, 110.0], "A.rise": [0.0, 2.0]})
    assert (grid.points, grid.impossible, grid.doubtful) == (6, 3, 1)


def test_the_variance_divides_as_the_squares_of_the_tolerances():
    """10 % of 60 Pa and 10 % of 120 Pa share it 1 to 4."""
    parts = (t.Loss(name="A", inlet=SQUARE, k=1.0), t.Loss(name="B", k=2.0))
    design = t.Design(circuit=line(*parts))
    found = t.uncertainty(design, tolerances={"A.k": "10 %", "B.k": "10 %"})
    assert [one.share for one in found.contributors] == approx([0.8, 0.2], abs=0.01)


def test_a_loss_that_is_all_given_says_why_it_has_no_band():
    design = t.Design(circuit=line(t.Loss(name="A", inlet=SQUARE, k=1.0)))
    exact, doubted = t.uncertainty(design), t.uncertainty(design, tolerances={"A.k": "10 %"})
    assert "each is taken as exact" in printed(exact)
    assert "Variance" not in printed(exact)
    assert "Variance" in printed(doubted)


def test_the_chance_with_a_tolerance_on_the_loss_and_a_fixed_head(write):
    """At 10 m³/s and its highest speed the fan gives 300 Pa, and its slope is -2/3.

    Its most air power is at 12.5 m³/s, so both its tolerances are still 5 %.
    """
    write("speed,1000 rpm\n\nflow (m3/s),total pressure (Pa)\n0,500\n10,300\n25,0\n", "own.csv")
    top = 'back_pressure = "160 Pa"\ncurve.file = "own.csv"\nselection.margin = 0'
    design, sigma = t.load(write(top + LINE)), 0.05 * math.hypot(1, 2 / 3) / norm.ppf(0.95)

    def chance(needed):
        return sum(norm.cdf(math.log(one) / sigma) for one in needed) / len(needed)

    draws = [(step + 0.5) / 50 - 1 for step in range(100)]
    for path, amount, share in (
        ("Filter.k", "40 %", lambda x: 300 / (280 + 48 * x)),
        ("speed", "10 %", lambda x: (300 - 20 * x) / (160 + 120 * (1 + x / 10) ** 2)),
        ("fluid.density", "20 %", lambda x: 300 * (1 + x / 5) / (160 + 120 * (1 + x / 5))),
    ):
        found = t.uncertainty(design, tolerances={path: amount})
        assert found.chance == approx(chance([share(x) for x in draws]), abs=0.02)
    assert "within 5 % of" in printed(found)


def test_where_to_probe_a_round_duct():
    """Four points of equal area lie at (1 ± √0.75) / 2 and (1 ± 0.5) / 2 of the diameter."""
    plan = t.plan_traverse(diameter=0.4, rule="equal-area", points=4)
    assert not missing(printed(plan), "1 26.79 6.7", "2 100.0 25.0", "3 300.0 75.0", "4 373.2 93.3")


def test_where_to_probe_a_rectangle_in_words():
    plan = t.plan_traverse(width=0.8, height=0.4, rule="equal-area", points=2)
    assert not missing(printed(plan), "200.0 100.0, 300.0", "600.0 100.0, 300.0")


def test_the_length_of_a_pipe_with_a_fitting():
    """Oil at 1 m/s loses 64 / 500 of a velocity head in each diameter, and the fitting two."""
    oil, head = t.Fluid(name="water", density=900.0, kinematic_viscosity=1e-4), 1 / (2 * 9.80665)
    given = {"flow": math.pi / 4 * 0.05**2, "diameter": 0.05, "fluid": oil}
    pipe = t.solve_pipe(head_loss=(2 + 5.12) * head, fittings=[t.Loss(k=2.0)], **given)
    assert pipe.length == approx(2)
    assert f"{2 * head:.3f}" in printed(pipe)
    (entry,) = (one for one in pipe.findings if one.rule == "entry-length")
    assert (entry.value, entry.limit) == approx((1.5, 1))
    assert t.solve_pipe(length=4.0, **given).findings == ()


def test_an_optimum_says_which_end_holds_it(write):
    line = t.load(write(LINE))
    assert "At the low end of its range" in printed(t.optimise(line, {"Filter.k": (0.5, 3.0)}))


def test_the_rise_of_a_long_line(write):
    down = 'circuit = "line"\nflow = "20 L/s"\nfluid.name = "water"\n[[component]]\nkind = "duct"\n'
    down += 'inlet = { diameter = "0.1 m" }\nlength = "50 m"\nrise = "1.5 m"\n'
    assert "Rise 1.5 m" in first_page(t.load(write(down)))


def test_an_input_with_no_curve_names_its_efficiency(write):
    write(table(500, 20, power=None), "own.csv")
    text = printed(t.analyse(t.load(write('curve.file = "own.csv"' + LINE))))
    assert "2 kW expected at 10 m/s" in text
    assert "fan and motor are 60 % efficient" in text


def test_the_loss_once_built_is_shown_only_if_it_differs(loop):
    assert "The loss once built" not in printed(t.analyse(loop))
    assert "It adds 14 % to each part" in printed(t.analyse(t.load("enp-1986")))


def test_a_long_verdict_counts_what_it_leaves_out():
    found = [t.Finding(f"rule-{n}", "fail", "Circuit", f"Fault {n} stands.") for n in range(5)]
    assert causes(found, "fail").endswith("; 2 more, under Checks")


def test_what_a_cooler_would_draw_beside_a_vent(loop):
    hot = loop.changed({"heat.conductance": 10.0, "curve.motor": 200e3, "curve.max_rpm": 9000.0})
    hot = hot.changed({"speed": 10.0})
    vented, cooled = (t.heat(hot.changed({"heat.cooling": kind})) for kind in ("vent", "cooler"))
    more = cooled.facility.rated.input_power - vented.facility.rated.input_power
    assert f"draws {float(f'{more / 1000:.2g}'):g} kW more" in first_page(hot)


def test_two_tolerances_on_one_value_add():
    """Each of 10 % is uniform, so their sum is triangular, with its 95th percentile at 13.68 %."""
    design = t.Design(circuit=line(t.Loss(name="A", inlet=SQUARE, k=1.0)))
    found = t.uncertainty(design, tolerances=[("A.k", "10 %"), ("loss.k", "10 %")])
    assert found.pressure_loss.p95 == approx(60 * (1 + 0.2 * (1 - math.sqrt(0.1))), rel=3e-3)


def test_a_short_log_whose_clock_starts_late():
    """It runs from 1000 s for 1.5 time constants of 600 s, and three are wanted."""
    time = np.arange(0.0, 901, 30)
    log = {"time (s)": 1000 + time, "temperature (degC)": 20 + 10 * (1 - np.exp(-time / 600))}
    fit = t.fit_warm_up(log)
    (short,) = fit.findings
    assert (fit.time_constant, fit.heating_starts, short.value) == approx((600, 0, 1.5), abs=1e-3)
    assert not missing(short.message, "ends at 78 %", "Log for 30 min")


@pytest.mark.parametrize(("fall", "stop"), [(0.5, None), (1.2, 3000)])
def test_the_heating_stops_where_the_log_falls_by_8_percent_of_its_rise(fall, stop):
    time = np.arange(0.0, 3801, 100)
    gain = 10 * (1 - np.exp(-np.clip(time - 450, 0, 2550) / 500))
    gain -= fall * np.clip(time - 3000, 0, 600) / 600
    for sign in (1, -1):
        window = heating_window(time, 293 + sign * gain)
        assert window.stop == stop
        assert window.start == approx(450, abs=1 if stop else 20)


def test_a_traverse_with_a_repeated_point_and_a_core():
    """Rings at 0.3 and 0.9 of the radius meet at 0.45 of the area. The inner is the core."""
    x, y = [0.65, 0.35, 0.95, 0.05], [0.5] * 4
    points = {"x (m)": x, "y (m)": y, "velocity (m/s)": [11, 9, 6, 6]}
    found = t.reduce_traverse(points, diameter=1.0)
    assert found.core.mean == approx(10)
    assert (found.mean_velocity, found.core.points) == approx((0.45 * 10 + 0.55 * 6, 2))
    points = {
        "x (m)": [1, 1, 3, 1, 3],
        "y (m)": [1, 1, 1, 3, 3],
        "velocity (m/s)": [6, 10, 8, 8, 8],
    }
    assert t.reduce_traverse(points, width=4, height=4).mean_velocity == approx(8)


def test_the_range_of_the_rough_model():
    """0.22 L/s in about 0.1 m has a Reynolds number near 2800, and 0.15 L/s is laminar."""
    assert t.rough_model_diameter(2.2e-4, 2e-5, 0.0, 1e-6) == approx(0.1, rel=0.05)
    with pytest.raises(t.InputError, match="Reynolds number above"):
        t.rough_model_diameter(1.5e-4, 1e-5, 0.0, 1e-6)
    with pytest.raises(t.InputError, match=r"relative roughness is 0\.2"):
        t.rough_model_flow(0.1, 0.1, 0.02, 1e-6)
