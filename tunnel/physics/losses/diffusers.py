"""Diffusers, by the cone that has the same areas and length. K is on the inlet."""

import math

import numpy as np

from tunnel.core.arrays import Real, anywhere, greatest, least, plain
from tunnel.physics.correlation import Band, Loss, Range, correlation
from tunnel.physics.friction.factor import turbulent_share
from tunnel.physics.sources import ECKERT, IDELCHIK, MOKRANI, SINGULARITIES

# Eckert's expansion factor: (lowest full angle in degrees, coefficients in ascending powers).
Pieces = tuple[tuple[float, tuple[float, ...]], ...]
# fmt: off
CIRCULAR: Pieces = (
    (0, (1.033395e-1, -1.19465e-2)),
    (3, (1.70925e-1, -5.84932e-2, 8.14936e-3, 1.34777e-4, -5.67258e-5, -4.15879e-7, 2.10219e-7)),
    (10, (-9.66135e-2, 2.336135e-2)),
)
SQUARE: Pieces = (
    (0, (9.62274e-2, -2.07582e-3)),
    (3, (1.22156e-1, -2.29480e-2, 5.50704e-3, -4.08644e-4, -3.84056e-5, 8.74969e-6, -3.65217e-7)),
    (10, (-1.321685e-1, 2.93315e-2)),
)
PLANE: Pieces = (
    (0, (1.0e-1, -5.333333e-3)),
    (3, (3.23334e-1, -5.82939e-2, -4.97151e-2, 1.99093e-2, -1.98630e-3, 2.06857e-5, 3.81387e-6)),
    (9, (5.72853, -1.21832, 7.08483e-2)),
    (10, (-1.36146, 1.986460e-1)),
)
# fmt: on

_CONE_FACTOR = 3.2
_PYRAMID_FACTOR = 4.0
_WIDEST = Range("full_angle", high=math.radians(40), advice="Lengthen the diffuser.")
_BAND = Band(0.87, 1.2, "Published methods spread 13 %, and more towards separation")
DEVELOPED_LENGTH = 10.0  # in diameters. The fit for a thick inlet layer turns back beyond it


def _polynomial(coefficients: tuple[float, ...], x: Real) -> Real:
    """Evaluate a polynomial by Horner's rule, in place."""
    value = coefficients[-1] * x
    for coefficient in coefficients[-2:0:-1]:
        value += coefficient
        value *= x
    return value + coefficients[0]


def _piecewise(pieces: Pieces, degrees: Real) -> Real:
    """Evaluate only the pieces that the angles reach."""
    lowest, highest = least(degrees), greatest(degrees)
    begun = [coefficients for start, coefficients in pieces if start <= lowest]
    value = _polynomial(begun[-1], degrees)
    for start, coefficients in pieces:
        if lowest < start <= highest:
            value = np.where(degrees >= start, _polynomial(coefficients, degrees), value)
    return plain(value)


def expansion_factor(full_angle: Real, roundness: float, planarity: Real) -> Real:
    """Return Eckert's share of a sudden expansion's loss, blended between the three shapes."""
    degrees = full_angle * (180 / math.pi)
    if roundness == 1:
        return _piecewise(CIRCULAR, degrees)
    square = _piecewise(SQUARE, degrees)
    if roundness > 0:
        return (square + _piecewise(CIRCULAR, degrees)) / 2
    if not anywhere(planarity):
        return square
    return square + planarity * (_piecewise(PLANE, degrees) - square)


def cone_friction(friction_factor: Real, inverse_area_ratio: Real, full_angle: Real) -> Real:
    """Return the K of wall friction summed along a cone, on the velocity at its narrow end."""
    return plain(friction_factor * (1 - inverse_area_ratio**2) / (8 * np.sin(full_angle / 2)))


def _shock_factor(full_angle: Real) -> Real:
    return plain(np.tan(full_angle / 2) ** 1.25)


@correlation(
    "eckert",
    "Diffuser (Eckert)",
    r"K = f\,\frac{1-m^2}{8\sin(\alpha/2)} + \min(K_e, 1)\,(1-m)^2",
    r"K_e = \mathrm{Eckert's\ polynomials\ in\ }\alpha"
    r"\mathrm{\ for\ round,\ square\ and\ plane\ diffusers}",
    source=ECKERT,
    ranges=(
        Range(
            "expansion_factor",
            high=1.0,
            advice="It is capped at 1, the loss of a sudden expansion. Lengthen the diffuser.",
        ),
    ),
    band=_BAND,
)
def eckert(
    friction_factor: Real, inverse_area_ratio: Real, full_angle: Real, expansion_factor: Real
) -> Loss:
    friction = cone_friction(friction_factor, inverse_area_ratio, full_angle)
    return Loss(friction, np.minimum(expansion_factor, 1.0) * (1 - inverse_area_ratio) ** 2)


