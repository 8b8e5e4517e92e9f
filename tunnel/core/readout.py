"""How a table was read: what each column and each line of text was taken for."""

from typing import NamedTuple

from tunnel.core.findings import Finding


class ReadColumn(NamedTuple):
    header: str
    read_as: str | None  # None if it was left unused
    unit: str | None


class ReadLine(NamedTuple):
    """A line of text above or below a table, or one fact on such a line."""

    line: int
    text: str
    read_as: str | None


class Readout(NamedTuple):
    file: str
    columns: tuple[ReadColumn, ...]
    lines: tuple[ReadLine, ...]
    sheet: str = ""
    findings: tuple[Finding, ...] = ()  # on lines that are not used, but look as if they matter
