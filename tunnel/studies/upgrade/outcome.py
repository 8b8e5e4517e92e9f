"""One option of an upgrade, as the facility that it gives."""

from attrs import frozen

from tunnel.circuit.basis import EXPECTED
from tunnel.circuit.inverse import speed_for_loss
from tunnel.core.cached import cached_property
from tunnel.core.findings import Finding, beyond
from tunnel.facility.adoption import rebuilt
from tunnel.facility.facility import Facility
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.operating_point import Operation
from tunnel.model.design import Design
from tunnel.studies.advise.plan import turbulence_change, turbulence_remark
from tunnel.studies.upgrade import limits
from tunnel.studies.upgrade.limits import Bound
from tunnel.studies.upgrade.schemes import Scheme, Step
from tunnel.studies.upgrade.today import OF_NO_MARGIN, Today


@frozen(kw_only=True, slots=False, eq=False)
class Outcome:
    """One option, as the facility that it gives."""

    present: Today
    scheme: Scheme
    target: float
    facility: Facility
    bound: Bound
    steps: list[Step]
    drawbacks: list[str]

    @property
    def fans(self) -> InstalledFans:
        assert self.facility.fans is not None
        return self.facility.fans

    @property
    def ratio(self) -> float:
        """The shaft speed that its drive is set for, over the curve's."""
        return min(self.fans.default_speed_ratio, self.fans.top_ratio)

    @cached_property
    def _speeds(self) -> list[float | None]:
        return Operation(self.fans, self.ratio).expected_speeds

    @cached_property
    def speed(self) -> float:
        """Its top speed once built, in m/s. A fan of fixed speed may be throttled to a limit."""
        if not self.fans.variable and self.bound.name not in (
            limits.WHEEL,
            limits.MOTOR,
            limits.STALL,
        ):
            return float(self.facility.solve().speed)
        return self._speeds[1] or self.fans.expected_at(self.ratio).speed

    @property
    def reaches(self) -> bool:
        return self.speed >= self.target

    @cached_property
    def band(self) -> tuple[float, float] | None:
        """The 5th and the 95th percentile of that speed, unless one lies off the fan's curve.

        That of a stand-in also spans a fan that holds its flow, and one that holds its pressure.
        """
        low, _, high = self._speeds
        ends = [low, high]
        if self.present.is_estimated and not self.scheme.new_fan:
            ends = [*filter(None, ends), *self._whatever_the_curve()]
        known = [one for one in ends if one is not None]
        return (min(known), max(known)) if len(known) == len(ends) else None

    def _whatever_the_curve(self) -> tuple[float, float]:
        today, circuit = self.present.top.facility.solve(), self.facility.circuit
        same_flow = float(today.flow / circuit.working.inlet.area) * self.ratio
        excess = 1 + float(self.facility.solve().excess(EXPECTED))
        return same_flow, speed_for_loss(
            circuit, float(today.expected_loss) * self.ratio**2 / excess
        )

    @cached_property
    def findings(self) -> list[Finding]:
        """Its warnings and failures that the tunnel does not have today."""
        found = beyond(self.facility.findings, self.present.findings)
        return [
            one
            for one in found
            if one.level != "info" and (self.reaches or one.rule not in OF_NO_MARGIN)
        ]

    @cached_property
    def turbulence_change(self) -> float:
        speed = float(self.facility.solve().speed)
        return turbulence_change(
            self.present.top.facility.solve(speed=speed), self.facility.solve()
        )

    @property
    def test_section_share(self) -> float:
        before, after = self.present.top.facility.circuit, self.facility.circuit
        return float(after.working.inlet.area / before.working.inlet.area)

    @property
    def load_growth(self) -> float:
        """The dynamic pressure in its test section over today's, which the walls' loads follow."""
        today = self.present.top.in_spells or self.present.top.speed
        return (self.speed / today) ** 2 if today else 1.0

    @property
    def costs_in_the_flow(self) -> list[str]:
        """What it costs in test section, in flow quality and in room."""
        return [*self.drawbacks, *filter(None, [turbulence_remark(self.turbulence_change)])]

    @cached_property
    def design(self) -> Design:
        """The design to save, with its casing and its cooling written in."""
        return rebuilt(self.facility)
