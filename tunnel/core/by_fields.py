"""Compare, hash and show frozen objects by their fields."""

from typing import Any

import attrs
import numpy as np

from tunnel.core.cached import cached_property


def comparable(value: Any) -> Any:
    """Return a value in a form that can be hashed, and compared as a whole."""
    return (value.shape, value.tobytes()) if isinstance(value, np.ndarray) else value


class ByFields:
    """What attrs would compile for each subclass, written once.

    A subclass takes it with `eq=False, repr=False`, which shortens the start of every command.
    """

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ByFields) or type(other) is not type(self):
            return NotImplemented
        return self._key == other._key

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value!r}" for name, value in self._values().items())
        return f"{type(self).__name__}({values})"

    @cached_property
    def _hash(self) -> int:
        return hash((type(self), self._key))

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        return tuple(map(comparable, self._values().values()))

    def _values(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False)  # type: ignore[arg-type]
