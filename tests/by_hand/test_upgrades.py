"""Upgrades of tunnels whose losses are given, worked by the fan laws."""

import math

import pytest
from attrs import evolve
from pypdf import PdfReader
from pytest import approx

import tunnel as t
from tests.by_hand.rigs import (
    LINE,
    LINE_FAN,
    LOOP,
    LOOP_FAN,
    electrical,
    first_page,
    missing,
    printed,
)
from tests.fans.rigs import table
from tests.helpers import DATA
from tunnel.core.findings import Check, at_most
from tunnel.facility import findings

COOL_LOOP = LOOP.replace("2000 W/K", "90000 W/K")
OWN = 'selection.margin = "0 %"\ncurve = { file = "own.csv", motor = "5.5 kW" }\n'


def per_turn(shutoff, slope, loss):
    """The speed at the curve's own shaft speed, where shutoff - slope V = loss V²."""
    return (math.sqrt(slope**2 + 4 * loss * shutoff) - slope) / (2 * loss)


IN_THE_LOOP, IN_THE_LINE = per_turn(900, 9, 0.15), per_turn(500, 20, 1.2)


def option(found, *words):
    (one,) = (one for one in found.options if one.name.lower() == " + ".join(words))
    return one


@pytest.fixture
def cool_loop(write):
    write(LOOP_FAN, "own.csv")
    return t.load(write(COOL_LOOP))


@pytest.fixture
def line(write):
    write(LINE_FAN, "own.csv")
    return t.load(write(OWN + LINE))


def test_a_loop_that_its_motor_holds(cool_loop):
    """The fan takes 25 kW at 960 rpm. With its margin, 60 m/s needs 1.2 times that speed."""
    found = t.upgrade(cool_loop, target=60)
    today = (30 / 25) ** (1 / 3)
    assert (found.today.limited_by, found.today.motor_power) == ("motor", 30e3)
    assert found.today.speed == approx(IN_THE_LOOP * today)
    assert found.today.input_power == approx(electrical(today))
    best = option(found, "larger motor")
    assert best is found.options[0]
    # 25 x 1.2³ is 43.2 kW, which with a tenth more passes the standard 45 kW.
    assert (best.motor_power, best.reaches, best.limited_by) == (55e3, True, "wheel")
    assert best.rpm == approx(1152, abs=1.01)
    assert best.speed == approx(IN_THE_LOOP * best.rpm / 960)
    assert best.speed_band[0] < best.speed < best.speed_band[1]
    assert best.input_power == approx(electrical(60 / IN_THE_LOOP, 55e3), rel=1e-4)
    assert "Fit a motor of 55 kW in place of 30 kW" in best.steps[0]
    assert (best.price, best.missing_prices, best.test_section_share) == (None, ("motor",), 1)


def test_a_target_beyond_the_wheel_gets_the_nearest(line):
    found = t.upgrade(line.changed({"curve.max_rpm": 1250.0}), target=30, families=[])
    (best,) = found.options
    assert (best.name, best.reaches, best.limited_by) == ("Larger motor", False, "wheel")
    assert best.speed == approx(IN_THE_LINE * 1.25)
    assert found.answer == (
        "No option reaches 30 m/s. The nearest is option 1, larger motor, at 17.1 m/s. It is held "
        "by its highest shaft speed, 1250 rpm."
    )


def test_an_insert_does_not_remove_a_loss_that_was_given(cool_loop):
    """Of the K of 0.25, smooth walls two diameters long account for about 0.02."""
    insert = option(t.upgrade(cool_loop, target=60), "nozzle insert")
    assert insert.design.circuit.components[1].k == approx(0.23, abs=0.003)


