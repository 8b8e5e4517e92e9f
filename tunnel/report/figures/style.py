"""The look that all figures share, and saving one."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from tunnel.core.errors import about, pick
from tunnel.core.units import figures
from tunnel.files import disk
from tunnel.report.glyphs import printable

WIDTH = 6.8  # inches: the text width of a report
POINTS_PER_INCH = 72
FORMATS = ("png", "svg", "pdf")
_PNG_DPI = 200

# From the Okabe-Ito palette. Neighbours differ in lightness too, and lines also in their dashes.
BLUE, ORANGE, GREEN, RED, SKY, PURPLE = (
    "#0072B2", "#E69F00", "#009E73", "#D55E00", "#56B4E9", "#CC79A7",
)  # fmt: skip
INK, GREY, PALE = "#1A1A1A", "#6B6B6B", "#E4EEF5"
_COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY)
_DASHES: tuple[Any, ...] = ("-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)), (0, (8, 3)), (0, (2, 3)))
HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\", "oo")

_SETTINGS = {
    "font.family": "DejaVu Sans",
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.titley": 1.0,  # or else its place is sought again each time that a figure is measured
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E2E2E2",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.4,
    "lines.markersize": 5,
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
    "text.parse_math": False,  # a name with dollar signs is text
    "pdf.fonttype": 42,
    "svg.hashsalt": "tunnel",
}
_NO_DATE: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": None}


def new_figure(height: float) -> Figure:
    return Figure(figsize=(WIDTH, height), layout="constrained")


def line(index: int) -> dict[str, Any]:
    return {"color": colour(index), "linestyle": _DASHES[index % len(_DASHES)]}


def colour(index: int) -> str:
    return _COLOURS[index % len(_COLOURS)]


def short(text: str, width: int = 34) -> str:
    """Shorten a user's text for a label. A legend would hide one that starts with an underscore."""
    text = printable(text)
    text = text if len(text) <= width else text[: width - 1] + "…"
    return f" {text}" if text.startswith("_") else text


def legend_below(figure: Figure, *axes: Axes, columns: int = 3) -> None:
    entries: dict[str, Any] = {}
    for one in axes:
        handles, labels = one.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    figure.legend(list(entries.values()), list(entries), loc="outside lower center", ncols=columns)


def plain_log(axis: Axis, steps: tuple[float, ...] = (1.0,)) -> None:
    """Label a logarithmic axis with plain numbers."""
    axis.set_major_locator(LogLocator(subs=steps, numticks=99))
    axis.set_major_formatter(FuncFormatter(lambda value, _: figures(value, 3, trim=True)))
    axis.set_minor_formatter(NullFormatter())


def save(draw: Callable[[], Figure], path: Path) -> None:
    with about(str(path)):
        file_format = pick("kind of figure file", path.suffix.lstrip("."), FORMATS)
    with styled():
        disk.write_bytes(path, encoded(draw(), file_format))


@contextmanager
def styled() -> Iterator[None]:
    """Apply the report's style inside the block, over the user's matplotlib settings."""
    with matplotlib.style.context(_SETTINGS, after_reset=True):
        yield


def encoded(figure: Figure, file_format: str) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=file_format, dpi=_PNG_DPI, metadata=_NO_DATE[file_format])
    return content.getvalue()
