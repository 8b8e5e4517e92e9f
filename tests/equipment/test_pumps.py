"""A pump's curve in a line or a water tunnel."""

import pytest
from pytest import approx

from tests.equipment.rigs import FOLDER, RIG, found

LINE, PUMP = FOLDER / "water-line.toml", FOLDER / "pump.csv"
TUNNEL = """
speed = "10 m/s"
fluid = { name = "water", pressure = "106220 Pa" }
selection.margin = 0
heat.conductance = "2000 W/K"
curve.file = "pump.csv"
[[component]]
kind = "test_section"
inlet = { width = "0.3 m", height = "0.3 m" }
length = "1 m"
k = 0.2
[[component]]
kind = "fan"
length = "1 m"
"""
# It gives 1.02 m at 0.9 m³/s, which is a fifth of the 5.1 m of dynamic head.
AXIAL = "Speed: 600 rpm\nflow (m3/s),head (m),shaft power (kW)\n"
AXIAL += "0.5,2.02,12\n0.9,1.0197,12\n1.2,0.27,12\n"


def test_a_pumps_head(ask):
    """22 - 0.2 Q² is 8 m and 16 V² / 2g at 5.83 L/s. The pump keeps the line from boiling."""
    point = ask("operate", LINE, "--curve", PUMP)
    assert point["flow"] == approx(5.83e-3, rel=1e-3)
    assert point["npsh_available"] == approx((101325 - 2339) / 998.2 / 9.807, rel=1e-3)
    assert not found(point, "cavitation")


def test_a_head_holds_in_any_liquid_and_in_any_unit(ask, write):
    rows = "".join(f"{q * 15.8503},{(22 - 0.2 * q**2) / 0.3048},{1.5}\n" for q in range(1, 9))
    curve = write("Capacity (gpm),TDH (ft),shaft power (kW)\n" + rows, "pump.csv")
    point = ask("operate", LINE, "--curve", curve, "--set=fluid.density=1200 kg/m3")
    assert (point["flow"], point["shaft_power"]) == approx((5.83e-3, 1800), rel=1e-3)


def test_a_pump_in_pressure_is_rated_in_water(ask, write):
    rows = "".join(f"{q},{22 - 0.2 * q**2}\n" for q in range(1, 9))
    curve = write("flow (L/s),total pressure (mH2O)\n" + rows, "pump.csv")
    assert ask("operate", LINE, "--curve", curve)["flow"] == approx(5.83e-3, rel=1e-3)


@pytest.mark.parametrize(("celsius", "level"), [(20, "info"), (75, "warning"), (90, "fail")])
def test_a_quoted_npsh_is_held_against_what_is_available(ask, write, celsius, level):
    """At the surface, water has 10.1 m at 20 °C, 6.6 m at 75 °C and 3.3 m at 90 °C."""
    rows = "".join(f"{q},{22 - 0.2 * q**2},{q}\n" for q in range(1, 9))
    curve = write("flow (L/s),H (m),NPSHr (m)\n" + rows, "pump.csv")
    point = ask("operate", LINE, "--curve", curve, f"--set=fluid.temperature={celsius} degC")
    assert (point["npsh_required"], found(point, "npsh")["level"]) == (approx(5.83, 1e-3), level)


def test_a_water_tunnel(ask, write):
    """Half a metre under the surface, σ is 2.08. The pump has (σ + 1 - 0.2) V² / 2g."""
    write(AXIAL, "pump.csv")
    point = ask("operate", write(TUNNEL))
    assert (point["speed"], point["cavitation_number"]) == approx((10, 2.08), rel=2e-3)
    assert point["npsh_available"] == approx(2.88 * 100 / 2 / 9.807, rel=2e-3)
    assert point["npsh_required"] == approx(5.2, abs=0.06)
    assert ask("report", "design.toml", "-o", "r.pdf")["facility"]["fan"]["name"] == "pump"


def test_a_low_cavitation_number_is_a_warning(ask, write):
    write(AXIAL, "pump.csv")
    result = ask("analyse", write(TUNNEL), "--set=fluid.pressure=32.3 kPa")
    assert result["cavitation_number"] == approx(0.6, abs=0.002)
    assert found(result, "cavitation-number")["level"] == "warning"


def test_pumps_are_ranked_and_are_not_fans(ask, refused):
    study = ask("fans", LINE, "--curve", PUMP, "--margin=0 %")
    assert [one["name"] for one in study["candidates"]] == ["pump"]
    # 22 n² - 5 = 8 + 5.29 m
    assert study["candidates"][0]["rpm"] == approx(2900 * (18.29 / 22) ** 0.5, rel=1e-3)
    assert "as a pump's does" in refused("operate", RIG, "--curve", PUMP)
    assert "needs a pump" in refused("fans", LINE)
