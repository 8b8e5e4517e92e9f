"""Give a changed circuit back the forms in which its dimensions were first typed."""

import math
from contextlib import suppress

from attrs import evolve

from tunnel.core.errors import InputError
from tunnel.model.circuit import Circuit
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import mismatch

_SAME = 1e-8


def _alike(one: Placement, other: Placement) -> bool:
    sections = max(mismatch(one.inlet, other.inlet), mismatch(one.outlet, other.outlet))
    same_length = math.isclose(one.length, other.length, abs_tol=_SAME)
    return one.name == other.name and same_length and bool(sections < _SAME)


def with_forms_of(original: Circuit, changed: Circuit) -> Circuit:
    """Give a changed circuit back the forms in which its dimensions were typed.

    A study works on plain numbers. Each part that it left alone goes back to its "auto", its
    diameters or its ratio, wherever that still gives the same geometry.
    """
    typed = dict(zip(original.named_components(), original.components, strict=True))
    restored = changed
    for index, part in enumerate(changed.components):
        if part in typed and typed[part] != part:
            parts = list(restored.components)
            parts[index] = typed[part]
            with suppress(InputError):
                trial = evolve(restored, components=tuple(parts))
                restored = trial if all(map(_alike, trial.listed, changed.listed)) else restored
    return restored
