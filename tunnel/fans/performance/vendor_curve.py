"""Turn the points that a vendor gives into a curve of total pressure and shaft power."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from attrs import evolve, field, frozen

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, about, argument, refuse
from tunnel.core.findings import Finding
from tunnel.core.readout import Readout
from tunnel.core.units import ANGLE, AREA, DENSITY, FLOW, FRACTION, SHAFT_SPEED, show
from tunnel.fans.curves.curve import Build, FanCurve, find_stall
from tunnel.fans.curves.interpolation import at_pitch
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.drives.frequency import in_rpm
from tunnel.fans.drives.motors import typical_motor
from tunnel.fans.settings.supply import Supply
from tunnel.parts.base.sections import Circle
from tunnel.parts.datasheet import Datasheet
from tunnel.physics.constants import ROOM_TEMPERATURE, STANDARD_AIR_DENSITY
from tunnel.physics.properties import air

LEAST_POINTS = 3
WATER_DENSITY = 1000.0  # kg/m³, at which pumps are rated
# Between a shut-off pressure and a free flow, a curve lies between a line and a parabola.
ROUGH_EXPONENT, _ROUGH_POINTS = 1.5, 21
_ROUGH = (
    "Its data sheet gives only a shut-off pressure and a free flow, so its curve is rough: it is "
    "drawn between a line and a parabola, and shows no stall. Ask the vendor for the curve."
)
_NO_STALL = "Its curve shows no stall, so the margin is measured from its first point."
_FASTEST_CENTRIFUGAL = 2.0  # specific speed: the families overlap from about 1.8 to 2
# Our own limit: five points above Balje's ceiling for the best type of fan.
BEST_CREDIBLE_EFFICIENCY = 0.92
_EFFICIENCY_AGREEMENT = 0.04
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


class Setting(NamedTuple):
    """A fan's points at one blade angle and one shaft speed."""

    points: Points
    sheet: Datasheet


class Casing(NamedTuple):
    """What a design's fan section says of a fan whose file does not."""

    outlet_area: float
    is_scroll: bool = False


