"""Whole circuits: what reaches the room and the test section, worked by hand."""

import math

import numpy as np
import pytest
from attrs import evolve
from pytest import approx

import tunnel
from tests.noise.rigs import A_WEIGHTING, BANDS, end_reflection, in_the_lab, lined, octaves, rig
from tunnel import (
    Circle,
    Duct,
    Fan,
    Heat,
    Loss,
    Noise,
    Rectangle,
    Silencer,
    Site,
    TestSection,
    Transition,
    Vent,
)

QUOTED = (4, 8, 14, 22, 26, 20, 14, 10)
SQUARE = Rectangle(0.6, 0.6)


def fan_of(study):
    return octaves(study.sources[0])


def step(study, name, path=0):
    return next(one for one in study.paths[path].steps if one.name == name)


def taken_off(study, name):
    return np.array(list(step(study, name).attenuation.values()))


def test_both_ends_sound_in_the_open_at_the_stated_distance():
    """Two ends add 3 dB, and half a sphere of 4 m takes 10 lg(32 pi) = 20.0 dB."""
    study = tunnel.noise(rig(noise=Noise(distance=4.0)))
    assert fan_of(study) == approx([90] * 8, abs=0.5)
    assert octaves(study.room) == approx(fan_of(study) - end_reflection(1) + 3 - 20.02, abs=0.05)
    assert (study.room.surroundings, study.room.distance, study.test_section) == ("open", 4, None)
    assert study.room.band == approx((study.room.a_weighted - 5, study.room.a_weighted + 5))
    assert any("at 4 m in the open" in one.message for one in study.findings)


@pytest.mark.parametrize(("kind", "absorption"), [("hard", 0.10), ("average", 0.23)])
def test_a_room_of_10_by_8_by_4_m(kind, absorption):
    study = tunnel.noise(rig(site=Site(length=10.0, width=8.0, height=4.0), noise=Noise(room=kind)))
    spread = 1 / (2 * math.pi) + 4 * (1 - absorption) / (304 * absorption)
    expected = fan_of(study)[4] - 0.05 + 3.01 + 10 * math.log10(spread)
    assert study.room.levels[1000] == approx(expected, abs=0.05)


def test_a_room_with_no_height_is_the_open_and_says_so():
    study = tunnel.noise(rig(site=Site(length=10.0, width=8.0)))
    assert study.room.surroundings == "open"
    assert any("The room lacks a side" in one.message for one in study.findings)


def test_a_vendors_silencer_quietens_only_its_own_end():
    study = tunnel.noise(rig(Silencer(length=1.0, k=0.5, insertion_loss=QUOTED)))
    assert taken_off(study, "Silencer") == approx(QUOTED)
    expected = fan_of(study) - QUOTED - end_reflection(1)
    assert octaves(step(study, "Exit")) == approx(expected, abs=0.05)
    assert (study.room.path, study.room.source) == ("Inlet", "Fan")


def test_a_silencer_with_no_geometry_takes_off_nothing_and_says_so():
    study = tunnel.noise(rig(Silencer(length=1.0, k=0.5)))
    assert not taken_off(study, "Silencer").any()
    assert any("take off nothing" in one.message for one in study.findings)


def test_splitters_take_their_gap_from_their_porosity():
    study = tunnel.noise(rig(Silencer(length=1.5, porosity=0.5, nose="round")))
    expected = [4.1, 9.4, 19.5, 29.4, 32.4, 21.0, 14.9, 11.4]
    assert taken_off(study, "Silencer") == approx(expected, abs=0.06)
    # 16 m/s in gaps whose heights sum to 0.393 / 0.2 m: 66.2 + 2.9 - 15 - 13 at 1 kHz.
    own = next(one for one in study.sources if one.name == "Silencer")
    assert own.levels[1000] == approx(41.2, abs=0.1)


def test_a_silencer_beyond_the_fit_is_named():
    study = tunnel.noise(rig(Silencer(length=4.0, gap=0.3, nose="round")))
    found = [one for one in study.findings if one.rule == "noise-range"]
    assert [(one.component, "length is 4 m" in one.message) for one in found] == [
        ("Silencer", True)
    ]


