"""Read a quantity such as "1 200 mm", and write one so that it reads back exactly.

pint's own parser gives wrong values without an error for much of what engineers type. So the
number is read here, and pint gets only the unit.
"""

import math
import re
import warnings
from decimal import Decimal

from tunnel.core.errors import InputError, about, quote, refuse
from tunnel.core.units import FRACTION, LENGTH, NUMBER, PITCH, SHAFT_SPEED, Dimension
from tunnel.files.text import decibels
from tunnel.files.text.numbers import (
    both_readings,
    could_be_thousands,
    digits_of,
    leading_number,
    normalised,
)
from tunnel.files.text.unit_names import milli_in_doubt, unit_to_si
from tunnel.physics.constants import INCH
from tunnel.physics.pipe_sizes import bore

_LONGEST = 100  # characters
# A large unit followed by a smaller one: 2 ft 6 in, 1 h 30 min.
_COMPOUND = re.compile(r"(ft|feet|foot|'|h|hr|min)[ -]?([0-9].*)", re.IGNORECASE)
# A pipe by its nominal size, which stands for its bore: NPS 2, 1 1/2 in sch 80.
_NOMINAL_PIPE = re.compile(
    r'(NPS ?)?([0-9][0-9 ./,-]*?) ?(?:in|inch|")?,? ?(?:sch(?:edule)?\.? ?(\w+))?', re.IGNORECASE
)
_MOST_DIGITS = 17


def sides(text: str) -> list[float]:
    """Return the sides in m of a size such as "12 m x 6 m"."""
    return several(re.split(r"\s*[x×X*]\s*(?=[\d.,])|\s+by\s+", text), LENGTH)


def several(texts: list[str], dimension: Dimension) -> list[float]:
    """Read several quantities in SI. One with no unit takes the last one's, as in "10..80 m/s"."""
    last = leading_number(normalised(texts[-1]))
    unit = last[1] if last else ""
    values = []
    for text in texts:
        found = leading_number(normalised(text))
        values.append(parse(f"{text} {unit}" if found and not found[1] else text, dimension))
    return values


def parse(
    value: object, dimension: Dimension, density: float | None = None, decimal: str | None = None
) -> float:
    """Read a quantity in SI. With a `density`, a pressure may be given as a head of that fluid."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f'must be a {dimension.name}, such as "{dimension.example}"')
    if len(str(value)) > _LONGEST:
        raise InputError(f"{quote(value)} is too long to be a {dimension.name}")
    text = normalised(str(value))
    if dimension.base == "m" and (pipe := _NOMINAL_PIPE.fullmatch(text)) and any(pipe.group(1, 3)):
        size = leading_number(pipe[2], decimal)
        if size is not None and not size[1]:
            with about(quote(value)):
                return bore(size[0], pipe[3] or "40")
    found = leading_number(text, decimal if isinstance(value, str) else ".")
    if found is None:
        raise InputError(
            f'{quote(value)} does not start with a number. Write it like "{dimension.example}".'
        )
    number, unit = found
    if not unit:
        return _bare(number, text, dimension)
    if dimension.is_a_level:
        with about(quote(value)):
            decibels.check_unit(unit, dimension)
        return number
    if dimension is PITCH and unit.lower().lstrip("- ") == "mesh" and number > 0:
        return INCH / number

    smaller = 0.0
    compound = _COMPOUND.fullmatch(unit)
    if compound and dimension.base in ("m", "s") and not compound[2].isdigit():
        unit, smaller = compound[1], parse(compound[2], dimension, decimal=decimal)
    elif re.match(r"[-+±~<>.,0-9]|to ", unit) and not unit.startswith("1/"):
        raise InputError(f"{quote(value)} is not a single value. Give one number and its unit.")
    try:
        scale, offset = unit_to_si(unit, dimension, density)
    except InputError as error:
        reason = str(error) if str(error).endswith((".", "?")) else f"{error}."
        raise InputError(f'{quote(value)}: {reason} Write it like "{dimension.example}".') from None
    if milli := milli_in_doubt(unit):
        warnings.warn(f"{quote(value)} is read in {milli}, although M means mega.", stacklevel=2)
    if dimension is SHAFT_SPEED and scale == 1 and decimal is None:
        refuse(could_be_thousands(digits_of(text)), both_readings(digits_of(text)))
    if smaller >= scale:
        raise InputError(f"{quote(value)} is not a single value. Give one number and its unit.")
    result = _scaled(number, scale) + offset + math.copysign(smaller, number)
    if not math.isfinite(result):
        raise InputError(f"{quote(value)} is too large")
    return result


def _bare(number: float, text: str, dimension: Dimension) -> float:
    if dimension is FRACTION and abs(number) > 1:
        raise InputError(
            f'{text} could be {text} % or {number * 100:g} %. Write it with its unit: "{text} %".'
        )
    if dimension not in (NUMBER, FRACTION) and not dimension.is_a_level:
        raise InputError(
            f'{text} needs a unit of {dimension.name}, such as "{text} {example_unit(dimension)}"'
        )
    return number


def write(value: float, dimension: Dimension) -> str | float | int:
    """Return the shortest form that `parse` turns into this very value."""
    if dimension is NUMBER or dimension.is_a_level:
        return int(value) if value == int(value) else value
    unit = example_unit(dimension)
    scale, offset = unit_to_si(unit, dimension)
    for digits in range(1, _MOST_DIGITS):
        number = float(f"{(value - offset) / scale:.{digits}g}")
        if _scaled(number, scale) + offset == value:
            text = f"{number!r}".removesuffix(".0")
            if dimension is SHAFT_SPEED and could_be_thousands(text):
                text += "0"  # 1.1250 can be read in only one way
            return f"{text} {unit}"
    if dimension is FRACTION:
        return value if abs(value) <= 1 else f"{value!r} m/m"
    return f"{value!r} {dimension.base.replace('**', '')}"


def example_unit(dimension: Dimension) -> str:
    return dimension.example.partition(" ")[2]


def _scaled(number: float, scale: float) -> float:
    """Scale a number in decimal, so that 0.56 mm is the very number that 0.00056 m is."""
    power = round(math.log10(scale))
    return float(Decimal(repr(number)).scaleb(power)) if scale == 10.0**power else number * scale
