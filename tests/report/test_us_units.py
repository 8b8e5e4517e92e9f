"""A design in US units is answered in them, in every output but JSON."""

import re
from pathlib import Path

import pytest
from pypdf import PdfReader
from pytest import approx

import tunnel as t
from tests.helpers import metric_figures
from tunnel.core.notation import printed_in
from tunnel.core.prose import restated

BRIEFS = {
    "closed": {"width": "3 ft", "height": "2 ft", "speed": "120 mph", "room": "45 x 20 x 12 ft"},
    "open": {"diameter": "18 in", "speed": "90 ft/s", "altitude": "5280 ft"},
    "blower": {"width": "4 ft", "height": "3 ft", "speed": "35 mph", "boundary_layer": "18 in"},
}
LETTER, A4 = (612, 792), (595.3, 841.9)  # in points


@pytest.fixture(scope="module")
def texts():
    return {kind: t.new_design(**brief, circuit=kind).text for kind, brief in BRIEFS.items()}


@pytest.fixture
def closed(texts, write):
    return write(texts["closed"])


def text_of(path):
    return "\n".join(page.extract_text() for page in PdfReader(path).pages)


def paper(path):
    return tuple(map(float, PdfReader(path).pages[0].mediabox[2:]))


def test_the_search_for_metric_figures_finds_them():
    text = "2 m long, 40 m/s, Loss (Pa), 7.5 kW, 20 °C, sizes in mm; 3 min, 2 mph, 5 in.wg, 9 Mach"
    assert metric_figures(text) == ["2 m", "0 m/s", "(Pa", "5 kW", "0 °C", "in mm"]


@pytest.mark.parametrize("kind", BRIEFS)
def test_a_us_report_has_no_metric_unit(run, write, texts, kind):
    shown = run("report", write(texts[kind]), "-o", "us.pdf").out
    assert metric_figures(texts[kind] + shown + text_of("us.pdf")) == []
    assert BRIEFS[kind]["speed"] in text_of("us.pdf")
    assert paper("us.pdf") == approx(LETTER)


@pytest.mark.parametrize(
    "command",
    [
        ("analyse",),
        ("analyse", "--set=First diffuser.length=5 ft", "--set=Honeycomb.cell=3 in"),
        ("fans", "-o", "out.pdf"),
        ("operate",),
        ("flow",),
        ("noise", "--set=noise.room_limit=80 dB(A)"),
        ("advise",),
        ("heat",),
        ("uncertainty",),
        ("compare",),
        ("upgrade", "--target=135 mph", "-o", "out.pdf"),
        ("workshop", "-o", "pack"),
    ],
    ids=" ".join,
)
def test_no_other_study_shows_one(run, closed, command):
    shown = run(command[0], closed, *command[1:])
    written = "".join(map(text_of, Path().rglob("*.pdf")))
    assert metric_figures(shown.out + shown.err + written) == []


def test_a_remedy_gives_its_sizes_in_inches(run, closed):
    assert re.search(r"vanes of chord [\d.]+ in\b", " ".join(run("advise", closed).out.split()))


def sized_insert(design):
    return t.size_nozzle(design, target="150 mph").design


def upgrade_s_insert(design):
    options = t.upgrade(design, target="150 mph").options
    return next(one.design for one in options if "insert" in one.name)


@pytest.mark.parametrize(("inserted", "to_the_inch"), [(sized_insert, 80), (upgrade_s_insert, 8)])
def test_an_insert_is_cut_in_inches(closed, inserted, to_the_inch):
    t.save(inserted(t.load(closed)), "insert.toml")
    text = Path("insert.toml").read_text()
    sides = re.search(r'throat = { width = "(\S+) in", height = "(\S+) in" }', text).groups()
    steps = [float(side) * to_the_inch for side in sides]
    assert steps == approx([round(one) for one in steps], abs=1e-9)
    assert metric_figures(text) == []


def test_the_units_that_are_asked_for_come_first(run, closed):
    assert "53.64 m/s" in run("analyse", closed, "--units=si").out  # 120 mph
    run("report", closed, "--units=si", "-o", "si.pdf")
    assert paper("si.pdf") == approx(A4, abs=0.1)


def test_json_stays_si(ask, closed):
    found = ask("analyse", closed)
    assert found["speed"] == approx(120 * 0.44704)
    assert found["flow"] == approx(120 * 0.44704 * 6 * 0.3048**2)
    assert found == ask("analyse", closed, "--units=si")


def test_an_si_brief_may_ask_for_a_us_design(run):
    sides = ("--width=0.5 m", "--height=0.5 m")
    run("new", *sides, "--speed=60 mph", "--units=us", "-o", "new.toml")
    assert 'width = "0.5 m"' in Path("new.toml").read_text()
    shown = run("analyse", "new.toml").out
    assert "60 mph" in shown
    assert metric_figures(shown) == []


def test_an_edited_design_keeps_its_units(closed):
    t.save(t.load(closed).changed({"Test section.length": 66 * 0.0254}), "edited.toml")
    text = Path("edited.toml").read_text()
    assert metric_figures(text) == []
    assert '"120 mph"' in text


def test_a_source_s_range_is_restated():
    stated = "At 15 and 30 m/s, in ducts of 0.3 to 1.2 m; 2 modes"
    with printed_in("us"):
        assert restated(stated) == "At 49 and 98 ft/s, in ducts of 0.98 to 3.9 ft; 2 modes"
    assert restated(stated) == stated
