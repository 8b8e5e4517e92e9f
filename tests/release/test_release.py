"""Nothing that a release offered is lost, and every file that it wrote still opens whole."""

import csv
import json
import re
import tomllib

import pytest
from pytest import approx

import tunnel as t
from tests.release import record
from tunnel.files.designs.writer import to_document

RELEASES = sorted(record.RELEASED.iterdir())
FIRST = record.RELEASED / "6b34aba"


def lost(part, present):
    """An argument that was required may since have gained a default, but not the reverse."""
    missing = []
    for release in RELEASES:
        recorded = json.loads((release / "interface.json").read_text(encoding="utf-8"))[part]
        for name, promises in recorded.items():
            offered = set(present.get(name, []))
            offered |= {one.split("=")[0] for one in offered} | {
                f"{one} (required)" for one in offered
            }
            missing += [name] * (name not in present)
            missing += [(name, promise) for promise in promises if promise not in offered]
    return missing


def demanded(part, present, is_required):
    """What a caller must now give, and did not have to."""
    recorded = json.loads((FIRST / "interface.json").read_text(encoding="utf-8"))[part]
    return [
        (name, one)
        for name, promises in recorded.items()
        for one in present[name]
        if is_required(one) and one not in promises
    ]


def test_python_names_and_arguments():
    names = record.python_names()
    # The paper is still A4 by default, but in US units it is letter.
    assert lost("python", names) == [("write_report", "paper='a4'")]
    assert demanded("python", names, str.isidentifier) == []


def test_commands_and_flags():
    commands = record.commands()
    assert lost("commands", commands) == []
    assert demanded("commands", commands, lambda flag: flag.endswith("(required)")) == []


def test_json_keys():
    assert lost("json", record.json_keys()) == []


VALUED = [release for release in RELEASES if (release / "values.json").exists()]
# Figures that have been corrected since a release, each with its reason.
CORRECTED = {
    "d53309c": {
        "heat_load": "It is now on the expected loss, and was on the method's sum.",
        "rise": "It follows the heat load.",
    },
}
# The same, in one stored design or one call: the start of each key, and the reason.
TOTALS = (
    "pressure_loss",
    "loss_coefficient",
    "energy_ratio",
    "air_power",
    "fan_pressure",
    "expected_",
)
BY_DENSITY = "Its cooler's rating now holds at 1.2 kg/m³, and is scaled to this air."
BY_SCREENS = {
    ("flow_quality.screens", "flow_quality.axial_", "flow_quality.lateral_"): (
        "A screen inside a diffuser now counts."
    )
}
LAYER = ("flow_quality.displacement_", "flow_quality.boundary_", "flow_quality.dynamic_")
CORRECTED_IN = {
    "format-1/closed.toml": {
        (*TOTALS, "components.5."): BY_DENSITY,
        ("flow_quality.model_speed_rise",): "A body's solid blockage is 0.96, and a wing's 0.90.",
    },
    "format-1/open.toml": {LAYER: "Its throat's walls are rough at this speed."},
    "designs/blower-tunnel.toml": BY_SCREENS,
    "designs/research-tunnel.toml": {(*TOTALS, "components.13."): BY_DENSITY, **BY_SCREENS},
    "fans --flow 28m3/s --pressure 3000Pa --top 1": {
        ("rejected.",): (
            "The centrifugal families have real fans' slope and stall, so other sizes come near."
        )
    },
}


def recorded_values(part):
    return [
        pytest.param(release, name, values, id=f"{release.name}-{name[:40]}")
        for release in VALUED
        for name, values in json.loads((release / "values.json").read_bytes())[part].items()
    ]


def assert_unmoved(release, name, recorded, present):
    corrected = CORRECTED_IN.get(name, {}) if release.name == "d53309c" else {}
    starts = tuple(start for group in corrected for start in group)
    recorded = {key: one for key, one in recorded.items() if not key.startswith(starts)}
    kept = {key: one for key, one in recorded.items() if key not in CORRECTED.get(release.name, {})}
    assert {key: present.get(key) for key in kept} == approx(kept, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize(("release", "name", "values"), recorded_values("designs"))
def test_a_stored_design_keeps_its_figures(release, name, values):
    assert values["pressure_loss"] > 0
    assert_unmoved(
        release, name, values, record.design_values(record.stored_designs(release)[name])
    )


@pytest.mark.parametrize(("release", "call", "values"), recorded_values("calls"))
def test_a_command_keeps_its_figures(release, call, values):
    assert_unmoved(release, call, values, record.call_values(call))


def in_si(value):
    """A document with its per cents and millimetres as numbers, since their spelling is free."""
    if isinstance(value, dict):
        return {key: in_si(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return [in_si(inner) for inner in value]
    if isinstance(value, str) and (found := re.fullmatch(r"([-\d.e]+) (%|mm|m)", value)):
        value = float(found[1]) * {"%": 0.01, "mm": 0.001, "m": 1}[found[2]]
    return f"{value:.13g}" if type(value) in (int, float) else value


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
@pytest.mark.parametrize("name", ["new-closed", "new-open", "fitted", "nozzle", "optimised"])
def test_a_written_design_opens_whole(release, name):
    path = release / f"{name}.toml"
    design = t.load(path)
    stored = tomllib.loads(path.read_text(encoding="utf-8"))
    assert in_si(to_document(design)) == in_si(stored)


def test_a_written_calibration_still_applies():
    bare = t.load("enp-1986").solve().pressure_loss
    assert t.load(FIRST / "fitted.toml").solve().pressure_loss == approx(1.20107 * bare)


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
@pytest.mark.parametrize("name", ["parts.csv", "parts.xlsx"])
def test_a_written_table_of_parts_imports_whole(run, release, name):
    run("import", release / name, "-o", "back.toml")
    assert t.load("back.toml") == t.load(release / "open-tunnel.toml")


@pytest.mark.parametrize("name", ["curve.csv", "curve.xlsx"])
def test_a_saved_curve_is_read_whole(ask, name):
    """It was saved at the shaft speed that gives the teaching tunnel its 40 m/s."""
    rows = list(csv.reader((FIRST / "curve.csv").read_text(encoding="utf-8").splitlines()))
    point = ask("operate", "teaching-tunnel", "--curve", FIRST / name)
    assert (point["name"], point["diameter"]) == (rows[0][1], 1.12)
    assert point["rpm"] == approx(float(rows[1][1]))
    assert point["speed"] == approx(40, rel=1e-6)


def test_a_written_law_still_runs(write):
    law = (FIRST / "law.toml").read_text(encoding="utf-8")
    channel = (record.ROOT / "designs" / "baffled-channel.toml").read_text(encoding="utf-8")
    start = channel[: channel.index("[[component]]", channel.index('"baffled_duct"'))]
    part = t.load(write(start + law)).circuit.components[-1]
    assert (part.law.constant, len(part.law.powers)) == (0.06743218, 5)
