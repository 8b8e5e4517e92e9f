"""Banks of fans, their casings and their limits, worked by hand."""

import math

import pytest
from attrs import evolve
from pytest import approx

import tunnel as t
from tests.by_hand.rigs import LINE, LINE_FAN, LOOP_FAN, missing, printed
from tests.fans.rigs import alone, circle, demand, design, ducted, fan, read, table
from tunnel.fans.curves.generic import family
from tunnel.fans.drives.drive import Drive
from tunnel.fans.drives.motors import Motor
from tunnel.fans.drives.sizing import quoted_drive
from tunnel.fans.installation.casing import largest_wheel, wanted_ends
from tunnel.fans.installation.clearance import clashes
from tunnel.fans.installation.install import install, with_placeholder_fans
from tunnel.fans.operation.installed_fans import install_fans
from tunnel.fans.operation.margin import SYSTEM_EFFECT, needed_pressure, odds, scatter_with
from tunnel.fans.operation.operating_point import Operation
from tunnel.fans.performance.fan_group import Demand, FanGroup
from tunnel.fans.performance.section_fans import Inflow, SectionFans
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.selection.limits import faults
from tunnel.fans.selection.rating import motor_limit, rated, wheel_limit
from tunnel.fans.selection.trial import highest_load
from tunnel.fans.settings.arrangement import Bank
from tunnel.fans.settings.criteria import Criteria
from tunnel.fans.settings.supply import Supply
from tunnel.report.content.fans.specification import duty_points
from tunnel.report.content.operate import shaft_speed


def test_a_bank_two_abreast_in_three_stages():
    """At twice its speed each fan passes 10 m³/s, and gives 4 (600 - 60 × 5) Pa for 16 kW."""
    curve = evolve(fan(), stall_flow=4.0)
    bank, asked = FanGroup((SectionFans(curve, Bank(2, 3)),)), demand(20.0, 3600.0)
    assert (bank.ratio_for(asked), bank.flows(2.0)[0][-1]) == approx((2, 40))
    point = bank.running(asked, 2.0)
    assert (point.given, point.shaft_power, point.stall_margin) == approx((3600, 96000, 0.25))
    assert (bank.share(asked).flow, bank.share(asked).pressure) == approx((10, 1200))
    assert bank.fastest_stable(asked, 9.0) == approx(10 / 4)
    covered = [bank.cover(demand(flow, 1.0), 2.0, stable=True) for flow in (15, 16, 40, 41)]
    assert covered == [False, True, True, False]


def test_fans_of_fixed_speed_leave_the_rest_to_the_others():
    """Two fixed stages give 300 Pa each, and leave 450 of the 1050 Pa."""
    fixed = SectionFans(fan(), Bank(1, 2), fixed_speed=True)
    group = FanGroup((fixed, SectionFans(fan(), Bank())))
    point = group.running(demand(5.0, 1050.0, sections=2), 1.5)
    assert (point.given, point.duty.pressure) == approx((600 + 1350 - 450, 450))
    one = FanGroup((evolve(fixed, bank=Bank()), group.lead))
    assert one.share(demand(5.0, 1050.0, sections=2)).pressure == approx(750)


def test_a_motor_covers_the_freest_flow():
    """With no 44 % margin the flow is 1.2 times 5 m³/s, where the fan takes 1000 + 200 Q W."""
    group = FanGroup((SectionFans(fan(watts=(1000, 200)), Bank(2, 1)),))
    load = highest_load(group, {"": demand(20.0, 1200.0)}, {"": 2.0}, 0.44)
    assert load == approx(8 * 2200)


def test_fans_in_series_share_a_duty():
    def best(**duty):
        return t.select_fans(flow=5.0, margin=0.0, drive="variable", **duty).candidates[0]

    three, one = best(pressure=3000.0, count=3, arrangement="series"), best(pressure=1000.0)
    assert (three.diameter, three.rpm) == approx((one.diameter, one.rpm))


def drawn(section):
    return design(t.Fan(inlet=section, length=1.0), kind="line").circuit.placements[0]


@pytest.mark.parametrize(
    ("section", "count", "casing"),
    [
        (t.Rectangle(4.0, 3.0), 6, t.Rectangle(1.5, 1.0)),
        (t.Rectangle(3.0, 4.0), 6, t.Rectangle(1.0, 1.5)),
        (t.Circle(3.0), 7, t.Circle(1.5)),
    ],
)
def test_the_casing_round_a_bank(section, count, casing):
    bank = SectionFans(fan(diameter="0.5 m", wheel="axial"), Bank(count))
    assert wanted_ends(drawn(section), bank) == (casing, casing)


def test_many_wheels_fill_two_thirds_of_a_round_duct():
    assert 24 * largest_wheel(t.Circle(3.0), 24) ** 2 == approx(0.66 * 9)


