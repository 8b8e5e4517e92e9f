"""The highest speed at which a facility stays within a limit on its noise."""

import math
from functools import cache
from typing import NamedTuple

from tunnel.circuit.sound.budget import Budget
from tunnel.core.errors import InputError
from tunnel.core.roots import root
from tunnel.fans.operation.sound import heard_at
from tunnel.physics.sound.room import EU_LOWER_ACTION
from tunnel.studies.noise.survey import NoiseSurvey

_LEAST_SLOPE = 40.0  # dB for ten times the speed. A fan gives 50, and flow noise more
_TRIES = 3
_TOLERANCE = 1e-3  # on the logarithm of the speed


class HighestSpeed(NamedTuple):
    """A speed in m/s that holds in every case. It is None if no speed on the fan's curve does."""

    speed: float | None
    is_flat_out: bool = False  # whether the fan, and not its noise, holds it


def highest_speed(survey: NoiseSurvey) -> HighestSpeed:
    """Return the highest speed within the design's limits, or with none within 80 dB(A)."""
    facility, now = survey.facility, survey.running.speed
    has_a_limit = survey.budget.excess is not None

    def excess_of(budget: Budget) -> float:
        if not has_a_limit:
            return budget.room.a_weighted - EU_LOWER_ACTION
        return -math.inf if budget.excess is None else budget.excess

    @cache
    def excess(case: str, speed: float) -> float:
        if (budget := heard_at(survey.fans, case, speed)) is None:
            raise InputError("it is off the fan's curve")
        return excess_of(budget)

    def held_to(case: str, speed: float) -> float:
        """Return a speed itself, or the highest below it that is quiet enough in a case."""
        low = speed
        for _ in range(_TRIES):
            if (over := excess(case, low)) > 0:
                low *= 10 ** (-max(over, 1.0) / _LEAST_SLOPE)
        if excess(case, low) > 0:
            raise InputError("a slower run is no quieter")
        if low == speed:
            return speed
        ends = math.log(low / speed), 0.0
        found = root(lambda share: excess(case, speed * math.exp(share)), *ends, _TOLERANCE)
        return speed * math.exp(found - 2 * _TOLERANCE)

    is_quiet = excess_of(survey.budget) <= 0
    speed = top = max(facility.top_speed(survey.case) or now, now) if is_quiet else now
    try:
        for case in dict.fromkeys([survey.case, *facility.sound]):
            speed = held_to(case, speed)
    except InputError:
        return HighestSpeed(now if is_quiet else None)
    return HighestSpeed(speed, is_flat_out=speed == top)
