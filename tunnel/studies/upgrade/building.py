"""Carry out a scheme, and solve what results as a facility."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from attrs import evolve, frozen

from tunnel.circuit.basis import EXPECTED
from tunnel.circuit.inverse import speed_for_loss
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError
from tunnel.core.findings import Finding, beyond
from tunnel.core.units import ANGLE, FRACTION, SHAFT_SPEED, show
from tunnel.facility.adoption import rebuilt, with_fan
from tunnel.facility.facility import Facility
from tunnel.facility.resolve import resolve
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.operating_point import Operation
from tunnel.fans.performance.naming import to_order
from tunnel.fans.performance.offers import Offers
from tunnel.fans.settings.cost import CASING, INVERTER, MOTOR
from tunnel.model.design import Design
from tunnel.parts.datasheet import Datasheet
from tunnel.studies.advise.options import NEW_FAN
from tunnel.studies.advise.plan import turbulence_change, turbulence_remark
from tunnel.studies.upgrade import limits
from tunnel.studies.upgrade.driving import Ceiling, Leave, driven, present_ceiling, wheel_ceiling
from tunnel.studies.upgrade.equipped import Equipped
from tunnel.studies.upgrade.limits import Bound, first_limit, flat_out_at, is_within_limits
from tunnel.studies.upgrade.rebuilding import Workshop
from tunnel.studies.upgrade.schemes import BLADES, FASTER, Prices, Scheme, Step, step
from tunnel.studies.upgrade.today import AS_IT_TURNS, OF_NO_MARGIN, Today

_MOST_PASSES = 4
_SAME_SPEED = 1.002  # of the shaft
_NEAR_THE_STALL = 1.1  # times the least stall margin: a narrower throat would pass that
# A tunnel that may have no cooling, or that none can cool, runs in spells, and its finding says so.
_WAIVED = (limits.HEAT,)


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
    def speed(self) -> float:
        """Its top speed once built, in m/s. A fan of fixed speed may be throttled to a limit."""
        if not self.fans.variable and self.bound.name not in (
            limits.WHEEL,
            limits.MOTOR,
            limits.STALL,
        ):
            return float(self.facility.solve().speed)
        return self.fans.expected_at(self.ratio).speed

    @property
    def reaches(self) -> bool:
        return self.speed >= self.target

    @cached_property
    def band(self) -> tuple[float, float] | None:
        """The 5th and the 95th percentile of that speed, unless one lies off the fan's curve.

        That of a stand-in also spans a fan that holds its flow, and one that holds its pressure.
        """
        low, _, high = Operation(self.fans, self.ratio).expected_speeds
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


class Builder(NamedTuple):
    """What every option starts from."""

    present: Today
    tunnel: Equipped  # at the target
    workshop: Workshop
    prices: Prices
    sheets: Mapping[str, Datasheet]  # how to read each vendor's curve again, by its name

    def built(self, scheme: Scheme) -> Outcome:
        """Return what a scheme gives, or raise an InputError that says why it cannot be done."""
        design, steps, drawbacks = self.workshop.rebuilt(scheme.remedies, scheme.throat)
        tunnel = self.tunnel._replace(design=design)
        tunnel, leave = self._with_new_fan(tunnel) if scheme.new_fan else self._kept(tunnel, scheme)
        facility, bound = _settled(tunnel, leave)
        fans = facility.fans
        assert fans is not None
        if scheme.throat is not None and _is_held_by_stall(facility, self.tunnel):
            bound = Bound(
                limits.STALL, "its fan, which a narrower throat would take too near stall"
            )
        steps += self._purchase(facility) if scheme.new_fan else self._changes_of_drive(fans)
        if facility.cooling is not None:
            steps.append(step(facility.cooling.kind, _as_an_instruction(facility)))
        return Outcome(
            present=self.present,
            scheme=scheme,
            target=float(self.tunnel.design.circuit.set_speed),
            facility=facility,
            bound=bound,
            steps=steps,
            drawbacks=drawbacks,
        )

    def _kept(self, tunnel: Equipped, scheme: Scheme) -> tuple[Equipped, Leave]:
        fans, is_flat_out = self.present.fans, self.present.top.bound.name in (limits.WHEEL, MOTOR)
        if scheme.blade_angle is not None:
            tunnel = tunnel.with_blades_at(scheme.blade_angle)
        if scheme.faster and not fans.variable:
            tunnel = tunnel._replace(design=tunnel.design.changed({"selection.drive": "variable"}))
        ceiling = wheel_ceiling(fans) if scheme.faster else present_ceiling(fans)
        if self.present.is_estimated and ceiling.ratio == 1:  # its rpm may be only our guess
            ceiling = ceiling._replace(bound=AS_IT_TURNS)
        return tunnel, Leave(ceiling, fans.top_ratio if is_flat_out else 0.0, scheme.motor)

    def _with_new_fan(self, tunnel: Equipped) -> tuple[Equipped, Leave]:
        """Choose a fan for the target, or else for today's speed, to be run as fast as it may."""
        design, offers = tunnel.without_its_fan()
        design = design.changed({"selection.drive": "variable"})
        facility = _searched(_with_enough_margin(design), offers)
        if facility.fans is None and (slower := self.present.top.speed):
            second = _searched(evolve(design, circuit=design.circuit.at(slower)), offers)
            facility = second if second.fans else facility
        if facility.fans is None:
            assert facility.selection is not None
            raise InputError(
                f"no fan within the limits gives the duty. {facility.selection.what_binds}"
            )
        chosen = Equipped(*with_fan(design, facility, self.sheets.get(facility.fans.curve.name)))
        fans = chosen.installed()
        if fans.curve.generic:  # it is yet to be ordered, for whatever speed its tips allow
            unlimited = evolve(fans.curve, max_rpm=math.inf)
            fans = evolve(fans, group=fans.group.with_lead(curve=unlimited))
        return chosen, Leave(wheel_ceiling(fans))

    def _changes_of_drive(self, fans: InstalledFans) -> Iterator[Step]:
        old, curve = self.present.fans, fans.curve
        was, drive = self.present.tunnel.curve, fans.group.lead.drive
        if curve.blade_angle is not None and curve.blade_angle != was.blade_angle:
            before, after = (
                show(one or 0.0, ANGLE, 3) for one in (was.blade_angle, curve.blade_angle)
            )
            yield step(BLADES, f"Reset the fan's blades from {before} to {after}.")
        if drive is not None and was.motor_power and drive.motor.rating > was.motor_power:
            each = " on each fan" * (fans.group.bank.size > 1)
            inverter = ", and an inverter to suit it" * old.variable
            old_size = evolve(drive.motor, rating=was.motor_power).size
            yield step(
                MOTOR, f"Fit a motor of {drive.motor.size}{each} in place of {old_size}{inverter}."
            )
        if fans.variable and not old.variable:
            yield step(INVERTER, "Fit an inverter, and check that the motor is rated for one.")
        if curve.rpm is not None and fans.top_ratio > _SAME_SPEED * old.top_ratio:
            more = show(fans.top_ratio / old.top_ratio - 1, FRACTION, 2)
            new_rpm, old_rpm = (show(curve.rpm * one.top_ratio, SHAFT_SPEED) for one in (fans, old))
            yield step(FASTER, f"Run the fan {more} faster: at up to {new_rpm}, from {old_rpm}.")

    def _purchase(self, facility: Facility) -> Iterator[Step]:
        fans = facility.fans
        assert fans is not None
        curve, drive, count = fans.curve, fans.group.lead.drive, fans.group.bank.size
        each = curve.price if self.prices.of(curve.name) is None else self.prices.of(curve.name)
        at = "" if fans.rpm is None else f" for {show(fans.rpm, SHAFT_SPEED)}"
        motor = "its motor" if drive is None else f"a motor of {drive.motor.size}"
        what = (
            f"Buy {to_order(fans.group)}{at}, {'each ' * (count > 1)}with {motor} and an inverter."
        )
        yield step(NEW_FAN, what, None if each is None else count * each)
        if facility.is_reshaped:
            parts = " and ".join(fans.installation.changed_parts)
            yield step(CASING, f"Rebuild {parts} to meet it.")


