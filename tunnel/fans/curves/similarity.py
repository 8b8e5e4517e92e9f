"""Fan similarity, on total pressure."""

import math

import numpy as np
from attrs import frozen
from numpy.polynomial.polynomial import polyval

from tunnel.core.arrays import Real, plain
from tunnel.physics.constants import GRAVITY

RADIANS_PER_RPM = math.pi / 30
CORDIER_RANGE = (0.5, 10.0)
_CORDIER = (1.0923, -0.7622, 0.2175, -0.0459)  # ln Ds in powers of ln Ns, fitted within 1.7 %
AXIAL_BAND = (160.0, 280.0)  # of Mokrani's n_s


@frozen
class Duty:
    """What a fan must give: volume flow and total pressure, at a density."""

    flow: float
    pressure: float
    density: float

    @property
    def air_power(self) -> float:
        return self.flow * self.pressure

    @property
    def head(self) -> float:
        """The pressure, in m of the fluid itself."""
        return self.pressure / (self.density * GRAVITY)

    def specific_speed(self, rpm: float) -> float:
        energy = self.pressure / self.density
        return rpm * RADIANS_PER_RPM * math.sqrt(self.flow) / math.pow(energy, 0.75)

    def specific_diameter(self, diameter: float) -> float:
        return diameter * math.pow(self.pressure / self.density, 0.25) / math.sqrt(self.flow)

    def mokrani_specific_speed(self, rpm: float) -> float:
        """Return n_s = N sqrt(Q) / H^0.75, with N in rpm, Q in m³/s and H in m of air."""
        return rpm * math.sqrt(self.flow) / math.pow(self.head, 0.75)

    @property
    def axial_band(self) -> tuple[float, float]:
        """The shaft speeds at which Mokrani's n_s calls for an axial fan."""
        low, high = (limit / self.mokrani_specific_speed(1.0) for limit in AXIAL_BAND)
        return low, high

    def cordier_wheel(self, rpm: float) -> float | None:
        """Return the diameter in m that suits a shaft speed, or None beyond the Cordier line."""
        specific_speed = self.specific_speed(rpm)
        if not CORDIER_RANGE[0] <= specific_speed <= CORDIER_RANGE[1]:
            return None
        return float(cordier_diameter(specific_speed)) / self.specific_diameter(1.0)

    def cordier_rpm(self, diameter: float) -> float | None:
        """Return the rpm that suits a wheel's diameter in m, or None beyond the Cordier line."""
        speeds = np.geomspace(*CORDIER_RANGE[::-1], 400)
        diameters = np.asarray(cordier_diameter(speeds))
        wanted = self.specific_diameter(diameter)
        if not diameters[0] <= wanted <= diameters[-1]:
            return None
        return float(np.interp(wanted, diameters, speeds)) / self.specific_speed(1.0)


def cordier_diameter(specific_speed: Real) -> Real:
    """Return the specific diameter of an efficient fan, within `CORDIER_RANGE`."""
    return plain(np.exp(polyval(np.log(specific_speed), _CORDIER)))


def tip_speed(diameter: float, rpm: float) -> float:
    """Return the speed of the tips in m/s, for a diameter in m."""
    return rpm * RADIANS_PER_RPM * diameter / 2
