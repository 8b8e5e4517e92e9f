"""Settle a design's fan and its cooling together. Nothing else chooses either."""

from typing import NamedTuple

from attrs import evolve

from tunnel.circuit.chain import Chain
from tunnel.circuit.solution import Solution
from tunnel.core.units import FRACTION, PRESSURE, show
from tunnel.facility import cooling
from tunnel.facility.facility import GIVEN, OWN, SELECTED, Facility
from tunnel.facility.placing import CoolingPart, added_loss, drawn_index
from tunnel.facility.plant import cases_with
from tunnel.fans.operation.installed_fans import install_fans
from tunnel.fans.operation.margin import with_margin
from tunnel.fans.performance.offers import Offers
from tunnel.fans.selection.candidate import as_installed
from tunnel.fans.selection.ranking import Ranking
from tunnel.fans.selection.rating import rated
from tunnel.fans.selection.requirements import requirements
from tunnel.fans.selection.search import select
from tunnel.fans.selection.selection import Selection
from tunnel.fans.settings.criteria import Criteria
from tunnel.model.design import Design
from tunnel.parts import Cooler, Vent

_MOST_PASSES = 6
_OVERSIZE = 1.03  # a vent within this of its need is not worth another search
_NO_OFFERS = Offers()


class Unsettled(NamedTuple):
    """Why a way of cooling does not serve, and what would help."""

    reason: str


def replacement(facility: Facility) -> Facility | None:
    """Return the facility with the best other fan, if its own falls short or does not fit."""
    if facility.fans is None or facility.fan_serves:
        return None
    if facility.fans.curve.is_pump and not facility.offers.curves:  # there is no generic pump
        return None
    return resolve(facility.design, facility.offers, choose=True)


def specified(facility: Facility) -> Selection:
    """Return what vendors are to bid for: a search that has seen none of their bids.

    So its duties, and the cooling in them, are the tunnel's, and the same whoever wins.
    """
    design, offers = facility.design, facility.offers
    criteria = with_generic_fans(design.selection)
    if facility.selection is not None and not offers.curves and criteria == design.selection:
        return facility.selection
    no_bids = Offers(own=() if offers.complete else offers.own)
    if not design.circuit.fluid.is_air:  # there is no generic pump to search for
        cooled = resolve(evolve(design, selection=criteria)).circuits
        return requirements(cooled, criteria, no_bids, Ranking())
    found = resolve(evolve(design, selection=criteria), no_bids, choose=True).selection
    assert found is not None
    return found


def with_generic_fans(criteria: Criteria) -> Criteria:
    """Return the criteria with every generic family, if they allow none."""
    return evolve(criteria, families=criteria.families or None)


def resolve(
    design: Design,
    offers: Offers = _NO_OFFERS,
    *,
    choose: bool = False,
    cooler: Cooler | None = None,
) -> Facility:
    """Return the design as it will be built.

    Its fan is the one that is given, or else its own, or else the best on offer. With `choose`,
    it is the best on offer whatever the design names. If that fan's heat passes the limit,
    cooling is added, and the fan is chosen again until neither moves. `cooler` gives the loss of
    the cooler to use, if one is needed.
    """
    uncooled = _driven(design, offers, None, choose)
    if not uncooled.is_too_warm:
        return uncooled
    reasons = []
    for kind in _kinds_to_try(design.circuit):
        outcome = vented(uncooled) if kind == "vent" else chilled(uncooled, cooler)
        if isinstance(outcome, Facility):
            return outcome
        reasons.append(outcome.reason)
    return evolve(uncooled, uncooled=uncooled, unsettled=" ".join(reasons))


def _kinds_to_try(circuit: Chain) -> list[str]:
    """Return the kinds of cooling in order. A vent loses least, unless a cooler is drawn."""
    if circuit.heat.cooling != "any":
        return [] if circuit.heat.cooling == "none" else [circuit.heat.cooling]
    if not cooling.can_vent(circuit):
        return ["cooler"]
    has_only_a_cooler = (
        drawn_index(circuit, Vent) is None and drawn_index(circuit, Cooler) is not None
    )
    return ["cooler", "vent"] if has_only_a_cooler else ["vent", "cooler"]


