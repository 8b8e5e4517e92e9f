"""How a vendor's columns were read, as a table in which they can be corrected."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from attrs import evolve

from tunnel.core.errors import InputError
from tunnel.files.curves.reader import read_quotations
from tunnel.files.tables import mapping
from tunnel.files.tables.reader import read_tables
from tunnel.files.tables.table import Reading
from tunnel.parts.datasheet import Datasheet
from tunnel.web.templating import render

_ROLES = (
    *("flow", "total pressure", "static pressure", "static pressure rise"),
    *("shaft power", "electrical power", "efficiency", "motor efficiency", "sound power"),
    *(
        "rpm",
        "blade angle",
        "diameter",
        "density",
        "frequency",
        "head",
        "NPSH",
        "model",
        mapping.UNUSED,
    ),
)
_SAMPLES = 3


class Column(NamedTuple):
    place: str
    header: str
    samples: str
    read_as: str
    given: str
    given_unit: str


def editor(sheet: Datasheet) -> str:
    """Return the form of a table's columns, even if it cannot be read as a curve."""
    path, rows, read, lines = Path(sheet.file or ""), [], {}, []
    with suppress(InputError):
        readout = read_quotations(path, evolve(sheet, file=None))[0].readouts[0]
        read = {
            one.header: " in ".join(filter(None, one[1:])) or "not used" for one in readout.columns
        }
        lines = list(readout.lines)
    with suppress(InputError):
        reading = Reading(sheet.sheet, sheet.decimal, (), sheet.encoding)
        table = max(
            read_tables(path, reading, lambda _: None, "a curve"), key=lambda one: len(one.rows)
        )
        headers = table.headers
        with suppress(InputError):
            headers = mapping.mapped(headers, sheet.map or ())
        for index, header in enumerate(headers):
            title, samples = table.title(index), ", ".join(table.texts(index)[:_SAMPLES])
            own = (read.get(title, ""), header.given, header.given_unit)
            rows.append(Column(mapping.by_letter(index), title, samples, *own))
    return render("columns", name=path.name, columns=rows, roles=_ROLES, lines=lines)
