"""StudyResult a brief, or else say what the nearest briefs are that can be answered."""

import math
from collections.abc import Iterator

from attrs import evolve

from tunnel.core.arrays import Real
from tunnel.core.errors import InputError
from tunnel.core.units import LENGTH, POWER, SPEED, Dimension, show, shown
from tunnel.parts.base.sections import Circle, Rectangle
from tunnel.studies.new.brief import LEAST_GOOD_RATIO, Brief, ideal, rectangle, tiers
from tunnel.studies.new.drafts import Draft, Sized, best_of, drafts, tightest, within_room

_STEP = 0.96  # from one trial of a size or a speed to the next
_NO_FAN_STEP = 0.85
_MOST_TRIALS = 25
_SMALLEST_TEST = 0.03  # m


def first_design(brief: Brief) -> Sized:
    """Return the best design for a brief, or else raise and name the nearest brief that has one."""
    found, sized = _best_tier(brief)
    if not found:
        raise InputError(" ".join(_for_the_room(brief)))
    if sized is not None and _within_supply(brief, sized):
        return sized
    cause = "no generic fan gives this speed within the usual limits."
    if sized is not None:
        cause = (
            f"the fan needs {show(sized.input_power, POWER, 3)}, and the supply is "
            f"{show(brief.site.max_power or 0, POWER)}."
        )
    raise InputError(f"{cause} {_highest_speed(brief, found, sized)}")


def _for_the_room(brief: Brief) -> Iterator[str]:
    needed = _room_needed(brief)
    yield f"this tunnel does not fit the room. To keep every rule, it needs one of {needed}."
    scale, size = 1.0, float(brief.test.hydraulic_diameter)
    smaller = brief
    while (
        fill := min(one.fill for one in tightest(smaller))
    ) > 1 and scale * size > _SMALLEST_TEST:
        scale *= min(1 / fill, _STEP)
        smaller = _scaled(brief, scale)
    if fill > 1:
        yield "No test section fits this room."
        return
    long = f", {show(smaller.length, LENGTH, 3)} long" if smaller.length else ""
    yield f"The largest test section for this room is {smaller.test}{long}.".replace("×", "x")
    found, sized = _best_tier(smaller)
    if sized is None or not _within_supply(smaller, sized):
        yield _highest_speed(smaller, found, sized).replace("The highest", "With it, the highest")


def _room_needed(brief: Brief) -> str:
    """Describe the room that the smallest design needs.

    That design keeps every rule, and has its walking space and a fan.
    """
    best = ideal(brief)
    options = [
        one
        for tier in tiers(brief)
        for one in tier
        if (one.clearance, one.test_length) == (best.clearance, best.test_length)
        and one.contraction_ratio == LEAST_GOOD_RATIO
    ]
    by_size = sorted(drafts(brief, options), key=lambda draft: draft.fill)
    driven = (draft for draft in by_size if best_of(brief, [draft]) is not None)
    smallest = next(driven, by_size[0]).room_needed
    return " x ".join(show(_rounded(float(side), LENGTH, True), LENGTH, 3) for side in smallest)


def _scaled(brief: Brief, scale: float) -> Brief:
    def side(length: Real) -> float:
        return _rounded(scale * float(length), LENGTH)

    test = brief.test
    smaller: Rectangle | Circle = Circle(side(test.width))
    if isinstance(test, Rectangle):
        smaller = rectangle(side(test.width), side(test.height), octagonal=bool(test.chamfer))
    return evolve(brief, test=smaller, length=brief.length and side(brief.length))


def _best_tier(brief: Brief) -> tuple[list[Draft], Sized | None]:
    """Return the first drafts that fit and have a fan, or else the first that fit.

    The room may leave a good tier only a wheel that is too small, where a tighter one has space.
    """
    undriven: list[Draft] = []
    for found in within_room(brief):
        if (sized := best_of(brief, found)) is not None:
            return found, sized
        undriven = undriven or found
    return undriven, None


def _highest_speed(brief: Brief, found: list[Draft], sized: Sized | None) -> str:
    for _ in range(_MOST_TRIALS):
        step = _NO_FAN_STEP
        if sized is not None:  # the input goes nearly with the cube of the speed
            step = min((float(brief.site.max_power or 0) / sized.input_power) ** 0.35, 0.995)
        brief = evolve(brief, speed=_rounded(brief.speed * step, SPEED))
        found = [evolve(one, circuit=one.circuit.at(brief.speed)) for one in found]
        sized = best_of(brief, found)
        if sized is not None and _within_supply(brief, sized):
            limit = "for this supply" if brief.site.max_power else "that was found"
            return f"The highest speed {limit} is {show(brief.speed, SPEED, 3)}."
    return "No lower speed was found that does. Try another size, or another kind of circuit."


def _rounded(value: float, dimension: Dimension, up: bool = False) -> float:
    """Round to three figures in the printed unit, so that what is quoted is what was tried."""
    number = float(shown(value, dimension))
    place = 10.0 ** (math.floor(math.log10(number)) - 2)
    return value / number * place * (math.ceil if up else math.floor)(round(number / place, 9))


def _within_supply(brief: Brief, sized: Sized) -> bool:
    return brief.site.max_power is None or bool(sized.input_power <= brief.site.max_power)
