"""Search families, diameters and drives for a duty, and rank what passes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile

from attrs import evolve

from tunnel.circuit.chain import Chain
from tunnel.core.errors import InputError, about, quote, refuse
from tunnel.core.progress import step_by_step
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.generic import family
from tunnel.fans.curves.similarity import Duty, preferred_numbers
from tunnel.fans.installation import casing
from tunnel.fans.installation.clearance import takes_a_scroll
from tunnel.fans.installation.install import Installation, install
from tunnel.fans.operation.margin import with_margin
from tunnel.fans.performance.fan_group import Demand, FanGroup, demand_of
from tunnel.fans.performance.offers import Offers, lineup
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.selection.limits import Fault
from tunnel.fans.selection.ranking import Ranking
from tunnel.fans.selection.selection import Outcome, Rejection, Selection
from tunnel.fans.selection.trial import judge
from tunnel.fans.settings.criteria import Criteria
from tunnel.parts.datasheet import family_names

_WHEELS = (0.05, 20.0)  # m
# A wheel further than this from its best size is off its curve, whatever the transitions do.
_SIZE_RANGE = 1.45
_NEAR_MISSES = 5
_NEAR = 0.2  # of a limit. A fan that would have won is near however far it misses


def select_for_duty(duty: Duty, criteria: Criteria, curves: Sequence[FanCurve] = ()) -> Selection:
    """A duty with no circuit is taken as given, with its margin and no installation loss."""
    refuse(criteria.confidence is not None, "confidence: needs a design. Give a margin.")
    duty = evolve(duty, pressure=duty.pressure * (1 + criteria.margin))
    bank, demands = criteria.bank(), {"Duty": demand_of(duty)}
    share = Duty(duty.flow / bank.abreast, duty.pressure / bank.stages, duty.density)
    outcomes = [
        outcome
        for curve in [*curves, *_generic_fans([share], criteria)]
        for outcome in judge(lineup(None, curve, Offers(), criteria), demands, criteria, {})
    ]
    empty = Selection({"Duty": duty}, share, bank, criteria, Ranking())
    return _ranked(empty, outcomes)


def _demand(installation: Installation, margin: float) -> Demand:
    demand = installation.demand(installation.solve(), margin)
    refuse(demand.pressure <= 0, "the fixed head alone drives this flow: no fan is needed")
    return demand


def requirements(
    cases: Mapping[str, Chain], criteria: Criteria, offers: Offers, ranking: Ranking
) -> Selection:
    """Return the duty of every case, with no candidate yet. The first case is as drawn."""
    drawn = next(iter(cases.values()))
    refuse(not drawn.fluid.is_air, f"the catalog holds fans: {drawn.fluid.name} needs a pump")
    refuse(bool(drawn.array_shape), "a fan is chosen for one design, not for arrays")
    sections = casing.fan_sections(drawn)
    refuse(criteria.keep_casing and not sections, "there is no fan section to keep")
    confidence, criteria = criteria.confidence, with_margin(criteria, cases)
    # Any curve serves to show which sections are to be filled, and what the others give.
    trial = lineup(drawn, family(family_names()[0]), offers, criteria)
    duties, shares = {}, []
    for name, circuit in cases.items():
        with about(f"case {quote(name)}" if len(cases) > 1 else ""):
            demand = _demand(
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


def select(
    cases: Mapping[str, Chain], criteria: Criteria, offers: Offers, ranking: Ranking
) -> Selection:
    """Choose a fan that meets every case. The first is the design as drawn."""
    empty, drawn = requirements(cases, criteria, offers, ranking), next(iter(cases.values()))
    criteria, shares, wheel = empty.criteria, empty.shares, empty.casing

    def search(criteria: Criteria) -> Selection:
        generic = _generic_fans(shares, criteria, wheel if criteria.keep_casing else None)
        if criteria.families is None and not takes_a_scroll(drawn):
            generic = (curve for curve in generic if not curve.is_scroll)
        curves = step_by_step("Trying fans", (*offers.curves, *generic))
        lineups = (lineup(drawn, curve, offers, criteria) for curve in curves)
        outcomes = [
            outcome
            for fans in lineups
            for outcome in _try_in(cases, fans, criteria, empty.confidence)
        ]
        return _ranked(evolve(empty, criteria=criteria), outcomes)

    selection = search(criteria)
    if not drawn.fans:
        return selection
    kept = selection if criteria.keep_casing else search(evolve(criteria, keep_casing=True))
    # A wheel made to measure, or a step where a transition would be too steep, may do better.
    least = ranking.key(selection.best) if selection.best else (math.inf,)
    better = list(takewhile(lambda fan: ranking.key(fan) < least, kept.candidates))
    # The design's own fan is installed in one way only, so that every study gives it one input.
    present = {one.name for one in offers.present if not one.generic}
    better = [fan for fan in better if fan.name not in present]
    listed = {fan.name for fan in (*better, *selection.candidates)}
    rescued = [fan for fan in kept.candidates if not fan.curve.generic and fan.name not in listed]
    if better or rescued:
        quoted = {fan.name for fan in (*better, *rescued) if not fan.curve.generic}
        others = [fan for fan in selection.candidates if fan.name not in quoted]
        selection = evolve(
            selection,
            candidates=tuple(sorted((*better, *rescued, *others), key=ranking.key)),
            rejected=tuple(one for one in selection.rejected if one.curve.name not in quoted),
            advice=(),
        )
    return evolve(selection, best_in_casing=kept.best)


def _generic_fans(
    shares: Sequence[Duty], criteria: Criteria, largest: float | None = None
) -> Iterator[FanCurve]:
    """Each family in the sizes near its best. In a kept casing, a wheel may be made to fit it."""
    standard = preferred_numbers(*_WHEELS)
    for name in family_names() if criteria.families is None else criteria.families:
        model, diameters = family(name), standard
        if largest is not None and not model.is_scroll:
            diameters = [size for size in standard if size < largest * (1 - 1e-9)] + [largest]
        best = model.best_point.specific_diameter(model.diameter or 1.0)
        sizes = [best / share.specific_diameter(1.0) for share in shares]
        for diameter in diameters:
            if max(sizes) / _SIZE_RANGE <= diameter <= min(sizes) * _SIZE_RANGE:
                yield model.scaled(diameter=diameter)


def _try_in(
    cases: Mapping[str, Chain], fans: FanGroup, criteria: Criteria, confidence: float | None
) -> list[Outcome]:
    """Install the fans and judge them. A `confidence` sets the margin anew for a new casing."""
    try:
        installed = {
            name: install(circuit, fans.sections, criteria) for name, circuit in cases.items()
        }
        if confidence is not None and any(one.changes for one in installed.values()):
            built = {name: one.circuit for name, one in installed.items()}
            criteria = with_margin(evolve(criteria, margin=None, confidence=confidence), built)
        demands = {name: _demand(one, criteria.margin) for name, one in installed.items()}
    except InputError as error:
        return [Rejection(fans.lead.curve, (Fault(str(error)),))]
    return judge(fans, demands, criteria, installed)


def _ranked(empty: Selection, outcomes: Sequence[Outcome]) -> Selection:
    criteria = empty.criteria
    passed = [outcome for outcome in outcomes if isinstance(outcome, Candidate)]
    fixed = None
    # A tunnel runs at many speeds, so a fixed speed is ranked only on request, or for want of
    # others.
    if criteria.drive == "any" and (variable := [fan for fan in passed if fan.variable]):
        named = {fan.name for fan in variable}
        left = [fan for fan in passed if not fan.variable]
        only_fixed = [fan for fan in left if not fan.curve.generic and fan.name not in named]
        passed = sorted(variable, key=empty.ranking.key) + only_fixed
        best = min([passed[0], *left], key=empty.ranking.key)
        fixed = None if best.variable else best
    else:
        passed.sort(key=empty.ranking.key)
    failed = [outcome for outcome in outcomes if isinstance(outcome, Rejection)]
    failed.sort(key=lambda rejection: rejection.miss)

    def is_near(rejection: Rejection) -> bool:
        if rejection.candidate is None:
            return False
        if not passed or rejection.miss < _NEAR:
            return True
        return (rejection.candidate.input_power or math.inf) < (passed[0].input_power or 0)

    vendors: dict[int, Rejection] = {}
    near: dict[str, Rejection] = {}  # the nearest of each family
    for rejection in failed:
        if not rejection.curve.generic:
            vendors.setdefault(id(rejection.curve), rejection)
        elif is_near(rejection):
            near.setdefault(rejection.curve.name, rejection)
    return evolve(
        empty,
        candidates=tuple(passed),
        rejected=(*vendors.values(), *list(near.values())[:_NEAR_MISSES]),
        advice=() if passed else tuple(_what_to_relax(failed, criteria)),
        fixed=fixed,
    )


def _what_to_relax(failed: Sequence[Rejection], criteria: Criteria) -> Iterator[str]:
    """`failed` is nearest first, so the first of each kind asks for the least."""
    relaxed: dict[tuple[str | None, ...], str] = {}
    for rejection in failed:
        keys = tuple(fault.key for fault in rejection.faults)
        if None not in keys and not any(set(known) <= set(keys) for known in relaxed):
            settings = " and ".join(f"{one.key} just past {one.needed}" for one in rejection.faults)
            relaxed[keys] = f"Setting {settings} admits {rejection.curve.name}."
    yield from relaxed.values()
    if criteria.keep_casing:
        yield "Allow a new casing."
    if criteria.drive == "direct":
        yield 'Allow variable speed: drive = "any".'
    if any(fault.key == "max_diffuser_angle" for one in failed for fault in one.faults):
        yield "Give the transitions on either side of the fan more length."
    yield "Cut the circuit's loss, or share the duty between fans with count and arrangement."
