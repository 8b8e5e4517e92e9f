"""Tables on the page: of figures, of named values and of findings."""

from itertools import pairwise
from typing import Any

from reportlab import platypus
from reportlab.platypus import Flowable

from tunnel.core.findings import grouped
from tunnel.report.blocks import Column, Facts, Findings, Signatures, Table, listed
from tunnel.report.glyphs import printable
from tunnel.report.pdf.graphics import Typeset
from tunnel.report.pdf.styles import (
    BOLD,
    CELL_SIZE,
    INK,
    LEVEL_COLOURS,
    PALE,
    REGULAR,
    RULE,
    STYLES,
    paragraph,
    text_width,
)

_PADDING = 3.0
_LONGEST_UNBROKEN = 95.0  # points. A longer word is split rather than squeeze its neighbours
_LONGEST_CELL = 600  # characters, so that no row is taller than a page
_LEAST_ROWS = 3  # on either side of a page break


class _Grid(platypus.Table):
    """A table that is measured once. reportlab would measure every row again for each page."""

    def _calc(self, width: float, height: float) -> None:
        if not hasattr(self, "_height"):
            self._longTableOptimize = False
            super()._calc(width, height)  # type: ignore[misc]
            self._argH = self._rowHeights  # type: ignore[attr-defined]


def grid(cells: list[list[Any]], widths: list[float], *commands: Any, header: int = 0) -> Flowable:
    style = [
        ("FONTNAME", (0, 0), (-1, -1), REGULAR),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LEFTPADDING", (0, 0), (-1, -1), _PADDING),
        ("RIGHTPADDING", (0, 0), (-1, -1), _PADDING),
        ("TOPPADDING", (0, 0), (-1, -1), 1.6),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 1.8),
        *commands,
    ]
    if len(cells) > 1:
        style.append(("NOSPLIT", (0, 0), (-1, min(_LEAST_ROWS, len(cells) - 1))))
        style.append(("NOSPLIT", (0, -2), (-1, -1)))
    return _Grid(
        cells, widths, style=style, repeatRows=header, hAlign="LEFT", spaceBefore=2, spaceAfter=7
    )


def _cell(text: str, style: str) -> Flowable:
    if len(text) > _LONGEST_CELL:
        text = text[:_LONGEST_CELL] + "…"
    return paragraph(text, text if text in LEVEL_COLOURS else style)


def _is_plain(text: str, width: float) -> bool:
    """Say whether a cell is one plain line, which is set many times faster than a paragraph."""
    return text not in LEVEL_COLOURS and text_width(text) <= width - 2 * _PADDING


def _header(column: Column) -> list[Flowable]:
    kind = "cell" if column.is_text else "number"
    parts: list[Flowable] = [paragraph(column.title, f"bold_{kind}")]
    if column.symbol:
        symbol = Typeset(column.symbol, 8.5)
        symbol.hAlign = "RIGHT"
        parts = [symbol, paragraph(column.title, kind)]
    return [*parts, paragraph(column.unit, kind)] if column.unit else parts


def _widths(block: Table, room: float) -> list[float]:
    """Return each column's width, in points.

    Any room to spare is shared equally, so that every table fills the page's width.
    """
    count = len(block.columns)
    inside = room - 2 * _PADDING * count
    widths = block.widths(lambda text: text_width(text, BOLD) + 1, inside, _LONGEST_UNBROKEN)
    return [width + (room - sum(widths)) / count for width in widths]


def table(block: Table, room: float) -> Flowable:
    texts = block.texts()
    styles = ["cell" if column.is_text else "number" for column in block.columns]
    widths = _widths(block, room)
    cells: list[list[Any]] = [[_header(column) for column in block.columns]]
    for row in texts:
        weight = "bold_" if block.total and row is texts[-1] else ""
        cells.append(
            [
                printable(text)
                if _is_plain(text, width) and not weight
                else _cell(text, weight + kind)
                for text, kind, width in zip(row, styles, widths, strict=True)
            ]
        )
    commands: list[Any] = [
        ("FONT", (0, 0), (-1, -1), REGULAR, CELL_SIZE, STYLES["cell"].leading),
        ("TEXTCOLOR", (0, 0), (-1, -1), INK),
        ("BACKGROUND", (0, 0), (-1, 0), PALE),
        ("LINEBELOW", (0, 1), (-1, -1), 0.25, RULE),
        *(
            ("ALIGN", (index, 0), (index, -1), "RIGHT")
            for index, kind in enumerate(styles)
            if kind == "number"
        ),
    ]
    # Text that follows a number needs more air than the two paddings give.
    for index, pair in enumerate(pairwise(styles), 1):
        if pair == ("number", "cell"):
            commands.append(("LEFTPADDING", (index, 0), (index, -1), 2 * _PADDING))
            commands.append(("RIGHTPADDING", (index, 0), (index, -1), 0))
    if block.total:
        commands.append(("LINEABOVE", (0, -1), (-1, -1), 0.6, INK))
    return grid(cells, widths, *commands, header=1)


def facts(block: Facts, room: float) -> Flowable:
    pairs = [[_cell(name, "fact_name"), _cell(value, "fact")] for name, value in block.pairs]
    rule = ("LINEBELOW", (0, 0), (-1, -1), 0.25, RULE)
    if block.columns == 1:
        names = min(max(text_width(name, size=8.2) for name, _ in block.pairs) + 14, 0.45 * room)
        return grid(pairs, [names, room - names], rule)
    half = (len(pairs) + 1) // 2
    right: list[list[Any]] = [*pairs[half:], ["", ""]]
    rows = [one + other for one, other in zip(pairs[:half], right, strict=False)]
    return grid(rows, [0.22 * room, 0.28 * room] * 2, rule)


def signatures(block: Signatures, room: float) -> Flowable:
    cells: list[list[Any]] = [
        [
            [paragraph(role, "fact_name"), paragraph(name or " ", "fact")]
            for role, name in block.roles
        ],
        [paragraph("Signature and date", "note") for _ in block.roles],
    ]
    boxes = ("BOX", (0, 0), (-1, -1), 0.4, RULE), ("LINEAFTER", (0, 0), (-2, -1), 0.4, RULE)
    space = ("BOTTOMPADDING", (0, 0), (-1, 0), 14)
    return grid(cells, [room / len(block.roles)] * len(block.roles), *boxes, space)


def findings(block: Findings, room: float) -> Flowable:
    groups = grouped(block.findings)[: block.most]
    if not groups:
        return paragraph("None.", "body")
    rows = [(one.level, one.rule, listed(names), one.message) for one, names in groups]
    columns = [Column(title) for title in ("Level", "Rule", "Where", "Finding, and what to change")]
    return table(Table(columns, rows), room)
