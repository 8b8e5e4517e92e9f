"""Each remark, warning and refusal appears when its condition holds, and only then."""

import math

import pytest
from attrs import evolve
from pytest import approx

import tunnel as t
from tests.by_hand.rigs import LINE, LINE_FAN, first_page, printed
from tests.fans.rigs import circle, design, ducted, read, table
from tests.helpers import AIR, SQUARE, line
from tunnel.core.units import PRESSURE
from tunnel.facility.resolve import needs_a_fan
from tunnel.fans.curves.generic import family
from tunnel.fans.installation.connection_losses import step
from tunnel.fans.installation.install import install, with_placeholder_fans
from tunnel.fans.performance.fan_group import Demand, FanGroup
from tunnel.fans.performance.noise import sound_of
from tunnel.fans.performance.section_fans import Inflow, SectionFans
from tunnel.fans.selection.regulations import Compliance
from tunnel.fans.settings.arrangement import Bank
from tunnel.fans.settings.criteria import Criteria
from tunnel.report.content.common.checks import passes
from tunnel.report.content.report.duty import _adding_up
from tunnel.studies.advise import remedies
from tunnel.studies.advise.proposal import Subject
from tunnel.studies.optimise.freedoms import usual_freedoms

ONE_RUN = {"speed (m/s)": [10]}
CASE = '[[case]]\nname = "Dirty"\nset = { "Filter.k" = 3 }\n'


def said(result, *phrases):
    text = printed(result)
    return [one in text for one in phrases]


def test_a_bank_in_words():
    banks = [str(one) for one in (Bank(2, 1), Bank(1, 3), Bank(2, 3))]
    assert banks == ["2 fans in parallel", "3 fans in series", "6 fans, 2 abreast"]


@pytest.mark.parametrize("count", [1, 2])
def test_what_is_said_only_of_several_fans(loop, count):
    several = loop.changed({"selection.count": count, "selection.arrangement": "series"})
    phrases = ("Shared by", "The motor is one fan's", "fans in series)")
    assert said(t.select_fans(several), *phrases) == [count > 1] * 3
    assert ("; 2 fans in series" in first_page(several)) == (count > 1)


@pytest.mark.parametrize("cases", ["", CASE])
def test_what_is_said_only_of_several_cases(write, cases):
    write(LINE_FAN, "fan.csv")
    own = t.load(write('curve.file = "fan.csv"\nselection.families = []' + LINE + cases))
    study = t.select_fans(own, detail=True)
    assert said(study, "Each fan meets every case", "Case Flow") == [bool(cases)] * 2
    assert said(study, "Each casing has the margin") == [False]
    assert ("over its 2 cases" in passes([], len(own.circuits()))) == bool(cases)


@pytest.mark.parametrize(("pressure", "heavy"), [(800.0, False), (9000.0, True)])
def test_a_fast_wheel_is_a_heavy_one(pressure, heavy):
    """The narrow centrifugal's tips run at 1.41 √(p/ρ): 36 m/s, or 134 with the margin."""
    study = t.select_fans(flow=2.0, pressure=pressure, families=["centrifugal_narrow"], detail=True)
    assert said(study, "heavy-duty wheel") == [heavy]


@pytest.mark.parametrize(("pressure", "faster"), [(200.0, False), (400.0, True)])
def test_a_fan_above_its_curve_needs_its_vendors_word(pressure, faster):
    duty = {"flow": 5.0, "pressure": pressure, "margin": 0.0, "drive": "variable"}
    study = t.select_fans(curves=[read(table())], families=[], detail=True, **duty)
    assert said(study, "runs faster than its curve") == [faster]


def test_why_a_fan_misses_a_duty():
    """Its curve runs from 500 Pa at 2 m³/s to 100 Pa at 10."""
    curve = read("flow (m3/s),total pressure (Pa)\n2,500\n6,300\n10,100\n").curve(None)
    group = FanGroup((SectionFans(curve, Bank()),))

    def why(flow, pressure):
        return group.why_missed(Demand(0.0, pressure, (Inflow(flow, 1.2),)))

    assert (why(10.0, 50.0).endswith("too small"), why(1.0, 400.0).endswith("too large")) == (1, 1)
    assert "measured from its first point" in " ".join(curve.notes)
    assert "first point" not in " ".join(read(table()).curve(None).notes)


