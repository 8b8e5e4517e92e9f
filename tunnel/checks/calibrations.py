"""What each calibration covers, and what has changed since it was measured."""

from collections.abc import Iterator

import numpy as np

from tunnel.circuit.calibration import Calibration, found_again
from tunnel.circuit.chain import Chain
from tunnel.core.findings import WHOLE_CIRCUIT, Finding
from tunnel.core.units import show


def calibration_findings(circuit: Chain) -> Iterator[Finding]:
    for calibration in circuit.calibrations:
        source = f", from {calibration.source}" if calibration.source else ""
        factor, record = show(float(np.mean(calibration.factor)), digits=3), calibration.record
        message = (
            f"Calibrated: losses of {calibration.applies_to} are multiplied by {factor}{source}."
        )
        if record.method not in (None, circuit.method):
            message += f" They stay as measured, by method {record.method}."
        yield Finding("calibration", "info", WHOLE_CIRCUIT, message)
        yield from (
            _changed(circuit, calibration) if calibration.parts else _blind(circuit, calibration)
        )


def _changed(circuit: Chain, calibration: Calibration) -> Iterator[Finding]:
    present = {place.name for place in circuit.placements}
    for name in _missing(circuit, calibration):
        if name in present:
            message = (
                "It has changed since it was measured, so its calibration no longer applies. It "
                "has its predicted loss and band."
            )
            yield Finding("calibration", "warning", name, message)
        else:
            yield Finding("calibration", "info", name, "It was measured, and is no longer there.")


def _missing(circuit: Chain, record: Calibration) -> list[str]:
    pairs = zip(record.parts, found_again(record, circuit.placements), strict=True)
    return [part.name for part, index in pairs if index is None]


def _blind(circuit: Chain, calibration: Calibration) -> Iterator[Finding]:
    """Yield what has changed under a calibration that records no parts.

    The design is compared with its file.
    """
    record = calibration.as_read
    if record is None:
        return
    measured = set(found_again(record, circuit.placements))
    changed = [
        place.name
        for index, place in enumerate(circuit.placements)
        if index not in measured and circuit.calibration_of(place) is calibration
    ]
    advice = "This calibration does not record what it measured: fit it again."
    for name in changed:
        message = (
            f"It has changed, but still takes the factor on {calibration.applies_to}. {advice}"
        )
        yield Finding("calibration", "warning", name, message)
    if record.method != circuit.method:
        message = (
            f"The method has changed, and the file's own is taken as that of the fit. {advice}"
        )
        yield Finding("calibration", "warning", WHOLE_CIRCUIT, message)
