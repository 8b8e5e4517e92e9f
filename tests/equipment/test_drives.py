"""A motor on its supply: hertz, torque, thin and hot air, other mains and one phase."""

import math

import pint
import pytest
from pypdf import PdfReader
from pytest import approx

import tunnel as t
from tests.by_hand.rigs import missing
from tests.equipment.rigs import FOLDER, QUOTED, RIG, found, sheet
from tunnel.fans.drives.drive import Drive
from tunnel.fans.drives.motors import motors, smallest_motor
from tunnel.fans.drives.sizing import variable_drive
from tunnel.fans.settings.supply import Supply

FAN = FOLDER / "fan.csv"


def test_hertz_are_an_inverters(ask):
    point = ask("operate", RIG, "--curve", FAN, "--rpm=40 Hz", "--min-rpm=10 Hz")
    assert (point["rpm"], point["flow"]) == approx((1160, 0.8 * 3.574), rel=1e-3)
    assert point["envelope"][0]["rpm"] == approx(290)


@pytest.mark.parametrize(
    ("facts", "hertz", "rpm"),
    [
        (["speed: 1750 rpm"], "45 Hz", 1750 * 45 / 60),
        (["speed: 960 rpm"], "55hz", 960 * 55 / 50),
        (["speed: 1100 rpm", "Frequency (Hz): 38"], "19 Hz", 550),
        (["speed: 1300 rpm", "supply: 400 V 3~ 50 Hz"], "60 Hz", 1560),
    ],
)
def test_a_curves_own_frequency_is_stated_or_follows_from_its_speed(ask, write, facts, hertz, rpm):
    curve = write(sheet(*facts), "fan.csv")
    assert ask("operate", RIG, "--curve", curve, f"--rpm={hertz}")["rpm"] == approx(rpm)


def test_hertz_are_never_turns_a_second(refused, write):
    belted = write(sheet("speed: 2100 rpm"), "fan.csv")
    assert "what frequency" in refused("operate", RIG, "--curve", belted, "--rpm=40 Hz")
    assert "needs an inverter" in refused(
        "operate", RIG, "--curve", FAN, "--rpm=40 Hz", "--drive=direct"
    )
    hertz = pint.UnitRegistry().Quantity(25, "Hz")
    assert t.operate(t.load(RIG), curve=FAN, rpm=hertz).rpm == approx(725)
    with pytest.raises(t.InputError, match="supply's frequency"):
        t.load(RIG).changed({"selection.max_rpm": hertz})


def test_a_curve_in_hertz_takes_its_poles_and_a_usual_slip(ask, write):
    """A 2.2 kW motor of 6 poles is 84.3 % efficient, and slips by three tenths of its loss."""
    curve = write(sheet("speed: 50 Hz", "motor: 2.2 kW, 6 pole"), "fan.csv")
    assert ask("operate", RIG, "--curve", curve)["rpm"] == approx(1000 * (1 - 0.3 * 0.157))


def test_curves_by_frequency_are_one_fans(ask, write):
    rows = [
        f"{f},{q * f / 50},{(520 - 16 * q**2) * (f / 50) ** 2}"
        for f in (30, 40, 50)
        for q in (2, 3, 4, 5)
    ]
    points = "\n".join(["frequency (Hz),flow (m3/s),total pressure (Pa)", *rows])
    curve = write(sheet("speed: 1450 rpm", points=points), "fan.csv")
    point = ask("operate", RIG, "--curve", curve, "--rpm=30 Hz")
    assert (point["rpm"], point["flow"]) == approx((870, 0.6 * 3.574), rel=2e-3)


def test_a_top_speed_in_hertz(ask):
    point = ask("operate", RIG, "--curve", FOLDER / "fan-max-60-hz.csv", "--rpm=2200 rpm")
    assert (found(point, "shaft-speed")["level"], found(point, "shaft-speed")["limit"]) == (
        "fail",
        approx(1740),
    )


@pytest.mark.parametrize(
    "limit", ["--max-rpm=55 Hz", "--set=selection.max_rpm=55 Hz", "--set=curve.max_rpm=55 Hz"]
)
def test_a_designs_limit_in_hertz(ask, limit):
    point = ask("operate", RIG, "--curve", FAN, "--rpm=1600 rpm", limit)
    assert found(point, "shaft-speed")["limit"] == approx(1595)


def test_a_stored_limit_in_hertz_opens_and_bounds_the_choice(ask, write):
    design = write(RIG.read_text() + '[selection]\nmax_rpm = "50 Hz"\n')
    for fan in ask("fans", design)["candidates"]:
        assert fan["belt"] or fan["rpm"] <= 6000 / fan["poles"]