@pytest.mark.parametrize(("rpm", "wheel"), [(500, "centrifugal"), (600, "axial")])
def test_a_wheel_is_guessed_from_its_specific_speed(rpm, wheel):
    """At 5 m³/s and 300 Pa, a specific speed of 2 is 537 rpm."""
    assert read(table(speed=f"{rpm} rpm")).curve(None).build.wheel == wheel


def test_the_type_of_fan_that_a_noise_estimate_is_for():
    def basis(**facts):
        curve = read(table(wheel="centrifugal", **facts)).curve(None)
        return sound_of(curve, SectionFans(curve, Bank()).state(Inflow(5.0, 1.2), 1.0)).basis

    assert "for a centrifugal large fan" in basis(diameter="1 m")
    assert "for a centrifugal small fan" in basis(diameter="0.8 m")
    assert "the 2 types" in basis()


def test_the_eu_minimum_is_a_least_efficiency():
    assert [Compliance(1.0, one, 0.6).meets_eu for one in (0.59, 0.61)] == [False, True]


def test_a_step_up_in_area_loses_by_borda_and_carnot():
    assert step("Out", 1.0, 4.0).k == approx(0.75**2)
    assert step("In", 4.0, 1.0).k < 0.5


@pytest.mark.parametrize(("length", "too_short"), [(1.5, True), (2.0, False)])
def test_a_scroll_is_1_7_wheels_across(length, too_short):
    circuit = design(t.Fan(inlet=circle(0.8), length=length), t.Loss(k=1.0), kind="line").circuit
    notes = install(circuit, [SectionFans(family("centrifugal"), Bank())], Criteria()).notes
    assert any("about 1.7 m across" in note for note in notes) == too_short


def effects(*parts):
    installed = with_placeholder_fans(design(*parts, kind="line", flow=10 * math.pi / 4).circuit)
    return {one.part: one for one in installed.effects(installed.solve())}


@pytest.mark.parametrize(("gap", "doubt"), [(0.25, 4.5), (1.5, None)])
def test_a_narrowing_ahead_of_a_fan_counts_within_one_diameter(gap, doubt):
    """It is a tenth of 60 Pa at the fan. A screen behind the fan hides nothing from it."""
    found = effects(
        t.Transition(name="Cone", inlet=t.Circle(1.5), outlet=t.Circle(1.0), length=1.0),
        t.Duct(length=gap),
        t.Fan(length=1.0),
        t.Screen(porosity=0.7, wire=1e-3),
        t.Diffuser(name="Behind", outlet=t.Circle(1.5), length=4.0),
    )
    assert (found["Cone"].doubt if "Cone" in found else None) == (doubt and approx(doubt))
    assert found["Behind"].doubt == approx(0.05 * 60)


@pytest.mark.parametrize(
    ("width", "length", "beyond"), [(2.0, 4.0, False), (9.0, 40.0, True), (2.0, 0.5, True)]
)
def test_a_diffuser_behind_a_scroll_may_lie_beyond_the_tables(width, length, beyond):
    found = effects(
        t.Fan(inlet=t.Circle(1.0), outlet=SQUARE, length=1.0),
        t.Diffuser(name="D", outlet=t.Rectangle(width, 1.0), length=length),
    )
    assert any("wider than the tables go" in one.cause for one in found.values()) == beyond


@pytest.mark.parametrize(("head", "needed"), [(-100.0, True), (-150.0, False)])
def test_a_fan_is_needed_unless_the_head_covers_the_loss(write, head, needed):
    assert needs_a_fan(t.load(write(LINE)).changed({"back_pressure": head})) == needed


@pytest.mark.parametrize(("rise", "word"), [(5.0, "aids"), (-5.0, "opposes")])
def test_warm_air_is_aided_upwards(rise, word):
    duct = t.Duct(inlet=SQUARE, length=5.0, rise=rise)
    circuit = line(duct, fluid=t.Fluid(temperature=350.0), heat=t.Heat(room_temperature=290.0))
    assert any(f"Buoyancy {word}" in one.message for one in circuit.solve().findings)


def test_what_makes_a_comparison_unfair(loop):
    other = evolve(loop.changed({"Test section.k": 0.2}), title="Other", sources=())
    phrases = ("Their methods differ", "different margins", "2: Other")
    assert said(t.compare(loop, other), *phrases) == [False] * 3
    unfair = other.changed({"method": "idelchik", "selection.margin": 0.1, "Test section.k": 0.22})
    assert said(t.compare(other, unfair), *phrases) == [True] * 3


