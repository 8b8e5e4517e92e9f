"""Write catalogs/equations.json from the records' own text: python -m tests.equation_table"""

import ast
import json

from tests.helpers import ROOT
from tests.reference import all_correlations, records_in
from tunnel.physics import flow, shell, sound
from tunnel.physics.formula import Formula
from tunnel.physics.friction.laws import FRICTION_LAWS
from tunnel.physics.glossary import GLOSSARY
from tunnel.report.pdf.equations import TABLE, set_anew

ABOUT = (
    "Each equation of the reports, as matplotlib sets it in the DejaVu and STIX fonts. "
    "`python -m tests.equation_table` writes this file."
)


def in_the_reports_own_text():
    for path in (ROOT / "tunnel/report").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.keyword) and node.arg == "symbol":
                yield node.value
            elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Equation":
                yield node.args[0]


def all_equations():
    formulas = (one for package in (flow, sound, shell) for one in records_in(package, Formula))
    return sorted(
        {
            *(equation for one in (*all_correlations(), *formulas) for equation in one.equations),
            *(law.equation for law in FRICTION_LAWS.values()),
            *(variable.symbol for variable in GLOSSARY.values()),
            *(node.value for node in in_the_reports_own_text() if isinstance(node, ast.Constant)),
        }
        - {""}
    )


def one_to_a_line(table):
    lines = (
        f"{json.dumps(key)}:{json.dumps(table[key], separators=(',', ':'))}"
        for key in sorted(table)
    )
    return "{\n" + ",\n".join(lines) + "\n}"


if __name__ == "__main__":
    equations, glyphs = {}, {}
    for mathtext in all_equations():
        equations[mathtext], used = set_anew(mathtext)
        glyphs |= used
    TABLE.write_text(
        f'{{"about":{json.dumps(ABOUT)},\n"equations":{one_to_a_line(equations)},\n'
        f'"glyphs":{one_to_a_line(glyphs)}}}\n',
        encoding="utf-8",
    )
