"""Units as people type them. pint sees only names that it is known to read rightly."""

import difflib
import re
from functools import cache, lru_cache

from tunnel.core.errors import InputError, quote, refuse
from tunnel.core.units import (
    FLOW,
    HIGH_PRESSURE,
    SHAFT_SPEED,
    SPEED,
    TEMPERATURE,
    USUAL_UNITS,
    ZERO_CELSIUS,
    Dimension,
    conversion,
    registry,
)
from tunnel.physics.constants import DENSEST_GAS, GRAVITY, SEA_LEVEL_PRESSURE, STANDARD_AIR_DENSITY
from tunnel.physics.properties import air

_WATER_COLUMN = re.compile(
    r"(mm|cm|m|in|inch|inches|\"|ft|feet)[ ._]*(?:of |de )?"
    r"(?:h2o|c\.?e|aq|ws|w\.? ?g|w\.? ?c|water(?: gauge| column)?|d'eau)\.?",
    re.IGNORECASE,
)
_COLUMN_UNITS = {"inch": "in", "inches": "in", '"': "in", "feet": "ft"}
_HEAD = re.compile(r"(m|ft|feet|met(?:er|re)s?)(?: (?:of )?air| d'air)?", re.IGNORECASE)
_ATOM = re.compile(r"(mmH2O|cmH2O|mH2O|inH2O|ftH2O|[^\W\d]+)(?:\^?([+-]?[1-4]))?")
_REWRITES = (
    (r"(?:°|\bdeg(?:rees?)?)[ _.]?(c|f|k|r)(?:elsius|ahrenheit)?\b", r"deg\1"),
    (r"\b(in|mm)[ .]hg\b", r"\1Hg"),
    (r"\b(?:sq|square)[ .]+(\w+)", r"\g<1>2"),
    (r"\b(?:cu|cubic)[ .]+(\w+)", r"\g<1>3"),
    (r" per ", "/"),
    (r"\br\.p\.m\b\.?", "rpm"),
    (r"\*\*", "^"),
    (r"^1 ?/", "/"),
    (r"°", "deg"),
    (r"%", "percent"),
    (r"\"|''", "inch"),
    (r"'", "foot"),
)
_CYRILLIC = {"м": "m", "мм": "mm", "ч": "h", "час": "h", "мин": "min", "с": "s", "сек": "s"}
_CYRILLIC |= {"л": "L", "па": "Pa", "кпа": "kPa", "гпа": "hPa", "вт": "W", "квт": "kW"}
_CYRILLIC |= {"об": "rev", "кг": "kg", "град": "deg", "°с": "°C"}
# A standard or a normal flow is a mass flow, given as its volume at one of these densities:
# 0.075 lb/ft³, as fans are rated; and dry air at one atmosphere and 0 °C or 15 °C.
_STANDARD_FLOWS = (
    (r"s(cf[ms])", 1.201385),
    (r"n ?((?:m\^?3|l) ?/ ?\w+)", SEA_LEVEL_PRESSURE / air.gas_constant(0.0) / ZERO_CELSIUS),
    (r"s ?(m\^?3 ?/ ?\w+)", SEA_LEVEL_PRESSURE / air.gas_constant(0.0) / (ZERO_CELSIUS + 15)),
)
_GAUGE = re.compile(r"(psi|m?bar|[kM]?Pa) ?(?:g|\(g\)|gauge|gage)", re.IGNORECASE)
_WEIGHTS = {"pound": "pound_force", "kilogram": "kilogram_force"}  # in a pressure: lb/ft2
_OTHER_NAMES = {"inch": ("in", "inches"), "ft": ("foot", "feet")}
_MOST_HINTS_TRIED = 12
_SHORT_TEMPERATURES = {"c": "degC", "f": "degF"}
# Anywhere but in a temperature itself, a degree is a difference.
_DIFFERENCES = {"degree_Celsius": "kelvin", "degree_Fahrenheit": "degree_Rankine"}
_TURNS = {"u": "turn", "r": "turn", "t": "turn", "rad": "radian_of_turn"}


