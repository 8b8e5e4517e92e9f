"""The standard remedies. Each proposes changed components, and says what else that costs."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
from attrs import evolve

from tunnel.checks.design_rules import SEPARATION_ANGLE, STEADY_ANGLE, USUAL_ANGLE
from tunnel.circuit import layout
from tunnel.core.arrays import Real
from tunnel.core.changes import apply
from tunnel.core.units import ANGLE, LENGTH, SMALL_LENGTH, show
from tunnel.model.circuit import Circuit
from tunnel.parts import (
    Bend,
    Component,
    Contraction,
    Corner,
    Diffuser,
    DiffuserScreen,
    Duct,
    Fan,
    Honeycomb,
    Inlet,
    Nozzle,
    Screen,
    SharpBend,
    Silencer,
    TestSection,
)
from tunnel.parts.base.component import Walled
from tunnel.parts.base.sections import resized
from tunnel.parts.corners import USUAL_CHORD
from tunnel.parts.ducts import FILLED_COLLECTOR
from tunnel.parts.transitions import cone_angle, cone_length
from tunnel.physics.losses import corners
from tunnel.physics.methods import METHODS
from tunnel.studies.advise.proposal import (
    Proposal,
    Subject,
    changed,
    fits_the_room,
    is_measured,
    named,
)

_OPEN_POROSITY = 0.7
_SHORT_HONEYCOMB = 6.0  # cells
_LARGE_RADIUS = 0.25  # a share of a corner's width
_ROUND_LIP = 0.2  # a share of the hydraulic diameter
_EXIT_AREA_RATIOS = (2.0, 1.75, 1.5, 1.25)  # the first that fits the room is proposed
_WORTH_NARROWING = 0.05  # a share of a collector's area
_WORN = 1.35  # a measured loss over the method's: beyond what workmanship explains
_MINOR = 0.2  # a share of the worst corner's loss: too little to pay for new vanes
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
        radius = round(_LARGE_RADIUS * float(place.span), 3)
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
        count = _span(counts, lambda one: f"{max(round(one), 1)}")
        what = f"Fit {count} vanes, Idelchik's reduced number, in {named(circuit, [*more])}"
        yield Proposal("more vanes", what, changed(circuit, more), basis.strip(), baseline=baseline)
    if larger:
        radii = _span((one["radius"] for one in larger.values()), _metres)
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
            chords = {i: round(USUAL_CHORD * float(place.span), 3) for i, place in found.items()}
            fresh = {"vane": new, "correlation": None, "vanes": None, "radius": None}
            parts = changed(circuit, {i: fresh | {"chord": chord} for i, chord in chords.items()})
            chord = _span(chords.values(), _metres)
            what = f"Fit {new} vanes of chord {chord} in {named(circuit, [*found])}"
            yield Proposal(f"{new} vanes", what, parts, cost)


def vanes_in_bends(subject: Subject) -> Iterator[Proposal]:
    for cls in () if subject.circuit.kind == "line" else (SharpBend, Bend):
        for index, place, bend in subject.each(cls):
            parts, radius = subject.circuit.named_components(), _LARGE_RADIUS * place.span
            parts[index] = Corner(
                name=place.name, inlet=bend.inlet, radius=radius, angle=bend.angle, turn=bend.turn
            )
            what = f"Make {place.name} a corner with vanes of radius {_metres(radius)}"
            yield Proposal(f"vanes in {place.name}", what, parts)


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
                f"Lengthen {place.name} from {_metres(place.length)} to {_metres(length)}, "
                f"for {show(angle, ANGLE)}"
            )
            cost = "The facing leg grows too." * (circuit.kind == "closed")
            parts = _facing_leg_lengthened(circuit, parts, index, extra)
            yield Proposal(f"lengthen {place.name}", what, parts, cost, extra)
        if cone_angle(place) > SEPARATION_ANGLE:
            screens = (DiffuserScreen(porosity=_OPEN_POROSITY),) * 2
            parts = changed(circuit, {index: {"screens": screens, "correlation": None}})
            what = f"Put two screens of porosity {_OPEN_POROSITY} in {place.name}"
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
        name, longer = parts.pop(other).name, _metres(length + duct.length)
        what = f"Let {what} take the length of {name}"
        yield Proposal(f"absorb {name}", what, parts, f"It becomes {longer} long, and {name} goes.")


def open_screens(subject: Subject) -> Iterator[Proposal]:
    for index, place, screen in subject.each(Screen):
        if screen.porosity is None or screen.porosity >= _OPEN_POROSITY - 0.01:
            continue
        what = (
            f"Open {place.name} from porosity {show(screen.porosity, digits=2)} to {_OPEN_POROSITY}"
        )
        if screen.wire is not None:
            pitch = screen.wire / (1 - math.sqrt(_OPEN_POROSITY))
            what += f", a pitch of {show(pitch, SMALL_LENGTH, 3)}"
        opened = {"porosity": _OPEN_POROSITY, "pitch": None, "mesh": None}
        yield Proposal(f"open {place.name}", what, changed(subject.circuit, {index: opened}))


def honeycombs(subject: Subject) -> Iterator[Proposal]:
    circuit = subject.circuit
    for index, place, comb in subject.each(Honeycomb):
        if comb.length > 1.05 * _SHORT_HONEYCOMB * comb.cell:
            cell = comb.length / _SHORT_HONEYCOMB
            sizes = [show(one, SMALL_LENGTH, 3) for one in (comb.cell, cell)]
            what = f"Widen the cells of {place.name} from {sizes[0]} to {sizes[1]}"
            parts = changed(circuit, {index: {"cell": cell}})
            yield Proposal(f"cells of {place.name}", what, parts, "Larger eddies pass.")
        if index > 1 and circuit.components[index - 1].contracts:
            parts = changed(circuit, {index: {}})
            parts[index - 1 : index + 1] = parts[index], parts[index - 1]
            wider = circuit.listed[index - 1].inlet
            what = f"Move {place.name} ahead of {parts[index].name}, where it is {wider}"
            yield Proposal(f"move {place.name}", what, parts, "The flow gains too.")


def fairings(subject: Subject) -> Iterator[Proposal]:
    circuit = subject.circuit
    for index, place, fan in subject.each(Fan):
        if fan.strut_shape == "round":
            what = f"Streamline the {fan.struts:g} round struts of {place.name}"
            parts = changed(circuit, {index: {"strut_shape": "streamlined"}})
            yield Proposal(f"struts of {place.name}", what, parts)
    for index, place, silencer in subject.each(Silencer):
        if silencer.nose == "square" and silencer.pressure_loss is None:
            thickness = show(silencer.thickness, SMALL_LENGTH, 3)
            what = f"Round the noses of the {thickness} splitters in {place.name}"
            yield Proposal(
                f"noses of {place.name}", what, changed(circuit, {index: {"nose": "round"}})
            )


def walls(subject: Subject) -> Iterator[Proposal]:
    circuit = subject.circuit
    rough = {
        index: place
        for index, place, part in circuit.each(Walled)
        if place.roughness > 0 and place.wall_area > 0 and part.k is None
        if not subject.is_a_fetch(index)
    }
    if rough:
        now = _span(
            (float(at.roughness) for at in rough.values()), lambda one: show(one, SMALL_LENGTH, 2)
        )
        what = f"Fill and paint the walls of {named(circuit, [*rough])}, now {now} rough"
        yield Proposal(
            "smooth walls", what, changed(circuit, {i: {"roughness": 0.0} for i in rough})
        )
    for index, place, _ in subject.each(Contraction):
        if place.component.role == "straight_contraction":
            parts = changed(circuit, {index: {"shape": "fifth_order", "correlation": None}})
            what = f"Give {place.name} a fifth-order contour, over its {_metres(place.length)}"
            yield Proposal(f"contour {place.name}", what, parts)


def collector(subject: Subject) -> Iterator[Proposal]:
    """Propose to narrow an open jet's collector to what the jet fills. The jet stays open."""
    circuit = subject.circuit
    for index, place, section in subject.each(TestSection):
        following = circuit.listed[(index + 1) % len(circuit.listed)]
        width = float(place.inlet.width)
        to_the_millimetre = math.floor(1000 * width * math.sqrt(FILLED_COLLECTOR)) / 1000
        throat = resized(place.inlet, max(to_the_millimetre / width, 1.0))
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


