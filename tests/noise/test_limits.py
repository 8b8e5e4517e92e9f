"""A limit on noise is a check: in the verdict, the choice of fan, the advice and an upgrade."""

import json
import math

import pytest
from attrs import evolve
from pypdf import PdfReader
from pytest import approx

import tunnel
from tests.noise.rigs import in_the_lab, rig
from tunnel import Noise


def of_noise(study):
    return [one for one in study.findings if one.rule == "noise"]


@pytest.mark.parametrize(("limit", "levels"), [(93, []), (91, ["fail"])])
def test_a_limit_on_either_side_of_the_level(limit, levels):
    """90 dB in each octave is 97.0 dB(A). Both ends add 3 dB, and 1 m takes 8."""
    study = tunnel.noise(rig(noise=Noise(room_limit=limit)))
    assert study.room.a_weighted == approx(91.8, abs=0.4)
    assert [one.level for one in of_noise(study)] == levels


def test_every_study_gives_the_same_verdict_and_level():
    design = in_the_lab(room_limit=80.0, test_section_limit=90.0)
    study = tunnel.noise(design)
    report = tunnel.write_report(design, "report.pdf")
    others = report, tunnel.heat(design), tunnel.flow(design), tunnel.advise(design)
    assert [one.verdict for one in others] == [study.verdict] * 4
    assert study.verdict.level == "revise"
    found = {one.component: (one.value, one.limit, one.case) for one in of_noise(report)}
    assert found == {
        "Circuit": (study.room.a_weighted, 80, "Largest model"),
        "Test section": (study.test_section.a_weighted, 90, "Largest model"),
    }
    first, *rest = (" ".join(one.extract_text().split()) for one in PdfReader("report.pdf").pages)
    assert f"About {study.room.a_weighted:.0f} dB(A) (" in first
    duty = study.planned.facility.rated.pressure
    assert f"(lining) meets its limit, and takes the duty to {duty:.0f} Pa" in first
    assert "The two paths from the fan" in " ".join(rest)
    assert "The design can be built" not in " ".join(rest)


def test_the_highest_speed_follows_the_fan_laws():
    """A quoted fan falls by 50 lg of its speed, and a circuit of plain losses keeps it in step."""
    design = rig(noise=Noise(room_limit=82.0))
    study = tunnel.noise(design)
    assert study.highest_speed == approx(8 * 10 ** ((82 - study.room.a_weighted) / 50), rel=0.01)
    assert not of_noise(tunnel.noise(design.changed({"speed": study.highest_speed})))
    assert of_noise(tunnel.noise(design.changed({"speed": 1.01 * study.highest_speed})))


def test_with_no_limit_the_highest_speed_is_that_of_80_db():
    study = tunnel.noise(rig())
    assert study.highest_speed == approx(8 * 10 ** ((80 - study.room.a_weighted) / 50), rel=0.01)
    assert not of_noise(study)


def test_the_noise_holds_an_upgrade():
    design = rig(noise=Noise(room_limit=82.0))
    today = tunnel.upgrade(design, target=9.0).today
    assert today.limited_by == "noise"
    assert today.speed == approx(tunnel.noise(design).highest_speed, rel=0.005)


def test_a_quieter_fan_is_chosen_to_keep_a_limit():
    design = tunnel.load("research-tunnel")
    free = tunnel.noise(design)
    limited = design.changed({"noise.room_limit": math.floor(free.room.a_weighted) - 2})
    held, ranking = tunnel.noise(limited), tunnel.select_fans(limited, top=20)
    assert (held.verdict.level, held.facility.fan.name) == ("pass", ranking.candidates[0].name)
    assert held.facility.fan.diameter > free.facility.fan.diameter
    met = {
        (one.name, one.diameter): clause.met
        for one in ranking.candidates
        for clause in one.compliance
        if clause.clause == "noise at the operator"
    }
    assert met[held.facility.fan.name, held.facility.fan.diameter] is True
    assert met[free.facility.fan.name, free.facility.fan.diameter] is False


