"""The PDF that compares fans for a buyer, and the page of it that goes to vendors."""

from collections.abc import Iterator, Sequence
from functools import partial

from tunnel.core.findings import Finding
from tunnel.core.readout import Readout
from tunnel.fans.selection.selection import Selection
from tunnel.fans.selection.shortlist import Appraisal
from tunnel.model.design import Design
from tunnel.report.blocks import Block, Heading, Page, Plot, Text, Title
from tunnel.report.content.common.readouts import as_read
from tunnel.report.content.fans import procurement
from tunnel.report.content.fans import selection as content
from tunnel.report.content.fans.specification import specification
from tunnel.report.figures import fans


def fan_study(
    title: Title,
    design: Design | None,
    selection: Selection,
    appraisals: Sequence[Appraisal],
    findings: Sequence[Finding],
    readouts: Sequence[Readout],
) -> Iterator[Block]:
    yield Title(f"Fan study: {title.text}", title.subtitle)
    yield Text(content.verdict(selection, appraisals), "verdict")
    yield from content.design_faults(findings)
    yield from content.duty(selection)
    if design and design.circuit.method == "mokrani":
        yield content.specific_speed(selection)
    yield Heading("Candidates")
    yield from content.candidates(selection, appraisals)
    if appraisals:
        caption = "Each fan at the shaft speed that meets its own hardest duty, which is circled."
        yield Plot("candidates", partial(fans.compared, appraisals, selection.duty), caption)
    yield from content.near_misses(selection)
    if appraisals:
        yield Heading("Drive, noise and cost")
        yield from procurement.details(appraisals, *selection.ranking)
        yield Heading("Notes on the best, and on vendors' fans")
        yield from content.notes_on(appraisals, level=2)
    yield from as_read(readouts)
    yield vendors_page(Heading("Fan specification"), selection, design)


def vendors_page(heading: Title | Heading, selection: Selection, design: Design | None) -> Page:
    subject = [Text(f"For: {design.title}")] if design and isinstance(heading, Heading) else []
    return Page([heading, *subject, *specification(selection, design)])
