"""The result of `select_fans`, and the documents that it writes."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from attrs import frozen

from tunnel.api.common.documents import write_pdf
from tunnel.api.common.own_units import document
from tunnel.api.common.result import StudyResult
from tunnel.api.fans.records import (
    FanDuty,
    MokraniSpeed,
    RankedFan,
    Recommendation,
    RejectedFan,
    ranked_fan,
    rejected_fan,
)
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError, argument, refuse
from tunnel.core.findings import Finding
from tunnel.core.notation import Notation, printed_as
from tunnel.core.records import deferred, optional_key
from tunnel.facility.facility import Facility
from tunnel.fans.curves.interpolation import running_curve
from tunnel.fans.operation.operating_point import Operation
from tunnel.fans.selection.purchase import Purchase, purchase
from tunnel.fans.selection.selection import Selection
from tunnel.fans.selection.shortlist import IN_CASING, Appraisal
from tunnel.files import disk
from tunnel.files.curves import writer
from tunnel.files.disk import FileName
from tunnel.files.tables.writer import write_table
from tunnel.model.design import Design
from tunnel.report.blocks import Block, Heading, Text, Title, note
from tunnel.report.content.common import losses
from tunnel.report.content.fans import procurement
from tunnel.report.content.fans import purchase as purchase_paper
from tunnel.report.content.fans import selection as content
from tunnel.report.content.fans.lines import Line, bids_and_duty, fan_and_systems


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class FanStudy(StudyResult):
    """The fans for a duty, best first.

    The figures on every fan of a large catalog are slow, and are worked out when first read.
    """

    method: str | None = optional_key()
    """The set of correlations, or None for a duty with no design."""
    calibrated: bool | None = optional_key()
    """Whether measurements correct the losses, or None for a duty with no design."""
    duty: FanDuty
    """The duty of the circuit as drawn. Each candidate has its own, with its casing and cooling."""
    mokrani: MokraniSpeed
    """The specific speed, as Mokrani takes it."""
    candidates: tuple[RankedFan, ...] = deferred(lambda study: study._ranked())
    """The best fans, and every vendor's fan that passes, best first."""
    best_in_casing: RankedFan | None = deferred(lambda study: study._best_in_casing())
    """The best fan that needs no change to the casing, if one passes."""
    rejected: tuple[RejectedFan, ...] = deferred(lambda study: study._rejected())
    """The vendors' fans that do not pass, and the generic near misses."""
    recommendation: Recommendation | None = deferred(lambda study: study._recommended())
    """The bid to buy, if any vendor's fan passes."""
    advice: tuple[str, ...]
    """What to relax, if no fan passes."""
    ranked_by: str
    """What put the best fan first: "life_cycle_cost", "yearly_energy" or "input_power"."""
    findings: tuple[Finding, ...] = deferred(lambda study: study._all_findings())
    """What is wrong or doubtful in the circuit, and then in each candidate."""
    _design: Design | None
    _resolved: Facility | None  # with the best fan
    _selection: Selection
    _specify: Callable[[], Selection]  # searches again, with no bids
    _appraisals: list[Appraisal]
    _most_shown: int
    _detail: bool
    _by_head: bool

    def _ranked(self) -> tuple[RankedFan, ...]:
        return tuple(ranked_fan(one) for one in self._appraisals if one.rank != IN_CASING)

    def _rejected(self) -> tuple[RejectedFan, ...]:
        return tuple(
            rejected_fan(one, self._selection.criteria) for one in self._selection.rejected
        )

    @cached_property
    def _purchase(self) -> Purchase:
        present = self._resolved.offers.present if self._resolved else []
        return purchase(self._selection, self._appraisals, [one.name for one in present])

    def _recommended(self) -> Recommendation | None:
        if (winner := self._purchase.winner) is None:
            return None
        return Recommendation(
            name=winner.fan.name,
            reason=purchase_paper.recommendation(self._purchase, self._selection),
            failed_clauses=tuple(one.clause for one in winner.failed),
            conditions=tuple(purchase_paper.conditions(self._purchase)),
            rivals=tuple(self._purchase.rivals),
        )

    def _best_in_casing(self) -> RankedFan | None:
        kept = self._selection.best_in_casing
        return ranked_fan(Appraisal(IN_CASING, kept, self._selection)) if kept else None

    def _all_findings(self) -> tuple[Finding, ...]:
        return (*self._findings, *content.findings_on(self._appraisals))

    @cached_property
    def _shown(self) -> list[Appraisal]:
        first, rest = self._appraisals[: self._most_shown], self._appraisals[self._most_shown :]
        return first + [one for one in rest if one.rank == IN_CASING]

    @property
    def _findings(self) -> list[Finding]:
        """The circuit's findings. What the best fan brings is listed under its name instead."""
        if self._resolved is None:
            return []
        best = self._selection.best
        fans_own = {(one.rule, one.component) for one in best.findings} if best else set()
        found = self._resolved.circuit_findings
        return [one for one in found if (one.rule, one.component) not in fans_own]

    def _about_the_facility(self) -> Iterator[Block]:
        facility = self._resolved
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
        if self._purchase.has_bids:
            yield Heading("Which bid to buy")
            yield from purchase_paper.decision(self._purchase, self._selection)
            if self._detail:
                yield from purchase_paper.against_the_clauses(self._purchase, self._selection)
        if self._appraisals and self._detail:
            yield Heading("Drive, noise and cost")
            yield from procurement.details(self._shown, *self._selection.ranking)
        elif self._appraisals:
            yield note(f"{argument('detail')} gives each fan's drive, part load, noise and cost.")
        yield from content.notes_on(self._shown, level=1)

    def bid_blocks(self) -> list[Block]:
        """Return the choice among the bids, and their clauses side by side, for the workbench."""
        return [
            *purchase_paper.decision(self._purchase, self._selection),
            *content.design_faults(self._findings),
            Heading("Each bid against the specification"),
            purchase_paper.side_by_side(self._purchase, self._selection),
        ]

    def lines(self) -> list[Line]:
        """Return curves for the page: those of any bids, or else the best fan's and the circuit's.

        A fan that passes runs at its duty's shaft speed.
        """
        if self._purchase.has_bids:
            return bids_and_duty(self._purchase, self._selection.duties.values())
        fans = self._resolved.fans if self._resolved else None
        if fans is not None:
            with suppress(InputError):  # a vendor's curve may end before it meets the circuit's
                return fan_and_systems(Operation(fans, fans.default_speed_ratio))
        return []

    @document
    def write(self, path: FileName, *, paper: str | None = None, force: bool = False) -> None:
        """Write the purchase paper as .pdf, or its table as .csv or .xlsx."""
        path = self.guarded(path, force)
        if disk.kind_of(path, "pdf", "csv", "xlsx") != "pdf":
            with printed_as(self._design.table_notation if self._design else Notation()):
                write_table(path, procurement.export_table(self._passing(path)).exported())
            return
        from tunnel.report.pages.fans import fan_study, first_pages, vendors_page

        title, design, selection = self._title(), self._design, self._selection
        pages = [
            *first_pages(title, design, selection, self._purchase, self._findings),
            *fan_study(design, selection, self._shown, self._findings, self.readouts),
            vendors_page(Heading("Fan specification"), self._specify(), design),
        ]
        write_pdf(pages, path, paper, *filter(None, [self._design]))

    @document
    def write_specification(
        self, path: FileName, *, paper: str | None = None, force: bool = False
    ) -> None:
        """Write the specification for vendors.

        A .pdf is the specification, and an .xlsx or a .csv is a blank for their curve.
        """
        path = self.guarded(path, force)
        if disk.kind_of(path, "pdf", "xlsx", "csv") != "pdf":
            writer.write_blank(self.guarded(path, force, design=True))
            return
        from tunnel.report.pages.fans import vendors_page

        title = Title("Fan specification", self._design.title if self._design else "")
        write_pdf([vendors_page(title, self._specify(), self._design)], path, paper)

    def write_curve(self, path: FileName, *, force: bool = False) -> None:
        """Write the best fan's curve, at the shaft speed of its duty."""
        best = self._passing(path)[0].fan
        writer.write_curve(running_curve(best.curve, best.point.ratio), self.guarded(path, force))

    def _passing(self, path: FileName) -> list[Appraisal]:
        refuse(not self._appraisals, f"{path}: no fan passes, so there is nothing to write")
        return self._appraisals
