"""Each figure on a report's first page, worked by hand."""

import pytest

import tunnel as t
from tests.by_hand.rigs import (
    LOOP,
    LOOP_FAN,
    electrical,
    first_page,
    missing,
    ratio_for,
    shaft_power,
)

# 20 L/s through 0.01 m² is 2 m/s and 2 kPa of dynamic pressure.
WATER = """
circuit = "line"
flow = "20 L/s"
fluid = { name = "water", density = "1000 kg/m3", kinematic_viscosity = "1e-6 m2/s" }
[[component]]
kind = "duct"
name = "Riser"
inlet = { width = "0.1 m", height = "0.1 m" }
length = "5 m"
rise = "4 m"
k = 10
"""


def test_a_loop_with_its_own_fan(write):
    """Flat out, its motor allows n = 1.0627, and the loop then runs at 53.07 n m/s."""
    write(LOOP_FAN, "own.csv")
    room = 'site = { wall = "50 mm", length = "6 m", width = "4 m", clearance = "0.5 m" }'
    page = first_page(t.load(write(LOOP.replace('site.wall = "50 mm"', room))))
    usual = ratio_for(375)
    expected, rated = electrical(usual) / 1000, electrical(1) / 1000
    yearly = 100 * expected + 400 * electrical(usual / 2) / 1000
    assert not missing(
        page,
        "gives 56.4 m/s for the 50 m/s wanted",
        "1 m × 1 m, 2 m long",
        "50 m/s, Mach 0.15",
        "3 300 000, on 1 m",
        "Outside size 2.1 m × 1.1 m × 1.1 m",
        "It needs 3.1 m × 2.1 m × 1.1 m, and fits",
        f"{expected:.3g} kW expected at 50 m/s; {rated:.1f} kW at the duty",
        f"{round(yearly, -1):.0f} kWh, costing {0.2 * yearly:.0f} EUR",
        f"{shaft_power(usual) / 1000:.1f} kW expected; 25 kW at the duty",
        "None is needed, with a rise of at most 12 K",
        "over 99 % of reaching the speed",
        "Loss, by the method 375 Margin of 20 % +75 Fan duty 450",
        f"Duty at 50 m³/s 22.5 Fan, 90 % efficient +2.5 Motor and drive +{rated - 25:.1f}",
        f"Electrical input {rated:.1f}",
        "1.2 m, at 960 rpm",
        "30 kW, as quoted; inverter",
        "Test section (1), 100 %",
    )


def test_each_step_from_the_drawing_to_the_duty(write):
    """The line loses 120 Pa, or 180 when dirty. Its fan's inlet adds 30, and the stack 50."""
    design = """
        circuit = "line"
        speed = "10 m/s"
        compressible = false
        back_pressure = "50 Pa"
        fluid.density = "1.2 kg/m3"
        selection.margin = "10 %"
        curve.file = "own.csv"
        component = [
          { kind = "loss", name = "Filter", inlet = { width = "1 m", height = "1 m" }, k = 2 },
          { kind = "fan", length = "1 m", k = 0, system_effect = 0.5 },
        ]
        case = [{ name = "Dirty", set = { "Filter.k" = 3 } }]
    """
    write(LOOP_FAN, "own.csv")
    assert not missing(
        first_page(t.load(write(design))),
        "Loss, by the method 120 Hardest case: Dirty +60 Fixed head +50",
        "with system effect +30 Margin of 10 % +21 Fan duty 281",
    )


@pytest.mark.parametrize(
    ("units", "phrases"),
    [
        ("si", ("Head loss 2.04 m", "Rise 4 m", "Flow 20 L/s", "power 0.4 kW", "needs 59.2 kPa")),
        ("us", ("Head loss 6.69 ft", "Rise 13.1 ft", "Flow 317 gpm", "needs 8.59 psi")),
    ],
)
def test_a_water_line(write, units, phrases):
    """It loses 20 kPa, which is 2.04 m of water, and lifts 4 m, which is 39.2 kPa."""
    assert not missing(first_page(t.load(write(WATER)), units=units), "200 000", *phrases)
