"""A fan's curve, its scaling and its motor, worked by hand."""

import math

import numpy as np
import pytest
from fluids.pump import VFD_efficiency
from pytest import approx

import tunnel as t
from tests.fans.rigs import fan, read, table
from tunnel.fans.curves.generic import family, named_model
from tunnel.fans.curves.interpolation import at_pitch, settings_of
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.drives.drive import Drive
from tunnel.fans.drives.motors import Motor, motors, typical_motor
from tunnel.fans.drives.sizing import fixed_drives, usual_drive, variable_drive
from tunnel.fans.performance.noise import a_weighted, sound_of
from tunnel.fans.performance.section_fans import Inflow, SectionFans
from tunnel.fans.settings.arrangement import Bank
from tunnel.fans.settings.criteria import Criteria
from tunnel.parts.datasheet import Datasheet

HP = 745.69987
MAINS = Criteria().supply
# It loses 1000 W at full load, and its rotor's three tenths of 10 % make it slip 3 %.
MOTOR = Motor(9000.0, 4, 50.0, 0.9, "IE3")


def test_the_fan_laws_scale_every_column():
    """Thrice the size at half the speed gives 13.5 times the flow and 2.25 times the pressure."""
    text = table(power="electrical power", watts=(3000, 50), diameter="0.5 m")
    facts = {"max_rpm": 2400, "inlet_area": 0.2, "outlet_area": 0.1, "sound_power": 80}
    small = read(text, **facts).curve(None)
    large = small.scaled(0.5, diameter=1.5)
    assert (large.flow[-1], large.pressure[0], large.input_power[0]) == approx((135, 1350, 91125))
    assert (large.max_rpm, large.inlet_area, large.outlet_area) == approx((800, 1.8, 0.9))
    assert large.sound_power[0] == approx(80 + 10 * math.log10(13.5 * 2.25**2))
    assert large.jet(9.0) == approx(0.6 * 10**2)


def test_a_curve_with_no_power_is_best_where_its_air_power_is():
    assert fan(power=None).best_point.flow == approx(5, rel=0.01)


def test_a_generic_family_has_its_catalog_numbers_at_any_size():
    """The wide centrifugal has Ns 1.8, Ds 2.0, 83 % and a mouth of 0.54 D²."""
    curve = named_model(Datasheet(family="centrifugal_wide", rpm=600.0, diameter=2.0))
    flow, pressure, power = curve.flow[3], curve.pressure[3], curve.power[3]
    energy = pressure / 1.2
    assert 20 * math.pi * math.sqrt(flow) / energy**0.75 == approx(1.8)
    assert 2 * energy**0.25 / math.sqrt(flow) == approx(2.0)
    assert (flow * pressure / power, curve.outlet_area) == approx((0.83, 0.54 * 4))
    assert family.__wrapped__("centrifugal_wide").power[3] == approx(power / (0.6**3 * 2**5))


def test_the_cordier_line_gives_a_wheel_its_speed():
    """At Ns = 1, ln Ds is 1.0923. For 16 m³/s and 625 J/kg, ω is 125 / 4 and D is 0.8 Ds."""
    duty = Duty(16.0, 750.0, 1.2)
    assert duty.cordier_rpm(0.8 * math.exp(1.0923)) == approx(125 / 4 * 30 / math.pi, rel=1e-4)


def test_a_static_rise_between_two_sizes_of_duct():
    """At 4 m³/s the inlet carries 9.6 Pa of dynamic pressure, and the outlet 38.4."""
    text = "flow (m3/s),pressure (Pa)\n0,500\n4,300\n8,0\n"
    curve = read(text, pressure_kind="static_rise", inlet_area=1.0, outlet_area=0.5).curve(None)
    assert curve.pressure[1] == approx(300 + 38.4 - 9.6)


def test_a_static_efficiency_beside_a_total_pressure():
    text = "flow (m3/s),total pressure (Pa),static efficiency (%)\n2,500,40\n4,338.4,60\n6,150,30\n"
    assert read(text, outlet_area=0.5).curve(None).power[1] == approx(4 * 300 / 0.6)


