"""The before-and-after report."""

from collections.abc import Iterator, Sequence
from functools import partial

from tunnel.report.blocks import Block, Facts, Heading, Plot, Text, Title, listed, note
from tunnel.report.content import compare
from tunnel.report.content.common import fan_names, losses
from tunnel.report.figures.drawing import drawing
from tunnel.report.figures.losses import side_by_side
from tunnel.studies.compare import Entry, fair_basis, losses_by_name
from tunnel.version import __version__

_DRAWING_HEIGHT = 2.6  # inches


def comparison_report(entries: Sequence[Entry], basis: str) -> Iterator[Block]:
    labels = [one.label for one in entries]
    titles = list(dict.fromkeys(one.design.title for one in entries))
    yield Title(f"Comparison: {listed(labels)}", "  ·  ".join(titles))
    yield Text(compare.comparison_verdict(entries, basis), "verdict")
    yield compare.comparison_headline(entries)
    if any(one.facility.fans and one.facility.fans.curve.generic for one in entries):
        yield note(fan_names.GENERIC)

    yield Heading("As drawn")
    drawn = {one.design.circuit.components: one for one in reversed(entries)}
    for one in reversed(drawn.values()):
        caption = f"{one.label}, to its own scale." if len(drawn) > 1 else "To scale."
        yield Plot(one.label, partial(drawing, one.design.circuit, _DRAWING_HEIGHT), caption)

    yield Heading("Losses")
    unit = losses.pressure_unit(entries[0].result.circuit)
    by_name = losses_by_name(entries, fair_basis(entries, basis))
    yield Plot("losses", partial(side_by_side, labels, by_name, unit))
    yield compare.comparison_losses(entries, basis)
    yield from compare.comparison_findings(entries)

    sources = {source.sha256: source for one in entries for source in one.design.sources}
    yield Heading("Record")
    hashes = [(source.path.name, f"SHA-256 {digest}") for digest, source in sources.items()]
    yield Facts([("Made by", f"tunnel {__version__}"), *hashes], columns=1)
