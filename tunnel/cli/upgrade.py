"""tunnel upgrade"""

from pathlib import Path
from typing import Annotated

from tunnel.api.upgrade.run import upgrade
from tunnel.cli import options, output
from tunnel.cli.fan_options import CurveFacts, Limits, PresentCurve
from tunnel.cli.options import Changes, DesignName, Typed, by_key, option, output_file, stated

_TODAY = "The tunnel today"


def command(
    design_name: DesignName,
    target: Annotated[str, option('The speed that is wanted, such as "40 m/s".')],
    changes: Changes,
    limits: Limits,
    facts: CurveFacts,
    display: output.Plotted,
    curve: PresentCurve = None,
    speed: Annotated[
        Typed, option("Its top speed, if its fan has no curve.", section=_TODAY)
    ] = None,
    motor: Annotated[Typed, option("The rating of its motor.", section=_TODAY)] = None,
    rpm: Annotated[Typed, option("Its fan's top shaft speed.", section=_TODAY)] = None,
    bid: Annotated[list[Path] | None, option("A curve for a new fan. Repeat it.", "FILE")] = None,
    price: Annotated[
        list[str] | None, option("Of an item or a remedy. Repeat it.", "NAME=AMOUNT")
    ] = None,
    destinations: Annotated[
        list[Path] | None, output_file("The paper as .pdf, or an option's design as .toml.")
    ] = None,
    chosen: Annotated[
        int, option("The option whose design to write.", "N", "--option", section=options.OUTPUT)
    ] = 1,
    paper: options.Paper = None,
) -> None:
    """Find a tunnel's top speed today, and what it takes to reach a higher one.

    Example: tunnel upgrade enp-1986 --speed "16 m/s" --target "40 m/s" -o upgrade.pdf
    """
    given = stated(speed=speed, motor=motor, rpm=rpm, **limits.keys())
    prices = by_key("--price", price, "motor=2500")
    with changes.opened(design_name) as design:
        present = facts.read(design, curve)
        study = upgrade(
            design, target=target, curve=present, bids=bid or (), prices=prices, **given
        )
    for path in destinations or ():
        study.write(path, option=chosen, paper=paper, force=display.force)
    display.show(study, wrote=" and ".join(map(str, destinations)) if destinations else None)