def test_a_curve_in_thin_air_was_tested_at_a_low_pressure():
    assert fan(density="1.0 kg/m3").rated_pressure == approx(287.05 * 293.15, rel=1e-4)


def test_repeated_readings_are_averaged_only_if_they_agree():
    """They may lie 5 % of the highest pressure apart, which is 25 Pa."""
    text = "flow (m3/s),total pressure (Pa)\n0,500\n4,300\n4,{}\n8,0\n"
    assert read(text.format(320)).curve(None).pressure[1] == approx(310)
    with pytest.raises(t.InputError, match="different pressures at 4 m³/s"):
        read(text.format(330))


def test_the_worst_disagreement_in_efficiency_is_the_one_named():
    text = "flow (m3/s),total pressure (Pa),shaft power (W),total efficiency (%)\n"
    (warning,) = read(text + "2,500,2000,50\n4,400,2000,80\n6,100,2000,20\n").curve(None).warnings
    assert "At 6 m³/s it states an efficiency of 20 %" in warning
    assert "give 30 %" in warning


def test_blades_between_two_angles_that_are_similar():
    """The curve at 30° is that at 20° run twice as fast, so 25° is that at 1.5 times."""
    lines = [
        f"{angle},{n * flow},{n**2 * (600 - 60 * flow)}"
        for angle, n in ((20, 1), (30, 2))
        for flow in range(11)
    ]
    header = "blade angle (deg),flow (m3/s),total pressure (Pa)"
    curve = read("\n".join([header, *lines])).curve(None)
    between = at_pitch(curve, math.radians(25))
    assert between.pressure_at(np.array([3.0, 12.0])) == approx([1080, 270], rel=1e-3)
    assert between.rated_pressure == approx(1.2 * 287.05 * 293.15, rel=1e-4)
    assert np.degrees([one.blade_angle for one in settings_of(curve)]) == approx(
        np.arange(20, 30.1, 0.5)
    )


@pytest.mark.parametrize("power", ["shaft power", None])
def test_a_fan_at_twice_its_speed_compresses_the_air(power):
    """AMCA 203: the work is p Kp, with Kp = [ln(1 + x) / x] [z / ln(1 + z)], and it scales."""
    curve = fan(6000, 600, power=power, watts=(20000, 0), outlet_area="0.25 m2")
    # With no power quoted, it is taken as 75 % efficient at its highest pressure.
    shaft, jet = 20000 if power else 5 * 6000 / 0.75, 0.6 * 20**2

    def heating(work_of_the_shaft, absolute):
        z = 0.4 / 1.4 * work_of_the_shaft / absolute
        return z / math.log1p(z)

    rated = 1.2 * 287.05 * 293.15
    work = 4 * rated * math.log1p((3000 - jet) / rated) * heating(shaft / 5, rated)
    static = 1e5 * math.expm1(work / 1e5 / heating(4 * shaft / 5, 1e5))
    state = SectionFans(curve, Bank()).state(Inflow(10.0, 1.2, 1e5), 2.0)
    assert state.pressure == approx(static + 4 * jet, rel=1e-5)
    assert state.compressibility == approx((work + 4 * jet) / (static + 4 * jet), rel=1e-5)


def test_a_quoted_input_follows_its_motors_losses():
    """At half speed the shaft takes an eighth of 4.5 kW, and a quarter of the current."""
    text = "flow (m3/s),total pressure (Pa),shaft power (W),electrical power (W)\n"
    curve = read(text + "0,600,4500,5200\n5,300,4500,5200\n10,0,4500,5200\n").curve(None)
    half, full = (
        4500 * n**3 + 1000 * (0.05 + 0.35 * n**2 + 0.6 * (n**2 / 2) ** 2) for n in (0.5, 1)
    )
    inflow = Inflow(2.5, 1.2)
    assert SectionFans(curve, Bank()).state(inflow, 0.5).input_power == approx(5200 / 8)
    driven = SectionFans(curve, Bank(), Drive(MOTOR, MAINS)).state(inflow, 0.5)
    assert driven.input_power == approx(5200 * half / full)


