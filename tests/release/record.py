"""Describe the interface of whichever `tunnel` is installed, and keep files that it writes.

To record a release, check it out and run: python -m tests.release.record COMMIT
"""

import contextlib
import inspect
import io
import json
import shlex
import shutil
import sys
import tempfile
from collections.abc import Mapping

import attrs
import typer.main

import tunnel
from tests.helpers import DATA, ROOT
from tunnel.cli import app

RELEASED = ROOT / "tests" / "data" / "released"
FORMAT_1 = ROOT / "tests" / "data" / "format-1"

# Between them these fill every optional part of every command's JSON.
CALLS = [
    "analyse open-tunnel",
    "analyse cooling-water-line",
    "report baffled-channel -o r.pdf",
    "new --width 0.5m --height 0.4m --speed 30m/s -o n.toml",
    "examples",
    "examples enp-1986",
    "fans open-tunnel --curve quotation-a.csv",
    "fans enp-1986 --max-tip-speed 60m/s",
    "fans --flow 28m3/s --pressure 3000Pa",
    "operate open-tunnel --curve quotation-a.csv",
    "heat enp-redesign --hold 28degC",
    "nozzle open-tunnel --target 40m/s --curve quotation-a.csv",
    "compare teaching-tunnel enp-redesign",
    "advise enp-1986",
    "sweep enp-1986 --vary speed=10..80m/s:3 -o s.csv",
    "uncertainty teaching-tunnel --samples 200",
    "optimise enp-1986 --free corner.vanes=10..12 -o o.toml",
    "traverse enp-traverse.csv --width 0.5m --height 0.7m --incline 20deg",
    "fit warm-up enp-warm-up-sealed.csv --heat-load 4kW",
    "fit losses enp-1986 enp-fan-pressure.csv",
    "fit power-law baffles.csv --constant",
    "pipe --flow 1L/s --diameter 30mm --length 0.5m",
    "export teaching-tunnel --parts -o p.csv",
    "import p.csv -o i.toml",
]

# These read no shipped design, so their figures are recorded too.
VALUED = [call for call in CALLS if call.startswith(("traverse", "fit warm", "fit power", "pipe"))]
VALUED.append("fans --flow 28m3/s --pressure 3000Pa --top 1")

# The last word of each is the file that it writes.
WRITERS = [
    "new --width 0.8m --height 0.6m --speed 45m/s -o new-closed.toml",
    "new --width 12in --height 10in --speed 60mph --circuit open -o new-open.toml",
    "fit losses enp-1986 enp-fan-pressure.csv -o fitted.toml",
    "nozzle enp-1986 --speed 16m/s --target 60m/s --grid 25x50mm -o nozzle.toml",
    "optimise enp-1986 --free corner.vanes=10..12 -o optimised.toml",
    "examples open-tunnel -o open-tunnel.toml",
    "export open-tunnel --parts -o parts.csv",
    "export open-tunnel --parts -o parts.xlsx",
    "fans teaching-tunnel --margin 0% --drive variable --save-curve curve.csv",
    "fans teaching-tunnel --margin 0% --drive variable --save-curve curve.xlsx",
    "fit power-law baffles.csv --constant -o law.toml",
]


def _arguments(function):
    """Each argument as "name", or "name=default", with its place if it may be given by place."""
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        if one.name == "self":
            continue
        default = one.default
        simple = isinstance(default, str | int | float | tuple | None)
        given = "" if default is one.empty else f"={default!r}" if simple else "=..."
        yield one.name + given
        if one.kind is one.POSITIONAL_OR_KEYWORD:
            yield f"{one.name} at {place}"


def _is_a_result(item):
    """A program reads a result's fields, and does not build one."""
    is_a_record = inspect.isclass(item) and issubclass(item, Mapping)
    return is_a_record and item not in (tunnel.Finding, tunnel.ComponentResult)


