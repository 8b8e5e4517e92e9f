"""The rules of docs/reference/architecture.md. import-linter holds the layers."""

import ast
import re
import subprocess
import sys

import pytest

import tunnel
from tests.helpers import ROOT
from tunnel.api.registry import STUDIES
from tunnel.cli.app import COMMANDS
from tunnel.parts import KINDS

MODULES = sorted((ROOT / "tunnel").rglob("*.py"))
# What is slow to import, and our own modules that import it.
HEAVY = ("scipy", "pint", "fluids", "ezdxf", "openpyxl", "xlrd", "rich")
HEAVY += ("tunnel.report.figures", "tunnel.report.pages", "tunnel.report.pdf")
# The fans, which `analyse` loads only for a design that names one.
HEAVY += ("tunnel.facility", "tunnel.api.common.facility", "tunnel.api.common.curves")
HEAVY += ("tunnel.report.content.common.facility",)


def is_private(name):
    return name.startswith("_") and not name.endswith("_")


def defined(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.id if isinstance(node, ast.Name) else node.attr


def used(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.Attribute):
            yield node.attr


@pytest.fixture(scope="module")
def trees():
    return {path.relative_to(ROOT): ast.parse(path.read_bytes()) for path in MODULES}


def test_no_module_uses_anothers_private_names(trees):
    of_reportlab = {"_y", "_content", "_doc", "_rowHeights"}
    of_libraries = of_reportlab | {"_replace", "_fields", "_asdict"}
    borrowed = {
        path: names
        for path, tree in trees.items()
        if (names := set(filter(is_private, used(tree))) - {*defined(tree), *of_libraries})
    }
    assert borrowed == {}


def test_an_import_inside_a_function_puts_off_a_heavy_library(trees):
    for path, tree in trees.items():
        functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
        for node in (node for function in functions for node in ast.walk(function)):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert getattr(node, "module", node.names[0].name).startswith(HEAVY), path


def test_every_kind_of_component_is_public():
    assert {cls.__name__ for cls in KINDS.values()} <= set(tunnel.__all__)


@pytest.mark.parametrize(
    ("command", "design"),
    [
        ("analyse", "teaching-tunnel"),
        ("analyse", ROOT / "tests/data/circuits/feet.toml"),
        ("analyse", ROOT / "tests/data/format-1/us-units.toml"),
        ("fans", "open-tunnel"),
    ],
)
def test_a_short_command_loads_no_heavy_library(command, design):
    arguments = [sys.executable, "-X", "importtime", "-m", "tunnel", command, design]
    log = subprocess.run(arguments, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"pint", "scipy.interpolate", "scipy.optimize", "matplotlib", "reportlab"}
    assert ("tunnel.facility.resolve" in loaded) == (command == "fans")


def names_in(package):
    entries = (ROOT / "tunnel" / package).iterdir()
    return {entry.stem for entry in entries if not entry.name.startswith(("_", "."))} - {"common"}


def test_a_study_has_its_commands_name_in_every_layer():
    studies = set(STUDIES)
    assert names_in("api") - {"registry"} == studies <= names_in("cli")
    for layer in ("studies", "report/content", "report/pages"):
        assert names_in(layer) <= studies
    assert set(COMMANDS) - studies == {"serve", "examples", "export", "import"}


# With these a docstring only continues its function's name.
NO_VERB = re.compile(
    r"[^A-Z]|(A|An|The|Each|Every|Its?|Those|That|One|None|No|Only|All|What|Whether|Where|How|"
    r"Of|In|On|At|As|By|For|From|To|With|Without|Over|If|So|And)\b"
)


def test_a_functions_docstring_starts_with_a_verb(trees):
    riddles = [
        (str(path), node.name)
        for path, tree in trees.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef)
        and not any("property" in ast.unparse(one) for one in node.decorator_list)
        and NO_VERB.match(ast.get_docstring(node) or "Fine")
    ]
    assert riddles == []


@pytest.mark.parametrize("package", ["api", "facility", "fans", "studies", "report/pages"])
def test_a_module_reads_from_the_top(trees, package):
    """A private function comes below the functions that call it."""
    backwards = []
    for path in (path for path in trees if path.is_relative_to(f"tunnel/{package}")):
        above = set()
        for function in (one for one in trees[path].body if isinstance(one, ast.FunctionDef)):
            calls = (node.func for node in ast.walk(function) if isinstance(node, ast.Call))
            backwards += [(path, one.id) for one in calls if getattr(one, "id", None) in above]
            above |= {function.name} if is_private(function.name) else set()
    assert backwards == []
