"""A written design keeps its comments, its units and its parameters."""

import re
from pathlib import Path

import pytest

import tunnel as t
from tests.helpers import ROOT
from tunnel.files.designs.reader import shipped_designs

TYPED = """# Rig 4, "as surveyed" # twice
Title = "No. #4"   # on the door
circuit = "open"
method = "eckert"  # the default, on purpose
speed = "60 mph"  # agreed with the users

[[component]]
kind = "contraction"
# Across the flanges.
inlet = { width = "3 ft", height = "3 ft" }
area_ratio = 9
length = "1 D"

# Perspex.
[[component]]  # bay 2
kind = "test_section"
length = "30 in"

# The wing.
[component.model]
area = "0.003 m2"  # at 12 degrees
drag_coefficient = 0.4

[[component]]
kind = "diffuser"
name = "Tail"
area_ratio = 2
half_angle = "3 deg"  # by the template
screens = [
  # Added later.
  { k = 1.0 },
]
# The end.
"""


def comments(text):
    return sorted(re.findall(r"(?:^|\s)(#(?!4).*)", text))


def test_comments_and_units_stay_where_they_were(write):
    changed = t.load(write(TYPED)).changed({"speed": 30.0, "Tail.length": 2.0})
    t.save(changed, "new.toml")
    text = Path("new.toml").read_text(encoding="utf-8")
    assert comments(text) == comments(TYPED)
    assert t.load("new.toml") == changed
    for kept in (
        'speed = "30 m/s"  # agreed with the users',
        'method = "eckert"  # the default, on purpose',
        '# Across the flanges.\ninlet = { width = "3 ft", height = "3 ft" }',
        "# Perspex.\n[[component]]  # bay 2",
        'length = "30 in"',
    ):
        assert kept in text
    assert text.startswith("# Rig 4")


@pytest.mark.parametrize(
    "path", [*shipped_designs().values(), *sorted((ROOT / "tests/data/format-1").glob("*.toml"))]
)
def test_saving_twice_loses_and_adds_nothing(path):
    design = t.load(path)
    t.save(design, "once.toml")
    t.save(t.load("once.toml"), "twice.toml")
    once, twice = (Path(name).read_text(encoding="utf-8") for name in ("once.toml", "twice.toml"))
    assert t.load("twice.toml") == design
    assert sorted(once.splitlines()) == sorted(twice.splitlines())
    assert comments(once) == comments("\n".join(one.content.decode() for one in design.sources))


def test_an_insert_leaves_the_rest_by_parameters(run):
    run("nozzle", "round-tunnel", "--target=60 m/s", "-o", "insert.toml")
    text = Path("insert.toml").read_text(encoding="utf-8")
    assert text.count('"auto"') == 2
    assert "area_ratio = 2.3" in text
    assert "# Two lengths, one across the loop" in text
