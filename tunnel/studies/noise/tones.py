"""Each fan's blade tone, and the counts of blades and struts that keep it from travelling."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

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

_COUNTS = range(3, 31)  # of blades or of struts, as they are usually built
_HARMONICS = 2
_TO_SPARE = 1.2  # a count that is advised must still serve at this much more shaft speed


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
    section = place.component
    assert isinstance(section, Fan)
    diameter = curve.diameter or 2 * float(equal_area_radius(place.inlet))
    hub = max(curve.build.hub_ratio or 0.0, float(section.hub_ratio))

    def harmonics_cut_off(blades: int, vanes: int, faster: float = _TO_SPARE) -> int:
        """Return how many of the first two harmonics die out, counted from the first."""
        for order in range(_HARMONICS):
            passing = (order + 1) * blades
            least = pattern_frequency(lobes(passing, vanes), diameter, hub, sound_speed)
            if faster * tone.frequency * passing / tone.blades >= least:
                return order
        return _HARMONICS

    struts = int(section.struts)
    tone = evolve(tone, quiet_struts=_best(struts, partial(harmonics_cut_off, tone.blades)))
    if not struts:
        return tone
    return evolve(
        tone,
        struts=struts,
        travels=not harmonics_cut_off(tone.blades, struts, faster=1.0),
        quiet_blades=_best(tone.blades, lambda count: harmonics_cut_off(count, struts)),
    )


def _best(present: int, cut_off: Callable[[int], int]) -> int | None:
    """Return the nearest count that cuts off both harmonics, or else the first, if any does."""
    nearest_first = sorted(_COUNTS, key=lambda count: abs(count - present))
    for wanted in range(_HARMONICS, 0, -1):
        if best := next((count for count in nearest_first if cut_off(count) >= wanted), None):
            return best
    return None
