import contextlib
import math

import pint
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

from tunnel import InputError
from tunnel.core import units as u
from tunnel.core.units import USUAL_UNITS, conversion
from tunnel.files.text.quantities import parse, write
from tunnel.files.text.unit_names import unit_to_si

DIMENSIONS = [value for value in vars(u).values() if isinstance(value, u.Dimension)]
READINGS = [
    (u.LENGTH, 0.7, ["0,7 m", "0.7m", " .7 M ", "70 CM", "7e2 mm", "7 x 10^-1 m", "7×10⁻¹ m"]),
    (u.LENGTH, 1.5, ["1,5 m", "1 1/2 m"]),
    (u.LENGTH, 1.2, ["1 200 mm", "1\u00a0200\u00a0mm", "1\u202f200 mm", "1'200 mm", "1.200 m"]),
    (u.LENGTH, 1.2005, ["1.200,5 mm", "1,200.5 mm", "1 200,5 mm"]),
    (u.LENGTH, 1200, ["1,200,000 mm", "1.200.000 mm"]),
    (u.LENGTH, 0.125, ["0,125 m"]),
    (u.LENGTH, 0.0381, ["1 1/2 in", "1½ in", '1-1/2"', "1 ½ inches"]),
    (u.LENGTH, 0.762, ["2 ft 6 in", "2' 6\"", "2′6″", "2'-6\""]),
    (u.LENGTH, -0.762, ["-2 ft 6 in"]),
    (u.LENGTH, 0.1524, ['6"', "6”"]),
    (u.LENGTH, 1e-5, ["10 µm", "10 um", "10 microns"]),
    (u.AREA, 0.09290304, ["1 sq ft", "1 ft²", "144 in^2"]),
    (u.TEMPERATURE, 268.15, ["−5 °C", "-5 degC", "23 F"]),
    (
        u.TEMPERATURE,
        293.15,
        ["20°C", "20 degC", "20 C", "68 F", "68 °F", "20 ℃", "20 deg C", "293.15 K"],
    ),
    (u.TEMPERATURE_RISE, 10, ["10 °C", "10 K", "18 °F"]),
    (
        u.SHAFT_SPEED,
        3000,
        [f"3000 {unit}" for unit in ("rpm", "RPM", "tr/min", "1/min", "min-1", "U/min", "r/min")],
    ),
    (u.SHAFT_SPEED, 3000, ["3 000 min⁻¹", "50 1/s", "50 rev/s", "314.159265 rad/s"]),
    (u.FLOW, 160 / 3600, ["160 m3/h", "160 m³/h", "160 CMH", "160 m^3/hr", "160 m3 h-1"]),
    (u.FLOW, 2.359737, ["5000 cfm", "5000 ft3/min"]),
    (u.FLOW, 0.02, ["20 dm3/s", "20 l/s", "1.2 m3/min"]),
    (u.PRESSURE, 101325, ["101 325 Pa", "1 atm", "1013,25 hPa"]),
    (
        u.PRESSURE,
        343.23275,
        ["35 mmCE", "35 mmH2O", "35 mmAq", "35 mmWS", "35 mm H₂O", "35 mm c.e."],
    ),
    (u.PRESSURE, 498.1778, ["2 in.wg", "2 inWC", "2 in. w.g.", '2" wc', "2 inH2O"]),
    (u.PRESSURE, 500, ["500 pa", "0.5 KPA", "5 mbar"]),
    (u.SPEED, 80, ["80 m s-1", "80 m.s-1", "80m/s", "288 km/h", "80 ms-1", "80 m·s⁻¹", "288 KPH"]),
    (u.SPEED, 51.44444, ["100 knots", "100 kt"]),
    (u.SPEED, 44.704, ["100 mph", "100 MPH"]),
    (u.POWER, 1e4, ["10 KW", "10 kw"]),
    (u.POWER, 7456.999, ["10 HP"]),
    (u.POWER, 7354.9875, ["10 CV", "10 ch"]),
    (u.ANGLE, math.pi / 18, ["10 deg", "10°", "10 degrees", "0.17453293 rad"]),
    (u.TIME, 5400, ["1 h 30 min", "90 mn"]),
    (u.FRACTION, 0.2, ["20 %", "20%", "0.2", 0.2]),
    (u.VISCOSITY, 15.1e-6, ["15.1e-6 m2/s", "15,1 cSt", "15.1 mm²/s"]),
    (u.CONDUCTANCE, 300, ["300 W/K", "300 W/°C"]),
    (u.SPECIFIC_HEAT, 4186.8, ["4186.8 J/(kg K)", "4186.8 J/kg K", "1 Btu/(lb °F)"]),
]


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [(text, dimension, value) for dimension, value, texts in READINGS for text in texts],
)
def test_the_right_reading(text, dimension, expected):
    assert parse(text, dimension) == approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "dimension", "words"),
    [
        ("1,200 mm", u.LENGTH, "1.200 or 1200"),
        ("10", u.ANGLE, "10 deg"),
        ("5 %", u.ANGLE, "angle"),
        (0.7, u.LENGTH, "0.7 m"),
        ("20", u.FRACTION, "20 %"),
        ("20 °", u.TEMPERATURE, "temperature"),
        ("2 mpa", u.PRESSURE, "MPa"),
        ("35 mm", u.PRESSURE, "mmH2O"),
        ("3 meterz", u.LENGTH, "Did you mean"),
        *(
            (text, u.LENGTH, "")
            for text in ("m", "nan m", "inf m", "1.2.3 m", "<5 m", "5 ± 1 m", "1e999 m")
        ),
        *(
            (text, u.LENGTH, "")
            for text in ("1 20 m", "1,23,4 m", "2 ft 30 in", "1/0 m", "10³ m", "2*3 m", True)
        ),
        ("10-20 m/s", u.SPEED, "single value"),
        ("__import__('os')", u.LENGTH, "number"),
    ],
)
def test_what_is_refused_and_why(text, dimension, words):
    with pytest.raises(InputError, match=words or None):
        parse(text, dimension)


