"""Read a warm-up log, or a table to fit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, about, pick, quote, refuse, slug
from tunnel.core.readout import Readout
from tunnel.core.units import NUMBER, TEMPERATURE, TIME
from tunnel.files.readings.series import one_series
from tunnel.files.tables import claims, mapping, plausible
from tunnel.files.tables.claims import Role
from tunnel.files.tables.reader import Source, read_table
from tunnel.files.tables.table import Reading, Table
from tunnel.files.tables.times import seconds

_TIME = Role("time", TIME, "time", "date x test", by_unit=True)
_DATE = Role("date", None, "date")
AIR_TEMPERATURE = Role(
    "temperature",
    TEMPERATURE,
    "temperature",
    "air test",
    "ambient dew instrument motor reference rise difference",
    by_unit=True,
)
_ANY_TEMPERATURE = AIR_TEMPERATURE._replace(never="ambient dew reference")  # if it is the only one
_MOST_READINGS = (20, 80)  # percentiles
_USUAL_TARGETS = ("friction_factor", "f", "lambda", "k")


class Log(NamedTuple):
    time: Array
    temperature: Array
    lines: Array  # of each reading, in its file
    notes: list[str]
    readout: Readout


def read_warm_up(
    source: Source, reading: Reading, column: str | None = None, series: str | None = None
) -> Log:
    """Read one series of a log: times in s, and temperatures in K."""
    with about(str(source)):
        table = read_table(
            source, reading, lambda one: _log_columns(one, column), "a time and a temperature"
        )
        time, date, temperature = _log_columns(table, column)
        if column is None:
            claims.numbers(table, temperature, _ANY_TEMPERATURE)
        times = seconds(table, time, date)
        temperatures = table.take(temperature, "temperature", TEMPERATURE)
        rows = table.complete(times, temperatures, np.arange(float(times.size)))[-1].astype(int)
        taken = (time, temperature, time if date is None else date)
        rows = one_series(table, times, rows, taken, series)
        # A few error codes are left to the fit, which names them.
        with about(f"column {quote(table.title(temperature))}"):
            plausible.AIR_TEMPERATURE.check(np.percentile(temperatures[rows], _MOST_READINGS))
        lines = np.array([table.rows[row].line for row in rows])
        return Log(times[rows], temperatures[rows], lines, table.notes, table.readout(source))


def _log_columns(table: Table, wanted: str | None) -> tuple[int, int | None, int]:
    first = table.headers[0]
    if not (first.name or claims.best(table, _TIME)) and ":" in table.rows[0].text(0):
        table.headers[0] = evolve(first, given=_TIME.name)  # some loggers leave a clock unheaded
    needed = [_TIME] * (not claims.best(table, _DATE)) + [_ANY_TEMPERATURE] * (wanted is None)
    claims.require(table, *needed, known=[_DATE])
    if wanted is None:
        columns = claims.best(table, AIR_TEMPERATURE) or claims.best(table, _ANY_TEMPERATURE)
    else:
        name = pick("column", wanted, [header.name for header in table.headers])
        columns = [index for index, header in enumerate(table.headers) if header.name == name]
    return *_time_columns(table), claims.one_of(table, AIR_TEMPERATURE, columns) or 0


def _time_columns(table: Table) -> tuple[int, int | None]:
    """Return the column of the time, and that of any date beside it.

    A date alone may hold the time too.
    """
    dates, times = claims.best(table, _DATE), claims.best(table, _TIME)
    # Elapsed seconds and the clock say the same, and the seconds cannot be misread.
    elapsed = [column for column in times if table.headers[column].unit(TIME)]
    if len(times) > 1 and len(elapsed) == 1 and table.headers[elapsed[0]].unit(TIME) != "ms":
        times = elapsed
    time = claims.one_of(table, _TIME, times or dates[:1])
    assert time is not None
    return time, next((column for column in dates if column != time), None)


def read_columns(
    source: Source, reading: Reading, variables: Sequence[str] = (), target: str | None = None
) -> tuple[dict[str, Array], list[str], Readout]:
    """Read the variables, or every column of numbers, with the target last.

    No unit is converted.
    """
    with about(str(source)):
        table = read_table(source, reading, _names, "each variable")
        names, numeric = _names(table), []
        for index, name in enumerate(names):
            named = name not in ("", mapping.UNUSED)
            if name in _USUAL_TARGETS or (named and table.holds_numbers(index)):
                numeric.append(name)
            elif name or any(table.cells(index)):
                table.notes.append(f"Not used: column {index + 1}, {quote(name)}.")
        refuse(len(set(numeric)) < len(numeric), "two columns have the same name")
        refuse(len(numeric) < 2, "a fit needs two columns of numbers, each with a header")
        usual = [name for name in numeric if name in _USUAL_TARGETS]
        last = pick("column", target, numeric) if target else (usual or numeric)[-1]
        wanted = [pick("column", name, numeric) for name in variables] or numeric
        chosen = [*(name for name in dict.fromkeys(wanted) if name != last), last]
        roles = ["variable"] * (len(chosen) - 1) + ["target"]
        pairs = zip(map(names.index, chosen), roles, strict=True)
        columns = table.complete(*(table.take(column, role, NUMBER) for column, role in pairs))
        return dict(zip(chosen, columns, strict=True)), table.notes, table.readout(source)


def _names(table: Table) -> list[str]:
    if not any(header.name for header in table.headers):
        example = table.option(("x", 0, ""), ("k", 1, ""))
        raise InputError(f"it has no header. Name its columns, as in {example}")
    return [re.sub(r"\W+", "_", slug(header.name)) for header in table.headers]
