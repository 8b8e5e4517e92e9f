"""What is doubtful about fans at work: their curve, their place on it, and their drive."""

from collections.abc import Iterator

from tunnel.core.findings import Finding
from tunnel.core.units import FRACTION, show
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.interpolation import shape_at
from tunnel.fans.drives.checks import cold_start, drive_findings, other_mains
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.operation.parallel import unequal_shares
from tunnel.fans.operation.suction import suction_findings, suction_of
from tunnel.fans.performance.fan_group import FanGroup, Running
from tunnel.fans.performance.section_fans import FanState
from tunnel.fans.settings.supply import Supply

_NEAR_FREE_DELIVERY = 0.2  # our own limit: a share of the curve's highest pressure


def cautions(
    name: str,
    fans: FanGroup,
    point: Running,
    installation: Installation | None,
    supply: Supply,
    *,
    on_the_mains: bool,
) -> Iterator[Finding]:
    """Yield the doubts that do not rule a fan out. A duty with no circuit has no `installation`."""
    curve, drive, state = fans.lead.curve, fans.lead.drive, point.lead
    for section in fans.sections:
        yield from section.curve.cautions
    yield from _free_delivery(name, curve, state)
    if on_the_mains:
        yield from other_mains(name, curve, state.ratio, supply)
    if drive is not None:
        yield from drive_findings(name, drive, fans.bank.size)
    if drive is not None and state.shaft_power is not None:
        yield from cold_start(name, drive, state.shaft_power, state.density, state.ratio)
    if installation is not None:
        yield from unequal_shares(name, fans, installation, point)
    if installation is not None and curve.is_pump:
        solution = installation.solve(point.speed)
        yield from suction_findings(name, suction_of(curve, state, solution), solution)


def _free_delivery(name: str, curve: FanCurve, state: FanState) -> Iterator[Finding]:
    if curve.generic:  # its curve ends well short of that
        return
    shape = shape_at(curve, state.ratio)
    quoted = shape.pressure - shape.jet(shape.flow) * shape.quoted_static
    flow = min(max(state.flow / state.ratio, shape.span[0]), shape.span[1])
    share = float(shape.interpolator(quoted)(flow) / quoted.max())
    if share < _NEAR_FREE_DELIVERY:
        message = (
            f"It runs near free delivery, at {show(max(share, 0.0), FRACTION, 2)} of its highest "
            "pressure. Curves are least sure there, and less loss would give hardly more flow. "
            f"Allow a tenth less speed, or choose a larger {curve.noun}."
        )
        yield Finding("free-delivery", "warning", name, message, share, _NEAR_FREE_DELIVERY)