def test_a_run_is_the_same_however_it_is_divided():
    """12 m of lining would take off 49 dB at 500 Hz, and one run takes 40 at most."""
    whole, divided = tunnel.noise(rig(lined(12.0))), tunnel.noise(rig(*[lined(3.0)] * 4))
    assert taken_off(whole, "Duct")[3] == approx(40)
    assert octaves(step(divided, "Exit")) == approx(octaves(step(whole, "Exit")), abs=0.01)


def test_a_lining_in_a_part_with_one_round_end_is_the_mean_of_both_laws():
    """Its mean diameter is 0.8 m, for which the laws give 7.8 and 4.0 dB/m at 1 kHz."""
    taper = Transition(outlet=SQUARE, length=2.0, lining=0.05)
    study = tunnel.noise(rig(taper, Transition(outlet=Circle(1.0), length=6.0)))
    assert taken_off(study, "Transition 1")[4] == approx(7.8 + 4.0 + 0.14, abs=0.2)


def test_a_sheet_duct_lets_out_what_ashrae_says():
    """0.61 m square, 2 m long and 6.87 kg/m²: 11.2 dB of area, less its transmission loss."""
    sheet = {"material": "galvanised_steel", "wall_thickness": 6.87 / 7800}
    box = Duct(name="Box", inlet=Rectangle(0.61, 0.61), length=2.0, **sheet)
    study = tunnel.noise(rig(box, Duct(inlet=Circle(1.0), length=1e-3)))
    out = fan_of(study) + 11.2 - [20.9, 23.8, 26.9, 29.9, 32.9, 37.8, 43.8, 45]
    expected = 10 * math.log10(np.sum(10 ** ((out + A_WEIGHTING) / 10)))
    found = next(one for one in study.escapes if one.name == "Box")
    assert (found.kind, found.a_weighted) == ("wall", approx(expected, abs=0.5))


def test_light_walls_send_the_room_no_more_than_the_fan_makes():
    study = tunnel.noise(rig(Duct(length=40.0, material="plywood", wall_thickness=0.002)))
    all_of_it = fan_of(study) + 3.01 - 7.98
    assert octaves(study.room)[2:6] == approx(all_of_it[2:6], abs=0.05)
    assert all(octaves(study.room)[:2] < all_of_it[:2])  # the intake reflects the lowest octaves


def test_a_breather_lets_out_8_per_cent_of_what_is_in_the_test_section():
    design = tunnel.load("round-tunnel")
    study = tunnel.noise(design)
    (opening,) = (one for one in study.escapes if one.kind == "opening")
    inside = study.test_section.a_weighted + 10 * math.log10(design.circuit.working.inlet.area)
    assert (opening.name, opening.a_weighted) == (
        "Breather (assumed)",
        approx(inside - 11, abs=0.5),
    )


def test_a_vent_of_5_per_cent_lets_out_a_tenth():
    study = tunnel.noise(rig(Vent(exchange=0.05)))
    vent = next(one for one in study.escapes if one.name == "Vent")
    assert vent.a_weighted == approx(study.sources[0].a_weighted - 10, abs=0.2)


def test_a_loop_with_a_vent_has_no_breather():
    study = tunnel.noise(tunnel.load("round-tunnel").changed({"heat.limit": 3.0}))
    assert [one.name for one in study.escapes if one.kind == "opening"] == ["Vent"]


def test_the_test_section_of_a_suction_tunnel_and_its_turbulence():
    """Under 1 dB is lost on the way, and the section is 0.1975 m²."""
    study = tunnel.noise(tunnel.load("open-tunnel"))
    inside = study.test_section
    own = 5 + 77.2 - 7.04 - 26 * np.log10(1.14 + 0.02 * BANDS / 35)
    both = 10 * np.log10(10 ** ((fan_of(study) - 0.4) / 10) + 10 ** (own / 10))
    assert octaves(inside) == approx(both + 7.04, abs=0.3)
    pressure = 2e-5 * math.sqrt(np.sum(10 ** (octaves(inside) / 10)))
    assert inside.turbulence == approx(pressure / (1.134 * 345 * 35), rel=0.01)
    assert (inside.path, inside.band[1] - inside.band[0]) == ("upstream", approx(20))
    assert study.room.band[1] - study.room.band[0] == approx(16)


def test_an_estimated_fan_sends_half_each_way():
    design = tunnel.load("round-tunnel")
    at_the_duty = tunnel.select_fans(design).candidates[0]
    study = tunnel.noise(design)
    less = 20 * math.log10(at_the_duty.pressure / study.facility.expected.pressure)
    assert study.sources[0].a_weighted == approx(at_the_duty.sound.a_weighted - 3 - less, abs=0.1)


