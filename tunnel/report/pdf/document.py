"""Lay blocks out on pages, and write the PDF. The same blocks always give the same bytes."""

import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from reportlab import platypus
from reportlab.lib import pagesizes
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from tunnel.core.errors import pick
from tunnel.core.notation import prints_us
from tunnel.files import disk
from tunnel.report import blocks
from tunnel.report.blocks import Block
from tunnel.report.figures.style import styled
from tunnel.report.glyphs import printable
from tunnel.report.pdf import styles
from tunnel.report.pdf.binding import bound
from tunnel.report.pdf.picture import Picture
from tunnel.report.pdf.story import Layout, OnePage
from tunnel.version import __version__

PAPERS = {"a4": pagesizes.A4, "letter": pagesizes.LETTER}
_MARGIN = 18 * mm
_FOOTER_SIZE = 7.0
# If a page comes out emptier than this, the text is set again with a little less on each page.
_LEAST_FILL = 0.25
_TRIMS = (0, 50, 25, 75, 100)  # points. The gaps between blocks often take up less than 50


class _Template(platypus.BaseDocTemplate):
    """A document that bookmarks each heading, and notes how full each page is."""

    _doSave = False  # only the best setting is written out

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.fills: dict[int, float] = {}
        self._bookmarks = 0

    @property
    def least_fill(self) -> float:
        return min(self.fills.values())

    def afterFlowable(self, flowable: Flowable) -> None:
        frame: Any = self.frame
        if isinstance(flowable, OnePage):
            self.fills[self.page] = 1.0
        elif frame is not None:  # there is none just after a page break
            used = (frame.y1 + frame.height - frame._y) / frame.height
            self.fills[self.page] = max(used, self.fills.get(self.page, 0.0))
        if bookmark := getattr(flowable, "bookmark", None):
            title, level = bookmark
            self._bookmarks += 1
            key = f"heading{self._bookmarks}"
            self.canv.bookmarkPage(key)
            self.canv.addOutlineEntry(title, key, level, closed=True)


def _footer(canvas: Canvas, title: str, width: float) -> None:
    page = f"Page {canvas.getPageNumber()}"
    text = printable(title)[:200]
    while styles.text_width(text, size=_FOOTER_SIZE) > 0.7 * width:
        text = text[:-2] + "…"
    canvas.saveState()
    canvas.setFont(styles.REGULAR, _FOOTER_SIZE)
    canvas.setFillColor(styles.GREY)
    canvas.drawString(_MARGIN, _MARGIN / 2, text)
    canvas.drawRightString(_MARGIN + width, _MARGIN / 2, f"tunnel {__version__}  ·  {page}")
    canvas.restoreState()


def _set(
    content: Sequence[Block],
    title: str,
    size: tuple[float, float],
    trim: float,
    figures: dict[int, Picture],
) -> _Template:
    width, height = size[0] - 2 * _MARGIN, size[1] - 2 * _MARGIN - trim
    frame = platypus.Frame(_MARGIN, _MARGIN + trim, width, height, 0, 0, 0, 0)
    template = _Template(io.BytesIO(), pagesize=size, invariant=1, initialFontName=styles.REGULAR)
    template.addPageTemplates(
        platypus.PageTemplate(frames=frame, onPage=lambda canvas, _: _footer(canvas, title, width))
    )
    template.build(Layout(width, height, figures).story(content))
    return template


def write_pdf(
    content: Sequence[Block],
    path: Path,
    *,
    author: str = "",
    paper: str | None = None,
    attachments: Mapping[str, bytes] | None = None,
) -> None:
    """Write blocks as a PDF. They must open with a title, on a page of its own or not."""
    opening = content[0].blocks[0] if isinstance(content[0], blocks.Page) else content[0]
    assert isinstance(opening, blocks.Title)
    paper = paper or ("letter" if prints_us() else "a4")
    title, size = opening.text, PAPERS[pick("paper", paper, PAPERS)]
    styles.register_fonts()
    figures: dict[int, Picture] = {}
    settings = []
    with styled():
        for trim in _TRIMS:
            settings.append(_set(content, title, size, trim, figures))
            if settings[-1].least_fill >= _LEAST_FILL:
                break
    best = max(settings, key=lambda setting: setting.least_fill)
    facts = {"Title": title, "Author": author, "Creator": f"tunnel {__version__}"}
    disk.write_bytes(path, bound(best.canv, facts, attachments or {}))
