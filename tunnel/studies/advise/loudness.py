"""A design's limits on noise, held while a remedy changes its circuit."""

from collections.abc import Sequence
from typing import NamedTuple

from tunnel.circuit.sound.budget import Budget
from tunnel.facility import noise
from tunnel.facility.facility import Facility
from tunnel.facility.plant import Plant
from tunnel.fans.operation.sound import at_more_pressure, budget_with, heard_at, sounds_of
from tunnel.fans.performance.noise import Sound
from tunnel.model.design import AS_DRAWN

_NOTICED = 0.1  # dB


class Loudness(NamedTuple):
    """What today's fans make as drawn, to stand for those of a plant that has no curve."""

    sounds: Sequence[Sound]
    loss: float  # Pa, once built
    in_a_case: float  # dB by which the loudest case comes nearer to its limit

    @classmethod
    def of(cls, facility: Facility) -> "Loudness | None":
        """Return a facility's, or None if it has no limit or its sound is not known."""
        drawn = facility.sound.get(AS_DRAWN) if noise.has_a_limit(facility) else None
        running = drawn and noise.running_in(facility, AS_DRAWN)
        if not (drawn and running and facility.fans) or drawn.excess is None:
            return None
        loudest = max(one.excess for one in facility.sound.values() if one.excess is not None)
        sounds = sounds_of(facility.fans.group, running)
        return cls(sounds, float(drawn.solution.expected_loss), loudest - drawn.excess)

    def is_harmed(self, before: Plant, after: Plant) -> bool:
        """Say whether a change makes a plant louder, to beyond a limit."""
        old, new = (self._heard(plant).excess or 0.0 for plant in (before, after))
        return new + self.in_a_case > 0 and new > old + _NOTICED

    def _heard(self, plant: Plant) -> Budget:
        if budget := plant.fans and heard_at(plant.fans, AS_DRAWN):
            return budget
        solution = plant.solve()
        factor = float(solution.expected_loss) / self.loss
        return budget_with(solution, at_more_pressure(self.sounds, factor))
