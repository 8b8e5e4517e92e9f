"""A line chart, as shapes in the units of an SVG, with each point's values written out."""

import json
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.units import Dimension, figures, label, show, shown
from tunnel.report.content.fans.lines import Line

LEFT, RIGHT, TOP, BOTTOM = 66.0, 740.0, 12.0, 280.0
_TICKS = 6
Axis = tuple[str, Dimension]


class Series(NamedTuple):
    name: str
    path: str
    points: str  # JSON: x, y and text, for the pointer
    dot: tuple[float, float] | None


class Chart(NamedTuple):
    x_title: str
    y_title: str
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    series: list[Series]


def chart(
    lines: Sequence[Line], across: Axis, up: Axis, *, from_zero: bool = False, whole: int = 1
) -> Chart:
    """Return a chart of some lines.

    The first `whole` lines set the axes, and the others are cut at them.
    """
    first = (
        np.asarray(shown(np.concatenate([one.x for one in lines[:whole]]), across[1])),
        np.asarray(shown(np.concatenate([one.y for one in lines[:whole]]), up[1])),
    )
    xs, ys = (_ticks(0.0 if from_zero else np.nanmin(one), np.nanmax(one)) for one in first)

    def placed(x: Array, y: Array) -> tuple[Array, Array]:
        return np.interp(x, xs[[0, -1]], (LEFT, RIGHT)), np.interp(y, ys[[0, -1]], (BOTTOM, TOP))

    series = []
    for line in lines:
        x, y = np.asarray(shown(line.x, across[1])), np.asarray(shown(line.y, up[1]))
        kept = (x >= xs[0]) & (x <= xs[-1] * (1 + 1e-9)) & (y >= ys[0]) & (y <= ys[-1] * (1 + 1e-9))
        spots = np.column_stack(placed(x[kept], y[kept])).round(1).tolist()
        texts = (
            f"{line.name}: {show(b, up[1], 3)} at {show(a, across[1], 3)}"
            for a, b in zip(line.x[kept], line.y[kept], strict=True)
        )
        points = json.dumps([[*spot, text] for spot, text in zip(spots, texts, strict=True)])
        path = "M" + " ".join(f"{a} {b}" for a, b in spots) if spots else ""
        series.append(Series(line.name, path, points, tuple(spots[0]) if len(spots) == 1 else None))
    marks = [
        [
            (round(float(at), 1), figures(value, 4, trim=True))
            for at, value in zip(*pair, strict=True)
        ]
        for pair in ((placed(xs, ys[:1])[0], xs), (placed(xs[:1], ys)[1], ys))
    ]
    return Chart(label(*across), label(*up), marks[0], marks[1], series)


def _ticks(low: float, high: float) -> Array:
    span = (high - low) or abs(high) or 1.0
    power = 10 ** math.floor(math.log10(span / _TICKS))
    step = next(one * power for one in (1, 2, 2.5, 5, 10) if span / (one * power) <= _TICKS)
    first, last = math.floor(low / step + 1e-9), math.ceil((low + span) / step - 1e-9)
    return np.arange(first, last + 1, dtype=float) * float(step)
