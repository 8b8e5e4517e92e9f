"""The points of each curve in a vendor's table."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.errors import about, quote, refuse
from tunnel.core.units import DENSITY, show
from tunnel.fans.curves.pchip import MonotoneCubic
from tunnel.fans.performance.vendor_curve import Points
from tunnel.files.curves import columns as curve_columns
from tunnel.files.curves import octaves
from tunnel.files.curves.columns import ROLES, Fan
from tunnel.files.curves.facts import LIMITS
from tunnel.files.tables import claims, kinds, plausible
from tunnel.files.tables.table import Table
from tunnel.files.text.unit_names import standard_density
from tunnel.physics.constants import GRAVITY, STANDARD_AIR_DENSITY, WATER_DENSITY

MOST_CURVES = 500
_OPTIONAL = ("power", "efficiency", "input_power", "sound_power", "npsh")
_CONSTANTS = ("rpm", "diameter", "density", "blade_angle", "frequency")
_SETTINGS = ("blade_angle", "frequency")
_SAME_SPEED = 0.05  # a measured speed wanders with the load by up to the motor's slip
_MOST_OVERHANG = 0.03  # a share of a digitised series' span, by which it is continued


class Curve(NamedTuple):
    """One curve's rows in a table, and what its columns state of it."""

    name: str
    constants: dict[str, float]
    rows: list[int]


def columns_of(table: Table, fan: Fan, spectra: Array | None) -> dict[str, Array]:
    """Return a fan's columns in SI. `spectra` are the table's octaves, if it has any.

    A motor's efficiency serves only to turn electrical input into shaft power.
    """
    wanted = [key for key in fan.columns if key != "name"]
    power = table.headers[fan.columns["power"]] if "power" in wanted else None
    if power is None or kinds.power_kind_of(power) != "electrical":
        wanted = [key for key in wanted if key != "motor_efficiency"]
    columns = {key: _column(table, fan, key) for key in wanted}
    if "sound_power" not in columns and spectra is not None:
        columns["sound_power"] = octaves.overall(spectra)
    for key in (key for key in fan.own_flows if key in columns):
        own = claims.numbers(table, fan.own_flows[key], ROLES["flow"])
        columns[key] = _at_flows(columns["flow"], own, columns[key])
        table.notes.append(
            f"Its {key.replace('_', ' ')} has flows of its own, and is interpolated to those of "
            f"its pressure, up to {_MOST_OVERHANG * 100:g} % of its span beyond its ends."
        )
    return columns


def _column(table: Table, fan: Fan, key: str) -> Array:
    role, column = curve_columns.role_of(table, key), fan.columns[key]
    if claims.match_of(table.headers[column], role) == claims.Match.NONE:
        role = curve_columns.MOTOR_SPEED
    values = claims.numbers(table, column, role, _read_as(table, key, column))
    limits = plausible.EFFICIENCY if key.endswith("efficiency") else LIMITS.get(key)
    if limits is not None:
        with about(f"column {quote(table.title(column))}"):
            limits.check(values)
    return values


def _read_as(table: Table, key: str, column: int) -> str:
    header = table.headers[column]
    if curve_columns.role_of(table, key) is curve_columns.HEAD:
        return "head"
    if key in ("power", "input_power"):
        return f"{kinds.power_kind_of(header) or ''} power".strip()
    kind = kinds.pressure_kind_of(header) if key in ("pressure", "efficiency") else None
    return f"{kind or ''} {ROLES[key].name}".strip().replace("_rise pressure", " pressure rise")


def _at_flows(flow: Array, own_flow: Array, values: Array) -> Array:
    known = ~np.isnan(own_flow + values)
    flows, first = np.unique(own_flow[known], return_index=True)
    refuse(flows.size < 2, "a series needs two points or more")
    reach = _MOST_OVERHANG * np.ptp(flows)
    within = (flow >= flows[0] - reach) & (flow <= flows[-1] + reach)
    return np.where(within, MonotoneCubic(flows, values[known][first])(flow), np.nan)


