"""How a command ends: its text or its JSON, and its exit status."""

import json
from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

import typer
from attrs import frozen

from tunnel.api.common.result import StudyResult
from tunnel.cli import options, terminal
from tunnel.core.errors import InputError
from tunnel.core.findings import passes
from tunnel.core.notation import printed_as
from tunnel.report.blocks import Block, Text

CHECK_FAILED = 1


def emit(as_json: bool, data: Mapping[str, Any], blocks: Iterable[Block]) -> None:
    if not as_json:
        terminal.show(blocks)
        return
    try:
        terminal.say(json.dumps(data, indent=2, allow_nan=False))
    except ValueError:
        raise InputError("a result is not a finite number. Check the sizes and units.") from None


@frozen
class Display:
    as_json: options.Json = False
    units: options.Units = None

    def show(
        self, result: StudyResult, strict: bool = False, wrote: Path | str | None = None
    ) -> None:
        last = [] if wrote is None else [Text(f"Wrote {wrote}.")]
        with printed_as(result.notation):
            figures = result.to_dict() if self.as_json else {}
            emit(self.as_json, figures, chain(result.shown(), last))
        if strict and not passes(result["findings"]):
            raise typer.Exit(CHECK_FAILED)


@frozen
class Plotted(Display):
    plot: options.PlotFile = None
    force: options.Force = False

    def show(
        self, result: StudyResult, strict: bool = False, wrote: Path | str | None = None
    ) -> None:
        if self.plot is not None:
            result.plot(self.plot, force=self.force)
        super().show(result, strict, wrote)
