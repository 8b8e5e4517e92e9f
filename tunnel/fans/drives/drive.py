"""What lies between the supply and the fan's shaft."""

import math

import numpy as np
from attrs import frozen

from tunnel.fans.drives.motors import Motor
from tunnel.fans.settings.supply import Supply
from tunnel.physics.constants import KILOWATT

BELT, GEARBOX = "belt", "gearbox"
_GEARBOX_EFFICIENCY = 0.97  # an estimate, for helical gears
# An estimate: this share of an inverter's loss is standing, and the rest follows the current.
_INVERTER_STANDING_SHARE = 0.1
# Estimates for a motor and its inverter on one phase, at full load.
_SINGLE_PHASE_EFFICIENCY, _SINGLE_PHASE_POWER_FACTOR = 0.8, 0.95


@frozen
class Drive:
    """A motor on its supply, with any inverter, and any belt or gearbox.

    Each `ratio` is a shaft speed over that of the fan's curve.
    """

    motor: Motor
    supply: Supply
    rated_ratio: float = 1.0  # at which the motor turns at its rated speed
    inverter: bool = False
    transmission: str | None = None

    def __str__(self) -> str:
        if self.motor.poles is None:
            return "its own electronics"
        if not self.inverter:
            return f"{self.transmission or 'direct'}, {self.supply.frequency:g} Hz"
        return f"inverter, {self.transmission}" if self.transmission else "inverter"

    def frequency_at(self, ratio: float) -> float:
        """Return the frequency, in Hz, that its motor needs for a speed ratio."""
        return self.motor.frequency * ratio / self.rated_ratio

    def available_power(self, ratio: float) -> float:
        """Return the most power at the fan's shaft, in W.

        A motor gives its rated torque below its rated speed, and its rated power above it.
        """
        output = self.motor.rating * self.supply.derating
        passed = efficiency_of(self.transmission, self.motor.rating)
        return output * passed * min(ratio / self.rated_ratio, 1.0)

    @property
    def full_load_current(self) -> float:
        """The current in each line of the supply at the motor's rating, in A: an estimate."""
        motor, voltage = self.motor, self.supply.voltage
        if self.supply.phases == 1:
            return motor.rating / (voltage * _SINGLE_PHASE_EFFICIENCY * _SINGLE_PHASE_POWER_FACTOR)
        return motor.rating / (math.sqrt(3) * voltage * motor.efficiency * motor.power_factor)

    def motor_input(self, shaft_power: float, ratio: float) -> float:
        output = shaft_power / efficiency_of(self.transmission, shaft_power)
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


def efficiency_of(transmission: str | None, shaft_power: float) -> float:
    """Return the efficiency of a belt, a gearbox or a plain coupling, at a shaft power in W."""
    if transmission == BELT:
        return belt_efficiency(shaft_power)
    return _GEARBOX_EFFICIENCY if transmission == GEARBOX else 1.0


def belt_efficiency(shaft_power: float) -> float:
    """Return a belt's efficiency at a shaft power in W, as AMCA 208 gives it."""
    kilowatts = shaft_power / KILOWATT
    return float(0.96 * (kilowatts / (kilowatts + 1.64)) ** 0.05)


def inverter_efficiency(rating: float) -> float:
    """Return the full-load efficiency of an inverter of a rating in W.

    It is from the fluids library's generic table, whose own function would load scipy.
    """
    from fluids.constants import hp
    from fluids.pump import VFD_efficiencies, VFD_efficiency_powers

    at_full_load = [row[-1] for row in VFD_efficiencies]
    return round(float(np.interp(rating / hp, VFD_efficiency_powers, at_full_load)), 4)
