"""A fitted warm-up, calibration or power law."""

from collections.abc import Iterator

from tunnel.core.units import (
    CONDUCTANCE,
    HEAT_CAPACITY,
    NUMBER,
    PRESSURE,
    SPEED,
    TEMPERATURE,
    TEMPERATURE_RISE,
    TIME,
    Dimension,
    figures,
    show,
    shown,
)
from tunnel.measurements.calibration import LossFit
from tunnel.measurements.least_squares import Estimate
from tunnel.report.blocks import Block, Cell, Column, Facts, Table, Text, note
from tunnel.studies.fit.power_law import PowerLawFit
from tunnel.studies.fit.warm_up import WarmUpFit

_MOST_READINGS_SHOWN = 60


def warm_up(fit: WarmUpFit, heat_load: float | None) -> Iterator[Block]:
    pairs = [
        ("Start", show(fit.temperature[0], TEMPERATURE)),
        ("Steady rise", with_error(fit.rise, TEMPERATURE_RISE)),
        ("Time constant", with_error(fit.time_constant, TIME)),
        ("Rms residual", show(fit.rms, TEMPERATURE_RISE, 3)),
    ]
    if heat_load is None:
        yield Facts(pairs)
        yield note(
            "Errors are standard errors. Give --heat-load for the conductance and the heat "
            "capacity."
        )
        return
    conductance, capacity = fit.conductance(heat_load), fit.heat_capacity(heat_load)
    pairs += [
        ("Conductance", with_error(conductance, CONDUCTANCE)),
        ("Heat capacity", with_error(capacity, HEAT_CAPACITY)),
    ]
    yield Facts(pairs)
    yield Text(
        f'For the design\'s [heat] table: conductance = "{show(conductance.value, CONDUCTANCE)}" '
        f'and heat_capacity = "{show(capacity.value, HEAT_CAPACITY)}".'
    )
    yield note(
        "Errors are standard errors. This takes the log to start at the room's temperature. The "
        "conductance includes any air exchange during the log, so do not list that vent again."
    )


def losses(fit: LossFit) -> Iterator[Block]:
    columns = [Column("Speed", SPEED), Column("Where")]
    columns += [Column(title, PRESSURE) for title in ("Measured", "As designed", "Calibrated")]
    rows = [list(reading.values()) for reading in fit.rows]
    yield Table(columns, rows[:_MOST_READINGS_SHOWN])
    if len(rows) > _MOST_READINGS_SHOWN:
        yield note(f"And {len(rows) - _MOST_READINGS_SHOWN} more: --json gives them all.")
    pairs = [
        (
            f"Factor on {one.applies_to}",
            with_error(Estimate(float(one.factor), float(one.standard_error))),
        )
        for one in fit.calibrations
    ]
    misses = [show(rms, PRESSURE, 3) for rms in (fit.rms_before, fit.rms_after)]
    yield Facts([*pairs, ("Rms miss", f"{misses[0]} as designed, {misses[1]} calibrated")])


def power_law(fit: PowerLawFit) -> Iterator[Block]:
    columns = [Column("Variable"), Column("Exponent", NUMBER), Column("Standard error", NUMBER, 2)]
    rows: list[list[Cell]] = [
        [name, *fit.exponents[name].values(), column.min(), column.max()]
        for name, column in fit.variables.items()
    ]
    yield Table([*columns, Column("From", NUMBER), Column("To", NUMBER)], rows)
    left_out = "not known: one point alone fixes an exponent"
    yield Facts(
        [
            ("Leading constant", "none" if fit.constant is None else with_error(fit.constant)),
            ("Points", str(fit.measured.size)),
            ("Fitted over measured", " to ".join(show(end, digits=3) for end in fit.scatter)),
            ("Rms error of the logarithm", show(fit.rms, digits=3)),
            (
                "The same, leaving each out",
                left_out if fit.leave_one_out is None else show(fit.leave_one_out, digits=3),
            ),
        ]
    )


def with_error(estimate: Estimate, dimension: Dimension = NUMBER) -> str:
    value = figures(float(shown(estimate.value, dimension)), 4, trim=True)
    return f"{value} ± {show(estimate.standard_error, dimension, 2)}"
