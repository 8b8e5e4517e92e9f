"""The form of a step, from its record in the registry."""

from collections.abc import Iterator
from contextlib import suppress

from tunnel.api.common.steps import Entry, Step, Table
from tunnel.core.errors import InputError
from tunnel.core.prose import restated
from tunnel.files.designs.reader import shipped_designs
from tunnel.parts.datasheet import Datasheet
from tunnel.studies.sweep import CIRCUIT_OUTPUTS
from tunnel.web.forms.design import Form
from tunnel.web.forms.fields import Field, Options, as_choice, fields, unit_for
from tunnel.web.forms.paths import numbers_of
from tunnel.web.wording import label_of
from tunnel.web.work import Work

USUAL_OUTPUT = "pressure_loss"
_AS_ITS_FILE = "As in its file"
_OF_ANY_TABLE = ("sheet", "decimal", "encoding")
_NOT_OF_A_BID = ("file", "family", "flow", "pressure", "efficiency")


def step_form(work: Work, step: Step) -> Form:
    return Form(step.name, step.title, step.about, [*_entries(work, step)])


def _entries(work: Work, step: Step) -> Iterator[Field]:
    given = work.typed(step)
    for entry in work.entries(step):
        route, hint = ("entries", step.name, entry.name), restated(entry.hint)
        field = Field(route, entry.label, "text", given.get(entry.name, ""), edits="input")
        field = field._replace(rare=entry.rare, placeholder=_as_an_example(hint))
        if entry.control == "flag":
            yield field._replace(control="flag")
        elif entry.control == "designs":
            yield field._replace(control="ticks", options=_other_designs(work))
        elif options := _options(work, entry):
            yield as_choice(field, options)
        else:
            yield field._replace(unit=_unit(work, step, entry))


def _as_an_example(hint: str) -> str:
    return f"e.g. {hint}" if hint[:1].isdigit() else hint


def _unit(work: Work, step: Step, entry: Entry) -> str:
    """Return the unit of an entry's example, or that of the input of which it gives a range."""
    if entry.name in ("low", "high"):
        with suppress(InputError):
            spec = work.design.numeric_spec(str(work.typed(step).get("key")))
            return unit_for(spec.dimension, "")
    number, *unit = restated(entry.hint).split() or [""]
    return unit[0] if len(unit) == 1 and number[0].isdigit() else ""


def _options(work: Work, entry: Entry) -> Options:
    if entry.control == "input":
        return (("", "Choose an input"), *numbers_of(work.design_if_sound))
    if entry.control == "output":
        others = ((name, label_of(name)) for name in CIRCUIT_OUTPUTS if name != USUAL_OUTPUT)
        return (("", label_of(USUAL_OUTPUT)), *others)
    return entry.options


def _other_designs(work: Work) -> Options:
    files = ((name, name + ", as saved" * (name == work.name)) for name in work.folder.designs())
    return (*files, *((name, f"{name} (shipped)") for name in shipped_designs()))


def table_forms(work: Work, table: Table) -> Iterator[Form]:
    """Yield a form for each table that is given, of what its file leaves unsaid."""
    for facts in work.tables(table):
        name = str(facts["file"])
        every = fields(Datasheet, facts, ("tables", table.name, name))
        if table.is_a_curve:
            own = [one for one in every if one.route[-1] not in _NOT_OF_A_BID]
            own.sort(key=lambda one: one.route[-1] != "price")
        else:
            own = [one for one in every if one.route[-1] in _OF_ANY_TABLE]
        own = [
            one._replace(edits="input", rare=one.route[-1] != "price", placeholder=_AS_ITS_FILE)
            for one in own
        ]
        yield Form(name, name, "", own)
