"""The result of a first design: its figures, its two layouts, and its file."""

from collections.abc import Iterator, Sequence

from attrs import evolve, frozen

from tunnel.api.common.facility import ChosenFan, assessment, facility_of, losses_of
from tunnel.api.common.records import Assessment
from tunnel.api.common.result import StudyResult
from tunnel.api.new.arguments import Arguments
from tunnel.core.notation import only_in
from tunnel.core.records import python_only
from tunnel.core.units import LENGTH, show
from tunnel.facility.facility import Facility
from tunnel.files import disk
from tunnel.files.designs import writer
from tunnel.files.designs.as_typed import typed_back
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.model.figures import Losses
from tunnel.report.blocks import Block, Facts, Heading, Text, findings_section
from tunnel.report.content.common import facility as shared
from tunnel.report.content.common import losses
from tunnel.report.content.new import choices, comments
from tunnel.report.content.new.limits import shortfalls
from tunnel.studies.new.answer import Answer, Nearest, Option
from tunnel.studies.new.brief import Brief
from tunnel.studies.new.drafts import Compromise, compromises
from tunnel.studies.new.quieting import loudness
from tunnel.studies.new.records import Alternative, Shortfall


@frozen(kw_only=True, eq=False, repr=False)
class FirstDesign(StudyResult, Assessment, Losses):
    """A first design, with its losses and its facility."""

    fan: ChosenFan
    """The generic fan that drives it."""
    alternatives: tuple[Alternative, ...]
    """The efficient layout and the compact one, if each passes its checks."""
    given_up: tuple[Shortfall, ...]
    """What it does not meet of the brief."""
    compromises: tuple[Compromise, ...]
    """What was done to the efficient layout for the sake of the room."""
    design: Design = python_only()
    """The design, which names its fan and has its cooling."""
    text: str = python_only()
    """The design's file, with the reason for each part as a comment."""
    _resolved: Facility
    _answer: Answer
    _made: Sequence[Compromise]

    def blocks(self) -> Iterator[Block]:
        facility, test = self._resolved, self.design.circuit.working
        assert facility.fan is not None
        figures = {
            "Test section": f"{test.inlet}, {show(test.length, LENGTH, 3)} long",
            **dict(losses.headline(self.design.solve(), facility.expected.heat)),
            **dict(shared.key_facts(facility)),
            "Motor and drive": f"{facility.fan.motor_label}; {facility.fan.drive_label}",
        }
        yield losses.title(self.design)
        yield Text(shared.verdict(facility), "verdict")
        if self.given_up:
            yield Heading("What was given up")
            yield from (Text(one.reason, "bullet") for one in self.given_up)
        yield Facts(list(figures.items()))
        fans = [one.sized.facility.fan for one in self._answer.options]
        yield from choices.side_by_side(self.alternatives, [one.motor_label for one in fans if one])
        yield from choices.compromises(self._made, self._answer.chosen.draft.choices)
        yield from findings_section(self.findings)

    def write(self, path: FileName, *, force: bool = False) -> None:
        """Write the design, with the reason for each part as a comment."""
        disk.write_bytes(self.guarded(path, force, design=True), self.text.encode())


def result_of(
    given: Arguments, asked: Brief, answer: Answer, nearest: Nearest | None
) -> FirstDesign:
    """Return the figures of a brief's design. `nearest` has the limits that it was held to."""
    brief, draft = answer.brief, answer.chosen.draft
    design, made = (
        given.with_its_units(answer.chosen.facility.design),
        list(compromises(brief, draft)),
    )
    facility = facility_of(design)[0]
    assert facility.fan is not None

    def in_words() -> list[str]:
        return [choices.described(one.choice, draft.choices)[0] for one in made]

    with only_in(brief.notation):
        given_up = [one.reason for one in shortfalls(asked, answer, nearest)]
        text = writer.to_text(
            typed_back(design, given.as_typed()),
            comments.heading(brief, in_words(), given_up),
            comments.reasons(brief, design),
        )
    return FirstDesign(
        **losses_of(facility),
        **assessment(facility),
        fan=ChosenFan.of(facility.fan),
        alternatives=tuple(_alternative(one, answer) for one in answer.options),
        given_up=tuple(shortfalls(asked, answer, nearest)),
        compromises=tuple(
            evolve(one, choice=words) for one, words in zip(made, in_words(), strict=True)
        ),
        design=design,
        text=text,
        notation=brief.notation,
        resolved=facility,
        answer=answer,
        made=made,
    )


def _alternative(option: Option, answer: Answer) -> Alternative:
    facility = option.sized.facility
    figures, fan = losses_of(facility), facility.fan
    level = figures.flow_quality and figures.flow_quality.turbulence_intensity
    return Alternative(
        name=option.sized.draft.choices.layout,
        plane=option.sized.draft.choices.plane if answer.brief.kind == "closed" else None,
        size=figures.outside_size,
        input_power=facility.expected.input_power,
        motor_power=fan.motor_power if fan else None,
        turbulence=float(level.axial) if level else None,
        noise=loudness(option.sized),
        fits=option.miss is None,
        written=option.sized is answer.chosen,
    )
