"""Remedies for corners and bends."""

from collections.abc import Iterator
from typing import Any

from tunnel.parts import Bend, Corner, SharpBend
from tunnel.parts.corners import USUAL_CHORD
from tunnel.physics.losses import corners
from tunnel.physics.methods import METHODS
from tunnel.studies.advise.proposal import (
    Proposal,
    Subject,
    as_cut,
    changed,
    is_measured,
    named,
    span,
)

_LARGE_RADIUS = 0.25  # a share of a corner's width
_MINOR = 0.2  # a share of the worst corner's loss: too little to pay for new vanes


def better_vanes(subject: Subject) -> Iterator[Proposal]:
    circuit = subject.circuit
    more: dict[int, dict[str, Any]] = {}
    larger: dict[int, dict[str, Any]] = {}
    blind: dict[int, dict[str, Any]] = {}
    counts = []
    for index, place, corner in subject.each(Corner):
        if corner.vane is not None:
            continue
        by_formula = corner.chosen(METHODS[circuit.method], place) is corners.eckert
        radius = circuit.stock.nearest(_LARGE_RADIUS * place.span)
        if by_formula and corner.vane_gap(place) <= corners.WIDEST_GAP:
            if corner.vane_radius(place) < radius:
                larger[index] = {"radius": radius, "chord": None, "vanes": None}
            continue
        by_table: dict[str, Any] = {"correlation": "idelchik"}
        blind |= {index: by_table} if by_formula and not is_measured(circuit, place) else {}
        more[index] = by_table | {"vanes": "reduced"}
        counts.append(
            float(corners.vanes_in_set("reduced", corner.vane_radius(place) / place.span))
        )
        if corner.vane_radius(place) < radius:
            larger[index] = more[index] | {"radius": radius, "chord": None}

    baseline = changed(circuit, blind) if blind else None
    basis = " Both are by Idelchik's table: the design's formula cannot see wide gaps." * bool(
        blind
    )
    if more:
        count = span(counts, lambda one: f"{max(round(one), 1)}")
        what = f"Fit {count} vanes, Idelchik's reduced number, in {named(circuit, [*more])}"
        yield Proposal("more vanes", what, changed(circuit, more), basis.strip(), baseline=baseline)
    if larger:
        radii = span((one["radius"] for one in larger.values()), as_cut)
        what = f"Fit new vanes of radius {radii} in {named(circuit, [*larger])}"
        parts, cost = changed(circuit, blind | larger), f"Their wakes are longer.{basis}"
        yield Proposal("larger vanes", what, parts, cost, baseline=baseline)


def other_vanes(subject: Subject) -> Iterator[Proposal]:
    circuit = subject.circuit
    for old, new, cost in (
        (("none",), "sheet", ""),
        ((None, "sheet", "double_sheet"), "profiled", "They are moulded or extruded."),
    ):
        found = {index: place for index, place, one in subject.each(Corner) if one.vane in old}
        least = _MINOR * max(map(subject.loss_of, found), default=0.0)
        found = {index: at for index, at in found.items() if subject.loss_of(index) >= least}
        if found:
            chords = {i: circuit.stock.nearest(USUAL_CHORD * at.span) for i, at in found.items()}
            fresh = {"vane": new, "correlation": None, "vanes": None, "radius": None}
            parts = changed(circuit, {i: fresh | {"chord": chord} for i, chord in chords.items()})
            chord = span(chords.values(), as_cut)
            what = f"Fit {new} vanes of chord {chord} in {named(circuit, [*found])}"
            yield Proposal(f"{new} vanes", what, parts, cost)


def vanes_in_bends(subject: Subject) -> Iterator[Proposal]:
    for cls in () if subject.circuit.kind == "line" else (SharpBend, Bend):
        for index, place, bend in subject.each(cls):
            parts = subject.circuit.named_components()
            radius = subject.circuit.stock.nearest(_LARGE_RADIUS * place.span)
            parts[index] = Corner(
                name=place.name,
                inlet=bend.inlet,
                radius=radius,
                angle=bend.angle,
                turn=bend.turn,
                **bend.shell,
            )
            what = f"Make {place.name} a corner with vanes of radius {as_cut(radius)}"
            yield Proposal(f"vanes in {place.name}", what, parts)
