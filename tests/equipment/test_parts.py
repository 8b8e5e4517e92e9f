"""Ratings at a density, filters, coils that are sized, and a gas in a riser."""

import psychrolib
import pytest
from attrs import evolve
from ht import effectiveness_from_NTU
from pytest import approx

import tunnel as t
from tests.by_hand.rigs import LOOP, LOOP_FAN
from tests.equipment.rigs import FOLDER, RIG, found, loss_of
from tests.fans.rigs import rules
from tests.helpers import SQUARE, WATER, alone
from tunnel.circuit.heat import time_constant
from tunnel.physics import coil
from tunnel.physics.properties import air

psychrolib.SetUnitSystem(psychrolib.SI)
THIN = 0.9685 / 1.2  # at 1800 m and 20 °C


def test_ratings_hold_at_a_density(ask):
    result = ask("analyse", FOLDER / "altitude.toml")
    assert loss_of(result, "cooler") == approx(120 * THIN**0.8, rel=1e-3)
    assert loss_of(result, "silencer") == approx(45 * THIN, rel=1e-3)
    rated_there = "--set=silencer.rated_density=0.9685 kg/m3"
    assert loss_of(ask("analyse", FOLDER / "altitude.toml", rated_there), "silencer") == approx(
        45, rel=1e-3
    )


def test_a_filter_in_hot_air_feels_its_viscosity():
    """Fine media lose as the viscosity, which is 2.17e-5 Pa s at 100 °C and 1.81e-5 at 20 °C."""
    part = t.Filter(inlet=SQUARE, pressure_loss=200.0, face_speed=2.0, exponent=1.0)
    row = alone(part, speed=1.5, fluid=t.Fluid(temperature=373.15))
    assert row.pressure_loss == approx(150 * 2.173 / 1.813, rel=2e-3)


def test_a_rating_in_a_liquid_is_for_that_liquid():
    part = t.Loss(inlet=SQUARE, pressure_loss=20e3, rated_flow=2.0)
    assert alone(part, speed=3.0, fluid=WATER).pressure_loss == approx(45e3)


def test_a_loss_that_is_rated_at_a_flow(ask, refused):
    drop = "--set=loss.pressure_loss=100 Pa"
    rating = (drop, "--set=loss.rated_flow=2.5 m3/s", "--set=loss.rated_density=1.0 kg/m3")
    assert loss_of(ask("analyse", RIG, *rating), "loss") == approx(100 * 1.4**2 * 1.2)
    assert "rated_flow" in refused("analyse", RIG, drop)
    assert "there is none" in refused("analyse", RIG, "--set=loss.rated_density=1 kg/m3")


@pytest.mark.parametrize(("sets", "power"), [([], 1.18), (["--set=filter.exponent=1.8"], 1.8)])
def test_a_filter(ask, sets, power):
    result = ask("analyse", FOLDER / "filter.toml", *sets)
    assert loss_of(result, "filter") == approx(100 * (0.5 / 0.36 / 2.5) ** power)
    assert "200 Pa" in found(result, "filter")["message"]


def test_the_fan_is_sized_for_a_dirty_filter(ask, refused):
    dirty = (FOLDER / "filter.toml", "--set=filter.final_pressure_loss=250 Pa")
    share, ends = (0.5 / 0.36 / 2.5) ** 1.18, 1.5 * 0.6 * (0.5 / 0.36) ** 2
    assert loss_of(ask("analyse", *dirty), "filter") == approx(100 * share)
    cases = t.load(dirty[0]).changed({"filter.final_pressure_loss": 250.0}).circuits()
    assert cases["Dirty filters"].solve().pressure_loss == approx(250 * share + ends)
    assert ask("heat", *dirty)["facility"]["rated"]["case"] == "Dirty filters"
    assert "at least" in refused("analyse", dirty[0], "--set=filter.final_pressure_loss=50 Pa")


@pytest.mark.parametrize(
    ("speed", "k", "conductance"), [(1, 4.7, 512), (3, 3.0, 811), (5, 2.6, 981), (12, 2.1, 1309)]
)
def test_a_row_of_a_coil_by_wang_and_chi(speed, k, conductance):
    """These are worked by hand for four rows. The fins' conductivity is unstated, hence 2 %."""
    part = t.Cooler(inlet=SQUARE, rows=4, coolant_temperature=285.15)
    assert alone(part, speed=float(speed)).k / 4 == approx(k, abs=0.06)
    reynolds = speed / 0.57 * 0.0102 / 1.5e-5
    assert coil.face_conductance(4, reynolds, 1.2 * speed, 1005) / 4 == approx(conductance, 0.02)


@pytest.mark.parametrize(("air_rate", "water_rate"), [(24e3, 10e3), (8e3, 30e3)])
def test_its_effectiveness_is_that_of_the_ht_library(air_rate, water_rate):
    least, most = sorted((air_rate, water_rate))
    exact = effectiveness_from_NTU(15.7e3 / least, least / most, subtype="crossflow")
    assert coil.exchange_conductance(15.7e3, air_rate, water_rate) == approx(exact * least, 0.01)


