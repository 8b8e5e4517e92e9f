"""Choose a motor and a drive for a fan, or take its vendor's.

Each `ratio` is a shaft speed over that of the fan's curve, and each `power` is at its shaft, in W.
"""

from collections.abc import Callable, Iterator

from attrs import evolve

from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.drives.drive import BELT, GEARBOX, Drive, efficiency_of
from tunnel.fans.drives.frequency import curve_frequency
from tunnel.fans.drives.motors import (
    Motor,
    commutated_motor,
    motors,
    pole_counts,
    poles_for,
    quoted_motor,
    smallest_motor,
)
from tunnel.fans.settings.supply import MAINS, Supply
from tunnel.physics.constants import KILOWATT

# Our own range for a motor on an inverter, over its rated speed. Beyond it the fan is geared.
_SLOWEST = 0.6
_SLOWEST_LARGE = 0.8  # a large motor that gives less of its rating costs more than gears
_FASTEST = 1.5  # an induction motor holds its rated power up to about 1.3 to 1.5
_FASTEST_TWO_POLE = 1.2  # its bearings and rotor set the limit first
_GEARED_POLES = 4
# Our own limits: a gearbox takes the place of a belt at a high power, or at a large and slow one.
_LARGE_POWER, _MOST_BELT_POWER = 7.5 * KILOWATT, 160 * KILOWATT
_MOST_BELT_REDUCTION = 6.0


def usual_drive(curve: FanCurve, ratio: float, supply: Supply, *, inverter: bool) -> Drive | None:
    """Return a drive for a fan whose duty is not known.

    It is the vendor's, or else one that can drive all of the curve.
    """
    if curve.motor_power is not None or curve.power is None:
        return quoted_drive(curve, supply, inverter=inverter)
    drive = variable_drive(curve.peak_power * ratio**3, curve.rpm, ratio, supply)
    if drive is not None and curve.rpm is None:  # nothing says that it needs a belt
        drive = evolve(drive, transmission=None)
    return drive and with_quoted_efficiency(evolve(drive, inverter=inverter), curve)


def quoted_drive(curve: FanCurve, supply: Supply, *, inverter: bool) -> Drive | None:
    """Return the vendor's motor. Unless a frequency says otherwise, it is rated at its curve."""
    if curve.motor_power is None:
        return None
    own = curve_frequency(curve, supply) or supply.frequency
    quoted = [curve_frequency(one, supply) for one in curve.speeds]
    mains = own if own in MAINS and supply.frequency not in quoted else supply.frequency
    rated_ratio = mains / own
    motor = quoted_motor(
        curve.motor_power,
        curve.motor_efficiency,
        curve.rpm and curve.rpm * rated_ratio,
        supply._replace(frequency=mains),
        curve.motor_poles,
    )
    return Drive(motor, supply, rated_ratio, inverter=inverter)


def with_quoted_efficiency(drive: Drive, curve: FanCurve) -> Drive:
    efficiency = curve.motor_efficiency or drive.motor.efficiency
    return evolve(drive, motor=evolve(drive.motor, efficiency=efficiency))


def variable_drive(power: float, own_rpm: float | None, top: float, supply: Supply) -> Drive | None:
    """Return the smallest motor that gives `power` at the ratio `top`, on an inverter."""
    rating = power / supply.derating
    if small := commutated_motor(rating, supply):
        return Drive(small, supply, top, inverter=True)
    coupled = [] if own_rpm is None else list(_coupled(rating, own_rpm * top, supply))
    if own_rpm is not None and coupled:
        motor = min(coupled, key=lambda motor: (motor.rating, -motor.efficiency))
        return Drive(motor, supply, motor.rpm / own_rpm, inverter=True)
    kind = _transmission(power, own_rpm and own_rpm * top, supply)
    speed = min(_fastest(_GEARED_POLES, supply), 1.0)
    geared = smallest_motor(rating / efficiency_of(kind, power) / speed, _GEARED_POLES, supply)
    return Drive(geared, supply, top / speed, inverter=True, transmission=kind) if geared else None


def _coupled(rating: float, rpm: float, supply: Supply) -> Iterator[Motor]:
    """Yield the smallest motor of each number of poles that drives the fan with no gears."""
    usual = pole_counts(supply)
    slowest = _SLOWEST_LARGE if rating >= _LARGE_POWER else _SLOWEST
    has_a_usual_one = False
    for poles in pole_counts(supply, rating):
        if poles not in usual and has_a_usual_one:
            return
        for motor in motors(poles, supply):
            speed = rpm / motor.rpm
            if motor.rating * min(speed, 1.0) >= rating:
                if slowest <= speed <= _fastest(poles, supply):
                    has_a_usual_one |= poles in usual
                    yield motor
                break


def _fastest(poles: int, supply: Supply) -> float:
    own = _FASTEST_TWO_POLE if poles == 2 else _FASTEST
    return min(own, (supply.max_frequency or own * supply.frequency) / supply.frequency)


def _transmission(power: float, rpm: float | None, supply: Supply) -> str:
    reduction = 120 * supply.frequency / _GEARED_POLES / rpm if rpm else 1.0
    is_too_slow = reduction > _MOST_BELT_REDUCTION and power >= _LARGE_POWER
    return GEARBOX if is_too_slow or power > _MOST_BELT_POWER else BELT


def fixed_drives(
    curve: FanCurve,
    meets: Callable[[float], bool],
    power_at: Callable[[float], float],
    supply: Supply,
    is_near: Callable[[float], bool] = lambda _: True,
) -> Iterator[Drive]:
    """Yield the smallest motor for each speed of the mains at which a fan `meets` its duty.

    `is_near` says whether a speed is worth sizing a motor for. It gets that of the least slip.
    """
    if curve.rpm is None:
        return
    own_poles = None if curve.generic else poles_for(curve.rpm, supply)
    for poles in pole_counts(supply):
        if poles != own_poles and not is_near(motors(poles, supply)[-1].rpm / curve.rpm):
            continue
        rating = 0.0
        for motor in (motor for motor in motors(poles, supply) if motor.rating >= rating):
            # A vendor's curve at a motor's speed has that motor's slip in it.
            ratio = 1.0 if poles == own_poles else motor.rpm / curve.rpm
            if motor.rating >= (rating := power_at(ratio) / supply.derating):
                if meets(ratio):
                    yield Drive(motor, supply, ratio)
                break
