"""tunnel fans"""

from pathlib import Path
from typing import Annotated

import typer

from tunnel.api.common.curves import all_quotations
from tunnel.api.fans.result import FanStudy
from tunnel.api.fans.select import select_fans
from tunnel.cli import options, output
from tunnel.cli.fan_options import CurveFacts, Limits, NoGeneric, Quotations
from tunnel.cli.options import Changes, Typed, option, output_file, stated, switch
from tunnel.core.errors import refuse
from tunnel.model.design import Design

_DUTY = "A duty, in place of a design"


def command(
    changes: Changes,
    limits: Limits,
    facts: CurveFacts,
    display: output.Display,
    design_name: Annotated[
        Typed, typer.Argument(metavar="[DESIGN]", help=options.DESIGN_HELP)
    ] = None,
    speed: options.Speed = None,
    flow: Annotated[Typed, option("The volume flow.", section=_DUTY)] = None,
    pressure: Annotated[Typed, option("Total, or metres of air.", section=_DUTY)] = None,
    static_pressure: Annotated[Typed, option("In place of the total.", section=_DUTY)] = None,
    density: Annotated[Typed, option("By default 1.2 kg/m3.", section=_DUTY)] = None,
    curve: Quotations = None,
    catalog: Annotated[Typed, option("A folder of vendors' curves.", "FOLDER")] = None,
    no_generic: NoGeneric = False,
    top: Annotated[int | None, option("How many of the best to show; by default 5.", "N")] = None,
    destinations: Annotated[
        list[Path] | None, output_file("The study: .pdf, .csv or .xlsx.")
    ] = None,
    save_curve: Annotated[Path | None, output_file("The best fan's curve.", "--save-curve")] = None,
    for_vendors: Annotated[
        list[Path] | None,
        output_file("For vendors: .pdf, or a blank .xlsx for their curve.", "--specification"),
    ] = None,
    detail: Annotated[bool, switch("--detail", "Each fan's drive, noise and cost too.")] = False,
    paper: options.Paper = None,
    force: options.Force = False,
) -> None:
    """Rank fans for a design, or for a duty.

    Example: tunnel fans --flow "28 m3/s" --pressure "282 m" --margin "0 %"
    """
    given = stated(flow=flow, pressure=pressure, density=density, top=top, catalog=catalog)
    given |= stated(
        static_pressure=static_pressure, families=[] if no_generic else None, **limits.keys()
    )

    def select(design: Design | None) -> FanStudy:
        curves = all_quotations(design, curve or (), catalog, **facts.keys())
        return select_fans(design, curves=curves, detail=detail, **given)

    if design_name is None:
        refuse(bool(speed or changes.method or changes.sets), "that option needs a DESIGN")
        study = select(None)
    else:
        with changes.opened(design_name, speed=speed) as design:
            study = select(design)
    for path in filter(None, [*(destinations or ()), save_curve]):
        study.guarded(path, force)
    for path in destinations or ():
        study.write(path, paper=paper, force=force)
    for path in for_vendors or ():
        study.write_specification(path, paper=paper, force=force)
    if save_curve is not None:
        study.write_curve(save_curve, force=force)
    display.show(study)
