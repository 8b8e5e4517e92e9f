"""A change to a circuit's parts, and the helpers that remedies build one with."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve

from tunnel.checks.site import room_checks
from tunnel.circuit import layout
from tunnel.circuit.chain import Part
from tunnel.core.arrays import ROUNDING, Real
from tunnel.core.notation import prints_us
from tunnel.core.units import BORE, show
from tunnel.model.circuit import Circuit, Result
from tunnel.parts import Component, Duct, Spires
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.walled import Walled

_MOST_PARTS = 20  # of one kind, that are each given a remedy
_ROUGH_ON_PURPOSE = 1e-3  # m: our own limit, above any finish that a workshop leaves


class Proposal(NamedTuple):
    name: str  # short, for a price to be put on it
    what: str
    components: list[Component]
    cost: str = ""
    added_length: float = 0.0
    # What it is compared with, where the design's own correlation cannot see the change.
    baseline: list[Component] | None = None
    renewed: Sequence[str] = ()  # parts that keep their build, and lose their calibration


class Subject(NamedTuple):
    """A solved circuit, with the names of the parts that are to be left alone."""

    result: Result
    spared: Collection[str] = ()

    @property
    def circuit(self) -> Circuit:
        return self.result.circuit

    def loss_of(self, index: int) -> float:
        assumed = self.circuit.listed[0] is not self.circuit.placements[0]
        return float(self.result.stages[index + assumed].pressure_loss)

    def is_a_fetch(self, index: int) -> bool:
        """Say whether a part is rough on purpose, to grow a boundary layer for the model.

        It then has spires. Or it is the test section or a plain duct straight ahead of it, and
        its walls are very rough or are given a rougher finish than the rest.
        """
        circuit, place = self.circuit, self.circuit.listed[index]
        if isinstance(place.component, Spires):
            return True
        ahead = takewhile(
            lambda other: isinstance(other.component, Duct | Spires), reversed(circuit.settling_run)
        )
        if not circuit.has_test_section or not (place.component.tests or place in list(ahead)):
            return False
        smoothest = min(float(one.roughness) for _, one, _ in circuit.each(Walled))
        return bool(place.roughness >= _ROUGH_ON_PURPOSE or place.roughness > smoothest)

    def each(self, cls: type[Part]) -> Iterator[tuple[int, Placement, Part]]:
        """Return the parts of one class, or of a great many those that lose most."""
        free = (one for one in self.circuit.each(cls) if one[1].name not in self.spared)
        found = sorted(free, key=lambda one: -self.loss_of(one[0]))
        return iter(sorted(found[:_MOST_PARTS], key=lambda one: one[0]))


def changed(circuit: Circuit, changes: Mapping[int, Mapping[str, Any]]) -> list[Component]:
    """Return the parts, with new values for some.

    A measured k belongs to the part as it was, so a changed part has none.
    """
    parts = circuit.named_components()
    for index, values in changes.items():
        parts[index] = evolve(parts[index], **{"k": None, **values})
    return parts


def from_its_inlet(circuit: Circuit, parts: list[Component]) -> list[Component]:
    """Return the parts with the circuit's inlet on the first, which may be a new one."""
    return [evolve(parts[0], inlet=circuit.listed[0].inlet), *parts[1:]]


def facing_leg_lengthened(
    circuit: Circuit, parts: list[Component], index: int, extra: float, name: str | None = None
) -> list[Component]:
    """Add a duct where the facing leg is widest, so that a loop still closes.

    The duct is named for the part at `index`, or for a new one of this `name` ahead of it.
    """
    if circuit.kind != "closed":
        return parts
    poses = layout.poses(circuit.listed)
    facing = [
        other
        for other in range(len(parts))
        if np.cos(poses[other + 1].heading - poses[index].heading) < -0.999
    ]
    if not facing:
        return parts
    widest = max(facing, key=lambda other: float(circuit.listed[other].outlet.area))
    added = Duct(name=f"Length for {name or parts[index].name}", length=extra)
    taken = added.name in circuit.names
    return [
        *parts[: widest + 1],
        evolve(added, name=None) if taken else added,
        *parts[widest + 1 :],
    ]


def fits_the_room(before: Circuit, after: Circuit) -> bool:
    """Say whether a changed circuit fits its room, or at least takes no more of it than it did."""
    today = {check.subject: check.value for check in room_checks(before)}
    return all(
        check.finding() is None or check.value <= today[check.subject] * (1 + ROUNDING)
        for check in room_checks(after)
    )


def unused_name(circuit: Circuit, name: str) -> str:
    while name in circuit.names:
        name += "a"
    return name


def is_measured(circuit: Circuit, place: Placement) -> bool:
    return place.component.k is not None or circuit.calibration_of(place) is not None


def named(circuit: Circuit, indices: Sequence[int]) -> str:
    *others, last = [circuit.listed[index].name for index in indices]
    if len(others) > 3:
        return f"{others[0]} and {len(others)} more"
    return f"{', '.join(others)} and {last}" if others else last


def span(values: Iterable[float], write: Callable[[float], str]) -> str:
    """Write the least and the greatest of some values, or one if they read the same."""
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(map(write, (ordered[0], ordered[-1]))))


def as_cut(length: Real) -> str:
    """Write a part's size to three figures in metres, or to four in inches."""
    return show(length, BORE, 4 if prints_us() else 3)