def _with_enough_margin(design: Design) -> Design:
    """Return the design with a margin that covers its expected loss, for a fan to be chosen by."""
    criteria, excess = design.selection, float(design.solve().excess(EXPECTED))
    if criteria.confidence is not None or criteria.margin >= excess:
        return design
    return evolve(design, selection=evolve(criteria, margin=excess))


def _searched(design: Design, offers: Offers) -> Facility:
    """Return the facility with the best vendor's fan, or with a generic one if none passes."""
    if offers.curves:
        quoted = evolve(design, selection=evolve(design.selection, families=()))
        facility = resolve(quoted, offers, choose=True)
        if facility.fans is not None or not design.circuit.fluid.is_air:
            return facility
    return resolve(design, offers._replace(curves=()), choose=True)


def _settled(tunnel: Equipped, leave: Leave) -> tuple[Facility, Bound]:
    """Return the facility with its drive and its cooling set, within every limit of its checks."""
    facility, bound = _cooled(tunnel, leave)
    for _ in range(_MOST_PASSES):  # a slower fan may get a smaller motor, or less cooling
        fans = facility.fans
        assert fans is not None
        if is_within_limits(facility, _WAIVED):
            break
        fastest = flat_out_at(facility, fans.expected_at(fans.top_ratio).speed)
        held = first_limit(fastest, _WAIVED) or first_limit(facility, _WAIVED)
        if held is None or held.facility.fans is None:
            break
        if fans.variable:
            leave = leave._replace(ceiling=Ceiling(held.facility.fans.top_ratio, held.bound))
            facility, bound = _cooled(tunnel, leave)
        else:  # it is throttled
            speed = min(float(one.solve().speed) for one in (held.facility, facility))
            facility, bound = _cooled(tunnel.at(speed), leave)[0], held.bound
    return facility, bound


def _cooled(tunnel: Equipped, leave: Leave) -> tuple[Facility, Bound]:
    """Set the drive, let the facility add its cooling, and set the drive again for that loss."""
    setting = driven(tunnel, leave, None)
    facility = setting.tunnel.resolved()
    for _ in range(_MOST_PASSES if facility.cooling else 0):
        again = driven(tunnel, leave, facility.cooling)
        if again.tunnel.design == setting.tunnel.design:
            break
        setting, facility = again, again.tunnel.resolved()
    return facility, setting.bound


def _is_held_by_stall(facility: Facility, at_target: Equipped) -> bool:
    falls_short = facility.solve().speed < at_target.design.circuit.set_speed
    margin = facility.fan.stall_margin if facility.fan else 0.0
    least = _NEAR_THE_STALL * facility.design.selection.stall_margin
    return bool(falls_short and margin is not None and margin < least)


def _as_an_instruction(facility: Facility) -> str:
    return f"Cool the air. {facility.changes[-1].description}"
