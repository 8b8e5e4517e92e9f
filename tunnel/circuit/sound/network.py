"""Where the sound that is made in each element goes, for each watt that it sends each way.

Two waves run through the elements, one with the flow and one against it. Each element takes off
its attenuation and then adds its own noise. Nothing is reflected, and a fan takes off nothing.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tunnel.circuit.chain import Chain
from tunnel.circuit.sound.elements import Element
from tunnel.core.arrays import Array
from tunnel.core.cached import cached_property
from tunnel.parts.base.acoustics import open_end
from tunnel.physics.sound import breakout, room
from tunnel.physics.sound.levels import NO_LOSS, as_power

DOWNSTREAM, UPSTREAM, ITS_OWN, FROM_THE_ROOM = "downstream", "upstream", "its own", "from the room"
OPENING, WALL, JET = "opening", "wall", "jet"
_ALL = np.ones_like(NO_LOSS)
_LEAST_LOST = 0.01  # of the sound that goes once round a loop, even one with no length


class Tap(NamedTuple):
    """What is taken from the sound in one element, as a share in each octave."""

    element: int
    downstream: Array = NO_LOSS  # of the wave that enters it with the flow
    upstream: Array = NO_LOSS  # of the wave that enters it against the flow
    own: Array = NO_LOSS  # of what is made in it

    def times(self, factor: Array | float) -> "Tap":
        return Tap(
            self.element, factor * self.downstream, factor * self.upstream, factor * self.own
        )


class WayOut(NamedTuple):
    """One way into the room."""

    name: str
    kind: str  # an opening, a part's walls, or a jet that sounds in the room itself
    tap: Tap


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
    """A circuit's elements. An array has a row for each, or for each joint, by octave."""

    def __init__(self, circuit: Chain, elements: Sequence[Element]) -> None:
        self.circuit, self.elements = circuit, elements
        self.working = next(at for at, one in enumerate(elements) if one.place is circuit.working)
        self._passed = as_power([-one.attenuation for one in elements])
        self._passed[[one.place.component.open_jet for one in elements]] = 0.0
        self._is_ducted = np.array([[not one.is_in_the_room] for one in elements])
        self.ways_out = [way for index in range(len(elements)) for way in self._ways_out(index)]

        # The formula for walls takes nothing from the wave, so light ones would multiply it.
        let_out = self.reaching(way.tap for way in self.ways_out)
        made = np.where(self._is_ducted, 2.0, 1.0)
        self._held_to = made / np.maximum(let_out, made)
        self.to_the_room = let_out * self._held_to
        # The square of the pressure at the operator, for each watt that enters the room.
        self.room_response = room.in_a_room(float(circuit.noise.distance), echo_in(circuit))

    def waves_of(self, made: Array) -> tuple[Array, Array]:
        """Return the power at each joint, each way, from that which each element makes."""
        ducted = made * self._is_ducted
        return self._downstream(ducted), self._upstream(ducted)

    def reaching(self, taps: Iterable[Tap]) -> Array:
        """Return the share of what is made in each element that reaches some taps.

        Sound loses as much from a source to a tap as it would going back. So one walk back from
        the taps serves every source.
        """
        downstream, upstream, own = np.zeros((3, *self._passed.shape))
        for tap in taps:
            downstream[tap.element] += tap.downstream
            upstream[tap.element] += tap.upstream
            own[tap.element] += tap.own
        by_the_ducts = self._upstream(downstream)[1:] + self._downstream(upstream)[:-1]
        return np.asarray(by_the_ducts * self._is_ducted + own)

    def let_out(self, made: Array) -> Iterator[tuple[WayOut, Array]]:
        """Yield each way into the room, with the power that takes it."""
        held = made * self._held_to
        downstream, upstream = self.waves_of(held)
        for way in self.ways_out:
            at, with_the_flow, against_it, own = way.tap
            yield (
                way,
                with_the_flow * downstream[at] + against_it * upstream[at + 1] + own * held[at],
            )

    @cached_property
    def in_the_test_section(self) -> dict[str, Array]:
        """The square of the pressure half-way along the working section, by each path."""
        at, place = self.working, self.circuit.working
        area, air = float(place.inlet.area), self.circuit.fluid.properties
        echo = {}
        if place.component.open_jet:
            ahead, behind = self._into_a_jet(at)
            pressure = 1 / (area + room.half_sphere(float(place.length) / 2))
            echo[FROM_THE_ROOM] = self.to_the_room * echo_in(self.circuit)
        else:
            ahead = behind = np.sqrt(self._passed[at])
            pressure = room.in_a_duct(area, float(air.density * air.sound_speed))
        taps = {
            DOWNSTREAM: Tap(at, downstream=ahead),
            UPSTREAM: Tap(at, upstream=behind),
            ITS_OWN: Tap(at, own=_ALL),
        }
        return {path: pressure * self.reaching([tap]) for path, tap in taps.items()} | echo

    def _downstream(self, added: Array) -> Array:
        return waves(self._passed, added, is_a_loop=self.circuit.kind == "closed")

    def _upstream(self, added: Array) -> Array:
        return waves(self._passed[::-1], added[::-1], is_a_loop=self.circuit.kind == "closed")[::-1]

    def _into_a_jet(self, at: int) -> tuple[Array, Array]:
        """Return the shares that leave an open jet's nozzle and its collector."""
        place = self.elements[at].place
        sound_speed = float(self.circuit.fluid.properties.sound_speed)
        nozzle, collector = (
            as_power(-open_end(end, sound_speed).levels) for end in (place.inlet, place.outlet)
        )
        return nozzle, collector

    def _ways_out(self, at: int) -> Iterator[WayOut]:
        element = self.elements[at]
        part, name = element.place.component, element.place.name
        if part.admits:
            yield WayOut(name, OPENING, Tap(at, upstream=self._passed[at]))
        if part.discharges:
            yield WayOut(name, OPENING, Tap(at, downstream=self._passed[at]))
        if part.open_jet:
            nozzle, collector = self._into_a_jet(at)
            yield WayOut(f"Nozzle of {name}", OPENING, Tap(at, downstream=nozzle))
            if element.place is not self.circuit.free_jet:
                yield WayOut(f"Collector of {name}", OPENING, Tap(at, upstream=collector))
        if element.is_in_the_room:
            yield WayOut(f"Jet of {name}", JET, Tap(at, own=_ALL))
        mean = element.mean_share
        inside = Tap(at, mean, mean, _ALL)
        if element.walls is not None:
            yield WayOut(name, WALL, inside.times(element.through_walls))
        for slot, area_ratio in self._slots(at):
            yield WayOut(slot, OPENING, inside.times(breakout.share_let_out(area_ratio, NO_LOSS)))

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
