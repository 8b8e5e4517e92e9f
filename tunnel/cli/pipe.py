"""tunnel pipe"""

from pathlib import Path
from typing import Annotated

from attrs import frozen

from tunnel.api.common.arguments import value
from tunnel.api.pipe import solve_pipe
from tunnel.cli import options, output
from tunnel.cli.options import Typed, option, output_file, stated, switch
from tunnel.core.fields import NOT_NEGATIVE
from tunnel.core.units import NUMBER
from tunnel.files.designs.objects import read_object
from tunnel.parts import Loss
from tunnel.parts.base.materials import material_names
from tunnel.parts.fittings import fitting_names
from tunnel.physics.friction.laws import FRICTION_LAWS
from tunnel.physics.properties.fluid import Fluid
from tunnel.physics.properties.liquids import BY_PROPERTIES

_THREE, _LIQUID = "Three of these four", "The liquid"


@frozen
class Pipe:
    flow: Annotated[Typed, option("The volume flow.", section=_THREE)] = None
    diameter: Annotated[Typed, option('Inside, or such as "2 in sch 40".', section=_THREE)] = None
    length: Annotated[Typed, option("Of the pipe.", section=_THREE)] = None
    head_loss: Annotated[
        Typed, option("With fittings: a length or a pressure.", section=_THREE)
    ] = None
    roughness: Annotated[Typed, option("By default the wall is smooth.")] = None
    material: Annotated[Typed, option(", ".join(material_names()), "NAME")] = None
    rise: Annotated[Typed, option("How much higher it ends.")] = None
    outside_temperature: Annotated[Typed, option("Round a gas; by default 20 degC.")] = None
    friction: Annotated[Typed, option(", ".join(FRICTION_LAWS), "LAW")] = None
    rough_model: Annotated[bool, switch("--rough-model", "Bedjaoui and Achour's formulas.")] = False
    schedule: Annotated[Typed, option("Of the pipe to suggest; by default 40.", "NAME")] = None


@frozen
class Liquid:
    liquid: Annotated[Typed, option("By default water.", "NAME", section=_LIQUID)] = None
    temperature: Annotated[Typed, option("By default 20 degC.", section=_LIQUID)] = None
    density: Annotated[Typed, option("In place of its own.", section=_LIQUID)] = None
    kinematic_viscosity: Annotated[Typed, option("The same.", section=_LIQUID)] = None

    def fluid(self) -> Fluid:
        unnamed = BY_PROPERTIES if self.density and self.kinematic_viscosity else "water"
        return read_object(Fluid, stated(self, liquid=None, name=self.liquid or unnamed))


def command(
    pipe: Pipe,
    liquid: Liquid,
    display: output.Display,
    fittings: Annotated[
        list[str] | None,
        option(f'Such as "4 elbow": {", ".join(fitting_names())}.', "TEXT", "--fitting"),
    ] = None,
    k: Annotated[list[str] | None, option("Any other loss coefficient.", "K", "--k")] = None,
    plot: Annotated[Path | None, output_file("Draw the Moody chart.", "--plot")] = None,
    strict: options.Strict = False,
) -> None:
    """Give three of flow, diameter, length and head loss, and find the fourth.

    Example: tunnel pipe --flow "160 m3/h" --length "23 m" --head-loss "2 m" --material steel
    """
    others = [Loss(k=value("k", typed, NUMBER, NOT_NEGATIVE)) for typed in k or ()]
    solved = solve_pipe(fluid=liquid.fluid(), fittings=[*(fittings or ()), *others], **stated(pipe))
    if plot is not None:
        solved.plot(plot)
    display.show(solved, strict)
