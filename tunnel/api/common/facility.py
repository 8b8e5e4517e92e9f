"""Settle a design's facility for a study, and give the figures that every study shares."""

from typing import Any

from attrs import evolve

from tunnel.api.common.curves import Curve, Vendors, vendors_for
from tunnel.core.errors import argument, refuse
from tunnel.facility.facility import Facility
from tunnel.facility.plant import Point
from tunnel.facility.resolve import resolve
from tunnel.fans.performance.offers import Offers
from tunnel.model.design import Design
from tunnel.parts import Cooler
from tunnel.report.content.common.facility import reasons


def facility_of(
    design: Design, curve: Curve | None = None, cooler: Cooler | None = None
) -> tuple[Facility, Vendors]:
    """Return a design's facility, with any curve that is given, and the curves that were read."""
    vendors = vendors_for(design, curve)
    return resolve(design, vendors.offers(design.selection), cooler=cooler), vendors


def without_generic_fans(design: Design, offers: Offers) -> Design:
    """Return the design with only vendors' fans to choose among."""
    refuse(
        not (offers.curves or offers.present),
        f"{argument('generic=False', '--no-generic')} leaves no fan to choose. Give a vendor's "
        f"curve with {argument('curves', '--curve')}, or a catalog in [selection].",
    )
    return evolve(design, selection=evolve(design.selection, families=()))


def _point(facility: Facility, point: Point) -> dict[str, Any]:
    return {
        "speed": point.speed,
        "pressure": point.pressure,
        "input_power": point.input_power if facility.is_driven else None,
        "heat_load": point.heat.heat_load,
        "rise": point.heat.rise if point.heat.settles else None,
    }


def _fan(facility: Facility) -> dict[str, Any] | None:
    if facility.fans is None:
        return None
    curve = facility.fans.curve
    return {
        "name": curve.name,
        "source": facility.source,
        "diameter": curve.diameter,
        "rpm": (facility.fan or facility.fans).rpm,
        "blade_angle": curve.blade_angle,
    }


def shared_figures(facility: Facility) -> dict[str, Any]:
    """Return the `verdict` and the `facility` of the JSON."""
    drive = facility.fans and facility.fans.group.lead.drive
    return {
        "verdict": {"level": facility.level, "reasons": reasons(facility.findings)},
        "facility": {
            "fan": _fan(facility),
            "motor_power": drive and drive.motor.rating,
            "cooling": {
                "kind": facility.cooling_kind,
                "duty": facility.cooler_duty or None,
                "exchange": facility.exchange or None,
            },
            "changes": facility.changed_parts,
            "margin": facility.margin,
            "chance": facility.chance,
            "expected": _point(facility, facility.expected),
            "rated": {"case": facility.rated.case} | _point(facility, facility.rated),
        },
    }


def design_figures(facility: Facility) -> dict[str, Any]:
    """Return the losses of the design as drawn, with its facility's heat, findings and verdict."""
    expected = _point(facility, facility.expected)
    return {
        **facility.design.solve().figures(),
        "heat_load": expected["heat_load"],
        "rise": expected["rise"],
        "findings": facility.findings,
        **shared_figures(facility),
    }
