"""First designs: whatever is asked for either fits, or gets answers that do."""

import itertools
import re

import numpy as np
import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from pytest import approx

import tunnel as t

NUMBER = r"([0-9.]+)"
SIZES = [(0.15, 0.15), (0.8, 0.6), (3.0, 2.0)]


def failures(design):
    return [one for one in design.solve().findings if one.level == "fail"]


def assert_fits(first, room, supply=None):
    size = first.outside_size
    assert np.all(np.sort([size.length, size.breadth]) <= np.sort(room[:2]))
    assert size.height <= room[2]
    assert not failures(first.design)
    assert supply is None or first.fan.input_power <= supply


@pytest.mark.parametrize(
    ("size", "speed", "kind"),
    list(itertools.product(SIZES, (10, 90), ("closed", "open", "blower"))),
)
def test_a_new_design_passes_strict_and_has_a_fan(run, ask, size, speed, kind):
    sides = f"--width={size[0]} m", f"--height={size[1]} m"
    run("new", *sides, f"--speed={speed} m/s", f"--circuit={kind}", "-o", "new.toml")
    run("analyse", "new.toml", "--strict")
    assert ask("analyse", "new.toml")["flow"] == approx(size[0] * size[1] * speed)
    assert t.load("new.toml").cases


@pytest.mark.parametrize(
    ("flags", "area"),
    [
        (["--diameter=20 in", "--plane=vertical"], np.pi / 4 * 0.508**2),
        (["--diameter=1 m", "--octagonal", "--open-jet"], 1 - 2 * 0.25**2),
        (["--width=1.2 m", "--height=0.4 m", "--octagonal", "--circuit=open"], 0.48 - 2 * 0.1**2),
    ],
)
def test_other_test_sections(run, ask, flags, area):
    run("new", *flags, "--speed=30 m/s", "-o", "new.toml")
    run("analyse", "new.toml", "--strict")
    assert ask("analyse", "new.toml")["flow"] == approx(30 * area)


def test_a_tight_room_is_met_by_choices_whose_cost_is_stated(ask):
    wanted = ("--width=1 m", "--height=0.8 m", "--length=1.6 m", "--speed=40 m/s")
    found = ask("new", *wanted, "--room=14 x 6.5 x 3.2 m", "-o", "new.toml")
    design = t.load("new.toml")
    assert (design.circuit.working.length, design.circuit.working.inlet.area) == (1.6, 0.8)
    assert (design.circuit.site.length, design.circuit.site.clearance) == (14, 0.6)
    assert found["outside_size"]["length"] <= 14 - 1.2
    assert all(one.level == "info" for one in design.solve().findings)
    assert found["compromises"]
    assert all(one["power_change"] > 0 < one["length_saved"] for one in found["compromises"])
    longer = design.changed({"Test section.length": 2.2, "site.length": 15}).solve()
    assert longer.to_dict()["closure_gap"] == approx(0, abs=1e-8)


def test_a_narrow_room_gets_a_vertical_loop():
    first = t.new_design(0.5, 0.5, 30, room=(12, 3, 4.5))
    assert first.design.circuit.plane == "vertical"
    assert "A vertical loop" in [one.choice for one in first.compromises]
    with pytest.raises(t.InputError, match="does not fit"):
        t.new_design(0.5, 0.5, 30, room=(12, 3, 4.5), plane="horizontal", clearance=0.6)


@settings(max_examples=10, phases=[Phase.explicit, Phase.generate])  # to shrink takes minutes
@given(
    width=st.floats(0.15, 2.0),
    aspect=st.floats(0.6, 1.2),
    speed=st.floats(10, 70),
    kind=st.sampled_from(["closed", "open", "blower"]),
    room=st.tuples(st.floats(7, 22), st.floats(3.5, 9), st.floats(2, 5)),
    supply=st.none() | st.floats(500, 5e4),
)
# The smallest wheel cannot drive this blower, and is the only one that these rooms take with ease.
@example(
    width=0.8606, aspect=0.6643, speed=70.0, kind="blower", room=(21.59, 4.744, 3.0), supply=None
)
@example(
    width=0.8606, aspect=0.6643, speed=70.0, kind="blower", room=(19.0, 4.0, 2.125), supply=None
)
def test_it_fits_or_its_nearest_answers_do(width, aspect, speed, kind, room, supply):
    room = tuple(round(side * width, 2) for side in room)
    asked = {"width": width, "height": aspect * width, "speed": speed, "circuit": kind}
    try:
        first = t.new_design(**asked, room=room, max_power=supply)
    except t.InputError as error:
        message = str(error)
    else:
        assert first.flow == approx(aspect * width**2 * speed)
        assert_fits(first, room, supply)
        return
    needed = re.search(f"needs one of {NUMBER} m x {NUMBER} m x {NUMBER} m", message)
    section = re.search(f"for this room is {NUMBER} m x {NUMBER} m", message)
    limit = re.search(f"(?:highest|lowest) speed [a-z ]* is {NUMBER} m/s", message)
    assert needed or limit, message
    if needed:
        larger = tuple(map(float, needed.groups()))
        assert_fits(t.new_design(**asked, room=larger), larger)
        if not section:
            assert "No test section" in message
            return
        asked |= {"width": float(section[1]), "height": float(section[2])}
    asked |= {"speed": float(limit[1])} if limit else {}
    assert_fits(t.new_design(**asked, room=room, max_power=supply), room, supply)


def test_the_highest_speed_uses_nearly_all_the_supply(refused):
    message = refused(
        "new", "--diameter=0.6 m", "--speed=60 m/s", "--max-power=5 kW", "-o", "n.toml"
    )
    speed = float(re.search(f"for this supply is {NUMBER} m/s", message)[1])
    first = t.new_design(diameter=0.6, speed=speed, max_power=5000)
    assert 4500 < first.fan.input_power <= 5000
