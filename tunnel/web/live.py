"""What the page shows after every edit."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tunnel.api.common.standing import Standing, standing_of
from tunnel.api.registry import TABS
from tunnel.circuit.flow_quality import flow_quality
from tunnel.core.errors import InputError
from tunnel.core.findings import Finding, grouped
from tunnel.core.notation import Notation, printed_as
from tunnel.core.prose import restated
from tunnel.core.units import FRACTION, SPEED, show, shown, unit_of
from tunnel.files.designs.edits import Route
from tunnel.files.designs.reader import from_text, notation_of
from tunnel.files.designs.writer import to_document
from tunnel.model.circuit import Result
from tunnel.model.design import Design
from tunnel.parts import KINDS
from tunnel.report.blocks import Facts, joined, listed, signed
from tunnel.report.content.common import losses
from tunnel.report.content.common.causes import causes
from tunnel.report.content.common.facility import key_facts
from tunnel.report.content.common.flow import turbulence
from tunnel.report.shading import shade
from tunnel.web import forms
from tunnel.web.drawing import drawing
from tunnel.web.editing import PARTS, document_of
from tunnel.web.templating import blocks_html, render

_TILES = 5
_SLIDER_STEPS = 100
_MOST_BARS = 12
_UNSEEN = 5e-4  # a relative change


class Tile(NamedTuple):
    name: str
    value: str
    remark: str
    change: str  # since the baseline
    better: bool


class Row(NamedTuple):
    """A part, in the list and in the chart."""

    entry: int | None  # its place in the file. None for one that is assumed
    name: str
    loss: str
    share: str
    width: float  # of its bar, in per cent
    before: float | None
    change: str
    fill: str
    level: str


def view(text: str, path: Path, selected: Route, baseline: Mapping[str, Any]) -> dict[str, Any]:
    """Return all that the page shows of a design.

    A design that cannot be solved has an `error`, and still has its form.
    """
    shown_now: dict[str, Any] = {"panes": {}, "error": None}
    design = None
    with printed_as(notation_in(text, path)):
        try:
            design = from_text(text, path)
            shown_now |= _results(design, baseline)
        except InputError as error:
            shown_now["error"] = str(error)
        with suppress(InputError, LookupError, TypeError):
            shown_now["panes"]["form"] = _form(text, design, selected)
        return shown_now | {"entries": _entries()}


def notation_in(text: str, path: Path) -> Notation:
    """Return the units of a design's text, even if its parts cannot be read."""
    with suppress(InputError):
        document = document_of(text)
        return from_text(text, path).notation if "extends" in document else notation_of(document)
    return Notation()


def _entries() -> dict[str, dict[str, tuple[str, str]]]:
    """Return what each field of each study's form starts with, and its hint."""
    return {
        name: {one.name: (restated(one.value), restated(one.hint)) for one in study.entries}
        for name, study in TABS.items()
    }


def _results(design: Design, baseline: Mapping[str, Any]) -> dict[str, Any]:
    standing = standing_of(design)
    result, rows = standing.result, list(_rows(standing, baseline.get("parts", {})))
    pairs = dict(losses.headline(result, standing.heat))
    if standing.facility is not None:
        pairs |= key_facts(standing.facility)
    built = result if standing.facility is None else standing.facility.solve()
    if (quality := flow_quality(built)) is not None:
        pairs["Turbulence"] = turbulence(quality)
    tiles = _tiles(result, pairs, baseline.get("figures", {}))
    findings = [
        (one, listed(names), next((row.entry for row in rows if _is_about(one, row.name)), None))
        for one, names in grouped(standing.findings)
    ]
    rest = [pair for pair in pairs.items() if pair[0] not in {tile.name for tile in tiles}]
    level, verdict = _verdict(standing)
    largest = sorted((row for row in rows if row.width), key=lambda row: -row.width)
    drawn = drawing(result.circuit, [float(part.share) for part in result.components])
    return {
        "panes": {
            "tiles": render("tiles", tiles=tiles),
            "parts": render("parts", rows=rows),
            "drawing": render("drawing", drawn=drawn, rows=rows),
            "results": render(
                "results",
                bars=largest[:_MOST_BARS],
                findings=findings,
                facts=blocks_html([Facts(rest)]),
                table=blocks_html([losses.loss_table(result)]),
            ),
        },
        "title": design.title,
        "description": losses.description(result.circuit),
        "standing": level,
        "verdict": verdict,
        "slider": _slider(result),
        "baseline": {
            "figures": _numbers(result),
            "parts": {part.name: float(part.pressure_loss) for part in result.components},
        },
    }


