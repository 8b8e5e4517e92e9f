"""Tell apart the sensors, or the runs, that share one column of a log."""

from collections.abc import Collection
from itertools import pairwise

import numpy as np

from tunnel.core.arrays import Array, Indices
from tunnel.core.errors import InputError, about, argument, pick, quote, refuse, slug
from tunnel.files.tables.lexicon import words_of
from tunnel.files.tables.table import Table

_LABELS = {"sensor", "channel", "ch", "probe", "id", "run", "test", "trial", "capteur", "voie"}
# Our own limits.
_MOST_SERIES = 32
_LEAST_READINGS = 3  # of a sensor
_LEAST_RUN = 5  # readings, on average. A log with shorter stretches is only out of order


def one_series(
    table: Table, times: Array, rows: Indices, taken: Collection[int], wanted: str | None
) -> Indices:
    """Return which of a log's `rows` are one sensor's in one run, or refuse a mixture.

    `taken` are the columns of the time and the temperature, and `wanted` names a series.
    """
    for column in (one for one in range(len(table.headers)) if one not in taken):
        if named := _by_label(table, column, times, rows):
            table.use(column, "series")
            names = ", ".join(map(quote, named))
            cause = f"column {quote(table.title(column))} names {len(named)} series: {names}."
            if (strays := np.setdiff1d(rows, np.concatenate([*named.values()]))).size:
                table.notes.append(f"Left out, as in none of its series: {table.at_rows(strays)}.")
            rows, wanted = _chosen(table, named, wanted, cause), None
            break
    if len(runs := _by_restart(times, rows)) > 1:
        restarts = table.at_rows(one[0] for one in list(runs.values())[1:])
        cause = (
            f"the time starts again at {restarts}. If it is all one run, correct the times. "
            f"If not, it holds runs 1 to {len(runs)}."
        )
        return _chosen(table, runs, wanted, cause)
    refuse(
        wanted is not None, f"{argument('series')}: no column names a series, and the time runs on"
    )
    steps = np.diff(times[rows])
    if (steps < 0).any() and (steps > 0).any():
        table.notes.append("The readings are not in order of time, and have been sorted.")
    return rows


def _chosen(table: Table, series: dict[str, Indices], wanted: str | None, cause: str) -> Indices:
    if wanted is None:
        raise InputError(f"{cause} Choose one with {argument('series')}.")
    with about(argument("series")):
        name = pick("series", wanted, series)
    table.notes.append(f"Of its {len(series)} series, only {quote(name)} is read.")
    return series[name]


def _by_label(table: Table, column: int, times: Array, rows: Indices) -> dict[str, Indices]:
    """Return the rows of each name in a column, if those names mark separate series."""
    is_label = bool(_LABELS & set(words_of(table.headers[column].name)))
    if table.holds_numbers(column) and not is_label:
        return {}
    labels = np.array([slug(text) for text in table.texts(column)])[rows]
    names = list(dict.fromkeys(labels.tolist()))
    if len(names) > _MOST_SERIES:
        return {}
    # A name that is blank or mistyped in a row or two makes no series.
    named = {name: rows[labels == name] for name in names if name}
    series = {name: one for name, one in named.items() if one.size >= _LEAST_READINGS}
    if len(series) < 2:
        return {}
    take_turns = np.mean(labels[1:] != labels[:-1]) > 0.5
    share_times = not _is_in_order(times[rows]) and all(
        _is_in_order(times[one]) for one in series.values()
    )
    return series if is_label or take_turns or share_times else {}


def _is_in_order(times: Array) -> bool:
    return bool((np.diff(times) > 0).all() or (np.diff(times) < 0).all())


def _by_restart(times: Array, rows: Indices) -> dict[str, Indices]:
    """Return the rows of each run, by its number. A run covers the same times as the one before."""
    own = times[rows]
    own = own if np.median(np.diff(own, prepend=own[0])) >= 0 else -own  # the newest may be first
    backward = (np.flatnonzero(np.diff(own) < 0) + 1).tolist()
    if _LEAST_RUN * (len(backward) + 1) > rows.size:
        return {}
    restarts = []
    for earlier, later in pairwise(np.split(np.arange(rows.size), backward)):
        repeated = (own[later] >= own[earlier[0]]) & (own[later] <= own[earlier[-1]])
        if np.count_nonzero(repeated) > 1:
            restarts.append(later[0])
    return {str(number): run for number, run in enumerate(np.split(rows, restarts), 1)}
