"""Checks on what the test section gets: its turbulence, its contraction, its walls and its jet."""

from collections.abc import Callable, Iterator

import numpy as np

from tunnel.circuit.flow import turbulence, walls
from tunnel.circuit.flow.contractions import Narrowing, narrowings
from tunnel.circuit.flow.pumping import resonances
from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Real, anywhere, greatest, least, plain
from tunnel.core.findings import WHOLE_CIRCUIT, Check, Finding, Limit, at_most
from tunnel.core.units import FRACTION, LENGTH, SPEED, show, show_apart
from tunnel.physics.flow.open_jet import PUMPING_BAND
from tunnel.physics.flow.turbulence import BAND_FACTOR

TURBULENCE, SEPARATION = "turbulence", "contraction-separation"
_MOST_TAPER = 0.1  # our own limit on treating a tapered test section as a duct
TO_SPARE = 1.01  # so that a figure which is advised still passes once it is rounded
_NEAR_A_RESONANCE = 0.15  # a share of the speed


def flow_quality_checks(result: Solution) -> Iterator[Check]:
    """Yield the checks of a circuit that has a test section."""
    yield from map(_separation, narrowings(result.circuit))
    yield from _tapers(result)
    if (wanted := result.circuit.flow_quality.turbulence) is not None:
        yield from _target_checks(result, wanted)


def _separation(one: Narrowing) -> Check:
    inlet, outlet = one.shortest_lengths()
    shortest = plain(np.maximum(inlet, outlet))
    if one.has_corners:  # the cure is its shape, so its length is not what is held
        sharp = 2 * plain(one.is_shorter_than(shortest))
        why = "Its walls are straight, and the flow is likely to separate at their sharp ends"
        cure = 'Curve them, with the shape "fifth_order".'
        limit = Limit("warning", cure, high=0.0, wording=lambda _: why)
        return one.place.check(SEPARATION, "Sharp ends", sharp, limit)

    def wording(length: float) -> str:
        ends = {"its inlet": inlet, "its exit": outlet}
        where = " and ".join(name for name, own in ends.items() if length < greatest(own))
        return f"It is {show(length, LENGTH, 3)} long, and is likely to separate at {where}"

    def advice() -> str:
        return f"Its shape needs at least {show(TO_SPARE * greatest(shortest), LENGTH, 3)}."

    limit = Limit("warning", advice, low=shortest, wording=wording)
    subject = "Its length, for its shape,"
    return one.place.check(SEPARATION, subject, one.place.length, limit, unit=LENGTH)


def _tapers(result: Solution) -> Iterator[Check]:
    """Yield a check on each tapered test section. Walls may diverge to make room for layers."""
    for place in result.circuit.pieces:
        part = place.component
        if not part.tests or part.open_jet or place.outlet is place.inlet:
            continue
        change = place.outlet.area / place.inlet.area - 1
        most: Real = _MOST_TAPER
        if place is result.circuit.working and anywhere(change > most):
            most = most + (change > 0) * walls.widening(*walls.linings(result)).area_growth
        advice = "Only its wall friction is counted. Put the change in a diffuser or a contraction."
        limit = at_most(most, "warning", advice)
        size = np.abs(change)
        yield place.check("test-section-taper", "Change in area", size, limit, unit=FRACTION)


def _target_checks(result: Solution, wanted: Real) -> Iterator[Check]:
    """Yield the check on the turbulence, or on why it cannot be estimated."""
    flaws, name = turbulence.flaws(result), result.circuit.working.name
    is_void = turbulence.is_void(flaws)
    if flaws:
        why = f"The turbulence cannot be held against the target, since {turbulence.reasons(flaws)}"
        limit = Limit("warning", "Mend that first.", high=0.0, wording=lambda _: why)
        yield Check(TURBULENCE, name, "Causes that void its estimate", plain(is_void), (limit,))
    if not np.all(is_void):
        level, holds = turbulence.intensity(result).axial, np.logical_not(is_void)
        yield Check(TURBULENCE, name, "Turbulence", level, _target_limits(wanted), FRACTION, holds)


def _target_limits(wanted: Real) -> tuple[Limit, ...]:
    """Return the limits on the turbulence. It fails only if its whole band misses the target."""

    def against(side: str) -> Callable[[float], str]:
        def wording(level: float) -> str:
            found, _ = show_apart(level, least(wanted), FRACTION, 2)
            target = show(least(wanted), FRACTION)
            return f"The turbulence is estimated at {found}, {side} the {target} wanted"

        return wording

    doubt = f"It may be {BAND_FACTOR:g} times that, so leave room for another screen."
    cure = "For the cheapest way to meet it, run tunnel advise."
    hopeless = f"The whole band of the estimate misses it. {cure}"
    return (
        Limit("info", doubt, high=wanted / BAND_FACTOR, wording=against("within")),
        Limit("warning", cure, high=wanted, wording=against("above")),
        Limit("fail", hopeless, high=wanted * BAND_FACTOR, wording=against("above")),
    )


def flow_quality_notes(result: Solution) -> Iterator[Finding]:
    """Yield the speeds at which a jet may pump, and a target that nothing can be held against."""
    circuit = result.circuit
    targets = circuit.flow_quality
    if not circuit.has_test_section:
        if targets.turbulence is not None or targets.upstream_turbulence is not None:
            message = "There is no test section, so [flow_quality] is not used. Add one."
            yield Finding(TURBULENCE, "warning", WHOLE_CIRCUIT, message)
    elif circuit.working.component.open_jet and not circuit.array_shape:
        yield from _pumping(result)


def _pumping(result: Solution) -> Iterator[Finding]:
    """Yield the speeds at risk, if the tunnel reaches any. They are too rough for a verdict."""
    modes, running = list(resonances(result.circuit)), float(result.speed)
    reach = running / PUMPING_BAND.low
    speeds = [one.jet_mode_speed for one in modes if one.jet_mode_speed]
    tone = "the jet's own mode"
    if not any(speed < reach for speed in speeds):
        edge_tones = (speed for one in modes for speed in one.edge_tone_speeds if speed)
        speeds, tone = sorted(one for one in edge_tones if one < reach)[:1], "an edge tone"
    if not speeds:
        return
    nearest = min(speeds, key=lambda speed: abs(speed - running))
    is_near = abs(nearest / running - 1) < _NEAR_A_RESONANCE
    *others, last = (show(one, SPEED, 2) for one in speeds)
    at_risk = f"{', '.join(others)} and {last}" if others else last
    message = (
        f"It may pump near {at_risk}, where {tone} meets a mode of the duct. "
        + "The design speed is among those at risk. " * is_near
        + "This is a rough estimate. Leave room for slots in the collector, or tabs on the nozzle."
    )
    yield Finding("jet-pumping", "info", result.circuit.working.name, message, running, nearest)
