"""Where one more tap would settle most."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tunnel.circuit.scatter import Scatter
from tunnel.measurements.gauges import Gauge
from tunnel.model.circuit import Result
from tunnel.studies.audit.stretches import Stretch, cut

_FAULT = 0.3  # an estimate of how far age may move any part's loss, beside its own band
_PLANNED_TAPS = 8
_WORTH_A_TAP = 0.02  # a share of the circuit's loss


class Tap(NamedTuple):
    gauge: Gauge
    before: Stretch  # the two stretches into which it cuts one
    after: Stretch
    settles: float  # the doubt that it removes, as a standard error


def planned_taps(result: Result) -> list[Gauge]:
    """Return the taps that an audit should read.

    They stand on either side of each fan, ahead of the test section, and where they settle most
    doubt.
    """
    circuit, variances = result.circuit, doubts(result)
    ends = (Gauge("inlet"), Gauge("outlet"))
    gauges = [end._replace(part=fan.name) for fan in circuit.fans for end in ends]
    gauges.append(Gauge("inlet", part=circuit.placements[circuit.working_index].name))
    while len(gauges) < _PLANNED_TAPS:
        stations = [at for one in gauges for at in one.stations(circuit)]
        if (tap := best_tap(result, cut(circuit, stations), variances)) is None:
            break
        gauges.append(tap.gauge)
    return gauges


def doubts(result: Result) -> np.ndarray:
    """Return the variance of each part's loss, in Pa², before anything is measured."""
    parts = zip(Scatter(result).parts_by_name(), result.stages, strict=True)
    return np.array([np.var(one) + (_FAULT * stage.pressure_loss) ** 2 for one, stage in parts])


def best_tap(result: Result, stretches: Sequence[Stretch], variances: np.ndarray) -> Tap | None:
    """Return the tap that would settle most, if one is worth adding.

    A stretch's total is known, so the doubt is in how it divides.
    """
    places, options = result.circuit.placements, []
    for stretch in stretches:
        whole = variances[stretch].sum()
        for split, ahead in enumerate(np.cumsum(variances[stretch])[:-1] if whole else (), 1):
            gauge = Gauge("outlet", part=places[stretch[split - 1]].name)
            settles = float(np.sqrt(max(ahead * (whole - ahead) / whole, 0.0)))
            options.append(Tap(gauge, stretch[:split], stretch[split:], settles))
    best = max(options, key=lambda one: one.settles, default=None)
    return best if best and best.settles > _WORTH_A_TAP * result.pressure_loss else None
