"""Check the arguments of a study, whether a script gave them or a user typed them."""

import os
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar, cast

from attrs import evolve

from tunnel.circuit.basis import EXPECTED, METHOD
from tunnel.core.errors import InputError, about, argument, pick, quote, refuse
from tunnel.core.fields import POSITIVE, Bounds, keys, to_si
from tunnel.core.progress import announce
from tunnel.core.prose import restated
from tunnel.core.units import LENGTH, SHAFT_SPEED, Dimension
from tunnel.files.designs.objects import read_value, with_hertz_moved
from tunnel.files.text import quantities
from tunnel.model.design import Design

_A_SIZE = "12 m x 6 m"
T = TypeVar("T")
Quantity: TypeAlias = Any  # a number in SI, a pint quantity, or text such as "40 m/s"
Progress: TypeAlias = Callable[[int, int | None], object]  # the steps done, and of how many


def optional(
    name: str, given: Quantity, dimension: Dimension, bounds: Bounds = POSITIVE
) -> float | None:
    """Return an argument in SI, or None if it is not given."""
    return None if given is None else value(name, given, dimension, bounds)


def size(name: str, sides: Quantity, most: int = 3) -> tuple[float, ...] | None:
    """Return two sides or more in m, from a sequence or from text such as "12 m x 6 m"."""
    if sides is None:
        return None
    with about(argument(name)):
        lengths = quantities.sides(sides) if isinstance(sides, str) else sides
        if not (isinstance(lengths, Collection) and 2 <= len(lengths) <= most):
            raise InputError(f"{quote(sides)} is not a size. Write it like {restated(_A_SIZE)}.")
    return tuple(value(name, side, LENGTH) for side in lengths)


def value(
    name: str,
    given: Quantity,
    dimension: Dimension,
    bounds: Bounds = POSITIVE,
    density: float | None = None,
) -> float:
    """Return an argument in SI, from a number, a pint quantity or text with its unit."""
    with about(argument(name)):
        if isinstance(given, str):
            given = quantities.parse(_with_unit(given, dimension), dimension, density)
        checked = to_si(given, dimension, bounds)
        refuse(not isinstance(checked, float), "must be a single value")
        return float(checked)


def with_keys(table: T, given: Mapping[str, Any], flags: Mapping[str, str] | None = None) -> T:
    """Return a design's table with some keys given anew. `flags` names those whose flag differs."""
    available = keys(type(table))
    for name, new in with_hertz_moved(type(table), given).items():
        key = available[pick("key", name, available)]
        if new is not None:
            with about(argument(name, (flags or {}).get(name, ""))):
                if isinstance(new, os.PathLike):
                    new = os.fspath(new)
                elif isinstance(new, str):
                    new = read_value(_with_unit(new, key.spec.dimension), key.spec)
                cleared = {rival: None for rival in key.spec.rivals if given.get(rival) is None}
                table = evolve(table, **cleared, **{key.attribute: new})  # type: ignore[misc]
    return table


def _with_unit(text: str, dimension: Dimension) -> str:
    """Add "rpm" to a bare shaft speed, since an argument with rpm in its name needs no unit."""
    bare = dimension is SHAFT_SPEED and text[-1:].isdigit() and "min" not in text
    return f"{text} rpm" if bare else text


def listed(given: T | Sequence[T]) -> list[T]:
    """Return a list of what is given, be that one item or several."""
    return list(given) if isinstance(given, list | tuple) else [cast(T, given)]


def not_both(**given: object) -> None:
    if all(one is not None for one in given.values()):
        raise InputError(f"give {' or '.join(map(argument, given))}, not both")


def check_single(design: Design) -> None:
    """Refuse anything but one design, with no arrays in it."""
    if not isinstance(design, Design):
        raise InputError(f"a study takes a Design, as tunnel.load gives, not {quote(design)}")
    refuse(bool(design.circuit.array_shape), "a study takes one design: for arrays, use sweep")


def counting(what: str, progress: Progress | None, total: int | None) -> Callable[[int], None]:
    """Return a function for a study to call with each number of steps that it finishes."""
    done = 0

    def advance(steps: int) -> None:
        nonlocal done
        done += steps
        announce(what, done, total)
        if progress is not None:
            progress(done, total)

    return advance


def basis_named(basis: str) -> str:
    """Return "expected" or "method", however it is spelt."""
    with about(argument("basis")):
        return pick("basis", basis, (EXPECTED, METHOD))
