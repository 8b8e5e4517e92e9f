"""A first design for a purpose and a place: it passes, or its limit and the cause are given."""

import math
import random
import re
from itertools import product
from pathlib import Path

import pytest
from pytest import approx

import tunnel as t
from tests.helpers import metric_figures

INCH, FOOT, MPH, HORSEPOWER = 0.0254, 0.3048, 0.44704, 745.7
SMALL = ("--width=0.6 m", "--height=0.45 m", "--speed=30 m/s")
A_CAUSE = r"(Above|Below) it, \w+|passes its checks: \w+|does not fit the room\. .*(needs|No test)"


def parts(design, kind):
    return [one for one in design.circuit.components if isinstance(one, kind)]


def random_brief(seed, kind, units):
    """Sides of 0.1 to 5 m, at 5 to 100 m/s. Each odd seed has a place and a purpose too."""
    draw = random.Random(f"{seed} {kind} {units}")

    def between(low, high):
        return math.exp(draw.uniform(math.log(low), math.log(high)))

    def length(metres):
        return f"{metres / INCH:.0f} in" if units == "us" else f"{metres:.2f} m"

    width, speed = between(0.1, 5), draw.uniform(5, 100)
    height = min(max(width * draw.uniform(0.6, 1.1), 0.1), 5)
    brief = {"width": length(width), "height": length(height), "circuit": kind}
    brief["speed"] = f"{speed / MPH:.0f} mph" if units == "us" else f"{speed:.0f} m/s"
    if seed % 2:
        sides = (draw.uniform(14, 30), draw.uniform(5, 12), draw.uniform(3, 6))
        brief["room"] = " x ".join(length(side * width) for side in sides)
        brief["altitude"] = length(draw.uniform(0, 2500))
        brief["temperature"] = f"{draw.randint(5, 35)} degC"
        purposes = {"turbulence": "0.3 %", "noise_limit": "85 dB(A)"}
        purposes["boundary_layer"] = length(0.4 * height)
        brief |= [draw.choice(sorted(purposes.items()))]
    return brief


@pytest.mark.parametrize(
    ("seed", "kind", "units"), list(product(range(6), ("closed", "open", "blower"), ("si", "us")))
)
def test_any_brief_gets_a_design_that_passes_or_a_refusal_with_its_cause(ask, seed, kind, units):
    brief = random_brief(seed, kind, units)
    try:
        first = t.new_design(**brief)
    except t.InputError as error:
        assert re.search(A_CAUSE, str(error))
        assert units == "si" or not metric_figures(str(error))
        if "for that design" not in str(error):
            return
        first = t.new_design(**brief, nearest=True)
        assert {"speed", "width"} & {one.what for one in first.given_up}
    first.write("new.toml")
    found = ask("analyse", "new.toml", "--strict")
    assert found["verdict"]["level"] == "pass"
    assert found["facility"]["fan"]["source"] == "own"
    assert found["facility"]["expected"]["input_power"] == approx(
        first.facility.expected.input_power, rel=1e-3
    )
    assert units == "si" or not metric_figures(first.text.replace(brief.get("temperature", ""), ""))


def test_the_report_gives_the_same_fan_motor_and_verdict(ask):
    first = ask("new", "--width=3 ft", "--height=2 ft", "--speed=120 mph", "-o", "new.toml")
    report = ask("report", "new.toml", "-o", "new.pdf")
    assert first["verdict"]["level"] == report["verdict"]["level"] == "pass"
    for key in ("fan", "motor_power", "cooling", "expected"):
        assert report["facility"][key] == approx(first["facility"][key])
    assert report["facility"]["changes"] == []


def test_the_place_sets_the_air():
    high = t.new_design(0.6, 0.45, 30, altitude="2000 m", temperature="30 degC")
    # The standard atmosphere has 79.50 kPa at 2000 m.
    density = 79_500 / (287.05 * 303.15)
    assert high.design.circuit.fluid.properties.density == approx(density, rel=1e-3)
    assert high.pressure_loss < 0.85 * t.new_design(0.6, 0.45, 30).pressure_loss


