"""Everything that is known of a facility's noise, computed once for the study and the report."""

from collections.abc import Iterator
from itertools import takewhile
from typing import Any

import numpy as np
from attrs import frozen

from tunnel.checks.noise import loudest
from tunnel.circuit.sound.budget import Budget, Heard, weighted
from tunnel.circuit.sound.network import DOWNSTREAM, UPSTREAM, WALL
from tunnel.core.arrays import Array
from tunnel.core.cached import cached_property
from tunnel.facility.facility import Facility
from tunnel.facility.noise import running_in
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.sound import sounds_of
from tunnel.fans.performance.fan_group import Running
from tunnel.fans.performance.noise import Sound
from tunnel.physics.flow.turbulence import of_sound
from tunnel.physics.sound import room
from tunnel.physics.sound.levels import A_WEIGHTS, a_weighted, as_level, overall, pressure_of
from tunnel.studies.noise.records import (
    BladeTone,
    Escape,
    Exposure,
    NoisePath,
    NoiseSource,
    PathStep,
    RoomLevel,
    StreamLevel,
    by_octave,
)
from tunnel.studies.noise.tones import blade_tones

IN_THE_OPEN, THE_WALLS = "open", "walls"


@frozen(slots=False, eq=False)
class NoiseSurvey:
    """The sound of a facility once built, in its loudest case."""

    facility: Facility
    fans: InstalledFans
    case: str
    running: Running

    @property
    def budget(self) -> Budget:
        return self.facility.sound[self.case]

    @cached_property
    def sounds(self) -> list[Sound]:
        return sounds_of(self.fans.group, self.running)

    @cached_property
    def tones(self) -> list[BladeTone]:
        return list(blade_tones(self.budget, self.fans.group, self.sounds))

    @cached_property
    def room(self) -> RoomLevel:
        heard, circuit = self.budget.room, self.budget.circuit
        ways = self.ways_into_the_room
        return RoomLevel(
            **self._figures(heard),
            path=max(ways, key=lambda name: ways[name], default=THE_WALLS),
            distance=float(circuit.noise.distance),
            surroundings=circuit.noise.room if circuit.site.is_enclosed else IN_THE_OPEN,
            exposure=exposure(heard.a_weighted),
        )

    @cached_property
    def test_section(self) -> StreamLevel | None:
        budget = self.budget
        if (heard := budget.test_section) is None:
            return None
        air, paths = budget.circuit.fluid.properties, budget.network.in_the_test_section
        pressure = pressure_of(overall(heard.levels))
        return StreamLevel(
            **self._figures(heard),
            path=max(paths, key=lambda path: weighted(paths[path] * budget.made())),
            turbulence=float(of_sound(pressure, air.density, air.sound_speed, self.running.speed)),
        )

    @cached_property
    def sources(self) -> list[NoiseSource]:
        """The fans, and then the flow's sources in flow order."""
        budget, inside = self.budget, self.budget.test_section
        bases = [sound.basis for sound in self.sounds]
        bases += [one.noise.formula.title for one in budget.network.elements if one.noise]
        return [
            NoiseSource(
                name=source.name,
                kind="fan" if source.is_a_fan else "flow",
                levels=by_octave(source.levels),
                a_weighted=a_weighted(source.levels),
                room=weighted(budget.room.by_source[index]),
                test_section=inside and weighted(inside.by_source[index]),
                basis=basis,
            )
            for index, (source, basis) in enumerate(zip(budget.sources, bases, strict=True))
        ]

    @cached_property
    def escapes(self) -> list[Escape]:
        """Each way into the room, the loudest first."""
        budget, found = self.budget, []
        for way, power in budget.network.let_out(budget.made()):
            heard = weighted(power * budget.network.room_response)
            found.append(
                Escape(name=way.name, kind=way.kind, a_weighted=weighted(power), room=heard)
            )
        return sorted(found, key=lambda one: -one.room)

    @property
    def ways_into_the_room(self) -> dict[str, float]:
        """The level at the operator from each opening and jet, and from all the walls together."""
        ways = {one.name: one.room for one in self.escapes if one.kind != WALL}
        if walls := [one.room for one in self.escapes if one.kind == WALL]:
            ways[THE_WALLS] = overall(walls)
        return ways

    @cached_property
    def paths(self) -> list[NoisePath]:
        return [
            NoisePath(name=name, steps=tuple(self._steps(step)))
            for name, step in ((DOWNSTREAM, 1), (UPSTREAM, -1))
        ]

    def along_the_circuit(self) -> tuple[Array, Array, Array]:
        """Return each joint's distance in m, the dB(A) inside it, and that of the flow alone."""
        budget, network = self.budget, self.budget.network
        places, air = [one.place for one in network.elements], budget.circuit.fluid.properties
        sections = [places[0].inlet, *(place.outlet for place in places)]
        impedance = float(air.density * air.sound_speed)
        pressures = [room.in_a_duct(float(section.area), impedance) for section in sections]

        def inside(made: Array) -> Array:
            downstream, upstream = network.waves_of(made)
            return as_level((downstream + upstream) @ A_WEIGHTS * pressures)

        distances = np.cumsum([0.0, *(place.length for place in places)])
        return distances, inside(budget.made()), inside(budget.made(with_fans=False))

    def _figures(self, heard: Heard) -> dict[str, Any]:
        level, budget = heard.a_weighted, self.budget
        return {
            "levels": by_octave(heard.levels),
            "a_weighted": level,
            "band": (level - heard.spread, level + heard.spread),
            "limit": heard.limit,
            "flow_noise": weighted(heard.by_source[len(budget.fans) :]),
            "is_a_lower_bound": budget.is_of_the_flow(heard),
            "source": budget.loudest_in(heard).name,
        }

    def _steps(self, step: int) -> Iterator[PathStep]:
        """Yield each part from the fan onward: downstream for a `step` of 1, upstream for -1."""
        budget, network = self.budget, self.budget.network
        made = budget.made()
        downstream, upstream = network.waves_of(made)
        onward = downstream[1:] if step > 0 else upstream[:-1]
        for index in self._route(step):
            element, levels, own = network.elements[index], as_level(onward[index]), made[index]
            yield PathStep(
                name=element.place.name,
                attenuation=by_octave(element.attenuation),
                added=weighted(own) if own.any() and not element.is_in_the_room else None,
                levels=by_octave(levels),
                a_weighted=a_weighted(levels),
            )

    def _route(self, step: int) -> list[int]:
        """Return the elements from the fan to a loop's working section, an open jet or the end."""
        network = self.budget.network
        fan, count = self.budget.seats[self.fans.group.lead_index], len(network.elements)
        is_a_loop = network.circuit.kind == "closed"
        beyond = fan + step * count if is_a_loop else count if step > 0 else -1

        def goes_on(index: int) -> bool:
            is_the_end = is_a_loop and index == network.working
            return not (is_the_end or network.elements[index].place.component.open_jet)

        return [fan, *takewhile(goes_on, (at % count for at in range(fan + step, beyond, step)))]


def noise_survey(facility: Facility) -> NoiseSurvey | None:
    """Survey a facility's noise, or return None if its fan's sound is not known."""
    if facility.fans is None or not facility.sound:
        return None
    case = loudest(facility.sound)
    running = running_in(facility, case)
    assert running is not None
    return NoiseSurvey(facility, facility.fans, case, running)


def exposure(level: float) -> Exposure:
    """Return the time a day that each rule allows at a level in dB(A)."""
    return Exposure(**{key: rule.time_at(level) for key, rule in room.EXPOSURE_RULES.items()})
