"""The tables of a noise budget, in whole decibels."""

from collections.abc import Iterator

from tunnel.circuit.sound.network import WALL
from tunnel.core.fields import OCTAVES
from tunnel.core.units import FREQUENCY, SOUND_LEVEL, SOUND_POWER, show, show_time
from tunnel.core.wording import upper_first
from tunnel.parts.base.acoustics import cut_on
from tunnel.physics.flow.open_jet import duct_frequency
from tunnel.physics.sound import room
from tunnel.physics.sound.levels import OCTAVE_NAMES
from tunnel.report.blocks import Block, Cell, Column, Table, Text, counted, known_columns, note
from tunnel.studies.noise.records import BladeTone
from tunnel.studies.noise.survey import THE_WALLS, NoiseSurvey

_OCTAVE_COLUMNS = [Column(name, right=True) for name in OCTAVE_NAMES]
_NOT_HEARD = 25.0  # dB below the loudest, at which a source or a way is left out of its table
_WALLS_SHOWN = 3
_NO_RULE_BELOW = 75.0  # dB(A): a whole day of it stays under every action value
LEAST_SHOWN = 10.0  # dB: a quieter figure means nothing beside a motor


def spectra(survey: NoiseSurvey) -> Table:
    rows: list[list[Cell]] = [
        [name, *map(_whole, level.levels.values()), _whole(level.a_weighted)]
        for name, level in (
            ("At the operator", survey.room),
            ("In the test section", survey.test_section),
            *((f"{one.name}: power each way", one) for one in survey.sources if one.kind == "fan"),
        )
        if level is not None
    ]
    return Table([Column("dB by octave, Hz"), *_OCTAVE_COLUMNS, Column("dB(A)", right=True)], rows)


def hours(survey: NoiseSurvey) -> Iterator[Block]:
    """Yield the time a day that reaches each legal value, at the estimate and at its band's top."""
    level, loudest = survey.room.a_weighted, survey.room.band[1]
    if loudest < _NO_RULE_BELOW:
        yield Text("No rule limits the time, even at the top of the band.")
        return
    columns = [Column("Rule"), Column("Over 8 hours", SOUND_LEVEL)]
    columns += [Column(f"At {show(one, SOUND_LEVEL)}", right=True) for one in (level, loudest)]
    yield Table(
        columns,
        [
            [rule.title, rule.daily_value, _time(rule.time_at(level)), _time(rule.time_at(loudest))]
            for rule in room.EXPOSURE_RULES.values()
        ],
    )
    yield note(
        "The time at the operator that reaches each value, at the estimate and at the top of its "
        "band, by Directive 2003/10/EC and 29 CFR 1910.95. Only a measurement shows compliance."
    )


def cases(survey: NoiseSurvey) -> Iterator[Block]:
    if len(budgets := survey.facility.sound) > 1:
        each = (f"{case} {round(one.room.a_weighted)}" for case, one in budgets.items())
        yield note(f"At the operator in each case, in dB(A): {'; '.join(each)}.")


def sources(survey: NoiseSurvey) -> Iterator[Block]:
    inside = survey.test_section
    shown = [
        one
        for one in sorted(survey.sources, key=lambda one: -one.room)
        if one.kind == "fan"
        or one.room > survey.room.a_weighted - _NOT_HEARD
        or (inside and (one.test_section or 0.0) > inside.a_weighted - _NOT_HEARD)
    ]
    yield known_columns(
        {
            Column("Source"): [one.name for one in shown],
            Column("Of"): [f"the {one.kind}" for one in shown],
            Column("Power each way", SOUND_POWER): [one.a_weighted for one in shown],
            Column("At the operator", SOUND_LEVEL): [_heard(one.room) for one in shown],
            Column("In the test section", SOUND_LEVEL): [_heard(one.test_section) for one in shown],
        }
    )
    sentences = [
        f"The sound of {source.name} is {sound.basis}. "
        + ("It is taken as that of each side." if sound.quoted else "Half of it goes each way.")
        for source, sound in zip(survey.budget.fans, survey.sounds, strict=True)
    ]
    sentences.append("The fan is at its expected point, with no margin.")
    if quiet := len(survey.sources) - len(shown):
        sentences.append(f"The sums also hold {counted(quiet, 'far quieter source')}.")
    yield note(" ".join(sentences))
    yield from (Text(_tone(one)) for one in survey.tones)


