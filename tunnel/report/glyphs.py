"""The font of every PDF and figure, and what to do with a character that it lacks."""

import unicodedata
import warnings
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

FONT_FILES = {"DejaVu": "DejaVuSans.ttf", "DejaVu-Bold": "DejaVuSans-Bold.ttf"}
_STAND_IN = "□"
_LARGEST_EMBEDDED = 0xFFFF


class MissingGlyphWarning(UserWarning):
    pass


def font_path(name: str) -> Path:
    return Path(matplotlib.get_data_path()) / "fonts" / "ttf" / FONT_FILES[name]


@cache
def _printable() -> frozenset[str]:
    """Return the characters that the font can print.

    Scripts that run right to left would come out reversed, so they count as missing.
    """
    charmaps = [set(FT2Font(str(font_path(name))).get_charmap()) for name in FONT_FILES]
    letters = (chr(code) for code in set.intersection(*charmaps) if code <= _LARGEST_EMBEDDED)
    return frozenset(c for c in letters if unicodedata.bidirectional(c) not in ("R", "AL"))


def printable(text: str) -> str:
    """Return text on one line, with a box for each character that cannot be printed."""
    text = " ".join(unicodedata.normalize("NFC", text).split())
    for letter in sorted(set(text) - _printable()):
        name = unicodedata.name(letter, "an unnamed character")
        message = f"the font cannot print U+{ord(letter):04X} ({name}); {_STAND_IN} stands for it"
        warnings.warn(message, MissingGlyphWarning, stacklevel=2)
        text = text.replace(letter, _STAND_IN)
    return text
