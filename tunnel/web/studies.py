"""The long work that the page asks for. Each calls a study, and gives HTML, a text or a file."""

import base64
import tempfile
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import tunnel
from tunnel.api.audit import AuditStudy
from tunnel.api.common.result import StudyResult
from tunnel.api.registry import TABS, Study
from tunnel.core.errors import InputError, pick, refuse
from tunnel.core.notation import printed_as
from tunnel.core.units import FLOW, PRESSURE
from tunnel.files.curves.reader import TABLE_SUFFIXES
from tunnel.files.designs import writer
from tunnel.files.designs.parts_table import write_parts
from tunnel.files.designs.reader import from_text
from tunnel.files.exports import geometry
from tunnel.files.exports.dxf import LengthUnit
from tunnel.files.exports.surface import write_stl
from tunnel.model.design import Design
from tunnel.report.blocks import Column, Table
from tunnel.report.content.fans.lines import Line
from tunnel.report.content.new.choices import the_other
from tunnel.studies.sweep import CIRCUIT_OUTPUTS
from tunnel.web import columns
from tunnel.web.charts import chart
from tunnel.web.folder import Folder
from tunnel.web.live import notation_in
from tunnel.web.templating import blocks_html, render

_MOST_SWEPT = 400
_ROWS_SHOWN = 12
Outcome = dict[str, Any]


class Order(NamedTuple):
    root: Path
    name: str  # of the design's file
    text: str
    options: Mapping[str, Any]

    @property
    def design(self) -> Design:
        return from_text(self.text, Folder(self.root).path(self.name))

    @property
    def unit(self) -> LengthUnit:
        """The unit of its design's exports."""
        return geometry.usual_unit(self.design.circuit)

    def given(self, *names: str) -> dict[str, Any]:
        return {name: self.options[name] for name in names if self.options.get(name)}

    def text_of(self, design: Design) -> str:
        return writer.text_of(design, self.root)

    def tables(self) -> list[Path]:
        return [
            Folder(self.root).path(str(one), TABLE_SUFFIXES)
            for one in self.options.get("files", ())
        ]


_FILES: dict[str, Callable[[Order, Path], object]] = {
    "report.pdf": lambda order, path: tunnel.write_report(order.design, path),
    "fans.pdf": lambda order, path: tunnel.select_fans(order.design).write(path),
    "specification.pdf": lambda order, path: tunnel.select_fans(order.design).write_specification(
        path
    ),
    "quotation.xlsx": lambda order, path: tunnel.select_fans(order.design).write_specification(
        path
    ),
    "audit.pdf": lambda order, path: _audited(order).write(path),
    "outline.dxf": lambda order, path: geometry.write_dxf(order.design.circuit, path, order.unit),
    "outline.svg": lambda order, path: geometry.write_svg(order.design.circuit, path, order.unit),
    "surface.stl": lambda order, path: write_stl(
        order.design.circuit, None, geometry.WALL_POINTS, path, order.unit
    ),
    "parts.xlsx": lambda order, path: write_parts(order.design, path),
    "workshop.zip": lambda order, path: _zipped_pack(order.design, path),
}
_NEW_FIELDS = (
    *("width", "height", "speed", "length", "circuit", "layout"),
    *("turbulence", "noise_limit", "boundary_layer"),
    *("room", "max_power", "frequency", "phases", "altitude", "temperature"),
)
JOBS = [*TABS, "new", "export"]


def new(order: Order) -> Outcome:
    """Return the design nearest to a brief, with what it gave up and the other layout."""
    first = tunnel.new_design(**order.given(*_NEW_FIELDS), nearest=True)
    with printed_as(first.notation):
        said = [*(one.reason for one in first.given_up), the_other(first.alternatives)]
    return {"text": first.text, "notice": " ".join(said)}


def fans(order: Order) -> Outcome:
    """Show the facility, with the design's own fan at work if it has one, and then the ranking."""
    design = order.design
    editor = [columns.editor(design.curve)] if design.curve.file is not None else []
    try:
        point = tunnel.operate(design) if design.names_a_fan else None
    except InputError as error:
        message = str(error).replace(f"{order.root}/", "")
        return {"html": render("failure", error=message) + "".join(editor)}
    study = tunnel.select_fans(design, detail=True)
    if point is None:
        first = str(blocks_html(study.facility_blocks()))
    else:
        shown = blocks_html(point.blocks())
        first = render("operation", name=point.name, chart=_fan_chart(point.lines()), blocks=shown)
    drawn = None if point else _fan_chart(study.lines())
    ranking = render("ranking", chart=drawn, blocks=blocks_html(study.blocks()))
    adopted = _adopted(design)
    button = render("actions", actions=["Adopt: write the fan and its cooling in"] * len(adopted))
    html = "".join([button, first, *editor, ranking])
    return {"html": html, "texts": list(map(order.text_of, adopted))}


def _fan_chart(lines: list[Line]) -> Any:
    axes = ("Volume flow", FLOW), ("Total pressure", PRESSURE)
    return chart(lines, *axes, from_zero=True) if lines else None


