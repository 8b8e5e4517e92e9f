"""What an audit and a calibration make of scattered readings, worked by hand."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.stats import t as student

import tunnel as t
from tests.by_hand.rigs import LINE, LINE_FAN, missing, printed
from tests.helpers import SQUARE, line
from tunnel.measurements.gauges import FAN_STATIC, Gauge
from tunnel.measurements.runs import Runs
from tunnel.studies.audit import next_tap, stretches
from tunnel.studies.audit.drive import shaft_powers
from tunnel.studies.audit.fan_check import check_fan

SPEEDS = np.array([4.0, 6, 8, 10])
# Each run gives the filter's K with its own error, so the fit is the mean of the four.
KS = np.array([4.2, 3.8, 4.1, 3.9])
ERROR = KS.std(ddof=1) / 2


def three(*ks, kind="line"):
    parts = [t.Loss(name=name, inlet=SQUARE, k=k) for name, k in zip("ABC", ks, strict=True)]
    return t.Design(circuit=line(*parts)).changed({"circuit": kind} if kind != "line" else {})


def test_a_fan_is_judged_mostly_on_its_fastest_run():
    """Brought to 4 m³/s, the runs give 360 and 270 Pa and 2 and 1.8 kW, and count 1 to 8."""
    flow, pressure, power = np.array([[2.0, 4], [90, 270], [250, 1800]])
    check = check_fan(flow, pressure, power, None, None)
    assert (check.pressure, check.shaft_power) == approx((280, (2000 + 8 * 1800) / 9))
    assert check.efficiency == approx((0.72 + 8 * 0.6) / 9)


def test_the_scatter_between_runs_gives_the_error(write):
    runs = {"speed (m/s)": SPEEDS, "fan total pressure (Pa)": 0.6 * KS * SPEEDS**2}
    found = t.audit(t.load(write(LINE)), runs)
    reach = 60 * ERROR * student.ppf(0.95, 3)
    assert found.total.standard_error == approx(60 * ERROR)
    assert found.total.band == approx((240 - reach, 240 + reach))
    assert not missing(printed(found), f"240 ± {reach:.0f} 120 120 120 2.00")


def test_two_gauges_in_each_run_are_left_out_together():
    """The jackknife of a mean is the mean's own standard error."""
    q = 0.6 * SPEEDS**2
    runs = {"speed (m/s)": SPEEDS, "A loss (Pa)": KS * q, "B loss (Pa)": 2 * q}
    worst = t.audit(three(2.0, 2.0, 2.0), runs).segments[0]
    reach = 60 * ERROR * student.ppf(0.95, 3)
    assert (worst.parts, worst.band) == (("A",), approx((240 - reach, 240 + reach)))


def test_taps_with_no_datum_share_an_unknown_offset():
    """Only their difference counts, and the grade line puts each where its readings lie."""
    q = 0.6 * SPEEDS**2
    runs = {"speed (m/s)": SPEEDS, "A outlet (Pa)": 5 * q, "B outlet (Pa)": 2 * q}
    found = t.audit(three(1.0, 2.0, 1.0, kind="closed"), runs)
    (between,) = found.segments
    assert (between.parts, between.measured_loss) == (("B",), approx(180))
    assert list(found._audit.grade_points().values()) == approx([-60, -240])


def test_a_tap_that_disagrees_is_drawn_where_it_reads():
    """The tap gives K = 3 and the gauge across the part K = 5, so the fit is 4."""
    q = 0.6 * SPEEDS**2
    runs = {"speed (m/s)": SPEEDS, "A outlet (Pa)": -3 * q, "A loss (Pa)": 5 * q}
    found = t.audit(three(2.0, 1.0, 1.0), runs)
    assert found.segments[0].measured_loss == approx(240)
    assert list(found._audit.grade_points().values()) == approx([-180])


@pytest.mark.parametrize(
    ("drawn", "measured", "fault"), [(2.0, 2.2, False), (2.0, 2.4, True), (0.1, 0.2, False)]
)
def test_a_fault_is_15_percent_of_its_part_and_3_of_the_circuit(drawn, measured, fault):
    runs = {"speed (m/s)": SPEEDS, "A loss (Pa)": 0.6 * measured * SPEEDS**2}
    assert (t.audit(three(drawn, 2.0, 2.0), runs).fault == "circuit") == fault


def test_the_next_tap_divides_the_doubt():
    """Age may move each part by 30 %, and the 180 Pa of excess may lie in any of them."""
    design = three(1.0, 2.0, 3.0)
    doubts = (0.3 * np.array([60, 120, 180])) ** 2
    assert next_tap.doubts(design.solve()) == approx(doubts)
    runs = {"speed (m/s)": SPEEDS, "fan total pressure (Pa)": 0.6 * 9 * SPEEDS**2}
    tap = t.audit(design, runs)._audit.next_tap
    first, second, third = doubts + 180**2 * np.array([1, 2, 3]) / 6
    ahead = first + second
    assert (tap.gauge.part, tap.settles) == ("B", approx(math.sqrt(1 / (1 / ahead + 1 / third))))


