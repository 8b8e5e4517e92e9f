"""The page's templates. Everything that is put into one is escaped."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from tunnel.report import blocks, html

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)


def render(template: str, **values: Any) -> str:
    return _TEMPLATES.get_template(f"{template}.html").render(**values)


def blocks_html(content: Iterable[blocks.Block]) -> Markup:
    """Return blocks as HTML, without their title: the page has its own."""
    shown = (one for one in blocks.flat(content) if not isinstance(one, blocks.Title))
    return Markup("".join(map(html.rendered, shown)))
