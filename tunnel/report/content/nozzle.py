"""A nozzle insert."""

from collections.abc import Iterator

from tunnel.core.units import ANGLE, AREA, FRACTION, LENGTH, SPEED, show
from tunnel.report.blocks import Block, Cell, Column, Facts, Table, Text
from tunnel.report.content.common.losses import pressure_unit
from tunnel.studies.nozzle import Insert


def insert(study: Insert, has_fan: bool) -> Iterator[Block]:
    throat = study.circuit.working.inlet
    loss = show(study.added_loss, pressure_unit(study.circuit))
    yield Facts(
        [
            ("Speed without it", show(study.present_speed, SPEED)),
            ("Throat", f"{throat}, {show(throat.area, AREA)}"),
            ("Aspect ratio", show(study.aspect_ratio, digits=3)),
            ("Added loss", f"{loss} at the same flow"),
        ]
    )
    titles = ("Equivalent cone", "Side wall", "Roof and floor")
    columns = [
        Column("Piece"),
        Column("Length", LENGTH, 3),
        *(Column(one, ANGLE, 3) for one in titles),
    ]
    rows: list[list[Cell]] = [list(piece.values()) for piece in study.pieces]
    yield Table(columns, rows)

    low, high = (
        show(speed, SPEED, 3) for speed in (study.speed_at_same_pressure, study.speed_at_same_flow)
    )
    yield Text(
        f"Expect between {low} and {high} in the throat. Continuity promises {high} only if the "
        f"fan holds its flow against the added loss; one that holds its pressure gives {low}."
        + ("" if has_fan else " Give the fan's --curve for one figure.")
    )
    if study.with_fan is not None:
        margin = study.with_fan.stall_margin
        stall = "" if margin is None else f", with a stall margin of {show(margin, FRACTION, 2)}"
        yield Text(f"This fan gives {show(study.with_fan.speed, SPEED, 3)}{stall}.")
    elif has_fan:
        yield Text("With this throat the fan has no stable point on its curve: it would stall.")
    if study.best is not None:
        best = study.best
        yield Text(
            f"Its highest speed clear of stall is {show(best.point.speed, SPEED, 3)}, with a "
            f"throat of {best.circuit.working.inlet}. Give --best to write that one."
        )
    elif has_fan:
        yield Text("No throat keeps this fan clear of stall.")
