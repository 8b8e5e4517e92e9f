"""tunnel optimise"""

from pathlib import Path
from typing import Annotated

from tunnel.api.optimise import optimise
from tunnel.cli import options, output
from tunnel.cli.fan_options import CurveFacts
from tunnel.cli.options import Changes, DesignName, Typed, option, output_file, stated
from tunnel.files import disk

_EXAMPLE = "First diffuser.length=2 m..6 m"


def command(
    design_name: DesignName,
    destination: Annotated[Path, output_file("The design to write.")],
    changes: Changes,
    facts: CurveFacts,
    display: output.Plotted,
    speed: options.Speed = None,
    basis: options.Basis = "expected",
    free: Annotated[list[str] | None, option(f'"{_EXAMPLE}". Repeat it.', "KEY=RANGE")] = None,
    footprint: Annotated[Typed, option('"12 x 5 x 2 m"; by default its room, or its own.')] = None,
    curve: Annotated[Path | None, option("Maximise the speed with this fan.", "FILE")] = None,
    motor: Annotated[Typed, option("Maximise the speed with this shaft power.")] = None,
    seed: Annotated[int, option("Of the global search.", "N")] = 0,
    strict: options.Strict = False,
) -> None:
    """Minimise the power, or maximise the speed, by moving a design's dimensions.

    With no --free, it moves ducts, diffusers, contractions and vanes. It keeps the loop closed,
    the footprint, the rules, the correlations' ranges and the flow's quality. --plot draws the
    trade between power and length.

    Example: tunnel optimise teaching-tunnel --free "corner.chord=0.1 m..0.4 m" -o better.toml
    """
    with changes.opened(design_name, speed=speed) as design:
        disk.guard(
            destination, design.paths, force=display.force, keep_existing=True
        )  # before the wait
        given = stated(footprint=footprint, curve=curve and facts.read(design, curve), motor=motor)
        found = optimise(
            design, options.by_key("--free", free, _EXAMPLE), seed=seed, basis=basis, **given
        )
    found.write(destination, force=display.force)
    display.show(found, strict, wrote=destination)
