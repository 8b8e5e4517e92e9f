"""The duty that a design's fan must meet, before any fan is tried."""

from collections.abc import Mapping

from tunnel.circuit.chain import Chain
from tunnel.core.errors import about, quote, refuse
from tunnel.fans.curves.generic import family
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.installation import casing
from tunnel.fans.installation.install import install
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.operation.margin import with_margin
from tunnel.fans.performance.fan_group import Demand
from tunnel.fans.performance.offers import Offers, lineup
from tunnel.fans.selection.ranking import Ranking
from tunnel.fans.selection.selection import Selection
from tunnel.fans.settings.criteria import Criteria
from tunnel.parts.datasheet import family_names


def requirements(
    cases: Mapping[str, Chain], criteria: Criteria, offers: Offers, ranking: Ranking
) -> Selection:
    """Return the duty of every case, with no candidate yet. The first case is as drawn."""
    drawn = next(iter(cases.values()))
    refuse(bool(drawn.array_shape), "a fan is chosen for one design, not for arrays")
    sections = casing.fan_sections(drawn)
    refuse(criteria.keep_casing and not sections, "there is no fan section to keep")
    confidence, criteria = criteria.confidence, with_margin(criteria, cases)
    # Any curve serves to show which sections are to be filled, and what the others give.
    trial = lineup(drawn, family(family_names()[0]), offers, criteria)
    duties, shares = {}, []
    for name, circuit in cases.items():
        with about(f"case {quote(name)}" if len(cases) > 1 else ""):
            demand = demand_with_margin(
                install(circuit, [None] * len(trial.sections), criteria), criteria.margin
            )
            inflow = demand.inflows[0]
            duties[name] = Duty(float(inflow.flow), float(demand.pressure), float(inflow.density))
            shares.append(trial.share(demand))
            refuse(shares[-1].pressure <= 0, "the fans that have their own curves are enough alone")
    wheel = None
    if sections and not sections[trial.lead_index][2].is_scroll:
        wheel = casing.largest_wheel(sections[trial.lead_index][1].inlet, trial.bank.abreast)
    return Selection(
        duties,
        shares[0],
        trial.bank,
        criteria,
        ranking,
        casing=wheel,
        confidence=confidence,
        shares=tuple(shares),
    )


def demand_with_margin(installation: Installation, margin: float) -> Demand:
    """Return what an installation asks of its fans, and refuse one that needs none."""
    demand = installation.demand(installation.solve(), margin)
    refuse(demand.pressure <= 0, "the fixed head alone drives this flow: no fan is needed")
    return demand
