"""Find the part of a log in which the tunnel runs: after any idle start, and before any stop."""

from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array

# Our own limits.
_NOISE_BAND = 4.0  # standard deviations
_LEAST_FALL = 0.08  # a share of the rise, from the peak to the end of the log
_RISING = 0.25  # a share of the rise: by then the heating has surely begun
_LEAST_GAIN_IN_FIT = 12.0  # an F-ratio, by which a late start must fit better
_MOST_POINTS = 600  # that the search for the start looks at
_MAD_OF_THIRD_DIFFERENCES = 0.6745 * 20**0.5


class Window(NamedTuple):
    """When the heating starts and stops, in s from the first reading.

    Each is None if the log does not show it.
    """

    start: float | None
    stop: float | None


def heating_window(time: Array, temperature: Array) -> Window:
    """Find when the heating starts and stops.

    `time` is in order, from zero. A log that cools is treated as its mirror image.
    """
    gain = temperature - temperature[0]
    gain = gain * np.sign(gain[np.argmax(abs(_smoothed(gain)))])
    stop = _stop(time, gain)
    running = time <= (np.inf if stop is None else stop)
    return Window(_start(time[running], gain[running]), stop)


def _stop(time: Array, gain: Array) -> float | None:
    smooth, noise = _smoothed(gain), _noise(gain)
    fall = max(_LEAST_FALL * smooth.max(), 2 * _NOISE_BAND * noise)
    if smooth.max() - smooth[-2:].max() <= fall:
        return None
    return float(time[np.flatnonzero(smooth >= smooth.max() - noise)[-1]])


def _noise(values: Array) -> float:
    return float(np.median(abs(np.diff(values, 3)))) / _MAD_OF_THIRD_DIFFERENCES


def _start(time: Array, gain: Array) -> float | None:
    from scipy.optimize import minimize_scalar

    step = 1 + time.size // _MOST_POINTS
    time, gain = time[::step], gain[::step]
    rising = int(np.argmax(_smoothed(gain) > _RISING * _smoothed(gain).max()))
    if rising < 2 or time.size - rising < 3 or time[rising] <= time[1] or time[rising] == time[-1]:
        return None
    starts = np.linspace(0.0, time[rising], 25)
    best = int(
        np.clip(np.argmin([_squares(time, gain, one) for one in starts]), 1, starts.size - 2)
    )
    found = minimize_scalar(
        lambda start: _squares(time, gain, start),
        bounds=(starts[best - 1], starts[best + 1]),
        method="bounded",
    )
    late, at_once = float(found.fun), _squares(time, gain, 0.0)
    better = (at_once - late) * (time.size - 4) > _LEAST_GAIN_IN_FIT * abs(late)
    return float(found.x) if better and found.x >= 0.9 * time[1] > 0 else None


def _smoothed(values: Array) -> Array:
    """Return a running median, which a lone wild reading does not move."""
    from scipy.ndimage import median_filter

    return np.asarray(median_filter(values, 2 * min(values.size // 40, 25) + 1, mode="nearest"))


def _squares(time: Array, gain: Array, start: float) -> float:
    """Return the sum of squares of the best exponential that starts then.

    It rises from the level before that time.
    """
    since = np.maximum(time - start, 0.0)
    level = gain - gain[since == 0].mean()

    def tried(constants: Array) -> Array:
        shapes = -np.expm1(-since / constants[:, None])
        return np.asarray(level @ level - (shapes @ level) ** 2 / np.sum(shapes**2, axis=1))

    constants = time[-1] * np.geomspace(1e-3, 1e2, 41)
    for span in (1.35, 1.03, 1.003):
        constants = constants[tried(constants).argmin()] * np.geomspace(1 / span, span, 21)
    return float(tried(constants).min())