def _rows(standing: Standing, baseline: Mapping[str, float]) -> Iterator[Row]:
    result = standing.result
    circuit, unit = result.circuit, losses.pressure_unit(result.circuit)
    indices = {id(place): index for index, place in enumerate(circuit.listed)}
    worst = max(float(part.pressure_loss) for part in result.components)
    widest = max(worst, *baseline.values(), 0.0)
    for place, part in zip(circuit.placements, result.components, strict=True):
        loss, before = float(part.pressure_loss), baseline.get(part.name)
        step = loss - (before or 0.0) if baseline else 0.0
        own = (one for one in standing.findings if _is_about(one, part.name))
        yield Row(
            entry=indices.get(id(place)),
            name=part.name,
            loss=show(loss, unit),
            share=show(part.share, FRACTION, 2),
            width=100 * loss / widest,
            before=None if before is None else 100 * before / widest,
            change=signed(step, unit) if abs(step) > _UNSEEN * worst else "",
            fill=shade(loss / worst),
            level=next((one.level for one in own if one.level != "info"), ""),
        )


def _is_about(finding: Finding, name: str) -> bool:
    return finding.component == name or finding.component.startswith(f"{name} (")


def _tiles(result: Result, pairs: Mapping[str, str], baseline: Mapping[str, float]) -> list[Tile]:
    numbers = _numbers(result)
    tiles = []
    for name in (one for one in (*numbers, "Temperature rise", "Flow", "Speed") if one in pairs):
        value, *rest = pairs[name].replace(" once built", ", once built").split(", ", 1)
        share = (
            numbers[name] / baseline[name] - 1 if name in numbers and baseline.get(name) else 0.0
        )
        change = signed(share, FRACTION) if abs(share) > _UNSEEN else ""
        tiles.append(
            Tile(name, value, "".join(rest), change, (share < 0) != (name == "Energy ratio"))
        )
    return tiles[:_TILES]


def _numbers(result: Result) -> dict[str, float]:
    return {
        "Expected loss": float(result.expected_loss),
        "Pressure loss": float(result.pressure_loss),
        losses.power_name(result.circuit).capitalize(): float(result.air_power),
        "Energy ratio": float(result.energy_ratio),
    }


def _verdict(standing: Standing) -> tuple[str, str]:
    """Return the level that colours the verdict, and its words."""
    if failed := causes(standing.findings, "fail"):
        return "fail", f"Revise: {failed}"
    if doubts := causes(standing.findings, "warning"):
        return "warning", f"To settle: {doubts}"
    if any(one.rule == "provisional" for one in standing.findings):
        unchecked = ", and the noise unchecked" * standing.result.circuit.noise.has_a_limit
        return "provisional", f"No fault so far. Heat and supply are provisional{unchecked}"
    if standing.facility is not None and standing.facility.changes:
        return "pass", f"Passes, with changes to {joined(standing.facility.changed_parts)}"
    return "pass", "Passes every check"


def _slider(result: Result) -> dict[str, Any] | None:
    if result.circuit.head is not None:
        return None
    speed = round(float(shown(result.speed, SPEED)), 9)
    step = 10.0 ** math.floor(math.log10(3 * speed / _SLIDER_STEPS))
    most = step * _SLIDER_STEPS / 10 * math.ceil(20 * speed / step / _SLIDER_STEPS)
    text = show(result.speed, SPEED)
    return {"value": speed, "step": step, "max": most, "unit": unit_of(SPEED).symbol, "text": text}


def _form(text: str, design: Design | None, selected: Route) -> str:
    document = document_of(text)
    if design is not None and "extends" in document:
        document = to_document(design)
    is_part = bool(selected) and selected[0] == PARTS
    name = str(selected[0]) if selected else ""
    title, about, kind = forms.SETTINGS.get(name, ""), "", ""
    if is_part:
        cls = forms.kind_of(document[PARTS][selected[1]])
        kind = cls.kind.replace("_", " ")
        title = design.circuit.names[int(selected[1])] if design else kind.capitalize()
        about = (vars(cls).get("__doc__") or "").split(". ")[0].split("\n")[0].replace("`", "")
    return render(
        "form",
        title=title,
        kind=kind,
        about=about.rstrip(".") + "." * bool(about),
        fields=forms.form(document, selected),
        route=list(selected),
        count=len(document.get(name, ())) if is_part or name in ("usage", "tolerance") else None,
        kinds=sorted(KINDS),
    )
