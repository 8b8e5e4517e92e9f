"""Solve an array of designs, setting aside those that are impossible."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from tunnel.core.arrays import Indices
from tunnel.core.errors import InputError

T = TypeVar("T")


class Possible(NamedTuple, Generic[T]):
    result: T | None  # of the points that are `kept`
    kept: Indices
    refused: list[tuple[Indices, str]]  # each reason quotes the first point that it covers


def solve_possible(solve: Callable[[Indices], T], count: int) -> Possible[T]:
    """Solve one block of points, and set aside those that are impossible.

    `solve` takes the indices of the points that are still in.
    """
    kept = np.arange(count)
    refused: list[tuple[Indices, str]] = []
    while kept.size:
        try:
            return Possible(solve(kept), kept, refused)
        except InputError as error:
            if error.where is None or np.ndim(error.where) == 0:
                raise
            at_fault = np.broadcast_to(error.where, kept.shape)
            refused.append((kept[at_fault], str(error)))
            kept = kept[~at_fault]
    return Possible(None, kept, refused)
