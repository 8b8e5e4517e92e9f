"""tunnel traverse"""

from pathlib import Path
from typing import Annotated

import typer

from tunnel.api.traverse import plan_traverse, reduce_traverse
from tunnel.cli import options, output
from tunnel.cli.options import Reading, Typed, option, stated
from tunnel.core.errors import InputError, argument, refuse

_FILE_HELP = "Positions, and a reading, a pressure or a velocity. With none, print where to probe."


def command(
    reading: Reading,
    display: output.Plotted,
    file: Annotated[Path | None, typer.Argument(help=_FILE_HELP)] = None,
    width: Annotated[Typed, option("Of the section, along x.")] = None,
    height: Annotated[Typed, option("Of the section, along y.")] = None,
    diameter: Annotated[Typed, option("Of a round section.")] = None,
    origin: Annotated[Typed, option("Of the positions.", "corner|centre")] = None,
    rule: Annotated[Typed, option("equal-area, log-linear or log-tchebycheff.", "RULE")] = None,
    points: Annotated[int | None, option("To probe, on a side or a diameter.", "N")] = None,
    incline: Annotated[Typed, option("Of the manometer, from the horizontal.")] = None,
    density: Annotated[Typed, option("Of the air; by default the file's, or 1.2 kg/m3.")] = None,
    liquid_density: Annotated[Typed, option("In the manometer; by default 1000 kg/m3.")] = None,
    probe_coefficient: Annotated[Typed, option("On the velocity; 0.84 for type S.", "N")] = None,
    core: Annotated[Typed, option("Its share of each side; by default 80 %.")] = None,
    strict: options.Strict = False,
) -> None:
    """Reduce a pitot traverse to its mean velocity, flow and uniformity.

    Example: tunnel traverse pitot.csv --width "0.5 m" --height "0.7 m" --incline "20 deg"
    """
    duct = stated(width=width, height=height, diameter=diameter, rule=rule)
    rig = stated(reading, origin=origin, incline=incline, density=density, core=core)
    rig |= stated(liquid_density=liquid_density, probe_coefficient=probe_coefficient)
    if file is None:
        if rig:
            raise InputError(f"{argument(next(iter(rig)))} needs a file of readings")
        display.show(plan_traverse(**duct, points=points))
        return
    refuse(points is not None, "--points is for a plan: leave out the file")
    display.show(reduce_traverse(file, **duct, **rig), strict)
