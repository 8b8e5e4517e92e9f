"""Liquids other than water, from the catalog."""

from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Real, plain
from tunnel.core.data import catalog
from tunnel.core.units import ZERO_CELSIUS
from tunnel.physics.properties import water

BY_PROPERTIES = "liquid"
# An estimate for a liquid whose own is not known. It is low, so it overstates heating.
USUAL_SPECIFIC_HEAT = 2000.0
_SAME_TEMPERATURE = 0.5  # K, for a liquid known at only one


class Liquid(NamedTuple):
    density: Real
    viscosity: Real
    specific_heat: float
    vapour_pressure: Real | None


def liquid_names() -> list[str]:
    return ["water", *catalog("liquids"), BY_PROPERTIES]


def temperature_range(name: str) -> tuple[float, float]:
    if name == "water":
        return ZERO_CELSIUS, ZERO_CELSIUS + 100
    celsius = catalog("liquids")[name]["celsius"]
    slack = _SAME_TEMPERATURE if len(celsius) == 1 else 1e-9
    return ZERO_CELSIUS + celsius[0] - slack, ZERO_CELSIUS + celsius[-1] + slack


def liquid(name: str, temperature: Real) -> Liquid:
    """Return a liquid's properties, at a temperature in K within its `temperature_range`."""
    if name == "water":
        viscosity, vapour = water.viscosity(temperature), water.vapour_pressure(temperature)
        return Liquid(water.density(temperature), viscosity, water.SPECIFIC_HEAT, vapour)
    entry = catalog("liquids")[name]

    def at(column: str) -> Real:
        """Interpolate on logarithms, in which viscosity and vapour pressure are nearly straight."""
        logarithm = np.interp(temperature - ZERO_CELSIUS, entry["celsius"], np.log(entry[column]))
        return plain(np.exp(logarithm))

    vapour_pressure = at("vapour_pressure") if "vapour_pressure" in entry else None
    if entry.get("aqueous"):
        vapour_pressure = water.vapour_pressure(temperature)
    specific_heat = entry.get("specific_heat", USUAL_SPECIFIC_HEAT)
    return Liquid(at("density"), at("viscosity"), specific_heat, vapour_pressure)
