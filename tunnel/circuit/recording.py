"""Write into a circuit's calibrations which parts they measured, and by which method."""

from collections.abc import Iterable
from typing import TypeVar

from attrs import evolve

from tunnel.circuit.calibration import Calibration, MeasuredPart, described
from tunnel.circuit.chain import Chain
from tunnel.parts.base.placement import Placement

AnyChain = TypeVar("AnyChain", bound=Chain)


def recorded(circuit: Chain, calibration: Calibration, places: Iterable[Placement]) -> Calibration:
    """Return a calibration that records what it measured: these parts and this method."""
    parts = (MeasuredPart(name=one.name, was=described(circuit.as_measured(one))) for one in places)
    measured = calibration.record if calibration.record.method else circuit
    return evolve(
        calibration,
        parts=tuple(parts),
        as_read=None,
        method=measured.method,
        friction=measured.friction,
    )


def with_records(circuit: AnyChain) -> AnyChain:
    """Return the circuit with each calibration recording the parts that it now covers.

    One that covers none is dropped.
    """
    if not circuit.calibrations:
        return circuit
    records = (
        recorded(
            circuit, one, (at for at in circuit.placements if circuit.calibration_of(at) is one)
        )
        for one in circuit.calibrations
    )
    return evolve(circuit, calibrations=tuple(one for one in records if one.parts))


def holding_calibrations(circuit: AnyChain) -> AnyChain:
    """Return the circuit with each calibration held on its parts, while a study nudges them."""
    if not circuit.calibrations:
        return circuit
    held = (evolve(one, held=True) for one in with_records(circuit).calibrations)
    return evolve(circuit, calibrations=tuple(held))
