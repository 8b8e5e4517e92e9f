"""The design report. A reviewer can decide from its first page, and check it from the rest."""

from collections.abc import Iterator, Sequence
from functools import partial

from tunnel.core.findings import grouped
from tunnel.core.prose import restated
from tunnel.core.readout import Readout
from tunnel.core.units import FRACTION, THERMAL_RESISTANCE, show
from tunnel.facility.loads import why_not_loaded
from tunnel.fans.curves.generic import family_source
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.selection.shortlist import shortlist
from tunnel.model.design import Source
from tunnel.physics.heat import ROOM_SIDE_RESISTANCE
from tunnel.report.blocks import (
    Beside,
    Block,
    Equation,
    Facts,
    Findings,
    Heading,
    Page,
    Plot,
    Text,
    bullets,
    listed,
    note,
)
from tunnel.report.content import advise, heat, operate, uncertainty
from tunnel.report.content.common import checks, fan_names, losses
from tunnel.report.content.common.readouts import as_read
from tunnel.report.content.fans import procurement, selection
from tunnel.report.content.flow.chapter import chapter
from tunnel.report.content.noise import chapter as noise
from tunnel.report.content.report import method, summary
from tunnel.report.content.upgrade.today import top_speed
from tunnel.report.content.workshop.loads import in_short
from tunnel.report.figures import drawing
from tunnel.report.figures import fans as fan_figures
from tunnel.report.figures import losses as loss_figures
from tunnel.report.figures import noise as noise_figures
from tunnel.report.figures.flow import overview
from tunnel.report.figures.heat import warm_up_curve
from tunnel.report.figures.site import in_its_room
from tunnel.report.pages.fans import vendors_page
from tunnel.studies.flow.formulas import formulas_used
from tunnel.studies.noise.remarks import formulas_used as noise_formulas
from tunnel.studies.report import Review
from tunnel.version import __version__

_SUMMARY_DRAWING_HEIGHT = 4.0  # inches
_LEFT_COLUMN = 0.56
_OTHER_FANS = 4
_STEMS = "A stem joins each diffuser to its own line of stall."


def design_report(
    review: Review,
    changes: Sequence[str] = (),
    curves: Sequence[Source] = (),
    readouts: Sequence[Readout] = (),
) -> Iterator[Block]:
    """Yield the report's pages.

    `changes` are those made since the design was read, and `curves` the vendors' files.
    """
    yield Page(list(_summary(review)))
    for section in (_checks, _drawing, _losses, _flow, _fan, _noise, _heat, _loads, _assumptions):
        yield from section(review)
    yield from _appendices(review)
    yield from _record(review, changes, curves)
    yield from as_read(readouts, 2)


def _summary(review: Review) -> Iterator[Block]:
    yield summary.title(review.design)
    yield Text(summary.verdict(review), "verdict")
    yield Beside([summary.key_figures(review)], list(summary.duty(review)), _LEFT_COLUMN)
    yield from summary.order(review)
    yield from summary.changes(review)
    shares = [float(part.share) for part in review.result.components]
    ranked = sorted(enumerate(review.result.components, 1), key=lambda pair: -pair[1].share)
    largest = [
        f"{part.name} ({number}), {show(part.share, FRACTION, 2)}" for number, part in ranked[:3]
    ]
    yield Plot(
        "drawing",
        partial(drawing.drawing, review.facility.outline, _SUMMARY_DRAWING_HEIGHT, shares),
        f"As it will be built, to scale, seen {_view(review)}, inside the walls. "
        f"The largest losses: {'; '.join(largest)}.",
    )
    if _has_room_for_losses(review):
        yield _ranked_losses(review)
    yield summary.signatures(review.design)


def _view(review: Review) -> str:
    return "from above" if review.design.circuit.plane == "horizontal" else "from the side"


def _checks(review: Review) -> Iterator[Block]:
    yield Heading("Checks")
    if doubts := [one for one in review.facility.findings if one.level != "info"]:
        yield Findings(doubts)
    yield Text(checks.passes(review.facility.checks, len(review.facility.circuits)))
    if remarks := [one for one in review.facility.findings if one.level == "info"]:
        yield from bullets([f"{listed(names)}: {one.message}" for one, names in grouped(remarks)])


