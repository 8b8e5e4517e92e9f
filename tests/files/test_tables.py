"""The one table reader, through fan curves and logs."""

import contextlib
import datetime
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

import tunnel
from tunnel import InputError
from tunnel.core.errors import ON_COMMAND_LINE
from tunnel.fans.performance.vendor_curve import Casing
from tunnel.files.readings.logs import read_warm_up
from tunnel.files.tables.table import Reading

# One invented fan: flow in m³/s, total pressure in Pa, shaft power in W. Its outlet is 1 m².
FAN = np.array(
    [(8, 420, 5200), (11, 400, 5800), (14, 320, 5900), (17, 210, 5400), (19, 120, 4700)],
    dtype=float,
)
Q, P, W = FAN.T
STATIC = P - 0.6 * Q**2
CFM, INCH, HP = 0.3048**3 / 60, 249.08891, 745.69987


def rows(*columns, delimiter=",", form="{:.10g}"):
    return "".join(
        delimiter.join(form.format(value) for value in row) + "\n"
        for row in zip(*columns, strict=True)
    )


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    book.save(path)
    return path


@pytest.fixture(autouse=True)
def _errors_name_flags():
    token = ON_COMMAND_LINE.set(True)
    yield
    ON_COMMAND_LINE.reset(token)


def read_curves(path, section_area, **facts):
    return [
        one.curve(section_area and Casing(section_area))
        for one in tunnel.read_curves(path, **facts)
    ]


def read_curve(path, section_area, **facts):
    return tunnel.read_curve(path, **facts).curve(section_area and Casing(section_area))


LAYOUTS = {
    "plain": "flow (m3/s),total pressure (Pa),shaft power (W)\n" + rows(Q, P, W),
    "customary, pressure first, falling": "FTP in.wg\tCFM\tBHP\n"
    + rows(P[::-1] / INCH, Q[::-1] / CFM, W[::-1] / HP, delimiter="\t"),
    "French, static, units below": "Courbe du ventilateur\n\n"
    "Débit;Pression statique;Puissance à l'arbre\nm³/h;mmCE;kW\n"
    + rows(Q * 3600, STATIC / 9.80665, W / 1000, delimiter=";").replace(".", ",")
    + "\nValeurs non contractuelles\n",
    "Asian": "CMH,FSP (mmAq),BKW\n" + rows(Q * 3600, STATIC / 9.80665, W / 1000),
    "ISO, efficiency": "qv [m3/min],psf [Pa],total efficiency [%]\n"
    + rows(Q * 60, STATIC, 100 * Q * P / W),
    "static rise, empty column": ",Q (L/s),,Static pressure rise (mbar),Shaft power (kW)\n"
    + "".join(f',"{q * 1000:,.1f}",,{p / 100},{w / 1000}\n,,,,\n' for q, p, w in FAN),
    "both pressures, aligned": "Flow (m3/s)   Static pressure (Pa)   "
    "Total pressure (Pa)   Shaft power (W)\n" + rows(Q, STATIC, P, W, delimiter="    "),
}


@pytest.mark.parametrize("layout", [*LAYOUTS, "xlsx"])
def test_one_fan_in_every_layout_gives_one_curve_and_one_operating_point(
    ask, write, tmp_path, layout
):
    if layout == "xlsx":
        content = [
            ["Quotation"],
            [],
            ["Flow", "Total pressure", "Shaft power"],
            ["m3/s", "Pa", "W"],
            *FAN.tolist(),
        ]
        path = workbook(tmp_path / "fan.xlsx", Terms=[["Net 30 days"]], Curve=content)
    else:
        path = write(LAYOUTS[layout].encode("cp1252"), "fan.csv")
    curve = read_curve(path, 1.0)
    assert np.column_stack([curve.flow, curve.pressure, curve.power]) == approx(FAN, rel=1e-6)
    assert not curve.warnings

    # 320 Pa at 14 m³/s is a point of the curve, so that is where it must run.
    system = f"""
    circuit = "line"
    speed = "1 m/s"
    compressible = false
    fluid.density = "1.2 kg/m3"
    [[component]]
    kind = "fan"
    inlet = {{ width = "1 m", height = "1 m" }}
    length = "1 m"
    k = {320 / 117.6}
    """
    assert ask("operate", write(system), "--curve", path)["speed"] == approx(14, rel=1e-6)


