"""The sizes that a first design, an insert and an optimiser work with, by hand."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from attrs import evolve
from pytest import approx

import tunnel as t
from tests.by_hand.rigs import LINE, LINE_FAN, LOOP_FAN
from tests.fans.rigs import read
from tests.helpers import line
from tunnel.fans.performance.fan_group import FanGroup
from tunnel.fans.performance.section_fans import SectionFans
from tunnel.fans.settings.arrangement import Bank
from tunnel.parts.base.stock import stock_in
from tunnel.studies import nozzle
from tunnel.studies.new import drafts, layouts
from tunnel.studies.new.brief import Brief, ideal, rectangle, tiers
from tunnel.studies.new.limits import scaled
from tunnel.studies.optimise.constraints import Constraints, Name
from tunnel.studies.optimise.evolution import _Closer
from tunnel.studies.optimise.freedoms import Freedom, usual_freedoms
from tunnel.studies.optimise.polish import _on_a_kink
from tunnel.studies.optimise.problem import Problem
from tunnel.studies.optimise.search import _start

ROUND = t.Circle(0.5)


def brief(kind, test=ROUND, speed=40.0, **keys):
    return Brief(test=test, speed=speed, kind=kind, site=t.Site(), **keys)


def laid_out(asked, wheel, **choices):
    circuit = layouts.circuit_for(asked, ideal(asked)._replace(**choices), wheel)
    return {place.name: place for place in circuit.placements}


def test_a_compact_loop_round_an_open_jet():
    """The chamber is 6.5 test sections, its diffuser 1.6 to 1, and each slow corner 1.2 to 1.

    In turn, each rounded up to 10 mm: 1.275, 1.012, 0.931 and 0.858 m. The collector is 0.524 m.
    """
    parts = laid_out(brief("closed", jet="open"), 0.8, wide_angle=True, expanding=True)
    names = ("Test section", "Honeycomb", "Corner 4", "Corner 3", "Second diffuser")
    assert [parts[name].outlet.diameter for name in names] == [0.53, 1.28, 1.02, 0.94, 0.86]
    # The legs' centre lines lie 1.4 times as far apart as those of the chamber and the far leg:
    # (1.4 × (1.28 + 0.86) - (0.86 + 1.02)) / 2 is 0.558 m.
    assert parts["Second cross leg"].length == 0.56
    # Mehta's rule needs K = 0.6 / 1.14, which one screen gives.
    assert len(parts["Wide-angle diffuser"].component.screens) == 1


def test_a_rectangular_corner_expands_in_the_loops_plane_alone():
    """The chamber is 1.53 m by 1.02 m, and 1.53 / 1.2 is 1.275."""
    corner = laid_out(brief("closed", t.Rectangle(0.6, 0.4)), 0.9, expanding=True)["Corner 4"]
    assert (corner.inlet, corner.outlet) == (t.Rectangle(1.28, 1.02), t.Rectangle(1.53, 1.02))


def test_slow_vanes_take_the_chord_that_keeps_their_reynolds_number():
    """At 4.5 m/s, 1.51e-5 m²/s and an area ratio of 6.55, 21 000 needs 0.462 m."""
    assert laid_out(brief("closed", speed=4.5), 0.8)["Corner 4"].component.chord == 0.47
    assert laid_out(brief("closed", speed=2.0), 0.8)["Corner 4"].component.chord == 1.28 / 2


@pytest.mark.parametrize("test", [t.Rectangle(0.2, 1.0), t.Rectangle(1.0, 0.2)])
def test_no_wall_of_a_transition_opens_faster_than_4_9_degrees(test):
    parts = laid_out(brief("open", test), 0.75)
    assert parts["Diffuser"].length == 3.21  # 0.275 m over tan 4.9° is 3.208 m
    assert parts["Honeycomb"].component.cell == 0.01  # the stock size above 0.85 m over 120
    assert parts["Inlet"].component.radius == 0.105  # 0.12 of 0.85 m is 0.102 m


def test_a_transition_that_hardly_widens_is_six_tenths_of_a_diameter():
    assert laid_out(brief("open"), 0.5)["Diffuser"].length == approx(0.3)


def test_a_blowers_diffuser_gets_the_screens_of_mehtas_rule():
    """From a mouth of 0.2 m² to 1.28 m² needs K = 5.4 / 1.14, or six screens of 0.9."""
    assert len(laid_out(brief("blower"), 0.6)["Wide-angle diffuser"].component.screens) == 6


def test_the_chamfer_the_walking_space_and_the_shell():
    assert rectangle(0.6, 0.4, stock_in("si"), octagonal=True) == t.Rectangle(0.6, 0.4, 0.1)
    assert {tier[0].clearance for tier in tiers(brief("closed"))} == {0.6, 0.3, 0}
    assert t.new_design(diameter=0.8, speed=20.0, circuit="open").design.circuit.site.wall == 0.04


def test_what_a_lower_contraction_ratio_costs():
    asked = brief("open")
    best, tight = (
        drafts.Draft(choices, 0.8, layouts.circuit_for(asked, choices, 0.8))
        for choices in (ideal(asked), ideal(asked)._replace(contraction_ratio=4.0))
    )
    before, after = (t.analyse(t.Design(circuit=one.circuit)) for one in (best, tight))
    (lower,) = drafts.compromises(asked, tight)
    assert tight.power == approx(after.expected_loss * 40 * math.pi / 16)
    assert lower.power_change == approx(after.expected_loss / before.expected_loss - 1)
    axial = [one.flow_quality.turbulence_intensity.axial for one in (before, after)]
    assert lower.turbulence_change == approx(axial[1] / axial[0] - 1)
    assert lower.length_saved == approx(best.room_needed.length - tight.room_needed.length)


def test_an_inserts_usual_sizes():
    """A quarter of the length converges, and the throat takes at most three tenths."""
    bare = line(
        t.TestSection(inlet=t.Rectangle(2.0, 0.5), length=4.0), t.Loss(k=1.0), t.Loss(k=1.0)
    )
    insert = nozzle.with_insert(bare, 0.8, nozzle.Wishes()).components[0]
    assert (insert.convergent_length, insert.throat_length) == approx((1, 1.2))
    assert insert.throat == t.Rectangle(1.6, 0.5)  # 1.6 to 1 would be taller than its host
    short = nozzle.with_insert(bare, 0.8, nozzle.Wishes(divergent_length=1.0))
    assert [one.kind for one in short.components] == ["nozzle", "duct", "loss", "loss"]
    assert short.components[1].length == approx(0.8)


def test_the_best_throat_is_the_fastest_of_a_fine_scan(loop):
    study = t.size_nozzle(loop, target=60.0, best=True)
    bare, fans = loop.circuit, FanGroup((SectionFans(read(LOOP_FAN).curve(None), Bank()),))
    speeds = [
        nozzle.settles_at(nozzle.with_insert(bare, area, nozzle.Wishes()), fans, loop.selection)
        for area in np.linspace(0.3, 0.95, 27)
    ]
    assert study.best.speed == approx(max(one.speed for one in speeds), rel=1e-3)


def test_the_ranges_that_an_optimiser_is_given():
    """A length may grow 4 diameters. A section runs from 0.7 to 1.9 times its size."""
    circuit = line(
        t.Duct(name="A", inlet=t.Circle(2.0), length=1.0),
        t.Diffuser(name="D", area_ratio=3.0, length=9.0),
        t.Transition(name="T", outlet=t.Rectangle(2.0, 3.0), length=4.0),
        t.Corner(name="C", radius=0.4),
        t.Duct(name="Before the fan", length=1.0),
        t.Fan(length=1.0),
        t.Duct(name="Behind the fan", length=1.0),
    )
    found = {path: ends for path, *ends in usual_freedoms(circuit)}
    wide = 2 * math.sqrt(3)
    worked = {
        "A.length": [0.04, 9],
        "D.length": [0.8, 17],
        "D.area_ratio": [1.5, 5.7],
        "T.length": [0.4 * wide, 4 + 4 * wide],
        "T.outlet.width": [1.4, 3.8],
        "T.outlet.height": [2.1, 5.7],
        "C.radius": [0.16, 0.6],
    }
    assert found == {path: approx(ends) for path, ends in worked.items()}


def test_an_optimiser_may_fill_the_room(loop):
    """The loop is 2 m long inside, and needs 3.1 of the room's 6 m."""
    housed = loop.changed({"site.length": 6.0, "site.width": 4.0, "site.clearance": 0.5})
    constraints = Constraints.like(housed)
    assert constraints.footprint == approx((4.9, 2.9, 1))
    margins = constraints.margins(housed.changed({"Test section.length": 2.45}).solve())
    assert margins[Name("footprint", "length")] == approx(0.5)
    # The layer grows as the length to the power 0.8, and the loop misses its start by 2.45 m.
    assert margins[Name("flow quality", "boundary layer blockage")] == approx(1 - 1.225**0.8)
    misses = [margins[Name("closure", detail=f"along {side}")] for side in ("over", "under")]
    assert misses == approx([1e-4 - 2.45, 1e-4 + 2.45])


