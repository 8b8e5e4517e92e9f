"""Drives, efficiency rules, noise and cost."""

import math

import pytest
from fluids.pump import CSA_motor_efficiency, motor_efficiency_underloaded
from pytest import approx

from tunnel.fans.curves.similarity import Duty
from tunnel.fans.drives import drive, motors, sizing
from tunnel.fans.performance import noise
from tunnel.fans.selection.regulations import (
    eu_minimum_efficiency,
    fan_energy_index,
    part_load_compensation,
)
from tunnel.fans.settings.cost import Cost
from tunnel.fans.settings.supply import Supply
from tunnel.physics.losses.nacelles import tail_cone_k, tail_factor


def test_the_fan_energy_index():
    assert fan_energy_index(Duty(20, 800, 1.2), 22e3) == approx(1.383, abs=5e-4)
    # An independent program's, from customary units whose constants are rounded differently.
    duty = Duty(80364 * 4.719474e-4, 10 * 248.84, 0.07024 * 16.01846)
    assert fan_energy_index(duty, 150e3) == approx(1.0777, rel=2e-3)


def test_the_eu_minimum():
    assert eu_minimum_efficiency("axial", 22e3) == approx(0.648, abs=5e-4)
    assert eu_minimum_efficiency("centrifugal", 1e3) == approx(0.565)
    assert eu_minimum_efficiency("axial", 600e3) is None


def test_grahams_sound_power():
    levels = noise.octave_levels("vane_axial_medium_hub", 20, 800)
    assert [round(level) for level in levels] == [105, 99, 102, 99, 97, 92, 86, 84]
    off_peak = noise.octave_levels("vane_axial_medium_hub", 20, 800, 0.8, blade_frequency=240)
    assert list(off_peak - levels)[1:4] == approx([6, 12, 6])


def test_a_weighting_follows_its_formula():
    def response(f):
        poles = (
            (f**2 + 20.6**2) * math.sqrt((f**2 + 107.7**2) * (f**2 + 737.9**2)) * (f**2 + 12194**2)
        )
        return 20 * math.log10(12194**2 * f**4 / poles) + 2

    for index in range(8):
        levels = [100.0 * (band == index) - 200 * (band != index) for band in range(8)]
        assert noise.a_weighted(levels) == approx(
            100 + response(1000 * 10 ** (0.3 * (index - 4))), abs=0.06
        )


@pytest.mark.parametrize(
    ("power", "poles", "rating", "efficiency", "grade"),
    [
        (20e3, 4, 22e3, 0.930, "IE3"),
        (80e3, 4, 90e3, 0.961, "IE4"),
        (70e3, 2, 75e3, 0.956, "IE4"),
        (190e3, 6, 200e3, 0.963, "IE4"),
        (80e3, 8, 90e3, 0.934, "IE3"),
        (100, 8, 120, 0.398, "IE2"),
        (300, 4, 370, 0.727, "IE2"),
        (600, 8, 750, 0.75, "IE3"),
        (300e3, 2, 315e3, 0.958, "IE3"),
    ],
)
def test_motors_follow_the_regulation(power, poles, rating, efficiency, grade):
    motor = motors.smallest_motor(power, poles, Supply())
    assert (motor.rating, motor.efficiency, motor.efficiency_class) == (
        rating,
        approx(efficiency),
        grade,
    )
    assert 0.9 < motor.rpm / (6000 / poles) < 1


def test_a_motor_below_its_rated_speed_is_sized_by_torque():
    """20 kW at 620 rpm is the torque of 23.5 kW at an 8-pole motor's 730 rpm."""
    chosen = sizing.variable_drive(20e3, 620, 1.0, Supply())
    assert (chosen.motor.rating, chosen.motor.poles, chosen.transmission) == (30e3, 8, None)
    assert sizing.variable_drive(20e3, 300, 1.0, Supply()).transmission == "belt"


