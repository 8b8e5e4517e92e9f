"""Read a quantity such as "1 200 mm", and write one so that it reads back exactly.

pint's own parser gives wrong values without an error for much of what engineers type. So the
number is read here, and pint gets only the unit.
"""

import math
import re
import warnings
from decimal import Decimal

from tunnel.core.errors import InputError, about, quote, refuse
from tunnel.core.notation import prints_us
from tunnel.core.units import (
    FRACTION,
    INCH,
    LENGTH,
    NUMBER,
    PITCH,
    SHAFT_SPEED,
    Dimension,
    figures,
    shown,
    unit_of,
)
from tunnel.files.text import decibels
from tunnel.files.text.numbers import (
    both_readings,
    could_be_thousands,
    digits_of,
    leading_number,
    normalised,
)
from tunnel.files.text.unit_names import milli_in_doubt, unit_to_si
from tunnel.physics.pipe_sizes import bore

_LONGEST = 100  # characters
# A large unit followed by a smaller one: 2 ft 6 in, 1 h 30 min.
_COMPOUND = re.compile(r"(ft|feet|foot|'|h|hr|min)[ -]?([0-9].*)", re.IGNORECASE)
# A pipe by its nominal size, which stands for its bore: NPS 2, 1 1/2 in sch 80.
_NOMINAL_PIPE = re.compile(
    r'(NPS ?)?([0-9][0-9 ./,-]*?) ?(?:in|inch|")?,? ?(?:sch(?:edule)?\.? ?(\w+))?', re.IGNORECASE
)
_MOST_DIGITS = 17
_TYPED_DIGITS, _ROUND_DIGITS = 9, 4  # a typed number has fewer, and so has a round one
_EXACT_DIGITS = 10  # of a factor that is defined in decimal, as 0.3048 m to the foot is
_LAST_DIGITS = 1e-12  # a share of a value
_MOST_INCHES = 240  # a longer length is written in feet


def sides(text: str) -> list[float]:
    """Return the sides in m of a size such as "12 m x 6 m"."""
    return [parse(side, LENGTH) for side in typed_sides(text)]


def typed_sides(text: str) -> list[str]:
    """Return the sides of a size such as "12 x 6 m" as they are typed, each with its unit."""
    return _each_with_a_unit(re.split(r"\s*[x×X*]\s*(?=[\d.,])|\s+by\s+", text))


def several(texts: list[str], dimension: Dimension) -> list[float]:
    """Read several quantities in SI. One with no unit takes the last one's, as in "10..80 m/s"."""
    return [parse(text, dimension) for text in _each_with_a_unit(texts)]


def _each_with_a_unit(texts: list[str]) -> list[str]:
    found = [leading_number(normalised(text)) for text in texts]
    unit = found[-1][1] if found[-1] else ""
    pairs = zip(texts, found, strict=True)
    return [f"{text} {unit}" if number and not number[1] else text for text, number in pairs]


def parse(
    value: object, dimension: Dimension, density: float | None = None, decimal: str | None = None
) -> float:
    """Read a quantity in SI. With a `density`, a pressure may be given as a head of that fluid."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f'must be a {dimension.name}, such as "{example(dimension)}"')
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
            f'{quote(value)} does not start with a number. Write it like "{example(dimension)}".'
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
        raise InputError(
            f'{quote(value)}: {reason} Write it like "{example(dimension)}".'
        ) from None
    if milli := milli_in_doubt(unit):
        warnings.warn(f"{quote(value)} is read in {milli}, although M means mega.", stacklevel=2)
    if dimension is SHAFT_SPEED and scale == 1 and decimal is None:
        refuse(could_be_thousands(digits_of(text)), both_readings(digits_of(text)))
    if smaller >= scale:
        raise InputError(f"{quote(value)} is not a single value. Give one number and its unit.")
    result = _in_si(number, scale, offset)
    if smaller:
        result = float(Decimal(repr(result)) + Decimal(repr(math.copysign(smaller, number))))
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
            f'{text} needs a unit of {dimension.name}, such as "{text} {usual_unit(dimension)}"'
        )
    return number


def first_unit(unit: str, dimension: Dimension) -> str:
    """Return the "ft" of "ft 6 in", and any other unit as it is."""
    compound = _COMPOUND.fullmatch(unit)
    return compound[1] if compound and dimension.base in ("m", "s") else unit


def write(value: float, dimension: Dimension) -> str | float | int:
    """Return the shortest form that `parse` turns into this very value, in the printed system.

    In US units it may differ by the rounding of the conversion. A value that is round only in
    metric units was typed in them, and keeps them.
    """
    if dimension is NUMBER or dimension.is_a_level:
        return int(value) if value == int(value) else value
    metric, unit = example_unit(dimension), usual_unit(dimension)
    if unit != metric and dimension is LENGTH:
        is_long = abs(value) > _MOST_INCHES * INCH and round(value / INCH, 6) % 3 == 0
        unit = "ft" if is_long else "in"
    attempts = [(metric, _MOST_DIGITS, 0.0)]
    if unit != metric:
        attempts = [
            (unit, _TYPED_DIGITS, _LAST_DIGITS),
            (metric, _ROUND_DIGITS, 0.0),
            (unit, _MOST_DIGITS, 0.0),
            (unit, _MOST_DIGITS, _LAST_DIGITS),
        ]
    if text := next(filter(None, (_shortest(value, dimension, *one) for one in attempts)), None):
        return text
    if dimension is FRACTION:
        return value if abs(value) <= 1 else f"{value!r} m/m"
    return f"{value!r} {dimension.base.replace('**', '')}"


def _shortest(
    value: float, dimension: Dimension, unit: str, most_digits: int, tolerance: float
) -> str | None:
    """Return a value in a unit with the fewest digits that read back as it, if so many do."""
    scale, offset = unit_to_si(unit, dimension)
    for digits in range(1, most_digits):
        number = float(f"{(value - offset) / scale:.{digits}g}")
        if math.isclose(_in_si(number, scale, offset), value, rel_tol=tolerance):
            text = f"{number!r}".removesuffix(".0")
            if dimension is SHAFT_SPEED and could_be_thousands(text):
                text += "0"  # 1.1250 can be read in only one way
            return f"{text} {unit}"
    return None


def example(dimension: Dimension) -> str:
    """Return a usual quantity of a dimension, as it is typed in the printed system."""
    if usual_unit(dimension) == example_unit(dimension):
        return dimension.example
    number = float(shown(parse(dimension.example, dimension), dimension))
    return f"{figures(number, 2, trim=True)} {usual_unit(dimension)}"


def example_unit(dimension: Dimension) -> str:
    return dimension.example.partition(" ")[2]


def usual_unit(dimension: Dimension) -> str:
    """Return the unit in which a dimension is typed in the printed system, in plain letters."""
    if not prints_us() or unit_of(dimension) == dimension.metric:
        return example_unit(dimension)
    return normalised(unit_of(dimension).symbol).replace("°", "deg")


def _in_si(number: float, scale: float, offset: float) -> float:
    """Convert a number in decimal, so that 3 ft, 36 in and 0.9144 m are the very same length."""
    if offset and scale != 1:
        return round(number * scale + offset, _EXACT_DIGITS)
    exact = f"{scale:.{_EXACT_DIGITS}g}"
    if math.isclose(float(exact), scale, rel_tol=1e-14):
        return float(Decimal(repr(number)) * Decimal(exact)) + offset
    return number * scale + offset