def _span(values: Iterable[float], write: Callable[[float], str]) -> str:
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(map(write, (ordered[0], ordered[-1]))))


def bellmouth(subject: Subject) -> Iterator[Proposal]:
    first = subject.circuit.placements[0]
    if first.component.admits:
        radius = _ROUND_LIP * first.inlet.hydraulic_diameter
        parts = [part for part in subject.circuit.named_components() if not part.admits]
        name = first.name if first is subject.circuit.listed[0] else "Inlet"
        what = f"Round the lip of {name} to a radius of {_metres(radius)}"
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
    outlet, last = resized(way_out.inlet, math.sqrt(area_ratio)), circuit.listed[end - 1]
    if end and last.component.diffuses and not getattr(last.component, "screens", ()):
        length = max(float(cone_length(last.inlet, outlet, USUAL_ANGLE / 2)), float(last.length))
        sizes = {"outlet": outlet, "length": length, "half_angle": None}
        what = f"Widen {last.name} from {last.outlet} to {outlet}, over {_metres(length)}"
        parts = changed(circuit, {end - 1: sizes})
        return Proposal("exit diffuser", what, parts, added_length=length - float(last.length))
    length = float(cone_length(way_out.inlet, outlet, USUAL_ANGLE / 2))
    parts = circuit.named_components()
    parts.insert(end, Diffuser(name="Exit diffuser", outlet=outlet, length=length))
    what = (
        f"Add a diffuser after {last.name}, from {way_out.inlet} to {outlet} over {_metres(length)}"
    )
    return Proposal("exit diffuser", what, parts, added_length=length)


def _metres(value: Real) -> str:
    return show(value, LENGTH, 3)


REMEDIES: tuple[Callable[[Subject], Iterator[Proposal]], ...] = (
    renewals,
    better_vanes,
    other_vanes,
    vanes_in_bends,
    gentler_diffusers,
    ducts_into_diffusers,
    open_screens,
    honeycombs,
    fairings,
    walls,
    collector,
    bellmouth,
    exit_diffuser,
)
