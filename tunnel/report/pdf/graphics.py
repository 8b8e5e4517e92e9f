"""Flowables for what matplotlib draws. Both stay vector graphics."""

from reportlab.platypus import Flowable

from tunnel.report.pdf import equations
from tunnel.report.pdf.picture import Picture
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


class Typeset(Flowable):
    """An equation or a symbol, as outlines."""

    def __init__(self, mathtext: str, size: float = 9.5, indent: float = 0.0) -> None:
        super().__init__()
        self._outline, self._box = equations.outline(mathtext)
        self._indent = indent
        self._scale = self._full_scale = size / equations.EM

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        left, bottom, right, top = self._box
        self._scale = min(self._full_scale, (width - self._indent) / (right - left))
        self.width = self._indent + self._scale * (right - left)
        self.height = self._scale * (top - bottom) + (6 if self._indent else 0)
        return self.width, self.height

    def draw(self) -> None:
        left, bottom, *_ = self._box
        self.canv.translate(self._indent, 4 if self._indent else 0)
        self.canv.scale(self._scale, self._scale)
        self.canv.translate(-left, -bottom)
        self.canv.setFillColor(INK)
        self.canv.addLiteral(self._outline)
