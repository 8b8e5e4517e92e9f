"""Rules of good practice, from Mehta and Bradshaw (1979) and Barlow, Rae and Pope (1999)."""

import math
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from tunnel.circuit.chain import Chain
from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Real, anywhere
from tunnel.core.findings import Check, at_least, at_most
from tunnel.core.units import ANGLE, LENGTH, show
from tunnel.parts.base.passage import Passage
from tunnel.parts.base.placement import Placement
from tunnel.parts.transitions import cone_length

STEADY_ANGLE = math.radians(5)
USUAL_ANGLE = math.radians(7)
SEPARATION_ANGLE = math.radians(15)
SCREEN_SPACING_DIAMETERS = 0.2
WIDE_ANGLE_SLOPE = 1.14
_WIDE_ANGLE_RATIO = 5.0


def design_rules(result: Solution) -> Iterator[Check]:
    circuit = result.circuit
    yield from _diffusers(result)
    for passage in result.passages:
        yield from passage.place.component.rules(passage)
    # The rest concern the quality of the flow in a test section.
    if circuit.has_test_section:
        yield from _contraction(circuit)
        yield from _screen_spacing(circuit)
        for passage in result.passages:
            yield from passage.place.component.tunnel_rules(passage, circuit.working)


def _diffusers(result: Solution) -> Iterator[Check]:
    """Yield the checks on each diffuser.

    Diffusers with screens in or beside them are judged together, as a wide-angle diffuser.
    """

    def in_run(passage: Passage) -> bool:
        return passage.place.component.diffuses or passage.place.component.damps

    for _, group in groupby(result.passages, in_run):
        run = list(group)
        diffusers = [passage for passage in run if passage.place.component.diffuses]
        screens = [passage for passage in run if passage.place.component.damps]
        wide = [one for one in diffusers if anywhere(one.value("full_angle") > USUAL_ANGLE)]
        if screens and wide:
            resistance = sum(result.bare_k(screen) for screen in screens)
            yield _wide_angle(wide, resistance)
        for diffuser in diffusers:
            if not (screens and diffuser in wide):
                yield from _plain_diffuser(diffuser)


def _wide_angle(wide: list[Passage], resistance: Real) -> Check:
    first = wide[0].place
    return first.check(
        "wide-angle-diffuser",
        "Area ratio of the screened diffuser",
        wide[-1].place.outlet.area / first.inlet.area,
        at_most(_WIDE_ANGLE_RATIO, "fail", "No screens hold so wide a diffuser. Reduce the ratio."),
        at_most(
            WIDE_ANGLE_SLOPE * resistance + 1,
            "fail",
            "Its screens cannot keep the flow attached. Add a screen, or reduce the ratio.",
        ),
    )


def _plain_diffuser(passage: Passage) -> Iterator[Check]:
    part = passage.place

    def lengthen(angle: float) -> str:
        length = np.max(cone_length(part.inlet, part.outlet, angle / 2))
        return f"A length of {show(length, LENGTH, 3)} gives {show(angle, ANGLE)}."

    yield part.check(
        "diffuser-angle",
        "Full angle",
        passage.value("full_angle"),
        at_most(
            STEADY_ANGLE,
            "info",
            f"That is acceptable, but a gentler one is steadier. {lengthen(STEADY_ANGLE)}",
        ),
        at_most(USUAL_ANGLE, "warning", f"The flow may be unsteady. {lengthen(USUAL_ANGLE)}"),
        at_most(SEPARATION_ANGLE, "fail", f"The flow separates. {lengthen(USUAL_ANGLE)}"),
        unit=ANGLE,
    )
    advice = "The boundary layer may separate. Share the growth with another diffuser."
    yield part.check(
        "diffuser-area-ratio",
        "Area ratio",
        1 / passage.value("inverse_area_ratio"),
        at_most(2.5, "info", advice),
        at_most(3.0, "warning", advice),
    )


def _contraction(circuit: Chain) -> Iterator[Check]:
    pieces = [part for part in circuit.settling_run if part.component.contracts]
    if not pieces:
        return
    first, last = pieces[0], pieces[-1]
    yield last.check(
        "contraction-ratio",
        "Contraction ratio",
        first.inlet.area / last.outlet.area,
        at_least(6.0, "warning", "Turbulence and unevenness stay high. Widen the chamber."),
        at_most(10.0, "info", "More costs space and gains little. Narrow the chamber."),
    )
    yield last.check(
        "contraction-length",
        "Its length, over its inlet's height,",
        last.length / last.inlet.height,
        at_least(0.9, "warning", "The flow may separate at its ends. Lengthen it."),
        at_most(1.25, "info", "The boundary layer thickens for no gain. Shorten it."),
    )


def _screen_spacing(circuit: Chain) -> Iterator[Check]:
    previous: Placement | None = None
    distance: Real = 0.0
    for part in circuit.pieces:
        if part.component.damps:
            if previous is not None:
                mixed = SCREEN_SPACING_DIAMETERS * part.inlet.hydraulic_diameter
                least = np.maximum(previous.component.wake_length, mixed)
                advice = "The wakes of the screen before have not decayed. Move the two apart."
                limit = at_least(least, "warning", advice)
                subject = "Distance from the screen before"
                yield part.check("screen-spacing", subject, distance, limit, unit=LENGTH)
            previous, distance = part, 0.0
        distance = distance + part.length
