"""Turn the points that a vendor gives into a curve of total pressure and shaft power."""

from typing import NamedTuple

import numpy as np
from attrs import evolve

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, argument, refuse
from tunnel.core.findings import Finding
from tunnel.core.units import AREA, DENSITY, FLOW, FRACTION, SOUND_POWER, show
from tunnel.fans.curves.curve import Build, FanCurve, find_stall, with_octaves
from tunnel.fans.drives.frequency import in_rpm
from tunnel.fans.drives.motors import typical_motor
from tunnel.fans.settings.supply import Supply
from tunnel.parts.base.sections import Circle
from tunnel.parts.datasheet import Datasheet
from tunnel.physics.constants import ROOM_TEMPERATURE, STANDARD_AIR_DENSITY
from tunnel.physics.properties import air
from tunnel.physics.sound.levels import a_weighted

LEAST_POINTS = 3
# Between a shut-off pressure and a free flow, a curve lies between a line and a parabola.
ROUGH_EXPONENT, _ROUGH_POINTS = 1.5, 21
_ROUGH = (
    "Its data sheet gives only a shut-off pressure and a free flow, so its curve is rough: it is "
    "drawn between a line and a parabola, and shows no stall. Ask the vendor for the curve."
)
NO_STALL = "Its curve shows no stall, so the margin is measured from its first point."
# Our own limit: five points above Balje's ceiling for the best type of fan.
BEST_CREDIBLE_EFFICIENCY = 0.92
_EFFICIENCY_AGREEMENT = 0.04
_SOUND_AGREEMENT = 1.5  # dB
_REPEAT_AGREEMENT = 0.05  # a share of the highest pressure, between readings at one flow


class Points(NamedTuple):
    """A curve's points as the vendor gives them, in SI.

    `efficiency_kind` names the pressure that the efficiency is on.
    """

    flow: Array
    pressure: Array
    power: Array | None = None
    efficiency: Array | None = None
    input_power: Array | None = None  # electrical, where it is given beside the shaft's
    sound_power: Array | None = None
    npsh: Array | None = None
    efficiency_kind: str | None = None
    is_head: bool = False  # the pressure is a pump's head, in Pa of its rated liquid


class Casing(NamedTuple):
    """What a design's fan section says of a fan whose file does not."""

    outlet_area: float
    is_scroll: bool = False


