"""Where a silencer can stand in a circuit, and the parts that put it there."""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from attrs import evolve

from tunnel.core.units import SMALL_LENGTH, show
from tunnel.model.circuit import Circuit
from tunnel.parts import Component, Diffuser, Duct, Inlet, Silencer, Transition
from tunnel.parts.base.sections import Rectangle, Section, resized, up_to_the_millimetre
from tunnel.physics.sound.silencers import WIDEST_GAP
from tunnel.studies.advise.proposal import (
    Proposal,
    changed,
    facing_leg_lengthened,
    metres,
    unused_name,
)

UPSTREAM, DOWNSTREAM, INTAKE, EXIT = "upstream", "downstream", "at the intake", "at the exit"
_SPLITTER = 0.2  # m thick. With the widest gap that was fitted, it loses least
_LEAST_WIDENING = 1.5  # over the test section's area: a silencer in a faster stream only roars
# In the fan's diameters, and our own proportions: a box at its intake, and the way to and from it.
_BOX, _LIP, _LEAD = 1.6, 0.2, 1.5
_EXIT_WIDENING, _EXIT_LENGTH = 1.4, 3.5


class Stretch(NamedTuple):
    """The joints on one side of the fan, nearest to it first. A joint is the inlet of a part."""

    name: str
    joints: list[int]


def stretches(circuit: Circuit) -> list[Stretch]:
    """Return the two stretches from the fan, and any beyond the test section."""
    parts, count = circuit.components, len(circuit.components)
    fans = [index for index, part in enumerate(parts) if part.drives]
    if not fans:
        return []
    tested = circuit.names.index(circuit.working.whole_name) if circuit.has_test_section else None
    if circuit.kind == "closed":
        end = fans[0] if tested is None else tested
        down = range(fans[-1] + 1, fans[-1] + 2 + (end - fans[-1] - 1) % count)
        up = range(fans[0], fans[0] - 1 - (fans[0] - end - 1) % count, -1)
        return [
            Stretch(name, [joint % count for joint in joints])
            for name, joints in ((UPSTREAM, up), (DOWNSTREAM, down))
        ]
    first, last = int(parts[0].admits), count - parts[-1].discharges
    up, down = range(fans[0], first - 1, -1), range(fans[-1] + 1, last + 1)
    if tested is None:
        return [Stretch(INTAKE, [*up]), Stretch(EXIT, [*down])]
    if tested < fans[0]:
        between, beyond = [*takewhile(lambda at: at > tested, up)], [*range(tested, first - 1, -1)]
        return [Stretch(INTAKE, beyond), Stretch(EXIT, [*down]), Stretch(UPSTREAM, between)]
    between = [*takewhile(lambda at: at <= tested, down)]
    beyond = [*range(tested + 1, last + 1)]
    return [Stretch(INTAKE, [*up]), Stretch(DOWNSTREAM, between), Stretch(EXIT, beyond)]


def silencer_in(circuit: Circuit, side: str, length: float) -> Proposal | None:
    """Propose a silencer of a length in m where a stretch is slowest, if there is a place."""
    stretch = next((one for one in stretches(circuit) if one.name == side), None)
    joints = list(_free(circuit, stretch.joints)) if stretch else []
    if not joints:
        return None

    def merit(joint: int) -> tuple[bool, float, bool]:
        area = round(float(_section_at(circuit, joint).area), 6)
        return not _is_at_a_fan(circuit, joint), area, _duct_to_cut(circuit, joint, length)

    joint, name = max(joints, key=merit), unused_name(circuit, f"Silencer {side}")
    silencer, added = _parts_for(circuit, joint, name, length)
    parts, names = circuit.named_components(), circuit.names
    longer = sum(float(getattr(one, "length", 0.0)) for one in added)
    where = (
        f"after {names[joint - 1]}" if _has_a_part_ahead(circuit, joint) else f"ahead of {names[0]}"
    )
    costs = [
        f"The splitters are {show(silencer.thickness, SMALL_LENGTH, 3)} thick and "
        f"{show(silencer.gap or 0.0, SMALL_LENGTH, 3)} apart, with round noses."
    ]
    if len(added) == 1 and _duct_to_cut(circuit, joint, length):
        shorter = {"length": round(float(circuit.listed[joint].length) - length, 9)}
        parts = changed(circuit, {joint: shorter})
        where, longer = f"in {names[joint]}", 0.0
    elif circuit.kind == "closed":
        parts = facing_leg_lengthened(circuit, parts, joint, longer, name)
        costs.append("The facing leg grows too.")
    what = f"Fit a {metres(length)} silencer {where}" + " on a transition" * (len(added) > 1)
    parts = _inserted(circuit, parts, joint, added)
    return Proposal(f"silencer {side}", what, parts, " ".join(costs), longer)


