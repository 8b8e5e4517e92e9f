"""Fit T = T0 + rise (1 - exp(-t / tau)) to a log, with T0 its level when the heating starts."""

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, refuse
from tunnel.core.findings import Finding
from tunnel.core.units import FRACTION, TIME, show
from tunnel.measurements.least_squares import Estimate, covariance
from tunnel.studies.fit.heating_window import Window, heating_window

LEAST_READINGS = 5
# Our own limits. A log shorter than one time constant has not shown where it levels off.
_LEAST_TIME_CONSTANTS = 1.0
_SETTLED_TIME_CONSTANTS = 3.0
_LARGEST_RELATIVE_ERROR = 0.5
_SEARCH = (1e-4, 1e3)  # time constants, over the log's duration


@frozen(kw_only=True, eq=False)
class WarmUpFit:
    time: Array
    temperature: Array
    rise: Estimate
    time_constant: Estimate
    rise_with_time: float  # their covariance
    window: Window
    logged: tuple[Array, Array]  # every time and temperature, with time from the start of heating

    @property
    def notes(self) -> list[str]:
        start, stop = self.window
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
        covered = float(self.time[-1]) / self.time_constant.value
        if covered >= _SETTLED_TIME_CONSTANTS:
            return []
        needed = _SETTLED_TIME_CONSTANTS * self.time_constant.value
        message = (
            f"It ends at {show(-np.expm1(-covered), FRACTION, 2)} of the fitted rise, so the rest "
            f"is extrapolated. Log for {show(needed, TIME, 2)}."
        )
        return [Finding("log-length", "warning", "Log", message, covered, _SETTLED_TIME_CONSTANTS)]


def fit_warm_up(time: Array, temperature: Array) -> WarmUpFit:
    """Fit an exponential warm-up to times in s and temperatures in K."""
    from scipy.optimize import minimize_scalar

    _check_count(time, "this log")
    order = np.argsort(time, kind="stable")
    time, temperature = time[order] - time.min(), temperature[order]
    refuse(not np.ptp(temperature), "the temperature never changes")
    window = heating_window(time, temperature)
    logged = (time - (window.start or 0.0), temperature)
    time, temperature = _heating(time, temperature, window)
    gain, duration = temperature - temperature[0], float(time[-1])

    def solved(logarithm: float) -> tuple[float, Array]:
        """Return the best rise for a time constant, which is a linear fit, and its residuals."""
        shape = -np.expm1(-time / np.exp(logarithm))
        rise = float(shape @ gain / (shape @ shape))
        return rise, gain - rise * shape

    def squares(logarithm: float) -> float:
        return float(np.sum(solved(logarithm)[1] ** 2))

    grid = np.log(duration * np.geomspace(*_SEARCH, 141))
    best = int(np.clip(np.argmin([squares(one) for one in grid]), 1, grid.size - 2))
    bounds = (grid[best - 1], grid[best + 1])
    logarithm = minimize_scalar(
        squares, bounds=bounds, method="bounded", options={"xatol": 1e-10}
    ).x
    constant, (rise, residuals) = float(np.exp(logarithm)), solved(logarithm)
    if duration < _LEAST_TIME_CONSTANTS * constant:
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
        window=window,
        logged=logged,
    )


def _heating(time: Array, temperature: Array, window: Window) -> tuple[Array, Array]:
    """Return the readings in the window. Those before it give the level from which it starts."""
    running = time <= (np.inf if window.stop is None else window.stop)
    time, temperature = time[running], temperature[running]
    if window.start is not None:
        idle = time <= window.start
        time = np.concatenate([[0.0], time[~idle] - window.start])
        temperature = np.concatenate([[temperature[idle].mean()], temperature[~idle]])
    _check_count(time, "the part of this log in which the temperature rises")
    return time, temperature


def _check_count(time: Array, what: str) -> None:
    if (count := np.unique(time).size) < LEAST_READINGS:
        raise InputError(
            f"a fit needs readings at {LEAST_READINGS} different times, and {what} has {count}"
        )
