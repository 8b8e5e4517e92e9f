"""An audit in words: the verdict, the stretches, the fan, and what is still unknown."""

from collections.abc import Iterator, Sequence

from tunnel.core.findings import WHOLE_CIRCUIT, Finding, most_severe_first
from tunnel.core.units import FLOW, FRACTION, NUMBER, POWER, SPEED, figures, label, show, shown
from tunnel.fans.performance.vendor_curve import BEST_CREDIBLE_EFFICIENCY
from tunnel.measurements.calibration import GAUGE_ERROR, SPEED_ERROR
from tunnel.measurements.gauges import Gauge
from tunnel.model.circuit import Result
from tunnel.report.blocks import (
    Block,
    Cell,
    Column,
    Facts,
    Heading,
    Table,
    Text,
    bullets,
    listed,
    note,
)
from tunnel.report.content.common.losses import pressure_unit
from tunnel.studies.audit import analysis as engine
from tunnel.studies.audit.analysis import Audit, Segment
from tunnel.studies.audit.stretches import name_of

_BEYOND_THE_READINGS = 1.25
_FAULTS = {
    "circuit": "The fault is in the circuit.",
    "fan": "The fault is in the fan, and not in the circuit.",
    "both": "Both the circuit and the fan are at fault.",
    "neither": "No fault shows: the losses are those of this design, as it would be built.",
    "unknown": "These readings cannot tell a fault in the circuit from one in the fan.",
}


def limits(audit: Audit, notes: Sequence[str]) -> Iterator[Block]:
    said = {*fan_faults(audit), *(f"It {_against(audit, one)}." for one in audit.faulty)}
    doubts = [
        f"{one.component}: {one.message}"
        for one in findings(audit)
        if one.level != "info" and one.message not in said
    ]
    if lines := [*doubts, *unknowns(audit), *notes]:
        yield Heading("What the readings leave open")
        yield from bullets(lines)


def findings(audit: Audit) -> tuple[Finding, ...]:
    found = [
        Finding(
            "audit",
            "warning",
            one.name,
            f"It {_against(audit, one)}.",
            one.measured_loss,
            one.predicted_loss,
        )
        for one in audit.faulty
    ]
    found += [Finding("audit", "warning", "Fan", text) for text in fan_faults(audit)]
    for one in (one for one in audit.segments if one.band[1] < 0):
        message = "Its pressure seems to rise. Check its taps, and its sizes in the design."
        found.append(Finding("audit", "warning", one.name, message))
    if (audit.fan.efficiency or 0) > BEST_CREDIBLE_EFFICIENCY:
        message = "The readings give it an efficiency beyond any real fan's. Check their units."
        found.append(Finding("audit", "warning", "Fan", message, audit.fan.efficiency))
    fastest = float(audit.runs.speed.max())
    if audit.predicted.speed > _BEYOND_THE_READINGS * fastest:
        message = (
            f"The fastest run is {show(fastest, SPEED, 3)}, so every loss here is extrapolated."
        )
        found.append(Finding("audit", "warning", WHOLE_CIRCUIT, message))
    if audit.fans and audit.runs.has("rpm") and audit.fan.flow_over_best is None:
        message = (
            "No run can be placed on its curve. Check that the curve and its shaft speed are "
            "this fan's."
        )
        found.append(Finding("audit", "warning", "Fan", message))
    found += [Finding("audit", "info", WHOLE_CIRCUIT, text) for text in unknowns(audit)]
    return most_severe_first(found)


def unknowns(audit: Audit) -> Iterator[str]:
    """Yield what the readings cannot tell apart, and then the reading that would settle most."""
    circuit = audit.predicted.circuit
    if audit.basis == engine.POWER:
        yield "Power alone cannot tell a loss in the circuit from a poor fan."
    elif audit.basis == engine.CURVE:
        yield (
            "The whole loss rests on the fan's curve, so a worn fan would pass for a loss in the "
            "circuit."
        )
    if audit.unmeasured:
        yield f"Not measured: {listed([name_of(circuit, one) for one in audit.unmeasured])}."
    if mixed := [one.name for one in audit.segments if len(one.parts) > 2]:
        yield (
            f"The readings cannot tell apart the parts of: {'; '.join(mixed)}. They share one "
            "factor."
        )
    if audit.fan.efficiency is None and audit.basis == engine.PRESSURES:
        yield "With no power, the fan's efficiency is not known."
    if advice := next_reading(audit):
        yield advice


def next_reading(audit: Audit) -> str | None:
    circuit, tap = audit.predicted.circuit, audit.next_tap
    if audit.basis != engine.PRESSURES and (circuit.fans or circuit.kind != "line"):
        fan = circuit.fans[0].name if circuit.fans else "the fan"
        return (
            "Next, measure the fan's pressure, with a tap at the inlet and one at the outlet of "
            f"{fan}."
        )
    if audit.fan.shaft_power is None and circuit.fluid.is_air and not audit.faulty:
        return "Next, read the electrical power, which gives the fan's efficiency."
    if tap is None:
        return None
    return (
        f"Next, add a tap at the outlet of {tap.gauge.part}. It tells "
        f"{name_of(circuit, tap.before)} "
        f"from {name_of(circuit, tap.after)}, whose shares are in doubt by "
        f"{_pressure(audit, tap.settles)}."
    )


