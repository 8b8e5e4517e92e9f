"""Put fans into a circuit. The circuit stays as drawn, but for the transitions that touch them."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from attrs import evolve

from tunnel.circuit.chain import Chain
from tunnel.core.findings import Finding
from tunnel.core.units import AREA, FRACTION, LENGTH, show
from tunnel.fans.installation import casing
from tunnel.fans.installation.casing import Change
from tunnel.fans.installation.connection_losses import (
    SYSTEM_EFFECT,
    Junction,
    Resistance,
    step,
    swirl_loss,
)
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.performance.section_fans import SectionFans
from tunnel.fans.settings.criteria import Criteria
from tunnel.parts import Fan
from tunnel.parts.base.placement import Placement
from tunnel.physics.losses.nacelles import tail_cone_k, tail_factor

_SCROLL_SIZE = 1.7  # in wheel diameters: an estimate


@lru_cache(maxsize=4)
def findings_with_any_fan(circuit: Chain) -> list[Finding]:
    """Return what lies beside any fan that matches the drawn casing."""
    plain = with_placeholder_fans(circuit)
    return list(plain.findings(plain.solve()))


def with_placeholder_fans(circuit: Chain) -> Installation:
    """Return the circuit with fans that match its drawn casing, so that nothing is reshaped."""
    return install(circuit, [None] * max(len(circuit.fans), 1), Criteria())


def install(drawn: Chain, lineup: Sequence[SectionFans | None], criteria: Criteria) -> Installation:
    """Install fans in a circuit, and reshape the transitions beside them.

    `lineup` has one entry for each fan section, or one if there is none. None stands for a fan that
    matches the drawn casing.
    """
    sections = casing.fan_sections(drawn)
    if not drawn.fluid.is_air:
        # A pump is rated from flange to flange, and the effects of a fan's ducts are not its own.
        indices = [index for index, _, _ in sections] or [drawn.working_index]
        plain = (Junction(index=one, inlet_area=0.0, outlet_area=0.0) for one in indices)
        return Installation(drawn=drawn, circuit=drawn, junctions=tuple(plain))
    if not sections:
        return _unplaced(drawn, lineup[0])
    circuit, changes = drawn, list[Change]()
    for (index, place, _), fans in zip(sections, lineup, strict=True):
        if fans is not None and not criteria.keep_casing:
            circuit, made = casing.reshaped(circuit, index, *casing.wanted_ends(place, fans))
            changes += made
    ports = {
        index: _ports(circuit.placements[index], fans)
        for (index, _, _), fans in zip(sections, lineup, strict=True)
    }
    notes: list[str] = []
    junctions = [
        _junction(circuit, section, fans, ports, criteria, notes)
        for section, fans in zip(sections, lineup, strict=True)
    ]
    return Installation(
        drawn=drawn,
        circuit=circuit,
        junctions=tuple(junctions),
        changes=tuple(changes),
        notes=tuple(dict.fromkeys(notes)),
    )


def _unplaced(circuit: Chain, fans: SectionFans | None) -> Installation:
    """Install fans in a circuit with no fan section, where only an outlet of known size counts."""
    places, note = circuit.placements, "The design has no fan section, so fit is not checked."
    junction = Junction(index=circuit.working_index, inlet_area=0.0, outlet_area=0.0)
    if fans is not None and fans.curve.outlet_area is not None:
        outlet = fans.bank.abreast * fans.curve.outlet_area
        widest = max(places, key=lambda place: float(place.outlet.area))
        host = widest if circuit.kind == "closed" else places[-1]
        if host.component.discharges:
            if fans.curve.generic:  # the search would take a giant wheel as a diffuser with no loss
                outlet = min(outlet, float(host.inlet.area))
            junction = evolve(junction, outlet_area=outlet, exit=len(places) - 1)
            note += " The fan is taken to blow into the room, at the end."
        else:
            way_out = step("Step out of the fan", outlet, float(host.outlet.area))
            junction = evolve(junction, outlet_area=outlet, resistances=(way_out,))
            note += f" The fan is taken to blow into the outlet of {host.name}."
    return Installation(drawn=circuit, circuit=circuit, junctions=(junction,), notes=(note,))


def _ports(place: Placement, fans: SectionFans | None) -> tuple[float, float]:
    """Return the inlet's and the outlet's area, in m².

    An in-line fan's are its wheel's, unless stated.
    """
    drawn = float(place.inlet.area), float(place.outlet.area)
    if fans is None:
        return drawn
    curve, count = fans.curve, fans.bank.abreast
    wheel = None if curve.is_scroll or curve.diameter is None else math.pi / 4 * curve.diameter**2
    inlet, outlet = curve.inlet_area or wheel, curve.outlet_area or wheel
    return count * inlet if inlet else drawn[0], count * outlet if outlet else drawn[1]


def _junction(
    circuit: Chain,
    section: tuple[int, Placement, Fan],
    fans: SectionFans | None,
    ports: dict[int, tuple[float, float]],
    criteria: Criteria,
    notes: list[str],
) -> Junction:
    (index, drawn, fan), places = section, circuit.placements
    inlet, outlet = ports[index]
    before, after = (next(circuit.walk(index, side), None) for side in (-1, 1))
    resistances, bell, way_out = [], None, None

    from_room = circuit.kind == "open" if before is None else places[before].component.admits
    if from_room:
        bell = before if before is not None and places[before].component.k is None else None
        notes.append("It draws straight from the room, and its curve holds its own inlet's loss.")
    elif before not in ports:  # a fan just ahead counts the step between the two
        duct = places[index].inlet if before is None else places[before].outlet
        resistances.append(step("Step into the fan", float(duct.area), inlet))

    if after is not None and places[after].component.discharges:
        way_out = after
        notes.append(
            "It blows straight into the room, so its own jet is lost in place of the exit's."
        )
    else:
        duct = places[index].outlet if after is None else places[after].inlet
        into = ports[after][0] if after in ports else float(duct.area)
        resistances.append(step("Step out of the fan", outlet, into))

    if fan.system_effect is not None:
        resistances.append(
            Resistance(SYSTEM_EFFECT, float(fan.system_effect), float(places[index].inlet.area))
        )
    if fans is not None:
        notes += _assumed(fans, outlet, float(drawn.length))
        if fan.k is None:
            tail_cone = (
                float(drawn.length) / 2 if criteria.tail_cone is None else criteria.tail_cone
            )
            resistances += _behind_the_blades(fans, tail_cone, fan.drawn_tail_k(drawn), notes)
        else:
            notes.append("The fan section's own k stands for hub and swirl.")
    return Junction(
        index=index,
        inlet_area=inlet,
        outlet_area=outlet,
        resistances=tuple(one for one in resistances if one.k > 0),
        scroll=fan.is_scroll if fans is None else fans.curve.is_scroll,
        bell=bell,
        exit=way_out,
        inlet_assumed=fans is not None
        and fans.curve.is_scroll
        and not (from_room or fans.curve.inlet_area),
        estimates_effect=fan.system_effect is None,
    )


def _assumed(fans: SectionFans, outlet: float, length: float) -> Iterator[str]:
    curve = fans.curve
    if curve.build.guessed and curve.build.wheel is not None:
        yield f"Its wheel's type is not stated, and is taken as {curve.build.wheel}."
    if curve.generic and curve.is_scroll:
        yield (
            f"Its mouth, {show(curve.outlet_area or 0, AREA, 3)}, is an estimate of the usual size."
        )
    elif curve.outlet_area is None and (curve.is_scroll or curve.diameter is None):
        yield (
            "Its outlet's size is not stated, and is taken as the fan section's, "
            f"{show(outlet, AREA)}."
        )
    if curve.is_scroll and (across := _SCROLL_SIZE * (curve.diameter or 0)) > length:
        yield (
            f"Its scroll is about {show(across, LENGTH, 2)} across, by our estimate, and "
            f"the fan section is {show(length, LENGTH)} long. Leave room for it."
        )
    if curve.diameter is None and not curve.is_scroll:
        yield "Its diameter is not stated, so it is taken to fit the fan section."


def _behind_the_blades(
    fans: SectionFans, tail_cone: float, drawn_k: float, notes: list[str]
) -> Iterator[Resistance]:
    """Yield what a curve rated on the annulus leaves out, beyond the `drawn_k` of a nacelle."""
    curve, build = fans.curve, fans.curve.build
    if curve.is_scroll or curve.diameter is None:
        return
    swirl = swirl_loss(curve) if build.stator is False else None
    share = "" if swirl is None else show(swirl / curve.best_point.pressure, FRACTION, 2)
    if build.rated_on == "duct" or build.hub_ratio is None:
        notes.append(
            "Its curve is on the full duct, so it covers the hub's wake: nothing is added."
        )
        if build.stator is False:
            amount = f", about {share} of its pressure," if share else ""
            notes.append(
                f"It has no stator. The loss in its swirl{amount} is already in its curve, "
                "but the swirl itself needs a straightener."
            )
        return
    wheel = math.pi / 4 * curve.diameter**2
    area, stages = wheel * fans.bank.abreast, fans.bank.stages
    own = tail_cone_k(build.hub_ratio, tail_factor(build.hub_ratio, curve.diameter, tail_cone))
    k = max(float(own) - drawn_k / stages, 0.0)
    beyond = " to that of the nacelle as drawn" if drawn_k else ""
    if round(k, 3):
        notes.append(
            "Its curve covers the blade rows alone. The diffusion behind the hub, on a tail cone "
            f"of {show(tail_cone, LENGTH, 3)}, adds K = {k:.3f}{beyond}."
        )
    yield Resistance("Diffusion behind the hub", stages * k, area)
    if swirl is not None:
        notes.append(f"It has no stator: its swirl, {share} of its pressure, is added too.")
        dynamic = curve.density / 2 * (curve.best_point.flow / wheel) ** 2
        yield Resistance("Swirl", stages * swirl / dynamic, area)
