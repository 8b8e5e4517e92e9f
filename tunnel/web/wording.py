"""Put the studies' text in the page's terms: its forms and its steps, and no keys or commands."""

import os
import re
from collections.abc import Iterator
from html import escape, unescape
from pathlib import Path

from tunnel.api.registry import BRIEF, STEPS, STUDIES
from tunnel.core.errors import InputError
from tunnel.core.fields import keys
from tunnel.core.wording import upper_first
from tunnel.model.circuit import Circuit
from tunnel.model.design import Design
from tunnel.parts import KINDS
from tunnel.physics.methods import METHODS
from tunnel.studies.sweep import DOUBTFUL, OK

# The title of each form of settings, by its table. The first three share the file's top level.
SETTINGS = {
    "tunnel": "Tunnel",
    "walls": "Walls",
    "title_block": "Title block",
    "fluid": "Air or liquid",
    "site": "Room and supply",
    "case": "Cases",
    "usage": "Hours of use",
    "cost": "Costs",
    "tolerance": "Tolerances",
    "heat": "Heat and cooling",
    "flow_quality": "Turbulence",
    "noise": "Noise limits",
    "selection": "Choice of fan",
    "curve": "Its own fan",
    "calibration": "Calibration",
}
_LABELS = {
    "k": "Measured K",
    "rpm": "Shaft speed",
    "max_rpm": "Highest shaft speed",
    "drive_rpm": "Drive's top speed",
    "max_power": "Supply",
    "max_diameter": "Largest wheel",
    "max_delivery": "Longest delivery",
    "energy_price": "Price of a kWh",
    "key": "Input",
    "like": "Same as",
    "us": "US",
    "si": "SI",
    "true": "Yes",
    "false": "No",
}
# The rules whose names do not speak for themselves.
_RULES = {
    "closure": "closure of the loop",
    "fluid": "state of the fluid",
    "mach": "Mach number",
    "range": "range of a formula",
    "site": "room and supply",
}
# Advice that is of another kind on the page, and not only in other words.
_ON_THE_PAGE = {
    "--hours and --energy-price, or [[usage]] and [cost] in the design": "[[usage]] and [cost]",
    ', as in --price "NAME=5000"': "",
    "Give the fan's --curve": "Give the fan's curve under “Its fan”",
    "Give --best to write that one": "Tick “Take the fastest throat” for that one",
    ": --json gives them all": "",
    "or give --speed": "or give them one speed",
    "Give --method": "Give them one method",
    "Give --margin": "Give them one margin",
    "Set compressible = true": "Make it compressible, under “Tunnel”",
    'a circuit = "line"': "a line",
    "now has cooling = ": "now has its cooling set to ",
    "Allow cooling = ": "Set the cooling to ",
    "variable speed: drive = ": "variable speed: set the drive to ",
    " n_s ": " nₛ ",
    " on the saved design": "",
    "For the design's [heat] table: ": "Under [heat], set ",
    "Add a [[component]]": "Add a part",
    "add one to the file": "give one under “Tunnel”",
    "read_curve its rpm": "the curve's shaft speed",
    "read_curve(diameter=)": "its diameter",
}
_TABLE = re.compile(rf"\[\[?({'|'.join(SETTINGS)})\]\]?")
_COMMAND = re.compile(rf"\b([Rr]un) tunnel ({'|'.join(STUDIES)})\b|\btunnel (workshop)(?= says)")
_SETTING = re.compile(r'\b([a-z_]+) = "([^"]*)"')
_FLAG = re.compile(r"(?<![\w-])--([a-z][a-z-]+)")
_MAPPING = re.compile(r'map=\{((?:"[^"]*": "[^"]*"(?:, )?)+)\}')
_BETWEEN_TAGS = re.compile(r"(?<=>)[^<]+")


def _words_of(cls: type) -> Iterator[str]:
    for name, key in keys(cls).items():
        yield name
        yield from key.spec.options() if key.spec.form == "choice" else ()
        for inner in key.spec.classes:
            yield from _words_of(inner)


_SIZES = ("width", "height", "diameter", "chamfer", "area", "perimeter", "shape", "like")
_KEYS = {word for cls in (Design, Circuit, *KINDS.values()) for word in _words_of(cls)}
_KEYS |= {f"{end}_{size}" for end in ("inlet", "outlet", "throat") for size in _SIZES}
_KEYS |= {*KINDS, *(one.name for step in (BRIEF, *STEPS.values()) for one in step.entries)}
# A word of ours, but not within the name of a file.
_KEY = re.compile(r"(?<![\w/-])[a-z]+(?:_[a-z0-9]+)+(?![\w-]|\.\w)")
_METHOD = re.compile(rf"(?<![\w/-])({'|'.join(METHODS)})(?![\w-]|\.\w)")
_IN_A_PATH = re.compile(r"(?<=[\w)])\.([a-z][a-z_]*)\b")


def label_of(name: str) -> str:
    """Return the label of a key, or of one of its choices."""
    return _LABELS.get(name) or upper_first(re.sub("^max ", "highest ", name.replace("_", " ")))


def plain(text: str) -> str:
    """Return a study's text, with each key, table, flag and command named as the page has it."""
    for typed, shown in _ON_THE_PAGE.items():
        text = text.replace(typed, shown)
    text = _SETTING.sub(r"the \1 to \2", text)
    text = _MAPPING.sub(_corrections, text)
    text = _TABLE.sub(lambda table: f"“{SETTINGS[table[1]]}”", text)
    text = _COMMAND.sub(_step, text)
    text = _METHOD.sub(lambda method: upper_first(method[0]), text)
    text = _FLAG.sub(lambda flag: f"the {flag[1].replace('-', ' ')}", text)
    text = _IN_A_PATH.sub(lambda key: f", {key[1]}" if key[1] in _KEYS else key[0], text)
    return _KEY.sub(lambda key: label_of(key[0]).lower() if key[0] in _KEYS else key[0], text)


def _corrections(mapping: re.Match[str]) -> str:
    pairs = re.findall(r'"([^"]*)": "([^"]*)"', mapping[1])
    return "a correction of " + " and ".join(f"“{column}” to {role}" for role, column in pairs)


def _step(command: re.Match[str]) -> str:
    steps = STUDIES[command[2] or command[3]]
    verb = {"Run": "See ", "run": "see "}.get(command[1], "")
    return f"{verb}“{steps[0].title}”" if steps else f"{verb}the report"


def plain_status(status: str) -> str:
    """Return the status of a sweep's point, with the rules that it breaks in words."""
    if status == OK:
        return "Passes"
    first, *rules = status.split()
    if first != DOUBTFUL:
        return upper_first(status)
    return "Look at: " + ", ".join(_RULES.get(rule, rule.replace("-", " ")) for rule in rules)


def plain_html(html: str) -> str:
    return _BETWEEN_TAGS.sub(lambda text: escape(plain(unescape(text[0]))), html)


def plain_error(error: InputError, root: Path) -> str:
    """Return an error as the page shows it, with its files named from the open folder."""
    text = str(error).replace(f"{root}{os.sep}", "")
    if "not valid TOML" in text:  # it is mended in the Text tab, and quotes a line of that
        return text
    return plain(re.sub(r'^component "([^"]*)":', r"\1:", text))
