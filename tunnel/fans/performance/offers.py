"""Which fan goes in which fan section."""

from collections.abc import Sequence
from typing import NamedTuple

from tunnel.circuit.chain import Chain
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.drives.sizing import usual_drive
from tunnel.fans.performance.fan_group import FanGroup
from tunnel.fans.performance.section_fans import SectionFans
from tunnel.fans.settings.arrangement import Bank
from tunnel.fans.settings.criteria import Criteria
from tunnel.fans.settings.supply import Supply


class Offers(NamedTuple):
    """The vendors' curves to choose among, and the fans that are already settled."""

    curves: Sequence[FanCurve] = ()
    own: Sequence[FanCurve | None] = ()  # of each fan section, where it has one
    named: FanCurve | None = None  # for the other sections: the design's [curve], or one given
    given: bool = False  # whether `named` takes the place of the design's
    families: Sequence[str] | None = None  # the only generic ones to try, for a quicker search

    @property
    def complete(self) -> bool:
        """Whether every section has its own fan."""
        return bool(self.own) and None not in self.own

    @property
    def present(self) -> list[FanCurve]:
        """The fans that leave nothing to choose. It is empty if a section still needs one."""
        if self.complete and not self.given:
            return [one for one in self.own if one is not None]
        return [] if self.named is None else [self.named]

    def with_present_ranked(self) -> "Offers":
        """Return the offers with the present vendors' fans among those to choose from."""
        offered = {one.name for one in self.curves}
        settled = {one.name: one for one in (self.named, *self.present) if one and not one.generic}
        added = (one for name, one in settled.items() if name not in offered)
        return self._replace(curves=[*self.curves, *added])

    def present_set(self, circuit: Chain, criteria: Criteria) -> FanGroup | None:
        """Return the present fans in their sections, or None if one is still to be chosen."""
        if not self.present:
            return None
        curve = None if self.complete and not self.given else self.named
        return lineup(circuit, curve, self, criteria)


def lineup(
    circuit: Chain | None, curve: FanCurve | None, offers: Offers, criteria: Criteria
) -> FanGroup:
    """Put `curve` in each section that has no fan of its own; or in all, if each has one."""
    sections = 1 if circuit is None else max(len(circuit.fans), 1)
    bank = criteria.bank(sections)
    if curve is None:
        return FanGroup(tuple(SectionFans(one, bank) for one in offers.own if one is not None))
    own = offers.own if offers.own and not offers.complete else [None] * sections
    supply = criteria.supply.at([circuit] if circuit and any(own) else [])
    return FanGroup(
        tuple(
            SectionFans(curve, bank) if one is None else _at_fixed_speed(one, supply) for one in own
        )
    )


def _at_fixed_speed(curve: FanCurve, supply: Supply) -> SectionFans:
    return SectionFans(
        curve, Bank(), usual_drive(curve, 1.0, supply, inverter=False), fixed_speed=True
    )
