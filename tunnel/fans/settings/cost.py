"""What a design says of its hours of use and its costs. Every price is the user's."""

from collections.abc import Sequence
from typing import Literal

from attrs import frozen

from tunnel.core.errors import pick, refuse, slug
from tunnel.core.fields import NOT_NEGATIVE, Bounds, number, one_of, quantity, several, text
from tunnel.core.units import FRACTION, HOURS, SPEED

KILOWATT_HOUR = 3.6e6
YEAR = 366 * 24 * 3600.0
# For a design that gives only a price of energy. Every output that rests on them states them.
USUAL_YEARS, USUAL_DISCOUNT = 10, 0.05
# What a price may be put on, beside a fan or a remedy.
MOTOR, INVERTER, CASING = "motor", "inverter", "casing"
_SIGNS = {"€": ("EUR",), "£": ("GBP",), "¥": ("JPY", "CNY"), "$": ("USD", "CAD", "AUD", "NZD")}


def same_currency(one: str, other: str) -> bool:
    """Say whether two currencies are the same, by their codes or their signs."""
    codes = [set(_SIGNS.get(name[-1:], (name.upper(),))) for name in (one, other)]
    return bool(codes[0] & codes[1])


@frozen(kw_only=True)
class Usage:
    """So many `hours` a year at a test speed."""

    speed: float = quantity(SPEED)
    """A speed in the test section."""
    hours: float = quantity(HOURS, bounds=Bounds(0.0, YEAR))
    """The hours a year at that speed."""


@frozen(kw_only=True)
class Price:
    """What a fan costs with its motor and drive, or a remedy, or any other item, by its name."""

    fan: str | None = text(None)
    """The name of a fan."""
    remedy: str | None = text(None)
    """The name of a remedy, in place of a fan."""
    item: str | None = text(None)
    """Any other item, such as a motor, an inverter or a casing."""
    amount: float = number(bounds=NOT_NEGATIVE)
    """Its price."""

    def __attrs_post_init__(self) -> None:
        one_of(self, "fan", "remedy", "item")

    @property
    def name(self) -> str:
        return self.fan or self.remedy or self.item or ""


@frozen(kw_only=True)
class Cost:
    energy_price: float = number(bounds=NOT_NEGATIVE)
    """The price of a kilowatt-hour."""
    years: float = number(bounds=Bounds(1, 100), whole=True)
    """The years over which energy is counted."""
    discount_rate: float = quantity(FRACTION, bounds=Bounds(0.0, 1.0))
    """The yearly discount rate."""
    currency: str = text("")
    """The currency, which is printed beside each sum."""
    prices: tuple[Price, ...] = several(Price, key="price")
    """The prices of fans, remedies and other items."""

    def price_of(self, kind: Literal["fan", "remedy", "item"], name: str) -> float | None:
        """Return the price that is given for a fan, a remedy or an item. Any may be an item."""
        named = (
            one for one in self.prices if slug(getattr(one, kind) or one.item or "") == slug(name)
        )
        return next((one.amount for one in named), None)

    def check_fans(self, names: Sequence[str]) -> None:
        """Refuse a price for a fan that is not on offer: it is a misspelling."""
        for price in self.prices:
            if price.fan is not None:
                pick("fan", price.fan, names)

    def present_value(self, yearly: float) -> float:
        """Return the present value of a sum that is paid at the end of each year."""
        years = range(1, int(self.years) + 1)
        return sum(yearly / (1 + self.discount_rate) ** year for year in years)


def check_usage(usage: Sequence[Usage]) -> None:
    refuse(sum(entry.hours for entry in usage) > YEAR, "usage: the hours exceed a year's")
