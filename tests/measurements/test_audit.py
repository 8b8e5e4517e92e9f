"""The audit, on readings made from designs with a known fault."""

import numpy as np
import pytest
from attrs import evolve
from pypdf import PdfReader
from pytest import approx

import tunnel as t
from tests.helpers import DATA
from tunnel.files.designs.writer import to_document
from tunnel.measurements.gauges import Gauge
from tunnel.measurements.runs import Runs
from tunnel.studies.audit.analysis import audit

SHARES = np.array([0.5, 0.62, 0.75, 0.88, 1.0])
SPOILED = [
    ("teaching-tunnel", "Test section"),
    ("teaching-tunnel", "First diffuser"),
    ("teaching-tunnel", "Corner 2"),
    ("teaching-tunnel", "Honeycomb"),
    ("teaching-tunnel", "Screen 2"),
    ("teaching-tunnel", "Contraction"),
    ("enp-1986", "Lower duct"),
    ("enp-insert", "Lower chamber"),
    ("research-tunnel", "cooler"),
    ("open-tunnel", "Bellmouth"),
    ("open-tunnel", "Diffuser"),
    ("blower-tunnel", "screen"),
    ("cooling-water-line", "valve"),
    ("cooling-water-line", "fitting"),
]


def spoiled(design, name, extra=0.5):
    """With one part losing a further share of the whole circuit's loss."""
    result = design.solve()
    part = next(one for one in result.components if name in (one.name, one.kind))
    factor = 1 + extra * result.pressure_loss / part.pressure_loss
    worse = evolve(
        design.circuit, calibrations=[t.Calibration(applies_to=part.name, factor=factor)]
    )
    return worse, part.name, factor * part.pressure_loss


def noisy_runs(circuit, random):
    """A tap after every part; 0.3 % on the speed, and on each gauge 0.5 % and a little more."""
    speed = SHARES * circuit.solve().speed
    result, columns = circuit.solve(speed), {}
    parts = [one for one in result.components if one.kind != "exit"]
    for part in parts:
        spread = np.hypot(0.005 * part.static_pressure, 0.001 * result.pressure_loss[-1])
        columns[Gauge("outlet", part=part.name)] = random.normal(part.static_pressure, spread)
    return Runs({"speed": speed * random.normal(1, 0.003, speed.size), **columns})


@pytest.mark.parametrize(("name", "part"), SPOILED)
def test_a_spoiled_part_is_found(name, part):
    design = t.load(name)
    worse, part, loss = spoiled(design, part)
    found = audit(design, noisy_runs(worse, np.random.default_rng(1)), None, "test")
    worst = found.segments[0]
    assert (worst.parts, found.fault) == ((part,), "circuit")
    assert worst.measured_loss == approx(loss, abs=5 * worst.standard_error)


def test_the_true_loss_is_within_the_stated_error_nine_times_in_ten():
    design, random, inside = t.load("open-tunnel"), np.random.default_rng(0), []
    worse, *_ = spoiled(design, "Honeycomb")
    true = {one.name: one.pressure_loss for one in worse.solve().components}
    for _ in range(40):
        for one in audit(design, noisy_runs(worse, random), None, "test").segments:
            inside.append(one.band[0] <= sum(map(true.get, one.parts)) <= one.band[1])
    assert 0.85 < np.mean(inside) < 0.95


LINE = """
circuit = "line"
speed = "10 m/s"
compressible = false
fluid.density = "1.2 kg/m3"
heat.fan_efficiency = 0.75
[[component]]
kind = "loss"
name = "Filter"
inlet = { width = "1 m", height = "1 m" }
k = 2
[[component]]
kind = "fan"
length = "1 m"
"""
# Pressure 400 - Q², and 3 kW everywhere near the duty, at 1000 rpm.
CURVE = "Speed: 1000 rpm\nflow (m3/s),total pressure (Pa),shaft power (W)\n" + "".join(
    f"{q},{400 - q * q},{3990 + q}\n" for q in range(2, 20)
)


def test_shaft_speed_and_the_curve_give_the_loss(write):
    """At 10 m³/s the curve gives 300 Pa, so K is 5 where 2 is drawn."""
    runs = {
        "speed (m/s)": [6, 8, 10],
        "rpm": [600, 800, 1000],
        "shaft power (kW)": [0.864, 2.048, 4],
    }
    found = t.audit(t.load(write(LINE)), runs, curve=write(CURVE, "fan.csv"))
    assert (found.total.measured_loss, found.total.predicted_loss) == approx((300, 120), rel=1e-3)
    assert (found.fault, found.basis, found.fan.efficiency) == (
        "circuit",
        "curve",
        approx(0.75, 1e-3),
    )
    assert found.total.standard_error == approx(300 * 0.07 / 1.645, rel=1e-2)
    assert "fan's pressure" in found.next_reading