def test_a_quoted_motor_below_its_rated_speed_gives_its_torque(ask):
    """1.1 kW x 1230 / 1450 is 933 W. It binds where 1657 n² is 1100."""
    point = ask("operate", RIG, "--curve", FOLDER / "fan-light-motor.csv", "--rpm=1230 rpm")
    assert (found(point, "motor")["level"], found(point, "motor")["limit"]) == (
        "fail",
        approx(1100 * 1230 / 1450),
    )
    assert point["limits"][0]["rpm"] == approx(1450 * math.sqrt(1100 / 1657), rel=1e-3)


def test_above_its_rated_speed_it_gives_its_power(ask, write):
    curve = write(sheet("speed: 1450 rpm", "motor: 3 kW", "max speed: 2500 rpm"), "fan.csv")
    first = ask("operate", RIG, "--curve", curve)["limits"][0]
    assert (first["name"], first["rpm"]) == ("motor", approx(1450 * (3 / 1.657) ** (1 / 3), 1e-3))


def test_a_curve_at_40_hz_has_four_fifths_of_its_motor(ask, write):
    curve = write(sheet("speed: 1160 rpm", "frequency: 40 Hz", "motor: 2 kW"), "fan.csv")
    assert found(ask("operate", RIG, "--curve", curve), "motor")["limit"] == approx(1600)


def test_a_search_holds_a_quoted_motor_to_its_torque(ask):
    """At 0.85 of its speed it takes 1018 W, and its motor gives 935."""
    duty = (f"--flow={0.85 * 3.574} m3/s", f"--pressure={315.6 * 0.85**2} Pa", "--drive=variable")
    study = ask("fans", *duty, *QUOTED, FOLDER / "fan-light-motor.csv")
    assert "above the 0.935 kW" in study["rejected"][0]["reason"]


@pytest.mark.parametrize(
    ("changes", "share"),
    [
        (["fluid.altitude=2000 m"], 0.94),
        (["fluid.pressure=70.1 kPa"], 0.86),
        (["fluid.altitude=2000 m", "fluid.temperature=50 degC", "heat.motor_in_stream=yes"], 0.865),
        (["heat.room_temperature=55 degC"], 0.87),
        (["fluid.temperature=90 degC"], 1.0),
    ],
)
def test_thin_or_hot_air_derates_a_motor(ask, changes, share):
    sets = [f"--set={one}" for one in changes]
    point = ask("operate", RIG, "--curve", FAN, "--rpm=1800 rpm", *sets)
    assert found(point, "motor")["limit"] == approx(2200 * share, rel=2e-3)
    assert (found(point, "derating") is None) == (share == 1)


def test_no_standard_motor_stands_in_a_very_hot_stream(ask):
    hot = ("operate", FOLDER / "hot-duty.toml", "--curve", FAN, "--set=heat.motor_in_stream=yes")
    assert found(ask(*hot), "derating")["level"] == "warning"


def test_a_motor_is_sized_for_its_site():
    """20 kW needs 22 kW at sea level, and 20 / 0.86 = 23.3 kW at 3000 m."""
    sized = [variable_drive(20e3, 1480, 1.0, Supply(altitude=one)) for one in (0, 3000)]
    assert [one.motor.rating for one in sized] == [22e3, 30e3]


def test_a_hot_fan_started_cold(ask):
    point = ask("operate", FOLDER / "hot-duty.toml", "--curve", FOLDER / "fan-small-motor.csv")
    cold = found(point, "cold-start")
    assert (cold["level"], cold["limit"]) == ("warning", 1500)
    assert cold["value"] == approx(1657 * 1.225 / 1.2, rel=2e-3)
    assert not found(ask("operate", FOLDER / "hot-duty.toml", "--curve", FAN), "cold-start")


def test_a_motor_that_is_chosen_carries_a_cold_start(ask):
    for fan in ask("fans", FOLDER / "hot-duty.toml")["candidates"]:
        assert fan["motor_power"] >= fan["shaft_power"] * 473.15 / 288.15
        assert not found(fan, "cold-start")


def test_a_50_hz_fan_on_60_hz_mains(ask):
    point = ask("operate", RIG, "--curve", FAN, "--frequency=60 Hz", "--drive=direct")
    assert (point["rpm"], point["shaft_power"]) == approx((1740, 1657 * 1.2**3), rel=1e-3)
    assert (found(point, "motor")["level"], found(point, "motor")["limit"]) == ("fail", 2200)
    assert found(point, "mains")["level"] == "warning"
    assert not found(ask("operate", RIG, "--curve", FAN, "--drive=direct"), "mains")


