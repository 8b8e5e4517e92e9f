"""Flowables for what matplotlib draws. Both stay vector graphics."""

from functools import lru_cache

import matplotlib
import numpy as np
from matplotlib.textpath import TextPath
from matplotlib.transforms import Bbox
from reportlab.platypus import Flowable

from tunnel.report.pdf.picture import Picture, traced
from tunnel.report.pdf.styles import INK


class Illustration(Flowable):
    def __init__(self, picture: Picture) -> None:
        super().__init__()
        self._picture = picture
        self._scale = 1.0
        self._most = 1.0
        self.hAlign = "CENTER"

    def shorten(self, points: float, least: float) -> bool:
        """Give up so much height, if that leaves at least a share of its size. Say if it did."""
        most = self._scale - points / self._picture.height
        if most >= least:
            self._most = most
        return most >= least

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        picture = self._picture
        self._scale = min(self._most, width / picture.width)
        self.width, self.height = self._scale * picture.width, self._scale * picture.height
        return self.width, self.height

    def draw(self) -> None:
        self.canv.scale(self._scale, self._scale)
        self._picture.paint(self.canv)


@lru_cache(maxsize=256)
def _outlines(mathtext: str, size: float) -> tuple[str, Bbox]:
    with matplotlib.rc_context({"text.parse_math": True}):
        full_size = mathtext.replace(r"\frac", r"\dfrac")
        path = TextPath((0, 0), f"${full_size}$", size=size)
    # Every symbol is at least a line high, so that those side by side share a baseline.
    points = np.asarray(path.vertices)
    line = Bbox([[0, -0.3 * size], [0, 0.95 * size]])
    return traced(path), Bbox.union([Bbox([points.min(0), points.max(0)]), line])


class Typeset(Flowable):
    """An equation or a symbol, as outlines."""

    def __init__(self, mathtext: str, size: float = 9.5, indent: float = 0.0) -> None:
        super().__init__()
        self._outline, self._box = _outlines(mathtext, size)
        self._indent = indent
        self._scale = 1.0

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self._scale = min(1.0, (width - self._indent) / self._box.width)
        self.width = self._indent + self._scale * self._box.width
        self.height = self._scale * self._box.height + (6 if self._indent else 0)
        return self.width, self.height

    def draw(self) -> None:
        self.canv.translate(self._indent, 4 if self._indent else 0)
        self.canv.scale(self._scale, self._scale)
        self.canv.translate(-self._box.x0, -self._box.y0)
        self.canv.setFillColor(INK)
        self.canv.addLiteral(f"{self._outline} f")
