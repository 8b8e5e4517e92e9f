"""Invented tables in the styles of vendors and loggers: read rightly, or refused with a way out."""

import contextlib
import math
import re
import shlex
import zipfile

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pypdf import PdfReader
from pytest import approx

import tunnel
from tunnel import InputError
from tunnel.core import units
from tunnel.files.text import quantities

POINTS = [(18000, 395, 2.9), (24000, 345, 3.05), (30000, 230, 2.8), (36000, 70, 2.1)]
FACTS = "Speed: 1450 rpm\nDiameter: 800 mm\n"
PLAIN = "flow (m3/h),total pressure (Pa),shaft power (kW)"


def rows(form):
    return "".join(f"{form(*point)}\n" for point in POINTS)


def comma(value):
    return f"{value:g}".replace(".", ",")


def across(index, delimiter):
    return delimiter.join(comma(point[index]) for point in POINTS)


BARE = rows(lambda q, p, w: f"{q},{p},{w}")
EUROPEAN = rows(lambda q, p, w: f"{q};{p};{comma(w)}")
READ = {
    "German": (
        "Typ;AX 800-6\nDrehzahl;1.450;1/min\nLaufraddurchmesser [mm];800\n\n"
        "Volumenstrom;Totaldruckerhöhung;Dynamischer Druck;Wellenleistung;Stromaufnahme\n"
        "[m³/h];[Pa];[Pa];[kW];[A]\n"
        + rows(lambda q, p, w: f"{q // 1000}.000;{p};50;{comma(w)};6,1")
    ).encode("cp1252"),
    "Russian": (
        "Частота вращения: 1450 об/мин\nДиаметр колеса: 800 мм\n"
        "Расход, м3/ч;Полное давление, Па;Мощность на валу, кВт\n" + EUROPEAN
    ).encode("cp1251"),
    "Polish": (
        "Obroty: 1450 obr/min\nŚrednica: 800 mm\n"
        "Wydajność [m3/h];Spręż całkowity [Pa];Moc na wale [kW]\n" + EUROPEAN
    ).encode("cp1250"),
    "gnuplot": "# test at 1450 rpm\n# diameter = 0.8 m\n"
    "# flow[m3/h] total_pressure[Pa] shaft_power[kW]\n" + BARE.replace(",", " "),
    "two rows of names": FACTS + "\nAir,Total,Shaft\nflow,pressure,power\nm3/h,Pa,kW\n" + BARE,
    "single spaces": FACTS
    + "Volume flow (m3/h) Total pressure (Pa) Shaft power (kW)\n"
    + EUROPEAN.replace(";", " "),
    "in rows, with units beside": FACTS
    + f"Point;;1;2;3;4\nFlow;m3/h;{across(0, ';')}\nTotal pressure;Pa;{across(1, ';')}\n"
    f"Shaft power;kW;{across(2, ';')}\n",
    "ruled": FACTS
    + "| Q (m3/h) | Pt (Pa) | P (kW) |\n|---|---|---|\n"
    + rows(lambda q, p, w: f"| {q} | {p} | {w} |"),
    "a test rig": FACTS
    + f"Nozzle dP (Pa),Barometer (kPa),{PLAIN},Air power (kW),Motor speed (rpm)\n"
    + rows(lambda q, p, w: f"{q / 50},101.2,{q},{p},{w},{q * p / 3.6e6},2920"),
    "driven directly": f"Diameter: 800 mm\n{PLAIN},Motor speed (rpm)\n"
    + BARE.replace("\n", ",1450\n"),
}
REFUSED = {
    "no unit": "Fan RPM: 1,450      Wheel Dia: 800 mm\n\n CFM     OV     TP     BHP\n"
    "-----   ----   ----   ----\n"
    + rows(lambda q, p, w: f"{q / 1.699011:.2f}   900   {p / 249.089:.6f}   {w / 0.7457:.6f}"),
    "facts above bare numbers": "Speed,1450 rpm\nDiameter,800 mm\n" + BARE,
    "a word that is not known": FACTS + "flow (m3/h),total pressure (Pa),Pobór (kW)\n" + BARE,
    "two flows": FACTS
    + "flow 1 (m3/h),total pressure (Pa),shaft power (kW),flow 2 (m3/h),run\n"
    + rows(lambda q, p, w: f"{q},{p},{w},{q / 2},1"),
}


def check_curve(path, **facts):
    curve = tunnel.read_curve(path, **facts).curve(None)
    found = [
        curve.flow * 3600,
        curve.pressure,
        *([] if curve.power is None else [curve.power / 1000]),
    ]
    assert np.array(found) == approx(np.array(POINTS).T[: len(found)], rel=1e-5)
    assert (curve.rpm, curve.diameter) == approx((1450, 0.8))
    return curve


