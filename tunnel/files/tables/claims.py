"""Claim a column for a role on its whole header. What matches two ways, or badly, is refused."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, quote
from tunnel.core.units import NUMBER, Dimension
from tunnel.files.tables import lexicon, mapping
from tunnel.files.tables.headers import Header
from tunnel.files.tables.table import Table

_LONGEST_SYMBOL = 3  # letters
_NEVER = {"setpoint", "scatter", "specific"}  # no role is one of these, unless it says so


class Match(IntEnum):
    NONE = 0
    UNIT = 1  # only its unit matches
    PARTLY = 2  # it is named, with words that are not understood
    WHOLLY = 3
    MAPPED = 4


class Role(NamedTuple):
    """What a column may be. Its texts are meanings from the lexicon, and a bar parts choices."""

    name: str
    dimension: Dimension | None  # None for text
    names: str
    also: str = ""
    never: str = ""
    by_unit: bool = False  # whether its unit alone may claim it

    def is_named(self, meant: frozenset[str]) -> bool:
        return any(set(choice.split()) <= meant for choice in self.names.split("|"))


def claim(table: Table, role: Role, least: Match = Match.UNIT) -> int | None:
    columns = [one for one in best(table, role) if match_of(table.headers[one], role) >= least]
    return one_of(table, role, columns)


def one_of(table: Table, role: Role, columns: Sequence[int]) -> int | None:
    """Return the only one of columns that match alike.

    The same values in two units are one column.
    """
    if len(columns) > 1 and not (
        role.dimension and table.agree(columns, role.name, role.dimension)
    ):
        titles = " and ".join(quote(table.title(column)) for column in columns[:2])
        options = ", or ".join(table.option(choice(table, role, one)) for one in columns[:2])
        listing = mapping.listing(table.headers)
        raise InputError(f"{titles} could each be the {role.name}. {listing} Give {options}")
    return columns[0] if columns else None


def require(table: Table, *roles: Role, known: Sequence[Role] = ()) -> None:
    """Refuse a table that lacks any of these, with the likeliest way to map it."""
    lacking = [role for role in roles if not best(table, role)]
    if not lacking:
        return
    spoken_for = {column for role in (*roles, *known) for column in best(table, role)}
    free = [one for one in range(len(table.headers)) if table.holds_numbers(one)]
    guesses = []
    for role in lacking:
        dimension = role.dimension or NUMBER
        headers = {one: table.headers[one] for one in free}
        possible = [one for one in free if not headers[one].has_other_unit(dimension)]
        possible.sort(key=lambda one: (one in spoken_for, headers[one].unit(dimension) is None))
        if possible:
            guesses.append(choice(table, role, possible[0]))
            free.remove(possible[0])
    wanted = " or the ".join(role.name for role in lacking)
    headed = any(header.text for header in table.headers)
    message = f"{'' if headed else 'it has no header, so '}no column gives the {wanted}. "
    message += mapping.listing(table.headers)
    if guesses:
        message += f" Give each its column and its true unit, as in {table.option(*guesses)}"
    raise InputError(message)


def best(table: Table, role: Role, among: Iterable[int] | None = None) -> list[int]:
    matches = matching(table, role, among)
    return [column for column, level in matches.items() if level == max(matches.values())]


def matching(table: Table, role: Role, among: Iterable[int] | None = None) -> dict[int, Match]:
    columns = range(len(table.headers)) if among is None else among
    return {one: level for one in columns if (level := match_of(table.headers[one], role))}


def choice(table: Table, role: Role, column: int) -> tuple[str, int, str]:
    """Return a choice for `Table.option`. A unit is suggested only where the header has none."""
    return role.name, column, table.likely_unit(column, role.dimension or NUMBER)


def numbers(table: Table, column: int, role: Role, read_as: str = "") -> Array:
    """Return the column in SI. If it is claimed on less than its whole header, that is noted."""
    if (level := match_of(table.headers[column], role)) < Match.WHOLLY:
        basis = "on its unit alone" if level == Match.UNIT else "though not all its words are known"
        remark = f"{quote(table.title(column))} is taken as the {role.name}, {basis}."
        table.notes += [remark] * (remark not in table.notes)
    return table.take(column, read_as or role.name, role.dimension or NUMBER)


@lru_cache(maxsize=8192)
def match_of(header: Header, role: Role) -> Match:
    dimension = role.dimension
    allowed = {*role.names.replace("|", " ").split(), *role.also.split(), lexicon.NEUTRAL}
    never = (_NEVER | set(role.never.split())) - allowed
    has_unit = dimension is not None and header.unit(dimension) is not None
    if dimension not in (None, NUMBER) and not header.given and header.has_other_unit(dimension):
        return Match.NONE
    meant: frozenset[str] = frozenset()
    strange = conditions = False
    for word in header.words(dimension):
        own = lexicon.meanings(word)
        others = (own & lexicon.quantities()) - allowed
        if lexicon.CONDITION in own or (conditions and others):
            conditions = True  # as in "pressure at standard density"
        elif len(word) == 1 or not own:
            # A symbol, a number or a channel's tag says nothing against it.
            strange |= len(word) >= _LONGEST_SYMBOL and word.isalpha()
            meant |= own
        elif own & never or (others and (header.given or not has_unit)):
            return Match.NONE
        elif not (others and len(word) <= _LONGEST_SYMBOL):
            strange |= not own <= allowed
            meant |= own
    if role.is_named(meant):
        return Match.MAPPED if header.given else Match.PARTLY if strange else Match.WHOLLY
    if has_unit and role.by_unit and not header.given:
        return Match.UNIT if strange else Match.WHOLLY
    return Match.NONE