@frozen(eq=False, repr=False)
class Quotation:
    """A vendor's fan, as its file gives it."""

    name: str
    settings: tuple[Setting, ...]
    notes: tuple[str, ...]  # on how it was read
    path: Path
    label: str  # for an error
    blade_angle: float | None = None  # if the user has chosen one
    readouts: tuple[Readout, ...] = ()
    reading: Datasheet = field(factory=Datasheet)  # the [curve] table that reads it again

    def __attrs_post_init__(self) -> None:
        self.curve(Casing(1.0))  # a fault that does not depend on the design is refused at once

    @property
    def is_a_pump(self) -> bool:
        """Whether its table gives a head, which only a pump's does."""
        return self.settings[0].points.is_head

    def curve(self, casing: Casing | None, *, liquid: bool = False) -> FanCurve:
        """Return its curve, which is a pump's if it gives a head or is to drive a `liquid`."""
        with about(self.label):
            if liquid or self.is_a_pump:
                curves = [_pump_curve(points, sheet) for points, sheet in self.settings]
            else:
                # One guess serves every setting.
                build = _build(*self.settings[len(self.settings) // 2], casing)
                curves = [to_curve(points, sheet, build, casing) for points, sheet in self.settings]
            unused = (found for readout in self.readouts for found in readout.findings)
            notes = [*self.notes, *(note for one in curves for note in one.notes)]
            whole = evolve(
                _one_fan(curves),
                name=self.name,
                notes=tuple(dict.fromkeys([*notes, *_settings_note(curves)])),
                warnings=tuple(warning for one in curves for warning in one.warnings),
                cautions=(
                    *curves[-1].cautions,
                    *(evolve(one, component=self.name) for one in unused),
                ),
            )
            return whole if self.blade_angle is None else at_pitch(whole, self.blade_angle)

    def __repr__(self) -> str:
        return f"<Fan curve {self.name!r}, from {self.path}>"


def _pump_curve(points: Points, sheet: Datasheet) -> FanCurve:
    refuse(sheet.pressure_kind == "static", "a pump's curve is its total head, not a static one")
    liquid = evolve(
        sheet, density=sheet.density or WATER_DENSITY, incompressible=True, pressure_kind="total"
    )
    curve = to_curve(points, liquid, Build(), None)
    notes = ["It is taken as tested in cold water."] * (sheet.density is None)
    notes += [one for one in curve.notes if one != _NO_STALL]
    return evolve(curve, is_pump=True, notes=tuple(notes))


def _one_fan(curves: Sequence[FanCurve]) -> FanCurve:
    """Join the settings of one fan. Its own curve is that of its highest shaft speed."""
    pitches = []
    for angle in sorted({one.blade_angle for one in curves}, key=lambda angle: angle or 0):
        speeds = sorted(
            (one for one in curves if one.blade_angle == angle), key=lambda one: one.rpm or 0
        )
        pitches.append(evolve(speeds[-1], speeds=tuple(speeds) if len(speeds) > 1 else ()))
    if len(pitches) == 1:
        return pitches[0]
    return evolve(pitches[-1], blade_angle=None, pitches=tuple(pitches))


def _settings_note(curves: Sequence[FanCurve]) -> list[str]:
    notes = []
    for name, what, unit in (
        ("blade_angle", "blade angles", ANGLE),
        ("rpm", "shaft speeds", SHAFT_SPEED),
    ):
        if len(values := sorted({getattr(one, name) for one in curves} - {None})) > 1:
            span = f"{show(values[0], unit)} to {show(values[-1], unit)}"
            notes.append(
                f"It is quoted at {len(values)} {what}, {span}, and interpolated between them."
            )
    return notes


def _build(points: Points, sheet: Datasheet, casing: Casing | None) -> Build:
    refuse(sheet.rated_on == "annulus" and sheet.hub_ratio is None, "rated_on: give hub_ratio too")
    return Build(
        wheel=sheet.wheel or _likely_wheel(points, sheet, casing),
        hub_ratio=sheet.hub_ratio,
        stator=sheet.stator,
        blades=None if sheet.blades is None else int(sheet.blades),
        rated_on=sheet.rated_on or "duct",
        guessed=sheet.wheel is None and sheet.blade_form is None,
        blade_form=sheet.blade_form,
    )


def _likely_wheel(points: Points, sheet: Datasheet, casing: Casing | None) -> str | None:
    """Guess the type of wheel.

    Its build decides, or else its section or its specific speed at most air power.
    """
    if sheet.hub_ratio is not None or sheet.blade_angle is not None or sheet.stator:
        return "axial"
    if sheet.blade_form is not None or (casing is not None and casing.is_scroll):
        return "centrifugal"
    points = _between_two_figures(points) or points
    air_power = points.flow * points.pressure
    if sheet.rpm is None or air_power.max() <= 0:
        return None
    flow, pressure = (float(column[air_power.argmax()]) for column in points[:2])
    best = Duty(abs(flow), abs(pressure), sheet.density or STANDARD_AIR_DENSITY)
    return "centrifugal" if best.specific_speed(sheet.rpm) < _FASTEST_CENTRIFUGAL else "axial"


def to_curve(points: Points, sheet: Datasheet, build: Build, casing: Casing | None) -> FanCurve:
    """Turn a vendor's points into a curve of total pressure and shaft power."""
    notes: list[str] = []
    sheet = in_rpm(sheet, notes)
    refuse(sheet.drive_rpm is not None and sheet.rpm is None, "drive_rpm: give the curve's rpm too")
    if rough := _between_two_figures(points):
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

    # Stall is sought in the pressure as it was measured: the outlet's would hide the peak.
    stall = find_stall(points.flow, points.pressure)
    if stall is None and points.flow[0] > 0:
        notes.append(_NO_STALL)
    room_pressure = density * air.gas_constant(0.0) * ROOM_TEMPERATURE
    return FanCurve(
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
        motor_power=motor,
        motor_poles=sheet.poles,
        price=sheet.price,
        currency=sheet.currency,
        notes=tuple(dict.fromkeys(notes)),
        warnings=() if power is None else _doubts(points, total, rated_pressure, power, sheet),
    )


def _between_two_figures(points: Points) -> Points | None:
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
