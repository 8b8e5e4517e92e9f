"""tunnel nozzle"""

from pathlib import Path
from typing import Annotated

from attrs import frozen

from tunnel.api.common.arguments import size
from tunnel.api.nozzle import size_nozzle
from tunnel.cli import options, output
from tunnel.cli.fan_options import CurveFacts
from tunnel.cli.options import Changes, DesignName, Typed, option, output_file, stated, switch
from tunnel.parts import Grid

_SHAPE = "The insert's shape"
Length = Annotated[Typed, option("By default, a share of the test section.", section=_SHAPE)]


@frozen
class Shape:
    aspect_ratio: Annotated[Typed, option("Of the throat.", section=_SHAPE)] = None
    convergent_length: Length = None
    throat_length: Length = None
    divergent_length: Length = None


def command(
    design_name: DesignName,
    changes: Changes,
    shape: Shape,
    facts: CurveFacts,
    display: output.Display,
    target: Annotated[Typed, option("The speed wanted in the throat.")] = None,
    speed: Annotated[Typed, option("With no insert; by default the design's.")] = None,
    grid: Annotated[Typed, option('Cell by length: "25 x 50 mm".', section=_SHAPE)] = None,
    curve: Annotated[Path | None, option("The fan's curve.", "FILE")] = None,
    best: Annotated[bool, switch("--best", "Write the fan's best throat.")] = False,
    destination: Annotated[Path | None, output_file("The changed design.")] = None,
    coordinates: Annotated[
        Path | None, output_file("Its walls: .csv or .xlsx.", "--coordinates")
    ] = None,
    force: options.Force = False,
) -> None:
    """Size an insert that speeds up a test section, or assess the one that a design has.

    Example: tunnel nozzle enp-1986 --speed "16 m/s" --target "60 m/s" -o insert.toml
    """
    cells = size("grid", grid, most=2)
    given = stated(shape, grid=cells and Grid(cell=cells[0], length=cells[1]), best=best)
    with changes.opened(design_name) as design:
        fan = facts.read(design, curve)
        insert = size_nozzle(design, target=target, speed=speed, curve=fan, **given)
    if destination is not None:
        insert.write(destination, force=force)
    if coordinates is not None:
        insert.write_coordinates(coordinates, force=force)
    display.show(insert)