def _members(cls):
    fields = [field.name for field in attrs.fields(cls)] if attrs.has(cls) else []
    documented = (ROOT / "docs/reference/python.md").read_text(encoding="utf-8")
    listed = [name for name in dir(cls) if f"`{name}`" in documented or f"`{name}(" in documented]
    if hasattr(cls, "correlations"):  # a part promises its keys, and none of its methods
        listed = ["kind"]
    for name in sorted({*fields, *listed}):
        if not name.startswith("_"):
            yield f".{name}"
            if inspect.isfunction(method := getattr(cls, name, None)):
                yield from (f".{name}({argument})" for argument in _arguments(method))


def python_names():
    found = {}
    for name in tunnel.__all__:
        item = getattr(tunnel, name)
        found[name] = list(_arguments(item)) if callable(item) and not _is_a_result(item) else []
        if inspect.isclass(item):
            found[name] += _members(item)
    return found


def _flags(command):
    for place, one in enumerate(p for p in command.params if p.param_type_name == "argument"):
        yield f"argument {place}{' (required)' if one.required else ''}"
    for one in (p for p in command.params if p.param_type_name == "option"):
        form = "" if one.is_flag else " VALUE..." if one.multiple else " VALUE"
        for flag in (*one.opts, *one.secondary_opts):
            yield f"{flag}{form}{' (required)' if one.required else ''}"


def commands(command=None, name="tunnel"):
    command = command or typer.main.get_command(app.build())
    found = {name: sorted(_flags(command))}
    for word, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, f"{name} {word}")
    return found


def printed(call):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.suppress(SystemExit):
        app.main([*shlex.split(call), "--json"])
    return json.loads(out.getvalue())


def key_paths(value, path=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from key_paths(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from key_paths(inner, f"{path}[]")


def json_keys():
    """Run it in a scratch folder."""
    shutil.copytree(DATA, ".", dirs_exist_ok=True)
    # The shipped design passes every check, and so leaves its lists of findings empty.
    stored = shlex.quote(str(RELEASED / "6b34aba" / "open-tunnel.toml"))
    return {
        call: sorted(set(key_paths(printed(call.replace("open-tunnel", stored))))) for call in CALLS
    }


def stored_designs(folder):
    """Those that a release wrote, those that it shipped, and the frozen ones of format 1."""
    written = [path for path in folder.glob("*.toml") if path.stem != "law"]
    found = [*written, *folder.glob("designs/*.toml"), *FORMAT_1.glob("*.toml")]
    return {f"{path.parent.name}/{path.name}": path for path in sorted(found)}


def numbers(value, path=""):
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if key != "findings":
                yield from numbers(inner, f"{path}.{key}".lstrip("."))
    elif type(value) in (int, float):
        yield path, value


def design_values(path):
    """A design's figures as `analyse` prints them, with only the losses of each part."""
    found = numbers(printed(f"analyse {shlex.quote(str(path))}"))
    return {
        key: value
        for key, value in found
        if not key.startswith(("components", "grade_lines"))
        or key.endswith((".pressure_loss", ".expected_loss"))
    }


def call_values(call):
    """Run it in a scratch folder."""
    shutil.copytree(DATA, ".", dirs_exist_ok=True)
    return dict(numbers(printed(call)))


def record_values(folder):
    shutil.copytree(ROOT / "designs", folder / "designs", dirs_exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        designs = {name: design_values(path) for name, path in stored_designs(folder).items()}
        calls = {call: call_values(call) for call in VALUED}
    _write(folder / "values.json", {"designs": designs, "calls": calls})


def record(folder):
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        interface = {"python": python_names(), "commands": commands(), "json": json_keys()}
        for call in WRITERS:
            printed(call)
            shutil.copy(call.split()[-1], folder)
    _write(folder / "interface.json", interface)
    record_values(folder)


def _write(path, parts):
    """One line for each entry, so that a difference is easy to read."""
    lines = [
        f'"{part}": {{\n'
        + ",\n".join(f" {json.dumps(name)}: {json.dumps(one)}" for name, one in entries.items())
        + "\n}"
        for part, entries in parts.items()
    ]
    path.write_text("{" + ",\n".join(lines) + "}\n", encoding="utf-8")


if __name__ == "__main__":
    record(RELEASED / sys.argv[1])
