"""Give fans that are already chosen a blade angle, a drive and a top speed for their duty."""

import math
from collections.abc import Iterator, Mapping

from attrs import evolve

from tunnel.core.errors import about, refuse
from tunnel.core.units import ANGLE, show
from tunnel.fans.curves.interpolation import is_free, settings_of
from tunnel.fans.curves.similarity import tip_speed
from tunnel.fans.drives import sizing as drives
from tunnel.fans.drives.drive import Drive
from tunnel.fans.drives.motors import poles_for, smallest_motor
from tunnel.fans.operation.installed_fans import InstalledFans, tip_speed_limit
from tunnel.fans.performance.fan_group import Demand, FanGroup
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.selection.trial import highest_load, judge, motor_allowance

Demands = Mapping[str, Demand]
BY_ITS_MOTOR = "its motor"
_BY_FREQUENCY = "the limit on the frequency"


def rated(installed: InstalledFans) -> InstalledFans:
    """Return the fans with their blades set, their drives and their top speed.

    A motor that is not stated is sized as a selection sizes it, for the speed at which the fans
    are set to run, or for their duty if that is faster and is allowed.
    """
    installed = pitched(installed)
    demands, curve = _rated_demands(installed), installed.curve
    no_fan_needed = all(one.pressure <= 0 for one in demands.values())
    refuse(no_fan_needed, "the fixed head alone drives this flow: no fan is needed")
    top, limit = wheel_limit(installed)
    usual = installed.set_ratio
    points = [point for case, one in demands.items() if (point := installed.holding(one, case))]
    needed = max((point.ratio for point in points), default=usual)
    ratio = min(max(usual, needed), top) if installed.variable else usual

    # Shaft powers are kept at the curve's own speed, and go with the cube of the ratio.
    highest = at_duty = 0.0
    if curve.power is not None and len(points) == len(demands):
        ratios = {point.case: point.ratio for point in points}
        highest = (
            highest_load(installed.group, demands, ratios, installed.criteria.margin) / needed**3
        )
        at_duty = max(point.lead.shaft_power or 0.0 for point in points) / needed**3
    elif curve.power is not None:
        densest = max(float(one.inflows[0].density) for one in demands.values())
        highest = at_duty = curve.peak_power * densest / curve.density

    allowance = motor_allowance(demands, installed.criteria, installed.supply)
    drive = _drive_for(installed, highest * allowance * ratio**3, ratio)
    if not installed.variable:
        top, limit = ratio, "its fixed shaft speed"
    elif drive is not None and at_duty:
        top, limit = min((top, limit), (motor_limit(drive, at_duty), BY_ITS_MOTOR))
    if installed.variable and drive is not None and (most := installed.criteria.max_frequency):
        top, limit = min((top, limit), (most / drive.frequency_at(1.0), _BY_FREQUENCY))
    is_stated = curve.generic or curve.drive_rpm is not None
    driven = installed.driven(ratio)  # for any other section's own fan
    return evolve(
        driven,
        group=driven.group.with_lead(drive=drive),
        default_speed_ratio=min(ratio, max(top, usual)),
        top_ratio=top,
        top_limit=limit,
        sized=is_stated,
    )


def pitched(installed: InstalledFans) -> InstalledFans:
    """Set blades whose angle is not given, by the rule with which a selection sets them."""
    if not is_free(installed.curve):
        return installed
    with about(f"{installed.curve.name} needs a blade angle, or a speed to choose it for"):
        demands = _rated_demands(installed)
    ceiling, _ = wheel_limit(installed)
    outcomes = judge(installed.group, demands, installed.criteria, installed.cases)
    passed = [one for one in outcomes if isinstance(one, Candidate) and one.top.ratio <= ceiling]
    if passed:
        best = min(passed, key=lambda one: one.variable != installed.variable)
        curve, why = best.curve, "it meets the duty on the least input"
    else:
        settings = [installed.group.with_lead(curve=one) for one in settings_of(installed.curve)]
        curve = max(settings, key=lambda fans: _share_given(fans, demands, ceiling)).lead.curve
        why = "it comes nearest to the duty"
    note = f"No blade angle is given, so {show(curve.blade_angle or 0, ANGLE, 3)} is taken: {why}."
    return evolve(
        installed, group=installed.group.with_lead(curve=curve), notes=(*installed.notes, note)
    )


def _rated_demands(installed: InstalledFans) -> dict[str, Demand]:
    margin = installed.criteria.margin
    return {case: one.demand(one.solve(), margin) for case, one in installed.cases.items()}


def wheel_limit(installed: InstalledFans) -> tuple[float, str]:
    """Return the highest shaft speed that the wheel allows, over its curve's, and what sets it."""
    return min(_speed_limits(installed))


def _speed_limits(installed: InstalledFans) -> Iterator[tuple[float, str]]:
    """Yield each shaft speed, over the curve's, that the wheel may not pass, and its name."""
    curve, criteria = installed.curve, installed.criteria
    if curve.drive_rpm is not None:
        yield curve.set_ratio, "the shaft speed that its drive is set for"
    elif curve.max_rpm is None or curve.rpm is None or not installed.variable:
        yield installed.set_ratio, "its stated shaft speed"
    if criteria.max_frequency and (by_inverter := installed.ratio_on(criteria.max_frequency)):
        yield by_inverter, _BY_FREQUENCY
    if curve.rpm is None:
        return
    if curve.max_rpm is not None:
        yield curve.top_ratio, "its highest shaft speed"
    if criteria.max_rpm is not None:
        yield criteria.max_rpm / curve.rpm, "the limit on the shaft speed"
    if curve.diameter is not None:
        allowed = tip_speed_limit(curve, criteria)
        yield allowed / tip_speed(curve.diameter, curve.rpm), "the limit on the tip speed"


def _share_given(fans: FanGroup, demands: Demands, ratio: float) -> tuple[bool, float]:
    """Return whether the duties lie on the fans' curve, and the least share that they get."""
    covered = all(fans.cover(one, fans.fastest_stable(one, ratio)) for one in demands.values())
    return covered, min(float(fans.supply(one, ratio) / one.pressure) for one in demands.values())


def _drive_for(installed: InstalledFans, power: float, ratio: float) -> Drive | None:
    """Return the vendor's drive, or the smallest that gives a shaft power in W at a speed."""
    curve, supply = installed.curve, installed.supply
    if curve.motor_power is not None or curve.power is None:
        return drives.quoted_drive(curve, supply, inverter=installed.variable)
    poles = None if installed.variable else poles_for(installed.rpm, supply)
    if poles is not None and (motor := smallest_motor(power / supply.derating, poles, supply)):
        drive: Drive | None = Drive(motor, supply, ratio)
    else:
        drive = drives.variable_drive(power, curve.rpm, ratio, supply)
    return drive and drives.with_quoted_efficiency(
        evolve(drive, inverter=installed.variable), curve
    )


def motor_limit(drive: Drive, load: float) -> float:
    """Return the highest speed ratio at which a drive carries `load` W times the ratio cubed."""
    full_power = drive.available_power(math.inf)
    by_power = float((full_power / load) ** (1 / 3))
    if drive.available_power(by_power) >= full_power:
        return by_power
    return math.sqrt(full_power / (load * drive.rated_ratio))  # its torque binds
