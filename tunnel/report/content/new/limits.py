"""Why a brief cannot be met, what its limits are, and what a first design gave up."""

import math
from collections.abc import Iterator

from attrs import evolve

from tunnel.checks.heating import HEATING
from tunnel.core.errors import argument
from tunnel.core.findings import WHOLE_CIRCUIT, Finding
from tunnel.core.units import BORE, ELECTRICAL, FRACTION, SOUND_LEVEL, SPEED, show, show_apart
from tunnel.core.wording import lower_first
from tunnel.studies.new.answer import Answer, Nearest
from tunnel.studies.new.brief import Brief
from tunnel.studies.new.driving import OWN_LENGTH, TIP_SPEED, Miss, is_a_size
from tunnel.studies.new.front_end import deepest_layer
from tunnel.studies.new.limits import SpeedLimit
from tunnel.studies.new.purpose import as_far_as_it_goes
from tunnel.studies.new.quieting import loudness
from tunnel.studies.new.records import Shortfall

_OF_THE_SUPPLY = ("site", "single-phase")
_PROPER_NOUNS = ("Reynolds", "Mach")


def refusal(asked: Brief, nearest: Nearest) -> str:
    """Say why a brief has no design, and which one nearby has."""
    if nearest.miss.is_of_the_room:
        sentences = list(_for_the_room(nearest))
    else:
        sentences = [f"no design for {show(asked.speed, SPEED)} passes its checks{_why(nearest)}."]
    if nearest.limit is not None:
        sentences.append(_speed_limit(asked, nearest.limit))
    elif nearest.brief is None and not nearest.miss.is_of_the_room:
        sentences.append("No other speed passes. Try another size, or another kind of circuit.")
    if nearest.brief is not None:
        sentences.append(f"Give {argument('nearest=True', '--nearest')} for that design.")
    return " ".join(sentences)


def cause(miss: Miss) -> str:
    """Say what stops a design, as a clause."""
    if miss.is_of_the_room:
        return "no layout fits the room"
    finding = _chief(miss)
    if finding.value is not None and finding.limit is not None:
        if finding.rule == "site" and not is_a_size(finding):
            needed, supply = show_apart(finding.value, finding.limit, ELECTRICAL)
            return f"the fan needs {needed}, and the supply is {supply}"
        if finding.rule == TIP_SPEED:
            needed, most = show_apart(finding.value, finding.limit, SPEED)
            return (
                f"the largest fan that suits it runs its tips at {needed}, and the limit is {most}"
            )
    what = finding.message.split(". ")[0].rstrip(".").rpartition(": ")[2]
    what = f"the {what}" if what.startswith(_PROPER_NOUNS) else lower_first(what)
    if finding.rule == "single-phase":
        return what
    return what if finding.component == WHOLE_CIRCUIT else f"{what} ({finding.component})"


def shortfalls(asked: Brief, answer: Answer, nearest: Nearest | None) -> Iterator[Shortfall]:
    """Yield each part of a brief that its design does not meet."""
    if nearest is not None:
        yield from _size_and_speed(asked, answer.brief, nearest)
    yield from _purpose(asked, answer)
    for one in answer.chosen.facility.findings:
        if one.rule == OWN_LENGTH and one.case is None and one.value and one.limit:
            diameter = float(answer.brief.test.hydraulic_diameter)
            most = answer.brief.stock.round_down(one.limit * diameter)
            reason = (
                f"The rule that a test section is at most {one.limit:g} diameters long, since you "
                f"gave its length. One of {show(most, BORE)} would keep it."
            )
            yield Shortfall(what=OWN_LENGTH, asked=one.limit, reached=one.value, reason=reason)


def _for_the_room(nearest: Nearest) -> Iterator[str]:
    yield "this tunnel does not fit the room."
    if nearest.room is not None:
        yield f"To keep every rule, it needs one of {nearest.room}.".replace("×", "x")
    if (smaller := nearest.smaller) is None:
        yield "No test section fits this room."
        return
    if nearest.brief is None and nearest.smaller_miss is not None:
        largest, why = str(smaller.test).replace("×", "x"), cause(nearest.smaller_miss)
        yield f"No test section that fits has a design. With one of {largest}, {why}."
        return
    long = f", {show(smaller.length, BORE)} long" if smaller.length else ""
    yield f"The largest test section for this room is {smaller.test}{long}.".replace("×", "x")


