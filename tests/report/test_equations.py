"""The equations that are shipped already set are those that matplotlib sets."""

import json

import pytest
from matplotlib.textpath import TextPath
from pytest import approx

from tests.equation_table import all_equations
from tunnel.report.pdf import equations

STORED = json.loads(equations.TABLE.read_text(encoding="utf-8"))["equations"]


def test_the_table_is_current():
    assert sorted(STORED) == all_equations(), "run python -m tests.equation_table"


def inked_width(operators):
    """Each glyph is "q SCALE 0 0 SCALE X Y cm", then points of its outline, and then "f Q"."""
    reach = []
    for glyph in operators.split("q ")[1:]:
        scale, _, _, _, x, _, _, *outline = glyph.split(" f Q")[0].split()
        numbers = [float(word) for word in outline if not word.isalpha()]
        reach.append(float(x) + float(scale) * max(numbers[::2]))
    return max(reach)


@pytest.mark.parametrize(
    ("mathtext", "is_stored"), [(r"K = 0.15\,(1-m)^2", True), (r"K = (1/\beta - 7)^3", False)]
)
def test_an_equation_is_as_wide_as_matplotlib_sets_it(mathtext, is_stored):
    assert (mathtext in STORED) == is_stored
    operators, (_, _, right, _) = equations.outline(mathtext)
    expected = TextPath((0, 0), f"${mathtext}$", size=100).get_extents().x1
    assert (right, inked_width(operators)) == approx((expected, expected), rel=0.02)


def test_a_fraction_has_its_bar():
    assert equations.outline(r"\frac{a}{b}")[0].endswith("l h f")
