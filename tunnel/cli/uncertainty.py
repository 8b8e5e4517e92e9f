"""tunnel uncertainty"""

from typing import Annotated

from tunnel.api.uncertainty import uncertainty
from tunnel.cli import options, output
from tunnel.cli.options import Changes, DesignName, option, stated

_EXAMPLE = "Screen 1.wire=5 %"


def command(
    design_name: DesignName,
    changes: Changes,
    margin: options.Margin,
    display: output.Display,
    speed: options.Speed = None,
    tolerances: Annotated[
        list[str] | None, option(f'"{_EXAMPLE}".', "KEY=Q", "--tolerance")
    ] = None,
    samples: Annotated[int | None, option("How many to draw; by default 20000.", "N")] = None,
    seed: Annotated[int | None, option("Of the random draws; by default 0.", "N")] = None,
) -> None:
    """Find how sure the loss is, and the chance that the chosen fan reaches the speed.

    Example: tunnel uncertainty teaching-tunnel --tolerance "screen.wire=5 %" --seed 1
    """
    added = list(options.pairs("--tolerance", tolerances, _EXAMPLE))
    given = stated(tolerances=added, samples=samples, seed=seed)
    with changes.opened(design_name, margin, speed=speed) as design:
        study = uncertainty(design, **given)
    display.show(study)