@pytest.mark.parametrize("name", ["teaching-tunnel", "round-tunnel", "research-tunnel"])
def test_a_hard_test_section_is_the_floor_of_a_lined_circuit(name):
    bare = tunnel.load(name)
    linings = {f"{kind}.lining": 0.1 for kind in ("duct", "diffuser", "corner", "contraction")}
    before, after = (tunnel.noise(one).test_section for one in (bare, bare.changed(linings)))
    speed = bare.circuit.speed
    # VDI's straight duct has 72.5 dB(A) in 0.36 m² at 30 m/s, and grows a little faster than U^5.
    floor = 72.5 + 4.4 + 50 * math.log10(speed / 30)
    assert floor < after.a_weighted < before.a_weighted < after.a_weighted + 15
    assert (after.is_a_lower_bound, after.source) == (True, "Test section")


def test_the_hours_follow_the_level():
    room = tunnel.noise(in_the_lab()).room
    assert room.exposure.eu_lower_action == approx(8 * 3600 * 10 ** (8 - room.a_weighted / 10))
    assert room.exposure.osha_action == approx(8 * 3600 / 2 ** ((room.a_weighted - 85) / 5))


def test_a_lining_is_rough_warm_and_thick():
    """Colebrook gives f = 0.0196 at a roughness of 0.9 mm in 1 m, and 50 mm adds 1.25 m² K/W."""
    bare, padded = (rig(one, roughness=0.0).solve() for one in (Duct(length=10.0), lined(10.0)))
    assert padded.components[3].k == approx(0.196, rel=0.02)
    resistances = [10 * math.pi / one.heat.wall_conductance for one in (bare, padded)]
    assert resistances[1] - resistances[0] == approx(1.25, abs=0.03)
    heights = [one.losses().outside_size.breadth for one in (bare, padded)]
    assert heights[1] - heights[0] == approx(0.1)


def test_the_two_places_for_a_walls_thickness_mean_the_same():
    design = tunnel.load("round-tunnel")
    top, heat = (design.changed({key: 0.03}) for key in ("wall_thickness", "heat.wall_thickness"))
    assert tunnel.noise(top).room.a_weighted == tunnel.noise(heat).room.a_weighted
    assert top.solve().heat.heat_capacity > 1.5 * design.solve().heat.heat_capacity
    with pytest.raises(tunnel.InputError, match="means the same"):
        top.changed({"heat.wall_thickness": 0.02})


def test_as_many_struts_as_blades_make_a_tone_that_travels():
    """The tone is at 118 Hz. With 8 struts it would need 148 Hz, and its second harmonic 293."""
    design = rig().changed({"Fan.length": 1.0, "Fan.struts": 9})
    study = tunnel.noise(design)
    (tone,), cure = study.tones, next(one for one in study.remedies if "struts" in one.name)
    assert (tone.travels, tone.quiet_struts, cure.pressure_added < 0) == (True, 8, True)
    assert "blade-tone" in [one.rule for one in study.findings]
    assert tunnel.noise(study.applied(cure.name)).tones[0].travels is False


def test_a_fan_with_no_section_sounds_from_both_ends():
    design = rig()
    parts = tuple(one for one in design.circuit.components if not one.drives)
    study = tunnel.noise(evolve(design, circuit=evolve(design.circuit, components=parts)))
    assert octaves(study.room) == approx(fan_of(study) - end_reflection(1) + 3.01 - 7.98, abs=0.05)
    assert any("the fan is taken to be after Loss" in one.message for one in study.findings)


def test_an_open_jet_lets_both_waves_into_the_room():
    """In the open, half a metre from each: 0.785 m² of nozzle, and 1.571 m² of half a sphere."""
    parts = (TestSection(inlet=Circle(1.0), length=1.0, jet="open"), Loss(k=3.0), Fan(length=0.0))
    design = rig()
    loop = evolve(design.circuit, components=parts, kind="closed", heat=Heat(cooling="none"))
    study = tunnel.noise(evolve(design, circuit=loop))
    both = fan_of(study) - end_reflection(1) + 3.01
    assert octaves(study.room) == approx(both - 7.98, abs=0.05)
    assert octaves(study.test_section) == approx(both - 10 * math.log10(2.356), abs=0.05)
