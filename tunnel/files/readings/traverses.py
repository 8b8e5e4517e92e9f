"""Read a pitot traverse: manometer readings, pressures or velocities."""

import math
import re
from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array, Real
from tunnel.core.errors import InputError, about, argument, noting, quote, refuse
from tunnel.core.readout import Readout
from tunnel.core.units import ANGLE, DENSITY, HIGH_PRESSURE, LENGTH, NUMBER, PRESSURE, SPEED, show
from tunnel.files.readings import traverse_points
from tunnel.files.readings.air_state import AMBIENT, density_in
from tunnel.files.readings.traverse_points import Duct
from tunnel.files.tables import claims, facts, layouts, mapping
from tunnel.files.tables.claims import Match, Role
from tunnel.files.tables.lexicon import meanings_in
from tunnel.files.tables.plausible import Plausible
from tunnel.files.tables.reader import Source, read_table
from tunnel.files.tables.table import Reading, Table
from tunnel.physics.constants import STANDARD_AIR_DENSITY, WATER_DENSITY
from tunnel.studies.traverse.reduction import Traverse, manometer_pressure, pitot_velocity

_ELSEWHERE = "ambient absolute reference fan loss"
_READING = Role("reading", LENGTH, "reading|h", "pitot difference pressure dynamic", _ELSEWHERE)
_GAUGE_READING = _READING._replace(dimension=PRESSURE)
_DYNAMIC = Role(
    "dynamic pressure",
    PRESSURE,
    "dynamic|velocity pressure|pitot|q|difference|total static",
    "pressure air",
    _ELSEWHERE,
)
# A pressure that does not say which it is, is taken as the pitot's.
_PLAIN = Role("dynamic pressure", PRESSURE, "pressure", "air", f"{_ELSEWHERE} total static", True)
_TOTAL = Role(
    "total pressure", PRESSURE, "total", "pressure pitot absolute", "static reference fan"
)
_STATIC = Role(
    "static pressure", PRESSURE, "static", "pressure depth absolute", "total pitot reference fan"
)
_VELOCITY = Role("velocity", SPEED, "velocity|speed", "air pitot test x y z", "reference fan", True)
_LARGEST_DYNAMIC = 50e3  # Pa, at about Mach 0.8
PROBE = Plausible(
    "a probe's coefficient",
    NUMBER,
    0.3,
    1.5,
    "It is about 1 for a pitot-static tube, and 0.84 for type S.",
)
_PROBE_NAME = re.compile(
    r"(?i)(probe|pitot|tube|sonde).*(coeff|factor|facteur|faktor|constant|\bcp\b|\bk\b)"
    r"|coeff\w* (of|de la|du) (the )?(probe|pitot|tube|sonde)|^c_?p$"
)
_MATTERS = {"density", "temperature", "pressure", "static", "dew", "altitude", "angle", "pitot"}


class Rig(NamedTuple):
    duct: Duct
    density: float | None
    liquid_density: float
    incline: float | None  # of the manometer, from the horizontal
    core: float
    rule: str | None
    probe_coefficient: float | None = None


def read_traverse(
    source: Source, reading: Reading, rig: Rig
) -> tuple[Traverse, list[str], Readout]:
    """Read a traverse, and return it with notes and with how its table was read."""

    def usable(table: Table) -> None:
        if not any(header.name for header in table.headers):
            claims.require(table, *traverse_points.ROLES[:2], _VELOCITY)
        traverse_points.position_columns(table, rig.duct)
        _measured(table)

    with about(str(source)):
        wanted = "two positions, and a velocity, a pressure or a manometer's reading"
        table = read_table(source, reading, usable, wanted, [layouts.matrix])
        x, y = traverse_points.positions(table, rig.duct)
        velocity, printed = _velocities(table, rig)
        from_pressures = set(_measured(table)) != {_VELOCITY}
        x, y, velocity, rows = table.complete(x, y, velocity, np.arange(float(x.size)))
        with noting(table.notes):
            backward = _reversed(table, velocity, rows) if from_pressures else ""
            traverse = Traverse(
                x=x,
                y=y,
                velocity=np.maximum(velocity, 0.0) if backward else velocity,
                reversed_at=backward,
                printed=None if printed is None else printed[rows.astype(int)],
                width=rig.duct.width,
                height=rig.duct.height,
                is_round=rig.duct.is_round,
                core=rig.core,
                asked_rule=rig.rule,
            )
        # The air's state matters only where it would have set the density.
        rests_on_the_air = rig.density is None and from_pressures
        is_stated = any(one.read_as == "density" for one in table.readout(source).lines)
        matters = _MATTERS if rests_on_the_air and not is_stated else set()
        return traverse, table.notes, table.readout(source, matters)


def _reversed(table: Table, velocity: Array, rows: Array) -> str:
    """Name the lines whose pitot reading is negative."""
    backward = rows[velocity < 0].astype(int)
    refuse(2 * backward.size >= rows.size, "most readings are negative: are the hoses swapped?")
    return table.at_rows(backward) if backward.size else ""


def _velocities(table: Table, rig: Rig) -> tuple[Array, Array | None]:
    """Return the measured velocities, and any that are printed beside the readings, in m/s."""
    columns = _measured(table)
    stated = columns.pop(_VELOCITY, None)
    _refuse_idle_options(rig, columns)
    name = "printed velocity" if columns else ""
    printed = None if stated is None else claims.numbers(table, stated, _VELOCITY, name)
    if printed is not None and not columns:
        return printed, None
    pressure, origin = _dynamic_pressure(table, columns, rig)
    density, basis = _density(table, rig, list(columns.values()))
    air = f"incompressible air at {show(float(np.nanmean(density)), DENSITY)}, {basis}"
    table.notes.append(f"Velocities are from {origin}, in {air}.")
    return _probe_coefficient(table, rig) * pitot_velocity(pressure, density), printed