def test_a_motor_at_half_its_rated_speed():
    """It gives its rated torque, so half its power. 2250 W is then half its current."""
    drive = Drive(MOTOR, MAINS, rated_ratio=1.6, inverter=True)
    assert (MOTOR.rpm, drive.available_power(0.8)) == approx((1455, 4500))
    motor = 2250 + 1000 * (0.05 + 0.35 / 4 + 0.6 / 4)
    inverter = 10000 * (1 / VFD_efficiency(9000, load=1) - 1) * (0.1 + 0.9 / 2)
    assert drive.input_power(2250, 0.8) == approx(motor + inverter)


def test_a_usual_drive_carries_the_whole_curve_at_its_speed():
    """2 kW at 725 rpm is 16 kW at 1450 rpm, and the next standard motor is 18.5 kW."""
    assert usual_drive(fan(speed="725 rpm"), 2.0, MAINS, inverter=True).motor.rating == 18500
    drive = variable_drive(16000, 725, 2.0, MAINS)
    assert (drive.transmission, drive.rated_ratio) == (None, approx(drive.motor.rpm / 725))


def test_a_fan_on_the_mains_runs_at_its_motors_speed():
    """Its curve is at 1450 rpm, so four poles keep that speed and two about double it."""
    drives = fixed_drives(fan(), lambda _: True, lambda n: 2000 * n**3, MAINS, lambda n: n > 1.5)
    fast, own = drives
    assert (own.motor.poles, own.motor.rating, own.rated_ratio) == (4, 2200, 1)
    assert (fast.motor.poles, fast.motor.rating) == (2, 18500)
    assert fast.rated_ratio == approx(3000 * (1 - 0.3 * (1 - fast.motor.efficiency)) / 1450)


def test_the_motors_of_nema_mg_1():
    """Table 12-12 gives 91.7 % for 10 hp on four poles. The table of sizes ends at 500 hp."""
    american = Criteria(frequency=60.0).supply
    listed = motors(4, american)
    sizes = {one.horsepower: one for one in listed}
    assert (sizes[10].rating, sizes[10].efficiency) == approx((10 * HP, 0.917))
    assert sizes[0.5].rating == approx(0.5 * HP)
    assert sizes[0.5].efficiency == typical_motor(370.0, None, MAINS, 4).efficiency
    beyond = [one.rating for one in listed if one.horsepower is None]
    assert beyond[:2] == approx([560 * HP, 630 * HP])  # the next of the R20 series


def test_a_motor_of_many_poles_is_like_the_slowest_listed():
    slowest = next(one for one in motors(8, MAINS) if one.rating == 7500)
    assert typical_motor(7500.0, None, MAINS, 10).efficiency == slowest.efficiency


def test_two_fans_are_three_decibels_louder():
    def sound(curve, count):
        return sound_of(curve, SectionFans(curve, Bank()).state(Inflow(5.0, 1.2), 1.0), count)

    quoted = sound(read(table(wheel="axial"), sound_power=90).curve(None), 2)
    assert (*quoted.band, a_weighted(quoted.spectrum)) == approx([93.0103] * 3)
    one, two = (sound(fan(wheel="axial"), count) for count in (1, 2))
    assert np.subtract(two.band, one.band) == approx([3.0103] * 2)


def test_an_input_that_is_quoted_at_two_speeds_stands_at_each():
    header = "speed (rpm),flow (m3/s),total pressure (Pa),shaft power (W),electrical power (W)"
    lines = [
        f"{1000 * n},{n * flow},{n**2 * (600 - 60 * flow)},{4500 * n**3},{drawn}"
        for n, drawn in ((0.6, 1300), (1, 5200))
        for flow in (0, 5, 10)
    ]
    driven = SectionFans(read("\n".join([header, *lines])).curve(None), Bank(), Drive(MOTOR, MAINS))
    assert driven.state(Inflow(3.0, 1.2), 0.6).input_power == approx(1300)
