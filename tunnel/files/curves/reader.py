"""Read vendors' fan curves: one fan or several, in one file or a folder of them."""

import math
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from attrs import evolve

from tunnel.core.errors import InputError, about, pick, quote, refuse
from tunnel.core.readout import Readout
from tunnel.core.units import SPEED, show
from tunnel.fans.drives.frequency import rpm_per_hertz
from tunnel.fans.performance.quotation import Quotation, Setting
from tunnel.fans.performance.vendor_curve import LEAST_POINTS, Points
from tunnel.files import disk
from tunnel.files.curves import columns as curve_columns
from tunnel.files.curves import octaves, two_figures
from tunnel.files.curves.columns import Fan, fans_across
from tunnel.files.curves.facts import (
    LIMITS,
    is_a_liquid,
    speeds_named,
    stated_in,
    title_of,
    with_hub_ratio,
)
from tunnel.files.curves.points import MOST_CURVES, Curve, columns_of, curves_down, points_of
from tunnel.files.tables import claims, kinds
from tunnel.files.tables.lexicon import words_of
from tunnel.files.tables.reader import read_tables
from tunnel.files.tables.table import Reading, Table
from tunnel.parts.datasheet import Datasheet

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".lvm", ".xlsx", ".xls", ".ods")
_SETTING_IN_NAME = re.compile(r"(?:^|\s)(?:at )?(-?\d+(?:[.,]\d+)?) ?(rpm|deg|°)$")
_LAYOUTS = (octaves.named_bands, two_figures.as_two_points)
# For each fact, what a line may speak of that would have given it.
_MATTERS = {
    "density": ("density", "temperature", "altitude"),
    "rpm": ("rpm", "frequency"),
    "diameter": ("diameter",),
}
_FASTEST_TIP = 600.0  # m/s: beyond any fan, and most compressors


class Found(NamedTuple):
    points: Points
    stated: dict[str, Any]  # by its file
    notes: list[str]
    readout: Readout


def read_quotations(path: Path, given: Datasheet) -> list[Quotation]:
    """Read every fan in a file.

    `given` supplies what the file does not state, and its `name` picks one of several fans.
    """
    with about(str(path)):
        found = list(_found(path, given))
        fans = _fans(found, path.stem)
        if given.name is not None and len(found) > 1:
            # One of a fan's shaft speeds may be named alone, as "A at 960 rpm".
            singles = [(one.stated["name"], [one]) for one in found]
            wanted = pick("fan", given.name, dict(fans + singles))
            fans = [fan for fan in fans if fan[0] == wanted] or [
                fan for fan in singles if fan[0] == wanted
            ]
    quotations = []
    for name, members in fans:
        label = f"{path}: {quote(name)}" if len(fans) > 1 else str(path)
        notes, settings = [], []
        for points, stated, own_notes, _ in members:
            notes += own_notes + [
                f"The file states its {key.replace('_', ' ')}, so the one given is not used."
                for key, value in given.stated().items()
                if key not in ("name", "blade_angle") and stated.get(key, value) != value
            ]
            with about(label):
                sheet = _credible(evolve(given, **{"blade_angle": None} | stated))
            settings.append(Setting(points, sheet))
        readouts = tuple({id(one.readout): one.readout for one in members}.values())
        picked = name if len(fans) > 1 else given.name
        reading = evolve(given, file=os.path.abspath(path), name=picked)  # noqa: PTH100
        quotations.append(
            Quotation(
                name,
                tuple(settings),
                tuple(notes),
                path,
                label,
                given.blade_angle,
                readouts,
                reading,
            )
        )
    return quotations


def _found(path: Path, given: Datasheet) -> Iterator[Found]:
    reading = Reading(given.sheet, given.decimal, given.map or (), given.encoding)
    tables = read_tables(path, reading, _usable, "a flow and a pressure", _LAYOUTS)
    refuse(len(tables) > MOST_CURVES, f"holds more than the limit of {MOST_CURVES} curves")
    for table in tables:
        title = title_of(table) or table.sheet.name if len(tables) > 1 else ""
        yield from _in_table(table, path, given, title)


def _usable(table: Table) -> None:
    fans_across(table)
    if len(table.rows) == 1:
        raise InputError(
            f"a curve needs {LEAST_POINTS} different flows, and this has 1. A free-air rating is "
            "not a curve: ask for one, or for its highest flow and its highest pressure."
        )


