"""The circuit as it is drawn: its picture, its chief figures and where its loss is."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from tunnel.core import units
from tunnel.core.findings import Finding
from tunnel.core.units import FRACTION, SPEED, show, unit_of
from tunnel.model.circuit import Result
from tunnel.report.blocks import signed
from tunnel.report.content.common import losses
from tunnel.report.shading import shade
from tunnel.web.drawing import drawing
from tunnel.web.templating import render
from tunnel.web.wording import plain

_TILES = 4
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
    """A part, in the list and in the chart. One that is not solved has only its name."""

    entry: int | None  # its place in the file. None for one that is assumed
    name: str
    loss: str = ""
    share: str = ""
    width: float = 0.0  # of its bar, in per cent
    before: float | None = None
    change: str = ""
    fill: str = "none"
    level: str = ""


def shown(result: Result, baseline: Mapping[str, Any]) -> dict[str, Any]:
    """Return the panes of a solved circuit, its rows, and the figures that a baseline would pin."""
    rows = list(_rows(result, baseline.get("parts", {})))
    tiles = _tiles(result, dict(losses.running(result)), baseline.get("figures", {}))
    largest = sorted((row for row in rows if row.width), key=lambda row: -row.width)
    drawn = drawing(result.circuit, [float(part.share) for part in result.components])
    return {
        "panes": {
            "tiles": render("tiles", tiles=tiles),
            "drawing": render("drawing", drawn=drawn, rows=rows),
            "bars": render("bars", bars=largest[:_MOST_BARS]),
        },
        "rows": rows,
        "description": plain(losses.description(result.circuit)),
        "slider": _slider(result),
        "baseline": {
            "figures": _numbers(result),
            "parts": {part.name: float(part.pressure_loss) for part in result.components},
        },
    }


def _rows(result: Result, baseline: Mapping[str, float]) -> Iterator[Row]:
    circuit, unit = result.circuit, losses.pressure_unit(result.circuit)
    indices = {id(place): index for index, place in enumerate(circuit.listed)}
    worst = max(float(part.pressure_loss) for part in result.components)
    widest = max(worst, *baseline.values(), 0.0)
    for place, part in zip(circuit.placements, result.components, strict=True):
        loss, before = float(part.pressure_loss), baseline.get(part.name)
        step = loss - (before or 0.0) if baseline else 0.0
        own = (one for one in result.findings if is_about(one, part.name))
        yield Row(
            entry=indices.get(id(place)),
            name=part.name,
            loss=show(loss, unit),
            share=show(part.share, FRACTION, 2),
            width=100 * loss / (widest or 1.0),
            before=None if before is None else 100 * before / (widest or 1.0),
            change=signed(step, unit) if abs(step) > _UNSEEN * worst else "",
            fill=shade(loss / (worst or 1.0)),
            level=next((one.level for one in own if one.level != "info"), ""),
        )


def is_about(finding: Finding, name: str) -> bool:
    return finding.component == name or finding.component.startswith(f"{name} (")


def _tiles(result: Result, pairs: Mapping[str, str], baseline: Mapping[str, float]) -> list[Tile]:
    numbers = _numbers(result)
    tiles = []
    for name in (one for one in (*numbers, "Flow", "Speed") if one in pairs):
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


def _slider(result: Result) -> dict[str, Any] | None:
    if result.circuit.head is not None:
        return None
    speed = round(float(units.shown(result.speed, SPEED)), 9)
    step = 10.0 ** math.floor(math.log10(3 * speed / _SLIDER_STEPS))
    most = step * _SLIDER_STEPS / 10 * math.ceil(20 * speed / step / _SLIDER_STEPS)
    text = show(result.speed, SPEED)
    return {"value": speed, "step": step, "max": most, "unit": unit_of(SPEED).symbol, "text": text}
