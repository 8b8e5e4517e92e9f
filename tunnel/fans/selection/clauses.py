"""Hold a vendor's bid against each clause of the specification."""

from collections.abc import Iterator, Sequence

from attrs import frozen

from tunnel.core.findings import WHOLE_CIRCUIT
from tunnel.core.records import Record
from tunnel.core.units import (
    BORE,
    ELECTRICAL,
    FLOW,
    FRACTION,
    POWER,
    PRESSURE,
    SHAFT_SPEED,
    SPEED,
    show,
)
from tunnel.core.wording import upper_first
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.operation.installed_fans import tip_speed_limit
from tunnel.fans.operation.operating_point import overspeed
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.selection.limits import Fault, faults
from tunnel.fans.selection.regulations import compliance
from tunnel.fans.selection.selection import Rejection
from tunnel.fans.settings.criteria import Criteria

NO_LIMIT, NOT_STATED = "No limit is set", "Not stated"
EU_MAINS = 50.0  # Hz: on any other the tunnel is outside the EU


@frozen(eq=False)
class Clause(Record):
    """One clause of the specification, and how a fan stands against it."""

    clause: str
    """Its subject, such as "stall margin". With several cases, each has its own "duty, CASE"."""
    required: str
    """What the specification asks, in words."""
    offered: str
    """What the fan gives, in words."""
    met: bool | None
    """Whether it meets the clause, or None if the bid does not say enough to tell."""


def clauses(fan: Candidate, criteria: Criteria) -> tuple[Clause, ...]:
    """Return every clause, for a fan that has a point on its curve in each case."""
    missed = list(faults(fan, criteria))
    return (
        *_duties(fan),
        _stall(fan, criteria, missed),
        _shaft_speed(fan, criteria, missed),
        _motor(fan, criteria, missed),
        *_supply(fan),
        _size(fan, criteria, missed),
        _noise(fan, criteria, missed),
        *_noise_in_the_tunnel(fan),
        _efficiency(fan, criteria),
        _delivery(fan.curve, criteria),
    )


def clauses_of_rejected(rejection: Rejection, criteria: Criteria) -> tuple[Clause, ...]:
    """Return the clauses of a fan that is rejected. With no point on its curve, few are known."""
    if rejection.candidate is not None:
        return clauses(rejection.candidate, criteria)
    duty = Clause("duty", "On its curve, in every case", rejection.reason, False)
    return duty, _delivery(rejection.curve, criteria)


def _duties(fan: Candidate) -> Iterator[Clause]:
    for point in fan.points:
        rpm, highest = point.lead.rpm, fan.curve.max_rpm
        speed = show(rpm, SHAFT_SPEED) if rpm else f"{show(point.ratio, FRACTION, 3)} of its speed"
        yield Clause(
            f"duty, {point.case}" if fan.points[1:] else "duty",
            f"{show(point.flow, FLOW, 3)} at {show(point.pressure, PRESSURE, 3)}",
            f"{show(point.given, PRESSURE, 3)} at {speed}",
            not (rpm and highest and round(rpm, 3) > highest),
        )


def _stall(fan: Candidate, criteria: Criteria, missed: Sequence[Fault]) -> Clause:
    required = f"At least {show(criteria.stall_margin, FRACTION)}"
    if fan.stall_margin is None:
        return Clause("stall margin", required, "Its curve shows no stall", True)
    offered = show(fan.stall_margin, FRACTION, 2)
    return Clause("stall margin", required, offered, not _reasons(missed, "stall"))


def _shaft_speed(fan: Candidate, criteria: Criteria, missed: Sequence[Fault]) -> Clause:
    tip = show(tip_speed_limit(fan.curve, criteria), SPEED, 3)
    required = f"Within its maker's limit, with its tips at no more than {tip}"
    if reasons := _reasons(missed, "shaft-speed", "tip-speed", "surplus"):
        return Clause("shaft speed", required, reasons, False)
    rpm, highest = fan.top.lead.rpm, fan.curve.max_rpm
    offered = show(rpm, SHAFT_SPEED) if rpm else f"{show(fan.top.ratio, FRACTION, 3)} of its speed"
    if any(overspeed(fan.name, fan.curve, fan.top.ratio)):
        return Clause("shaft speed", required, f"{offered}, which is faster than its curve", None)
    offered += f", of {show(highest, SHAFT_SPEED)} allowed" if highest else ""
    return Clause("shaft speed", required, offered, True)