@pytest.mark.parametrize(
    ("flags", "frequency"),
    [
        (SMALL, 50),
        ((*SMALL, "--frequency=60 Hz"), 60),
        (("--diameter=20 in", "--speed=60 mph"), 60),
        (("--diameter=20 in", "--speed=60 mph", "--frequency=50 Hz"), 50),
    ],
)
def test_the_mains_follow_the_units_unless_they_are_given(run, flags, frequency):
    run("new", *flags, "-o", "new.toml")
    assert t.load("new.toml").selection.frequency == frequency


def test_one_phase_limits_the_speed(refused, ask):
    flags = ("new", "--width=0.6 m", "--height=0.45 m", "--phases=1", "-o", "new.toml")
    message = refused(*flags, "--speed=60 m/s")
    assert re.search("highest speed for this supply .* Above it, .*phase", message)
    assert ask(*flags, "--speed=60 m/s", "--nearest")["facility"]["motor_power"] <= 2240
    assert t.load("new.toml").circuit.site.phases == 1


def test_a_calmer_flow_gets_more_screens_or_a_wider_chamber():
    def chamber(wanted):
        first = t.new_design(0.9, 0.9, 40, turbulence=wanted)
        assert not first.given_up
        assert first.flow_quality.turbulence_intensity.axial <= wanted
        honeycomb = next(one for one in first.components if one.kind == "honeycomb")
        return len(parts(first.design, t.Screen)), 40 / honeycomb.velocity

    (few, narrow), (many, wide) = chamber(0.01), chamber(0.0008)
    assert few < many
    assert 6 <= narrow <= wide


def test_a_turbulence_out_of_reach_is_given_up_and_the_design_still_passes():
    first = t.new_design(0.6, 0.45, 30, turbulence="0.005 %")
    (shortfall,) = first.given_up
    assert (shortfall.what, shortfall.asked) == ("turbulence", approx(5e-5))
    assert 5e-5 < first.flow_quality.turbulence_intensity.axial <= shortfall.reached
    assert first.verdict.level == "pass"
    assert "not 0.005 %" in " ".join(first.text.replace("#", "").split())


def test_a_noise_limit_is_met_as_the_noise_study_finds(ask):
    wanted = ("new", *SMALL, "--circuit=open")
    ask(*wanted, "-o", "plain.toml")
    limit = math.floor(ask("noise", "plain.toml")["room"]["a_weighted"]) - 4
    assert ask(*wanted, f"--noise-limit={limit} dB(A)", "-o", "quiet.toml")["given_up"] == []
    assert ask("noise", "quiet.toml")["room"]["a_weighted"] <= limit
    assert t.load("quiet.toml").circuit.noise.room_limit == limit


def test_a_boundary_layer_gets_spires_and_their_fetch():
    first = t.new_design(2.0, 1.5, 15, circuit="open", boundary_layer="0.8 m", length=3.0)
    (fetch,) = parts(first.design, t.Spires)
    # Irwin (1981): spires are 1.39 δ / (1 + α / 2) tall, and the layer needs six of their heights.
    height = 1.39 * 0.8 / (1 + 0.25 / 2)
    assert fetch.depth == 0.8
    assert fetch.length + 3.0 / 2 == approx(6 * height, abs=0.05)
    assert (first.verdict.level, first.given_up) == ("pass", ())


def test_a_layer_too_deep_for_the_section_gives_way():
    (shortfall,) = t.new_design(2.0, 1.0, 15, circuit="open", boundary_layer=1.0).given_up
    assert shortfall.reached == approx(1.0 * (1 + 0.25 / 2) / 1.39, abs=0.01)


def test_both_layouts_are_shown_and_each_can_be_had(run):
    efficient, compact = t.new_design(0.6, 0.45, 30).alternatives
    assert (efficient.written, compact.written) == (True, False)
    assert compact.size.length < 0.8 * efficient.size.length
    assert compact.input_power > efficient.input_power
    other = t.new_design(0.6, 0.45, 30, layout="compact", length=1.29)
    assert other.outside_size.length == approx(compact.size.length)
    assert other.facility.expected.input_power == approx(compact.input_power)
    shown = run("new", *SMALL, "-o", "new.toml").out
    assert re.search(r"Efficient \(this design\) +Compact", shown)


def test_a_compact_loop_leaves_room_between_its_legs_for_their_walls():
    circuit = t.new_design("30 in", "20 in", "100 mph", room="40 x 18 x 11 ft").design.circuit
    (cross_leg,) = (one for one in circuit.components if one.name == "Second cross leg")
    assert cross_leg.length >= 2 * circuit.site.wall > 2 * INCH