def ways_in(survey: NoiseSurvey) -> Iterator[Block]:
    ways, rows = survey.ways_into_the_room, list[list[Cell]]()
    walls = [one for one in survey.escapes if one.kind == WALL][:_WALLS_SHOWN]
    for name in sorted(ways, key=lambda name: -ways[name]):
        if name == THE_WALLS:
            rows.append(["All the walls", ways[name]])
            rows += [[f"of which {one.name}", one.room] for one in walls]
        elif ways[name] > survey.room.a_weighted - _NOT_HEARD:
            rows.append([name, ways[name]])
    if not rows:
        yield Text("It has no wall and no opening.")
        return
    yield Table([Column("Way"), Column("At the operator", SOUND_LEVEL)], rows)
    yield note(
        "Each is taken to be at the operator's distance. Close to a long tunnel, that overstates "
        "the level by a few decibels."
    )


def paths(survey: NoiseSurvey) -> Iterator[Block]:
    for path in survey.paths:
        columns = [Column(upper_first(path.name)), *_OCTAVE_COLUMNS]
        columns += [Column("Adds", SOUND_POWER), Column("Passes on", SOUND_POWER)]
        rows: list[list[Cell]] = []
        for step in path.steps:
            # The fan's sound leaves from its own ends, and is not attenuated in its section.
            taken = (
                [None] * len(OCTAVES)
                if step is path.steps[0]
                else map(round, step.attenuation.values())
            )
            rows.append([step.name, *taken, _heard(step.added), step.a_weighted])
        yield Table(columns, rows)
    again = " In a loop, that counts what comes round again." * (
        survey.budget.circuit.kind == "closed"
    )
    yield note(
        f"Under each octave is what the part takes off, in dB. Then come the "
        f"sound power that it adds, and that which it passes on.{again} {_modes(survey)}"
    )


def _heard(level: float | None) -> float | None:
    """Return a level, or None if it is too low to mean anything."""
    return level if level is not None and level >= LEAST_SHOWN else None


def _whole(level: float) -> int | None:
    return round(level) if _heard(level) else None


def _time(seconds: float) -> str:
    if seconds >= room.WHOLE_DAY:
        return "all day"
    return show_time(seconds) if seconds >= 60 else "under 1 min" if seconds else "none"


def _tone(tone: BladeTone) -> str:
    frequency = show(tone.frequency, FREQUENCY, 3)
    text = f"The {tone.blades} blades of {tone.name} make a tone at {frequency}."
    if tone.travels is not None:
        outcome = "travels along the duct" if tone.travels else "dies out in the duct"
        return f"{text} What its {tone.struts} struts add to it {outcome}."
    if tone.quiet_struts is not None:
        return f"{text} Stator vanes or struts add to it, but not if there are {tone.quiet_struts}."
    return text


def _modes(survey: NoiseSurvey) -> str:
    circuit = survey.budget.circuit
    sound_speed = float(circuit.fluid.properties.sound_speed)
    length = sum(float(place.length) for place in circuit.pieces)
    if not circuit.has_test_section or circuit.working.component.open_jet:
        return ""
    # A loop holds a whole wave, where a pipe with open ends holds half of one.
    lowest = duct_frequency(2 if circuit.kind == "closed" else 1, length, sound_speed)
    return (
        f"The test section carries only plane waves below "
        f"{show(cut_on(circuit.working.inlet, sound_speed), FREQUENCY, 2)}. As a guide, the "
        f"circuit's organ-pipe modes are multiples of {show(lowest, FREQUENCY, 2)}."
    )
