"""Write a facility's fan, casing and cooling into its design."""

import math

from attrs import evolve

from tunnel.core.errors import InputError
from tunnel.facility.facility import OWN, Facility
from tunnel.facility.findings import SHORTFALL
from tunnel.facility.placing import with_cooling
from tunnel.facility.resolve import resolve
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.generic import named_model
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.performance.offers import Offers
from tunnel.model.circuit import Circuit
from tunnel.model.design import Design
from tunnel.model.forms import with_forms_of
from tunnel.parts import Fan
from tunnel.parts.datasheet import Datasheet

_MOST_PASSES = 3


def adopted(facility: Facility, sheet: Datasheet | None = None) -> Design:
    """Return the design that is this facility as drawn, and so needs no further change.

    `sheet` says how to read the fan's curve, if the fan is a vendor's. The design is resolved
    again before it is returned, since rounding its shaft speed may move its heat.
    """
    keeps_its_fan = facility.source == OWN
    for _ in range(_MOST_PASSES):
        design, offers = rebuilt(facility), facility.offers
        if keeps_its_fan:
            design = _with_blades_set(design, facility)
        else:
            design, offers = with_fan(design, facility, sheet)
        facility = resolve(design, offers)
        if facility.meets_duty and not facility.changes:
            return design
    reasons = [one.message for one in facility.findings if one.rule == SHORTFALL]
    raise InputError(" ".join(["the design does not hold its duty once written.", *reasons]))


def rebuilt(facility: Facility) -> Design:
    """Return the design with its new casing and cooling. Other parts stay as they were typed."""
    typed = facility.design.circuit
    if facility.cooling is not None:
        typed = with_cooling(typed, facility.cooling)
    circuit = (
        _inheriting(typed, with_forms_of(typed, facility.circuit))
        if facility.is_reshaped
        else typed
    )
    if facility.unsettled:  # no cooling serves, so this fan is chosen to run in spells
        circuit = evolve(circuit, heat=evolve(circuit.heat, cooling="none"))
    try:
        return evolve(facility.design, circuit=circuit)
    except InputError as error:
        raise InputError(f"the new casing does not suit the design's cases: {error}") from None


def _inheriting(typed: Circuit, reshaped: Circuit) -> Circuit:
    """Drop the ends that reshaping wrote out, so that each part still follows the one before."""
    parts = list(reshaped.components)
    for index, (old, place) in enumerate(zip(typed.components, reshaped.listed, strict=True)):
        part = parts[index]
        if old.inlet is None and part.inlet is not None:
            part = evolve(part, inlet=None)
        if isinstance(part, Fan) and isinstance(old, Fan) and old.outlet is None:
            part = evolve(part, outlet=None) if place.outlet == place.inlet else part
        parts[index] = part
    return evolve(reshaped, components=tuple(parts))


def _with_blades_set(design: Design, facility: Facility) -> Design:
    assert facility.fans is not None
    curve = facility.fans.curve
    if not curve.pitches or design.curve.file is None or facility.offers.complete:
        return design
    return evolve(design, curve=evolve(design.curve, blade_angle=curve.blade_angle))


def with_fan(design: Design, facility: Facility, sheet: Datasheet | None) -> tuple[Design, Offers]:
    """Return the design with the facility's fan named in it, and that fan as its only offer."""
    fans, offers = facility.fans, facility.offers
    assert fans is not None
    curve, rpm = fans.curve, _duty_rpm(facility, fans)
    named: FanCurve | None
    if curve.generic or sheet is None:
        sheet = Datasheet(family=curve.family, diameter=curve.diameter, rpm=rpm)
        named = named_model(sheet)
    else:
        angle = curve.blade_angle if curve.pitches else sheet.blade_angle
        sheet = evolve(sheet, blade_angle=angle, drive_rpm=rpm)
        named = evolve(curve, drive_rpm=rpm)
    criteria = evolve(
        design.selection,
        keep_casing=fans.criteria.keep_casing,
        drive=design.selection.drive if fans.variable else "direct",
    )
    circuit, own = design.circuit, offers.own
    if offers.complete:  # the new fan takes the place of each section's own
        parts = (
            evolve(one, curve=None) if isinstance(one, Fan) else one for one in circuit.components
        )
        circuit, own = evolve(circuit, components=tuple(parts)), ()
    return evolve(design, circuit=circuit, curve=sheet, selection=criteria), Offers((), own, named)


def _duty_rpm(facility: Facility, fans: InstalledFans) -> float | None:
    """Return the whole number of rpm that gives every duty, if the curve states a shaft speed."""
    if fans.curve.rpm is None:
        return None
    ratios = [point.running.ratio for point in facility.duties.values() if point.running]
    rpm = math.ceil(round(fans.curve.rpm * max(ratios, default=fans.top_ratio), 6))
    return min(filter(None, (float(rpm), fans.curve.max_rpm, fans.criteria.max_rpm)))
