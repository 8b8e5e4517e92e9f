"""The record of a formula that gives something other than a loss.

The report's method pages, the docs and the remarks on its range all read it.
"""

from collections.abc import Callable, Iterator
from typing import Any, Generic, NamedTuple, ParamSpec, TypeAlias, TypeVar

from attrs import frozen

from tunnel.core.arrays import Array, Real, anywhere, first
from tunnel.core.units import show
from tunnel.physics.correlation import Band, Range
from tunnel.physics.glossary import GLOSSARY

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


class Decibels(NamedTuple):
    """The band of a formula for sound: how far the true level may lie on either side, in dB."""

    spread: float
    basis: str


@frozen(kw_only=True, eq=False)
class Formula(Generic[Arguments, Value]):
    """A function, with its equations, its source, its range and its band."""

    title: str
    equations: tuple[str, ...]  # in matplotlib's mathtext
    words: str  # what they leave unsaid
    source: str
    ranges: tuple[Range, ...]
    band: Band | Decibels
    function: Callable[Arguments, Value]

    def __call__(self, *arguments: Arguments.args, **named: Arguments.kwargs) -> Value:
        return self.function(*arguments, **named)

    def applied(self: "Formula[..., Array]", **inputs: Any) -> "Applied":
        """Return its figure in each octave, with what a remark on its range needs."""
        return Applied(self, self.function(**inputs), inputs)

    def outside(self, part: str, **values: Real) -> Iterator[str]:
        """Yield a remark on each of a part's values that lies outside the formula's range."""
        return (f"{part}: {remark}" for remark in self.beyond_its_range(**values))

    def beyond_its_range(self, **values: Real) -> Iterator[str]:
        """Yield the same remarks, without the part's name."""
        for limits in self.ranges:
            value = values[limits.variable]
            if anywhere(where := limits.excludes(value)):
                _, meaning, dimension = GLOSSARY[limits.variable]
                yield (
                    f"the {meaning} is {show(first(value, where), dimension, 2)}, and "
                    f'"{self.title}" holds {limits.span}. {limits.advice}'
                )


AnyFormula: TypeAlias = Formula[..., Any]


class Applied(NamedTuple):
    """A formula for sound, with its inputs and what it gave, in dB by octave."""

    formula: AnyFormula
    levels: Array
    inputs: dict[str, Any]


def formula(
    title: str,
    *equations: str,
    words: str = "",
    source: str,
    band: Band | Decibels,
    ranges: tuple[Range, ...] = (),
) -> Callable[[Callable[Arguments, Value]], Formula[Arguments, Value]]:
    """Turn a function into a `Formula`."""
    return lambda function: Formula(
        title=title,
        equations=equations,
        words=words,
        source=source,
        ranges=ranges,
        band=band,
        function=function,
    )
