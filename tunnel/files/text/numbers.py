"""Numbers as people type them: decimal commas, grouped thousands, fractions and exponents."""

import math
import re
import unicodedata

from tunnel.core.errors import InputError, quote

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_LOOKALIKES = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "⁄": "/", "∕": "/", "₂": "2", "º": "°", "˚": "°"}
    | {"′": "'", "’": "'", "‘": "'", "″": '"', "”": '"', "“": '"', "℃": "°C", "℉": "°F"}
)

_FRACTION = re.compile(r"(?:([0-9]{1,9})[ -])?([0-9]{1,9})/([0-9]{1,9})")
_DIGITS = re.compile(
    r"[1-9][0-9]{0,2}(?:[ '][0-9]{3})+(?![0-9])(?:[.,][0-9]+)?|[.,]?[0-9]+(?:[.,][0-9]+)*\.?"
)
_EXPONENT = re.compile(r"[eE]([+-]?[0-9]{1,3})| ?[x×*·] ?10(?:\^|\*\*|(?=-))([+-]?[0-9]{1,3})")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([.,])[0-9]{3})(?:\1[0-9]{3})*")


def normalised(text: str) -> str:
    """Return text with typographic forms made plain. Powers keep a caret, so 10³ is not 103."""
    if text.isascii():
        return " ".join(text.split())
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+", lambda power: "^" + power[0].translate(_SUPERSCRIPTS), text)
    text = re.sub("[¼-¾⅐-⅞]", lambda part: " " + unicodedata.normalize("NFKC", part[0]), text)
    text = re.sub("[！-～]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    text = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    return " ".join(text.translate(_LOOKALIKES).split())


def could_be_thousands(digits: str) -> bool:
    """Say whether a mark may be decimal or may group thousands, as in 1,200 or 2.850."""
    return bool(re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", digits))


def digits_of(text: str) -> str:
    """Return the digits and marks at the start of normalised text, without the sign."""
    found = _DIGITS.match(text.lstrip("+- "))
    return found[0] if found else ""


def leading_number(text: str, decimal: str | None = None) -> tuple[float, str] | None:
    """Return the number at the start of normalised text, and what follows it.

    `decimal` settles a number such as 1,200 that could be read in two ways.
    """
    sign = -1.0 if text.startswith("-") else 1.0
    text = re.sub("^[+-] ?", "", text)
    if fraction := _FRACTION.match(text):
        whole, numerator, denominator = (int(part or 0) for part in fraction.groups())
        if denominator == 0 or (whole and numerator >= denominator):
            raise InputError(f"{quote(fraction[0])} is not a number")
        return sign * (whole + numerator / denominator), text[fraction.end() :].strip()

    digits = _DIGITS.match(text)
    if digits is None:
        return None
    literal, end = _plain(digits[0], decimal), digits.end()
    if exponent := _EXPONENT.match(text, end):
        literal, end = f"{literal}e{exponent[1] or exponent[2]}", exponent.end()
    value = float(literal)
    if not math.isfinite(value):
        raise InputError(f"{quote(text[:end])} is too large a number")
    return sign * value, text[end:].strip()


def _plain(digits: str, decimal: str | None) -> str:
    """Return digits as Python writes them. With no other evidence, a point is a decimal point."""
    typed, digits = digits, digits.rstrip(".")
    mark = decimal_mark(digits) or decimal
    if mark is None and "," in digits:
        raise InputError(both_readings(digits))
    whole, _, fraction = digits.partition(mark or ".")
    grouped = re.search("[.,]", whole)
    if re.search("[.,]", fraction) or (grouped and not _GROUPED.fullmatch(whole)):
        raise InputError(f"{quote(typed)} is not a number")
    return f"{re.sub('[^0-9]', '', whole)}.{fraction}"


def decimal_mark(digits: str) -> str | None:
    """Return the mark that these digits prove to be the decimal one, if they prove it."""
    marks = re.findall("[.,]", digits)
    if not marks:
        return None
    if _GROUPED.fullmatch(digits):
        return None if len(marks) == 1 else {".": ",", ",": "."}[marks[0]]
    return str(marks[-1])


def both_readings(digits: str) -> str:
    small, large = digits.replace(",", "."), re.sub("[.,]", "", digits)
    return f"{quote(digits)} could be {small} or {large}. Write the one that you mean."