@pytest.mark.parametrize(
    "content",
    [
        "model,flow (m3/s),FTP (Pa)\nA,1,30\n,2,20\n,3,9\nB,1,60\n,2,40\n,3,18\n",
        "flow (m3/s),A total pressure (Pa),B total pressure (Pa)\n1,30,60\n2,20,40\n3,9,18\n",
        "A,,B,\nflow (m3/s),FTP (Pa),flow (m3/s),FTP (Pa)\n1,30,1,60\n2,20,2,40\n3,9,3,18\n",
        "A\nflow (m3/s),FTP (Pa)\n1,30\n2,20\n3,9\n\nB\nflow (m3/s),FTP (Pa)\n1,60\n2,40\n3,18\n",
    ],
    ids=["down", "across", "named above", "stacked"],
)
def test_several_fans_in_one_table(write, content):
    path = write(content, "fans.csv")
    found = {curve.name: curve.pressure.tolist() for curve in read_curves(path, None)}
    assert found == {"A": [30, 20, 9], "B": [60, 40, 18]}
    assert read_curve(path, None, name="b").name == "B"
    with pytest.raises(InputError, match="--fan"):
        read_curve(path, None)


@pytest.mark.parametrize(
    "facts",
    [
        "Speed: 1450 rpm\nDiameter: 630 mm\nDensity: 1.1 kg/m3\n",
        "# speed = 1450 rpm, diameter = 0.63 m, density = 1.1 kg/m3\n",
        "Speed (rpm),1450\nDiameter,630,mm\nAir density (kg/m3),1.1\n",
        "Speed,1450 rpm,Diameter,630 mm\nDensity,1.1 kg/m3\n",
    ],
)
def test_facts_above_the_table(write, facts):
    curve = read_curve(write(facts + LAYOUTS["plain"], "fan.csv"), None, rpm=900)
    assert (curve.rpm, curve.diameter, curve.density) == approx((1450, 0.63, 1.1))
    assert any("not used" in note for note in curve.notes)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("flow (m3/s),pressure (Pa)\n1,30\n2,20\n3,9\n", "--pressure-kind"),
        ("flow (m3/s),FSP (Pa)\n1,30\n2,20\n3,9\n", "--outlet-area"),
        ("flow,FTP (Pa)\n1,30\n2,20\n3,9\n", "needs a unit"),
        ("flow (1000 m3/h),FTP (Pa)\n1,30\n2,20\n3,9\n", "multiplier"),
        ("flow (m3/s),psf\n1,30\n2,20\n3,9\n", "pounds"),
        ('flow (m3/h),FTP (Pa)\n"1,200",30\n"2,400",20\n"3,600",9\n', "1.200 or 1200"),
        ("flow (m3/h);FTP (Pa)\n1.200;30\n2.400;20\n3.600;9\n", "1.200 or 1200"),
        ("flow (m3/s),FTP (Pa)\n1,5,30\n2,5,20\n3,5,9\n", "3 cells under 2"),
        ("flow (m3/s),FTP (Pa)\n1,30\n2,abc\n3,9\n4,1\n", "line 3"),
        ("flow (m3/s),FTP (Pa)\n1,30\nsee below\n3,9\n4,1\n", "line 3"),
        ("flow (m3/s),FTP (Pa)\n1,30\n2,20\n3,9\n1,60\n", "several fans"),
        ("flow (m3/s),FTP (Pa)\n5,0.1\n", "free-air"),
        ("", "no table"),
        ("flow (m3/s),FTP (Pa)\n" + "1,2\n" * 100_001, "limit"),
    ],
    ids=lambda value: value[:40],
)
def test_what_cannot_be_read_in_one_way_is_refused(write, content, words):
    with pytest.raises(InputError, match=words):
        read_curve(write(content, "fan.csv"), None)


def test_the_decimal_mark_can_be_stated(write):
    path = write("flow (m3/s);FTP (Pa)\n1,200;30\n2,400;20\n3,600;9\n", "fan.csv")
    assert read_curve(path, None, decimal="comma").flow == approx([1.2, 2.4, 3.6])
    assert read_curve(path, None, decimal="point").flow == approx([1200, 2400, 3600])


def test_a_row_left_out_and_an_assumed_outlet_are_said(write):
    notes = read_curve(
        write("flow (m3/s),FSP (Pa)\n1,30\n1.5,\n2,20\n3,9\nMean,20\n", "f.csv"), 2.0
    ).notes
    assert all(
        any(words in note for note in notes)
        for words in ("line 3", "line 6", "design's fan section")
    )


def test_an_impossible_efficiency_is_flagged(write):
    path = write("flow (m3/s),FTP (Pa),shaft power (W)\n" + rows(Q, P, W / 2), "fan.csv")
    assert "impossible" in read_curve(path, None).warnings[0]


def test_a_nameplate_is_not_a_power_curve(write):
    curve = read_curve(
        write("flow (m3/s),FTP (Pa),power (kW)\n1,30,4\n2,20,4\n3,9,4\n", "f.csv"),
        None,
    )
    assert (curve.power, curve.motor_power) == (None, 4000)


def test_a_percent_cell_holds_a_fraction(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["flow (m3/s)", "FTP (Pa)", "efficiency (%)"],
        [1, 30, 0.5],
        [2, 20, 0.8],
        [3, 9, 0.6],
    ]:
        book.active.append(row)
    for cell in book.active["C"]:
        cell.number_format = "0%"
    book.save(tmp_path / "fan.xlsx")
    assert read_curve(tmp_path / "fan.xlsx", None).power == approx([60, 50, 45])


