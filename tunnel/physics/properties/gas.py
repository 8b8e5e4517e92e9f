"""One-dimensional isentropic flow of air.

Speeds here are over the stagnation speed of sound, and mass fluxes over the stagnation density
times that speed. With gamma = 1.4 the relations then need square roots and no other powers.
"""

import numpy as np

from tunnel.core.arrays import Real, greatest, plain
from tunnel.physics.properties.air import GAMMA

_HALF_GAMMA_LESS_ONE = (GAMMA - 1) / 2
SONIC_SPEED = float(np.sqrt(2 / (GAMMA + 1)))

# Newton's error squares at each step, so a step this small leaves only rounding.
_LAST_STEP = 1e-9
_MOST_STEPS = 60


def temperature_ratio(speed: Real) -> Real:
    """Return the static over the total temperature."""
    return 1 - _HALF_GAMMA_LESS_ONE * speed * speed


def density_ratio(temperature: Real) -> Real:
    """Return the static over the total density, from the temperature ratio."""
    return plain(temperature * temperature * np.sqrt(temperature))


def pressure_ratio(temperature: Real) -> Real:
    """Return the static over the total pressure, from the temperature ratio."""
    return temperature * density_ratio(temperature)


def mass_flux(speed: Real) -> Real:
    return speed * density_ratio(temperature_ratio(speed))


CHOKING_FLUX = float(mass_flux(SONIC_SPEED))


def subsonic_speed(flux: Real) -> Real:
    """Return the subsonic speed that carries a mass flux below the choking one."""
    # The series starts below the root and the flux is concave, so no step overshoots.
    speed = flux * (1 + flux * flux / 2)
    for _ in range(_MOST_STEPS):
        temperature = temperature_ratio(speed)
        three_halves = temperature * np.sqrt(temperature)
        slope = three_halves * (temperature - speed * speed)
        step = (flux - speed * temperature * three_halves) / slope
        speed = speed + step
        if greatest(step) < _LAST_STEP:
            break
    return plain(speed)


def density_change(mach: Real) -> Real:
    """Return how much denser the air is at rest: the error of taking its density as constant."""
    return 1 / density_ratio(1 / (1 + _HALF_GAMMA_LESS_ONE * mach * mach)) - 1


def _heating_factor(power: Real, flow: Real, inlet_pressure: Real) -> Real:
    """Return z / ln(1 + z), where z is the rise in temperature over the inlet's."""
    rise = (GAMMA - 1) / GAMMA * power / (flow * inlet_pressure)
    return plain(rise / np.log1p(rise))


def fan_work(pressure: Real, power: Real, flow: Real, inlet_pressure: Real) -> Real:
    """Return a fan's work on each m³ that enters, in Pa: its pressure times Kp.

    The compressibility coefficient is Kp = [ln(1 + x) / x] [z / ln(1 + z)], with x the pressure
    over the absolute one at the inlet, as the US Department of Energy's code for AMCA 203 has it.
    """
    polytropic = _heating_factor(power, flow, inlet_pressure)
    return plain(inlet_pressure * np.log1p(pressure / inlet_pressure) * polytropic)


def fan_pressure(work: Real, power: Real, flow: Real, inlet_pressure: Real) -> Real:
    """Return a fan's pressure in Pa from its work: the inverse of `fan_work`."""
    polytropic = _heating_factor(power, flow, inlet_pressure)
    return plain(inlet_pressure * np.expm1(work / (inlet_pressure * polytropic)))
