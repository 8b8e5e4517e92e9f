"""Turn a purpose into parts, and give up as little of it as the section and the room allow."""

import math
from collections.abc import Iterator
from itertools import product

from attrs import evolve

from tunnel.circuit.flow import turbulence
from tunnel.circuit.solution import Solution
from tunnel.core.units import FRACTION, rounded
from tunnel.studies.new import layouts
from tunnel.studies.new.brief import LEAST_CHAMBER, USUAL_CHAMBER, Brief, Chamber, ideal
from tunnel.studies.new.drafts import drawn, fits
from tunnel.studies.new.front_end import deepest_layer

_WIDER = (8.0, 10.0, 12.0)  # contraction ratios
# Screens: more than four cost more power than a wider chamber, and beyond six their own wakes tell.
_MOST_WORTH_THEIR_POWER, _MOST_SCREENS = 4, 6
_IN_HAND = 1.03  # on the turbulence, which moves a little with the layout and with dust
_NEARLY = 1.1  # a chamber within this of the calmest is as good, and smaller
_SHALLOWER, _SHALLOWEST = 0.95, 0.5  # a step in a layer's depth, and the least share that is kept


def as_far_as_it_goes(brief: Brief) -> Brief:
    """Return the brief with its chambers, and with as much of its purpose as can be met.

    If the room holds none of it, that is all that an open site would allow.
    """
    if not brief.has_a_purpose:
        return brief
    lesser = _calmest_first(brief) if brief.turbulence is not None else _deepest_first(brief)
    first = next(lesser)
    return first if fits(first) else next(filter(fits, lesser), first)


def _deepest_first(brief: Brief) -> Iterator[Brief]:
    """Yield the brief with ever shallower layers. Behind spires, one screen is enough."""
    assert brief.layer_depth is not None
    chambers = (USUAL_CHAMBER._replace(screens=1), LEAST_CHAMBER._replace(screens=1))
    depth = first = min(brief.layer_depth, deepest_layer(brief))
    while depth >= _SHALLOWEST * first and depth > 0:
        yield evolve(brief, layer_depth=depth, chambers=chambers)
        depth = brief.stock.round_down(_SHALLOWER * depth)


def _calmest_first(brief: Brief) -> Iterator[Brief]:
    """Yield the brief with its own target, if any chamber meets that, and then ever looser ones."""
    assert brief.turbulence is not None
    ratios = (LEAST_CHAMBER.ratio, USUAL_CHAMBER.ratio, *_WIDER)
    chambers = [Chamber(*one) for one in product(ratios, range(1, _MOST_SCREENS + 1))]
    levels = {one: _IN_HAND * _level(brief, one) for one in chambers}
    calmest, first = min(levels.values()), brief.turbulence
    if math.isinf(calmest):  # no layout can be drawn, and the search for one will say why
        yield brief
        return
    if first < calmest:
        first = rounded(_NEARLY * calmest, FRACTION, 2, math.ceil)
    looser = {rounded(one, FRACTION, 2, math.ceil) for one in levels.values() if first < one < 1}
    last = None
    for target in (first, *sorted(looser)):
        meeting = [one for one in chambers if levels[one] <= target]
        roomy = [one for one in meeting if one.ratio >= USUAL_CHAMBER.ratio] or meeting
        thrifty = (one for one in roomy if one.screens <= _MOST_WORTH_THEIR_POWER)
        chosen = next(thrifty, min(roomy, key=lambda one: one.screens)), meeting[0]
        if chosen != last:
            yield evolve(brief, turbulence=target, chambers=(last := chosen))


def _level(brief: Brief, chamber: Chamber) -> float:
    """Return the axial turbulence behind a chamber, or infinity if it cannot be drawn."""
    # The short contraction leaves the screens' wakes less time, so this holds for both layouts.
    choices = ideal(brief)._replace(
        contraction_ratio=chamber.ratio, screens=chamber.screens, compact=True
    )
    sizes = layouts.wheels(brief, choices) or layouts.wheels(brief, choices, large=True)
    draft = drawn(brief, choices, sizes[-1]) if sizes else None
    return math.inf if draft is None else float(turbulence.intensity(Solution(draft.circuit)).axial)