class _UnknownUnit(InputError):
    def __init__(self, word: str) -> None:
        super().__init__(f"unknown unit {quote(word)}.")
        self.word = word


def unit_to_si(
    unit: str, dimension: Dimension, density: float | None = None
) -> tuple[float, float]:
    """Return the scale and offset from a normalised unit to SI.

    With a `density`, a pressure may be a head of that fluid, in metres or feet. Millimetres and
    inches are not taken so: they nearly always mean water. A standard flow becomes the actual flow
    at that density, or else at the density of standard air.
    """
    try:
        return _to_si(unit, dimension, density)
    except _UnknownUnit as error:
        raise InputError(f"{error}{_hint(unit, error.word, dimension)}") from None


def _hint(unit: str, word: str, dimension: Dimension) -> str:
    """Suggest the nearest spelling that makes a unit of the dimension wanted."""
    for near in difflib.get_close_matches(word.casefold(), _spellings(), _MOST_HINTS_TRIED):
        for spelling in _spellings()[near]:
            if word in unit and is_unit_of(mended := unit.replace(word, spelling), dimension):
                return f" Did you mean {quote(mended)}?"
    return ""


@lru_cache(maxsize=4096)
def is_unit_of(unit: str, dimension: Dimension) -> bool:
    try:
        _to_si(unit, dimension, None)
    except InputError:
        return False
    return True


def _to_si(unit: str, dimension: Dimension, density: float | None) -> tuple[float, float]:
    if dimension.base == "Pa" and density is not None and (head := _HEAD.fullmatch(unit)):
        return conversion(head[1].lower(), "m")[0] * density * GRAVITY, 0.0
    if dimension.base == "Pa" and (gauge := _GAUGE.fullmatch(unit)):
        # A difference of pressures is the same over any datum.
        datum = SEA_LEVEL_PRESSURE if dimension is HIGH_PRESSURE else 0.0
        return _to_si(gauge[1], dimension, None)[0], datum
    for form, standard in _STANDARD_FLOWS if dimension.base == FLOW.base else ():
        if volume := re.fullmatch(form, unit, re.IGNORECASE):
            actual = density or STANDARD_AIR_DENSITY
            refuse(actual > DENSEST_GAS, f"{quote(unit)} is a flow of air, not of a liquid")
            return _to_si(volume[1], dimension, None)[0] * float(standard) / actual, 0.0
    expression = _expression(unit, dimension)
    try:
        return conversion(expression, dimension.base)
    except TypeError:
        message = f"{quote(unit)} is not a unit of {dimension.name}"
        if dimension.base == "Pa" and expression in ("millimeter", "inch", "meter"):
            message += ". For a column of water, write mmH2O, inH2O or mH2O"
        raise InputError(message) from None


def _expression(unit: str, dimension: Dimension) -> str:
    if unit in (usual := _usual_spellings(dimension)):
        return usual[unit]
    unit = re.sub("(?i)°?[а-я]+", lambda word: _CYRILLIC.get(word[0].lower(), word[0]), unit)
    if column := _WATER_COLUMN.fullmatch(unit):
        unit = _COLUMN_UNITS.get(column[1].lower(), column[1].lower()) + "H2O"
    if dimension is SPEED:
        unit = re.sub(r"^ms\^?-1$", "m/s", unit, flags=re.IGNORECASE)
    for pattern, replacement in _REWRITES:
        unit = re.sub(pattern, replacement, unit, flags=re.IGNORECASE)

    factors = []
    # Whatever follows a slash divides, as in W/m2 K.
    for position, part in enumerate(unit.split("/")):
        words = re.sub(r"[().·⋅*×]", " ", part).split()
        if position > 0 and not words:
            raise InputError(f"{quote(unit)} is not a unit")
        for word in words:
            atom = _ATOM.fullmatch(word)
            if atom is None:
                raise InputError(f"{quote(unit)} is not a unit")
            power = int(atom[2] or 1) * (-1 if position > 0 else 1)
            name = _atom(atom[1], dimension)
            factors.append(name if power == 1 else f"{name}**{power}")
    if not factors or (dimension is TEMPERATURE and (len(factors) > 1 or "*" in factors[0])):
        raise InputError(f"{quote(unit)} is not a unit of {dimension.name}")
    if dimension.base == "Pa" and len(factors) == 2:
        factors[0] = _WEIGHTS.get(factors[0], factors[0])
    return "*".join(factors)


