"""Whether the parts fit together: closure, matching sections and clearance."""

import math
from collections.abc import Iterator
from itertools import combinations, pairwise

import numpy as np

from tunnel.circuit import dimensions, layout
from tunnel.circuit.chain import Chain
from tunnel.core.arrays import Truth, anywhere
from tunnel.core.findings import WHOLE_CIRCUIT, Check, Limit, at_most
from tunnel.core.units import ANGLE, FRACTION, LENGTH, show
from tunnel.parts.base.placement import Placement
from tunnel.parts.base.sections import mismatch

# Our own tolerances: about what a builder takes up in the joints.
CLOSURE_SHARE = 0.001  # a share of the centre line's length
_SURVEYED_SHARE = 0.02  # what a tape and a level leave, round a built loop
_TURN_TOLERANCE = math.radians(0.1)
_SECTION_TOLERANCE = 0.005
_MOST_TRIED = 20
_ACROSS = 0.1  # the sine of the least angle between two legs that can close a loop
_TOUCHING = 0.001  # m


def geometry_checks(circuit: Chain) -> Iterator[Check]:
    places = circuit.placements
    joints = [pair for pair in pairwise(places) if pair[1].inlet is not pair[0].outlet]
    closes: Truth = np.True_
    if circuit.kind == "closed":
        joints.append((places[-1], places[0]))
        for check in _closure(circuit):
            failed = [check.breaches(limit) for limit in check.limits if limit.level == "fail"]
            closes = np.logical_and(closes, np.logical_not(failed[0]))
            yield check
    for before, after in joints:
        yield _joint(before, after)
    # Pipework seldom lies in one plane, and a loop that does not close has no true outline.
    if anywhere(closes) and circuit.kind != "line":
        yield from _clearance(circuit, closes)


def _closure(circuit: Chain) -> Iterator[Check]:
    end = layout.closure(circuit)
    advice = "The corners must turn one full circle. Check their number, angle and direction."
    turning = Check(
        "closure",
        WHOLE_CIRCUIT,
        "Error in the angle turned",
        np.abs(np.abs(end.turned) - 2 * math.pi),
        (at_most(_TURN_TOLERANCE, "fail", advice),),
        ANGLE,
    )
    yield turning

    advice = "Change the lengths of the legs."
    is_open = anywhere(end.gap > CLOSURE_SHARE * end.length)
    if is_open and np.ndim(end.gap) == 0 and turning.finding() is None:
        advice = _how_to_close(circuit, CLOSURE_SHARE * float(end.length) / 2) or advice
    limits = (
        at_most(CLOSURE_SHARE * end.length, "warning", f"A survey may leave so much. {advice}"),
        at_most(_SURVEYED_SHARE * end.length, "fail", advice),
    )
    yield Check("closure", WHOLE_CIRCUIT, "Gap in the loop", end.gap, limits, LENGTH)


def _how_to_close(circuit: Chain, slack: float) -> str | None:
    """Say which lengths would close the loop.

    Ducts come before diffusers, and long ones before short.
    """
    places, ways = circuit.placements, dimensions.directions(circuit.placements)
    plain = [
        index
        for index, place in enumerate(places)
        if place.length > 0 and (place.component.kind == "duct" or place.diffuses)
    ]
    plain.sort(key=lambda index: (places[index].diffuses, -places[index].length))
    for pair in combinations(plain[:_MOST_TRIED], 2):
        if abs(np.imag(ways[pair[0]] / ways[pair[1]])) < _ACROSS:
            continue
        lengths = dimensions.closing_lengths(places, pair)
        if all(length > 0 for length in lengths.values()):
            steps = [
                f"{places[index].name} {show(length, LENGTH)} long"
                for index, length in lengths.items()
                if abs(float(length - places[index].length)) > slack
            ]
            return f'To close it, make {" and ".join(steps)}, or give such a length as "auto".'
    return None


def _joint(before: Placement, after: Placement) -> Check:
    advice = "The loss of this step is not counted. Match the sections, or add a transition."
    difference = mismatch(after.inlet, before.outlet)
    if np.ndim(difference) == 0:
        advice = f"Its inlet is {after.inlet}, and that outlet is {before.outlet}. {advice}"
    limits = (at_most(_SECTION_TOLERANCE, "fail", advice),)
    subject = f"Step from {before.name}"
    return Check("section-mismatch", after.name, subject, difference, limits, FRACTION)


def _clearance(circuit: Chain, closes: Truth) -> Iterator[Check]:
    if tightest := layout.tightest(circuit):
        gap, one, other = tightest

        def overlap(value: float) -> str:
            return f"It overlaps {one} by {show(-value, LENGTH, 2)}"

        limits = (Limit("warning", "Lengthen both cross legs.", low=-_TOUCHING, wording=overlap),)
        yield Check("clearance", other, f"Clearance from {one}", gap, limits, LENGTH, closes)
