"""One fan, on one drive, meeting the duty of every case."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
from attrs import frozen

from tunnel.checks.site import input_checks
from tunnel.core.cached import cached_property
from tunnel.core.findings import Finding, beyond, breaches
from tunnel.core.units import ANGLE, FRACTION, show
from tunnel.fans import drive as drives
from tunnel.fans import noise
from tunnel.fans.bank import Bank
from tunnel.fans.blend import shape_at
from tunnel.fans.casing import fan_sections
from tunnel.fans.criteria import Criteria
from tunnel.fans.curve import FanCurve
from tunnel.fans.drive import Drive
from tunnel.fans.fan_set import Demand, FanSet, Running
from tunnel.fans.installation import Installation, findings_as_drawn, install

_STANDARD_WHEEL_TIP_SPEED = 125.0
_LOAD_SAMPLES = 9
_ROUNDING = 1e-9
_SLIP_ALLOWANCE = 1.1  # the smallest motors turn a tenth slower than the largest


@frozen(kw_only=True, slots=False)
class Candidate:
    """The figures are those of the hardest case. Shaft and motor are one fan's."""

    fans: FanSet
    variable: bool  # in speed
    points: tuple[Running, ...]
    cases: Mapping[str, Installation]  # none, for a duty with no circuit
    margin: float  # on the method's sum, in its points
    concessions: tuple[Finding, ...] = ()  # limits that it misses by a little

    @property
    def curve(self) -> FanCurve:
        return self.fans.lead.curve

    @property
    def drive(self) -> Drive | None:
        """None if its curve gives no power, and no motor is quoted."""
        return self.fans.lead.drive

    @property
    def bank(self) -> Bank:
        return self.fans.bank

    @property
    def installation(self) -> Installation | None:
        return next(iter(self.cases.values()), None)

    @property
    def name(self) -> str:
        return self.curve.name

    @property
    def point(self) -> Running:
        return max(self.points, key=lambda point: point.flow * point.pressure)

    @property
    def diameter(self) -> float | None:
        return self.curve.diameter

    @property
    def rpm(self) -> float | None:
        return self.point.lead.rpm

    @property
    def top(self) -> Running:
        """The case of highest shaft speed."""
        return max(self.points, key=lambda point: point.ratio)

    @property
    def specific_speed(self) -> float | None:
        return None if self.rpm is None else self.point.duty.specific_speed(self.rpm)

    @property
    def pressure(self) -> float:
        """The total pressure that all the fans must give, margin included."""
        return self.point.pressure

    @property
    def surplus(self) -> float:
        """The pressure to spare in the tightest case, which must be throttled away."""
        return min(point.given / point.pressure for point in self.points) - 1

    @property
    def efficiency(self) -> float | None:
        return self.point.efficiency

    @property
    def shaft_power(self) -> float | None:
        return self.point.lead.shaft_power

    @property
    def motor_power(self) -> float | None:
        return self.drive.motor.rating if self.drive else None

    @property
    def motor_label(self) -> str:
        return "not known" if self.drive is None else str(self.drive.motor)

    @property
    def drive_label(self) -> str:
        return str(self.drive or ("variable speed" if self.variable else "fixed speed"))

    @property
    def input_power(self) -> float | None:
        """Electrical, for all the fans."""
        return self.point.input_power

    @property
    def highest_input(self) -> float | None:
        """In any case."""
        return max(filter(None, (point.input_power for point in self.points)), default=None)

    @property
    def tip_speed(self) -> float | None:
        return self.top.lead.tip_speed

    @property
    def stall_margin(self) -> float | None:
        margins = [point.stall_margin for point in self.points if point.stall_margin is not None]
        return min(margins, default=None)

    @property
    def sound(self) -> noise.Sound | None:
        return noise.sound_of(self.curve, self.point.lead, self.bank.size)

    @property
    def quoted(self) -> list[str]:
        """Which of its figures are its vendor's. The rest are our estimates."""
        curve = self.curve
        stated = {
            "input_power": curve.input_power,
            "motor_power": curve.motor_power,
            "max_rpm": curve.max_rpm,
            "sound": curve.sound_power,
        }
        return [name for name, figure in stated.items() if figure is not None]

    @property
    def changes(self) -> list[str]:
        """The parts that are reshaped for it."""
        changes = self.installation.changes if self.installation else ()
        return list(dict.fromkeys(change.name for change in changes))

    @property
    def keeps_casing(self) -> bool:
        """Whether it steps into the casing as drawn, where a transition could have met it."""
        if self.installation is None or self.changes:
            return False
        return bool(install(self.installation.drawn, self.fans.units, Criteria()).changes)

    @cached_property
    def findings(self) -> list[Finding]:
        installed = self.installation
        if installed is None:
            return list(self.concessions)
        supply = breaches(input_checks(installed.drawn, "Fan", self.highest_input))
        beside = installed.findings(installed.solve())
        return [*supply, *installed.broken_rules(), *self.concessions, *beside]

    @cached_property
    def broken_rules(self) -> list[Finding]:
        """Its warnings and failures, but for those that the drawing has with any fan."""
        found = [one for one in self.findings if one.level != "info"]
        if self.installation is None or not found:
            return found
        return beyond(found, findings_as_drawn(self.installation.drawn))

    @property
    def is_another_type(self) -> bool:
        """Whether its wheel is of another type than that for which its section is drawn."""
        sections = fan_sections(self.installation.drawn) if self.installation else []
        if not sections or self.curve.build.wheel is None:
            return False
        drawn = sections[self.fans.lead_index][2]
        return self.curve.build.wheel != ("centrifugal" if drawn.is_scroll else "axial")

    def same_as(self, other: "Candidate") -> bool:
        same_wheel = (self.name, self.diameter) == (other.name, other.diameter)
        return same_wheel and self.drive == other.drive and self.points == other.points

    @property
    def notes(self) -> list[str]:
        curve, ratio = self.curve, self.point.ratio
        notes = [
            *curve.warnings,
            *curve.notes,
            *(self.installation.notes if self.installation else ()),
        ]
        if curve.pitches and curve.blade_angle is not None:
            notes.append(f"Its blades are set at {show(curve.blade_angle, ANGLE, 3)}.")
        if curve.generic and (self.tip_speed or 0) > _STANDARD_WHEEL_TIP_SPEED:
            notes.append("Its tip speed calls for a heavy-duty wheel.")
        if not curve.generic and curve.max_rpm is None and ratio > 1.001:
            notes.append("It runs faster than its curve. Ask the vendor for its highest speed.")
        if curve.rpm is None:
            notes.append(
                f"It runs at {show(ratio, FRACTION, 3)} of its curve's speed, which is not stated."
            )
        if not curve.generic:
            notes.append(input_basis(curve))
        if not curve.generic and (sound := self.sound):
            notes.append(f"Its noise is {sound.basis}.")
        if not self.variable:
            notes.append(
                f"Its speed is fixed. It has {show(self.surplus, FRACTION, 2)} of pressure to "
                "spare, and any lower test speed needs a throttle."
            )
        return notes + ([self.drive.motor.note] if self.drive and self.drive.motor.note else [])


