"""The parts that several studies' results share: the facility, its verdict and a calibration."""

from attrs import frozen

from tunnel.circuit.calibration import Calibration
from tunnel.core.records import Record


@frozen(kw_only=True, eq=False)
class Verdict(Record):
    """Whether a tunnel can be built."""

    level: str
    """The verdict: "revise" on any failure, "conditions" on any warning, or else "pass"."""
    reasons: tuple[str, ...]
    """Why it is no pass, the failures first."""


@frozen(kw_only=True, eq=False)
class FacilityFan(Record):
    """The fan that a facility has."""

    name: str
    """The vendor's name for it, or that of its generic family."""
    source: str | None
    """Where it came from: "given", "own" or "selected"."""
    diameter: float | None
    """The wheel's diameter, in m."""
    rpm: float | None
    """The shaft speed at the duty, in rpm."""
    blade_angle: float | None
    """The angle of adjustable blades, in radians."""


@frozen(kw_only=True, eq=False)
class FacilityCooling(Record):
    """What cools a facility."""

    kind: str
    """The means: "none", "vent" or "cooler"."""
    duty: float | None
    """The most heat that its coolers remove, in W."""
    exchange: float | None
    """The fraction of the flow that its vents exchange with the room."""


@frozen(kw_only=True, eq=False)
class FacilityPoint(Record):
    """Where a facility runs, and what that takes."""

    speed: float
    """The speed that it reaches, in m/s."""
    pressure: float
    """The fans' total pressure, in Pa."""
    input_power: float | None
    """The electrical input, in W, or None if no fan or pump drives the flow."""
    heat_load: float
    """The heat that enters the fluid, in W."""
    rise: float | None
    """The steady temperature over the room's, in K, or None if nothing removes the heat."""


@frozen(kw_only=True, eq=False)
class RatedPoint(FacilityPoint):
    """Where a facility runs in its hardest case, with the margin."""

    case: str
    """The name of that case."""


@frozen(kw_only=True, eq=False)
class FacilitySummary(Record):
    """The tunnel as it will be built, with its fan and its cooling."""

    fan: FacilityFan | None
    """Its fan, or None if it needs none or none passes."""
    motor_power: float | None
    """The rating of one fan's motor, in W."""
    full_load_current: float | None
    """That motor's current at its rating, in A: an estimate."""
    cooling: FacilityCooling
    """Its cooling."""
    changes: tuple[str, ...]
    """The names of the parts that differ from the drawing."""
    margin: float
    """The fraction that the duty adds to the method's sum."""
    chance: float | None
    """The probability of reaching the speed once built, in the hardest case."""
    expected: FacilityPoint
    """Where it runs once built, in the case as drawn."""
    rated: RatedPoint
    """Where it runs at the duty, for which the fan, the motor and the cooling are sized."""


@frozen(kw_only=True, eq=False, slots=False)
class Assessment(Record):
    """A facility and the verdict on it, which are the same in every study."""

    verdict: Verdict
    """Whether it can be built."""
    facility: FacilitySummary
    """The tunnel as it will be built."""


@frozen(kw_only=True, eq=False)
class CalibrationFactor(Record):
    """A factor that measurements put on some parts' losses."""

    applies_to: str
    """What it was fitted on: "all", a kind, a part or a stretch."""
    factor: float
    """The measured loss over the method's."""
    standard_error: float
    """The standard error of that factor."""
    source: str
    """The table that it was fitted to."""
    method: str | None
    """The method whose losses it corrects."""
    parts: tuple[str, ...]
    """The names of the parts that it covers."""

    @classmethod
    def of(cls, calibration: Calibration) -> "CalibrationFactor":
        """Return the figures of a design's calibration."""
        return cls(
            applies_to=calibration.applies_to,
            factor=float(calibration.factor),
            standard_error=float(calibration.standard_error),
            source=calibration.source,
            method=calibration.method,
            parts=tuple(part.name for part in calibration.parts),
        )
