"""What each remedy gains, alone; and a plan of them, each on top of those before it."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from tunnel.circuit.scatter import Scatter, percentiles
from tunnel.core.errors import InputError
from tunnel.core.records import Record
from tunnel.fans.operation.tolerance import CURVE_TOLERANCE
from tunnel.fans.settings.cost import KILOWATT_HOUR
from tunnel.model.circuit import Result
from tunnel.model.design import Design
from tunnel.model.forms import with_forms_of
from tunnel.model.turbulence_target import Target
from tunnel.studies.advise.flow_effects import flow_effect, harms_the_flow, stalls_ended
from tunnel.studies.advise.options import NEW_FAN, Option, circuit_options, fan_options
from tunnel.studies.advise.state import State

_WORTH_SAYING = 0.001  # a share of the air power
_WORTH_DOING = 0.015  # a share of today's input
_MOST_STEPS = 10


@frozen(kw_only=True, eq=False)
class Remedy(Record):
    """One change to a tunnel, with what it saves and what it costs."""

    name: str
    """The short name by which a price is put on it."""
    remedy: str
    """What to do, as an instruction."""
    power_saved: float
    """The air power saved, in W. For a fan, it is the air power that would cut the input alike."""
    saving_band: tuple[float, float]
    """The 5th and the 95th percentile of that saving, in W."""
    share: float
    """That saving, as a fraction of today's air power."""
    input_saved: float | None
    """The electrical input saved, in W."""
    speed_gain: float | None
    """The speed gained on today's fan and motor, in m/s."""
    yearly_energy_saved: float | None
    """The energy saved in a year's use, in J."""
    yearly_saving: float | None
    """The money saved in a year's use."""
    price: float | None
    """The price that the user gave for it."""
    payback: float | None
    """The time in which the saving repays the price, in years."""
    worth: float | None
    """The most that it is worth paying: the present value of the savings."""
    added_length: float
    """The length that it adds to the tunnel, in m."""
    turbulence_change: float
    """The fractional change in the axial turbulence."""
    turbulence: float | None
    """The axial turbulence after it, or None if no estimate holds."""
    cost: str
    """Its other drawbacks, in words."""


class Plan(NamedTuple):
    """The remedies to carry out, with the tunnel before and after them."""

    steps: list[Remedy]
    before: State
    after: State


def plan(start: State, target: Target, first: Sequence[Option] = ()) -> Plan:
    """Plan the remedies, each on top of those before it.

    The `first` are carried out whatever they cost, as a turbulence target needs.
    No part is rebuilt twice. The fan comes last, to be matched to the circuit that results.
    """
    state, steps, rebuilt = start, list[Remedy](), set[str]()
    least = max(_WORTH_DOING * (start.input_power or 0), 0.0)
    whole = start.whole_air_power
    for option in first:
        state = option.after
        rebuilt.update(option.rebuilt)
        steps.append(appraised(option))
    for offered in (partial(circuit_options, alone=False, spared=rebuilt), fan_options):
        while len(steps) < _MOST_STEPS and NEW_FAN not in (done := {one.name for one in steps}):
            fresh = (
                one for one in offered(state) if not (one.name in done or one.rebuilt & rebuilt)
            )
            if (step := _next_step(fresh, least, target)) is None:
                break
            state = step[0].after
            rebuilt.update(step[0].rebuilt)
            steps.append(evolve(step[1], share=step[1].power_saved / whole))
    return Plan(steps, start, state)


def _next_step(
    options: Iterable[Option], least: float, target: Target
) -> tuple[Option, Remedy] | None:
    """Return the remedy that pays back soonest, of those with a price, or else that saves most."""

    def order(option: Option) -> tuple[float, float]:
        price, share = option.price, _share_saved(option)
        return np.inf if price is None else price / share, -share

    large = [one for one in options if _share_saved(one) * (one.before.input_power or 0) > least]
    for option in sorted(large, key=order):
        if not does_harm(option, target) and option.after.input_power is not None:
            advice = appraised(option)
            pays = advice.price is None or advice.worth is None or advice.price <= advice.worth
            if pays and (advice.input_saved or 0) + (advice.yearly_energy_saved or 0) > 0:
                return option, advice
    return None


def does_harm(option: Option, target: Target) -> bool:
    """Say whether a remedy raises the turbulence or the noise, or fails a check that was passed."""
    harms = harms_the_flow(option.before.result, option.after.result, target)
    return harms or _is_too_loud(option) or bool(_new_findings(option, ("fail",)))


