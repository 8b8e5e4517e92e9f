"""Show the result of a step, with a button for each design that it offers."""

import base64
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tunnel.api.common.steps import Step
from tunnel.core.errors import InputError, refuse
from tunnel.core.units import FLOW, PRESSURE
from tunnel.files.designs.edits import document_of
from tunnel.files.designs.patch import patched
from tunnel.model.design import Design
from tunnel.report.blocks import Block, Column, Table, Text, Title, bullets, counted
from tunnel.report.content.common import losses
from tunnel.report.content.common.readouts import as_read
from tunnel.report.content.fans.lines import Line
from tunnel.studies.sweep import CIRCUIT_OUTPUTS
from tunnel.studies.upgrade.schemes import FASTER, ITEMS
from tunnel.web import columns
from tunnel.web.charts import Chart, chart
from tunnel.web.document import typed
from tunnel.web.editing.actions import WRITTEN_OUT
from tunnel.web.forms.fields import Field
from tunnel.web.studies.calls import Imported, Lacking, result_of
from tunnel.web.tables import OWN_CURVE, reading_of
from tunnel.web.templating import blocks_html, render
from tunnel.web.wording import label_of, plain, plain_error, plain_status
from tunnel.web.work import Work

_ROWS_SHOWN = 12


class Shown(NamedTuple):
    blocks: Sequence[Block]
    chart: Chart | None = None
    picture: str | None = None
    offers: Sequence[tuple[str, Design]] = ()  # each with its button's label
    fans: Sequence[str] = ()  # that can be adopted
    priced: Sequence[str] = ()  # the items and remedies whose prices it would use


def shown(step: Step, work: Work) -> dict[str, Any]:
    """Return a step's HTML, and the text of each design that its buttons apply."""
    try:
        result = result_of(step, work)
    except Lacking as lack:
        return {"html": render("lacking", text=str(lack))}
    except InputError as error:
        failure = render("failure", error=plain_error(error, work.root))
        return {"html": failure + "".join(_editors(step, work, (), str(error)))}
    found = _TAILORED.get(step.name, _as_it_is)(step, work, result)
    blocks = [one for one in found.blocks if not isinstance(one, Title)]
    # The buttons and the chart follow the conclusion: the opening text, or else the first table.
    first = len(list(takewhile(lambda one: isinstance(one, Text), blocks))) or 1
    html = render(
        "study",
        step=step,
        shown=found,
        lead=blocks_html(blocks[:first]),
        rest=blocks_html(blocks[first:]),
        prices=list(_price_fields(work, found.priced)),
        has_costs=work.design.cost is not None,
    )
    editors = "".join(_editors(step, work, result.readouts if step.table else (), None))
    return {"html": html + editors, "offers": [offer(work, one) for _, one in found.offers]}


def offer(work: Work, design: Design) -> dict[str, str]:
    """Return the work's text as another design, and what to say once that is applied."""
    text, before = patched(work.text, work.path, design), work.design
    said = ["Applied. Undo takes it back."]
    if "extends" in document_of(work.text) and "extends" not in document_of(text):
        said.append(WRITTEN_OUT)
    if design.cost and any(one.remedy for one in design.cost.prices):
        said.append("Your prices are kept. Check each against the work that is now offered.")
    cases = {one.name for one in before.cases} - {one.name for one in design.cases}
    spreads = {one.key for one in before.tolerances} - {one.key for one in design.tolerances}
    said += [f"The case “{name}” is taken out, with its part." for name in sorted(cases)]
    said += [f"The tolerance on {plain(key)} is taken out." for key in sorted(spreads)]
    return {"text": text, "notice": " ".join(said)}


def _editors(step: Step, work: Work, readouts: Any, error: str | None) -> Iterator[str]:
    """Yield the form of each table's columns. After an error, only those that it names."""
    if (table := step.table) is None or table.name in ("law", "parts"):
        return
    sources = [
        columns.Source(
            work.file_of(facts),
            reading_of(facts),
            "input",
            ("tables", table.name, facts["file"], "map"),
        )
        for facts in work.tables(table)
    ]
    design = work.design_if_sound
    if table.name == OWN_CURVE and design is not None and design.curve.file is not None:
        reading = reading_of(design.curve.stated())
        sources = [columns.Source(Path(design.curve.file), reading, "route", ("curve", "map"))]
    for source in sources:
        if error is None or source.path.name in error:
            yield columns.editor(work, table, source, readouts)


