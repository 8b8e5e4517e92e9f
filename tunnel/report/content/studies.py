"""Advice, uncertainty, comparisons and an optimum."""

from collections.abc import Iterator, Sequence

from tunnel.circuit import extent
from tunnel.circuit.basis import EXPECTED, METHOD
from tunnel.circuit.flow_quality import flow_quality
from tunnel.core.units import ELECTRICAL, FRACTION, HEAT, LENGTH, POWER, SPEED, Dimension, show
from tunnel.facility.facility import Facility
from tunnel.fans.chance import CURVE_TOLERANCE, odds
from tunnel.model.circuit import Result
from tunnel.report.blocks import (
    Block,
    Cell,
    Column,
    Findings,
    Heading,
    Table,
    Text,
    bullets,
    listed,
    note,
)
from tunnel.report.content.checks import tally
from tunnel.report.content.facility import key_facts
from tunnel.report.content.losses import power_name, pressure_unit, temperature_rise
from tunnel.studies.comparison import Entry, MethodTotal, caveats, fair_basis, losses_by_name
from tunnel.studies.optimise import Optimum
from tunnel.studies.search.freedoms import Freedom
from tunnel.studies.uncertainty import Uncertainty

_CONTRIBUTORS_SHOWN = 8
_AT_AN_END = 1e-4  # of a freed range


def methods(totals: Sequence[MethodTotal], unit: Dimension) -> Table:
    rows = [
        (
            one.method,
            one.pressure_loss,
            f"Outside it for {listed(one.outside, 4)}" if one.outside else "Inside it",
        )
        if one.pressure_loss is not None
        else (one.method, None, "It cannot be solved")
        for one in totals
    ]
    return Table([Column("Method"), Column("Total loss", unit), Column("Its range")], rows)


def uncertainty(study: Uncertainty) -> Iterator[Block]:
    nominal, unit = study.nominal, pressure_unit(study.nominal.circuit)
    names = ("The method's sum", "5th percentile", "Median", "95th percentile")
    losses, powers = (
        (nominal.pressure_loss, *study.pressure_loss),
        (nominal.air_power, *study.air_power),
    )
    columns = [Column(f"At {show(nominal.speed, SPEED)}"), Column("Loss", unit, 3)]
    columns.append(Column(power_name(nominal.circuit).capitalize(), POWER, 3))
    yield Table(columns, list(zip(names, losses, powers, strict=True)))


def chance(facility: Facility, within_tolerances: float | None) -> Iterator[Block]:
    """Yield the chance that the fan reaches the speed, and what the user's tolerances make it."""
    if facility.fans is None:
        return
    hardest = ", in the hardest case," * (len(facility.circuits) > 1)
    text = f"The chance that the fan reaches the speed{hardest} is {odds(facility.chance)}."
    if odds(within_tolerances) != odds(facility.chance):
        text += f" With your tolerances it is {odds(within_tolerances)}."
    within = show(CURVE_TOLERANCE.high - 1, FRACTION)
    yield Text(f"{text} Its pressure is taken to lie within {within} of its curve: an estimate.")


def contributors(study: Uncertainty) -> Iterator[Block]:
    rows: list[list[Cell]] = [
        [
            name,
            share,
            f"{band.low:.3g} to {band.high:.3g}" if band else "",
            band.basis if band else "Your tolerance",
        ]
        for name, share, band in study.contributors[:_CONTRIBUTORS_SHOWN]
    ]
    yield Table(
        [
            Column("Largest contributors"),
            Column("Variance", FRACTION, 2),
            Column("Band"),
            Column("Basis"),
        ],
        rows,
    )
    remarks = []
    if study.out_of_range:
        remarks.append(
            "The band is too narrow: a correlation is out of its range for "
            f"{listed(study.out_of_range)}."
        )
    if study.impossible:
        remarks.append(
            f"{study.impossible} samples are impossible, and left out. The first: {study.reason}"
        )
    yield from bullets(remarks)
    basis = (
        f"{study.samples} samples, seed {study.seed}. A band is the 5th to the 95th percentile of "
        "the true loss over the formula's. The samples are centred on the expected loss."
    )
    yield note(basis)