def test_the_mouths_of_two_scrolls_take_the_drawn_proportions():
    scrolls = SectionFans(fan(wheel="centrifugal", outlet_area="0.36 m2"), Bank(2))
    _, mouth = wanted_ends(drawn(t.Rectangle(3.0, 1.5)), scrolls)
    assert (mouth.width, mouth.height) == approx((1.2, 0.6))
    assert wanted_ends(drawn(t.Rectangle(1.0, 0.7)), scrolls) == (None, None)


def test_transitions_are_reshaped_behind_an_inlet_that_is_assumed():
    circuit = design(
        t.Duct(inlet=t.Circle(1.0), length=1.0),
        t.Transition(name="In", outlet=t.Circle(0.9), length=2.0),
        t.Fan(name="Fan", length=1.0),
        t.Transition(name="Out", outlet=t.Circle(1.0), length=2.0),
        t.Duct(length=1.0),
    ).circuit
    bank = SectionFans(fan(diameter="0.8 m", wheel="axial"), Bank())
    built = install(circuit, [bank], Criteria()).circuit
    assert [one.outlet.diameter for one in built.listed] == [1, 0.8, 0.8, 1, 1]


@pytest.mark.parametrize(("diameter", "clashing"), [("1.9 m", False), ("2.1 m", True)])
def test_a_wheel_may_be_two_and_a_half_times_its_duct(diameter, clashing):
    circuit = ducted(area=math.pi / 4 * 0.8**2).circuit
    lineup = [SectionFans(fan(diameter=diameter, wheel="axial"), Bank())]
    found = clashes(install(circuit, lineup, Criteria()), lineup, Criteria())
    assert any("out of proportion to a duct of 0.8 m" in one.reason for one in found) == clashing


def test_the_diffusion_behind_the_hubs_of_a_bank():
    """A hub of 0.6 with no tail cone loses (0.36 / 0.64)² of the wheel's dynamic pressure."""
    wheels = SectionFans(family("vane_axial_60"), Bank(2, 3))
    installed = install(ducted(area=math.pi / 2).circuit, [wheels], Criteria(tail_cone=0.0))
    rows = installed.budget(installed.solve()).junction
    each = 0.6 * (2 / (math.pi / 4)) ** 2
    assert rows["Diffusion behind the hub"] == approx(3 * (0.36 / 0.64) ** 2 * each)


def beside_a_fan(k, gap, **keys):
    """A bend on either side of a fan, in a duct of 2 m at 10 m/s: 60 Pa of dynamic pressure."""
    parts = (
        t.SharpBend(name="Before", inlet=t.Circle(2.0), k=k),
        t.Duct(length=gap, k=0.0),
        t.Fan(length=1.0, k=0.0, **keys),
        t.Duct(length=gap, k=0.0),
        t.SharpBend(name="After", k=0.0),
    )
    return with_placeholder_fans(design(*parts, kind="line", flow=10 * math.pi).circuit)


@pytest.mark.parametrize(("k", "level"), [(5.0, "warning"), (7.0, "info")])
def test_the_doubt_that_a_bend_leaves_falls_with_its_distance(k, level):
    """Ahead it is 0.5 q, and gone in 5 diameters. Behind it is 0.05 q, and gone in √A / 0.35."""
    installed = beside_a_fan(k, 4.0)
    before, after = installed.effects(installed.solve())
    assert before.doubt == approx(0.5 * 60 * (1 - 2 / 5))
    assert after.doubt == approx(0.05 * 60 * (1 - 4 * 0.35 / math.sqrt(math.pi)))
    # 18 Pa is over a twentieth of 300 Pa, and under a twentieth of 420.
    assert next(installed.findings(installed.solve())).level == level


def test_a_published_system_effect_scatters_as_its_share_of_the_loss():
    installed = beside_a_fan(5.0, 4.0, outlet=t.Rectangle(2.0, 1.5))
    lost = sum(one.loss for one in installed.effects(installed.solve()))
    assert lost > 0
    assert scatter_with(installed).extras[SYSTEM_EFFECT][0] == approx(lost / 300)


def test_a_miss_in_the_loss_leaves_the_fixed_head_alone(write):
    installed = with_placeholder_fans(t.load(write('back_pressure = "50 Pa"' + LINE)).circuit)
    budget = installed.budget(installed.solve())
    assert (budget.pressure(0.1), needed_pressure(budget, 1.25)) == approx((182, 200))


def test_a_chance_in_words():
    assert [odds(one) for one in (0.005, 0.62, 0.995)] == ["under 1 %", "62 %", "over 99 %"]