def test_the_margins_of_a_fan_in_an_optimum(write):
    """Two fans at twice their speed pass 2.5 m³/s each at their own, and give 4 × 450 Pa."""
    design = t.load(write(LINE)).changed({"selection.stall_margin": 0.1})
    curve = evolve(read(LINE_FAN).curve(None), stall_flow=2.0, drive_rpm=2000.0)
    fans = FanGroup((SectionFans(curve, Bank(2)),))
    free, limits = [Freedom("speed", 5.0, 25.0)], Constraints.like(design)
    problem = Problem(design, free, limits, fans, lambda _: None, "method")
    margins = problem.at(np.array([0.25])).margins_of(0)
    assert margins[Name("fan pressure")] == approx((1800 - 120) / 500)
    assert margins[Name("stall margin", detail="0")] == approx((2.5 - 2.2) / 25)
    assert margins[Name("end of the fan's curve", detail="0")] == approx(0.9)
    assert problem.at(np.array([0.5])).objective == approx([-1.5])
    least_power = Problem(design, free, limits, None, lambda _: None, "method")
    assert least_power.at(np.array([0.75])).objective == approx([8])


def test_a_smaller_brief_keeps_its_proportions():
    smaller = scaled(brief("open", t.Rectangle(0.6, 0.4), length=1.0), 0.3)
    assert (smaller.test.width, smaller.test.height, smaller.length) == approx((0.3, 0.2, 0.5))


