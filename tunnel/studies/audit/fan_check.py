"""How the fan does, from its pressure and its power, beside its curve if it has one."""

import numpy as np
from attrs import evolve, frozen

from tunnel.core.arrays import Array
from tunnel.core.records import Record
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.tolerance import CURVE_TOLERANCE
from tunnel.studies.audit.drive import OnCurve

POOR_EFFICIENCY = 0.6  # our own: a sound fan that is matched to its circuit does better
_POWER_TOLERANCE = 0.15  # on the curve's, of which much is our estimate of the drive's loss


@frozen(kw_only=True, eq=False)
class FanCheck(Record):
    """How the fan does in the fastest run. What the readings do not give is None."""

    efficiency: float | None = None
    """The total efficiency, as a fraction."""
    basis: str | None = None
    """Where that efficiency comes from: "measured" or "curve"."""
    flow: float | None = None
    """The volume flow, in m³/s."""
    pressure: float | None = None
    """The fan's total pressure, in Pa."""
    shaft_power: float | None = None
    """The shaft power, in W."""
    pressure_over_curve: float | None = None
    """The measured pressure over that of its curve."""
    power_over_curve: float | None = None
    """The measured shaft power over that of its curve."""
    curve_efficiency: float | None = None
    """The total efficiency that its curve gives there."""
    flow_over_best: float | None = None
    """The flow over that of its best efficiency."""
    stall_margin: float | None = None
    """The fraction by which the flow is above that at stall."""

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
        """Whether the fan is at fault.

        A stall does not count, since a circuit that loses too much causes one as often.
        """
        return self.is_below_its_curve or self.draws_oddly or self.is_inefficient


def check_fan(
    flow: Array, pressure: Array, power: Array, curve: OnCurve | None, fans: InstalledFans | None
) -> FanCheck:
    """Judge the fan from its flow, pressure and shaft power in each run, in SI.

    `pressure` is NaN unless it was measured, and is that of the circuit as drawn.
    """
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
    return evolve(
        check,
        efficiency=measured or _mean(flow * given / power, flow) or own,
        basis="measured" if measured else "curve",
        pressure=check.pressure or _mean(given * (flow[top] / flow) ** 2, flow),
        pressure_over_curve=_mean(pressure / given, flow),
        power_over_curve=_mean(power / drawn, flow),
        curve_efficiency=own,
        flow_over_best=state.flow / state.ratio / fans.curve.best_point.flow,
        stall_margin=state.stall_margin,
    )


def _mean(values: Array, flow: Array) -> float | None:
    """Return a mean that is weighted as the power is.

    A drive's loss in a slow run is only a guess, so that run counts less.
    """
    known = np.isfinite(values)
    return float(np.average(values[known], weights=flow[known] ** 3)) if known.any() else None
