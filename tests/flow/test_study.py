"""One flow in every output, and a target that advice and the optimiser meet."""

import csv
import math

import pytest
from pypdf import PdfReader
from pytest import approx

import tunnel as t
from tests.by_hand.rigs import missing, printed
from tests.flow.rigs import STEEP, TEACHING, WIDE_JET, by_rule, circuit, honeycomb, square, suction

WANTED = "flow_quality.turbulence"


def axial(design):
    return design.solve().flow_quality.turbulence_intensity.axial


def pages(design):
    t.write_report(design, "r.pdf")
    return [" ".join(page.extract_text().split()) for page in PdfReader("r.pdf").pages]


def test_every_output_gives_one_figure(ask):
    asked = ("research-tunnel", "--set", f"{WANTED}=0.05 %")
    analysis, study = ask("analyse", *asked), ask("flow", *asked)
    report = ask("report", *asked, "-o", "r.pdf")
    assert analysis["flow_quality"] == study["flow_quality"] == report["flow_quality"]
    assert study["verdict"] == report["verdict"] and study["verdict"]["level"] == "conditions"
    assert study["turbulence"][-1]["axial"] == approx(0.00083, rel=0.02)
    first, *rest = (" ".join(page.extract_text().split()) for page in PdfReader("r.pdf").pages)
    assert not missing(first, "Turbulence about 0.08 % (0.03 to 0.3), for 0.05 % wanted")
    assert not missing(
        " ".join(rest),
        *("passes 4 screens", "has not been validated", "To meet the target in the least power"),
        *("Potential flow in a contraction", "What screens hold in a wide-angle diffuser"),
    )


def test_the_diffusers_of_the_research_tunnel():
    """The screened one grows from 2.2 by 1.9 m to 2.9 by 2.4 m, in 1.5 m."""
    first, _, wide = t.flow(t.load("research-tunnel")).diffusers
    radii = 2 * 2 / math.sqrt(0.8 / math.pi)
    assert (first.length_ratio, first.area_ratio) == approx((radii, 1.43 / 0.8))
    assert math.degrees(first.stall_angle) == approx(10 - 2 * math.log2(radii / 4))
    assert (wide.name, wide.screens, wide.state) == ("Wide-angle diffuser", 2, "attached")
    assert (wide.angle, wide.area_ratio) == approx((2 * math.atan(0.35 / 1.5), 6.96 / 4.18))


def test_a_stalled_tunnels_report_gives_the_reason_and_no_figure():
    first, *rest = pages(t.load("research-tunnel").changed(STEEP))
    assert not missing(first, "Revise before building", "Turbulence unknown")
    assert not missing(" ".join(rest), "since the flow separates in Wide-angle diffuser")
    assert "expect a turbulence" not in " ".join(rest)


@pytest.mark.parametrize(
    ("design", "changes", "phrases"),
    [
        ("teaching-tunnel", WIDE_JET, ["0.3 m × 0.3 m, at the jet's end", "may pump"]),
        ("blower-tunnel", {}, ["Largest model 4.4", "1.3 % to 6.7 %", "give the model's volume"]),
        ("boundary-layer-tunnel", {}, ["5 triangular spires, 0.741 m high", "stays level"]),
        ("enp-1986", {}, ["is high at the inlet and high at the exit", "stalled"]),
    ],
)
def test_each_kind_of_tunnel_has_its_own_account(design, changes, phrases):
    study = t.flow(t.load(design).changed(changes))
    assert not missing(printed(study), *phrases)
    study.plot("flow.svg")


def test_the_shipped_boundary_layer_tunnel_passes_its_own_report(ask):
    assert ask("flow", "boundary-layer-tunnel")["verdict"]["level"] == "pass"


def test_a_circuit_with_no_test_section_is_refused(refused):
    assert "no test section" in refused("flow", "cooling-water-line")
    sweep = ("sweep", "cooling-water-line", "--vary=roughness=0..1 mm:2", "-o", "s.csv")
    assert "no test section" in refused(*sweep, "--show", "turbulence")


