"""Liquid water near atmospheric pressure, from 0 to 100 °C."""

import numpy as np
from numpy.polynomial.polynomial import polyval

from tunnel.core.arrays import Real, plain
from tunnel.core.units import ZERO_CELSIUS

SPECIFIC_HEAT = 4185.0  # within 1 % over the range
SOUND_SPEED = 1482.0  # at 20 °C; it serves only to show that the Mach number is small

_KELL_NUMERATOR = (999.83952, 16.945176, -7.9870401e-3, -46.170461e-6, 105.56302e-9, -280.54253e-12)
_KELL_DENOMINATOR = (1.0, 16.879850e-3)

_VISCOSITY_TEMPERATURE = 300.0
_VISCOSITY_TERMS = ((280.68e-6, -1.9), (511.45e-6, -7.7), (61.131e-6, -19.6), (0.45903e-6, -40.0))

_CRITICAL_TEMPERATURE = 647.096
_CRITICAL_PRESSURE = 22.064e6
_SATURATION_TERMS = (
    (-7.85951783, 1.0),
    (1.84408259, 1.5),
    (-11.7866497, 3.0),
    (22.6807411, 3.5),
    (-15.9618719, 4.0),
    (1.80122502, 7.5),
)


def density(temperature: Real) -> Real:
    """Return the density, in kg/m³, by Kell's (1975) equation."""
    celsius = temperature - ZERO_CELSIUS
    return plain(polyval(celsius, _KELL_NUMERATOR) / polyval(celsius, _KELL_DENOMINATOR))


def viscosity(temperature: Real) -> Real:
    """Return the dynamic viscosity, in Pa s, by equation 7 of IAPWS SR6-08."""
    reduced = temperature / _VISCOSITY_TEMPERATURE
    return plain(sum(factor * reduced**power for factor, power in _VISCOSITY_TERMS))


def vapour_pressure(temperature: Real) -> Real:
    """Return the vapour pressure in Pa, by IAPWS (1992).

    Below 0 °C it is that of supercooled water.
    """
    reduced = temperature / _CRITICAL_TEMPERATURE
    series = sum(factor * (1 - reduced) ** power for factor, power in _SATURATION_TERMS)
    return plain(_CRITICAL_PRESSURE * np.exp(series / reduced))
