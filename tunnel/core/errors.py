"""The one error that bad input raises, and helpers that make it name its cause."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache

import numpy as np

from tunnel.core.arrays import Truth

_MOST_OPTIONS_LISTED = 24
_LONGEST_QUOTE = 60
ON_COMMAND_LINE = ContextVar("on the command line", default=False)


class InputError(ValueError):
    """Input that is impossible, or that cannot be read in one way only."""

    def __init__(self, message: str, *, where: Truth | None = None) -> None:
        super().__init__(message)
        # Which elements of an array input are at fault, so that a sweep can go on without them.
        self.where = where


def refuse(where: Truth, message: str | Callable[[Truth], str]) -> None:
    """Raise if `where` marks any element. A function builds the message only then."""
    if where.any() if isinstance(where, np.ndarray) else where:
        raise InputError(message if isinstance(message, str) else message(where), where=where)


class about:
    """A block that puts `subject` in front of any error inside it: a file, a component or a key."""

    def __init__(self, subject: str) -> None:
        self._subject = subject

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if self._subject and isinstance(error, InputError):
            raise InputError(f"{self._subject}: {error}", where=error.where) from None


@contextmanager
def noting(notes: Sequence[str]) -> Iterator[None]:
    """Put notes on how a table was read after any error raised inside: they may be its cause."""
    try:
        yield
    except InputError as error:
        message = " ".join([f"{str(error).rstrip('.')}.", *notes]) if notes else str(error)
        raise InputError(message, where=error.where) from None


def argument(name: str, flag: str = "") -> str:
    """Return an argument as its user gives it: by its Python name, or by its flag."""
    return (flag or f"--{name.replace('_', '-')}") if ON_COMMAND_LINE.get() else name


def quote(value: object) -> str:
    """Return a user's text in quotes, on one short line."""
    text = str(value)
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() else " " for letter in text)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "..."
    return f'"{text}"'


@lru_cache(maxsize=4096)
def slug(word: str) -> str:
    """Return a key or option in the one spelling that the product compares."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", word).strip().casefold())


def unknown(what: str, word: object, options: Iterable[str]) -> InputError:
    """Return the error for a word that is not among `options`, with the nearest that is."""
    spellings = {slug(option): option for option in options}
    message = f"unknown {what} {quote(word)}."
    typed = slug(str(word)[:_LONGEST_QUOTE])
    if nearest := difflib.get_close_matches(typed, spellings, n=1):
        message += f' Did you mean "{spellings[nearest[0]]}"?'
    if 0 < len(spellings) <= _MOST_OPTIONS_LISTED:
        message += f" Valid: {', '.join(spellings.values())}."
    return InputError(message)


def pick(what: str, word: object, options: Iterable[str]) -> str:
    """Return the option that `word` spells, whatever its case, spaces or hyphens."""
    options = list(options)
    if isinstance(word, str):
        if word in options:
            return word
        for option in options:
            if slug(option) == slug(word):
                return option
    raise unknown(what, word, options)
