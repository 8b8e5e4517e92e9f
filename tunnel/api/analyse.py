"""Sum a design's losses, and check it."""

from collections.abc import Iterator

from attrs import frozen

from tunnel.api.common.arguments import check_single
from tunnel.api.common.own_units import in_its_units
from tunnel.api.common.records import FacilitySummary, Verdict
from tunnel.api.common.result import StudyResult
from tunnel.api.common.standing import Standing, standing_of
from tunnel.circuit.profile import profile
from tunnel.core.records import optional_key
from tunnel.model.design import Design
from tunnel.model.figures import Losses
from tunnel.report.blocks import Block, Facts, Heading, findings_section
from tunnel.report.content.common import flow, losses
from tunnel.report.content.common.checks import check_table


@in_its_units
def analyse(design: Design, *, checks: bool = False) -> "Analysis":
    """Sum a design's losses, and check it in every case. No fan is searched for.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    checks
        Whether a notebook lists every check, with those that pass.

    Returns
    -------
    Analysis
        The losses, part by part, and the findings.

    Examples
    --------
    >>> round(tunnel.analyse(tunnel.load("enp-1986")).pressure_loss)
    3172
    """
    check_single(design)
    standing = standing_of(design)
    return Analysis(
        **standing.figures(),
        title=design.title,
        design=design,
        standing=standing,
        all_checks=checks,
    )


@frozen(kw_only=True, eq=False, repr=False)
class Analysis(StudyResult, Losses):
    """A design's losses and findings. Its heat is provisional unless the design names its fan."""

    title: str
    """The design's title."""
    verdict: Verdict | None = optional_key()
    """Whether it can be built, or None if the design names no fan."""
    facility: FacilitySummary | None = optional_key()
    """The tunnel as it will be built, or None if the design names no fan."""
    _design: Design
    _standing: Standing
    _all_checks: bool

    def blocks(self) -> Iterator[Block]:
        standing, result = self._standing, self._standing.result
        yield losses.title(self._design)
        if standing.facility is not None:
            from tunnel.report.content.common.facility import in_brief

            yield from in_brief(standing.facility)
        yield Facts(losses.headline(result, standing.heat))
        yield losses.loss_table(result)
        yield from losses.flow_table(result)
        if result.circuit.has_grade_lines:
            yield losses.grade_table(profile(result))
        yield from losses.built_table(result)
        if self.flow_quality is not None:
            yield Heading("Flow quality")
            yield from flow.in_brief(self.flow_quality, result.circuit.working.inlet)
        if self._all_checks:
            yield Heading("Checks")
            yield check_table(standing.checks)
        yield from findings_section(standing.findings)