def _why(nearest: Nearest) -> str:
    """Give the cause at the speed that was asked for, unless another sets the limit before it."""
    beyond = nearest.limit.beyond if nearest.limit else nearest.miss
    is_the_same = beyond.is_of_the_room or _chief(beyond).rule == _chief(nearest.miss).rule
    is_said_below = nearest.limit is not None and cause(beyond) == cause(nearest.miss)
    return f": {cause(nearest.miss)}" if is_the_same and not is_said_below else ""


def _speed_limit(asked: Brief, limit: SpeedLimit) -> str:
    which, side = ("highest", "Above") if limit.speed < asked.speed else ("lowest", "Below")
    on_the_supply = limit.beyond.findings and _chief(limit.beyond).rule in _OF_THE_SUPPLY
    bound = "for this supply" if on_the_supply else "that passes"
    speed = show(limit.speed, SPEED)
    return f"The {which} speed {bound} is {speed}. {side} it, {cause(limit.beyond)}."


def _chief(miss: Miss) -> Finding:
    """Return the finding that asks for the greatest change of speed. Heating is only a symptom."""
    causes = [one for one in miss.findings if one.rule != HEATING] or miss.findings
    return max(causes, key=lambda one: abs(Miss([one]).speed_factor - 1))


def _size_and_speed(asked: Brief, brief: Brief, nearest: Nearest) -> Iterator[Shortfall]:
    if nearest.smaller is not None:
        needs = f", which needs a room of {nearest.room}" if nearest.room else ", to fit the room"
        yield Shortfall(
            what="width",
            asked=float(asked.test.width),
            reached=float(brief.test.width),
            reason=f"The test section is {brief.test}, not {asked.test}{needs}.",
        )
    if (limit := nearest.limit) is not None:
        reached, wanted = show(limit.speed, SPEED), show(asked.speed, SPEED)
        side = "Above" if limit.speed < asked.speed else "Below"
        reason = f"The speed is {reached}, not {wanted}. {side} it, {cause(limit.beyond)}."
        yield Shortfall(what="speed", asked=asked.speed, reached=limit.speed, reason=reason)


def _purpose(asked: Brief, answer: Answer) -> Iterator[Shortfall]:
    brief = answer.brief
    if asked.turbulence and brief.turbulence and brief.turbulence > asked.turbulence:
        reached, wanted = show(brief.turbulence, FRACTION), show(asked.turbulence, FRACTION)
        why = _why_not_calmer(asked, brief)
        reason = f"The turbulence is held to {reached}, not {wanted}. {why}"
        yield Shortfall(
            what="turbulence", asked=asked.turbulence, reached=brief.turbulence, reason=reason
        )
    if asked.layer_depth and brief.layer_depth and brief.layer_depth < asked.layer_depth:
        reached, wanted = show(brief.layer_depth, BORE), show(asked.layer_depth, BORE)
        why = "The room is too short for a longer fetch."
        if brief.layer_depth >= deepest_layer(brief):
            why = "The test section holds no taller spires."
        reason = f"The boundary layer is {reached} deep, not {wanted}. {why}"
        yield Shortfall(
            what="boundary_layer", asked=asked.layer_depth, reached=brief.layer_depth, reason=reason
        )
    if asked.noise_limit and (level := loudness(answer.chosen)) > asked.noise_limit:
        reached, wanted = show(math.ceil(level), SOUND_LEVEL), show(asked.noise_limit, SOUND_LEVEL)
        reason = (
            f"The noise is held to {reached}, not {wanted}. No more silencing was found that fits "
            "and passes every check. Lower the speed, or keep the operator out of the room."
        )
        yield Shortfall(what="noise_limit", asked=asked.noise_limit, reached=level, reason=reason)


def _why_not_calmer(asked: Brief, brief: Brief) -> str:
    unhindered = as_far_as_it_goes(evolve(brief.on_an_open_site(), turbulence=asked.turbulence))
    if unhindered.turbulence != brief.turbulence:
        return "The room is too small for a wider chamber, or for more screens."
    return (
        "More screens or a wider chamber gain little: what is left comes from sound, from the "
        "room's air or from the screens' own wakes."
    )
