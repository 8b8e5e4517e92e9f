"""The one numeric type: a float, or an array of them that broadcasts."""

import math
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, TypeVar

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Real: TypeAlias = float | Array
Truth: TypeAlias = bool | np.bool_ | Mask

T = TypeVar("T")

# A value that sits on its limit must not fall either side of it by rounding.
ROUNDING = 1e-9
_SINGLE = frozenset({float, str, bool, type(None)})
_ARGUMENTS: dict[type, tuple[str, ...]] = {}


def plain(value: ArrayLike) -> Real:
    """Return a Python float for a single number, and an array otherwise."""
    if isinstance(value, float):
        return float(value)
    array = np.asarray(value, dtype=float)
    return float(array) if array.ndim == 0 else array


# On a single number, NumPy's own forms of these five take longer than most correlations.


def anywhere(value: Real | Truth | None) -> bool:
    return bool(value.any() if isinstance(value, np.ndarray) else value)


def least(value: Real) -> float:
    return float(value.min()) if isinstance(value, np.ndarray) else value


def greatest(value: Real) -> float:
    return float(value.max()) if isinstance(value, np.ndarray) else value


def clipped(value: Real, low: float, high: float) -> Real:
    if isinstance(value, np.ndarray):
        return value.clip(low, high)
    return float(min(max(value, low), high))


def logarithm(value: Real) -> Real:
    return math.log(value) if isinstance(value, float) and value > 0 else np.log(value)


def power(base: Real, exponent: float) -> Real:
    """Raise a positive number to a power. On arrays this takes a third less time than NumPy's."""
    if isinstance(base, np.ndarray):
        return np.exp(exponent * np.log(base))
    return float(base**exponent)


def added(values: Iterable[Real]) -> Real:
    """Sum values, without a pass over an array to add a plain zero."""
    total: Real = 0.0
    for value in values:
        if isinstance(total, float) and total == 0:
            total = value
        elif not isinstance(value, float) or value != 0:
            total = total + value
    return total


def first(value: Real, where: Truth) -> float:
    """Return the first element of `value` that `where` marks, to quote in a message."""
    values, marked = np.broadcast_arrays(value, where)
    return float(values[marked][0])


def _arguments(item: object) -> tuple[str, ...]:
    cls = type(item)
    if cls not in _ARGUMENTS:
        fields = attrs.fields(cls) if attrs.has(cls) else ()
        _ARGUMENTS[cls] = tuple(field.name for field in fields if field.init)
    return _ARGUMENTS[cls]


def map_arrays(item: T, change: Callable[[Array], Real]) -> T:
    """Return a copy of a frozen object with `change` applied to every array inside it."""
    changed: Any = item
    if isinstance(item, np.ndarray):
        changed = change(item)
    elif isinstance(item, tuple):
        members = tuple(map_arrays(member, change) for member in item)
        if any(new is not old for new, old in zip(members, item, strict=True)):
            changed = members
    else:
        fields = {}
        for name in _arguments(item):
            old = getattr(item, name)
            if type(old) not in _SINGLE and (new := map_arrays(old, change)) is not old:
                fields[name.lstrip("_")] = new
        if fields:
            changed = attrs.evolve(changed, **fields)
    result: T = changed
    return result


def array_shapes(item: object) -> list[tuple[int, ...]]:
    """Return the shape of every array inside a frozen object."""
    shapes = []

    def note(array: Array) -> Array:
        shapes.append(array.shape)
        return array

    map_arrays(item, note)
    return shapes