def test_a_fan_below_its_curve_is_the_fault(write):
    runs = {"speed (m/s)": [6, 8, 10], "rpm": [600, 800, 1000]}
    runs["fan total pressure (Pa)"] = [43.2, 76.8, 120]
    found = t.audit(t.load(write(LINE)), runs, curve=write(CURVE, "fan.csv"))
    assert (found.fault, found.fan.pressure_over_curve) == ("fan", approx(0.4, rel=1e-3))


def test_power_alone_cannot_tell_the_fan_from_the_circuit(write):
    """75 % of 4 kW, over 10 m³/s."""
    found = t.audit(t.load(write(LINE)), {"speed (m/s)": [10], "shaft power (kW)": [4]})
    assert (found.fault, found.fan.efficiency) == ("unknown", None)
    assert (found.total.measured_loss, found.total.standard_error) == approx((300, 36), rel=0.02)


def test_warm_air_and_a_second_file_by_shaft_speed(write):
    """At 60 °C the same K of 3 reads 180 Pa times 293.15 / 333.15."""
    taps = (
        "Air temperature: 60 degC\nspeed (m/s),rpm,Filter drop (Pa)\n5,500,39.597\n10,1000,158.39\n"
    )
    power = "Air temperature: 60 degC\nrpm,shaft power (W)\n1000,3167.8\n"
    found = t.audit(t.load(write(LINE)), write(taps, "a.csv"), write(power, "b.csv"))
    assert (found.total.measured_loss, found.fan.efficiency) == approx((180, 0.5), rel=1e-3)


def test_a_row_for_each_tap_and_a_pitot_for_the_speed(write):
    table = "q (Pa),Station,Pressure (Pa)\n60,Filter inlet,0\n60,Filter outlet,-190\n"
    found = t.audit(t.load(write(LINE)), write(table, "a.csv"), datum="Filter inlet")
    assert found.segments[0].measured_loss == approx(190)


def test_the_sheet_of_a_plan_is_read_back(run, ask, tmp_path):
    planned = ask("audit", "open-tunnel", "-o", "sheet.csv")
    sheet = tmp_path / "sheet.csv"
    taps = ",".join(str(one["static_pressure"]) for one in planned["taps"])
    sheet.write_bytes(sheet.read_bytes() + f"35,1400,2.2,22,{taps}\n".encode())
    found = ask("audit", "open-tunnel", "sheet.csv")
    assert all(one["excess"] == approx(0, abs=0.01) for one in found["segments"])
    assert found["total"] is not None
    run("audit", "open-tunnel", "-o", "sheet.csv", status=2)


@pytest.fixture
def calibrated(run):
    run("audit", "teaching-tunnel", DATA / "audit-readings.csv", "-o", "a.toml", "-o", "a.pdf")
    return t.load("a.toml")


def losses(design):
    return {one.name: one for one in design.solve().components}


def test_the_pdf_names_the_fault(calibrated):
    assert "The fault is in the circuit" in PdfReader("a.pdf").pages[0].extract_text()


def test_a_changed_part_loses_its_calibration(calibrated):
    change = {"Corner 1.chord": 0.25}
    changed, bare = calibrated.changed(change), t.load("teaching-tunnel").changed(change)
    assert losses(changed)["Corner 1"].expected_loss == losses(bare)["Corner 1"].expected_loss
    assert losses(changed)["Corner 2"].pressure_loss == losses(calibrated)["Corner 2"].pressure_loss
    warned = [one for one in changed.solve().findings if one.rule == "calibration"]
    assert [one.component for one in warned if one.level == "warning"] == ["Corner 1"]


@pytest.mark.parametrize(
    "change", [{"speed": 20.0}, {"fluid.temperature": 320.0}, {"Corner 1.name": "Elbow"}]
)
def test_what_is_no_change_of_part(calibrated, change):
    measured, bare = (
        one.changed(change).solve() for one in (calibrated, t.load("teaching-tunnel"))
    )
    ratio = measured.components[2].pressure_loss / bare.components[2].pressure_loss
    assert ratio == approx(
        next(one.factor for one in calibrated.circuit.calibrations if one.applies_to == "Corner 1")
    )


@pytest.mark.parametrize("method", ["idelchik", "mokrani"])
def test_a_measured_loss_is_the_same_by_any_method(method):
    design = t.load("teaching-tunnel")
    fitted = t.fit_losses(design, {"speed (m/s)": [40, 40], "fan total pressure (Pa)": [307, 309]})
    assert fitted.design.changed({"method": method}).solve().pressure_loss == approx(308, rel=1e-4)


def test_a_calibration_with_no_record_applies_and_warns(write):
    write('extends = "teaching-tunnel"\n[[calibration]]\nfactor = 1.5', "old.toml")
    old = t.load("old.toml")
    assert "parts" not in to_document(old)["calibration"][0]
    extended = t.load(
        write('extends = "old.toml"\n[[component]]\nname = "Corner 1"\nchord = "0.25 m"')
    )
    bare = t.load("teaching-tunnel").changed({"Corner 1.chord": 0.25}).solve().pressure_loss
    for design, warnings in ((old, 0), (old.changed({"Corner 1.chord": 0.25}), 1), (extended, 1)):
        found = [one.level for one in design.solve().findings if one.rule == "calibration"]
        assert found.count("warning") == warnings
    assert extended.solve().pressure_loss == approx(1.5 * bare)


