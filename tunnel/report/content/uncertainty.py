"""The band of a loss, what widens it, and the chance of reaching the speed."""

from collections.abc import Iterator

from tunnel.core.units import FRACTION, POWER, SPEED, show
from tunnel.facility.facility import Facility
from tunnel.fans.operation.margin import odds
from tunnel.fans.operation.tolerance import AT_THE_BEST_POINT
from tunnel.report.blocks import Block, Cell, Column, Table, Text, bullets, listed, note
from tunnel.report.content.common.losses import power_name, pressure_unit
from tunnel.studies.uncertainty import Uncertainty

_CONTRIBUTORS_SHOWN = 8
_ALL_GIVEN = (
    "The design gives every loss coefficient itself, and each is taken as exact. So the loss has "
    "no band, and the chance allows for no error in it."
)


def uncertainty(study: Uncertainty) -> Iterator[Block]:
    nominal, unit = study.nominal, pressure_unit(study.nominal.circuit)
    names = ("The method's sum", "5th percentile", "Median", "95th percentile")
    losses, powers = (
        (one.nominal, one.p05, one.p50, one.p95) for one in (study.pressure_loss, study.air_power)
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
    yield Text(
        f"{text} Its flow and its pressure are each taken to lie within "
        f"{show(AT_THE_BEST_POINT, FRACTION)} of its curve, and further off away from its best "
        "point: an estimate."
    )


def contributors(study: Uncertainty) -> Iterator[Block]:
    yield _largest(study) if study.contributors else Text(_ALL_GIVEN)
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


def _largest(study: Uncertainty) -> Table:
    rows: list[list[Cell]] = [
        [
            name,
            share,
            f"{band.low:.3g} to {band.high:.3g}" if band else "",
            band.basis if band else "Your tolerance",
        ]
        for name, share, band in study.contributors[:_CONTRIBUTORS_SHOWN]
    ]
    return Table(
        [
            Column("Largest contributors"),
            Column("Variance", FRACTION, 2),
            Column("Band"),
            Column("Basis"),
        ],
        rows,
    )