def test_a_head_of_air_is_a_pressure_only_with_a_density():
    assert parse("282 m", u.PRESSURE, 1.22) == approx(282 * 1.22 * 9.80665)
    with pytest.raises(InputError):
        parse("35 mm", u.PRESSURE, 1.22)


PIECES = [
    "1",
    "20",
    "0",
    ",",
    ".",
    " ",
    "-",
    "/",
    "^",
    "e",
    "m",
    "ft",
    "'",
    '"',
    "°",
    "C",
    "%",
    "(",
    ")",
    "²",
    "½",
    "h",
    "min",
]


@settings(max_examples=1500)
@given(
    st.text() | st.lists(st.sampled_from(PIECES), max_size=8).map("".join),
    st.sampled_from(DIMENSIONS),
)
def test_any_text_gives_a_value_or_our_error(text, dimension):
    with contextlib.suppress(InputError):
        assert math.isfinite(parse(text, dimension, 1.2))


@settings(max_examples=500)
@given(st.floats(1e-9, 1e9), st.sampled_from(DIMENSIONS))
@example(1.125, u.SHAFT_SPEED)
def test_a_written_quantity_reads_back_exactly(value, dimension):
    assert parse(write(value, dimension), dimension) == value


def test_every_printed_unit_is_read_back():
    """A level's unit is a plain number, with an empty expression."""
    for dimension in (one for one in vars(u).values() if isinstance(one, u.Dimension)):
        for expression, symbol in (dimension.metric, dimension.customary):
            if symbol:
                assert unit_to_si(symbol, dimension) == conversion(expression, dimension.base)


def test_the_units_that_skip_pint_agree_with_it():
    """The reference is pint's own list of units, and not ours. The Btu is the International one."""
    units = pint.UnitRegistry()
    units.define("cfm = foot ** 3 / minute")
    units.define("gpm = gallon / minute")
    for pair in [*USUAL_UNITS, ("degC", "K"), ("degF", "K")]:
        for source, target in (pair, pair[::-1]):
            scale, offset = conversion(source, target)
            source, target = (unit.replace("Btu", "Btu_it") for unit in (source, target))
            expected = units.Quantity(7.0, source).m_as(target)
            assert 7 * scale + offset == pytest.approx(expected, rel=1e-14), pair
