"""Temperature logs as loggers leave them. Unless a test says so, each rises 15 K in 20 min."""

import numpy as np
import pytest
from pytest import approx

import tunnel as t
from tests.helpers import ROOT

FOLDER = ROOT / "tests" / "data" / "readings"
HEADER = "time (min),temperature (degC)"


def warming(minutes, rise=15.0, constant=20.0, start=0.0, stop=np.inf):
    """It cools twice as slowly as it warms."""
    heated = -rise * np.expm1(-np.clip(minutes - start, 0, stop - start) / constant)
    return 20 + heated * np.exp(-np.maximum(minutes - stop, 0) / (2 * constant))


def fitted(minutes, celsius, **options):
    return t.fit_warm_up({"time (min)": minutes, "temperature (degC)": celsius}, **options)


def figures(fit):
    return fit.rise, fit.time_constant / 60


def messages(fit, rule):
    return " ".join(one.message for one in fit.findings if one.rule == rule)


@pytest.mark.parametrize(
    "name",
    [
        "plain.csv",
        "12-hour-clock.csv",
        "side-sum.xlsx",
        "unheaded-column.csv",
        "formatted-far.xlsx",
    ],
)
def test_an_ordinary_log_is_read(name):
    fit = t.fit_warm_up(FOLDER / f"log-{name}")
    assert (figures(fit), fit.findings) == (approx((15, 20), rel=2e-3), ())


@pytest.mark.parametrize(
    ("name", "rise", "constant", "stop"),
    [("left-running", 25, 4, 5), ("left-for-two-days", 15, 20, 60)],
)
def test_the_stop_is_found_however_long_the_log_runs_on(name, rise, constant, stop):
    fit = t.fit_warm_up(FOLDER / f"log-{name}.csv")
    assert (*figures(fit), fit.heating_stops / 60) == approx((rise, constant, stop), rel=5e-3)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("start", "step"), [(0, 0.01), (600, 0.01), (30, 0.5)])
def test_a_short_noisy_run_in_a_long_log(seed, start, step):
    minutes = np.arange(0, 3000, 0.5)
    noise = np.random.default_rng(seed).normal(0, 0.1, minutes.size)
    celsius = np.round((warming(minutes, start=start, stop=start + 70) + noise) / step) * step
    fit = fitted(minutes, celsius)
    assert figures(fit) == approx((15, 20), rel=0.05)
    assert (fit.heating_starts / 60, fit.heating_stops / 60) == approx((start, start + 70), abs=4)
    assert fit.findings == ()


def test_only_the_first_of_two_runs_is_fitted():
    minutes = np.arange(0, 600.0, 2)
    celsius = warming(minutes, stop=80) + warming(minutes, 25, start=400) - 20
    fit = fitted(minutes, celsius)
    assert figures(fit) == approx((15, 20)) and messages(fit, "log-runs")


@pytest.mark.parametrize(
    ("name", "named"),
    [
        ("one-spike", "line 22 (85 °C)"),
        ("last-line-cut", "line 122"),
        ("error-code", "line 14 (-127 °C)"),
    ],
)
def test_a_wild_reading_is_left_out_and_named(name, named):
    fit = t.fit_warm_up(FOLDER / f"log-{name}.csv")
    assert figures(fit) == approx((15, 20), rel=2e-3)
    assert named in messages(fit, "wild-reading")


def test_a_wild_first_reading_is_named():
    fit = t.fit_warm_up(FOLDER / "log-first-reading-zero.csv")
    assert figures(fit) == approx((15 * np.exp(-1 / 20), 20), rel=2e-3)
    assert "line 2 " in messages(fit, "wild-reading")


@pytest.mark.parametrize(
    "wild",
    [
        {1: 85},
        {7: -999},
        {3: 0, 4: 0},
        {10: 85, 12: 85},
        {2: 28.5},
        dict.fromkeys(range(14, 20), -127),
    ],
)
def test_other_wild_readings(wild):
    minutes = np.arange(0, 125.0, 4)
    celsius = warming(minutes)
    celsius[list(wild)] = list(wild.values())
    fit = fitted(minutes, celsius)
    assert figures(fit) == approx((15, 20), rel=1e-6)
    assert all(f"line {index + 2} " in messages(fit, "wild-reading") for index in wild)


