"""Moist air as an ideal gas. Constants are those of the U.S. Standard Atmosphere (1976)."""

import numpy as np

from tunnel.core.arrays import Real, plain
from tunnel.physics.properties import water

GAMMA = 1.4
PRANDTL = 0.71
_DRY_GAS_CONSTANT = 287.053
_VAPOUR_GAS_CONSTANT = 461.52
_DRY_SPECIFIC_HEAT = 1005.0
_VAPOUR_SPECIFIC_HEAT = 1860.0
_SUTHERLAND_FACTOR = 1.458e-6
_SUTHERLAND_TEMPERATURE = 110.4


def vapour_fraction(temperature: Real, pressure: Real, humidity: Real) -> Real:
    """Return the share of the mass that is water vapour, from the relative humidity."""
    partial_pressure = humidity * water.vapour_pressure(temperature)
    vapour = partial_pressure / _VAPOUR_GAS_CONSTANT
    dry = (pressure - partial_pressure) / _DRY_GAS_CONSTANT
    return vapour / (vapour + dry)


def gas_constant(vapour: Real) -> Real:
    return _DRY_GAS_CONSTANT + vapour * (_VAPOUR_GAS_CONSTANT - _DRY_GAS_CONSTANT)


def specific_heat(vapour: Real) -> Real:
    return _DRY_SPECIFIC_HEAT + vapour * (_VAPOUR_SPECIFIC_HEAT - _DRY_SPECIFIC_HEAT)


def viscosity(temperature: Real) -> Real:
    """Return the dynamic viscosity of dry air, in Pa s, by Sutherland's law."""
    numerator = _SUTHERLAND_FACTOR * temperature * np.sqrt(temperature)
    return plain(numerator / (temperature + _SUTHERLAND_TEMPERATURE))


def pressure_at(altitude: Real) -> Real:
    """Return the pressure of the standard atmosphere, in Pa, at an altitude in m."""
    from fluids.atmosphere import ATMOSPHERE_1976

    return plain(np.vectorize(lambda height: ATMOSPHERE_1976(height).P)(altitude))
