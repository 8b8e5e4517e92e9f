"""What a part does to sound, unless its own class says otherwise. All are of a single design."""

from collections.abc import Iterator
from typing import ClassVar

from tunnel.parts.base.materials import Wall
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Circle, Section, equal_area_radius
from tunnel.physics.formula import Applied
from tunnel.physics.methods import Method
from tunnel.physics.sound import attenuation, breakout, flow_noise, modes


class Acoustics:
    """The part of a component that says what it takes off the sound, and what it adds."""

    __slots__ = ()
    is_a_grid: ClassVar[bool] = False  # it stands across the stream, and sounds as a grille does

    def attenuation(self, place: Placement, wall: Wall, sound_speed: float) -> list[Applied]:
        """Return each formula's share of what it takes off, in dB by octave."""
        if not (length := float(place.length)):
            return []
        ends = place.inlet, place.outlet
        diameter = sum(float(end.hydraulic_diameter) for end in ends) / len(ends)
        if wall.is_sheet and not is_round(place):
            found = [attenuation.sheet_duct.applied(perimeter_ratio=4 / diameter, length=length)]
        else:
            found = [attenuation.stiff_duct.applied(diameter=diameter, length=length)]
        if place.lining is None:
            return found
        round_length = length * sum(isinstance(end, Circle) for end in ends) / len(ends)
        for lined, size, share in (
            (attenuation.lined_duct, {"perimeter_ratio": 4 / diameter}, length - round_length),
            (attenuation.lined_tube, {"diameter": diameter}, round_length),
        ):
            if share:
                found.append(lined.applied(**size, lining=float(place.lining), length=share))
        return found

    def flow_noise(self, passage: Passage, method: Method) -> Applied | None:
        """Return the sound power that its flow sends each way, or None if none is counted."""
        return _noise_of_a_grid(passage, method) if self.is_a_grid else None

    def acoustic_assumptions(self, place: Placement) -> Iterator[str]:
        """Yield what is taken for granted about its sound, in whole sentences."""
        yield from ()


def is_round(place: Placement) -> bool:
    """Say whether a part is round at both ends. One with any flat side flexes as a box does."""
    return isinstance(place.inlet, Circle) and isinstance(place.outlet, Circle)


def cut_on(section: Section, sound_speed: float) -> float:
    """Return the frequency, in Hz, below which a section carries only plane waves."""
    width = float(max(section.width, section.height))
    return modes.cut_on(width, sound_speed, is_round=isinstance(section, Circle))


def open_end(section: Section, sound_speed: float, flare: float = 0.0) -> Applied:
    """Return what an open end reflects. A lip that flares by so many m widens its mouth."""
    mouth = 2 * (float(equal_area_radius(section)) + flare)
    return attenuation.open_end.applied(diameter=mouth, sound_speed=sound_speed)


def transmission_loss(place: Placement, wall: Wall, sound_speed: float) -> Applied:
    """Return what a part's walls keep in, in dB by octave."""
    mass = float(wall.mass)
    if not wall.material.is_metal:
        panel = {"thickness": float(wall.thickness), "modulus": wall.material.modulus}
        return breakout.stiff_panel.applied(mass=mass, **panel, sound_speed=sound_speed)
    width = float(place.inlet.width + place.outlet.width) / 2
    height = float(place.inlet.height + place.outlet.height) / 2
    if is_round(place):
        return breakout.metal_tube.applied(mass=mass, diameter=width)
    return breakout.metal_duct.applied(mass=mass, width=width, height=height)


def at_its_face(passage: Passage) -> dict[str, float]:
    """Return the speed and the area at a part's inlet, by which most flow noise goes."""
    return {"speed": float(passage.inlet.velocity), "area": float(passage.place.inlet.area)}


def noise_of_walls(passage: Passage) -> Applied:
    """Return the flow noise of a straight run."""
    return flow_noise.straight_duct.applied(**at_its_face(passage))


def _noise_of_a_grid(passage: Passage, method: Method) -> Applied | None:
    """Return the flow noise of a part that stands across the stream, from what it loses."""
    k = float(passage.pressure_loss(method) / passage.inlet.dynamic_pressure)
    return flow_noise.grille.applied(**at_its_face(passage), k=k) if k > 0 else None


def noise_of_a_jet(passage: Passage) -> Applied:
    """Return the noise of the jet that leaves a part's inlet."""
    air = {"density": passage.inlet.density, "sound_speed": passage.stream.rest.sound_speed}
    return flow_noise.free_jet.applied(**at_its_face(passage), **air)
