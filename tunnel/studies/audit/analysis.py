"""From any mix of readings to the loss of each stretch, the state of the fan and a calibration."""

import math
from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from tunnel.circuit.scatter import Z95
from tunnel.core.arrays import Array
from tunnel.core.cached import cached_property
from tunnel.core.errors import refuse
from tunnel.core.records import Record
from tunnel.core.units import FRACTION, show
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.tolerance import CURVE_TOLERANCE
from tunnel.measurements import calibration
from tunnel.measurements.gauges import FAN_STATIC, FAN_TOTAL, Gauge
from tunnel.measurements.runs import Readings, Runs
from tunnel.model.circuit import Circuit, Result
from tunnel.model.design import Design
from tunnel.studies.audit import drive, next_tap, stretches
from tunnel.studies.audit.fan_check import FanCheck, check_fan
from tunnel.studies.audit.stretches import Stretch

MOST_RUNS = 500
PRESSURES, CURVE, POWER = "pressures", "curve", "power"  # what the whole loss is found from
ASSUMED_EFFICIENCY_ERROR = 0.12  # relative, and our estimate for a fan that is not known
_UNMEASURED_ERROR = 0.5  # relative, and our estimate for the loss of a nacelle that is not seen
_SLOW = 0.5  # a share of the fastest run: below it, a drive's loss is too rough to give a pressure
_CLEAR_EXCESS = 1.15  # over the expected loss, which is itself a median
_LEAST_EXCESS = 0.03  # a share of the circuit's loss


@frozen(kw_only=True, eq=False)
class Segment(Record):
    """The loss of a stretch between two taps, at the design's speed."""

    name: str
    """The stretch's name, from its first and its last part."""
    parts: tuple[str, ...]
    """The names of its parts."""
    measured_loss: float
    """The loss that the readings give, in Pa."""
    standard_error: float
    """The standard error of that loss, in Pa."""
    band: tuple[float, float]
    """The 5th and the 95th percentile of that loss, in Pa."""
    predicted_loss: float
    """The loss by the method, in Pa."""
    expected_loss: float
    """The median loss of a sound stretch once built, in Pa."""
    excess: float
    """The measured loss less the predicted one, in Pa."""


@frozen(kw_only=True, slots=False, eq=False)
class Audit:
    """What the readings on a built tunnel show."""

    design: Design  # calibrated
    predicted: Result  # with no calibration
    runs: Runs
    readings: Readings
    datum: Gauge | None
    segments: list[Segment]  # worst first
    total: Segment | None
    basis: str | None
    errors_assumed: bool
    offset: float
    measured: list[Stretch]
    unmeasured: list[Stretch]
    fan: FanCheck
    fans: InstalledFans | None
    notes: list[str]

    @property
    def faulty(self) -> list[Segment]:
        """The segments that surely lose more than a built tunnel's would."""
        least = _LEAST_EXCESS * float(self.predicted.pressure_loss)
        return [
            one
            for one in self.segments
            if one.band[0] > _CLEAR_EXCESS * one.expected_loss and one.excess > least
        ]

    @property
    def fault(self) -> str:
        """What is at fault: "circuit", "fan", "both", "neither" or "unknown"."""
        if self.basis == POWER:
            return "unknown"
        if self.faulty:
            return "both" if self.fan.is_at_fault else "circuit"
        if self.fan.is_at_fault:
            return "fan"
        return "unknown" if self.total is None else "neither"

    @cached_property
    def next_tap(self) -> next_tap.Tap | None:
        """The tap that would settle most.

        An excess may lie all in one part of its stretch, and so adds to the doubt in each.
        """
        result = self.design.solve()
        losses = np.array([float(stage.pressure_loss) for stage in result.stages])
        expected = np.array([float(part.expected_loss) for part in self.predicted.built])
        variances = next_tap.doubts(self.predicted)
        for stretch in self.measured:
            excess = max(losses[stretch].sum() - expected[stretch].sum(), 0.0)
            variances[stretch] += excess**2 * losses[stretch] / losses[stretch].sum()
        return next_tap.best_tap(result, self.measured, variances)

    def grade_points(self) -> dict[Gauge, float]:
        """Return each tap's reading at the design's speed, in Pa.

        It is taken over the same datum as the predictions.
        """
        circuit, readings = self.design.circuit, self.readings
        result, fitted = self.design.solve(), calibration.predict(circuit, readings, self.datum)
        misses = (readings.pressure - fitted) / readings.speed**2 - self.offset
        return {
            gauge: float(gauge.reads(result))
            + float(result.speed) ** 2
            * float(misses[[one == gauge for one in readings.where]].mean())
            for gauge in dict.fromkeys(readings.where)
            if gauge.is_tap
        }


