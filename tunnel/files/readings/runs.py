"""Read what was measured on a built tunnel: a row for each run, or a row for each tap."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, about, quote, refuse
from tunnel.core.readout import Readout
from tunnel.core.units import FREQUENCY, POWER, PRESSURE, SHAFT_SPEED, SPEED
from tunnel.files.readings import air_state, taps
from tunnel.files.tables import claims, plausible
from tunnel.files.tables.claims import Match, Role
from tunnel.files.tables.kinds import power_kind_of
from tunnel.files.tables.lexicon import meanings_in, words_of
from tunnel.files.tables.reader import Source, read_table
from tunnel.files.tables.table import Reading, Table
from tunnel.measurements.gauges import Gauge
from tunnel.measurements.runs import Runs
from tunnel.model.circuit import Circuit

_SPEED = Role("speed", SPEED, "speed|velocity", "air test", "fan tip motor", by_unit=True)
_DYNAMIC = Role(
    "dynamic pressure", PRESSURE, "dynamic|velocity pressure|pitot|q", "pressure test difference"
)
_RPM = Role("rpm", SHAFT_SPEED, "rpm|speed", "fan wheel shaft", "motor highest", by_unit=True)
_MOTOR_RPM = _RPM._replace(also="motor drive shaft", never="highest")
_FREQUENCY = Role("inverter frequency", FREQUENCY, "frequency", "drive motor speed", by_unit=True)
_POWER = Role(
    "power",
    POWER,
    "power|shaft|electrical|input",
    "fan motor drive wheel total",
    "sound air nameplate",
    True,
)
_TEST_SPEEDS = plausible.Plausible("a test speed", SPEED, 1e-3, 400.0, "Leave out a row at rest.")
Columns = dict[str | Gauge, Array]


class Measured(NamedTuple):
    runs: Runs
    notes: list[str]
    readout: Readout


def read_runs(source: Source, reading: Reading, circuit: Circuit, *, with_drive: bool) -> Measured:
    """Read the runs of a built tunnel.

    A table that has the drive's readings may give a shaft speed in place of a test speed.
    """

    def usable(table: Table) -> None:
        trial = table.copy()
        if (
            not (with_drive and claims.best(table, _MOTOR_RPM))
            and _speed(trial, circuit, {}) is None
        ):
            claims.require(table, _SPEED)

    with about(str(source)):
        table = read_table(source, reading, usable, "a test speed, and what was read at it")
        columns, by_tap = _columns(table, circuit, with_drive=with_drive)
        if not (with_drive or any(isinstance(name, Gauge) for name in columns)):
            claims.require(table, Role("fan total pressure", PRESSURE, "fan"), known=[_SPEED])
            raise InputError('no column gives a pressure, as "fan total pressure (Pa)" would')
        key = columns.get("speed", columns.get("rpm"))
        assert key is not None
        rows = table.complete(key, np.arange(float(key.size)))[1].astype(int)
        if with_drive and (key[rows] == 0).any():
            table.notes.append(f"Left out, as at rest: {table.at_rows(rows[key[rows] == 0])}.")
            rows = rows[key[rows] != 0]
        refuse(not rows.size or key[rows] <= 0, "a speed is zero or negative: leave that row out")
        for name, values in columns.items() if not by_tap else ():
            if (gaps := rows[np.isnan(values[rows])]).size:
                table.notes.append(f"Left out, for an empty cell: {name} at {table.at_rows(gaps)}.")
        columns = {name: values[rows] for name, values in columns.items()}
        columns.setdefault("speed", np.full(rows.size, np.nan))
        runs = Runs(_merged(columns) if by_tap else columns)
        readout = table.readout(source, {"density", "altitude", "temperature"})
        return Measured(runs, list(dict.fromkeys(table.notes)), readout)


def _columns(table: Table, circuit: Circuit, *, with_drive: bool) -> tuple[Columns, bool]:
    """Return a table's readings, and whether each row is one tap."""
    readers: dict[str, Callable[[Table], float | Array | None]] = {
        "temperature": air_state.temperature_in,
        "barometer": air_state.barometer_in,
    }
    found: Columns = {
        name: column
        for name, read in readers.items()
        if (column := _spread(table, read(table))) is not None
    }
    if (speed := _speed(table, circuit, found)) is not None:
        found["speed"] = speed
    found |= _drive(table) if with_drive else {}
    if down := _taps_down(table, circuit):
        return found | down, True
    for index, gauge in taps.gauges_in(table, circuit).items():
        found[gauge] = table.take(index, taps.described(gauge), PRESSURE)
    return found, False


