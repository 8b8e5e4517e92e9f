"""tunnel audit"""

from pathlib import Path
from typing import Annotated

import typer

from tunnel.api.audit import audit
from tunnel.cli import options, output
from tunnel.cli.fan_options import Money, PresentCurve
from tunnel.cli.options import Changes, DesignName, Reading, Typed, option, output_file, stated

_FILES_HELP = "Tables of readings. With none, plan where to measure."
_OUTPUT_HELP = "The audit as .pdf, or the calibrated design as .toml. Repeat it."


def command(
    design_name: DesignName,
    changes: Changes,
    reading: Reading,
    money: Money,
    display: output.Plotted,
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", help=_FILES_HELP)
    ] = None,
    speed: options.Speed = None,
    curve: PresentCurve = None,
    datum: Annotated[Typed, option("The tap that the others are read against.", "NAME")] = None,
    destinations: Annotated[list[Path] | None, output_file(_OUTPUT_HELP)] = None,
    paper: options.Paper = None,
    strict: options.Strict = False,
) -> None:
    """Find where a built tunnel loses, whether its fan is sound, and what to change first.

    Example: tunnel audit my-tunnel.toml readings.csv -o audit.pdf -o calibrated.toml
    """
    with changes.opened(design_name, speed=speed) as design:
        found = audit(
            design, files or [], curve=curve, datum=datum, **stated(reading), **money.keys()
        )
    for path in destinations or ():
        found.write(path, paper=paper, force=display.force)
    display.show(found, strict, " and ".join(map(str, destinations or ())) or None)
