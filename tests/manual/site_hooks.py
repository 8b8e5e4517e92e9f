"""What MkDocs adds to the manual's plain files: the Python reference, and typeset equations."""

import html
import inspect
import re
from pathlib import Path

import attrs
from latex2mathml.converter import convert

import tunnel
from tunnel.core.docstrings import field_docstrings

REFERENCE = re.compile(r"<!-- reference: (\w+) -->")
EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
PROMISED = (Path(__file__).parents[2] / "docs/reference/python.md").read_text(encoding="utf-8")


def on_page_markdown(markdown, **_):
    return REFERENCE.sub(lambda found: "\n".join(entries(found[1])), markdown)


def on_page_content(content, **_):
    """Equations become MathML here, so that a browser needs no script and no network for them."""

    def typeset(found):
        tag, latex = found[1], html.unescape(found[2])
        markup = convert(latex, display="block" if tag == "div" else "inline")
        return f'<{tag} class="arithmatex">{markup}</{tag}>'

    return EQUATION.sub(typeset, content)


def page_of(item):
    if not inspect.isclass(item):
        return "functions" if callable(item) else None
    is_returned = issubclass(item, tunnel.Record | tunnel.Result | tunnel.Keyed)
    return "results" if is_returned else "classes"


def entries(page):
    for name in sorted(tunnel.__all__):
        if page_of(item := getattr(tunnel, name)) == page:
            yield directive(item, heading_level=2, members="false")
            if inspect.isclass(item):
                yield from field_table(item)
                yield from (directive(one, heading_level=3) for one in promised_methods(item))


def directive(item, **options):
    settings = ", ".join(f"{key}: {value}" for key, value in options.items())
    return f"\n::: {item.__module__}.{item.__qualname__}\n    options: {{{settings}}}\n"


def promised_methods(cls):
    """Only those that the manual names are public, and a part promises none."""
    own = (one for one in vars(cls).values() if inspect.isfunction(one))
    is_a_part = hasattr(cls, "correlations")
    return [] if is_a_part else [one for one in own if f"`{one.__name__}(" in PROMISED]


def field_table(cls):
    """Inherited fields are listed too. A key of a design file with no docstring stops the build."""
    if cls is tunnel.Result:
        return property_table(cls)
    meanings = field_docstrings(cls)
    common = () if cls is tunnel.StudyResult else attrs.fields_dict(tunnel.StudyResult)
    rows = [
        f"| `{field.alias}` | {type_of(field)} | {meanings[field.name]} |"
        for field in (attrs.fields(cls) if attrs.has(cls) else ())
        if field.name in meanings or "spec" in field.metadata
        if not (issubclass(cls, tunnel.StudyResult) and field.name in common)
    ]
    return ["| Field | Type | Meaning |", "|---|---|---|", *rows] if rows else []


def property_table(cls):
    promised = (name for name in dir(cls) if f"`{name}`" in PROMISED and name[0] != "_")
    rows = [f"| `{name}` | {inspect.getdoc(getattr(cls, name))} |" for name in promised]
    return ["| Attribute | Meaning |", "|---|---|", *rows]


def type_of(field):
    """The field's type as plain text, in which each public class is a link."""
    text = field.type if isinstance(field.type, str) else inspect.formatannotation(field.type)
    text = re.sub(r"numpy\.ndarray\[.*?\]\]", "array", text)
    text = re.sub(r"(\w+\.)+(?=\w)", "", text).replace(" | ", " or ").replace("[", r"\[")
    return re.sub(r"\w+", lambda word: link_to(word[0]), text)


def link_to(name):
    item = getattr(tunnel, name) if name in tunnel.__all__ else None
    return f"[{name}][{item.__module__}.{name}]" if inspect.isclass(item) else name