def to_curve(points: Points, sheet: Datasheet, build: Build, casing: Casing | None) -> FanCurve:
    """Turn a vendor's points into a curve of total pressure and shaft power."""
    notes: list[str] = []
    sheet = in_rpm(sheet, notes)
    refuse(sheet.drive_rpm is not None and sheet.rpm is None, "drive_rpm: give the curve's rpm too")
    if rough := between_two_figures(points):
        # At free delivery it is the static pressure that is nil.
        sheet = evolve(sheet, pressure_kind=sheet.pressure_kind or "static")
    points = _in_order(rough or points, notes)
    if sheet.density is None:
        notes.append(f"Its density is not stated: {show(STANDARD_AIR_DENSITY, DENSITY)} is taken.")
    density = sheet.density or STANDARD_AIR_DENSITY

    outlet = sheet.outlet_area

    def dynamic_pressure(area: float | None) -> Array:
        nonlocal outlet
        if area is None:
            area = outlet = _outlet(sheet, build, casing, notes)
        return density / 2 * (points.flow / area) ** 2

    total = points.pressure
    if sheet.pressure_kind is None:
        raise InputError(
            "it does not say which pressure it holds. Name it in the column's header, or give "
            f"{argument('pressure_kind')} total, static or static_rise."
        )
    if sheet.pressure_kind == "static":
        total = total + dynamic_pressure(sheet.outlet_area)
    elif sheet.pressure_kind == "static_rise" and sheet.inlet_area is None:
        notes.append("Its inlet is taken as large as its outlet, so its static rise is its total.")
    elif sheet.pressure_kind == "static_rise":
        total = total + dynamic_pressure(sheet.outlet_area) - dynamic_pressure(sheet.inlet_area)

    rated_pressure = points.pressure
    if points.efficiency_kind == "total":
        rated_pressure = total
    elif points.efficiency_kind == "static" and sheet.pressure_kind != "static":
        rated_pressure = total - dynamic_pressure(sheet.outlet_area)
    power, motor = _shaft_power(points, rated_pressure, sheet, notes)
    electrical = points.power if sheet.power_kind == "electrical" else points.input_power
    sound = points.sound_power
    if sound is None and sheet.sound_power is not None:
        sound = np.full(points.flow.size, sheet.sound_power)
    elif sheet.sound_power is not None:
        notes.append("Its table gives its sound power, so the single figure for that is not used.")
    if sound is not None and sheet.sound_levels is not None:
        _check_octaves(sound, sheet.sound_levels, notes)

    # Stall is sought in the pressure as it was measured: the outlet's would hide the peak.
    stall = find_stall(points.flow, points.pressure)
    if stall is None and points.flow[0] > 0:
        notes.append(NO_STALL)
    room_pressure = density * air.gas_constant(0.0) * ROOM_TEMPERATURE
    curve = FanCurve(
        name=sheet.name or "Fan",
        flow=points.flow,
        pressure=total,
        power=power,
        stall_flow=stall,
        rpm=sheet.rpm,
        diameter=sheet.diameter,
        density=density,
        rated_pressure=None if sheet.incompressible else float(room_pressure),
        build=build,
        input_power=electrical,
        sound_power=sound,
        inlet_area=sheet.inlet_area,
        outlet_area=outlet,
        quoted_static=sheet.pressure_kind == "static",
        blade_angle=sheet.blade_angle,
        motor_efficiency=sheet.motor_efficiency,
        frequency=sheet.frequency,
        category=sheet.category,
        npsh=points.npsh,
        is_rough=rough is not None,
        cautions=(Finding("rough-curve", "warning", sheet.name or "Fan", _ROUGH),) * bool(rough),
        max_rpm=sheet.max_rpm,
        drive_rpm=sheet.drive_rpm,
        motor_power=sheet.drive_motor or motor,
        motor_poles=sheet.poles,
        price=sheet.price,
        currency=sheet.currency,
        delivery=sheet.delivery,
        notes=tuple(dict.fromkeys(notes)),
        warnings=() if power is None else _doubts(points, total, rated_pressure, power, sheet),
    )
    return with_octaves(curve, sheet.sound_levels)


def _check_octaves(overall: Array, octaves: tuple[float, ...], notes: list[str]) -> None:
    """Note any octaves whose sum is not among the overall levels, in dB(A), that are quoted too."""
    level = a_weighted(octaves)
    if not overall.min() - _SOUND_AGREEMENT <= level <= overall.max() + _SOUND_AGREEMENT:
        notes.append(
            f"Its octaves sum to {show(level, SOUND_POWER)}, and its overall sound power is "
            f"{show(float(np.median(overall)), SOUND_POWER)}. They are scaled to that. Check that "
            "both are sound powers, and that the octaves are not weighted."
        )


def between_two_figures(points: Points) -> Points | None:
    """Return a curve from a shut-off pressure to a free flow, or None if it gives other points."""
    flow, pressure = points.flow, points.pressure
    if flow.size != 2 or (flow * pressure).any() or not (flow.max() > 0 < pressure.max()):
        return None
    share, order = np.linspace(0, 1, _ROUGH_POINTS), np.argsort(flow)
    columns = (None if one is None else np.interp(share, (0, 1), one[order]) for one in points[2:7])
    power, _, electrical, sound, npsh = columns
    return points._replace(
        flow=share * flow.max(),
        pressure=pressure.max() * (1 - share**ROUGH_EXPONENT),
        power=power,
        efficiency=None,
        input_power=electrical,
        sound_power=sound,
        npsh=npsh,
    )


