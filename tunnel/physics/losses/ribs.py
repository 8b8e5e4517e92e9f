"""Flat channels with ribs on one broad wall, from the review in Chouchane's first chapter.

The laws give the Fanning factor, a quarter of Darcy's. Outside its tests each is refused.
"""

import math

import numpy as np

from tunnel.core.arrays import Real
from tunnel.physics.correlation import Band, Loss, Range, correlation
from tunnel.physics.sources import CHOUCHANE

_BAND = Band(0.8, 1.25, "An estimate: the review gives no scatter")
_DEGREE = math.pi / 180
_TO_DARCY = r"K = 4\,f_F\,L/D_h,\quad f_F = "


def _tested(**spans: tuple[float, float]) -> tuple[Range, ...]:
    return tuple(Range(name, *span, refuse=True) for name, span in spans.items())


def _estimated(**spans: tuple[float, float]) -> tuple[Range, ...]:
    """Return estimated ranges, for where the review prints none."""
    return tuple(Range(name, *span, estimate=True, refuse=True) for name, span in spans.items())


_FLAT = _estimated(aspect_ratio=(4.0, 13.0))


def _loss(fanning: Real, length_ratio: Real) -> Loss:
    return Loss(friction=4 * fanning * length_ratio)


@correlation(
    "transverse",
    "Transverse wires (Prasad and Saini)",
    _TO_DARCY + r"2\left[0.95\,(P/e)^{0.53} - 2.5\ln(2e/D_h) - 3.75\right]^{-2}",
    source=f"Prasad and Saini (1988), as given by {CHOUCHANE}",
    ranges=_tested(reynolds=(5e3, 5e4), rib_height_ratio=(0.02, 0.033), rib_pitch_ratio=(10, 20)),
    band=Band(0.5, 1.1, "An estimate: it is the ribbed wall's own factor, not a mean of all four"),
)
def transverse(length_ratio: Real, rib_height_ratio: Real, rib_pitch_ratio: Real) -> Loss:
    root = 0.95 * rib_pitch_ratio**0.53 - 2.5 * np.log(2 * rib_height_ratio) - 3.75
    return _loss(2 / root**2, length_ratio)


@correlation(
    "inclined",
    "Inclined wires (Gupta and others)",
    _TO_DARCY + r"0.1911\,(e/D_h)^{0.196}\,(W/H)^{-0.093}\,Re^{-0.165}"
    r"\exp[-0.993\,(1-\phi/70°)^2]",
    source=f"Gupta and others (1993), as given by {CHOUCHANE}",
    ranges=_FLAT
    + _tested(
        reynolds=(5e3, 3e4),
        rib_height_ratio=(0.02, 0.033),
        rib_pitch_ratio=(7.5, 10),
        rib_angle=(30 * _DEGREE, 90 * _DEGREE),
    ),
    band=_BAND,
)
def inclined(
    length_ratio: Real, reynolds: Real, rib_height_ratio: Real, aspect_ratio: Real, rib_angle: Real
) -> Loss:
    fanning = 0.1911 * rib_height_ratio**0.196 * aspect_ratio**-0.093 * reynolds**-0.165
    return _loss(fanning * np.exp(-0.993 * (1 - rib_angle / (70 * _DEGREE)) ** 2), length_ratio)


@correlation(
    "v_shaped",
    "V-shaped ribs (Momin and others)",
    _TO_DARCY + r"6.266\,Re^{-0.425}\,(e/D_h)^{0.565}\,(\phi/60°)^{-0.093}"
    r"\exp[-0.719\ln^2(\phi/60°)]",
    source=f"Momin and others (2002), as given by {CHOUCHANE}",
    ranges=_FLAT
    + _tested(
        reynolds=(2500, 18000),
        rib_height_ratio=(0.02, 0.034),
        rib_pitch_ratio=(10, 10),
        rib_angle=(30 * _DEGREE, 90 * _DEGREE),
    ),
    band=_BAND,
)
def v_shaped(length_ratio: Real, reynolds: Real, rib_height_ratio: Real, rib_angle: Real) -> Loss:
    angle = rib_angle / (60 * _DEGREE)
    fanning = 6.266 * reynolds**-0.425 * rib_height_ratio**0.565 * angle**-0.093
    return _loss(fanning * np.exp(-0.719 * np.log(angle) ** 2), length_ratio)


