"""Which bid to buy, and the price or the hours at which another would win."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from attrs import frozen

from tunnel.core.records import Record
from tunnel.fans.selection.energy import Economics
from tunnel.fans.selection.selection import Rejection, Selection
from tunnel.fans.selection.shortlist import IN_CASING, Appraisal
from tunnel.fans.settings.cost import YEAR


@frozen(kw_only=True, eq=False)
class Rival(Record):
    """A bid that is not recommended, and what would put it first. What is not known is None."""

    name: str
    """The vendor's name for it."""
    extra_cost: float | None
    """Its life-cycle cost, less that of the recommended bid."""
    wins_below_price: float | None
    """The price of its fans below which it would cost less to own, if any would do."""
    wins_at_use: float | None
    """The use in a year, in s, at which both cost the same, with the same mix of speeds."""
    wins_with_more_use: bool | None
    """Whether it costs less above that use, and not below it."""


class Purchase(NamedTuple):
    """The bids that pass, in the order of the ranking. The first is recommended."""

    bids: list[Appraisal]
    rivals: list[Rival]  # one for each bid after the first
    refused: list[Rejection]  # the bids that do not pass, the nearest first
    own: Appraisal | None  # the tunnel's present fan, if that passes too

    @property
    def has_bids(self) -> bool:
        """Whether any vendor has bid, whether or not the bid passes."""
        return bool(self.bids or self.refused)

    @property
    def winner(self) -> Appraisal | None:
        return self.bids[0] if self.bids else None

    @property
    def first_compliant(self) -> Appraisal | None:
        """The best bid that fails no clause."""
        return next((one for one in self.bids if not one.failed), None)


def purchase(
    selection: Selection, appraisals: Sequence[Appraisal], present: Collection[str]
) -> Purchase:
    """Weigh the vendors' bids. A fan that is `present` is no bid, unless it has a price."""
    quoted = [one for one in appraisals if not one.fan.curve.generic and one.rank != IN_CASING]
    owned = [one for one in quoted if one.fan.name in present and one.economics.price is None]
    bids = [one for one in quoted if one.rank not in {own.rank for own in owned}]
    use = sum(entry.hours for entry in selection.ranking.usage)
    rivals = [_rival(one, bids[0].economics, use) for one in bids[1:]]
    curves = ((one, one.curve) for one in selection.rejected if not one.curve.generic)
    refused = [one for one, curve in curves if curve.name not in present or curve.price is not None]
    return Purchase(bids, rivals, refused, owned[0] if owned else None)


def _rival(bid: Appraisal, winner: Economics, use: float) -> Rival:
    own, extra, price, even, saving = bid.economics, None, None, None, 0.0
    if winner.life_cycle_cost is not None and own.energy_present_value is not None:
        others = (own.drive_price or 0.0) + (own.casing_price or 0.0)
        price = winner.life_cycle_cost - own.energy_present_value - others
        saving = (winner.energy_present_value or 0.0) - own.energy_present_value
    if winner.life_cycle_cost is not None and own.life_cycle_cost is not None:
        extra = own.life_cycle_cost - winner.life_cycle_cost
        # The cost of energy is in proportion to the hours, and the prices are not.
        dearer = (own.whole_price or 0.0) - (winner.whole_price or 0.0)
        even = use * dearer / saving if dearer * saving > 0 else None
    is_possible = even is not None and even <= YEAR
    return Rival(
        name=bid.fan.name,
        extra_cost=extra,
        wins_below_price=price if price is not None and price > 0 else None,
        wins_at_use=even if is_possible else None,
        wins_with_more_use=saving > 0 if is_possible else None,
    )
