"""The records with which the registry says how the page offers a study."""

from typing import Literal, NamedTuple

Control = Literal["text", "count", "list", "flag", "choice", "input", "output", "designs"]


class Entry(NamedTuple):
    """One field of a step's form. It gives the argument of its name."""

    name: str
    label: str
    hint: str = ""  # an example, which shows while the field is empty
    control: Control = "text"
    options: tuple[tuple[str, str], ...] = ()  # the value and the label of each choice
    needed: bool = False
    rare: bool = False
    without_a_fan: bool = False  # whether it is asked only of a design that names no fan


class Table(NamedTuple):
    """A table that a step reads. It may be dropped, pasted or typed."""

    name: str  # steps that give the same name share their tables
    noun: str
    many: bool = False
    needed: bool = False
    is_a_curve: bool = False


class Paper(NamedTuple):
    """A document that a step's result writes."""

    file: str
    label: str
    method: str = "write"


class Step(NamedTuple):
    """One view of the page: a form beside the result of a function of `tunnel`."""

    name: str
    title: str
    about: str = ""
    entries: tuple[Entry, ...] = ()
    function: str = ""  # by default, the step's name
    table: Table | None = None
    settings: tuple[str, ...] = ()  # the design's tables whose forms it shows
    papers: tuple[Paper, ...] = ()
    applies: str = ""  # the label of a button that takes the result's design
    is_slow: bool = False  # whether it waits to be asked, and does not follow each edit
    more_in: tuple[str, ...] = ("new",)  # the jobs that list it beyond their main steps


class Job(NamedTuple):
    """A whole task of a user's, as the steps that it takes in order."""

    name: str
    title: str
    steps: tuple[str, ...]


def choice(name: str, label: str, options: dict[str, str], *, rare: bool = False) -> Entry:
    """Return an entry that is one of some values, each with its label. "" gives no argument."""
    return Entry(name, label, control="choice", options=tuple(options.items()), rare=rare)
