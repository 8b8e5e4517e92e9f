"""Fit T = T0 + rise (1 - exp(-t / tau)) to a log, with T0 its level when the heating starts."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, noting, refuse
from tunnel.core.findings import Finding
from tunnel.core.units import FRACTION, TEMPERATURE, TEMPERATURE_RISE, TIME, show
from tunnel.measurements.least_squares import Estimate, covariance
from tunnel.studies.fit.heating_window import Window, heating_window
from tunnel.studies.fit.wild_readings import stray_reading, wild_readings

LEAST_READINGS = 5
# Our own limits. A log shorter than one time constant has not shown where it levels off.
_LEAST_TIME_CONSTANTS = 1.0
_SETTLED_TIME_CONSTANTS = 3.0
_LARGEST_RELATIVE_ERROR = 0.5
_SEARCH = (1e-4, 1e3)  # time constants, over the log's duration
_POOR_FIT, _LOOSE_FIT = 0.04, 0.02  # the rms residual, over the rise that was logged
_MOST_STRAYS = 8  # that are left out one at a time, and named


class LeftOut(NamedTuple):
    """A wild reading, by its line in the log and its temperature in K."""

    line: int
    temperature: float
    is_first: bool = False


@frozen(kw_only=True, eq=False)
class WarmUpFit:
    time: Array
    temperature: Array
    rise: Estimate
    time_constant: Estimate
    rise_with_time: float  # their covariance
    window: Window
    logged: tuple[Array, Array]  # every time and temperature, with time from the start of heating
    left_out: tuple[LeftOut, ...] = ()

    @property
    def notes(self) -> list[str]:
        start, stop, _ = self.window
        began = "its first reading" if start is None else f"{show(start, TIME, 3)} into the log"
        ended = "its last reading" if stop is None else f"{show(stop, TIME, 3)} into the log"
        left_out = "" if stop is None else " The readings after that are left out."
        return [f"The heating is taken to start at {began}, and to stop at {ended}.{left_out}"]

    def at(self, time: Array) -> Array:
        return np.asarray(
            self.temperature[0] - self.rise.value * np.expm1(-time / self.time_constant.value)
        )

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean((self.at(self.time) - self.temperature) ** 2)))

    def conductance(self, heat_load: float) -> Estimate:
        """Return the conductance, in W/K, with that of any air exchange.

        The log must begin at the room's temperature.
        """
        refuse(self.rise.value < 0, "the log falls, so a heat load gives no conductance")
        value = heat_load / self.rise.value
        return Estimate(value, value * self.rise.standard_error / self.rise.value)

    def heat_capacity(self, heat_load: float) -> Estimate:
        rise, constant = self.rise.value, self.time_constant.value
        variance = (self.rise.standard_error / rise) ** 2
        variance += (self.time_constant.standard_error / constant) ** 2
        variance -= 2 * self.rise_with_time / (rise * constant)
        value = self.conductance(heat_load).value * constant
        return Estimate(value, value * float(np.sqrt(max(variance, 0.0))))

    @property
    def findings(self) -> list[Finding]:
        found = [*self._misfit(), *self._too_short()]
        if self.left_out:
            found.append(Finding("wild-reading", "warning", "Log", _wild_text(self.left_out)))
        if (again := self.window.restart) is not None:
            message = (
                f"The air has warmed again by {show(again, TIME, 3)} into the log. Only the first "
                "run is fitted: give each of the others a file of its own."
            )
            found.append(Finding("log-runs", "warning", "Log", message))
        return found

    def _misfit(self) -> Iterator[Finding]:
        share = self.rms / float(np.ptp(self.temperature))
        misses = (
            f"The curve misses the readings by {show(self.rms, TEMPERATURE_RISE, 2)} rms, which is "
            f"{show(share, FRACTION, 2)} of the rise in the log."
        )
        if share > _POOR_FIT:
            advice = (
                "Do not rely on it. Plot it, and look for a change of speed, a second sensor or a "
                "room that drifts."
            )
            yield Finding("poor-fit", "warning", "Log", f"{misses} {advice}", share, _POOR_FIT)
        elif share > _LOOSE_FIT:
            advice = "One time constant describes this tunnel only roughly."
            yield Finding("poor-fit", "info", "Log", f"{misses} {advice}", share, _LOOSE_FIT)

    def _too_short(self) -> Iterator[Finding]:
        covered = float(self.time[-1]) / self.time_constant.value
        if covered < _SETTLED_TIME_CONSTANTS:
            needed = _SETTLED_TIME_CONSTANTS * self.time_constant.value
            message = (
                f"It ends at {show(-np.expm1(-covered), FRACTION, 2)} of the fitted rise, so the "
                f"rest is extrapolated. Log for {show(needed, TIME, 2)}."
            )
            yield Finding("log-length", "warning", "Log", message, covered, _SETTLED_TIME_CONSTANTS)


def fit_warm_up(time: Array, temperature: Array, lines: Array) -> WarmUpFit:
    """Fit an exponential warm-up to times in s and temperatures in K, less any wild readings.

    `lines` are the readings' lines in their file, by which those left out are named.
    """
    _check_count(time, "this log")
    order = np.argsort(time, kind="stable")
    time, temperature, lines = time[order] - time.min(), temperature[order], lines[order]
    wild = wild_readings(time, temperature)

    def left_out() -> tuple[LeftOut, ...]:
        indices = np.flatnonzero(wild).tolist()
        return tuple(LeftOut(int(lines[i]), float(temperature[i]), i == 0) for i in indices)

    for strays in range(_MOST_STRAYS + 1):
        kept = np.flatnonzero(~wild)
        with noting([_wild_text(left_out())] if wild.any() else []):
            fit = _fitted(time[kept], temperature[kept])
        stray = stray_reading(fit.at(fit.time) - fit.temperature, fit.rise.value)
        if stray is None or strays == _MOST_STRAYS or fit.time.size <= 2 * LEAST_READINGS:
            break
        last = np.count_nonzero(fit.logged[0] <= fit.time[-1]) - 1
        wild[kept[last - (fit.time.size - 1 - stray)]] = True
    return evolve(fit, left_out=left_out())


def _wild_text(left_out: Sequence[LeftOut]) -> str:
    named = [f"line {one.line} ({show(one.temperature, TEMPERATURE)})" for one in left_out]
    more = len(named) - _MOST_STRAYS
    listed = ", ".join(named[:_MOST_STRAYS]) + (f" and {more} more" if more > 0 else "")
    start = " The rise is counted from the first good reading." * left_out[0].is_first
    return f"Left out, as far off the readings on either side: {listed}.{start} Check the sensor."


def _fitted(time: Array, temperature: Array) -> WarmUpFit:
    _check_count(time, "the rest of this log")
    refuse(not np.ptp(temperature), "the temperature never changes")
    offset = float(time[0])
    window = heating_window(time - offset, temperature)
    logged = (time - offset - (window.start or 0.0), temperature)
    time, temperature = _heating(time - offset, temperature, window)
    constant, rise, residuals = _best_exponential(time, temperature - temperature[0])
    if time[-1] < _LEAST_TIME_CONSTANTS * constant:
        raise InputError(
            "the temperature never levels off, so the log fixes no final rise. Log for longer."
        )

    decay = np.exp(-time / constant)
    spread = covariance(np.column_stack([1 - decay, -rise * time / constant * decay]), residuals)
    rise_error, relative_error = np.sqrt(np.diag(spread)).tolist()
    too_fast = np.count_nonzero(time < _SETTLED_TIME_CONSTANTS * constant) < 2
    if too_fast or max(rise_error / (abs(rise) or 1e-12), relative_error) > _LARGEST_RELATIVE_ERROR:
        raise InputError("the readings are too scattered, or too far apart, to fix a warm-up curve")
    return WarmUpFit(
        time=time,
        temperature=temperature,
        rise=Estimate(rise, rise_error),
        time_constant=Estimate(constant, relative_error * constant),
        rise_with_time=float(spread[0, 1]) * constant,
        window=Window(*(None if one is None else one + offset for one in window)),
        logged=logged,
    )


def _best_exponential(time: Array, gain: Array) -> tuple[float, float, Array]:
    """Return the time constant in s and the rise in K that fit best, and the residuals."""
    from scipy.optimize import minimize_scalar

    def solved(logarithm: float) -> tuple[float, Array]:
        """Return the best rise for a time constant, which is a linear fit, and its residuals."""
        shape = -np.expm1(-time / np.exp(logarithm))
        rise = float(shape @ gain / (shape @ shape))
        return rise, gain - rise * shape

    def squares(logarithm: float) -> float:
        return float(np.sum(solved(logarithm)[1] ** 2))

    grid = np.log(time[-1] * np.geomspace(*_SEARCH, 141))
    best = int(np.clip(np.argmin([squares(one) for one in grid]), 1, grid.size - 2))
    bounds = (grid[best - 1], grid[best + 1])
    logarithm = minimize_scalar(
        squares, bounds=bounds, method="bounded", options={"xatol": 1e-10}
    ).x
    return float(np.exp(logarithm)), *solved(logarithm)


def _heating(time: Array, temperature: Array, window: Window) -> tuple[Array, Array]:
    """Return the readings in the window. Those before it give the level from which it starts."""
    running = time <= (np.inf if window.stop is None else window.stop)
    time, temperature = time[running], temperature[running]
    if window.start is not None:
        idle = time <= window.start
        recent = idle & (time >= min(2 * window.start - time[-1], time[idle][-1]))
        time = np.concatenate([[0.0], time[~idle] - window.start])
        temperature = np.concatenate([[temperature[recent].mean()], temperature[~idle]])
    _check_count(time, "the part of this log in which the temperature rises")
    return time, temperature


def _check_count(time: Array, what: str) -> None:
    if (count := np.unique(time).size) < LEAST_READINGS:
        raise InputError(
            f"a fit needs readings at {LEAST_READINGS} different times, and {what} has {count}"
        )