def _free(circuit: Circuit, joints: list[int]) -> Iterator[int]:
    """Yield the joints that are slow enough, and where a silencer spoils no conditioning."""
    parts = circuit.components
    settling = [one.whole_name for one in circuit.settling_run if not one.component.admits]
    for joint in joints:
        following = parts[joint] if joint < len(parts) else None
        if circuit.has_test_section and following is not None:
            is_settled = circuit.names[joint] in (*settling[1:], circuit.working.whole_name)
            holds_flow = following.damps and parts[joint - 1].diffuses
            if (is_settled or holds_flow) and not following.straightens:
                continue
        area = _section_at(circuit, joint).area
        is_slow = (
            not circuit.has_test_section or area >= _LEAST_WIDENING * circuit.working.inlet.area
        )
        if is_slow or _is_a_fans_open_end(circuit, joint):
            yield joint


def _has_a_part_ahead(circuit: Circuit, joint: int) -> bool:
    return joint > 0 or circuit.kind == "closed"


def _section_at(circuit: Circuit, joint: int) -> Section:
    return circuit.listed[joint - 1].outlet if joint else circuit.listed[0].inlet


def _beside(circuit: Circuit, joint: int) -> tuple[Component | None, Component | None]:
    """Return the ducted parts ahead of a joint and behind it. Each is None at an open end."""
    parts = circuit.components
    has_one_ahead = _has_a_part_ahead(circuit, joint) and not parts[joint - 1].admits
    has_one_behind = joint < len(parts) and not parts[joint].discharges
    return parts[joint - 1] if has_one_ahead else None, parts[joint] if has_one_behind else None


def _is_at_a_fan(circuit: Circuit, joint: int) -> bool:
    return any(part and part.drives for part in _beside(circuit, joint))


def _is_a_fans_open_end(circuit: Circuit, joint: int) -> bool:
    return (
        circuit.kind == "open" and None in _beside(circuit, joint) and _is_at_a_fan(circuit, joint)
    )


def _duct_to_cut(circuit: Circuit, joint: int, length: float) -> bool:
    """Say whether a silencer can take its length from a level duct that follows a joint."""
    _, behind = _beside(circuit, joint)
    if not isinstance(behind, Duct) or behind.k is not None or behind.rise:
        return False
    place = circuit.listed[joint]
    return bool(place.length > length) and place not in circuit.settling_run


def _parts_for(
    circuit: Circuit, joint: int, name: str, length: float
) -> tuple[Silencer, list[Component]]:
    """Return the silencer, and a run of it with what joins it to a fan that it would touch."""
    section, (ahead, behind) = _section_at(circuit, joint), _beside(circuit, joint)
    link = f"Transition for {name}"

    def diameters(count: float) -> float:
        return up_to_the_millimetre(count * section.hydraulic_diameter)

    lead = Transition(name=link, outlet=section, length=diameters(_LEAD))
    if not _is_a_fans_open_end(circuit, joint):
        silencer = _silencer(name, section, length)
        if ahead and ahead.drives:
            return silencer, [lead, silencer]
        return silencer, [silencer, lead] if behind and behind.drives else [silencer]
    if behind is None:
        wider = resized(section, _EXIT_WIDENING)
        silencer = _silencer(name, wider, length)
        return silencer, [
            Diffuser(name=link, outlet=wider, length=diameters(_EXIT_LENGTH)),
            silencer,
        ]
    box = Rectangle(diameters(_BOX), diameters(_BOX))
    silencer = _silencer(name, box, length)
    return silencer, [
        Inlet(name=f"Lip of {name}", inlet=box, radius=diameters(_LIP)),
        silencer,
        lead,
    ]


def _silencer(name: str, section: Section, length: float) -> Silencer:
    """Return the usual silencer, scaled down if the section does not hold one splitter and gap."""
    scale = min(float(max(section.width, section.height)) / (_SPLITTER + WIDEST_GAP), 1.0)
    thickness, gap = (round(scale * size, 4) for size in (_SPLITTER, WIDEST_GAP))
    return Silencer(name=name, length=length, thickness=thickness, gap=gap, nose="round")


def _inserted(
    circuit: Circuit, parts: list[Component], joint: int, added: list[Component]
) -> list[Component]:
    """Return the parts with more at one of the circuit's joints. A new intake replaces the old."""
    names = [part.name for part in parts]
    at = names.index(circuit.names[joint]) if joint < len(circuit.names) else len(parts)
    if added[0].admits:
        return [*added, evolve(parts[at], inlet=None), *parts[at + 1 :]]
    joined = [*parts[:at], *added, *parts[at:]]
    return [evolve(joined[0], inlet=circuit.listed[0].inlet), *joined[1:]]