def _motor(fan: Candidate, criteria: Criteria, missed: Sequence[Fault]) -> Clause:
    required = f"{show(criteria.motor_margin, FRACTION)} above the highest shaft power"
    load = max((one.lead.shaft_power or 0.0 for one in fan.points), default=0.0)
    if fan.drive is None or not load:
        return Clause("motor", required, "Its shaft power is not stated", None)
    size, loaded = fan.drive.motor.size, f"for {show(load, POWER, 3)} at the shaft"
    if not (fan.drive.motor.quoted or fan.curve.generic):
        return Clause("motor", required, f"{NOT_STATED}. It needs {size}, {loaded}", None)
    return Clause("motor", required, f"{size}, {loaded}", not _reasons(missed, "motor"))


def _supply(fan: Candidate) -> Iterator[Clause]:
    most = fan.installation.drawn.site.max_power if fan.installation else None
    if most is not None:
        required, drawn = f"At most {show(most, ELECTRICAL, 3)}", fan.highest_input
        offered = NOT_STATED if drawn is None else show(drawn, ELECTRICAL, 3)
        yield Clause("supply", required, offered, None if drawn is None else bool(drawn <= most))


def _size(fan: Candidate, criteria: Criteria, missed: Sequence[Fault]) -> Clause:
    required = "It fits its place in the tunnel"
    if criteria.max_diameter is not None:
        required += f", and is at most {show(criteria.max_diameter, BORE, 3)} across"
    broken = fan.installation.broken_rules() if fan.installation else []
    failed = [one.message.partition(". ")[0] for one in broken if one.level == "fail"]
    if reasons := _reasons(missed, "fit", "casing") or "; ".join(failed):
        return Clause("size", required, reasons, False)
    if fan.diameter is None:
        return Clause("size", required, NOT_STATED, True if fan.curve.is_pump else None)
    rebuilt = f", with {' and '.join(fan.changes)} rebuilt" * bool(fan.changes)
    return Clause("size", required, show(fan.diameter, BORE, 3) + rebuilt, True)


def _noise(fan: Candidate, criteria: Criteria, missed: Sequence[Fault]) -> Clause:
    limit, sound = criteria.max_sound_power, fan.sound
    required = NO_LIMIT if limit is None else f"At most {limit:g} dB(A)"
    if sound is None:
        return Clause("noise", required, NOT_STATED, True if limit is None else None)
    offered = f"{sound.a_weighted:.0f} dB(A)"
    if not sound.quoted:
        offered += ", by our estimate ({:.0f} to {:.0f})".format(*sound.band)
    if limit is None or _reasons(missed, "noise"):
        return Clause("noise", required, offered, limit is None)
    return Clause("noise", required, offered, True if sound.band[1] <= limit else None)


def _noise_in_the_tunnel(fan: Candidate) -> Iterator[Clause]:
    for check in fan.noise_checks:
        where = "at the operator" if check.component == WHOLE_CIRCUIT else "in the test section"
        required = f"At most {check.limits[0].bound:g} dB(A)"
        offered = f"About {show(check.value, check.dimension)}, by our estimate"
        yield Clause(f"noise {where}", required, offered, check.finding() is None)


def _efficiency(fan: Candidate, criteria: Criteria) -> Clause:
    rules, name = compliance(fan, criteria.supply), "efficiency rule"
    if fan.curve.is_pump:
        return Clause(name, "None is applied to a pump", "-", True)
    if criteria.frequency != EU_MAINS:
        index = rules.fan_energy_index
        offered = NOT_STATED if index is None else f"A Fan Energy Index of {index:.2f}"
        return Clause(name, "None is applied outside the EU", offered, True)
    if rules.best_efficiency is None:
        return Clause(name, "The EU's least efficiency", "Its power is not stated", None)
    offered = show(rules.best_efficiency, FRACTION, 3)
    offered += ", with our estimate of its motor" * ("input_power" not in fan.quoted)
    if rules.eu_minimum is None:
        return Clause(name, "The EU's rule does not cover it", offered, True)
    required = f"At least {show(rules.eu_minimum, FRACTION, 3)}, in the EU"
    return Clause(name, required, offered, bool(rules.meets_eu))


def _delivery(curve: FanCurve, criteria: Criteria) -> Clause:
    weeks, most = curve.delivery, criteria.max_delivery
    required = NO_LIMIT if most is None else f"Within {most:g} weeks"
    if weeks is None:
        return Clause("delivery", required, NOT_STATED, None)
    return Clause("delivery", required, f"{weeks:g} weeks", most is None or bool(weeks <= most))


def _reasons(missed: Sequence[Fault], *rules: str) -> str:
    text = "; ".join(one.reason for one in missed if one.rule in rules)
    return upper_first(text)
