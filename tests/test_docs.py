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

from tests import reference
from tests.helpers import DATA, ROOT
from tunnel import Circuit, Design, Fluid, Heat, __all__
from tunnel.cli.app import COMMANDS
from tunnel.core.fields import keys
from tunnel.fans.settings.criteria import Criteria
from tunnel.parts import KINDS
from tunnel.parts.datasheet import Datasheet

DOCS = ROOT / "docs"
PAGES = sorted(DOCS.glob("*.md"))
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def read(page):
    return page.read_text(encoding="utf-8")


def squeezed(text):
    return " ".join(text.split())


def run_python(code):
    """In its own process, because an example may define a new kind of component."""
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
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
            output = run_python(body)
        else:
            for line in body.splitlines():
                assert squeezed(line) in squeezed(output)


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    links = re.findall(r'\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)|src="([^"]+)"', read(page))
    missing = [link for link in map("".join, links) if not (page.parent / link).exists()]
    assert missing == []


def test_the_readme_lists_every_page():
    assert [
        page.name for page in PAGES if f"(docs/{page.name})" not in read(ROOT / "README.md")
    ] == []


def test_the_page_of_correlations_is_current():
    assert read(reference.PAGE) == reference.page(), "run python -m tests.reference"


def test_every_kind_and_key_is_in_the_reference():
    words = set(
        re.findall(r"\w+", " ".join(re.findall("`[^`\n]+`", read(DOCS / "design-files.md"))))
    )
    classes = (Circuit, Design, Fluid, Heat, Criteria, Datasheet, *KINDS.values())
    assert {*KINDS, *(key for cls in classes for key in keys(cls))} - words == set()


def test_every_command_and_public_name_is_in_the_manual():
    assert [name for name in COMMANDS if f"| `{name}" not in read(DOCS / "commands.md")] == []
    assert [name for name in __all__ if f"`{name}" not in read(DOCS / "python.md")] == []
