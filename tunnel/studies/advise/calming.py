"""The cheapest ways to meet a turbulence target: a honeycomb, screens, or a longer chamber."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product, takewhile
from typing import NamedTuple

from attrs import evolve

from tunnel.checks.design_rules import SCREEN_SPACING_DIAMETERS
from tunnel.checks.heating import HEATING
from tunnel.circuit.flow import turbulence
from tunnel.core.errors import InputError
from tunnel.core.findings import beyond
from tunnel.core.units import FRACTION, SMALL_LENGTH, show
from tunnel.core.wording import upper_first
from tunnel.model.circuit import Circuit, Result
from tunnel.model.design import Design
from tunnel.model.turbulence_target import Level, Target
from tunnel.parts import Component, Duct, Screen
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.stock import Mesh
from tunnel.parts.honeycomb import usual_honeycomb
from tunnel.parts.screens import SCREEN_SPACING_WIRES
from tunnel.studies.advise.options import Option, option_of
from tunnel.studies.advise.proposal import (
    Proposal,
    as_cut,
    facing_leg_lengthened,
    fits_the_room,
    from_its_inlet,
    unused_name,
)
from tunnel.studies.advise.state import State

LEAST_POWER, LEAST_LENGTH = "calmer flow", "calmer flow in less length"
_COARSEST_MESH = 16  # wires to the inch. A coarser screen sheds more than it is worth
_MOST_SCREENS = 4  # beyond about five in all, their own turbulence tells
_MORE_SETTLING = 0.5  # in diameters


class Calming(NamedTuple):
    """The ways to meet a target, that of least power first, or else why there is none."""

    ways: list[Option]
    why_none: str = ""


class Scheme(NamedTuple):
    """One set of changes to a settling chamber."""

    mesh: Mesh
    adds_a_honeycomb: bool
    swaps_the_last: bool  # its last screen is changed for one of this mesh
    lengthens: bool
    screens: int = 0  # that are added


class Trial(NamedTuple):
    proposal: Proposal
    result: Result
    missed: Level | None  # the first case in which it misses the target


def calming(state: State, target: Target) -> Calming:
    """Find the ways to meet a design's target in every case. There are none if it is met.

    A screen that one of the design's cases changes is kept, since that case is written for it.
    """
    result, circuit = state.result, state.design.circuit
    is_wanted = circuit.flow_quality.turbulence is not None and circuit.has_test_section
    if is_wanted and (flaws := turbulence.flaws(result)):
        reasons = turbulence.reasons(flaws)
        return Calming([], f"No way to the turbulence target can be worked out, since {reasons}.")
    if (today := target.first_missed(result)) is None:
        return Calming([])
    trials = list(_trials(circuit, target))
    meeting = [one for one in trials if one.missed is None]
    housed = [one for one in meeting if fits_the_room(circuit, one.result.circuit)]
    if not housed:
        return Calming([], _why_none(circuit, today, trials))
    ways = _cheapest(result, housed)
    return Calming([option_of(state, proposal, alone=False) for proposal in ways])


def _cheapest(today: Result, trials: list[Trial]) -> list[Proposal]:
    """Return the way of least power, and that of least length if it is another.

    Those that raise no new warning come before all that do.
    """

    def is_sound(trial: Trial) -> bool:
        found = beyond(trial.result.findings, today.findings)
        return all(one.level == "info" or one.rule in (HEATING, "site") for one in found)

    by_power = sorted(trials, key=lambda one: float(one.result.air_power))
    by_length = sorted(by_power, key=lambda one: one.proposal.added_length)
    thrifty, short = (next(filter(is_sound, order), order[0]) for order in (by_power, by_length))
    ways = [thrifty.proposal._replace(name=LEAST_POWER)]
    if short.proposal.added_length < thrifty.proposal.added_length:
        ways.append(short.proposal._replace(name=LEAST_LENGTH))
    return ways


def _why_none(circuit: Circuit, today: Level, trials: list[Trial]) -> str:
    misses = [one.missed for one in trials if one.missed is not None]
    nearest = min(misses, key=lambda one: float(one.share), default=today)
    wanted, floor = nearest.wanted, turbulence.floor(circuit)
    target = f"the turbulence target of {show(wanted, FRACTION)}"
    if len(misses) < len(trials):
        return f"More screens would meet {target}, but the room does not hold the longer tunnel."
    if wanted <= floor:
        return (
            f"No screens meet {target}: a tunnel of this kind is taken to have "
            f"{show(floor, FRACTION)} from sound and from the room alone."
        )
    reached = f" The best gives about {show(nearest.axial, FRACTION, 2)}." * bool(trials)
    return (
        f"A honeycomb and {_MOST_SCREENS} more screens do not meet {target}.{reached} It needs a "
        "wider settling chamber, for a larger contraction ratio."
    )


def _trials(circuit: Circuit, target: Target) -> Iterator[Trial]:
    """Yield each scheme with more and more screens, until it meets the target."""
    chamber, _ = _chamber(circuit)
    lacks_a_honeycomb = not any(one.component.straightens for one in circuit.conditioning_run)
    screens = [one.name for one in chamber if isinstance(one.component, Screen)]
    may_swap = bool(screens) and screens[-1] not in _changed_by_a_case(target.design)
    choices = {False, lacks_a_honeycomb}, {False, may_swap}, (False, True)
    meshes = [one for one in circuit.stock.meshes if one.wires >= _COARSEST_MESH]
    for scheme in (Scheme(*one) for one in product(meshes, *choices)):
        # With no screen to add or to change, every mesh gives the same scheme.
        fewest = int(not scheme.swaps_the_last and scheme.mesh != meshes[0])
        for count in range(fewest, _MOST_SCREENS + 1):
            with suppress(InputError):
                proposal = _proposal(circuit, scheme._replace(screens=count))
                parts = tuple(proposal.components)
                # What was measured on the old parts says nothing of which scheme is best.
                result = evolve(circuit, components=parts, calibrations=()).solve()
                yield (trial := Trial(proposal, result, target.first_missed(result)))
                if trial.missed is None:
                    break


def _changed_by_a_case(design: Design) -> set[str]:
    drawn, *others = (one.named_components() for one in design.circuits().values())
    return {part.name or "" for parts in others for part in drawn if part not in parts}


def _proposal(circuit: Circuit, scheme: Scheme) -> Proposal:
    chamber, end = _chamber(circuit)
    mesh, wire = scheme.mesh
    weave = f"{mesh} mesh in {show(wire, SMALL_LENGTH, 3)} wire"
    acting = [one for one in chamber if one.component.damps or one.component.straightens]
    behind = [*chamber, end][chamber.index(acting[-1]) + 1 if acting else 0]
    added: dict[str, list[Component]] = {behind.name: _screens(circuit, behind, scheme)}
    parts, steps = circuit.named_components(), []
    if scheme.adds_a_honeycomb:
        first = [*chamber, end][0]
        honeycomb = usual_honeycomb(
            unused_name(circuit, "Added honeycomb"), first.inlet, circuit.stock
        )
        added[first.name] = [honeycomb, *added.get(first.name, [])]
        cell = show(honeycomb.cell, SMALL_LENGTH, 3)
        steps.append(f"add a honeycomb of {cell} cells ahead of {first.name}")
    if scheme.swaps_the_last:
        last = [one for one in chamber if isinstance(one.component, Screen)][-1]
        index = circuit.names.index(last.name)
        parts[index] = Screen(name=last.name, inlet=parts[index].inlet, wire=wire, mesh=mesh)
        steps.append(f"replace {last.name} with one of {weave}")
    if scheme.screens:
        count = "a screen" if scheme.screens == 1 else f"{scheme.screens} screens"
        steps.append(f"add {count} of {weave} ahead of {behind.name}")
    if scheme.lengthens:
        length = circuit.stock.at_least(_MORE_SETTLING * float(end.inlet.hydraulic_diameter))
        duct = Duct(name=unused_name(circuit, "Added settling length"), length=length)
        added[end.name] = [*added.get(end.name, []), duct]
        steps.append(f"add {as_cut(length)} of settling length")
    new = [part for group in added.values() for part in group]
    longer = sum(float(getattr(part, "length", 0.0)) for part in new)
    if longer:
        parts = facing_leg_lengthened(circuit, parts, circuit.names.index(end.name), longer)
    what = ", and ".join(steps)
    cost = "The facing leg grows too." * bool(longer and circuit.kind == "closed")
    return Proposal("", upper_first(what), _with(circuit, parts, added), cost, longer)


def _chamber(circuit: Circuit) -> tuple[list[Placement], Placement]:
    """Return the listed parts of the settling chamber, and the part that it leads into."""
    run = [*circuit.settling_run, circuit.working]
    ahead = list(takewhile(lambda one: not one.component.contracts, run[:-1]))
    chamber = [one for one in ahead if one.piece_of is None and not one.component.admits]
    end = run[len(ahead)].whole_name
    return chamber, circuit.listed[circuit.names.index(end)]


def _screens(circuit: Circuit, behind: Placement, scheme: Scheme) -> list[Component]:
    """Return the screens to add, each behind the gap that the one before it needs."""
    mesh, wire = scheme.mesh
    mixed = SCREEN_SPACING_DIAMETERS * float(behind.inlet.hydraulic_diameter)
    earlier = [one.component for one in circuit.conditioning_run if one.component.damps]
    wakes = [float(one.wake_length) for one in earlier[-1:]]
    if scheme.swaps_the_last:
        wakes = [SCREEN_SPACING_WIRES * wire]
    parts: list[Component] = []
    for number in range(1, scheme.screens + 1):
        if wakes:
            gap = circuit.stock.at_least(max(mixed, *wakes))
            parts.append(Duct(name=unused_name(circuit, f"Added gap {number}"), length=gap))
        parts.append(
            Screen(name=unused_name(circuit, f"Added screen {number}"), wire=wire, mesh=mesh)
        )
        wakes = [SCREEN_SPACING_WIRES * wire]
    return parts


def _with(
    circuit: Circuit, parts: list[Component], added: dict[str, list[Component]]
) -> list[Component]:
    """Return the parts, with those that are added ahead of the parts whose names they are under."""
    joined = [one for part in parts for one in (*added.get(part.name or "", ()), part)]
    return from_its_inlet(circuit, joined)
