"""Find the catalogs and designs that ship with the product."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parent.parent


def shipped(folder: str) -> Path:
    """Return a data folder: inside the package in a wheel, beside it in a checkout."""
    installed = _PACKAGE / "_data" / folder
    return installed if installed.is_dir() else _PACKAGE.parent / folder


@cache
def catalog(name: str) -> dict[str, Any]:
    return tomllib.loads((shipped("catalogs") / f"{name}.toml").read_text(encoding="utf-8"))
