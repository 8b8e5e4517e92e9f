"""The nacelle of an axial fan, and its struts. K is on the full casing."""

import numpy as np

from tunnel.core.arrays import Real, plain
from tunnel.physics.correlation import Band, Loss, correlation
from tunnel.physics.losses.diffusers import expansion_factor

_WETTED_SHARE = 0.75  # a share of a cylinder's surface, for a body with a nose and a tail
STRUT_DRAG = {"streamlined": 0.1, "round": 1.2}  # on the frontal area


def tail_factor(hub_ratio: Real, diameter: Real, length: Real) -> Real:
    """Return the share of a sudden expansion's loss that a tail cone of this length leaves."""
    growth = diameter / 2 * (1 - np.sqrt(1 - hub_ratio**2))
    return plain(np.minimum(expansion_factor(2 * np.arctan2(growth, length), 1.0, 0.0), 1.0))


def tail_cone_k(hub_ratio: Real, factor: Real) -> Real:
    """Return the K of the diffusion from the annulus to the full casing."""
    return factor * (hub_ratio**2 / (1 - hub_ratio**2)) ** 2


@correlation(
    "nacelle",
    "Fan nacelle (an estimate)",
    r"K = 0.75\,f\,\frac{\nu\,L/D_h}{(1-\nu^2)^3} + K_e\left(\frac{\nu^2}{1-\nu^2}\right)^2",
    source="Our estimate: its skin friction in the annulus, and Eckert's diffuser for its tail",
    band=Band(0.6, 2.5, "An estimate: swirl and a blunt tail add to it"),
)
def nacelle(hub_ratio: Real, friction_factor: Real, length_ratio: Real, tail_factor: Real) -> Loss:
    skin = _WETTED_SHARE * friction_factor * hub_ratio * length_ratio / (1 - hub_ratio**2) ** 3
    return Loss(skin, tail_cone_k(hub_ratio, tail_factor))


@correlation(
    "struts",
    "Struts (an estimate)",
    r"K = C_D\,\frac{A_s/A}{(1-\nu^2)^3},\quad C_D = 0.1\mathrm{\ if\ streamlined,\ }1.2"
    r"\mathrm{\ if\ round}",
    source="A momentum balance on the annulus, with usual drag coefficients",
    band=Band(0.6, 3.0, "An estimate: in swirl they meet the flow at an angle"),
)
def struts(hub_ratio: Real, strut_blockage: Real, strut_drag: Real) -> Loss:
    return Loss(singular=strut_drag * strut_blockage / (1 - hub_ratio**2) ** 3)