@cache
def _usual_spellings(dimension: Dimension) -> dict[str, str]:
    """Map the spellings that need no looking up, and so no pint, to their units."""
    units = [dimension.base, *(unit for unit, base in USUAL_UNITS if base == dimension.base)]
    spellings = {unit.replace("**", power): unit for unit in units for power in ("", "^")}
    for spelling, unit in list(spellings.items()):
        for name, others in _OTHER_NAMES.items():
            if spelling.rstrip("^23") == name:
                spellings |= {spelling.replace(name, other): unit for other in others}
    for printed in (dimension.metric, dimension.customary):
        spellings |= dict.fromkeys(printed, printed.expression)
    spellings.pop("", None)
    return spellings


def _atom(word: str, dimension: Dimension) -> str:
    if dimension is SHAFT_SPEED:
        word = _TURNS.get(word.casefold(), word)
    word = _SHORT_TEMPERATURES.get(word.casefold(), word)
    exact = _spellings().get(word.casefold())
    if exact is None:
        raise _UnknownUnit(word)
    if word not in exact and len(set(exact.values())) > 1:
        raise InputError(f"{quote(word)} could be {' or '.join(exact)}. Write the one you mean.")
    unit = exact.get(word) or next(iter(exact.values()))
    if unit.startswith("mega") and word[0] == "m" and not word.startswith("mega"):
        large = next(iter(exact))
        raise InputError(f"{quote(word)} has the small m of milli. For mega, write {large}.")
    is_a_frequency = unit == "hertz" and dimension is SHAFT_SPEED
    refuse(is_a_frequency, "hertz are a supply's frequency, and not a shaft's speed. Give rpm.")
    return unit if dimension is TEMPERATURE else _DIFFERENCES.get(unit, unit)


@cache
def _spellings() -> dict[str, dict[str, str]]:
    """Map each spelling in any case to its exact spellings, and the unit that each names."""
    spellings: dict[str, dict[str, str]] = {}
    for name in registry():
        if not name.startswith(("delta_", "Δ")):
            spellings.setdefault(name.casefold(), {})[name] = registry().get_name(name)
    return spellings


def is_in_hertz(value: object) -> bool:
    """Say whether a quantity is given as a frequency, as "40 Hz" is."""
    return bool(re.search(r"(?i)[\d\s](hz|hertz)\s*$", str(value)))


def milli_in_doubt(unit: str) -> str | None:
    """Return the "mm" that "Mm" is read as, where a capital M could have meant mega."""
    exact = _spellings().get(unit.casefold(), {}) if re.fullmatch("M[a-z]+", unit) else {}
    is_milli = len(exact) == 1 and next(iter(exact.values())).startswith("milli")
    return next(iter(exact)) if is_milli and len(unit) <= len("Mbar") else None


def is_head(text: str) -> bool:
    """Say whether a pressure is given as a head, as in "282 m of air"."""
    return bool(_HEAD.fullmatch(text.lstrip("0123456789.,+- ")))


def standard_density(unit: str) -> float | None:
    """Return the density, in kg/m³, of a standard or a normal flow such as scfm or Nm3/h."""
    return next(
        (float(one) for form, one in _STANDARD_FLOWS if re.fullmatch(form, unit, re.I)), None
    )
