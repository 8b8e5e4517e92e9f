"""tunnel adopt"""

from pathlib import Path
from typing import Annotated

from attrs import evolve

from tunnel.api.adopt import adopt
from tunnel.api.common.curves import all_quotations
from tunnel.cli import options, output
from tunnel.cli.fan_options import CurveFacts, Limits, NoGeneric, Quotations
from tunnel.cli.options import Changes, DesignName, Typed, option, output_file, stated
from tunnel.core.errors import InputError, argument


def command(
    design_name: DesignName,
    destination: Annotated[Path, output_file("The design to write.")],
    changes: Changes,
    limits: Limits,
    facts: CurveFacts,
    display: output.Display,
    speed: options.Speed = None,
    curve: Quotations = None,
    cooling: Annotated[Typed, option("What may be added.", "any|vent|cooler|none")] = None,
    no_generic: NoGeneric = False,
    strict: options.Strict = False,
    force: options.Force = False,
) -> None:
    """Write the chosen fan, its casing and the cooling into a design, and keep its comments.

    The fan is the best of those given by --curve, or the one that --fan names as tunnel fans
    lists it. With neither, it is that of the report.

    Example: tunnel adopt teaching-tunnel -o as-built.toml
    """
    reading = evolve(facts, fan=None)
    if not curve and (unused := list(stated(reading))):
        raise InputError(f"{argument(unused[0])} needs --curve")
    with changes.opened(design_name, speed=speed) as design:
        curves = all_quotations(None, curve or (), **reading.keys())
        given = stated(fan=facts.fan, cooling=cooling, **limits.keys())
        adoption = adopt(design, curve=curves, generic=not no_generic, **given)
    adoption.write(destination, force=force)
    display.show(adoption, strict, wrote=destination)
