"""A table as a study is given it: a file, or columns by their headers."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from tunnel.api.common.arguments import listed
from tunnel.core.errors import refuse
from tunnel.core.fields import as_list
from tunnel.files.disk import FileName
from tunnel.files.tables.grid import Columns
from tunnel.files.tables.reader import Source
from tunnel.files.tables.table import Reading

Table: TypeAlias = FileName | Mapping[str, Iterable[Any]]
Map: TypeAlias = Mapping[str, str] | Sequence[str] | None  # {"flow": "Column B [m3/h]"}


def source_of(table: Table) -> tuple[Source, list[Path]]:
    """Return what to read a table from, and its path if it is a file."""
    if isinstance(table, str | os.PathLike):
        return Path(table), [Path(table)]
    refuse(not hasattr(table, "keys"), "a table is a file's path, or columns by their headers")
    return Columns(table), []


def reading(sheet: str | None, decimal: str | None, columns: Map, encoding: str | None) -> Reading:
    return Reading(sheet, decimal, list(map(str, listed(as_list(columns or ())))), encoding)
