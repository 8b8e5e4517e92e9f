"""What the page shows after every edit. It is quick, since it looks for no fan."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from tunnel.api.common.steps import Step
from tunnel.api.registry import STEPS
from tunnel.core.errors import InputError
from tunnel.core.notation import printed_as
from tunnel.core.units import ANGLE, LENGTH
from tunnel.files.designs.edits import Route
from tunnel.model.circuit import Result
from tunnel.parts import KINDS
from tunnel.web import board, tables
from tunnel.web.document import PARTS, is_a_loop, part_names, typed
from tunnel.web.editing.refit import Size, size_of
from tunnel.web.forms.design import part_form, settings_form
from tunnel.web.forms.steps import step_form
from tunnel.web.templating import render
from tunnel.web.wording import SETTINGS, label_of, plain_error
from tunnel.web.work import Work

CIRCUIT = "circuit"


class Looking(NamedTuple):
    """What a tab is looking at."""

    step: str = CIRCUIT
    selected: Route = (PARTS, 0)
    baseline: Mapping[str, Any] = {}
    resized_from: Size | None = None


def view(work: Work, looking: Looking) -> dict[str, Any]:
    """Return the panes of the step in view.

    A design that cannot be solved has an `error`, and still has its forms and its list of parts.
    """
    shown: dict[str, Any] = {"panes": {}, "error": None, "title": work.name, "offers": []}
    result = None
    with printed_as(work.notation):
        try:
            result = work.design.solve()
        except InputError as error:
            shown["error"] = plain_error(error, work.root)
        try:
            shown["title"] = typed(work.document.get("title")) or work.path.stem
        except InputError:  # not even its keys can be read, so only its text can be mended
            form = render("lacking", text="Mend it under “Text”, or undo the last change.")
            return shown | {"panes": {"list": "", "form": form, "tables": ""}}
        shown["offers"] = _ways_on(work, result, shown["error"], looking.resized_from)
        if looking.step in STEPS:
            shown["panes"] = _of_a_step(work, STEPS[looking.step])
        elif looking.step == CIRCUIT:
            shown |= _of_the_circuit(work, result, looking)
    return shown


def _ways_on(
    work: Work, result: Result | None, error: str | None, resized_from: Size | None
) -> list[str]:
    """Return the actions that would make the parts fit together again."""
    document = work.document
    if resized_from and size_of(work.text) and len(document.get(PARTS, ())) > 1:
        return ["scale", *["reclose"] * is_a_loop(document), "keep"]
    if result is None:
        return ["reclose"] * ("cannot close" in (error or ""))
    closures = (one for one in result.checks if one.rule == "closure")
    levels = {one.dimension: found.level for one in closures if (found := one.finding())}
    return ["reclose"] * (ANGLE not in levels and levels.get(LENGTH) == "fail")


def _of_a_step(work: Work, step: Step) -> dict[str, str]:
    settings = [settings_form(work, name) for name in step.settings]
    form = render("step_form", step=step, form=step_form(work, step), settings=settings)
    return {"form": form, "tables": tables.pane(work, step.table) if step.table else ""}


def _of_the_circuit(work: Work, result: Result | None, looking: Looking) -> dict[str, Any]:
    names = part_names(work.document)
    shown = {"panes": {}} if result is None else board.shown(result, looking.baseline)
    rows = shown.pop("rows", None) or [board.Row(at, name) for at, name in enumerate(names)]
    selected, form = tuple(looking.selected) or (PARTS, 0), ""
    if selected[0] == PARTS:
        selected = (PARTS, max(min(int(selected[1]), len(names) - 1), 0))
        kinds = [(kind, label_of(kind)) for kind in sorted(KINDS)]
        with suppress(InputError, LookupError):  # the text has no part, or none of a known kind
            own = part_form(work, int(selected[1]))
            form = render("part_form", form=own, at=selected[1], count=len(names), kinds=kinds)
    else:
        form = render("settings_form", form=settings_form(work, str(selected[0])))
    listed = render("list", rows=rows, settings=SETTINGS, selected=selected)
    return shown | {"panes": shown["panes"] | {"list": listed, "form": form}, "selected": selected}