def test_a_fan_on_the_mains_needs_an_inverter(line):
    """15 m/s needs 1094.5 rpm and 5.24 kW, which the motor has."""
    found = t.upgrade(line, target=15, drive="direct", prices={"inverter": 800, "fan": 700})
    assert (found.today.speed, found.today.limited_by) == (approx(IN_THE_LINE), "wheel")
    faster = option(found, "inverter")
    assert faster.rpm == approx(1000 * 15 / IN_THE_LINE, abs=2)
    assert (faster.motor_power, faster.limited_by, faster.price) == (5500, "motor", 800)
    assert "shaft-speed" in {one.rule for one in faster.findings}
    assert [one.name for one in found.options] == ["New fan", "Inverter"]
    assert "At 700, it is the cheapest" in found.answer
    assert t.upgrade(line, target=15, drive="direct").options[0].name == "Inverter"


def test_the_same_fan_stops_at_its_motor_and_at_half_as_fast_again(line):
    found = t.upgrade(line, target=25)
    faster, motor = option(found, "same fan, faster"), option(found, "larger motor")
    assert (faster.limited_by, motor.limited_by) == ("motor", "wheel")
    assert faster.speed == approx(IN_THE_LINE * (5.5 / 4) ** (1 / 3), rel=3e-3)
    # 4 x 1.5³ is 13.5 kW, and 14.85 with the margin.
    assert (motor.speed, motor.motor_power) == (approx(1.5 * IN_THE_LINE), 15e3)


NAMEPLATE = """
circuit = "line"
speed = "40 mph"
compressible = false
fluid.density = "1.2 kg/m3"
selection = { margin = "0 %", frequency = "60 Hz" }
curve = { motor = "5 hp", rpm = "1750 rpm" }
[[component]]
kind = "loss"
inlet = { width = "2 ft", height = "2 ft" }
k = 1.5
"""
PUMPED = """
circuit = "line"
speed = "2 m/s"
back_pressure = "10 m"
fluid = { name = "water", pressure = "6 bar" }
selection = { margin = "0 %", drive = "direct" }
curve.file = "own.csv"
[[component]]
kind = "loss"
inlet = { diameter = "100 mm" }
k = 30
"""


def test_a_nameplate_and_todays_speed_are_enough(write):
    """52 mph is 1.3 times 40. The motor is taken to carry 5 / 1.1 hp, and then needs 5 x 1.3³."""
    found = t.upgrade(t.load(write(NAMEPLATE)), target="52 mph")
    assert (found.today.speed, found.today.limited_by) == (approx(17.8816), "motor")
    best = found.options[0]
    assert (best.name, found.today.estimated) == ("Larger motor", True)
    assert best.rpm == approx(1.3 * 1750, abs=2.5)
    assert best.speed == approx(1.3 * 17.8816, rel=1e-3)
    assert best.motor_power == approx(15 * 745.7, rel=1e-4)
    air = 0.9 * 17.8816**3 * 0.6096**2
    assert best.design.curve.efficiency == approx(air * 1.1 / (5 * 745.7), rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "efficiency"),
    [
        ({"curve.motor": 20e3}, 0.5),
        ({"curve.motor": 20e3, "heat.fan_efficiency": 0.35}, 0.35),
        ({"curve.motor": 2250.0}, 1912.3 / 2250),
    ],
)
def test_a_stand_in_is_as_efficient_as_its_nameplate_allows(write, changes, efficiency):
    found = t.upgrade(t.load(write(NAMEPLATE)).changed(changes), target=24)
    kept = next(one for one in found.options if "New fan" not in one.name)
    assert kept.design.curve.efficiency == approx(efficiency, rel=1e-3)


def test_a_stand_in_keeps_todays_speed_in_thin_air(write):
    thin = t.load(write(NAMEPLATE)).changed({"fluid.density": 0.9})
    best = t.upgrade(thin, target=1.3 * 17.8816).options[0]
    assert best.rpm == approx(1.3 * 1750, abs=2.5)


