"""Linear least squares with standard errors, which refuses what the data cannot fix."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError
from tunnel.core.records import Record


@frozen(eq=False)
class Estimate(Record):
    """A fitted figure."""

    value: float
    """The best value."""
    standard_error: float
    """Its standard error, in the same unit."""


class LinearFit(NamedTuple):
    estimates: list[Estimate]
    fitted: Array
    leverage: Array


def linear_fit(
    matrix: Array, observed: Array, names: Sequence[str], most_condition: float
) -> LinearFit:
    """Fit by least squares.

    `most_condition` bounds the condition number, once each column has unit length.
    """
    points, unknowns = matrix.shape
    if points <= unknowns:
        raise InputError(
            f"{points} measurements cannot fix {unknowns} unknowns and their errors. "
            f"Give at least {unknowns + 1}, or fit fewer."
        )
    lengths = np.linalg.norm(matrix, axis=0)
    if lengths.min() <= 1e-12 * lengths.max():
        raise InputError(f"the data say nothing of {names[int(lengths.argmin())]}. Leave it out.")
    _, singular, directions = np.linalg.svd(matrix / lengths, full_matrices=False)
    if singular[0] > most_condition * singular[-1]:
        weights = abs(directions[-1])
        tangled = [name for name, weight in zip(names, weights, strict=True) if weight > 0.1]
        raise InputError(
            f"the data cannot tell {' from '.join(tangled)}. Fit fewer, or measure more."
        )

    inverse = np.linalg.pinv(matrix)
    values = inverse @ observed
    fitted = matrix @ values
    errors = np.sqrt(np.diag(covariance(matrix, observed - fitted)))
    estimates = [Estimate(*pair) for pair in zip(values.tolist(), errors.tolist(), strict=True)]
    return LinearFit(estimates, fitted, np.einsum("ij,ji->i", matrix, inverse))


def covariance(jacobian: Array, residuals: Array) -> Array:
    """Return a fit's covariance, with the scatter taken from the residuals themselves."""
    points, unknowns = jacobian.shape
    inverse = np.linalg.pinv(jacobian)
    return np.asarray(inverse @ inverse.T * (residuals @ residuals) / (points - unknowns))
