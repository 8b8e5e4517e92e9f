"""Bring a first design within its limit on noise, or as near as the room and the supply allow."""

import math

from attrs import evolve

from tunnel.circuit.settings import Noise
from tunnel.facility.resolve import resolve
from tunnel.model.design import Design
from tunnel.studies.new.brief import Brief
from tunnel.studies.new.driving import Sized, as_written, design_of, driven
from tunnel.studies.noise.measures import with_measures
from tunnel.studies.noise.plan import quiet_plan
from tunnel.studies.noise.remedies import ranked
from tunnel.studies.noise.survey import noise_survey


def quietened(brief: Brief, sized: Sized) -> Sized:
    """Return a design with what its limit on noise needs.

    If that limit cannot be met, the design states the next whole decibel that it does meet.
    """
    if (limit := brief.noise_limit) is None:
        return sized
    if loudness(sized) > limit:
        sized = _with_its_plan(brief, sized, limit)
    reached = limit if loudness(sized) <= limit else math.ceil(loudness(sized))
    return sized._replace(facility=as_written(_limited(sized.facility.design, reached)))


def loudness(sized: Sized) -> float:
    """Return the level at the operator in the loudest case, in dB(A)."""
    return max(budget.room.a_weighted for budget in sized.facility.sound.values())


def _with_its_plan(brief: Brief, sized: Sized, limit: float) -> Sized:
    """Carry out the plan of `noise`, or as many of its first steps as pass every other check."""
    searched = sized.searched
    survey = noise_survey(resolve(_limited(searched.design, limit), searched.offers))
    plan = survey and quiet_plan(survey, ranked(survey))
    measures = [step.measure for step in plan.steps] if plan else []
    for count in range(len(measures), 0, -1):
        design, _ = with_measures(design_of(brief, sized.draft), measures[:count])
        if isinstance(quieter := driven(sized.draft, design), Sized):
            return min(quieter, sized, key=loudness)
    return sized


def _limited(design: Design, limit: float) -> Design:
    return evolve(design, circuit=evolve(design.circuit, noise=Noise(room_limit=limit)))
