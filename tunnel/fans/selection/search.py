"""Search families, diameters and drives for a duty."""

from collections.abc import Iterator, Mapping, Sequence

from attrs import evolve

from tunnel.circuit.chain import Chain
from tunnel.core.errors import refuse
from tunnel.core.notation import SI
from tunnel.core.progress import step_by_step
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.generic import family
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.installation.clearance import takes_a_scroll
from tunnel.fans.performance.fan_group import demand_of
from tunnel.fans.performance.offers import Offers, lineup
from tunnel.fans.selection.limits import Fault
from tunnel.fans.selection.outcomes import sorted_outcomes, with_casing_kept
from tunnel.fans.selection.ranking import Ranking
from tunnel.fans.selection.requirements import requirements
from tunnel.fans.selection.selection import Outcome, Rejection, Selection
from tunnel.fans.selection.trial import judge, try_in
from tunnel.fans.settings.criteria import Criteria
from tunnel.parts.base.stock import Stock, stock_in
from tunnel.parts.datasheet import family_names

_WHEELS = (0.05, 20.0)  # m
# A wheel further than this from its best size is off its curve, whatever the transitions do.
_SIZE_RANGE = 1.45


def select_for_duty(
    duty: Duty, criteria: Criteria, curves: Sequence[FanCurve] = (), *, static: bool = False
) -> Selection:
    """Rank fans for a duty with no circuit. It takes the margin, and no loss of installation.

    If its pressure is `static`, each fan must also give the dynamic pressure in its own outlet.
    """
    refuse(criteria.confidence is not None, "confidence: needs a design. Give a margin.")
    duty, bank = evolve(duty, pressure=duty.pressure * (1 + criteria.margin)), criteria.bank()

    def share(whole: Duty) -> Duty:
        return Duty(whole.flow / bank.abreast, whole.pressure / bank.stages, whole.density)

    outcomes: list[Outcome] = []
    for curve in [*curves, *_generic_fans([share(duty)], criteria, stock_in(SI))]:
        if static and curve.mouth is None:
            outcomes.append(Rejection(curve, (Fault("a static duty needs its outlet's size"),)))
            continue
        jet = float(curve.outlet_pressure(share(duty).flow, duty.density)) if static else 0.0
        demands = {"Duty": demand_of(evolve(duty, pressure=duty.pressure + jet))}
        outcomes += judge(lineup(None, curve, Offers(), criteria), demands, criteria, {})
    required = Selection({"Duty": duty}, share(duty), bank, criteria, Ranking())
    found = sorted_outcomes(required, outcomes)
    if not static:
        return found
    total = evolve(duty, pressure=found.best.pressure) if found.best else duty
    return evolve(found, duties={"Duty": total}, share=share(total), static_pressure=duty.pressure)


def select(
    cases: Mapping[str, Chain], criteria: Criteria, offers: Offers, ranking: Ranking
) -> Selection:
    """Choose a fan that meets every case. The first case is the design as drawn.

    The fans are tried twice: with the transitions reshaped for each, and in the casing as drawn.
    """
    fluid = next(iter(cases.values())).fluid
    no_pump = not (fluid.is_air or any(one.is_pump for one in offers.curves))
    refuse(no_pump, f"the catalog holds fans: {fluid.noun} needs a pump. Give its curve.")
    required = requirements(cases, criteria, offers, ranking)
    reshaped = _search(cases, required, offers)
    if not next(iter(cases.values())).fans:
        return reshaped
    kept = reshaped
    if not criteria.keep_casing:
        in_casing = evolve(required, criteria=evolve(required.criteria, keep_casing=True))
        kept = _search(cases, in_casing, offers)
    return with_casing_kept(reshaped, kept, offers)


def _search(cases: Mapping[str, Chain], required: Selection, offers: Offers) -> Selection:
    """Try every vendor's fan and every generic wheel near its best size, and rank them."""
    drawn, criteria = next(iter(cases.values())), required.criteria
    largest = required.casing if criteria.keep_casing else None
    generic = _generic_fans(required.shares, criteria, drawn.stock, largest)
    if not drawn.fluid.is_air:
        generic = iter(())
    elif criteria.families is None and not takes_a_scroll(drawn):
        generic = (curve for curve in generic if not curve.is_scroll)
    if (families := offers.families) is not None:
        generic = (curve for curve in generic if curve.family in families)
    outcomes: list[Outcome] = []
    for curve in step_by_step("Trying fans", (*offers.curves, *generic)):
        fans = lineup(drawn, curve, offers, criteria)
        outcomes += try_in(cases, fans, criteria, required.confidence)
    return sorted_outcomes(required, outcomes)


def _generic_fans(
    shares: Sequence[Duty], criteria: Criteria, stock: Stock, largest: float | None = None
) -> Iterator[FanCurve]:
    """Yield each family in the sizes near its best.

    In a kept casing, a wheel may be made to measure.
    """
    standard = stock.wheels(*_WHEELS)
    for name in family_names() if criteria.families is None else criteria.families:
        model, diameters = family(name), standard
        if largest is not None and not model.is_scroll:
            diameters = [size for size in standard if size < largest * (1 - 1e-9)] + [largest]
        best = model.best_point.specific_diameter(model.diameter or 1.0)
        sizes = [best / share.specific_diameter(1.0) for share in shares]
        for diameter in diameters:
            if max(sizes) / _SIZE_RANGE <= diameter <= min(sizes) * _SIZE_RANGE:
                yield model.scaled(diameter=diameter)
