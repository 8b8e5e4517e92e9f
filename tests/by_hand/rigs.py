"""Tunnels whose losses are all given, and the check that every figure of a result is worked."""

import html
import math
import re

from fluids.pump import VFD_efficiency
from pypdf import PdfReader
from pytest import approx

import tunnel as t
from tests.fans.rigs import table

# At 50 m/s: 50 m³/s, 60 kg/s, 1500 Pa of dynamic pressure and a loss of 375 Pa.
# With the margin the duty is 450 Pa, which the fan gives at exactly its curve's speed.
LOOP = """
title = "Loop"
speed = "50 m/s"
compressible = false
fluid = { density = "1.2 kg/m3", kinematic_viscosity = "1.5e-5 m2/s" }
heat = { conductance = "2000 W/K", heat_capacity = "600 kJ/K" }
site.wall = "50 mm"
selection = { margin = "20 %", families = [] }
usage = [{ speed = "50 m/s", hours = "100 h" }, { speed = "25 m/s", hours = "400 h" }]
cost = { energy_price = 0.2, years = 2, discount_rate = "25 %", currency = "EUR" }
[curve]
file = "own.csv"
max_rpm = "1200 rpm"
diameter = "1.2 m"
motor = "30 kW"
motor_efficiency = "90 %"
wheel = "axial"
blades = 10
price = 9000
[[component]]
kind = "test_section"
inlet = { width = "1 m", height = "1 m" }
length = "2 m"
k = 0.25
"""
# It gives 900 - 9 Q Pa, for 25 kW at the shaft, at 960 rpm.
LOOP_FAN = table(900, 9, watts=(25000, 0), speed="960 rpm")
TWO_YEARS = 1 / 1.25 + 1 / 1.25**2  # the present value of 1 a year

# At 10 m/s: 10 m³/s, 60 Pa of dynamic pressure and a loss of 120 Pa.
LINE = """
circuit = "line"
speed = "10 m/s"
compressible = false
fluid.density = "1.2 kg/m3"
heat = { fan_efficiency = 0.75, motor_efficiency = 0.8 }
[[component]]
kind = "loss"
name = "Filter"
inlet = { width = "1 m", height = "1 m" }
k = 2
[[component]]
kind = "fan"
length = "1 m"
k = 0
"""
# It gives 500 - 20 Q Pa, for 4 kW at the shaft, at 1000 rpm: 300 Pa at 10 m³/s.
LINE_FAN = table(500, 20, watts=(4000, 0), speed="1000 rpm")


def ratio_for(pressure, flow=50.0):
    """The fan laws make the loop's fan give 900 n² - 9 Q n."""
    return (9 * flow + math.sqrt((9 * flow) ** 2 + 3600 * pressure)) / 1800


def shaft_power(ratio):
    return 25000 * ratio**3


def electrical(ratio, rating=30000):
    """The input of the loop's motor and its inverter, by the model in the manual."""
    shaft, speed = shaft_power(ratio), min(ratio, 1)
    current = shaft / rating / speed
    motor = rating * (1 / 0.9 - 1) * (0.05 + 0.35 * speed**2 + 0.6 * current**2)
    inverter = rating / 0.9 * (1 / VFD_efficiency(rating, load=1) - 1) * (0.1 + 0.9 * current)
    return shaft + motor + inverter


def numbers(value, path=""):
    """Each number in some JSON, by its path."""
    if isinstance(value, dict | list | tuple):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(inner, f"{path}.{key}".lstrip("."))
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield path, value


def assert_every_number(result, worked, but=(), rel=1e-4):
    """A number that is neither worked nor set aside by `but` fails, so no new one goes untested."""
    skipped = tuple(f"{path}." for path in (*but, "findings", "text_lines"))
    found = {
        path: value
        for path, value in numbers(result.to_dict())
        if not f"{path}.".startswith(skipped)
    }
    assert found == approx(dict(numbers(worked)), rel=rel, abs=1e-9)


def first_page(design, **options):
    t.write_report(design, "r.pdf", **options)
    return " ".join(PdfReader("r.pdf").pages[0].extract_text().split())


def printed(result):
    """What a study shows, as one line of words."""
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", result._repr_html_())).split())


def missing(text, *phrases):
    return [one for one in phrases if one not in text]
