"""Small circuits and files that many tests share."""

import re
from pathlib import Path

from tunnel import Circle, Circuit, Duct, Fluid, Rectangle

ROOT = Path(__file__).parent.parent
DATA = ROOT / "docs" / "data"
SQUARE = Rectangle(1.0, 1.0)
PIPE = Circle(0.1)
AIR = Fluid(density=1.2, kinematic_viscosity=1.5e-5)
WATER = Fluid(name="water", density=1000.0, kinematic_viscosity=1e-6)

LINE = """
circuit = "line"
speed = "10 m/s"
[[component]]
kind = "duct"
name = "Main"
inlet = { width = "1 m", height = "0.5 m" }
length = "2 m"
"""


def line(*parts, speed=10.0, fluid=AIR, **settings):
    return Circuit(parts, "line", speed=speed, fluid=fluid, **{"compressible": False} | settings)


def alone(part, **settings):
    """The result row of a single component."""
    return line(part, **settings).solve().components[0]


def duct(length=1.0, inlet=SQUARE, **keys):
    return Duct(inlet=inlet, length=length, **keys)


def levels(result, rule):
    return {one.component: one.level for one in result.findings if one.rule == rule}


def metric_figures(text):
    """Each metric unit that follows a figure, opens a bracket, or is named as "in mm"."""
    lengths = "m/s|km/h|m³/s|m²|m³|m\\^\\d|dB/m|[µckm]?m"
    others = "[kMG]?Pa|[kM]?Wh?|kg|t|k?N|k?J|L|°C|degC|K"
    return re.findall(rf"(?:\d\s?|[(\[]|\bin )(?:{lengths}|{others})(?![\w°])", text)
