"""Where the points of a traverse lie, from whichever columns give their positions."""

from typing import NamedTuple

import numpy as np

from tunnel.core.arrays import Array
from tunnel.core.errors import argument, refuse
from tunnel.core.units import ANGLE, LENGTH
from tunnel.files.tables import claims
from tunnel.files.tables.claims import Match, Role
from tunnel.files.tables.table import Table

_AXES = [Role(name, LENGTH, name, "depth", "reading") for name in "xyz"]
_RADIUS = Role("radius", LENGTH, "radius|r", "depth")
_DEPTH = Role("depth", LENGTH, "depth", "port", "radius reading")
_ANGLE = Role("angle", ANGLE, "angle", "port depth", by_unit=True)
ROLES = [*_AXES, _RADIUS, _DEPTH]
ORIGINS = ("corner", "centre")


class Duct(NamedTuple):
    width: float
    height: float
    is_round: bool
    origin: str | None  # of the positions. None if their signs are to show it


def positions(table: Table, duct: Duct) -> tuple[Array, Array]:
    """Return each point's distance across and up from a corner, in m. An empty cell gives NaN."""
    columns = position_columns(table, duct)
    values = {role: claims.numbers(table, column, role) for role, column in columns.items()}
    angle = values.pop(_ANGLE, None)
    if len(values) == 2:
        (across, x), (up, y) = values.items()
        if (across.name, up.name) != ("x", "y"):
            table.notes.append(f"Its {across.name} is taken as across, and its {up.name} as up.")
        return (
            _from_the_wall(table, across, x, duct.width, duct.origin),
            _from_the_wall(table, up, y, duct.height, duct.origin),
        )
    ((role, along),) = values.items()
    radius = duct.width / 2
    if role != _RADIUS:
        along = _from_the_wall(table, role, along, duct.width, duct.origin) - radius
        one_sided = duct.origin is None and bool(np.nanmax([*along, -np.inf]) <= 0)
        refuse(
            one_sided and role != _DEPTH,
            f"its {role.name} could run from the wall or from the axis. "
            f"Give {argument('origin')} corner or centre.",
        )
    turn = np.zeros(along.size) if angle is None else angle
    return radius + along * np.cos(turn), radius + along * np.sin(turn)


def position_columns(table: Table, duct: Duct) -> dict[Role, int]:
    """Return the columns that give each reading's position.

    They are two axes or, in a round duct, a radius or a depth with any angle.
    """
    axes = {role: one for role in _AXES if (one := claims.claim(table, role)) is not None}
    if len(axes) == len(_AXES):
        given = {role: one for role, one in axes.items() if table.headers[one].given}
        varying = {role: one for role, one in axes.items() if len(set(table.cells(one))) > 1}
        axes = given if len(given) == 2 else varying
        refuse(
            len(axes) != 2,
            f"x, y and z do not lie in one plane. Give {table.option(('x', 0, ''), ('y', 1, ''))} "
            "for the two that cross the duct.",
        )
    if len(axes) == 2:
        return axes
    if not duct.is_round:
        claims.require(table, *([role for role in _AXES if role not in axes][: 2 - len(axes)]))
    radial = {
        role: one for role in (_RADIUS, _DEPTH) if (one := claims.claim(table, role)) is not None
    }
    if not (radial or axes):
        claims.require(table, _DEPTH)
    role, column = next(iter((radial or axes).items()))
    angle = claims.claim(table, _ANGLE, Match.PARTLY)
    return {role: column} | ({} if angle is None else {_ANGLE: angle})


def _from_the_wall(
    table: Table, role: Role, values: Array, size: float, origin: str | None
) -> Array:
    if origin is None and (values < 0).any():
        table.notes.append(f"Some {role.name} are negative, so they are taken from the middle.")
        origin = "centre"
    return values + size / 2 if origin == "centre" else values