def test_blades_are_reset_although_the_file_states_the_motor(write):
    """At 30° the fan gives 700 - 20 Q Pa, for 7 kW."""
    rows = [
        f"{angle},{flow},{top - 20 * flow},{power}"
        for angle, top, power in ((20, 500, 4), (30, 700, 7))
        for flow in range(0, 25, 4)
    ]
    head = "Speed: 1000 rpm\nMax speed: 1000 rpm\nMotor: 5.5 kW\n"
    head += "blade angle (deg),flow (m3/s),total pressure (Pa),shaft power (kW)\n"
    write(head + "\n".join(rows), "own.csv")
    own = 'selection.margin = "0 %"\ncurve = { file = "own.csv", blade_angle = "20 deg" }\n'
    found = t.upgrade(t.load(write(own + LINE)), target=17.1)
    best = found.options[0]
    assert (best.name, best.motor_power) == ("Same fan, repitched + larger motor", 11e3)
    assert best.speed == approx(per_turn(700, 20, 1.2))
    found.write("saved.toml")
    saved = t.operate(t.load("saved.toml"))
    assert (saved.facility.motor_power, saved.blade_angle) == (11e3, approx(math.radians(30)))


def test_a_calibration_slows_it_and_a_remedy_wins_that_back(line):
    worn = (t.Calibration(applies_to="Filter", factor=1.5),)
    design = evolve(line, circuit=evolve(line.circuit, calibrations=worn))
    found = t.upgrade(design, target=13.5, prices={"restore Filter": 90, "new fan": 4000})
    assert found.today.speed == approx(per_turn(500, 20, 1.8))
    restored = option(found, "remedies (restore filter)")
    assert (restored.speed, restored.price) == (approx(IN_THE_LINE), 90)
    assert [one.price for one in found.options if one.reaches][:2] == [90, 4000]


def test_the_cheapest_mix_is_found(line):
    """Restored, the fan gives 15 m/s on its own motor. Worn, it would need 7.8 kW."""
    worn = (t.Calibration(applies_to="Filter", factor=1.5),)
    design = evolve(line, circuit=evolve(line.circuit, calibrations=worn))
    found = t.upgrade(design, target=15, prices={"restore Filter": 90, "motor": 600})
    first, second = found.options[:2]
    assert (first.name, first.price) == ("Remedies (restore Filter) + same fan, faster", 90)
    assert (second.name, second.price, second.motor_power) == ("Larger motor", 600, 11e3)


def test_the_supply_holds_it_and_holds_every_option(cool_loop):
    found = t.upgrade(cool_loop.changed({"site.max_power": electrical(0.9)}), target=55)
    assert found.today.limited_by == "supply"
    assert found.today.speed == approx(0.9 * IN_THE_LOOP, rel=3e-4)
    assert found.options
    assert all(one.input_power <= electrical(0.9) for one in found.options)
    assert all(one.verdict.level != "revise" or one.findings for one in found.options)
    assert any("A larger motor" in one and "supply" in one for one in found.left_out)


def test_a_fixed_speed_is_not_throttled_off_its_curve_to_meet_the_supply(write):
    """The fan takes 4 kW at any flow on its curve, so no damper brings it within 3.5 kW."""
    head = "Speed: 1000 rpm\nflow (m3/s),total pressure (Pa),shaft power (kW)\n"
    write(head + "8,340,4\n12,260,4\n16,180,4\n20,100,4\n", "own.csv")
    design = t.load(write('site.max_power = "3.5 kW"\n' + OWN + LINE))
    today = t.upgrade(design, target=9, drive="direct").today
    assert (today.speed, today.limited_by) == (approx(IN_THE_LINE), "wheel")
    assert ("site", "fail") in {(one.rule, one.level) for one in today.findings}


def test_an_overload_today_does_not_excuse_that_of_an_option(write):
    """Its 25 kW at the shaft pass the supply, with an insert as without one."""
    rows = "".join(f"{flow},{900 - 9 * flow},25\n" for flow in range(30, 81, 10))
    write("Speed: 960 rpm\nflow (m3/s),total pressure (Pa),shaft power (kW)\n" + rows, "own.csv")
    design = t.load(write(COOL_LOOP)).changed({"site.max_power": 24e3})
    insert = option(t.upgrade(design, target=55, drive="direct"), "nozzle insert")
    assert ("site", "fail") in {(one.rule, one.level) for one in insert.findings}


