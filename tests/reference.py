"""Write the manual's page of correlations from their own records: python -m tests.reference"""

import importlib
import pkgutil

from tests.helpers import ROOT
from tunnel.parts import KINDS
from tunnel.physics import flow, losses, shell, sound
from tunnel.physics.correlation import Correlation
from tunnel.physics.formula import Formula
from tunnel.physics.friction.laws import FRICTION_LAWS
from tunnel.physics.losses.baffles import BAFFLE_LAWS
from tunnel.physics.methods import METHODS
from tunnel.report.content.report.method import describe_band, describe_ranges

PAGE = ROOT / "docs/methods/correlations.md"
OPENING = """# Correlations

`python -m tests.reference` writes this page from the records that the solver uses. K is the loss
of total pressure over the dynamic pressure at the stated end. A report defines each symbol.
The band is the 5th to the 95th percentile of the true value over the formula's.
[Methods](methods.md) says how they are combined.
"""


def records_in(package, cls):
    for module in pkgutil.iter_modules(package.__path__):
        members = vars(importlib.import_module(f"{package.__name__}.{module.name}")).values()
        yield from (member for member in members if isinstance(member, cls))


def all_correlations():
    yield from records_in(losses, Correlation)
    yield from BAFFLE_LAWS.values()


def opening_of(one):
    return [f"\n### {one.title}\n", *(f"$${equation}$$\n" for equation in one.equations)]


def closing_of(one):
    ranges, band = describe_ranges(one.ranges), describe_band(one)
    return [f"- Range: {ranges}.", f"- Band: {band}.", f"- Source: {one.source}."]


def page():
    lines = [
        OPENING,
        "## Friction laws\n",
        "| `friction` | Law | Range | Source |",
        "|---|---|---|---|",
    ]
    for law in FRICTION_LAWS.values():
        lines.append(
            f"| `{law.name}` | ${law.equation}$ | {describe_ranges(law.ranges)} | {law.source} |"
        )
    lines.append("\n## Losses")
    for one in all_correlations():
        lines += opening_of(one)
        if kinds := [f"`{kind}`" for kind, cls in KINDS.items() if one in cls.correlations]:
            lines.append(f'- Name: `correlation = "{one.name}"`, on {", ".join(kinds)}.')
        if methods := [
            name for name, method in METHODS.items() if one in method.correlations.values()
        ]:
            lines.append(f"- Chosen by method: {', '.join(methods)}.")
        lines += [f"- K is on the {one.reference}.", *closing_of(one)]
    for title, package in (("Flow quality", flow), ("Noise", sound), ("The shell", shell)):
        lines.append(f"\n## {title}")
        for one in dict.fromkeys(records_in(package, Formula)):
            lines += [*opening_of(one), *[f"{one.words}\n"] * bool(one.words), *closing_of(one)]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
