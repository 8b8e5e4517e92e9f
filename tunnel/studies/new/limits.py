"""Find the true limits of a brief that cannot be met: its speed, its section and its room.

Each is sought among round values, by a path that does not start from what was asked. So two briefs
that pass the same limit are told the same one.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from attrs import evolve

from tunnel.circuit.extent import Size
from tunnel.circuit.settings import Site
from tunnel.core.units import LENGTH, SPEED, from_shown, rounded
from tunnel.parts.base.sections import Circle, Rectangle
from tunnel.physics.constants import LOW_SPEED_MACH
from tunnel.studies.new.brief import COMPACT, Brief, rectangle, tiers
from tunnel.studies.new.choosing import best_design
from tunnel.studies.new.drafts import Draft, drafts, fits
from tunnel.studies.new.driving import Miss, Sized, design_of, driven, flaws
from tunnel.studies.new.front_end import deepest_layer
from tunnel.studies.new.purpose import as_far_as_it_goes

# Speeds in the printed unit, in tenths: from each, they rise by a step of at most 2 %.
_SPEED_STEPS = ((10, 1), (100, 2), (250, 5), (500, 10), (2000, 20))
_FIRST_TRIAL = 15.0  # m/s: most briefs have a design here, and finding one is quick
_SMALLEST_TEST = 0.03  # m
_LEAST_LENGTH = 3.0  # of any tunnel, in widths of its test section


class SpeedLimit(NamedTuple):
    """The highest or the lowest speed in m/s that has a design, and what stops the next."""

    speed: float
    beyond: Miss


def speed_limit(brief: Brief, *, highest: bool) -> SpeedLimit | None:
    """Return a brief's highest speed or its lowest, or None if no speed has a design."""
    speeds = list(_round_speeds(LOW_SPEED_MACH * float(brief.fluid.properties.sound_speed)))
    found = _edge(brief, speeds, highest)
    if found is not None and (found.speed > brief.speed) == highest:
        # Fans come in sizes, so a speed may have no design although one beyond it has.
        within = [one for one in speeds if (one < brief.speed) == highest]
        return _edge(brief, sorted([*within, brief.speed]), highest)
    return found


def largest_section(brief: Brief) -> Brief | None:
    """Return the brief with the largest section of its proportions that the room holds, if any."""
    longest_side = max(float(side) for side in brief.site.sides if side is not None)
    widths = [brief.stock.round_up(_SMALLEST_TEST)]
    while widths[-1] < longest_side / _LEAST_LENGTH:
        widths.append(brief.stock.round_up(widths[-1] + 1e-6))
    low, high = -1, len(widths)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if fits(scaled(brief, widths[middle])) else (low, middle)
    smaller = (one for one in widths[low::-1] if one < brief.test.width) if low >= 0 else ()
    return next(filter(fits, (scaled(brief, width) for width in smaller)), None)


def scaled(brief: Brief, width: float) -> Brief:
    """Return a brief whose test section has a width in m, and the same proportions."""
    scale, stock, test = width / float(brief.test.width), brief.stock, brief.test

    def side(length: float) -> float:
        return max(stock.round_down(scale * length), stock.least_step)

    smaller: Rectangle | Circle = Circle(width)
    if isinstance(test, Rectangle):
        smaller = rectangle(width, side(float(test.height)), stock, octagonal=bool(test.chamfer))
    length, depth = (one and side(one) for one in (brief.length, brief.layer_depth))
    made = evolve(brief, test=smaller, length=length)
    return evolve(made, layer_depth=depth and min(depth, deepest_layer(made)))


def room_needed(brief: Brief) -> Size | None:
    """Return the room that the smallest design needs, with all its walking space and with a fan."""
    options = next(tiers(evolve(brief, layout=brief.layout or COMPACT)))
    found = [one for large in (False, True) for one in drafts(brief, options, large=large)]
    by_size, tried = sorted(found, key=lambda draft: draft.fill), set[float]()

    def has_a_fan(draft: Draft) -> bool:
        on_an_open_site = evolve(draft.circuit, site=Site())
        design = evolve(design_of(brief, draft), circuit=on_an_open_site)
        if draft.wheel in tried or flaws(design):
            return False
        tried.add(draft.wheel)
        return isinstance(driven(draft, design), Sized)

    if (smallest := next(filter(has_a_fan, by_size), next(iter(by_size), None))) is None:
        return None
    return Size(*(rounded(float(side), LENGTH, 3, math.ceil) for side in smallest.room_needed))


def _edge(brief: Brief, speeds: list[float], highest: bool) -> SpeedLimit | None:
    """Close in on the edge of the speeds that have a design, by what each trial says of it."""
    tried: dict[int, Sized | Miss] = {}
    low, high, stride, was_below = -1, len(speeds), 1, None
    at = min(bisect_right(speeds, _FIRST_TRIAL), high - 1) if highest else 0
    while high - low > 1:
        outcome = tried[at] = best_design(as_far_as_it_goes(evolve(brief, speed=speeds[at])))
        is_sized = isinstance(outcome, Sized)
        is_below = highest if is_sized else outcome.speed_factor > 1
        low, high = (at, high) if is_below else (low, at)
        # Guesses that keep falling on one side are pushed ever further.
        stride, was_below = 2 * stride if is_below == was_below else 1, is_below
        factor = 1.0 if is_sized and not highest else outcome.speed_factor
        guess = bisect_right(speeds, speeds[at] * factor) - 1
        guess = max(guess, at + stride) if is_below else min(guess, at - stride)
        at = guess if low < guess < high else (low + high) // 2
    inside, outside = (low, high) if highest else (high, low)
    if isinstance(tried.get(inside), Sized) and isinstance(beyond := tried.get(outside), Miss):
        return SpeedLimit(speeds[inside], beyond)
    return None


def _round_speeds(top: float) -> Iterator[float]:
    """Yield speeds in m/s that are round in the printed unit, up to the first above `top`."""
    tenths = _SPEED_STEPS[0][0]
    while True:
        yield (speed := from_shown(tenths / 10, SPEED))
        if speed > top:
            return
        tenths += next(step for start, step in reversed(_SPEED_STEPS) if tenths >= start)
