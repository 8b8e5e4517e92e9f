"""TOML as people type it. Slips that have one meaning are mended; the rest get a message."""

import re
import tomllib
from functools import lru_cache
from typing import Any

from tunnel.core.errors import InputError, quote

MOST_NESTING = 16
LONGEST_LINE = 10_000
_TEXTS_KEPT = 4  # one edit in the workbench reads the same two texts several times

STRING = r'''"""(?:[^\\]|\\.)*?"{3,5}|\'\'\'.*?'{3,5}'''
STRING += r"""|"(?:[^"\\\n]|\\.)*"(?=[^\S\n]*(?:[,}\]#=.\n]|$))|'[^'\n]*\'"""
_TOKEN = re.compile(
    rf"(?P<keep>{STRING}|#[^\n]*)"
    r"""|(?P<curly>[“”„«"][^\n“”„«»"]*[“”»"]|[‘’][^\n‘’]*[‘’])"""
    r"|(?P<header>^[^\S\n]*\[\[?[A-Za-z][\w .-]*\]\]?[^\S\n]*(?=#|$))"
    r"|(?P<words>[A-Za-z][\w-]*(?: +[A-Za-z][\w-]*)*)(?P<equals>[^\S\n]*=)?"
    r"|(?P<space>[^\S \t\n]|\u200b)"
    r"|(?P<bracket>[\[\]{}])",
    re.DOTALL | re.MULTILINE,
)
_UNQUOTED = re.compile(
    r"""(=\s*)([^\s"'{\[#][^"{}\[\]#=]*?)(?=\s*(?:,\s*[A-Za-z][\w-]*\s*=|[}#]|$))"""
)


class AsTyped(float):
    """A number that keeps its trailing zeros, in case it is text: revision 1.10 is not 1.1."""

    typed: str

    def __str__(self) -> str:
        return self.typed


def parse_toml(text: str) -> dict[str, Any]:
    document: dict[str, Any] = _copied(_parsed(text))
    return document


def _copied(value: Any) -> Any:
    """Copy each table and list, since callers change them. It is far quicker than `deepcopy`."""
    if isinstance(value, dict):
        return {key: _copied(inner) for key, inner in value.items()}
    return list(map(_copied, value)) if isinstance(value, list) else value


@lru_cache(maxsize=_TEXTS_KEPT)
def _parsed(text: str) -> dict[str, Any]:
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > LONGEST_LINE:
            raise InputError(f"line {number} is longer than the limit of {LONGEST_LINE} characters")
    text = mended(text)
    try:
        document = tomllib.loads(text, parse_float=_number)
    except (ValueError, RecursionError) as error:
        lines = text.split("\n")
        place = re.search(r"at line (\d+)", str(error))
        number = int(place[1]) if place else len(text.rstrip().split("\n"))
        line = lines[number - 1]
        where = f"{_context(lines[:number])}line {number}"
        if corrected := _corrected(line):
            raise InputError(f"{where} is not valid TOML. Write it as: {corrected}") from None
        reason = re.sub(r" \(at .*\)", "", str(error))
        if "overwrite" in reason:
            reason = "This key is given twice"
        raise InputError(f"{where} is not valid TOML. {reason}: {quote(line.strip())}") from None
    _check_nesting(document)
    return document


def _check_nesting(document: dict[str, Any]) -> None:
    """Refuse a document that is too deep. Dotted keys nest with no brackets to count."""
    level: list[Any] = [document]
    for _ in range(MOST_NESTING + 1):
        members = (one.values() if isinstance(one, dict) else one for one in level)
        level = [one for group in members for one in group if isinstance(one, dict | list)]
    if level:
        raise InputError(f"nests deeper than the limit of {MOST_NESTING} levels")


@lru_cache(maxsize=_TEXTS_KEPT)
def mended(text: str) -> str:
    depth = 0

    def mend(token: re.Match[str]) -> str:
        nonlocal depth
        if token["curly"]:
            return '"' + token["curly"][1:-1].strip() + '"'
        if token["header"]:
            return re.sub(r"(?<=\w)[ -]+(?=\w)", "_", token["header"].strip().lower())
        if token["equals"]:
            return re.sub(" +", "_", token["words"]) + re.sub(r"[^\t=]", " ", token["equals"])
        if token["words"] and token["words"].lower() in ("true", "false"):
            return token["words"].lower()
        if token["bracket"]:
            depth += 1 if token["bracket"] in "[{" else -1
            if depth > MOST_NESTING:
                raise InputError(f"nests deeper than the limit of {MOST_NESTING} levels")
        return " " if token["space"] else token[0]

    return _TOKEN.sub(mend, text)


def _number(typed: str) -> float:
    if not re.fullmatch(r"\d+\.\d+0", typed):
        return float(typed)
    number = AsTyped(typed)
    number.typed = typed
    return number


def _context(lines: list[str]) -> str:
    """Name the component that the last of these lines belongs to."""
    headers = [index for index, line in enumerate(lines) if line.lstrip().startswith("[")]
    if headers and "component" in lines[headers[-1]]:
        for line in lines[headers[-1] : -1]:
            if name := re.match(r"""\s*name\s*=\s*["'](.*)["']""", line, re.IGNORECASE):
                return f"component {quote(name[1])}: "
    return ""


def _corrected(line: str) -> str | None:
    """Return the line with quotes round its unquoted values, if that makes it valid."""

    def quoted(pair: re.Match[str]) -> str:
        return pair[0] if _is_valid(f"value = {pair[2]}") else f'{pair[1]}"{pair[2]}"'

    attempts = (_UNQUOTED.sub(quoted, line), line.replace("\\", "/"), line.replace('""', ' in"'))
    return next((new.strip() for new in attempts if new != line and _is_valid(new)), None)


def _is_valid(text: str) -> bool:
    try:
        tomllib.loads(text)
    except ValueError:
        return False
    return True