def test_the_layout_that_fits_is_written():
    efficient, compact = t.new_design(0.6, 0.45, 30, room=(10, 5, 3)).alternatives
    assert (efficient.fits, efficient.written) == (False, False)
    assert (compact.fits, compact.written) == (True, True)
    assert compact.size.length < 10 < efficient.size.length


def test_the_limit_on_speed_is_the_true_one_whatever_was_asked(refused):
    def limit(speed):
        message = refused(
            "new", "--width=3 m", "--height=2 m", f"--speed={speed} m/s", "-o", "n.toml"
        )
        return float(
            re.search(r"highest speed that passes is (\S+) m/s\. Above it, \w", message)[1]
        )

    highest = limit(200)
    assert t.new_design(3, 2, highest).verdict.level == "pass"
    assert limit(1.02 * highest) == highest
    assert not Path("n.toml").exists()


def test_no_layout_passes_below_the_lowest_speed(refused):
    flags = ("new", "--width=0.13 m", "--height=0.14 m", "-o", "n.toml")
    message = refused(*flags, "--speed=2 m/s")
    lowest = float(re.search(r"lowest speed that passes is (\S+) m/s\. Below it, \w", message)[1])
    assert t.new_design(0.13, 0.14, lowest).verdict.level == "pass"
    assert "Reynolds" in refused(*flags, f"--speed={lowest - 0.1:.1f} m/s", "--layout=compact")


def test_a_large_tunnel_s_motor_is_near_its_input():
    facility = t.new_design(4, 3, 100).facility
    # With enough poles it runs near its rated speed, and is within one step of the R20 series.
    assert facility.motor_power < 1.12 * facility.rated.input_power


def test_what_was_typed_is_written_back_as_typed():
    typed = {"width": "2.5 ft", "height": "22 in", "length": "5 ft", "speed": "88 ft/s"}
    typed |= {"altitude": "4200 ft", "temperature": "77 degF", "max_power": "25 hp"}
    text = t.new_design(**typed).text
    assert all(f'{key} = "{value}"' in text for key, value in typed.items())


@pytest.mark.parametrize(
    ("sides", "unit", "step"), [(("2.5 ft", "22 in"), "in", 0.125), ((0.83, 0.61), "m", 0.001)]
)
def test_new_sizes_are_round_in_the_user_s_units(sides, unit, step):
    text = t.new_design(*sides, 30).text
    sizes = re.findall(rf'(?:length|width|height|diameter|chord) = "([\d.]+) {unit}"', text)
    assert len(sizes) > 15
    assert all(float(size) / step == approx(round(float(size) / step)) for size in sizes)


def test_a_us_design_has_a_wheel_in_inches_and_a_nema_motor():
    first = t.new_design("2 ft", "2 ft", "100 mph")
    assert round(first.fan.diameter / INCH, 6) in (30, 33, 36, 42, 48, 54, 60)
    assert round(first.fan.motor_power / HORSEPOWER, 1) in (10, 15, 20, 25, 30)


def test_conflicting_options_are_named_together(refused):
    flags = ("--diameter=1 m", "--width=1 m", "--circuit=open", "--plane=vertical", "--open-jet")
    purposes = ("--boundary-layer=0.3 m", "--turbulence=0.1 %")
    message = refused("new", *flags, *purposes, "--speed=20 m/s", "-o", "new.toml")
    assert "--width and --height, or its --diameter, not both" in message
    assert "--plane conflicts with --circuit open" in message
    assert "--boundary-layer conflicts with --turbulence" in message
    assert "--boundary-layer conflicts with --open-jet" in message
    assert not list(Path().iterdir())


def test_a_refusal_leaves_an_older_file_as_it_was(refused, write):
    older = write("# mine", "new.toml")
    assert "does not fit" in refused("new", *SMALL, "--room=3 x 2 m", "-o", older, "--force")
    assert older.read_text() == "# mine"


def test_a_section_too_small_for_any_design_is_not_offered():
    with pytest.raises(t.InputError, match="No test section that fits has a design"):
        t.new_design(0.15, 0.09, 10, room=(1.05, 0.6, 0.3), nearest=True)
