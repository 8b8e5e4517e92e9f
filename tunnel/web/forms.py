"""Forms, from the records of a class's fields. They show values as the file has them typed."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from tunnel.core.errors import InputError, pick, refuse, slug
from tunnel.core.fields import Key, Spec, keys
from tunnel.core.prose import restated
from tunnel.core.units import FRACTION, NUMBER, show, unit_of
from tunnel.core.wording import upper_first
from tunnel.files.designs.edits import Route
from tunnel.files.designs.toml_text import parse_toml
from tunnel.files.designs.writer import inline
from tunnel.files.text import quantities
from tunnel.model.circuit import Circuit
from tunnel.model.design import Design
from tunnel.parts import KINDS, Component

SETTINGS = {
    "": "Tunnel",
    "fluid": "Air or liquid",
    "site": "Room and supply",
    "heat": "Heat",
    "flow_quality": "Flow quality",
    "noise": "Noise",
    "selection": "Choice of fan",
    "curve": "Vendor's fan",
    "usage": "Hours of use",
    "cost": "Costs",
    "tolerance": "Tolerances",
}
TOP_KEYS = keys(Design) | keys(Circuit)
_RARE = set(keys(Component)) - {"name"} | {"roughness", "material", "working_section", "curve"}
_RARE |= {"wall_thickness", "lining", "stiffener_spacing"}
_SHAPES = {"AnySection": "Any other", "Like": "Like another part's"}


class Field(NamedTuple):
    route: tuple[str | int, ...]
    label: str
    control: str  # "text", "select", "shape" or "group"
    value: str
    help: str
    placeholder: str = ""
    options: tuple[tuple[str, str], ...] = ()
    inner: tuple["Field", ...] = ()
    rare: bool = False

    @property
    def id(self) -> str:
        return "field-" + "-".join(map(str, self.route))


def form(document: Mapping[str, Any], route: Route) -> list[Field]:
    """Return the fields for ("component", 2), for ("fluid",), or for the top level."""
    name = str(route[0]) if route else ""
    if not name:
        every = (one for cls in (Circuit, Design) for one in fields(cls, document, ()) if one.route)
        simple = [one for one in every if not TOP_KEYS[str(one.route[0])].spec.classes]
        return sorted(simple, key=lambda one: one.route[0] not in ("title", "speed"))
    spec, held = TOP_KEYS[pick("table", name, TOP_KEYS)].spec, document.get(name)
    if name == "component":
        table = document[name][route[1]]
        return list(fields(kind_of(table), table, tuple(route)))
    if not spec.many:
        return list(fields(spec.classes[0], held, (name,)))
    return [
        Field(
            (name, at),
            f"Entry {at + 1}",
            "group",
            "",
            "",
            inner=tuple(fields(spec.classes[0], one, (name, at))),
        )
        for at, one in enumerate(held if isinstance(held, list) else ())
    ]


def fields(cls: type, table: object, route: tuple[str | int, ...]) -> Iterator[Field]:
    given = _table(table)
    for name, key in keys(cls).items():
        yield _field(name, key, given.get(name), (*route, name), cls)


def _field(name: str, key: Key, value: object, route: tuple[str | int, ...], cls: type) -> Field:
    spec, (text, placeholder) = key.spec, _hints(key)
    rare = value is None and not key.required and name in _RARE and route[0] == "component"
    field = Field(
        route, label_of(name), "text", _typed(value, _is_raw(spec)), text, placeholder, rare=rare
    )
    if _is_raw(spec):
        return field
    if len(spec.classes) == 1:
        inner = tuple(fields(spec.classes[0], value, route))
        return field._replace(control="group", inner=inner, rare=value is None)
    if spec.classes:
        chosen = _class_of(_table(value), spec)
        shapes = ((one.__name__, _SHAPES.get(one.__name__, one.__name__)) for one in spec.classes)
        return field._replace(
            control="shape",
            value=chosen.__name__ if chosen else "",
            options=(("", "Not given"), *shapes),
            inner=tuple(fields(chosen, value, route)) if chosen else (),
        )
    words = (
        ["true", "false"] if spec.form == "flag" else list(spec.options()) * (spec.form == "choice")
    )
    if name == "correlation":
        words = [one.name for one in getattr(cls, "correlations", ())]
    if not words:
        return field
    default = str(key.default).lower() if isinstance(key.default, str | bool) else ""
    shown = {
        word: {"true": "yes", "false": "no"}.get(word, word.replace("_", " ")) for word in words
    }
    unset = f"{shown[default]} (default)" if default in shown else "Not given"
    chosen_word = next((word for word in words if slug(word) == slug(field.value)), field.value)
    return field._replace(
        control="select", value=chosen_word, options=(("", unset), *shown.items())
    )


def _hints(key: Key) -> tuple[str, str]:
    """Return a key's help, with its unit and bounds, and what to show while it is empty."""
    spec, said = key.spec, [key.help]
    placeholder = "needed" if key.required else ""
    if spec.form == "quantity" and not spec.many:
        bounds = spec.bounds.described(spec.dimension) if spec.bounds else ""
        said.append(bounds and f"{upper_first(bounds)}.")
        if spec.dimension not in (NUMBER, FRACTION):
            placeholder = f"{placeholder}, in " * key.required + unit_of(spec.dimension).symbol
        if isinstance(key.default, int | float):
            placeholder = show(key.default, spec.dimension)
    return " ".join(filter(None, said)), placeholder