def test_a_tolerance_does_not_unseat_a_calibration(calibrated):
    band = t.uncertainty(calibrated, tolerances={"Corner 1.chord": "2 %"})
    assert band.pressure_loss.p50 == approx(calibrated.solve().expected_loss, rel=0.01)


def test_the_saving_is_the_measured_loss_less_the_new_parts_expected_loss(calibrated):
    advice = t.advise(
        calibrated, hours="1000 h", energy_price=0.2, prices={"restore corner 1": 500}
    )
    remedy = next(one for one in advice.remedies if one.name == "restore Corner 1")
    new = losses(t.load("teaching-tunnel"))["Corner 1"].expected_loss
    saved = (losses(calibrated)["Corner 1"].pressure_loss - new) * 14.4
    heat = calibrated.circuit.heat
    yearly = saved / heat.fan_efficiency / heat.motor_efficiency * 0.2
    assert (remedy.power_saved, remedy.yearly_saving) == approx((saved, yearly), rel=1e-6)
    assert (remedy.payback, remedy.worth) == approx((500 / yearly, 7.7217 * yearly), rel=1e-4)
    assert remedy.saving_band[0] < saved < remedy.saving_band[1]
    assert advice.plan[0].name == "restore Corner 1"


@pytest.mark.parametrize("name", ["enp-1986", "open-tunnel", "round-tunnel"])
def test_a_plan_adds_up_to_the_design_that_it_writes(ask, name):
    advice = ask("advise", name, "--basis=method", "-o", "planned.toml")
    after = ask("analyse", "planned.toml")
    saved = sum(step["power_saved"] for step in advice["plan"])
    assert after["air_power"] == approx(advice["air_power"] - saved, rel=1e-6)
    assert (after["closure_gap"] or 0) < 0.01
    parts = ask("compare", name, "planned.toml")["parts"]
    assert any(one["losses"][0] != one["losses"][1] for one in parts)


def test_an_exit_diffuser_that_exists_is_widened():
    texts = [one.remedy for one in t.advise(t.load("open-tunnel")).remedies]
    assert "Widen Exit diffuser from ⌀ 0.9 m to ⌀ 1.273 m" in texts[0]
    assert not any(text.startswith("Add a diffuser") for text in texts)


def test_the_speed_gained_on_a_curve(write):
    """400 - Q² meets 0.6 K Q² at 10 m³/s with K = 5, and at 13.48 with K = 2."""
    design = t.load(write(LINE + '[[calibration]]\napplies_to = "Filter"\nfactor = 2.5'))
    remedy = t.advise(design, curve=write(CURVE, "fan.csv")).remedies[0]
    assert (remedy.name, remedy.speed_gain) == ("restore Filter", approx(3.484, abs=0.005))


def test_an_inverter_and_a_blade_angle(write):
    table = (
        "Speed: 1000 rpm\nMax speed: 1500 rpm\nblade angle (deg),flow (m3/s),FTP (Pa),shaft "
        "power (W)\n"
    )
    for angle, power in ((20, 3000), (30, 5000)):
        table += "".join(f"{angle},{q},{300 - q * q},{power + q}\n" for q in range(2, 17))
    write(table, "fan.csv")
    tables = '[curve]\nfile = "fan.csv"\nblade_angle = "30 deg"\n[selection]\ndrive = "direct"'
    remedies = {one.name: one for one in t.advise(t.load(write(LINE + tables))).remedies}
    assert "from 30° to 20°" in remedies["blade angle"].remedy
    assert remedies["blade angle"].share == approx(0.4, abs=0.03)
    assert remedies["inverter"].input_saved > 0


def test_a_price_for_no_remedy_is_refused(refused):
    money = ["--hours", "100 h", "--energy-price", "0.2", "--price", "profled vanes=10"]
    assert '"profiled vanes"' in refused("advise", "enp-1986", *money)


def test_a_plan_keeps_its_prices_and_names_those_that_no_longer_apply(run, tmp_path):
    money = ["--hours", "900 h", "--energy-price", "0.2", "--price", "open Screen 1=40"]
    run("advise", "teaching-tunnel", *money, "-o", "planned.toml")
    planned = t.load("planned.toml")
    assert planned.cost.price_of("remedy", "open Screen 1") == 40
    renamed = tmp_path / "renamed.toml"
    renamed.write_text(planned.paths[0].read_text().replace('"Screen 1"', '"Gauze"'))
    assert "Priced, but not on offer: open Screen 1." in " ".join(
        run("advise", renamed).out.split()
    )
