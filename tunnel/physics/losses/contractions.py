"""Contractions, contoured and straight."""

import numpy as np
from numpy.polynomial.polynomial import polyval

from tunnel.core.arrays import Real, plain
from tunnel.physics.correlation import Band, Loss, correlation
from tunnel.physics.losses.diffusers import cone_friction
from tunnel.physics.sources import BARLOW, IDELCHIK, MOKRANI

_IDELCHIK_AREA_TERMS = (-0.00745, 0.00444, -0.00723, 0.0224, -0.0125)


@correlation(
    "wattendorf",
    "Contoured contraction (Wattendorf)",
    r"K = 0.32\,\bar{f}\,L/D_h",
    source=f"Wattendorf, as given by {BARLOW}",
    reference="outlet",
    band=Band(0.8, 1.4, "An estimate: the factor 0.32 is a mean over usual contours"),
)
def wattendorf(mean_friction_factor: Real, length_ratio: Real) -> Loss:
    return Loss(friction=0.32 * mean_friction_factor * length_ratio)


@correlation(
    "idelchik",
    "Straight contraction (Idelchik)",
    r"K = P(m)\,(\alpha^3 - 2\pi\alpha^2 - 10\alpha) + \bar{f}\,\frac{1-m^2}{8\sin(\alpha/2)}"
    r",\quad \alpha\mathrm{\ in\ radians}",
    r"P(m) = -0.0125m^4 + 0.0224m^3 - 0.00723m^2 + 0.00444m - 0.00745",
    source=IDELCHIK,
    reference="outlet",
    band=Band(0.7, 1.4, "An estimate"),
)
def idelchik(mean_friction_factor: Real, inverse_area_ratio: Real, full_angle: Real) -> Loss:
    angle_term = full_angle * (full_angle * (full_angle - 2 * np.pi) - 10)
    separation = plain(polyval(inverse_area_ratio, _IDELCHIK_AREA_TERMS)) * angle_term
    return Loss(cone_friction(mean_friction_factor, inverse_area_ratio, full_angle), separation)


@correlation(
    "mokrani",
    "Contraction (Mokrani)",
    r"K = \frac{\bar{f}}{4\sin(\alpha/2)}\left[\frac{a}{b}(1-m) + \frac{1-m^2}{2}\right]",
    source=MOKRANI,
    band=Band(
        0.9,
        4.0,
        "An estimate: on the outlet velocity it is greater by the square of the area ratio",
    ),
)
def mokrani(
    mean_friction_factor: Real, inverse_area_ratio: Real, full_angle: Real, side_ratio: Real
) -> Loss:
    """Return the thesis's loss, on the inlet velocity. Idelchik has it on the outlet's."""
    walls = side_ratio * (1 - inverse_area_ratio) + (1 - inverse_area_ratio**2) / 2
    return Loss(friction=mean_friction_factor / (4 * np.sin(full_angle / 2)) * walls)