def test_a_workbook_that_unpacks_too_large_or_is_broken(write, tmp_path):
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", b" " * 31_000_000)
    for path, words in (
        (tmp_path / "big.xlsx", "limit"),
        (write(b"PK\x03\x04..", "bad.xlsx"), "workbook"),
    ):
        with pytest.raises(InputError, match=words):
            read_curves(path, None)


@pytest.mark.parametrize(
    ("header", "times"),
    [
        ("time (min)", ["0", "20", "40"]),
        ("Heure", ["23:50", "00:10", "00:30"]),
        ("time", ["11:50 AM", "12:10 PM", "12:30 PM"]),
        ("time (mm:ss)", ["00:00", "20:00", "40:00"]),
        ("time", ["0:00:00", "0:20:00", "0:40:00"]),
        ("timestamp", ["2024-03-31T23:50:00", "2024-04-01T00:10:00", "2024-04-01T00:30:00"]),
        ("date", ["01/02/2024 10:00", "01/02/2024 10:20", "01/02/2024 10:40"]),
        ("date,time", ["13/02/2024,23:50", "14/02/2024,00:10", "14/02/2024,00:30"]),
    ],
)
def test_clock_times_and_dates(write, header, times):
    content = f"{header},T (°F)\n" + "".join(
        f"{time},{68 + 9 * n}\n" for n, time in enumerate(times)
    )
    time, temperature, *_ = read_warm_up(write(content, "log.csv"), Reading())
    assert (time, temperature) == (approx([0, 1200, 2400]), approx([293.15, 298.15, 303.15]))


@pytest.mark.parametrize(
    ("times", "words"),
    [
        (["00:00", "05:00"], "hours and minutes, or minutes"),
        (["01/02/2024 23:00", "02/02/2024 01:00"], "day first, or"),
    ],
)
def test_a_time_with_two_readings_shows_both(write, times, words):
    with pytest.raises(InputError, match=words):
        read_warm_up(
            write("time,T (degC)\n" + "".join(f"{time},20\n" for time in times), "log.csv"),
            Reading(),
        )


def test_two_sheets_that_could_each_be_the_log(tmp_path):
    log = [
        ["time", "T (degC)"],
        [datetime.datetime(2024, 1, 1, 9), 20],
        [datetime.datetime(2024, 1, 1, 10), 25],
    ]
    path = workbook(tmp_path / "log.xlsx", Monday=log, Tuesday=log)
    with pytest.raises(InputError, match="--sheet"):
        read_warm_up(path, Reading())
    assert read_warm_up(path, Reading(sheet="tuesday"))[0] == approx([0, 3600])


CELLS = [
    "1",
    "2",
    "30",
    "0",
    "-4",
    "1,5",
    "1.200",
    "",
    "x",
    '"',
    "1:30",
    "5 %",
    "#",
    "1e99",
    "(Pa)",
    "speed: 0 rpm",
]
HEADERS = [
    "flow (m3/s)",
    "FTP (Pa)",
    "FSP (Pa)",
    "efficiency",
    "power (W)",
    "model",
    "rpm",
    "time",
    "T (degC)",
    "",
]


@settings(max_examples=600, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.sampled_from(HEADERS), max_size=2),
    st.lists(
        st.lists(
            st.sampled_from(CELLS[:3]) | st.sampled_from(CELLS) | st.text(max_size=4),
            min_size=2,
            max_size=4,
        ),
        max_size=6,
    ),
    st.sampled_from(",;\t "),
    st.booleans(),
)
def test_any_text_gives_a_table_or_our_error(write, extra, cells, delimiter, is_curve):
    header = [*(HEADERS[:2] if is_curve else HEADERS[7:9]), *extra]
    path = write("\n".join(delimiter.join(row) for row in [header, *cells]), "any.csv")
    with contextlib.suppress(InputError):
        if is_curve:
            assert all(np.isfinite(curve.pressure).all() for curve in read_curves(path, 1.0))
        else:
            assert np.isfinite(read_warm_up(path, Reading())[:2]).all()


def test_a_gap_in_the_first_row_is_a_gap_like_any_other(write):
    time, _, _, notes, _ = read_warm_up(
        write("time (s),T (K)\n0,\n5,300\n9,301\n", "log.csv"), Reading()
    )
    assert (time.tolist(), notes) == ([5, 9], ["Left out, for an empty cell: line 2."])
    with pytest.raises(InputError, match="line 2"):
        read_warm_up(write("time (s),T (K)\n0,#DIV/0!\n5,300\n", "log.csv"), Reading())


def test_full_width_forms_and_a_remark_beside_the_units(write):
    path = write("flow,FTP （Pa）,remark\nm3/s,,\n１,30,ok\n2,20,\n3,9,\n", "fan.csv")
    assert read_curve(path, None).flow.tolist() == [1, 2, 3]
