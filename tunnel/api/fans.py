"""Choose a fan."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, check_single, optional, value, with_keys
from tunnel.api.common.curves import Curve, all_vendors
from tunnel.api.common.documents import write_pdf
from tunnel.api.common.result import Answer
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError, argument, refuse
from tunnel.core.findings import Finding
from tunnel.core.records import pluck
from tunnel.core.units import DENSITY, FLOW, PRESSURE
from tunnel.facility.facility import Facility
from tunnel.facility.resolve import resolve
from tunnel.fans.curves.generic import family
from tunnel.fans.curves.interpolation import running_curve
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.operation.operating_point import Operation
from tunnel.fans.selection.search import select_for_duty
from tunnel.fans.selection.selection import Selection
from tunnel.fans.selection.shortlist import IN_CASING, Appraisal, check_prices, shortlist
from tunnel.fans.settings.criteria import Criteria
from tunnel.files import disk
from tunnel.files.curves import writer
from tunnel.files.disk import FileName
from tunnel.files.tables.writer import write_table
from tunnel.files.text.unit_names import is_head
from tunnel.model.design import Design
from tunnel.parts.datasheet import family_names
from tunnel.physics.constants import STANDARD_AIR_DENSITY
from tunnel.report.blocks import Block, Heading, Text, Title, note
from tunnel.report.content.common import losses
from tunnel.report.content.common.facility import in_brief
from tunnel.report.content.fans import procurement
from tunnel.report.content.fans import selection as content
from tunnel.report.content.fans.lines import Line, fan_and_systems

_MOST_SHOWN = 25


def select_fans(
    design: Design | None = None,
    *,
    curves: Sequence[Curve] = (),
    flow: Quantity = None,
    pressure: Quantity = None,
    density: Quantity = None,
    top: int = 5,
    detail: bool = False,
    **selection: Any,
) -> "FanStudy":
    """Rank fans for a design, or for a `flow` at a total `pressure`.

    `curves` join the generic families. `selection` takes the keys of a design's [selection].
    With `detail`, a notebook shows each fan's drive, noise and cost too.

    >>> study = tunnel.select_fans(tunnel.load("teaching-tunnel"), margin=0.2)
    >>> round(study.duty.flow, 1), round(study.duty.pressure)
    (14.4, 268)
    """
    refuse(top < 1, f"{argument('top')}: must be at least 1")
    if design is not None:
        check_single(design)
        given = any(one is not None for one in (flow, pressure, density))
        refuse(given, "give a design or a duty, not both")
    criteria = with_keys(Criteria() if design is None else design.selection, selection)
    vendors = all_vendors(design, curves, criteria.catalog)
    offers, facility = vendors.offers(criteria).with_present_ranked(), None
    if design is None:
        refuse(criteria.keep_casing, f"{argument('keep_casing')} needs a design")
        chosen = select_for_duty(_duty(flow, pressure, density), criteria, offers.curves)
    else:
        check_prices(
            design.cost, [one.name for one in (*offers.curves, *map(family, family_names()))]
        )
        facility = resolve(evolve(design, selection=criteria), offers, choose=True)
        assert facility.selection is not None
        chosen = facility.selection
    # Mokrani's specific speed is defined on a head, so a duty given as one asks for it.
    by_head = design.circuit.method == "mokrani" if design else is_head(str(pressure))
    return FanStudy(
        design,
        facility,
        chosen,
        shortlist(chosen, top),
        max(top, _MOST_SHOWN),
        detail,
        by_head,
        **vendors.provenance,
    )


def _duty(flow: Quantity, pressure: Quantity, density: Quantity) -> Duty:
    if flow is None or pressure is None:
        raise InputError(f"give a design, or both {argument('flow')} and {argument('pressure')}")
    air = optional("density", density, DENSITY) or STANDARD_AIR_DENSITY
    return Duty(
        value("flow", flow, FLOW, density=air),
        value("pressure", pressure, PRESSURE, density=air),
        air,
    )


@frozen(eq=False, repr=False)
class FanStudy(Answer):
    _design: Design | None
    _facility: Facility | None  # with the best fan
    _selection: Selection
    _appraisals: list[Appraisal]
    _most_shown: int
    _detail: bool
    _by_head: bool

    def __attrs_post_init__(self) -> None:
        """The figures on every fan of a large catalog are slow, and wait until they are read."""

    @cached_property
    def _shown(self) -> list[Appraisal]:
        first, rest = self._appraisals[: self._most_shown], self._appraisals[self._most_shown :]
        return first + [one for one in rest if one.rank == IN_CASING]

    @property
    def _findings(self) -> list[Finding]:
        """Those of the circuit. What the best fan brings is listed under its name instead."""
        if self._facility is None:
            return []
        best = self._selection.best
        fans_own = {(one.rule, one.component) for one in best.findings} if best else set()
        found = self._facility.circuit_findings
        return [one for one in found if (one.rule, one.component) not in fans_own]

    def _about_the_facility(self) -> Iterator[Block]:
        facility = self._facility
        if facility is not None and facility.cooling is not None:
            yield Text(f"{facility.changes[-1].description} Each fan's duty includes it.")
        if facility is not None and (present := facility.offers.present):
            yield Text(
                f"The design names its own fan, {present[0].name}. The other studies keep that "
                "fan until another is adopted."
            )

    def _left_off(self) -> Iterator[Block]:
        if more := len(self._appraisals) - len(self._shown):
            yield note(f"{more} more fans pass. The JSON and the exported table have them all.")

    def figures(self) -> dict[str, Any]:
        design, selection = self._design, self._selection
        share, rpm = selection.drawn_share, selection.two_pole_rpm
        kept = selection.best_in_casing
        return {
            **(design.circuit.basis if design else {}),
            "duty": pluck(selection.drawn_duty, "flow pressure density head")
            | {"margin": selection.criteria.margin, "confidence": selection.confidence},
            "mokrani": {
                "rpm": rpm,
                "n_s": share.mokrani_specific_speed(rpm),
                "axial_band": share.axial_band,
            },
            "candidates": [_candidate(one) for one in self._appraisals if one.rank != IN_CASING],
            "best_in_casing": kept and _candidate(Appraisal(IN_CASING, kept, selection)),
            "rejected": [
                pluck(one.curve, "name diameter") | {"reason": one.reason}
                for one in selection.rejected
            ],
            "advice": selection.advice,
            "ranked_by": selection.ranking.basis(selection.best),
            "findings": [*self._findings, *content.findings_on(self._appraisals)],
        }

    def _title(self) -> Title:
        if self._design is None:
            return Title("A given duty", "The duty is taken as given, with no circuit.")
        return losses.title(self._design)

    def blocks(self) -> Iterator[Block]:
        yield self._title()
        yield Text(content.verdict(self._selection, self._appraisals), "verdict")
        yield from self._about_the_facility()
        yield from content.design_faults(self._findings)
        yield from content.duty(self._selection)
        if self._detail or self._by_head:
            yield content.specific_speed(self._selection)
        yield from content.candidates(self._selection, self._shown)
        yield from self._left_off()
        yield from content.near_misses(self._selection)
        if self._appraisals and self._detail:
            yield Heading("Drive, noise and cost")
            yield from procurement.details(self._shown, *self._selection.ranking)
        elif self._appraisals:
            yield note(f"{argument('detail')} gives each fan's drive, part load, noise and cost.")
        yield from content.notes_on(self._shown, level=1)

    def facility_blocks(self) -> list[Block]:
        """Return the verdict on the tunnel with the best fan, for the workbench to show."""
        return [] if self._facility is None else list(in_brief(self._facility))

    def lines(self) -> list[Line]:
        """Of the best fan at the shaft speed of its duty, for the workbench to draw."""
        fans = self._facility.fans if self._facility else None
        if fans is not None:
            with suppress(InputError):  # a vendor's curve may end before it meets the circuit's
                return fan_and_systems(Operation(fans, fans.default_speed_ratio))
        return []

    def write(self, path: FileName, *, paper: str = "a4", force: bool = False) -> None:
        """The study as .pdf, or its table as .csv or .xlsx."""
        path = self.guarded(path, force)
        if disk.kind_of(path, "pdf", "csv", "xlsx") != "pdf":
            write_table(path, procurement.export_table(self._passing(path)).exported())
            return
        from tunnel.report.pages.fans import fan_study

        pages = fan_study(
            self._title(), self._design, self._selection, self._shown, self._findings, self.readouts
        )
        write_pdf(pages, path, paper, *filter(None, [self._design]))

    def write_specification(
        self, path: FileName, *, paper: str = "a4", force: bool = False
    ) -> None:
        """For vendors: as .pdf; or a blank table for their curve, as .xlsx or .csv."""
        path = self.guarded(path, force)
        if disk.kind_of(path, "pdf", "xlsx", "csv") != "pdf":
            writer.write_blank(self.guarded(path, force, design=True))
            return
        from tunnel.report.pages.fans import vendors_page

        title = Title("Fan specification", self._design.title if self._design else "")
        write_pdf([vendors_page(title, self._selection, self._design)], path, paper)

    def write_curve(self, path: FileName, *, force: bool = False) -> None:
        """The best fan's curve, at the shaft speed of its duty."""
        best = self._passing(path)[0].fan
        writer.write_curve(running_curve(best.curve, best.point.ratio), self.guarded(path, force))

    def _passing(self, path: FileName) -> list[Appraisal]:
        refuse(not self._appraisals, f"{path}: no fan passes, so there is nothing to write")
        return self._appraisals


