"""The time and memory of whole commands."""

import compileall
import itertools
import subprocess
import sys
import tempfile
import tomllib
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import tomlkit

from tests.benchmarks.timing import best_of, best_of_each
from tests.helpers import ROOT
from tests.web.served import Served

TUNNEL = [sys.executable, "-m", "tunnel"]
FIRST_RELEASE = "6b34aba"
BEFORE_THE_FACILITY = "d53309c"


# Linux charges a child with its parent's memory, so a small process starts it and reports.
MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6)
"""


def measured(*arguments, folder=None):
    """The seconds and the peak gigabytes of one command."""
    command = [sys.executable, "-c", MEASURE, *TUNNEL, *map(str, arguments)]
    return tuple(map(float, run(*command, folder=folder)().stdout.split()))


def run(*command, folder=None):
    return lambda: subprocess.run(command, check=True, capture_output=True, cwd=folder)


def start_up():
    ours, imports = best_of_each(
        15,
        run(*TUNNEL, "analyse", "teaching-tunnel"),
        run(sys.executable, "-c", "import numpy, pint, attrs"),
    )
    yield "tunnel analyse, times the imports", ours / imports, "<=", 1.5, ours


@contextmanager
def checked_out(commit):
    """A folder with that commit. `python -m` takes the package from the folder that it runs in."""
    with tempfile.TemporaryDirectory() as folder:
        tree = run("git", "archive", commit, folder=ROOT)().stdout
        subprocess.run(["tar", "-x"], input=tree, cwd=folder, check=True)
        compileall.compile_dir(folder, quiet=1)
        yield folder


def then_and_now(folder, repeats, *command):
    return best_of_each(
        repeats, run(*TUNNEL, *command, folder=folder), run(*TUNNEL, *command, folder=ROOT)
    )


def release():
    with checked_out(FIRST_RELEASE) as folder:
        for command, target in (
            (["report", "enp-1986", "-o", f"{folder}/enp.pdf"], 2),
            (["fans", "open-tunnel"], 1.5),
        ):
            then, now = then_and_now(folder, 7, *command)
            name = f"tunnel {command[0]}, times faster than {FIRST_RELEASE}"
            yield name, then / now, ">=", target, now


def facility():
    """The teaching tunnel takes a vent and prices a cooler. The open one takes a new casing."""
    with checked_out(BEFORE_THE_FACILITY) as folder:
        for design in ("teaching-tunnel", "open-tunnel"):
            then, now = then_and_now(folder, 7, "report", design, "-o", f"{folder}/report.pdf")
            yield f"report {design}, times {BEFORE_THE_FACILITY}", now / then, "<=", 1.25, now
        # Nothing is to be added. The 5 % is the scatter of the timing.
        then, now = then_and_now(folder, 25, "analyse", "teaching-tunnel")
        yield f"analyse teaching-tunnel, times {BEFORE_THE_FACILITY}", now / then, "<=", 1.05, now


def new():
    """Each brief is timed against the report on the design that it gives."""
    usual = ("--width=1 m", "--height=0.8 m", "--speed=40 m/s")
    briefs = {
        "a closed tunnel": usual,
        "a blower in US units": ("--diameter=3 ft", "--speed=90 mph", "--circuit=blower"),
        "a purpose in a tight room": (
            *usual,
            *("--room=16 x 7 x 3.5 m", "--turbulence=0.1 %", "--noise-limit=85 dB(A)"),
        ),
        "the highest speed for a supply": (*usual, "--max-power=10 kW", "--nearest"),
    }
    with tempfile.TemporaryDirectory() as folder:
        design = f"{folder}/new.toml"
        for name, brief in briefs.items():
            ours, report = best_of_each(
                5,
                run(*TUNNEL, "new", *brief, "-o", design, "--force"),
                run(*TUNNEL, "report", design, "-o", f"{folder}/report.pdf"),
            )
            yield f"new, {name}, times its report", ours / report, "<=", 1.5, ours


def upgrade():
    """The research tunnel's supply limits most options. The open one takes three fan searches."""
    targets = {"teaching-tunnel": 50, "research-tunnel": 65, "open-tunnel": 64}
    with tempfile.TemporaryDirectory() as folder:
        for design, target in targets.items():
            asked = ("upgrade", design, "--target", f"{target} m/s")
            report, text, paper = best_of_each(
                7,
                run(*TUNNEL, "report", design, "-o", f"{folder}/report.pdf"),
                run(*TUNNEL, *asked),
                run(*TUNNEL, *asked, "-o", f"{folder}/upgrade.pdf"),
            )
            yield f"upgrade {design}, times its report", text / report, "<=", 1, text
            yield f"upgrade {design} to PDF, times its report", paper / report, "<=", 1, paper


def noise():
    """Each ranks its remedies. The last also plans them, and checks the plan with its fan."""
    limit = ("--set", "noise.room_limit=80 dB(A)")
    for design, *more in (
        ("teaching-tunnel",),
        ("research-tunnel",),
        ("open-tunnel",),
        ("open-tunnel", *limit),
    ):
        fans, ours = best_of_each(
            9, *(run(*TUNNEL, study, design, *more) for study in ("fans", "noise"))
        )
        yield f"noise {design}{', planned' * bool(more)}, times fans", ours / fans, "<=", 1.25, ours