def audit(
    design: Design, runs: Runs, fans: InstalledFans | None, source: str, datum: Gauge | None = None
) -> Audit:
    """Find the loss of each stretch, the state of the fan and a calibration.

    `fans` are installed in the circuit with no calibration.
    """
    refuse(
        runs.speed.size > MOST_RUNS,
        f"the limit is {MOST_RUNS} runs. Average a log's steady spells.",
    )
    notes: list[str] = []
    runs = drive.with_speeds(runs, design, fans, notes)
    circuit = _bare(design, runs, notes)
    design, predicted = evolve(design, circuit=circuit), circuit.solve()
    curve = drive.on_curve(runs, circuit, fans) if fans else None
    power = drive.shaft_powers(runs, design, curve, notes)

    taps = {
        at % len(circuit.placements)
        for one in runs.gauges
        if one.is_tap
        for at in one.stations(circuit)
    }
    unvented = datum is None and stretches.room_station(circuit) is None
    free = unvented and len(taps) > 1
    if unvented and len(taps) == 1:
        notes.append(
            "With one tap, the test section's inlet is taken to be at the room's pressure."
        )
    net = _net_of_the_junction(runs, curve)
    known, unknown = stretches.measurable(predicted, net.gauges, datum, free_datum=free)
    basis: str | None = PRESSURES
    readings = net.readings()
    enclosed = stretches.beside_the_fan(predicted, unknown) if known else []
    if enclosed:
        unknown = []
        notes.append(
            f"The taps round the fan cannot tell its rise from the loss of "
            f"{stretches.name_of(circuit, enclosed)}, which is taken as predicted. Any fault there "
            "counts against the fan."
        )
    elif unknown:
        basis, pressure, error = _inferred(runs, design, curve, power, notes)
        net = Runs({**net.columns, FAN_TOTAL: pressure})
        known, unknown = stretches.measurable(predicted, net.gauges, datum, free_datum=free)
        readings = net.readings()
        inferred = np.array([one == FAN_TOTAL for one in readings.where], dtype=bool)
        readings = readings._replace(bias=error * readings.pressure * inferred)
    refuse(
        not known,
        "these readings measure no loss. Beside the test speed, give a power, the fan's pressure, "
        "two taps, or the shaft speed of a fan that has a curve.",
    )

    groups = [stretches.group_of(circuit, one) for one in known]
    fit = calibration.fit_factors(circuit, groups, readings, datum, free_datum=free)
    segments = [_segment(predicted, known, unit, fit) for unit in np.eye(len(known))]
    total = None if unknown else _segment(predicted, known, np.ones(len(known)), fit)
    if total is not None and enclosed:
        total = _with_predicted(total, predicted, enclosed)
    fixed = calibration.calibrations_of(groups, fit, source)
    if loose := [
        one.applies_to for one in groups if one.applies_to not in {c.applies_to for c in fixed}
    ]:
        notes.append(
            f"Too small to be told from the scatter, and left as predicted: {'; '.join(loose)}."
        )

    solved = runs.solved(calibration.with_factors(circuit, groups, fit.values))
    pressures = np.where(basis == PRESSURES, solved.fan_pressure, np.nan)
    fan = check_fan(np.asarray(solved.fan_flow), pressures, power, curve, fans)
    heat = circuit.heat
    if fan.efficiency is not None and 0 < round(fan.efficiency, 3) <= 1:
        heat = evolve(heat, fan_efficiency=round(fan.efficiency, 3))
    if np.isfinite(passed := power / runs["input_power"]).any():
        at_most_input = passed[np.nanargmax(np.where(np.isnan(passed), np.nan, power))]
        refuse(at_most_input > 1, "the shaft power is above the electrical input")
        heat = evolve(heat, motor_efficiency=round(float(at_most_input), 3))
    return Audit(
        design=evolve(design, circuit=evolve(circuit, calibrations=tuple(fixed), heat=heat)),
        predicted=predicted,
        runs=runs,
        readings=readings,
        datum=datum,
        segments=sorted(segments, key=lambda one: -one.excess),
        total=total and evolve(total, name="The whole circuit"),
        basis=basis,
        errors_assumed=np.unique(readings.run).size < calibration.LEAST_RUNS
        and bool(np.isinf(fit.freedom)),
        offset=fit.offset,
        measured=known,
        unmeasured=unknown,
        fan=fan,
        fans=fans,
        notes=notes,
    )