@correlation(
    "idelchik",
    "Diffuser (Idelchik)",
    r"K = f\,\frac{1-m^2}{8\sin(\alpha/2)} + k\,\tan^{1.25}(\alpha/2)\,(1-m)^2",
    r"k = 3.2\mathrm{\ if\ both\ ends\ are\ round\ }(w=1)\mathrm{,\ else\ }4",
    source=IDELCHIK,
    ranges=(_WIDEST,),
    band=_BAND,
)
def idelchik(
    friction_factor: Real, inverse_area_ratio: Real, full_angle: Real, roundness: float
) -> Loss:
    shape_factor = _CONE_FACTOR if roundness == 1 else _PYRAMID_FACTOR
    expansion = shape_factor * _shock_factor(full_angle) * (1 - inverse_area_ratio) ** 2
    return Loss(cone_friction(friction_factor, inverse_area_ratio, full_angle), expansion)


@correlation(
    "mokrani",
    "Diffuser (Mokrani)",
    r"K = \left[\frac{f}{8\sin(\alpha/2)} + 4\tan^{1.25}(\alpha/2)\right](1-m)^2",
    source=MOKRANI,
    ranges=(_WIDEST,),
    band=_BAND,
)
def mokrani(friction_factor: Real, inverse_area_ratio: Real, full_angle: Real) -> Loss:
    """Return the thesis's loss. Idelchik, whom it follows, has 1 - m^2 on the friction."""
    sudden = (1 - inverse_area_ratio) ** 2
    friction = friction_factor / (8 * np.sin(full_angle / 2)) * sudden
    return Loss(friction, _PYRAMID_FACTOR * _shock_factor(full_angle) * sudden)


@correlation(
    "gradual",
    "Gradual diffuser, friction included",
    r"K = 0.15\,(1-m)^2",
    source=SINGULARITIES,
    ranges=(Range("full_angle", high=math.radians(7), advice="It grows fast beyond that."),),
    band=Band(0.8, 1.6, "An estimate: it is one figure for every gentle diffuser"),
)
def gradual(inverse_area_ratio: Real) -> Loss:
    return Loss(singular=0.15 * (1 - inverse_area_ratio) ** 2)


@correlation(
    "screened",
    "Diffuser between screens (an estimate)",
    *eckert.equations,
    source=f"{ECKERT}, started afresh at each screen, which is taken to refill the section",
    band=Band(0.6, 2.0, "An estimate: no measured losses were found"),
)
def screened(
    friction_factor: Real, inverse_area_ratio: Real, full_angle: Real, expansion_factor: Real
) -> Loss:
    return eckert.formula(friction_factor, inverse_area_ratio, full_angle, expansion_factor)


@correlation(
    "thick_inlet",
    "Diffuser with a thick inlet layer (Idelchik)",
    r"\Delta K = 0.044\,(0.345\alpha)^a\left[1 - (0.2/m + 0.8)^{-3.82}\right](0.154\,l)^b\,R^c"
    r",\quad \alpha\mathrm{\ in\ degrees}",
    r"a = \frac{0.924}{1 + 1.3\times10^{-5}\alpha^{3.14}},\quad "
    r"b = \frac{0.3 + 1.55\times1.1^{-\alpha}}{1 + 1.03\times10^{-8}\,l^{7.5}}",
    r"R = 2.31\times10^{-6}Re + 0.2 + 2.54\,(1 + 0.081\alpha)^{-1.51},\quad "
    r"c = \frac{1.05}{1 + 2.3\times10^{-62}Re^{11}}",
    source=f"{IDELCHIK}, for a cone in turbulent flow, from a secondary copy. "
    "That its angle is in degrees is our reading",
    band=Band(0.5, 2.0, "An estimate: the length that stands for a corner or a model is ours"),
)
def thick_inlet(
    approach_length: Real, inverse_area_ratio: Real, full_angle: Real, reynolds: Real
) -> Loss:
    degrees = full_angle * (180 / math.pi)
    of_angle = (0.345 * degrees) ** (0.924 / (1 + 1.3e-5 * degrees**3.14))
    of_area = 1 - (0.2 / inverse_area_ratio + 0.8) ** -3.82
    exponent = (0.3 + 1.55 * 1.1**-degrees) / (1 + 1.03e-8 * approach_length**7.5)
    of_length = (0.154 * approach_length) ** exponent
    viscous = 2.31e-6 * reynolds + 0.2 + 2.54 * (1 + 0.081 * degrees) ** -1.51
    of_reynolds = viscous ** (1.05 / (1 + 2.3e-62 * reynolds**11)) * turbulent_share(reynolds)
    return Loss(singular=0.044 * of_angle * of_area * of_length * of_reynolds)
