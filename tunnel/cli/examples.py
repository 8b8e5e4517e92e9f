"""tunnel examples"""

from pathlib import Path
from typing import Annotated

import typer

from tunnel.cli import options, output, terminal
from tunnel.core.errors import pick, refuse
from tunnel.files import disk
from tunnel.files.designs.reader import load, shipped_designs
from tunnel.report.blocks import Column, Table, Text


def command(
    name: Annotated[str | None, typer.Argument(help="The design to print or copy.")] = None,
    destination: Annotated[Path | None, options.output_file("Copy it to this file.")] = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """List the shipped designs, or copy one to start from.

    Example: tunnel examples teaching-tunnel -o my-tunnel.toml
    """
    designs = shipped_designs()
    if name is None:
        refuse(destination is not None, "name the design to copy")
        titles = {name: load(path).title for name, path in designs.items()}
        listing = {"designs": [{"name": name, "title": title} for name, title in titles.items()]}
        output.emit(as_json, listing, [Table([Column("Name"), Column("Title")], [*titles.items()])])
        return

    name = pick("shipped design", name, designs)
    text = designs[name].read_text(encoding="utf-8")
    if destination is not None:
        disk.guard(destination, [], force=force, keep_existing=True)
        disk.write_bytes(destination, text.encode())
    if as_json or destination is not None:
        output.emit(as_json, {"name": name, "text": text}, [Text(f"Wrote {destination}.")])
    else:
        terminal.say(text, end="")
