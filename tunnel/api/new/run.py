"""Lay out a first design from its arguments."""

from tunnel.api.common.arguments import Quantity
from tunnel.api.new.arguments import Arguments
from tunnel.api.new.result import FirstDesign, result_of
from tunnel.core.errors import InputError
from tunnel.core.notation import only_in, printed_as
from tunnel.report.content.new.limits import refusal
from tunnel.studies.new import answer as study
from tunnel.studies.new.driving import Miss


def new_design(
    width: Quantity = None,
    height: Quantity = None,
    speed: Quantity = None,
    *,
    diameter: Quantity = None,
    octagonal: bool = False,
    length: Quantity = None,
    open_jet: bool = False,
    circuit: str = "closed",
    plane: str | None = None,
    layout: str | None = None,
    room: Quantity = None,
    clearance: Quantity = None,
    max_power: Quantity = None,
    altitude: Quantity = None,
    temperature: Quantity = None,
    frequency: Quantity = None,
    voltage: Quantity = None,
    phases: int | None = None,
    turbulence: Quantity = None,
    noise_limit: Quantity = None,
    boundary_layer: Quantity = None,
    units: str | None = None,
    nearest: bool = False,
) -> FirstDesign:
    """Lay out a first tunnel for a test section, a speed, a purpose and a place.

    A purpose that cannot be met gives way, and the result says by how much. If no tunnel of this
    size and speed passes its checks, the error gives the cause and the nearest that does.

    Parameters
    ----------
    width, height
        The sides of a rectangular test section, in m.
    speed
        The test speed, in m/s.
    diameter
        The size of a round test section, or of an octagon across its flats, in m.
    octagonal
        Whether the test section's corners are cut.
    length
        The test section's length, in m. By default it is 2.5 diameters, or 1.5 for an open jet.
    open_jet
        Whether the test section has no walls.
    circuit
        The layout: "closed", "open" or "blower".
    plane
        The plane of a loop: "horizontal" or "vertical". By default either may be taken.
    layout
        Which design to give: "efficient" or "compact". By default it is the efficient one, or
        else the one of least power that fits.
    room
        The room's length, its width and optionally its height, in m.
    clearance
        The walking space all round, in m.
    max_power
        The most that the electrical supply gives, in W.
    altitude, temperature
        Those of the place, in m and K. By default it is at sea level and 20 °C.
    frequency, voltage, phases
        Those of the mains. By default they are 50 Hz, or 60 Hz in US units, and three phases.
    turbulence
        The highest axial intensity that is wanted, as a fraction.
    noise_limit
        The highest level at the operator, in dB(A).
    boundary_layer
        The depth of an atmospheric boundary layer that spires are to grow, in m.
    units
        The design's own units: "si" or "us". By default they are those of the test section.
    nearest
        Whether to give the design with the nearest size and speed, in place of an error.

    Returns
    -------
    FirstDesign
        The `design`, with its losses and its fan, the other layout, and what was given up.

    Examples
    --------
    >>> first = tunnel.new_design(0.8, 0.6, 45.0, room=(15, 6))
    >>> round(first.design.solve().flow, 1), first.size.length < 15
    (21.6, True)
    """
    given = Arguments(**{name: one for name, one in locals().items() if name != "nearest"})
    with only_in(given.notation):  # sizes and limits are round in the user's units
        asked = given.brief()
        found, limits = study.answer(asked), None
        if isinstance(found, Miss):
            limits = study.nearest(asked, found)
            if not nearest or limits.brief is None:
                raise InputError(refusal(asked, limits))
            found = study.answer(limits.brief)
            assert not isinstance(found, Miss)
    with printed_as(given.notation):
        return result_of(given, asked, found, limits)
