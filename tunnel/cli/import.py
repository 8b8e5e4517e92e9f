"""tunnel import"""

from pathlib import Path
from typing import Annotated

import typer

from tunnel.api.common.result import StudyResult
from tunnel.cli import options, output
from tunnel.files import disk
from tunnel.files.designs.parts_table import imported
from tunnel.files.designs.reader import load
from tunnel.files.designs.writer import save
from tunnel.files.tables.table import Reading
from tunnel.report.blocks import Text, bullets, counted
from tunnel.report.content.common.readouts import as_read


def command(
    file: Annotated[Path, typer.Argument(help="A table with a row for each component.")],
    destination: Annotated[Path, options.output_file("The design to write.")],
    reading: options.Reading,
    like: Annotated[
        str | None, typer.Option(metavar="DESIGN", help="Take all but the components from it.")
    ] = None,
    speed: options.Speed = None,
    circuit: Annotated[
        str | None, typer.Option(metavar="closed|open|line", help="Its kind.")
    ] = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Make a design from a table of components in CSV or xlsx.

    Example: tunnel import parts.xlsx --speed "40 m/s" -o my-tunnel.toml
    """
    disk.guard(destination, [file], force=force, keep_existing=True)
    how = Reading(reading.sheet, reading.decimal, reading.map or (), reading.encoding)
    base = None if like is None else load(like)
    design, notes, readout = imported(file, how, base, options.stated(speed=speed, circuit=circuit))
    save(design, destination)
    count = len(design.circuit.components)
    said = [Text(f"Wrote {destination}, with {counted(count, 'component')}."), *bullets(notes)]
    figures = {"file": str(destination), "components": count, "notes": notes}
    output.emit(
        as_json, figures | StudyResult(readouts=[readout]).to_dict(), [*said, *as_read([readout])]
    )
