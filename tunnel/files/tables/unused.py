"""Pick out the lines round a table that are not used, but look as if they change its meaning."""

import re
from collections.abc import Iterable, Iterator, Set

from tunnel.core.errors import quote
from tunnel.core.findings import Finding
from tunnel.core.readout import ReadLine
from tunnel.files.tables.lexicon import meanings_in, words_of

RULE = "unused-line"
_CORRECTIONS = {
    *("coefficient", "factor", "correction", "offset", "scale", "multiplier", "multiply", "gain"),
    *("facteur", "faktor", "korrektur", "korrekturfaktor", "beiwert"),
}
# A limit, a date or a motor's own rating changes no reading.
_HARMLESS = {"highest", "lowest", "date", "time", "sound", "price", "instrument", "setpoint"}
_HARMLESS_WORDS = {"service", "power", "gmt", "utc", "safety"}
_STANDARD_AIR = re.compile(r"(?<![\d.,-])((20|21) ?(°|deg) ?C|(68|70) ?(°|deg) ?F)", re.IGNORECASE)
_MOST_NAMED = 5


def unused_findings(file: str, lines: Iterable[ReadLine], matters: Set[str]) -> Iterator[Finding]:
    """Yield a warning for each unused line that states a correction, or one of these meanings."""
    doubtful = [one for one in lines if one.read_as is None and _matters(one.text, matters)]
    for line in doubtful[:_MOST_NAMED]:
        message = (
            f"Line {line.line} of {file}, {quote(line.text)}, is not used, but looks as if it "
            "changes the readings. Allow for it in the table, or delete the line."
        )
        yield Finding(RULE, "warning", "Table", message)


def _matters(text: str, matters: Set[str]) -> bool:
    stated = re.match(r"[#%!/\s]*([^:=\d]{2,60}?)\s*[:=,;\s]\s*[-+−x×]?\s*\.?\d", text)
    if stated is None:
        return False
    words, meant = set(words_of(stated[1])), meanings_in(stated[1])
    if meant & _HARMLESS or words & _HARMLESS_WORDS:
        return False
    is_usual = meant & matters == {"temperature"} and _STANDARD_AIR.search(text)
    return bool(words & _CORRECTIONS or (meant & matters and not is_usual))
