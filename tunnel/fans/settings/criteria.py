"""What a design asks of its fan. The default limits are usual practice, not a standard."""

import math

from attrs import frozen

from tunnel.core.errors import refuse
from tunnel.core.fields import NOT_NEGATIVE, Bounds, choice, flag, number, one_of, quantity, text
from tunnel.core.units import ANGLE, FRACTION, FREQUENCY, LENGTH, SHAFT_SPEED, SOUND_POWER, SPEED
from tunnel.fans.settings.arrangement import Bank
from tunnel.fans.settings.supply import MAINS, Supply
from tunnel.parts.datasheet import family_names

MOST_MARGIN = 3.0
USUAL_MARGIN = 0.2
_MARGINS = Bounds(0.0, MOST_MARGIN)
_CONFIDENCES = Bounds(0.5, 0.995)  # the bands say nothing of rarer cases
_MOST_FANS = 100
USUAL_TIP_SPEED = 150.0


@frozen(kw_only=True)
class Criteria:
    _margin: float | None = quantity(FRACTION, None, _MARGINS, rivals=("confidence",))
    """The margin on the loss. By default it is 20 %."""
    confidence: float | None = quantity(FRACTION, None, _CONFIDENCES, rivals=("margin",))
    """The wanted chance of reaching the speed, in place of a margin."""
    stall_margin: float = quantity(FRACTION, 0.15, _MARGINS)
    """The least margin on the flow at stall."""
    motor_margin: float = quantity(FRACTION, 0.1, _MARGINS)
    """The motor's margin on the highest shaft power."""
    max_surplus: float = quantity(FRACTION, 0.1, _MARGINS)
    """The most pressure to spare that a fan of fixed speed may have."""
    max_tip_speed: float = quantity(SPEED, USUAL_TIP_SPEED)
    """The highest speed of the blades' tips."""
    max_diameter: float | None = quantity(LENGTH, None)
    """The largest wheel."""
    # Between the 7° that is usual and the 15° at which a diffuser separates.
    max_diffuser_angle: float = quantity(ANGLE, math.radians(10))
    """The widest full angle of a transition that is reshaped for the fan."""
    max_rpm: float | None = quantity(SHAFT_SPEED, None, in_hertz="max_frequency")
    """The highest shaft speed."""
    max_frequency: float | None = quantity(FREQUENCY, None)
    """The highest frequency of an inverter."""
    max_sound_power: float | None = quantity(SOUND_POWER, None)
    """The highest sound power, in dB(A)."""
    max_delivery: float | None = number(None, noun="weeks")
    """The most weeks from the order to delivery."""
    frequency: float = quantity(FREQUENCY, 50.0)
    """The frequency of the mains: 50 or 60 Hz."""
    motor_standard: str | None = choice(("iec", "nema"), None)
    """The standard of motors. By default it is NEMA at 60 Hz."""
    drive: str = choice(("any", "direct", "variable"), "any")
    """The drives that are allowed."""
    families: tuple[str, ...] | None = choice(family_names, None, many=True)
    """The generic types to try. By default all are tried."""
    keep_casing: bool = flag(False)
    """Whether to allow only fans that go in the section as drawn."""
    tail_cone: float | None = quantity(LENGTH, None, NOT_NEGATIVE)
    """The tail cone's length. By default it is half the fan section's."""
    count: float = number(1, Bounds(1, _MOST_FANS), whole=True)
    """The number of identical fans."""
    arrangement: str = choice(("parallel", "series"), "parallel")
    """How those fans are arranged."""
    catalog: str | None = text(None)
    """A folder of vendors' curves."""

    def __attrs_post_init__(self) -> None:
        refuse(self.frequency not in MAINS, "frequency: must be 50 Hz or 60 Hz")
        one_of(self, "margin", "confidence", required=False)

    @property
    def margin(self) -> float:
        """The margin on the method's sum, as a fraction.

        A `confidence` must be turned into one first.
        """
        return USUAL_MARGIN if self._margin is None else self._margin

    @property
    def asks_margin(self) -> bool:
        """Whether it states a margin or a confidence."""
        return self._margin is not None or self.confidence is not None

    @property
    def supply(self) -> Supply:
        usual = "nema" if self.frequency == 60 else "iec"
        return Supply(self.frequency, self.motor_standard or usual, self.max_frequency)

    def bank(self, sections: int = 1) -> Bank:
        """Return the fans in each section.

        A count in series that matches the sections only describes them.
        """
        if self.arrangement == "parallel":
            return Bank(abreast=int(self.count))
        return Bank(stages=1 if self.count == sections else int(self.count))
