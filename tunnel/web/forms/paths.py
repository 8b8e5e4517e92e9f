"""The values of a circuit that a case, a tolerance or a study may name, each with its label."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from tunnel.core.fields import Spec, keys
from tunnel.model.design import Design
from tunnel.web.forms.fields import Options
from tunnel.web.wording import label_of

_OF_THE_CIRCUIT = ("speed", "flow", "head", "roughness", "back_pressure", "fluid")
_NOT_VARIED = {"name", "curve", "law", "grid", "correlation", "working_section", "lining"}
_NOT_VARIED |= {"wall_thickness", "stiffener_spacing"}


class Input(NamedTuple):
    path: str
    label: str
    spec: Spec
    value: Any  # None if the design does not give it
    needs: tuple[str, ...] = ()  # the paths that must be given with it

    @property
    def is_a_number(self) -> bool:
        return self.spec.form == "quantity"


def inputs_of(design: Design) -> list[Input]:
    circuit = design.circuit
    found = [
        one
        for one in _within(circuit, type(circuit), "", "")
        if one.path.partition(".")[0] in _OF_THE_CIRCUIT
    ]
    for name, part in zip(circuit.names, circuit.components, strict=True):
        found += _within(part, type(part), f"{name}.", f"{name}, ")
    return found


def _within(item: object, cls: type, path: str, label: str) -> Iterator[Input]:
    required = tuple(path + name for name, key in keys(cls).items() if key.required)
    for name, key in keys(cls).items():
        spec, value = key.spec, None if item is None else key.given(item)
        if spec.many or spec.form == "text" or name in _NOT_VARIED:
            continue
        words = label + (label_of(name).lower() if label else label_of(name))
        if not spec.classes:
            yield Input(path + name, words, spec, value, required if item is None else ())
        elif value is not None or len(spec.classes) == 1:
            inner = spec.classes[0] if value is None else type(value)
            yield from _within(value, inner, f"{path}{name}.", f"{words}, ")


def numbers_of(design: Design | None, *, given: bool = False) -> Options:
    """Return the paths of a design's numbers, or of only those that it gives."""
    every = inputs_of(design) if design else []
    numbers = (one for one in every if one.is_a_number and (one.value is not None or not given))
    return tuple((one.path, one.label) for one in numbers)
