"""What every command owes its user."""

import errno
import os
import subprocess
import sys
from xml.etree import ElementTree

import ezdxf
import ezdxf.bbox
import numpy as np
import pytest
from matplotlib.image import imread
from pytest import approx

from tests.helpers import DATA, LINE, ROOT
from tunnel.cli.app import COMMANDS
from tunnel.files.designs.reader import shipped_designs
from tunnel.report.figures import style


@pytest.mark.parametrize("command", [*COMMANDS, "fit warm-up", "fit losses", "fit power-law"])
def test_help_has_an_example(run, command):
    assert f"Example: tunnel {command}" in " ".join(run(*command.split(), "--help").out.split())


def test_help_shows_options_in_groups(run):
    sections = run("fans", "--help").out.split("\n\n")
    options = {one.splitlines()[0]: one.count("\n  -") for one in sections if "\n  -" in one}
    assert "Limits on the choice:" in options
    assert max(options.values()) < 12


def test_the_promised_json_keys(ask):
    result = ask("analyse", "enp-1986", "--units=us")
    assert set(result) >= {
        "speed",
        "flow",
        "mach",
        "pressure_loss",
        "loss_coefficient",
        "energy_ratio",
        "air_power",
    }
    assert set(result["components"][0]) >= {"name", "kind", "k", "velocity", "pressure_loss"}
    assert set(result["findings"][0]) >= {"rule", "level", "component", "message"}
    assert "1.86 m" in result["findings"][0]["message"]


@pytest.mark.parametrize("name", shipped_designs())
@pytest.mark.parametrize("command", ["analyse", "advise", "uncertainty", "heat", "compare"])
def test_every_shipped_design_prints_within_100_columns(run, command, name):
    lines = run(command, name, "--units=us").out.splitlines()
    assert len(lines) > 3
    assert max(map(len, lines)) <= 100


def test_long_names_and_markup_are_printed_as_text(run, write):
    out = run(
        "analyse", write(LINE.replace("Main", "[red]x[/red] \\u001b[31m" + "long" * 60)), "--checks"
    ).out
    assert "[red]x[/red]" in out
    assert "\x1b" not in out
    assert max(map(len, out.splitlines())) <= 100


def test_us_units(run):
    assert "262.5 ft/s" in run("analyse", "enp-1986", "--units=us").out


def test_strict_fails_on_a_warning_or_worse(run):
    assert run("analyse", "teaching-tunnel", "--strict").out
    assert run("analyse", "teaching-tunnel", "--strict", "--speed=80 m/s", status=1).out


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_console_that_is_not_utf_8(write, encoding):
    settings = os.environ | {"PYTHONIOENCODING": encoding, "NO_COLOR": "1", "PYTHONPATH": str(ROOT)}
    command = [
        sys.executable,
        "-m",
        "tunnel",
        "analyse",
        write(LINE.replace("Main", "Entrée Ж"), "à b.toml"),
    ]
    out = subprocess.run(command, env=settings, capture_output=True, check=True).stdout.decode(
        encoding
    )
    assert ("Entree ?" if encoding == "ascii" else "Entrée ?") in out


def test_no_input_or_design_is_overwritten_unless_told(run, refused, write):
    design, table = write(LINE), write((DATA / "quotation-a.csv").read_bytes(), "fan.csv")
    assert "--force" in refused("examples", "enp-1986", "-o", design)
    assert "input" in refused("report", design, "-o", design)
    assert "input" in refused("fans", "open-tunnel", "--curve", table, "-o", table)
    assert design.read_text() == LINE
    run("examples", "enp-1986", "-o", design, "--force")
    assert design.read_bytes() == shipped_designs()["enp-1986"].read_bytes()


@pytest.mark.parametrize("name", ["a.dxf", "a.svg", "a.csv", "a.xlsx"])
def test_a_full_disk_leaves_the_earlier_file(refused, write, tmp_path, monkeypatch, name):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    earlier = write("earlier", name)
    monkeypatch.setattr(os, "fsync", full)
    assert "No space" in refused("export", "teaching-tunnel", "-o", name)
    assert (earlier.read_text(), list(tmp_path.iterdir())) == ("earlier", [earlier])


def test_exports_are_to_scale(run, tmp_path):
    run("export", "teaching-tunnel", "-o", "a.dxf", "-o", "a.svg", "-o", "a.csv", "--points=5")
    walls = ezdxf.readfile("a.dxf").modelspace().query('*[layer=="WALLS"]')
    assert tuple(ezdxf.bbox.extents(walls).size)[:2] == approx((9.8, 4.3))
    lines = ElementTree.parse("a.svg").getroot()[0]
    points = np.array(
        [pair.split(",") for line in lines for pair in line.get("points").split()], dtype=float
    )
    assert np.ptp(points, axis=0) == approx((9.8, 4.3))
    contour = np.loadtxt(tmp_path / "a.csv", delimiter=",", skiprows=1)
    assert contour[1] == approx([0.4, *[0.75 - 0.45 * 0.103516] * 2], abs=1e-6)


@pytest.mark.parametrize(
    "arguments",
    [
        ("heat", "teaching-tunnel"),
        ("operate", "teaching-tunnel"),
        ("pipe", "--flow=1 L/s", "--diameter=30 mm", "--length=9 m"),
        (
            "traverse",
            DATA / "enp-traverse.csv",
            "--width=0.5 m",
            "--height=0.7 m",
            "--incline=20 deg",
        ),
        ("fit", "warm-up", DATA / "enp-warm-up-sealed.csv"),
        ("fit", "losses", "enp-1986", DATA / "enp-fan-pressure.csv"),
        ("fit", "power-law", DATA / "baffles.csv"),
        ("sweep", "enp-1986", "-o", "s.csv", "--vary=speed=9..90 m/s:9"),
        (
            "sweep",
            "enp-1986",
            "-o",
            "s.csv",
            "--vary=speed=9..90 m/s:9",
            "--vary=corner.vanes=5..20:16",
        ),
        (
            "sweep",
            "enp-1986",
            "-o",
            "s.csv",
            "--vary=speed=9..400 m/s:3",
            "--vary=corner.vanes=5;12",
            "--vary=Fan.k=0;1",
        ),
    ],
    ids=lambda arguments: arguments[0],
)
def test_each_plot_is_written_with_its_data_and_its_axes(run, tmp_path, monkeypatch, arguments):
    drawn, encoded = [], style.encoded
    monkeypatch.setattr(style, "encoded", lambda one, kind: encoded(drawn.append(one) or one, kind))
    run(*arguments, "--plot=plot.png")
    axes = drawn[0].axes[0]
    assert axes.has_data() and axes.get_xlabel() and axes.get_ylabel()
    picture = imread(tmp_path / "plot.png")
    assert picture.shape[1] == 6.8 * 200
    assert 0.01 < (picture[..., :3].min(axis=2) < 0.9).mean() < 0.9