def verdict(audit: Audit) -> str:
    sentences, speed = [_FAULTS[audit.fault]], show(audit.predicted.speed, SPEED)
    if audit.total is not None:
        taken = "If the fan is as assumed, at" if audit.basis == engine.POWER else "At"
        sentences.append(f"{taken} {speed} the circuit {_against(audit, audit.total)}.")
    for one in audit.faulty[:2] if len(audit.segments) > 1 or audit.total is None else ():
        sentences.append(f"{one.name} {_against(audit, one)}.")
    return " ".join([*sentences, *fan_faults(audit)])


def _against(audit: Audit, one: Segment) -> str:
    losses = (_pressure(audit, loss) for loss in (one.measured_loss, one.predicted_loss))
    return "loses {}, where {} is predicted".format(*losses)


def _pressure(audit: Audit, value: float) -> str:
    return show(value, pressure_unit(audit.predicted.circuit), 3)


def fan_faults(audit: Audit) -> Iterator[str]:
    fan = audit.fan
    if fan.is_below_its_curve:
        share = show(fan.pressure_over_curve or 0, FRACTION, 2)
        yield (
            f"The fan gives {share} of its curve's pressure. Check its tip clearance and its "
            "blades."
        )
    if fan.draws_oddly:
        share = show(fan.power_over_curve or 0, FRACTION, 3)
        yield (
            f"The fan draws {share} of its curve's power. Check its blade angle, belt and bearings."
        )
    if fan.is_stalled:
        yield "The fan runs in stall: the circuit resists too much for it."
    if fan.is_inefficient:
        cause = ""
        if fan.flow_over_best and not fan.is_below_its_curve:
            cause = f", since it runs at {show(fan.flow_over_best, FRACTION, 3)} of its best flow"
        yield f"The fan's efficiency is only {show(fan.efficiency or 0, FRACTION, 2)}{cause}."


def segments(audit: Audit) -> Iterator[Block]:
    unit = pressure_unit(audit.predicted.circuit)
    every = [*audit.segments, *([audit.total] if audit.total and audit.segments[1:] else [])]
    rows: list[list[Cell]] = [
        [
            one.name,
            one.measured_loss,
            "± " + figures(float(shown(one.band[1] - one.measured_loss, unit)), 2),
            one.predicted_loss,
            one.expected_loss,
            one.excess,
            one.measured_loss / one.predicted_loss,
        ]
        for one in every
    ]
    columns = [
        Column("Stretch"),
        Column("Measured", unit, 3),
        Column(label("90 % error", unit), right=True),
    ]
    columns += [Column(title, unit, 3) for title in ("Predicted", "Expected", "Excess")]
    yield Table(
        [*columns, Column("Ratio", NUMBER, 3)], rows, total=len(every) > len(audit.segments)
    )
    errors = "are from the scatter between runs"
    if audit.errors_assumed:
        gauge, speed = show(GAUGE_ERROR, FRACTION), show(SPEED_ERROR, FRACTION)
        errors = (
            f"assume {gauge} on each gauge and {speed} on the speed, since the runs are too few"
        )
    errors += ", and from the doubt in the fan" * (audit.basis in (engine.CURVE, engine.POWER))
    yield note(
        f"At {show(audit.predicted.speed, SPEED)}, worst excess first. Predicted is the method's "
        "sum, "
        f"and expected is that of a sound tunnel once built. Errors {errors}. They leave out a "
        "badly made tap, and uneven flow past one."
    )


def fan(audit: Audit) -> Iterator[Block]:
    check, unit = audit.fan, pressure_unit(audit.predicted.circuit)
    basis = "measured" if check.basis == "measured" else "with the pressure from its curve"
    figures_known = (
        ("Efficiency", check.efficiency, FRACTION, f", {basis}"),
        ("Flow, in the fastest run", check.flow, FLOW, ""),
        ("Total pressure", check.pressure, unit, ""),
        ("Shaft power", check.shaft_power, POWER, ""),
        ("Its curve's efficiency there", check.curve_efficiency, FRACTION, ""),
        ("Flow, over that of its best point", check.flow_over_best, FRACTION, ""),
        ("Stall margin", check.stall_margin, FRACTION, ""),
        ("Pressure, over its curve's", check.pressure_over_curve, FRACTION, ""),
        ("Power, over its curve's", check.power_over_curve, FRACTION, ""),
    )
    pairs = [
        (name, show(one, kind, 3) + rest)
        for name, one, kind, rest in figures_known
        if one is not None
    ]
    if pairs[1:]:
        yield from (Heading("The fan"), Facts(pairs))


def plan_of_taps(
    result: Result, gauges: Sequence[Gauge], tap_names: Sequence[str]
) -> Iterator[Block]:
    unit = pressure_unit(result.circuit)
    yield Text(
        "Make five runs, from half speed to full. In each, once it is steady, read the test speed, "
        "the shaft speed, the electrical power, the air's temperature and these wall taps."
    )
    rows: list[list[Cell]] = [
        [str(number), name, float(gauge.reads(result))]
        for number, (gauge, name) in enumerate(zip(gauges, tap_names, strict=True), 1)
    ]
    yield Table([Column("Tap"), Column("Static pressure at"), Column("Predicted", unit, 3)], rows)
    yield note(
        "The most useful come first. Predicted pressures are over the room's, at "
        f"{show(result.speed, SPEED)}. "
        "Make each tap a square-edged hole with no burr, and join four round the section. "
        "-o sheet.csv writes a table to fill in."
    )
