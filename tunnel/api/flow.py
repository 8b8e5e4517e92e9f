"""Predict the flow that a design's test section gets."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from attrs import frozen

from tunnel.api.common.arguments import check_single
from tunnel.api.common.facility import assessment, facility_of
from tunnel.api.common.own_units import in_its_units
from tunnel.api.common.records import Assessment
from tunnel.api.common.result import StudyResult
from tunnel.circuit.flow.pumping import Resonance
from tunnel.circuit.flow.records import FlowQuality
from tunnel.core.errors import refuse
from tunnel.core.findings import Finding
from tunnel.model.design import Design
from tunnel.report.blocks import Block, findings_section
from tunnel.report.content.common import losses
from tunnel.report.content.flow.chapter import chapter
from tunnel.studies.advise.plan import Remedy
from tunnel.studies.flow.contraction import SolvedContraction
from tunnel.studies.flow.survey import DiffuserStall, Survey, TurbulenceStep, survey

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@in_its_units
def flow(design: Design) -> "FlowStudy":
    """Estimate the turbulence, the risks of separation and the usable core of the built tunnel.

    Parameters
    ----------
    design
        The design, as `load` gives it. It needs a test section.

    Returns
    -------
    FlowStudy
        The figures of the report's chapter on flow quality.

    Examples
    --------
    >>> tunnel.flow(tunnel.load("teaching-tunnel")).contractions[0].inlet_risk
    'low'
    """
    check_single(design)
    refuse(not design.circuit.has_test_section, "it has no test section, so no flow to predict")
    facility, vendors = facility_of(design)
    found = survey(facility)
    assert found is not None
    return FlowStudy(
        **assessment(facility),
        **vendors.provenance,
        flow_quality=found.quality,
        turbulence=tuple(found.steps),
        contractions=tuple(found.contractions),
        diffusers=tuple(found.diffusers),
        resonances=tuple(found.resonances),
        turbulence_remedies=tuple(found.ways),
        findings=facility.findings,
        design=design,
        survey=found,
    )


@frozen(kw_only=True, eq=False, repr=False)
class FlowStudy(StudyResult, Assessment):
    """The flow in the test section of the tunnel as it will be built, at the design's speed."""

    flow_quality: FlowQuality
    """The turbulence, the core and the wall layers, as `analyse` gives them."""
    turbulence: tuple[TurbulenceStep, ...]
    """The turbulence part by part. It is empty where the estimate does not hold."""
    contractions: tuple[SolvedContraction, ...]
    """Each contraction that feeds the test section."""
    diffusers: tuple[DiffuserStall, ...]
    """Each diffuser in the circuit."""
    resonances: tuple[Resonance, ...]
    """The speeds at which an open jet may pump."""
    turbulence_remedies: tuple[Remedy, ...]
    """The ways to meet a target that is missed: in the least power, and in the least length."""
    findings: tuple[Finding, ...]
    """What is wrong or doubtful in the facility, most severe first."""
    _design: Design
    _survey: Survey

    def blocks(self) -> Iterator[Block]:
        yield losses.title(self._design)
        yield from chapter(self._survey)
        yield from findings_section(self.findings)

    @property
    def has_chart(self) -> bool:
        return bool(self.contractions or self.diffusers)

    def chart(self) -> "Figure":
        """Draw each contraction's wall and its pressure, and the diffusers on the stall chart."""
        from tunnel.report.figures.flow import overview

        refuse(not self.has_chart, "there is no contraction or diffuser to plot")
        return overview(self.contractions, self.diffusers)