@pytest.mark.parametrize("style", READ)
def test_a_curve_in_another_style(write, style):
    assert check_curve(write(READ[style], "fan.csv")).power is not None


def offered(message):
    """The first run of --map options in a message."""
    return shlex.split(re.search(r'(--map "[^"]*" ?)+', message)[0])


@pytest.mark.parametrize("style", REFUSED)
def test_the_option_that_a_refusal_prints_settles_it(write, refused, run, style):
    command = ["operate", "teaching-tunnel", "--curve", write(REFUSED[style], "fan.csv")]
    options = offered(refused(*command))
    run(*command, *options)
    check_curve("fan.csv", map=options[1::2])


def test_a_design_holds_the_mapping_and_keeps_it(write, ask, run):
    write(FACTS + BARE, "fan.csv")
    mapping = (
        'map = { flow = "A [m3/h]", "total pressure" = "2 [Pa]", shaft_power = "Column C (kW)" }'
    )
    write(f'extends = "teaching-tunnel"\n[curve]\nfile = "fan.csv"\n{mapping}\n')
    tunnel.save(tunnel.load("design.toml"), "again.toml")
    expected = ask(
        "operate", "teaching-tunnel", "--curve", write(f"{FACTS}{PLAIN}\n{BARE}", "b.csv")
    )
    assert ask("operate", "again.toml")["shaft_power"] == expected["shaft_power"]


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("flow", "write it like"),
        ("flow=Column Z", "no such column"),
        ("flow=A [mm]", "not a unit of volume flow"),
        ("colour=C", "no such column is used"),
    ],
)
def test_a_bad_mapping(write, refused, option, words):
    path = write(f"{FACTS}{PLAIN}\n{BARE}", "fan.csv")
    assert words in refused("operate", "teaching-tunnel", "--curve", path, "--map", option)


def test_the_reading_is_shown_everywhere(write, run, ask):
    table = f"{FACTS}Colour: red\n{PLAIN},Current (A)\n" + BARE.replace("\n", ",6\n")
    command = ["fans", "teaching-tunnel", "--no-generic", "--curve", write(table, "fan.csv")]
    found = ask(*command)
    assert [(one["read_as"], one["unit"]) for one in found["columns"]] == [
        ("flow", "m3/h"),
        ("total pressure", "Pa"),
        ("shaft power", "kW"),
        (None, None),
    ]
    assert [one["read_as"] for one in found["text_lines"]] == ["rpm", "diameter", None]
    printed = run(*command, "-o", "study.pdf").out
    paper = " ".join(page.extract_text() for page in PdfReader("study.pdf").pages)
    for text in (" ".join(one.split()) for one in (printed, paper)):
        assert "Current (A) not used" in text
        assert "Colour: red not used" in text


@pytest.mark.parametrize(
    ("facts", "column", "words"),
    [
        ("Speed: 1.45 rpm", "", "shaft speed of 1.45 rpm"),
        ("Density: 0.075 kg/m3", "", "0.075 lb/ft3"),
        ("Speed: 14500 rpm\nDiameter: 8 m", "", "tip speed"),
        ("", "efficiency (%):140", "efficiency of 140 %"),
        ("", "efficiency:1.4", "above 1"),
    ],
)
def test_a_reading_that_cannot_be_true(write, facts, column, words):
    header, _, value = column.partition(":")
    path = write(f"{facts}\n{PLAIN},{header}\n" + BARE.replace("\n", f",{value}\n"), "fan.csv")
    with pytest.raises(InputError, match=words):
        tunnel.read_curve(path)


def test_a_normal_flow_is_converted_at_the_curves_density(write):
    """Dry air at 0 °C and one atmosphere has 1.2923 kg/m³."""
    table = "Density at fan inlet: 0.9 kg/m3\nFlow (Nm3/h),total pressure (Pa)\n"
    path = write(FACTS + table + rows(lambda q, p, _: f"{q * 0.9 / 1.29225},{p}"), "fan.csv")
    assert tunnel.read_curve(path).curve(None).flow * 3600 == approx([18e3, 24e3, 30e3, 36e3], 1e-4)


