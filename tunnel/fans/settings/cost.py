"""What a design says of its hours of use and its costs. Every price is the user's."""

from collections.abc import Sequence

from attrs import frozen

from tunnel.core.errors import refuse
from tunnel.core.fields import NOT_NEGATIVE, Bounds, number, one_of, quantity, several, text
from tunnel.core.units import FRACTION, HOURS, SPEED

KILOWATT_HOUR = 3.6e6
YEAR = 366 * 24 * 3600.0
_SIGNS = {"€": ("EUR",), "£": ("GBP",), "¥": ("JPY", "CNY"), "$": ("USD", "CAD", "AUD", "NZD")}


def same_currency(one: str, other: str) -> bool:
    """By their codes or their signs."""
    codes = [set(_SIGNS.get(name[-1:], (name.upper(),))) for name in (one, other)]
    return bool(codes[0] & codes[1])


@frozen(kw_only=True)
class Usage:
    """So many `hours` a year at a test speed."""

    speed: float = quantity(SPEED)
    hours: float = quantity(HOURS, bounds=Bounds(0.0, YEAR))


@frozen(kw_only=True)
class Price:
    """What a fan costs with its motor and drive, or what a remedy costs, by its name."""

    fan: str | None = text(None)
    remedy: str | None = text(None)
    amount: float = number(bounds=NOT_NEGATIVE)

    def __attrs_post_init__(self) -> None:
        one_of(self, "fan", "remedy")


@frozen(kw_only=True)
class Cost:
    energy_price: float = number(bounds=NOT_NEGATIVE)  # of a kilowatt-hour
    years: float = number(bounds=Bounds(1, 100), whole=True)
    discount_rate: float = quantity(FRACTION, bounds=Bounds(0.0, 1.0))
    currency: str = text("")
    prices: tuple[Price, ...] = several(Price, key="price")

    def present_value(self, yearly: float) -> float:
        """Of a sum paid at the end of each year."""
        years = range(1, int(self.years) + 1)
        return sum(yearly / (1 + self.discount_rate) ** year for year in years)


def check_usage(usage: Sequence[Usage]) -> None:
    refuse(sum(entry.hours for entry in usage) > YEAR, "usage: the hours exceed a year's")
