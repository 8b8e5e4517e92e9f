"""Give a draft its fan and its cooling, and hold it to every check of its own report."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from attrs import evolve

from tunnel.checks.heating import HEATING
from tunnel.core import changes
from tunnel.core.errors import InputError
from tunnel.core.findings import WHOLE_CIRCUIT, Finding, passes
from tunnel.core.units import AREA, rounded
from tunnel.facility.adoption import adopted
from tunnel.facility.facility import NO_FAN, Facility
from tunnel.facility.resolve import resolve
from tunnel.fans.curves.generic import family, named_model
from tunnel.fans.drives.checks import largest_on_one_phase
from tunnel.fans.installation.install import with_placeholder_fans
from tunnel.fans.performance.offers import Offers
from tunnel.fans.selection.selection import Selection
from tunnel.fans.settings.criteria import Criteria
from tunnel.model.circuit import Circuit
from tunnel.model.design import Case, Design
from tunnel.parts import Fan, Screen
from tunnel.parts.datasheet import family_names
from tunnel.studies.new.brief import Brief
from tunnel.studies.new.drafts import Draft
from tunnel.studies.new.front_end import FIRST_SCREEN, TEST, dusty
from tunnel.studies.new.layouts import BLOWER

TIP_SPEED = "tip-speed"
OWN_LENGTH = "test-section-length"  # only a length that the user states breaks it, and that is kept
_CONFIDENCE = 0.9
_MODEL_BLOCKAGE, _MODEL_DRAG = 0.04, 1.0  # a bluff body, a little under the usual limit
_KINDS = {"closed": "closed-circuit", "open": "open-circuit", "blower": "blower"}
_SETTLED_BY_THE_FAN = (HEATING, "site")
# The power of the speed with which the figure of a rule goes.
_SPEED_POWERS = {"site": 3, "single-phase": 3, "mach": 1, TIP_SPEED: 1, "range": 1}
_A_LITTLE_SLOWER = 0.9


class Sized(NamedTuple):
    """A draft that passes every check."""

    draft: Draft
    searched: Facility  # the search that chose its fan
    facility: Facility  # of the design that is written, which names that fan

    @property
    def input_power(self) -> float:
        """The most that it draws in any case, in W."""
        return max(point.input_power for point in self.facility.sizing_points)

    @property
    def speed_factor(self) -> float:
        """Roughly how many times as fast it could run, on its supply and its fan's tips."""
        fan, supply = self.facility.fan, self.draft.circuit.site.max_power
        assert fan is not None and fan.tip_speed is not None and self.facility.fans is not None
        most, drive = supply or math.inf, self.facility.fans.group.lead.drive
        if drive is not None and drive.supply.phases == 1:
            most = min(most, largest_on_one_phase(drive.supply.voltage))
        return min(Criteria().max_tip_speed / fan.tip_speed, math.cbrt(most / self.input_power))


class Miss(NamedTuple):
    """Why a brief has no design. With no findings, no layout fits the room."""

    findings: Sequence[Finding] = ()

    @property
    def is_of_the_room(self) -> bool:
        return not self.findings

    @property
    def speed_factor(self) -> float:
        """Roughly the share of its speed at which it would pass: above 1 if it is too slow."""
        factors = [
            (one.limit / one.value) ** (1 / _SPEED_POWERS[one.rule])
            for one in self.findings
            if one.rule in _SPEED_POWERS and one.limit and one.value and not is_a_size(one)
        ]
        if not factors:
            return _A_LITTLE_SLOWER
        return float(min(factors) if min(factors) < 1 else max(factors))


def is_a_size(finding: Finding) -> bool:
    """Say whether a finding on the site is about its room. One about its supply names the fan."""
    return finding.rule == "site" and finding.component == WHOLE_CIRCUIT


