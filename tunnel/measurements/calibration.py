"""Fit factors on a circuit's losses to the pressures measured on the built tunnel."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from tunnel.circuit.calibration import Calibration
from tunnel.circuit.recording import with_records
from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, refuse
from tunnel.core.findings import Finding
from tunnel.core.records import Record
from tunnel.core.units import show
from tunnel.measurements.gauges import Gauge
from tunnel.measurements.least_squares import linear_fit
from tunnel.measurements.runs import Readings
from tunnel.model.circuit import Circuit

LARGEST_RELATIVE_ERROR = 0.5
_MOST_CONDITION = 30.0  # Belsley's usual mark of columns too alike to tell apart
_USUAL_FACTORS = (0.7, 2.0)  # our own: beyond these something is missing from the design
_STRONG_EVIDENCE = 20.0  # a ratio of likelihoods, on the scale of Kass and Raftery
_PASSES = 3  # the pressures are linear in the factors, but for an open circuit's density
_STEP = 0.01
_LEAST_FACTOR = 0.05  # about which the pressures are linearised
# Estimates, for readings too few to show their own scatter: of a gauge, and of the test speed.
GAUGE_ERROR, SPEED_ERROR = 0.01, 0.005
LEAST_RUNS = 3


class Factors(NamedTuple):
    values: Array
    covariance: Array
    freedom: float  # the degrees of freedom of that. Infinite if the errors are assumed
    offset: float  # of every tap, over the square of the speed

    @property
    def errors(self) -> Array:
        return np.sqrt(np.diag(self.covariance))


@frozen(eq=False)
class FittedReading(Record):
    """One measured pressure, beside what the design gives for it."""

    speed: float
    """The test speed, in m/s."""
    where: str
    """What the gauge is connected to."""
    measured: float
    """The reading, in Pa."""
    predicted: float
    """The pressure with no calibration, in Pa."""
    calibrated: float
    """The pressure with the fitted factors, in Pa."""


@frozen(kw_only=True, eq=False)
class LossFit:
    readings: Readings
    predicted: Array  # with no calibration
    calibrated: Array
    calibrations: tuple[Calibration, ...]

    @property
    def rows(self) -> list[FittedReading]:
        """Each reading, beside what the circuit gives before and after the fit."""
        readings = self.readings
        pressures = readings.pressure, self.predicted, self.calibrated
        rows = zip(readings.speed, map(str, readings.where), *pressures, strict=True)
        return [FittedReading(*row) for row in rows]

    @property
    def rms_before(self) -> float:
        return float(np.sqrt(np.mean((self.predicted - self.readings.pressure) ** 2)))

    @property
    def rms_after(self) -> float:
        return float(np.sqrt(np.mean((self.calibrated - self.readings.pressure) ** 2)))

    @property
    def findings(self) -> list[Finding]:
        message = "That is far from 1. Look for a part that is missing, a leak or a wrong unit."
        return [
            Finding(
                "calibration",
                "warning",
                one.applies_to,
                f"The factor is {show(one.factor)}. {message}",
            )
            for one in self.calibrations
            if not _USUAL_FACTORS[0] <= one.factor <= _USUAL_FACTORS[1]
        ]


def fit_losses(
    circuit: Circuit,
    readings: Readings,
    targets: Sequence[str],
    source: str,
    datum: Gauge | None = None,
) -> LossFit:
    """Fit a factor on each target: "all", a kind or a name.

    Any calibration that the circuit had is replaced.
    """
    refuse(readings.speed <= 0, "a speed is zero or negative: leave that row out")
    named = [Calibration(applies_to=target, factor=1.0) for target in targets]
    predicted, slopes = slopes_at(circuit, named, np.ones(len(named)), readings, datum)
    weights = readings.speed[:, None] ** -2.0
    linear_fit(slopes * weights, predicted, targets, _MOST_CONDITION)  # refuses what is not fixed
    groups = with_records(evolve(circuit, calibrations=tuple(named))).calibrations
    fit = fit_factors(circuit, groups, readings, datum)
    for target, value, error in zip(targets, fit.values, fit.errors, strict=True):
        if error >= LARGEST_RELATIVE_ERROR * round(value, 5):
            raise InputError(
                f"the data do not fix the factor on {target}: {value:.3g} ± {error:.2g}. "
                "Fit fewer factors, or check the pressures' signs and datum."
            )
    return LossFit(
        readings=readings,
        predicted=predicted,
        calibrated=predict(with_factors(circuit, groups, fit.values), readings, datum),
        calibrations=tuple(calibrations_of(groups, fit, source)),
    )


def fit_factors(
    circuit: Circuit,
    groups: Sequence[Calibration],
    readings: Readings,
    datum: Gauge | None = None,
    *,
    free_datum: bool = False,
) -> Factors:
    """Fit one factor for each group of parts.

    With a `free_datum`, only differences between taps count.
    """
    refuse(readings.speed <= 0, "a speed is zero or negative: leave that row out")
    values = np.ones(len(groups))
    offsets = np.array([gauge.is_tap for gauge in readings.where]) * readings.speed**2
    for _ in range(_PASSES):
        factors = np.maximum(values[: len(groups)], _LEAST_FACTOR)
        present, slopes = slopes_at(circuit, groups, factors, readings, datum)
        observed = readings.pressure - present + slopes @ factors
        if free_datum:
            slopes = np.column_stack([slopes, offsets])
        values, covariance, freedom = _estimate(slopes, observed, readings)
    own = slice(len(groups))
    return Factors(values[own], covariance[own, own], freedom, float(values[-1]) * free_datum)


def slopes_at(
    circuit: Circuit,
    groups: Sequence[Calibration],
    factors: Array,
    readings: Readings,
    datum: Gauge | None,
) -> tuple[Array, Array]:
    """Return what each reading would be, in Pa, and how it grows with each factor."""
    present = predict(with_factors(circuit, groups, factors), readings, datum)
    nudged = [
        predict(with_factors(circuit, groups, factors + _STEP * unit), readings, datum)
        for unit in np.eye(len(groups))
    ]
    return present, (np.array(nudged).reshape(-1, present.size) - present).T / _STEP


def predict(circuit: Circuit, readings: Readings, datum: Gauge | None = None) -> Array:
    _, first, run_of = np.unique(readings.run, return_index=True, return_inverse=True)
    result = readings.runs.chosen(readings.run[first]).solved(circuit)
    columns = {gauge: gauge.reads(result, datum) for gauge in set(readings.where)}
    return np.array([columns[one][run] for one, run in zip(readings.where, run_of, strict=True)])


def with_factors(circuit: Circuit, groups: Sequence[Calibration], factors: Array) -> Circuit:
    pairs = zip(groups, np.maximum(factors, _LEAST_FACTOR).tolist(), strict=True)
    return evolve(circuit, calibrations=tuple(evolve(one, factor=value) for one, value in pairs))


def _estimate(slopes: Array, observed: Array, readings: Readings) -> tuple[Array, Array, float]:
    weights = _weights(slopes, observed, readings.speed)
    lengths = np.linalg.norm(slopes * weights[:, None], axis=0)
    matrix, wanted = slopes * weights[:, None] / lengths, observed * weights
    inverse = np.linalg.pinv(matrix) / lengths[:, None]
    values, runs = inverse @ wanted, np.unique(readings.run).size
    spare = wanted.size - values.size
    covariance, freedom = None, runs - 1.0
    if runs == wanted.size and spare > 0:
        misses = matrix @ (values * lengths) - wanted
        covariance, freedom = inverse @ inverse.T * (misses @ misses) / spare, spare
    elif runs >= LEAST_RUNS and (scaled := _by_runs(matrix, wanted, readings.run)) is not None:
        covariance = scaled / np.outer(lengths, lengths)
    if covariance is None:
        covariance, freedom = _assumed(inverse * weights, readings), np.inf
    common = inverse @ (weights * readings.bias)
    if common @ common > np.trace(covariance):
        freedom = np.inf
    return values, covariance + np.outer(common, common), freedom


def _weights(slopes: Array, observed: Array, speed: Array) -> Array:
    """Return each reading's weight in the fit.

    Errors grow with the dynamic pressure, unless the misses show them to be of one size. They are
    so where a gauge's own error outweighs that in the speed.
    """
    options, spreads = [], []
    for weights in (speed**-2.0, np.ones(speed.size)):
        options.append(weights / np.exp(np.log(weights).mean()))
        matrix, wanted = slopes * options[-1][:, None], observed * options[-1]
        spreads.append(np.linalg.norm(matrix @ np.linalg.lstsq(matrix, wanted)[0] - wanted))
    likelier = spreads[0] > spreads[1] * _STRONG_EVIDENCE ** (1 / speed.size) + 1e-9
    return np.asarray(options[int(likelier)])


def _by_runs(matrix: Array, observed: Array, run: Array) -> Array | None:
    """Return the covariance by leaving each run out, or None if a factor rests on one run alone.

    An error in a run's speed moves all of its readings.
    """
    normal, right = matrix.T @ matrix, matrix.T @ observed
    order = np.argsort(run, kind="stable")
    refits = []
    for rows in np.split(order, np.flatnonzero(np.diff(run[order])) + 1):
        less = normal - matrix[rows].T @ matrix[rows]
        if np.linalg.cond(less) > 1e4 * np.linalg.cond(normal):
            return None
        refits.append(np.linalg.solve(less, right - matrix[rows].T @ observed[rows]))
    return np.atleast_2d(np.cov(np.array(refits).T, ddof=0) * (len(refits) - 1))


def _assumed(gain: Array, readings: Readings) -> Array:
    """Return the covariance from usual errors of the gauges and of the speed."""
    of_gauges = gain * (GAUGE_ERROR * readings.pressure)
    each_run = readings.run[:, None] == np.unique(readings.run)
    of_speeds = gain @ (2 * SPEED_ERROR * readings.pressure[:, None] * each_run)
    return np.asarray(of_gauges @ of_gauges.T + of_speeds @ of_speeds.T)


def calibrations_of(groups: Sequence[Calibration], fit: Factors, source: str) -> list[Calibration]:
    """Return a calibration for each factor that the readings fix."""
    return [
        evolve(group, factor=round(value, 5), standard_error=round(error, 5), source=source)
        for group, value, error in zip(
            groups, fit.values.tolist(), fit.errors.tolist(), strict=True
        )
        if error < LARGEST_RELATIVE_ERROR * round(value, 5)
    ]
