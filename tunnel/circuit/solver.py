"""Sum the losses of a circuit. One solver serves a single design and a million."""

from typing import NamedTuple

import numpy as np

from tunnel.circuit.calibration import Calibration
from tunnel.circuit.chain import Chain
from tunnel.core.arrays import Real, added, anywhere, first, greatest, plain
from tunnel.core.errors import InputError, about, quote, refuse
from tunnel.core.units import AREA, PRESSURE, show
from tunnel.parts.base.passage import Passage, Term
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.stream import Stream
from tunnel.physics.methods import METHODS, Method
from tunnel.physics.workmanship import WORKMANSHIP

_DENSITY_PASSES = 3  # each cuts the error by the loss over the absolute pressure


class Stage(NamedTuple):
    """One component's loss."""

    passage: Passage
    terms: list[Term]
    factor: Real  # its loss over the sum of its terms, from a calibration
    pressure_loss: Real
    calibration: Calibration | None
    touched: list[tuple[Real, Term]] | None  # for a measured part that has changed since

    @property
    def weighted(self) -> list[tuple[Real, Term]]:
        """The terms that its loss is the sum of, each with its factor."""
        return self.touched or [(self.factor, term) for term in self.terms]


class Losses(NamedTuple):
    stream: Stream
    stages: list[Stage]
    pressure_loss: Real
    total_gauge: Real | None  # as `Stream` takes it


def make_stream(circuit: Chain, total_gauge: Real | None) -> Stream:
    return Stream(
        circuit.fluid,
        circuit.working.inlet,
        circuit.set_speed,
        circuit.law,
        compressible=circuit.is_compressible,
        total_gauge=total_gauge,
    )


def solve(circuit: Chain) -> Losses:
    if not (circuit.is_compressible and circuit.draws_from_rest):
        return _sum_losses(circuit, None)
    # The working section's density depends on the losses between it and the room, and on the
    # rest only through a fan among them.
    upstream = circuit.placements[: circuit.working_index]
    blown = any(place.component.drives for place in upstream)
    total_gauge: Real = 0.0
    for _ in range(_DENSITY_PASSES):
        losses = _sum_losses(circuit, total_gauge, None if blown else len(upstream))
        total_gauge = total_changes(circuit, losses)[circuit.working_index]
    return _sum_losses(circuit, total_gauge)


def _sum_losses(circuit: Chain, total_gauge: Real | None, count: int | None = None) -> Losses:
    """Sum the losses of all the components, or of the first `count`."""
    stream = make_stream(circuit, total_gauge)
    # Choking does not depend on the pressure level, so the first pass settles it.
    if circuit.fluid.is_air and not anywhere(total_gauge):
        _refuse_choking(circuit, stream)

    method = METHODS[circuit.method]
    stages = [_stage(circuit, place, stream, method) for place in circuit.placements[:count]]
    total = added(stage.pressure_loss for stage in stages)
    refuse(~np.isfinite(total), "the loss is not a finite number. Check the sizes and the units.")
    if count is None:
        refuse(total <= 0, "the circuit has no loss at all. Add a component that has one.")
    if circuit.is_compressible:
        refuse(
            total >= stream.total_pressure,
            lambda where: (
                f"the loss, {show(first(total, where), PRESSURE)}, exceeds the air's absolute "
                "pressure: the circuit would choke. Lower the speed."
            ),
        )
    return Losses(stream, stages, total, total_gauge)


def _stage(circuit: Chain, place: Placement, stream: Stream, method: Method) -> Stage:
    """Return one component's loss, with any calibration."""
    calibration = circuit.calibration_of(place) if circuit.calibrations else None
    # A measured loss does not change with the method, so it keeps the one it was fitted by.
    if calibration is not None:
        method, law = circuit.fitted_by(calibration)
        stream = stream if law is stream.law else stream.by_law(law)
    passage = Passage(place, stream)
    try:
        terms = [] if place is circuit.free_jet else place.component.terms(passage, method)
    except InputError:
        with about(f"component {quote(place.name)}"):  # too slow to enter for every part
            raise
    loss = terms[0].pressure_loss if len(terms) == 1 else added(one.pressure_loss for one in terms)
    if calibration is None or not terms:
        return Stage(passage, terms, 1.0, loss, calibration, None)

    factor, touched = calibration.factor, None
    if circuit.as_measured(place) is not place:
        touched = _touched(circuit, passage, method, terms)
    if touched and anywhere(loss):
        factor = added(weight * term.pressure_loss for weight, term in touched) / loss
    return Stage(passage, terms, factor, loss * factor, calibration, touched)


def _touched(
    circuit: Chain, passage: Passage, method: Method, terms: list[Term]
) -> list[tuple[Real, Term]]:
    """Return the terms of a part that has changed since it was measured, each with its factor.

    It keeps the loss that was measured, and gains or loses what the change would in a sound part.
    A measured excess is a fault, which new paint does not mend.
    """
    calibration = circuit.calibration_of(passage.place)
    measured = circuit.as_measured(passage.place)
    assert calibration is not None

    def sound(term: Term) -> Real:
        has_flaws = circuit.has_test_section and term.correlation.flawless
        return plain(np.minimum(calibration.factor, WORKMANSHIP.median if has_flaws else 1.0))

    then = measured.component.terms(Passage(measured, passage.stream), method)
    excess = [(calibration.factor - sound(term), term) for term in then]
    return [*((sound(term), term) for term in terms), *excess]


def _refuse_choking(circuit: Chain, stream: Stream) -> None:
    if circuit.least_open_area > greatest(stream.choking_area):
        return
    for part in circuit.pieces:
        area = part.open_area
        choked = area <= stream.choking_area
        if anywhere(choked):
            raise InputError(
                f"component {quote(part.name)}: the flow is choked. It reaches Mach 1 in "
                f"{show(first(stream.choking_area, choked), AREA)}, and the open area here is "
                f"{show(first(area, choked), AREA)}. Lower the speed, or widen this part.",
                where=choked,
            )


def total_changes(circuit: Chain, losses: Losses) -> list[Real]:
    """Return the total pressure in Pa at each inlet and at the last outlet, over the first inlet's.

    The fans share the whole loss equally. With no fan, the pressure simply falls.
    """
    changes: list[Real] = [0.0]
    weighs = anywhere(circuit.weight)
    for stage in losses.stages:
        component = stage.passage.place.component
        change = changes[-1] - stage.pressure_loss
        if weighs:
            change = change - circuit.weight * component.lift
        if component.drives:
            change = change + (losses.pressure_loss + circuit.fixed_head) / len(circuit.fans)
        changes.append(change)
    return changes
