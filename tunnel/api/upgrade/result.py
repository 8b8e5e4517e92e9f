"""The result of `upgrade`, and the files that it writes."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from attrs import frozen

from tunnel.api.common.documents import write_pdf
from tunnel.api.common.own_units import document
from tunnel.api.common.result import StudyResult
from tunnel.api.upgrade.records import PresentSpeed, UpgradeOption
from tunnel.core.errors import argument, refuse
from tunnel.core.units import SPEED, show
from tunnel.files import disk
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.model.figures import ByMethod
from tunnel.report.blocks import Block, Heading, Text
from tunnel.report.content.common import losses
from tunnel.report.content.upgrade.options import each_option, options
from tunnel.report.content.upgrade.today import basis, today
from tunnel.studies.upgrade.options import Upgrade

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@frozen(kw_only=True, eq=False, repr=False)
class UpgradeStudy(StudyResult, ByMethod):
    """What it takes for a tunnel to reach a target speed."""

    target: float
    """The speed that is wanted, in m/s."""
    answer: str
    """The decision, in words."""
    today: PresentSpeed
    """The top speed today, and what limits it."""
    options: tuple[UpgradeOption, ...]
    """The options, best first. There is none if the target is met today, or is out of range."""
    left_out: tuple[str, ...]
    """Each kind of option that is not offered, and why."""
    notes: tuple[str, ...]
    """What was assumed of the present fan."""
    _design: Design
    _found: Upgrade

    def blocks(self) -> Iterator[Block]:
        found = self._found
        yield losses.title(self._design, "Upgrade: {}")
        yield from (Text(self.answer, "verdict"), *today(found))
        if found.choices:
            yield from (Heading("The options"), *options(found, self._design.cost))
            yield from each_option(found, self._design.cost)
        yield from basis(found)

    def chart(self) -> "Figure":
        from tunnel.report.figures.upgrade import before_and_after

        refuse(not self.options, f"there is no option to draw. {self.answer}")
        return before_and_after(self._found.present, self._found.choices[0].outcome)

    @document
    def write(
        self, path: FileName, *, option: int = 1, paper: str | None = None, force: bool = False
    ) -> None:
        """Write the paper as .pdf, or the design of an option, counted from 1, as .toml."""
        if disk.kind_of(self.guarded(path, force), "pdf", "toml") == "pdf":
            from tunnel.report.pages.upgrade import upgrade_paper

            pages = upgrade_paper(self._design, self._found, self.readouts)
            write_pdf(pages, self.guarded(path, force), paper, self._design)
            return
        refuse(not self.options, f"{path}: there is no option to write. {self.answer}")
        count = len(self.options)
        refuse(not 1 <= option <= count, f"{argument('option')}: must be from 1 to {count}")
        chosen = self.options[option - 1]
        lines = [f"Upgraded towards {show(self.target, SPEED)}:"]
        lines += [f"- {one}" for one in (*chosen.steps, *self.notes)]
        writer.save(chosen.design, self.guarded(path, force, design=True), "\n".join(lines))
