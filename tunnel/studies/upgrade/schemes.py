"""The measures that an upgrade is made of, with the work and the price of each."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from tunnel.core.errors import slug
from tunnel.fans.settings.cost import CASING, INVERTER, MOTOR
from tunnel.studies.advise.options import NEW_FAN, Option

FASTER, BLADES, INSERT, VENT, COOLER = "faster", "blade angle", "insert", "vent", "cooler"
# Our own scale of work, which ranks the options that have no price. It is no estimate of hours.
WORK = {
    FASTER: 1,
    BLADES: 2,
    VENT: 2,
    INVERTER: 3,
    CASING: 3,
    MOTOR: 5,
    COOLER: 7,
    INSERT: 9,
    NEW_FAN: 12,
}
_WORK_OF_A_REMEDY = 3  # and one more for each part that it rebuilds
_OTHER_NAMES = {NEW_FAN: "fan", INSERT: "nozzle insert", MOTOR: "larger motor"}
ITEMS = (*WORK, *_OTHER_NAMES.values())


class Step(NamedTuple):
    """One thing to do."""

    item: str  # the name by which a price is put on it
    what: str  # as an instruction
    work: int
    quoted: float | None = None  # a vendor's own price


def step(item: str, what: str = "", quoted: float | None = None) -> Step:
    return Step(item, what, WORK[item], quoted)


def step_of(remedy: Option) -> Step:
    what = f"{remedy.what}. {remedy.cost}".strip()
    return Step(remedy.name, what, _WORK_OF_A_REMEDY + len(remedy.rebuilt))


class Scheme(NamedTuple):
    """What an option may change. It takes no more of its leave than the target needs."""

    remedies: tuple[str, ...] = ()
    faster: bool = False
    motor: bool = False
    blade_angle: float | None = None
    throat: float | None = None  # of an insert, in m²
    new_fan: bool = False
    is_widened: bool = False  # whether that throat would be narrower, but for the fan's stall

    @property
    def measures(self) -> frozenset[str]:
        chosen = {
            FASTER: self.faster,
            MOTOR: self.motor,
            BLADES: self.blade_angle is not None,
            INSERT: self.throat is not None,
            NEW_FAN: self.new_fan,
        }
        return frozenset([*self.remedies, *(name for name, is_in in chosen.items() if is_in)])

    @property
    def is_a_mix(self) -> bool:
        """Whether it has measures of several kinds. A larger motor and its speed are one kind."""
        kinds = (self.remedies, self.faster or self.motor, self.blade_angle is not None)
        return sum(map(bool, (*kinds, self.throat, self.new_fan))) > 1


class Bill(NamedTuple):
    """What some steps cost."""

    price: float | None
    missing: tuple[str, ...]  # the items that have no price
    work: int

    @property
    def order(self) -> tuple[bool, float, int]:
        """What to sort by: the cheapest first, and then those with no price by their work."""
        return self.price is None, self.price or 0.0, self.work


class Prices:
    """The prices that the user gave, by item. None is ever assumed."""

    def __init__(self, given: Iterable[tuple[str, float]]) -> None:
        self._given: Mapping[str, float] = {slug(name): amount for name, amount in given}

    def of(self, item: str) -> float | None:
        return self._given.get(slug(item), self._given.get(slug(_OTHER_NAMES.get(item, item))))

    def bill(self, steps: Sequence[Step], *, has_quotes: bool = False) -> Bill:
        """Return the sum of the steps' prices, or no sum if one is missing.

        Turning up a drive buys nothing. A vent is too small a job to withhold the sum for, and is
        only listed as missing.
        """
        prices = {
            one.item: self.of(one.item) if one.quoted is None else one.quoted for one in steps
        }
        missing = tuple(item for item, price in prices.items() if price is None and item != FASTER)
        known = [price for price in prices.values() if price is not None]
        is_priced = set(missing) <= {VENT} and (self._given or has_quotes)
        total = sum(known, 0.0) if is_priced else None
        return Bill(total, missing, sum(one.work for one in steps))
