"""Options that travel together: one argument of a command, and one section of its help."""

import functools
import inspect
from collections.abc import Callable
from typing import Any

import attrs
from typer.core import TyperCommand

from tunnel.cli import waiting


def spread(command: Callable[..., None]) -> Callable[..., None]:
    """Return the command as typer must see it.

    Each field of a group becomes an option of its own.
    """
    own = inspect.signature(command).parameters.values()
    groups = {one.name: one.annotation for one in own if attrs.has(one.annotation)}

    @functools.wraps(command, assigned=("__name__", "__doc__"))
    def gathered(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{field: given.pop(field) for field in attrs.fields_dict(group)})
        with waiting.progress_shown():
            command(**given)

    parameters = [
        option.replace(kind=option.KEYWORD_ONLY)
        for one in own
        for option in (_fields(one.annotation) if one.name in groups else [one])
    ]
    gathered.__annotations__ = {one.name: one.annotation for one in parameters}
    gathered.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return gathered


def _fields(group: type) -> list[inspect.Parameter]:
    return list(inspect.signature(group).parameters.values())


class Sectioned(TyperCommand):
    """A command whose plain help has sections.

    typer has them only in its boxed help, which would slow the start of every command.
    """

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for one in self.get_params(ctx):
            plain = "Arguments" if one.param_type_name == "argument" else "Options"
            if record := one.get_help_record(ctx):
                sections.setdefault(getattr(one, "rich_help_panel", None) or plain, []).append(
                    record
                )
        for title, records in sorted(sections.items(), key=lambda pair: pair[0] == "Output"):
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)
