"""Which columns of a vendor's table hold what, for each fan in it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from tunnel.core.errors import InputError, quote, refuse
from tunnel.core.units import (
    ANGLE,
    DENSITY,
    FLOW,
    FRACTION,
    FREQUENCY,
    LENGTH,
    NUMBER,
    POWER,
    PRESSURE,
    SHAFT_SPEED,
)
from tunnel.files.tables import claims, lexicon, mapping
from tunnel.files.tables.claims import Match, Role, match_of
from tunnel.files.tables.headers import Header, is_unit
from tunnel.files.tables.kinds import power_kind_of, pressure_kind_of
from tunnel.files.tables.lexicon import meanings_in, words_of
from tunnel.files.tables.table import Table
from tunnel.files.text.unit_names import is_in_hertz

_KINDS = "total static rise difference fan"
_DRIVEN = "shaft electrical input nameplate"
ROLES = {
    "flow": Role("flow", FLOW, "flow|q", "air fan inlet", "mass", by_unit=True),
    "pressure": Role(
        "pressure",
        PRESSURE,
        "pressure|total|static",
        f"{_KINDS} air",
        "dynamic velocity ambient absolute reference sound loss overall",
        by_unit=True,
    ),
    "power": Role(
        "power",
        POWER,
        "power|shaft|electrical",
        f"{_DRIVEN} fan wheel motor total",
        "sound air loss",
        by_unit=True,
    ),
    "efficiency": Role(
        "efficiency",
        FRACTION,
        "efficiency",
        f"{_KINDS} wheel shaft air",
        "motor electrical drive overall",
    ),
    "motor_efficiency": Role("motor efficiency", FRACTION, "motor efficiency", "electrical"),
    "sound_power": Role("sound power", NUMBER, "sound", "power total overall fan inlet outlet"),
    "rpm": Role(
        "rpm",
        SHAFT_SPEED,
        "rpm|speed",
        "fan wheel shaft nameplate frequency",
        "motor highest lowest tip air",
        by_unit=True,
    ),
    "diameter": Role("diameter", LENGTH, "diameter", "fan wheel tip nameplate", "hub inlet outlet"),
    "density": Role("density", DENSITY, "density", "air inlet reference test", by_unit=True),
    "blade_angle": Role("blade angle", ANGLE, "angle", "blade setpoint"),
    "frequency": Role(
        "frequency",
        FREQUENCY,
        "frequency|speed",
        "fan motor drive electrical",
        "blade highest lowest",
    ),
    "npsh": Role("NPSH", LENGTH, "npsh", "head"),
    "name": Role("model", None, "name|fan|reference", never="motor"),
}
MOTOR_SPEED = Role("rpm", SHAFT_SPEED, "motor rpm|motor speed", "shaft", "highest lowest")
HEAD = Role(
    "head", LENGTH, "head|h", "total difference dynamic pressure", "npsh static velocity loss inlet"
)
_TOTAL_PRESSURE = ROLES["pressure"]._replace(name="total pressure")
_PRESSURES = ["total", "static", "static_rise", None]  # the first needs no converting
_POWERS = ["shaft", None, "electrical", "nameplate"]


class Fan(NamedTuple):
    label: str
    columns: dict[str, int]  # by the keys of ROLES, and "input_power"
    own_flows: dict[str, int]  # for each column that has a column of flows of its own


def fans_across(table: Table) -> list[Fan]:
    claims.require(
        table,
        ROLES["flow"],
        HEAD if gives_a_head(table) else _TOTAL_PRESSURE,
        known=list(ROLES.values()),
    )
    labels = _labels(table)
    names = _names(table, labels)
    candidates = {key: _candidates(table, key) for key in ROLES}
    fans = []
    for name in names or [""]:
        among = {}
        for key, found in candidates.items():
            own = {
                one: matches for one, matches in found.items() if not names or labels[one] == name
            }
            shared = len(found) == 1 and (key == "flow" or labels[min(found)] not in names)
            among[key] = own or (found if shared else {})
        refuse(not among["flow"], f"no column gives the flow of {quote(name)}")
        fans.append(_fan(table, name, among))
    return fans


def gives_a_head(table: Table) -> bool:
    """Say whether a table is a pump's: it has a head, in metres or feet, and no pressure."""
    return bool(_heads(table)) and not claims.best(table, _TOTAL_PRESSURE)


def role_of(table: Table, key: str) -> Role:
    return HEAD if key == "pressure" and gives_a_head(table) else ROLES[key.removeprefix("input_")]


def _heads(table: Table) -> dict[int, Match]:
    # A head in millimetres or inches is a fan's water gauge.
    found = claims.matching(table, HEAD)
    small = re.compile(r"(?i)[mc]m|in.*")
    return {i: found[i] for i in found if not small.fullmatch(table.headers[i].unit(LENGTH) or "")}


def _labels(table: Table) -> list[str]:
    """Return each column's label.

    Fans side by side are told apart by their headers, or by the row above.
    """
    labels, above = [], ""
    for header in table.headers:
        above = header.above or above
        labels.append(_label(header) or above)
    return labels


def _names(table: Table, labels: list[str]) -> list[str]:
    """Return the names of the fans side by side, if there are several."""
    pressures = _candidates(table, "pressure")
    headers = {column: table.headers[column] for column in pressures}
    bare = [one for one in pressures if pressures[one] >= Match.WHOLLY and not _label(headers[one])]
    kinds = [pressure_kind_of(headers[column]) for column in bare]
    # A plain header beside others, or the static beside the total, makes one fan.
    if bare and len(set(kinds)) == len(kinds):
        return []
    least = min(max(pressures.values()), Match.PARTLY)
    names = list(dict.fromkeys(labels[one] for one in bare or pressures if pressures[one] >= least))
    return names if len(names) > 1 else []


