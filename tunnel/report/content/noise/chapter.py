"""A tunnel's noise: the answer first, and then each part of it."""

from collections.abc import Iterator, Sequence

from tunnel.checks.noise import against
from tunnel.circuit.sound.budget import Heard
from tunnel.circuit.sound.network import DOWNSTREAM, FROM_THE_ROOM, ITS_OWN, UPSTREAM
from tunnel.core.errors import quote
from tunnel.core.findings import WHOLE_CIRCUIT, grouped
from tunnel.core.units import FRACTION, LENGTH, PRESSURE, SOUND_LEVEL, SPEED, show
from tunnel.core.wording import upper_first
from tunnel.model.design import AS_DRAWN
from tunnel.physics.sound.room import EU_LOWER_ACTION, EU_UPPER_ACTION
from tunnel.report.blocks import Block, Heading, Text, bullets, joined, listed, note
from tunnel.report.content.noise import remedies, tables
from tunnel.studies.noise.budget import NoiseBudget
from tunnel.studies.noise.records import SoundLevel
from tunnel.studies.noise.survey import IN_THE_OPEN, THE_WALLS, NoiseSurvey

NOT_VALIDATED = (
    "These are the methods of ventilation engineering, and none has been checked against a built "
    "tunnel. One octave may be 10 dB out. The motor, the drive, a model, bare corners, sound below "
    "45 Hz and sound through the floor are not counted."
)
_SHORT = 1e-3  # a share of the speed
_SECTION_PATHS = {
    DOWNSTREAM: "comes downstream, with the flow",
    UPSTREAM: "comes upstream, against the flow",
    ITS_OWN: "is made there",
    FROM_THE_ROOM: "is the room's echo",
}


def chapter(budget: NoiseBudget, plot: Sequence[Block] = ()) -> Iterator[Block]:
    """Yield the whole account. A page that shows figures gives one, to be set in its place."""
    survey = budget.survey
    yield Text(f"{_at_the_operator(survey)} {_highest_speed(budget)}")
    if survey.test_section is not None:
        yield Text(_in_the_test_section(survey))
    yield tables.spectra(survey)
    yield from tables.cases(survey)
    yield note(NOT_VALIDATED)
    yield from plot
    yield Heading("Hours a day", 2)
    yield from tables.hours(survey)
    yield Heading("Sources", 2)
    yield from tables.sources(survey)
    yield Heading("Ways into the room", 2)
    yield from tables.ways_in(survey)
    yield Heading("The two paths from the fan", 2)
    yield from tables.paths(survey)
    yield from remedies.section(budget)
    if budget.remarks:
        yield Heading("Limits of these figures", 2)
        yield from bullets(
            [
                one.message if names == [WHOLE_CIRCUIT] else f"{listed(names)}: {one.message}"
                for one, names in grouped(budget.remarks)
            ]
        )


def one_line(survey: NoiseSurvey) -> str:
    """Write the level at the operator, for a report's first page."""
    room = survey.room
    allowed = "" if room.limit is None else f", for {room.limit:g} allowed"
    return f"{upper_first(with_its_band(room))} {_where(survey)}{allowed}"


def to_its_limit(budget: NoiseBudget) -> Iterator[str]:
    """Yield the cure for a limit that is passed, with the duty that it brings, for that page."""
    if (plan := budget.plan) is not None and plan.excess <= 0:
        steps = joined([step.proposal.name for step in plan.steps])
        duty = show(plan.after.facility.duty.pressure, PRESSURE, 3)
        yield f"The plan for the noise ({steps}) meets its limit, and takes the duty to {duty}."


def with_its_band(level: SoundLevel) -> str:
    if level.a_weighted < tables.LEAST_SHOWN:
        return f"under {show(tables.LEAST_SHOWN, SOUND_LEVEL)}"
    low, high = map(round, level.band)
    return f"about {show(level.a_weighted, SOUND_LEVEL)} ({low} to {high})"


def _where(survey: NoiseSurvey) -> str:
    kind = survey.room.surroundings
    place = {IN_THE_OPEN: "the open", "hard": "a hard room", "average": "an average room"}[kind]
    return f"at {show(survey.room.distance, LENGTH, 3)}, in {place}"


def _at_the_operator(survey: NoiseSurvey) -> str:
    room, speed = survey.room, show(survey.running.speed, SPEED, 3)
    case = "" if survey.case == AS_DRAWN else f", in the loudest case, {quote(survey.case)}"
    if survey.running.speed < (1 - _SHORT) * survey.facility.solve(survey.case).speed:
        speed += ", which is all that its fan gives"
    sentences = [
        f"At {speed}{case}, expect {with_its_band(room)} at the operator, {_where(survey)}.",
        _against_its_limit(room),
        _protection(room),
    ]
    way = "the walls" if room.path == THE_WALLS else room.path
    sentences.append(
        f"{_ruling(survey, survey.budget.room)}, and the loudest way into the room is {way}."
    )
    return " ".join(filter(None, [*sentences, _lower_bound(room)]))


def _in_the_test_section(survey: NoiseSurvey) -> str:
    inside = survey.test_section
    assert inside is not None
    source = _ruling(survey, survey.budget.test_section)
    sentences = [
        f"In the test section, expect {with_its_band(inside)}.",
        _against_its_limit(inside),
        f"{source}, and most sound {_SECTION_PATHS[inside.path]}.",
        _lower_bound(inside)
        or f"With a silent fan, the flow alone would give {show(inside.flow_noise, SOUND_LEVEL)}.",
        f"A hot wire will read the sound as a turbulence of at least "
        f"{show(inside.turbulence, FRACTION, 1)}.",
    ]
    return " ".join(filter(None, sentences))


def _against_its_limit(level: SoundLevel) -> str:
    return "" if level.limit is None else f"That is {against(level.a_weighted, level.limit)}."


def _protection(room: SoundLevel) -> str:
    if room.a_weighted >= EU_UPPER_ACTION:
        return "For a full day there, the EU's rules ask that ear protection be worn."
    if room.a_weighted >= EU_LOWER_ACTION:
        return "For a full day there, the EU's rules ask that ear protection be offered."
    doubt = ", though its band does not rule that out" * (room.band[1] >= EU_LOWER_ACTION)
    return f"At that level no ear protection is needed{doubt}."


def _ruling(survey: NoiseSurvey, heard: Heard | None) -> str:
    assert heard is not None
    return f"The loudest source is {survey.budget.loudest_in(heard).described}"


def _lower_bound(level: SoundLevel) -> str:
    return "Flow noise rules, so take the level as a lower bound." * level.is_a_lower_bound


def _highest_speed(budget: NoiseBudget) -> str:
    (speed, is_flat_out), has_a_limit = budget.highest, budget.survey.budget.excess is not None
    limit = "its limits on noise" if has_a_limit else show(EU_LOWER_ACTION, SOUND_LEVEL)
    if speed is None:
        return f"No speed that its fan can hold keeps it within {limit}."
    flat_out = ", which is its fan's top speed" * is_flat_out
    return f"It stays within {limit} up to {show(speed, SPEED, 3)}{flat_out}."
