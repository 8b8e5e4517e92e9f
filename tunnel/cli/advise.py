"""tunnel advise"""

from pathlib import Path
from typing import Annotated

from tunnel.api.advise import advise
from tunnel.cli import options, output
from tunnel.cli.fan_options import CurveFacts, Money, PresentCurve
from tunnel.cli.options import Changes, DesignName, output_file


def command(
    design_name: DesignName,
    changes: Changes,
    money: Money,
    facts: CurveFacts,
    display: output.Display,
    speed: options.Speed = None,
    basis: options.Basis = "expected",
    curve: PresentCurve = None,
    destination: Annotated[Path | None, output_file("Write the design that results.")] = None,
    force: options.Force = False,
) -> None:
    """Try the standard remedies on a design, rank them by the power saved, and plan them.

    Example: tunnel advise enp-1986 --method idelchik --hours "400 h" --energy-price 0.15
    """
    with changes.opened(design_name, speed=speed) as design:
        remedies = advise(design, curve=facts.read(design, curve), basis=basis, **money.keys())
    if destination is not None:
        remedies.write(destination, force=force)
    display.show(remedies, wrote=destination)
