"""The shaft speed and the motor with which a fan gives a speed, as far as it is allowed to."""

import math
from typing import NamedTuple

from attrs import evolve

from tunnel.core.errors import InputError
from tunnel.core.units import FRACTION, NUMBER, SHAFT_SPEED, SPEED, rounded, show
from tunnel.facility.placing import CoolingPart
from tunnel.fans.drives.drive import Drive
from tunnel.fans.drives.motors import commutated_motor, smallest_motor
from tunnel.fans.drives.sizing import quoted_drive
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.performance.fan_group import Demand, Running
from tunnel.fans.selection.rating import motor_limit, wheel_limit
from tunnel.fans.selection.trial import motor_allowance
from tunnel.studies.upgrade.equipped import Equipped
from tunnel.studies.upgrade.limits import MOTOR, WHEEL, Bound

# Our own limit on a wheel whose highest speed is not stated. Its stress is then 2.25 times today's.
MOST_OVERSPEED = 1.5
_JUST_OVER = 1.0005  # on the shaft speed, so that rounding leaves no speed just short
_JUST_UNDER = 1.005  # on the load, which moves a little with the speed and the cooling
_USUAL_POLES = 4


class Ceiling(NamedTuple):
    """A shaft speed, over the curve's, that a fan may not pass."""

    ratio: float
    bound: Bound


class Leave(NamedTuple):
    """How far a fan's drive may be changed."""

    ceiling: Ceiling
    least_ratio: float = 0.0  # it is not slowed below this, even where the target would allow it
    larger_motor: bool = False


class Driven(NamedTuple):
    """A tunnel whose drive is set for a target."""

    tunnel: Equipped  # its design's speed is the target, or the most that it reaches
    bound: Bound  # the limit that it meets first


def present_ceiling(fans: InstalledFans) -> Ceiling:
    """Return the highest shaft speed that the wheel may have with its drive as it is set."""
    ratio, reason = wheel_limit(fans) if fans.variable else (fans.top_ratio, fans.top_limit)
    drive, most = fans.group.lead.drive, fans.criteria.max_frequency
    if fans.variable and drive is not None and most and most / drive.frequency_at(1.0) < ratio:
        ratio, reason = most / drive.frequency_at(1.0), "the limit on the frequency"
    at = "" if fans.curve.rpm is None else f", {show(ratio * fans.curve.rpm, SHAFT_SPEED)}"
    return Ceiling(ratio, Bound(WHEEL, reason + at))


def wheel_ceiling(fans: InstalledFans) -> Ceiling:
    """Return the highest shaft speed that the wheel may have on any drive."""
    curve, present = fans.curve, present_ceiling(fans)
    if curve.rpm is None:
        return present
    own_limit = MOST_OVERSPEED * curve.rpm
    # As a max_rpm, our limit would pass for the vendor's, and overrule that on the tip speed.
    freed = evolve(curve, drive_rpm=None if curve.max_rpm else own_limit)
    found = present_ceiling(evolve(fans, group=fans.group.with_lead(curve=freed), variable=True))
    if not curve.max_rpm and math.isclose(found.ratio * curve.rpm, own_limit):
        more = show(MOST_OVERSPEED - 1, FRACTION)
        reason = f"our limit of {more} more shaft speed, for a wheel with no stated max_rpm"
        found = Ceiling(found.ratio, Bound(WHEEL, reason))
    return found if found.ratio > present.ratio else present


def driven(tunnel: Equipped, leave: Leave, cooling: CoolingPart | None) -> Driven:
    """Set a tunnel's drive for the design's speed, with the margin in every case.

    If that is not allowed, the drive is set as high as it may go, and the design's speed is cut
    to what it then gives.
    """
    target, fans = float(tunnel.design.circuit.set_speed), tunnel.installed(cooling)
    points = _points(fans)
    at_the_target = points[0].ratio
    wanted = max(_JUST_OVER * max(one.ratio for one in points), leave.least_ratio)
    ceiling, drive = _ceiling(fans, points, leave), present_drive(fans)
    ratio = min(wanted, ceiling.ratio) if fans.variable else fans.set_ratio
    if ratio < at_the_target:  # its load at the speed that it reaches differs a little
        slower = tunnel.at(target * ratio / at_the_target).installed(cooling)
        points = _points(slower)
        ceiling = _ceiling(slower, points, leave)
        ratio = min(wanted, ceiling.ratio) if fans.variable else ratio
    if fans.variable and (rpm := fans.curve.rpm) is not None:
        whole = min(math.ceil(round(ratio * rpm, 6)), math.floor(round(ceiling.ratio * rpm, 6)))
        tunnel, ratio = tunnel.with_drive(drive_rpm=float(whole)), whole / rpm
    if leave.larger_motor and drive is not None:
        tunnel = tunnel.with_drive(motor=_motor_for(fans, drive, points, ratio))
    if ratio < _JUST_OVER * at_the_target:
        reached = rounded(fans.expected_at(ratio).speed, NUMBER, 4, math.floor)
        tunnel = tunnel.at(min(reached, target))
    return Driven(tunnel, ceiling.bound)


def present_drive(fans: InstalledFans) -> Drive | None:
    """Return the drive of the motor that the fan's curve states, if it states one."""
    return quoted_drive(fans.curve, fans.supply, inverter=fans.variable)


def load_of(fans: InstalledFans, point: Running) -> float:
    """Return one fan's shaft power in W, brought to its curve's speed by the fan laws."""
    efficiency = float(fans.installation.circuit.heat.fan_efficiency)
    return (point.lead.shaft_power or point.duty.air_power / efficiency) / point.ratio**3


def demands_of(fans: InstalledFans) -> list[Demand]:
    """Return what is expected of the fans as drawn, and then their duty in each case."""
    rated = (one.demand(one.solve(), fans.criteria.margin) for one in fans.cases.values())
    return [fans.installation.expected_demand(), *rated]


def _points(fans: InstalledFans) -> list[Running]:
    """Return where the fans meet each demand that is on their curve, the expected one first."""
    expected, *others = demands_of(fans)
    others.append(fans.installation.demand(fans.installation.solve()))
    if (ratio := fans.group.ratio_for(expected)) is None:
        speed = show(expected.speed, SPEED, 3)
        raise InputError(f"the duty at {speed} {fans.group.why_missed(expected)}")
    rest = (fans.group.running(one, at) for one in others if (at := fans.group.ratio_for(one)))
    return [fans.group.running(expected, ratio), *rest]


def _ceiling(fans: InstalledFans, points: list[Running], leave: Leave) -> Ceiling:
    if leave.larger_motor or (drive := present_drive(fans)) is None:
        return leave.ceiling
    by_motor = motor_limit(drive, _JUST_UNDER * max(load_of(fans, one) for one in points))
    return min(leave.ceiling, Ceiling(by_motor, Bound(MOTOR, f"its {drive.motor.size} motor")))


def _motor_for(fans: InstalledFans, drive: Drive, points: list[Running], ratio: float) -> float:
    """Return the rating, in W, of the least standard motor that serves, or of the present one."""
    demands = {str(index): one for index, one in enumerate(demands_of(fans))}
    load = max(load_of(fans, one) for one in points) * ratio**3
    needed = load * motor_allowance(demands, fans.criteria, fans.supply)
    if needed <= drive.available_power(ratio):
        return drive.motor.rating
    rating = drive.motor.rating * needed / drive.available_power(ratio)
    motor = commutated_motor(rating, fans.supply) or smallest_motor(
        rating, drive.motor.poles or _USUAL_POLES, fans.supply
    )
    if motor is None:
        raise InputError("no motor is large enough")
    return motor.rating
