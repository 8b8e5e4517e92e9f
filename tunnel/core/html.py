"""Text and tables as HTML, for notebooks."""

from collections.abc import Iterable
from html import escape

from tunnel.core.findings import Finding, grouped


def element(tag: str, text: str, kind: str = "") -> str:
    """Return an HTML element that holds escaped text.

    Notebooks typeset what lies between dollar signs, unless they are in separate elements.
    """
    opening = f'{tag} class="{kind}"' if kind else tag
    return f"<{opening}>{escape(text).replace('$', '<span>$</span>')}</{tag}>"


def table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    lines = [[element("th", cell) for cell in header]]
    lines += [[element("td", cell) for cell in row] for row in rows]
    return "<table>" + "".join(f"<tr>{''.join(line)}</tr>" for line in lines if line) + "</table>"


def findings(found: Iterable[Finding]) -> str:
    lines = (f"{one.level}: {', '.join(names)}: {one.message}" for one, names in grouped(found))
    return f"<ul>{''.join(element('li', line) for line in lines) or '<li>None.</li>'}</ul>"
