"""Fit measurements.

Example: tunnel fit warm-up log.csv
"""

from pathlib import Path
from typing import Annotated

import typer

from tunnel.api.fit.losses import fit_losses
from tunnel.api.fit.power_law import fit_power_law
from tunnel.api.fit.warm_up import fit_warm_up
from tunnel.cli import output
from tunnel.cli.options import (
    Changes,
    DesignName,
    Reading,
    Typed,
    option,
    output_file,
    stated,
    switch,
)

File = Annotated[Path, typer.Argument(help="A table: text, or a workbook.")]


def warm_up(
    file: File,
    reading: Reading,
    display: output.Plotted,
    heat_load: Annotated[Typed, option("During the log.")] = None,
    column: Annotated[Typed, option("The temperature, if there are several.", "NAME")] = None,
    series: Annotated[Typed, option("A sensor or a run, if a column has several.", "NAME")] = None,
) -> None:
    """Fit a log of time and temperature.

    Example: tunnel fit warm-up log.csv --heat-load "4 kW" --plot fit.png
    """
    given = stated(reading, heat_load=heat_load, column=column, series=series)
    display.show(fit_warm_up(file, **given))


def losses(
    design_name: DesignName,
    file: File,
    changes: Changes,
    reading: Reading,
    display: output.Plotted,
    factors: Annotated[
        list[str] | None,
        option('"all", a kind or a name, to fit a factor on. Repeat it.', "ON", "--factor"),
    ] = None,
    datum: Annotated[Typed, option("The tap that the others are read against.", "NAME")] = None,
    destination: Annotated[Path | None, output_file("Write the calibrated design.")] = None,
) -> None:
    """Calibrate a design on measured speeds, with the fan's pressure or with wall taps.

    Example: tunnel fit losses my-tunnel.toml taps.csv --factor corner --factor all -o fitted.toml
    """
    design = changes.load(design_name)
    fit = fit_losses(design, file, **stated(reading, factors=factors or None, datum=datum))
    if destination is not None:
        fit.write(destination, force=display.force)
    display.show(fit)


def power_law(
    file: File,
    reading: Reading,
    display: output.Plotted,
    target: Annotated[
        Typed, option("The column to fit: by default f or K, or else the last.", "NAME")
    ] = None,
    variables: Annotated[
        list[str] | None, option("A column to use; by default all.", "NAME", "--variable")
    ] = None,
    constant: Annotated[bool, switch("--constant/--no-constant", "A leading one.")] = False,
    gives: Annotated[Typed, option("What the target is, for -o.", "friction_factor|k")] = None,
    destination: Annotated[Path | None, output_file("Write the law for a design.")] = None,
) -> None:
    """Fit a product of powers to the columns of a table.

    Example: tunnel fit power-law baffles.csv --constant -o law.toml
    """
    fit = fit_power_law(
        file, **stated(reading, target=target, variables=variables, constant=constant)
    )
    if destination is not None:
        fit.write(destination, gives=gives, force=display.force)
    display.show(fit)


command = {"warm-up": warm_up, "losses": losses, "power-law": power_law}
