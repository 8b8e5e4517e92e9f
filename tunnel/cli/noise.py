"""tunnel noise"""

from pathlib import Path
from typing import Annotated

from tunnel.api.noise import noise
from tunnel.cli import options, output
from tunnel.cli.fan_options import CurveFacts, PresentCurve
from tunnel.cli.options import Changes, DesignName, output_file


def command(
    design_name: DesignName,
    changes: Changes,
    facts: CurveFacts,
    display: output.Plotted,
    speed: options.Speed = None,
    curve: PresentCurve = None,
    destination: Annotated[Path | None, output_file("Write the design with its plan.")] = None,
    strict: options.Strict = False,
) -> None:
    """Estimate the noise in the room and the test section, and rank the remedies.

    Example: tunnel noise open-tunnel --set "noise.room_limit=80 dB(A)"
    """
    with changes.opened(design_name, speed=speed) as design:
        study = noise(design, curve=facts.read(design, curve))
    if destination is not None:
        study.write(destination, force=display.force)
    display.show(study, strict, wrote=destination)
