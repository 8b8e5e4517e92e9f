"""What each remedy proposes and what a plan makes of it, worked by hand."""

import math

import pytest
from attrs import evolve
from pytest import approx

import tunnel as t
from tests.by_hand.rigs import LINE, LINE_FAN, missing, printed
from tests.helpers import AIR, line
from tunnel.circuit import layout
from tunnel.studies.advise import remedies
from tunnel.studies.advise.proposal import Subject

WIDE = t.Rectangle(2.0, 2.0)


def proposed(remedy, *parts, kind="line"):
    circuit = t.Circuit(parts, kind, speed=10.0, fluid=AIR, compressible=False)
    return {one.name: one for one in remedy(Subject(circuit.solve()))}


def cone(growth, degrees):
    """The length in which a diameter grows so much, at a full angle."""
    return growth / 2 / math.tan(math.radians(degrees / 2))


def test_vanes_for_a_corner_two_metres_wide():
    """Idelchik's reduced number is 1.4 b / r. New ones have r = b / 4, or a chord of b / 5."""
    corner = t.Corner(name="C", inlet=WIDE, radius=0.2, vanes=3.0)
    better = proposed(remedies.better_vanes, corner)
    assert "Fit 14 vanes" in better["more vanes"].what
    assert better["larger vanes"].components[0].radius == 0.5
    assert proposed(remedies.other_vanes, corner)["profiled vanes"].components[0].chord == 0.4
    parts = (t.Duct(inlet=WIDE, length=1.0), t.SharpBend(name="B"))
    vaned = proposed(remedies.vanes_in_bends, *parts, kind="open")["vanes in B"]
    assert vaned.components[1].radius == 0.5


@pytest.mark.parametrize(("length", "degrees"), [(4.0, 7), (8.15, 5)])
def test_a_diffuser_is_lengthened_to_the_next_gentler_angle(length, degrees):
    steep = t.Diffuser(name="D", inlet=t.Circle(1.0), outlet=t.Circle(2.0), length=length)
    longer = proposed(remedies.gentler_diffusers, steep)["lengthen D"]
    to_the_millimetre = math.ceil(1000 * cone(1, degrees)) / 1000
    assert longer.components[0].length == approx(to_the_millimetre)
    assert longer.added_length == approx(to_the_millimetre - length)


def test_a_diffuser_within_a_hundredth_of_its_length_is_left():
    near = t.Diffuser(inlet=t.Circle(1.0), outlet=t.Circle(2.0), length=0.995 * cone(1, 5))
    assert proposed(remedies.gentler_diffusers, near) == {}


def test_a_loop_still_closes_round_a_longer_diffuser():
    circuit = t.load("enp-1986").circuit
    proposals = list(remedies.gentler_diffusers(Subject(circuit.solve())))
    assert proposals
    for one in (one for one in proposals if one.name.startswith("lengthen")):
        longer = evolve(circuit, components=tuple(one.components))
        assert len(longer.components) == len(circuit.components) + 1
        assert layout.closure(longer).gap == approx(layout.closure(circuit).gap, abs=1e-6)


def test_a_diffuser_takes_the_duct_on_either_side():
    found = proposed(
        remedies.ducts_into_diffusers,
        t.Loss(inlet=t.Circle(1.0), k=1.0),
        t.Duct(name="Ahead", length=1.0),
        t.Diffuser(name="D", outlet=t.Circle(2.0), length=4.0),
        t.Duct(name="Behind", length=2.5),
    )
    assert found["absorb Ahead"].components[1].length == 5
    assert found["absorb Behind"].components[2].length == 6.5
    assert found["absorb Behind"].cost == "It becomes 6.5 m long, and Behind goes."


def test_a_screen_is_opened_on_the_same_wire():
    """A porosity of 0.7 needs a pitch of 0.5 mm / (1 - √0.7)."""

    def opened(porosity):
        screen = t.Screen(name="S", inlet=WIDE, wire=0.5e-3, porosity=porosity)
        return proposed(remedies.open_screens, screen)

    assert opened(0.6)["open S"].what.endswith("a pitch of 3.06 mm")
    assert opened(0.695) == {}


def test_a_honeycomb_gets_cells_of_a_sixth_of_its_length_and_a_slower_place():
    def found(length):
        return proposed(
            remedies.honeycombs,
            t.Duct(name="A", inlet=WIDE, length=1.0),
            t.Contraction(name="C", outlet=t.Rectangle(1.0, 1.0), length=2.0),
            t.Honeycomb(name="H", cell=0.01, length=length, porosity=0.9),
            t.Duct(name="B", length=1.0),
        )

    assert found(0.12)["cells of H"].components[2].cell == approx(0.02)
    assert [part.name for part in found(0.12)["move H"].components] == ["A", "H", "C", "B"]
    assert "cells of H" not in found(0.062)


def test_the_ends_of_an_open_tunnel():
    """The lip takes a fifth of the diameter, and the exit twice its area, at 7°."""
    duct = t.Duct(inlet=t.Circle(0.5), length=1.0)
    lip = proposed(remedies.bellmouth, duct, kind="open")["bellmouth"].components[0]
    assert lip.radius == approx(0.1)
    added = proposed(remedies.exit_diffuser, duct, kind="open")["exit diffuser"]
    assert added.added_length == approx(cone(0.5 * math.sqrt(2) - 0.5, 7), rel=5e-3)
    short = t.Diffuser(outlet=t.Circle(0.6), length=1.0)
    widened = proposed(remedies.exit_diffuser, duct, short, kind="open")["exit diffuser"]
    assert widened.added_length == approx(cone(0.6 * math.sqrt(2) - 0.5, 7) - 1, rel=5e-3)


