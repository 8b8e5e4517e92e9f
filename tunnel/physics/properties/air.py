"""Moist air as an ideal gas. Constants are those of the U.S. Standard Atmosphere (1976)."""

import numpy as np

from tunnel.core.arrays import Real, plain
from tunnel.core.roots import root
from tunnel.core.units import ZERO_CELSIUS
from tunnel.physics.constants import SEA_LEVEL_PRESSURE
from tunnel.physics.properties import water

GAMMA = 1.4
PRANDTL = 0.71
_DRY_GAS_CONSTANT = 287.053
_VAPOUR_GAS_CONSTANT = 461.52
_DRY_SPECIFIC_HEAT = 1005.0
_VAPOUR_SPECIFIC_HEAT = 1860.0
_LATENT_HEAT = 2.501e6  # J/kg, of water at the ice point
_LOWEST_DEW_POINT = 200.0
_LAPSE_HEIGHT, _LAPSE_EXPONENT = 44330.8, 0.190263  # T0 / L in m, and R L / g, below 11 km
_SUTHERLAND_FACTOR = 1.458e-6
_SUTHERLAND_TEMPERATURE = 110.4


def vapour_fraction(temperature: Real, pressure: Real, humidity: Real) -> Real:
    """Return the share of the mass that is water vapour, from the relative humidity."""
    partial_pressure = humidity * water.vapour_pressure(temperature)
    vapour = partial_pressure / _VAPOUR_GAS_CONSTANT
    dry = (pressure - partial_pressure) / _DRY_GAS_CONSTANT
    return vapour / (vapour + dry)


def vapour_from_wet_bulb(temperature: Real, wet_bulb: Real, pressure: Real) -> Real:
    """Return the share of the mass that is vapour, by the psychrometric equation of ASHRAE.

    Temperatures are in K, and the pressure in Pa. The wick is taken to be liquid.
    """
    saturated = vapour_fraction(wet_bulb, pressure, 1.0)
    ratio, depression = saturated / (1 - saturated), temperature - wet_bulb
    latent_heat = _LATENT_HEAT - (water.SPECIFIC_HEAT - _VAPOUR_SPECIFIC_HEAT) * (
        wet_bulb - ZERO_CELSIUS
    )
    ratio = (latent_heat * ratio - _DRY_SPECIFIC_HEAT * depression) / (
        latent_heat + _VAPOUR_SPECIFIC_HEAT * depression
    )
    return ratio / (1 + ratio)


def dew_point(temperature: float, humidity: float) -> float:
    """Return the dew point over water, in K, of air at a temperature in K and a humidity."""
    partial = humidity * water.vapour_pressure(temperature)
    if partial <= water.vapour_pressure(_LOWEST_DEW_POINT):
        return _LOWEST_DEW_POINT
    return root(
        lambda dew: float(water.vapour_pressure(dew) - partial),
        _LOWEST_DEW_POINT,
        temperature + 1,
        tolerance=1e-6,
    )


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


def altitude_at(pressure: float) -> float:
    """Return the altitude, in m, at which the standard atmosphere has a pressure in Pa."""
    return float(_LAPSE_HEIGHT * (1 - (pressure / SEA_LEVEL_PRESSURE) ** _LAPSE_EXPONENT))
