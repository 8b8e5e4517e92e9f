"""Each fan's blade tone, and the counts of blades and struts that keep it from travelling."""

from collections.abc import Callable, Iterator, Sequence

from attrs import evolve

from tunnel.circuit.sound.budget import Budget
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.performance.fan_group import FanGroup
from tunnel.fans.performance.noise import Sound
from tunnel.parts import Fan
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import equal_area_radius
from tunnel.physics.sound.modes import lobes, pattern_frequency
from tunnel.studies.noise.records import BladeTone

_COUNTS = range(3, 61)  # of blades or of struts: fewer do not balance a wheel or hold a nacelle


def blade_tones(budget: Budget, group: FanGroup, sounds: Sequence[Sound]) -> Iterator[BladeTone]:
    """Yield the tone of each section whose blades and shaft speed are known."""
    sound_speed = float(budget.circuit.fluid.properties.sound_speed)
    for source, section, sound in zip(budget.fans, group.sections, sounds, strict=True):
        curve = section.curve
        if sound.blade_frequency and curve.build.blades:
            tone = BladeTone(
                name=source.name, frequency=sound.blade_frequency, blades=curve.build.blades
            )
            yield tone if curve.is_scroll else _in_its_duct(tone, curve, source.place, sound_speed)


def _in_its_duct(
    tone: BladeTone, curve: FanCurve, place: Placement, sound_speed: float
) -> BladeTone:
    section = place.component if isinstance(place.component, Fan) else Fan(length=0.0)
    diameter = curve.diameter or 2 * float(equal_area_radius(place.inlet))
    hub = max(curve.build.hub_ratio or 0.0, float(section.hub_ratio))

    def is_cut_off(blades: int, vanes: int) -> bool:
        frequency = tone.frequency * blades / tone.blades
        return frequency < pattern_frequency(lobes(blades, vanes), diameter, hub, sound_speed)

    struts = int(section.struts)
    tone = evolve(tone, quiet_struts=_nearest(struts, lambda count: is_cut_off(tone.blades, count)))
    if not struts:
        return tone
    blades = _nearest(tone.blades, lambda count: is_cut_off(count, struts))
    return evolve(
        tone, struts=struts, travels=not is_cut_off(tone.blades, struts), quiet_blades=blades
    )


def _nearest(present: int, serves: Callable[[int], bool]) -> int | None:
    return next(filter(serves, sorted(_COUNTS, key=lambda count: abs(count - present))), None)