@pytest.mark.parametrize(
    ("design", "wanted"),
    [("teaching-tunnel", 0.001), ("round-tunnel", 0.0012), ("blower-tunnel", 0.0015)],
)
def test_the_advice_meets_the_target_and_breaks_nothing(design, wanted):
    before = t.load(design).changed({WANTED: wanted})
    found = t.advise(before)
    assert found.plan[0].name == "calmer flow"
    broken = {one.rule for one in before.solve().findings if one.level != "info"}
    assert "turbulence" in broken
    for way in found.turbulence_remedies:
        after = found.applied(way.name)
        assert axial(after) == approx(way.turbulence) and axial(after) <= wanted
        assert way.turbulence_change == approx(axial(after) / axial(before) - 1)
        rules = {one.rule for one in after.solve().findings if one.level != "info"}
        assert rules <= broken - {"turbulence"} | {"heating"}
    found.write("planned.toml")
    assert axial(t.load("planned.toml")) <= wanted


def test_the_cheapest_way_by_hand():
    """A bare chamber gives 0.81 %. A honeycomb alone gives 0.44 %, for a K of 0.5 in 42 mm.

    One screen gives about 0.6 %, in no length but for a K of 0.8 or more.
    """
    design = t.Design(
        circuit=suction(t.Duct(length=0.5), flow_quality=t.FlowTargets(turbulence=0.0065))
    )
    thrifty, short = t.advise(design).turbulence_remedies
    assert thrifty.remedy.startswith("Add a honeycomb") and "screen" not in thrifty.remedy
    assert short.remedy.startswith("Add a screen") and short.added_length == 0
    assert thrifty.added_length > 0 > thrifty.power_saved > short.power_saved


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({WANTED: 1e-4}, "0.02 % from sound"),
        ({WANTED: 2.5e-4}, "a wider settling chamber"),
        ({WANTED: 1e-3, "Contraction.shape": "straight"}, "likely to separate in Contraction"),
        ({WANTED: 1e-3, "site.length": 10.0, "site.width": 6.0}, "the room does not hold"),
    ],
)
def test_a_target_that_screens_cannot_meet_says_why(changes, why):
    found = t.advise(TEACHING.changed(changes))
    assert not found.turbulence_remedies and why in printed(found)


def test_a_screen_is_opened_only_where_the_target_leaves_room():
    """The teaching tunnel has 0.18 %, and opening both of its screens gives 0.25 %."""
    plans = [
        {one.name for one in t.advise(TEACHING.changed(changes)).plan}
        for changes in ({}, {WANTED: 0.005})
    ]
    assert ["open Screen 1" in plan for plan in plans] == [False, True]


@pytest.mark.parametrize("wanted", [0.003, 0.0033])
def test_the_optimiser_takes_the_most_open_screen_that_meets_the_target(wanted):
    """Behind a honeycomb, a screen of no wire leaves u = 0.7 × 4 % × 0.48 × 0.2887 / (1 + K)."""
    targets = t.FlowTargets(turbulence=wanted)
    design = t.Design(circuit=suction(honeycomb(), t.Screen(name="S", k=0.3), flow_quality=targets))
    design = design.changed({"S.k": 0.1 if wanted == 0.003 else 2.0})
    found = t.optimise(design, {"S.k": (0.05, 3.0)})
    k = 0.7 * 0.04 * 0.48 * 0.28868 / math.sqrt(wanted**2 - 5e-4**2) - 1
    assert found.values["S.k"] == approx(k, rel=2e-3)
    assert "turbulence" in " ".join(found.binding)
    assert [one.level for one in by_rule(found.design.solve(), "turbulence")] == ["info"]


