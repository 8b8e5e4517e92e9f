"""tunnel new"""

from pathlib import Path
from typing import Annotated

from attrs import frozen

from tunnel.api.new.run import new_design
from tunnel.cli import options, output
from tunnel.cli.options import Typed, option, output_file, stated, switch
from tunnel.files import disk

_TEST, _PURPOSE, _SITE = "The test section", "The purpose", "The place"


@frozen
class Test:
    width: Annotated[Typed, option("With a height.", section=_TEST)] = None
    height: Annotated[Typed, option("With a width.", section=_TEST)] = None
    diameter: Annotated[Typed, option("Of a round one.", section=_TEST)] = None
    octagonal: Annotated[bool, switch("--octagonal", "Cut its corners.", _TEST)] = False
    length: Annotated[Typed, option("By default 2.5 diameters.", section=_TEST)] = None
    open_jet: Annotated[bool, switch("--open-jet", "It has no walls.", _TEST)] = False


@frozen
class Purpose:
    turbulence: Annotated[Typed, option('At most, such as "0.1 %".', section=_PURPOSE)] = None
    noise_limit: Annotated[
        Typed, option('At the operator, such as "80 dB(A)".', section=_PURPOSE)
    ] = None
    boundary_layer: Annotated[
        Typed, option("The depth of one that spires are to grow.", section=_PURPOSE)
    ] = None


@frozen
class Place:
    room: Annotated[Typed, option('"15 m x 6 m", or "15 x 6 x 3 m".', section=_SITE)] = None
    clearance: Annotated[Typed, option("The walking space all round.", section=_SITE)] = None
    max_power: Annotated[Typed, option("Of the electrical supply.", section=_SITE)] = None
    frequency: Annotated[
        Typed, option("Of the mains; by default 50 Hz, or 60 in US units.", section=_SITE)
    ] = None
    phases: Annotated[int | None, option("By default 3.", "1|3", section=_SITE)] = None
    voltage: Annotated[Typed, option("By default the usual one.", section=_SITE)] = None
    altitude: Annotated[Typed, option("By default sea level.", section=_SITE)] = None
    temperature: Annotated[Typed, option("Of the room's air.", section=_SITE)] = None


def command(
    speed: Annotated[str, option("In the test section.")],
    destination: Annotated[Path, output_file("The design to write.")],
    test: Test,
    purpose: Purpose,
    place: Place,
    display: output.Display,
    circuit: Annotated[
        Typed, option("By default closed. An open one sucks.", "closed|open|blower")
    ] = None,
    plane: Annotated[
        Typed, option("Of a loop; by default, whichever fits.", "horizontal|vertical")
    ] = None,
    layout: Annotated[
        Typed, option("By default the efficient one, if it fits.", "efficient|compact")
    ] = None,
    nearest: Annotated[
        bool, switch("--nearest", "Give up size or speed if it must, and say how much.")
    ] = False,
    force: options.Force = False,
) -> None:
    """Write a first design from a test section, a speed, a purpose and a place.

    Example: tunnel new --width "0.8 m" --height "0.6 m" --speed "45 m/s" -o my-tunnel.toml
    """
    disk.guard(destination, (), force=force, keep_existing=True)  # before the search, not after it
    choices = stated(circuit=circuit, plane=plane, layout=layout, units=display.units)
    brief = stated(test) | stated(purpose) | stated(place) | choices
    first = new_design(speed=speed, nearest=nearest, **brief)
    first.write(destination, force=force)
    display.show(first, wrote=destination)
