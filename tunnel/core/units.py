"""Kinds of quantity, and how each is printed. Everything inside the product is SI."""

import math
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from attrs import frozen

from tunnel.core.arrays import Real
from tunnel.core.notation import printing, prints_us


class Unit(NamedTuple):
    expression: str  # as pint reads it
    symbol: str  # as people read it


@frozen
class Dimension:
    """A kind of quantity: its unit inside the product, and in metric and US output."""

    name: str
    base: str
    metric: Unit
    customary: Unit
    example: str

    @property
    def is_a_level(self) -> bool:
        """Whether it is in decibels."""
        return self.metric.symbol.startswith("dB")


def _dimension(name: str, base: str, metric: str, customary: str, example: str) -> Dimension:
    """Build a dimension, whose units are written "expression" or "expression|symbol"."""
    units = [Unit(text.split("|")[0], text.split("|")[-1]) for text in (metric, customary)]
    return Dimension(name, base, units[0], units[1], example)


NUMBER = _dimension("number", "", "", "", "0.95")
FRACTION = _dimension("fraction", "", "percent|%", "percent|%", "20 %")
LENGTH = _dimension("length", "m", "m", "ft", "0.7 m")
SMALL_LENGTH = _dimension("length", "m", "mm", "inch|in", "0.5 mm")
BORE = _dimension("length", "m", "m", "inch|in", "0.8 m")  # across a duct or a wheel
PITCH = _dimension("length", "m", "mm", "inch|in", "1.27 mm")  # of a weave: "20 mesh" gives one
AREA = _dimension("area", "m**2", "m**2|m²", "ft**2|ft²", "0.02 m2")
VOLUME = _dimension("volume", "m**3", "m**3|m³", "ft**3|ft³", "0.004 m3")
ANGLE = _dimension("angle", "rad", "deg|°", "deg|°", "10 deg")
TIME = _dimension("time", "s", "min", "min", "30 min")
HOURS = _dimension("time", "s", "h", "h", "500 h")
SPEED = _dimension("speed", "m/s", "m/s", "ft/s", "40 m/s")
FLOW = _dimension("volume flow", "m**3/s", "m**3/s|m³/s", "cfm", "28 m3/s")
LIQUID_FLOW = _dimension("volume flow", "m**3/s", "L/s", "gpm", "160 m3/h")
PRESSURE = _dimension("pressure", "Pa", "Pa", "inH2O|in.wg", "500 Pa")
HIGH_PRESSURE = _dimension("pressure", "Pa", "kPa", "psi", "101325 Pa")
DENSITY = _dimension("density", "kg/m**3", "kg/m**3|kg/m³", "lb/ft**3|lb/ft³", "1.2 kg/m3")
VISCOSITY = _dimension(
    "kinematic viscosity", "m**2/s", "m**2/s|m²/s", "ft**2/s|ft²/s", "15.1e-6 m2/s"
)
TEMPERATURE = _dimension("temperature", "K", "degC|°C", "degF|°F", "20 degC")
TEMPERATURE_RISE = _dimension("temperature rise", "K", "K", "degR|°F", "10 K")
POWER = _dimension("power", "W", "kW", "hp", "10 kW")
ELECTRICAL = _dimension("power", "W", "kW", "hp", "15 kW")
HEAT = _dimension("power", "W", "kW", "Btu/h", "10 kW")
ENERGY = _dimension("energy", "J", "kWh", "kWh", "100 kWh")
TORQUE = _dimension("torque", "N*m", "N*m|N m", "lbf*ft|lbf ft", "100 N m")
FORCE = _dimension("force", "N", "N", "lbf", "300 N")
TENSION = _dimension("tension", "N/m", "N/m", "lbf/ft", "500 N/m")
STRESS = _dimension("pressure", "Pa", "MPa", "psi", "150 MPa")
MASS = _dimension("mass", "kg", "kg", "lb", "20 kg")
SECOND_MOMENT = _dimension("second moment", "m**4", "cm**4|cm⁴", "inch**4|in⁴", "2 cm4")
CONDUCTANCE = _dimension("conductance", "W/K", "W/K", "Btu/h/degR|Btu/(h °F)", "300 W/K")
HEAT_CAPACITY = _dimension("heat capacity", "J/K", "kJ/K", "Btu/degR|Btu/°F", "500 kJ/K")
SPECIFIC_HEAT = _dimension(
    "specific heat", "J/kg/K", "J/kg/K|J/(kg K)", "Btu/lb/degR|Btu/(lb °F)", "4180 J/(kg K)"
)
THERMAL_RESISTANCE = _dimension(
    "thermal resistance", "m**2*K/W", "m**2*K/W|m² K/W", "ft**2*degR*h/Btu|ft² °F h/Btu", "1 m2 K/W"
)
PER_LENGTH = _dimension("inverse length", "1/m", "1/m|per m", "1/ft|per ft", "4 1/m")
ATTENUATION = _dimension("attenuation", "1/m", "1/m|dB/m", "1/ft|dB/ft", "0.1 1/m")
VOLTAGE = _dimension("voltage", "V", "V", "V", "400 V")
FREQUENCY = _dimension("frequency", "Hz", "Hz", "Hz", "50 Hz")
# The one exception to SI: every vendor, motor plate and JSON key has shaft speed in rpm.
SHAFT_SPEED = _dimension("shaft speed", "rpm", "rpm", "rpm", "1500 rpm")
# Levels are plain numbers, and are printed whole: no method for sound is good to a tenth.
DECIBELS = _dimension("level", "", "|dB", "|dB", "12 dB")
OCTAVE_POWER = _dimension("sound power", "", "|dB", "|dB", "88 dB")
SOUND_POWER = _dimension("sound power", "", "|dB(A)", "|dB(A)", "92 dB(A)")
SOUND_LEVEL = _dimension("sound level", "", "|dB(A)", "|dB(A)", "80 dB(A)")

