"""Everything that a design report shows, computed once."""

from collections.abc import Sequence
from contextlib import suppress

from attrs import evolve, frozen

from tunnel.circuit.profile import Profile, profile
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError
from tunnel.facility.facility import OWN, Facility
from tunnel.facility.loads import why_not_loaded
from tunnel.facility.resolve import replacement, specified
from tunnel.fans.operation.envelope import Envelope, envelope
from tunnel.fans.operation.operating_point import Operation
from tunnel.fans.selection.ranking import Ranking
from tunnel.fans.selection.requirements import requirements
from tunnel.fans.selection.selection import Selection
from tunnel.fans.selection.shortlist import Appraisal, shortlist
from tunnel.model.circuit import Result
from tunnel.model.design import Design
from tunnel.model.turbulence_target import Target
from tunnel.studies.advise.options import Option
from tunnel.studies.advise.plan import Remedy, appraised, does_harm, worthwhile
from tunnel.studies.advise.state import state_of
from tunnel.studies.compare import MethodTotal, by_each_method
from tunnel.studies.flow.survey import Survey, survey
from tunnel.studies.heat.cooling import Cooling, cooling_for
from tunnel.studies.heat.warm_up import WarmUp, warm_up
from tunnel.studies.noise.budget import NoiseBudget, noise_budget
from tunnel.studies.uncertainty import Spread, Uncertainty, uncertainty
from tunnel.studies.upgrade.today import TopSpeed, today
from tunnel.studies.workshop.sizing import Sizing, sizing

_FANS_SHOWN = 4
_REMEDIES_SHOWN = 5
_WORTH_A_VERDICT = 0.1  # of the power: a remedy that saves this much is named on the first page


@frozen(kw_only=True, slots=False)
class Review:
    """What does not apply to a design is None."""

    facility: Facility
    drawn: Result
    result: Result  # of the circuit as it will be built
    profile: Profile
    methods: list[MethodTotal]
    advice: list[Remedy]
    recommended: Remedy | None  # the one of them that the first page names
    uncertainty: Uncertainty
    selection: Selection | None  # the search, or else the design's own fan alone
    appraisals: list[Appraisal]
    operation: Operation | None
    envelope: Envelope | None
    replacement: Facility | None  # with another fan, if the design's own falls short
    top_speed: TopSpeed | None  # as it stands, if it has its own fan
    warm_up: WarmUp | None
    cooling: Cooling | None
    flow: Survey | None
    noise: NoiseBudget | None
    sized: Sizing | None

    @property
    def design(self) -> Design:
        return self.facility.design

    @property
    def best(self) -> Appraisal | None:
        """The facility's own fan."""
        return self.appraisals[0] if self.appraisals else None

    @cached_property
    def purchase(self) -> Selection | None:
        """What vendors are to quote for. None if the design has a product that serves."""
        if self.replacement is not None:
            return specified(self.replacement)
        fans = self.facility.fans
        has_a_product = self.facility.selection is None and fans and fans.curve.is_real
        if has_a_product or self.selection is None:
            return None
        return self.selection if self.facility.selection is None else specified(self.facility)


def review(facility: Facility, spreads: Sequence[Spread] = ()) -> Review:
    """Run every study that a report shows on one facility."""
    design, fans, result = facility.design, facility.fans, facility.circuit.solve()
    is_tunnel, selection = design.circuit.kind != "line", selection_of(facility)
    operation = span = None
    if fans is not None:
        with suppress(InputError):  # a fan that misses the circuit's curve has its finding
            running = Operation(fans, fans.default_speed_ratio)
            operation, span = running, envelope(fans, running.point)
    remedies = worthwhile(state_of(facility), of_the_fan=False)[:_REMEDIES_SHOWN]
    advice = list(map(appraised, remedies))
    return Review(
        facility=facility,
        drawn=design.solve(),
        result=result,
        profile=profile(result),
        methods=by_each_method(design),
        advice=advice,
        recommended=_recommended(design, remedies, advice),
        uncertainty=uncertainty(design, spreads, installation=facility.installation),
        selection=selection,
        appraisals=shortlist(selection, _FANS_SHOWN) if selection else [],
        operation=operation,
        envelope=span,
        replacement=replacement(facility),
        top_speed=_top_speed(facility),
        warm_up=warm_up(facility) if is_tunnel else None,
        cooling=cooling_for(facility) if facility.uncooled else None,
        flow=survey(facility),
        noise=noise_budget(facility, remedies_if_quiet=False),
        sized=None if why_not_loaded(facility.circuits) else sizing(facility),
    )


def _recommended(design: Design, options: list[Option], advice: list[Remedy]) -> Remedy | None:
    """Return the largest saving that does no harm, since the first page gives no drawbacks."""
    target = Target.of(design)
    for option, remedy in zip(options, advice, strict=True):
        if remedy.share > _WORTH_A_VERDICT and not does_harm(option, target):
            return remedy
    return None


def _top_speed(facility: Facility) -> TopSpeed | None:
    if facility.source == OWN:
        with suppress(InputError):  # an upgrade is not worked for every arrangement of fans
            return today(facility.design, facility.offers, is_measured=False).top
    return None


def selection_of(facility: Facility) -> Selection | None:
    """Return the search that chose a facility's fan, or else its own fan alone."""
    if facility.selection is not None or facility.fans is None or facility.fan is None:
        return facility.selection
    design = facility.design
    ranking = Ranking(design.usage, design.cost)
    alone = requirements(facility.circuits, facility.fans.criteria, facility.offers, ranking)
    return evolve(alone, candidates=(facility.fan,), confidence=design.selection.confidence)
