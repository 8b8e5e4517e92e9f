"""What a new design, a new part and a new entry of a list start as."""

from collections.abc import Mapping
from typing import Any

from tunnel.core.errors import refuse
from tunnel.core.fields import Spec, keys
from tunnel.core.notation import US
from tunnel.core.prose import restated
from tunnel.core.units import NUMBER
from tunnel.fans.settings.cost import Price, Usage
from tunnel.files.designs import writer
from tunnel.files.designs.reader import FORMAT, from_document
from tunnel.files.text import quantities
from tunnel.model.design import Tolerance
from tunnel.parts import Component

_USUAL_TOLERANCE = "5 %"


def blank_design(given: Mapping[str, str]) -> str:
    """Return the text of a tunnel that has only its test section, for a survey to add to."""
    section = {key: given[key] for key in ("width", "height", "diameter") if key in given}
    is_sized = set(section) in ({"width", "height"}, {"diameter"})
    refuse(not is_sized, "Give the test section's width and height, or else its diameter.")
    refuse(not given.keys() >= {"length", "speed"}, "Give the test section's length and speed.")
    part = {"kind": "test_section", "name": "Test section", "inlet": section}
    document = {
        "format": FORMAT,
        "title": given.get("title", "Our tunnel"),
        "circuit": given.get("circuit", "closed"),
        "speed": given["speed"],
        "component": [part | {"length": given["length"]}],
    }
    design = from_document(document)  # a slip is refused on the form, where it was typed
    return writer.to_text(document | ({"units": US} if design.notation.system == US else {}))


def starter(cls: type, document: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """Return what a new table of a class starts as, in a design's document."""
    speed = (document or {}).get("speed")
    if issubclass(cls, Component) and cls.starter:
        return {name: _restated(value) for name, value in cls.starter.items()}
    if cls is Price:
        return {"item": "motor"}  # no price is ever assumed
    if cls is Tolerance:
        return {"key": "speed" if speed else "fluid.pressure", "within": _USUAL_TOLERANCE}
    table = {name: example(key.spec) for name, key in keys(cls).items() if key.required}
    return table | {"speed": speed} if cls is Usage and speed else table


def _restated(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _restated(inner) for name, inner in value.items()}
    return restated(value) if isinstance(value, str) else value


def example(spec: Spec) -> Any:
    if spec.classes:
        return [starter(spec.classes[0])] if spec.many else starter(spec.classes[0])
    if spec.form == "quantity":
        return 1 if spec.dimension is NUMBER else quantities.example(spec.dimension)
    return True if spec.form == "flag" else next(iter(spec.options()), "")
