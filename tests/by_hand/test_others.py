"""Every number of the studies that need no fan, worked by hand."""

import math

import numpy as np
from pytest import approx
from scipy.optimize import curve_fit
from scipy.stats import linregress

import tunnel as t
from tests.by_hand.rigs import assert_every_number

G = 9.80665


def test_a_laminar_pipe():
    """Oil at 1 m/s in a 50 mm bore has a Reynolds number of 500. NPS 2 is 2.067 in inside."""
    oil = t.Fluid(name="water", density=900.0, kinematic_viscosity=1e-4)
    flow = math.pi / 4 * 0.05**2
    head = 64 / 500 * (20 / 0.05) / (2 * G)
    bore = 2.067 * 0.0254
    worked = {
        "flow": flow,
        "diameter": 0.05,
        "length": 20,
        "head_loss": head,
        "friction_factor": 0.128,
        "velocity": 1,
        "reynolds": 500,
        "pressure_drop": 900 * G * (head + 3),
        "entry_length": 0.06 * 500 * 0.05,
        "pumping_power": 900 * G * (head + 3) * flow,
        "standard_pipe": {
            "nominal_size": 2,
            "diameter": bore,
            "head_loss": head * (0.05 / bore) ** 4,
        },
    }
    pipe = t.solve_pipe(flow=flow, diameter=0.05, length=20, fluid=oil, rise=3)
    assert_every_number(pipe, worked)


def test_a_traverse():
    """Four cells of 2 by 1 m. The wall law takes an eighth off the outer half of each side."""
    points = {
        "x (m)": [1, 3, 1, 3],
        "y (m)": [0.5, 0.5, 1.5, 1.5],
        "velocity (m/s)": [8, 10, 10, 12],
    }
    worked = {
        "mean_velocity": 10,
        "mean_velocity_with_wall_law": 10 * (15 / 16) ** 2,
        "flow": 80,
        "points": 4,
        "core": {
            "points": 4,
            "mean": 10,
            "largest_deviation": 0.2,
            "rms_deviation": math.sqrt(0.02),
        },
    }
    assert_every_number(t.reduce_traverse(points, width=4, height=2), worked)


def test_where_to_probe():
    plan = t.plan_traverse(width=4, height=2, rule="equal-area", points=2)
    positions = [{"x": x, "y": y, "weight": 0.25} for y in (0.5, 1.5) for x in (1, 3)]
    assert_every_number(plan, {"positions": positions})


def test_a_warm_up_against_scipys_fit():
    def gain(time, rise, constant):
        return rise * (1 - np.exp(-time / constant))

    time = np.arange(0.0, 3601, 200)
    logged = gain(time, 12, 900) + np.resize([0, 0.1, -0.1], time.size)
    (rise, constant), spread = curve_fit(gain, time, logged, (12, 900))
    errors = np.sqrt(np.diag(spread))
    slopes = np.array([-1 / rise, 1 / constant])  # of the capacity's logarithm
    capacity = 3000 * constant / rise
    worked = {
        "rise": rise,
        "time_constant": constant,
        "conductance": 3000 / rise,
        "heat_capacity": capacity,
        "standard_errors": {
            "rise": errors[0],
            "time_constant": errors[1],
            "conductance": 3000 * errors[0] / rise**2,
            "heat_capacity": capacity * math.sqrt(slopes @ spread @ slopes),
        },
        "start": 293.15,
        "heating_starts": 0,
        "rms": math.sqrt(np.mean((gain(time, rise, constant) - logged) ** 2)),
    }
    fit = t.fit_warm_up({"time (s)": time, "temperature (degC)": 20 + logged}, heat_load=3000)
    assert_every_number(fit, worked, rel=1e-3)


def test_a_power_law_against_scipys_fit():
    x, k = np.array([1.0, 2, 4, 8, 16]), np.array([3.1, 11.5, 49, 190, 780])
    line = linregress(np.log(x), np.log(k))
    constant = math.exp(line.intercept)
    ratios = constant * x**line.slope / k

    def miss_without(index):
        rest = linregress(np.log(np.delete(x, index)), np.log(np.delete(k, index)))
        return rest.intercept + rest.slope * math.log(x[index]) - math.log(k[index])

    worked = {
        "rms": math.sqrt(np.mean(np.log(ratios) ** 2)),
        "leave_one_out": math.sqrt(np.mean([miss_without(index) ** 2 for index in range(5)])),
        "scatter": [ratios.min(), ratios.max()],
        "exponents": {"x": line.slope},
        "standard_errors": {"x": line.stderr},
        "constant": {"value": constant, "standard_error": constant * line.intercept_stderr},
    }
    assert_every_number(t.fit_power_law({"x": x, "k": k}, constant=True), worked)


def test_an_insert(loop):
    """Twice the speed needs half the area: 1 m by 0.5 m. Its loss is tested elsewhere."""
    bare = loop.changed({"curve.file": None, "speed": 10.0})
    lengths = {"convergent_length": 0.5, "throat_length": 0.5, "divergent_length": 1.0}
    study = t.size_nozzle(bare, target=20.0, aspect_ratio=2, **lengths)
    shrink = math.sqrt(1 / math.pi) - math.sqrt(0.5 / math.pi)  # of the radius of equal area

    def piece(length, tapers):
        return {
            "length": length,
            "cone_angle": tapers * 2 * math.atan(shrink / length),
            "side_angle": tapers * math.atan(0.25 / length),
            "roof_angle": 0,
        }

    worked = {
        "present_speed": 10,
        "throat": {"width": 0.5, "height": 1, "area": 0.5},
        "aspect_ratio": 2,
        "speed_at_same_flow": 20,
        "pieces": [piece(0.5, True), piece(0.5, False), piece(1.0, True)],
    }
    assert_every_number(study, worked, ["added_loss", "speed_at_same_pressure", "wall_coordinates"])
    ends = [study.wall_coordinates[0], study.wall_coordinates[-1]]
    assert ends == [approx((0, 0.5, 0.5)), approx((2, 0.5, 0.5))]
    # The bare loop loses 15 Pa, and a loss goes nearly with the square of the speed.
    by_squares = 20 * math.sqrt(15 / (15 + study.added_loss))
    assert study.speed_at_same_pressure == approx(by_squares, rel=0.01)


def test_a_first_design_keeps_its_rules():
    """A contraction ratio of 6.5, 2.5 diameters of test section, and a 4 % bluff model."""
    first = t.new_design(0.6, 0.4, 30.0)
    assert (first.flow, first.components[0].length) == approx((7.2, 2.5 * 0.48), rel=0.01)
    assert first.flow_quality.contraction_ratio == approx(6.5, rel=0.005)
    with_model = first.design.circuits()["Largest model"].solve()
    assert with_model.loss_coefficient - first.loss_coefficient == approx(0.04, rel=0.02)
    assert 2 < math.pi / 4 * first.fan.diameter**2 / 0.24 < 3
