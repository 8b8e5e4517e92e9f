"""Work out the dimensions that are given in diameters, as like another, or as "auto"."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import evolve

from tunnel.core.arrays import Real, first, plain
from tunnel.core.errors import InputError, about, pick, quote, refuse
from tunnel.core.fields import AUTO, in_diameters
from tunnel.core.units import LENGTH, show
from tunnel.parts.base.component import Component
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Like, Section

Place = Callable[[Component, str, Section], Placement]
_TRIAL = 1000.0  # m: longer than any rise, so that the trial is never refused
_PARALLEL = 1e-6


def placed(
    names: Sequence[str], components: Sequence[Component], place: Place, *, closed: bool
) -> list[Placement]:
    """Place each component, with plain numbers for all its dimensions."""
    free = [index for index, one in enumerate(components) if one.references.get("length") == AUTO]
    for index in free:
        with about(f"component {quote(names[index])}"):
            refuse(not closed, 'length: "auto" closes a loop, and this circuit is not closed')
            no_angle = getattr(components[index], "half_angle", None) is None
            refuse(not no_angle, 'length: "auto" leaves the angle free, so give no half_angle')
    places = _one_by_one(names, components, place, dict.fromkeys(free, _TRIAL))
    if not free:
        return places
    lengths = closing_lengths(places, free)
    for index, length in lengths.items():
        _refuse_negative(names[index], length)
    return _one_by_one(names, components, place, lengths)


def _one_by_one(
    names: Sequence[str], components: Sequence[Component], place: Place, auto: Mapping[int, Real]
) -> list[Placement]:
    places: list[Placement] = []

    def inlet_of(reference: Like) -> Section:
        index = names.index(pick("component", reference.like, names))
        refuse(names.count(names[index]) > 1, "several components have that name")
        inlet = places[index].inlet if index < len(places) else components[index].inlet
        if inlet is None or isinstance(inlet, Like):
            raise InputError(f"{quote(names[index])} does not come before it, so give it an inlet")
        return inlet

    for index, (name, part) in enumerate(zip(names, components, strict=True)):
        with about(f"component {quote(name)}"):
            known: dict[str, Any] = {}
            for key, reference in part.references.items():
                if isinstance(reference, Like):
                    with about(key):
                        known[key] = inlet_of(reference)
            inlet = known.get("inlet") or part.inlet or (places[-1].outlet if places else None)
            if inlet is None:
                raise InputError("inlet: the first component must give one")
            if index in auto:
                known["length"] = auto[index]
            elif (diameters := in_diameters(part.references.get("length"))) is not None:
                known["length"] = diameters * inlet.hydraulic_diameter
            sized = evolve(part, **known) if known else part
            places.append(place(sized.completed(inlet), name, inlet))
    return places


def _steps(places: Sequence[Placement]) -> list[Any]:
    """Return the step from each inlet to its outlet, in m.

    Each is a complex number in the loop's plane.
    """
    steps = []
    heading: Any = 1 + 0j
    for part in places:
        before, turn, after = part.legs
        turned = heading * np.exp(1j * turn)
        steps.append(before * heading + after * turned)
        heading = turned
    return steps


def directions(places: Sequence[Placement]) -> list[Any]:
    """Return how far each outlet moves for a metre more of length, or zero if it has no length."""
    pairs = zip(_steps(places), places, strict=True)
    return [step / np.where(part.length > 0, part.length, 1.0) for step, part in pairs]


def _cross(one: Any, other: Any) -> Real:
    return plain(np.imag(np.conj(one) * other))


def closing_lengths(places: Sequence[Placement], free: Sequence[int]) -> dict[int, Real]:
    """Return the free lengths, in m, that close a loop.

    Two lengths close a loop. One closes its own direction, and the checks find the rest.
    """
    ways, gap = directions(places), -sum(_steps(places))
    listed = ", ".join(quote(places[index].name) for index in free)
    refuse(
        len(free) > 2,
        f'{len(free)} lengths are "auto": {listed}. A loop has two to solve. Keep one along the '
        "test section's leg and one across it, and fix the rest.",
    )
    if len(free) == 1:
        changes = [np.real(gap / ways[free[0]])]
    else:
        one, other = (ways[index] for index in free)
        refuse(
            np.abs(_cross(one, other)) < _PARALLEL,
            f'both "auto" lengths run the same way: {listed}. Fix one, and free one across them.',
        )
        changes = [_cross(gap, other) / _cross(one, other), _cross(one, gap) / _cross(one, other)]
    pairs = zip(free, changes, strict=True)
    return {index: plain(np.round(places[index].length + more, 9)) for index, more in pairs}


def _refuse_negative(name: str, length: Real) -> None:
    refuse(
        length <= 0,
        lambda where: (
            f"component {quote(name)}: the loop cannot close: it would need a length of "
            f"{show(first(length, where), LENGTH, 3)}. Lengthen the facing leg by more than that, "
            "or shorten this one."
        ),
    )
