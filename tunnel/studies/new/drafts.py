"""The layouts of a brief as they are drawn, before any has a fan: their size and their power."""

from collections.abc import Iterator
from typing import Any

from attrs import field, frozen

from tunnel.circuit import extent
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError
from tunnel.core.records import Record
from tunnel.model.circuit import Circuit
from tunnel.studies.advise.flow_effects import flow_effect
from tunnel.studies.new import layouts
from tunnel.studies.new.brief import Brief, Choices, ideal, tiers


@frozen(slots=False)
class Draft:
    """One layout for a brief, with a wheel of a diameter in m."""

    choices: Choices
    wheel: float
    circuit: Circuit

    @cached_property
    def room_needed(self) -> extent.Size:
        return extent.room_needed(self.circuit).size(self.circuit.plane)

    @cached_property
    def shares(self) -> list[float]:
        """The shares that it takes of the room's length, breadth and height."""
        if not self.circuit.site.has_room:
            return [0.0] * 3
        room = extent.room_round(self.circuit, self.room_needed)
        return [float(side / most) for side, most in zip(self.room_needed, room, strict=True)]

    @property
    def fill(self) -> float:
        return max(self.shares)

    @cached_property
    def power(self) -> float:
        """The air power once built, in W."""
        result = self.circuit.solve()
        return float(result.expected_loss * result.flow)


@frozen
class Tried:
    """What a search need not draw again: the wheels that it drove, and the drafts that failed."""

    wheels: set[float] = field(factory=set)
    _flawed: set[tuple[Choices, float]] = field(factory=set)

    def add_flawed(self, draft: Draft) -> None:
        self._flawed.add((draft.choices.as_the_air_sees_it, draft.wheel))

    def has(self, choices: Choices, wheel: float) -> bool:
        return wheel in self.wheels or (choices.as_the_air_sees_it, wheel) in self._flawed


@frozen(eq=False)
class Compromise(Record):
    """A departure from the ideal layout. Its figures are None if it cannot be undone alone."""

    choice: str
    """What was chosen."""
    power_change: float | None
    """The fractional change that it makes in the expected air power."""
    turbulence_change: float | None
    """The fractional change that it makes in the axial turbulence."""
    length_saved: float | None
    """The length of room that it saves, in m."""


def within_room(brief: Brief, tried: Tried, *, large: bool) -> Iterator[list[Draft]]:
    """Yield the drafts of each tier that the room holds, with the usual wheels or larger ones.

    A draft is left out from the moment that the caller adds it to those `tried`.
    """

    def held(options: list[Choices]) -> list[Draft]:
        return [one for one in drafts(brief, options, tried, large=large) if one.fill <= 1]

    first, *others = every = list(tiers(brief))
    yield held(first)
    if not brief.site.has_room:  # the later tiers only save room
        others = others[:1]
    hopeful = {one.choices.arrangement for one in held(every[-1])}
    for tier in others:
        yield held([choices for choices in tier if choices.arrangement in hopeful])


def fits(brief: Brief) -> bool:
    """Say whether the room holds any layout of a brief."""
    if not brief.site.has_room:
        return True
    *_, tightest = tiers(brief)
    found = (one for large in (False, True) for one in drafts(brief, tightest, large=large))
    return any(one.fill <= 1 for one in found)


def drafts(
    brief: Brief, options: list[Choices], tried: Tried | None = None, *, large: bool = False
) -> Iterator[Draft]:
    """Yield each option's drawing with each wheel that suits it, other than those `tried`."""
    for choices in options:
        motors_side = 2 if choices.plane == "horizontal" else 1
        for wheel in layouts.wheels(brief, choices, large=large):
            draft = None if tried and tried.has(choices, wheel) else drawn(brief, choices, wheel)
            if draft and draft.shares[motors_side] > 1 and brief.kind != "blower":
                draft = drawn(brief, choices._replace(inner_motor=True), wheel)
            if draft is not None:
                yield draft


def compromises(brief: Brief, draft: Draft) -> Iterator[Compromise]:
    """Yield each departure of a draft from the ideal, with what it alone changes."""
    best, result = ideal(brief), draft.circuit.solve()
    for name, chosen, liked in zip(Choices._fields, draft.choices, best, strict=True):
        if chosen == liked:
            continue
        undone: dict[str, Any] = {name: liked}
        other = drawn(brief, draft.choices._replace(**undone), draft.wheel)
        if other is None:
            yield Compromise(name, None, None, None)
        else:
            turbulence = flow_effect(other.circuit.solve(), result).change
            saved = float(other.room_needed.length - draft.room_needed.length)
            yield Compromise(name, draft.power / other.power - 1, turbulence, saved)


def drawn(brief: Brief, choices: Choices, wheel: float) -> Draft | None:
    """Return a draft, or None if these choices do not go together at this size."""
    try:
        return Draft(choices, wheel, layouts.circuit_for(brief, choices, wheel))
    except InputError:
        return None
