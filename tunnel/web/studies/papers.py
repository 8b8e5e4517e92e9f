"""The files that can be taken away from the page."""

import base64
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import tunnel
from tunnel.api.registry import STEPS
from tunnel.core.errors import pick
from tunnel.files.designs.parts_table import write_parts
from tunnel.files.exports import geometry
from tunnel.files.exports.surface import write_stl
from tunnel.model.design import Design
from tunnel.web.studies.calls import result_of
from tunnel.web.work import Work

_OF_STEPS = {paper.file: (step, paper) for step in STEPS.values() for paper in step.papers}


class Export(NamedTuple):
    label: str
    write: Callable[[Design, Path], object]


def taken_away(work: Work, file: str) -> dict[str, str]:
    """Return a file's name, and its content in base 64."""
    name = pick("file", file, [*EXPORTS, *_OF_STEPS])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / name
        if name in EXPORTS:
            EXPORTS[name].write(work.design, path)
        else:
            step, paper = _OF_STEPS[name]
            getattr(result_of(step, work), paper.method)(path)
        content = base64.b64encode(path.read_bytes()).decode()
    return {"file": f"{work.path.stem}-{name}", "content": content}


def _dxf(design: Design, path: Path) -> None:
    geometry.write_dxf(design.circuit, path, geometry.usual_unit(design.circuit))


def _svg(design: Design, path: Path) -> None:
    geometry.write_svg(design.circuit, path, geometry.usual_unit(design.circuit))


def _stl(design: Design, path: Path) -> None:
    write_stl(design.circuit, None, geometry.WALL_POINTS, path, geometry.usual_unit(design.circuit))


def _zipped_pack(design: Design, path: Path) -> None:
    files = tunnel.workshop(design, path.parent / "pack").files
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.write(file, Path(file).name)


EXPORTS = {
    "report.pdf": Export("Design report", tunnel.write_report),
    "workshop.zip": Export("Pack for the workshop", _zipped_pack),
    "outline.dxf": Export("Outline, for CAD", _dxf),
    "outline.svg": Export("Outline", _svg),
    "surface.stl": Export("Inner surface", _stl),
    "parts.xlsx": Export("Table of parts", write_parts),
}
