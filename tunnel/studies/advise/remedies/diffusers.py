"""Remedies that make a diffuser gentler."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve

from tunnel.checks.design_rules import SEPARATION_ANGLE, STEADY_ANGLE, USUAL_ANGLE
from tunnel.circuit import layout
from tunnel.core.arrays import Real
from tunnel.core.changes import apply
from tunnel.core.units import ANGLE, show
from tunnel.model.circuit import Circuit
from tunnel.parts import Component, Diffuser, DiffuserScreen, Duct, Nozzle
from tunnel.parts.transitions import cone_angle, cone_length
from tunnel.studies.advise.proposal import Proposal, Subject, changed, metres
from tunnel.studies.advise.remedies.obstacles import OPEN_POROSITY


def gentler_diffusers(subject: Subject) -> Iterator[Proposal]:
    circuit = subject.circuit
    for index, place, diffuser in subject.each(Diffuser):
        if diffuser.screens:  # it is short by intent
            continue
        angle = USUAL_ANGLE if cone_angle(place) > 1.01 * USUAL_ANGLE else STEADY_ANGLE
        length = float(cone_length(place.inlet, place.outlet, angle / 2))
        extra = length - float(place.length)
        if extra > 0.01 * length:
            parts = changed(circuit, {index: {"length": length, "half_angle": None}})
            what = (
                f"Lengthen {place.name} from {metres(place.length)} to {metres(length)}, "
                f"for {show(angle, ANGLE)}"
            )
            cost = "The facing leg grows too." * (circuit.kind == "closed")
            parts = _facing_leg_lengthened(circuit, parts, index, extra)
            yield Proposal(f"lengthen {place.name}", what, parts, cost, extra)
        if cone_angle(place) > SEPARATION_ANGLE:
            screens = (DiffuserScreen(porosity=OPEN_POROSITY),) * 2
            parts = changed(circuit, {index: {"screens": screens, "correlation": None}})
            what = f"Put two screens of porosity {OPEN_POROSITY} in {place.name}"
            yield Proposal(f"screens in {place.name}", what, parts, "Its loss is an estimate.")


def _facing_leg_lengthened(
    circuit: Circuit, parts: list[Component], index: int, extra: float
) -> list[Component]:
    """Add a duct where the facing leg is widest, so that a loop still closes."""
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
    added = Duct(name=f"Length for {parts[index].name}", length=extra)
    taken = added.name in circuit.names
    return [
        *parts[: widest + 1],
        evolve(added, name=None) if taken else added,
        *parts[widest + 1 :],
    ]


def ducts_into_diffusers(subject: Subject) -> Iterator[Proposal]:
    for index, place, _ in subject.each(Diffuser):
        for other in (index - 1, index + 1):
            yield from _taking_duct(subject, index, other, place.name, "length", place.length)
    for index, place, nozzle in subject.each(Nozzle):
        what, length = f"the divergent of {place.name}", nozzle.divergent_length
        yield from _taking_duct(subject, index, index + 1, what, "divergent_length", length)


def _taking_duct(
    subject: Subject, index: int, other: int, what: str, key: str, length: Real
) -> Iterator[Proposal]:
    """Propose that part `index` take the length of part `other`, if that is a plain duct.

    The sum goes under `key`. A duct that settles the flow ahead of the test section is kept.
    """
    circuit = subject.circuit
    duct = next((duct for at, _, duct in circuit.each(Duct) if at == other), None)
    if duct is None or duct.inlet is not None or duct.rise:
        return
    if not (circuit.has_test_section and circuit.listed[other] in circuit.settling_run):
        parts = changed(circuit, {index: {}})
        parts[index] = apply(parts[index], {(key,): length + duct.length})
        name, longer = parts.pop(other).name, metres(length + duct.length)
        what = f"Let {what} take the length of {name}"
        yield Proposal(f"absorb {name}", what, parts, f"It becomes {longer} long, and {name} goes.")
