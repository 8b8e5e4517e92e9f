"""The base of every result: a frozen class whose fields are the keys of its JSON."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any, TypeVar

import attrs
import numpy as np
from numpy.typing import NDArray

from tunnel.core.cached import cached_property

T = TypeVar("T")


def optional_key() -> Any:
    """Declare a field whose key is left out of the JSON while it is None."""
    return attrs.field(default=None, metadata={"optional": True})


def python_only(default: Any = attrs.NOTHING) -> Any:
    """Declare a public field that the JSON does not hold, such as a design."""
    return attrs.field(default=default, metadata={"python_only": True})


def deferred(work_out: Callable[[Any], Any]) -> Any:
    """Declare a slow field, which `work_out` gives from its record when it is first read."""
    return attrs.field(init=False, metadata={"work_out": work_out})


class Record(Mapping[str, Any]):
    """A result, or a part of one, in SI. Subclass it as a frozen attrs class.

    Each public field is a key of the JSON, and `record["key"]` reads it too.
    """

    @classmethod
    def __attrs_init_subclass__(cls) -> None:
        for field in _printed_fields(cls):
            if "work_out" in field.metadata:
                setattr(cls, field.name, cached_property(field.metadata["work_out"], field.name))

    def __attrs_post_init__(self) -> None:
        for field in _printed_fields(type(self)):
            # NumPy's scalars print oddly, and JSON cannot hold all of them.
            if field.init and isinstance(value := getattr(self, field.name), np.generic):
                object.__setattr__(self, field.name, value.item())

    def __iter__(self) -> Iterator[str]:
        for field in _printed_fields(type(self)):
            if "optional" not in field.metadata or getattr(self, field.name) is not None:
                yield field.name

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __bool__(self) -> bool:
        return True

    def __array__(self, dtype: object = None, copy: object = None) -> NDArray[np.object_]:
        """Keep the record whole in an array. NumPy would otherwise take it for its keys."""
        return np.fromiter([self], dtype=object).reshape(())

    def __getitem__(self, key: str) -> Any:
        if key not in iter(self):
            raise KeyError(key)
        return getattr(self, key)

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON, as plain dictionaries, lists, text and numbers."""
        return {key: _as_json(getattr(self, key)) for key in self}


class Keyed(Mapping[str, T]):
    """Figures whose keys come from the input, such as a fit's variables. It is read-only."""

    def __init__(self, figures: Mapping[Any, T]) -> None:
        self._figures = {str(key): figure for key, figure in figures.items()}
        # Released programs may read a key as an attribute.
        vars(self).update({key: self[key] for key in self if not hasattr(self, key)})

    def __getitem__(self, key: str | int) -> T:
        return self._figures[str(key)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._figures)

    def __len__(self) -> int:
        return len(self._figures)

    def __setattr__(self, name: str, value: object) -> None:
        if name != "_figures":
            raise attrs.exceptions.FrozenInstanceError
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        return repr(self._figures)


@cache
def _printed_fields(cls: type) -> list["attrs.Attribute[Any]"]:
    public = (field for field in attrs.fields(cls) if not field.name.startswith("_"))
    return [field for field in public if "python_only" not in field.metadata]


def _as_json(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_as_json(member) for member in value]
    if isinstance(value, Record):
        return value.to_dict()
    if isinstance(value, Keyed):
        return {key: _as_json(member) for key, member in value.items()}
    return value.item() if isinstance(value, np.generic) else value