def workshop():
    """The round tunnel's vanes are each cut to their own shape. The long one has many sheets."""
    with tempfile.TemporaryDirectory() as folder:
        into = ("-o", f"{folder}/pack", "--force")
        for design in ("teaching-tunnel", "round-tunnel", "blower-tunnel", "research-tunnel"):
            report, pack = best_of_each(
                5,
                run(*TUNNEL, "report", design, "-o", f"{folder}/report.pdf"),
                run(*TUNNEL, "workshop", design, *into),
            )
            yield f"workshop {design}, times its report", pack / report, "<=", 2, pack
        text = (ROOT / "designs/open-tunnel.toml").read_text(encoding="utf-8")
        path, times = Path(folder) / "design.toml", []
        for count in (100, 1000):
            path.write_text(tomlkit.dumps(with_components(tomllib.loads(text), count)), "utf-8")
            times.append(measured("workshop", path, *into)[0])
        few, many = times
        yield "A pack of 1000 parts, times a tenth", many / few, "<=", 10, many
        report, _ = measured("report", path, "-o", f"{folder}/report.pdf")
        yield "A pack of 1000 parts, times its report", many / report, "<=", 2, many


def workbench():
    lengths = itertools.count(3400)
    with tempfile.TemporaryDirectory() as folder, Served(folder) as server:
        text = server.ask("open", shipped="teaching-tunnel")["text"]

        def edit():
            route = ["component", 1, "length"]
            change = {"action": "set", "route": route, "value": f"{next(lengths)} mm"}
            assert change["value"] in server.view(text, edit=change, selected=route[:2])["text"]

        edits = [best_of(1, edit) for _ in range(50)]
    whole = min(measured("analyse", "teaching-tunnel")[0] for _ in range(10))
    seconds = np.median(edits)
    yield "An edit in the workbench, times tunnel analyse", seconds / whole, "<=", 0.1, seconds


def with_components(design, count):
    """A settling chamber lengthened by screens and ducts, no two alike."""
    parts = design["component"]
    while len(parts) < count:
        growth = 1 + len(parts) / count
        screen = {"kind": "screen", "wire": f"{0.2 * growth:g} mm", "mesh": 4}
        duct = {"kind": "duct", "length": f"{0.1 * growth:g} m"}
        parts.insert(4, {"name": f"Part {len(parts)}"} | (duct if len(parts) % 2 else screen))
    return design


def with_cases(design, count):
    wires = np.linspace(0.3, 0.5, count)
    cases = [{"name": f"Wire {one:g}", "set": {"screen.wire": f"{one:g} mm"}} for one in wires]
    return design | {"case": cases}


def large_reports():
    text = (ROOT / "designs/open-tunnel.toml").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:

        def report(design):
            path = Path(folder) / "design.toml"
            path.write_text(tomlkit.dumps(design), encoding="utf-8")
            return measured("report", path, "-o", path.with_suffix(".pdf"))

        for what, grown, count in (
            ("components", with_components, 1000),
            ("cases", with_cases, 50),
        ):
            few, _ = report(grown(tomllib.loads(text), count // 10))
            many, peak = report(grown(tomllib.loads(text), count))
            yield f"A report on {count} {what}, times a tenth", many / few, "<=", 10, many
            yield f"A report on {count} {what}, GB", peak, "<=", 1, many


def curves_file(path, fans, points):
    with path.open("w") as file:
        file.write("model,flow (m3/h),total pressure (Pa),shaft power (kW),rpm,diameter (mm)\n")
        for fan, flow in itertools.product(range(fans), np.linspace(18e3, 36e3, points)):
            size, pressure = 1 + fan / fans, 400 - (flow - 18e3) ** 2 / 1e6
            power = (3.6 - flow / 1e5) * size
            file.write(f"F{fan},{flow * size:.3f},{pressure:.4f},{power:.4f},1450,{800 * size:g}\n")
    return path


def tables():
    with tempfile.TemporaryDirectory() as folder:
        for what, command, sizes in (
            ("100 000 rows", ["operate"], [(1, 10_000), (1, 100_000)]),
            ("500 curves", ["fans", "--no-generic"], [(50, 20), (500, 20)]),
        ):
            files = (curves_file(Path(folder) / "curves.csv", *size) for size in sizes)
            (few, _), (many, peak) = (
                measured(*command, "teaching-tunnel", "--curve", file) for file in files
            )
            yield f"{what}, times a tenth of them", many / few, "<=", 10, many
            yield f"{what}, GB", peak, "<=", 0.3, many


def memory():
    ranges = (
        "speed=10..80 m/s:1000",
        "Corner 1.chord=0.1..0.3 m:100",
        "screen.wire=0.3..0.5 mm:100",
    )
    with tempfile.TemporaryDirectory() as folder:
        varied = (f"--vary={one}" for one in ranges)
        seconds, peak = measured("sweep", "teaching-tunnel", *varied, "-o", f"{folder}/sweep.csv")
    yield "A sweep of ten million points, GB", peak, "<=", 1, seconds
