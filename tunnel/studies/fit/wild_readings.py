"""Find the readings of a log that no tunnel gave: a sensor's reset, an error code, a cut line."""

from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tunnel.core.arrays import Array, Mask

# Our own limits. A jump passes all three of the first.
_JUMP_OVER_NEIGHBOURS = 6.0
_JUMP_OVER_NOISE = 8.0  # standard deviations
_LEAST_JUMP = 0.04  # a share of the log's range
_NEIGHBOURS = 3  # steps on each side
_LONGEST_GLITCH = 3  # readings, unless they are all the same
_MAD = 0.6745  # the median absolute deviation of a normal distribution, in standard deviations
_MAD_OF_THIRD_DIFFERENCES = _MAD * 20**0.5
_COARSE_SENSOR = 0.2  # the share of readings that repeat the one before


def wild_readings(time: Array, temperature: Array) -> Mask:
    """Mark the readings that jump away from the log, and come back or end it.

    `time` is in order. No model of the warm-up is used, so this can go before the fit.
    """
    low, high = np.percentile(temperature, [10, 90])
    least = max(_JUMP_OVER_NOISE * noise_of(temperature), _LEAST_JUMP * (high - low))
    wild = _spikes(temperature, least)
    rest = np.flatnonzero(~wild)
    if np.ptp(time[rest]):
        wild[rest] = _between_jumps(time[rest], temperature[rest], least)
    return wild


def _spikes(temperature: Array, least: float) -> Mask:
    """Mark readings more than `least` K off a running median, which keeps any steady rise."""
    width = 2 * _NEIGHBOURS + 1
    smooth = np.median(sliding_window_view(np.pad(temperature, _NEIGHBOURS, "edge"), width), axis=1)
    steps = np.pad(abs(np.diff(smooth)), _NEIGHBOURS)
    steepest = sliding_window_view(steps, width - 1).max(axis=1)
    return np.asarray(abs(temperature - smooth) > np.maximum(_NEIGHBOURS * steepest, least))


def _between_jumps(time: Array, temperature: Array, least: float) -> Mask:
    """Mark what a median misses: a sensor that sticks, and wild readings at either end."""
    steps = np.diff(temperature)
    jumps = np.flatnonzero(_is_sudden(time, steps) & (abs(steps) > least)).tolist()
    wild = np.zeros(temperature.size, dtype=bool)
    for before, last in pairwise([-1, *jumps, temperature.size - 1]):
        stretch = temperature[before + 1 : last + 1]
        is_glitch = stretch.size <= _LONGEST_GLITCH or not np.ptp(stretch)
        if not is_glitch or 2 * stretch.size >= temperature.size:
            continue
        if before < 0:
            wild[: last + 1] = not _starts_a_steep_rise(steps[last:])
        else:
            wild[before + 1 : last + 1] = last == steps.size or steps[before] * steps[last] < 0
    return wild


def _is_sudden(time: Array, steps: Array) -> Mask:
    intervals = np.diff(time)
    # Across a gap in the log, the temperature has had longer to move.
    rates = abs(steps) / np.maximum(intervals, np.median(intervals[intervals > 0]))
    typical = np.median(sliding_window_view(np.pad(rates, _NEIGHBOURS), _NEIGHBOURS), axis=1)
    beside = np.maximum(typical[: rates.size], typical[_NEIGHBOURS + 1 :])
    return np.asarray(rates > _JUMP_OVER_NEIGHBOURS * beside)


def _starts_a_steep_rise(steps: Array) -> bool:
    """Say whether a first jump and the next two steps shrink alike, as an exponential's do."""
    if steps.size < 3 or steps[0] * steps[1] <= 0:
        return False
    first, second, third = abs(steps[:3])
    return bool(first * third <= 2 * second**2)


def noise_of(values: Array) -> float:
    """Return the standard deviation of a log's noise, or that of its sensor's steps."""
    noise = float(np.median(abs(np.diff(values, 3)))) / _MAD_OF_THIRD_DIFFERENCES
    steps = abs(np.diff(values))
    if np.mean(steps == 0) < _COARSE_SENSOR or np.count_nonzero(steps) < 2 * _NEIGHBOURS:
        return noise
    return max(noise, float(steps[steps > 0].min()) / 12**0.5)


def stray_reading(residuals: Array, rise: float) -> int | None:
    """Return the index of a lone reading that lies far off a fitted curve, if one does."""
    worst = int(np.argmax(abs(residuals)))
    miss, others = abs(residuals[worst]), np.delete(residuals, worst)
    beside = abs(others[max(worst - 1, 0) : worst + 1]).max()
    scatter = float(np.median(abs(others))) / _MAD
    is_lone = miss > _NEIGHBOURS * beside and miss > _JUMP_OVER_NEIGHBOURS * scatter
    return worst if is_lone and miss > _LEAST_JUMP * abs(rise) else None
