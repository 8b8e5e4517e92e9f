"""The fan in its place. Every expected value is worked by hand."""

import math

import numpy as np
import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import tunnel as t
from tests.fans.rigs import (
    CASES,
    circle,
    curve,
    design,
    ducted,
    flow_for,
    quoted,
    rows,
    rules,
    table,
)
from tests.helpers import DATA
from tunnel.circuit import layout
from tunnel.fans.curves.generic import family
from tunnel.fans.installation.casing import largest_wheel
from tunnel.fans.installation.install import install
from tunnel.fans.performance.section_fans import SectionFans
from tunnel.fans.settings.arrangement import Bank
from tunnel.fans.settings.criteria import Criteria
from tunnel.parts.datasheet import family_names
from tunnel.physics.properties import gas


def wheel(area):
    return f"{circle(area).diameter} m"


def operate(name, fan, **keys):
    return t.operate(t.load(CASES / f"{name}.toml"), curve=CASES / f"{fan}.csv", **keys)


def test_a_wheel_does_not_widen_its_duct():
    """1800 (1 - Q²) of static pressure meets (0.5 + 80 f) ρV²/2, with f = 0.0141."""
    point = operate("long-duct", "long-duct-fan")
    assert (point.flow, point.changes) == (approx(0.604, abs=5e-4), ())


@pytest.mark.parametrize("outlet", ["large", "small"])
def test_a_fan_that_blows_into_the_room_runs_on_its_static_pressure(outlet):
    """600 - 12 Q² meets 11.72 Q²."""
    point = operate("suction", f"suction-fan-{outlet}-outlet")
    assert point.speed == approx(31.43, abs=0.01)
    assert point.junction_loss == approx(
        0.6 * (point.flow / {"large": 0.45, "small": 0.12}[outlet]) ** 2
    )


def test_a_measured_k_is_kept_whatever_the_wheel():
    """The figure was worked with Eckert's turbulent honeycomb, whose K is 0.23 here."""
    stated = {"Diffuser.k": 0.5, "Honeycomb.k": 0.23, "Fan.system_effect": 0.0}
    measured = t.load("open-tunnel").changed(stated)
    point = t.operate(measured, curve=DATA / "quotation-b.csv")
    assert point.speed == approx(19, abs=0.5)
    assert (point.changes, rules(point, "stall")["Fan"].level) == (("Exit diffuser",), "fail")
    assert "too wide" in rules(point, "fit")["Fan"].message


def test_a_transition_with_its_own_calibration_is_not_reshaped():
    plan = t.load("open-tunnel")
    for target, changed in (
        ("Exit diffuser", ("Diffuser",)),
        ("all", ("Diffuser", "Exit diffuser")),
    ):
        circuit = evolve(plan.circuit, calibrations=[t.Calibration(applies_to=target, factor=1.1)])
        assert (
            t.operate(evolve(plan, circuit=circuit), curve=DATA / "quotation-b.csv").changes
            == changed
        )


def test_every_listed_fan_works():
    point = operate("two-fans", "axial-electrical")
    assert point.speed == approx(28.35, abs=0.005)
    assert [one.pressure for one in point.fans] == approx([point.pressure / 2] * 2)
    assert operate("two-fans", "axial-electrical", count=2, arrangement="series").speed == approx(
        point.speed
    )


def test_each_fan_may_have_its_own_curve(write, ask, run):
    """600 - 60 Q and 300 - 30 Q make 900 - 90 Q, against 17.892 Q²."""
    write(table(), "fans/a.csv")
    write(table(300.0, 30.0), "fans/b.csv")
    text = (CASES / "two-fans.toml").read_text(encoding="utf-8")
    one = text.replace('"Fan 2"', '"Fan 2"\ncurve = { file = "b.csv" }')
    both = write(one.replace('"Fan 1"', '"Fan 1"\ncurve = { file = "a.csv" }'), "fans/both.toml")
    expected = flow_for(17.8934, 900, 90)
    assert ask("operate", both)["flow"] == approx(expected, rel=1e-4)
    assert ask("operate", write(one, "fans/one.toml"), "--curve=fans/a.csv")["flow"] == approx(
        expected, rel=1e-4
    )
    t.save(t.load(both), "moved.toml")
    assert ask("operate", "moved.toml")["flow"] == approx(expected, rel=1e-4)
    # At 4 m³/s the second gives 180 of the 286.3 Pa, so the first must give 106.3.
    best = ask("fans", "fans/one.toml", "--curve=fans/a.csv", "--no-generic", "--margin=0 %")[
        "candidates"
    ][0]
    assert best["rpm"] / 1450 == approx(max(np.roots([600, -240, -106.29])), rel=1e-4)
    run("report", both, "-o", "both.pdf")


