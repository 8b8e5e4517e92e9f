"""The sound of one circuit at one speed: its sources, and what is heard of each."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tunnel.circuit.chain import Chain
from tunnel.circuit.solution import Solution
from tunnel.circuit.sound.elements import elements_of
from tunnel.circuit.sound.network import Network
from tunnel.core.arrays import Array
from tunnel.core.cached import cached_property
from tunnel.parts.base.placement import Placement
from tunnel.physics.sound import room
from tunnel.physics.sound.levels import A_WEIGHTS, as_level, as_power

_FROM_A_QUOTED_FAN = 5.0  # dB(A) on either side, in the room: our estimate


class Source(NamedTuple):
    """A fan, or the flow through a part."""

    place: Placement
    levels: Array  # the sound power that it sends each way, in dB by octave
    is_a_fan: bool = False
    is_quoted: bool = False

    @property
    def name(self) -> str:
        return self.place.name

    @property
    def described(self) -> str:
        return "the fan" if self.is_a_fan else f"the flow in {self.name}"


class Heard(NamedTuple):
    """The sound at one place, with the most that is allowed there in dB(A)."""

    by_source: Array  # the square of each one's pressure by octave, over the reference's
    spread: float  # how far the truth may lie on either side, in dB
    limit: float | None

    @property
    def levels(self) -> Array:
        return as_level(self.by_source.sum(axis=0))

    @property
    def a_weighted(self) -> float:
        return weighted(self.by_source)

    @property
    def shares(self) -> Array:
        """Each source's share of the A-weighted sound."""
        each = self.by_source @ A_WEIGHTS
        return np.asarray(each / (each.sum() or 1.0))

    @property
    def excess(self) -> float | None:
        """How far it is above its limit, in dB, or None if it has none."""
        return None if self.limit is None else self.a_weighted - self.limit


def weighted(powers: Array) -> float:
    """Return the A-weighted level of one spectrum of powers, or of several together."""
    return float(as_level(np.sum(powers @ A_WEIGHTS)))


class Budget:
    """The fans of a solved circuit, with its flow noise. The fans are the first `sources`."""

    def __init__(self, solution: Solution, fans: Sequence[Source]) -> None:
        self.solution, self.fans = solution, fans
        self.network = _network(solution)
        elements = self.network.elements
        flow = [Source(one.place, one.noise.levels) for one in elements if one.noise]
        self.sources = [*fans, *flow]
        seat_of = {id(one.place): index for index, one in enumerate(elements)}
        self.seats = [seat_of[id(one.place)] for one in self.sources]  # the element that each is in
        self.powers = as_power([one.levels for one in self.sources])

    def made(self, *, with_fans: bool = True) -> Array:
        """Return the power that each element sends each way, by octave."""
        found, first = np.zeros_like(self.network.to_the_room), 0 if with_fans else len(self.fans)
        np.add.at(found, self.seats[first:], self.powers[first:])
        return found

    @property
    def circuit(self) -> Chain:
        return self.solution.circuit

    @cached_property
    def room(self) -> Heard:
        """The sound at the operator."""
        spread, limit = room.ROOM_BAND.spread, self.circuit.noise.room_limit
        by_source = self.powers * self.network.to_the_room[self.seats] * self.network.room_response
        heard = Heard(by_source, spread, None if limit is None else float(limit))
        quoted = heard.shares[[one.is_quoted for one in self.sources]].sum()
        return heard._replace(spread=_FROM_A_QUOTED_FAN) if quoted > 1 - quoted else heard

    @cached_property
    def test_section(self) -> Heard | None:
        """The sound in the test section, or None if there is none."""
        if not self.circuit.has_test_section:
            return None
        limit = self.circuit.noise.test_section_limit
        by_source = (
            self.powers * np.sum([*self.network.in_the_test_section.values()], axis=0)[self.seats]
        )
        return Heard(by_source, room.DUCT_BAND.spread, None if limit is None else float(limit))

    @property
    def excesses(self) -> list[float]:
        """How far it is above each of its limits, in dB."""
        places = filter(None, (self.room, self.test_section))
        return [one.excess for one in places if one.excess is not None]

    @property
    def excess(self) -> float | None:
        """How far it passes the limit that it passes furthest, in dB, or None if it has none."""
        return max(self.excesses, default=None)

    @property
    def headroom(self) -> float | None:
        """How much louder the fans may be within the limits, in dB. None if even silence is not."""
        factors = []
        for heard in filter(None, (self.room, self.test_section)):
            of_the_fans = float(heard.shares[: len(self.fans)].sum())
            if heard.excess is not None and of_the_fans:
                factors.append(1 + (float(as_power(-heard.excess)) - 1) / of_the_fans)
        return float(as_level(min(factors))) if factors and min(factors) > 0 else None

    def loudest_in(self, heard: Heard) -> Source:
        """Return the source that gives most of a sound."""
        return self.sources[int(heard.shares.argmax())]

    def is_of_the_flow(self, heard: Heard) -> bool:
        """Say whether flow noise is most of a sound, which is then only a lower bound."""
        return bool(heard.shares[len(self.fans) :].sum() > heard.shares[: len(self.fans)].sum())


def fan_places(solution: Solution) -> list[Placement]:
    """Return each fan section, or the one that is assumed for a circuit that has none."""
    return [one.place for one in _network(solution).elements if one.place.component.drives]


@lru_cache(maxsize=32)  # many of the fans in a search share a casing, and so a solution
def _network(solution: Solution) -> Network:
    return Network(solution.circuit, elements_of(solution))
