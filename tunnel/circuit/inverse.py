"""Solve backwards: the value of one input at which a circuit loses a given pressure."""

from collections.abc import Callable

import numpy as np
from attrs import evolve

from tunnel.circuit.batches import total_loss
from tunnel.circuit.chain import Chain
from tunnel.circuit.possible import solve_possible
from tunnel.core.arrays import Array, Real, map_arrays, plain
from tunnel.core.errors import InputError, refuse
from tunnel.core.roots import root

SPEEDS = (1e-7, 1e4)
_SAMPLES = 2000  # so close that a law with a narrow range of Reynolds number is not missed
_MOST_STEPS = 100
# In transition a pipe's loss goes as about the fourth power of speed, and a honeycomb's hardly
# rises.
_SLOPES = (0.2, 5.0)


def value_for_loss(
    loss_at: Callable[[Real], Real], loss: float, span: tuple[float, float], what: str
) -> float:
    """Find the value within `span` that gives a loss in Pa.

    The loss must rise, or fall, steadily with the value.
    """
    trials = np.geomspace(*span, _SAMPLES)
    losses, kept, refused = solve_possible(lambda kept: loss_at(trials[kept]), trials.size)
    over = np.zeros(0, dtype=bool) if losses is None else np.asarray(losses > loss)
    changes = np.flatnonzero(over[1:] != over[:-1])
    if changes.size == 0:
        reasons = " ".join(reason for _, reason in refused[-1:])
        raise InputError(
            f"no {what} at which the correlations hold gives that loss. {reasons}".strip()
        )

    def miss(logarithm: float) -> float:
        return float(np.log(loss_at(float(np.exp(logarithm))) / loss))

    ends = np.log(trials[kept[changes[0] : changes[0] + 2]])
    if miss(ends[0]) * miss(ends[1]) > 0:  # the root is on a sample, within rounding
        return float(np.exp(min(ends, key=lambda end: abs(miss(end)))))
    return float(np.exp(root(miss, ends[0], ends[1], tolerance=1e-13)))


def speed_for_loss(circuit: Chain, loss: float) -> float:
    return value_for_loss(lambda speed: total_loss(circuit.at(speed)), loss, SPEEDS, "speed")


def speed_from_head(circuit: Chain) -> Real:
    """Return the speed, in m/s, at which the losses use up the available head.

    That is what the lift and the back pressure leave.
    """
    assert circuit.head is not None
    available = circuit.head - circuit.fixed_head
    refuse(available <= 0, "head: does not exceed the lift and the back pressure, so nothing flows")
    free = evolve(circuit, head=None)

    def first_element(array: Array) -> float:
        return float(array.flat[0])

    one = map_arrays(free, first_element)
    speed: Real = speed_for_loss(one, first_element(np.asarray(available)))
    if not circuit.array_shape:
        return speed

    # The other elements follow from the first by the secant method, on logarithms.
    slope: Real = 2.0
    miss = np.log(total_loss(free.at(speed)) / available)
    for _ in range(_MOST_STEPS):
        step = -miss / slope
        speed = speed * np.exp(step)
        before, miss = miss, np.log(total_loss(free.at(speed)) / available)
        if np.max(np.abs(miss)) < 1e-12:
            return plain(speed)
        slope = np.clip((miss - before) / np.where(step == 0, 1.0, step), *_SLOPES)
    raise InputError("head: no steady flow was found for it", where=np.abs(miss) >= 1e-12)
