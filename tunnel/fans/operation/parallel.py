"""Whether fans side by side can settle unequally, with some of them in stall."""

from collections.abc import Iterator

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.findings import Finding
from tunnel.core.units import FLOW, show
from tunnel.fans.curves.interpolation import running_curve
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.operation.system_curve import speeds_up_to, system_curve
from tunnel.fans.performance.fan_group import FanGroup, Running

_SAMPLES = 200


def unequal_shares(
    name: str, fans: FanGroup, installation: Installation, point: Running
) -> Iterator[Finding]:
    """Yield a warning if some fans can sit in stall while the others carry the flow.

    Fans side by side share one static pressure, and a curve with a dip gives that at two flows.
    """
    count = fans.bank.abreast
    if count == 1 or fans.sections[1:]:
        return
    curve = running_curve(fans.lead.curve, point.ratio, point.lead.density)
    if (curve.stall_flow or 0.0) <= curve.span[0]:
        return

    def jet(flow: Array) -> Array:
        return np.asarray(curve.outlet_pressure(flow, curve.density))

    def static(flow: Array) -> Array:
        return np.asarray(curve.pressure_at(flow) - jet(flow))

    low = np.linspace(curve.span[0], curve.least_stable_flow, _SAMPLES, endpoint=False)
    stable = np.linspace(curve.span[1], curve.least_stable_flow, _SAMPLES)
    pressures = np.maximum.accumulate(static(stable))
    high = np.interp(static(low), pressures, stable, left=np.nan, right=np.nan)
    system = system_curve(installation, speeds_up_to(installation, count * curve.span[1], _SAMPLES))
    flows = np.asarray(system.inflows[0].flow)
    needed = system.pressure - jet(flows / count)
    for stalled in range(1, count):
        total = stalled * low + (count - stalled) * high
        surplus = static(low) - np.interp(total, flows, needed)
        for index in np.flatnonzero(surplus[:-1] * surplus[1:] <= 0)[:1]:
            share = surplus[index] / ((surplus[index] - surplus[index + 1]) or 1.0)
            weak, strong, both = (
                float(one[index] + share * (one[index + 1] - one[index]))
                for one in (low, high, total)
            )
            message = (
                f"They can also settle unequally, with {stalled} in stall at {show(weak, FLOW, 3)} "
                f"and the rest at {show(strong, FLOW, 3)} each: {show(both, FLOW, 3)} in all, and "
                f"not {show(point.flow, FLOW, 3)}. Start them together and slowly, or choose "
                f"{curve.noun}s that run below the pressure of their dip."
            )
            yield Finding("parallel-stall", "warning", name, message, both, point.flow)
            return
