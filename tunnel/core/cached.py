"""A property that is worked out once."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class cached_property(Generic[T]):
    """A property that is worked out once.

    Python 3.11's own takes one lock for all of a class, and so makes threads take turns.
    """

    def __init__(self, work_out: Callable[[Any], T], name: str | None = None) -> None:
        self._work_out, self._name = work_out, name or work_out.__name__
        self.__doc__ = work_out.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self._name] = self._work_out(instance)
        return value
