"""A log's time column as seconds: elapsed times, clock times, or dates and times."""

import datetime
import re
from contextlib import suppress
from itertools import pairwise

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, quote
from tunnel.core.units import TIME, show
from tunnel.files.tables.table import Table

_DAY = 86400.0
_CLOCK = re.compile(
    r"(?P<date>.*?)[ T,]*(?P<first>\d{1,4})[:h](?P<second>\d\d)(?::(?P<third>\d\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[ap])?(?:\.?m\.?)? ?(?P<zone>Z|UTC|[+-]\d\d:?\d\d)?",
    re.IGNORECASE,
)
_DATE_FORMS = {
    "year first": ("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d"),
    "day first": (
        "%d/%m/%Y",
        "%d.%m.%Y",
        "%d-%m-%Y",
        "%d/%m/%y",
        "%d.%m.%y",
        "%d-%b-%Y",
        "%d-%b-%y",
        "%d %b %Y",
    ),
    "month first": ("%m/%d/%Y", "%m-%d-%Y", "%m/%d/%y", "%b %d, %Y"),
}


def seconds(table: Table, column: int, date_column: int | None = None) -> Array:
    """Return a log's times in s. An empty cell gives NaN."""
    texts = table.texts(column)
    if not any(re.search(r"\d[:h]\d\d", text) and "min" not in text for text in texts):
        return table.take(column, "time", TIME)
    table.use(column, "time", "clock")
    header = table.headers[column]
    filled = [index for index, text in enumerate(texts) if text]
    clocks = []
    for index in filled:
        clock = _CLOCK.fullmatch(texts[index])
        if clock is None:
            raise InputError(f"{table.at_rows([index])}: {quote(texts[index])} is not a time")
        clocks.append(clock)
    dates = [clock["date"] for clock in clocks]
    if date_column is not None and not any(dates):
        table.use(date_column, "date")
        stated = table.texts(date_column)
        dates = [stated[index].removesuffix(" 00:00:00") for index in filled]
    minutes_first = _minutes_first(header.given_unit or str(header), clocks, any(dates))
    times = np.array([_of_day(clock, minutes_first) for clock in clocks])

    if not minutes_first and _is_a_twelve_hour_clock(clocks):
        table.notes.append("Its clock runs from 12 to 1, so it is read as a 12-hour clock.")
        times = np.unwrap(times, period=_DAY / 2)
    elif any(dates):
        times = _dated(times, dates)
    elif not minutes_first:
        # A clock that goes back by more than half a day has passed midnight.
        times = np.unwrap(times, period=_DAY)
    elapsed = np.full(len(texts), np.nan)
    elapsed[filled] = times - times.min()
    return elapsed


def _is_a_twelve_hour_clock(clocks: list[re.Match[str]]) -> bool:
    """Say whether 12:55 is followed by 01:00, with no a.m. or p.m. to tell the halves apart."""
    hours = [int(clock["first"]) for clock in clocks]
    if any(clock["half"] for clock in clocks) or not all(1 <= hour <= 12 for hour in hours):
        return False
    return bool({(12, 1), (1, 12)} & set(pairwise(hours)))


def _minutes_first(header: str, clocks: list[re.Match[str]], dated: bool) -> bool:
    """Say whether 05:30 is minutes and seconds."""
    if dated or any(clock["third"] or clock["half"] for clock in clocks):
        return False
    if re.search(r"(?i)\bm+:ss|\bmin", header) and not re.search(r"(?i)\bh+:m", header):
        return True
    stopwatch = int(clocks[0]["first"]) == 0 or any(int(clock["first"]) > 23 for clock in clocks)
    if stopwatch and not re.search(r"(?i)\bh+:m|\(h\)|clock", header):
        raise InputError(
            f"{quote(clocks[-1][0])} could be hours and minutes, or minutes and seconds. "
            'Head the column "time (hh:mm)" or "time (mm:ss)".'
        )
    return False


def _of_day(clock: re.Match[str], minutes_first: bool) -> float:
    first, second = int(clock["first"]), int(clock["second"])
    third = float((clock["third"] or "0").replace(",", "."))
    if second > 59 or third >= 61:
        raise InputError(f"{quote(clock[0])} is not a time")
    if minutes_first and clock["third"] is None:
        return 60.0 * first + second
    if clock["half"]:
        first = first % 12 + 12 * (clock["half"].lower() == "p")
    zone = re.fullmatch(r"([+-])(\d\d):?(\d\d)", clock["zone"] or "")
    offset = int(zone[1] + "1") * (3600 * int(zone[2]) + 60 * int(zone[3])) if zone else 0
    return 3600.0 * first + 60 * second + third - offset


def _dated(times: Array, dates: list[str]) -> Array:
    readings = {}
    for name, forms in _DATE_FORMS.items():
        if (days := _days(dates, forms)) is not None:
            readings[name] = (days - days[0]) * _DAY + times
    if not readings:
        raise InputError(f"the dates, such as {quote(dates[0])}, are not read. Write 2024-03-31.")
    first, *others = readings.values()
    if others and not np.array_equal(first, others[0]):
        spans = [
            f"{show(float(np.ptp(one)), TIME)} with the {name}" for name, one in readings.items()
        ]
        raise InputError(f"the log lasts {', or '.join(spans)}. Write dates as 2024-03-31.")
    return np.asarray(first)


def _days(dates: list[str], forms: tuple[str, ...]) -> Array | None:
    for form in forms:
        with suppress(ValueError):
            known = {
                date: datetime.datetime.strptime(date, form).toordinal() for date in set(dates)
            }
            return np.array([known[date] for date in dates], dtype=float)
    return None