def test_what_an_audit_doubts(write):
    """300 Pa at 10 m³/s from 3.1 kW would be 97 % efficient."""
    drawn, phrases = t.load(write(LINE)), ("seems to rise", "beyond any real fan", "too few")
    sound = ONE_RUN | {"fan total pressure (Pa)": [300], "shaft power (kW)": [4]}
    assert said(t.audit(drawn, sound), *phrases) == [False, False, True]
    assert said(t.audit(drawn, sound | {"shaft power (kW)": [3.1]}), *phrases)[1]
    assert said(t.audit(drawn, ONE_RUN | {"Filter loss (Pa)": [-30]}), *phrases)[0]


def test_an_audit_names_its_stretches():
    def losses(*names):
        return t.Design(circuit=line(*(t.Loss(name=one, inlet=SQUARE, k=1.0) for one in names)))

    taps = ONE_RUN | {"B outlet (Pa)": [-240], "E outlet (Pa)": [-420]}
    found = t.audit(losses(*"ABCDE"), taps)
    assert [one.name for one in found.segments] == ["A and B", "C to E"]
    assert said(found, "the parts of: C to E.", "A and B loses 240 Pa") == [True, True]
    with pytest.raises(t.InputError, match="its own name"):
        t.audit(losses("A", "A", "B"), ONE_RUN | {"B loss (Pa)": [60]})


def test_what_a_sweep_and_a_search_refuse(write):
    drawn = t.load(write(LINE))
    with pytest.raises(t.InputError, match="varied twice"):
        t.sweep(drawn, {"Filter.k": [1.0, 2.0], "loss.k": [1.0, 2.0]})
    with pytest.raises(t.InputError, match="must not be negative"):
        t.optimise(drawn, {"Filter.k": (0.5, 3.0)}, seed=-1)


@pytest.mark.parametrize(("factor", "named"), [(1.4, False), (3.0, True)])
def test_the_first_page_names_a_remedy_that_saves_a_tenth(write, factor, named):
    """Beside 720 Pa elsewhere, the filter's excess is 48 Pa or 240."""
    worn = '[[component]]\nkind = "loss"\nname = "Rest"\nk = 12\n'
    worn += f'[[calibration]]\napplies_to = "Filter"\nfactor = {factor}\n'
    page = first_page(t.load(write(LINE + worn)))
    assert ["To save" in page, "To save 22 % of the air power" in page] == [named] * 2


def test_the_largest_step_takes_up_the_rounding():
    rows = _adding_up("Duty", {"Loss": 10.04, "A": 1.04, "B": 5.04}, "Sum", PRESSURE).rows
    assert [cell for _, cell in rows] == ["10.0", "+1.0", "+5.1", "16.1"]


def test_new_vanes_go_only_where_they_pay():
    """The slow corner has a sixteenth of the other's dynamic pressure, and large vanes already."""
    parts = (
        t.Corner(name="Fast", inlet=SQUARE, radius=0.1, roughness=1e-3),
        t.Diffuser(outlet=t.Rectangle(2.0, 2.0), length=10.0, roughness=0.0),
        t.Corner(name="Slow", radius=0.6, vanes=2.0),
        t.Duct(name="Rough", length=1.0, roughness=1e-3),
    )
    subject = Subject(t.Circuit(parts, "line", speed=10.0, fluid=AIR).solve())
    (profiled,) = remedies.other_vanes(subject)
    larger = next(one for one in remedies.better_vanes(subject) if one.name == "larger vanes")
    assert (profiled.what.endswith("in Fast"), larger.what.endswith("in Fast")) == (True, True)
    assert "Rough, now 1 mm rough" in next(remedies.walls(subject)).what
    assert ("Slow.vanes", 2, 40) in usual_freedoms(subject.circuit)


def test_an_opened_screen_says_that_turbulence_rises():
    parts = (t.Screen(name="S", inlet=SQUARE, wire=5e-4, porosity=0.6), t.TestSection(length=2.0))
    costs = {one.name: one.cost for one in t.advise(t.Design(circuit=line(*parts))).remedies}
    assert "Turbulence rises by" in costs["open S"]


def test_fans_side_by_side_are_started_together():
    stalling = read("flow (m3/s),total pressure (Pa)\n0,400\n2,500\n6,300\n10,0\n")
    for count, warned in ((1, False), (2, True)):
        point = t.operate(ducted(), curve=stalling, count=count)
        assert said(point, "Start them together", "Crossing") == [warned, False]