def test_the_steps_into_and_out_of_a_small_wheel():
    """Half the area: Cc = 0.64125, so K = 0.3130 in and 0.25 out, both on the wheel's velocity."""
    point = t.operate(ducted(), curve=curve(diameter=wheel(0.25), wheel="axial"))
    assert point.flow == approx(flow_for(12 + 9.6 * 0.5630), rel=1e-4)
    jet = 9.6 * point.flow**2
    expected = {"Step into the fan": 0.3130 * jet, "Step out of the fan": 0.25 * jet}
    assert rows(point) == approx(expected, rel=1e-4)


def test_a_stated_inlet_and_outlet_stand_in_place_of_the_wheel():
    """Into twice the duct's area, K = 0.25; out of a fifth of it, 0.64."""
    fan = curve(diameter="0.3 m", wheel="centrifugal", inlet_area="1 m2", outlet="0.4 x 0.25 m")
    point = t.operate(ducted(system_effect=0.0), curve=fan)
    assert point.flow == approx(flow_for(12 + 0.25 * 2.4 + 0.64 * 60))


def test_two_wheels_in_a_row_step_once_each_way():
    first = t.Fan(length=0.5, system_effect=0.0)
    plan = design(t.Loss(inlet=circle(0.5), k=5.0), first, first, t.Loss(k=0.0), kind="line")
    point = t.operate(plan, curve=curve(diameter=wheel(0.25), wheel="axial"))
    assert point.flow == approx(flow_for(12 + 9.6 * 0.5630, 1200, 120), rel=1e-4)


def test_a_fan_that_draws_from_the_room_has_no_inlet_loss_of_ours():
    parts = t.Fan(inlet=circle(0.5), length=1.0, system_effect=0.0), t.Loss(k=4.0)
    for plan in (design(*parts), design(t.Inlet(inlet=circle(0.5)), *parts)):
        assert t.operate(plan, curve=curve()).flow == approx(flow_for(12))
    guarded = design(t.Inlet(inlet=circle(0.5), k=1.0), *parts)
    assert t.operate(guarded, curve=curve()).flow == approx(flow_for(14.4))


def test_a_guard_on_the_exit_stays_when_the_fans_jet_replaces_the_rest():
    parts = t.Inlet(inlet=circle(0.5), k=4.0), t.Fan(length=1.0), t.Exit(k=2.0)
    fan = curve(kind="static", wheel="centrifugal", outlet_area="0.2 m2")
    assert t.operate(design(*parts), curve=fan).flow == approx(flow_for(12))


def test_a_stated_outlet_is_paid_for_with_no_fan_section():
    fan = curve(kind="static", outlet_area="0.1 m2")
    plan = design(t.Inlet(inlet=circle(0.5), k=5.0), t.Exit())
    assert t.operate(plan, curve=fan).flow == approx(flow_for(12))
    line = design(t.Loss(inlet=circle(0.5), k=5.0), kind="line")
    assert t.operate(line, curve=curve(outlet_area="0.1 m2")).flow == approx(
        flow_for(12 + 0.64 * 60)
    )


def test_a_reshaped_casing_is_the_design_drawn_with_it():
    plan = t.load("teaching-tunnel")
    point = t.operate(plan, curve=curve(400.0, 10.0, diameter="1.25 m", wheel="axial"))
    drawn = plan.changed({"Fan transition.outlet.diameter": 1.25}).solve(point.speed)
    assert (point.pressure, point.junction_loss) == approx((drawn.pressure_loss, 0))
    assert point.changes == tuple(rules(point, "casing")) == ("Fan transition", "Second diffuser")


HUB = {"diameter": wheel(0.5), "wheel": "axial", "hub_ratio": 0.5, "rated_on": "annulus"}


def test_the_tail_cone():
    """The annulus grows by 53.45 mm in 0.5 m: a cone of 12.203°, and Eckert's 0.18847."""
    point = t.operate(ducted(), curve=curve(**HUB, stator="true"))
    assert point.junction_loss == approx(0.18847 / 9 * 2.4 * point.flow**2, rel=1e-4)