def _candidates(table: Table, key: str) -> dict[int, Match]:
    if key == "pressure" and gives_a_head(table):
        return _heads(table)
    found = claims.matching(table, ROLES[key])
    if key == "frequency":
        units = {one: table.headers[one].unit(FREQUENCY) for one in found}
        return {one: found[one] for one in found if is_in_hertz(f"1 {units[one]}")}
    if key == "npsh":
        return {one: found[one] for one in found if table.headers[one].unit(LENGTH)}
    if key == "sound_power":
        return {
            one: matches
            for one, matches in found.items()
            if _is_overall_sound_power(table.headers[one])
        }
    mapped: dict[int, Match] = {
        column: matches for column, matches in found.items() if matches == Match.MAPPED
    }
    return mapped if mapped and key != "power" else found


def _is_overall_sound_power(header: Header) -> bool:
    """Say whether a header is an overall sound power: no sound pressure, and no single octave."""
    words = words_of(header.given or header.text)
    in_a_band = any(word[0].isdigit() or word.endswith("hz") for word in words)
    named = "power" in meanings_in(" ".join(words)) or bool({"lwa", "lw", "swl"} & set(words))
    return named and not in_a_band


def _label(header: Header) -> str:
    """Return a header without the words for its quantity: "Fan A" of "Fan A total pressure"."""

    def is_plain(piece: str, kept: Iterable[str] = ()) -> bool:
        words = [word for word in words_of(piece) if word not in ("p", "psf", "y")]
        known = all(len(word) > 1 and lexicon.meanings(word) for word in words)
        return (known and not set(words) & set(kept)) or (len(piece) > 1 and is_unit(piece))

    pieces = re.split(r"[\s_:]+|,(?!\d)", header.name)
    while pieces and is_plain(pieces[-1]) and not _is_setting(pieces[-2:]):
        pieces.pop()
    while pieces and is_plain(pieces[0], ("fan", "model")):
        pieces.pop(0)
    return " ".join(filter(None, pieces))


def _is_setting(pieces: list[str]) -> bool:
    return bool(re.fullmatch(r"[\d.,]+ (rpm|tr/min|deg)", " ".join(pieces), re.IGNORECASE))


def _fan(table: Table, label: str, among: dict[str, dict[int, Match]]) -> Fan:
    flows = _top(among.pop("flow"))
    electrical = [
        one for one in among["power"] if power_kind_of(table.headers[one]) == "electrical"
    ]
    columns = {key: one for key in among if (one := _best(table, key, among[key])) is not None}
    if electrical and columns["power"] not in electrical:
        columns["input_power"] = electrical[0]

    def flow_of(column: int) -> int:
        return max((one for one in flows if one < column), default=flows[0])

    # In a digitiser's export, each series follows its own flows.
    in_pairs = all(one + 1 in columns.values() for one in flows[1:]) and len(flows) > 1
    if not in_pairs or table.agree(flows, "flow", FLOW):
        flows = [claims.one_of(table, ROLES["flow"], flows) or 0]
    columns["flow"] = flow_of(columns["pressure"])
    own_flows = {key: flow_of(one) for key, one in columns.items() if key != "flow"}
    _refuse_guesses(table, columns)
    return Fan(label, columns, {k: one for k, one in own_flows.items() if one != columns["flow"]})


def _best(table: Table, key: str, matches: dict[int, Match]) -> int | None:
    """Choose among columns for one quantity.

    Total pressure and shaft power win, since they need no converting.
    """

    def rank(column: int) -> int:
        header = table.headers[column]
        if key == "power":
            return _POWERS.index(power_kind_of(header))
        return _PRESSURES.index(pressure_kind_of(header))

    columns = _top(matches)
    if key == "power" and max(matches.values(), default=Match.NONE) >= Match.PARTLY:
        shaft = {
            one: level for one, level in matches.items() if rank(one) == 0 and level >= Match.PARTLY
        }
        columns = _top(shaft) if shaft and all(rank(one) > 1 for one in columns) else columns
    first = [one for one in columns if rank(one) == min(map(rank, columns))]
    if key in ("name", "sound_power"):  # a model and its size; the inlet's sound and the outlet's
        return next(iter(first), None)
    return claims.one_of(table, role_of(table, key), first)


def _top(matches: dict[int, Match]) -> list[int]:
    return [column for column, level in matches.items() if level == max(matches.values())]


def _refuse_guesses(table: Table, columns: dict[str, int]) -> None:
    """Refuse a column that matches only by its unit, where the other headers are understood."""
    matches = {
        key: match_of(table.headers[one], role_of(table, key))
        for key, one in columns.items()
        if key in ROLES
    }
    if min(matches["flow"], matches["pressure"]) == Match.UNIT:
        return
    for key in (key for key, level in matches.items() if level == Match.UNIT):
        role, column = ROLES[key], columns[key]
        raise InputError(
            f"only its unit says that {quote(table.title(column))} is the {role.name}. "
            f"{mapping.listing(table.headers)} "
            f"If it is, give {table.option((role.name, column, ''))} "
            f"and if not, {table.option((mapping.UNUSED, column, ''))}"
        )