def _speed(table: Table, circuit: Circuit, air: Columns) -> Array | None:
    if (column := claims.claim(table, _SPEED)) is not None:
        return claims.numbers(table, column, _SPEED)
    if (column := claims.claim(table, _DYNAMIC, Match.WHOLLY)) is None:
        return _spread(table, air_state.stated(table, _SPEED, _TEST_SPEEDS, columns=False))
    dynamic = claims.numbers(table, column, _DYNAMIC)
    refuse(dynamic <= 0, "a dynamic pressure is zero or negative: leave that row out")
    table.notes.append("The test speed is from the pitot tube's reading, in the air of each run.")
    known = np.nan_to_num(dynamic, nan=float(np.nanmax([*dynamic, 1.0])))
    speed = np.sqrt(2 * known / float(circuit.fluid.properties.density))
    for _ in range(3):  # the air is thinner in the test section than at rest
        result = Runs(air | {"speed": speed}).solved(circuit)
        speed = speed * np.sqrt(known / result.stream.working.impact_pressure)
    return np.where(np.isnan(dynamic), np.nan, speed)


def _spread(table: Table, value: float | Array | None) -> Array | None:
    return None if value is None else np.broadcast_to(value, len(table.rows)).astype(float)


def _drive(table: Table) -> Columns:
    found: Columns = {}
    for name, role in (("rpm", _RPM), ("rpm", _MOTOR_RPM), ("frequency", _FREQUENCY)):
        if not found and (column := claims.claim(table, role)) is not None:
            found[name] = claims.numbers(table, column, role)
            table.notes += ["The motor's speed is taken as the fan's."] * (role is _MOTOR_RPM)
    if "rpm" in found:
        plausible.RPM.check(found["rpm"][found["rpm"] != 0])
    for column in claims.matching(table, _POWER):
        header = table.headers[column]
        kind = power_kind_of(header)
        if claims.match_of(header, _POWER) == Match.UNIT:
            continue
        name = "shaft_power" if kind == "shaft" else "input_power"
        if name in found:
            claims.one_of(
                table,
                _POWER._replace(name="electrical power"),
                list(claims.matching(table, _POWER)),
            )
        if kind is None and not meanings_in(header.name) & {"drive", "input"}:
            table.notes.append(
                f"{quote(table.title(column))} is taken as electrical, as a meter reads."
            )
        read_as = "shaft power" if kind == "shaft" else "electrical power"
        found[name] = claims.numbers(table, column, _POWER, read_as)
    return found


def _taps_down(table: Table, circuit: Circuit) -> Columns:
    """Read taps from a column that names each, beside a column of pressures."""
    pressures = [
        i
        for i, one in enumerate(table.headers)
        if one.unit(PRESSURE)
        and not (claims.match_of(one, air_state.AMBIENT) or claims.match_of(one, _DYNAMIC))
    ]
    labels = [
        i for i in range(len(table.headers)) if not table.holds_numbers(i) and all(table.cells(i))
    ]
    names = {word for place in circuit.placements for word in words_of(place.name)}
    labels = [i for i in labels if all(names & set(words_of(one)) for one in table.texts(i))]
    if len(pressures) != 1 or not labels:
        return {}
    table.use(labels[0], "tap")
    values = table.take(pressures[0], "pressure at that tap", PRESSURE)
    kind = "total " * ("total" in meanings_in(table.headers[pressures[0]].name))
    found: Columns = {}
    for row, text in enumerate(table.texts(labels[0])):
        with about(table.at_rows([row])):
            gauge = taps.gauge_named(kind + text, circuit)
        if gauge is not None:
            found.setdefault(gauge, np.full(values.size, np.nan))[row] = values[row]
    return found


def _merged(columns: Columns) -> Columns:
    """Merge the rows of single taps at one speed into one run."""
    speeds, run = np.unique(columns["speed"], return_inverse=True)
    merged: Columns = {}
    for name, values in columns.items():
        known = np.isfinite(values)
        counts = np.bincount(run[known], minlength=speeds.size)
        sums = np.bincount(run[known], values[known], speeds.size)
        merged[name] = np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)
    return merged