def test_a_price_in_another_currency_is_flagged(write, run):
    cost = '[cost]\nenergy_price = 0.2\nyears = 5\ndiscount_rate = "5 %"\ncurrency = "€"\n'
    design = write(f'extends = "teaching-tunnel"\nspeed = "24 m/s"\n{cost}')
    for price, flagged in (("3 900 EUR", False), ("£3,900", True)):
        curve = write(f"Price: {price}\n{FACTS}{PLAIN}\n{BARE}", "fan.csv")
        printed = run("fans", design, "--no-generic", "--curve", curve).out
        assert ("not converted" in " ".join(printed.split())) == flagged
        assert "Rank" in printed


def test_an_ods_cannot_repeat_a_row_without_end(tmp_path):
    names = 'xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0"'
    names += ' xmlns:p="urn:oasis:names:tc:opendocument:xmlns:text:1.0"'
    row = (
        '<t:table-row t:number-rows-repeated="999999999"><t:table-cell><p:p>1</p:p></t:table-cell>'
    )
    with zipfile.ZipFile(tmp_path / "big.ods", "w") as archive:
        archive.writestr("content.xml", f"<t:table {names}>{row}</t:table-row></t:table>")
    with pytest.raises(InputError, match="limit"):
        tunnel.read_curve(tmp_path / "big.ods")


def warmed(seconds):
    return 20 + 15 * (1 - math.exp(-max(seconds, 0) / 600))


def minutes(form):
    return "".join(f"{form(minute, warmed(60 * minute))}\n" for minute in range(50))


LOGS = {
    "an unheaded clock": ",Channel 1 Ave. (C),Cold junction Ave. (C)\n"
    + minutes(lambda m, t: f"00:{m:02}:00,{t:.2f},22.1"),
    "statistics above": "Start: 18.03.2031 11:00:00;;Minimum;Maximum\n"
    "End: 18.03.2031 11:49:00;Channel 1 [°C];20,0;34,9\n\nid;Date/Time;Channel 1 [°C];RH [%rH]\n"
    + minutes(lambda m, t: f"{m};18.03.2031 11:{m:02}:00;{comma(t)};41,5"),
    "LabVIEW with no times": "LabVIEW Measurement\t\nChannels\t2\t\nSamples\t50\t50\n"
    "Y_Unit_Label\tPa\tDeg C\nDelta_X\t60,000000\t60,000000\nX_Value\tUntitled\tUntitled 1\n"
    + minutes(lambda m, t: f"\t101,5\t{comma(t)}"),
    "two channels": "Model,GL000\nCH,Signal name,Input,Range,Span\nCH1,Air,TEMP,100,0\nData\n"
    "Number,Date&Time,ms,CH1,CH2,Alarm1\nNO.,Time,ms,degC,degC,A1234\n"
    + minutes(lambda m, t: f"{m},2031/03/18 11:{m:02}:00,0,+{t:.2f},+20.1,LLLL"),
}


@pytest.mark.parametrize("style", LOGS)
def test_a_log_in_another_style(write, ask, refused, style):
    command = ["fit", "warm-up", write(LOGS[style], "log.txt")]
    fit = ask(*command, *(offered(refused(*command)) if style == "two channels" else []))
    assert (fit["rise"], fit["time_constant"]) == approx((15, 600), rel=1e-3)


@pytest.mark.parametrize("noise", [0.0, 0.1])
def test_the_heating_is_found_between_an_idle_start_and_a_stop(noise):
    time = np.arange(0, 4500, 10.0)
    cooled = 20 + (warmed(2370) - 20) * np.exp((2700 - time) / 900)
    temperature = np.where(time <= 2700, [warmed(one - 330) for one in time], cooled)
    temperature += np.random.default_rng(0).normal(0, noise, time.size)
    fit = tunnel.fit_warm_up({"time (s)": time, "T (degC)": temperature})
    assert (fit.heating_starts, fit.heating_stops) == approx((330, 2700), abs=30)
    assert (fit.rise, fit.time_constant) == approx((15, 600), rel=0.015)


@pytest.mark.parametrize(
    ("text", "dimension", "density", "value"),
    [
        ("500 scfm", units.FLOW, 0.9, 500 * 0.075 * 0.45359237 / 60 / 0.9),
        ("800 Nm3/h", units.FLOW, 1.2, 800 / 3600 * 1.2923 / 1.2),
        ("800 Sm³/h", units.FLOW, 1.225, 800 / 3600),
        ("2 psig", units.PRESSURE, None, 13789.5),
        ("2 psig", units.HIGH_PRESSURE, None, 115114.5),
        ("1.5 bar(g)", units.HIGH_PRESSURE, None, 251325),
        ("5 lb/ft2", units.PRESSURE, None, 239.401),
        ("20 kg/m2", units.PRESSURE, None, 196.133),
        ("2000 lfm", units.SPEED, None, 10.16),
        ("20 mesh", units.PITCH, None, 0.00127),
        ("24.167 rev/s", units.SHAFT_SPEED, None, 1450.02),
    ],
)
def test_units_of_the_trade(text, dimension, density, value):
    assert quantities.parse(text, dimension, density) == approx(value, rel=1e-4)


