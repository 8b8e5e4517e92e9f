"""Choose among a brief's layouts: the best that fits the room and passes every check."""

from collections.abc import Iterator

from tunnel.studies.new.brief import COMPACT, Brief
from tunnel.studies.new.drafts import Draft, Tried, within_room
from tunnel.studies.new.driving import Miss, Sized, design_of, driven, flaws
from tunnel.studies.new.front_end import TEST

_UPRIGHT = 1.03  # a horizontal loop is easier to reach, which is worth this much of power or size


def best_design(brief: Brief) -> Sized | Miss:
    """Return the best design in the first tier that has one, or else the nearest miss.

    The usual wheels come first. Each is tried once, since a tighter layout only asks more of it.
    """
    misses: list[Miss] = []
    flawed: list[Miss] = []
    for large in (False, True):
        tried = Tried()
        for found in within_room(brief, tried, large=large):
            outcomes = []
            for draft in _best_of_each_wheel(brief, found, tried, flawed):
                tried.wheels.add(draft.wheel)
                outcomes.append(driven(draft, design_of(brief, draft)))
            if passed := [one for one in outcomes if isinstance(one, Sized)]:
                return min(passed, key=lambda one: _merit(brief, one.draft, one.input_power))
            misses += [one for one in outcomes if isinstance(one, Miss)]
            if any(map(_is_of_the_brief, flawed)):
                return next(filter(_is_of_the_brief, flawed))
    return min(misses or flawed, key=lambda one: abs(one.speed_factor - 1), default=Miss())


def _best_of_each_wheel(
    brief: Brief, found: list[Draft], tried: Tried, flawed: list[Miss]
) -> Iterator[Draft]:
    """Yield each wheel's best draft that keeps the rules, and note why any better one does not."""
    for wheel in sorted({draft.wheel for draft in found}):
        own = (draft for draft in found if draft.wheel == wheel)
        for draft in sorted(own, key=lambda draft: _merit(brief, draft, None)):
            if not (findings := flaws(design_of(brief, draft))):
                yield draft
                break
            tried.add_flawed(draft)
            flawed.append(Miss(findings))


def _merit(brief: Brief, draft: Draft, input_power: float | None) -> float:
    """Return what is least for the best: its volume if it is to be compact, or else its power."""
    upright = _UPRIGHT if draft.choices.plane == "vertical" else 1.0
    if brief.layout != COMPACT:
        return upright * (input_power or draft.power)
    length, breadth, height = map(float, draft.room_needed)
    return upright * length * breadth * height


def _is_of_the_brief(miss: Miss) -> bool:
    """Say whether a flaw is in the test section itself, which every layout shares."""
    return any(one.component == TEST and one.rule != "turbulence" for one in miss.findings)
