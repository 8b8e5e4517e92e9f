"""Solve a large array of designs in blocks, on several threads."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context

import numpy as np

from tunnel.circuit.chain import Chain
from tunnel.circuit.solver import solve
from tunnel.core.arrays import Array, Real, map_arrays
from tunnel.core.errors import InputError

# The most designs whose details are held at once. Studies draw their samples in such blocks.
BLOCK = 16384
# A thread's share of a larger batch: long enough that the threads seldom wait for each other.
_THREAD_BLOCK = 4 * BLOCK
_MOST_STAGES = 2**21  # designs times components in one block: about 150 MB of details
_SCRATCH_BYTES = 30 * 2**20  # just under the 32 MB beyond which glibc takes no notice
_MOST_THREADS = 4


def block_size(circuit: Chain, most: int = BLOCK) -> int:
    """Return how many designs to solve at once: fewer, if the circuit is very long."""
    return min(most, _MOST_STAGES // len(circuit.components))


def needs_blocks(circuit: Chain) -> bool:
    return math.prod(circuit.array_shape) > BLOCK


def total_loss(circuit: Chain) -> Real:
    if needs_blocks(circuit):
        return solve_in_blocks(circuit)[0]
    return solve(circuit).pressure_loss


def solve_in_blocks(circuit: Chain) -> tuple[Array, Array | None]:
    """Return the loss and the stream's `total_gauge` in Pa, with few blocks in memory at once."""
    shape = circuit.array_shape
    size, step = math.prod(shape), block_size(circuit, _THREAD_BLOCK)
    totals = np.empty(size)
    gauges = np.empty(size) if circuit.is_compressible and circuit.draws_from_rest else None

    def solve_block(block: slice) -> None:
        losses = solve(_block_of(circuit, block))
        totals[block] = losses.pressure_loss
        if gauges is not None:
            gauges[block] = losses.total_gauge

    # Once glibc has seen a large array freed, it keeps that much memory for reuse. Otherwise it
    # hands each temporary back to the system, and page faults take longer than the arithmetic.
    np.empty(_SCRATCH_BYTES, dtype=np.uint8)

    # NumPy lets other threads run while it works. Each needs the caller's units for its messages.
    with ThreadPoolExecutor(min(_usable_cores(), _MOST_THREADS)) as pool:
        blocks = (slice(start, start + step) for start in range(0, size, step))
        jobs = [pool.submit(copy_context().run, solve_block, block) for block in blocks]
        try:
            for job in jobs:
                job.result()
        except InputError as error:
            error.where = None  # it marks elements of the block, not of the caller's arrays
            raise
        finally:
            pool.shutdown(cancel_futures=True)
    return totals.reshape(shape), None if gauges is None else gauges.reshape(shape)


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _block_of(circuit: Chain, block: slice) -> Chain:
    def cut(array: Array) -> Array:
        if array.shape == circuit.array_shape and array.flags.c_contiguous:
            return array.reshape(-1)[block]
        return np.broadcast_to(array, circuit.array_shape).flat[block]

    return map_arrays(circuit, cut)
