"""Each simple part of a circuit as sound meets it: what it takes off, and what it lets out."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from tunnel.circuit.chain import Chain
from tunnel.circuit.solution import Solution
from tunnel.circuit.walls import wall_of
from tunnel.core.arrays import Array
from tunnel.parts import Fan, Inlet
from tunnel.parts.base.acoustics import transmission_loss
from tunnel.parts.base.placement import Placement
from tunnel.physics.formula import Applied
from tunnel.physics.methods import METHODS
from tunnel.physics.sound import attenuation, breakout, flow_noise
from tunnel.physics.sound.levels import NO_LOSS

ASSUMED_FAN = "Fan (assumed)"


class Element(NamedTuple):
    """One simple part. Each array has a figure for each octave."""

    place: Placement
    shares: list[Applied]  # of its attenuation, by each formula
    attenuation: Array  # dB
    noise: Applied | None  # the sound power of its flow
    walls: Applied | None  # their transmission loss

    @property
    def mean_share(self) -> Array:
        """The mean power of a wave along it, over that which enters."""
        decay = self.attenuation * np.log(10) / 10
        return np.asarray(
            np.divide(-np.expm1(-decay), decay, out=np.ones_like(decay), where=decay > 0)
        )

    @property
    def through_walls(self) -> Array:
        """The share of the sound in it that its walls let out."""
        if self.walls is None:
            return NO_LOSS
        section = float(self.place.inlet.area + self.place.outlet.area) / 2
        return breakout.share_let_out(float(self.place.wall_area) / section, self.walls.levels)

    @property
    def is_in_the_room(self) -> bool:
        """Whether its own noise is a jet's, and so is made outside the ducts."""
        return self.place.component.open_jet or self.place.component.discharges

    @property
    def formulas(self) -> list[Applied]:
        return [*self.shares, *filter(None, (self.noise, self.walls))]


def elements_of(solution: Solution) -> list[Element]:
    """Return a circuit's elements in flow order. A fan that draws from the room has an intake."""
    circuit, method = solution.circuit, METHODS[solution.circuit.method]
    found = [
        _element(circuit, one.place, one.place.component.flow_noise(one, method))
        for one in solution.passages
    ]
    first = circuit.pieces[0]
    if circuit.kind == "open" and not first.component.admits:
        intake = Inlet().place(f"Intake of {first.name}", first.inlet, first.plane, 0.0, None)
        found.insert(0, _element(circuit, intake, None))
    if circuit.free_jet is not None:  # the exit only stands for the jet's loss
        found.pop()
    if not circuit.fans:
        _insert_a_fan(circuit, found)
    return list(_runs_heard_once(list(_linings_capped(found)), circuit.working))


def _element(circuit: Chain, place: Placement, noise: Applied | None) -> Element:
    wall, sound_speed = wall_of(place, circuit), float(circuit.fluid.properties.sound_speed)
    shares = place.component.attenuation(place, wall, sound_speed)
    walls = transmission_loss(place, wall, sound_speed) if place.wall_area else None
    return Element(place, shares, sum((one.levels for one in shares), NO_LOSS), noise, walls)


def _insert_a_fan(circuit: Chain, elements: list[Element]) -> None:
    """Put in a fan that has no section: where a loop is widest, or else at the circuit's end.

    It cannot stand in a free jet, and then blows from the intake.
    """
    places = [one.place for one in elements]
    if circuit.kind == "closed":
        at = 1 + max(range(len(places)), key=lambda index: float(places[index].outlet.area))
    elif circuit.free_jet is not None:
        at = int(places[0].component.admits)
    else:
        at = len(places) - places[-1].component.discharges
    section = places[at - 1].outlet if at else places[0].inlet
    fan = Fan(length=0.0).place(ASSUMED_FAN, section, circuit.plane, 0.0, None)
    elements.insert(at, _element(circuit, fan, None))


def _is_lined(element: Element) -> bool:
    return any(one.formula in attenuation.LININGS for one in element.shares)


def _linings_capped(elements: list[Element]) -> Iterator[Element]:
    """Hold each run of lined parts to the most that a run can take off, however it is divided."""
    for is_lined, group in groupby(elements, _is_lined):
        run = list(group)
        if is_lined:
            whole = sum((one.attenuation for one in run), NO_LOSS)
            share = np.minimum(attenuation.MOST_IN_A_RUN / whole, 1.0)
            run = [one._replace(attenuation=one.attenuation * share) for one in run]
        yield from run


def _runs_heard_once(elements: list[Element], working: Placement) -> Iterator[Element]:
    """Keep one source in each straight run: the working section, or else its last part.

    The formula has no length, so a run must not grow louder for being listed in several parts.
    """

    def straight_section(element: Element) -> object:
        is_straight = element.noise and element.noise.formula is flow_noise.straight_duct
        return element.place.inlet.likeness if is_straight else None

    for section, group in groupby(elements, straight_section):
        run = list(group)
        heard = next((one for one in run if one.place is working), run[-1])
        for one in run:
            yield one if section is None or one is heard else one._replace(noise=None)
