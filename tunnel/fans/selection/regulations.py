"""The Fan Energy Index and the EU's least efficiency, from secondary copies of both."""

import math
from typing import NamedTuple

from numpy.polynomial.polynomial import polyval

from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.interpolation import shape_at
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.drives.drive import belt_efficiency, usual_drive
from tunnel.fans.performance.section_fans import Inflow, SectionFans
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.settings.arrangement import Bank
from tunnel.fans.settings.criteria import Supply
from tunnel.physics.constants import KILOWATT, SEA_LEVEL_PRESSURE, STANDARD_AIR_DENSITY

_REFERENCE_MOTOR = (0.850274, 0.125559, -0.072577, 0.025834, -0.003812)  # in powers of log10 kW
_LARGE_MOTOR, _LARGE_MOTOR_EFFICIENCY = 185.0, 0.962
_EU_POWERS = (0.125, 500.0)  # kW of input
_EU_GRADES = {"axial": 64, "mixed_flow": 67, "centrifugal": 67}


class Compliance(NamedTuple):
    """A fan against the efficiency rules. Each figure is None if the fan's power is not known."""

    fan_energy_index: float | None = None
    best_efficiency: float | None = None  # wire to air, as the EU's regulation reckons it
    eu_minimum: float | None = None

    @property
    def meets_eu(self) -> bool | None:
        if self.eu_minimum is None or self.best_efficiency is None:
            return None
        return self.best_efficiency >= self.eu_minimum


def compliance(fan: Candidate, supply: Supply) -> Compliance:
    """Hold a fan against the efficiency rules.

    A fan of unknown type is held to the strictest grade, and one of any pitch to its worst.
    """
    point = fan.point
    if point.lead.input_power is None:
        return Compliance()
    pitches = [one for one in fan.curve.pitches if one.power is not None] or [fan.curve]
    efficiency, power = min(_at_inherent_speed(fan, curve, supply) for curve in pitches)
    least = eu_minimum_efficiency(fan.curve.build.wheel or "centrifugal", power)
    return Compliance(fan_energy_index(point.duty, point.lead.input_power), efficiency, least)


def _at_inherent_speed(fan: Candidate, curve: FanCurve, supply: Supply) -> tuple[float, float]:
    """Return a fan's efficiency, and its input in W, at its best point in standard air."""
    ratio, drive = fan.top.ratio, fan.drive
    if fan.variable and not curve.generic:  # the speed that its maker declares, whatever the duty
        ratio, drive = 1.0, usual_drive(curve, 1.0, supply, inverter=True)
    flow = shape_at(curve, ratio).best_point.flow * ratio
    compressible = None if curve.rated_pressure is None else SEA_LEVEL_PRESSURE
    best = SectionFans(curve, Bank(), drive).state(
        Inflow(flow, STANDARD_AIR_DENSITY, compressible), ratio
    )
    assert best.input_power is not None
    efficiency = best.flow * best.pressure * best.compressibility / best.input_power
    if fan.variable and curve.input_power is None:  # only our own estimate is known to hold one
        efficiency *= part_load_compensation(best.input_power)
    return efficiency, best.input_power


def part_load_compensation(input_power: float) -> float:
    """Return the regulation's factor on the efficiency of a fan that is rated with its inverter."""
    kilowatts = input_power / KILOWATT
    return 1.04 if kilowatts >= 5 else 1 + 0.0812 / math.sqrt(kilowatts)


def eu_minimum_efficiency(wheel: str, input_power: float) -> float | None:
    """Return the least efficiency of Regulation (EU) 2024/1834, or None outside its scope.

    It is from wire to air, on total pressure, for an input in W.
    """
    kilowatts = input_power / KILOWATT
    if not _EU_POWERS[0] <= kilowatts <= _EU_POWERS[1]:
        return None
    if kilowatts < 10:
        return (4.56 * math.log(kilowatts) - 10.5 + _EU_GRADES[wheel]) / 100
    return (1.1 * math.log(kilowatts) - 2.6 + _EU_GRADES[wheel]) / 100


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
