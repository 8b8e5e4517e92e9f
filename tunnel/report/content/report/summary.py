"""What a reviewer needs to decide: a recommendation in plain words, and the figures behind it."""

from collections.abc import Iterator

from tunnel.checks.site import room_checks
from tunnel.circuit import extent
from tunnel.core.units import (
    ANGLE,
    BORE,
    ELECTRICAL,
    ENERGY,
    FRACTION,
    HEAT,
    LENGTH,
    NUMBER,
    POWER,
    SPEED,
    show,
)
from tunnel.core.wording import lower_first
from tunnel.facility.facility import Facility
from tunnel.fans.drives.checks import current_text
from tunnel.fans.operation.margin import odds
from tunnel.fans.performance.naming import to_order
from tunnel.fans.selection.shortlist import Appraisal
from tunnel.model.design import AS_DRAWN, Design
from tunnel.parts import Vent
from tunnel.report.blocks import Block, Facts, Heading, Pairs, Signatures, Text, Title, money, note
from tunnel.report.content.common import facility as shared
from tunnel.report.content.common import losses
from tunnel.report.content.common.causes import gravest_causes
from tunnel.report.content.common.fan_names import GENERIC, sized_name
from tunnel.report.content.common.losses import description, flow_unit, power_name, pressure_unit
from tunnel.report.content.fans.selection import draws, merit
from tunnel.report.content.flow.chapter import one_line
from tunnel.report.content.noise import chapter as noise
from tunnel.report.content.report import duty as sums
from tunnel.studies.heat.cooling import Choice
from tunnel.studies.report import Review


def title(design: Design) -> Title:
    revision = design.revision and f"Revision {design.revision}"
    stated = [design.project, revision, design.date, description(design.circuit)]
    return Title(design.title or "Design report", "  ·  ".join(filter(None, stated)))


def signatures(design: Design) -> Signatures:
    names = (design.author, design.checker, design.approver)
    return Signatures(list(zip(("Prepared by", "Checked by", "Approved by"), names, strict=True)))


def verdict(review: Review) -> str:
    sentences = [shared.verdict(review.facility), _machine(review)]
    if review.noise is not None:
        sentences += noise.to_its_limit(review.noise)
    if (best := review.recommended) is not None:
        # Not the electrical input, which depends on the fan that the changed design would get.
        saved = f"{show(best.share, FRACTION, 2)} of the {power_name(review.result.circuit)}"
        sentences.append(f"To save {saved}, {lower_first(best.remedy)}.")
    if review.result.circuit.calibrations:
        sentences.append("The losses are calibrated on measurements.")
    return " ".join(sentences)


def _machine(review: Review) -> str:
    facility, other = review.facility, review.replacement
    if facility.fans is None:
        return _without_a_fan(facility)
    if other is not None and other.fan is None:
        return "No other fan within the limits gives the duty."
    if other is not None:
        return f"In place of {facility.fans.curve.name}, specify {_specified(other)}."
    if review.purchase is not None:
        return f"Specify {_specified(facility)}."
    wanted, top = facility.duties[AS_DRAWN].speed, facility.top_speed()
    gives = "meets the duty"
    if top is not None:
        gives = f"gives {show(top, SPEED, 3)} for the {show(wanted, SPEED, 3)} wanted"
    curve = facility.fans.curve
    return f"Its own {curve.noun}, {curve.name}, {gives}, so no other is needed."


def _without_a_fan(facility: Facility) -> str:
    circuit, duty = facility.design.circuit, facility.duty
    at = show(duty.flow, flow_unit(circuit), 3)
    at += f" in the hardest case, {duty.case}" * (duty.case != AS_DRAWN)
    if circuit.head is not None:
        return f"The head available drives {at}."
    needs = f"It needs {show(duty.pressure, pressure_unit(circuit), sums.DIGITS)} at {at}."
    return needs if duty.pressure > 0 else "It runs under gravity alone."


def _specified(facility: Facility) -> str:
    """Name a fan and its duty, as an order would."""
    assert facility.fan is not None
    circuit, duty = facility.design.circuit, facility.duty
    return (
        f"{to_order(facility.fan.group)} for {show(duty.flow, flow_unit(circuit), 3)} at "
        f"{show(duty.pressure, pressure_unit(circuit), sums.DIGITS)} total pressure"
    )


