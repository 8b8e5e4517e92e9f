"""Given fans, installed in every case of a design."""

from collections.abc import Mapping

from attrs import evolve, frozen

from tunnel.circuit.basis import EXPECTED
from tunnel.circuit.chain import Chain
from tunnel.core.errors import InputError, about, refuse
from tunnel.core.units import FLOW, PRESSURE, show
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.interpolation import is_free
from tunnel.fans.curves.similarity import tip_speed
from tunnel.fans.drives.frequency import curve_frequency, mains_ratio
from tunnel.fans.drives.sizing import usual_drive
from tunnel.fans.installation.install import install
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.operation.margin import with_margin_for
from tunnel.fans.operation.system_curve import crossings
from tunnel.fans.performance.fan_group import Demand, FanGroup, Running
from tunnel.fans.settings.criteria import USUAL_TIP_SPEED, Criteria
from tunnel.fans.settings.supply import Supply

_ROUNDING = 1e-7


@frozen(kw_only=True)
class InstalledFans:
    """Fans installed in every case of a design. The first case is the design as drawn."""

    group: FanGroup
    criteria: Criteria
    cases: Mapping[str, Installation]
    default_speed_ratio: float = 1.0  # rpm over the curve's rpm, unless another is asked for
    top_ratio: float = 1.0  # the highest such ratio that is allowed
    top_limit: str = ""  # what sets the top ratio, in words
    variable: bool = True  # whether an inverter sets their speed
    sized: bool = False  # whether their motors are known, and not only usual ones
    notes: tuple[str, ...] = ()

    @property
    def curve(self) -> FanCurve:
        return self.group.lead.curve

    @property
    def rpm(self) -> float | None:
        return None if self.curve.rpm is None else self.curve.rpm * self.default_speed_ratio

    @property
    def supply(self) -> Supply:
        return self.criteria.supply.at(one.circuit for one in self.cases.values())

    @property
    def set_ratio(self) -> float:
        """The speed ratio that they run at unless one is chosen: the mains', with no inverter."""
        if self.variable or self.curve.drive_rpm is not None:
            return self.curve.set_ratio
        return mains_ratio(self.curve, self.supply)

    def ratio_on(self, frequency: float) -> float | None:
        """Return the speed ratio on a supply of so many Hz, or None if nothing says what it is."""
        if (own := curve_frequency(self.curve, self.supply)) is not None:
            return frequency / own
        drive = self.group.lead.drive
        is_ours = self.sized and drive is not None and not drive.motor.quoted
        return frequency / drive.frequency_at(1.0) if drive and is_ours else None

    @property
    def installation(self) -> Installation:
        return next(iter(self.cases.values()))

    def settles_at(
        self, ratio: float, installation: Installation | None = None, margin: float = 0.0
    ) -> Running:
        """Return where they run at a speed ratio: at the stable crossing of highest flow."""
        found = crossings(installation or self.installation, self.group, ratio, margin)
        return self.group.running([one for one in found if one.stable][-1].demand, ratio)

    def expected_at(self, ratio: float, installation: Installation | None = None) -> Running:
        """Return where they settle on the expected loss, at a shaft speed."""
        installation = installation or self.installation
        by_the_method = installation.solve(self.settles_at(ratio, installation).speed)
        return self.settles_at(ratio, installation, float(by_the_method.excess(EXPECTED)))

    def holding(self, demand: Demand, case: str = "") -> Running | None:
        """Return them at a demand, whatever their top speed, or None if it is off their curve.

        Fans of fixed speed are throttled.
        """
        ratio = self.group.ratio_for(demand)
        if not self.variable and self.group.cover(demand, self.default_speed_ratio):
            throttled = self.group.running(demand, self.default_speed_ratio, case)
            if ratio is None or ratio <= self.default_speed_ratio:
                return throttled
        return None if ratio is None else self.group.running(demand, ratio, case)

    def meet(self, demand: Demand) -> bool:
        """Say whether they give a demand, within their top speed."""
        point = self.holding(demand)
        return (
            point is not None
            and point.ratio <= self.top_ratio * (1 + _ROUNDING)
            and point.given >= point.pressure * (1 - _ROUNDING)
        )

    def moved_to(self, cases: Mapping[str, Chain]) -> "InstalledFans":
        """Return the same fans and drives in other circuits."""
        return evolve(self, cases=_installed(cases, self.group, self.criteria))

    def ratio_for(self, speed: float) -> float:
        """Return the shaft speed, over the curve's own, that gives a test speed in m/s."""
        demand = self.installation.demand(self.installation.solve(speed))
        refuse(demand.pressure <= 0, "the fixed head alone drives this flow: no fan is needed")
        if (ratio := self.group.ratio_for(demand)) is None:
            raise InputError(
                f"{self.curve.name}: no shaft speed gives {show(demand.inflows[0].flow, FLOW)} at "
                f"{show(demand.pressure, PRESSURE)}. That {self.group.why_missed(demand)}."
            )
        return ratio

    def driven(self, ratio: float) -> "InstalledFans":
        """Give a usual drive to each fan that has none.

        Its input at this speed ratio can then be estimated.
        """
        if self.sized:
            return self
        supply, varied = self.supply, self.variable and abs(ratio - 1) > 1e-9
        sections = (
            section
            if section.fixed_speed
            else evolve(
                section, drive=usual_drive(section.curve, max(ratio, 1.0), supply, inverter=varied)
            )
            for section in self.group.sections
        )
        return evolve(self, group=FanGroup(tuple(sections)))


def install_fans(cases: Mapping[str, Chain], fans: FanGroup, criteria: Criteria) -> InstalledFans:
    """Install fans in every case. A confidence becomes the margin that the new casing needs."""
    drawn = next(iter(cases.values()))
    is_wrong = not (drawn.fluid.is_air or fans.lead.curve.is_pump)
    refuse(is_wrong, f"a generic fan is for air: {drawn.fluid.noun} needs a pump's curve")
    for section in fans.sections:
        if is_free(section.curve) and (section.fixed_speed or section.curve is not fans.lead.curve):
            raise InputError(
                f"{section.curve.name}: give its blade_angle in its fan section's curve"
            )
    installed = _installed(cases, fans, criteria)
    if drawn.has_speed:
        criteria = with_margin_for(criteria, fans, installed)
    found = InstalledFans(
        group=fans,
        criteria=evolve(criteria, confidence=None),
        cases=installed,
        variable=criteria.drive != "direct",
    )
    return evolve(found, default_speed_ratio=found.set_ratio, top_ratio=found.set_ratio)


def _installed(
    cases: Mapping[str, Chain], fans: FanGroup, criteria: Criteria
) -> dict[str, Installation]:
    with about(fans.lead.curve.name):
        return {name: install(circuit, fans.sections, criteria) for name, circuit in cases.items()}


def tip_speed_limit(curve: FanCurve, criteria: Criteria) -> float:
    """Return the highest tip speed that a fan may have, in m/s.

    A speed that the vendor quotes overrules the usual limit, but not one that the user sets.
    """
    quoted = None if curve.generic else curve.max_rpm or curve.rpm
    if quoted is None or curve.diameter is None or criteria.max_tip_speed != USUAL_TIP_SPEED:
        return criteria.max_tip_speed
    return max(USUAL_TIP_SPEED, tip_speed(curve.diameter, quoted))