def test_each_hub_in_series_has_its_wake_and_those_abreast_share_the_flow():
    blunt = {"curve": curve(**HUB, stator="true"), "tail_cone": 0.0, "count": 2}
    series = t.operate(ducted(), **blunt, arrangement="series")
    assert series.flow == approx(flow_for(12 + 2 * 2.4 / 9, 1200, 120))
    abreast = t.operate(ducted(area=4.0, k=100.0), **blunt)
    assert rows(abreast)["Diffusion behind the hub"] == approx(2.4 / 9 * (abreast.flow / 2) ** 2)


def test_the_swirl_behind_a_lone_rotor():
    """At its best, 5 m³/s, 2000 W is 333.3 J/kg. A tip at 60.58 m/s leaves 5.503 m/s of swirl,

    whose mean square over the annulus is 1.848 times that: 33.58 Pa, or K = 0.5597 on 60 Pa.
    """
    point = t.operate(ducted(), curve=curve(**HUB, stator="false", power_kind="shaft"))
    assert rows(point)["Swirl"] == approx(0.5597 * 2.4 * point.flow**2, rel=0.025)


def test_a_fan_sections_own_k_stands_for_the_hub():
    assert t.operate(ducted(k=4.0), curve=curve(**HUB)).junction_loss > 0
    plan = ducted(k=4.0).changed({"fan.k": 1.0})
    assert t.operate(plan, curve=curve(**HUB)).flow == approx(flow_for(12))


def test_wheels_side_by_side_must_fit():
    """Two circles need twice their diameter, though their area would go in 1.41 times it."""
    assert [largest_wheel(t.Circle(3.0), count) for count in (2, 3, 7)] == approx(
        [1.5, 1.3923, 1], abs=1e-4
    )
    assert [largest_wheel(t.Rectangle(3.0, 2.0), count) for count in (2, 5, 6)] == [1.5, 1, 1]
    plan = ducted(area=math.pi / 4)
    assert (
        "side by side"
        in quoted(plan, curve(diameter="0.6 m", wheel="axial"), count=2).rejected[0].reason
    )
    assert quoted(plan, curve(diameter="0.5 m", wheel="axial"), count=2).candidates


SCROLL = {"wheel": "centrifugal", "power_kind": "shaft"}
SQUARE = t.Rectangle(0.5, 0.5)


def system_effect(*parts, fan=SCROLL):
    """K on 0.25 m², at 10 m/s, and the findings."""
    point = t.operate(design(*parts, t.Loss(k=3.0), kind="line"), curve=curve(**fan), speed=10.0)
    return rows(point).get("System effect", 0.0) / 60, rules(point, "system-effect")


@pytest.mark.parametrize(
    ("elbow", "straight", "k"),
    [
        (t.SharpBend(inlet=SQUARE), 1.0, 1.6),
        (t.Bend(inlet=SQUARE, radius=0.5), 0.5, (1.2 + 0.67) / 2),
        (t.Corner(inlet=SQUARE, radius=0.1), 2.5, 0.26),
        (
            t.Bend(inlet=circle(0.25), radius=1.5 * circle(0.25).diameter),
            2 * circle(0.25).diameter,
            0.60,
        ),
        (t.SharpBend(inlet=SQUARE), 5.5, 0.0),
    ],
)
def test_an_elbow_ahead_of_a_scroll_follows_ashraes_tables(elbow, straight, k):
    assert system_effect(elbow, t.Duct(length=straight), t.Fan(length=1.0))[0] == approx(k)


def test_a_honeycomb_shields_the_fan_from_an_elbow():
    parts = t.SharpBend(inlet=SQUARE), t.Honeycomb(cell=0.01, length=0.1), t.Fan(length=1.0)
    assert system_effect(*parts) == (0, {})


def test_an_elbow_on_a_scrolls_outlet():
    """Up to 13 m/s the effective length is 0.5 / 0.35 m. At 26 m/s it is 26 × 0.5 / 4.5."""
    parts = t.Fan(inlet=SQUARE, length=1.0), t.Duct(length=0.25 / 0.7), t.SharpBend()
    assert system_effect(*parts)[0] == approx(0.67)
    longer = design(parts[0], t.Duct(length=13 / 9), parts[2], kind="line")
    assert rows(t.operate(longer, curve=curve(**SCROLL), speed=26.0))["System effect"] == approx(
        0.33 * 0.6 * 26**2
    )


