"""The speed targets, as ratios in one run.

Run it with: pip install -e ".[benchmark]" && python -m tests.benchmarks.speed [GROUP...]
"""

import compileall
import sys
from pathlib import Path

import tunnel
from tests.benchmarks.commands import (
    facility,
    large_reports,
    memory,
    new,
    noise,
    release,
    start_up,
    tables,
    upgrade,
    workbench,
    workshop,
)
from tests.benchmarks.solver import flow, million, one_solve, scaling
from tests.benchmarks.waits import suite, waits

GROUPS = (
    waits,
    tables,
    memory,
    large_reports,
    release,
    facility,
    new,
    upgrade,
    noise,
    workshop,
    start_up,
    workbench,
    million,
    flow,
    scaling,
    one_solve,
    suite,
)

if __name__ == "__main__":
    # As pip leaves an installed package, and those that it is measured against.
    compileall.compile_dir(Path(tunnel.__file__).parent, quiet=1)
    missed = False
    for group in GROUPS:
        if sys.argv[1:] and group.__name__ not in sys.argv:
            continue
        for name, value, sense, target, seconds in group():
            met = value >= target if sense == ">=" else value <= target
            missed |= not met
            outcome = "met" if met else "MISSED"
            print(
                f"{name:56} {value:7.3g}  {sense} {target:<3} {outcome:7} ({seconds:.3g} s)",
                flush=True,
            )
    sys.exit(missed)
