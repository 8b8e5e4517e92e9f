"""Equations as outlines, in the PDF's operators.

matplotlib takes up to a quarter of a report's time to parse its equations. So those that the
product prints are shipped already set, by their text, and only any other is set here.
"""

from functools import cache, lru_cache
from typing import NamedTuple

import matplotlib
import numpy as np
import orjson
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from tunnel.core.data import shipped
from tunnel.report.pdf.picture import traced

TABLE = shipped("catalogs") / "equations.json"
EM = text_to_path.FONT_SCALE  # the size of the type, in the units of an outline
# Every symbol is at least a line high, so that those side by side share a baseline.
_LINE = ((0.0, -0.3 * EM), (0.0, 0.95 * EM))


class Setting(NamedTuple):
    """Where an equation's marks lie."""

    box: list[float]  # left, bottom, right and top
    glyphs: list[tuple[str, float, float, float]]  # the name, x, y and scale of each
    rules: str  # the outlines of its bars


@lru_cache(maxsize=256)
def outline(mathtext: str) -> tuple[str, list[float]]:
    """Return the operators that paint an equation, and its box."""
    settings, shapes = _shipped()
    if mathtext in settings:
        setting = Setting(*settings[mathtext])
    else:
        setting, shapes = set_anew(mathtext)
    marks = [
        f"q {scale} 0 0 {scale} {x:.2f} {y:.2f} cm {shapes[name]} f Q"
        for name, x, y, scale in setting.glyphs
    ]
    if setting.rules:
        marks.append(f"{setting.rules} f")
    return " ".join(marks), setting.box


def set_anew(mathtext: str) -> tuple[Setting, dict[str, str]]:
    """Set an equation with matplotlib, and return the outline of each of its glyphs too."""
    full_size = mathtext.replace(r"\frac", r"\dfrac")
    with matplotlib.rc_context({"mathtext.fontset": "dejavusans"}):
        placed, paths, bars = text_to_path.get_glyphs_mathtext(FontProperties(), f"${full_size}$")
    inked = [(name, x, y, scale) for name, x, y, scale in placed if len(paths[name][0])]
    points = np.vstack(
        [
            _LINE,
            *(paths[name][0] * scale + (x, y) for name, x, y, scale in inked),
            *(corners for corners, _ in bars),
        ]
    )
    setting = Setting(
        box=np.round([*points.min(axis=0), *points.max(axis=0)], 2).tolist(),
        glyphs=[(name, round(x, 2), round(y, 2), round(scale, 3)) for name, x, y, scale in inked],
        rules=" ".join(traced(Path(*bar)) for bar in bars),
    )
    return setting, {name: traced(Path(*paths[name]), decimals=1) for name, *_ in inked}


@cache
def _shipped() -> tuple[dict[str, Setting], dict[str, str]]:
    table = orjson.loads(TABLE.read_bytes())
    return table["equations"], table["glyphs"]