def label_of(name: str) -> str:
    return {"k": "Measured K", "rpm": "Shaft speed"}.get(name) or name.replace(
        "_", " "
    ).capitalize()


def _typed(value: object, raw: bool) -> str:
    if value is None or (isinstance(value, str) and not raw):
        return value or ""
    return inline(value)


def _class_of(table: Mapping[str, Any], spec: Spec) -> type | None:
    return next((cls for cls in spec.classes if table and set(table) <= set(keys(cls))), None)


def key_at(document: Mapping[str, Any], route: Route) -> Key:
    available, key = TOP_KEYS, None
    for step in route:
        if isinstance(step, int):
            if route[0] == "component":
                refuse(not 0 <= step < len(document.get("component", ())), "there is no such part")
                available = keys(kind_of(document["component"][step]))
            continue
        key = available[pick("key", step, available)]
        available = {name: one for cls in key.spec.classes for name, one in keys(cls).items()}
    if key is None:
        raise InputError("no key is named")
    return key


def kind_of(table: object) -> type[Component]:
    return KINDS[pick("kind", _table(table).get("kind"), KINDS)]


def _table(value: object) -> dict[str, Any]:
    return {slug(key): one for key, one in value.items()} if isinstance(value, Mapping) else {}


def value_typed(text: str, spec: Spec) -> Any:
    """Return a field's text as it goes in the file, or None for an empty field."""
    text = text.strip()
    if not text:
        return None
    if _is_raw(spec) or spec.classes:
        return parse_toml(f"value = {text}")["value"]
    if spec.form == "flag":
        return text == "true"
    if spec.form == "quantity" and re.fullmatch(r"-?\d{1,12}(\.\d{1,15})?", text):
        return float(text) if "." in text else int(text)
    return text


def _is_raw(spec: Spec) -> bool:
    """Say whether a field is typed as TOML: a list, or a table that holds lists of tables."""
    inner = (key.spec for cls in spec.classes for key in keys(cls).values())
    return spec.many or any(one.many and one.classes for one in inner)


def starter(cls: type) -> dict[str, Any]:
    """Return what a new table of a class starts as."""
    if issubclass(cls, Component) and cls.starter:
        return {name: _restated(value) for name, value in cls.starter.items()}
    return {name: _example(key.spec) for name, key in keys(cls).items() if key.required}


def _restated(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _restated(inner) for name, inner in value.items()}
    return restated(value) if isinstance(value, str) else value


def _example(spec: Spec) -> Any:
    if spec.classes:
        return [starter(spec.classes[0])] if spec.many else starter(spec.classes[0])
    if spec.form == "quantity":
        return 1 if spec.dimension is NUMBER else quantities.example(spec.dimension)
    return next(iter(spec.options()), "")
