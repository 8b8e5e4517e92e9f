"""The changes to a circuit that may quieten it. Each can be made to any state of that circuit."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from attrs import evolve

from tunnel.circuit.recording import with_records
from tunnel.circuit.walls import wall_of
from tunnel.core.errors import InputError
from tunnel.core.units import SMALL_LENGTH, show
from tunnel.core.wording import lower_first
from tunnel.model.circuit import Circuit
from tunnel.model.design import Design
from tunnel.parts import Fan
from tunnel.parts.base.walled import Walled
from tunnel.studies.advise.plan import design_after
from tunnel.studies.advise.proposal import Proposal, changed, named, span
from tunnel.studies.noise.joints import stretches
from tunnel.studies.noise.records import BladeTone
from tunnel.studies.noise.silencing import silencer_in

BOTH_SIDES = "silencers on both sides"


class Measure(NamedTuple):
    """A way to change a circuit. It gives None where there is nothing to change."""

    name: str
    propose: Callable[[Circuit], Proposal | None]
    includes: tuple[str, ...] = ()  # the names of any others that it is made of


def measures(circuit: Circuit, length: float) -> list[Measure]:
    """Return the measures to try on a circuit, with silencers of a length in m."""
    singles = [
        Measure(f"silencer {side}", partial(silencer_in, side=side, length=length))
        for side in stretches(circuit)
    ]
    found = [*singles, Measure("lining", _lined), Measure("thicker walls", _thickened)]
    if pair := singles[:2]:
        names = tuple(one.name for one in pair)
        found.append(Measure(BOTH_SIDES, partial(_one_after_another, pair), names))
    return found


def carried_out(circuit: Circuit, proposal: Proposal) -> Circuit:
    """Return a circuit with a proposal's parts. A calibration stays with those that it measured."""
    return evolve(with_records(circuit), components=tuple(proposal.components))


def with_measures(design: Design, chosen: Sequence[Measure]) -> tuple[Design, list[str]]:
    """Return a design with measures carried out, and any of its cases that no longer apply."""
    circuit = design.circuit
    for measure in chosen:
        if (proposal := measure.propose(circuit)) is None:
            raise InputError(f"{measure.name}: the circuit as drawn has no place for it")
        circuit = carried_out(circuit, proposal)
    return design_after(design, evolve(design, circuit=circuit, cases=(), tolerances=()))


def with_struts(tone: BladeTone, circuit: Circuit) -> Proposal:
    """Propose the number of struts with which a blade tone does not travel."""
    parts = changed(circuit, {circuit.names.index(tone.name): {"struts": tone.quiet_struts}})
    what = f"Give {tone.name} {tone.quiet_struts} struts, in place of {tone.struts}"
    cost = "Its decibels are the most that it can gain: all that is estimated for the blade tone."
    if tone.quiet_blades:
        cost += f" A wheel of {tone.quiet_blades} blades would do the same."
    return Proposal(f"struts of {tone.name}", what, parts, cost)


def _one_after_another(pair: list[Measure], circuit: Circuit) -> Proposal | None:
    first = pair[0].propose(circuit)
    if first is None or (second := pair[1].propose(carried_out(circuit, first))) is None:
        return None
    what = f"{first.what}, and {lower_first(second.what)}"
    cost = max(first.cost, second.cost, key=len)
    return Proposal(
        BOTH_SIDES, what, second.components, cost, first.added_length + second.added_length
    )


def _lined(circuit: Circuit) -> Proposal | None:
    """Line all that may be: not the fan, the test section or what leads straight to it."""
    kept = {place.whole_name for place in circuit.settling_run} if circuit.has_test_section else ()
    parts, lined, lining = circuit.named_components(), [], circuit.stock.lining
    for index, place, part in circuit.each(Walled):
        is_hard = isinstance(part, Fan) or any(one.component.tests for one in place.pieces)
        if place.wall_area and part.lining is None and not (is_hard or place.name in kept):
            parts[index] = evolve(part, name=place.name, lining=lining, roughness=None)
            lined.append(index)
    if not lined:
        return None
    what = f"Line {named(circuit, lined)} with {show(lining, SMALL_LENGTH, 2)} of faced absorbent"
    cost = "It lies outside the sections as drawn."
    if circuit.names[lined[-1]] not in what:
        cost += f" The parts are {', '.join(circuit.names[index] for index in lined)}."
    return Proposal("lining", what, parts, cost)


def _thickened(circuit: Circuit) -> Proposal | None:
    parts, doubled = circuit.named_components(), []
    for index, place, part in circuit.each(Walled):
        if place.wall_area:
            doubled.append(circuit.stock.at_least(2 * wall_of(place, circuit).thickness))
            parts[index] = evolve(part, name=place.name, wall_thickness=doubled[-1])
    if not doubled:
        return None
    sizes = span(doubled, lambda one: show(one, SMALL_LENGTH, 3))
    return Proposal("thicker walls", f"Double the thickness of the walls, to {sizes}", parts)
