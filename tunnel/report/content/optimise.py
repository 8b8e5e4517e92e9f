"""An optimum beside the design that it started from."""

from collections.abc import Iterator, Sequence

from tunnel.circuit.basis import METHOD
from tunnel.core.units import FRACTION, HEAT, LENGTH, POWER, show
from tunnel.model.circuit import Result
from tunnel.report.blocks import Block, Column, Heading, Table, Text, listed, note
from tunnel.report.content.common.checks import tally
from tunnel.report.content.common.losses import power_name, temperature_rise
from tunnel.report.content.compare import figures_as_drawn, in_columns
from tunnel.studies.optimise.freedoms import Freedom
from tunnel.studies.optimise.search import Optimum

_AT_AN_END = 1e-4  # a share of a freed range


def optimum(
    found: Optimum, after: Result, start: Sequence[object], freedoms: Sequence[Freedom]
) -> Iterator[Block]:
    rows = []
    for (path, low, high), before in zip(freedoms, start, strict=True):
        unit, value = found.design.numeric_spec(path).dimension, found.values[path]
        was = show(before, unit) if isinstance(before, float) else "-"
        rows.append((path, was, show(value, unit), _at_an_end(value, low, high)))
    yield Table([Column(title) for title in ("Freed", "Before", "After", "")], rows)
    yield in_columns(("Before", "After"), list(map(_provisional_figures, (found.before, after))))
    if found.binding:
        yield Text(f"It is held by: {listed(found.binding, 12)}.")
    if found.relaxed:
        yield Text(
            f"Broken before, and beyond mending in these ranges: {listed(found.relaxed, 12)}."
        )
    if found.front[1:]:
        yield Heading("Power against length", 2)
        power = power_name(after.circuit)
        title = power.capitalize() if found.basis == METHOD else f"Expected {power}"
        least = after.power_on(found.basis)
        powers = [(one.length, one.power_on(found.basis)) for one in found.front]
        yield Table(
            [
                Column("Length inside", LENGTH, 3),
                Column(title, POWER, 3),
                Column("Over the optimum", FRACTION, 2),
            ],
            [(length, own, own / least - 1) for length, own in powers],
        )
    loss = "the method's sum" if found.basis == METHOD else "the expected loss"
    yield note(
        f"A global search on {loss}, with seed {found.seed}, and then a local one. Neither proves "
        "that no better design exists."
        + " The limit on the noise is not held: run tunnel noise."
        * after.circuit.noise.has_a_limit
    )


def _at_an_end(value: float, low: float, high: float) -> str:
    for name, end in (("low", low), ("high", high)):
        if abs(value - end) <= _AT_AN_END * (high - low):
            return f"At the {name} end of its range"
    return ""


def _provisional_figures(result: Result) -> dict[str, str]:
    return figures_as_drawn(result) | {
        "Heat load, provisional": show(result.heat.heat_load, HEAT, 3),
        "Temperature rise, provisional": temperature_rise(result.heat, result.circuit),
        "Findings": tally(result.findings) or "none",
    }