def _drawing(review: Review) -> Iterator[Block]:
    circuit = review.facility.circuit
    yield Heading("The parts")
    if circuit.site.has_room:
        caption = "In its room, with the shell and a usual motor."
        yield Plot("site", partial(in_its_room, circuit), caption)
    yield losses.parts_table(circuit)
    included = " The changes from the drawing are included." * bool(review.facility.changes)
    yield note(f"The numbers are those of the drawing on page 1.{included}")


def _losses(review: Review) -> Iterator[Block]:
    result = review.result
    unit = losses.pressure_unit(result.circuit)
    yield Heading("Losses")
    if not _has_room_for_losses(review):
        yield _ranked_losses(review)
    yield losses.loss_table(review.drawn, numbered_as=result)
    yield note(
        "As drawn. " * bool(review.facility.changes)
        + "Each K is on the velocity beside it. The loss is K times the dynamic pressure there."
    )
    if review.facility.changes:
        yield losses.changed_losses(review.drawn, result, review.facility.changed_parts)
        yield note("The charts and the appendices are of the circuit as it will be built.")
    yield Heading("Along the circuit", 2)
    yield Plot("pressure", partial(loss_figures.along_the_circuit, review.profile, unit))
    if result.circuit.has_grade_lines:
        yield Heading("Grade lines", 2)
        yield Plot("grade-lines", partial(loss_figures.grade_lines, review.profile))
        yield losses.grade_table(review.profile)
    if review.advice:
        yield Heading("The remedies that save most", 2)
        yield from advise.ranked(review.advice, review.design)


def _has_room_for_losses(review: Review) -> bool:
    """Say whether page 1 has room for the losses, with no fan to order and no change to list."""
    return review.facility.fans is None and not review.facility.changes


def _ranked_losses(review: Review) -> Plot:
    unit = losses.pressure_unit(review.result.circuit)
    return Plot("losses", partial(loss_figures.ranked_losses, review.result, unit))


def _flow(review: Review) -> Iterator[Block]:
    if (survey := review.flow) is None:
        return
    yield Heading("Flow quality")
    contour = Plot("contraction", partial(overview, survey.contractions, ()))
    stall = Plot("stall", partial(overview, (), survey.diffusers), _STEMS)
    yield from chapter(survey, [contour], [stall])


def _fan(review: Review) -> Iterator[Block]:
    facility, other = review.facility, review.replacement
    if facility.selection is None and facility.fans is None:
        return
    yield Heading("Fan")
    if facility.selection is not None:
        yield from selection.candidates(facility.selection, review.appraisals)
        yield from selection.near_misses(facility.selection)
    if facility.fans is not None:
        yield from _its_fan(review, facility.fans)
    if other is not None and other.selection is not None:
        yield Heading("Fans to put in its place", 2)
        yield from selection.candidates(other.selection, shortlist(other.selection, _OTHER_FANS))
        yield from selection.near_misses(other.selection)


def _its_fan(review: Review, fans: InstalledFans) -> Iterator[Block]:
    facility = review.facility
    is_selected = facility.selection is not None
    whose = "The fan to order" if is_selected else "The design's own fan"
    yield Heading(f"{whose}: {fan_names.one_line(facility.fan or fans)}", 2)
    if review.top_speed is not None:
        uncooled = " That is without the cooling that this report adds." * bool(facility.cooling)
        yield Text(f"{top_speed(review.top_speed)}{uncooled} For more, run tunnel upgrade.")
    if review.operation is not None:
        caption = (
            f"At {operate.shaft_speed(review.operation, fans.default_speed_ratio)}. "
            "With no margin and no harder case, the air runs faster than at the duty."
        )
        yield Plot("fan-curve", partial(fan_figures.fan_and_system, review.operation), caption)
    if facility.fan is not None:
        yield from selection.remarks(facility.fan)
    if fans.curve.family is not None:
        yield note(f"This generic model: {restated(family_source(fans.curve.family))}")
    if review.operation is not None and review.envelope is not None and review.envelope.rows:
        yield Heading("Its range of speed" + ", on an inverter" * (not fans.variable), 2)
        yield from operate.envelope_table(review.operation, review.envelope)
        yield note("By the method's loss, with no margin and no harder case.")
    if review.appraisals:
        yield Heading("Drive, noise and cost", 2)
        yield from procurement.details(review.appraisals, review.design.usage, review.design.cost)