def design_of(brief: Brief, draft: Draft) -> Design:
    """Return a draft as a design with its cases, whose fan is still to be chosen."""
    return Design(
        circuit=draft.circuit,
        title=f"{brief.test} {_KINDS[brief.kind]} tunnel".replace("×", "x").replace("⌀ ", ""),
        selection=Criteria(confidence=_CONFIDENCE, frequency=brief.frequency),
        cases=_cases(brief, draft.circuit),
        typed_in=brief.notation,
    )


def flaws(design: Design) -> list[Finding]:
    """Return the warnings and failures that no choice of fan or cooling would mend."""
    found = (one for circuit in design.circuits().values() for one in circuit.solve().findings)
    return _grave([one for one in found if one.rule not in _SETTLED_BY_THE_FAN])


def driven(draft: Draft, design: Design) -> Sized | Miss:
    """Return a draft's design with the best generic fan of its wheel's size, or why none passes."""
    design = evolve(design, circuit=_with_allowance(design.circuit))
    in_its_casing = evolve(design.selection, keep_casing=True, drive="variable", families=())
    searched = resolve(evolve(design, selection=in_its_casing), _offers(draft))
    if searched.fan is None:
        return Miss([_no_fan(searched.selection)])
    if grave := _grave(searched.findings):
        return Miss(grave)
    criteria = evolve(design.selection, keep_casing=searched.fan.keeps_casing)
    try:
        facility = as_written(evolve(adopted(searched), selection=criteria))
    except InputError as error:
        return Miss([Finding(NO_FAN, "fail", WHOLE_CIRCUIT, str(error))])
    if grave := _grave(facility.findings):
        return Miss(grave)
    return Sized(draft, searched, facility)


def as_written(design: Design) -> Facility:
    """Return the facility of a design that names a generic fan."""
    return resolve(design, Offers(named=named_model(design.curve)))


def _offers(draft: Draft) -> Offers:
    """Return the generic fans of a draft's wheel. Any other size would not be what is drawn."""
    names = [name for name in family_names() if not family(name).is_scroll]
    if any(fan.is_scroll for _, _, fan in draft.circuit.each(Fan)):
        names = [BLOWER]
    return Offers([family(name).scaled(diameter=draft.wheel) for name in names])


def _grave(findings: Sequence[Finding]) -> list[Finding]:
    return [one for one in findings if one.level != "info" and one.rule != OWN_LENGTH]


def _no_fan(selection: Selection | None) -> Finding:
    """Return the limit that the nearest fan misses."""
    assert selection is not None
    nearest = min(selection.rejected, key=lambda one: one.miss)
    fan, limit = nearest.candidate, selection.criteria.max_tip_speed
    if fan is not None and fan.tip_speed and fan.tip_speed > limit:
        return Finding(TIP_SPEED, "fail", fan.name, nearest.reason, fan.tip_speed, limit)
    return Finding(NO_FAN, "fail", nearest.curve.name, nearest.reason)


def _with_allowance(circuit: Circuit) -> Circuit:
    """Put a large system effect into the duty, at the top of its estimate."""
    installation = with_placeholder_fans(circuit)
    solution = installation.solve()
    if passes(installation.findings(solution)):
        return circuit
    effects = installation.effects(solution)
    loss = sum(float(one.loss) for one in effects) + math.hypot(*(one.doubt for one in effects))
    index, place, _ = next(circuit.each(Fan))
    k = loss / float(solution.stream.at(place.inlet).dynamic_pressure)
    return changes.apply(
        circuit, {("components", index, "system_effect"): math.ceil(100 * k) / 100}
    )


def _cases(brief: Brief, circuit: Circuit) -> tuple[Case, ...]:
    area, model = rounded(_MODEL_BLOCKAGE * float(brief.test.area), AREA, 2), f"{TEST}.model"
    wire = next(float(one.wire or 0) for _, _, one in circuit.each(Screen))
    return (
        Case(
            "Largest model", ((f"{model}.area", area), (f"{model}.drag_coefficient", _MODEL_DRAG))
        ),
        Case("Dusty screen", ((f"{FIRST_SCREEN}.wire", dusty(wire, brief.stock)),)),
    )
