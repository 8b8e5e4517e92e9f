"""How the fan does, from its pressure and its power, beside its curve if it has one."""

from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.margin import CURVE_TOLERANCE
from tunnel.studies.audit.drive import OnCurve

POOR_EFFICIENCY = 0.6  # our own: a sound fan that is matched to its circuit does better
_POWER_TOLERANCE = 0.15  # on the curve's, of which much is our estimate of the drive's loss


class FanCheck(NamedTuple):
    """At the fastest runs. What the readings do not give is None."""

    efficiency: float | None = None  # total
    basis: str | None = None  # "measured", or "curve"
    flow: float | None = None
    pressure: float | None = None
    shaft_power: float | None = None
    pressure_over_curve: float | None = None
    power_over_curve: float | None = None
    curve_efficiency: float | None = None
    flow_over_best: float | None = None
    stall_margin: float | None = None

    @property
    def is_below_its_curve(self) -> bool:
        return (self.pressure_over_curve or 1.0) < CURVE_TOLERANCE.low

    @property
    def draws_oddly(self) -> bool:
        return abs((self.power_over_curve or 1.0) - 1) > _POWER_TOLERANCE

    @property
    def is_stalled(self) -> bool:
        return self.stall_margin is not None and self.stall_margin < 0

    @property
    def is_inefficient(self) -> bool:
        return (self.efficiency or 1.0) < POOR_EFFICIENCY

    @property
    def is_at_fault(self) -> bool:
        """A stall is the work of a circuit that loses too much, as often as of the fan."""
        return self.is_below_its_curve or self.draws_oddly or self.is_inefficient


def _mean(values: Array, flow: Array) -> float | None:
    """Weighted as the power is, since a drive's loss in a slow run is little more than a guess."""
    known = np.isfinite(values)
    return float(np.average(values[known], weights=flow[known] ** 3)) if known.any() else None


def check_fan(
    flow: Array, pressure: Array, power: Array, curve: OnCurve | None, fans: InstalledFans | None
) -> FanCheck:
    """`pressure` is NaN unless it was measured, and is that of the circuit as drawn."""
    top = int(np.argmax(flow))
    pressure = pressure + (0.0 if curve is None else curve.junction)
    measured = _mean(flow * pressure / power, flow)
    check = FanCheck(
        efficiency=measured,
        basis="measured" if measured else None,
        flow=float(flow[top]),
        pressure=_mean(pressure * (flow[top] / flow) ** 2, flow),
        shaft_power=_mean(power * (flow[top] / flow) ** 3, flow),
    )
    placed = [one for one in curve.points if one] if curve else []
    if curve is None or fans is None or not placed:
        return check
    given, drawn = curve.column("given"), curve.column("shaft_power")
    state = max(placed, key=lambda one: one.flow).lead
    own = _mean(flow * given / drawn, flow)
    return check._replace(
        efficiency=measured or _mean(flow * given / power, flow) or own,
        basis="measured" if measured else "curve",
        pressure=check.pressure or _mean(given * (flow[top] / flow) ** 2, flow),
        pressure_over_curve=_mean(pressure / given, flow),
        power_over_curve=_mean(power / drawn, flow),
        curve_efficiency=own,
        flow_over_best=state.flow / state.ratio / fans.curve.best_point.flow,
        stall_margin=state.stall_margin,
    )
