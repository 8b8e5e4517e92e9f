"""The air's density in a table of readings: as stated, or from a temperature and a barometer."""

from collections.abc import Collection
from contextlib import suppress

import numpy as np

from tunnel.core.arrays import Real
from tunnel.core.errors import InputError, about, quote, refuse
from tunnel.core.units import DENSITY, FRACTION, HIGH_PRESSURE, PRESSURE, TEMPERATURE
from tunnel.files.tables import claims, facts, plausible
from tunnel.files.tables.claims import Match, Role
from tunnel.files.tables.headers import Header
from tunnel.files.tables.plausible import Plausible
from tunnel.files.tables.table import Table
from tunnel.physics.properties import air

_DENSITY = Role("density", DENSITY, "density", "air ambient test duct", "reading", by_unit=True)
TEMPERATURES = (
    Role(
        "temperature", TEMPERATURE, "temperature", "air test duct", "ambient dew instrument", True
    ),
    Role("temperature", TEMPERATURE, "ambient temperature", "air", "dew instrument"),
)
AMBIENT = Role("barometric pressure", HIGH_PRESSURE, "ambient|absolute pressure", "air", "total")
_ANY_PRESSURE = AMBIENT._replace(names="pressure", also="air ambient absolute")
_STATIC = Role(
    "duct's static pressure", PRESSURE, "static", "pressure duct test absolute", "total pitot fan"
)
_WET_BULB = Role("wet bulb", TEMPERATURE, "wet", "dew temperature air duct")
_DEW_POINT = Role("dew point", TEMPERATURE, "dew", "temperature air duct", "wet")
_HUMIDITY = Role("humidity", FRACTION, "humidity", "air duct")
_HUMIDITIES = Plausible("a humidity", FRACTION, 0.0, 1.0, "Give it in per cent.")
_STATIC_PRESSURES = Plausible("a static pressure", PRESSURE, -9e4, 3e6, "Check its unit.")
_ABSOLUTE = 0.5  # a static pressure above this share of the barometer's is absolute already


def density_in(table: Table, taken: Collection[int] = ()) -> tuple[Real, str] | None:
    """Return the air's density in the duct, in kg/m³, and where it comes from.

    `taken` are columns that are something else.
    """
    if (density := stated(table, _DENSITY, plausible.AIR_DENSITY)) is not None:
        return density, "as the file states"
    trial = table.copy()  # what is not used must not be listed as read
    temperature, barometer = temperature_in(trial), barometer_in(trial, taken)
    if temperature is None or barometer is None:
        if temperature is not None or barometer is not None:
            message = "A density needs both a temperature and a barometer, and it gives one."
            table.notes.append(message)
        return None
    temperature_in(table), barometer_in(table, taken)
    pressure, basis = barometer, "the file's temperature and pressure"
    if (static := stated(table, _STATIC, _STATIC_PRESSURES)) is not None:
        pressure = np.where(static > _ABSOLUTE * barometer, static, barometer + static)
        plausible.BAROMETER.check(pressure)
        basis = "the file's temperature, barometer and static pressure"
    vapour, moisture = _vapour(table, temperature, pressure)
    return pressure / (air.gas_constant(vapour) * temperature), f"from {basis}, {moisture}"


def _vapour(table: Table, temperature: Real, pressure: Real) -> tuple[Real, str]:
    """Return the share of the air's mass that is vapour, and what that is found from."""
    for role in (_WET_BULB, _DEW_POINT):
        if (lower := stated(table, role, plausible.AIR_TEMPERATURE)) is not None:
            refuse(lower > temperature, f"the {role.name} is above the air's temperature")
            vapour = air.vapour_fraction(lower, pressure, 1.0)
            if role is _WET_BULB:
                vapour = air.vapour_from_wet_bulb(temperature, lower, pressure)
            impossible = np.logical_or(vapour < 0, vapour > 1)
            refuse(impossible, f"no air has that {role.name} at that temperature")
            return vapour, f"with its {role.name}"
    with suppress(InputError):  # a logger's own unit, such as %RH, leaves it unused
        stated(table.copy(), _HUMIDITY, _HUMIDITIES)
        if (humidity := stated(table, _HUMIDITY, _HUMIDITIES)) is not None:
            return air.vapour_fraction(temperature, pressure, humidity), "with its humidity"
    return 0.0, "for dry air"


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
            facts.mark_as_read(table, fact, role.name)
            return facts.read_fact(table, fact, limits)
    return None
