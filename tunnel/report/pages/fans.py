"""The PDF that compares fans for a buyer, and the page of it that goes to vendors."""

from collections.abc import Iterator, Sequence
from functools import partial

from tunnel.core.findings import Finding
from tunnel.core.readout import Readout
from tunnel.fans.selection.purchase import Purchase
from tunnel.fans.selection.selection import Selection
from tunnel.fans.selection.shortlist import Appraisal
from tunnel.model.design import Design
from tunnel.report.blocks import Block, Heading, Page, Plot, Text, Title
from tunnel.report.content.common.causes import causes
from tunnel.report.content.common.readouts import as_read
from tunnel.report.content.fans import procurement, purchase
from tunnel.report.content.fans import selection as content
from tunnel.report.content.fans.specification import specification
from tunnel.report.content.report.summary import signatures
from tunnel.report.figures import fans


def first_pages(
    title: Title,
    design: Design | None,
    selection: Selection,
    found: Purchase,
    findings: Sequence[Finding],
) -> Iterator[Block]:
    """Yield the page for whoever signs the order, and the clauses. With no bid, only the title."""
    if not found.has_bids:
        yield Title(f"Fan study: {title.text}", title.subtitle)
        return
    first: list[Block] = [Title(f"Fan purchase: {title.text}", design.project if design else "")]
    first += purchase.decision(found, selection)
    if failed := causes(findings, "fail"):
        first.append(Text(f"The tunnel's design must be revised first, since {failed}."))
    if design is not None:
        first += [Heading("Approval", 2), signatures(design)]
    yield Page(first)
    yield Heading("Each bid against the specification")
    yield from purchase.against_the_clauses(found, selection)
    yield from (Heading("The study"), Text(title.subtitle))


def fan_study(
    design: Design | None,
    selection: Selection,
    appraisals: Sequence[Appraisal],
    findings: Sequence[Finding],
    readouts: Sequence[Readout],
) -> Iterator[Block]:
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


def vendors_page(heading: Title | Heading, selection: Selection, design: Design | None) -> Page:
    subject = [Text(f"For: {design.title}")] if design and isinstance(heading, Heading) else []
    return Page([heading, *subject, *specification(selection, design)])