def test_a_steep_start_is_no_wild_reading():
    minutes = np.arange(0, 400.0, 40)
    fit = fitted(minutes, warming(minutes))
    assert (figures(fit), fit.findings) == (approx((15, 20)), ())


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("two-runs", "starts again at line 23"),
        ("timer-restarts", "starts again at line 13"),
        ("two-sensors", '"tunnel", "wall"'),
        ("bad-line-after-header", "line 14:"),
    ],
)
def test_a_refusal_names_the_true_cause(refused, name, words):
    assert words in refused("fit", "warm-up", FOLDER / f"log-{name}.csv")


@pytest.mark.parametrize(
    ("name", "series", "rise"), [("runs", 1, 15), ("runs", 2, 25), ("sensors", "wall", 8)]
)
def test_one_series_is_chosen(ask, name, series, rise):
    fit = ask("fit", "warm-up", FOLDER / f"log-two-{name}.csv", f"--series={series}")
    assert fit["rise"] == approx(rise, rel=2e-3)


def test_numbered_channels_are_told_apart_and_a_status_is_not_one(refused):
    minutes = np.arange(0, 100.0)
    columns = {"time (min)": minutes, "channel": minutes % 2 + 1}
    columns["temperature (degC)"] = np.where(minutes % 2, warming(minutes, 8), warming(minutes))
    with pytest.raises(t.InputError, match="names 2 series"):
        t.fit_warm_up(columns)
    assert t.fit_warm_up(columns, series=1).rise == approx(15)
    status = {"time (min)": minutes, "state": np.where(minutes < 50, "warming", "steady")}
    assert t.fit_warm_up(status | {"temperature (degC)": warming(minutes)}).rise == approx(15)
    assert "no column names" in refused("fit", "warm-up", FOLDER / "log-plain.csv", "--series=2")


def test_a_log_that_is_only_out_of_order_is_sorted():
    for order in ([*range(10, 21), *range(10)], [*range(20, -1, -1)], [0, 1, 3, 2, *range(4, 21)]):
        minutes = 5.0 * np.array(order)
        assert figures(fitted(minutes, warming(minutes))) == approx((15, 20))


def test_a_dated_twelve_hour_clock():
    minutes = np.arange(0, 150, 10)
    clock = [f"2026-03-18 {(11 + one // 60 - 1) % 12 + 1}:{one % 60:02}:00" for one in minutes]
    fit = t.fit_warm_up({"Timestamp": clock, "temperature (degC)": warming(minutes)})
    assert figures(fit) == approx((15, 20))


def test_a_poor_fit_is_a_finding():
    minutes = np.repeat(np.arange(0, 100.0, 5), 2)
    two_unnamed = warming(minutes, np.resize([15, 11], minutes.size))
    (finding,) = (one for one in fitted(minutes, two_unnamed).findings if one.rule == "poor-fit")
    assert finding.level == "warning"


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("{n},{whole},5", "semicolons"),
        ("{n},{t:.2f}", None),
        ("{count},{n},{t:.2f}", "only numbers the rows"),
    ],
)
def test_cells_that_may_have_slipped_are_refused(run, write, row, words):
    lines = [
        row.format(n=5 * n, count=n + 1, t=warming(5 * n), whole=int(warming(5 * n)))
        for n in range(21)
    ]
    lines[8] += ",7.5" * (words is None)
    error = run("fit", "warm-up", write("\n".join([HEADER, *lines]), "log.csv"), status=2).err
    assert (words or "line 10 has 3 cells") in error


def test_a_sum_at_the_side_of_a_text_file_and_an_offset_above_it(write):
    lines = [f"{5 * n},{warming(5 * n):.3f}" for n in range(21)]
    lines[0] += ",,max,34.9"
    fit = t.fit_warm_up(write("\n".join(["Sensor offset: -1.5 K", HEADER, *lines]), "log.csv"))
    assert figures(fit) == approx((15, 20), rel=1e-3)
    assert "Line 1" in messages(fit, "unused-line")


def test_a_mistyped_sensor_does_not_merge_the_series(write):
    text = (FOLDER / "log-two-sensors.csv").read_text()
    log = write(text.replace("10,wall", "10,Wall").replace("20,wall", "20,wal"), "log.csv")
    fit = t.fit_warm_up(log, series="wall")
    assert (fit.rise, "line 11" in " ".join(fit.notes)) == (approx(8, rel=2e-3), True)
