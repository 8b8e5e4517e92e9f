"""What a column's header says: the words of its name, and its unit."""

import re
from collections.abc import Iterator

from attrs import frozen

from tunnel.core import units
from tunnel.core.errors import InputError
from tunnel.core.units import FRACTION, NUMBER, Dimension
from tunnel.files.tables.lexicon import words_of
from tunnel.files.text.numbers import normalised
from tunnel.files.text.unit_names import is_unit_of, unit_to_si

_BRACKETS = re.compile(r"[(\[（]((?:[^()\[\]）]|\([^()]*\))*)[)\]）]")
_MULTIPLIER = re.compile(
    r"(?<![\w.])[x×]? ?(1[ ,.]?000|10\^-?\d)\b(?! ?(rpm|tr|hz))|thousand|millier|тыс", re.I
)
# A setting, as in "pressure at 1450 rpm", or an instrument's serial number.
_ASIDE = re.compile(
    r"(?<![\w^/])\d[\d.,]* ?(rpm|tr/min|deg|°|hz|kg/m\^?3)|\([^()]*S/N[^()]*\)", re.I
)
_NO_UNIT = {"", "-", "1", "--", "/"}
_OTHER_UNITS = re.compile(r"h+:mm(:ss)?|m+:ss|TS|RN|m?A|dB ?\(?A?\)?|%? ?RH", re.IGNORECASE)
_ALSO_WORDS = {"in", "min", "ps", "ch", "day"}  # at the end of a header, these need not be units
_LONGEST = 200  # characters of a header that are searched for a unit
_DIMENSIONS = list(
    {one.base: one for one in vars(units).values() if isinstance(one, Dimension)}.values()
)


@frozen
class Header:
    text: str
    unit_row: str = ""  # the cell below it, where units have a row of their own
    above: str = ""  # a cell above it, which may name a group of columns
    given: str = ""  # what the user says that it is
    given_unit: str = ""

    def __str__(self) -> str:
        return " ".join(f"{self.text} {self.unit_row}".split())

    @property
    def name(self) -> str:
        return self.given or self._own_name

    @property
    def _own_name(self) -> str:
        return " ".join(_BRACKETS.sub(" ", self.text[:_LONGEST]).split())

    def words(self, dimension: Dimension | None = None) -> list[str]:
        """Return the header's words, without its unit.

        What else is in brackets counts, as in "efficiency (motor)".
        """
        if self.given:
            return words_of(self.given)
        text = _ASIDE.sub(" ", normalised(self.text[:_LONGEST]))
        remarks = [one for one in _BRACKETS.findall(text) if not _is_known(one.strip())]
        words = words_of(_BRACKETS.sub(" ", text))
        unit = self.unit(dimension) if dimension and not self._known_stated() else None
        # BHP and RPM are names as well as units.
        if unit and len(words_of(unit)) < len(words):
            words = words[: -len(words_of(unit)) or None]
        return words + words_of(" ".join(remarks))

    def _stated_units(self) -> list[str]:
        if self.given_unit:
            return [normalised(self.given_unit)]
        row = normalised(self.unit_row[:_LONGEST])
        row_unit = [bracketed[1] if (bracketed := _BRACKETS.fullmatch(row)) else row] if row else []
        own = _BRACKETS.findall(normalised(self.text[:_LONGEST]))
        return [unit.strip() for unit in row_unit + own]

    def _known_stated(self) -> list[str]:
        return list(filter(_is_known, self._stated_units()))

    def _trailing_units(self) -> Iterator[str]:
        """Yield what may be its unit, as in "Flow m3/h", "flow_m3_h" or a bare "CFM".

        A lone letter is a name, and not a unit.
        """
        name = normalised(self._own_name)
        name = re.sub(r"(?i)(?<![a-z])m\^?3_?(s|h|min)\b", r"m3/\1", name)
        name = re.sub(r"(?i)(?<=_)(m|ft|km)_(s|h|min)$", r"\1/\2", name)
        pieces = re.split(r"[\s_,]+|(?<=\w)/(?=°|k?Pa$|k?W$|mm$)", name)
        for start in range(0 if not self.given_unit else len(pieces), len(pieces)):
            if start > 0 or len(name) > 1:
                yield " ".join(pieces[start:]).removeprefix("/ ")

    def unit(self, dimension: Dimension) -> str | None:
        """Return the unit of this dimension that it gives, if it gives one."""
        stated = self._known_stated()
        return next((u for u in stated or self._trailing_units() if is_unit_of(u, dimension)), None)

    def has_other_unit(self, dimension: Dimension) -> bool:
        trailing = (
            u for u in self._trailing_units() if len(u) > 1 and u.lower() not in _ALSO_WORDS
        )
        has_one = bool(self._known_stated()) or any(map(_is_known, trailing))
        return has_one and self.unit(dimension) is None

    def required_unit(self, dimension: Dimension) -> str | None:
        """Return its unit, or None if it needs one and has none. A plain number's unit is ""."""
        if not self.given_unit and _MULTIPLIER.search(normalised(str(self))):
            raise InputError("a multiplier in a header is not read. Write the values in full.")
        if dimension is not NUMBER and (found := self.unit(dimension)):
            return found
        stated = [unit for unit in self._stated_units() if unit not in _NO_UNIT]
        if dimension is NUMBER or (dimension is FRACTION and not stated):
            return ""
        if stated:
            unit_to_si(stated[0], dimension)
        return None


def is_unit(text: str) -> bool:
    unit = normalised(text[:_LONGEST])
    named = unit in _NO_UNIT or _BRACKETS.fullmatch(unit) or _OTHER_UNITS.fullmatch(unit)
    return bool(named) or _is_known(unit)


def _is_known(unit: str) -> bool:
    return any(is_unit_of(unit, one) for one in (*_DIMENSIONS, units.TEMPERATURE))
