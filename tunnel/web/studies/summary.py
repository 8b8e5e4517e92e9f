"""The verdict, the fan, the motor, the input and the yearly cost, as the report gives them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from tunnel.api.common.curves import all_vendors
from tunnel.api.common.standing import standing_of
from tunnel.circuit.flow_quality import flow_quality
from tunnel.core.errors import InputError
from tunnel.core.findings import Finding, grouped
from tunnel.facility.facility import OWN, Facility
from tunnel.facility.resolve import resolve
from tunnel.fans.selection.shortlist import shortlist
from tunnel.report.blocks import Facts, listed
from tunnel.report.content.common import facility as shared
from tunnel.report.content.common import losses
from tunnel.report.content.common.fan_names import one_line
from tunnel.report.content.common.flow import turbulence
from tunnel.report.content.report.summary import yearly_energy
from tunnel.studies.report import selection_of
from tunnel.web.board import is_about
from tunnel.web.templating import blocks_html, render
from tunnel.web.wording import plain_error
from tunnel.web.work import Work

_IN_THE_TILES = ("Expected loss", "Pressure loss", "Air power", "Energy ratio")


class Cell(NamedTuple):
    name: str
    figure: str
    remark: str = ""
    settings: str = ""  # the form that would supply what it lacks


def summary(work: Work) -> dict[str, Any]:
    """Return the panes that are too slow for an edit: the summary, the findings and the tables."""
    design = work.design
    result = design.solve()
    panes = {"losses": str(blocks_html([losses.loss_table(result)])), "figures": ""}
    try:
        facility = resolve(design, all_vendors(design).offers(design.selection))
    except InputError as error:
        verdict = f"There is no verdict: {plain_error(error, work.root)}"
        strip = render("summary", level="revise", verdict=verdict, cells=[])
        findings: Sequence[Finding] = result.findings
        with suppress(InputError):
            findings = standing_of(design).findings
        return {"panes": panes | {"summary": strip, "findings": _findings(work, findings)}}
    pairs = dict(losses.headline(result, facility.expected.heat)) | dict(shared.key_facts(facility))
    if (quality := flow_quality(facility.solve())) is not None:
        pairs["Turbulence"] = turbulence(quality)
    figures = Facts([pair for pair in pairs.items() if pair[0] not in _IN_THE_TILES])
    verdict, cells = shared.verdict(facility), list(_cells(facility))
    panes["summary"] = render("summary", level=facility.level, verdict=verdict, cells=cells)
    panes["findings"] = _findings(work, facility.findings)
    panes["figures"] = str(blocks_html([figures]))
    return {"panes": panes}


def _cells(facility: Facility) -> Iterator[Cell]:
    fan, fans = facility.fan, facility.fans
    if fans is None:
        yield Cell(facility.circuit.fluid.mover.capitalize(), "None")
    else:
        whose = "" if facility.source == OWN else ", not yet adopted"
        yield Cell(fans.curve.noun.capitalize() + whose, one_line(fan or fans))
    yield Cell("Motor", *(fan.motor_label if fan else "None").split(", ", 1))
    if facility.is_driven:
        expected, _, remark = shared.input_power(facility).partition(" expected ")
        yield Cell("Electrical input", expected, f"expected {remark}")
    selection = selection_of(facility)
    for best in shortlist(selection, 1)[:1] if selection else ():
        said = yearly_energy(facility, best)
        energy, _, cost = said.partition(", costing ")
        if cost:
            yield Cell("Yearly cost", cost, energy)
        else:
            yield Cell("Yearly cost", "", said, "cost" if facility.design.usage else "usage")


def _findings(work: Work, findings: Sequence[Finding]) -> str:
    names = work.design.circuit.names

    def part_of(finding: Finding) -> int | None:
        return next((at for at, name in enumerate(names) if is_about(finding, name)), None)

    rows = [(one, listed(parts), part_of(one)) for one, parts in grouped(findings)]
    return render("findings", findings=rows)
