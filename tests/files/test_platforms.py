"""Formats and platforms: durations, code pages, prefixes, consoles and a drawing's extents."""

import io
import mimetypes
import zipfile

import ezdxf
import pytest
from pytest import approx

import tunnel as t
from tests.equipment.rigs import FOLDER, RIG
from tunnel.cli import terminal
from tunnel.cli.app import main
from tunnel.files.tables.workbooks import workbook_sheets
from tunnel.files.text.encodings import decode
from tunnel.report.blocks import Title
from tunnel.web.server import name_media_types


@pytest.mark.parametrize(
    ("name", "rise", "minutes"),
    [("minutes.ods", 12, 40), ("days.ods", 9, 480), ("36-hours.xls", 9, 480)],
)
def test_durations_in_a_workbook(name, rise, minutes):
    fit = t.fit_warm_up(FOLDER / f"warm-up-{name}")
    assert (fit.rise, fit.time_constant / 60) == approx((rise, minutes), rel=1e-3)


@pytest.mark.parametrize(
    ("duration", "clock"),
    [("P2D", "48:00:00.000"), ("PT3725.5S", "1:02:05.500"), ("PT1H30S", "1:00:30.000")],
)
def test_a_duration_may_leave_out_any_part(duration, clock):
    space = "urn:oasis:names:tc:opendocument:xmlns"
    cell = f'<t:table-cell o:value-type="time" o:time-value="{duration}"/>'
    table = f'<t:table xmlns:t="{space}:table:1.0" xmlns:o="{space}:office:1.0">'
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", f"{table}<t:table-row>{cell}</t:table-row></t:table>")
    assert workbook_sheets(content.getvalue())[0].rows[0].cells == [clock]


def test_capitals_in_a_code_page(ask):
    point = ask("operate", RIG, "--curve", FOLDER / "capitals-cp1252.csv")
    assert point["flow"] == approx(3.574, rel=1e-3)
    for text, page in (
        ("FLOW (FT³/MIN)", "cp1252"),
        ("1450 MIN-¹ KG/M³", "cp1252"),
        ("Młyn", "cp1250"),
    ):
        assert decode(text.encode(page)).text == text


@pytest.mark.parametrize("quantity", ["2 mJ/K", "2 mj/K"])
def test_a_small_m_is_not_mega(refused, quantity):
    assert "write MJ" in refused("heat", "teaching-tunnel", f"--set=heat.heat_capacity={quantity}")


def test_a_capital_m_that_is_read_as_milli_is_noted(run):
    assert "read in mm" in run("analyse", RIG, "--set=fan.length=500 Mm").err
    assert "read in mbar" in run("analyse", RIG, "--set=fluid.pressure=990 Mbar").err
    assert run("analyse", RIG, "--set=fan.length=500 MM").err == ""


@pytest.mark.parametrize("encoding", ["cp1251", "cp932", "ascii"])
def test_a_console_that_lacks_a_letter(monkeypatch, encoding):
    console = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr("sys.stdout", console)
    with pytest.raises(SystemExit) as ending:
        main(["examples", "enp-1986"])
    assert ending.value.code == 0
    assert b"the Ecole Nationale" in console.buffer.getvalue()


@pytest.mark.parametrize("is_old", [True, False])
def test_an_old_windows_console_gets_no_escapes(monkeypatch, capsys, is_old):
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: is_old)
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    terminal.show([Title("Bold")])
    assert ("\x1b" in capsys.readouterr().out) == (not is_old)


def test_the_registry_cannot_mistype_the_pages_files():
    for suffix in (".css", ".js", ".svg"):
        mimetypes.add_type("text/plain", suffix)
    name_media_types()
    kinds = [mimetypes.guess_type(f"a{suffix}")[0] for suffix in (".css", ".js", ".svg")]
    assert kinds == ["text/css", "text/javascript", "image/svg+xml"]


def test_a_drawing_states_its_extents(run):
    run("export", "teaching-tunnel", "-o", "outline.dxf")
    drawing = ezdxf.readfile("outline.dxf")
    corners = [*drawing.header["$EXTMIN"][:2], *drawing.header["$EXTMAX"][:2]]
    assert corners == approx([-4, -0.75, 5.8, 3.55])
    assert 4.3 < drawing.viewports.get("*Active")[0].dxf.height < 12


@pytest.mark.parametrize(
    "text", [None, "a" + ".a" * 900 + " = 1", "x = { " + "a." * 40 + "a = 1 }"]
)
def test_dotted_keys_cannot_nest_without_end(refused, write, text):
    path = FOLDER.parent / "readings" / "deep-key.toml" if text is None else write(text)
    assert "nests deeper than the limit of 16" in refused("analyse", path)