INCH, FOOT, _MILE = 0.0254, 0.3048, 1609.344  # m
_POUND, _POUND_FORCE, _BTU = 0.45359237, 4.4482216152605, 1055.05585262  # kg, N and J
_RANKINE = 5 / 9  # K
# Loading pint is a quarter of a short run, so the usual units do without it. Each is a unit and
# its SI unit, with its scale. A test holds each to pint's.
USUAL_UNITS = {
    ("percent", ""): 0.01,
    ("deg", "rad"): math.pi / 180,
    ("mm", "m"): 1e-3,
    ("min", "s"): 60.0,
    ("h", "s"): 3600.0,
    ("L/s", "m**3/s"): 1e-3,
    ("kPa", "Pa"): 1e3,
    ("MPa", "Pa"): 1e6,
    ("cm**4", "m**4"): 1e-8,
    ("kW", "W"): 1e3,
    ("kWh", "J"): 3.6e6,
    ("kJ/K", "J/K"): 1e3,
    ("cm", "m"): 1e-2,
    ("km/h", "m/s"): 1 / 3.6,
    ("m**3/h", "m**3/s"): 1 / 3600,
    ("inch", "m"): INCH,
    ("ft", "m"): FOOT,
    ("inch**2", "m**2"): INCH**2,
    ("ft**2", "m**2"): FOOT**2,
    ("inch**3", "m**3"): INCH**3,
    ("ft**3", "m**3"): FOOT**3,
    ("ft/s", "m/s"): FOOT,
    ("mph", "m/s"): _MILE / 3600,
    ("cfm", "m**3/s"): FOOT**3 / 60,
    ("gpm", "m**3/s"): 231 * INCH**3 / 60,
    ("inH2O", "Pa"): 25.4 * 9.80665,
    ("psi", "Pa"): _POUND_FORCE / INCH**2,
    ("lb/ft**3", "kg/m**3"): _POUND / FOOT**3,
    ("ft**2/s", "m**2/s"): FOOT**2,
    ("degR", "K"): _RANKINE,
    ("hp", "W"): 550 * FOOT * _POUND_FORCE,
    ("Btu/h", "W"): _BTU / 3600,
    ("Btu/h/degR", "W/K"): _BTU / 3600 / _RANKINE,
}
ZERO_CELSIUS = 273.15
# Each scale's degree and its zero, in K.
THERMOMETERS = {"degC": (1.0, ZERO_CELSIUS), "degF": (_RANKINE, ZERO_CELSIUS - 32 * _RANKINE)}