def _figures(result: Result) -> dict[str, str]:
    circuit, quality = result.circuit, flow_quality(result)
    power = power_name(circuit)
    return {
        "Method": f"{circuit.method}, calibrated" if circuit.calibrations else circuit.method,
        "Speed": show(result.speed, SPEED),
        "Expected loss": show(result.expected_loss, pressure_unit(circuit), 3),
        f"Expected {power}": show(result.power_on(EXPECTED), POWER, 3),
        "Pressure loss": show(result.pressure_loss, pressure_unit(circuit)),
        "Loss coefficient": show(result.loss_coefficient),
        "Energy ratio": show(result.energy_ratio, digits=3),
        power.capitalize(): show(result.air_power, POWER, 3),
        "Axial turbulence left": show(quality.axial_turbulence, FRACTION, 3) if quality else "-",
        "Size inside the walls": str(extent.inside_size(circuit)),
    }


def _provisional_figures(result: Result) -> dict[str, str]:
    return _figures(result) | {
        "Heat load, provisional": show(result.heat.heat_load, HEAT, 3),
        "Temperature rise, provisional": temperature_rise(result.heat, result.circuit),
        "Findings": tally(result.findings) or "none",
    }


def _across(labels: Sequence[str], figures: Sequence[dict[str, str]]) -> Table:
    names = dict.fromkeys(name for one in figures for name in one)
    rows = [[name, *(one.get(name) for one in figures)] for name in names]
    return Table([Column(""), *map(Column, labels)], rows)


def comparison_verdict(entries: Sequence[Entry], basis: str) -> str:
    """Compare the electrical inputs once built, or on the method's basis the air powers."""
    first, *others = entries
    what = power_name(first.result.circuit)
    powers = [float(one.result.power_on(fair_basis(entries, basis))) for one in entries]
    unit = POWER
    if basis != METHOD and all(one.facility.is_driven for one in entries):
        what, unit = "electrical input once built", ELECTRICAL
        powers = [one.facility.expected.input_power for one in entries]
    sentences = [f"{first.label} needs {show(powers[0], unit, 3)} of {what}."]
    for one, own in zip(others, powers[1:], strict=True):
        change = own / powers[0] - 1
        direction = f"{show(abs(change), FRACTION, 2)} {'more' if change > 0 else 'less'}"
        power = show(own, unit, 3)
        sentences.append(f"{one.label} needs {power}, {direction if change else 'the same'}.")
    return " ".join([*sentences, *caveats(entries)])


def comparison_headline(entries: Sequence[Entry]) -> Table:
    def column(entry: Entry) -> dict[str, str]:
        facility = entry.facility
        drive = facility.fans and facility.fans.fans.lead.drive
        counted = tally(facility.findings)
        return (
            _figures(entry.result)
            | dict(key_facts(facility))
            | ({"Motor": drive.motor.size} if drive else {})
            | {"Verdict": facility.level.capitalize() + f": {counted}" * bool(counted)}
        )

    return _across([one.label for one in entries], list(map(column, entries)))


def comparison_losses(entries: Sequence[Entry], basis: str) -> Table:
    """Return each drawn part's loss. With two designs, the change in each is given too."""
    basis = fair_basis(entries, basis)
    unit, losses = pressure_unit(entries[0].result.circuit), losses_by_name(entries, basis)
    totals: list[float | None] = [
        sum(filter(None, one)) for one in zip(*losses.values(), strict=True)
    ]
    rows: list[list[Cell]] = [[name, *row] for name, row in [*losses.items(), ("Total", totals)]]
    title = "Loss in" if basis == METHOD else "Loss, once built, in"
    columns = [Column(title), *(Column(one.label, unit) for one in entries)]
    if len(entries) == 2:
        for row, (before, after) in zip(rows, [*losses.values(), totals], strict=True):
            row.append(round((after or 0.0) - (before or 0.0), 6))
        columns.append(Column("Change", unit, 3))
    return Table(columns, rows, total=True)


def comparison_findings(entries: Sequence[Entry]) -> Iterator[Block]:
    for one in entries:
        yield Heading(f"Findings: {one.label}")
        yield Findings([finding for finding in one.facility.findings if finding.level != "info"])


def _at_an_end(value: float, low: float, high: float) -> str:
    for name, end in (("low", low), ("high", high)):
        if abs(value - end) <= _AT_AN_END * (high - low):
            return f"At the {name} end of its range"
    return ""


def optimum(
    found: Optimum, after: Result, start: Sequence[object], freedoms: Sequence[Freedom]
) -> Iterator[Block]:
    rows = []
    for (path, low, high), before in zip(freedoms, start, strict=True):
        unit, value = found.design.numeric_spec(path).dimension, found.values[path]
        was = show(before, unit) if isinstance(before, float) else "-"
        rows.append((path, was, show(value, unit), _at_an_end(value, low, high)))
    yield Table([Column(title) for title in ("Freed", "Before", "After", "")], rows)
    yield _across(("Before", "After"), list(map(_provisional_figures, (found.before, after))))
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
    )