def _candidate(one: Appraisal) -> dict[str, Any]:
    fan, sound, drive = one.fan, one.sound, one.fan.drive
    return {
        **pluck(
            fan, "name diameter rpm specific_speed pressure efficiency shaft_power motor_power"
        ),
        **pluck(fan, "tip_speed stall_margin input_power notes quoted changes findings"),
        **pluck(fan.point, "flow junction_loss"),
        **pluck(fan.point.lead, "torque density compressibility"),
        **pluck(fan.curve, "generic blade_angle"),
        "chance": one.chance,
        "margin": fan.margin,
        "count": fan.bank.size,
        "drive": "variable" if fan.variable else "direct",
        "belt": drive and drive.belt,
        "poles": drive and drive.motor.poles,
        "efficiency_class": drive.motor.efficiency_class
        if drive and not drive.motor.quoted
        else None,
        "part_load": [{"share": share, "input_power": p} for share, p in one.part_loads.items()],
        **pluck(one.compliance, "fan_energy_index best_efficiency eu_minimum meets_eu"),
        "sound": sound and pluck(sound, "levels a_weighted blade_frequency band"),
        **pluck(one.economics, "yearly_energy yearly_cost price life_cycle_cost"),
        "cases": [
            {"name": point.case}
            | pluck(point, "flow pressure stall_margin")
            | pluck(point.lead, "rpm shaft_power")
            for point in fan.points
        ],
    }