def test_an_insert_is_sized_for_what_the_drive_loses_of_the_supply(cool_loop):
    """The motor and its inverter lose 13 %. A throat for a loss of 7 % leaves too little margin."""
    found = t.upgrade(cool_loop.changed({"site.max_power": electrical(0.9)}), target=49)
    insert = option(found, "nozzle insert")
    assert (found.today.limited_by, insert.reaches) == ("supply", True)
    assert "speed" not in {one.rule for one in insert.findings}


def test_a_change_from_laminar_flow_is_no_limit(write):
    """In 100 mm of pipe, the flow is between laminar and turbulent at 0.5 m/s."""
    write(table(0.5, 60, watts=(0.002, 0), speed="1000 rpm"), "own.csv")
    pipe = '[[component]]\nkind = "duct"\ninlet = { diameter = "100 mm" }\nlength = "4 m"\n'
    design = t.load(write('circuit = "line"\nspeed = "0.5 m/s"\ncurve.file = "own.csv"\n' + pipe))
    today = t.upgrade(design, target=0.1).today
    assert today.limited_by == "wheel"
    assert "transition" in {one.rule for one in today.findings}


def test_heat_holds_it_until_it_is_cooled(loop):
    """The walls shed 2000 W/K, so 10 K allow 20 kW at the shaft."""
    warm = loop.changed({"heat.limit": 10.0})
    found = t.upgrade(warm, target=52)
    assert found.today.limited_by == "heat"
    assert found.today.speed == approx(IN_THE_LOOP * 0.8 ** (1 / 3), rel=3e-4)
    assert found.today.speed_in_spells == approx(IN_THE_LOOP * 1.2 ** (1 / 3))
    assert (found.options[0].name, found.options[0].cooling.kind) == ("Cooling", "vent")
    in_spells = t.upgrade(warm.changed({"heat.cooling": "none"}), target=52)
    assert in_spells.options[0].name == "Running in spells"
    assert "it can run only in spells of at most" in in_spells.answer


def test_the_mach_number_holds_it(write):
    """Mach 0.5 at 20 °C is 171.6 m/s, and the neck has half the area."""
    write(table(60000, 200, watts=(4e6, 0), speed="1000 rpm"), "own.csv")
    slack = LINE.replace("k = 2", "k = 0.5")
    neck = '[[component]]\nkind = "loss"\ninlet = { width = "0.5 m", height = "1 m" }\nk = 0.1\n'
    design = t.load(write('curve = { file = "own.csv", incompressible = true }\n' + slack + neck))
    today = t.upgrade(design, target=50).today
    assert (today.limited_by, today.speed) == ("mach", approx(171.6 / 2, rel=0.01))


def test_a_check_that_is_added_later_is_a_limit_too(cool_loop, monkeypatch):
    usual = findings.circuit_checks

    def with_a_new_rule(solution):
        limit = (at_most(960.0, "fail", "Stiffen it."),)
        return [
            *usual(solution),
            Check("shell", "Circuit", "Load", solution.dynamic_pressure, limit),
        ]

    monkeypatch.setattr(findings, "circuit_checks", with_a_new_rule)
    today = t.upgrade(cool_loop, target=30).today
    assert (today.limited_by, today.speed) == ("shell", approx(40, rel=2e-4))


def test_a_fan_in_stall_is_named(write):
    write(
        "Speed: 1000 rpm\nflow (m3/s),total pressure (Pa),shaft power (kW)\n"
        "20,300,9\n25,250,9\n30,150,8\n",
        "own.csv",
    )
    found = t.upgrade(t.load(write('curve.file = "own.csv"\n' + LINE)), target=15)
    assert (found.today.speed, found.today.limited_by) == (None, "stall")
    assert [one.name for one in found.options if one.reaches] == ["New fan"]
    found.write("paper.pdf")


def test_a_bid_is_the_new_fan_at_its_own_price(line, write):
    bid = write(table(900, 25, watts=(12e3, 0), model="Bid", price=5200, motor="15 kW"), "bid.csv")
    new = option(t.upgrade(line, target=18, bids=[bid]), "new fan")
    assert (new.price, new.facility.fan.name) == (5200, "Bid")
    assert new.rpm == approx(1450 * 18 / per_turn(900, 25, 1.2), abs=2)


