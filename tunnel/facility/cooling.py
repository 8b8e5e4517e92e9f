"""Size the vent, or the cooler, that holds a circuit at its limit on the temperature rise.

Either adds a loss, and so more heat. The load is taken to grow as the loss does.
"""

import math
from collections.abc import Sequence
from itertools import product

from attrs import evolve

from tunnel.circuit.chain import Chain
from tunnel.circuit.heat import HeatBalance, dew_point, warmest_allowed
from tunnel.circuit.solution import Solution
from tunnel.core.notation import SI, Notation, only_in
from tunnel.core.roots import root
from tunnel.core.units import FRACTION, HEAT, ZERO_CELSIUS, rounded
from tunnel.facility.placing import CoolingPart, drawn_index, with_cooling
from tunnel.facility.plant import Point, is_too_warm
from tunnel.parts import Cooler, Vent
from tunnel.physics import coil

# An estimate for a bank of tubes in a liquid, used only when no vendor's loss is given.
TUBE_BANK = Cooler(k=6.0)
# Our own choices for a coil's water, in K: a chiller's usual 12 °C, unless that would wet the fins.
_CHILLED_WATER, _ABOVE_THE_DEW_POINT = 285.15, 1.0
_COLDEST_WATER = 279.15  # of a chiller with no glycol
_LEAST_DIFFERENCE = 10.0  # between the warmest air and the water
# Our own limit. A loop that exchanges more of its air is an open circuit in all but name.
MOST_EXCHANGE = 0.5
_DIGITS = 3
_TOKEN_DUTY = 1e-3  # W


def can_vent(circuit: Chain) -> bool:
    return circuit.kind == "closed" and circuit.fluid.is_air


def is_estimated(part: CoolingPart) -> bool:
    """Say whether a part's loss is our estimate for a cooler that has no rating."""
    if not isinstance(part, Cooler) or part.pressure_loss is not None:
        return False
    return part.k in (None, TUBE_BANK.k)


def drawn_vent(circuit: Chain) -> Vent:
    """Return the circuit's first vent, or a shut one if it has none."""
    return next((vent for _, _, vent in circuit.each(Vent)), Vent(exchange=0.0))


def cooler_for(circuit: Chain, rating: Cooler | None = None) -> Cooler:
    """Return the cooler to size: one of a given rating, the circuit's first, or an estimate."""
    own = next((cooler for _, _, cooler in circuit.each(Cooler)), None)
    if rating is None:
        return own or (_usual_coil(circuit) if circuit.fluid.is_air else TUBE_BANK)
    return rating if own is None else evolve(rating, length=own.length, duty=own.duty)


def _usual_coil(circuit: Chain) -> Cooler:
    dry = math.ceil(dew_point(circuit) + _ABOVE_THE_DEW_POINT - ZERO_CELSIUS) + ZERO_CELSIUS
    coolant = min(max(_CHILLED_WATER, dry), warmest_allowed(circuit) - _LEAST_DIFFERENCE)
    return Cooler(rows=coil.FEWEST_ROWS, coolant_temperature=round(coolant, 2))


def enough_for(points: Sequence[Point], cooler: Cooler, drawn: Chain) -> Cooler | None:
    """Return the least coil that holds every point, or None if no usual one does.

    Rows are added first. Only a coil that the design does not draw may then take colder water. A
    cooler that has a rating in place of rows is returned as it is.
    """
    if cooler.rows is None or cooler.coolant_temperature is None:
        return cooler
    waters = [float(cooler.coolant_temperature)]
    if drawn_index(drawn, Cooler) is None and waters[0] > _COLDEST_WATER:
        waters.append(_COLDEST_WATER)
    # A vendor's loss holds for its own rows alone.
    is_rated = cooler.pressure_loss is not None or cooler.k is not None
    fewest = int(cooler.rows)
    counts = range(fewest, fewest + 1 if is_rated else max(coil.MOST_ROWS, fewest) + 1)
    for water, rows in product(waters, counts):
        tried = evolve(cooler, rows=rows, coolant_temperature=water)
        sized = rounded_up(cooler_needed(points, tried), drawn)
        if not any(is_too_warm(heat_with(one, sized), one.solution.circuit) for one in points):
            return tried
    return None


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
    # A token duty leaves the heat that the walls and any other cooler do not take.
    token = evolve(cooler, duty=_TOKEN_DUTY)
    needed = max(
        float(heat_with(point, token).surplus(point.solution.circuit.heat.limit))
        for point in points
    )
    return evolve(cooler, duty=max(float(cooler.duty), needed + _TOKEN_DUTY, 0.0))


def heat_with(point: Point, part: CoolingPart) -> HeatBalance:
    """Return the balance at a point, once a cooling part is put into its circuit."""
    cooled = Solution(with_cooling(point.solution.circuit, part))
    growth = cooled.pressure_loss / point.solution.pressure_loss
    return cooled.heat_under(point.heat.heat_load * growth)


def rounded_up(part: CoolingPart, circuit: Chain) -> CoolingPart:
    """Return the part at the next size of three figures, in the units that a circuit states."""
    size = size_of(part)
    if size > 0:
        with only_in(Notation(circuit.units or SI)):
            size = rounded(size, FRACTION if isinstance(part, Vent) else HEAT, _DIGITS, math.ceil)
    return evolve(part, exchange=size) if isinstance(part, Vent) else evolve(part, duty=size)


def size_of(part: CoolingPart) -> float:
    """Return a vent's share of the flow, or a cooler's duty in W."""
    return float(part.exchange if isinstance(part, Vent) else part.duty)