def vented(uncooled: Facility) -> Facility | Unsettled:
    """Return the facility with the vent that holds its limit, or why none does."""
    circuit = uncooled.design.circuit
    if not cooling.can_vent(circuit):
        return Unsettled('Only a closed loop of air can take a vent. Allow cooling = "cooler".')
    drawn, facility, was_cut = cooling.drawn_vent(circuit), uncooled, False
    for _ in range(_MOST_PASSES):
        needed = cooling.vent_needed(facility.sizing_points, drawn)
        if needed is None or needed.exchange > cooling.MOST_EXCHANGE:
            most = show(cooling.MOST_EXCHANGE, FRACTION)
            return Unsettled(
                f"A vent does not serve: it would have to exchange more than {most} of the air. "
                "A cooler, a higher limit or a lower speed would help."
            )
        if facility.cooling and not facility.is_too_warm:
            # A vent is cut back only once, so that two fans cannot take turns for ever.
            if was_cut or cooling.size_of(facility.cooling) <= _OVERSIZE * needed.exchange:
                return facility
            was_cut = True
        outcome = _again(uncooled, cooling.rounded_up(needed, circuit))
        if isinstance(outcome, Unsettled):
            return outcome
        facility = outcome
    return Unsettled(
        "Fan and vent do not settle: the air stays too warm as the vent is opened. Check whether "
        "a case sets its exchange. A cooler or a higher limit would help."
    )


def chilled(uncooled: Facility, rating: Cooler | None = None) -> Facility | Unsettled:
    """Return the facility with the cooler that holds its limit, or why none does."""
    design = uncooled.design
    cooler, facility = cooling.cooler_for(design.circuit, rating), uncooled
    # Its loss depends on its rows and not on its duty, so the fan is chosen again only for those.
    while enough := cooling.enough_for(facility.sizing_points, cooler, design.circuit):
        if facility.cooling == enough:
            break
        cooler, outcome = enough, _again(uncooled, enough)
        if isinstance(outcome, Unsettled):
            return outcome
        facility = outcome
    else:
        return Unsettled(
            "The coil cannot hold the limit, even with the most rows that are usual. Colder "
            "water, a wider place for it or a higher limit would help."
        )
    sized = cooling.rounded_up(
        cooling.cooler_needed(facility.sizing_points, cooler), design.circuit
    )
    fans = facility.fans and facility.fans.moved_to(cases_with(design, sized))
    facility = evolve(facility, cooling=sized, fans=fans)
    if facility.is_too_warm:
        return Unsettled("A larger cooler does not hold the limit, since a case sets its duty.")
    return facility


def _again(uncooled: Facility, part: CoolingPart) -> Facility | Unsettled:
    """Return the facility with a cooling part, and with its fan chosen for that."""
    choose = uncooled.selection is not None
    cooled = _driven(uncooled.design, uncooled.offers, part, choose)
    if (search := cooled.selection) is not None:
        cases = uncooled.design.circuits()
        as_drawn = requirements(cases, search.criteria, uncooled.offers, search.ranking)
        search = evolve(search, uncooled=as_drawn)
    cooled = evolve(cooled, selection=search, uncooled=uncooled)
    if cooled.selection is None or cooled.fans is not None or uncooled.fans is None:
        return cooled
    added = added_loss(uncooled.design.circuit, part)
    return Unsettled(
        f"Fan and cooling do not settle: a {part.kind} adds {show(added, PRESSURE, 3)}, and no "
        f"fan within the limits then gives the duty. A {part.kind} of less loss, or a wider "
        "place for it, would help. So would a lower speed, or running in spells."
    )


def _driven(design: Design, offers: Offers, part: CoolingPart | None, choose: bool) -> Facility:
    """Return the design with a cooling part, and with the fan for the circuit that results."""
    cases, criteria, circuit = cases_with(design, part), design.selection, design.circuit
    bare = Facility(design=design, offers=offers, cooling=part)
    takes_a_curve = circuit.head is None and not choose
    if takes_a_curve and (present := offers.present_set(circuit, criteria)):
        fans = rated(install_fans(cases, present, criteria))
        source = GIVEN if offers.given else OWN
        return evolve(bare, fans=fans, margin=fans.criteria.margin, source=source)
    if not (choose or needs_a_fan(design)):
        return evolve(bare, margin=with_margin(criteria, cases).margin if bare.is_driven else 0.0)
    selection = select(cases, criteria, offers, Ranking(design.usage, design.cost))
    searched = evolve(bare, selection=selection, margin=selection.margin)
    if selection.best is None:
        return searched
    return evolve(searched, fans=as_installed(selection.best, selection.criteria), source=SELECTED)


def needs_a_fan(design: Design) -> bool:
    """Say whether a fan is to be chosen: not for a liquid, a bare line or a natural draught."""
    circuit = design.circuit
    if not circuit.fluid.is_air or (circuit.kind == "line" and not circuit.fans):
        return False
    if circuit.fixed_head >= 0:
        return True
    return any(Solution(one).fan_pressure > 0 for one in design.circuits().values())
