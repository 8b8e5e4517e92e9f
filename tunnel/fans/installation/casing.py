"""The casing that a fan needs, and the transitions that may be reshaped to meet it."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

from attrs import evolve

from tunnel.circuit.chain import Chain
from tunnel.core.errors import slug
from tunnel.fans.performance.section_fans import SectionFans
from tunnel.parts import Fan
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import (
    Circle,
    Rectangle,
    Section,
    has_square_corners,
    mismatch,
    short_side,
)
from tunnel.parts.transitions import Taper

# A wheel is a little smaller than its casing, and a casing this near is the same one.
SAME_CASING = 0.025
# The least circle round one to ten equal circles, over the diameter of one.
_ROUND_PACKING = (1.0, 2.0, 2.1547, 2.4143, 2.7014, 3.0, 3.0, 3.3048, 3.6132, 3.8131)
_PACKED_SHARE = 0.66  # of the area, which the best packing of more than ten never falls below


class Change(NamedTuple):
    """A transition that is reshaped for a fan."""

    name: str
    end: str  # "inlet" or "outlet"
    old: Section
    new: Section

    def __str__(self) -> str:
        return (
            f"The {self.end} of {self.name} changes from {self.old} to {self.new}, at the "
            "same length."
        )


def fan_sections(circuit: Chain) -> list[tuple[int, Placement, Fan]]:
    """Return each fan section's index among the placements, its placement and its part."""
    offset = int(circuit.listed[0] is not circuit.placements[0])
    return [(index + offset, place, fan) for index, place, fan in circuit.each(Fan)]


def holds(section: Section, diameter: float, count: int) -> bool:
    """Say whether so many wheels of a diameter in m stand side by side in a section."""
    return diameter <= largest_wheel(section, count) * (1 + SAME_CASING)


def largest_wheel(section: Section, count: int = 1) -> float:
    """Return the largest diameter, in m, of so many wheels side by side.

    A rectangle holds them in rows, and any other shape holds what the circle inside it does.
    """
    if not has_square_corners(section):
        return float(short_side(section)) / _round_packing(count)
    grids = ((rows, math.ceil(count / rows)) for rows in range(1, count + 1))
    return max(
        float(min(section.height / rows, section.width / columns)) for rows, columns in grids
    )


def wanted_ends(place: Placement, fans: SectionFans) -> tuple[Section | None, Section | None]:
    """Return the sections that would meet a fan's inlet and outlet.

    Each is None where the drawn section already meets it.
    """
    curve, count = fans.curve, fans.bank.abreast
    ends: list[Section | None] = [None, None]
    for side, drawn, area in (
        (0, place.inlet, curve.inlet_area),
        (1, place.outlet, curve.outlet_area),
    ):
        diameter = None if curve.is_scroll else curve.diameter
        if area is not None:
            diameter = 2 * math.sqrt(area / math.pi)
        if diameter is None or (
            area is not None and math.isclose(area * count, drawn.area, rel_tol=2 * SAME_CASING)
        ):
            continue
        wanted = _round_wheels(drawn, diameter, count)
        if curve.is_scroll and side and area is not None:
            wanted = _mouth(drawn, area * count)
        ends[side] = wanted if mismatch(wanted, drawn) > SAME_CASING else None
    return ends[0], ends[1]


def _round_wheels(drawn: Section, diameter: float, count: int) -> Section:
    """Return the least casing for wheels side by side: in rows, if a rectangle is drawn."""
    if count == 1 or isinstance(drawn, Circle):
        return Circle(diameter * _round_packing(count))
    rows = max(rows for rows in range(1, math.isqrt(count) + 1) if count % rows == 0)
    short, long = rows * diameter, count // rows * diameter
    return Rectangle(long, short) if drawn.width >= drawn.height else Rectangle(short, long)


def _round_packing(count: int) -> float:
    if count <= len(_ROUND_PACKING):
        return _ROUND_PACKING[count - 1]
    return math.sqrt(count / _PACKED_SHARE)


def _mouth(drawn: Section, area: float) -> Section:
    """Return a scroll's mouth of an area in m², in the proportions that are drawn."""
    aspect = float(drawn.width / drawn.height)
    return Rectangle(math.sqrt(area * aspect), math.sqrt(area / aspect))


@lru_cache(maxsize=256)  # many of the fans in a search share a casing
def reshaped(
    circuit: Chain, index: int, inlet: Section | None, outlet: Section | None
) -> tuple[Chain, tuple[Change, ...]]:
    """Reshape the transitions beside the fan section at `index`, and list the changes.

    They are brought to this `inlet` and `outlet`.
    """
    place, parts = circuit.placements[index], circuit.named_components()
    offset = int(circuit.listed[0] is not circuit.placements[0])
    own: dict[str, Any] = {"outlet": place.outlet}
    changes = []
    for step, section in ((-1, inlet), (1, outlet)):
        beside = next(circuit.walk(index, step), None)
        if section is None or beside is None or not (transition := reshapable(circuit, beside)):
            continue
        old = circuit.placements[beside]
        if step < 0:
            own["inlet"], ends = section, (old.inlet, section)
            changes.append(Change(old.name, "outlet", old.outlet, section))
        else:
            own["outlet"], ends = section, (section, old.outlet)
            changes.append(Change(old.name, "inlet", old.inlet, section))
        parts[beside - offset] = evolve(transition, name=old.name).between(*ends, old.length)
    if not changes:
        return circuit, ()
    parts[index - offset] = evolve(place.component, name=place.name, **own)
    return evolve(circuit, components=tuple(parts)), tuple(changes)


def reshapable(circuit: Chain, index: int | None) -> Taper | None:
    """Return the transition at an index, if it may be reshaped.

    A measured one may not, since its loss belongs to the shape that was measured.
    """
    place = None if index is None else circuit.placements[index]
    transitions = (part for _, listed, part in circuit.each(Taper) if listed is place)
    if place is None or (part := next(transitions, None)) is None or not part.reshapable:
        return None
    calibration = circuit.calibration_of(place)
    return part if calibration is None or slug(calibration.applies_to) == "all" else None