def test_each_part_is_given_its_own_loss_behind_an_inlet_that_is_assumed():
    parts = (t.Loss(inlet=WIDE, k=2.0), t.Loss(k=3.0))
    subject = Subject(evolve(line(*parts), kind="open").solve())
    assert [subject.loss_of(index) for index in (0, 1)] == approx([120, 180])


def worn(write, first, second):
    """Two filters of 120 Pa each, which are measured to lose so many times that."""
    text = LINE + '[[component]]\nkind = "loss"\nname = "Coil"\nk = 2\n'
    text += '[[component]]\nkind = "loss"\nname = "Rest"\nk = 100\n'
    for name, factor in (("Filter", first), ("Coil", second)):
        text += f'[[calibration]]\napplies_to = "{name}"\nfactor = {factor}\n'
    return t.load(write(text))


def test_a_plan_leaves_out_what_saves_too_little(write):
    """Of 6540 Pa, the filter's 240 are worth doing, and the coil's 60 are under 1.5 %."""
    study = t.advise(worn(write, 3, 1.5))
    assert [one.name for one in study.remedies] == ["restore Filter", "restore Coil"]
    assert [one.name for one in study.plan] == ["restore Filter"]
    assert "keep 60 % efficiency with its motor" in printed(study)


def test_a_plan_starts_with_what_pays_back_soonest(write):
    """The filter saves three times as much, for twice the price."""
    prices = {"restore Filter": 20, "restore Coil": 10}
    study = t.advise(worn(write, 7, 3), hours="500 h", energy_price=0.2, prices=prices)
    assert [one.name for one in study.plan] == ["restore Filter", "restore Coil"]


def test_a_new_fans_saving_has_the_band_of_its_curve(write):
    """What it still draws is known to 7 %. The old fan and motor pass 40 % of 3 kW."""
    design = t.load(write(LINE.replace("0.75", "0.5")))
    study = t.advise(design)
    (fan,) = study.remedies
    assert (study.input_power, fan.power_saved) == approx((3000, 0.4 * fan.input_saved))
    spread = 0.07 * (3000 - fan.input_saved)
    low, high = fan.input_saved - spread, fan.input_saved + spread
    assert fan.saving_band == approx((0.4 * low, 0.4 * high))
    assert f"{low / 1000:.2g} to {high / 1000:.2g}" in printed(study)


def test_the_band_and_the_turbulence_of_an_opened_screen():
    """A screen leaves 1 / √(1 + K) of the lateral 4 %, and the axial is at least 0.7 of that.

    Its wires add 0.35 % at the middle of the test section, and the floor 0.05 %.
    """
    chamber = t.Screen(name="S", inlet=WIDE, wire=0.5e-3, porosity=0.5)
    parts = (chamber, t.TestSection(length=2.0, k=0.0))
    design = t.Design(circuit=line(*parts))
    (opened,) = (one for one in t.advise(design).remedies if one.name == "open S")
    after = design.changed({"S.porosity": 0.7})
    k, less = (one.solve().components[0].k for one in (design, after))
    own = 0.8 * 2000 ** (-5 / 7)
    old, new = (
        math.hypot(
            max(
                math.hypot(0.04 / (1 + one), own), 0.7 * math.hypot(0.04 / math.sqrt(1 + one), own)
            ),
            5e-4,
        )
        for one in (k, less)
    )
    assert opened.turbulence_change == approx(new / old - 1)
    # Both screens share one error, so the saving has the correlation's own band. But the open one
    # may lose 0.65 of its figure where the other loses 0.75, which lifts the least saving.
    power = t.uncertainty(design).air_power
    low, high = (end / opened.power_saved for end in opened.saving_band)
    assert high == approx(power.p95 / power.p50, rel=0.02)
    assert low == approx(power.p05 / power.p50 * (k - less * 0.65 / 0.75) / (k - less), rel=0.02)


@pytest.mark.parametrize(("speed", "falls_short"), [(10.0, False), (20.0, True)])
def test_advice_says_when_the_fan_does_not_reach_the_speed(write, speed, falls_short):
    design = t.load(write(LINE)).changed({"speed": speed})
    text = printed(t.advise(design, curve=write(LINE_FAN, "fan.csv")))
    assert (not missing(text, "Its fan does not reach that speed")) == falls_short


def test_a_fan_that_is_yet_to_be_bought_keeps_its_efficiency(write):
    """So the advice starts from the same input as the report, and saves in proportion."""
    blocked = LINE.replace('kind = "loss"', 'kind = "screen"\nwire = "0.5 mm"').replace(
        "k = 2", "porosity = 0.45"
    )
    study = t.advise(t.load(write(blocked)).changed({"selection.keep_casing": True}))
    assert study.input_power == approx(study.facility.expected.input_power)
    (opened,) = study.remedies
    assert opened.input_saved == approx(opened.share * study.input_power)