def _adopted(design: Design) -> list[Design]:
    """Return the adopted design, unless no fan fits or nothing would change."""
    try:
        adopted = tunnel.adopt(design).design
    except InputError:
        return []
    return [] if adopted == design else [adopted]


def advise(order: Order) -> Outcome:
    found = tunnel.advise(order.design)
    offered = (*found.turbulence_remedies, *found.remedies)
    actions = [(f"Apply: {one.name}", found.applied(one.name)) for one in offered]
    actions[:0] = [("Apply the whole plan", found.design)] * bool(found.plan)
    return _with_buttons(order, found, actions)


def noise(order: Order) -> Outcome:
    found = tunnel.noise(order.design)
    actions = [(f"Apply: {name}", found.applied(name)) for name in found.applicable]
    actions[:0] = [("Apply the whole plan", found.design)] * bool(found.plan)
    return _with_buttons(order, found, actions, _picture(found))


def upgrade(order: Order) -> Outcome:
    found = tunnel.upgrade(order.design, **order.given("target", "speed", "motor"))
    picture = _picture(found) if found.options else None
    actions = [(f"Apply: {one.name}", one.design) for one in found.options]
    return _with_buttons(order, found, actions, picture)


def sweep(order: Order) -> Outcome:
    design, key = order.design, str(order.options.get("key", "")).strip()
    output = pick("output", order.options.get("output", "pressure_loss"), CIRCUIT_OUTPUTS)
    points = str(order.options.get("points", "25"))
    refuse(
        not (points.isdecimal() and 2 <= int(points) <= _MOST_SWEPT),
        f"give 2 to {_MOST_SWEPT} points",
    )
    span = f"{order.options.get('low', '')}..{order.options.get('high', '')}:{points}"
    grid = tunnel.sweep(design, {key: span}, outputs=[output])
    (values,), found = grid.inputs.values(), grid.outputs[output]
    assert grid.status is not None
    refuse(bool(np.isnan(found).all()), f"no point can be solved: {grid.status[0]}")
    across, up = (
        (key, design.numeric_spec(key).dimension),
        (output.replace("_", " ").capitalize(), CIRCUIT_OUTPUTS[output]),
    )
    step = -(-values.size // _ROWS_SHOWN)
    rows = [
        (x, None if np.isnan(y) else y, str(s))
        for x, y, s in zip(values, found, grid.status, strict=True)
    ]
    table = Table([Column(*across), Column(*up), Column("Checks")], rows[::step])
    drawn = chart([Line(up[0], values, found)], across, up)
    blocks = blocks_html([*grid.blocks(), table])
    return {"html": render("study", blocks=blocks, chart=drawn, picture=None, actions=())}


def audit(order: Order) -> Outcome:
    found = _audited(order)
    if not order.tables():
        return {"html": _shown(found)}
    return _with_buttons(order, found, [("Apply this calibration", found.design)], _picture(found))


def _audited(order: Order) -> AuditStudy:
    mapping = [line for line in str(order.options.get("map", "")).split(";") if line.strip()]
    return tunnel.audit(order.design, order.tables(), map=mapping, **order.given("datum"))


def export(order: Order) -> Outcome:
    name = pick("file", order.options.get("file"), _FILES)
    with _scratch(name) as path:
        _FILES[name](order, path)
        content = base64.b64encode(path.read_bytes()).decode()
    return {"file": f"{Path(order.name).stem}-{name}", "content": content}


def _zipped_pack(design: Design, path: Path) -> None:
    files = tunnel.workshop(design, path.parent / "pack").files
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.write(file, Path(file).name)


def run(job: str, order: Order) -> Outcome:
    """Do one of the `JOBS`."""
    with printed_as(notation_in(order.text, Folder(order.root).path(order.name))):
        return _TAILORED[job](order) if job in _TAILORED else _as_it_is(TABS[job], order)


def _as_it_is(study: Study, order: Order) -> Outcome:
    """Call the function of a study's name with its form's entries, and show its result."""
    given = order.given(*(entry.name for entry in study.entries))
    result = getattr(tunnel, study.name)(order.design, **given)
    return {"html": _shown(result, picture=_picture(result) if result.has_chart else None)}


def _with_buttons(
    order: Order, result: StudyResult, actions: list[tuple[str, Design]], picture: str | None = None
) -> Outcome:
    """Show a result, with a labelled button for each design that it offers."""
    html = _shown(result, picture=picture, actions=[label for label, _ in actions])
    return {"html": html, "texts": [order.text_of(design) for _, design in actions]}


def _shown(result: StudyResult, **more: Any) -> str:
    parts = {"chart": None, "picture": None, "actions": ()} | more
    return render("study", blocks=blocks_html(result.shown()), **parts)


def _picture(result: StudyResult) -> str:
    with _scratch("chart.svg") as path:
        result.plot(path)
        return f"data:image/svg+xml;base64,{base64.b64encode(path.read_bytes()).decode()}"


@contextmanager
def _scratch(name: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder) / name


# A tab needs a function here only if it shows more than its result, such as buttons or a chart.
_TAILORED = {one.__name__: one for one in (new, fans, noise, advise, upgrade, sweep, audit, export)}
