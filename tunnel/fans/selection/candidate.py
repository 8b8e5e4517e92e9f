"""One fan, on one drive, meeting the duty of every case."""

from collections.abc import Mapping

from attrs import evolve, frozen

from tunnel.checks.noise import loudest, noise_checks
from tunnel.checks.site import input_checks
from tunnel.circuit.sound.budget import Budget
from tunnel.core.cached import cached_property
from tunnel.core.findings import Check, Finding, beyond, breaches
from tunnel.core.units import ANGLE, FRACTION, show
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.drives.drive import Drive
from tunnel.fans.installation.casing import fan_sections
from tunnel.fans.installation.install import findings_with_any_fan, install
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.operation.cautions import cautions
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.sound import budget_of, heard_at
from tunnel.fans.performance import noise
from tunnel.fans.performance.fan_group import FanGroup, Running
from tunnel.fans.performance.section_fans import input_basis
from tunnel.fans.settings.arrangement import Bank
from tunnel.fans.settings.criteria import Criteria
from tunnel.fans.settings.supply import Supply

_STANDARD_WHEEL_TIP_SPEED = 125.0


@frozen(kw_only=True, slots=False)
class Candidate:
    """One fan on one drive, in SI.

    Its figures are those of the hardest case, and shaft and motor are one fan's.
    """

    group: FanGroup
    supply: Supply
    variable: bool  # whether an inverter sets its speed
    points: tuple[Running, ...]
    cases: Mapping[str, Installation]  # empty for a duty with no circuit
    margin: float  # the fraction that its points add to the method's sum
    concessions: tuple[Finding, ...] = ()  # limits that it misses by a little

    @property
    def curve(self) -> FanCurve:
        return self.group.lead.curve

    @property
    def drive(self) -> Drive | None:
        """The drive, or None if its curve gives no power and no motor is quoted."""
        return self.group.lead.drive

    @property
    def bank(self) -> Bank:
        return self.group.bank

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
        """The electrical input of all the fans, in W."""
        return self.point.input_power

    @property
    def highest_input(self) -> float | None:
        """The highest electrical input in any case, in W."""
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
        """The names of the figures that are its vendor's. The rest are our estimates."""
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
        return list(self.installation.changed_parts) if self.installation else []

    @property
    def keeps_casing(self) -> bool:
        """Whether it steps into the casing as drawn, where a transition could have met it."""
        if self.installation is None or self.changes:
            return False
        return bool(install(self.installation.drawn, self.group.sections, Criteria()).changes)

    @cached_property
    def findings(self) -> list[Finding]:
        installed = self.installation
        if installed is None:
            return [*self.concessions, *self.cautions]
        supply = breaches(input_checks(installed.drawn, "Fan", self.highest_input))
        beside = installed.findings(installed.solve())
        of_the_site = [*supply, *breaches(self.noise_checks)]
        return [*of_the_site, *installed.broken_rules(), *self.concessions, *self.cautions, *beside]

    @cached_property
    def noise_budget(self) -> Budget | None:
        """The tunnel's sound with this fan in the loudest case, if the design limits that."""
        if not any(one.circuit.noise.has_a_limit for one in self.cases.values()):
            return None
        fans, heard = as_installed(self, Criteria()), dict[str, Budget]()
        for rated in self.points:
            # As its facility would have it: on the expected loss, if that is on its curve.
            expected = heard_at(fans, rated.case)
            if budget := expected or budget_of(self.cases[rated.case], self.group, rated):
                heard[rated.case] = budget
        return heard[loudest(heard)] if heard else None

    @property
    def noise_checks(self) -> list[Check]:
        return list(noise_checks(self.noise_budget)) if self.noise_budget else []

    @cached_property
    def cautions(self) -> list[Finding]:
        """What is doubtful about its curve and its drive, in its hardest case."""
        point = self.point
        place, fixed = self.cases.get(point.case, self.installation), not self.variable
        return list(cautions(self.name, self.group, point, place, self.supply, on_the_mains=fixed))

    @cached_property
    def broken_rules(self) -> list[Finding]:
        """Its warnings and failures, but for those that the drawing has with any fan."""
        found = [one for one in self.findings if one.level != "info"]
        if self.installation is None or not found:
            return found
        return beyond(found, findings_with_any_fan(self.installation.drawn))

    @property
    def is_another_type(self) -> bool:
        """Whether its wheel is of another type than that for which its section is drawn."""
        sections = fan_sections(self.installation.drawn) if self.installation else []
        if not sections or self.curve.build.wheel is None:
            return False
        drawn = sections[self.group.lead_index][2]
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


def as_installed(fan: Candidate, criteria: Criteria) -> InstalledFans:
    """Return a fan with the casing, the drive and the top speed that its selection gave it."""
    # A fan that keeps the drawn casing must keep it in any circuit that it is moved to.
    criteria = evolve(
        criteria, margin=fan.margin, keep_casing=criteria.keep_casing or fan.keeps_casing
    )
    return InstalledFans(
        group=fan.group,
        criteria=criteria,
        cases=fan.cases,
        default_speed_ratio=fan.top.ratio,
        top_ratio=fan.top.ratio,
        top_limit="the shaft speed of its duty",
        variable=fan.variable,
        sized=True,
    )
