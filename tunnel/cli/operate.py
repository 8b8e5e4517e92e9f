"""tunnel operate"""

from pathlib import Path
from typing import Annotated

from attrs import evolve

from tunnel.api.operate.run import operate
from tunnel.cli import options, output
from tunnel.cli.fan_options import CurveFacts, Limits
from tunnel.cli.options import Changes, DesignName, Typed, option, stated


def command(
    design_name: DesignName,
    changes: Changes,
    limits: Limits,
    facts: CurveFacts,
    display: output.Plotted,
    curve: Annotated[
        Path | None, option("By default the design's, or else the best of tunnel fans.", "FILE")
    ] = None,
    rpm: Annotated[Typed, option("Run at this shaft speed, or these Hz.")] = None,
    speed: Annotated[Typed, option("Find the shaft speed for this test speed.")] = None,
    diameter: Annotated[Typed, option("Scale the wheel to this.")] = None,
    min_rpm: Annotated[Typed, option("The lowest of the envelope.")] = None,
    motor: Annotated[Typed, option("The motor's rating.")] = None,
    strict: options.Strict = False,
) -> None:
    """Find where a fan runs in a design, or the shaft speed that gives a test speed.

    Example: tunnel operate teaching-tunnel --speed "30 m/s"
    """
    given = stated(rpm=rpm, speed=speed, diameter=diameter, min_rpm=min_rpm, **limits.keys())
    given["blade_angle"], facts = facts.blade_angle, evolve(facts, blade_angle=None)
    with changes.opened(design_name) as design:
        point = operate(design, curve=facts.read(design, curve, motor=motor), **given)
    display.show(point, strict)
