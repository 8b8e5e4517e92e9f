"""tunnel heat"""

from typing import Annotated

from tunnel.api.common.arguments import value
from tunnel.api.heat import heat
from tunnel.cli import options, output
from tunnel.cli.options import Changes, DesignName, Typed, option
from tunnel.core.errors import refuse
from tunnel.core.units import PRESSURE, SPEED
from tunnel.parts import Cooler

_RUN, _RATING = "40 m/s for 20 min", "60 Pa at 5 m/s"


def command(
    design_name: DesignName,
    changes: Changes,
    display: output.Plotted,
    speed: options.Speed = None,
    basis: options.Basis = "expected",
    limit: Annotated[Typed, option('On the rise: "10 K".', section=options.CHANGES)] = None,
    runs: Annotated[
        list[str] | None, option(f'"{_RUN}", or "off for 10 min". Repeat it.', "RUN", "--run")
    ] = None,
    hold: Annotated[Typed, option("Find the cooling for this temperature.")] = None,
    cooler_loss: Annotated[Typed, option(f'Its rating: "{_RATING}".')] = None,
    water_rise: Annotated[Typed, option("Of the cooling water; by default 5 K.")] = None,
    strict: options.Strict = False,
) -> None:
    """Find how fast and how far a circuit warms, and the cooling that it needs.

    Example: tunnel heat teaching-tunnel --hold "25 degC" --plot warm-up.png
    """
    refuse(bool(runs) and speed is not None, "give --speed or --run, not both")
    typed = [options.halves("--run", run, "for", _RUN) for run in runs or ()]
    schedule = [(0.0 if at.strip().lower() in ("off", "0") else at, time) for at, time in typed]
    cooler = None
    if cooler_loss is not None:
        loss, face_speed = options.halves("--cooler-loss", cooler_loss, "at", _RATING)
        cooler = Cooler(
            name="Cooler",
            pressure_loss=value("cooler_loss", loss, PRESSURE),
            face_speed=value("cooler_loss", face_speed, SPEED),
        )
    with changes.opened(design_name, None, speed=speed, **{"heat.limit": limit}) as design:
        study = heat(
            design, runs=schedule, hold=hold, cooler=cooler, water_rise=water_rise, basis=basis
        )
    display.show(study, strict)
