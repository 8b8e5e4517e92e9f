"""tunnel workshop"""

from pathlib import Path
from typing import Annotated

from tunnel.api.workshop import workshop
from tunnel.cli import options, output
from tunnel.cli.fan_options import CurveFacts, PresentCurve
from tunnel.cli.options import OUTPUT, Changes, DesignName, option, switch


def command(
    design_name: DesignName,
    changes: Changes,
    facts: CurveFacts,
    display: output.Display,
    speed: options.Speed = None,
    curve: PresentCurve = None,
    folder: Annotated[
        Path | None, option("Write the pack there.", "FOLDER", "--output", "-o", section=OUTPUT)
    ] = None,
    strict: options.Strict = False,
    force: Annotated[bool, switch("--force", "Replace a pack that is there.", OUTPUT)] = False,
) -> None:
    """Size the walls, and write drawings, flat patterns and a bill of materials.

    Example: tunnel workshop teaching-tunnel --set material=steel -o pack
    """
    with changes.opened(design_name, speed=speed) as design:
        present = facts.read(design, curve)
        study = workshop(design, folder, curve=present, force=force)
    display.show(study, strict)
