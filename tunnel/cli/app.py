"""The `tunnel` program."""

import atexit
import gc
import importlib
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated, Any

import typer

from tunnel.api.registry import STUDIES
from tunnel.cli import groups, terminal
from tunnel.core.errors import ON_COMMAND_LINE, InputError
from tunnel.version import __version__

# Each is a module here, with a `command`: a function, or subcommands by name.
COMMANDS = ("serve", "examples", *STUDIES, "export", "import")
BAD_INPUT = 2
_ALLOCATIONS_PER_COLLECTION = 500_000


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"tunnel {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Design wind-tunnel circuits and select their fans.

    Example: tunnel report enp-1986 -o enp.pdf
    """


def build(names: Sequence[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    app.callback()(_options)
    for name in names:
        module = importlib.import_module(f"tunnel.cli.{name}")
        parent, commands = app, {name: module.command}
        if isinstance(module.command, dict):
            parent = typer.Typer(help=module.__doc__, no_args_is_help=True, rich_markup_mode=None)
            commands = module.command
            app.add_typer(parent, name=name)
        for word, command in commands.items():
            parent.command(word, cls=groups.Sectioned)(groups.spread(command))
    return app


def _show_warning(message: Warning | str, *details: Any, **more: Any) -> None:
    terminal.complain(f"warning: {message}")


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    # Loading only the command that is asked for keeps the start short.
    asked = [name for name in arguments[:1] if name in COMMANDS]
    token = ON_COMMAND_LINE.set(True)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            warnings.simplefilter("ignore", DeprecationWarning)  # a library's, and not for users
            build(asked or COMMANDS)(arguments, prog_name="tunnel")
    except InputError as error:
        terminal.complain(f"error: {error}")
        sys.exit(BAD_INPUT)
    finally:
        ON_COMMAND_LINE.reset(token)


def run() -> None:
    """Run the program as a process.

    Hunting cycles among imported classes would cost a third of a short run, so it is put off.
    """
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    atexit.register(gc.freeze)
    main()
