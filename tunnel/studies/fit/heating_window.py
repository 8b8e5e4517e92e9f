"""Find the part of a log in which the tunnel runs: after any idle start, and before any stop."""

from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.studies.fit.wild_readings import noise_of

# Our own limits.
_NOISE_BAND = 8.0  # standard deviations
_LEAST_FALL = 0.08  # a share of the rise so far
_RISING = 0.25  # a share of the rise: by then the heating has surely begun
_SMOOTH_ENOUGH = 0.005  # the noise that smoothing may leave, as a share of the range
_LEAST_GAIN_IN_FIT = 12.0  # an F-ratio, by which a late start must fit better
_MOST_POINTS = 300  # on each side of the start, that the search for it looks at


class Window(NamedTuple):
    """When the heating starts and stops, in s from the first reading.

    Each is None if the log does not show it.
    """

    start: float | None
    stop: float | None
    restart: float | None = None  # by when a later run has warmed the air again


def heating_window(time: Array, temperature: Array) -> Window:
    """Find when the first heating starts and stops, however long the log runs on.

    `time` is in order, from zero. A log that cools is treated as its mirror image.
    """
    gain = temperature - temperature[0]
    noise = noise_of(gain)
    smooth = _smoothed(gain, noise)
    direction = np.sign(smooth[np.argmax(abs(smooth) > 2 * _RISING * abs(smooth).max())]) or 1.0
    gain, smooth = gain * direction, smooth * direction
    last = _last_heated(smooth, noise)
    if last is None:
        return Window(_start(time, gain, smooth), None)
    running, after = slice(last + 1), smooth[last:]
    again = np.flatnonzero(after - np.minimum.accumulate(after) > 2 * _RISING * smooth[last])
    return Window(
        _start(time[running], gain[running], smooth[running]),
        float(time[last]),
        float(time[last + again[0]]) if again.size else None,
    )


def _smoothed(values: Array, noise: float) -> Array:
    """Return a running median that is no wider than the noise needs, so a short run survives."""
    from scipy.ndimage import median_filter

    needed = (noise / (_SMOOTH_ENOUGH * np.ptp(values))) ** 2
    reach = int(min(needed / 2, values.size // 40, 25))
    return np.asarray(median_filter(values, 2 * reach + 1, mode="nearest"))


def _last_heated(smooth: Array, noise: float) -> int | None:
    """Return the index of the last reading before the first lasting fall."""
    peak = np.maximum.accumulate(smooth)
    has_fallen = peak - smooth > np.maximum(_LEAST_FALL * peak, _NOISE_BAND * noise)
    has_fallen &= peak > _RISING * peak[-1]
    lasting = np.flatnonzero(has_fallen[:-1] & has_fallen[1:])
    if not lasting.size:
        return None
    fallen = lasting[0]
    return int(np.flatnonzero(smooth[:fallen] >= peak[fallen] - noise)[-1])


def _start(time: Array, gain: Array, smooth: Array) -> float | None:
    from scipy.optimize import minimize_scalar

    rising = int(np.argmax(smooth > _RISING * smooth.max()))
    if rising < 2 or time.size - rising < 3 or time[rising] <= time[1] or time[rising] == time[-1]:
        return None
    # A long wait is cut to the length of the run, since the room drifts meanwhile.
    first = min(int(np.searchsorted(time, 2 * time[rising] - time[-1])), rising - 2)
    near = np.unique(np.geomspace(1, time.size, _MOST_POINTS).astype(int)) - 1
    kept = np.unique(np.clip([rising - near, rising + near], first, time.size - 1))
    offset, risen = time[first], time[rising] - time[first]
    time, gain = time[kept] - offset, gain[kept]

    starts = np.union1d(np.linspace(0.0, risen, 25), risen - np.geomspace(1e-3, 1, 13) * risen)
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
    is_late = first > 0 or (better and found.x >= 0.9 * time[1] > 0)
    return float(found.x + offset) if is_late else None


def _squares(time: Array, gain: Array, start: float) -> float:
    """Return the sum of squares of the best exponential that starts then.

    It rises from the level before that time.
    """
    since = np.maximum(time - start, 0.0)
    level = gain - gain[since == 0].mean()

    def tried(constants: Array) -> Array:
        shapes = -np.expm1(-since / constants[:, None])
        return np.asarray(level @ level - (shapes @ level) ** 2 / np.sum(shapes**2, axis=1))

    constants = time[-1] * np.geomspace(1e-4, 1e2, 49)
    for span in (1.35, 1.03, 1.003):
        constants = constants[tried(constants).argmin()] * np.geomspace(1 / span, span, 21)
    return float(tried(constants).min())
