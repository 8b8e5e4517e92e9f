"""Set a tunnel's drive and its cooling together, within every limit of its checks."""

from tunnel.facility.facility import Facility
from tunnel.studies.upgrade import limits
from tunnel.studies.upgrade.driving import Ceiling, Leave, driven
from tunnel.studies.upgrade.equipped import Equipped
from tunnel.studies.upgrade.limits import Bound, first_limit

_MOST_PASSES = 4
# A tunnel that may have no cooling, or that none can cool, runs in spells, and its finding says so.
_WAIVED = (limits.HEAT,)


def settled(tunnel: Equipped, leave: Leave) -> tuple[Facility, Bound]:
    """Return the facility with its drive and its cooling set, within every limit of its checks."""
    facility, bound = _cooled(tunnel, leave)
    for _ in range(_MOST_PASSES):  # a slower fan may get a smaller motor, or less cooling
        fans = facility.fans
        assert fans is not None
        held = first_limit(facility, _WAIVED)
        if held is None or held.facility.fans is None:
            break
        if fans.variable:
            leave = leave._replace(ceiling=Ceiling(held.facility.fans.top_ratio, held.bound))
            facility, bound = _cooled(tunnel, leave)
        else:  # it is throttled
            speed = min(float(one.solve().speed) for one in (held.facility, facility))
            facility, bound = _cooled(tunnel.at(speed), leave)[0], held.bound
    return facility, bound


def _cooled(tunnel: Equipped, leave: Leave) -> tuple[Facility, Bound]:
    """Set the drive, let the facility add its cooling, and set the drive again for that loss."""
    setting = driven(tunnel, leave, None)
    facility = setting.tunnel.resolved()
    for _ in range(_MOST_PASSES if facility.cooling else 0):
        again = driven(tunnel, leave, facility.cooling)
        if again.tunnel.design == setting.tunnel.design:
            break
        setting, facility = again, again.tunnel.resolved()
    return facility, setting.bound
