import math

import pytest
from pytest import approx
from scipy.integrate import solve_ivp

# 1 m², 50 m/s, a loss coefficient of 0.25 and a fan of 80 % make 23437.5 W.
LOOP = """
speed = "50 m/s"
compressible = false
fluid.density = "1.2 kg/m3"
heat = { conductance = "500 W/K", heat_capacity = "600 kJ/K" }
[[component]]
kind = "test_section"
inlet = { width = "1 m", height = "1 m" }
length = "1 m"
k = 0.25
"""
LOAD = 23437.5


@pytest.fixture
def textbook(ask):
    return lambda *arguments: ask("heat", *arguments, "--basis=method")


def test_the_warm_up_by_hand(textbook, write):
    heat = textbook(write(LOOP))
    assert (heat["heat_load"], heat["rise"], heat["time_constant"]) == approx(
        (LOAD, LOAD / 500, 1200)
    )
    assert heat["time_to_limit"] == approx(-1200 * math.log(1 - 15 * 500 / LOAD))
    assert textbook(write(LOOP), "--set=heat.motor_in_stream=true")["heat_load"] == approx(
        LOAD / 0.93
    )


def test_an_insulated_loop_never_settles(textbook, write):
    heat = textbook(write(LOOP), "--set=heat.conductance=0 W/K")
    assert (heat["rise"], heat["time_constant"], heat["time_to_limit"]) == (
        None,
        None,
        approx(15 * 6e5 / LOAD),
    )


def test_a_schedule_against_an_integrator(textbook, write):
    heat = textbook(
        write(LOOP),
        "--run=25 m/s for 10 min",
        "--run=50 m/s for 10 min",
        "--run=off for 5 min",
    )

    def slope(time, rise):
        return ((LOAD / 8 if time < 600 else LOAD if time < 1200 else 0) - 500 * rise) / 6e5

    expected = solve_ivp(slope, (0, 1500), [0.0], max_step=0.5, events=lambda _, rise: rise[0] - 15)
    assert heat["curve"]["temperature"][-1] - 293.15 == approx(expected.y[0, -1], rel=1e-3)
    assert heat["time_to_limit"] == approx(expected.t_events[0][0], rel=1e-3)


def test_the_steady_figures_of_a_schedule_are_its_fastest_runs(textbook, write):
    heat = textbook(write(LOOP), "--run=10 m/s for 10 min", "--run=25 m/s for 10 min")
    assert (heat["speed"], heat["heat_load"]) == approx((25, LOAD / 8))
    assert heat["drift"][0]["dynamic_pressure"] == approx(0.6 * 25**2)


def test_cooling_counts_the_heat_of_its_own_loss(textbook, write):
    """A share x exchanged adds x to K, and a cooler of 150 Pa adds 0.1."""
    cooling = textbook(write(LOOP), "--hold=30 degC", "--cooler-loss=150 Pa at 50 m/s")["cooling"]
    assert cooling["exchange"]["exchange"] == approx((LOAD - 5000) / (60 * 1005 * 10 - 4 * LOAD))
    assert cooling["cooler"]["duty"] == approx(1.4 * LOAD - 5000)
    assert cooling["cooler"]["water_flow"] == approx(
        (1.4 * LOAD - 5000) / (998.2 * 4182 * 5), rel=2e-3
    )


@pytest.mark.parametrize(("duty", "rise"), [(20, (LOAD - 20e3) / 500), (30, 0)])
def test_a_cooler_takes_its_duty_and_no_more_than_the_load(textbook, write, duty, rise):
    cooled = LOOP + f'[[component]]\nkind = "cooler"\nk = 0\nduty = "{duty} kW"'
    assert textbook(write(cooled))["rise"] == approx(rise)


def test_drift_follows_the_gas_law(textbook, write):
    first, *_, last = textbook(write(LOOP), "--speed=18 m/s")["drift"]
    warming = last["total_temperature"] / first["total_temperature"]
    assert last["dynamic_pressure"] / first["dynamic_pressure"] == approx(1 / warming)
    assert math.log(last["reynolds"] / first["reynolds"]) / math.log(warming) == approx(
        -1.77, abs=0.01
    )
    assert first["total_temperature"] - first["static_temperature"] == approx(
        0.161, abs=5e-4
    )  # Mokrani's
