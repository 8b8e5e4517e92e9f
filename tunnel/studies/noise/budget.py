"""A facility's whole noise budget, as the study and the report both show it."""

from typing import NamedTuple

from tunnel.core.findings import Finding
from tunnel.facility.facility import Facility
from tunnel.physics.sound.room import EU_LOWER_ACTION
from tunnel.studies.noise.highest_speed import HighestSpeed, highest_speed
from tunnel.studies.noise.plan import QuietPlan, quiet_plan
from tunnel.studies.noise.remarks import remarks
from tunnel.studies.noise.remedies import Ranked, ranked
from tunnel.studies.noise.survey import NoiseSurvey, noise_survey


class NoiseBudget(NamedTuple):
    """What is heard, how fast it may run, and what would quieten it."""

    survey: NoiseSurvey
    highest: HighestSpeed
    remedies: Ranked | None
    plan: QuietPlan | None  # for a limit that is passed, if anything helps
    remarks: list[Finding]


def noise_budget(facility: Facility, *, remedies_if_quiet: bool = True) -> NoiseBudget | None:
    """Work out a facility's noise, or return None if its fan's sound is not known.

    A tunnel is quiet if it is within its limits, and no ear protection need be offered.
    """
    if (survey := noise_survey(facility)) is None:
        return None
    is_loud = (survey.budget.excess or 0.0) > 0 or survey.room.a_weighted > EU_LOWER_ACTION
    remedies = ranked(survey) if is_loud or remedies_if_quiet else None
    plan = quiet_plan(survey, remedies) if remedies else None
    return NoiseBudget(survey, highest_speed(survey), remedies, plan, remarks(survey))