@pytest.mark.parametrize(
    ("outlet", "length", "whole"),
    [
        (t.Rectangle(1.0, 0.5), 0.25 / math.tan(math.radians(15)), None),
        (
            t.Rectangle(0.5**0.5, 0.5**0.5),
            (0.5**0.5 - 0.5) / math.pi**0.5 / math.tan(math.radians(7.5)),
            0.33,
        ),
    ],
)
def test_a_diffuser_on_a_scrolls_outlet_is_brought_up_to_smacnas_loss(outlet, length, whole):
    """A plane one of 30° already loses more by Eckert than SMACNA's 0.24."""
    parts = t.Fan(inlet=SQUARE, length=1.0), t.Diffuser(outlet=outlet, length=length)
    own = design(*parts, kind="line").solve(10.0).components[1].k
    assert system_effect(*parts)[0] == approx(0 if whole is None else whole - own)
    assert system_effect(parts[0], evolve(parts[1], k=0.01))[0] == 0


def test_a_given_system_effect_replaces_the_estimate():
    parts = t.SharpBend(inlet=SQUARE), t.Fan(length=1.0, system_effect=0.4)
    assert system_effect(*parts) == (approx(0.4), {})


@pytest.mark.parametrize(
    "parts",
    [
        (t.SharpBend(name="It", inlet=SQUARE), t.Fan(length=1.0)),
        (t.SuddenContraction(name="It", inlet=circle(0.25), outlet=circle(0.2)), t.Fan(length=1.0)),
        (t.Fan(inlet=SQUARE, length=1.0), t.Diffuser(name="It", outlet=circle(0.4), length=2.0)),
    ],
)
def test_with_no_figure_there_is_a_finding_and_no_loss(parts):
    k, found = system_effect(*parts, fan={"wheel": "axial"})
    assert (k, list(found)) == (0, ["It"])


def test_what_has_no_figure_widens_the_band_upward():
    """A mitre right on an axial fan may cost K = 0.5, beside the 4 that is given."""
    plan = design(
        t.SharpBend(inlet=circle(0.5), k=4.0), t.Fan(length=1.0), t.Loss(k=0.0), kind="line"
    )
    plan = plan.changed({"selection.families": ["vane_axial_50", "vane_axial_60"]})
    loss = t.uncertainty(plan).pressure_loss
    assert (loss.p05, loss.p95) == approx((loss.nominal, loss.nominal * 4.5 / 4), rel=3e-3)
    assert t.uncertainty(plan.changed({"fan.system_effect": 0.0})).pressure_loss.p95 == approx(
        loss.nominal
    )


def test_the_chance_counts_the_fans_installation(write):
    """It gives 220 Pa for the circuit's 192, which the step out of a small wheel raises by 38."""
    for diameter, chance in ((wheel(0.5), 1), (wheel(0.25), 0)):
        write(table(460.0, diameter=diameter, wheel="axial", watts=(3000, 10)), "fan.csv")
        plan = ducted(system_effect=0.0).changed({"curve.file": "fan.csv"})
        assert t.uncertainty(plan).chance == approx(chance, abs=0.01)


def test_the_compressibility_coefficient():
    """x = 0.1 and z = 0.035714 give 0.95310 × 1.01775."""
    assert gas.fan_work(1e4, 25e3, 2.0, 1e5) == approx(0.97002e4, rel=1e-5)
    assert gas.fan_pressure(0.97002e4, 25e3, 2.0, 1e5) == approx(1e4, rel=1e-5)


def test_a_fan_takes_the_air_at_its_own_inlet():
    """A blower takes the room's air. A fan behind a loss of 4 kPa takes air that is 4 % thinner."""
    loss, fan, air = t.Loss(k=100.0), t.Fan(length=1.0, system_effect=0.0), t.Fluid(density=1.2)
    strong = curve(8000.0, 1000.0, watts=(25e3, 10))
    keys = {"compressible": True, "fluid": air}
    blower = t.operate(design(evolve(fan, inlet=circle(0.5)), loss, **keys), curve=strong)
    assert blower.density == approx(1.2, rel=1e-5)
    plan = design(t.Inlet(inlet=circle(0.5), k=0.0), loss, fan, **keys)
    suction = t.operate(plan, curve=strong)
    thinner = 1 - suction.circuit_loss / 101325
    assert (suction.density, plan.solve(suction.speed).fan_density) == approx([1.2 * thinner] * 2)
    x, z = (
        suction.pressure / (101325 * thinner),
        suction.shaft_power / 3.5 / suction.flow / (101325 * thinner),
    )
    coefficient = math.log1p(x) / x * z / math.log1p(z)
    assert suction.compressibility == approx(coefficient, rel=1e-4)
    assert suction.efficiency == approx(
        suction.flow * suction.pressure * coefficient / suction.shaft_power, rel=1e-4
    )


