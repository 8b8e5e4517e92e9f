"""Size the vent, or the cooler, that holds a circuit at its limit on the temperature rise.

Either adds a loss, and so more heat. The load is taken to grow as the loss does.
"""

import math
from collections.abc import Sequence

from attrs import evolve

from tunnel.circuit.chain import Chain
from tunnel.circuit.heat import HeatBalance
from tunnel.circuit.solution import Solution
from tunnel.core.roots import root
from tunnel.facility.placing import CoolingPart, with_cooling
from tunnel.facility.plant import Point
from tunnel.parts import Cooler, Vent

# An estimate for a finned coil of a few rows, used only when no vendor's loss is given.
ESTIMATED_COOLER = Cooler(k=6.0)
# Our own limit. A loop that exchanges more of its air is an open circuit in all but name.
MOST_EXCHANGE = 0.5
_DIGITS = 3


def can_vent(circuit: Chain) -> bool:
    return circuit.kind == "closed" and circuit.fluid.is_air


def is_estimated(part: CoolingPart) -> bool:
    """Say whether a part's loss is our estimate for a cooler that has no rating."""
    return isinstance(part, Cooler) and part.k == ESTIMATED_COOLER.k


def drawn_vent(circuit: Chain) -> Vent:
    """Return the circuit's first vent, or a shut one if it has none."""
    return next((vent for _, _, vent in circuit.each(Vent)), Vent(exchange=0.0))


def cooler_for(circuit: Chain, rating: Cooler | None = None) -> Cooler:
    """Return the cooler to size: one of a given rating, the circuit's first, or an estimate."""
    own = next((cooler for _, _, cooler in circuit.each(Cooler)), None)
    if rating is None:
        return own or ESTIMATED_COOLER
    return rating if own is None else evolve(rating, length=own.length, duty=own.duty)


def vent_needed(points: Sequence[Point], drawn: Vent) -> Vent | None:
    """Return the least opening that holds every point, or None if fresh air alone would not."""
    exchange = float(drawn.exchange)
    for point in sorted(points, key=lambda point: -point.heat.rise):

        def surplus(exchange: float, point: Point = point) -> float:
            balance = heat_with(point, evolve(drawn, exchange=exchange))
            return float(balance.surplus(point.solution.circuit.heat.limit))

        if surplus(exchange) > 0:
            if surplus(1.0) > 0:
                return None
            exchange = round(root(surplus, exchange, 1.0, tolerance=1e-9), 9)
    return evolve(drawn, exchange=exchange)


def cooler_needed(points: Sequence[Point], cooler: Cooler) -> Cooler:
    """Return the cooler with the duty that holds every point. A stated duty is never cut."""
    surplus = max(
        float(heat_with(point, cooler).surplus(point.solution.circuit.heat.limit))
        for point in points
    )
    return evolve(cooler, duty=float(cooler.duty) + max(surplus, 0.0))


def heat_with(point: Point, part: CoolingPart) -> HeatBalance:
    """Return the balance at a point, once a cooling part is put into its circuit."""
    cooled = Solution(with_cooling(point.solution.circuit, part))
    growth = cooled.pressure_loss / point.solution.pressure_loss
    return cooled.heat_under(point.heat.heat_load * growth)


def rounded_up(part: CoolingPart) -> CoolingPart:
    """Return the part at the next size of three figures, so that what is printed is enough."""
    size = size_of(part)
    if size > 0:
        place = 10.0 ** (math.floor(math.log10(size)) - _DIGITS + 1)
        size = float(f"{math.ceil(size / place) * place:.{_DIGITS}g}")
    return evolve(part, exchange=size) if isinstance(part, Vent) else evolve(part, duty=size)


def size_of(part: CoolingPart) -> float:
    """Return a vent's share of the flow, or a cooler's duty in W."""
    return float(part.exchange if isinstance(part, Vent) else part.duty)
