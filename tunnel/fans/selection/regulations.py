"""The Fan Energy Index and the EU's least efficiency, from secondary copies of both."""

import math
from typing import NamedTuple

from attrs import evolve
from numpy.polynomial.polynomial import polyval

from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.interpolation import shape_at
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.drives.drive import belt_efficiency
from tunnel.fans.drives.sizing import usual_drive
from tunnel.fans.performance.section_fans import Inflow, SectionFans
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.settings.arrangement import Bank
from tunnel.fans.settings.supply import Supply
from tunnel.physics.constants import KILOWATT, SEA_LEVEL_PRESSURE, STANDARD_AIR_DENSITY

_REFERENCE_MOTOR = (0.850274, 0.125559, -0.072577, 0.025834, -0.003812)  # in powers of log10 kW
_LARGE_MOTOR, _LARGE_MOTOR_EFFICIENCY = 185.0, 0.962
_EU_POWERS = (0.125, 500.0)  # kW of input
_EU_TEMPERATURES = (233.15, 373.15)  # K, of the gas
_EU_FASTEST, _EU_OUTLET_SPEED, _EU_PRESSURE_RATIO = 8000.0, 65.0, 1.1  # rpm, m/s, and a ratio
# Annex II, Table 1: the grade on static pressure, and on total. That of mixed flow is at 45°.
_EU_GRADES = {"axial": (50, 64), "mixed_flow": (57, 67), "centrifugal": (64, 67)}
_EU_LOW_GRADES = (52, 57)  # of backward-inclined wheels, and of small forward-curved ones
_SMALL_FORWARD_CURVED = 5 * KILOWATT
_STATIC_CATEGORIES = ("A", "C")


class Compliance(NamedTuple):
    """A fan against the efficiency rules. Each figure is None if the fan's power is not known."""

    fan_energy_index: float | None = None
    best_efficiency: float | None = None  # wire to air, as the EU's regulation reckons it
    eu_minimum: float | None = None
    is_static: bool = False  # whether those two are on static pressure

    @property
    def meets_eu(self) -> bool | None:
        if self.eu_minimum is None or self.best_efficiency is None:
            return None
        return self.best_efficiency >= self.eu_minimum


class BestPoint(NamedTuple):
    """A fan at its best point in standard air, as the EU's regulation takes it."""

    efficiency: float
    input_power: float
    is_in_scope: bool


def compliance(fan: Candidate, supply: Supply) -> Compliance:
    """Hold a fan against the efficiency rules, which do not cover pumps.

    A fan of unknown type is held to the strictest grade, and one of any pitch to its worst.
    """
    point, curve = fan.point, fan.curve
    if point.lead.input_power is None or curve.is_pump:
        return Compliance()
    static = curve.category in _STATIC_CATEGORIES and curve.mouth is not None
    pitches = [one for one in curve.pitches if one.power is not None] or [curve]
    best = min(_at_inherent_speed(fan, one, supply, static=static) for one in pitches)
    gases = [float(one.circuit.fluid.temperature) for one in fan.cases.values()]
    is_special = bool(gases) and (
        max(gases) < _EU_TEMPERATURES[0] or min(gases) > _EU_TEMPERATURES[1]
    )
    least = None
    if best.is_in_scope and not is_special:
        wheel, form = curve.build.wheel or "centrifugal", curve.build.blade_form
        least = eu_minimum_efficiency(wheel, best.input_power, form, static=static)
    index = fan_energy_index(point.duty, point.lead.input_power)
    return Compliance(index, best.efficiency, least, static)


def _at_inherent_speed(
    fan: Candidate, curve: FanCurve, supply: Supply, *, static: bool
) -> BestPoint:
    ratio, drive = fan.top.ratio, fan.drive
    if fan.variable and not curve.generic:  # the speed that its maker declares, whatever the duty
        ratio, drive = 1.0, usual_drive(curve, 1.0, supply, inverter=True)
    shape = shape_at(curve, ratio)
    if static:
        jet = shape.outlet_pressure(shape.flow, shape.density)
        shape = evolve(shape, pressure=shape.pressure - jet, quoted_static=False)
    flow = shape.best_point.flow * ratio
    compressible = None if curve.rated_pressure is None else SEA_LEVEL_PRESSURE
    best = SectionFans(curve, Bank(), drive).state(
        Inflow(flow, STANDARD_AIR_DENSITY, compressible), ratio
    )
    assert best.input_power is not None
    outlet_speed = flow / (curve.mouth or math.inf)
    pressure = best.pressure - static * float(curve.outlet_pressure(flow, best.density))
    efficiency = flow * pressure * best.compressibility / best.input_power
    if fan.variable and curve.input_power is None:  # only our own estimate is known to hold one
        efficiency *= part_load_compensation(best.input_power)
    is_in_scope = (
        (best.rpm or 0.0) < _EU_FASTEST
        and outlet_speed < _EU_OUTLET_SPEED
        and 1 + best.pressure / SEA_LEVEL_PRESSURE < _EU_PRESSURE_RATIO
    )
    return BestPoint(efficiency, best.input_power, is_in_scope)


def part_load_compensation(input_power: float) -> float:
    """Return the regulation's factor on the efficiency of a fan that is rated with its inverter."""
    kilowatts = input_power / KILOWATT
    return 1.04 if kilowatts >= 5 else 1 + 0.0812 / math.sqrt(kilowatts)


def eu_minimum_efficiency(
    wheel: str, input_power: float, blade_form: str | None = None, *, static: bool = False
) -> float | None:
    """Return the least efficiency of Regulation (EU) 2024/1834, or None outside its powers.

    It is from wire to air, on total or on `static` pressure, for an input in W.
    """
    kilowatts = input_power / KILOWATT
    if not _EU_POWERS[0] <= kilowatts <= _EU_POWERS[1]:
        return None
    is_small = blade_form == "forward_curved" and input_power < _SMALL_FORWARD_CURVED
    is_low = wheel == "centrifugal" and (is_small or blade_form == "backward_inclined")
    on_static, on_total = _EU_LOW_GRADES if is_low else _EU_GRADES[wheel]
    grade = on_static if static else on_total
    if kilowatts < 10:
        return (4.56 * math.log(kilowatts) - 10.5 + grade) / 100
    return (1.1 * math.log(kilowatts) - 2.6 + grade) / 100


def fan_energy_index(duty: Duty, input_power: float) -> float:
    """Return AMCA 208's fan energy index, on total pressure.

    It is a reference fan's electrical input over this fan's.
    """
    pressure = duty.pressure + 100 * duty.density / STANDARD_AIR_DENSITY
    shaft = (duty.flow + 0.118) * pressure / 0.66
    motor_output = shaft / belt_efficiency(shaft)
    kilowatts = motor_output / KILOWATT
    efficiency = _LARGE_MOTOR_EFFICIENCY
    if kilowatts < _LARGE_MOTOR:
        efficiency = float(polyval(math.log10(kilowatts), _REFERENCE_MOTOR))
    return motor_output / efficiency / input_power
