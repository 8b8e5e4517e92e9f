"""How far a delivered fan may lie from its curve, in flow and in pressure."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from tunnel.circuit.scatter import Z95, fixed_draws
from tunnel.core.arrays import Array
from tunnel.fans.curves.interpolation import shape_at
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.performance.fan_group import Demand, FanGroup
from tunnel.fans.performance.vendor_curve import ROUGH_EXPONENT
from tunnel.physics.correlation import Band

# Estimates, as 90 % bands. The first is that of grade AN3 of ISO 13348, which is not confirmed.
AT_THE_BEST_POINT = 0.05  # on the flow, and on the pressure
# What both come to, for a fan in the middle of its curve whose flow is measured.
CURVE_TOLERANCE = Band(0.93, 1.07, "An estimate, on the pressure that a fan gives at a given flow")
_OFF_THE_BEST = (0.2, 0.5)  # shares of the best flow, between which both grow to twice that
# A system effect with no figure may cost this share of the flow, once it is this share of the loss.
_POOR_INFLOW, _LARGE_DOUBT = 0.1, 0.3
_USUAL_STEEPNESS = 1.5  # of an axial fan at its best point
_STEEPEST = 20.0
_STEP = 1e-3  # a share of the curve's span, over which its slope is taken


class Tolerance(NamedTuple):
    """A fan's 90 % band about one point of its curve, as fractions."""

    less_flow: float = AT_THE_BEST_POINT
    more_flow: float = AT_THE_BEST_POINT
    pressure: float = AT_THE_BEST_POINT
    steepness: float = _USUAL_STEEPNESS  # the share of pressure that is lost for a share of flow

    def pressure_factors(self) -> Array:
        """Return the pressure at a given flow over the curve's, for each of many fans."""
        ends = [1 - self.pressure, 1 + self.pressure, 1 - self.less_flow, 1 + self.more_flow]
        powers = np.log(ends) * (1, 1, self.steepness, self.steepness)
        return np.asarray(np.exp(np.einsum("i,ij->j", powers, _reaches())))

    def widened(self, speed: float, median: float) -> float:
        """Return one end of a band on the speed, with the tolerance on the flow added to it.

        The circuit's loss is taken to go as the square of the flow. A steep curve then passes on
        all of that tolerance, and a level one none.
        """
        on_flow = math.log(1 - self.less_flow if speed < median else 1 + self.more_flow)
        own = math.log(speed / median)
        reach = math.hypot(own, on_flow * self.steepness / (self.steepness + 2))
        return median * math.exp(math.copysign(reach, own))

    def on_pressure_alone(self) -> "Tolerance":
        return self._replace(less_flow=0.0, more_flow=0.0)


@cache
def _reaches() -> Array:
    """Return how far many fans lie towards each end of a band: on pressure, and then on flow."""
    draws = fixed_draws(1, 2) / Z95
    return np.array([np.maximum(side * one, 0.0) for one in draws for side in (-1, 1)])


def tolerance_at(
    fans: FanGroup, installation: Installation, demand: Demand, ratio: float
) -> Tolerance:
    """Return the tolerance of fans that pass a demand's flow at a speed ratio."""
    curve = shape_at(fans.lead.curve, ratio)
    low, high = curve.span
    through = float(demand.inflows[fans.lead_index].flow) / fans.bank.abreast / ratio
    flow, step = min(max(through, low), high), _STEP * (high - low)
    before, after = max(flow - step, low), min(flow + step, high)
    fall = float(curve.pressure_at(before) - curve.pressure_at(after)) / (after - before)
    least_pressure = abs(fall) * flow / _STEEPEST
    steepness = abs(fall) * flow / (max(float(curve.pressure_at(flow)), least_pressure) or 1.0)

    off_the_best = abs(flow / (curve.best_point.flow or high) - 1)
    share = AT_THE_BEST_POINT * float(np.interp(off_the_best, _OFF_THE_BEST, (1.0, 2.0)))
    is_nominal = installation.circuit.has_speed and demand.speed == installation.solve().speed
    solution = installation.solve(None if is_nominal else float(demand.speed))
    doubt = sum(one.doubt for one in installation.effects(solution)) / solution.pressure_loss
    return Tolerance(
        less_flow=math.hypot(share, float(np.interp(doubt, (0, _LARGE_DOUBT), (0, _POOR_INFLOW)))),
        more_flow=share,
        pressure=math.hypot(share, _roughness(flow / high) * curve.is_rough),
        steepness=steepness,
    )


def _roughness(share: float) -> float:
    """Return how far a line or a parabola lies from a rough curve, at a share of the free flow."""
    share = min(share, 1 - _STEP)
    return float((share - share**ROUGH_EXPONENT) / (1 - share**ROUGH_EXPONENT))
