"""Work out a design's noise, from the fan to the test section and the room."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from attrs import frozen

from tunnel.api.common.arguments import check_single
from tunnel.api.common.curves import Curve
from tunnel.api.common.facility import assessment, facility_of
from tunnel.api.common.own_units import document, in_its_units
from tunnel.api.common.records import Assessment
from tunnel.api.common.result import StudyResult
from tunnel.core.errors import InputError, pick, refuse
from tunnel.core.findings import Finding
from tunnel.core.records import python_only
from tunnel.facility.noise import NOT_FOR_LIQUIDS, why_unknown
from tunnel.files.designs import writer
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.report.blocks import Block, Heading, findings_section
from tunnel.report.content.common import losses
from tunnel.report.content.common.facility import in_brief
from tunnel.report.content.noise.chapter import chapter
from tunnel.studies.noise.budget import NoiseBudget, noise_budget
from tunnel.studies.noise.measures import with_measures
from tunnel.studies.noise.records import (
    BladeTone,
    Escape,
    NoisePath,
    NoiseRemedy,
    NoiseSource,
    RoomLevel,
    StreamLevel,
)
from tunnel.studies.noise.remedies import appraised

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@in_its_units
def noise(design: Design, *, curve: Curve | None = None) -> "NoiseStudy":
    """Estimate the noise at the operator and in the test section, and rank the remedies for it.

    Parameters
    ----------
    design
        The design, as `load` gives it. Its [noise] table has any limits.
    curve
        A fan's curve, or its path. By default the fan is that of the design's facility.

    Returns
    -------
    NoiseStudy
        The figures of the report's chapter on noise, with the `design` that its plan gives.

    Examples
    --------
    >>> room = tunnel.noise(tunnel.load("open-tunnel")).room
    >>> room.source, room.surroundings
    ('Fan', 'open')
    """
    check_single(design)
    refuse(not design.circuit.fluid.is_air, NOT_FOR_LIQUIDS)
    facility, vendors = facility_of(design, curve)
    if (budget := noise_budget(facility)) is None:
        raise InputError(f"its noise cannot be worked out: {why_unknown(facility)}")
    survey, plan, provenance = budget.survey, budget.plan, vendors.provenance
    assert budget.remedies is not None
    return NoiseStudy(
        **assessment(facility),
        readouts=provenance["readouts"],
        case=survey.case,
        speed=survey.running.speed,
        room=survey.room,
        test_section=survey.test_section,
        highest_speed=budget.highest.speed,
        sources=tuple(survey.sources),
        tones=tuple(survey.tones),
        paths=tuple(survey.paths),
        escapes=tuple(survey.escapes),
        remedies=tuple(map(appraised, budget.remedies.steps)),
        plan=tuple(map(appraised, plan.steps if plan else ())),
        planned=plan
        and PlannedNoise(
            **assessment(plan.after.facility),
            room=plan.after.room,
            test_section=plan.after.test_section,
        ),
        findings=(*facility.findings, *budget.remarks),
        design=plan.design if plan else design,
        files=provenance["sources"],
        budget=budget,
    )


@frozen(kw_only=True, eq=False)
class PlannedNoise(Assessment):
    """The facility once the plan is carried out, with a fan of the same type as today."""

    room: RoomLevel
    """The sound at the operator."""
    test_section: StreamLevel | None
    """The sound in the test section."""


@frozen(kw_only=True, eq=False, repr=False)
class NoiseStudy(StudyResult, Assessment):
    """The noise of the tunnel as it will be built, on the expected loss, in its loudest case."""

    case: str
    """The case that passes a limit furthest, or with no limit the loudest at the operator."""
    speed: float
    """The test speed, in m/s. It is less than the design's if the fan falls short."""
    room: RoomLevel
    """The sound at the operator."""
    test_section: StreamLevel | None
    """The sound in the test section, or None if there is none."""
    highest_speed: float | None
    """The highest speed within the limits, or with none within 80 dB(A), in m/s."""
    # Here the word is the acoustician's. The files that it was made from are in `_files`.
    sources: tuple[NoiseSource, ...]  # type: ignore[assignment]
    """The fans, and then each part whose flow makes noise."""
    tones: tuple[BladeTone, ...]
    """The blade tone of each fan section."""
    paths: tuple[NoisePath, ...]
    """The two paths from the fan, part by part."""
    escapes: tuple[Escape, ...]
    """Each way into the room, the loudest first."""
    remedies: tuple[NoiseRemedy, ...]
    """Each remedy, tried alone, with the most decibels first."""
    plan: tuple[NoiseRemedy, ...]
    """The steps to a limit that is passed, each on top of those before it."""
    planned: PlannedNoise | None
    """What those steps give, or None if there are none."""
    findings: tuple[Finding, ...]
    """What is wrong or doubtful in the facility, and then what its noise budget assumes."""
    design: Design = python_only()
    """The design with the plan carried out."""
    _files: Sequence[Path]
    _budget: NoiseBudget

    def blocks(self) -> Iterator[Block]:
        facility = self._budget.survey.facility
        yield losses.title(facility.design)
        yield from chapter(self._budget)
        yield Heading("The tunnel as it is")
        yield from in_brief(facility)
        yield from findings_section(facility.findings) if facility.findings else ()

    def chart(self) -> "Figure":
        """Draw the spectrum, and the level along the circuit."""
        from tunnel.report.figures.noise import overview

        return overview(self._budget.survey)

    @property
    def _input_files(self) -> Sequence[Path]:
        return self._files

    @property
    def applicable(self) -> list[str]:
        """The names of the remedies that change the circuit, and not its fan."""
        return [*self._budget.remedies.measures] if self._budget.remedies else []

    def applied(self, name: str) -> Design:
        """Return the design with one of the `applicable` remedies carried out."""
        assert self._budget.remedies is not None
        offered = self._budget.remedies.measures
        measure = offered[pick("remedy", name, offered)]
        return with_measures(self._budget.survey.facility.design, [measure])[0]

    @document
    def write(self, path: FileName, *, force: bool = False) -> None:
        """Write the design with the plan carried out."""
        if not self.plan:
            has_a_limit = self._budget.survey.budget.excess is not None
            why = "no remedy is needed or helps" if has_a_limit else "[noise] sets no room_limit"
            raise InputError(f"there is no plan to write, since {why}")
        steps = "".join(f"\n- {one.remedy}." for one in self.plan)
        heading = f"With these remedies for its noise:{steps}"
        writer.save(self.design, self.guarded(path, force, design=True), heading)