def test_vendors_are_told_the_sound_power_that_the_limit_allows():
    """The fan sends 91 dB(A) each way at its duty. It is 4 dB over, and flow noise is slight."""
    tunnel.select_fans(in_the_lab(room_limit=80.0)).write_specification("spec.pdf")
    text = " ".join(PdfReader("spec.pdf").pages[0].extract_text().split())
    assert "At most about 87 dB(A) from each side" in text


def test_a_limit_that_cannot_be_checked_is_a_warning():
    for design in (
        rig(noise=Noise(test_section_limit=90.0)),
        tunnel.load("cooling-water-line").changed({"noise.room_limit": 80.0}),
    ):
        (found,) = of_noise(tunnel.write_report(design, "report.pdf"))
        assert (found.level, "is not checked" in found.message) == ("warning", True)


@pytest.mark.parametrize(
    ("name", "key", "under"),
    [
        ("open-tunnel", "room_limit", 5),
        ("open-tunnel", "room_limit", 11),
        ("blower-tunnel", "room_limit", 9),
        ("teaching-tunnel", "room_limit", 6),
        ("round-tunnel", "test_section_limit", 6),
    ],
)
def test_the_plan_meets_the_limit_once_it_is_saved(name, key, under, ask):
    design = tunnel.load(name)
    today = tunnel.noise(design)
    place = key.removesuffix("_limit")
    limit = round(today[place].a_weighted) - under
    study = tunnel.noise(design.changed({f"noise.{key}": limit}))
    study.write("quiet.toml")
    saved = ask("noise", "quiet.toml")
    assert max(study.planned[place].a_weighted, saved[place]["a_weighted"]) <= limit
    assert set(saved["verdict"]["reasons"]) <= set(today.verdict.reasons)
    assert ask("analyse", "quiet.toml")["pressure_loss"] > design.solve().pressure_loss


def test_a_silencers_price_is_the_loss_that_it_adds_to_the_duty():
    """The splitters have K = (0.02 + 0.1 + 0.16) / 0.36, on 66 Pa at the exit."""
    study = tunnel.noise(in_the_lab())
    both = next(one for one in study.remedies if one.name == "silencers on both sides")
    after = tunnel.noise(study.applied(both.name))
    added = [one for one in study.applied(both.name).solve().components if one.kind == "silencer"]
    assert added[1].pressure_loss == approx(0.778 * 66, rel=0.02)
    assert both.pressure_added > sum(one.pressure_loss for one in added)
    assert after.facility.rated.pressure > study.facility.rated.pressure + both.pressure_added
    assert both.added_length == approx(2.4)
    reductions = [one.room_reduction for one in study.remedies]
    assert reductions == sorted(reductions, reverse=True)


def test_a_remedy_on_its_own_fan_is_what_the_changed_design_gives():
    design = tunnel.adopt(in_the_lab()).design.changed(
        {"curve.max_rpm": 2200.0, "curve.motor": 9e3}
    )
    study = tunnel.noise(design)
    for one in (one for one in study.remedies if one.name in ("lining", "silencer at the intake")):
        after = tunnel.noise(study.applied(one.name))
        assert study.room.a_weighted - after.room.a_weighted == approx(one.room_reduction, abs=0.01)
    assert {"lining", "silencer at the intake"} <= set(study.applicable)


@pytest.mark.parametrize("name", ["teaching-tunnel", "round-tunnel"])
def test_a_loop_still_closes_round_its_silencers(name):
    design = tunnel.load(name)
    quiet = tunnel.noise(design).applied("silencers on both sides").solve()
    assert [one.kind for one in quiet.components].count("silencer") == 2
    assert quiet.losses().closure_gap == approx(design.solve().losses().closure_gap, abs=1e-6)


