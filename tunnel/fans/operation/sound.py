"""The sound of fans in their circuit."""

from collections.abc import Sequence

from attrs import evolve

from tunnel.circuit.solution import Solution
from tunnel.circuit.sound.budget import Budget, Source, fan_places
from tunnel.fans.curves.curve import sound_change
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.performance.fan_group import FanGroup, Running
from tunnel.fans.performance.noise import Sound, sound_of


def sounds_of(group: FanGroup, running: Running) -> list[Sound]:
    """Return the sound of each section's fans, or none if that of any is not known."""
    pairs = zip(group.sections, running.states, strict=True)
    sounds = [sound_of(section.curve, state, section.bank.size) for section, state in pairs]
    return [] if None in sounds else list(filter(None, sounds))


def at_more_pressure(sounds: Sequence[Sound], factor: float) -> list[Sound]:
    """Return the sound of fans of the same type and efficiency, for so many times the pressure."""
    return [evolve(one, spectrum=one.spectrum + sound_change(1.0, factor)) for one in sounds]


def budget_with(solution: Solution, sounds: Sequence[Sound]) -> Budget:
    """Return the sound of a circuit whose fan sections make these sounds."""
    pairs = zip(fan_places(solution), sounds, strict=True)
    fans = [
        Source(place, sound.each_way, is_a_fan=True, is_quoted=sound.quoted)
        for place, sound in pairs
    ]
    return Budget(solution, fans)


def budget_of(installation: Installation, group: FanGroup, running: Running) -> Budget | None:
    """Return the sound of fans at work, or None in a liquid or if their own is not known."""
    if not (installation.circuit.fluid.is_air and (sounds := sounds_of(group, running))):
        return None
    solution = installation.solve()
    if running.speed != solution.speed:
        solution = installation.solve(running.speed)
    return budget_with(solution, sounds)


def heard_at(fans: InstalledFans, case: str, speed: float | None = None) -> Budget | None:
    """Return the sound at a speed in m/s, once built, or None if that is off the fans' curve."""
    running = fans.holding(fans.cases[case].expected_demand(speed), case)
    return None if running is None else budget_of(fans.cases[case], fans.group, running)