@correlation(
    "wedge",
    "Wedge-shaped ribs (Bhagoria and others)",
    _TO_DARCY + r"12.44\,Re^{-0.18}\,(e/D_h)^{0.99}\,(P/e)^{-0.52}\,(\phi/10°)^{0.49}",
    source=f"Bhagoria and others (2002), as given by {CHOUCHANE}",
    ranges=(
        *_FLAT,
        *_tested(reynolds=(3000, 18000), rib_height_ratio=(0.015, 0.033)),
        *_estimated(rib_angle=(8 * _DEGREE, 15 * _DEGREE)),
        Range("rib_pitch_ratio", high=12.12, refuse=True),
        Range("wedge_spacing", low=1.0, refuse=True),
    ),
    band=_BAND,
)
def wedge(
    length_ratio: Real,
    reynolds: Real,
    rib_height_ratio: Real,
    rib_pitch_ratio: Real,
    rib_angle: Real,
) -> Loss:
    fanning = 12.44 * reynolds**-0.18 * rib_height_ratio**0.99 * rib_pitch_ratio**-0.52
    return _loss(fanning * (rib_angle / (10 * _DEGREE)) ** 0.49, length_ratio)


def least_wedge_pitch(rib_angle: Real) -> Real:
    """Return the least pitch of wedges, in rib heights: any closer, and they would overlap."""
    pitch: Real = 60.17 * (rib_angle / _DEGREE) ** -1.0264
    return pitch


@correlation(
    "chamfered_grooved",
    "Chamfered ribs with grooves (Layek)",
    _TO_DARCY + r"0.00245\,Re^{-0.124}\,(e/D_h)^{0.365}\,(P/e)^{4.32}\,(g/P)^{-1.124}\,E",
    r"E = \exp[0.005\,\phi/1° - 1.09\ln^2(P/e) - 0.68\ln^2(g/P)]",
    source=f"Layek (2007), as given by {CHOUCHANE}",
    ranges=_FLAT
    + _tested(
        reynolds=(3000, 21000),
        rib_height_ratio=(0.022, 0.04),
        rib_pitch_ratio=(4.5, 10),
        groove_position=(0.3, 0.6),
        rib_angle=(5 * _DEGREE, 30 * _DEGREE),
    ),
    band=_BAND,
)
def chamfered_grooved(
    length_ratio: Real,
    reynolds: Real,
    rib_height_ratio: Real,
    rib_pitch_ratio: Real,
    groove_position: Real,
    rib_angle: Real,
) -> Loss:
    fanning = 0.00245 * reynolds**-0.124 * rib_height_ratio**0.365
    fanning = fanning * rib_pitch_ratio**4.32 * np.exp(-1.09 * np.log(rib_pitch_ratio) ** 2)
    fanning = fanning * groove_position**-1.124 * np.exp(-0.68 * np.log(groove_position) ** 2)
    return _loss(fanning * np.exp(0.005 * rib_angle / _DEGREE), length_ratio)


@correlation(
    "transverse_and_inclined",
    "Transverse and 60° ribs together (Varun and others)",
    _TO_DARCY + r"1.0858\,Re^{-0.3685}\,(P/e)^{0.0114}",
    source=f"Varun and others (2008), as given by {CHOUCHANE}",
    ranges=_FLAT
    + _tested(reynolds=(2000, 14000), rib_pitch_ratio=(2.5, 10))
    + _estimated(rib_height_ratio=(0.025, 0.035)),
    band=_BAND,
)
def transverse_and_inclined(length_ratio: Real, reynolds: Real, rib_pitch_ratio: Real) -> Loss:
    return _loss(1.0858 * reynolds**-0.3685 * rib_pitch_ratio**0.0114, length_ratio)


@correlation(
    "grit",
    "Metal grit ribs at 60° (Karmare and Tikekar)",
    _TO_DARCY + r"15.55\,Re^{-0.26}\,(e/D_h)^{0.91}\,(l/s)^{-0.27}\,(P/e)^{-0.51}",
    source=f"Karmare and Tikekar (2007), as given by {CHOUCHANE}",
    ranges=_FLAT
    + _tested(
        reynolds=(4000, 18000),
        rib_height_ratio=(0.035, 0.044),
        rib_pitch_ratio=(12.5, 36),
        grit_ratio=(1, 1.72),
    ),
    band=_BAND,
)
def grit(
    length_ratio: Real,
    reynolds: Real,
    rib_height_ratio: Real,
    rib_pitch_ratio: Real,
    grit_ratio: Real,
) -> Loss:
    fanning = 15.55 * reynolds**-0.26 * rib_height_ratio**0.91 * grit_ratio**-0.27
    return _loss(fanning * rib_pitch_ratio**-0.51, length_ratio)


RIBS = (transverse, inclined, v_shaped, wedge, chamfered_grooved, transverse_and_inclined, grit)
