import contextlib

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

import tunnel as t
from tests.helpers import LINE, ROOT
from tunnel.files.designs.reader import shipped_designs
from tunnel.files.designs.writer import save
from tunnel.parts import KINDS

TEXT = LINE.replace("Main", "Entrée")
FROZEN = sorted((ROOT / "tests/data/format-1").glob("*.toml"))


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace("length", "LENGTH")
        .replace('"duct"', '"Duct"')
        .replace(" m", " M")
        .replace("[[c", "[[C"),
        TEXT.replace('"2 m"', "“2 m”").replace('"duct"', "‘duct’").replace('"1 m"', '"1 m”'),
        TEXT.replace(" = ", "\u00a0=\u00a0"),
        TEXT.replace("circuit =", 'back pressure = "0 Pa"\ncircuit ='),
        TEXT.replace("circuit =", 'Back-Pressure = "0 Pa"\ncircuit ='),
    ],
)
def test_a_design_as_people_save_it(write, content):
    assert t.load(write(content, "a b/é.toml")).circuit == t.load(write(TEXT)).circuit


def test_quotes_inside_a_name_are_left_alone(write):
    assert t.load(write(LINE.replace("Main", "the “old” True one"))).circuit.names == (
        "the “old” True one",
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("length", "lenght", ['"Main"', '"lenght"', 'Did you mean "length"']),
        ('"duct"', '"difuser"', ['"Main"', 'Did you mean "diffuser"']),
        ("width", "widht", ['"Main"', "inlet", 'Did you mean "width"']),
        ('"2 m"', "2", ['"Main"', "length", '"2 m"']),
        ('"2 m"', '"2 kg"', ['"Main"', "length", "not a unit of length"]),
        ('"2 m"', '"-2 m"', ['"Main"', "length", "above 0"]),
        ('"2 m"', "nan", ['"Main"', "length"]),
        ('"2 m"', "2 m", ['"Main"', "line 8", 'length = "2 m"']),
        ('"0.5 m"', "0,5 m", ['inlet = { width = "1 m", height = "0,5 m" }']),
        ('length = "2 m"', "", ['"Main"', "length: is missing"]),
        ('length = "2 m"', 'length = "2 m"\nLength = "3 m"', ["given twice"]),
        ('height = "0.5 m"', 'diameter = "1 m"', ["cannot be given together"]),
        ('inlet = { width = "1 m", height = "0.5 m" }', "", ['"Main"', "inlet"]),
        ("[[component]]", "[component]", ["two brackets"]),
        ("[[component]]", "[[component", ["line 4"]),
        ('"line"', '"lin"', ["circuit", 'Did you mean "line"']),
        ("circuit =", "format = 2\nfuture = 1\ncircuit =", ["format", '"2"']),
        ("circuit =", 'compressible = "maybe"\ncircuit =', ["compressible"]),
        ("circuit =", 'flow = "1 m3/s"\ncircuit =', ["only one of speed and flow"]),
        ('speed = "10 m/s"', "", ["give speed or flow"]),
        ('"10 m/s"', '"400 m/s"', ["supersonic"]),
    ],
)
def test_bad_input_gets_one_message_that_names_its_cause(refused, write, old, new, words):
    message = refused("analyse", write(LINE.replace(old, new), "bad.toml"))
    assert all(word in message for word in ["bad.toml", *words]), message


def test_a_missing_design_suggests_a_shipped_one(refused):
    assert '"enp-1986"' in refused("analyse", "enp1986")


@pytest.mark.parametrize(
    "content",
    [
        "#" * 1_000_001,
        "a = " + "[" * 1000 + "]" * 1000,
        "a." * 6000 + "a = 1",
        LINE + '[[component]]\nkind = "exit"\n' * 1000,
    ],
    ids=["size", "nesting", "line", "components"],
)
def test_each_limit_is_named(refused, write, content):
    assert "limit" in refused("analyse", write(content))


def test_a_design_extends_another_relative_to_itself(write):
    write(LINE, "old/base.toml")
    changes = """
    extends = "../old/base.toml"
    flow = "2 m3/s"
    selection.catalog = "offers"
    component = [
        { name = "Main", inlet = { height = "2 m" } },
        { name = "Gate", kind = "valve", after = "Main" },
    ]
    """
    path = write(changes, "new/child.toml")
    design = t.load(path)
    assert design.circuit.components == (
        t.Duct(name="Main", inlet=t.Rectangle(1, 2), length=2),
        t.Valve(name="Gate"),
    )
    assert (design.solve().speed, design.selection.catalog) == (1, str(path.parent / "offers"))
    shorter = write('extends = "new/child.toml"\ncomponent = [{ name = "Gate", remove = true }]')
    assert len(t.load(shorter).circuit.components) == 1


