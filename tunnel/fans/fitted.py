"""Given fans, installed in every case of a design."""

from collections.abc import Mapping

from attrs import evolve, frozen

from tunnel.circuit.basis import EXPECTED
from tunnel.circuit.chain import Chain
from tunnel.core.errors import InputError, about, refuse
from tunnel.core.units import FLOW, PRESSURE, show
from tunnel.fans.blend import is_free
from tunnel.fans.candidate import Candidate
from tunnel.fans.chance import with_margin
from tunnel.fans.criteria import Criteria
from tunnel.fans.curve import FanCurve
from tunnel.fans.drive import usual_drive
from tunnel.fans.fan_set import Demand, FanSet, Running
from tunnel.fans.installation import Installation, install
from tunnel.fans.system import crossings

_ROUNDING = 1e-7


@frozen(kw_only=True)
class FittedFans:
    """The first case is the design as drawn."""

    fans: FanSet
    criteria: Criteria
    cases: Mapping[str, Installation]
    own_ratio: float = 1.0  # the shaft speed at which they run unless told otherwise
    top_ratio: float = 1.0  # the highest at which they may run
    top_limit: str = ""  # what sets that
    variable: bool = True  # in speed
    sized: bool = False  # so that their motors are known, and not only usual ones
    notes: tuple[str, ...] = ()

    @property
    def curve(self) -> FanCurve:
        return self.fans.lead.curve

    @property
    def rpm(self) -> float | None:
        return None if self.curve.rpm is None else self.curve.rpm * self.own_ratio

    @property
    def installation(self) -> Installation:
        return next(iter(self.cases.values()))

    def settles_at(
        self, ratio: float, installation: Installation | None = None, margin: float = 0.0
    ) -> Running:
        """At the stable crossing of highest flow."""
        found = crossings(installation or self.installation, self.fans, ratio, margin)
        return self.fans.running([one for one in found if one.stable][-1].demand, ratio)

    def expected_at(self, ratio: float, installation: Installation | None = None) -> Running:
        """Return where they settle on the expected loss, at a shaft speed."""
        installation = installation or self.installation
        by_the_method = installation.solve(self.settles_at(ratio, installation).speed)
        return self.settles_at(ratio, installation, float(by_the_method.excess(EXPECTED)))

    def holding(self, demand: Demand, case: str = "") -> Running | None:
        """Return them at a demand, whatever their top speed, or None if it is off their curve.

        Fans of fixed speed are throttled.
        """
        ratio = self.fans.ratio_for(demand)
        if not self.variable and self.fans.cover(demand, self.own_ratio):
            throttled = self.fans.running(demand, self.own_ratio, case)
            if ratio is None or ratio <= self.own_ratio:
                return throttled
        return None if ratio is None else self.fans.running(demand, ratio, case)

    def meet(self, demand: Demand) -> bool:
        """Say whether they give a demand, within their top speed."""
        point = self.holding(demand)
        return (
            point is not None
            and point.ratio <= self.top_ratio * (1 + _ROUNDING)
            and point.given >= point.pressure * (1 - _ROUNDING)
        )

    def moved_to(self, cases: Mapping[str, Chain]) -> "FittedFans":
        """Return the same fans and drives in other circuits."""
        return evolve(self, cases=_installed(cases, self.fans, self.criteria))

    def ratio_for(self, speed: float) -> float:
        """The shaft speed, over the curve's own, that gives a test speed."""
        demand = self.installation.demand(self.installation.solve(speed))
        refuse(demand.pressure <= 0, "the fixed head alone drives this flow: no fan is needed")
        if (ratio := self.fans.ratio_for(demand)) is None:
            raise InputError(
                f"{self.curve.name}: no shaft speed gives {show(demand.inflows[0].flow, FLOW)} at "
                f"{show(demand.pressure, PRESSURE)}. That {self.fans.why_missed(demand)}."
            )
        return ratio

    def driven(self, ratio: float) -> "FittedFans":
        """With a drive for each fan that has none, to estimate its input at this speed."""
        if self.sized:
            return self
        supply, varied = self.criteria.supply, abs(ratio - 1) > 1e-9
        units = (
            unit
            if unit.held
            else evolve(
                unit, drive=usual_drive(unit.curve, max(ratio, 1.0), supply, inverter=varied)
            )
            for unit in self.fans.units
        )
        return evolve(self, fans=FanSet(tuple(units)))


def _installed(
    cases: Mapping[str, Chain], fans: FanSet, criteria: Criteria
) -> dict[str, Installation]:
    with about(fans.lead.curve.name):
        return {name: install(circuit, fans.units, criteria) for name, circuit in cases.items()}


def fit(cases: Mapping[str, Chain], fans: FanSet, criteria: Criteria) -> FittedFans:
    """Install fans in every case. A confidence becomes the margin that the new casing needs."""
    drawn = next(iter(cases.values()))
    refuse(not drawn.fluid.is_air, f"a fan curve is for air: {drawn.fluid.name} needs a pump")
    for unit in fans.units:
        if is_free(unit.curve) and (unit.held or unit.curve is not fans.lead.curve):
            raise InputError(f"{unit.curve.name}: give its blade_angle in its fan section's curve")
    installed = _installed(cases, fans, criteria)
    if drawn.has_speed:
        criteria = with_margin(criteria, {name: one.circuit for name, one in installed.items()})
    ratio = fans.lead.curve.set_ratio
    return FittedFans(
        fans=fans,
        criteria=evolve(criteria, confidence=None),
        cases=installed,
        own_ratio=ratio,
        top_ratio=ratio,
        variable=criteria.drive != "direct",
    )


def fit_candidate(fan: Candidate, criteria: Criteria) -> FittedFans:
    """Return a fan with the casing, the drive and the top speed that its selection gave it."""
    # A fan that keeps the drawn casing must keep it in any circuit that it is moved to.
    criteria = evolve(
        criteria, margin=fan.margin, keep_casing=criteria.keep_casing or fan.keeps_casing
    )
    return FittedFans(
        fans=fan.fans,
        criteria=criteria,
        cases=fan.cases,
        own_ratio=fan.top.ratio,
        top_ratio=fan.top.ratio,
        top_limit="the shaft speed of its duty",
        variable=fan.variable,
        sized=True,
    )
