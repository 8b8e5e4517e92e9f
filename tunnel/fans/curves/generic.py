"""The catalog of generic fan families, as curves."""

from functools import cache

import numpy as np
from attrs import evolve

from tunnel.core.data import catalog
from tunnel.fans.curves.curve import Build, FanCurve, with_octaves
from tunnel.fans.curves.similarity import RADIANS_PER_RPM
from tunnel.parts.datasheet import Datasheet
from tunnel.physics.constants import STANDARD_AIR_DENSITY

# Any size and speed would do: the fan laws take it from there.
_DIAMETER = 1.0
_RPM = 1000.0


def family_source(name: str) -> str:
    families = catalog("fan_families")
    entry = families["family"][name]
    return f"{entry['source']}. Its curve: {families['shape'][entry['shape']]['source']}."


def named_model(sheet: Datasheet) -> FanCurve | None:
    """Return the generic fan that a design's [curve] names, at its size and its shaft speed."""
    if sheet.family is None or sheet.rpm is None:
        return None
    curve = family(sheet.family).scaled(sheet.rpm / _RPM, diameter=sheet.diameter)
    return evolve(
        with_octaves(_through_its_duty(curve, sheet), sheet.sound_levels),
        drive_rpm=sheet.drive_rpm,
        max_rpm=sheet.max_rpm,
        frequency=sheet.frequency,
        motor_power=sheet.motor,
        motor_efficiency=sheet.motor_efficiency,
        motor_poles=sheet.poles,
    )


def _through_its_duty(curve: FanCurve, sheet: Datasheet) -> FanCurve:
    """Return a family's shape with its best point at the duty that a sheet states, if it does.

    That stands in for a real fan with no curve, so the family's hub and mouth are not assumed.
    """
    if sheet.flow is None or sheet.pressure is None or sheet.efficiency is None:
        return curve
    families = catalog("fan_families")
    shape = families["shape"][families["family"][curve.family]["shape"]]
    flow, pressure = (
        sheet.flow * np.array(shape["flow"]),
        sheet.pressure * np.array(shape["pressure"]),
    )
    return evolve(
        curve,
        name=f"Generic {curve.kind}, at a stated duty",
        flow=flow,
        pressure=pressure,
        power=flow * pressure / (sheet.efficiency * np.array(shape["efficiency"])),
        stall_flow=float(flow[0]),
        diameter=sheet.diameter,
        outlet_area=None,
        stands_in=True,
        build=Build(wheel=curve.build.wheel),
    )


@cache
def family(name: str) -> FanCurve:
    """Return a generic family's curve, for a 1 m wheel at 1000 rpm."""
    families = catalog("fan_families")
    entry = families["family"][name]
    shape = families["shape"][entry["shape"]]

    # Ns Ds = omega D / sqrt(p / rho), and Ns Ds³ = omega D³ / Q.
    speed, diameter = entry["specific_speed"], entry["specific_diameter"]
    omega = _RPM * RADIANS_PER_RPM
    best_pressure = STANDARD_AIR_DENSITY * (omega * _DIAMETER / (speed * diameter)) ** 2
    best_flow = omega * _DIAMETER**3 / (speed * diameter**3)

    flow = best_flow * np.array(shape["flow"])
    pressure = best_pressure * np.array(shape["pressure"])
    efficiency = entry["efficiency"] * np.array(shape["efficiency"])
    return FanCurve(
        name=f"Generic {entry['title']}",
        flow=flow,
        pressure=pressure,
        power=flow * pressure / efficiency,
        stall_flow=float(flow[0]),
        rpm=_RPM,
        diameter=_DIAMETER,
        build=Build(
            wheel=entry["wheel"],
            hub_ratio=entry.get("hub_ratio"),
            stator=entry.get("stator"),
            blades=entry["blades"],
            rated_on=entry["rated_on"],
            blade_form="backward_curved" if entry["wheel"] == "centrifugal" else None,
        ),
        outlet_area=entry["mouth"] * _DIAMETER**2 if "mouth" in entry else None,
        family=name,
    )
