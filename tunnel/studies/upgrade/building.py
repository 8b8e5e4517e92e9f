"""Carry out a scheme, and solve what results as a facility."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tunnel.core.units import ANGLE, FRACTION, SHAFT_SPEED, show
from tunnel.facility.facility import Facility
from tunnel.fans.drives.sizing import quoted_drive
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.settings.cost import INVERTER, MOTOR
from tunnel.parts.datasheet import Datasheet
from tunnel.studies.upgrade import limits
from tunnel.studies.upgrade.driving import Leave, present_ceiling, wheel_ceiling
from tunnel.studies.upgrade.equipped import Equipped
from tunnel.studies.upgrade.limits import Bound
from tunnel.studies.upgrade.new_fan import purchase, with_new_fan
from tunnel.studies.upgrade.outcome import Outcome
from tunnel.studies.upgrade.rebuilding import Workshop
from tunnel.studies.upgrade.schemes import BLADES, FASTER, Prices, Scheme, Step, step
from tunnel.studies.upgrade.settling import settled
from tunnel.studies.upgrade.today import AS_IT_TURNS, Today

_SAME_SPEED = 1.002  # of the shaft
_NEAR_THE_STALL = 1.1  # times the least stall margin: a narrower throat would pass that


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
        tunnel, leave = (
            with_new_fan(tunnel, self.present.top.speed, self.sheets)
            if scheme.new_fan
            else self._kept(tunnel, scheme)
        )
        facility, bound = settled(tunnel, leave)
        fans = facility.fans
        assert fans is not None
        if scheme.throat is not None and _is_held_by_stall(scheme, facility, self.tunnel):
            bound = Bound(
                limits.STALL, "its fan, which a narrower throat would take too near stall"
            )
        steps += purchase(facility, self.prices) if scheme.new_fan else self._changes_of_drive(fans)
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

    def _changes_of_drive(self, fans: InstalledFans) -> Iterator[Step]:
        old, curve = self.present.fans, fans.curve
        was, drive = self.present.tunnel.curve, fans.group.lead.drive
        if curve.blade_angle is not None and curve.blade_angle != was.blade_angle:
            before, after = (
                show(one or 0.0, ANGLE, 3) for one in (was.blade_angle, curve.blade_angle)
            )
            yield step(BLADES, f"Reset the fan's blades from {before} to {after}.")
        fitted = quoted_drive(was, old.supply, inverter=old.variable)
        if drive is not None and fitted is not None and drive.motor.rating > fitted.motor.rating:
            each = " on each fan" * (fans.group.bank.size > 1)
            what = f"Fit a motor of {drive.motor.size}{each} in place of {fitted.motor.size}"
            yield step(MOTOR, what + ", and an inverter to suit it" * old.variable + ".")
        if fans.variable and not old.variable:
            yield step(INVERTER, "Fit an inverter, and check that the motor is rated for one.")
        if curve.rpm is not None and fans.top_ratio > _SAME_SPEED * old.top_ratio:
            more = show(fans.top_ratio / old.top_ratio - 1, FRACTION, 2)
            new_rpm, old_rpm = (show(curve.rpm * one.top_ratio, SHAFT_SPEED) for one in (fans, old))
            yield step(FASTER, f"Run the fan {more} faster: at up to {new_rpm}, from {old_rpm}.")


def _is_held_by_stall(scheme: Scheme, facility: Facility, at_target: Equipped) -> bool:
    falls_short = facility.solve().speed < at_target.design.circuit.set_speed
    points = (one.running for one in facility.sizing_points)
    margins = (one.stall_margin if one else 0.0 for one in points)
    least = _NEAR_THE_STALL * facility.design.selection.stall_margin
    is_near = scheme.is_widened or any(one is not None and one < least for one in margins)
    return bool(falls_short and is_near)


def _as_an_instruction(facility: Facility) -> str:
    return f"Cool the air. {facility.changes[-1].description}"
