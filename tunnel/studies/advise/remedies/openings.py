"""Remedies where the stream meets the room: the intake, the exit and an open jet."""

import math
from collections.abc import Iterator

from attrs import evolve

from tunnel.circuit.flow.diffusers import USUAL_ANGLE
from tunnel.model.circuit import Circuit
from tunnel.parts import Diffuser, Inlet, TestSection
from tunnel.parts.base.cones import cone_length
from tunnel.parts.base.sections import resized
from tunnel.studies.advise.proposal import Proposal, Subject, as_cut, changed, fits_the_room

_ROUND_LIP = 0.2  # a share of the hydraulic diameter
_EXIT_AREA_RATIOS = (2.0, 1.75, 1.5, 1.25)  # the first that fits the room is proposed
_FILLED_COLLECTOR = 1.15  # in area: about what a jet fills by its own spreading
_WORTH_NARROWING = 0.05  # a share of a collector's area


def collector(subject: Subject) -> Iterator[Proposal]:
    """Propose to narrow an open jet's collector to what the jet fills. The jet stays open."""
    circuit = subject.circuit
    for index, place, section in subject.each(TestSection):
        following = circuit.listed[(index + 1) % len(circuit.listed)]
        width = float(place.inlet.width)
        filled = circuit.stock.at_most(width * math.sqrt(_FILLED_COLLECTOR))
        throat = circuit.stock.cut(resized(place.inlet, max(filled / width, 1.0)))
        is_wide = place.outlet.area > throat.area * (1 + _WORTH_NARROWING)
        if section.open_jet and is_wide and following.component.diffuses:
            diffuser = {"inlet": None, "outlet": following.outlet, "length": following.length}
            parts = changed(
                circuit,
                {
                    index: {"outlet": throat},
                    (index + 1) % len(circuit.listed): diffuser
                    | {"half_angle": None, "area_ratio": None},
                },
            )
            what = f"Narrow the collector of {place.name} from {place.outlet} to {throat}"
            cost = f"{following.name} starts from it. Keep a flared mouth, to catch a model's wake."
            yield Proposal("collector", what, parts, cost)


def bellmouth(subject: Subject) -> Iterator[Proposal]:
    first = subject.circuit.placements[0]
    if first.component.admits:
        radius = subject.circuit.stock.at_least(_ROUND_LIP * first.inlet.hydraulic_diameter)
        parts = [part for part in subject.circuit.named_components() if not part.admits]
        name = first.name if first is subject.circuit.listed[0] else "Inlet"
        what = f"Round the lip of {name} to a radius of {as_cut(radius)}"
        yield Proposal(
            "bellmouth", what, [Inlet(name=name, inlet=first.inlet, radius=radius), *parts]
        )


def exit_diffuser(subject: Subject) -> Iterator[Proposal]:
    """Propose the widest exit diffuser that the room holds. None follows a free jet."""
    circuit = subject.circuit
    if (
        not circuit.placements[-1].component.discharges
        or circuit.placements[-2:][0].component.open_jet
    ):
        return
    for ratio in _EXIT_AREA_RATIOS:
        proposal = _wider_exit(circuit, ratio)
        if fits_the_room(circuit, evolve(circuit, components=tuple(proposal.components))):
            break
    yield proposal


def _wider_exit(circuit: Circuit, area_ratio: float) -> Proposal:
    way_out = circuit.placements[-1]
    end = len(circuit.components) - circuit.components[-1].discharges
    stock, last = circuit.stock, circuit.listed[end - 1]
    outlet = stock.cut(resized(way_out.inlet, math.sqrt(area_ratio)))
    if end and last.component.diffuses and not getattr(last.component, "screens", ()):
        length = max(
            stock.at_least(cone_length(last.inlet, outlet, USUAL_ANGLE / 2)), float(last.length)
        )
        sizes = {"outlet": outlet, "length": length, "half_angle": None}
        what = f"Widen {last.name} from {last.outlet} to {outlet}, over {as_cut(length)}"
        parts = changed(circuit, {end - 1: sizes})
        return Proposal("exit diffuser", what, parts, added_length=length - float(last.length))
    length = stock.at_least(cone_length(way_out.inlet, outlet, USUAL_ANGLE / 2))
    parts = circuit.named_components()
    parts.insert(end, Diffuser(name="Exit diffuser", outlet=outlet, length=length))
    what = (
        f"Add a diffuser after {last.name}, from {way_out.inlet} to {outlet} over {as_cut(length)}"
    )
    return Proposal("exit diffuser", what, parts, added_length=length)
