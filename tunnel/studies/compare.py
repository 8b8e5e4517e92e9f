"""Designs, or one design by each method, side by side."""

from collections.abc import Sequence
from typing import NamedTuple

from tunnel.checks.ranges import out_of_range
from tunnel.circuit.basis import EXPECTED, METHOD
from tunnel.core.errors import InputError
from tunnel.facility.facility import Facility
from tunnel.model.circuit import Result
from tunnel.model.design import Design
from tunnel.physics.methods import METHODS

MOST_COMPARED = 6


class Entry(NamedTuple):
    """One design of a comparison."""

    label: str
    facility: Facility
    result: Result  # of the design as drawn

    @property
    def design(self) -> Design:
        return self.facility.design


def fair_basis(entries: Sequence[Entry], basis: str) -> str:
    """Return the basis to compare on. A measured loss can be set only against an expected one."""
    return EXPECTED if any(one.design.circuit.calibrations for one in entries) else basis


def losses_by_name(entries: Sequence[Entry], basis: str) -> dict[str, list[float | None]]:
    """Return each drawn part's loss in each design. Parts that share a name in one are summed."""
    table: dict[str, list[float | None]] = {}
    for index, one in enumerate(entries):
        for part in one.result.components:
            row = table.setdefault(part.name, [None] * len(entries))
            loss = part.pressure_loss if basis == METHOD else part.expected_loss
            row[index] = (row[index] or 0.0) + float(loss)
    return table


def caveats(entries: Sequence[Entry]) -> list[str]:
    """Return what makes the comparison less than fair."""
    found = []
    speeds = [float(one.result.speed) for one in entries]
    if max(speeds) > 1.001 * min(speeds):
        found.append("Their speeds differ: compare the loss coefficients, or give --speed.")
    methods = {one.design.circuit.method for one in entries}
    if len(methods) > 1 and len({one.design.circuit.components for one in entries}) > 1:
        found.append("Their methods differ, and so does some of their loss. Give --method.")
    asked = [one.design.selection for one in entries if one.facility.fans]
    if len({(criteria.margin, criteria.confidence) for criteria in asked}) > 1:
        found.append("Their fans carry different margins. Give --margin.")
    for one in entries:
        if out_of_range(one.result.findings):
            found.append(f"{one.label}: some of its loss rests on a formula outside its range.")
        if one.design.circuit.calibrations:
            found.append(f"{one.label}: its losses are calibrated.")
    return found


class MethodTotal(NamedTuple):
    method: str
    pressure_loss: float | None
    outside: list[str]  # the parts for which the method is out of its range


def by_each_method(design: Design) -> list[MethodTotal]:
    """Return a design's loss in Pa by each method, with the parts that are out of its range."""
    totals = []
    for method in METHODS:
        try:
            result = design.varied({"method": method}).solve()
        except InputError:
            totals.append(MethodTotal(method, None, []))
            continue
        totals.append(
            MethodTotal(method, float(result.pressure_loss), out_of_range(result.findings))
        )
    return totals
