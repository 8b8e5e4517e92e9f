"""Fit what was measured."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, check_single, listed, optional
from tunnel.api.common.result import Answer
from tunnel.api.common.tables import Map, Table, reading, source_of
from tunnel.circuit.calibration import Calibration
from tunnel.core.errors import about, argument, noting
from tunnel.core.records import pluck
from tunnel.core.units import HEAT
from tunnel.files import disk
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.files.readings import logs, taps
from tunnel.files.readings.runs import read_runs
from tunnel.measurements import calibration
from tunnel.model.design import Design
from tunnel.parts import Law
from tunnel.report.blocks import Block, Title, bullets, findings_section
from tunnel.report.content import fit as content
from tunnel.report.content.common import losses
from tunnel.studies.fit import power_law, warm_up

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def fit_warm_up(
    table: Table,
    *,
    heat_load: Quantity = None,
    column: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    map: Map = None,
    encoding: str | None = None,
) -> "FittedWarmUp":
    """Fit a log of time and temperature. A `heat_load` gives the conductance and heat capacity.

    >>> round(tunnel.fit_warm_up("enp-warm-up-sealed.csv").rise, 1)
    45.9
    """
    load = optional("heat_load", heat_load, HEAT)
    source, files = source_of(table)
    time, temperature, notes, readout = logs.read_warm_up(
        source, reading(sheet, decimal, map, encoding), column
    )
    with about(str(source)), noting(notes):
        fit = warm_up.fit_warm_up(time, temperature)
        return FittedWarmUp(
            source.name, fit, load, notes + fit.notes, sources=files, readouts=[readout]
        )


@frozen(eq=False, repr=False)
class FittedWarmUp(Answer):
    _name: str
    _fit: warm_up.WarmUpFit
    _load: float | None
    _notes: list[str]

    def figures(self) -> dict[str, Any]:
        fit, load = self._fit, self._load
        estimates = pluck(fit, "rise time_constant")
        if load is not None:
            estimates |= {
                "conductance": fit.conductance(load),
                "heat_capacity": fit.heat_capacity(load),
            }
        return {
            **{name: one.value for name, one in estimates.items()},
            "standard_errors": {name: one.standard_error for name, one in estimates.items()},
            "start": fit.temperature[0],
            "heating_starts": fit.window.start or 0.0,
            "heating_stops": fit.window.stop,
            **pluck(fit, "rms findings"),
            "notes": self._notes,
        }

    def blocks(self) -> Iterator[Block]:
        yield Title(f"Warm-up: {self._name}")
        yield from content.warm_up(self._fit, self._load)
        yield from (*bullets(self._notes), *findings_section(self.findings))

    def chart(self) -> "Figure":
        from tunnel.report.figures import fit as measurements

        return measurements.warm_up_fit(self._fit)


def calibration_figures(calibrations: Iterable[Calibration]) -> list[dict[str, Any]]:
    return [
        pluck(one, "applies_to factor standard_error source method")
        | {"parts": [part.name for part in one.parts]}
        for one in calibrations
    ]


def fit_losses(
    design: Design,
    table: Table,
    *,
    factors: Sequence[str] = ("all",),
    datum: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    map: Map = None,
    encoding: str | None = None,
) -> "FittedLosses":
    """Calibrate a design on measured speeds, with the fan's pressure or with wall taps.

    Each of `factors` is "all", a kind or a name. Taps are read against the tap `datum`.

    >>> fit = tunnel.fit_losses(tunnel.load("enp-1986"), "enp-fan-pressure.csv")
    >>> round(fit.design.circuit.calibrations[0].factor, 1)
    1.2
    """
    check_single(design)
    circuit = design.circuit
    with about(argument("datum")):
        against = None if datum is None else taps.tap_named(datum, circuit)
    source, files = source_of(table)
    runs, notes, readout = read_runs(
        source, reading(sheet, decimal, map, encoding), circuit, with_drive=False
    )
    with about(str(source)), noting(notes):
        fit = calibration.fit_losses(
            circuit, runs.readings(), listed(factors), source.name, against
        )
    if circuit.calibrations:
        notes.append("The design's earlier calibration is set aside, and replaced by this one.")
    fitted = evolve(design, circuit=evolve(circuit, calibrations=fit.calibrations))
    return FittedLosses(
        fitted, design, source.name, fit, notes, sources=[*files, *design.paths], readouts=[readout]
    )


@frozen(eq=False, repr=False)
class FittedLosses(Answer):
    design: Design
    _before: Design
    _name: str
    _fit: calibration.LossFit
    _notes: list[str]

    def figures(self) -> dict[str, Any]:
        fit, names = self._fit, ("speed", "where", "measured", "predicted", "calibrated")
        return {
            "method": self.design.circuit.method,
            "calibration": calibration_figures(fit.calibrations),
            **pluck(fit, "rms_before rms_after"),
            "readings": [dict(zip(names, row, strict=True)) for row in fit.rows],
            "findings": fit.findings,
            "notes": self._notes,
        }

    def blocks(self) -> Iterator[Block]:
        yield losses.title(self._before, f"{{}}, against {self._name}")
        yield from content.losses(self._fit)
        yield from (*bullets(self._notes), *findings_section(self.findings))

    def chart(self) -> "Figure":
        from tunnel.report.figures.fit import loss_parity

        return loss_parity(self._fit)

    def write(self, path: FileName, *, force: bool = False) -> None:
        writer.save(self.design, self.guarded(path, force, design=True))


def fit_power_law(
    table: Table,
    *,
    target: str | None = None,
    variables: Sequence[str] = (),
    constant: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
    map: Map = None,
    encoding: str | None = None,
) -> "FittedPowerLaw":
    """Fit the column `target` as a product of powers of `variables`, by default all the others.

    >>> fit = tunnel.fit_power_law({"x": [1, 2, 4], "k": [3, 12, 48]}, constant=True)
    >>> round(fit.constant.value, 6), round(fit.exponents["x"], 6)
    (3.0, 2.0)
    """
    source, files = source_of(table)
    columns, notes, readout = logs.read_columns(
        source, reading(sheet, decimal, map, encoding), listed(variables), target
    )
    with about(str(source)), noting(notes):
        fit = power_law.fit_power_law(columns, list(columns)[-1], constant=constant)
    return FittedPowerLaw(source.name, fit, notes, sources=files, readouts=[readout])


@frozen(eq=False, repr=False)
class FittedPowerLaw(Answer):
    _name: str
    _fit: power_law.PowerLawFit
    _notes: list[str]

    def figures(self) -> dict[str, Any]:
        exponents = self._fit.exponents.items()
        return {
            **pluck(self._fit, "target rms leave_one_out scatter"),
            "exponents": {name: one.value for name, one in exponents},
            "standard_errors": {name: one.standard_error for name, one in exponents},
            "constant": self._fit.constant,
            "notes": self._notes,
        }

    def blocks(self) -> Iterator[Block]:
        yield Title(f"Power law for {self._fit.target}: {self._name}")
        yield from (*content.power_law(self._fit), *bullets(self._notes))

    def chart(self) -> "Figure":
        from tunnel.report.figures.fit import power_law_parity

        return power_law_parity(self._fit)

    def law(self, gives: str | None = None) -> Law:
        """For a part. It `gives` a "friction_factor" or a "k", unless the target's name says."""
        with about(argument("gives")):
            return self._fit.law(gives)

    def write(self, path: FileName, *, gives: str | None = None, force: bool = False) -> None:
        disk.write_bytes(self.guarded(path, force), writer.law_text(self.law(gives)).encode())
