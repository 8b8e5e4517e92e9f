"""The longest waits, against the release before the facility."""

import sys
import tomllib
from pathlib import Path

import numpy as np
import tomlkit

from tests.benchmarks.commands import (
    BEFORE_THE_FACILITY,
    checked_out,
    measured,
    run,
    then_and_now,
    with_components,
)
from tests.benchmarks.timing import best_of_each
from tests.helpers import ROOT

FASTER = f"times faster than {BEFORE_THE_FACILITY}"
SWEEPS = {
    "1 input": ("speed=10..80 m/s:1000000",),
    "2 inputs": ("speed=10..80 m/s:1000", "First diffuser.length=2.5..4.5 m:1000"),
    "3 inputs": (
        "speed=10..80 m/s:100",
        "Corner 1.chord=0.1..0.3 m:100",
        "screen.wire=0.3..0.5 mm:100",
    ),
}


def waits():
    with checked_out(BEFORE_THE_FACILITY) as folder:
        pdf = ("-o", f"{folder}/report.pdf")
        then, now = then_and_now(folder, 7, "report", "research-tunnel", *pdf)
        yield f"report research-tunnel, {FASTER}", then / now, ">=", 1, now

        then, now = then_and_now(folder, 25, "analyse", ROOT / "tests/data/circuits/feet.toml")
        yield f"analyse in feet, {FASTER}", then / now, ">=", 1.25, now

        for name, ranges in SWEEPS.items():
            varied = (f"--vary={one}" for one in ranges)
            command = ("sweep", "teaching-tunnel", *varied, "-o", f"{folder}/sweep.csv")
            rounds = [[measured(*command, folder=at) for at in (folder, ROOT)] for _ in range(3)]
            (then, old_peak), (now, peak) = np.min(rounds, axis=0)
            yield f"A million points of {name}, {FASTER}", then / now, ">=", 3, now
            yield "Its memory, times as much", peak / old_peak, "<=", 1, now

        text = (ROOT / "designs/open-tunnel.toml").read_text(encoding="utf-8")
        long = Path(folder) / "long.toml"
        long.write_text(tomlkit.dumps(with_components(tomllib.loads(text), 1000)), "utf-8")
        then, now = then_and_now(folder, 1, "report", long, *pdf)
        yield f"A report on 1000 components, {FASTER}", then / now, ">=", 3, now


def suite():
    """Each tree runs its own tests, as its README says. This takes a quarter of an hour."""
    with checked_out(BEFORE_THE_FACILITY) as folder:
        pytest = ("env", "PYTHONPATH={}", sys.executable, "-m", "pytest", "-q")
        then, now = best_of_each(
            1, *(run(*(word.format(at) for word in pytest), folder=at) for at in (folder, ROOT))
        )
        yield f"The tests, {FASTER}", then / now, ">=", 1, now
