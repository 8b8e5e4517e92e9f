"""Put a silencer into a circuit, with whatever must join it to a fan."""

from attrs import evolve

from tunnel.core.units import SMALL_LENGTH, show
from tunnel.model.circuit import Circuit
from tunnel.parts import Component, Diffuser, Inlet, Silencer, Transition
from tunnel.parts.base.sections import Rectangle, Section, resized
from tunnel.parts.base.stock import Stock
from tunnel.studies.advise.proposal import (
    Proposal,
    as_cut,
    changed,
    facing_leg_lengthened,
    from_its_inlet,
    unused_name,
)
from tunnel.studies.noise.joints import Joint, stretches

# Our own proportions, in the fan's diameters: a box at its intake, and the ways to and from it.
_BOX, _LIP, _LEAD = 1.6, 0.2, 1.5
_EXIT_WIDENING, _EXIT_LENGTH = 1.4, 3.5


def silencer_in(circuit: Circuit, side: str, length: float) -> Proposal | None:
    """Propose a silencer of a length in m where a stretch is slowest, if there is a place."""

    def merit(joint: Joint) -> tuple[bool, float, bool]:
        area = round(float(joint.section.area), 6)
        return not joint.is_at_a_fan, area, joint.has_duct_for(length)

    free = (one for one in stretches(circuit).get(side, ()) if one.takes_a_silencer)
    if (joint := max(free, key=merit, default=None)) is None:
        return None
    name, at = unused_name(circuit, f"Silencer {side}"), joint.position
    silencer, added = _parts_for(joint, name, length)
    parts, longer = circuit.named_components(), sum(getattr(one, "length", 0.0) for one in added)
    where = f"ahead of {circuit.names[0]}" if joint.is_first else f"after {circuit.names[at - 1]}"
    cost = (
        f"The splitters are {show(silencer.thickness, SMALL_LENGTH, 3)} thick and "
        f"{show(silencer.gap or 0.0, SMALL_LENGTH, 3)} apart, with round noses."
    )
    if len(added) > 1:
        where += ", with a transition to the fan"
    if len(added) == 1 and joint.has_duct_for(length):
        parts = changed(
            circuit, {at: {"length": round(float(circuit.listed[at].length) - length, 9)}}
        )
        where, longer = f"in {circuit.names[at]}", 0.0
    elif circuit.kind == "closed":
        behind, parts = parts[at], facing_leg_lengthened(circuit, parts, at, longer, name)
        at += parts[at] is not behind  # the facing leg's new duct may come ahead of it
        cost += " The facing leg grows too."
    what = f"Fit a {as_cut(length)} silencer {where}"
    return Proposal(f"silencer {side}", what, _inserted(circuit, parts, at, added), cost, longer)


def _parts_for(joint: Joint, name: str, length: float) -> tuple[Silencer, list[Component]]:
    """Return the silencer, and the run of parts that holds it.

    A transition keeps it off a fan, and can be reshaped for whichever wheel is chosen.
    """
    stock = joint.circuit.stock
    section, link = joint.section, f"Transition for {name}"

    def diameters(count: float) -> float:
        return stock.at_least(count * section.hydraulic_diameter)

    lead = Transition(name=link, outlet=section, length=diameters(_LEAD))
    if not joint.is_a_fans_open_end:
        silencer = _silencer(name, section, length, stock)
        if joint.ahead and joint.ahead.drives:
            return silencer, [lead, silencer]
        return silencer, [silencer, lead] if joint.is_at_a_fan else [silencer]
    if joint.behind is None:
        wider = stock.cut(resized(section, _EXIT_WIDENING))
        diffuser = Diffuser(name=link, outlet=wider, length=diameters(_EXIT_LENGTH))
        silencer = _silencer(name, wider, length, stock)
        return silencer, [diffuser, silencer]
    box = Rectangle(diameters(_BOX), diameters(_BOX))
    lip = Inlet(name=f"Lip of {name}", inlet=box, radius=diameters(_LIP))
    silencer = _silencer(name, box, length, stock)
    return silencer, [lip, silencer, lead]


def _silencer(name: str, section: Section, length: float, stock: Stock) -> Silencer:
    """Return the usual silencer, scaled down if the section does not hold one splitter and gap."""
    scale = min(float(max(section.width, section.height)) / sum(stock.splitter), 1.0)
    thickness, gap = (stock.at_most(scale * size) for size in stock.splitter)
    return Silencer(name=name, length=length, thickness=thickness, gap=gap, nose="round")


def _inserted(
    circuit: Circuit, parts: list[Component], at: int, added: list[Component]
) -> list[Component]:
    """Return the parts with more at an index. A new intake takes the place of the old."""
    if added[0].admits:
        return [*added, evolve(parts[at], inlet=None), *parts[at + 1 :]]
    return from_its_inlet(circuit, [*parts[:at], *added, *parts[at:]])
