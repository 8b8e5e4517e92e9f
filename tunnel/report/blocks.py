"""The building blocks of every output. Text in them is plain text, never markup."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias

from attrs import frozen

from tunnel.core.arrays import Real
from tunnel.core.findings import Finding
from tunnel.core.units import Dimension, figures, show, shown, unit_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Cell: TypeAlias = str | int | Real | None
Pairs: TypeAlias = Iterator[tuple[str, str]]  # a name and a value, for `Facts`
NOT_KNOWN = "-"
_WIDTH_STEPS = 100
_LONGEST_LIST = 160  # characters


@frozen
class Title:
    text: str
    subtitle: str = ""


@frozen
class Heading:
    text: str
    level: int = 1


@frozen
class Text:
    text: str
    style: str = "body"  # or "note", "bullet", "verdict"
    mark: str = ""  # a number in place of a bullet


@frozen
class Equation:
    mathtext: str


@frozen
class Facts:
    """Named values, already written with their units."""

    pairs: Sequence[tuple[str, str]]
    columns: int = 2  # on a page


@frozen
class Column:
    """A column of text, or of figures if it has a dimension.

    `symbol` is mathtext that a PDF sets above the title.
    """

    title: str
    dimension: Dimension | None = None
    digits: int = 4
    symbol: str = ""
    right: bool = False  # for figures that are already written as text

    @property
    def is_text(self) -> bool:
        return self.dimension is None and not self.right

    @property
    def unit(self) -> str:
        return "" if self.dimension is None else unit_of(self.dimension).symbol

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    def number(self, value: Real) -> float:
        return float(value if self.dimension is None else shown(value, self.dimension))

    def text(self, cell: Cell) -> str:
        if cell is None:
            return NOT_KNOWN
        if isinstance(cell, str | int):
            return str(cell)
        if self.dimension is not None and self.dimension.is_a_level:
            return str(round(self.number(cell)))
        return figures(self.number(cell), self.digits)


@frozen
class Table:
    """A table whose cells hold SI values. If `total` is set, the last row is a total."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    total: bool = False

    def texts(self) -> list[list[str]]:
        return [
            [column.text(cell) for column, cell in zip(self.columns, row, strict=True)]
            for row in self.rows
        ]

    def exported(self) -> Iterator[list[str | float | None]]:
        """Yield a header, then rows of unrounded numbers in the units that are being printed."""
        yield [column.heading for column in self.columns]
        for row in self.rows:
            yield [
                cell if isinstance(cell, str | int | None) else column.number(cell)
                for column, cell in zip(self.columns, row, strict=True)
            ]

    def widths(self, measure: Callable[[str], float], room: float, unbroken: float) -> list[float]:
        """Return each column's width.

        Numbers never wrap. Text shares what is left, and a word over `unbroken` is split.
        """
        least, liked, usual = [], [], []
        texts = self.texts()
        for index, column in enumerate(self.columns):
            cells = [row[index] for row in texts]
            heading = max(map(measure, [*column.title.split(), column.unit]))
            whole = max(map(measure, cells), default=0)
            word = max((measure(word) for cell in cells for word in cell.split()), default=0)
            needed = word if column.is_text else whole
            least.append(min(max(heading, needed, 1), unbroken))
            liked.append(max(least[-1], min(whole, 0.7 * room)))
            usual.append(sum(map(measure, cells)) / max(len(cells), 1))
        if sum(liked) <= room:
            return liked
        if sum(least) >= room:
            return [width * room / sum(least) for width in least]
        # One long cell counts for less than a column of long ones.
        widths, step = least.copy(), (room - sum(least)) / _WIDTH_STEPS
        for _ in range(_WIDTH_STEPS):
            wanting = [index for index, width in enumerate(widths) if width < liked[index]]
            neediest = max(wanting, key=lambda i: (3 * usual[i] + liked[i]) / widths[i] ** 2)
            widths[neediest] += step
        return widths


@frozen
class Findings:
    """A list of findings. `most` keeps only the first few distinct ones."""

    findings: Sequence[Finding]
    most: int | None = None


@frozen
class Plot:
    """A figure, drawn only if the output shows figures. `name` is its file's, saved alone."""

    name: str
    draw: Callable[[], "Figure"]
    caption: str = ""


@frozen
class Beside:
    """Two columns on a page. Elsewhere, one follows the other."""

    left: Sequence["Block"]
    right: Sequence["Block"]
    share: float = 0.5  # of the width, on the left


@frozen
class Signatures:
    """Roles, each with any name, and room to sign."""

    roles: Sequence[tuple[str, str]]


@frozen
class Page:
    """Blocks that stay on one page. It is their own, unless that would leave one half empty."""

    blocks: Sequence["Block"]


Block: TypeAlias = (
    Title | Heading | Text | Equation | Facts | Table | Findings | Plot | Beside | Signatures | Page
)


def flat(content: Iterable[Block]) -> Iterator[Block]:
    """Yield the blocks, without those that only lay out a page."""
    for block in content:
        if isinstance(block, Beside | Page):
            yield from flat(
                block.blocks if isinstance(block, Page) else [*block.left, *block.right]
            )
        else:
            yield block


def known_columns(columns: Mapping[Column, Sequence[Cell]]) -> Table:
    """Return a table of the columns in which anything is known."""
    known = {key: cells for key, cells in columns.items() if any(one is not None for one in cells)}
    return Table(list(known), list(zip(*known.values(), strict=True)))


def note(text: str) -> Text:
    return Text(text, "note")


def bullets(lines: Sequence[str]) -> list[Text]:
    return [Text(line, "bullet") for line in lines]


def findings_section(findings: Sequence[Finding]) -> list[Block]:
    return (
        [Heading("Findings"), Findings(findings)] if findings else [Text("There are no findings.")]
    )


def listed(names: Sequence[str], most: int = 6) -> str:
    """Join at most `most` names with commas, or fewer if they are long, and count the rest."""
    while most > 2 and len(", ".join(names[:most])) > _LONGEST_LIST:
        most -= 1
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1} more"
    return ", ".join(names)


def joined(names: Sequence[str], most: int = 4) -> str:
    """Join names as a sentence does: "A, B and C"."""
    if not 1 < len(names) <= most:
        return listed(names, most)
    return f"{', '.join(names[:-1])} and {names[-1]}"


def money(amount: float, currency: str = "") -> str:
    """Write a sum to three figures, which is all that an estimate deserves."""
    return f"{figures(amount, 3, trim=True)} {currency}".strip()


def price(amount: float, currency: str = "") -> str:
    """Write a price as it was given, without rounding it as an estimate is."""
    whole = f"{amount:,.2f}".removesuffix(".00")
    return f"{whole.replace(',', ' ' if amount >= 10_000 else '')} {currency}".strip()


def signed(change: float, dimension: Dimension) -> str:
    """Write a change to two figures, with its sign."""
    return f"{'+' if change > 0 else '−'}{show(abs(change), dimension, 2)}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def cells(item: object, attributes: Iterable[str]) -> list[Cell]:
    return [getattr(item, name) for name in attributes]


def money_if_known(value: float | None) -> str | None:
    return None if value is None else money(value)