def _price_fields(work: Work, names: Sequence[str]) -> Iterator[Field]:
    cost = work.design.cost
    for name in dict.fromkeys(names):
        amount = cost and cost.price_of("remedy", name)
        route = ("cost", "item" if name in ITEMS else "remedy", name)
        value = "" if amount is None else typed(amount).removesuffix(".0")
        yield Field(route, label_of(name), "text", value, action="price")


def _as_it_is(step: Step, work: Work, result: Any) -> Shown:
    design = getattr(result, "design", None) if step.applies else None
    offers = [(step.applies, design)] if design is not None and design != work.design else []
    return Shown(list(result.shown()), picture=_picture(result), offers=offers)


def _picture(result: Any) -> str | None:
    with tempfile.TemporaryDirectory() as folder, suppress(InputError):  # it may have none
        if result.has_chart:
            result.plot(path := Path(folder) / "chart.svg")
            return f"data:image/svg+xml;base64,{base64.b64encode(path.read_bytes()).decode()}"
    return None


def _fan_chart(lines: list[Line], whole: int = 1) -> Chart | None:
    axes = ("Volume flow", FLOW), ("Total pressure", PRESSURE)
    return chart(lines, *axes, from_zero=True, whole=whole) if lines else None


def _specification(_: Step, __: Work, study: Any) -> Shown:
    best = [one.name for one in study.candidates[:1]]
    return Shown(list(study.shown()), _fan_chart(study.lines()), fans=best)


def _bids(_: Step, __: Work, study: Any) -> Shown:
    lines, choice = study.lines(), study.recommendation
    names = [choice.name, *(one.name for one in choice.rivals)] if choice else []
    blocks = [*study.bid_blocks(), *as_read(study.readouts)]
    return Shown(blocks, _fan_chart(lines, len(lines)), fans=names, priced=["casing"])


def _operate(_: Step, __: Work, point: Any) -> Shown:
    return Shown(list(point.shown()), _fan_chart(point.lines()))


def _advise(step: Step, work: Work, found: Any) -> Shown:
    names = [one.name for one in (*found.turbulence_remedies, *found.remedies)]
    offers = _with_the_plan(found, names)
    return _as_it_is(step, work, found)._replace(offers=offers, priced=names)


def _noise(step: Step, work: Work, found: Any) -> Shown:
    return _as_it_is(step, work, found)._replace(offers=_with_the_plan(found, found.applicable))


def _with_the_plan(found: Any, names: Sequence[str]) -> list[tuple[str, Design]]:
    plan = [("Apply the whole plan", found.design)] * bool(found.plan)
    return [*plan, *((f"Apply: {name}", found.applied(name)) for name in dict.fromkeys(names))]


def _upgrade(step: Step, work: Work, found: Any) -> Shown:
    offers = [(f"Apply: {one.name}", one.design) for one in found.options]
    prices = work.design.cost.prices if work.design.cost else ()
    lacking = (name for one in found.options for name in one.missing_prices if name != FASTER)
    priced = sorted({*lacking, *(one.name for one in prices if one.fan is None)})
    return _as_it_is(step, work, found)._replace(offers=offers, priced=priced * bool(offers))


def _sweep(_: Step, work: Work, grid: Any) -> Shown:
    ((path, values),), ((output, found),) = grid.inputs.items(), grid.outputs.items()
    refuse(bool(np.isnan(found).all()), f"no point can be solved: {grid.status[0]}")
    across = label_of(plain(path)), work.design.numeric_spec(path).dimension
    up = label_of(output), CIRCUIT_OUTPUTS[output]
    rows = [
        (x, None if np.isnan(y) else y, plain_status(status))
        for x, y, status in zip(values, found, grid.status, strict=True)
    ]
    stride = -(-values.size // _ROWS_SHOWN)
    table = Table([Column(*across), Column(*up), Column("Checks")], [*rows[:-1:stride], rows[-1]])
    return Shown([*grid.blocks(), table], chart([Line(up[0], values, found)], across, up))


def _import(_: Step, work: Work, found: Imported) -> Shown:
    design = found.design
    said = Text(f"The table holds {counted(len(design.circuit.components), 'part')}.", "verdict")
    table = [losses.loss_table(design.solve())] if design.circuit.has_speed else []
    offers = [("Take these parts", design)] * (design != work.design)
    return Shown([said, *bullets(found.notes), *table, *as_read(found.readouts)], offers=offers)


# A step needs a function here only if it shows more than its result, such as several buttons.
_TAILORED: dict[str, Callable[[Step, Work, Any], Shown]] = {
    "specification": _specification,
    "bids": _bids,
    "operate": _operate,
    "advise": _advise,
    "noise": _noise,
    "upgrade": _upgrade,
    "sweep": _sweep,
    "import": _import,
}
