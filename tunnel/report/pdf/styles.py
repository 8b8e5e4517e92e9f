"""Type and colour on the page."""

import re
from functools import cache, lru_cache
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

from tunnel.report.figures import style
from tunnel.report.glyphs import FONT_FILES, font_path, printable

REGULAR, BOLD = FONT_FILES
INK, GREY, PALE, BLUE = map(HexColor, (style.INK, style.GREY, style.PALE, style.BLUE))
RULE = HexColor("#CFCFCF")
LEVEL_COLOURS = {"fail": HexColor("#B03A00"), "warning": HexColor("#8A5A00"), "info": GREY}
CELL_SIZE = 7.5
# A line must not break between a number and its unit.
_BEFORE_UNIT = re.compile(
    r"(?<=[\d⌀]) (?=\d|(?:%|°|m|mm|ft|in|K|W|kW|kWh|hp|Pa|kPa|psi|Hz|rpm|min|cfm)(?![^\W²³]))"
)


@cache
def register_fonts() -> None:
    for name in FONT_FILES:
        pdfmetrics.registerFont(TTFont(name, str(font_path(name))))


def _style(name: str, size: float, **settings: object) -> ParagraphStyle:
    defaults = {"fontName": REGULAR, "bulletFontName": REGULAR, "textColor": INK}
    return ParagraphStyle(name, fontSize=size, leading=size * 1.32, **(defaults | settings))  # type: ignore[arg-type]


STYLES = {
    one.name: one
    for one in (
        _style("title", 17, fontName=BOLD, spaceAfter=3),
        _style("subtitle", 8.5, textColor=GREY, spaceAfter=9),
        _style("heading1", 12.5, fontName=BOLD, textColor=BLUE, spaceBefore=14, spaceAfter=5),
        _style("heading2", 9.5, fontName=BOLD, spaceBefore=9, spaceAfter=3),
        _style("body", 8.8, spaceAfter=4),
        _style("bullet", 8.3, leftIndent=13, spaceAfter=2, bulletFontSize=8.3),
        _style("note", 7.6, textColor=GREY, spaceAfter=5),
        _style("verdict", 9.6),
        _style("cell", CELL_SIZE),
        _style("number", CELL_SIZE, alignment=TA_RIGHT),
        _style("bold_cell", CELL_SIZE, fontName=BOLD),
        _style("bold_number", CELL_SIZE, fontName=BOLD, alignment=TA_RIGHT),
        _style("fact_name", 8.2, textColor=GREY),
        _style("fact", 8.2),
        *(
            _style(level, CELL_SIZE, fontName=BOLD, textColor=colour)
            for level, colour in LEVEL_COLOURS.items()
        ),
    )
}


def paragraph(text: str, style_name: str, mark: str = "") -> Paragraph:
    """Return a paragraph of plain text, which reportlab would otherwise read as markup."""
    bullet = mark or "•" if style_name == "bullet" else None
    return Paragraph(
        escape(_BEFORE_UNIT.sub("\u00a0", printable(text))), STYLES[style_name], bulletText=bullet
    )


@lru_cache(maxsize=4096)
def text_width(text: str, font: str = REGULAR, size: float = CELL_SIZE) -> float:
    return pdfmetrics.stringWidth(printable(text), font, size)
