"""Bytes as text. A file in a legacy code page does not name it, so its letters must."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from tunnel.core.errors import InputError, argument, quote

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_END_OF_FILE = "\x1a"  # as DOS wrote it
_SAMPLE = 100_000  # bytes
# The letters beyond ASCII of French, German, Spanish, Portuguese, Italian and the Nordic languages,
# and of Czech, Slovak, Polish, Hungarian, Romanian and Croatian.
_WESTERN = ("àâçéèêëîïôùûüœ", "äöüßé", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "åäöæøé")
_CENTRAL = ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž")


class Decoded(NamedTuple):
    text: str
    guess: str | None  # the code page, if it had to be guessed


def decode(content: bytes, encoding: str | None = None) -> Decoded:
    """Decode a file's text.

    The encoding is the one named, or else its byte-order mark's, UTF-8, or the likeliest code page.
    """
    if encoding is not None:
        try:
            return Decoded(_text(content, encoding), None)
        except UnicodeError:
            raise InputError(f"is not text in {quote(encoding)}") from None
        except (LookupError, ValueError):
            raise InputError(
                f"{argument('encoding')}: unknown encoding {quote(encoding)}. "
                "Give one such as utf-8, cp1250, cp1251 or cp1252."
            ) from None
    marked = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not marked and b"\0" in content[:2]:
        marked = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    with suppress(UnicodeError):
        return Decoded(_text(content, marked[0] if marked else "utf-8"), None)
    for page in () if marked else (_code_page(content[:_SAMPLE]), "cp1250"):
        with suppress(UnicodeError):
            return Decoded(_text(content, page), page)
    raise InputError("is not text in UTF-8, UTF-16 or a Windows code page. Save it as UTF-8.")


def _text(content: bytes, encoding: str) -> str:
    text = content.decode(encoding).lstrip("\ufeff").rstrip(_END_OF_FILE + "\0")
    if "\0" in text:
        raise UnicodeError
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _code_page(content: bytes) -> str:
    """Guess a code page from its letters.

    Statistical detectors need far more text than a table's few words.
    """
    words = re.findall(r"[^\W\d_]{2,}", content.decode("cp1251", "replace"))
    foreign = [word for word in words if not word.isascii()]
    if 2 * sum(not re.search("[A-Za-z]", word) for word in foreign) > len(foreign):
        return "cp1251"
    is_western = _in_one_alphabet(content, "cp1252", _WESTERN)
    return (
        "cp1250" if not is_western and _in_one_alphabet(content, "cp1250", _CENTRAL) else "cp1252"
    )


def _in_one_alphabet(content: bytes, page: str, alphabets: tuple[str, ...]) -> bool:
    # Powers, degrees, the micro sign and a diameter's are not letters of a word.
    signs = rb"(?i:(?<![a-z]{2})[mt][\xb2\xb3](?![a-z]{2})|n-?\xb9)|[\xb0\xb5\xba]|\xd8(?![a-z])"
    text = re.sub(signs, b"", content).decode(page, "replace").lower()
    letters = set(re.findall(r"[^\W\x00-\x7f]|\ufffd", text))
    return any(letters <= set(alphabet) for alphabet in alphabets)