def key_figures(review: Review) -> Facts:
    facility, result, circuit = review.facility, review.result, review.result.circuit
    pairs = [*_flow(review), *_size(review)]
    if facility.is_driven:
        pairs += _input(facility)
    if review.best is not None:
        pairs.append(("Yearly energy", yearly_energy(facility, review.best)))
    elif not facility.is_driven:
        pairs.append((power_name(circuit).capitalize(), show(result.air_power, POWER, 3)))
    if review.warm_up is not None:
        pairs += [("Heat load", shared.heat_load(facility)), ("Cooling", shared.cooling(facility))]
    elif not circuit.fluid.is_air:
        pairs.append(("Head loss", show(result.pressure_loss / review.profile.weight, LENGTH, 3)))
        rise = review.profile.elevation[-1] - review.profile.elevation[0]
        pairs.append(("Rise", show(rise, LENGTH, 3)))
    if review.noise is not None:
        pairs.append(("Noise", noise.one_line(review.noise.survey)))
    if (cavitation := result.cavitation_number) is not None:
        pairs.append(("Cavitation number", show(cavitation, digits=3)))
    if facility.chance is not None:
        pairs.append(("Chance", f"{odds(facility.chance)} of reaching the speed, once built"))
    return Facts(pairs, columns=1)


def _flow(review: Review) -> Pairs:
    result, circuit = review.result, review.result.circuit
    working, speed = circuit.working, show(result.speed, SPEED, 3)
    station = result.stream.working
    if circuit.has_test_section:
        jet = ", open jet" * working.component.open_jet
        yield "Test section", f"{working.inlet}, {show(working.length, LENGTH, 3)} long{jet}"
    else:
        yield f"At {working.name}", str(working.inlet)
    mach = f", Mach {show(result.mach, digits=2)}" if circuit.fluid.is_air else ""
    yield "Speed", speed + mach
    if review.best is None:
        yield "Flow", show(result.flow, flow_unit(circuit), 3)
    across = show(working.inlet.hydraulic_diameter, BORE, 3)
    yield "Reynolds number", f"{show(station.reynolds, NUMBER, 2)}, on {across}"
    if review.flow is not None:
        yield "Flow quality", one_line(review.flow)


def _size(review: Review) -> Pairs:
    circuit = review.facility.circuit
    if circuit.kind == "line" and not circuit.site.has_room:
        return
    yield "Outside size", str(extent.outside_size(circuit))
    if not circuit.site.has_room:
        yield "Room", "None is given, so the fit is not checked"
        return
    tight = any(one.finding() for one in room_checks(circuit))
    needed = extent.room_needed(circuit).size(circuit.plane)
    outcome = "does not fit" if tight else "fits"
    yield "Room", f"{losses.room(circuit, needed)}. It needs {needed}, and {outcome}"


def _input(facility: Facility) -> Pairs:
    supply = facility.design.circuit.site.max_power
    against = ". No supply is given"
    if supply is not None:
        against = f", of a {show(supply, ELECTRICAL, 3)} supply"
    yield "Electrical input", shared.input_power(facility) + against


def yearly_energy(facility: Facility, best: Appraisal) -> str:
    design, (energy, yearly, *_) = facility.design, best.economics
    if not design.usage:
        return "No hours of use are given"
    fastest = max(one.speed for one in design.usage)
    if energy is None or not (facility.meets_duty or fastest <= (facility.top_speed() or 0.0)):
        return "The fan cannot hold one of the speeds of use"
    if yearly is None or design.cost is None:
        return f"{show(energy, ENERGY, 3)}; no price is given"
    return f"{show(energy, ENERGY, 3)}, costing {money(yearly, design.cost.currency)}"


def duty(review: Review) -> Iterator[Block]:
    facility, drawn = review.facility, review.uncertainty.nominal
    yield sums.to_the_duty(facility)
    if facility.is_driven:
        yield sums.to_the_input(facility)
    if losses.differs_as_built(drawn):
        unit = pressure_unit(drawn.circuit)
        band = review.uncertainty.pressure_loss
        low, high = show(band.p05, unit, 3), show(band.p95, unit, 3)
        why = ", and the margin is for that" * facility.is_driven
        yield note(
            f"A built circuit loses more than the method's sum{why}. As drawn, expect "
            f"{show(drawn.expected_loss, unit, 3)}; nine in ten lose {low} to {high}."
        )


