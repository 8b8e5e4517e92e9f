"""What the result of every study can do: print its JSON, show itself, and draw its chart."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from attrs import frozen

from tunnel.core.errors import InputError
from tunnel.core.notation import Notation, for_people, printed_as
from tunnel.core.readout import Readout
from tunnel.core.records import Record, optional_key, python_only
from tunnel.files import disk
from tunnel.files.disk import FileName
from tunnel.report import html
from tunnel.report.blocks import Block
from tunnel.report.content.common.readouts import as_read

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@frozen(eq=False)
class ColumnRead(Record):
    """What one column of a table was taken for."""

    header: str
    """The column's header."""
    read_as: str | None
    """What it was read as, or None if it was not used."""
    unit: str | None
    """The unit that it was read in."""
    file: str
    """The table's file."""


@frozen(eq=False)
class LineRead(Record):
    """What a line of text above or below a table was taken for."""

    line: int
    """The number of the line."""
    text: str
    """The line, or one fact on it."""
    read_as: str | None
    """What it was read as, or None if it was not used."""
    file: str
    """The table's file."""


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class StudyResult(Record):
    """The frozen result of a study. A subclass adds its fields, and its `blocks` to show them."""

    sources: Sequence[Path] = python_only(())
    """The files that it was made from, which it does not replace unasked."""
    readouts: Sequence[Readout] = python_only(())
    """How each table among them was read."""
    notation: Notation = python_only(Notation())
    """The units in which it is shown and written, unless others are asked for."""
    reworded: "Callable[[], StudyResult] | None" = python_only(None)
    """Works it out again in those units, if its words are in SI for the sake of JSON."""
    columns: tuple[ColumnRead, ...] | None = optional_key()
    """The columns of those tables, or None if no table was read."""
    text_lines: tuple[LineRead, ...] | None = optional_key()
    """The lines of text round those tables, or None if no table was read."""

    # A study is one run, and equals only itself.
    __eq__, __hash__ = object.__eq__, object.__hash__

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        if tables := self.readouts:
            columns = (ColumnRead(*one, table.file) for table in tables for one in table.columns)
            lines = (LineRead(*one, table.file) for table in tables for one in table.lines)
            object.__setattr__(self, "columns", tuple(columns))
            object.__setattr__(self, "text_lines", tuple(lines))

    def to_dict(self) -> dict[str, Any]:
        """Return what the command prints with `--json`. How its tables were read comes last."""
        figures = super().to_dict()
        last = {key: figures.pop(key) for key in ("columns", "text_lines") if key in figures}
        return figures | last

    def blocks(self) -> Iterable[Block]:
        """Yield the study's own text and tables."""
        raise NotImplementedError

    def shown(self) -> Iterator[Block]:
        """Yield what a terminal, a notebook and the page show."""
        yield from self.blocks()
        yield from as_read(self.readouts)

    @property
    def has_chart(self) -> bool:
        """Whether the study draws a figure."""
        return type(self).chart is not StudyResult.chart

    def chart(self) -> "Figure":
        """Draw the study's figure. Import matplotlib only in here, since it is slow to load."""
        raise InputError("this study has no plot")

    def plot(self, path: FileName, *, force: bool = False) -> None:
        """Save what the command draws with `--plot`, as .png, .svg or .pdf."""
        from tunnel.report.figures.style import save

        with printed_as(self.notation), for_people():
            save(self.chart, self.guarded(path, force))

    @property
    def _input_files(self) -> Sequence[Path]:
        """The files that it does not replace unasked."""
        return self.sources

    def guarded(self, path: FileName, force: bool, *, design: bool = False) -> Path:
        """Return a path to write, once it is known to replace no input and no design unasked."""
        disk.guard(Path(path), self._input_files, force=force, keep_existing=design)
        return Path(path)

    def __repr__(self) -> str:
        single = (f"{key}={one!r}" for key, one in self.items() if isinstance(one, str | float))
        return f"{type(self).__name__}({', '.join(single)})"

    def _repr_html_(self) -> str:
        with printed_as(self.notation):
            return "".join(map(html.rendered, self.shown()))