def test_a_part_with_no_name_is_extended_by_the_name_in_its_results(write, refused):
    more = '[[component]]\nkind = "Duct"\nlength = "3 m"\n[[component]]\nkind = "valve"\n'
    write(LINE.replace('name = "Main"', "") + more, "base.toml")
    changes = """
    extends = "base.toml"
    component = [
        { name = "Duct 1", length = "7 m" },
        { name = "Extra", kind = "duct", length = "5 m", before = "duct 2" },
        { name = "Duct 2", length = "4 m" },
        { name = "Valve", remove = true },
    ]
    """
    rows = t.load(write(changes)).solve().components
    assert [(row.name, row.length) for row in rows] == [("Duct 1", 7), ("Extra", 5), ("Duct 2", 4)]
    misspelt = write('extends = "base.toml"\ncomponent = [{ name = "Valv", remove = true }]')
    assert 'Did you mean "Valve"?' in refused("analyse", misspelt)


def test_a_circle_of_designs_and_a_misspelt_name_are_refused(refused, write):
    write('extends = "b.toml"', "a.toml")
    assert "circle" in refused("analyse", write('extends = "a.toml"', "b.toml"))
    assert '"Corner 1"' in refused(
        "analyse", write('extends = "enp-1986"\n[[component]]\nname = "Cornr 1"')
    )


def test_set_changes_one_part_a_kind_or_a_table(ask, refused):
    def corners(*sets):
        parts = ask("analyse", "enp-1986", *(f"--set={one}" for one in sets))["components"]
        return [part["k"] for part in parts if part["kind"] == "corner"]

    # The table's reduced row at r/b = 1/9 is 0.2867, and friction adds 0.0122.
    assert corners("Corner 1.vanes=12") == approx([0.2989, 0.4333, 0.4333, 0.4333], abs=1e-4)
    assert corners("corner.vanes=reduced") == approx([0.2989] * 4, abs=1e-4)
    assert ask("analyse", "enp-1986", "--set=flow=14 m3/s")["speed"] == approx(40)
    assert '"vanes"' in refused("analyse", "enp-1986", "--set=Corner 1.vans=12")
    assert "whole" in refused("analyse", "enp-1986", "--set=Corner 1.vanes=2.5")


@pytest.mark.parametrize("path", [*shipped_designs().values(), *FROZEN], ids=lambda path: path.stem)
def test_a_design_survives_writing_and_a_spreadsheet(run, tmp_path, path):
    design = t.load(path)
    save(design, tmp_path / "written.toml")
    assert t.load("written.toml") == design
    for table in ("parts.csv", "parts.xlsx"):
        run("export", path, "--parts", "-o", table)
        run("import", table, "-o", "back.toml", "--force")
        assert t.load("back.toml") == design


def test_the_frozen_designs_hold_every_kind():
    assert {part.kind for path in FROZEN for part in t.load(path).circuit.components} == set(KINDS)


def test_an_engineers_own_table_imports(run, write):
    table = """Parts list

Kind;Name;Inlet width;Inlet height;Length;Notes
;;mm;mm;m
Duct;Main;1000;500;2,0;old
"""
    run("import", write(table, "parts.csv"), "--speed=10 m/s", "--circuit=line", "-o", "new.toml")
    assert t.load("new.toml").circuit == t.load(write(LINE)).circuit


def test_a_name_never_becomes_a_formula(run, write, tmp_path):
    import openpyxl

    design = write(LINE.replace("Main", "=1+1"))
    run("export", design, "--parts", "-o", "parts.csv", "-o", "parts.xlsx")
    assert ",'=1+1," in (tmp_path / "parts.csv").read_text()
    cells = [cell for row in openpyxl.load_workbook("parts.xlsx").active for cell in row]
    assert [cell.data_type for cell in cells if cell.value == "=1+1"] == ["s"]
    run("import", "parts.csv", "-o", "back.toml")
    assert t.load("back.toml").circuit.names == ("=1+1",)


VALUES = [
    "1",
    "-1",
    "true",
    "[]",
    "[1]",
    "{}",
    "{ a = 1 }",
    '""',
    '"1e11 m"',
    '"1e-11 m"',
    "1e308",
    "2020-01-01",
    "[[]]",
]


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(FROZEN), st.integers(0, 500), st.sampled_from(VALUES) | st.text(), st.booleans()
)
def test_any_text_gives_a_design_or_our_error(write, path, position, text, keep_key):
    lines = path.read_text(encoding="utf-8").splitlines()
    index = position % len(lines)
    lines[index] = f"{lines[index].partition('=')[0]}= {text}" if keep_key else text
    with contextlib.suppress(t.InputError):
        result = t.load(write("\n".join(lines))).solve()
        assert result.pressure_loss > 0
        assert all(finding.message for finding in result.findings)
