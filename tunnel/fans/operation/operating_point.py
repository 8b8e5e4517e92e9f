"""What given fans do in a given circuit, at one shaft speed."""

from collections.abc import Iterator

from attrs import frozen

from tunnel.checks.all_rules import circuit_findings
from tunnel.checks.heating import heating_checks, unbounded_heating
from tunnel.checks.noise import noise_checks
from tunnel.checks.site import input_checks
from tunnel.circuit.basis import EXPECTED
from tunnel.circuit.heat import HeatBalance
from tunnel.circuit.scatter import percentiles
from tunnel.circuit.solution import Solution
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError
from tunnel.core.findings import Check, Finding, at_least, at_most, breaches, most_severe_first
from tunnel.core.units import FRACTION, POWER, SHAFT_SPEED, SPEED, show
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.installation.clearance import clashes
from tunnel.fans.installation.installed_circuit import Budget, Installation
from tunnel.fans.operation.cautions import cautions
from tunnel.fans.operation.installed_fans import InstalledFans, tip_speed_limit
from tunnel.fans.operation.margin import margins_needed
from tunnel.fans.operation.sound import budget_of
from tunnel.fans.operation.suction import Suction, behind_the_pump, suction_of
from tunnel.fans.operation.system_curve import Crossing, crossings, speeds_up_to, system_curve
from tunnel.fans.operation.tolerance import tolerance_at
from tunnel.fans.performance.fan_group import Demand, Running
from tunnel.fans.performance.section_fans import FanState, SectionFans, input_basis

FAN = "Fan"
_PLOTTED = 120
_SAME_SPEED = 1.001  # of the curve's


@frozen(slots=False)
class Operation:
    """Installed fans at one shaft speed, which `ratio` gives over their curve's."""

    fans: InstalledFans
    ratio: float

    @cached_property
    def crossings(self) -> list[Crossing]:
        return crossings(self.fans.installation, self.fans.group, self.ratio)

    @cached_property
    def point(self) -> Running:
        """The operating point: the stable crossing of highest flow."""
        settled = [one for one in self.crossings if one.stable][-1]
        return self.fans.group.running(settled.demand, self.ratio)

    @cached_property
    def solution(self) -> Solution:
        return self.fans.installation.solve(self.point.speed)

    @cached_property
    def expected_speeds(self) -> list[float | None]:
        """The 5th, 50th and 95th percentile of the speed once built, in m/s.

        They are None off the fan's curve.
        """
        installation, point = self.fans.installation, self.point
        demand = installation.demand(self.solution)
        tolerance = tolerance_at(self.fans.group, installation, demand, self.ratio)
        margins = margins_needed(installation, point.speed, tolerance.on_pressure_alone())
        least, _, most = percentiles(margins)
        low, median, high = map(
            self._speed_with, (most, float(self.solution.excess(EXPECTED)), least)
        )
        if median is None:
            return [low, median, high]
        return [
            low and tolerance.widened(low, median),
            median,
            high and tolerance.widened(high, median),
        ]

    def _speed_with(self, margin: float) -> float | None:
        try:
            return self.fans.settles_at(self.ratio, margin=margin).speed
        except InputError:
            return None

    @cached_property
    def suction(self) -> Suction | None:
        """A pump's suction heads, or None for a fan."""
        curve = self.fans.curve
        return suction_of(curve, self.point.lead, self.solution) if curve.is_pump else None

    @property
    def name(self) -> str:
        return self.fans.curve.noun.capitalize()

    @property
    def budget(self) -> Budget:
        return self.fans.installation.budget(self.solution)

    @property
    def names(self) -> list[str]:
        """The names of the fan sections."""
        sections = self.fans.installation.drawn.fans
        return [place.name for place in sections] if sections[1:] else [self.name]

    @property
    def _variants(self) -> dict[str, tuple[Installation, float]]:
        """Each case and its extra loss, then the design as drawn with its margin."""
        installed, margin = self.fans, self.fans.criteria.margin
        variants = {name: (one, 0.0) for name, one in installed.cases.items()}
        if margin:
            variants[f"With {show(margin, FRACTION)} more loss"] = (installed.installation, margin)
        return variants

    @property
    def system_curves(self) -> dict[str, Demand]:
        flow = max(float(flows[-1]) for flows in self.fans.group.flows(self.ratio))
        return {
            name: system_curve(one, speeds_up_to(one, flow, _PLOTTED), extra)
            for name, (one, extra) in self._variants.items()
        }

    @cached_property
    def cases(self) -> dict[str, Running | None]:
        """Where the fans run in each other case, and with the margin.

        A point is None where the curves do not cross.
        """
        found: dict[str, Running | None] = {}
        for name, (installation, extra) in list(self._variants.items())[1:]:
            try:
                found[name] = self.fans.settles_at(self.ratio, installation, extra)
            except InputError:
                found[name] = None
        return found

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        sections = self.fans.group.sections
        checks = list(input_checks(self.solution.circuit, FAN, self.point.input_power))
        for name, section, state in zip(self.names, sections, self.point.states, strict=True):
            checks += self._checks(name, section, state)
        for case, point in self.cases.items():
            for section, state in zip(sections, point.states if point else (), strict=False):
                checks += [
                    one
                    for one in self._checks(case, section, state)
                    if one.rule in ("stall", "motor")
                ]
        installed = self.fans.installation.findings(self.solution)
        circuit, heat = self.solution.circuit, heat_from(self.solution, self.point)
        heat = heat or self.solution.heat
        checks += heating_checks(circuit, heat)
        if circuit.noise.has_a_limit:
            budget = budget_of(self.fans.installation, self.fans.group, self.point)
            checks += noise_checks(budget) if budget else ()
        found = [*breaches(checks), *self._notes(), *installed, *unbounded_heating(circuit, heat)]
        found += behind_the_pump(self.fans.curve, self.solution, circuit_findings(self.solution))
        return most_severe_first(dict.fromkeys(found))

    def _checks(self, name: str, section: SectionFans, state: FanState) -> Iterator[Check]:
        installed, criteria = self.fans, self.fans.criteria
        if state.stall_margin is not None:
            advice = "Use a smaller or a higher-pressure fan, or cut the circuit's loss."
            limits = (
                at_least(criteria.stall_margin, "warning", f"The fan is near stall. {advice}"),
                at_least(0.0, "fail", f"The fan is in stall. {advice}"),
            )
            yield Check("stall", name, "Stall margin", state.stall_margin, limits, FRACTION)
        for rule, subject, value, limit, dimension in (
            (
                "tip-speed",
                "Tip speed",
                state.tip_speed,
                tip_speed_limit(section.curve, criteria),
                SPEED,
            ),
            ("shaft-speed", "Shaft speed", state.rpm, max_rpm(installed, section), SHAFT_SPEED),
            (
                "motor",
                "Shaft power",
                state.shaft_power,
                available_power(installed, section, state.ratio),
                POWER,
            ),
        ):
            if value is not None and limit is not None:
                yield Check(
                    rule,
                    name,
                    subject,
                    value,
                    (at_most(limit, "fail", _advice(rule, section, state)),),
                    dimension,
                )

    def _notes(self) -> Iterator[Finding]:
        installed, installation = self.fans, self.fans.installation
        for clash in clashes(installation, installed.group.sections, installed.criteria):
            yield clash.finding(FAN)
        yield from several_crossings(self.name, self.crossings)
        yield from cautions(
            self.name,
            installed.group,
            self.point,
            installation,
            installed.supply,
            on_the_mains=not installed.variable,
        )
        for name, point in self.cases.items():
            if point is None:
                message = "The fan has no stable point on its curve. Choose another fan."
                yield Finding("stall", "warning", name, message)
        for name, section in zip(self.names, installed.group.sections, strict=True):
            yield from self._notes_on(name, section)
        yield from (Finding("curve", "info", FAN, text) for text in installed.notes)
        yield from (Finding("installation", "info", FAN, text) for text in installation.notes)

    def _notes_on(self, name: str, section: SectionFans) -> Iterator[Finding]:
        curve = section.curve
        if section.bank.abreast > 1 and curve.stall_flow is not None:
            message = "Fans in parallel are taken to share the flow equally. Start them together."
            yield Finding("parallel", "info", name, message)
        yield from overspeed(name, curve, section.speed_ratio(self.ratio))
        yield from (Finding("curve", "warning", name, text) for text in curve.warnings)
        notes = [*curve.notes, *([] if curve.generic else [input_basis(curve)])]
        notes += ["It has its own curve, and keeps that curve's speed."] * section.fixed_speed
        yield from (Finding("curve", "info", name, text) for text in notes)