def chilled(load, room=288.15, **keys):
    """The balance of 4 m² of coil at 5 m/s, on water at 12 °C, in an insulated loop."""
    part = t.Cooler(inlet=t.Rectangle(2, 2), rows=4, coolant_temperature=285.15, **keys)
    circuit = t.Circuit(
        [part],
        speed=5.0,
        compressible=False,
        fluid=t.Fluid(density=1.2, kinematic_viscosity=1.5e-5),
        heat=t.Heat(conductance=0.0, room_temperature=room),
    )
    return circuit.solve(), circuit.solve().heat_under(load)


def test_the_air_settles_where_the_coil_takes_the_load():
    """50 kW on 2.39 kg/s of water needs air at 19.2 °C, which loses 155 Pa."""
    result, heat = chilled(50e3, duty=50e3)
    assert (result.pressure_loss, heat.rise) == (approx(155, rel=0.02), approx(4.2, abs=0.1))
    assert "2.4 L/s" in rules(result, "coil")["Cooler"].message
    assert chilled(10e3, duty=50e3)[1].rise == 0
    assert not chilled(60e3, duty=50e3)[1].settles


def test_a_coil_that_is_the_limit_sets_the_time_constant():
    """It passes 0.695 x 10 kW/K, and the loop holds 700 kJ/K."""
    heat = evolve(chilled(45e3, duty=50e3)[1], heat_capacity=700e3)
    assert time_constant(heat) == approx(700 / 6.95, rel=0.01)


def test_a_coil_too_small_for_its_duty_is_a_warning():
    assert rules(chilled(0, duty=400e3)[0], "coil")["Cooler"].level == "warning"


@pytest.mark.parametrize(("celsius", "humidity"), [(20, 0.5), (25, 0.6), (35, 0.9)])
def test_the_dew_point_is_psychrolibs(celsius, humidity):
    expected = psychrolib.GetTDewPointFromRelHum(celsius, humidity)
    assert air.dew_point(celsius + 273.15, humidity) - 273.15 == approx(expected, abs=0.05)


def test_a_coil_below_the_dew_point_runs_wet(ask):
    """The dew point is 9.3 °C at 20 °C and 50 %, and 16.7 °C at 25 °C and 60 %."""
    own = ("analyse", FOLDER.parent / "format-1" / "equipment.toml")
    humid = ("--set=fluid.temperature=25 degC", "--set=fluid.humidity=60 %")
    assert not found(ask(*own), "dew-point")
    assert found(ask(*own, *humid), "dew-point")["limit"] == approx(289.85, abs=0.1)
    cold = found(ask(*own, "--set=cooler.coolant_temperature=7 degC"), "dew-point")
    assert "50 %" in cold["message"] and "blow off" in cold["message"]


def test_a_facility_sizes_its_coil_above_the_dew_point(ask):
    asked = ("heat", "teaching-tunnel", "--speed=60 m/s", "--set=heat.cooling=cooler")
    study = ask(*asked, "--set=fluid.temperature=25 degC", "--set=fluid.humidity=60 %")
    cooler = study["cooling"]["cooler"]
    assert (cooler["rows"], cooler["coolant_temperature"]) == (2, approx(291.15))
    assert cooler["water_flow"] == approx(cooler["duty"] / (998.2 * 4185 * 5), rel=1e-3)
    assert study["facility"]["rated"]["rise"] == approx(15, abs=0.5)


def test_a_drawn_coil_gains_rows_until_it_holds_the_limit():
    design = t.load("research-tunnel")
    parts = [
        t.Cooler(name=one.name, length=one.length, rows=2, coolant_temperature=304.15)
        if one.kind == "cooler"
        else one
        for one in design.circuit.components
    ]
    warm = evolve(design, circuit=evolve(design.circuit, components=parts))
    study = t.heat(warm.changed({"heat.cooling": "cooler", "heat.conductance": 0.0}))
    assert study.cooling.cooler.rows > 2
    assert study.facility.rated.rise <= 15


def test_a_loop_exactly_at_its_limit_needs_no_cooling(write):
    """Its 30 kW motor, flat out, warms 2000 W/K by 15 K."""
    write(LOOP_FAN, "own.csv")
    study = t.heat(t.load(write(LOOP)).changed({"speed": 60.0}))
    assert (study.cooling, study.findings, study.facility.rated.rise) == (None, (), approx(15))


RISER = ("pipe", "--liquid=air", "--flow=0.5 m3/s", "--diameter=300 mm", "--length=30 m")


@pytest.mark.parametrize(
    ("more", "drop"),
    [
        (["--rise=30 m"], 50.5),
        (["--rise=30 m", "--temperature=120 degC"], 41.9 - (1.204 - 0.898) * 9.807 * 30),
        (["--rise=-20 m", "--temperature=120 degC"], 41.9 + (1.204 - 0.898) * 9.807 * 20),
        (["--rise=30 m", "--outside-temperature=0 degC"], 50.5 - (1.292 - 1.204) * 9.807 * 30),
    ],
)
def test_a_gas_is_weighed_against_the_air_outside(ask, more, drop):
    assert ask(*RISER, *more)["pressure_drop"] == approx(drop, abs=0.3)


def test_an_outside_temperature_with_no_use_is_refused(refused):
    assert "is for a gas" in refused(*RISER, "--outside-temperature=0 degC")
