"""What the words of a header mean, in the languages of `catalogs/headers.toml`."""

import re
import unicodedata
from functools import cache, lru_cache

from tunnel.core.data import catalog

NEUTRAL, CONDITION = "neutral", "condition"
_SHORTEST_STEM = 3
_LONGEST_COMPOUND = 40
_LINKS = ("", "n", "s", "en")  # between the parts of a German or a Dutch word


def meanings_in(text: str) -> frozenset[str]:
    return frozenset().union(*map(meanings, words_of(text)))


@lru_cache(maxsize=4096)
def meanings(word: str) -> frozenset[str]:
    """Return what a word may mean, which is nothing if it is not known."""
    known = _vocabulary()
    if word in known or len(word) > _LONGEST_COMPOUND:
        return known.get(word, frozenset())
    if numbered := re.fullmatch(r"(\D{3,})\d+", word):
        return meanings(numbered[1])
    for cut in range(len(word) - _SHORTEST_STEM, _SHORTEST_STEM - 1, -1):
        for link in _LINKS if word[:cut] in known else ():
            rest = word[cut:].removeprefix(link)
            if len(rest) > _SHORTEST_STEM and meanings(rest):
                return known[word[:cut]] | meanings(rest)
    return frozenset()


@cache
def _vocabulary() -> dict[str, frozenset[str]]:
    found: dict[str, frozenset[str]] = {}
    for group in catalog("headers").values():
        for meaning, words in group.items():
            for word in words_of(words):
                found[word] = found.get(word, frozenset()) | {meaning}
    return found


def words_of(text: str) -> list[str]:
    """Return the words in lower case and without accents.

    Capitals inside a word start a new one.
    """
    text = re.sub("(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", text)
    text = text.replace("η", " eta ").replace("Δ", "d").replace("∆", "d").replace("ρ", " rho ")
    letters = unicodedata.normalize("NFKD", text).casefold()
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


@cache
def quantities() -> frozenset[str]:
    return frozenset(catalog("headers")["quantities"])
