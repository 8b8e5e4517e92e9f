"""Remedies that keep a part's size: its repair, its finish and its contour."""

from collections.abc import Iterator

from tunnel.core.units import SMALL_LENGTH, show
from tunnel.parts import Contraction
from tunnel.parts.base.walled import Walled
from tunnel.studies.advise.proposal import Proposal, Subject, as_cut, changed, named, span

_WORN = 1.35  # a measured loss over the method's: beyond what workmanship explains
_MOST_RENEWED = 6  # parts, in a stretch that can be called one fault


def renewals(subject: Subject) -> Iterator[Proposal]:
    """Propose to restore each part that was measured to lose far more than a sound one."""
    circuit = subject.circuit
    for calibration in (one for one in circuit.calibrations if one.factor > _WORN):
        worn = [
            i for i, at in enumerate(circuit.listed) if circuit.calibration_of(at) is calibration
        ]
        if 0 < len(worn) <= min(_MOST_RENEWED, (len(circuit.listed) + 1) // 2):
            what = f"Restore {calibration.applies_to} to the drawing"
            cost = "Look for dirt, damage, steps and leaks."
            names = [circuit.listed[index].name for index in worn]
            parts = circuit.named_components()
            yield Proposal(f"restore {calibration.applies_to}", what, parts, cost, renewed=names)


def walls(subject: Subject) -> Iterator[Proposal]:
    circuit = subject.circuit
    rough = {
        index: place
        for index, place, part in circuit.each(Walled)
        if place.roughness > 0 and place.wall_area > 0 and part.k is None
        if place.lining is None and not subject.is_a_fetch(index)  # paint would seal a lining
    }
    if rough:
        now = span(
            (float(at.roughness) for at in rough.values()), lambda one: show(one, SMALL_LENGTH, 2)
        )
        what = f"Fill and paint the walls of {named(circuit, [*rough])}, now {now} rough"
        yield Proposal(
            "smooth walls", what, changed(circuit, {i: {"roughness": 0.0} for i in rough})
        )
    for index, place, _ in subject.each(Contraction):
        if place.component.role == "straight_contraction":
            parts = changed(circuit, {index: {"shape": "fifth_order", "correlation": None}})
            what = f"Give {place.name} a fifth-order contour, over its {as_cut(place.length)}"
            yield Proposal(f"contour {place.name}", what, parts)
