"""Which units are being printed: those that were asked for, or else the design's own."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from tunnel.core.errors import pick

SI, US = SYSTEMS = ("si", "us")


class Notation(NamedTuple):
    """The units in which a user works. In US units, speeds and the supply follow what was typed."""

    system: str = SI
    speed: str = "ft/s"
    electrical: str = "hp"


class _Setting(NamedTuple):
    own: Notation = Notation()
    asked: str | None = None
    is_for_json: bool = False


_setting = ContextVar("units to print", default=_Setting())  # noqa: B039 - it is immutable


def printing() -> Notation:
    """Return the units that are being printed."""
    own, asked, is_for_json = _setting.get()
    system = SI if is_for_json else asked
    return own if system is None else own._replace(system=system)


def prints_us() -> bool:
    own, asked, is_for_json = _setting.get()
    return not is_for_json and (asked or own.system) == US


def printed_as(notation: Notation) -> AbstractContextManager[None]:
    """Print in a design's own units inside this block, unless others have been asked for."""
    return _with(own=notation)


def printed_in(system: str | None) -> AbstractContextManager[None]:
    """Print in "si" or "us" units inside this block, whatever the design. None changes nothing."""
    return _with(asked=pick("system of units", system, SYSTEMS)) if system else _with()


def only_in(notation: Notation) -> AbstractContextManager[None]:
    """Print in these units inside this block, whatever is asked for. A design is written so."""
    return _with(own=notation, asked=None, is_for_json=False)


def for_json() -> AbstractContextManager[None]:
    """Word every message in SI inside this block, as JSON has them."""
    return _with(is_for_json=True)


def for_people() -> AbstractContextManager[None]:
    """Return to the user's units, for a document that is written beside the JSON."""
    return _with(is_for_json=False)


def json_hides_us_units() -> bool:
    """Say whether messages are being worded in SI only because JSON is asked for."""
    own, asked, is_for_json = _setting.get()
    return is_for_json and (asked or own.system) == US


@contextmanager
def _with(**changes: Any) -> Iterator[None]:
    token = _setting.set(_setting.get()._replace(**changes))
    try:
        yield
    finally:
        _setting.reset(token)