def missed(curve, ratio=1.0, **criteria):
    """The limits that a fan misses while it passes half of its free delivery."""
    group = alone(curve).with_lead(drive=quoted_drive(curve, Supply(), inverter=False))
    point = group.running(demand(5.0 * ratio, 240.0 * ratio**2), ratio)
    candidate = Candidate(
        group=group, supply=Supply(), variable=False, points=(point,), cases={}, margin=0.0
    )
    found = faults(candidate, Criteria(**{"max_surplus": 1.0, "motor_margin": 0.1} | criteria))
    return {one.rule: (approx(one.miss), one.slight) for one in found}


def test_how_far_a_fan_misses_each_limit():
    """It has 25 % of pressure to spare. To miss a share by a fifth of it is slight."""
    assert missed(fan(), max_surplus=0.22) == {"surplus": (0.03, True)}
    assert missed(fan(), max_surplus=0.2) == {"surplus": (0.05, False)}
    assert missed(fan(max_rpm="1450 rpm")) == {}
    assert missed(fan(max_rpm="1600 rpm"), 1.6) == {"shaft-speed": (0.45, False)}
    assert missed(fan(), max_rpm=1450.0) == {}
    assert missed(fan(motor="1.6 kW")) == {"motor": (0.25, False)}
    assert missed(fan(motor="2.1 kW")) == {"motor": (0, True)}
    stalling = evolve(fan(), stall_flow=4.0)
    assert missed(stalling, stall_margin=0.3) == {"stall": (0.05, True)}
    assert missed(stalling, stall_margin=0.35) == {"stall": (0.1, False)}


@pytest.mark.parametrize(("k", "runs_off"), [(1.0, True), (1.2, False)])
def test_a_generic_fan_must_not_end_above_the_circuits_curve(write, k, runs_off):
    """Its curve ends at 100 Pa and 10 m³/s, where the line needs 40 + 60 k Pa less a little."""
    text = "flow (m3/s),total pressure (Pa),shaft power (W)\n2,500,2000\n6,300,2400\n10,105,2500\n"
    group = FanGroup((SectionFans(evolve(read(text).curve(None), family="mixed_flow"), Bank()),))
    line = t.load(write('back_pressure = "40 Pa"' + LINE)).changed({"Filter.k": k, "speed": 5.0})
    installed = install(line.circuit, group.sections, Criteria())
    point = group.running(installed.demand(installed.solve()), 1.0)
    found = Candidate(
        group=group,
        supply=Supply(),
        variable=True,
        points=(point,),
        cases={"": installed},
        margin=0.0,
    )
    assert ("curve" in {one.rule for one in faults(found, Criteria())}) == runs_off


def in_the_loop(loop, curve, **criteria):
    group = alone(curve)
    return install_fans(loop.circuits(), group, Criteria(margin=0.2, **criteria))


def test_what_limits_a_wheel(loop):
    """The tips of a 1.2 m wheel run at 60.32 m/s at 960 rpm."""
    curve = read(LOOP_FAN, max_rpm=2000, diameter=1.2).curve(None)
    assert wheel_limit(in_the_loop(loop, curve, max_rpm=1200.0))[0] == approx(1.25)
    tips = wheel_limit(in_the_loop(loop, curve, max_tip_speed=90.0))
    assert tips == (approx(90 / (19.2 * math.pi)), "the limit on the tip speed")
    assert in_the_loop(loop, evolve(curve, drive_rpm=1100.0)).rpm == approx(1100)


def test_a_fan_that_must_run_above_its_curve_gets_the_motor_for_that(loop):
    """At 60 m/s it needs 648 Pa and 1.2 times its speed: 43.2 kW, and 55 with the margin."""
    faster, curve = loop.changed({"speed": 60.0}), read(LOOP_FAN, max_rpm=2000).curve(None)
    fans = rated(in_the_loop(faster, curve, motor_margin=0.1))
    assert (fans.default_speed_ratio, fans.group.lead.drive.motor.rating) == approx((1.2, 55000))
    quoted = rated(in_the_loop(faster, evolve(curve, motor_power=25000 * 1.5**3)))
    assert (quoted.top_ratio, quoted.top_limit) == (approx(1.5), "its motor")


def test_a_motor_below_its_rated_speed_is_held_by_its_torque():
    """9 kW at a ratio of 2 is 4.5 n kW, which meets a load of 2 n³ kW at n = 1.5."""
    drive = Drive(Motor(9000.0, 4, 50.0, 0.9, "IE3"), Supply(), rated_ratio=2.0, inverter=True)
    assert motor_limit(drive, 2000.0) == approx(1.5)


