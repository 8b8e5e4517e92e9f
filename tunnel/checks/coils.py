"""What a coil of so many rows can do, and whether it runs wet."""

from collections.abc import Iterator

from tunnel.circuit.heat import USUAL_HUMIDITY, dew_point, warmest_allowed
from tunnel.circuit.solution import Solution
from tunnel.core.findings import Finding
from tunnel.core.units import FRACTION, HEAT, LIQUID_FLOW, SPEED, TEMPERATURE, show
from tunnel.parts.base.component import CoilRating
from tunnel.parts.base.passage import Passage
from tunnel.physics.constants import ROOM_TEMPERATURE
from tunnel.physics.properties import water

_CARRY_OVER = 2.5  # m/s at the face, above which drops blow off wet fins, as coil makers give it


def coil_findings(result: Solution) -> Iterator[Finding]:
    """Yield the capacity of each coil in a single design, and a warning for each wet one."""
    if result.circuit.array_shape:
        return
    warmest = warmest_allowed(result.circuit)
    for passage in result.passages:
        if (rating := passage.place.component.coil_rating(passage, warmest)) is not None:
            yield _capacity(passage, rating, warmest)
            yield from _wet(result, passage, float(rating.coolant_temperature))


def _capacity(passage: Passage, rating: CoilRating, warmest: float) -> Finding:
    coolant, duty = rating.coolant_temperature, passage.place.component.cooling
    flow = rating.water_rate / (water.SPECIFIC_HEAT * water.density(ROOM_TEMPERATURE))
    message = (
        f"On {show(flow, LIQUID_FLOW, 2)} of water at {show(coolant, TEMPERATURE, 3)}, its rows "
        f"can take {show(rating.capacity, HEAT, 2)} from air at {show(warmest, TEMPERATURE, 3)}."
    )
    level, advice = "info", "That is an estimate for plain fins: ask a vendor to confirm it."
    if rating.capacity < duty or not rating.capacity:
        level, advice = "warning", "That is too little. Add rows, or use colder water."
    return Finding("coil", level, passage.place.name, f"{message} {advice}", float(rating.capacity))


def _wet(result: Solution, passage: Passage, coolant: float) -> Iterator[Finding]:
    if coolant >= (dew := dew_point(result.circuit)):
        return
    assumed = f", if the room's humidity is {show(USUAL_HUMIDITY, FRACTION)}"
    message = (
        f"Its coolant, at {show(coolant, TEMPERATURE, 3)}, is below the dew point of "
        f"{show(dew, TEMPERATURE, 3)}{assumed * (not result.circuit.fluid.humidity)}. "
        "The fins run wet and lose more"
    )
    if passage.inlet.velocity > _CARRY_OVER:
        message += f", and at {show(passage.inlet.velocity, SPEED, 2)} the drops blow off"
    message += ". Use warmer water and more rows, or dry the air."
    yield Finding("dew-point", "warning", passage.place.name, message, coolant, dew)