# Outside these magnitudes a number is printed with an exponent.
_SMALLEST_PLAIN = 1e-4
_LARGEST_PLAIN = 1e10
_GROUPED = 1e5  # from here, spaces part the thousands
_MOST_DIGITS = 8


@cache
def registry() -> Any:
    import pint

    return pint.UnitRegistry(str(Path(__file__).with_name("units.txt")))


def unit_of(dimension: Dimension) -> Unit:
    """Return the unit in which a dimension is being printed."""
    if not prints_us():
        return dimension.metric
    if dimension is SPEED or dimension is ELECTRICAL:
        own = printing().speed if dimension is SPEED else printing().electrical
        return Unit(own, own)
    return dimension.customary


@cache
def conversion(source: str, target: str) -> tuple[float, float]:
    """Return the scale and the offset that take a value from one unit to another."""
    if source == target:
        return 1.0, 0.0
    if source in THERMOMETERS and target == "K":
        return THERMOMETERS[source]
    if source == "K" and target in THERMOMETERS:
        degree, zero = THERMOMETERS[target]
        return 1 / degree, -zero / degree
    if scale := USUAL_UNITS.get((source, target)):
        return scale, 0.0
    if scale := USUAL_UNITS.get((target, source)):
        return 1 / scale, 0.0
    zero, one = (registry().Quantity(value, source).m_as(target) for value in (0.0, 1.0))
    return float(one - zero), float(zero)


def shown(value: Real, dimension: Dimension) -> Real:
    """Return an SI value in the unit that is being printed."""
    scale, offset = conversion(dimension.base, unit_of(dimension).expression)
    return value * scale + offset


def from_shown(number: float, dimension: Dimension) -> float:
    """Return the SI value of a number in the unit that is being printed."""
    scale, offset = conversion(unit_of(dimension).expression, dimension.base)
    return float(f"{number * scale + offset:.15g}")


def rounded(
    value: float, dimension: Dimension, digits: int, whole: Callable[[float], int] = round
) -> float:
    """Round a positive SI value to so many figures in the printed unit. `whole` says which way."""
    number = float(shown(value, dimension))
    place = 10.0 ** (math.floor(math.log10(number)) - digits + 1)
    return from_shown(float(f"{whole(round(number / place, 9)) * place:.{digits}g}"), dimension)


def figures(value: float, digits: int = 4, *, trim: bool = False) -> str:
    """Write a number to so many significant figures, with or without its trailing zeros."""
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    rounded = float(f"{mantissa}e{exponent}")
    suffix = f"e{int(exponent)}"
    if _SMALLEST_PLAIN <= abs(rounded) < _LARGEST_PLAIN:
        grouping = "," if abs(rounded) >= _GROUPED else ""
        mantissa = f"{rounded:{grouping}.{max(digits - 1 - int(exponent), 0)}f}".replace(",", " ")
        suffix = ""
    if trim and "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return mantissa + suffix


def show(value: Real, dimension: Dimension = NUMBER, digits: int = 4) -> str:
    """Write a single SI value with its unit, as a sentence has it."""
    number = float(shown(value, dimension))
    text = figures(number, digits, trim=True) if math.isfinite(number) else str(number)
    if dimension.is_a_level and math.isfinite(number):
        text = str(round(number))
    symbol = unit_of(dimension).symbol
    return text + symbol if symbol in ("", "°") else f"{text} {symbol}"


def show_time(seconds: float, digits: int = 2) -> str:
    """Write a time in minutes, or in hours if it is over three of them."""
    return show(seconds, HOURS if seconds > 3 * 3600 else TIME, digits)


def show_rpm(rpm: float) -> str:
    """Write a shaft speed to three figures, or to four from a thousand."""
    return show(rpm, SHAFT_SPEED, 4 if rpm >= 1000 else 3)


def show_apart(
    value: float, limit: float, dimension: Dimension, digits: int = 3
) -> tuple[str, str]:
    """Write a value and the limit that it passes, with enough digits to tell the two apart."""
    while True:
        texts = show(value, dimension, digits), show(limit, dimension, digits)
        if texts[0] != texts[1] or digits >= _MOST_DIGITS:
            return texts
        digits += 1


def label(name: str, dimension: Dimension) -> str:
    """Return a heading for a column or an axis."""
    symbol = unit_of(dimension).symbol
    return f"{name} ({symbol})" if symbol else name
