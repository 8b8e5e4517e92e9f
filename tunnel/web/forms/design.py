"""The forms of a design: that of each part, and that of each table of settings."""

from collections.abc import Iterator
from typing import NamedTuple

from tunnel.core.errors import pick, slug
from tunnel.core.fields import keys
from tunnel.core.units import FRACTION, show
from tunnel.fans.settings.cost import USUAL_DISCOUNT, USUAL_YEARS
from tunnel.model.circuit import Circuit
from tunnel.model.design import Design
from tunnel.web.document import PARTS, changes_of, kind_of, part_names, table_of, typed
from tunnel.web.forms.fields import Field, Options, as_choice, field_for, fields, list_of, unit_for
from tunnel.web.forms.paths import Input, inputs_of, numbers_of
from tunnel.web.wording import SETTINGS, label_of, plain
from tunnel.web.work import Work

TOP_KEYS = keys(Design) | keys(Circuit)
USUAL_COSTS = {"years": USUAL_YEARS, "discount_rate": show(USUAL_DISCOUNT, FRACTION)}
_AT_THE_TOP = {
    "walls": ("material", "roughness", "wall_thickness", "stiffener_spacing"),
    "title_block": ("project", "author", "checker", "approver", "revision", "date"),
}
_USUAL_AT_THE_TOP = ("title", "speed", "circuit", "plane", "units", "method")
_ABOUT = {
    "case": "A case is another state that the fan must also meet, such as a dusty screen.",
    "usage": "The hours that it runs in a year, at each speed.",
    "tolerance": "How far an input may lie from its value, once built.",
    "calibration": "Measured factors on the losses. An audit or a fit gives them.",
}


class Form(NamedTuple):
    name: str
    title: str
    about: str
    fields: list[Field]


def part_form(work: Work, index: int) -> Form:
    table, names = work.document[PARTS][index], part_names(work.document)
    cls = kind_of(table)
    about = (vars(cls).get("__doc__") or "").split(". ")[0].split("\n")[0].replace("`", "")
    others = tuple((name, name) for name in names if name != names[index])
    own = [_choosing(one, "like", others) for one in fields(cls, table, (PARTS, index))]
    # The part that opens the circuit, or states its inlet, is sized by that.
    if index == 0 or "inlet" in table_of(table):
        own = [one._replace(rare=False) if one.route[-1] == "inlet" else one for one in own]
    return Form(PARTS, names[index], plain(about.rstrip(".")) + "." * bool(about), own)


def settings_form(work: Work, name: str) -> Form:
    name = pick("table", name, SETTINGS)
    return Form(name, SETTINGS[name], _ABOUT.get(name, ""), list(_settings(work, name)))


def _settings(work: Work, name: str) -> Iterator[Field]:
    document = work.document
    if name == "case":
        yield _cases(work)
    elif name not in TOP_KEYS:
        for key in _AT_THE_TOP.get(name) or _of_the_tunnel():
            is_rare = name == "tunnel" and key not in _USUAL_AT_THE_TOP
            yield field_for(TOP_KEYS[key], document.get(key), (key,))._replace(rare=is_rare)
    elif (spec := TOP_KEYS[name].spec).many:
        listed = list_of(spec.classes[0], document.get(name), (name,))._replace(label="")
        yield _choosing(listed, "key", numbers_of(work.design_if_sound, given=True))
    elif name == "cost" and name not in document:  # the first value that is typed brings these
        for one in fields(spec.classes[0], None, (name,)):
            yield one._replace(
                placeholder=str(USUAL_COSTS.get(str(one.route[-1]), one.placeholder))
            )
    else:
        yield from fields(spec.classes[0], document.get(name), (name,))


def _of_the_tunnel() -> list[str]:
    elsewhere = {key for names in _AT_THE_TOP.values() for key in names}
    rest = (name for name, key in TOP_KEYS.items() if not key.spec.classes)
    return [name for name in dict.fromkeys([*_USUAL_AT_THE_TOP, *rest]) if name not in elsewhere]


def _choosing(field: Field, key: str, options: Options) -> Field:
    """Make a choice of each field of this key, at any depth."""
    if field.route[-1] == key:
        return as_choice(field._replace(help=""), options)
    return field._replace(inner=tuple(_choosing(one, key, options) for one in field.inner))


def _cases(work: Work) -> Field:
    inputs = inputs_of(work.design) if work.design_if_sound else []
    known = {slug(one.path): one for one in inputs}
    offered = (("", "Choose an input"), *((one.path, one.label) for one in inputs))
    entries = []
    for index, case in enumerate(map(table_of, work.document.get("case", ()))):
        route = ("case", index)
        changes = (
            _change((*route, "set", path), value, known.get(slug(path)))
            for path, value in changes_of(case).items()
        )
        inner = (
            Field((*route, "name"), "Name", "text", typed(case.get("name"))),
            *changes,
            Field((*route, "set"), "Also change", "select", options=offered, action="vary"),
        )
        entries.append(Field(route, f"Case {index + 1}", "entry", inner=inner))
    return Field(("case",), "", "list", placeholder="Add a case", inner=tuple(entries))


def _change(route: tuple[str | int, ...], value: object, known: Input | None) -> Field:
    label = known.label if known else plain(str(route[-1]))
    field = Field(route, label, "text", typed(value), "Empty it to take this change out.")
    if known is not None and known.is_a_number:
        return field._replace(unit=unit_for(known.spec.dimension, field.value))
    if known is not None:
        words = ("true", "false") if known.spec.form == "flag" else known.spec.options()
        options = (("", "As drawn"), *((word, label_of(word)) for word in words))
        return as_choice(field._replace(help=""), options)
    return field