def problem_of(design, *freedoms):
    limits = Constraints.like(design)
    return Problem(
        design, [Freedom(*one) for one in freedoms], limits, None, lambda _: None, "method"
    )


def test_a_search_starts_from_the_design(write):
    assert _start(problem_of(t.load(write(LINE)), ("Filter.k", 1.0, 5.0))) == approx([0.25])


def test_a_trial_is_moved_until_its_loop_closes():
    """The opposite legs of a square loop must be equal, so each pair meets at its mean."""
    parts = []
    for name in "ABCD":
        parts += [t.Duct(name=name, inlet=ROUND, length=4.0), t.Corner(radius=0.1, k=0.1)]
    square = t.Design(circuit=t.Circuit(tuple(parts), "closed", speed=10.0))
    problem = problem_of(square, *((f"{name}.length", 2.0, 6.0) for name in "ABCD"))
    closer = _Closer(problem, np.array([0.5, 0.6, 0.7, 0.3]))
    trial = np.array([[0.2, 0.9, 0.6, 0.5]])
    assert closer.solved(trial)[0] == approx(np.array([[0.4, 0.7, 0.4, 0.7]]), abs=1e-6)


def test_a_kink_is_where_the_slope_jumps():
    """|x - 0.3| has one at 0.3. A straight line has none, and an end of a range is not one."""

    def at(rows):
        return SimpleNamespace(objective=abs(rows[:, 0] - 0.3) + rows[:, 1] + abs(rows[:, 2] - 1))

    assert _on_a_kink(SimpleNamespace(at=at), np.array([0.3, 0.5, 1.0])).tolist() == [1, 0, 0]


def test_the_margin_on_the_heating(loop):
    """18.75 kW of air power at the usual 80 % warms walls of 2000 W/K, against 15 K."""
    margins = Constraints.like(loop).margins(loop.solve())
    assert margins[Name("heating", "Circuit")] == approx(1 - 18750 / 0.8 / 2000 / 15 - 1e-4)