def _refuse_idle_options(rig: Rig, columns: dict[Role, int]) -> None:
    """Refuse an option that the table's columns give no use for."""
    has_a_manometer = any(role.name == "reading" for role in columns)
    for name, is_given, has_a_use, column in (
        ("incline", rig.incline is not None, has_a_manometer, 'headed "reading"'),
        ("liquid_density", rig.liquid_density != WATER_DENSITY, _READING in columns, "of heights"),
        ("density", rig.density is not None, bool(columns), "of pressures"),
        ("probe_coefficient", rig.probe_coefficient is not None, bool(columns), "of pressures"),
    ):
        message = f"{argument(name)} is for a column {column}, and there is none"
        refuse(is_given and not has_a_use, message)


def _probe_coefficient(table: Table, rig: Rig) -> float:
    """Return the factor on a pitot tube's velocities: as given, or as the file states, or 1."""
    coefficient, basis = rig.probe_coefficient, "as given"
    for fact in (one for one in facts.facts_in(table) if _PROBE_NAME.search(one.name)):
        if rig.probe_coefficient is not None:
            facts.mark_as_read(table, fact, "overruled")
            continue
        facts.mark_as_read(table, fact, "probe's coefficient")
        stated = facts.read_fact(table, fact, PROBE)
        # A factor on the pressure is the square of that on the velocity.
        stated = math.sqrt(stated) if "pressure" in meanings_in(fact.name) else stated
        if coefficient not in (None, stated):
            raise facts.stated_twice(fact)
        coefficient, basis = stated, "as the file states"
    if coefficient is not None:
        table.notes.append(
            f"The probe's coefficient on the velocity is {coefficient:.3g}, {basis}."
        )
    return coefficient or 1.0


def _measured(table: Table) -> dict[Role, int]:
    """Return the columns that give the velocities, and any printed ones.

    Sure claims are tried first.
    """
    for least in (Match.MAPPED, Match.WHOLLY, Match.PARTLY, Match.UNIT):
        found = _sources(table, least)
        printed = claims.claim(table, _VELOCITY, Match.PARTLY if found else least)
        found |= {} if printed is None else {_VELOCITY: printed}
        if found:
            return found
    for role in (_TOTAL, _STATIC):
        for column in claims.best(table, role):
            raise InputError(
                f"{quote(table.title(column))} alone gives no velocity. Give both the total and "
                f"the static pressure. If it is their difference, give "
                f"{table.option((_DYNAMIC.name, column, ''))}"
            )
    claims.require(table, _VELOCITY, known=traverse_points.ROLES)
    return {}


def _sources(table: Table, least: Match) -> dict[Role, int]:
    def columns(role: Role) -> list[int]:
        # The h of h sin(a) is a reading already reduced.
        plain = (
            i for i, one in enumerate(table.headers) if "sin" not in one.text.lower() or one.given
        )
        found = claims.best(table, role, plain if role.name == "reading" else None)
        return [one for one in found if claims.match_of(table.headers[one], role) >= least]

    total = columns(_TOTAL)
    for roles in ((_GAUGE_READING,), (_READING,), (_DYNAMIC,), (_TOTAL, _STATIC), (_PLAIN,)):
        found = {role: columns(role) for role in roles}
        if roles == (_GAUGE_READING,):
            found = {r: [i for i in found[r] if table.headers[i].unit(PRESSURE)] for r in roles}
        elif roles == (_DYNAMIC,):
            found = {role: [one for one in found[role] if one not in total] for role in roles}
        if all(found.values()):
            return {role: claims.one_of(table, role, found[role]) or 0 for role in roles}
    return {}


def _dynamic_pressure(table: Table, columns: dict[Role, int], rig: Rig) -> tuple[Array, str]:
    """Return the dynamic pressure at each point, in Pa, and what it is found from."""
    values = [claims.numbers(table, column, role) for role, column in columns.items()]
    role, column = next(iter(columns.items()))
    if role.name == "reading":
        incline = math.pi / 2 if rig.incline is None else rig.incline
        tilt = "upright" if rig.incline is None else f"at {show(incline, ANGLE)} to the horizontal"
        origin = f"the readings of a manometer {tilt}"
        if role == _GAUGE_READING:
            return values[0] * math.sin(incline), origin
        origin += f", holding a liquid of {show(rig.liquid_density, DENSITY)}"
        return manometer_pressure(values[0], rig.liquid_density, incline), origin
    pressure = values[0] - values[1] if role == _TOTAL else values[0]
    if (pressure > _LARGEST_DYNAMIC).any():
        raise InputError(
            f"{quote(table.title(column))} gives {show(np.nanmax(pressure), HIGH_PRESSURE)}, which "
            f"is near an atmosphere, and no pitot tube's reading. {mapping.listing(table.headers)} "
            f"If it is a barometer's, give {table.option((AMBIENT.name, column, ''))}"
        )
    if role == _TOTAL:
        return pressure, "the total less the static pressure"
    return pressure, "the pressures, taken as dynamic ones"


def _density(table: Table, rig: Rig, taken: list[int]) -> tuple[Real, str]:
    if rig.density is not None:
        return rig.density, "as given"
    return density_in(table, taken) or (STANDARD_AIR_DENSITY, "which is assumed")
