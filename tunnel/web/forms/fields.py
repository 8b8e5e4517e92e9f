"""A form's fields, from the records of a class's keys. They show values as they were typed."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from tunnel.circuit.calibration import Calibration
from tunnel.circuit.settings import Site
from tunnel.core.errors import slug
from tunnel.core.fields import Key, Spec, is_relative, keys
from tunnel.core.prose import restated
from tunnel.core.units import BORE, FRACTION, LENGTH, NUMBER, Dimension, show
from tunnel.core.wording import upper_first
from tunnel.fans.curves.generic import family
from tunnel.fans.settings.criteria import Criteria
from tunnel.files.text import quantities
from tunnel.parts import Component
from tunnel.parts.datasheet import Datasheet
from tunnel.web.document import table_of, typed
from tunnel.web.wording import label_of, plain

Route = tuple[str | int, ...]
Options = tuple[tuple[str, str], ...]
_SHAPES = {"AnySection": "Any other", "Like": "Like another part's"}
_NOUNS = {"screens": "screen", "usage": "speed of use"}
_ACROSS = ("width", "height", "diameter", "max_diameter", "chamfer", "chord", "radius")
_SHORT = 19  # characters, that a choice shows beside its label
_OF_WALLS = {"roughness", "material", "wall_thickness", "lining", "stiffener_spacing"}
_USUAL_OF_A_CURVE = {"family", "price", "rpm", "diameter", "motor", "wheel", "pressure_kind"}
_USUAL_CRITERIA = {"margin", "confidence", "drive", "keep_casing", "max_diameter", "max_delivery"}
# The keys that wait under "More".
_RARE = {
    Component: {*keys(Component), *_OF_WALLS, "working_section", "curve", "rise"} - {"name"},
    Datasheet: set(keys(Datasheet)) - _USUAL_OF_A_CURVE,
    Criteria: set(keys(Criteria)) - _USUAL_CRITERIA,
}
# These have an editor of their own, or are a record that nobody types.
_UNSHOWN = {(Datasheet, "map"), (Calibration, "parts")}


class Field(NamedTuple):
    route: Route
    label: str
    control: str  # "text", "select", "flag", "ticks", "group", "entry" or "list"
    value: Any = ""
    help: str = ""
    placeholder: str = ""
    unit: str = ""  # that a bare number is given
    options: Options = ()
    inner: tuple["Field", ...] = ()
    rare: bool = False
    edits: str = "route"  # the design, or else "input" for what a study is given
    action: str = "set"

    @property
    def id(self) -> str:
        steps = (re.sub(r"\W", lambda odd: f"-{ord(odd[0]):x}", str(one)) for one in self.route)
        return "-".join(["field" if self.edits == "route" else self.edits, *steps])

    @property
    def is_long(self) -> bool:
        """Whether it needs the form's whole width, with its label above it."""
        longest = max((len(text) for _, text in self.options), default=0)
        return longest > _SHORT or self.route in (("title",), ("project",))

    @property
    def is_given(self) -> bool:
        return bool(self.value) or any(one.is_given for one in self.inner)


def fields(cls: type, table: object, route: Route) -> Iterator[Field]:
    """Yield a field for each key of a class, with what a table gives for it."""
    given = table_of(table)
    rare = next((names for base, names in _RARE.items() if issubclass(cls, base)), set())
    for name, key in keys(cls).items():
        if (cls, name) not in _UNSHOWN:
            is_rare = name in rare and not key.required
            yield field_for(key, given.get(name), (*route, name))._replace(rare=is_rare)


