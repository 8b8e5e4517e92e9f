"""Answer a brief: the design to write, the other layout beside it, or else the nearest brief."""

from typing import NamedTuple

from attrs import evolve

from tunnel.circuit.extent import Size
from tunnel.studies.new import limits
from tunnel.studies.new.brief import COMPACT, EFFICIENT, Brief
from tunnel.studies.new.choosing import best_design
from tunnel.studies.new.driving import Miss, Sized
from tunnel.studies.new.limits import SpeedLimit
from tunnel.studies.new.purpose import as_far_as_it_goes
from tunnel.studies.new.quieting import loudness, quietened


class Option(NamedTuple):
    """The design in one layout. If the site does not take it, `miss` says why."""

    sized: Sized
    miss: Miss | None = None


class Answer(NamedTuple):
    """A brief as far as it can be met, its design, and the design in the other layout."""

    brief: Brief
    chosen: Sized
    other: Option | None

    @property
    def options(self) -> list[Option]:
        """The layouts that pass their checks, the efficient one first."""
        both = filter(None, (Option(self.chosen), self.other))
        return sorted(both, key=lambda one: one.sized.draft.choices.compact)


class Nearest(NamedTuple):
    """Why a brief has no design, and the limits within which it has one."""

    miss: Miss
    room: Size | None = None  # that the brief needs
    smaller: Brief | None = None  # with the largest test section that the room holds
    smaller_miss: Miss | None = None  # why that has no design at the speed asked for
    limit: SpeedLimit | None = None
    brief: Brief | None = None  # the nearest that has a design


def answer(asked: Brief) -> Answer | Miss:
    """Return the design for a brief, with as much of its purpose as can be met."""
    brief = as_far_as_it_goes(asked)
    if isinstance(found := best_design(brief), Miss):
        return found
    chosen, other = quietened(brief, found), _other_layout(brief, found)
    if other and other.miss is None and brief.layout is None and _is_better(brief, other, chosen):
        chosen, other = other.sized, Option(chosen)
    return Answer(brief, chosen, other)


def nearest(asked: Brief, miss: Miss) -> Nearest:
    """Search for the limits of a brief that has no design. Its section gives way to the room."""
    found, brief = Nearest(miss), asked
    if miss.is_of_the_room:
        room = limits.room_needed(as_far_as_it_goes(asked))
        found = Nearest(miss, room, limits.largest_section(asked))
        if found.smaller is None:
            return found
        brief = found.smaller
        if isinstance(outcome := best_design(as_far_as_it_goes(brief)), Sized):
            return found._replace(brief=brief)
        found, miss = found._replace(smaller_miss=outcome), outcome
    limit = limits.speed_limit(brief, highest=miss.speed_factor < 1)
    return found._replace(limit=limit, brief=limit and evolve(brief, speed=limit.speed))


def _other_layout(brief: Brief, sized: Sized) -> Option | None:
    """Return the other layout, with the same test section and the same walking space."""
    choices = sized.draft.choices
    other = evolve(
        brief,
        layout=EFFICIENT if choices.compact else COMPACT,
        clearance=choices.clearance,
        length=float(sized.draft.circuit.working.length),
    )
    miss = None
    if isinstance(found := best_design(other), Miss):
        miss, other = found, other.on_an_open_site()
        found = best_design(other)
    return Option(quietened(other, found), miss) if isinstance(found, Sized) else None


def _is_better(brief: Brief, other: Option, chosen: Sized) -> bool:
    """Say whether only the other layout is quiet enough, or else whether it is efficient."""
    if (limit := brief.noise_limit) is not None:
        ours, theirs = (loudness(one) <= limit for one in (chosen, other.sized))
        if ours != theirs:
            return theirs
    return chosen.draft.choices.compact
