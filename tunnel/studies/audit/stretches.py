"""Cut a circuit at its taps, and find which of the stretches its readings can measure."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from attrs import evolve

from tunnel.circuit.calibration import Calibration
from tunnel.circuit.recording import recorded
from tunnel.measurements.calibration import slopes_at
from tunnel.measurements.gauges import Gauge
from tunnel.measurements.runs import Runs
from tunnel.model.circuit import Circuit, Result

_NOTHING = 1e-3  # in a direction of unit length that no reading sees
_SMALL_SHARE = 0.1  # of the whole loss: our own limit on what may be taken as predicted
Stretch = list[int]  # of placements, in the order of the flow


def measurable(
    result: Result, gauges: Sequence[Gauge], datum: Gauge | None, *, free_datum: bool
) -> tuple[list[Stretch], list[Stretch]]:
    """Return the stretches that the gauges measure, and those that they do not."""
    circuit = result.circuit
    stations = [at for one in (*gauges, *filter(None, [datum])) for at in one.stations(circuit)]
    if any(one.is_tap for one in gauges) and datum is None and not free_datum:
        room = room_station(circuit)
        stations.append(circuit.working_index if room is None else room)
    stretches = [one for one in cut(circuit, stations) if loss_of(result, one) > 0]
    seen = _seen(result, stretches, gauges, datum, free_datum)
    known = [one for one, is_seen in zip(stretches, seen, strict=True) if is_seen]
    others = [one for one in stretches if one not in known]
    # Several that cannot be told apart may still be known together.
    rest = [index for one in others for index in one]
    if len(others) > 1 and _seen(result, [*known, rest], gauges, datum, free_datum)[-1]:
        return [*known, rest], []
    return known, others


def beside_the_fan(result: Result, unknown: Sequence[Stretch]) -> list[int]:
    """Return the parts between the taps that enclose the fans, if nothing else is unmeasured.

    Those taps read the fan's rise less these parts' loss, and cannot tell one from the other. The
    loss is taken as predicted where it is the fan section's own, or is small.
    """
    places, parts = result.circuit.placements, [index for one in unknown for index in one]
    if not all(any(places[index].component.drives for index in one) for one in unknown):
        return []
    ducts = [index for index in parts if not places[index].component.drives]
    is_small = loss_of(result, ducts) <= _SMALL_SHARE * float(result.pressure_loss)
    return parts if is_small else []


def room_station(circuit: Circuit) -> int | None:
    """Return where a loop is open to the room, if the design says."""
    if circuit.kind != "closed":
        return 0
    if circuit.working.component.open_jet:
        return circuit.working_index
    return None if circuit.vent_index is None else circuit.vent_index + 1


def cut(circuit: Circuit, stations: Iterable[int]) -> list[Stretch]:
    """Cut a circuit into the stretches between stations."""
    count = len(circuit.placements)
    if circuit.kind != "closed":
        ends = sorted({0, count, *stations})
    elif ends := sorted({one % count for one in stations}):
        ends.append(ends[0] + count)
    else:
        ends = [0, count]
    return [[index % count for index in range(start, end)] for start, end in pairwise(ends)]


def _seen(
    result: Result,
    stretches: Sequence[Stretch],
    gauges: Sequence[Gauge],
    datum: Gauge | None,
    free: bool,
) -> list[bool]:
    """Say which stretches the gauges measure at one speed.

    A loss that only its Reynolds number tells from another is not measured.
    """
    if not (gauges and stretches):
        return [False] * len(stretches)
    # With no change of density, the pressures are exactly linear in the losses.
    circuit = evolve(result.circuit, compressible=False)
    once = np.array([float(result.speed)])
    readings = Runs({"speed": once, **dict.fromkeys(gauges, once)}).readings()
    groups = [group_of(circuit, one) for one in stretches]
    slopes = slopes_at(circuit, groups, np.ones(len(groups)), readings, datum)[1]
    slopes = slopes / [loss_of(result, one) for one in stretches]
    if free:
        slopes = np.column_stack([slopes, [one.is_tap for one in readings.where]])
    _, singular, directions = np.linalg.svd(slopes)
    blind = directions[np.count_nonzero(singular > _NOTHING) :]
    return [bool(np.linalg.norm(blind[:, index]) < _NOTHING) for index in range(len(stretches))]


def group_of(circuit: Circuit, stretch: Stretch) -> Calibration:
    named = Calibration(applies_to=name_of(circuit, stretch), factor=1.0)
    return recorded(circuit, named, (circuit.placements[index] for index in stretch))


def name_of(circuit: Circuit, stretch: Stretch) -> str:
    names = [circuit.placements[index].name for index in stretch]
    count = len(circuit.placements)
    if len(names) == count > 1:
        return "The whole circuit"
    if any((after - before) % count != 1 for before, after in pairwise(stretch)):
        return "The rest of the circuit"
    return " and ".join(names) if len(names) <= 2 else f"{names[0]} to {names[-1]}"


def loss_of(result: Result, stretch: Stretch) -> float:
    return sum(float(result.stages[index].pressure_loss) for index in stretch)
