"""The records of a first design: its two layouts, and what it gave up of its brief."""

from attrs import frozen

from tunnel.core.records import Record
from tunnel.model.figures import Dimensions


@frozen(kw_only=True, eq=False)
class Alternative(Record):
    """The brief in one layout, as a whole facility that passes its checks."""

    name: str
    """The layout: "efficient" or "compact"."""
    plane: str | None
    """The plane of its loop: "horizontal" or "vertical". None if it has no loop."""
    size: Dimensions
    """Its size over its walls and its motor."""
    input_power: float
    """The expected electrical input at the test speed, in W."""
    motor_power: float | None
    """The rating of its motor, in W."""
    turbulence: float | None
    """The estimated axial intensity in the test section, as a fraction. None behind spires."""
    noise: float
    """The estimated level at the operator in the loudest case, in dB(A)."""
    fits: bool
    """Whether the room and the supply take it."""
    written: bool
    """Whether it is the design of this result."""


@frozen(kw_only=True, eq=False)
class Shortfall(Record):
    """A part of the brief that the design does not meet."""

    what: str
    """The argument that asked for it, such as "turbulence" or "speed"."""
    asked: float
    """What was asked for, in SI."""
    reached: float
    """What the design gives, in SI."""
    reason: str
    """Both figures, and why the one gave way, in words."""