def test_the_limits_of_a_fan_with_no_highest_speed(write):
    """At 1000 rpm, 500 - 20 Q meets 1.2 Q². Mach 0.5 is 171.6 m/s."""
    line, own = t.load(write(LINE)), (math.sqrt(400 + 2400) - 20) / 2.4
    (limit,) = t.operate(line, curve=write(LINE_FAN, "fan.csv"), rpm=200).limits
    assert (limit.rpm, limit.speed) == approx((1000, own), rel=1e-4)
    fast = t.read_curve("fan.csv", max_rpm=50000)
    (mach,) = t.operate(line, curve=fast, rpm=6000).limits
    assert (mach.speed, mach.rpm) == approx((171.6, 171.6 / own * 1000), rel=1e-3)


def test_the_price_of_a_bank_and_its_part_loads(loop):
    study = t.select_fans(loop, count=2, arrangement="series", max_tip_speed=200.0, detail=True)
    assert study.candidates[0].price == 18000
    assert not missing(printed(study), "Input at 75 % speed", "Input at 25 % speed")


def test_the_efficiency_that_the_eu_rules_judge(loop):
    """Its best point is the duty, at its own speed. An inverter earns a factor of 1.04."""
    (best,) = t.select_fans(loop).candidates
    assert best.best_efficiency == approx(1.04 * 22500 / best.input_power, rel=5e-3)


def test_the_eu_rules_judge_a_fixed_fan_at_its_motors_speed():
    """A generic wheel is 83 % efficient at its best, and its motor loses the rest."""
    study = t.select_fans(flow=5.0, pressure=1800.0, drive="direct", families=["centrifugal"])
    best = study.candidates[0]
    assert best.best_efficiency == approx(0.83 * best.shaft_power / best.input_power, rel=0.01)


def test_compression_counts_in_a_fans_efficiency():
    group = FanGroup((SectionFans(fan(12000, 1200, watts=(40000, 0)), Bank()),))
    point = group.running(Demand(0.0, 6000.0, (Inflow(5.0, 1.2, 1.2 * 287.05 * 293.15),)), 1.0)
    x, z = 6000 / 100978, 0.4 / 1.4 * 8000 / 100978
    assert point.efficiency == approx(0.75 * math.log1p(x) / x * z / math.log1p(z), rel=1e-5)


def test_the_hardest_case_is_that_of_most_air_power(write):
    """As drawn it is 120 Pa at 10 m³/s. Blocked, it is 300 Pa at 5, and fast 86 Pa at 12."""
    cases = """
        [[case]]
        name = "Fast"
        set = { speed = "12 m/s", "Filter.k" = 1 }
        [[case]]
        name = "Blocked"
        set = { speed = "5 m/s", "Filter.k" = 20 }
    """
    line, curve = t.load(write(LINE + cases)), write(LINE_FAN, "fan.csv")
    study = t.select_fans(line, curves=[curve], families=[], margin=0.0, drive="variable")
    assert (study.candidates[0].flow, study.candidates[0].pressure) == approx((5, 300))
    rows = duty_points(study._selection, line)
    assert [row[0] for row in rows] == ["Blocked", "As drawn", "Fast"]


def test_a_fan_that_draws_from_the_room_needs_no_inlet():
    """Its curve holds its own inlet's K of 0.5, which leaves the filter's 2 and the jet's 1."""
    parts = (t.Fan(inlet=circle(0.5), length=1.0, k=0.0), t.Loss(k=2.0), t.Exit())
    installed = with_placeholder_fans(design(*parts, flow=5.0).circuit)
    assert installed.budget(installed.solve()).pressure() == approx(60 * (2 + 1))


def test_a_fan_that_is_off_its_curve_gets_the_motor_for_all_of_it(loop):
    """Its curve ends at 20 m³/s. 10 kW in air of 1.0 kg/m³ is 12 kW here, and so a 15 kW motor."""
    small = fan(900, 45, watts=(10000, 0), density="1.0 kg/m3")
    small = evolve(small, flow=small.flow[:6], pressure=small.pressure[:6], power=small.power[:6])
    assert rated(in_the_loop(loop, small)).group.lead.drive.motor.rating == 15000


def test_a_fan_at_its_own_speed_has_no_inverter(loop):
    fans = in_the_loop(loop, read(LOOP_FAN).curve(None))
    assert [fans.driven(ratio).group.lead.drive.inverter for ratio in (1.0, 0.9)] == [False, True]
    assert shaft_speed(Operation(fans, 0.9), 0.9) == "864 rpm"
    exactly, more = demand(50.0, 450.0), demand(50.0, 451.0)
    assert (fans.meet(exactly), fans.meet(more)) == (True, False)


def test_how_many_fans_are_left_off_the_list():
    """The list holds 25."""
    offers = [read(table(600 + step, 60), name=f"Fan {step}") for step in range(28)]
    study = t.select_fans(flow=5.0, pressure=200.0, curves=offers, families=[], drive="variable")
    assert " 3 more fans pass" in printed(study)