def test_a_loop_is_cut_round_its_end():
    loop = three(1.0, 1.0, 1.0, kind="closed").circuit
    assert stretches.cut(loop, Gauge("across", part="B").stations(loop)) == [[1], [2, 0]]
    assert stretches.name_of(loop, [2, 0]) == "C and A"
    assert stretches.name_of(loop, [0, 2]) == "The rest of the circuit"
    parts = (t.Loss(inlet=SQUARE, k=1.0), t.Vent(exchange=0.01), t.Loss(k=1.0))
    assert stretches.room_station(t.Circuit(parts, "closed", speed=10.0)) == 2


def test_a_fans_static_pressure_leaves_out_its_jet(write):
    assert FAN_STATIC.reads(t.load(write(LINE)).solve()) == approx(120 - 60)


def test_advice_after_an_audit_takes_the_fan_as_it_was_found(write):
    """It gives four fifths of its curve, so it needs its own 1000 rpm for 240 Pa."""
    runs = {"speed (m/s)": [10], "rpm": [1000], "fan total pressure (Pa)": [240]}
    curve = t.read_curve(write(LINE_FAN, "fan.csv"), motor="4 kW", motor_efficiency=0.8)
    found = t.audit(t.load(write(LINE)), runs, curve=curve)
    assert found.fan.pressure_over_curve == approx(0.8)
    assert found.input_power == approx(5000, rel=0.08)  # an inverter loses a little more


def test_a_power_alone_rests_on_the_fans_efficiency(write):
    """12 % of 75 % is 9 %."""
    found = t.audit(t.load(write(LINE)), {"speed (m/s)": [10], "shaft power (kW)": [4]})
    assert found.total.measured_loss == approx(300)
    assert "taken as 75 %, with a standard error of 9 %" in " ".join(found.notes)


def test_the_flow_over_the_best_is_taken_at_the_curves_speed(write):
    """8 m³/s at 800 rpm is 10 at 1000, and the best is 12.5."""
    runs = {"speed (m/s)": [8], "rpm": [800]}
    found = t.audit(t.load(write(LINE)), runs, curve=write(LINE_FAN, "fan.csv"))
    assert found.fan.flow_over_best == approx(0.8, rel=6e-3)


def test_two_runs_take_the_usual_errors():
    """A gauge's 1 % and twice the speed's 0.5 % add as squares, whatever each run's weight."""
    runs = {"speed (m/s)": [5, 10], "A loss (Pa)": [60, 240], "B loss (Pa)": [30, 120]}
    worst = t.audit(three(2.0, 2.0, 2.0), runs).segments[0]
    assert worst.standard_error == approx(240 * math.hypot(0.01, 0.01) / math.sqrt(2))


@pytest.mark.parametrize(("fastest", "warned"), [(8.5, False), (7.5, True)])
def test_losses_are_extrapolated_beyond_a_quarter_more_speed(write, fastest, warned):
    runs = {"speed (m/s)": [fastest], "fan total pressure (Pa)": [1.2 * fastest**2]}
    assert ("extrapolated" in printed(t.audit(t.load(write(LINE)), runs))) == warned


def test_an_electrical_power_gives_a_pressure_only_in_the_faster_runs(write):
    """The run at 4 m/s is under half of the fastest, so its wild reading does not count."""
    line = t.load(write(LINE))
    fast = {"speed (m/s)": [8, 10], "electrical power (kW)": [2.3, 4.4]}
    every = {"speed (m/s)": [4, 8, 10], "electrical power (kW)": [2.0, 2.3, 4.4]}
    found = t.audit(line, every).total.measured_loss
    assert found == approx(t.audit(line, fast).total.measured_loss)


def test_the_shaft_power_behind_an_electrical_one(write):
    """At half speed and 500 W, a 4 kW motor of 80 % carries a quarter of its current."""
    motor = 'curve = { motor = "4 kW", motor_efficiency = 0.8 }\nselection.drive = "direct"'
    slow = 500 + 1000 * (0.05 + 0.35 / 4 + 0.6 / 16)
    runs = Runs({"speed": np.array([5.0, 10]), "input_power": np.array([slow, 5000])})
    found = shaft_powers(runs, t.load(write(motor + LINE)), None, [])
    assert found == approx([500, 4000], rel=1e-3)


def test_a_long_table_says_how_many_readings_are_not_shown(write):
    speeds = np.linspace(5, 10, 65)
    table = {"speed (m/s)": speeds, "fan total pressure (Pa)": 1.8 * speeds**2}
    assert "And 5 more" in printed(t.fit_losses(t.load(write(LINE)), table))
    with pytest.raises(t.InputError, match="Give at least 3"):
        t.fit_power_law({"x": [1, 2], "k": [1, 4]}, constant=True)
