"""Parts whose vendor rates their loss at one speed and one density. K is on the face speed.

If K depends on the Reynolds number alone, a loss that goes as the speed to the power n also goes as
the density to n - 1, and as the viscosity to 2 - n.
"""

from tunnel.core.arrays import Real
from tunnel.physics.correlation import Band, Loss, Range, correlation

_COOLER_EXPONENT = 1.8
_SCALED = r"K = \frac{\Delta p_r}{q}\,(V/V_r)^n\,(\rho/\rho_r)^{n-1}\,(\mu/\mu_r)^{2-n}"
_SQUARE_LAW = r"K = \frac{\Delta p_r}{q}\,(V/V_r)^2\,\rho/\rho_r"
_NEAR_ITS_RATING = Range(
    "face_speed_ratio", 0.25, 2.0, advice="Ask for a rating nearer this face speed.", estimate=True
)


@correlation(
    "rated",
    "Filter, from its rating",
    _SCALED,
    source="The vendor's loss. By default n is 1.18, as in the Modelica Buildings library",
    ranges=(_NEAR_ITS_RATING,),
    band=Band(0.8, 1.3, "An estimate: n runs from 1 for fine media to 1.8 for coarse pads"),
    flawless=False,
)
def rated_filter(
    rated_loss: Real,
    face_speed_ratio: Real,
    density_ratio: Real,
    viscosity_ratio: Real,
    exponent: Real,
    dynamic_pressure: Real,
) -> Loss:
    fluid = density_ratio ** (exponent - 1) * viscosity_ratio ** (2 - exponent)
    return Loss(singular=rated_loss * face_speed_ratio**exponent * fluid / dynamic_pressure)


@correlation(
    "rated",
    "Cooler, from its rating",
    _SCALED + r",\quad n = 1.8",
    source="The vendor's loss, scaled by a usual exponent (an estimate)",
    ranges=(_NEAR_ITS_RATING,),
    band=Band(0.9, 1.3, "An estimate: coils foul"),
    flawless=False,
)
def rated_cooler(
    rated_loss: Real,
    face_speed_ratio: Real,
    density_ratio: Real,
    viscosity_ratio: Real,
    dynamic_pressure: Real,
) -> Loss:
    ratios = face_speed_ratio, density_ratio, viscosity_ratio
    return rated_filter.formula(rated_loss, *ratios, _COOLER_EXPONENT, dynamic_pressure)


@correlation(
    "rated",
    "Silencer, from its rating",
    _SQUARE_LAW,
    source="The vendor's loss, scaled by the dynamic pressure",
    band=Band(0.95, 1.4, "An estimate: it is rated in an even flow"),
    flawless=False,
)
def rated_silencer(
    rated_loss: Real, face_speed_ratio: Real, density_ratio: Real, dynamic_pressure: Real
) -> Loss:
    return Loss(singular=rated_loss * face_speed_ratio**2 * density_ratio / dynamic_pressure)


@correlation(
    "rated",
    "Loss, from its rating",
    _SQUARE_LAW,
    source="The stated loss at a flow, scaled by the dynamic pressure",
    band=Band(0.9, 1.2, "An estimate: few parts follow the square law exactly"),
    flawless=False,
)
def rated_at_a_flow(
    rated_loss: Real, face_speed_ratio: Real, density_ratio: Real, dynamic_pressure: Real
) -> Loss:
    return rated_silencer.formula(rated_loss, face_speed_ratio, density_ratio, dynamic_pressure)
