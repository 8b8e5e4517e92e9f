"""Write a sweep as CSV, a block at a time."""

import csv
import io
import itertools
import math
from collections.abc import Generator, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import orjson

from tunnel.core.arrays import Array
from tunnel.core.units import Dimension
from tunnel.files import disk
from tunnel.files.tables.writer import csv_encoding, guarded
from tunnel.studies.sweep import ALL_OUTPUTS, FAN_OUTPUTS, Axis, Block

_FIGURES = 12
_POWERS_OF_TEN = np.array([float(10**power) for power in range(300)])


def written(
    blocks: Iterable[Block],
    axes: Sequence[Axis],
    names: Sequence[str],
    path: Path,
    *,
    fans: bool = False,
) -> Generator[Block, None, None]:
    """Write each block as CSV in SI, and yield it. The file takes its name only after the last."""
    outputs = [name for name in names if name not in (axis.path.lower() for axis in axes)]
    headings = [_heading(axis.path, axis.dimension) for axis in axes]
    headings += [_heading(name, ALL_OUTPUTS[name]) for name in outputs]
    if fans:
        headings += ["fan", *(_heading(*output) for output in FAN_OUTPUTS.items())]
    header = _line([*headings, "status"])
    with disk.writing(path) as scratch, scratch.open("wb") as file, ThreadPoolExecutor(1) as pool:
        # The disk takes each block while the next is solved.
        last = pool.submit(file.write, header.encode(csv_encoding(header)))
        for block in blocks:
            text = _lines(block, outputs)
            last.result()
            last = pool.submit(file.write, text)
            yield block
        last.result()


def _lines(block: Block, outputs: Sequence[str]) -> bytes:
    *slower, fastest = (
        [b"%.*g," % (_FIGURES, one) for one in axis.tolist()] for axis in block.grid
    )
    starts = np.array([b"".join(cells) for cells in itertools.product(*slower)], dtype=object)
    endings = [_line([*_fan_cells(block), status]).encode() for status in block.statuses]
    pieces = [b""] * (4 * block.status_of.size)
    pieces[0::4] = starts.repeat(len(fastest)).tolist()
    pieces[1::4] = fastest * starts.size
    pieces[2::4] = _rows(np.column_stack([block.outputs[name] for name in outputs]))
    pieces[3::4] = np.array(endings, dtype=object)[block.status_of].tolist()
    return b"".join(pieces)


def _rows(table: Array) -> list[bytes]:
    """Return each row, with a comma after each number. One that is not known leaves its cell empty.

    A JSON array differs only by its brackets, and orjson writes it ten times as fast as Python.
    """
    text = orjson.dumps(_rounded(table), option=orjson.OPT_SERIALIZE_NUMPY)
    if not np.isfinite(table).all():
        text = text.replace(b"null", b"")
    rows = text.replace(b"]", b"").split(b"[")[2:]
    rows[-1] += b","
    return rows


def _rounded(numbers: Array) -> Array:
    """Round numbers to the figures that are written, so that their shortest form has no more."""
    with np.errstate(all="ignore"):  # a zero has no logarithm, and needs no rounding
        decades = np.floor(np.log(np.abs(numbers)) / math.log(10)).astype(np.intp)
    scale = _POWERS_OF_TEN.take(_FIGURES - 1 - decades, mode="clip")
    return np.asarray(np.rint(numbers * scale) / scale)


def _heading(name: str, dimension: Dimension) -> str:
    unit = dimension.base.replace("**", "")
    return guarded(f"{name} ({unit})" if unit else name)


def _line(cells: Sequence[str]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue()


def _fan_cells(block: Block) -> list[str]:
    """Return the cells on a block's fan. A block that has a fan is one point."""
    if block.fans is None:
        return []
    figures = (float(block.outputs[name][0]) for name in FAN_OUTPUTS)
    return [
        guarded(block.fans[0]),
        *("" if np.isnan(one) else f"{one:.{_FIGURES}g}" for one in figures),
    ]