def test_a_plan_is_not_met_by_a_fan_that_the_saved_design_cannot_take():
    """A scroll may stand in a straight section only at an end, which silencers would take away."""
    free = rig().changed({"curve": type(rig().curve)()})
    limit = round(tunnel.noise(free).room.a_weighted) - 5
    study = tunnel.noise(free.changed({"noise.room_limit": limit}))
    assert "centrifugal" in study.facility.fan.name
    both = next(one for one in study.remedies if one.name == "silencers on both sides")
    assert "would not fit" in both.cost
    promised = study.planned.room if study.plan else study.room
    assert tunnel.noise(study.design).room.a_weighted <= promised.a_weighted + 0.01


def test_the_advice_keeps_a_limit_that_is_met():
    """Vanes take off 4 dB where a bare lined corner takes 10."""
    bare = {"corner.vane": "none", "corner.lining": 0.05, "corner.chord": None}
    design = tunnel.load("teaching-tunnel").changed(bare | {"speed": 12.0, "Fan.k": 60.0})
    assert any("vanes" in one.name for one in tunnel.advise(design).plan)
    assert "lining" not in json.dumps([one.remedy for one in tunnel.advise(design).remedies])
    limit = tunnel.noise(design).test_section.a_weighted + 0.5
    advice = tunnel.advise(design.changed({"noise.test_section_limit": limit}))
    assert any("beyond the limit on the noise" in one.cost for one in advice.remedies)
    assert not any("vanes" in one.name for one in advice.plan)
    assert not of_noise(tunnel.noise(advice.design))


def test_a_sweep_with_fans_marks_the_points_that_are_too_loud():
    grid = tunnel.sweep(in_the_lab(room_limit=80.0), {"speed": [25.0, 35.0]}, fans=True)
    assert list(grid.status) == ["ok", "check: noise"]


def test_a_silencer_beyond_the_test_section_only_makes_the_fan_louder_there():
    """Graham's sound goes as 20 lg of the pressure, and the fan is 97 % of the sound."""
    study = tunnel.noise(in_the_lab())
    both = next(one for one in study.remedies if one.name == "silencers on both sides")
    with_the_model = study.facility.expected.pressure * 1.2
    louder = 20 * math.log10(1 + both.pressure_added / with_the_model)
    assert both.test_section_reduction == approx(-louder, abs=0.2)


def test_the_report_lists_a_lining_with_its_part():
    tunnel.write_report(in_the_lab().changed({"Diffuser.lining": 0.04}), "report.pdf")
    text = " ".join(" ".join(one.extract_text().split()) for one in PdfReader("report.pdf").pages)
    assert text.count("lined 40 mm") == 1


@pytest.mark.parametrize(
    "twins",
    [
        ("Corner 1", "Corner 2", "Corner 3", "Corner 4"),
        ("First cross leg", "Second cross leg", "Settling length"),
    ],
)
def test_parts_that_share_a_name_do_not_move_a_silencer(twins):
    def quietened(design):
        study = tunnel.noise(design)
        return [one.kind for one in study.applied("silencers on both sides").circuit.components]

    design = tunnel.load("round-tunnel")
    parts = design.circuit.components
    alike = [evolve(one, name="Part") if one.name in twins else one for one in parts]
    renamed = evolve(design, circuit=evolve(design.circuit, components=alike))
    assert quietened(renamed) == quietened(design)


def test_only_a_mitres_lining_is_taken_to_go_on():
    """A rounded bend's lining is counted over its own length, as a duct's is."""
    corner = tunnel.Corner(name="Mitre", chord=0.2, lining=0.05)
    bend = tunnel.Bend(name="Sweep", radius=1.5, lining=0.05)
    findings = tunnel.noise(rig(corner, bend)).findings
    assert [one.component for one in findings if "three widths" in one.message] == ["Mitre"]


def test_the_report_names_the_limit_that_holds_the_top_speed():
    tunnel.write_report(rig(noise=Noise(room_limit=88.0)), "report.pdf")
    text = " ".join(" ".join(one.extract_text().split()) for one in PdfReader("report.pdf").pages)
    assert "held by the limit of 88 dB(A) on the noise at the operator in the open." in text
