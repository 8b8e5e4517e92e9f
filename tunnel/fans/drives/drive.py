"""What lies between the supply and the fan's shaft."""

from collections.abc import Callable, Iterator

import numpy as np
from attrs import evolve, frozen

from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.drives.motors import (
    Motor,
    commutated_motor,
    motors,
    pole_counts,
    poles_for,
    quoted_motor,
    smallest_motor,
)
from tunnel.fans.settings.criteria import Supply
from tunnel.physics.constants import KILOWATT

# Our own range for a motor on an inverter, over its rated speed. Beyond it a belt is used.
_SLOWEST = 0.6
_FASTEST = 1.5  # an induction motor holds its rated power up to about 1.3 to 1.5
_FASTEST_TWO_POLE = 1.2  # its bearings and rotor set the limit first
_BELT_POLES = 4
# An estimate: this share of an inverter's loss is standing, and the rest follows the current.
_INVERTER_STANDING_SHARE = 0.1


@frozen
class Drive:
    """A motor with any inverter and belt.

    Each `ratio` is a shaft speed over that of the fan's curve.
    """

    motor: Motor
    rated_ratio: float = 1.0  # at which the motor turns at its rated speed
    inverter: bool = False
    belt: bool = False

    def __str__(self) -> str:
        if self.motor.poles is None:
            return "its own electronics"
        if not self.inverter:
            return f"{'belt' if self.belt else 'direct'}, {self.motor.frequency:g} Hz"
        return "inverter, belt" if self.belt else "inverter"

    def available_power(self, ratio: float) -> float:
        """Return the most power at the fan's shaft, in W.

        Below its rated speed a motor gives its rated torque.
        """
        rating = self.motor.rating
        if self.motor.quoted:  # how the vendor gears it is not known
            return rating
        passed = belt_efficiency(rating) if self.belt else 1.0
        return rating * passed * min(ratio / self.rated_ratio, 1.0)

    def motor_input(self, shaft_power: float, ratio: float) -> float:
        output = shaft_power / belt_efficiency(shaft_power) if self.belt else shaft_power
        return output + self.motor.loss(output, ratio / self.rated_ratio)

    def input_power(self, shaft_power: float, ratio: float) -> float:
        """Return the electrical input, in W, for a shaft power in W."""
        motor, power = self.motor, self.motor_input(shaft_power, ratio)
        if not self.inverter or motor.poles is None:
            return power
        full_loss = motor.rating / motor.efficiency * (1 / inverter_efficiency(motor.rating) - 1)
        current = motor.current(shaft_power, ratio / self.rated_ratio)
        standing = _INVERTER_STANDING_SHARE
        return power + full_loss * (standing + (1 - standing) * current)


def usual_drive(curve: FanCurve, ratio: float, supply: Supply, *, inverter: bool) -> Drive | None:
    """Return a drive for a fan whose duty is not known.

    It is the vendor's, or else one that can drive all of the curve.
    """
    if curve.motor_power is not None or curve.power is None:
        return quoted_drive(curve, supply, inverter=inverter)
    drive = variable_drive(curve.peak_power * ratio**3, curve.rpm, ratio, supply)
    # With no shaft speed stated, nothing says that it needs a belt.
    belt = drive is not None and drive.belt and curve.rpm is not None
    return drive and with_quoted_efficiency(evolve(drive, inverter=inverter, belt=belt), curve)


def quoted_drive(curve: FanCurve, supply: Supply, *, inverter: bool) -> Drive | None:
    if curve.motor_power is None:
        return None
    motor = quoted_motor(
        curve.motor_power, curve.motor_efficiency, curve.rpm, supply, curve.motor_poles
    )
    return Drive(motor, inverter=inverter)


def variable_drive(power: float, own_rpm: float | None, top: float, supply: Supply) -> Drive | None:
    """Return the smallest motor that gives `power` W at the ratio `top`, on an inverter."""
    if small := commutated_motor(power, supply):
        return Drive(small, top, inverter=True)
    coupled = [] if own_rpm is None else list(_coupled(power, own_rpm * top, supply))
    if own_rpm is not None and coupled:
        motor = min(coupled, key=lambda motor: (motor.rating, -motor.efficiency))
        return Drive(motor, motor.rpm / own_rpm, inverter=True)
    belted = smallest_motor(power / belt_efficiency(power), _BELT_POLES, supply)
    return Drive(belted, top, inverter=True, belt=True) if belted else None


def _coupled(power: float, rpm: float, supply: Supply) -> Iterator[Motor]:
    for poles in pole_counts(supply):
        fastest = _FASTEST_TWO_POLE if poles == 2 else _FASTEST
        for motor in motors(poles, supply):
            speed = rpm / motor.rpm
            if motor.rating * min(speed, 1.0) >= power:
                if _SLOWEST <= speed <= fastest:
                    yield motor
                break


def belt_efficiency(shaft_power: float) -> float:
    """Return a belt's efficiency at a shaft power in W, as AMCA 208 gives it."""
    kilowatts = shaft_power / KILOWATT
    return float(0.96 * (kilowatts / (kilowatts + 1.64)) ** 0.05)


def with_quoted_efficiency(drive: Drive, curve: FanCurve) -> Drive:
    efficiency = curve.motor_efficiency or drive.motor.efficiency
    return evolve(drive, motor=evolve(drive.motor, efficiency=efficiency))


def inverter_efficiency(rating: float) -> float:
    """Return the full-load efficiency of an inverter of a rating in W.

    It is from the fluids library's generic table, whose own function would load scipy.
    """
    from fluids.constants import hp
    from fluids.pump import VFD_efficiencies, VFD_efficiency_powers

    at_full_load = [row[-1] for row in VFD_efficiencies]
    return round(float(np.interp(rating / hp, VFD_efficiency_powers, at_full_load)), 4)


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
        power = 0.0
        for motor in (motor for motor in motors(poles, supply) if motor.rating >= power):
            # A vendor's curve at a motor's speed has that motor's slip in it.
            ratio = 1.0 if poles == own_poles else motor.rpm / curve.rpm
            if motor.rating >= (power := power_at(ratio)):
                if meets(ratio):
                    yield Drive(motor, ratio)
                break
