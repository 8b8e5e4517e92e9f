"""How a table's columns were read, as a form in which they can be corrected."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tunnel.api.common.steps import Table
from tunnel.core.errors import InputError
from tunnel.core.readout import Readout
from tunnel.files.tables import mapping
from tunnel.files.tables.reader import read_tables
from tunnel.files.tables.table import Reading
from tunnel.web.templating import render
from tunnel.web.work import Work

_OF_A_CURVE = (
    *("flow", "total pressure", "static pressure", "static pressure rise"),
    *("shaft power", "electrical power", "efficiency", "motor efficiency", "sound power"),
    *("rpm", "blade angle", "diameter", "density", "frequency", "head", "NPSH", "model"),
)
_OF_A_RUN = ("speed", "dynamic pressure", "fan total pressure", "air temperature")
_ROLES = {
    "readings": (*_OF_A_RUN, "rpm", "inverter frequency", "electrical power"),
    "pressures": _OF_A_RUN,
    "traverse": ("x", "y", "radius", "angle", "velocity", "dynamic pressure", "reading"),
    "log": ("time", "date", "air temperature"),
}
_SAMPLES = 3


class Column(NamedTuple):
    place: str
    header: str
    samples: str
    read_as: str
    given: str
    given_unit: str


class Source(NamedTuple):
    """A table's file, how it is read, and where the page keeps its corrections."""

    path: Path
    reading: Reading
    edits: str  # "route" or "input", as a field has it
    route: Sequence[Any]


def editor(work: Work, table: Table, source: Source, readouts: Sequence[Readout]) -> str:
    """Return the form of a table's columns. With no readout it is open, since the table failed."""
    own = [one for one in readouts if Path(one.file).name == source.path.name]
    read = {
        one.header: " in ".join(filter(None, one[1:])) or "not used"
        for readout in own[:1]
        for one in readout.columns
    }
    rows = []
    with suppress(InputError):
        unmapped = source.reading._replace(map=())
        tables = read_tables(source.path, unmapped, lambda _: None, "a table")
        found = max(tables, key=lambda one: len(one.rows))
        headers = found.headers
        with suppress(InputError):
            headers = mapping.mapped(headers, source.reading.map)
        for index, header in enumerate(headers):
            title, samples = found.title(index), ", ".join(found.texts(index)[:_SAMPLES])
            said = (read.get(title, ""), header.given, header.given_unit)
            rows.append(Column(mapping.by_letter(index), title, samples, *said))
    roles = (*_roles(work, table), mapping.UNUSED)
    return render("columns", source=source, columns=rows, roles=roles, is_open=not own) * bool(rows)


def _roles(work: Work, table: Table) -> Sequence[str]:
    roles = _OF_A_CURVE if table.is_a_curve else _ROLES.get(table.name, ())
    if table.name not in ("readings", "pressures") or work.design_if_sound is None:
        return roles
    taps = (f"{name} {end}" for name in work.design.circuit.names for end in ("inlet", "outlet"))
    return (*roles, *taps)