def appraised(option: Option) -> Remedy:
    """Return what an option saves, and what it costs."""
    before, after, cost = option.before, option.after, option.before.design.cost
    saved, effect = _air_saved(option), flow_effect(before.result, after.result)
    remarks = [option.cost, stalls_ended(before.result, after.result), effect.remark]
    if rules := _new_findings(option, ("warning", "fail")):
        remarks.append(f"It raises a new finding: {', '.join(rules)}.")
    if _is_too_loud(option):
        remarks.append("It is louder, and beyond the limit on the noise.")
    energy, price = _less(before.yearly_energy, after.yearly_energy), option.price
    yearly = None if energy is None or cost is None else energy / KILOWATT_HOUR * cost.energy_price
    return Remedy(
        name=option.name,
        remedy=option.what,
        power_saved=saved,
        saving_band=_band(option, saved),
        share=saved / before.whole_air_power,
        input_saved=_less(before.input_power, after.input_power),
        speed_gain=_less(after.top_speed, before.top_speed),
        yearly_energy_saved=energy,
        yearly_saving=yearly,
        price=price,
        payback=price / yearly if price is not None and yearly and yearly > 0 else None,
        worth=None if yearly is None or cost is None else cost.present_value(yearly),
        added_length=option.added_length,
        turbulence_change=effect.change,
        turbulence=effect.new,
        cost=" ".join(filter(None, remarks)),
    )


def _is_too_loud(option: Option) -> bool:
    loudness = option.before.loudness
    return loudness is not None and loudness.is_harmed(option.before.plant, option.after.plant)


def _new_findings(option: Option, levels: Sequence[str]) -> list[str]:
    def raised(state: State) -> set[tuple[str, str]]:
        return {(one.rule, one.component) for one in state.result.findings if one.level in levels}

    return sorted({rule for rule, _ in raised(option.after) - raised(option.before)})


def _band(option: Option, saved: float) -> tuple[float, float]:
    """Return the 5th and the 95th percentile of a saving, in W.

    Only the parts that change count, and those that share a correlation share its error.
    """
    before, after = option.before.result, option.after.result
    if option.is_of_the_fan:
        spread = (CURVE_TOLERANCE.high - 1) * (option.before.whole_air_power - saved)
        return saved - spread, saved + spread
    old, new = _losses(before), _losses(after)
    kept = {name for name in old if math.isclose(old[name], new.get(name, -1), rel_tol=1e-3)}
    samples = np.zeros(1)
    for sign, result in ((1, before), (-1, after)):
        samples = samples + sign * sum(Scatter(result).parts_by_name(kept), 0.0)
    low, median, high = percentiles(samples * float(before.air_power / before.pressure_loss))
    return saved + low - median, saved + high - median


def _losses(result: Result) -> dict[str, float]:
    return {part.stage.passage.place.name: float(part.expected_loss) for part in result.built}


def worthwhile(state: State, *, of_the_fan: bool = True) -> list[Option]:
    """Return the remedies that save, the largest saving first.

    Savings do not add: two remedies may act on the same loss.
    """
    options = [*circuit_options(state), *(fan_options(state) if of_the_fan else ())]
    saving = [one for one in options if _share_saved(one) > _WORTH_SAYING]
    return sorted(saving, key=_air_saved, reverse=True)


def _share_saved(option: Option) -> float:
    """Return the share saved. A fan's is of the yearly energy: an inverter saves at part speed."""
    before = option.before
    share = _air_saved(option) / before.whole_air_power
    if option.is_of_the_fan and before.yearly_energy:
        return (_less(before.yearly_energy, option.after.yearly_energy) or 0) / before.yearly_energy
    return share


def _air_saved(option: Option) -> float:
    before, after = option.before, option.after
    if option.is_of_the_fan:
        share = (_less(before.input_power, after.input_power) or 0.0) / (before.input_power or 1.0)
        return share * before.whole_air_power
    return before.air_power - after.air_power


def _less(before: float | None, after: float | None) -> float | None:
    return None if before is None or after is None else before - after


def design_after(design: Design, after: Design) -> tuple[Design, list[str]]:
    """Return the changed design, with its cases and tolerances.

    The names of any that no longer apply come with it.
    """
    drive = {key: getattr(design.circuit, key) for key in ("speed", "flow", "head")}
    circuit = with_forms_of(design.circuit, evolve(after.circuit, **drive))
    written, dropped = evolve(after, circuit=circuit), []
    for case in design.cases:
        try:
            written = evolve(written, cases=(*written.cases, case))
        except InputError:
            dropped.append(f"the case {case.name}")
    for tolerance in design.tolerances:
        dropped.append(f"the tolerance on {tolerance.key}")
        with suppress(InputError):
            if written.value_of(tolerance.key) is not None:
                written = evolve(written, tolerances=(*written.tolerances, tolerance))
                dropped.pop()
    return written, dropped
