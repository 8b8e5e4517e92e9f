"""The monotone cubic through a curve's points, by Fritsch and Butland's slopes.

It is scipy's PCHIP, which takes longer to import than a search for a fan takes to run.
"""

from bisect import bisect_right

import numpy as np

from tunnel.core.arrays import Array, Real


class MonotoneCubic:
    """A monotone cubic through points of rising `x`.

    Beyond its ends, the first and the last cubic go on.
    """

    def __init__(self, x: Array, y: Array) -> None:
        widths = np.diff(x)
        chords = np.diff(y) / widths
        slopes = _slopes(widths, chords)
        bend = (slopes[:-1] + slopes[1:] - 2 * chords) / widths
        square = (chords - slopes[:-1]) / widths - bend
        self._pieces = np.array([x[:-1], y[:-1], slopes[:-1], square, bend / widths])
        self._joints = x[1:-1]

    def __call__(self, x: Real) -> Real:
        if isinstance(x, np.ndarray):
            piece = self._pieces[:, np.searchsorted(self._joints, x, side="right")]
        else:
            piece = self._pieces[:, bisect_right(self._joints, x)].tolist()
        start, value, slope, square, cube = piece
        step = x - start
        result: Real = value + step * (slope + step * (square + step * cube))
        return result


def _slopes(widths: Array, chords: Array) -> Array:
    """Return the slope at each point.

    It is a weighted harmonic mean of the chords beside it, or level at a peak or a dip.
    """
    if chords.size == 1:
        return np.repeat(chords, 2)
    before, after = chords[:-1], chords[1:]
    weight = (2 * widths[1:] + widths[:-1]) / (3 * (widths[1:] + widths[:-1]))
    inner, product = np.zeros(before.size), before * after
    np.divide(product, weight * after + (1 - weight) * before, out=inner, where=product > 0)
    first, last = _end_slope(widths, chords), _end_slope(widths[::-1], chords[::-1])
    return np.concatenate([[first], inner, [last]])


def _end_slope(widths: Array, chords: Array) -> float:
    """Return the slope of the parabola through the first three points.

    A slope that would overshoot is cut back.
    """
    slope = chords[0] + (chords[0] - chords[1]) * widths[0] / (widths[0] + widths[1])
    if slope * chords[0] <= 0:
        return 0.0
    return float(slope if abs(slope) <= 3 * abs(chords[0]) else 3 * chords[0])
