"""The arguments and options that commands share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import attrs
import typer
from attrs import frozen

from tunnel.core.errors import InputError, about, quote, refuse
from tunnel.core.notation import for_json, printed_as, printed_in
from tunnel.files.designs.reader import load, read_changes
from tunnel.model.design import Design

CHANGES, TABLE, OUTPUT = "Changes to the design", "Reading a table", "Output"
Typed = str | None  # as the user typed it, if at all


def option(text: str, metavar: str | None = "Q", *flags: str, section: str | None = None) -> Any:
    """Declare an option. By default it takes a quantity, and its flag is its name."""
    return typer.Option(*flags, metavar=metavar, help=text, rich_help_panel=section)


def switch(flag: str, text: str, section: str | None = None) -> Any:
    return option(text, None, flag, section=section)


def output_file(text: str, *flags: str) -> Any:
    return option(text, "FILE", *(flags or ("--output", "-o")), section=OUTPUT)


def _use_units(context: typer.Context, system: Typed) -> Typed:
    with about("--units"):
        context.with_resource(printed_in(system))
    if context.params.get("as_json"):
        context.with_resource(for_json())
    return system


DESIGN_HELP = "A design file, or the name of a shipped design."
DesignName = Annotated[str, typer.Argument(metavar="DESIGN", help=DESIGN_HELP)]
Speed = Annotated[Typed, option('The test speed, such as "40 m/s".', section=CHANGES)]
CONFIDENCE_HELP = 'In place of a margin: the chance of reaching the speed, such as "90 %".'
Sets = Annotated[
    list[str] | None,
    option('Any value: "Corner 1.vanes=12". Repeat it.', "KEY=VALUE", "--set", section=CHANGES),
]
Json = Annotated[
    bool,
    typer.Option(
        "--json", is_eager=True, help="Print one JSON object, in SI.", rich_help_panel=OUTPUT
    ),
]
Units = Annotated[
    Typed,
    typer.Option(
        metavar="si|us",
        callback=_use_units,
        help="By default the design's own.",
        rich_help_panel=OUTPUT,
    ),
]
Basis = Annotated[
    str, option("The loss to work on. The method's sum gives textbook figures.", "expected|method")
]
Strict = Annotated[bool, switch("--strict", "Exit with 1 on a warning or a failure.", OUTPUT)]
Force = Annotated[bool, switch("--force", "Replace an existing design or an input.", OUTPUT)]
Paper = Annotated[
    Typed, option("Of a PDF; by default letter in US units.", "a4|letter", section=OUTPUT)
]
PlotFile = Annotated[Path | None, output_file("Draw it: .png, .svg or .pdf.", "--plot")]


def stated(group: Any = None, **more: Any) -> dict[str, Any]:
    """Return the options that were given, so that a study's own defaults hold for the rest."""
    typed = (attrs.asdict(group) if group else {}) | more
    return {name: value for name, value in typed.items() if value is not None}


@frozen
class Margin:
    margin: Annotated[Typed, option('On the loss, such as "20 %".', section=CHANGES)] = None
    confidence: Annotated[Typed, option(CONFIDENCE_HELP, section=CHANGES)] = None


@frozen
class Changes:
    method: Annotated[Typed, option("eckert, idelchik or mokrani.", "M", section=CHANGES)] = None
    sets: Sets = None

    def load(self, name: str, margin: Margin | None = None, **paths: Typed) -> Design:
        design = load(name)
        with about(design.sources[0].label), printed_as(design.notation):
            named = stated(**paths, method=self.method)
            named |= {f"selection.{key}": typed for key, typed in stated(margin).items()}
            typed = [*pairs("--set", self.sets, "Corner 1.vanes=12"), *named.items()]
            return design.changed(read_changes(design, typed)) if typed else design

    @contextmanager
    def opened(self, name: str, margin: Margin | None = None, **paths: Typed) -> Iterator[Design]:
        """Load a design, and name its file in any error inside the block."""
        design = self.load(name, margin, **paths)
        with about(design.sources[0].label), printed_as(design.notation):
            yield design


@frozen
class Reading:
    sheet: Annotated[Typed, option("The sheet of a workbook.", "NAME", section=TABLE)] = None
    decimal: Annotated[Typed, option("Its decimal mark.", "point|comma", section=TABLE)] = None
    map: Annotated[
        list[str] | None,
        option('What a column is: "flow=Column B [m3/h]". Repeat it.', "AS=COLUMN", section=TABLE),
    ] = None
    encoding: Annotated[Typed, option("Of its text, such as cp1250.", "NAME", section=TABLE)] = None


def pairs(flag: str, typed: list[str] | None, example: str) -> Iterator[tuple[str, str]]:
    """Yield the two sides of each KEY=VALUE."""
    for one in typed or ():
        key, equals, text = one.partition("=")
        if not (equals and key.strip() and text.strip()):
            raise InputError(f'{flag} {quote(one)}: write it like "{example}"')
        yield key.strip(), text.strip()


def by_key(flag: str, typed: list[str] | None, example: str) -> dict[str, str]:
    found = dict(pairs(flag, typed, example))
    refuse(len(found) < len(typed or ()), f"{flag}: one key is given twice")
    return found


def halves(flag: str, typed: str, word: str, example: str) -> tuple[str, str]:
    before, found, after = typed.partition(f" {word} ")
    refuse(not found, f'{flag} {quote(typed)}: write it like "{example}"')
    return before, after
