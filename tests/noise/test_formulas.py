"""Each formula for sound, against published figures and arithmetic by hand. c is 343 m/s."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.special import jnp_zeros

from tunnel.fans.performance.noise import octave_levels
from tunnel.physics.flow.open_jet import duct_frequency
from tunnel.physics.flow.turbulence import of_sound
from tunnel.physics.sound import attenuation, breakout, flow_noise, modes, room, silencers
from tunnel.physics.sound.levels import a_weighted, as_level, overall, pressure_of

C = 343.0
FAN_F = [98.3, 92.3, 101.3, 92.3, 90.3, 85.3, 79.3, 77.3]


def test_80_db_in_every_octave():
    assert (a_weighted([80] * 8), overall([80] * 8)) == approx((87.0, 89.03), abs=0.05)


def test_two_hours_at_92_db():
    """That is a daily exposure of 86.0, and OSHA allows 6.06 h."""
    assert room.eu_time(92, 86.0) == approx(2 * 3600, rel=0.01)
    assert room.osha_time(92, room.OSHA_LIMIT) == approx(6.06 * 3600, rel=1e-3)


def test_the_ends_of_the_rules():
    assert room.osha_time(115, room.OSHA_LIMIT) == approx(15 * 60)
    assert (room.osha_time(115.1, room.OSHA_LIMIT), room.eu_time(60, 80)) == (0, 24 * 3600)


def test_a_vane_axial_fan_of_8_blades():
    levels = octave_levels("vane_axial_medium_hub", 10, 500, blade_frequency=8 * 1450 / 60)
    assert levels == approx(FAN_F, abs=0.1)
    assert (a_weighted(levels), overall(levels)) == approx((96.5, 104.0), abs=0.1)
    # VDI 2081 has 42 + 10 lg Q + 20 lg p for such a fan.
    assert overall(levels) == approx(42 + 10 + 20 * math.log10(500), abs=4)


def test_the_fan_of_vdi_2081():
    """Its example prints 84.5 dB(A), which is within Graham's 4 dB."""
    assert a_weighted(octave_levels("centrifugal_small", 4.44, 600)) == approx(87.8, abs=0.5)


def test_a_forward_curved_fan_of_1_cfm_and_1_inch():
    levels = octave_levels("forward_curved", 0.000472, 249, blade_frequency=500)
    assert levels == approx([53, 53, 43, 38, 36, 31, 26, 21])


@pytest.mark.parametrize("count", [1, 2, 3, 5, 8, 14, 30])
def test_a_pattern_with_no_hub_has_bessels_root(count):
    assert modes.first_root(count, 0.0) == approx(jnp_zeros(count, 1)[0], rel=1e-4)


@pytest.mark.parametrize(
    ("vanes", "hub", "lobes", "frequency"),
    [(8, 0, 0, 0), (7, 0, 1, 201), (7, 0.5, 1, 148), (13, 0, 5, 700), (17, 0, 8, 1053)],
)
def test_the_patterns_of_8_blades_in_a_duct_of_1_m(vanes, hub, lobes, frequency):
    assert modes.lobes(8, vanes) == lobes
    assert modes.pattern_frequency(lobes, 1.0, hub, C) == approx(frequency, abs=0.6)


def test_cut_on_and_organ_pipes():
    square, tube = modes.cut_on(0.6, C, is_round=False), modes.cut_on(1.0, C, is_round=True)
    assert (square, tube) == approx((286, 201), abs=0.5)
    assert (duct_frequency(2, 20, C), duct_frequency(1, 20, C)) == approx((17.2, 8.6), abs=0.06)


def test_a_duct_of_600_mm():
    assert attenuation.sheet_duct(4 / 0.6, 1) == approx([0.82, 0.55, 0.37, *[0.12] * 5], abs=0.01)
    lined = [0.3, 1.0, 3.3, 9.9, 9.5, 8.1, 6.9, 6.1]
    assert attenuation.lined_duct(4 / 0.6, 0.05, 1) == approx(lined, abs=0.06)
    assert attenuation.stiff_duct(0.6, 100) == approx([7, 7, 7, 10, 16, 16, 16, 16])
    assert attenuation.stiff_duct(0.9, 100) == approx([3, 3, 3, 7, 7, 7, 7, 7])


def test_longs_lined_duct_of_457_by_305_mm():
    shape = 2 * (0.457 + 0.305) / (0.457 * 0.305)
    found = attenuation.sheet_duct(shape, 1.83) + attenuation.lined_duct(shape, 0.0254, 1.83)
    assert found == approx([3.1, 3.1, 5.1, 11.4, 24.8, 22.3, 16.0, 12.7], abs=0.1)
    assert found == approx([3, 3, 5, 11, 25, 22, 16, 13], abs=0.5)  # as he prints it


def test_a_thick_lining_takes_off_no_more_than_the_best_octave_of_50_mm():
    found = attenuation.lined_duct(4 / 0.6, 0.3, 1)
    assert (found.max(), found[4]) == approx((10.1, 9.5), abs=0.1)