def test_the_fan_laws_scale_work_and_not_pressure():
    """8 kPa of work, at z = 0.02820, is x = exp(0.07895 / 1.01403) - 1 of one atmosphere."""
    fan = t.Fan(inlet=circle(0.5), length=1.0, system_effect=0.0)
    plan = design(
        fan, t.Loss(k=0.0), compressible=True, fluid=t.Fluid(density=1.2), back_pressure=8165.4
    )
    point = t.operate(
        plan, curve=curve(12000.0, 1000.0, watts=(40e3, 0.001), incompressible="true")
    )
    assert point.flow == approx(4.0, rel=2e-3)


def loop(side):
    """A square of 4 m, one of whose corners is the blower."""
    corner = t.SharpBend(k=1.0, turn=side)
    blower = t.Fan(inlet=SQUARE, length=0.5, turn=side, system_effect=0.0)
    leg = t.Duct(length=3.5, k=0.0)
    return design(blower, leg, corner, leg, corner, leg, corner, leg, kind="closed")


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_blower_may_be_the_corner_of_a_loop(side):
    plan = loop(side)
    assert plan.solve().to_dict()["closure_gap"] == approx(0, abs=1e-12)
    assert t.operate(plan, curve=curve(**SCROLL)).flow == approx(flow_for(3 * 9.6))
    assert all("centrifugal" in fan.name for fan in t.select_fans(plan).candidates)
    assert rules(t.operate(plan, curve=curve(wheel="axial")), "fit")["Fan"].level == "fail"
    scroll, duct = (outline.sketches[0] for outline in layout.outlines(plan.circuit)[:2])
    assert np.array([scroll.left[-1], scroll.right[-1]]) == approx(
        np.array([duct.left[0], duct.right[0]])
    )


def test_a_scroll_turns_by_a_quarter_only():
    with pytest.raises(t.InputError, match="90 deg"):
        t.Fan(length=1.0, angle=1.0)


def test_a_generic_scroll_has_a_mouth_and_pays_for_its_step():
    study = t.select_fans(
        t.load("blower-tunnel").changed({"Blower.system_effect": 0.0}),
        families=["centrifugal_wide"],
    )
    fan = study.candidates[0]
    mouth = 0.54 * fan.diameter**2
    narrow, ratio = min(mouth, 0.2), min(mouth, 0.2) / max(mouth, 0.2)
    k = (1 - ratio) ** 2 if mouth < 0.2 else (1 / (0.59 + 0.41 * ratio**3) - 1) ** 2
    assert fan.junction_loss == approx(k * fan.density / 2 * (fan.flow / narrow) ** 2)
    assert any("estimate" in note for note in fan.notes)


def test_every_study_uses_the_same_junction(ask, write):
    fan = write(
        table(kind="static", wheel="centrifugal", outlet_area="0.4 m2", watts=(6e3, 9)), "fan.csv"
    )
    plan, speed = CASES / "suction.toml", flow_for(11.71875) / 0.16
    assert ask("operate", plan, "--curve", fan)["speed"] == approx(speed)
    assert ask("nozzle", plan, "--curve", fan, "--target=45 m/s")["present_speed"] == approx(speed)
    assert ask("optimise", plan, "--curve", fan, "-o", "best.toml")["speed"] == approx(
        speed, rel=1e-4
    )
    chosen = ask(
        "fans", plan, "--curve", fan, "--no-generic", f"--speed={speed} m/s", "--margin=0 %"
    )
    assert chosen["candidates"][0]["rpm"] == approx(1450)


# Properties

FEW = settings(max_examples=12)
AREAS = st.floats(0.15, 1.5)
SHIPPED = ["enp-1986", "enp-insert", "teaching-tunnel", "open-tunnel", "blower-tunnel"]