def test_a_60_hz_fan_on_50_hz_mains_is_slower_in_every_study(ask, write):
    curve = write(sheet("speed: 1740 rpm", "motor: 3 hp, 4 pole"), "fan.csv")
    assert ask("operate", RIG, "--curve", curve, "--drive=direct")["rpm"] == approx(1450)
    own = (f"--set=curve.file={curve}", "--set=selection.drive=direct")
    assert ask("analyse", RIG, *own)["facility"]["fan"]["rpm"] == approx(1450)
    duty = ("--flow=2.9 m3/s", "--pressure=220 Pa", "--drive=direct")
    assert ask("fans", *duty, *QUOTED, curve)["candidates"][0]["rpm"] == approx(1450)


@pytest.mark.parametrize(
    ("motor", "volts", "level"),
    [
        ("2.2 kW", 230, None),
        ("4 kW", 230, "warning"),
        ("2.2 kW", 120, "warning"),
        ("11 kW", 230, "fail"),
    ],
)
def test_a_single_phase(ask, write, motor, volts, level):
    curve = write(sheet("speed: 1450 rpm", f"motor: {motor}"), "fan.csv")
    site = ("--set=site.phases=1", f"--set=site.voltage={volts} V")
    point = ask("operate", RIG, "--curve", curve, *site)
    assert (found(point, "single-phase") or {}).get("level") == level
    assert point["full_load_current"] == approx(1000 * float(motor[:-3]) / (volts * 0.8 * 0.95))


def test_the_full_load_current():
    """22 kW at 400 V, 93 % and a power factor of 0.85 is 40.2 A."""
    drive = Drive(smallest_motor(22e3, 4, Supply()), Supply())
    assert drive.full_load_current == approx(40.2, rel=0.005)


@pytest.mark.parametrize(
    ("power", "rpm", "rating", "poles", "transmission"),
    [
        (100e3, 570, 110e3, 10, None),
        (250e3, 450, 315e3, 12, None),
        (400e3, 300, 450e3, 4, "gearbox"),
        (40e3, 150, 45e3, 4, "gearbox"),
        (40e3, 300, 45e3, 4, "belt"),
    ],
)
def test_a_slow_large_fan_does_not_get_twice_the_motor(power, rpm, rating, poles, transmission):
    drive = variable_drive(power, rpm, 1.0, Supply())
    assert (drive.motor.rating, drive.motor.poles) == (rating, poles)
    assert (drive.transmission, drive.available_power(1.0) >= power) == (transmission, True)


def test_nema_motors_of_eight_poles(ask):
    """NEMA MG 1, Table 12-12, gives 75.5 % for 1 hp, 90.2 % for 25 and 95 % for 250."""
    duty = ("--flow=3 m3/s", "--pressure=125 Pa", "--frequency=60 Hz", "--drive=direct")
    fan = ask("fans", *duty, *QUOTED, FOLDER / "eight-pole.csv")["candidates"][0]
    assert fan["input_power"] == approx(745 / 0.755, rel=1e-3)
    listed = {one.horsepower: one.efficiency for one in motors(8, Supply(60, "nema"))}
    assert (listed[25], listed[250]) == approx((0.902, 0.95))


def test_vendors_are_told_the_site_and_the_cold_start(run):
    site = ("--set=fluid.altitude=2000 m", "--set=site.phases=1")
    run("fans", FOLDER / "hot-duty.toml", *site, "--specification", "spec.pdf")
    text = " ".join(PdfReader("spec.pdf").pages[0].extract_text().split())
    # 79.5 kPa at 15 °C is 0.961 kg/m³.
    assert missing(text, "stand at 2000 m", "carry air of 0.961", "single-phase") == []


@pytest.mark.parametrize(
    ("change", "kelvin"),
    [("fluid.temperature=80 degC", 288.15), ("heat.room_temperature=-10 degC", 263.15)],
)
def test_a_cold_start_is_in_the_rooms_air(ask, change, kelvin):
    hot = (FOLDER / "hot-duty.toml", "--curve", FOLDER / "fan-small-motor.csv", f"--set={change}")
    density = 101325 / (287.05 * kelvin)
    assert found(ask("operate", *hot), "cold-start")["value"] == approx(1657 * density / 1.2, 2e-3)
