"""What every study gives: its figures by name, their JSON, and how they are shown."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError
from tunnel.core.readout import Readout, figures_of
from tunnel.core.records import Record, as_json
from tunnel.files import disk
from tunnel.files.disk import FileName
from tunnel.report import html
from tunnel.report.blocks import Block
from tunnel.report.content.common.readouts import as_read

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@frozen(eq=False, repr=False, slots=False)
class Answer:
    """The frozen result of a study. Its attributes are the keys of `to_dict()`, in SI."""

    sources: Sequence[Path] = field(default=(), kw_only=True)  # the files that it was made from
    readouts: Sequence[Readout] = field(default=(), kw_only=True)  # of the tables among them

    def figures(self) -> dict[str, Any]:
        raise NotImplementedError

    def blocks(self) -> Iterable[Block]:
        raise NotImplementedError

    def shown(self) -> Iterator[Block]:
        """What a terminal or a notebook shows."""
        yield from self.blocks()
        yield from as_read(self.readouts)

    def chart(self) -> "Figure":
        """matplotlib is slow to import, so each study loads its figure only here."""
        raise InputError("this study has no plot")

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return dict(as_json(self._record))

    def plot(self, path: FileName, *, force: bool = False) -> None:
        """Draw what the command does with `--plot`, as .png, .svg or .pdf."""
        from tunnel.report.figures.style import save

        save(self.chart, self.guarded(path, force))

    def guarded(self, path: FileName, force: bool, *, design: bool = False) -> Path:
        """A path to write, once it is known to replace no input and no design unasked."""
        disk.guard(Path(path), self.sources, force=force, keep_existing=design)
        return Path(path)

    @cached_property
    def _record(self) -> Record:
        return Record(self.figures() | (figures_of(self.readouts) if self.readouts else {}))

    def __attrs_post_init__(self) -> None:
        self._record  # noqa: B018 - a fault is raised by the study, and not when it is read

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._record:
            raise AttributeError(f"there is no {name!r}, only: {', '.join(self._record)}")
        return self._record[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._record]

    def __repr__(self) -> str:
        single = {key: one for key, one in self._record.items() if isinstance(one, str | float)}
        return (
            f"{type(self).__name__}({', '.join(f'{key}={one!r}' for key, one in single.items())})"
        )

    def _repr_html_(self) -> str:
        return "".join(map(html.rendered, self.shown()))
