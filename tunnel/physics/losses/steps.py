"""Sudden changes of section. K is on the narrow side."""

import numpy as np

from tunnel.core.arrays import Real
from tunnel.physics.correlation import Band, Loss, Range, correlation
from tunnel.physics.friction.factor import LAMINAR_LIMIT, TURBULENT_LIMIT
from tunnel.physics.sources import DJOUADI, SINGULARITIES

TURBULENT = Range(
    "reynolds",
    low=TURBULENT_LIMIT,
    advice="It is for turbulent flow, and slower flow loses more. Give a measured k.",
)
_AREA_RATIOS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
_CONTRACTION_LOSSES = (0.37, 0.35, 0.32, 0.27, 0.22, 0.17, 0.10, 0.06, 0.02, 0.0)


@correlation(
    "borda",
    "Sudden expansion (Borda)",
    r"K = (1-m)^2",
    source=f"{SINGULARITIES}; {DJOUADI}",
    ranges=(TURBULENT,),
    band=Band(0.95, 1.2, "An estimate: an uneven inlet profile loses more"),
)
def borda(inverse_area_ratio: Real) -> Loss:
    return Loss(singular=(1 - inverse_area_ratio) ** 2)


@correlation(
    "vena_contracta",
    "Sudden contraction",
    r"K = (1/C_c - 1)^2,\quad C_c = 0.59 + 0.41\,m^3",
    source=DJOUADI,
    reference="outlet",
    ranges=(TURBULENT,),
    band=Band(0.7, 1.15, "The two sources differ by about this much"),
)
def vena_contracta(inverse_area_ratio: Real) -> Loss:
    return Loss(singular=(1 / (0.59 + 0.41 * inverse_area_ratio**3) - 1) ** 2)


@correlation(
    "laminar",
    "Sudden expansion, laminar",
    r"K = 2 - \frac{8}{3}m + \frac{2}{3}m^2",
    source=DJOUADI,
    ranges=(Range("reynolds", high=LAMINAR_LIMIT, advice='Set correlation = "borda".'),),
    band=Band(0.9, 1.5, "An estimate: creeping flow loses more"),
)
def laminar_expansion(inverse_area_ratio: Real) -> Loss:
    return Loss(singular=2 - 8 / 3 * inverse_area_ratio + 2 / 3 * inverse_area_ratio**2)


@correlation(
    "table",
    "Sudden contraction, from a table",
    r"K = 0.37\mathrm{\ at\ }m = 0.1,\ 0.22\mathrm{\ at\ }0.5,\ 0\mathrm{\ at\ }1",
    source=SINGULARITIES,
    reference="outlet",
    ranges=(Range("inverse_area_ratio", low=0.1, advice="The first value is used."), TURBULENT),
    band=Band(0.9, 1.45, "The two sources differ by about this much"),
)
def contraction_table(inverse_area_ratio: Real) -> Loss:
    return Loss(singular=np.interp(inverse_area_ratio, _AREA_RATIOS, _CONTRACTION_LOSSES))
