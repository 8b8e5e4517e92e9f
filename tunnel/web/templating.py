"""The page's templates. Everything that is put into one is escaped."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from tunnel.report import blocks, html
from tunnel.web.wording import plain, plain_html

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_TEMPLATES.filters["plain"] = plain
# A table that is wider than the page scrolls, and so must take the keyboard's focus.
_SCROLLING = '<div class="wide" tabindex="0">{}</div>'
_EMPTY_HEADER = re.compile(r"<th\b[^>]*></th>")


def render(template: str, **values: Any) -> str:
    return _TEMPLATES.get_template(f"{template}.html").render(**values)


def blocks_html(content: Iterable[blocks.Block]) -> Markup:
    """Return blocks as HTML, without their title: the page has its own."""
    shown = (one for one in blocks.flat(content) if not isinstance(one, blocks.Title))
    return Markup(plain_html("".join(map(_rendered, shown))))


def _rendered(block: blocks.Block) -> str:
    if isinstance(block, blocks.Heading):
        return render("heading", text=block.text)
    if isinstance(block, blocks.Table):
        return _SCROLLING.format(_EMPTY_HEADER.sub("<td></td>", html.rendered(block)))
    return html.rendered(block)
