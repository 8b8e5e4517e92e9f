"""Whether the tunnel fits its room, and its fan the electrical supply."""

from collections.abc import Iterator

import numpy as np

from tunnel.circuit import extent
from tunnel.circuit.chain import Chain
from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Real
from tunnel.core.findings import WHOLE_CIRCUIT, Check, at_most
from tunnel.core.units import ELECTRICAL, FRACTION, LENGTH, show

_LESS_POWER = "Lower the speed, cut the loss, or bring in a larger supply."


def room_checks(circuit: Chain) -> Iterator[Check]:
    if not circuit.site.has_room:
        return
    needed = extent.room_needed(circuit).size(circuit.plane)
    walked = "the shell and the walking space"
    along = f"{walked}, and free space at both ends" if circuit.kind == "open" else walked
    for side, value, most, counted in zip(
        needed._fields,
        needed,
        extent.room_round(circuit, needed),
        (along, walked, "the shell"),
        strict=True,
    ):
        if np.all(np.isfinite(most)):
            advice = f"The tunnel does not fit the room. This counts the motor, {counted}."
            limits = (at_most(most, "fail", advice),)
            yield Check("site", WHOLE_CIRCUIT, f"The {side} that it needs", value, limits, LENGTH)


def supply_checks(result: Solution) -> Iterator[Check]:
    """Yield the provisional check on the supply, before any fan is chosen."""
    circuit = result.circuit
    if (supply := circuit.site.max_power) is None:
        return
    efficiency = circuit.heat.fan_efficiency * circuit.heat.motor_efficiency
    pressure = result.expected_loss + circuit.fixed_head
    together = show(float(np.mean(efficiency)), FRACTION, 2)
    hopeless = f"No {circuit.fluid.mover} can do it on this supply. {_LESS_POWER}"
    usual = f"with {circuit.fluid.mover} and motor {together} efficient together"
    yield Check(
        "site",
        WHOLE_CIRCUIT,
        f"The electrical input, {usual},",
        pressure * result.fan_flow / efficiency,
        (
            at_most(supply, "warning", f"That is the supply's limit. {_LESS_POWER}"),
            at_most(supply / efficiency, "fail", hopeless),
        ),
        ELECTRICAL,
    )


def input_checks(circuit: Chain, fan: str, input_power: Real | None) -> Iterator[Check]:
    """Yield the check of a chosen fan's electrical input, in W, against the site's supply."""
    if circuit.site.max_power is not None and input_power is not None:
        limit = at_most(
            circuit.site.max_power, "fail", f"That is the supply's limit. {_LESS_POWER}"
        )
        yield Check("site", fan, "The electrical input", input_power, (limit,), ELECTRICAL)