def _in_table(table: Table, path: Path, given: Datasheet, title: str) -> list[Found]:
    facts, found = stated_in(table), []
    fans, spectra = fans_across(table), octaves.levels_in(table)
    for fan in fans:
        headed = _header_facts(table, fan)
        if "rpm" not in facts | headed and given.rpm is None:
            fan = _with_motor_speed(table, fan)
        columns = columns_of(table, fan, spectra)
        for curve in curves_down(table, fan, columns):
            own = " ".join(filter(None, (curve.name, fan.label)))
            name = own or facts.get("name") or title or path.stem
            if name[:1].isdigit() and name.endswith("rpm") and " at " not in name:
                name = f"{facts.get('name') or path.stem} at {name}"
            stated = with_hub_ratio(facts | curve.constants | headed | {"name": name}, given)
            if "frequency" in curve.constants and "rpm" not in curve.constants | headed:
                stated |= _at_frequency(evolve(given, **with_hub_ratio(facts, given)), curve)
            density = stated.get("density", given.density)
            points, implied, notes = points_of(table, fan, columns, curve, density)
            if spectra is not None and points.sound_power is not None:
                implied |= octaves.usual(spectra[curve.rows])
            found.append((points, stated | implied, notes))
    known = {*given.stated(), *(key for _, stated, _ in found for key in stated)}
    matters = {meaning for key in _MATTERS.keys() - known for meaning in _MATTERS[key]}
    readout, shared = table.readout(path, matters), list(dict.fromkeys(table.notes))
    return [Found(points, stated, shared + notes, readout) for points, stated, notes in found]


def _at_frequency(sheet: Datasheet, curve: Curve) -> dict[str, float]:
    """Return the shaft speed of a curve that a column gives only the frequency of."""
    frequency = curve.constants["frequency"]
    return {"rpm": frequency * rpm_per_hertz(sheet.rpm, sheet.frequency, sheet.poles)}


def _header_facts(table: Table, fan: Fan) -> dict[str, Any]:
    header = table.headers[fan.columns["pressure"]]
    if words_of(str(header)) == ["psf"] and not header.given:
        raise InputError(
            '"psf" could be fan static pressure with no unit, or pounds to the square foot. '
            'Write "psf (Pa)", or "total pressure (psf)".'
        )
    facts: dict[str, Any] = {"pressure_kind": kinds.pressure_kind_of(header)}
    if "power" in fan.columns:
        facts["power_kind"] = kinds.power_kind_of(table.headers[fan.columns["power"]])
    if len(speeds := speeds_named(fan.label) or speeds_named(header.text)) == 1:
        facts["rpm"] = speeds.pop()
    if (named := _SETTING_IN_NAME.search(fan.label)) and named[2] != "rpm":
        facts["blade_angle"] = math.radians(float(named[1].replace(",", ".")))
    return {key: value for key, value in facts.items() if value is not None}


def _with_motor_speed(table: Table, fan: Fan) -> Fan:
    """Take a motor's speed as the fan's, if nothing else gives that.

    Any mention of a belt rules it out.
    """
    column = claims.claim(table, curve_columns.MOTOR_SPEED, claims.Match.WHOLLY)
    text = " ".join(map(table.sheet.as_typed, table.remarks))
    if column is None or "rpm" in fan.columns or re.search("(?i)belt|courroie|riemen|pulley", text):
        return fan
    table.notes.append("Only its motor's speed is given. The fan is taken to be driven directly.")
    return fan._replace(columns=fan.columns | {"rpm": column})


def _fans(found: list[Found], stem: str) -> list[tuple[str, list[Found]]]:
    """Group curves by fan.

    Those that differ only in blade angle or in shaft speed are one fan's.
    """
    groups: dict[tuple[Any, ...], list[Found]] = {}
    for one in found:
        model = _SETTING_IN_NAME.sub("", one.stated["name"]) or stem
        groups.setdefault((model, one.stated.get("diameter")), []).append(one)
    fans = []
    for (model, _), members in groups.items():
        settings = [(one.stated.get("blade_angle"), one.stated.get("rpm")) for one in members]
        alike = len({(angle is None, rpm is None) for angle, rpm in settings}) == 1
        if alike and 1 < len(set(settings)) == len(members):
            fans.append((model, members))
        else:
            fans += [(one.stated["name"], [one]) for one in members]
    return fans


def _credible(sheet: Datasheet) -> Datasheet:
    for key, limits in LIMITS.items():
        if (value := getattr(sheet, key)) is not None and not (
            key == "density" and is_a_liquid(value)
        ):
            limits.check(getattr(sheet, key))
    tip = math.pi * (sheet.diameter or 0) * (sheet.rpm or 0) / 60
    refuse(
        tip > _FASTEST_TIP,
        lambda _: (
            f"its diameter and shaft speed give a tip speed of {show(tip, SPEED, 3)}. "
            "Check their units."
        ),
    )
    return sheet


def catalog_files(folder: Path) -> list[Path]:
    """Return a folder's tables, without hidden files and a spreadsheet's lock files."""
    with about(str(folder)):
        disk.check_allowed(folder)
    try:
        files = sorted(folder.iterdir())
    except (OSError, ValueError) as error:
        raise InputError(f"{folder}: cannot be read as a folder: {error}") from None
    files = [
        one for one in files if one.suffix.lower() in TABLE_SUFFIXES and one.name[0] not in ".~"
    ]
    refuse(not files, f"{folder}: holds no file that ends in {', '.join(TABLE_SUFFIXES)}")
    refuse(len(files) > MOST_CURVES, f"{folder}: holds more than the limit of {MOST_CURVES} files")
    return files