def test_a_traverse_needs_two_points_in_every_row():
    points = {"x (m)": [1, 3, 2], "y (m)": [1, 1, 3], "velocity (m/s)": [8, 8, 8]}
    with pytest.raises(t.InputError, match="each with two or more x"):
        t.reduce_traverse(points, width=4, height=4)


def test_a_ranking_names_the_nearest_miss():
    """For 300 Pa both run at 1450 rpm. One is 4 % over its highest speed, and the other 45 %."""
    offers = [read(table(max_rpm=f"{rpm} rpm")) for rpm in (1000, 1400)]
    duty = {"flow": 5.0, "pressure": 300.0, "margin": 0.0, "drive": "variable"}
    chosen = t.select_fans(curves=offers, families=[], **duty)._selection
    assert "it needs 1450 rpm, above its 1400 rpm" in chosen.what_binds


def test_a_fan_that_misses_one_case_names_it(write):
    small = read("flow (m3/s),total pressure (Pa)\n0,900\n2,800\n4,700\n")
    one, two = (t.load(write(LINE + cases)) for cases in ("", CASE))
    for drawn, named in ((one, False), (two, True)):
        study = t.select_fans(drawn, curves=[small], families=[])
        assert said(study, "As drawn, 10 m³/s at", "too small") == [named, True]


def test_a_fixed_fan_that_would_draw_less_is_mentioned():
    """At exactly its curve's speed it needs no inverter, and saves that loss."""
    duty = {"flow": 5.0, "pressure": 300.0, "margin": 0.0}
    study = t.select_fans(curves=[read(table())], families=[], **duty)
    assert said(study, "At one fixed speed") == [True]


def test_a_fan_with_no_section_blows_into_the_widest_part_of_a_loop():
    parts = (
        t.Diffuser(name="Wide", inlet=SQUARE, outlet=t.Rectangle(2.0, 2.0), length=9.0),
        t.Contraction(name="Narrow", outlet=SQUARE, length=2.0),
    )
    lineup = [SectionFans(read(table(outlet_area="1 m2")).curve(None), Bank())]
    (note,) = install(t.Circuit(parts, "closed", speed=5.0), lineup, Criteria()).notes
    assert note.endswith("the outlet of Wide.")


def test_only_a_few_parts_can_be_called_one_fault():
    """A calibration of all four parts is no local fault, since two is half of them."""
    parts = [t.Loss(name=name, inlet=SQUARE, k=1.0) for name in "ABCD"]
    for where, found in (("A", 1), ("all", 0)):
        worn = line(*parts, calibrations=(t.Calibration(applies_to=where, factor=2.0),))
        assert len(list(remedies.renewals(Subject(worn.solve())))) == found


def test_how_a_table_was_read_is_given_in_full_for_a_few_files(write):
    remarks = "".join(f"# Remark {'x' * (80 if step == 0 else step)}\n" for step in range(15))
    text = printed(t.select_fans(t.load(write(LINE)), curves=[write(remarks + LINE_FAN, "a.csv")]))
    assert "How a.csv was read" in text
    assert "3 more lines of text are not used" in text
    assert "x" * 50 + "..." in text


def test_the_yearly_energy_is_withheld_if_the_fan_misses_a_speed_in_use(loop):
    """Its motor holds it to 56.4 m/s."""
    short = loop.changed({"speed": 60.0, "heat.limit": 30.0})
    beyond = evolve(short, usage=(evolve(loop.usage[0], speed=59.0), loop.usage[1]))
    assert [" kWh" in first_page(one) for one in (short, beyond)] == [True, False]


def test_an_optimum_names_the_rule_that_holds_it():
    """A wider exit loses less of its jet, until the cone reaches the line of stall at 10 radii."""
    parts = (
        t.TestSection(inlet=t.Circle(1.0), length=2.0),
        t.Diffuser(name="D", outlet=t.Circle(1.5), length=5.0),
    )
    drawn = t.Design(circuit=t.Circuit(parts, "open", speed=20.0))
    found = t.optimise(drawn, {"D.outlet.diameter": (1.2, 2.5)}, footprint=(7.0, 3.0, 3.0))
    widest = 1 + 2 * 5 * math.tan(math.radians(8 - math.log2(10 / 8)) / 2)
    assert found.values["D.outlet.diameter"] == approx(widest, rel=2e-3)
    assert "(D)" in " ".join(found.binding)
    assert said(found, "end of its range") == [False]
