import numpy as np
import pytest
from fluids.pump import VFD_efficiency
from pytest import approx

from tunnel import InputError
from tunnel.fans.curves.curve import FanCurve, find_stall
from tunnel.fans.drives.drive import inverter_efficiency

# 0.05 Q² in all: K = 1/12 in 1 m² of air at 1.2 kg/m³.
SYSTEM = """
circuit = "line"
speed = "50 m/s"
compressible = false
back_pressure = "{head} Pa"
fluid = {{ density = "1.2 kg/m3" }}
[[component]]
kind = "loss"
inlet = {{ width = "1 m", height = "1 m" }}
k = 0.08333333333333333
"""
# An invented straight line: p = 600 - 6 Q, at 1000 rpm and 30 kW.
STRAIGHT = """speed,1000 rpm
flow (m3/s),total pressure (Pa),shaft power (kW)
0,600,30
50,300,30.1
100,0,30
"""
DIP = "flow (m3/s),FTP (Pa)\n0,2900\n20,1620\n30,1400\n40,1680\n50,2100\n80,1920\n120,900\n"


def root(*coefficients):
    return max(np.roots(coefficients))


@pytest.fixture
def operate(ask, write):
    def operate(curve, *options, head=0):
        return ask(
            "operate", write(SYSTEM.format(head=head)), "--curve", write(curve, "fan.csv"), *options
        )

    return operate


def test_a_straight_curve_crosses_a_parabola_where_the_quadratic_says(operate):
    point = operate(STRAIGHT)
    assert (point["flow"], point["rpm"]) == approx((root(0.05, 6, -600), 1000))
    assert point["torque"] == approx(point["shaft_power"] / (1000 * np.pi / 30))


def test_a_fixed_head_crosses_a_stall_dip_three_times(operate):
    """The invented curve passes through 1600 + 0.05 Q² at 20, 40 and 80 m³/s."""
    point = operate(DIP, head=1600)
    assert [one["flow"] for one in point["crossings"]] == approx([20, 40, 80])
    assert [one["stable"] for one in point["crossings"]] == [True, False, True]
    assert (point["flow"], point["stall_flow"]) == approx((80, 50))
    assert "crossings" in {one["rule"] for one in point["findings"]}


def test_fans_in_parallel_and_in_series(operate):
    assert operate(STRAIGHT, "--count=2")["flow"] == approx(root(0.05, 3, -600))
    assert operate(STRAIGHT, "--count=2", "--arrangement=series")["flow"] == approx(
        root(0.05, 12, -1200)
    )


def test_shaft_speed_and_test_speed_answer_each_other(operate):
    half = root(0.05, 6, -600) / 2
    assert operate(STRAIGHT, "--rpm=500")["speed"] == approx(half)
    assert operate(STRAIGHT, f"--speed={half} m/s")["rpm"] == approx(500)


def test_a_curve_is_scaled_to_the_circuits_density(operate):
    assert operate(STRAIGHT, "--curve-density=0.6 kg/m3")["flow"] == approx(root(0.05, 12, -1200))


def test_the_envelope_names_the_limit_that_binds_first(operate):
    """Torque goes as the square of the speed, so of 30 kW a 7.5 kW motor is full at half."""
    point = operate(STRAIGHT, "--motor=7.51 kW", "--max-rpm=900", "--rpm=300")
    first = point["limits"][0]
    assert (first["name"], first["rpm"]) == ("motor", approx(500, rel=2e-3))
    assert point["envelope"][-1]["rpm"] == approx(500, rel=2e-3)
    assert operate(STRAIGHT, "--max-rpm=900", "--rpm=600")["limits"][0]["rpm"] == approx(900)


def test_a_crossing_off_the_curve_is_not_extrapolated(refused, write):
    short = write("flow (m3/s),total pressure (Pa)\n0,600\n10,540\n20,480\n", "fan.csv")
    assert "not extrapolated" in refused("operate", write(SYSTEM.format(head=0)), "--curve", short)


@pytest.mark.parametrize(
    ("name", "speed"), [("enp-1986", 80), ("teaching-tunnel", 40), ("enp-redesign", 80)]
)
def test_the_chosen_fan_gives_the_designs_speed_back(ask, run, name, speed):
    settings = ("--margin=0 %", "--set=selection.drive=variable", "--set=compressible=true")
    assert ask("operate", name, *settings)["speed"] == approx(speed, rel=1e-6)
    settings += ("--set=heat.cooling=none",)  # a fan on trial meets the circuit as drawn
    run("fans", name, *settings, "--save-curve=best.csv")
    assert ask("operate", name, *settings, "--curve=best.csv")["speed"] == approx(speed, rel=1e-6)


def test_a_fan_chosen_with_a_margin_gives_the_speed_against_that_much_more_loss(ask):
    point = ask("operate", "teaching-tunnel", "--set=selection.drive=variable")
    assert point["speed"] > 40
    assert point["cases"][-1]["point"]["speed"] == approx(40, rel=1e-6)


@pytest.mark.parametrize(
    ("pressure", "expected"),
    [
        ([250, 180, 134, 135, 138, 133, 115, 60], 4),  # the first peak, not the highest
        ([200, 210, 205, 180, 150, 150.5, 90, 20], 1),  # scatter on the way down is no stall
        ([200, 190, 180, 160, 130, 100, 60, 0], None),
    ],
)
def test_stall(pressure, expected):
    assert find_stall(np.arange(8.0), np.array(pressure, dtype=float)) == expected


def test_interpolation_never_overshoots_or_extrapolates():
    curve = FanCurve(name="Step", flow=np.arange(5.0), pressure=np.array([9, 9, 9, 1, 1.0]))
    between = curve.pressure_at(np.linspace(0, 4, 200))
    assert (between.min(), between.max()) == approx((1, 9))
    with pytest.raises(InputError, match="not extrapolated"):
        curve.pressure_at(4.1)


@pytest.mark.parametrize("rating", [370, 2200, 7500, 55e3, 250e3, 900e3])
def test_an_inverters_efficiency_is_that_of_the_fluids_library(rating):
    assert inverter_efficiency(rating) == pytest.approx(VFD_efficiency(rating), abs=1e-9)
