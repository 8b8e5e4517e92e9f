"""The PDF of an audit."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from tunnel.report.blocks import Block, Heading, Plot, Text, Title
from tunnel.report.content import audit as content
from tunnel.report.content.common import losses
from tunnel.report.figures import audit as figures
from tunnel.report.figures.drawing import drawing
from tunnel.studies.audit.analysis import Audit

_DRAWING_HEIGHT = 2.8  # inches


def audit_report(
    title: Title, audit: Audit, advice: str, notes: Sequence[str], rest: Iterable[Block]
) -> Iterator[Block]:
    """Yield the audit's pages.

    `advice` is the plan in a sentence, and `rest` are the remedies and the record.
    """
    yield title
    yield Text(f"{content.verdict(audit)} {advice}", "verdict")
    yield Heading("Where the loss is")
    yield from content.segments(audit)
    if audit.segments[1:]:
        yield Plot("stretches", partial(figures.stretch_losses, audit))
    caption = "Readings are brought to the design's speed, and to the datum of the prediction."
    yield Plot("grade-line", partial(figures.measured_grade_line, audit), caption)
    yield from content.fan(audit)
    if audit.fans and audit.fan.flow_over_best and audit.fan.pressure:
        rpm = audit.runs["rpm"][np.argmax(audit.runs.speed)]
        rpm = float(np.nan_to_num(rpm, nan=audit.fans.curve.rpm or 1.0))
        yield Plot("fan", partial(figures.place_on_curve, audit, audit.fans.curve, rpm))
    yield from content.limits(audit, notes)
    yield from rest
    yield Heading("The tunnel as it was measured")
    yield Plot("drawing", partial(drawing, audit.design.circuit, _DRAWING_HEIGHT))
    yield losses.parts_table(audit.design.circuit)
