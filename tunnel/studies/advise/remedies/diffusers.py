"""Remedies that make a diffuser gentler."""

from collections.abc import Iterator

from tunnel.circuit.flow.diffusers import diffusions
from tunnel.core.arrays import Real
from tunnel.core.changes import apply
from tunnel.core.units import ANGLE, show
from tunnel.parts import Diffuser, DiffuserScreen, Duct, Nozzle
from tunnel.parts.base.cones import cone_length
from tunnel.studies.advise.proposal import Proposal, Subject, as_cut, changed, facing_leg_lengthened
from tunnel.studies.advise.remedies.obstacles import OPEN_POROSITY


def gentler_diffusers(subject: Subject) -> Iterator[Proposal]:
    circuit = subject.circuit
    judged = {id(one.place): one for one in diffusions(subject.result)}
    for index, place, diffuser in subject.each(Diffuser):
        if diffuser.screens:  # it is short by intent
            continue
        diffusion = judged[id(place)]
        gentle = float(diffusion.gentle_angle())
        angle = gentle if diffusion.angle > 1.01 * gentle else float(diffusion.steady_angle())
        length = circuit.stock.at_least(cone_length(place.inlet, place.outlet, angle / 2))
        extra = round(length - float(place.length), 9)
        if extra > 0.01 * length:
            parts = changed(circuit, {index: {"length": length, "half_angle": None}})
            what = (
                f"Lengthen {place.name} from {as_cut(place.length)} to {as_cut(length)}, "
                f"for {show(angle, ANGLE)}"
            )
            cost = "The facing leg grows too." * (circuit.kind == "closed")
            parts = facing_leg_lengthened(circuit, parts, index, extra)
            yield Proposal(f"lengthen {place.name}", what, parts, cost, extra)
        if diffusion.angle > diffusion.separation_angle:
            screens = (DiffuserScreen(porosity=OPEN_POROSITY),) * 2
            parts = changed(circuit, {index: {"screens": screens, "correlation": None}})
            what = f"Put two screens of porosity {OPEN_POROSITY} in {place.name}"
            yield Proposal(f"screens in {place.name}", what, parts, "Its loss is an estimate.")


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
        name, longer = parts.pop(other).name, as_cut(length + duct.length)
        what = f"Let {what} take the length of {name}"
        yield Proposal(f"absorb {name}", what, parts, f"It becomes {longer} long, and {name} goes.")
