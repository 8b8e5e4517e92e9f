"""The air's density in a table of readings: as stated, or from a temperature and a barometer."""

from collections.abc import Collection

import numpy as np

from tunnel.core.arrays import Real
from tunnel.core.errors import about, quote
from tunnel.core.units import DENSITY, HIGH_PRESSURE, TEMPERATURE
from tunnel.files.tables import claims, facts, plausible
from tunnel.files.tables.claims import Match, Role
from tunnel.files.tables.headers import Header
from tunnel.files.tables.plausible import Plausible
from tunnel.files.tables.table import Table
from tunnel.physics.properties import air

_DENSITY = Role("density", DENSITY, "density", "air ambient test", "reading", by_unit=True)
TEMPERATURES = (
    Role("temperature", TEMPERATURE, "temperature", "air test", "ambient dew instrument", True),
    Role("temperature", TEMPERATURE, "ambient temperature", "air", "dew instrument"),
)
AMBIENT = Role("barometric pressure", HIGH_PRESSURE, "ambient|absolute pressure", "air", "total")
_ANY_PRESSURE = AMBIENT._replace(names="pressure", also="air ambient absolute")


def density_in(table: Table, taken: Collection[int] = ()) -> tuple[Real, str] | None:
    """Return the air's density in kg/m³, and where it comes from.

    `taken` are columns that are something else.
    """
    if (density := stated(table, _DENSITY, plausible.AIR_DENSITY)) is not None:
        return density, "as the file states"
    trial = table.copy()  # what is not used must not be listed as read
    temperature, pressure = temperature_in(trial), barometer_in(trial, taken)
    if temperature is not None and pressure is not None:
        temperature_in(table), barometer_in(table, taken)
        density = pressure / (air.gas_constant(0.0) * temperature)
        return density, "from the file's temperature and pressure, for dry air"
    if temperature is not None or pressure is not None:
        table.notes.append("A density needs both a temperature and a barometer, and it gives one.")
    return None


def temperature_in(table: Table) -> Real | None:
    found = (stated(table, role, plausible.AIR_TEMPERATURE) for role in TEMPERATURES)
    return next((one for one in found if one is not None), None)


def barometer_in(table: Table, taken: Collection[int] = ()) -> Real | None:
    found = stated(table, AMBIENT, plausible.BAROMETER, taken)
    if found is None:
        return stated(table, _ANY_PRESSURE, plausible.BAROMETER, columns=False)
    return found


def stated(
    table: Table,
    role: Role,
    limits: Plausible,
    taken: Collection[int] = (),
    *,
    columns: bool = True,
) -> Real | None:
    """Read a quantity from a column, or else from a line of text.

    An empty cell repeats the one above it.
    """
    column = claims.claim(table, role, Match.WHOLLY) if columns else None
    if column is not None and column not in taken and table.holds_numbers(column):
        values = claims.numbers(table, column, role)
        with about(f"column {quote(table.title(column))}"):
            limits.check(values)
        known = np.flatnonzero(~np.isnan(values))
        above = np.searchsorted(known, np.arange(values.size), side="right") - 1
        return values[known[np.maximum(above, 0)]]
    for fact in facts.facts_in(table):
        header = Header(fact.name)
        if claims.match_of(header, role._replace(by_unit=False)) == Match.WHOLLY:
            table.facts.append(fact.listed(role.name))
            return facts.read_fact(table, fact, limits)
    return None