def test_quantities_in_doubt():
    with pytest.raises(InputError, match=r"2\.850 or 2850"):
        quantities.parse("2.850 tr/min", units.SHAFT_SPEED)
    with pytest.raises(InputError, match="not of a liquid"):
        quantities.parse("5 scfm", units.FLOW, 998.0)
    with pytest.raises(InputError, match='Did you mean "mph"'):
        quantities.parse("40 mpg", units.SPEED)
    with pytest.raises(InputError) as refusal:
        quantities.parse("40 heure", units.SPEED)
    assert "Did you mean" not in str(refusal.value)


def test_a_revision_and_a_mesh_as_typed(write):
    line = 'circuit = "line"\nrevision = 1.10\n[[component]]\nkind = "screen"\n'
    design = tunnel.load(write(line + 'inlet.diameter = "1 m"\nwire = "0.4 mm"\nmesh = "20 mesh"'))
    assert (design.revision, design.circuit.components[0].mesh) == ("1.10", 20)


def test_no_control_character_reaches_a_csv(write, run, tmp_path):
    write('extends = "open-tunnel"\ntitle = "a\\u001b[31mb\\u0007"')
    run("export", "design.toml", "--parts", "-o", "parts.csv")
    assert not re.search("[\x1b\x07]", (tmp_path / "parts.csv").read_text(encoding="utf-8"))


DIMENSIONS = [one for one in vars(units).values() if isinstance(one, units.Dimension)]
PIECES = "1 0 2.850 1,5 - e 9 / ^ 3 ( ) % ° m mm N S scfm psig bar g mesh rpm kg lb ft \" ' x"


@settings(max_examples=1500)
@given(
    st.lists(st.sampled_from([*PIECES.split(), " "]) | st.text(max_size=2), max_size=7).map(
        "".join
    ),
    st.sampled_from(DIMENSIONS),
    st.sampled_from([None, 1.2]),
)
def test_any_quantity_gives_a_number_or_our_error(text, dimension, density):
    with contextlib.suppress(InputError):
        assert math.isfinite(quantities.parse(text, dimension, density))


TRAVERSES = [
    "Velocity (m/s)\ny (mm) \\ x (mm),75,225\n50,18,19\n150,19,20\n",
    "T: 20 C\nx (m),y (m),dp (Pa),density (kg/m3)\n.1,.1,9,1\n.3,.1,8,\n.1,.3,9,1\n.3,.3,7,1\n",
]
SEEDS = [*READ.values(), *REFUSED.values(), *(log[:420] for log in LOGS.values()), *TRAVERSES]
SEEDS += ["Hub: 0.3\nMotor: 4 kW, 4 pole\nPrice: $3,900\nA,,B,\nX,Y,X,Y\n1,9,1,8\n2,5,2,4\n3,1\n"]
SEEDS += ["speed (m/s),Fan inlet (Pa),Corner 1 loss (Pa)\n10,5,3\n20,20,9\n30,44,21\n"]
SCRAPS = [
    b"",
    b"\n",
    b",",
    b";",
    b"\t",
    b"  ",
    b'"',
    b"#",
    b":",
    b"(",
    b"0",
    b"-",
    b"1e99",
    b"\xff",
]


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(SEEDS),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 30), st.sampled_from(SCRAPS)), max_size=4),
    st.sampled_from([None, None, {"flow": "A [cfm]", "total pressure": "B [Pa]"}, {"x": "2"}]),
)
def test_any_damage_gives_a_result_or_our_error(write, seed, edits, mapping):
    content = seed if isinstance(seed, bytes) else seed.encode()
    for share, length, scrap in edits:
        start = int(share * len(content))
        content = content[:start] + scrap + content[start + length :]
    path, design = write(content, "any.csv"), tunnel.load("teaching-tunnel")
    for read in (
        lambda: tunnel.read_curves(path, map=mapping),
        lambda: tunnel.fit_warm_up(path, map=mapping),
        lambda: tunnel.fit_power_law(path, map=mapping),
        lambda: tunnel.fit_losses(design, path, map=mapping),
        lambda: tunnel.reduce_traverse(path, width=0.6, height=0.4, map=mapping),
        lambda: tunnel.reduce_traverse(path, diameter=0.6, map=mapping),
    ):
        with contextlib.suppress(InputError):
            assert read()
