"""Show blocks in a terminal, within 100 columns and in whatever encoding it has."""

import shutil
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import TextIO

from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment, Segments
from rich.style import Style
from rich.table import Table
from rich.text import Text

from tunnel.cli import waiting
from tunnel.core.findings import grouped
from tunnel.report import blocks

WIDTH = 100
_GAP = 2
_LONGEST_UNBROKEN = 22
_LEVEL_STYLES = {"fail": "bold red", "warning": "yellow", "info": "dim"}
_PLAINER = {"°": "deg", "×": "x", "⌀": "dia.", "√": "sqrt ", "≥": ">=", "≤": "<=", "±": "+/-"}


def safe(text: str, stream: TextIO) -> str:
    """Return text with no control codes, and with nothing that the stream cannot encode."""
    encoding = stream.encoding or "ascii"
    letters = []
    for letter in text:
        if not letter.isprintable():
            letter = " "
        elif not letter.encode(encoding, "ignore"):
            plainer = _PLAINER.get(letter) or unicodedata.normalize("NFKD", letter)
            letter = plainer.encode(encoding, "ignore").decode(encoding) or "?"
        letters.append(letter)
    return "".join(letters)


def say(text: str, end: str = "\n") -> None:
    waiting.clear()
    try:
        print(text, end=end, flush=True)
    except UnicodeEncodeError:
        print("\n".join(safe(line, sys.stdout) for line in text.split("\n")), end=end, flush=True)


def complain(message: str) -> None:
    waiting.clear()
    print(f"tunnel: {safe(message, sys.stderr)}", file=sys.stderr)


def _text(text: str, style: str = "") -> Text:
    """Wrap plain text, which rich would otherwise read as markup."""
    return Text(safe(text, sys.stdout), style)


def _grid(rows: Iterable[Iterable[Text]], gap: int = 2) -> Table:
    grid = Table.grid(padding=(0, gap))
    grid.add_column(no_wrap=True)
    grid.add_column(overflow="fold")
    for row in rows:
        grid.add_row(*row)
    return grid


def _table(block: blocks.Table, console: Console) -> Segments:
    """Lay out a table at the block's own widths.

    rich's own table would take a tenth of a short command.
    """
    room = console.width - _GAP * (len(block.columns) - 1)
    shares = block.widths(lambda text: cell_len(safe(text, sys.stdout)), room, _LONGEST_UNBROKEN)
    widths = [max(int(share), 1) for share in shares]

    def wrapped(text: str, width: int) -> list[str]:
        text = safe(text, sys.stdout)
        if cell_len(text) <= width:
            return [text]
        return [line.plain.rstrip() for line in Text(text).wrap(console, width, overflow="fold")]

    def line(cells: Sequence[str], style: str = "") -> Iterator[Segment]:
        for index, (cell, column) in enumerate(zip(cells, block.columns, strict=True)):
            gap, spare = " " * _GAP if index else "", " " * (widths[index] - cell_len(cell))
            padded = cell + spare if column.is_text else spare + cell
            yield Segment(gap + padded, Style.parse(style or _LEVEL_STYLES.get(cell, "")))
        yield Segment.line()

    rule = Segment("-" * (sum(widths) + _GAP * (len(widths) - 1)) + "\n")
    segments: list[Segment] = []
    # Titles sit on the rule, so their lines are paired from the bottom up.
    titles = [
        [piece for text in (column.title, column.unit) if text for piece in wrapped(text, width)]
        for column, width in zip(block.columns, widths, strict=True)
    ]
    for cells in reversed(list(zip_longest(*map(reversed, titles), fillvalue=""))):
        segments += line(cells, "bold")
    segments.append(rule)
    rows = block.texts()
    for row in rows:
        if block.total and row is rows[-1]:
            segments.append(rule)
        for cells in zip_longest(*map(wrapped, row, widths), fillvalue=""):
            segments += line(cells)
    return Segments(segments)


def _findings(block: blocks.Findings) -> Table | Text:
    rows = [
        (
            _text(finding.level, _LEVEL_STYLES[finding.level]),
            _text(f"{blocks.listed(names)} ({finding.rule}): {finding.message}"),
        )
        for finding, names in grouped(block.findings)
    ]
    return _grid(rows) if rows else Text("None.")


def _rendered(block: blocks.Block, console: Console) -> list[Table | Text | Segments]:
    match block:
        case blocks.Title(text, subtitle):
            return [_text(text, "bold"), *([_text(subtitle)] if subtitle else [])]
        case blocks.Heading(text):
            return [_text(text, "bold")]
        case blocks.Text(text, "bullet", mark):
            return [_grid([(Text(mark or "-"), _text(text))], gap=1)]
        case blocks.Text(text):
            return [_text(text)]
        case blocks.Facts(pairs):
            return [_grid((_text(name), _text(value)) for name, value in pairs)]
        case blocks.Table():
            return [_table(block, console)]
        case blocks.Findings():
            return [_findings(block)]
    return []  # figures and equations belong to a PDF


def show(content: Iterable[blocks.Block]) -> None:
    width = min(WIDTH, shutil.get_terminal_size().columns) if sys.stdout.isatty() else WIDTH
    # Captured text keeps its escapes, and an old Windows console would print them raw.
    console = Console(width=width, highlight=False)
    if console.legacy_windows:
        console = Console(width=width, highlight=False, color_system=None)
    follows_closely, after_table = True, False
    with console.capture() as captured:
        for block in blocks.flat(content):
            is_bullet = isinstance(block, blocks.Text) and block.style == "bullet"
            if rendered := _rendered(block, console):
                if not (follows_closely or (is_bullet and not after_table)):
                    console.print()
                for piece in rendered:
                    console.print(piece)
                follows_closely = isinstance(block, blocks.Heading)
                after_table = isinstance(block, blocks.Table)
    say("\n".join(line.rstrip() for line in captured.get().splitlines()))
