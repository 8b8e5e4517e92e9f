"""The dimensions that an optimiser may move."""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from attrs import evolve

from tunnel.core.fields import AUTO
from tunnel.model.circuit import Circuit
from tunnel.model.design import Design
from tunnel.parts import Corner, Duct
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Circle, Like, Rectangle
from tunnel.parts.transitions import Taper

# The usual ranges. A length is in its inlet's diameters, and a vane in its corner's width.
_SHORTEST_DUCT, _SHORTEST_TAPER, _MOST_ADDED = 0.02, 0.4, 4.0
_SECTION = (0.7, 1.9)  # over the present size
_VANE = (0.08, 0.3)
_VANES = (3.0, 40.0)


class Freedom(NamedTuple):
    path: str
    low: float
    high: float


Range = tuple[Placement, str, float, float]


def usual_freedoms(circuit: Circuit) -> list[Freedom]:
    """Return the freedoms of the ducts, diffusers, contractions and vanes.

    The test section and what conditions its flow stay, and so does any part that is measured, or
    whose name another shares.
    """
    found = [*_ducts(circuit), *_tapers(circuit), *_vanes(circuit)]
    return [
        Freedom(f"{place.name}.{key}", low, high)
        for place, key, low, high in found
        if circuit.names.count(place.name) == 1 and not _measured(circuit, place)
    ]


def _ducts(circuit: Circuit) -> Iterator[Range]:
    """Yield the range of each duct that may move.

    A duct beside a fan is there for the fan's sake, which the air power does not show.
    """
    parts, settling = circuit.components, [part.name for part in circuit.settling_run]
    for index, place, duct in circuit.each(Duct):
        beside = (parts[index - 1], parts[(index + 1) % len(parts)])
        if not (duct.rise or place.name in settling or any(part.drives for part in beside)):
            yield from _length(circuit, index, _SHORTEST_DUCT)


def _tapers(circuit: Circuit) -> Iterator[Range]:
    settling = [part.name for part in circuit.settling_run]
    for index, place, _ in circuit.each(Taper):
        given = circuit.components[index]
        assert isinstance(given, Taper)
        yield from _length(circuit, index, _SHORTEST_TAPER)
        if place.name in settling or not _may_resize(circuit, index):
            continue
        if given.area_ratio is not None:
            ratio = float(given.area_ratio)
            yield place, "area_ratio", 1 + (ratio - 1) / 4, ratio * _SECTION[1]
        elif isinstance(given.outlet, Circle | Rectangle):
            for side in ("diameter",) if isinstance(given.outlet, Circle) else ("width", "height"):
                size = float(getattr(given.outlet, side))
                yield place, f"outlet.{side}", _SECTION[0] * size, _SECTION[1] * size


def _length(circuit: Circuit, index: int, shortest: float) -> Iterator[Range]:
    place = circuit.listed[index]
    if circuit.components[index].references.get("length") != AUTO:
        length, diameter = float(place.length), float(place.inlet.hydraulic_diameter)
        yield place, "length", min(shortest * diameter, length), length + _MOST_ADDED * diameter


def _may_resize(circuit: Circuit, index: int) -> bool:
    """Say whether the parts that inherit its outlet can all follow it."""
    later = range(index + 1, len(circuit.components))
    same = list(takewhile(lambda at: circuit.listed[at].outlet is circuit.listed[at].inlet, later))
    if circuit.kind == "closed" and len(same) == len(later):
        return False
    return not any(
        _measured(circuit, circuit.listed[at])
        or circuit.components[at].claim
        or not isinstance(circuit.components[at].inlet, Like | None)
        for at in later[: len(same) + 1]
    )


def _measured(circuit: Circuit, place: Placement) -> bool:
    calibration = circuit.calibration_of(place)
    return place.component.k is not None or bool(calibration and calibration.applies_to != "all")


def _vanes(circuit: Circuit) -> Iterator[Range]:
    """Yield the range of each corner's vanes.

    Those of a named type have a loss of their own, and stay.
    """
    for _, place, corner in circuit.each(Corner):
        if corner.vane is None:
            sizes = [key for key in ("radius", "chord") if getattr(corner, key) is not None]
            if len(sizes) == 1:
                size, width = float(getattr(corner, sizes[0])), float(place.span)
                yield place, sizes[0], min(_VANE[0] * width, size), max(_VANE[1] * width, size)
            if isinstance(corner.vanes, float):
                yield place, "vanes", min(_VANES[0], corner.vanes), max(_VANES[1], corner.vanes)


def present_value(design: Design, path: str) -> float | None:
    """Return a path's value as it is built, in SI, however it is given."""
    circuit = design.circuit
    route = design.locate(path).routes[0]
    if route[1] == "components" and route[3:] == ("length",):
        return float(circuit.listed[int(route[2])].length)
    built = evolve(circuit, components=tuple(circuit.named_components()))
    values = (one.value_of(path) for one in (design, Design(circuit=built)))
    return next((value for value in values if isinstance(value, float)), None)
