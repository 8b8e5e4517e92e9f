"""The joints between a circuit's parts, where a silencer might go."""

from typing import NamedTuple

from tunnel.model.circuit import Circuit
from tunnel.parts import Component, Duct
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import Section

UPSTREAM, DOWNSTREAM, INTAKE, EXIT = "upstream", "downstream", "at the intake", "at the exit"
_LEAST_WIDENING = 1.5  # over the test section's area: a silencer in a faster stream only roars


class Joint(NamedTuple):
    """The inlet of the component at a position. That past the last is an open circuit's end."""

    circuit: Circuit
    position: int

    @property
    def section(self) -> Section:
        listed = self.circuit.listed
        return listed[self.position - 1].outlet if self.position else listed[0].inlet

    @property
    def is_first(self) -> bool:
        return self.position == 0 and self.circuit.kind != "closed"

    @property
    def ahead(self) -> Component | None:
        """The ducted part ahead of it, or None at an intake."""
        part = self.circuit.components[self.position - 1]
        return None if self.is_first or part.admits else part

    @property
    def behind(self) -> Component | None:
        """The ducted part behind it, or None at an exit."""
        part = next(iter(self.circuit.components[self.position :]), None)
        return None if part is None or part.discharges else part

    @property
    def is_at_a_fan(self) -> bool:
        return any(part and part.drives for part in (self.ahead, self.behind))

    @property
    def is_a_fans_open_end(self) -> bool:
        is_an_end = self.ahead is None or self.behind is None
        return self.circuit.kind == "open" and is_an_end and self.is_at_a_fan

    @property
    def takes_a_silencer(self) -> bool:
        """Whether the flow is slow enough there, and a silencer would spoil no conditioning."""
        circuit, ahead, behind = self.circuit, self.ahead, self.behind
        if not circuit.has_test_section or self.is_a_fans_open_end:
            return True
        if behind is not None and not behind.straightens:
            settled = [one for one in circuit.settling_run if not one.component.admits][1:]
            is_settled = _holds(circuit.listed[self.position], *settled, circuit.working)
            holds_the_flow = behind.damps and ahead is not None and ahead.diffuses
            if is_settled or holds_the_flow:
                return False
        return bool(self.section.area >= _LEAST_WIDENING * circuit.working.inlet.area)

    def has_duct_for(self, length: float) -> bool:
        """Say whether a length in m can be taken from a plain, level duct behind it."""
        behind = self.behind
        if not isinstance(behind, Duct) or behind.k is not None or behind.rise:
            return False
        place = self.circuit.listed[self.position]
        return bool(place.length > length) and place not in self.circuit.settling_run


def stretches(circuit: Circuit) -> dict[str, list[Joint]]:
    """Return the joints on each side of the fan, nearest first.

    The first two stretches lie between the fan and the room, or in a loop the test section.
    """
    fans = [index for index, part in enumerate(circuit.components) if part.drives]
    if not fans:
        return {}
    working = (at for at, place in enumerate(circuit.listed) if _holds(place, circuit.working))
    tested = next(working) if circuit.has_test_section else None
    sides = _of_a_loop if circuit.kind == "closed" else _of_an_open_circuit
    positions = sides(circuit, fans[0], fans[-1] + 1, tested)
    return {name: [Joint(circuit, at) for at in own] for name, own in positions.items()}


def _holds(place: Placement, *pieces: Placement) -> bool:
    """Say whether a part is, or is made of, any of some pieces. Their names need not be unique."""
    return any(own is piece for own in place.pieces for piece in pieces)


def _of_a_loop(
    circuit: Circuit, inlet: int, outlet: int, tested: int | None
) -> dict[str, list[int]]:
    """Return the positions from the fans' inlet and from their outlet to the test section."""
    count, end = len(circuit.components), inlet if tested is None else tested
    ahead, behind = (inlet - end - 1) % count, (end - outlet) % count
    return {
        UPSTREAM: [(inlet - step) % count for step in range(ahead + 1)],
        DOWNSTREAM: [(outlet + step) % count for step in range(behind + 1)],
    }


def _of_an_open_circuit(
    circuit: Circuit, inlet: int, outlet: int, tested: int | None
) -> dict[str, list[int]]:
    """Return the positions from the fans to each end, divided at any test section."""
    parts = circuit.components
    up = list(range(inlet, parts[0].admits - 1, -1))
    down = list(range(outlet, len(parts) - parts[-1].discharges + 1))
    if tested is None:
        return {INTAKE: up, EXIT: down}
    if tested < inlet:
        between = inlet - tested
        return {INTAKE: up[between:], EXIT: down, UPSTREAM: up[:between]}
    between = tested - outlet + 1
    return {INTAKE: up, DOWNSTREAM: down[:between], EXIT: down[between:]}
