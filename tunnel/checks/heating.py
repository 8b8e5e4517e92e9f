"""Whether a circuit stays within its limit on the temperature rise."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve

from tunnel.circuit.basis import METHOD
from tunnel.circuit.chain import Chain
from tunnel.circuit.heat import HeatBalance, warming
from tunnel.circuit.solution import Solution
from tunnel.core.findings import WHOLE_CIRCUIT, Check, Finding, Limit, at_most
from tunnel.core.units import CONDUCTANCE, HEAT, TEMPERATURE_RISE, show

HEATING = "heating"


def provisional_heating_checks(result: Solution) -> Iterator[Check]:
    """Yield the checks on the heat before a fan is known.

    A circuit that passes its limit even on the method's sum gets a warning. One that passes it
    only on the expected loss gets a remark, since the fan's own efficiency will decide.
    """
    if result.circuit.kind == "line":
        return
    limit = result.circuit.heat.limit
    is_certain = least_heat(result).rise > limit
    for check in heating_checks(result.circuit, result.heat):
        if np.ndim(is_certain) or is_certain:
            yield evolve(check, applies=is_certain)
        else:
            advice = "It is too near to tell without the fan. Allow for some cooling."
            yield evolve(check, limits=(at_most(limit, "info", advice),))


def least_heat(result: Solution) -> HeatBalance:
    """Return the balance on the method's sum, which is the least that a built circuit loses."""
    return result.heat_under(result.assumed_heat_load(METHOD))


def heating_checks(circuit: Chain, balance: HeatBalance) -> Iterator[Check]:
    """Yield the check on the steady rise, if the circuit has one."""
    if circuit.kind == "line" or not balance.settles:
        return
    limit = circuit.heat.limit
    excess = max(float(np.max(balance.surplus(limit))), 0.0)
    is_air = circuit.fluid.is_air
    advice = (
        f"The heat load is {show(np.max(balance.heat_load), HEAT, 3)}, and "
        f"{'walls and air exchange' if is_air else 'the walls'} "
        f"shed {show(np.min(balance.conductance), CONDUCTANCE, 3)}. Remove "
        f"{show(excess, HEAT, 3)} more with a cooler{' or a vent' * is_air}, "
        "or keep the runs short."
    )

    def soon(_: float) -> str:
        return warming(balance, circuit)

    unsteady = not (balance.has_steady_rise or circuit.array_shape)
    limits = (Limit("warning", advice, high=limit, wording=soon if unsteady else None),)
    subject = "Steady temperature rise"
    yield Check(HEATING, WHOLE_CIRCUIT, subject, balance.rise, limits, TEMPERATURE_RISE)


def unbounded_heating(circuit: Chain, balance: HeatBalance) -> Iterator[Finding]:
    """Yield a warning if nothing at all removes the heat."""
    if not balance.settles:
        load = show(np.max(balance.uncooled_load), HEAT, 3)
        message = (
            f"Nothing removes {load} of heat, so the {circuit.fluid.noun} never stops warming. "
            "Add a cooler."
        )
        yield Finding(HEATING, "warning", WHOLE_CIRCUIT, message)