def test_a_target_that_is_met_or_is_out_of_range_gets_a_plain_answer(cool_loop):
    slow, fast = (t.upgrade(cool_loop, target=speed) for speed in (50, 200))
    assert slow.answer.startswith("No upgrade is needed for 50 m/s. Its top speed today is 56.4")
    assert "the limit of Mach 0.5 is 172 m/s" in fast.answer
    assert slow.options == fast.options == ()
    with pytest.raises(t.InputError, match="there is no option to write"):
        slow.write("design.toml", force=True)
    fast.write("paper.pdf")


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        (NAMEPLATE, ["--motor", "1 hp"], "cannot give today's speed"),
        (NAMEPLATE, ["--price", "motr=5"], "motor"),
        (NAMEPLATE, ["--price", "motor=-5"], "--price"),
        (NAMEPLATE, ["-o", "new.toml", "--option", "9"], "--option: must be from 1 to"),
        (NAMEPLATE, ["-o", "design.toml"], "design.toml"),
        (OWN + LINE, ["--speed", "9 m/s"], "the fan's curve sets today's speed"),
        (NAMEPLATE.replace('speed = "40 mph"', ""), [], "give today's top speed"),
    ],
)
def test_bad_input_names_its_cause(write, refused, text, arguments, message):
    write(LINE_FAN, "own.csv")
    assert message in refused("upgrade", write(text), "--target", "24 m/s", *arguments)


@pytest.mark.parametrize(
    ("design", "arguments"),
    [
        ("enp-1986", {"speed": 16, "target": 40}),
        ("open-tunnel", {"curve": DATA / "quotation-a.csv", "target": 42}),
        ("teaching-tunnel", {"target": 48}),
    ],
)
def test_each_saved_design_is_the_option_that_was_described(design, arguments):
    found = t.upgrade(t.load(design), **arguments)
    assert {"New fan", "Nozzle insert", "Larger motor"} <= {one.name for one in found.options}
    for number, one in enumerate(found.options, 1):
        found.write(f"{number}.toml", option=number)
        saved = t.operate(t.load(f"{number}.toml"))
        assert saved.expected_speed == approx(one.speed, rel=1e-3)
        assert saved.facility.expected.input_power == approx(one.input_power, rel=1e-3)
        assert (saved.verdict.level, saved.facility.changes) == (one.verdict.level, ())
        assert one.reaches == (one.speed >= arguments["target"])


def test_an_insert_gives_up_the_test_section_that_continuity_asks():
    insert = option(t.upgrade(t.load("teaching-tunnel"), speed=30, target=36), "nozzle insert")
    # The fan loses a little flow, so the throat is below 30 / 36 of the section.
    assert 0.7 < insert.test_section_share < 30 / 36
    assert "The test section shrinks from 0.6 m × 0.6 m" in insert.drawbacks[0]


def test_an_option_has_a_price_only_if_each_item_has(line):
    found = t.upgrade(line, target=18, drive="direct", prices={"motor": 600})
    dear = option(found, "larger motor", "inverter")
    assert (dear.price, dear.missing_prices) == (None, ("inverter",))


def test_a_vent_with_no_price_is_listed_beside_the_sum(loop):
    vented = t.upgrade(loop, target=60, prices={"motor": 600}).options[0]
    assert (vented.price, vented.missing_prices) == (600, ("vent",))


def test_an_option_that_fails_in_a_case_goes_below_dearer_ones(write):
    """Clogged, the line needs 1.8 V², and 15 m/s then takes 1249 rpm and 7.8 kW."""
    write(LINE_FAN, "own.csv")
    clogged = '[[case]]\nname = "Clogged"\nset = { "Filter.k" = 3 }\n'
    found = t.upgrade(t.load(write(OWN + LINE + clogged)), target=15)
    assert [one.name for one in found.options] == ["Larger motor", "New fan", "Same fan, faster"]
    assert found.options[0].rpm == approx(1000 * 15 / per_turn(500, 20, 1.8), abs=2)
    assert not missing(printed(found), "not in every case", "Clogged", "reaches only 12 m/s")


