"""How the tables that a study rests on were read."""

from collections.abc import Iterator, Sequence
from pathlib import PurePath

from tunnel.core.errors import quote
from tunnel.core.readout import Readout
from tunnel.report.blocks import Block, Column, Heading, Table, Text, listed

UNUSED = "not used"
_MOST_IN_FULL = 3  # tables: of more, each gets one row
_MOST_LINES = 12
_LONGEST_TEXT = 70


def as_read(readouts: Sequence[Readout], level: int = 1) -> Iterator[Block]:
    if len(readouts) > _MOST_IN_FULL:
        yield Heading("How the tables were read", level)
        yield Table(
            [Column("File"), Column("Read"), Column("Not used")], list(map(_in_one_row, readouts))
        )
        return
    for readout in readouts:
        yield Heading(f"How {_name(readout)} was read", level)
        yield from in_full(readout)


def _in_one_row(readout: Readout) -> list[str]:
    taken = [
        f"{quote(one.header)} as {one.read_as}" + f" in {one.unit}" * bool(one.unit)
        for one in readout.columns
        if one.read_as
    ]
    unused = [quote(one.header) for one in readout.columns if not one.read_as]
    unused += [f"line {one.line}" for one in readout.lines if not one.read_as]
    return [_name(readout), "; ".join(taken), listed(unused)]


def _name(readout: Readout) -> str:
    return PurePath(readout.file).name + f", sheet {readout.sheet}" * bool(readout.sheet)


def in_full(readout: Readout) -> Iterator[Block]:
    rows = [[_short(one.header), one.read_as or UNUSED, one.unit or ""] for one in readout.columns]
    unused = [one for one in readout.lines if one.read_as is None]
    rows += [
        [_short(f"Line {one.line}: {one.text}"), one.read_as or UNUSED, ""]
        for one in readout.lines
        if one.read_as or one in unused[:_MOST_LINES]
    ]
    yield Table([Column("Column or line"), Column("Read as"), Column("Unit")], rows)
    if len(unused) > _MOST_LINES:
        yield Text(f"{len(unused) - _MOST_LINES} more lines of text are not used.", "note")


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 3]}..."
