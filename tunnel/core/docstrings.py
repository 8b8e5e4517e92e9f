"""Read the docstring below each field of a class. Python keeps these only in the source."""

import ast
import inspect
import textwrap
from functools import cache
from itertools import pairwise


@cache
def field_docstrings(cls: type) -> dict[str, str]:
    """Return each documented field's docstring on one line, with those of the base classes."""
    found: dict[str, str] = {}
    for base in reversed(cls.__bases__):
        found |= field_docstrings(base)
    try:
        (definition,) = ast.parse(textwrap.dedent(inspect.getsource(cls))).body
    except (OSError, TypeError):  # a built-in class, or one that was typed at a prompt
        return found
    assert isinstance(definition, ast.ClassDef)
    for pair in pairwise(definition.body):
        match pair:
            case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                found[name] = " ".join(text.split())
    return found
