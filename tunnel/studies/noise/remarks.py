"""What a noise budget takes for granted, and the formulas that it rests on."""

import re
from collections.abc import Iterator

from tunnel.circuit.sound.budget import Budget
from tunnel.core.findings import WHOLE_CIRCUIT, Finding
from tunnel.core.units import FRACTION, FREQUENCY, LENGTH, SOUND_LEVEL, show
from tunnel.core.wording import upper_first
from tunnel.physics.formula import AnyFormula
from tunnel.physics.sound import breakout, modes, room
from tunnel.studies.noise.linings import WHY_NO_LOSS, lined_without_loss
from tunnel.studies.noise.survey import NoiseSurvey

ASSUMED, OUT_OF_RANGE, BLADE_TONE = "noise-assumed", "noise-range", "blade-tone"
_OF_SOUND = re.compile("octaves|sound")  # picks those out of a curve's notes


def remarks(survey: NoiseSurvey) -> list[Finding]:
    """Return what is assumed or doubtful in a budget. None of it enters the verdict."""
    of_the_whole = [*_surroundings(survey), *_fans(survey), *_near_a_limit(survey)]
    found = [Finding(ASSUMED, "info", WHOLE_CIRCUIT, message) for message in of_the_whole]
    return [*found, *_tones(survey), *_parts(survey.budget)]


def formulas_used(survey: NoiseSurvey) -> list[AnyFormula]:
    """Return each formula that gives one of a survey's figures, once."""
    used = [one.formula for element in survey.budget.network.elements for one in element.formulas]
    used += [breakout.share_let_out, room.in_a_room, room.in_a_duct]
    if any(tone.quiet_struts for tone in survey.tones):
        used.append(modes.pattern_frequency)
    return list(dict.fromkeys(used))


def _surroundings(survey: NoiseSurvey) -> Iterator[str]:
    circuit = survey.budget.circuit
    site, distance = circuit.site, show(circuit.noise.distance, LENGTH, 3)
    if not site.is_enclosed:
        lacking = "The room lacks a side" if site.has_room else "No room is given"
        yield (
            f"{lacking}, so the level is that at {distance} in the open. A room is louder: give "
            "its length, width and height in [site]."
        )
    elif circuit.noise.distance > max(filter(None, site.sides)):
        yield f"The operator's distance of {distance} is more than any side of the room."
    if circuit.working.component.open_jet:
        yield "The open jet is taken to stand in that same room. A chamber round it is not counted."
    if circuit.kind == "line":
        yield "Sound that runs on beyond a line's ends is not counted, unless they are open."


def _fans(survey: NoiseSurvey) -> Iterator[str]:
    budget, curves = survey.budget, [section.curve for section in survey.fans.group.sections]
    if not budget.circuit.fans:
        places = [one.place for one in budget.network.elements]
        seat = budget.seats[0]
        where = f"after {places[seat - 1].name}" if seat else f"ahead of {places[1].name}"
        yield f"There is no fan section, so the fan is taken to be {where}."
    for curve in curves:
        yield from (f"{curve.name}: {note}" for note in curve.notes if _OF_SOUND.search(note))
    stated = survey.facility.design.curve
    if (stated.sound_levels or stated.sound_power) and not any(one.quoted for one in survey.sounds):
        yield "The sound in [curve] is not used, since it names no file or family for that fan."


def _near_a_limit(survey: NoiseSurvey) -> Iterator[str]:
    inside, wanted = survey.test_section, survey.budget.circuit.flow_quality.turbulence
    for where, heard in (("at the operator", survey.room), ("in the test section", inside)):
        if heard and heard.limit is not None and heard.a_weighted <= heard.limit < heard.band[1]:
            yield (
                f"The estimate {where} is within its limit, but its band reaches "
                f"{show(heard.band[1], SOUND_LEVEL)}. Leave room for more silencing."
            )
    if inside is not None and wanted is not None and inside.turbulence > wanted:
        yield f"Sound alone passes the {show(wanted, FRACTION)} of turbulence that is wanted."


def _tones(survey: NoiseSurvey) -> Iterator[Finding]:
    for tone in (one for one in survey.tones if one.travels):
        counts = (tone.quiet_struts, "struts"), (tone.quiet_blades, "blades")
        cures = " or ".join(f"{count} {noun}" for count, noun in counts if count)
        message = (
            f"Its {tone.blades} blades and {tone.struts} struts make a tone of "
            f"{show(tone.frequency, FREQUENCY, 3)} that travels along the duct. "
        )
        message += f"With {cures} it would not." if cures else "No usual count prevents that."
        yield Finding(BLADE_TONE, "info", tone.name, message)


def _parts(budget: Budget) -> Iterator[Finding]:
    for name in lined_without_loss(budget.solution):
        yield Finding(ASSUMED, "info", name, f"No loss is counted for its lining. {WHY_NO_LOSS}")
    for element in budget.network.elements:
        place = element.place
        for message in place.component.acoustic_assumptions(place):
            yield Finding(ASSUMED, "info", place.name, message)
        for formula, _, inputs in element.formulas:
            for remark in formula.beyond_its_range(**inputs):
                yield Finding(OUT_OF_RANGE, "info", place.name, upper_first(remark))