def test_a_sweep_gives_the_turbulence_when_it_is_asked_or_has_a_target(run):
    vary = ("--vary", "Screen 1.wire=0.56 mm..0.9 mm:2", "-o", "s.csv")
    for asked in (("--show", "turbulence"), ("--set", f"{WANTED}=0.1 %")):
        run("sweep", "teaching-tunnel", *vary, *asked)
        with open("s.csv", encoding="utf-8") as file:  # noqa: PTH123
            first, void = csv.DictReader(file)
        assert (float(first["turbulence"]), void["turbulence"]) == (approx(axial(TEACHING)), "")
    assert "turbulence" in first["status"]
    assert "turbulence" not in t.sweep(TEACHING, {"speed": [10.0]}).outputs


def test_a_first_design_keeps_its_wide_angle_diffuser_under_the_line():
    """A wide wheel needs only one screen, which holds 28.5°."""
    first = t.new_design(width=0.25, height=0.25, speed=10.0, circuit="blower")
    (wide,) = (one for one in t.flow(first.design).diffusers if one.screens)
    assert wide.screens == 1 and math.degrees(wide.angle) < 28.5


def test_a_chamber_with_nothing_ahead_of_it_still_takes_a_screen():
    parts = (
        t.Contraction(inlet=square(9.0), outlet=square(1.0), length=3.0),
        t.TestSection(length=2.0),
    )
    targets = t.FlowTargets(turbulence=0.004)
    found = t.advise(t.Design(circuit=t.Circuit(parts, "open", speed=30.0, flow_quality=targets)))
    assert axial(found.applied("calmer flow")) <= 0.004


def test_a_screen_that_a_case_fouls_is_not_replaced():
    """The case's wire of 0.38 mm would close up a finer mesh."""
    found = t.advise(t.load("open-tunnel").changed({WANTED: 0.0008}))
    assert found.turbulence_remedies and len(found.design.cases) == 2
    assert not [one for one in found.turbulence_remedies if "Replace" in one.remedy]


def test_a_target_is_no_limit_on_the_speed():
    """The estimate grows with the speed, and passes 0.17 % at about 17 m/s."""
    with_a_target, without = (
        t.upgrade(one, target=45.0).today for one in (TEACHING.changed({WANTED: 0.0017}), TEACHING)
    )
    assert with_a_target.speed == approx(without.speed)


def test_an_output_to_plot_is_still_ignored_where_nothing_is_plotted(ask):
    asked = ("--vary=speed=10..20 m/s:2", "--show", "fan_rpm", "-o", "s.csv")
    assert ask("sweep", "teaching-tunnel", *asked)["points"] == 2


def test_a_remedy_says_which_stall_it_ends():
    """At 1 m long the first diffuser opens at 19°, and fails. The remedy gives it 7°."""
    found = t.advise(TEACHING.changed({"First diffuser.length": 1.0}))
    costs = {one.name: one.cost for one in found.remedies}
    assert "It ends the stall in First diffuser." in costs["lengthen First diffuser"]
    assert "stall" not in costs["profiled vanes"]


@pytest.mark.parametrize(("wanted", "is_named"), [(None, False), (0.013, False), (0.02, True)])
def test_page_1_advises_opening_a_screen_only_where_the_target_leaves_room(wanted, is_named):
    """Opening it saves over a quarter of the power, and takes 1.2 % of turbulence to 1.4 %."""
    parts = (
        t.Inlet(inlet=square(2.0), radius=0.3),
        t.Screen(name="S", wire=0.5e-3, porosity=0.58),
        t.Contraction(outlet=square(1.0), length=2.0),
        t.TestSection(length=2.0),
        t.Diffuser(outlet=square(4.0), length=14.0),
        t.Exit(),
    )
    targets = t.FlowTargets(turbulence=wanted)
    first, *others = pages(t.Design(circuit=circuit(*parts, flow_quality=targets)))
    assert ("of the air power, open S" in first) == is_named
    assert "Open S from porosity 0.58" in " ".join(others)
