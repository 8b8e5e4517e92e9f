"""The walk from the fan, against a published example and a loop that is worked by hand."""

import numpy as np
import pytest
from pytest import approx

from tunnel import Circuit, Corner, Duct, Fan, Fluid, Rectangle, TestSection
from tunnel.circuit.sound.budget import Budget, Source
from tunnel.circuit.sound.network import waves
from tunnel.physics.sound.levels import a_weighted, as_level, as_power, overall

# Long, Architectural Acoustics, table 14.9. Each part has its attenuation and its own noise.
FAN, SILENT = [90, 86, 82, 79, 77, 75, 71, 61], [0] * 8
SUPPLY = [
    ([0, 1, 2, 3, 3, 3, 3, 3], [41, 39, 36, 29, 20, 6, 0, 0]),
    ([7, 12, 16, 28, 35, 35, 28, 17], [49, 43, 44, 42, 42, 45, 35, 24]),
    ([2, 2, 3, 7, 15, 12, 11, 9], SILENT),
    ([6] * 8, SILENT),
    ([3, 3, 5, 11, 25, 22, 16, 13], SILENT),
    ([14, 14, 16, 15, 17, 22, 16, 13], SILENT),
    ([0] * 8, [33, 32, 29, 23, 15, 4, 0, 0]),
]
RETURN = [
    ([0, 1, 2, 3, 3, 3, 3, 3], [43, 42, 39, 33, 24, 12, 0, 0]),
    ([16, 21, 35, 41, 41, 28, 21, 15], [51, 49, 53, 56, 56, 59, 60, 53]),
    ([1, 2, 3, 4, 5, 6, 8, 10], [39, 38, 34, 28, 18, 4, 0, 0]),
    ([12, 13, 19, 20, 20, 20, 21, 21], SILENT),
    ([0] * 8, [30, 29, 26, 20, 12, 1, 0, 0]),
]


def in_the_room(parts, room):
    attenuations, noises = zip(([0] * 8, FAN), *parts, strict=True)
    left = waves(1 / as_power(attenuations), as_power(noises), is_a_loop=False)[-1]
    return as_level(left) - room


def test_longs_supply_and_return():
    supply = in_the_room(SUPPLY, [6, 6, 5, 5, 6, 7, 6, 6])
    back = in_the_room(RETURN, [9, 8, 6, 8, 8, 8, 9, 10])
    both = as_level(as_power(supply) + as_power(back))
    assert supply == approx([52, 42, 30, 18, 9, -2, -2, -1], abs=1)
    assert back == approx([52, 41, 27, 25, 23, 25, 22, 12], abs=1)
    assert both == approx([55, 45, 32, 26, 23, 25, 22, 12], abs=1)
    assert a_weighted(both) == approx(34.4, abs=0.1)


@pytest.mark.parametrize(("attenuation", "again"), [(3, 3.0), (10, 0.5)])
def test_what_goes_round_a_loop_again(attenuation, again):
    passed, added = 1 / as_power([[attenuation / 2]] * 2), np.array([[1.0], [0.0]])
    assert as_level(waves(passed, added, is_a_loop=True)[1]) == approx([again], abs=0.05)


def test_a_fan_heard_round_both_sides_of_a_loop():
    """Each way has two vaned corners: with 6 m of sheet duct 0.9 m square, and 10 m of 1.4 m."""
    small, large = Rectangle(0.9, 0.9), Rectangle(1.4, 1.4)
    parts = (
        TestSection(inlet=Rectangle(0.6, 0.6), length=1e-3),
        Corner(inlet=small, vane="sheet"),
        Corner(vane="sheet"),
        Duct(length=6.0),
        Fan(length=0.0),
        Duct(inlet=large, length=10.0),
        Corner(vane="sheet"),
        Corner(vane="sheet"),
    )
    air = Fluid(temperature=292.8)  # 343 m/s
    solution = Circuit(parts, speed=30.0, material="galvanised_steel", fluid=air).solve()
    each_way = np.array([98.3, 92.3, 101.3, 92.3, 90.3, 85.3, 79.3, 77.3]) - 3
    budget = Budget(solution, [Source(solution.circuit.fans[0], each_way, is_a_fan=True)])
    heard = as_level(budget.test_section.by_source[0])
    # Once round, the corners take off 4, 16, 24 and then 16 dB, and the ducts 8.1 dB at 63 Hz.
    once = heard - [0.28, 0.03, 0, 0.09, 0.09, 0.09, 0.09, 0.09]
    assert once == approx([96.8, 86.1, 92.0, 88.2, 86.2, 81.2, 75.2, 73.2], abs=0.3)
    assert (overall(once), a_weighted(once)) == approx((99.0, 90.8), abs=0.3)