def order(review: Review) -> Iterator[Block]:
    """Yield the fan, and the one to put in its place if it falls short."""
    facility, other = review.facility, review.replacement
    if facility.fans is None:
        return
    is_to_buy = review.purchase is not None and other is None
    noun = facility.fans.curve.noun
    yield Heading(f"The {noun} to order" if is_to_buy else f"The design's own {noun}", 2)
    yield Facts([*_fan(facility), *(_replacement(other) if other else ())], columns=1)
    if facility.fans.curve.stands_in:
        yield note("Its curve is an estimate, drawn through one point of the real fan.")
    if any(one and one.fans and not one.fans.curve.is_real for one in (facility, other)):
        yield note(GENERIC)


def _fan(facility: Facility) -> Pairs:
    assert facility.fans is not None
    fan, curve, bank = facility.fan, facility.fans.curve, facility.fans.group.bank
    text = sized_name(curve)
    if fan is not None and fan.rpm is not None:
        text += f", at {fan.rpm:.0f} rpm"
    if curve.blade_angle is not None:
        text += f", with its blades at {show(curve.blade_angle, ANGLE, 3)}"
    yield curve.noun.capitalize(), text + f"; {bank}" * (bank.size > 1)
    if fan is not None:
        is_assumed = not facility.fans.sized and fan.drive and not fan.drive.motor.quoted
        doubt = ". Its motor is not stated: check that it is no smaller" if is_assumed else ""
        current = f"; {current_text(fan.drive)}" if fan.drive else ""
        yield "Motor and drive", f"{fan.motor_label}; {fan.drive_label}{current}{doubt}"


def _replacement(other: Facility) -> Pairs:
    if other.fan is None:
        assert other.selection is not None
        yield "In its place", f"No fan passes. {other.selection.what_binds}"
        return
    text = f"{shared.fan(other)}, with a motor of {other.fan.motor_label}: {draws(other.fan)}."
    text += "".join(f" {change.description}" for change in other.changes)
    yield (
        "In its place",
        f"{text} {shared.verdict(other).replace('The design', 'With it, the design')}",
    )


def changes(review: Review) -> Iterator[Block]:
    """Yield each change from the drawing, and what the alternatives to it are."""
    facility, selection = review.facility, review.facility.selection
    remarks = []
    if selection is not None and selection.best is not None and selection.best.changes:
        kept = selection.best_in_casing
        other = "no fan passes" if kept is None else f"the best fan draws {merit(kept, selection)}"
        if kept is not None and kept.broken_rules:
            other += f", but {gravest_causes(kept.broken_rules)}"
        remarks.append(f"In the casing as drawn, {other}.")
    if review.cooling is not None:
        remarks.append(_other_cooling(review))
    if facility.changes:
        yield Heading("Changes from the drawing", 2)
        yield from (Text(change.description, "bullet") for change in facility.changes)
    if text := " ".join(filter(None, remarks)):
        yield Text(text)


def _other_cooling(review: Review) -> str:
    """Say what the choices that were not taken would cost."""
    needed, taken = review.cooling, review.facility
    assert needed is not None
    sentences = []
    for choice in (needed.vent, needed.cooler):
        if isinstance(choice, Choice) and choice.plant is not taken:
            what = f"A cooler of {show(choice.plant.cooler_duty, HEAT, 3)}"
            if isinstance(choice.plant.cooling, Vent):
                what = f"A vent for {show(choice.exchange, FRACTION, 3)} of the air"
            more = choice.point.input_power - taken.rated.input_power
            cost = f"{show(abs(more), ELECTRICAL, 2)} {'more' if more >= 0 else 'less'}"
            sentences.append(f"{what} would do{' too' * bool(taken.cooling)}, and draws {cost}.")
    if taken.cooling is not None and taken.uncooled is not None:
        sentences.append(
            f"With nothing added, it must run {shared.spells(taken.uncooled.warmest)}."
        )
    return " ".join(sentences)
