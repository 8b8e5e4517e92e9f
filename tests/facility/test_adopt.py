"""What `adopt` writes, and what it refuses."""

import shutil
from pathlib import Path

import pytest
from pytest import approx

import tunnel as t
from tests.fans.rigs import table
from tests.helpers import DATA, ROOT


def test_it_keeps_the_comments_and_the_parameters(run, write):
    text = (ROOT / "designs" / "round-tunnel.toml").read_text(encoding="utf-8")
    path = write(text.replace('name = "Fan"', 'name = "Fan"  # on its own plinth'))
    run("adopt", path, "--speed=55 m/s", "-o", path, "--force")
    written = path.read_text(encoding="utf-8")
    for line in text.splitlines():
        assert line in written or not (line.startswith("#") or "auto" in line or " D" in line)
    for line in ("# on its own plinth", 'kind = "vent"', 'family = "vane_axial'):
        assert line in written


def test_reshaped_parts_still_follow_the_part_before():
    design = t.adopt(t.load("open-tunnel"), curve=DATA / "quotation-b.csv").design
    assert design.circuit.fans[0].inlet == t.Circle(0.8)
    assert [part.name for part in design.circuit.components if part.inlet] == ["Bellmouth"]


def test_it_never_overwrites_without_force(refused, write):
    kept = write("mine", "kept.txt")
    assert "--force" in refused("adopt", "open-tunnel", "-o", kept)
    source = write('extends = "open-tunnel"')
    assert "input" in refused("adopt", source, "-o", source)
    assert (kept.read_text(), source.read_text()) == ("mine", 'extends = "open-tunnel"')


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["open-tunnel", "--max-tip-speed=20 m/s"], "tip speed"),
        (
            ["open-tunnel", "--speed=60 m/s", "--curve", DATA / "quotation-a.csv"],
            "above its 2000 rpm",
        ),
        (["open-tunnel", "--fan=Invented Z"], "unknown fan"),
        (["open-tunnel", "--cooling=ice"], "Valid: any, vent, cooler, none"),
        (["open-tunnel", "--pressure-kind=total"], "needs --curve"),
        (["cooling-water-line"], "needs a pump"),
    ],
)
def test_it_writes_nothing_and_names_the_cause(refused, arguments, cause):
    assert cause in refused("adopt", *arguments, "-o", "built.toml")
    assert not Path("built.toml").exists()


def test_a_vendors_fan_keeps_its_motor_and_how_it_was_read(ask, write):
    """Its duty lies above its curve's speed, for which the vendor has given no limit."""
    text = table(400, 30, watts=(2000, 0), diameter="710 mm", wheel="axial", kind="")
    curve = write(text, "bids/x.csv")
    before = ask("adopt", "open-tunnel", "--curve", curve, "--pressure-kind=total", "-o", "b.toml")
    assert 'file = "bids/x.csv"' in Path("b.toml").read_text()
    after = ask("operate", "b.toml")
    assert (before["facility"]["fan"]["source"], after["facility"]["fan"]["source"]) == (
        "given",
        "own",
    )
    assert after["rpm"] == approx(before["facility"]["fan"]["rpm"], abs=1) and after["rpm"] > 1450
    assert after["facility"]["motor_power"] == before["facility"]["motor_power"]
    assert after["verdict"] == before["verdict"]
    assert any("faster than its curve" in one for one in after["verdict"]["reasons"])


@pytest.mark.parametrize(
    ("name", "fan", "diameter"),
    [
        ("Invented B", "Invented B", 0.8),
        ("tube_axial", "Generic tube-axial", 0.71),
        ("Generic vane-axial, hub 0.4, 0.71 m", "Generic vane-axial, hub 0.4", 0.71),
    ],
)
def test_a_fan_may_be_named(ask, name, fan, diameter):
    Path("bids").mkdir()
    for letter in "ab":
        shutil.copy(DATA / f"quotation-{letter}.csv", "bids")
    ask("adopt", "open-tunnel", "--set=selection.catalog=bids", "--fan", name, "-o", "b.toml")
    written = ask("analyse", "b.toml")["facility"]["fan"]
    assert (written["name"], written["diameter"]) == (fan, diameter)
    assert t.load("b.toml").selection.families is None


def test_a_design_that_outgrows_its_fan_adopts_another(ask):
    ask("new", "--width=0.5 m", "--height=0.4 m", "--speed=30 m/s", "-o", "new.toml")
    assert ask("report", "new.toml", "-o", "r.pdf")["verdict"]["level"] == "pass"
    assert ask("analyse", "new.toml", "--speed=50 m/s")["verdict"]["level"] == "revise"
    ask("adopt", "new.toml", "--speed=50 m/s", "-o", "faster.toml")
    assert ask("operate", "faster.toml")["expected_speed"] > 50


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('family = "tube_axial"\nrpm = "900 rpm"', "give the fan's diameter"),
        ('family = "tube_axial"\nfile = "a.csv"', "only one of file and family"),
        ('family = "propeller"', "unknown value"),
        ('family = "tube_axial"\nrpm = "9 rpm"\ndiameter = "1 m"\nblades = 5', "from its family"),
    ],
)
def test_a_generic_fan_is_named_whole(refused, write, keys, cause):
    assert cause in refused("analyse", write(f'extends = "open-tunnel"\n[curve]\n{keys}'))


def test_a_file_replaces_the_family_of_the_design_that_it_extends(ask, write):
    ask("adopt", "open-tunnel", "-o", "generic.toml")
    write(table(600, 40, diameter="800 mm", speed="1000 rpm"), "x.csv")
    child = t.load(write('extends = "generic.toml"\ncurve.file = "x.csv"'))
    assert (child.curve.family, child.curve.rpm) == (None, None)