def test_a_design_with_no_margin_gets_a_fair_chance():
    best = t.upgrade(t.load("enp-redesign"), speed=30, target=36).options[0]
    assert best.facility.chance == approx(0.8, abs=0.02)


def test_the_drive_is_set_for_the_cooler_that_it_needs():
    design = t.load("teaching-tunnel").changed({"heat.cooling": "cooler"})
    motor = option(t.upgrade(design, speed=35, target=42), "larger motor")
    assert (motor.cooling.kind, motor.reaches) == ("cooler", True)
    assert motor.facility.chance == approx(0.8, abs=0.03)


def test_the_enp_tunnel_gets_the_two_answers_of_its_thesis():
    found = t.upgrade(t.load("enp-1986"), speed=16, target=40)
    new, insert = option(found, "new fan"), option(found, "nozzle insert")
    assert (new.reaches, insert.reaches) == (True, False)
    # Its main diffuser separates today, so that is no new finding.
    assert "Main diffuser" in {one.component for one in found.today.findings}
    assert "Main diffuser" not in {one.component for one in new.findings}
    # A fan that held its flow would give what continuity promises.
    assert insert.speed_band[1] == approx(16 / insert.test_section_share, rel=1e-3)
    assert t.operate(insert.design).stall_margin > 0.1
    # New vanes of least loss would take the present fan off the end of its curve.
    assert any(one.name.startswith("Remedies") and "+" not in one.name for one in found.options)


def test_an_insert_keeps_the_stall_margin_that_is_asked():
    """With the stall at 0.7 of today's flow, a margin of 35 % lets the flow fall by 5.5 %."""
    found = t.upgrade(t.load("enp-1986"), speed=16, target=40, stall_margin=0.35)
    insert = option(found, "nozzle insert")
    assert insert.limited_by == "stall"
    assert insert.speed * insert.test_section_share == approx(16 * 0.7 * 1.35, rel=0.01)


def test_an_insert_keeps_the_stall_margin_with_the_largest_model():
    found = t.upgrade(t.load("open-tunnel"), curve=DATA / "quotation-a.csv", motor=2200, target=45)
    insert = option(found, "nozzle insert")
    assert insert.limited_by == "stall"
    assert "stall" not in {one.rule for one in insert.findings}


def test_an_insert_is_cut_in_whole_millimetres_and_keeps_a_wall_that_it_shares(write):
    in_feet = COOL_LOOP.replace('height = "1 m"', 'height = "4 ft"')
    write(LOOP_FAN, "own.csv")
    insert = option(t.upgrade(t.load(write(in_feet)), target=56), "nozzle insert")
    throat = insert.design.circuit.components[0].throat
    assert (throat.width, throat.height) == (round(throat.width, 3), approx(1.2192, abs=1e-9))


def test_no_insert_is_offered_where_only_the_heat_holds_it(loop):
    found = t.upgrade(loop.changed({"heat.limit": 10.0}), target=49.8)
    assert any("the fan gives the target in the whole" in one for one in found.left_out)


def test_a_motor_that_holds_it_is_not_overloaded_at_that_speed():
    """Friction moves with the Reynolds number, so the load is not quite that of the fan laws."""
    found = t.upgrade(t.load("open-tunnel"), curve=DATA / "quotation-a.csv", motor=2237, target=20)
    assert found.today.limited_by == "motor"
    assert [one.level for one in found.today.findings if one.rule == "motor"] == ["warning"]
    assert "It has faults today" not in printed(found)


def test_what_is_only_assumed_of_the_drive_is_on_the_first_page(write):
    write(LINE_FAN, "own.csv")
    t.upgrade(t.load(write('curve.file = "own.csv"\n' + LINE)), target=13.8).write("paper.pdf")
    page = " ".join(PdfReader("paper.pdf").pages[0].extract_text().split())
    assert not missing(page, "same fan, faster", "only our assumption", "has an inverter, or add")