def input_basis(curve: FanCurve) -> str:
    if curve.power is None:
        return "Its curve gives no power, so its input and its motor's load are not known."
    if curve.input_power is None:
        return (
            "Its electrical input is our estimate, from its shaft power and a usual "
            "motor and drive."
        )
    return (
        "Its electrical input is the vendor's, scaled to its speed. A separate inverter "
        "adds about 5 %."
    )


def highest_load(
    fans: FanSet, demands: Mapping[str, Demand], ratios: Mapping[str, float], margin: float
) -> float:
    """The shaft power at its top speed, from the hardest case to the easiest with no margin."""
    top, abreast = max(ratios.values()), fans.bank.abreast
    inflows = {case: demand.inflows[fans.lead_index] for case, demand in demands.items()}
    similar = [float(inflows[case].flow) / abreast / ratio for case, ratio in ratios.items()]
    shape = shape_at(fans.lead.curve, top)
    freest = max(similar) * math.sqrt(1 + margin)
    flows = np.clip(np.linspace(min(similar), freest, _LOAD_SAMPLES), *shape.span)
    densest = max(float(inflow.density) for inflow in inflows.values())
    return float(np.max(shape.power_at(flows))) * top**3 * densest / shape.density


def drive_options(
    fans: FanSet,
    demands: Mapping[str, Demand],
    criteria: Criteria,
    cases: Mapping[str, Installation],
) -> Iterator[Candidate]:
    """The fans on each drive with which they meet every demand."""
    curve, supply = fans.lead.curve, criteria.supply

    def candidate(ratios: Mapping[str, float], drive: Drive | None, variable: bool) -> Candidate:
        drive = drive and drives.with_quoted_efficiency(drive, curve)
        driven = fans.with_lead(drive=drive)
        points = tuple(driven.running(demands[case], ratio, case) for case, ratio in ratios.items())
        return Candidate(
            fans=driven, variable=variable, points=points, cases=cases, margin=criteria.margin
        )

    def sizing_power(ratios: Mapping[str, float]) -> float:
        return highest_load(fans, demands, ratios, criteria.margin) * (1 + criteria.motor_margin)

    needed = {case: ratio for case, demand in demands.items() if (ratio := fans.ratio_for(demand))}
    if criteria.drive != "direct" and len(needed) == len(demands):
        drive = drives.quoted_drive(curve, supply, inverter=True)
        if drive is None and curve.power is not None:
            drive = drives.variable_drive(
                sizing_power(needed), curve.rpm, max(needed.values()), supply
            )
        yield candidate(needed, drive, variable=True)
    if criteria.drive == "variable":
        return

    def meets(ratio: float) -> bool:
        return all(
            fans.cover(demand, ratio, stable=True)
            and fans.supply(demand, ratio) >= demand.pressure * (1 - _ROUNDING)
            for demand in demands.values()
        )

    if curve.motor_power is not None or curve.power is None:
        if meets(1.0):
            yield candidate(
                dict.fromkeys(demands, 1.0),
                drives.quoted_drive(curve, supply, inverter=False),
                False,
            )
        return

    def is_near(ratio: float) -> bool:
        """Where an inverter is allowed, a generic fan far too fast for its duty is not listed."""
        if len(needed) < len(demands):
            return True
        least = max(needed.values())
        most = least * math.sqrt(1 + criteria.max_surplus) * _SLIP_ALLOWANCE
        return ratio >= least and (ratio <= most or criteria.drive == "direct" or not curve.generic)

    for drive in drives.fixed_drives(
        curve, meets, lambda ratio: sizing_power(dict.fromkeys(demands, ratio)), supply, is_near
    ):
        yield candidate(dict.fromkeys(demands, drive.rated_ratio), drive, variable=False)
