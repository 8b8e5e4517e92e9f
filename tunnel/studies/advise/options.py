"""The changes that can be made to a tunnel, each as the tunnel that results."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from attrs import evolve

from tunnel.circuit.basis import EXPECTED
from tunnel.circuit.recording import with_records
from tunnel.core.errors import InputError
from tunnel.core.progress import step_by_step
from tunnel.core.units import ANGLE, BORE, SHAFT_SPEED, show
from tunnel.facility.plant import Plant
from tunnel.facility.resolve import resolve
from tunnel.fans.curves.interpolation import at_pitch, quoted_angles
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.selection.rating import rated
from tunnel.model.circuit import Circuit
from tunnel.parts import Component
from tunnel.parts.base.walled import Walled
from tunnel.parts.datasheet import Datasheet
from tunnel.studies.advise.proposal import Proposal, Subject, fits_the_room
from tunnel.studies.advise.remedies import REMEDIES
from tunnel.studies.advise.state import POOR_FAN, State

NEW_FAN = "new fan"


class Option(NamedTuple):
    """One remedy, with the tunnel before and after it."""

    name: str
    what: str
    before: State
    after: State
    cost: str = ""
    added_length: float = 0.0
    renewed: Sequence[str] = ()
    is_of_the_fan: bool = False

    @property
    def price(self) -> float | None:
        """The price that the design gives for it."""
        cost = self.before.design.cost
        return cost.price_of("remedy", self.name) if cost else None

    @property
    def rebuilt(self) -> set[str]:
        """The parts that it makes, replaces or removes. Smoothing a wall is none of these."""
        old, new = (
            {
                (one.name, evolve(one, roughness=None) if isinstance(one, Walled) else one)
                for one in state.design.circuit.named_components()
            }
            for state in (self.before, self.after)
        )
        return {name or "" for name, _ in old ^ new} | set(self.renewed)


def fan_options(state: State) -> Iterator[Option]:
    """Yield another blade angle, an inverter and a new fan, if the fan has a curve or is poor."""
    fans, circuit = state.plant.fans, state.design.circuit
    if fans is not None:
        yield from _blade_angles(state, fans)
        if not fans.variable:
            yield _inverter(state, fans)
    is_a_product = fans is not None and fans.curve.is_real
    is_poor = (
        fans is None and state.plant.assumed is None and circuit.heat.fan_efficiency < POOR_FAN
    )
    if circuit.fluid.is_air and (is_poor or is_a_product):
        with suppress(InputError):
            yield from _new_fan(state)


def _blade_angles(state: State, fans: InstalledFans) -> Iterator[Option]:
    curve, design = fans.curve, state.design
    if not curve.pitches or curve.blade_angle is None:
        return
    tried = []
    for angle in quoted_angles(curve):
        reset = evolve(fans, group=fans.group.with_lead(curve=at_pitch(curve, angle)))
        stated = evolve(design, curve=evolve(design.curve, blade_angle=angle))
        after = evolve(state, plant=evolve(state.plant, design=stated, fans=reset))
        if after.input_power is not None and _fast_enough(state, after):
            tried.append((after.input_power, angle, after))
    if tried:
        _, angle, after = min(tried, key=lambda one: one[0])
        what = (
            f"Reset the blades from {show(curve.blade_angle, ANGLE, 3)} to {show(angle, ANGLE, 3)}"
        )
        yield Option("blade angle", what, state, after, is_of_the_fan=True)


def _fast_enough(before: State, after: State) -> bool:
    return (after.top_speed or 0) >= min(float(before.result.speed), before.top_speed or 0)


def _inverter(state: State, fans: InstalledFans) -> Option:
    design = evolve(state.design, selection=evolve(state.design.selection, drive="variable"))
    varied = rated(evolve(fans, criteria=evolve(fans.criteria, drive="variable"), variable=True))
    after = evolve(state, plant=evolve(state.plant, design=design, fans=varied))
    what = f"Drive {fans.curve.name} by an inverter, in place of throttling it"
    cost = "Check that the motor is rated for one."
    return Option("inverter", what, state, after, cost, is_of_the_fan=True)


def _new_fan(state: State) -> Iterator[Option]:
    design = state.design
    bare = evolve(design, curve=Datasheet(), selection=evolve(design.selection, drive="variable"))
    # A tunnel that has no cooling added today gets none for the sake of its new fan.
    facility = resolve(bare if state.plant.cooling else bare.changed({"heat.cooling": "none"}))
    chosen = facility.fan
    if chosen is not None and chosen.diameter and chosen.rpm:
        what = (
            f"Fit a {show(chosen.diameter, BORE, 3)} {chosen.curve.kind} fan "
            f"at {show(chosen.rpm, SHAFT_SPEED, 3)}, on an inverter"
        )
        cost = "It is a generic model: confirm it with a vendor."
        cost += f" It reshapes {' and '.join(chosen.changes)}." * bool(chosen.changes)
        with_new_fan = bare.changed({"heat.fan_efficiency": round(chosen.efficiency or 1.0, 3)})
        plant = Plant(design=with_new_fan, cooling=facility.cooling, fans=facility.fans)
        after = evolve(state, plant=plant, present_input=None)
        yield Option(NEW_FAN, what, state, after, cost, is_of_the_fan=True)


def circuit_options(
    state: State, *, alone: bool = True, spared: Collection[str] = (), named: str | None = None
) -> Iterator[Option]:
    """Yield each remedy of the circuit that fits its room, or only the one that is `named`.

    If they are not tried `alone`, all start from this very state, so that their steps add up.
    """
    for proposal in _proposals(state, spared):
        with suppress(InputError):
            if named in (None, proposal.name) and _fits(state, proposal):
                yield option_of(state, proposal, alone=alone)


def too_large(state: State) -> list[str]:
    """Return the names of the remedies that are left out, since the room does not hold them."""
    if not state.design.circuit.site.has_room:
        return []
    return [one.name for one in _proposals(state, ()) if not _fits(state, one)]


def _proposals(state: State, spared: Collection[str]) -> Iterator[Proposal]:
    for remedy in step_by_step("Trying remedies", REMEDIES):
        yield from remedy(Subject(state.result, spared))


def _fits(state: State, proposal: Proposal) -> bool:
    circuit = state.design.circuit
    if circuit.site.has_room:
        with suppress(InputError):  # one that cannot be built is left out for that reason
            return fits_the_room(circuit, evolve(circuit, components=tuple(proposal.components)))
    return True


def option_of(state: State, proposal: Proposal, *, alone: bool) -> Option:
    """Return a proposal with the tunnel before and after it."""
    circuit, before = state.design.circuit, state
    # A measured k is a loss as built, so what replaces it must be too.
    given = {part.name for part in circuit.named_components() if part.k is not None}
    if alone and given - {part.name for part in proposal.components if part.k is not None}:
        before = evolve(state, basis=EXPECTED)
    if alone and proposal.baseline is not None:
        before = before.with_circuit(_rebuilt(circuit, proposal.baseline, set()))
    after = before.with_circuit(_rebuilt(circuit, proposal.components, set(proposal.renewed)))
    after.result  # noqa: B018 - one that cannot be built raises here
    return Option(
        proposal.name,
        proposal.what,
        before,
        after,
        proposal.cost,
        proposal.added_length,
        proposal.renewed,
    )


def _rebuilt(circuit: Circuit, components: list[Component], renewed: set[str]) -> Circuit:
    kept = (
        evolve(one, parts=tuple(part for part in one.parts if part.name not in renewed))
        for one in circuit.calibrations
    )
    calibrations = tuple(one for one in kept if one.parts)
    return with_records(evolve(circuit, components=tuple(components), calibrations=calibrations))
