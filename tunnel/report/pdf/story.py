"""Turn blocks into flowables, and keep together what reads as one."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from reportlab import platypus
from reportlab.platypus import Flowable

from tunnel.core.progress import step_by_step
from tunnel.report import blocks
from tunnel.report.blocks import Block
from tunnel.report.glyphs import printable
from tunnel.report.pdf import styles, tables
from tunnel.report.pdf.graphics import Illustration, Typeset
from tunnel.report.pdf.picture import Picture

_LEAD_IN = (blocks.Heading, blocks.Equation, blocks.Text)
_ROOM_TO_START = 150.0  # points that must be left on a page for a long table to start on it
_GUTTER = 16.0
_SHORT = 0.42  # a share of a page: anything shorter moves whole rather than split
_LEAST_SCALE = 0.72  # at which a figure's or a table's lettering can still be read
_HALF_EMPTY = 0.45  # a share of a page: no more is left blank ahead of a block that wants its own
_SLACK = 2.0  # points


def _passages(content: Sequence[Block]) -> Iterator[list[Block]]:
    """Yield runs of blocks that read as one.

    A run is a table or a figure, with what leads up to it and its notes.
    """
    run: list[Block] = []
    for block in content:
        is_note = isinstance(block, blocks.Text) and block.style == "note"
        is_heading = isinstance(block, blocks.Heading | blocks.Page)
        has_body = any(not isinstance(one, blocks.Heading) for one in run)
        complete = any(not isinstance(one, _LEAD_IN) for one in run)
        after_page = bool(run) and isinstance(run[0], blocks.Page)
        if (is_heading and has_body) or (complete and not is_note) or after_page:
            yield run
            run = []
        run.append(block)
    yield run


class Layout:
    """The setting of blocks as flowables, for one size of page."""

    def __init__(self, width: float, height: float, figures: dict[int, Picture]) -> None:
        self.width, self.height = width, height
        self._figures = figures  # drawn once, for every trial of the layout

    def story(self, content: Sequence[Block]) -> list[Flowable]:
        story: list[Flowable] = []
        for run in step_by_step("Setting the pages", list(_passages(content))):
            flowables = [flowable for block in run for flowable in self._flowables(block)]
            height = sum(
                one.wrap(self.width, self.height)[1]
                for one in flowables
                if not isinstance(one, OnePage)
            )
            if isinstance(run[0], blocks.Page):
                if story and not isinstance(story[-1], platypus.PageBreak):
                    story.append(platypus.CondPageBreak(self._room_to_share(flowables[0])))
                story += [*flowables, platypus.PageBreak()]
            elif any(isinstance(one, blocks.Plot) for one in run):
                story.append(WithFigure(flowables))
            elif height < _SHORT * self.height:
                story.append(platypus.KeepTogether(flowables))
            else:
                story += [platypus.CondPageBreak(_ROOM_TO_START), *flowables]
        return story[:-1] if isinstance(story[-1], platypus.PageBreak) else story

    def _room_to_share(self, page: Flowable) -> float:
        """Return the height that must be left for a page's blocks to join the text before them."""
        assert isinstance(page, OnePage)
        return max(_HALF_EMPTY * self.height, _LEAST_SCALE * page.full_height)

    def _flowables(self, block: Block, room: float = 0.0) -> Iterator[Flowable]:
        room = room or self.width
        match block:
            case blocks.Title(text, subtitle):
                yield _bookmarked(text, "title", "Summary", 0)
                yield styles.paragraph(subtitle, "subtitle")
            case blocks.Heading(text, level):
                yield _bookmarked(text, f"heading{level}", text, level - 1)
            case blocks.Text(text, "verdict"):
                padding = [(side, (0, 0), (0, 0), 6) for side in ("TOPPADDING", "BOTTOMPADDING")]
                yield tables.grid(
                    [[styles.paragraph(text, "verdict")]],
                    [room],
                    ("BACKGROUND", (0, 0), (0, 0), styles.PALE),
                    ("LINEBEFORE", (0, 0), (0, 0), 2.5, styles.BLUE),
                    ("LEFTPADDING", (0, 0), (0, 0), 9),
                    *padding,
                )
            case blocks.Text(text, style, mark):
                yield styles.paragraph(text, style, mark)
            case blocks.Equation(mathtext):
                yield Typeset(mathtext, indent=14)
            case blocks.Facts():
                yield tables.facts(block, room)
            case blocks.Table():
                yield tables.table(block, room)
            case blocks.Findings():
                yield tables.findings(block, room)
            case blocks.Plot():
                if id(block) not in self._figures:
                    self._figures[id(block)] = Picture(block.draw())
                yield Illustration(self._figures[id(block)])
                if block.caption:
                    yield styles.paragraph(block.caption, "note")
            case blocks.Beside(left, right, share):
                widths = [share * room, (1 - share) * room]
                cells = [
                    [one for inner in side for one in self._flowables(inner, width - gap)]
                    for side, width, gap in zip((left, right), widths, (_GUTTER, 0), strict=True)
                ]
                edges = ((side, (0, 0), (-1, -1), 0) for side in ("LEFTPADDING", "RIGHTPADDING"))
                yield tables.grid([cells], widths, *edges)
            case blocks.Signatures():
                yield tables.signatures(block, room)
            case blocks.Page(inner):
                content = [flowable for one in inner for flowable in self._flowables(one)]
                yield OnePage(self.width, self.height, content, fakeWidth=False)


def _height_of(content: Sequence[Flowable], width: float) -> float:
    return sum(
        one.wrap(width, math.inf)[1] + one.getSpaceBefore() + one.getSpaceAfter() for one in content
    )


class WithFigure(platypus.KeepTogether):
    """A figure with its words, which shrinks a little rather than leave a gap."""

    def split(self, width: float, height: float) -> list[Flowable]:
        content: list[Flowable] = self._content  # type: ignore[attr-defined]
        needed = _height_of(content, width)
        figure = next(one for one in content if isinstance(one, Illustration))
        if needed > height and figure.shorten(needed - height + _SLACK, _LEAST_SCALE):
            self.wrap(width, height)
        return super().split(width, height)


class OnePage(platypus.KeepInFrame):
    """Blocks on one page, which shrink if they must."""

    @property
    def full_height(self) -> float:
        content: list[Flowable] = self._content  # type: ignore[attr-defined]
        return _height_of(content, self.maxWidth)

    @property
    def bookmark(self) -> Any:
        return getattr(self._content[0], "bookmark", None)  # type: ignore[attr-defined]


def _bookmarked(text: str, style: str, bookmark: str, level: int) -> Flowable:
    paragraph = styles.paragraph(text, style)
    paragraph.bookmark = (printable(bookmark), level)  # type: ignore[attr-defined]
    return paragraph
