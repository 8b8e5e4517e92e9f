"""Every number of an audit, a remedy, an optimum and a calibration of one line, worked by hand."""

import math

import pytest
from pytest import approx

import tunnel as t
from tests.by_hand.rigs import LINE, LINE_FAN, assert_every_number

# The filter is measured to lose twice what is drawn: 240 Pa.
WORN = LINE + '[[calibration]]\napplies_to = "Filter"\nfactor = 2\n'
RUNS = {"speed (m/s)": [6, 8, 10], "rpm": [600, 800, 1000], "shaft power (kW)": [0.864, 2.048, 4]}


def speed_at_1000_rpm(k):
    """Where 0.6 k Q² meets 500 - 20 Q."""
    return (math.sqrt(400 + 2000 * 0.6 * k) - 20) / (1.2 * k)


def test_a_remedy(write):
    """It saves 120 Pa at 10 m³/s, through a fan and a motor that pass 60 % together."""
    study = t.advise(
        t.load(write(WORN)), hours="500 h", energy_price=0.2, prices={"restore Filter": 300}
    )
    remedy = {
        "power_saved": 1200,
        "saving_band": [1200, 1200],
        "share": 0.5,
        "input_saved": 2000,
        "speed_gain": 10 * (2 ** (1 / 3) - 1),
        "yearly_energy_saved": 1000 * 3.6e6,
        "yearly_saving": 200,
        "price": 300,
        "payback": 1.5,
        "worth": 200 * (1 - 1.05**-10) / 0.05,
        "added_length": 0,
        "turbulence_change": 0,
    }
    worked = {
        "input_power": 4000,
        "remedies": [remedy],
        "plan": [remedy],
        "planned_input_power": 2000,
        "air_power": 2400,
        "expected_power": 2400,
    }
    assert_every_number(study, worked, but=["facility"])


def test_the_speed_that_a_remedy_gains_within_its_motor(write):
    """The fan takes 4 kW at 1000 rpm, so its 3 kW motor holds it to the cube root of 3 / 4."""
    curve = t.read_curve(write(LINE_FAN, "fan.csv"), motor="3 kW")
    remedies = {one.name: one for one in t.advise(t.load(write(WORN)), curve=curve).remedies}
    gain = 0.75 ** (1 / 3) * (speed_at_1000_rpm(2) - speed_at_1000_rpm(4))
    assert remedies["restore Filter"].speed_gain == approx(gain)


@pytest.fixture
def with_a_junction(write):
    """A system effect of half the dynamic pressure takes 30 of the fan's 300 Pa."""
    return t.load(write(LINE + "system_effect = 0.5\n")), write(LINE_FAN, "fan.csv")


def test_an_audit_on_the_fans_curve(with_a_junction):
    design, curve = with_a_junction
    found = t.audit(design, RUNS, curve=curve)
    error = 270 * 0.07 / 1.645
    segment = {
        "measured_loss": 270,
        "standard_error": error,
        "band": [270 * 0.93, 270 * 1.07],
        "predicted_loss": 120,
        "expected_loss": 120,
        "excess": 150,
    }
    worked = {
        "speed": 10,
        "segments": [segment],
        "total": segment,
        "fan": {
            "efficiency": 0.75,
            "flow": 10,
            "pressure": 300,
            "shaft_power": 4000,
            "power_over_curve": 1,
            "curve_efficiency": 0.75,
            "flow_over_best": 10 / 12.5,
        },
        "calibration": [{"factor": 2.25, "standard_error": error / 120}],
    }
    remedies = ["remedies", "plan", "input_power", "planned_input_power"]
    # The best point is the nearest of 200 along the curve.
    assert_every_number(found, worked, but=remedies, rel=6e-3)


def test_a_measured_fan_pressure_covers_the_junction_too(with_a_junction):
    design, curve = with_a_junction
    found = t.audit(design, RUNS | {"fan total pressure (Pa)": [97.2, 172.8, 270]}, curve=curve)
    assert (found.total.measured_loss, found.fan.pressure) == approx((240, 270))
    assert (found.fan.pressure_over_curve, found.fan.efficiency) == approx((0.9, 0.675))


def test_where_to_measure(write):
    """A line's pressures are over the static one at its inlet. The fan gives back the 120 Pa."""
    taps = {one.name: one.static_pressure for one in t.audit(t.load(write(LINE))).taps}
    assert taps == approx({"Fan inlet": -120, "Fan outlet": 0, "Filter inlet": 0})


def test_a_calibration(write):
    """The misses before it are half of 1.2 V²."""
    speeds = [5, 10, 20]
    table = {"speed (m/s)": speeds, "fan total pressure (Pa)": [45, 180, 720]}
    readings = [
        {"speed": at, "measured": 1.8 * at**2, "predicted": 1.2 * at**2, "calibrated": 1.8 * at**2}
        for at in speeds
    ]
    worked = {
        "calibration": [{"factor": 1.5, "standard_error": 0}],
        "rms_before": math.sqrt((15**2 + 60**2 + 240**2) / 3),
        "rms_after": 0,
        "readings": readings,
    }
    assert_every_number(t.fit_losses(t.load(write(LINE)), table), worked)


def test_an_optimum(write):
    found = t.optimise(t.load(write(LINE)), {"Filter.k": (0.5, 3.0)})
    assert (found.values["Filter.k"], found.pressure_loss) == approx((0.5, 30))
    before = {"speed": 10, "pressure_loss": 120, "expected_loss": 120, "air_power": 1200}
    assert_every_number(found.before, before)


def test_the_highest_speed_on_a_motor(write):
    """7.2 kW at 75 % gives 5.4 kW of air power, which is 0.3 V³."""
    found = t.optimise(t.load(write(LINE)), {"Filter.k": (0.5, 3.0)}, motor="7.2 kW")
    assert found.speed == approx(18000 ** (1 / 3), rel=1e-4)


def test_wall_taps_on_either_side_of_a_change_of_area(write):
    """From 1 m² to 2 m² the dynamic pressure falls from 60 to 15 Pa, so a rise of 5 Pa loses 40."""
    widening = """
        circuit = "line"
        speed = "10 m/s"
        compressible = false
        fluid.density = "1.2 kg/m3"
        [[component]]
        kind = "diffuser"
        name = "Cone"
        inlet = { width = "1 m", height = "1 m" }
        outlet = { width = "2 m", height = "1 m" }
        length = "5 m"
        k = 0.2
    """
    runs = {"speed (m/s)": [6, 8, 10], "Cone outlet (Pa)": [1.8, 3.2, 5]}
    (cone,) = t.audit(t.load(write(widening)), runs, datum="Cone inlet").segments
    assert (cone.measured_loss, cone.predicted_loss) == approx((40, 12))