def test_an_answer_that_rests_on_the_fan_of_the_report_says_so():
    design, said = t.load("teaching-tunnel"), "this assumes one that suits the design's speed"
    assert said in t.upgrade(design, target=30).answer
    assert said not in t.upgrade(design, speed=35, target=30).answer


def test_a_new_fan_with_no_section_draws_more_than_the_air_takes(write):
    """At 20 m/s the exit alone takes 240 Pa of 20 m³/s. No wheel is wide enough to save that."""
    bare = LINE.replace('"line"', '"open"').partition('[[component]]\nkind = "fan"')[0]
    design = t.load(write(bare.replace("k = 2", "k = 0.1")))
    assert option(t.upgrade(design, speed=10, target=20), "new fan").input_power > 4800 * 1.1 / 0.9


def test_two_fans_abreast_in_thin_air(write):
    """Each gives 750 - 7.5 Q Pa for 20.8 kW, against 0.125 V² with half of the flow."""
    write(LOOP_FAN, "own.csv")
    design = t.load(write(COOL_LOOP)).changed({"fluid.density": 1.0})
    found, each = t.upgrade(design, target=73, count=2), 25 / 1.2
    at_its_speed = per_turn(750, 3.75, 0.125)
    assert found.today.speed == approx(at_its_speed * (30 / each) ** (1 / 3))
    best = option(found, "larger motor")
    assert best.rpm == approx(960 * 73 / per_turn(750, 3.75, 0.15), abs=2)
    assert "Fit a motor of 45 kW on each fan" in best.steps[0]


def test_a_pump_against_a_fixed_head(write):
    """The pump gives 30 n² - 0.02 Q² m, and the line needs 10 + 0.024797 Q², with Q in L/s."""
    rows = "".join(f"{flow},{30 - 0.02 * flow**2},6\n" for flow in range(4, 34, 2))
    head = "Speed: 2900 rpm\nMotor: 7.5 kW\nflow (L/s),head (m),shaft power (kW)\n"
    write(head + rows, "own.csv")
    found = t.upgrade(t.load(write(PUMPED)), target=3.2)
    assert found.today.speed == approx(2.690, abs=0.001)
    best, inverter = option(found, "larger motor", "inverter"), option(found, "inverter")
    assert (best.rpm, best.motor_power) == (approx(3277, abs=3), 11e3)
    assert inverter.speed == approx(2.996, rel=3e-3)  # at 1.25 times the power


def test_a_remedy_that_harms_the_flow_is_tried_only_if_it_is_priced():
    def names(**prices):
        found = t.upgrade(t.load("teaching-tunnel"), speed=30, target=32, prices=prices)
        return " ".join(one.name for one in found.options)

    assert "open Screen" not in names()
    assert "open Screen 1" in names(**{"open Screen 1": 10})


def test_the_report_does_not_order_the_fan_that_a_stand_in_is_for(write):
    t.upgrade(t.load(write(NAMEPLATE)), target="52 mph").write("saved.toml")
    page = first_page(t.load("saved.toml"))
    assert not missing(page, "so no other is needed", "Its curve is an estimate", "runs faster")


def test_the_paper_decides_on_its_first_page(cool_loop):
    found = t.upgrade(cool_loop, target=60, prices={"motor": 4250})
    found.write("paper.pdf")
    first, second = (
        " ".join(one.extract_text().split()) for one in PdfReader("paper.pdf").pages[:2]
    )
    said = ("We recommend option 1, larger motor. At 4250 EUR", "56.4 m/s, held by its 30 kW motor")
    assert not missing(first, *said, "Fit a motor of 55 kW", "1.3 times today's", "Approved by")
    assert not missing(second, "Fan today", "Tunnel after", "63.7 m/s")
    assert not missing(printed(found), *said)


def test_the_report_gives_the_same_top_speed(cool_loop):
    t.write_report(cool_loop, "r.pdf")
    text = " ".join(" ".join(one.extract_text() for one in PdfReader("r.pdf").pages).split())
    assert "Its top speed today is 56.4 m/s, held by its 30 kW motor." in text
