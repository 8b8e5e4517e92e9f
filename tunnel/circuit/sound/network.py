"""Where the sound of each source goes, for each watt that it sends each way.

Two waves run through the elements, one with the flow and one against it. Each element takes off
its attenuation and then adds its own noise. Nothing is reflected, and a fan takes off nothing.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tunnel.circuit.chain import Chain
from tunnel.circuit.sound.elements import Element
from tunnel.core.arrays import Array
from tunnel.parts.base.acoustics import open_end
from tunnel.physics.sound import breakout, room
from tunnel.physics.sound.levels import NO_LOSS, as_power

DOWNSTREAM, UPSTREAM, ITS_OWN, FROM_THE_ROOM = "downstream", "upstream", "its own", "from the room"
OPENING, WALL, JET = "opening", "wall", "jet"
_LEAST_LOST = 0.01  # of the sound that goes once round a loop, even one with no length


class WayOut(NamedTuple):
    """One way into the room, with the share of each source's octaves that takes it."""

    name: str
    kind: str  # an opening, a part's walls, or a jet that sounds in the room itself
    shares: Array


def waves(passed: Array, added: Array, *, is_a_loop: bool) -> Array:
    """Return the power that travels on, ahead of each element and behind the last.

    `passed` is the share that each element passes, and `added` the power that it adds.
    """
    found = np.zeros((len(added) + 1, *added.shape[1:]))
    for index, (share, own) in enumerate(zip(passed, added, strict=True)):
        found[index + 1] = found[index] * share + own
    if is_a_loop:
        left = np.cumprod([np.ones_like(passed[0]), *passed], axis=0)
        found += left * found[-1] / np.maximum(1 - left[-1], _LEAST_LOST)
    return found


def echo_in(circuit: Chain) -> Array:
    """Return the room's reverberant term, in 1/m². It is nil unless all three sides are given."""
    length, width, height = circuit.site.sides
    if length is None or width is None or height is None:
        return NO_LOSS
    surface = 2 * float(length * width + (length + width) * height)
    return room.echo_of(surface, room.ABSORPTION[circuit.noise.room])


class Network:
    """A circuit's elements, with a source in each of some `seats` among them.

    An array's last two axes are the source and the octave.
    """

    def __init__(self, circuit: Chain, elements: Sequence[Element], seats: Sequence[int]) -> None:
        self.circuit, self.elements, self.seats = circuit, elements, seats
        self.working = next(at for at, one in enumerate(elements) if one.place is circuit.working)
        self._seated = np.zeros((len(elements), len(seats), NO_LOSS.size))
        self._seated[seats, range(len(seats))] = 1.0
        self._passed = as_power([-one.attenuation for one in elements])[:, None]
        self._passed[[one.place.component.open_jet for one in elements]] = 0.0
        added = self._seated * np.array([not one.is_in_the_room for one in elements])[:, None, None]
        is_a_loop = circuit.kind == "closed"
        self.downstream = waves(self._passed, added, is_a_loop=is_a_loop)
        self.upstream = waves(self._passed[::-1], added[::-1], is_a_loop=is_a_loop)[::-1]

        # The formula for walls takes nothing from the wave, so that light ones would multiply it.
        ways = [way for index in range(len(elements)) for way in self._ways_out(index)]
        sent = np.array([1.0 if elements[seat].is_in_the_room else 2.0 for seat in seats])[:, None]
        let_out = sum((way.shares for way in ways), 0 * self._seated[0])
        kept = sent / np.maximum(let_out, sent)
        self.ways_out = [way._replace(shares=way.shares * kept) for way in ways]
        self.to_the_room = let_out * kept
        # The square of the pressure at the operator, for each watt that enters the room.
        self.room_response = room.in_a_room(float(circuit.noise.distance), echo_in(circuit))

    def inside(self, index: int) -> Array:
        """Return the power of both waves in an element, as the mean along it, with its own."""
        decay = self.elements[index].attenuation * np.log(10) / 10
        mean = np.divide(-np.expm1(-decay), decay, out=np.ones_like(decay), where=decay > 0)
        entering = self.downstream[index] + self.upstream[index + 1]
        return np.asarray(entering * mean + self._seated[index])

    @property
    def in_the_test_section(self) -> dict[str, Array]:
        """The square of the pressure half-way along the working section, by each path."""
        index, place = self.working, self.circuit.working
        area, air = float(place.inlet.area), self.circuit.fluid.properties
        if place.component.open_jet:
            spread = area + room.half_sphere(float(place.length) / 2)
            nozzle, collector = self._into_a_jet(index)
            near = {DOWNSTREAM: nozzle, UPSTREAM: collector, ITS_OWN: self._seated[index]}
            echo = self.to_the_room * echo_in(self.circuit)
            return {path: power / spread for path, power in near.items()} | {FROM_THE_ROOM: echo}
        half = np.sqrt(self._passed[index])
        arriving = {
            DOWNSTREAM: self.downstream[index] * half,
            UPSTREAM: self.upstream[index + 1] * half,
            ITS_OWN: self._seated[index],
        }
        pressure = room.in_a_duct(area, float(air.density * air.sound_speed))
        return {path: power * pressure for path, power in arriving.items()}

    def _into_a_jet(self, index: int) -> tuple[Array, Array]:
        """Return what leaves an open jet's nozzle, and what leaves its collector."""
        place = self.elements[index].place
        sound_speed = float(self.circuit.fluid.properties.sound_speed)
        nozzle, collector = (
            as_power(-open_end(end, sound_speed).levels) for end in (place.inlet, place.outlet)
        )
        return self.downstream[index] * nozzle, self.upstream[index + 1] * collector

    def _ways_out(self, index: int) -> Iterator[WayOut]:
        element = self.elements[index]
        part, name = element.place.component, element.place.name
        if part.admits:
            yield WayOut(name, OPENING, self.upstream[index])
        if part.discharges:
            yield WayOut(name, OPENING, self.downstream[index + 1])
        if part.open_jet:
            nozzle, collector = self._into_a_jet(index)
            yield WayOut(f"Nozzle of {name}", OPENING, nozzle)
            if element.place is not self.elements[-1].place or self.circuit.kind == "closed":
                yield WayOut(f"Collector of {name}", OPENING, collector)
        if element.is_in_the_room:
            yield WayOut(f"Jet of {name}", JET, self._seated[index])
        if element.walls is not None:
            yield WayOut(name, WALL, self.inside(index) * element.through_walls)
        for slot, area_ratio in self._slots(index):
            share = breakout.share_let_out(area_ratio, NO_LOSS)
            yield WayOut(slot, OPENING, self.inside(index) * share)

    def _slots(self, index: int) -> Iterator[tuple[str, float]]:
        """Yield the name of any slot in an element, and its area over the section's."""
        circuit, place = self.circuit, self.elements[index].place
        if exchanged := float(place.component.exchanged):
            yield place.name, 2 * exchanged  # as much air comes in as goes out
        is_sealed = circuit.kind == "closed" and circuit.vent_index is None
        if index == self.working and is_sealed and place.component.tests and place.wall_area:
            section = place.outlet
            slot = breakout.BREATHER_WIDTH * section.hydraulic_diameter * section.perimeter
            yield "Breather (assumed)", float(slot / section.area)