def _advice(rule: str, section: SectionFans, state: FanState) -> str:
    if rule == "motor" and section.drive is not None and state.ratio < section.drive.rated_ratio:
        return "Below its rated speed, a motor gives only its rated torque. Run slower."
    return "Run slower."


def max_rpm(installed: InstalledFans, section: SectionFans) -> float | None:
    """Return the highest shaft speed, in rpm, that the vendor, the design and the drive allow."""
    criteria, by_inverter = installed.criteria, None
    if criteria.max_frequency and section.curve.rpm and not section.fixed_speed:
        ratio = installed.ratio_on(criteria.max_frequency)
        by_inverter = ratio and ratio * section.curve.rpm
    return min(filter(None, (section.curve.max_rpm, criteria.max_rpm, by_inverter)), default=None)


def available_power(installed: InstalledFans, section: SectionFans, ratio: float) -> float | None:
    """Return the most power at a fan's shaft, in W, or None if its motor is not known."""
    if (drive := section.drive) is None:
        return section.curve.motor_power
    is_known = drive.motor.quoted or (installed.sized and not section.fixed_speed)
    return drive.available_power(ratio) if is_known else None


def heat_from(solution: Solution, point: Running) -> HeatBalance | None:
    """Return the balance under the fans' own power, or None if their curve gives none.

    A motor in the stream adds its loss, and that of its drive, which errs high.
    """
    in_stream = solution.circuit.heat.motor_in_stream
    load = point.input_power if in_stream and point.input_power else point.shaft_power
    return None if load is None else solution.heat_under(load)


def overspeed(name: str, curve: FanCurve, ratio: float) -> Iterator[Finding]:
    """Yield a warning if a vendor's fan runs faster than any speed that is quoted for it."""
    if curve.is_real and curve.max_rpm is None and ratio > _SAME_SPEED:
        message = "It runs faster than its curve. Ask the vendor for its highest speed."
        yield Finding("shaft-speed", "warning", name, message)


def several_crossings(name: str, found: list[Crossing]) -> Iterator[Finding]:
    """Yield a warning if a fan's curve crosses the circuit's more than once."""
    if len(found) > 1:
        message = (
            f"The curves cross {len(found)} times, so the fan may settle at a lower flow or hunt "
            "between two. The stable crossing of highest flow is the one quoted."
        )
        yield Finding("crossings", "warning", name, message)