def _noise(review: Review) -> Iterator[Block]:
    if (budget := review.noise) is None:
        return
    yield Heading("Noise")
    picture = Plot("noise", partial(noise_figures.overview, budget.survey), noise_figures.CAPTION)
    yield from noise.chapter(budget, [picture])


def _heat(review: Review) -> Iterator[Block]:
    if review.warm_up is None:
        return
    yield Heading("Heat")
    yield from heat.balance(review.warm_up)
    if review.warm_up.time_to_limit is not None:
        yield Plot("warm-up", partial(warm_up_curve, review.warm_up))
        yield from heat.drift(review.warm_up)
    yield from heat.cooling(review.cooling, review.facility.added_cooling)


def _loads(review: Review) -> Iterator[Block]:
    yield Heading("Loads")
    if review.sized is not None:
        yield from in_short(review.sized)
        return
    name, load = review.profile.wall_load
    wall = show(abs(load), losses.pressure_unit(review.result.circuit), 3)
    yield Text(
        f"The highest pressure difference across the walls is {wall}, "
        f"{'outward' if load > 0 else 'inward'}, in {name}. That leaves out surges and vibration. "
        f"The walls are not sized: {why_not_loaded(review.facility.circuits)}."
    )


def _assumptions(review: Review) -> Iterator[Block]:
    yield Heading("Assumptions")
    yield Text("The design does not state these, so they were taken for it. Please confirm them.")
    yield method.defaults(review.design, with_fan=review.selection is not None)


def _appendices(review: Review) -> Iterator[Block]:
    result, letters = review.result, iter("ABC")
    unit = losses.pressure_unit(result.circuit)
    if review.purchase is not None:
        heading = Heading(f"Appendix {next(letters)}: Fan specification")
        yield vendors_page(heading, review.purchase, review.design)
    yield Heading(f"Appendix {next(letters)}: The flow, part by part")
    yield from losses.flow_table(result)
    yield from losses.built_table(result)
    yield Heading("What the loss is least sure of", 2)
    yield from uncertainty.contributors(review.uncertainty)
    if result.circuit.kind != "line":
        yield Heading("The loss by each method", 2)
        yield method.methods(review.methods, unit)
    yield Heading(f"Appendix {next(letters)}: Method")
    yield from _method(review)


def _method(review: Review) -> Iterator[Block]:
    fluid = review.design.circuit.fluid
    yield from method.principles(review.result)
    yield from method.correlations(review.result)
    if review.flow is not None:
        yield from method.formulas(formulas_used(review.flow))
    if review.noise is not None:
        yield from method.formulas(noise_formulas(review.noise.survey))
    if review.warm_up is not None:
        yield Heading("Heat balance", 2)
        yield Equation(
            r"C\,\frac{dT}{dt} = P - (UA + x\,\dot{m}\,c_p)\,(T - T_{room}) - P_{cooler}"
        )
        yield note(
            f"P is the {fluid.mover}'s shaft power, with the loss of a motor in the stream. Each "
            f"wall has its own conduction{', the Colburn analogy inside,' * fluid.is_air} and an "
            "estimate of "
            f"{show(ROOM_SIDE_RESISTANCE, THERMAL_RESISTANCE, 2)} to the room."
        )
    if review.selection is not None:
        yield Heading("Fan similarity", 2)
        yield Equation(
            r"N_s = \omega\,\sqrt{Q}\,(p/\rho)^{-3/4},\quad D_s = D\,(p/\rho)^{1/4}/\sqrt{Q}"
        )
        yield note(
            "p is total pressure. Curves scale by the fan laws, with no effect of size on "
            "efficiency."
        )
        if review.design.circuit.method == "mokrani":
            yield selection.specific_speed(review.selection)
            yield Plot("cordier", partial(fan_figures.cordier, review.selection))


def _record(review: Review, changes: Sequence[str], curves: Sequence[Source]) -> Iterator[Block]:
    pairs = [("Made by", f"tunnel {__version__}")]
    for source in review.design.sources:
        pairs += [("Input, attached", source.path.name), ("Its SHA-256", source.sha256)]
    for source in curves:
        pairs += [("Vendor's curve", source.path.name), ("Its SHA-256", source.sha256)]
    pairs += [("Changed since reading", change) for change in changes]
    yield Heading("Record")
    yield Facts(pairs, columns=1)