def curves_down(table: Table, fan: Fan, columns: dict[str, Array]) -> Iterator[Curve]:
    names = [""] * len(table.rows)
    if "name" in fan.columns:
        table.use(fan.columns["name"], ROLES["name"].name)
        names = table.texts(fan.columns["name"])
    constants = {key: columns[key].tolist() for key in _CONSTANTS if key in columns}
    by_name: dict[str, list[Curve]] = {}
    count, name, curve = 0, "", None
    stated: dict[str, float] = {}
    for row, named in enumerate(names):
        # An empty cell repeats the one above, as merged cells do.
        if named and named != name:
            name, stated, curve = named, {}, None
        stated = stated | {k: v[row] for k, v in constants.items() if not math.isnan(v[row])}
        if curve is None or not _alike(curve.constants, stated):
            known = by_name.setdefault(name, [])
            curve = next((one for one in known if _alike(one.constants, stated)), None)
        if curve is None:
            by_name[name].append(curve := Curve(name, stated, []))
            count += 1
            refuse(count > MOST_CURVES, f"holds more than the limit of {MOST_CURVES} curves")
        curve.rows.append(row)
    for name, curves in by_name.items():
        speeds = {one.constants.get("rpm") for one in curves} - {None}
        for one in curves:
            at_speed = f"{name} at {one.constants.get('rpm', 0):g} rpm".removeprefix(" at ")
            yield one._replace(name=at_speed) if len(speeds) > 1 else one


def _alike(one: dict[str, float], other: dict[str, float]) -> bool:
    return one == other or all(
        math.isclose(one[key], other[key], rel_tol=0 if key in _SETTINGS else _SAME_SPEED)
        for key in one.keys() & other.keys()
    )


def points_of(
    table: Table, fan: Fan, columns: dict[str, Array], curve: Curve, density: float | None
) -> tuple[Points, dict[str, Any], list[str]]:
    """Return a curve's points, what they themselves state of the fan, and notes."""
    rows, notes = np.array(curve.rows), []
    values = {key: column[rows] for key, column in columns.items() if key not in _CONSTANTS}
    unmeasured = np.isnan(values["pressure"]).sum()
    for key in (*_OPTIONAL, "motor_efficiency"):
        if key in values and 2 * np.isnan(values[key]).sum() > rows.size + unmeasured:
            notes.append(f"Its {key.replace('_', ' ')} is missing at most points, and is not used.")
            del values[key]
    keep = ~np.isnan(np.array(list(values.values()))).any(axis=0)
    refuse(not keep.any(), "no row gives both a flow and a pressure")
    if not keep.all():
        notes.append(f"Left out, for an empty cell: {table.at_rows(rows[~keep])}.")
    if standard := standard_density(table.unit_taken(fan.columns["flow"])):
        actual = density or STANDARD_AIR_DENSITY
        values["flow"] = values["flow"] * STANDARD_AIR_DENSITY / actual
        notes.append(
            f"Its flows are standard ones, at {show(standard, DENSITY)}. They are converted to "
            f"actual flows at {show(actual, DENSITY)}."
        )
    # Readings at slightly different speeds and densities are brought to the first by the fan laws.
    ratios = dict.fromkeys(("rpm", "density"), np.ones(rows.size))
    for key in (key for key in ratios if key in curve.constants):
        ratios[key] = np.nan_to_num(curve.constants[key] / columns[key][rows], nan=1)
        if np.ptp(ratios[key]) > 0:
            notes.append(f"Its points differ in {key}, and are brought to that of the first.")
    is_head = curve_columns.gives_a_head(table)
    if is_head:
        values["pressure"] = values["pressure"] * (density or WATER_DENSITY) * GRAVITY
    for key, power in (("flow", 1), ("pressure", 2), ("power", 3), ("input_power", 3)):
        if key in values:
            values[key] = values[key] * ratios["rpm"] ** power * ratios["density"] ** (power > 1)
    values = {key: value[keep] for key, value in values.items()}

    stated: dict[str, Any] = {}
    if (motor := values.pop("motor_efficiency", None)) is not None and "power" in values:
        values["input_power"], values["power"] = values["power"], values["power"] * motor
        stated = {"power_kind": "shaft", "motor_efficiency": motor[values["power"].argmax()]}
        notes.append("Its shaft power is its electrical input times its motor's efficiency.")
    efficiency = table.headers[fan.columns["efficiency"]] if "efficiency" in values else None
    kind = kinds.pressure_kind_of(efficiency) if efficiency else None
    return Points(**values, efficiency_kind=kind, is_head=is_head), stated, notes
