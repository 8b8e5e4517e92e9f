"""The paper on which a committee decides an upgrade."""

from collections.abc import Iterator, Sequence
from functools import partial

from tunnel.core.readout import Readout
from tunnel.core.units import SPEED, show
from tunnel.model.design import Design
from tunnel.report.blocks import Block, Heading, Page, Plot, Text, Title, bullets
from tunnel.report.content.common.readouts import as_read
from tunnel.report.content.report.summary import signatures
from tunnel.report.content.upgrade.decision import answer, before_ordering
from tunnel.report.content.upgrade.options import each_option, options, what_to_do
from tunnel.report.content.upgrade.today import basis, today
from tunnel.report.figures.upgrade import before_and_after
from tunnel.studies.upgrade.options import Upgrade


def upgrade_paper(design: Design, found: Upgrade, readouts: Sequence[Readout]) -> Iterator[Block]:
    """Yield the decision on one page, then the chart, each option and what it all rests on."""
    title = f"Upgrade to {show(found.target, SPEED)}"
    first: list[Block] = [
        Title(title, "  ·  ".join(filter(None, (design.title, design.project)))),
        Text(answer(found, design.cost), "verdict"),
        *today(found),
    ]
    if not found.choices:
        yield from (*first, *basis(found), *as_read(readouts))
        return
    best = found.choices[0]
    first += [Heading("The options"), *options(found, design.cost)]
    first += [Heading("What option 1 takes", 2), *what_to_do(best)]
    if conditions := before_ordering(best):
        first += [Heading("Before ordering", 2), *bullets(conditions)]
    yield Page([*first, Heading("Approval", 2), signatures(design)])

    yield Heading("Before and after")
    caption = (
        "A fan's curve is the pressure that it gives at each flow, flat out. A tunnel's is the "
        "pressure that it needs. The tunnel runs where the two cross."
    )
    yield Plot("before-and-after", partial(before_and_after, found.present, best.outcome), caption)
    yield Heading("Each option")
    yield from each_option(found, design.cost)
    yield from (*basis(found), *as_read(readouts))
