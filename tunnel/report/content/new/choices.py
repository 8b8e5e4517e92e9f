"""A first design's two layouts side by side, and what each step to a smaller one costs."""

from collections.abc import Callable, Iterator, Sequence

from tunnel.circuit.extent import Size
from tunnel.core.errors import argument
from tunnel.core.units import ELECTRICAL, FRACTION, LENGTH, SOUND_LEVEL, show
from tunnel.report.blocks import NOT_KNOWN, Block, Column, Heading, Table, note
from tunnel.studies.new.brief import Choices
from tunnel.studies.new.drafts import Compromise
from tunnel.studies.new.records import Alternative


def side_by_side(layouts: Sequence[Alternative], motors: Sequence[str]) -> Iterator[Block]:
    """Yield the layouts as the columns of one table. `motors` has each one's rating in words."""
    if len(layouts) == 1:
        yield note(the_other(layouts))
        return

    def row(title: str, text: Callable[[Alternative], str]) -> list[str]:
        return [title, *map(text, layouts)]

    rows = [
        row("Outside size", _size),
        row("Expected input", _input),
        ["Motor", *motors],
        row("Turbulence, about", _turbulence),
        row("Noise, about", lambda one: show(one.noise, SOUND_LEVEL)),
        row("Fits the place", lambda one: "yes" if one.fits else "no"),
    ]
    if any(one.plane == "vertical" for one in layouts):
        rows.insert(0, row("Loop", lambda one: str(one.plane)))
    titles = [one.name.capitalize() + " (this design)" * one.written for one in layouts]
    other = next(one for one in layouts if not one.written)
    yield Heading("The two layouts")
    yield Table([Column(title) for title in ("", *titles)], rows)
    if other.fits:
        flag = argument(f'layout="{other.name}"', f"--layout {other.name}")
        yield note(f"Both pass every check. For the other, give {flag}.")


def the_other(layouts: Sequence[Alternative]) -> str:
    """Say in one sentence how the layout that was not taken compares."""
    own, *others = sorted(layouts, key=lambda one: not one.written)
    if not others:
        return f"Only the {own.name} layout of this brief passes its checks."
    (other,) = others
    ours, theirs = (f"{_size(one)} and {_input(one)}" for one in (own, other))
    fit = "" if other.fits else ", and does not fit the place"
    return f"This {own.name} layout takes {ours}. The {other.name} one takes {theirs}{fit}."


def _size(layout: Alternative) -> str:
    return str(Size(layout.size.length, layout.size.breadth, layout.size.height))


def _input(layout: Alternative) -> str:
    return show(layout.input_power, ELECTRICAL, 3)


def _turbulence(layout: Alternative) -> str:
    return NOT_KNOWN if layout.turbulence is None else show(layout.turbulence, FRACTION, 2)


def compromises(made: Sequence[Compromise], choices: Choices) -> Iterator[Block]:
    if not made:
        return
    yield Heading("What was done to save room")
    columns = [Column("Choice"), Column("Saves", LENGTH, 2), Column("Power", FRACTION, 2)]
    columns += [Column("Turbulence", FRACTION, 2), Column("What else it costs")]
    rows = []
    for one in made:
        what, cost = described(one.choice, choices)
        figures = (one.length_saved, one.power_change, one.turbulence_change)
        rows.append([what, *(figure and round(figure, 3) for figure in figures), cost])
    yield Table(columns, rows)
    yield note(
        "Each row is the change from this design with that one choice undone: in the room's "
        "length, the expected air power and the axial turbulence."
    )


def described(choice: str, choices: Choices) -> tuple[str, str]:
    """Say what was done, and what that costs beyond the figures."""
    return {
        "plane": ("A vertical loop", "The return leg is overhead, and needs a frame."),
        "clearance": (
            f"{show(choices.clearance, LENGTH, 2)} of walking space all round",
            "Stand it against two walls to leave a walkway." if choices.clearance else "No access.",
        ),
        "test_length": (
            f"A test section {choices.test_length:g} diameters long",
            "Shorter models.",
        ),
        "contraction_ratio": (
            f"A contraction ratio of {choices.contraction_ratio:.3g}",
            "A less even flow.",
        ),
        "screens": (
            f"{choices.screens} screens in place of a wider chamber",
            "More screens to keep clean.",
        ),
        "compact": ("Diffusers and contraction as short as the rules allow", "A less steady flow."),
        "expanding": ("Expanding corners 3 and 4", "Their vanes must be set with care."),
        "wide_angle": ("A screened wide-angle diffuser", "One more screen to keep clean."),
        "inner_motor": ("The motor inside the fan's hub", "Its loss heats the air."),
        "exit_diffuser": ("No exit diffuser", "A faster, louder jet in the room."),
    }[choice]
