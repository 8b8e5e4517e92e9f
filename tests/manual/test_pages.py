"""The manual's examples run, and print what it says that they print.

On each page, in order: a `toml` block whose first line is `# NAME.toml` is saved under that name,
each `tunnel` command in an `sh` block is run, and so is each `python` block. Every line of a `text`
block must be in the output of the block before it. This keeps the manual current; the figures
themselves are verified by the other tests.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

import tunnel
from tests import reference
from tests.helpers import DATA, ROOT
from tests.manual.pictures import BLOCK, PICTURES
from tunnel import Circuit, Design, Fluid, Heat
from tunnel.cli.app import COMMANDS
from tunnel.core.fields import keys
from tunnel.fans.settings.criteria import Criteria
from tunnel.parts import KINDS
from tunnel.parts.datasheet import Datasheet

DOCS = ROOT / "docs"
REFERENCE = DOCS / "reference"
PAGES = sorted(DOCS.rglob("*.md"))

NEW_FILE = re.compile(r"# (tunnel/\S+\.py)\n")  # of a recipe, which has its own test


def read(page):
    return page.read_text(encoding="utf-8")


def squeezed(text):
    return " ".join(text.split())


def run_python(code, root=ROOT):
    """In its own process, because an example may define a new kind of component."""
    environment = os.environ | {"PYTHONPATH": str(root), "PYTHONUTF8": "1"}
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(read(page))], ids=lambda page: page.stem
)
def test_examples(page, run, write, tmp_path):
    shutil.copytree(DATA, tmp_path / "docs" / "data")
    output = ""
    for language, body in BLOCK.findall(read(page)):
        if language == "toml":
            named = re.match(r"# (\S+\.toml)\n", body)
            assert named, "an example design needs a file name"
            write(body, named[1])
        elif language == "sh":
            commands = [shlex.split(line) for line in body.replace("\\\n", " ").splitlines()]
            output = "".join(run(*words[1:]).out for words in commands if words[0] == "tunnel")
        elif language == "python":
            output = "" if NEW_FILE.match(body) else run_python(body)
        else:
            for line in body.splitlines():
                assert squeezed(line) in squeezed(output)


@pytest.mark.parametrize("page", [*sorted(ROOT.glob("*.md")), *PAGES], ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    links = re.findall(r'\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)|src="([^"]+)"', read(page))
    missing = [link for link in map("".join, links) if not (page.parent / link).exists()]
    assert missing == []


def test_the_first_page_lists_every_other():
    paths = [page.relative_to(DOCS).as_posix() for page in PAGES]
    assert [path for path in paths if f"({path})" not in read(DOCS / "index.md")] == ["index.md"]


def test_every_picture_is_shown_and_can_be_made_again():
    text = "".join(map(read, [ROOT / "README.md", *PAGES]))
    stored = {path.stem for path in (DOCS / "images").iterdir()}
    assert set(re.findall(r"images/([\w-]+)\.png", text)) == stored
    assert stored - set(PICTURES) == {"workbench"}  # a screenshot


def test_the_page_of_correlations_is_current():
    assert read(reference.PAGE) == reference.page(), "run python -m tests.reference"


def test_every_kind_and_key_is_in_the_reference():
    words = set(
        re.findall(r"\w+", " ".join(re.findall("`[^`\n]+`", read(REFERENCE / "design-files.md"))))
    )
    classes = (Circuit, Design, Fluid, Heat, Criteria, Datasheet, *KINDS.values())
    assert {*KINDS, *(key for cls in classes for key in keys(cls))} - words == set()


def test_every_command_and_public_name_is_in_the_manual():
    assert [name for name in COMMANDS if f"| `{name}" not in read(REFERENCE / "commands.md")] == []
    # The manual gives a rule for the names of parts, and the studies' fields lead to their records.
    ruled = {kind.title().replace("_", "") for kind in KINDS}
    classes = (
        one for one in (getattr(tunnel, name) for name in tunnel.__all__) if isinstance(one, type)
    )
    ruled |= {
        one.__name__
        for one in classes
        if issubclass(one, tunnel.Record) and not issubclass(one, tunnel.StudyResult)
    }
    names = set(tunnel.__all__) - ruled
    assert [name for name in names if f"`{name}" not in read(REFERENCE / "python.md")] == []


def test_the_paths_in_the_architecture_exist():
    paths = set(re.findall(r"`((?:\w+/)+(?:\w+\.\w+)?)`", read(REFERENCE / "architecture.md")))
    assert [
        one
        for one in paths
        if not any((ROOT / "tunnel").glob(f"**/{one}")) and not (ROOT / one).exists()
    ] == []


def test_the_recipe_for_a_study_gives_a_command_and_a_step(tmp_path):
    """Air at 20 °C has a viscosity of 1.506e-5 m²/s, so 40 m/s on 0.3 m is 797 000."""
    page = read(REFERENCE / "architecture.md")
    for folder in ("tunnel", "catalogs", "designs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for _, body in BLOCK.findall(page):
        if named := NEW_FILE.match(body):
            (tmp_path / named[1]).write_text(body, encoding="utf-8")
    registry, entry = (
        tmp_path / "tunnel/api/registry.py",
        re.search(r'`("reynolds": .*)` to', page)[1],
    )
    registry.write_text(read(registry).replace('"pipe": (),', f'"pipe": (), {entry},'), "utf-8")
    with (tmp_path / "tunnel/__init__.pyi").open("a") as exports:
        exports.write("from .api.reynolds import reynolds as reynolds\n")
    out = run_python(USES_THE_STUDY, tmp_path)
    assert out.count("797 000") == 2
    assert re.search(r'data-step="reynolds".*>Chord<.*placeholder="e.g. 0.1 m"', out, re.DOTALL)


USES_THE_STUDY = """
from pathlib import Path
from tunnel.cli.app import main
from tunnel.web import live, page
from tunnel.web.studies import tasks
from tunnel.web.work import Work

text = Path("designs/teaching-tunnel.toml").read_text(encoding="utf-8")
work = Work(Path.cwd(), "a.toml", text, {"entries": {"reynolds": {"chord": "0.3 m"}}})
print(tasks.run("reynolds", tasks.Order(work)))
print(page.page("", Path.cwd()), live.view(work, live.Looking("reynolds"))["panes"]["form"])
main(["reynolds", "teaching-tunnel", "--chord", "0.3 m"])
"""
