"""tunnel compare"""

from pathlib import Path
from typing import Annotated

import typer

from tunnel.api.compare import compare
from tunnel.cli import options, output
from tunnel.cli.options import Changes, output_file
from tunnel.core.errors import about, refuse


def command(
    names: Annotated[
        list[str], typer.Argument(metavar="DESIGN...", help="With one, the methods are compared.")
    ],
    changes: Changes,
    margin: options.Margin,
    display: output.Display,
    speed: options.Speed = None,
    basis: options.Basis = "expected",
    destination: Annotated[Path | None, output_file("Write it as a PDF.")] = None,
    paper: options.Paper = None,
    force: options.Force = False,
) -> None:
    """Set designs, or one design by each method, side by side.

    Example: tunnel compare enp-1986 enp-redesign --method idelchik -o comparison.pdf
    """
    refuse(
        len(names) == 1 and changes.method is not None, "with --method, give two or more designs"
    )
    designs = [changes.load(name, margin, speed=speed) for name in names]
    with about(designs[0].sources[0].label if len(names) == 1 else ""):
        comparison = compare(designs, basis=basis)
    if destination is not None:
        comparison.write(destination, paper=paper, force=force)
    display.show(comparison)