def _in_order(points: Points, notes: list[str]) -> Points:
    refuse(points.flow < 0, "a flow is negative")
    refuse(bool(np.all(points.pressure <= 0)), "no pressure is positive")
    flow, group = np.unique(points.flow, return_inverse=True)
    if flow.size < LEAST_POINTS:
        raise InputError(
            f"a curve needs {LEAST_POINTS} different flows, and this has {flow.size}. "
            "A free-air rating is not a curve: ask for one, or for the shut-off pressure too."
        )

    def averaged(values: Array) -> Array:
        return np.bincount(group, values) / np.bincount(group)

    pressure = averaged(points.pressure)
    if flow.size < points.flow.size:
        spread = abs(points.pressure - pressure[group])
        if spread.max() > _REPEAT_AGREEMENT * pressure.max() / 2:
            raise InputError(
                f"it gives different pressures at {show(points.flow[spread.argmax()], FLOW)}. "
                'If it holds several fans, name them in a column headed "model".'
            )
        notes.append("Readings that repeat a flow are averaged.")
    refuse(pressure[-1] >= pressure.max(), "its pressure never falls as the flow rises")
    power, efficiency, electrical, sound, npsh = (
        None if one is None else averaged(one) for one in points[2:7]
    )
    return Points(flow, pressure, power, efficiency, electrical, sound, npsh, *points[7:])


def _outlet(sheet: Datasheet, build: Build, casing: Casing | None, notes: list[str]) -> float:
    if sheet.diameter is not None and build.wheel != "centrifugal":
        area, source = float(Circle(sheet.diameter).area), "a duct of its wheel's diameter"
    elif casing is not None:
        area, source = casing.outlet_area, "the design's fan section"
    else:
        raise InputError(
            f"a static pressure needs the outlet's size. Give {argument('outlet_area')}."
        )
    notes.append(
        f"Its outlet's size is not stated. Static pressure is converted to total on {source}, "
        f"{show(area, AREA)}."
    )
    return area


def _shaft_power(
    points: Points, rated_pressure: Array, sheet: Datasheet, notes: list[str]
) -> tuple[Array | None, float | None]:
    """Return the shaft power at each point and the motor's rating, in W, if known."""
    power, motor = points.power, sheet.motor
    if power is not None:
        refuse(power <= 0, "a power is zero or negative")
        if sheet.power_kind == "nameplate" or (sheet.power_kind is None and np.ptp(power) == 0):
            notes.append("Its power is the motor's nameplate, which is not what the fan draws.")
            motor = motor or float(power.max())
            power = None
        elif sheet.power_kind == "electrical":
            typical = typical_motor(motor or float(power.max()), sheet.rpm, Supply(), sheet.poles)
            efficiency = sheet.motor_efficiency or typical.efficiency
            basis = "as quoted" if sheet.motor_efficiency else "an estimate"
            notes.append(
                "Its power is electrical. Its shaft power is "
                f"{show(efficiency, FRACTION)} of that, {basis}."
            )
            power = power * efficiency
        elif sheet.power_kind is None:
            notes.append("Its power is taken as shaft power. If it is not, give --power-kind.")
    if power is None and points.efficiency is not None:
        air_power = points.flow * rated_pressure
        # At shut-off and at free delivery an efficiency of zero says nothing of the power.
        known = (points.efficiency > 0) & (air_power > 0)
        refuse(np.count_nonzero(known) < 2, "it gives too few efficiencies above zero")
        if not known.all():
            notes.append("Where its efficiency is zero, the power of the next point is taken.")
        known_power = air_power[known] / points.efficiency[known]
        power = np.interp(points.flow, points.flow[known], known_power)
    return power, motor


def _doubts(
    points: Points, total: Array, rated_pressure: Array, power: Array, sheet: Datasheet
) -> tuple[str, ...]:
    doubts = []
    efficiency = points.flow * total / power
    if efficiency.max() > BEST_CREDIBLE_EFFICIENCY:
        doubts.append(
            f"Its power implies a total efficiency of {show(efficiency.max(), FRACTION, 3)} at "
            f"{show(points.flow[efficiency.argmax()], FLOW)}, which is "
            f"{'impossible' if efficiency.max() >= 1 else 'beyond any real fan'}. Check the units, "
            "the kind of pressure and the outlet's size."
        )
    if points.efficiency is not None and sheet.power_kind != "electrical":
        implied = points.flow * rated_pressure / power
        worst = int(np.argmax(abs(implied - points.efficiency)))
        if abs(implied - points.efficiency)[worst] > _EFFICIENCY_AGREEMENT:
            doubts.append(
                f"At {show(points.flow[worst], FLOW)} it states an efficiency of "
                f"{show(points.efficiency[worst], FRACTION, 3)}, but its flow, pressure and power "
                f"give {show(implied[worst], FRACTION, 3)}. Ask the vendor which is right."
            )
    return tuple(doubts)