@FEW
@given(AREAS, AREAS, AREAS, st.floats(0.01, 1), st.sampled_from(["axial", "centrifugal"]))
def test_energy_balances_round_a_loop(duct, inlet, outlet, effect, kind):
    parts = (
        t.Loss(inlet=circle(duct), k=3.0),
        t.Fan(length=1.0, system_effect=effect),
        t.Duct(length=9.0),
    )
    plan = design(*parts, kind="closed")
    point = t.operate(
        plan, curve=curve(wheel=kind, inlet_area=f"{inlet} m2", outlet_area=f"{outlet} m2")
    )

    def step(before, after):
        ratio = min(before, after) / max(before, after)
        k = (1 - ratio) ** 2 if after > before else (1 / (0.59 + 0.41 * ratio**3) - 1) ** 2
        return k / min(before, after) ** 2

    junction = 0.6 * point.flow**2 * (step(duct, inlet) + step(outlet, duct) + effect / duct**2)
    assert 600 - 60 * point.flow == approx(plan.solve(point.speed).pressure_loss + junction)
    assert point.pressure == approx(point.circuit_loss + point.junction_loss)


@FEW
@given(st.floats(0.03, 3), st.booleans(), st.floats(900, 2000))
def test_a_fan_that_blows_into_the_room_gives_one_flow_for_any_outlet(area, compressible, rpm):
    plan = t.load(CASES / "suction.toml").changed({"compressible": compressible})
    flows = [
        t.operate(plan, curve=curve(kind="static", **SCROLL, outlet_area=f"{one} m2"), rpm=rpm).flow
        for one in (area, 0.3)
    ]
    assert flows[0] == approx(flows[1], rel=1e-8)


@given(
    st.sampled_from(SHIPPED),
    st.sampled_from(family_names()),
    st.floats(0.3, 2.5),
    st.integers(1, 4),
)
def test_installing_a_fan_changes_no_part_that_is_not_listed(name, model, diameter, count):
    drawn = t.load(name).circuit
    installed = install(
        drawn, [SectionFans(family(model).scaled(diameter=diameter), Bank(count))], Criteria()
    )
    changed = {change.name for change in installed.changes}
    index = next(index for index, place in enumerate(drawn.placements) if place.component.drives)
    assert changed <= {drawn.placements[index + side].name for side in (-1, 1)}
    for old, new in zip(drawn.placements, installed.circuit.placements, strict=True):
        assert (old.name, old.length) == (new.name, approx(new.length))
        if old.name not in changed and not old.component.drives:
            assert (old.inlet, old.outlet, old.component) == (new.inlet, new.outlet, new.component)


@FEW
@given(
    st.floats(0.01, 5),
    st.floats(0.01, 5),
    st.floats(0.5, 1.1),
    st.sampled_from(["axial", "centrifugal"]),
)
def test_more_loss_never_gives_more_flow(k, more, diameter, kind):
    fan = curve(900.0, 80.0, diameter=f"{diameter} m", wheel=kind)
    flows = [
        t.operate(t.load("open-tunnel").changed({"Diffuser.k": one}), curve=fan).flow
        for one in (k, k + more)
    ]
    assert flows[1] < flows[0]


def test_a_drawn_nacelle_and_a_curves_own_hub_are_not_both_counted():
    fan, name = curve(**HUB), "Diffusion behind the hub"
    assert rows(t.operate(ducted(), curve=fan))[name] > 0
    assert rows(t.operate(ducted(hub_ratio=0.5), curve=fan)).get(name, 0) == approx(0, abs=1e-3)


def test_the_margin_is_taken_on_the_steps_too():
    """A given system effect of 38.4 Pa, beside the circuit's 192."""
    study = t.select_fans(ducted(system_effect=1.0), margin=0.5)
    assert study.duty.pressure == approx(1.5 * 230.4)


def test_a_diffusers_system_effect_fades_along_the_outlet_duct():
    """Half the effective length, 0.5 / 0.35 m, leaves half of it."""
    fan, side = t.Fan(inlet=SQUARE, length=1.0), 0.5**0.5
    cone = t.Diffuser(outlet=t.Rectangle(side, side), half_angle=math.radians(7.5))
    half = system_effect(fan, t.Duct(length=0.25 / 0.35), cone)[0]
    assert half == approx(system_effect(fan, cone)[0] / 2)


def test_a_slow_fan_in_real_air_follows_the_incompressible_fan_laws():
    """At half speed it gives 150 - 30 Q, and takes 250 W: a torque of 250 / 75.92."""
    fan = curve(outlet_area="0.5 m2")
    for compressible in (False, True):
        plan = ducted(system_effect=0.0).changed({"compressible": compressible})
        point = t.operate(plan, curve=fan, rpm=725)
        assert (point.flow, point.torque) == approx((flow_for(12, 150, 30), 3.293), rel=3e-3)
        assert point.compressibility == approx(1, abs=1e-3)
