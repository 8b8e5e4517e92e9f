"""Levels as engineers type them, and the usual confusions."""

import re

import pytest
from pytest import approx

import tunnel
from tests.helpers import ROOT
from tests.noise.rigs import rig

FROZEN = ROOT / "tests" / "data" / "format-1" / "noise.toml"
BANDS = (63, 125, 250, 500, 1000, 2000, 4000, 8000)


def curve(write, header, levels):
    rows = "".join(f"{q},{600 - 60 * q},{levels}\n" for q in (2, 5, 8))
    text = f"Speed: 1450 rpm\nflow (m3/s),total pressure (Pa),{header}\n{rows}"
    return tunnel.read_curve(write(text, "fan.csv"))


@pytest.mark.parametrize("typed", ["80", "80 dB(A)", "80dBA", "80 dB", "80,0 dB (A)", "80 dB[A]"])
def test_a_limit_as_it_is_typed(ask, typed):
    assert ask("noise", FROZEN, "--set", f"noise.room_limit={typed}")["room"]["limit"] == 80


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("curve.sound_levels=[90, 88, 86, 84, 82, 80, 78]", "eight octaves.*has 7"),
        ("curve.sound_levels=92", "eight octaves.*has 1"),
        ("silencer.insertion_loss=[1, 2, 3, 4, 5, 6, 7, 8, 9]", "insertion_loss.*eight.*has 9"),
        ("silencer.insertion_loss=[-4, -8, -9, -9, -9, -9, -9, -9]", "at least 0 dB"),
        ('curve.sound_levels=["70 dB at 3 m", 1, 2, 3, 4, 5, 6, 7]', "is a sound pressure"),
        ('curve.sound_levels=["70 dB(A)", 1, 2, 3, 4, 5, 6, 7]', "is weighted"),
        ("selection.max_sound_power=75 dB(A) @ 1.5 m", "is a sound pressure"),
        ("noise.room_limit=95 dB(A) LwA", "is a sound power"),
        ("noise.room_limit=80 dB(C)", "C-weighted"),
        ("noise.room_limit=80 dB(A) at 2 m", "noise.distance"),
        ("noise.room_limit=80 Pa", "not in decibels"),
        ("noise.distance=2", "needs a unit"),
        ("noise.room=soft", "hard"),
        ("diffuser.lining=50 m", "at most 500 mm"),
    ],
)
def test_bad_input_names_its_cause(refused, change, cause):
    assert re.search(cause, refused("noise", FROZEN, "--set", change))


def test_a_liquid_is_refused(refused):
    assert "liquid" in refused("noise", "cooling-water-line")


def test_nothing_is_written_without_a_plan(refused, tmp_path):
    assert "sets no room_limit" in refused("noise", FROZEN, "--set", "noise={}", "-o", "quiet.toml")
    assert not (tmp_path / "quiet.toml").exists()


def test_a_quoted_power_that_is_a_pressure_at_3_m_is_doubted():
    """Graham has 91 dB(A) for this fan, and 62 dB in each octave is 69."""
    for levels, doubted in (((62.0,) * 8, True), ((80.0,) * 8, False)):
        study = tunnel.noise(rig(levels=levels))
        found = [one for one in study.findings if one.rule == "sound-power"]
        assert [(one.level, "sound pressure" in one.message) for one in found] == [
            ("warning", True)
        ] * doubted


def test_octaves_beside_a_curve_keep_their_shape_through_a_saved_curve(write):
    shape = [95, 80, 91, 70, 85, 60, 76, 50]
    quoted = curve(write, ",".join(map(str, BANDS)), ",".join(map(str, shape)))
    study = tunnel.select_fans(flow=5.0, pressure=300.0, margin=0.0, curves=[quoted], families=[])
    assert list(study.candidates[0].sound.levels.values()) == approx(shape, abs=0.05)
    study.write_curve("saved.csv")
    again = tunnel.read_curve("saved.csv").curve(None)
    assert again.sound_shape + again.sound_power[0] == approx(shape, abs=0.05)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ([f"Lw {band} Hz" for band in BANDS[:-1]], "lacks 8000 Hz"),
        ([f"Lp {band} Hz" for band in BANDS], "are sound pressures"),
        ([f"Lw {side} {band} Hz" for side in ("in", "out") for band in BANDS], "several sets"),
    ],
)
def test_octaves_that_are_not_used_say_why(write, header, cause):
    found = curve(write, ",".join(header), ",".join(["80"] * len(header))).curve(None)
    assert found.sound_power is None
    assert any(cause in note for note in found.notes)


def test_the_text_has_only_whole_decibels(run):
    text = run("noise", FROZEN, "--set", "noise.room_limit=70").out
    assert re.search(r"\d+ dB\(A\) \(\d+ to \d+\)", " ".join(text.split()))
    assert not re.search(r"\d\.\d+ dB", text)


@pytest.mark.parametrize(
    ("keys", "settings", "is_counted"),
    [({}, {}, True), ({"k": 0.05}, {}, False), ({}, {"friction": "blasius"}, False)],
)
def test_a_lining_that_adds_no_loss_is_named(keys, settings, is_counted):
    def study(**lining):
        duct = tunnel.Duct(name="Run", length=3.0, **keys, **lining)
        return tunnel.noise(rig(duct, material="smooth", **settings))

    [remedy] = [one for one in study().remedies if one.name == "lining"]
    assert (remedy.pressure_added > 1e-6) == is_counted
    assert ("No loss is counted for the lining of Run" in remedy.cost) != is_counted
    named = [one.component for one in study(lining=0.05).findings if "No loss is" in one.message]
    assert named == ([] if is_counted else ["Run"])
