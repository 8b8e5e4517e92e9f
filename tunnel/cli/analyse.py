"""tunnel analyse"""

from typing import Annotated

from tunnel.api.analyse import analyse
from tunnel.cli import options, output
from tunnel.cli.options import OUTPUT, Changes, DesignName, switch


def command(
    design_name: DesignName,
    changes: Changes,
    display: output.Display,
    speed: options.Speed = None,
    all_checks: Annotated[bool, switch("--checks", "List every check.", OUTPUT)] = False,
    strict: options.Strict = False,
) -> None:
    """Sum a circuit's losses and check it.

    Example: tunnel analyse enp-1986 --method idelchik --set "Corner 1.vanes=12"
    """
    with changes.opened(design_name, speed=speed) as design:
        analysis = analyse(design, checks=all_checks)
    display.show(analysis, strict)