def test_a_slower_motor_runs_above_its_rated_speed_rather_than_a_larger_one_below():
    """At 1900 rpm, 120 kW would need the torque of a two-pole motor of 200 kW."""
    chosen = sizing.variable_drive(120e3, 1900, 1.0, Supply())
    assert (chosen.motor.rating, chosen.motor.poles, chosen.transmission) == (132e3, 4, None)


@pytest.mark.parametrize("poles", [2, 4, 6])
def test_nema_motors_are_those_of_the_fluids_library(poles):
    listed = [
        one for one in motors.motors(poles, Supply(60, "nema")) if 1 <= (one.horsepower or 0) <= 200
    ]
    assert len(listed) == 19
    for motor in listed:
        assert motor.rating == approx(745.7 * motor.horsepower, rel=1e-5)
        expected = CSA_motor_efficiency(
            motor.rating, closed=True, poles=poles, high_efficiency=True
        )
        assert motor.efficiency == approx(expected, abs=5e-5)


@pytest.mark.parametrize(("rating", "load"), [(3e3, 0.75), (22e3, 0.5), (22e3, 0.75), (132e3, 0.5)])
def test_a_motor_at_part_load_is_near_the_generic_curves_of_the_fluids_library(rating, load):
    motor = motors.smallest_motor(rating, 4, Supply())
    efficiency = load * rating / drive.Drive(motor, Supply()).input_power(load * rating, 1.0)
    assert efficiency == approx(
        motor.efficiency * motor_efficiency_underloaded(rating, load), abs=0.02
    )


def test_a_light_load_is_not_swamped():
    """At 21.5 % of its speed, a 3 kW motor of 87.7 % gives 30 W on 4.65 % of its current.

    It loses 420.8 (0.05 + 0.35 × 0.215² + 0.6 × 0.0465²) = 28.4 W, and its inverter of 94.4 %
    loses 202 (0.1 + 0.9 × 0.0465) = 28.7 W.
    """
    chosen = drive.Drive(motors.smallest_motor(3e3, 4, Supply()), Supply(), inverter=True)
    assert chosen.input_power(30, 0.215) == approx(30 + 28.4 + 28.7, rel=0.02)


def test_input_at_full_load():
    motor = motors.smallest_motor(22e3, 4, Supply())
    assert drive.Drive(motor, Supply()).input_power(22e3, 1.0) == approx(22e3 / 0.93)
    assert drive.Drive(motor, Supply(), inverter=True).input_power(22e3, 1.0) == approx(
        22e3 / 0.93 / 0.97
    )


def test_a_belt_passes_on_less_than_it_takes():
    """AMCA 208's belt gives 0.96 (20 / 21.64)^0.05 = 95.62 % at 20 kW, so 21.5 kW needs 30."""
    belted = sizing.variable_drive(20e3, 300, 1.0, Supply())
    load = 20e3 / 0.95622 / 22e3
    expected = 20e3 / 0.95622 + 22e3 * (1 / 0.93 - 1) * (0.4 + 0.6 * load**2)
    assert belted.motor_input(20e3, 1.0) == approx(expected, rel=1e-5)
    assert belted.available_power(0.5) == approx(22e3 * 0.95655 / 2, rel=1e-5)
    assert sizing.variable_drive(21.5e3, 300, 1.0, Supply()).motor.rating == 30e3


def test_the_eus_allowance_for_an_inverter():
    assert [part_load_compensation(power) for power in (250, 5e3)] == approx([1.1624, 1.04])


def test_a_blunt_hub_loses_as_a_sudden_expansion():
    """The annulus of a hub of 0.5 is 3/4 of the casing: Borda's (4/3 - 1)² on its velocity."""
    assert tail_cone_k(0.5, tail_factor(0.5, 1.0, 0.0)) == approx(1 / 9)


def test_present_value_matches_the_annuity_tables():
    assert Cost(energy_price=0.2, years=10, discount_rate=0.05).present_value(1.0) == approx(
        7.7217, abs=5e-5
    )
