"""The generic families against the Cordier line, Balje's ceiling and real fans."""

import math

import numpy as np
import pytest
from pytest import approx

from tunnel.fans.curves.generic import family, family_source
from tunnel.fans.curves.similarity import Duty, cordier_diameter, tip_speed
from tunnel.fans.performance.fan_group import FanGroup, demand_of
from tunnel.fans.performance.section_fans import SectionFans
from tunnel.fans.settings.arrangement import Bank
from tunnel.parts.datasheet import family_names
from tunnel.physics.preferred_numbers import preferred_numbers


def best(curve):
    point = curve.best_point
    return (
        point.specific_speed(curve.rpm),
        point.specific_diameter(curve.diameter),
        curve.efficiency_at(point.flow),
    )


@pytest.mark.parametrize("name", family_names())
def test_each_family_lies_near_the_cordier_line_and_under_baljes_ceiling(name):
    speed, diameter, efficiency = best(family(name))
    # The real fans themselves lie up to 5 % off the line.
    assert diameter == approx(cordier_diameter(speed), rel=0.055)
    assert efficiency <= np.interp(
        math.log(speed), np.log([1, 2, 4, 6, 8]), [0.87, 0.855, 0.83, 0.80, 0.77]
    )
    assert np.all(np.diff(family(name).pressure) < 0)
    assert family(name).name.startswith("Generic")
    assert family_source(name)


@pytest.mark.parametrize(
    ("name", "speed", "diameter", "efficiency"),
    [
        ("tube_axial", 6.0, 1.23, 0.71),  # FAN-01
        ("vane_axial_70", 2.66, 1.74, 0.85),  # NACA Report 729
        ("centrifugal", 1.06, 2.89, 0.835),  # three industrial fans
        ("centrifugal", 1.27, 2.56, 0.835),
        ("centrifugal_wide", 1.80, 2.00, 0.835),
    ],
)
def test_a_family_meets_a_real_fans_duty_at_its_speed_and_efficiency(
    name, speed, diameter, efficiency
):
    duty = Duty(1.0, 1.2, 1.2)  # on which Ns is omega, and Ds is D
    curve = family(name).scaled(diameter=diameter)
    ratio = FanGroup((SectionFans(curve, Bank()),)).ratio_for(demand_of(duty))
    assert duty.specific_speed(curve.rpm * ratio) == approx(speed, rel=0.05)
    assert curve.efficiency_at(1 / ratio) == approx(efficiency, abs=0.03)


@pytest.mark.parametrize(
    ("speed", "diameter"),
    [(6.0, 1.23), (2.66, 1.74), (2.1, 1.78), (1.06, 2.89), (1.27, 2.56), (1.8, 2.0)],
)
def test_the_cordier_line_passes_near_each_real_fan(speed, diameter):
    assert cordier_diameter(speed) == approx(diameter, rel=0.055)


def test_the_tube_axial_spans_a_catalogue_duct_fan():
    """Its ends are (phi, psi) = (0.124, 0.182), in the model's stall, and (0.276, 0.087)."""
    curve = family("tube_axial")
    tip = tip_speed(curve.diameter, curve.rpm)
    psi = 2 * curve.pressure / (1.2 * tip**2)
    assert psi[0] == approx(0.182, rel=0.05)
    assert 2 * curve.pressure_at(0.276 * math.pi / 4 * tip) / (1.2 * tip**2) == approx(
        0.087, rel=0.1
    )


def test_mokranis_step():
    duty = Duty(28.0, 282 * 1.2 * 9.80665, 1.2)
    assert duty.mokrani_specific_speed(3000) == approx(230.7, abs=0.05)
    assert duty.axial_band == approx((2081, 3641), abs=0.5)
    assert duty.specific_speed(3000) / 230.7 == approx(0.01890, abs=5e-6)
    assert duty.cordier_wheel(3000) == approx(1.0, abs=0.05)
    assert tip_speed(1.3, 3000) == approx(204, abs=0.5)


def test_the_r20_series():
    assert preferred_numbers(0.8, 1.4) == [0.8, 0.9, 1.0, 1.12, 1.25, 1.4]


def test_the_fan_laws():
    one = family("mixed_flow")
    other = one.scaled(2.0, diameter=0.5, density=0.6)
    assert other.flow == approx(one.flow / 4)
    assert other.pressure == approx(one.pressure / 2)
    assert other.power == approx(one.power / 8)