def _bare(design: Design, runs: Runs, notes: list[str]) -> Circuit:
    circuit = design.circuit
    names = [place.name for place in circuit.placements]
    refuse(len(set(names)) < len(names), "an audit needs each component to have its own name")
    if circuit.calibrations:
        notes.append("The design's earlier calibration is set aside, and replaced by this one.")
    if not circuit.has_speed:
        circuit = circuit.at(float(np.nanmax(runs.speed)))
    return evolve(circuit, calibrations=())


def _net_of_the_junction(runs: Runs, curve: drive.OnCurve | None) -> Runs:
    """Return the runs with the junction's loss taken off the fan's pressure.

    An installation counts that loss by itself.
    """
    if curve is None:
        return runs
    own: dict[str | Gauge, Array] = {
        one: runs[one] - curve.junction for one in (FAN_TOTAL, FAN_STATIC) if runs.has(one)
    }
    return Runs({**runs.columns, **own})


def _inferred(
    runs: Runs, design: Design, curve: drive.OnCurve | None, power: Array, notes: list[str]
) -> tuple[str | None, Array, float]:
    """Infer the fan's pressure where no gauge gives it.

    Return what gives it, its value in Pa in each run, and its relative error.
    """
    if curve is not None and np.isfinite(given := curve.column("given")).any():
        return CURVE, given - curve.junction, (CURVE_TOLERANCE.high - 1) / Z95
    if not np.isfinite(power).any():
        return None, power, 0.0
    efficiency = float(design.circuit.heat.fan_efficiency)
    notes.append(
        f"The fan's efficiency is taken as {show(efficiency, FRACTION, 2)}, with a standard error "
        f"of {show(ASSUMED_EFFICIENCY_ERROR * efficiency, FRACTION, 1)}. If it is known, give "
        "fan_efficiency in [heat]."
    )
    fast = runs.speed >= _SLOW * runs.speed[np.isfinite(power)].max()
    pressure = efficiency * power / runs.solved(design.circuit).fan_flow
    return (
        POWER,
        np.where(fast | runs.has("shaft_power"), pressure, np.nan),
        ASSUMED_EFFICIENCY_ERROR,
    )


def _segment(
    result: Result, parts: Sequence[Stretch], weights: Array, fit: calibration.Factors
) -> Segment:
    """Return the loss of the stretches whose `weights` are 1."""
    from scipy.special import stdtrit

    circuit = result.circuit
    own = [index for one, counts in zip(parts, weights, strict=True) if counts for index in one]
    losses = weights * [stretches.loss_of(result, one) for one in parts]
    measured, error = (
        float(losses @ fit.values),
        abs(float(losses @ fit.covariance @ losses)) ** 0.5,
    )
    reach = error * float(stdtrit(fit.freedom, 0.95))
    return Segment(
        name=stretches.name_of(circuit, own),
        parts=tuple(circuit.placements[index].name for index in own),
        measured_loss=measured,
        standard_error=error,
        band=(measured - reach, measured + reach),
        predicted_loss=float(losses.sum()),
        expected_loss=sum(float(result.built[index].expected_loss) for index in own),
        excess=measured - float(losses.sum()),
    )


def _with_predicted(measured: Segment, result: Result, parts: Stretch) -> Segment:
    """Return a segment with the predicted loss of some parts that were not measured."""
    loss, circuit = stretches.loss_of(result, parts), result.circuit
    whole, doubt = measured.measured_loss + loss, _UNMEASURED_ERROR * loss
    reach = math.hypot(measured.band[1] - measured.measured_loss, Z95 * doubt)
    expected = sum(float(result.built[index].expected_loss) for index in parts)
    return evolve(
        measured,
        parts=(*measured.parts, *(circuit.placements[index].name for index in parts)),
        measured_loss=whole,
        standard_error=math.hypot(measured.standard_error, doubt),
        band=(whole - reach, whole + reach),
        predicted_loss=measured.predicted_loss + loss,
        expected_loss=measured.expected_loss + expected,
    )
