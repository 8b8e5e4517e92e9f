"""Bedjaoui and Achour's rough reference model: a pipe's flow or diameter without iteration.

`gradient` is the head lost for each unit of length. It holds for a Reynolds number above 2300
and a relative roughness up to 0.05.
"""

from typing import Any

import numpy as np

from tunnel.core.arrays import Real, first, plain
from tunnel.core.errors import about, refuse
from tunnel.core.fields import NOT_NEGATIVE, POSITIVE, to_si
from tunnel.core.units import FLOW, LENGTH, NUMBER, VISCOSITY, Dimension, show
from tunnel.physics.constants import GRAVITY
from tunnel.physics.friction.factor import LAMINAR_LIMIT

_ROUGHEST = 0.05


def rough_model_flow(
    diameter: Any, gradient: Any, roughness: Any, kinematic_viscosity: Any
) -> Real:
    """Return the flow in a pipe, with no iteration.

    Equations 16 to 19 of Bedjaoui and Achour solve Colebrook's law exactly.

    Parameters
    ----------
    diameter
        The bore, in m.
    gradient
        The head that is lost for each unit of length.
    roughness
        The wall's roughness, in m.
    kinematic_viscosity
        The fluid's kinematic viscosity, in m²/s.

    Returns
    -------
    float or array
        The volume flow, in m³/s.

    Examples
    --------
    >>> round(tunnel.rough_model_flow(0.282, 0.03, 1e-4, 1e-6), 2)
    0.2
    """
    size, slope, rough, viscosity = _checked(
        diameter=(diameter, LENGTH),
        gradient=(gradient, NUMBER),
        roughness=(roughness, LENGTH),
        kinematic_viscosity=(kinematic_viscosity, VISCOSITY),
    )
    model_reynolds = 4 * np.sqrt(2 * GRAVITY * slope * size**3) / viscosity
    reynolds = -model_reynolds / 2 * np.log10(rough / size / 3.7 + 10.04 / model_reynolds)
    _refuse_outside(reynolds, rough / size)
    return plain(np.pi / 4 * size * viscosity * reynolds)


def rough_model_diameter(
    flow: Any, gradient: Any, roughness: Any, kinematic_viscosity: Any
) -> Real:
    """Return the bore that carries a flow, with no iteration.

    It follows equations 26 and 28 to 36 of Bedjaoui and Achour. The exponent of 26 is -2/5, where
    the paper prints 2,5.

    Parameters
    ----------
    flow
        The volume flow, in m³/s.
    gradient
        The head that is lost for each unit of length.
    roughness
        The wall's roughness, in m.
    kinematic_viscosity
        The fluid's kinematic viscosity, in m²/s.

    Returns
    -------
    float or array
        The bore, in m.

    Examples
    --------
    >>> round(tunnel.rough_model_diameter(0.2, 0.03, 1e-4, 1e-6), 3)
    0.282
    """
    volume, slope, rough, viscosity = _checked(
        flow=(flow, FLOW),
        gradient=(gradient, NUMBER),
        roughness=(roughness, LENGTH),
        kinematic_viscosity=(kinematic_viscosity, VISCOSITY),
    )
    scale = (volume**2 / (GRAVITY * slope)) ** 0.2
    model_diameter = (2 * np.pi**2) ** -0.2 * scale
    model_reynolds = 4 * volume / (np.pi * model_diameter * viscosity)
    # Far outside the range a logarithm changes sign. That gives NaN, which is refused below.
    with np.errstate(invalid="ignore", divide="ignore"):
        correction = (
            1.35 * (-np.log10(rough / model_diameter / 4.75 + 8.5 / model_reynolds)) ** -0.4
        )
        relative_roughness = rough / (model_diameter * correction)
        viscous = 10.04 / (correction**1.5 * model_reynolds)
        diameter = (
            (2 / np.pi**2) ** 0.2 * (-np.log10(relative_roughness / 3.7 + viscous)) ** -0.4 * scale
        )
        _refuse_outside(4 * volume / (np.pi * diameter * viscosity), rough / diameter)
    return plain(diameter)


def _checked(**inputs: tuple[Any, Dimension]) -> list[Real]:
    values = []
    for name, (value, dimension) in inputs.items():
        with about(name):
            values.append(
                to_si(value, dimension, NOT_NEGATIVE if name == "roughness" else POSITIVE)
            )
    return values


def _refuse_outside(reynolds: Real, relative_roughness: Real) -> None:
    refuse(
        ~np.greater(reynolds, LAMINAR_LIMIT),
        f"the rough reference model needs a Reynolds number above {LAMINAR_LIMIT:g}",
    )
    refuse(
        relative_roughness > _ROUGHEST,
        lambda where: (
            f"the relative roughness is {show(first(relative_roughness, where))}, and the rough "
            f"reference model holds up to {_ROUGHEST}"
        ),
    )