def field_for(key: Key, value: object, route: Route) -> Field:
    spec, name = key.spec, str(route[-1])
    field = Field(route, label_of(name), "text", typed(value), _help(key), _placeholder(key))
    if spec.classes:
        return _nested(field, spec, value)
    words = ["true", "false"] if spec.form == "flag" else list(spec.options())
    if name == "correlation":
        words = [one.name for one in getattr(key.owner, "correlations", ())]
    if not words or spec.form == "quantity":
        unit = unit_for(_dimension(key), field.value) if spec.form == "quantity" else ""
        return field._replace(unit="" if spec.many else unit)
    is_a_family = name in ("family", "families")
    options = tuple((word, family(word).name if is_a_family else label_of(word)) for word in words)
    if spec.many:
        chosen = value if isinstance(value, list) else [value] * (value is not None)
        return field._replace(
            control="ticks", value=list(map(slug, map(str, chosen))), options=options
        )
    default = str(key.default).lower() if isinstance(key.default, str | bool) else ""
    unset = f"{label_of(default)} (default)" if default in words else "Not given"
    return as_choice(field, (("", unset), *options))


def as_choice(field: Field, options: Options) -> Field:
    """Return a field as a choice. A value that is none of the options is still shown."""
    chosen = next((word for word, _ in options if slug(word) == slug(field.value)), None)
    if chosen is None:
        chosen, options = field.value, ((field.value, plain(field.value)), *options)
    return field._replace(control="select", value=chosen, options=options, unit="")


def _nested(field: Field, spec: Spec, value: object) -> Field:
    if spec.many:
        return list_of(spec.classes[0], value, field.route)._replace(help=field.help)
    if len(spec.classes) == 1:
        inner = tuple(fields(spec.classes[0], value, field.route))
        return field._replace(control="group", value="", inner=inner)
    given = set(table_of(value))
    chosen = next((cls for cls in spec.classes if given and given <= set(keys(cls))), None)
    shapes = ((one.__name__, _SHAPES.get(one.__name__, one.__name__)) for one in spec.classes)
    return field._replace(
        control="select",
        action="shape",
        value=chosen.__name__ if chosen else "",
        options=(("", "Not given"), *shapes),
        inner=tuple(fields(chosen, value, field.route)) if chosen else (),
    )


def list_of(cls: type, tables: object, route: Route) -> Field:
    """Return the field of a list of tables, to which entries can be added."""
    name = str(route[-1])
    noun = _NOUNS.get(name, name)
    entries = (
        Field(
            (*route, index),
            f"{upper_first(noun)} {index + 1}",
            "entry",
            inner=tuple(fields(cls, table, (*route, index))),
        )
        for index, table in enumerate(tables if isinstance(tables, list) else ())
    )
    return Field(route, label_of(name), "list", placeholder=f"Add a {noun}", inner=tuple(entries))


def _help(key: Key) -> str:
    spec = key.spec
    bounds = spec.bounds.described(spec.dimension) if spec.bounds and not spec.many else ""
    said = [plain(restated(key.help)), bounds and f"{upper_first(bounds)}."]
    said.append("Part them with semicolons." * (spec.many and spec.form == "quantity"))
    return " ".join(filter(None, said))


def _placeholder(key: Key) -> str:
    spec = key.spec
    if spec.form == "quantity" and isinstance(key.default, int | float):
        return show(key.default, _dimension(key))
    unit = unit_for(_dimension(key), "") if spec.form == "quantity" and not spec.many else ""
    return ", in ".join(filter(None, ["needed" * key.required, unit]))


def _dimension(key: Key) -> Dimension:
    """Return a key's dimension. In US units a size across a duct is in inches, and not feet."""
    is_across = key.spec.dimension is LENGTH and key.attribute in _ACROSS and key.owner is not Site
    return BORE if is_across else key.spec.dimension


def unit_for(dimension: Dimension, value: str) -> str:
    """Return the unit that a bare number takes: that of the field's value, or else the usual."""
    if dimension in (NUMBER, FRACTION) or dimension.is_a_level:
        return ""
    own = re.fullmatch(r"-?[\d.,]+ ?([^\d\s/][^\s\d]*\d?(?:/\S+)?)", value)
    if own is None or is_relative(value):
        return quantities.usual_unit(dimension)
    try:
        quantities.parse(value, dimension)
    except ValueError:  # the field holds a slip, such as "3 kg" for a length
        return quantities.usual_unit(dimension)
    return own[1]