def test_a_lined_tube_of_24_inches():
    """At 1 kHz, 1.933 + 1.472 - 2.241 + 0.544 = 1.708 dB a foot. At 500 Hz and 2 in, 2.000."""
    found = attenuation.lined_tube(24 * 0.0254, 0.0508, 0.3048)
    assert (found[4], found[3]) == approx((1.708, 2.0), abs=2e-3)
    widest, twice = (attenuation.lined_tube(size, 0.0508, 1) for size in (1.524, 3.048))
    assert twice == approx(widest / 2) and widest.min() == 0


@pytest.mark.parametrize(
    ("form", "angle", "expected"),
    [
        ("vaned mitre", 90, [1, 4, 6, 4, 4, 4, 4, 4]),
        ("lined vaned mitre", 90, [1, 4, 7, 7, 7, 7, 7, 7]),
        ("mitre", 90, [1, 5, 8, 4, 3, 3, 3, 3]),
        ("lined mitre", 90, [1, 6, 11, 10, 10, 10, 10, 10]),
        ("bend", 45, [0.5, 1, 1.5, 1.5, 1.5, 1.5, 1.5, 1.5]),
    ],
)
def test_a_turn_of_900_mm(form, angle, expected):
    assert attenuation.turn(form, 0.9, math.radians(angle), C) == approx(expected)


def test_a_sudden_change_of_area_reflects_only_plane_waves():
    for ratio in (4, 0.25):
        assert attenuation.area_change(ratio, 200) == approx([1.94] * 2 + [0] * 6, abs=0.01)


def test_an_open_end_of_610_mm():
    found = attenuation.open_end(0.61, C)[:3]
    assert found == approx([9.6, 4.8, 1.8], abs=0.06)
    assert found == approx([9, 5, 2], abs=1)  # ASHRAE's table


def test_a_silencer_beside_its_catalogue():
    found = silencers.insertion_loss(0.2, 0.2, 1.5)
    assert found == approx([4.1, 9.4, 19.5, 29.4, 32.4, 21.0, 14.9, 11.4], abs=0.06)
    assert found == approx([5, 10, 19, 27, 31, 20, 15, 11], abs=2.5)
    assert silencers.insertion_loss(0.3, 0.075, 3).max() == 50


def test_the_silencer_of_vdi_2081():
    """It has five gaps, 0.6 m high, at 14.81 m/s. VDI prints 52 dB(A), at the end of our band."""
    level = a_weighted(silencers.self_noise(14.81, 5 * 0.6))
    assert level == approx(47.2, abs=0.1)
    assert level == approx(52, abs=silencers.self_noise.band.spread)


def test_flow_noise():
    duct, screen = flow_noise.straight_duct(30, 0.36), flow_noise.grille(5, 2.16, 1.5)
    assert (duct[0], a_weighted(duct)) == approx((72.5, 72.5), abs=0.1)
    assert (screen[4], a_weighted(screen)) == approx((48.7, 53.6), abs=0.1)
    assert overall(flow_noise.free_jet(30, 0.36, 1.2, C)) == approx(61.7, abs=0.1)


@pytest.mark.parametrize(
    ("speed", "area", "level"),
    [(15, 0.36, 57.0), (20, 0.36, 67.7), (30, 0.36, 78.1), (20, 3.6, 77.7), (7.5, 0.36, 35.9)],
)
def test_the_noise_of_a_vaned_corner(speed, area, level):
    assert a_weighted(flow_noise.vaned_corner(speed, area)) == approx(level, abs=0.1)


def test_100_db_reads_as_turbulence():
    assert pressure_of(100) == approx(2.0)
    assert of_sound(pressure_of(100), 1.2, C, 30) == approx(0.00016, abs=5e-6)
    assert as_level(room.in_a_duct(0.36, 1.2 * C)) == approx(-10 * math.log10(0.36), abs=0.2)


def test_a_sheet_duct_of_610_mm():
    found = breakout.metal_duct(6.87, 0.61, 0.61)
    assert found == approx([20.9, 23.8, 26.9, 29.9, 32.9, 37.8, 43.8, 45], abs=0.06)
    assert found == approx([20, 23, 26, 29, 32, 37, 43, 45], abs=1)  # ASHRAE's table
    let_out = breakout.share_let_out(4 * 0.61 * 2 / 0.61**2, found)
    assert as_level(let_out) == approx(11.2 - found, abs=0.05)


def test_round_ducts_of_22_gauge_and_of_twice_the_mass():
    assert breakout.metal_tube(6.87, 0.56)[2:7] == approx([37, 33, 33, 27, 25])
    assert breakout.metal_tube(13.74, 0.81)[2:7] == approx([32, 32, 30, 28, 44], abs=0.03)


def test_18_mm_of_birch_plywood():
    assert breakout.coincidence(12.24, 0.018, 7e9, C) == approx(1071, abs=1)
    assert breakout.stiff_panel(12.24, 0.018, 7e9, C)[[2, 5]] == approx([23.4, 29.2], abs=0.06)


def test_a_slot_lets_out_its_share_and_no_part_more_than_it_holds():
    assert as_level(breakout.share_let_out(0.01, np.zeros(8))) == approx([-20] * 8)
    assert breakout.share_let_out(50, np.full(8, 10.0)) == approx([1] * 8)


def test_a_room_of_400_square_metres():
    echo = room.echo_of(400, np.array(0.15))
    assert (4 / echo, 90 + as_level(room.in_a_room(2, echo))) == approx((70.6, 79.8), abs=0.06)
