"""tunnel report"""

from pathlib import Path
from typing import Annotated

from tunnel.api.report import write_report
from tunnel.cli import options, output
from tunnel.cli.fan_options import NoGeneric, Quotations
from tunnel.cli.options import OUTPUT, Changes, DesignName, Typed, option, output_file, stated


def command(
    design_name: DesignName,
    destination: Annotated[Path, output_file("The PDF to write.")],
    changes: Changes,
    margin: options.Margin,
    display: output.Display,
    speed: options.Speed = None,
    curve: Quotations = None,
    no_generic: NoGeneric = False,
    date: Annotated[Typed, option("The date to print.", "TEXT", section=options.CHANGES)] = None,
    figures: Annotated[
        Path | None, option("Save each figure alone.", "FOLDER", section=OUTPUT)
    ] = None,
    figure_format: Annotated[
        Typed, option("Of those; by default png.", "png|svg", section=OUTPUT)
    ] = None,
    paper: options.Paper = None,
    strict: options.Strict = False,
    force: options.Force = False,
) -> None:
    """Write a design's report as a PDF.

    Example: tunnel report enp-1986 -o enp.pdf
    """
    given = stated(figures=figures, figure_format=figure_format, paper=paper, force=force)
    with changes.opened(design_name, margin, speed=speed, date=date) as design:
        report = write_report(
            design, destination, curves=curve or (), generic=not no_generic, **given
        )
    display.show(report, strict)
