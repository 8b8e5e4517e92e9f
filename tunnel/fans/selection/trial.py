"""Try one fan: on each drive and at each blade angle, against the duty and the limits."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
from attrs import evolve

from tunnel.circuit.chain import Chain
from tunnel.core.arrays import ROUNDING
from tunnel.core.errors import InputError
from tunnel.core.units import FLOW, PRESSURE, show
from tunnel.fans.curves.interpolation import settings_of, shape_at
from tunnel.fans.drives import sizing as drives
from tunnel.fans.drives.drive import Drive
from tunnel.fans.drives.frequency import mains_ratio
from tunnel.fans.installation.install import install
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.operation.margin import with_margin_for
from tunnel.fans.performance.fan_group import Demand, FanGroup
from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.selection.limits import Fault, faults
from tunnel.fans.selection.requirements import demand_with_margin
from tunnel.fans.selection.selection import Outcome, Rejection
from tunnel.fans.settings.criteria import Criteria
from tunnel.fans.settings.supply import Supply

_LOAD_SAMPLES = 9
_SLIP_ALLOWANCE = 1.1  # the smallest motors turn a tenth slower than the largest


def try_in(
    cases: Mapping[str, Chain], fans: FanGroup, criteria: Criteria, confidence: float | None
) -> list[Outcome]:
    """Install the fans and judge them. A `confidence` sets the margin anew for each fan."""
    try:
        installed = {
            name: install(circuit, fans.sections, criteria) for name, circuit in cases.items()
        }
        if confidence is not None:
            asked = evolve(criteria, margin=None, confidence=confidence)
            criteria = with_margin_for(asked, fans, installed)
        demands = {
            name: demand_with_margin(one, criteria.margin) for name, one in installed.items()
        }
    except InputError as error:
        return [Rejection(fans.lead.curve, (Fault(str(error)),))]
    return judge(fans, demands, criteria, installed)


def judge(
    fans: FanGroup,
    demands: Mapping[str, Demand],
    criteria: Criteria,
    cases: Mapping[str, Installation],
) -> list[Outcome]:
    """Try the fans on each drive. Of the blade angles that pass, keep that of least input."""
    curve = fans.lead.curve
    if curve.warnings:
        return [Rejection(curve, tuple(Fault(warning) for warning in curve.warnings))]
    settings = [fans.with_lead(curve=setting) for setting in settings_of(curve)]
    passed, rejected = [], []
    for candidate in (
        one for setting in settings for one in drive_options(setting, demands, criteria, cases)
    ):
        missed = tuple(faults(candidate, criteria))
        if missed and (curve.generic or not all(fault.slight for fault in missed)):
            rejected.append(Rejection(curve, missed, candidate))
        else:
            passed.append(
                evolve(candidate, concessions=tuple(one.finding(curve.name) for one in missed))
            )
    if not (passed or rejected):
        return [Rejection(curve, (Fault(_why_not(settings[-1], demands)),))]
    passed.sort(
        key=lambda fan: (
            len(fan.concessions),
            fan.top.ratio > curve.top_ratio,
            fan.input_power or 0,
        )
    )
    if curve.pitches:  # the best angle on each kind of drive
        passed = list({fan.variable: fan for fan in reversed(passed)}.values())
    return [*passed] or [*rejected]


def drive_options(
    fans: FanGroup,
    demands: Mapping[str, Demand],
    criteria: Criteria,
    cases: Mapping[str, Installation],
) -> Iterator[Candidate]:
    """Yield the fans on each drive with which they meet every demand."""
    curve, supply = fans.lead.curve, criteria.supply.at(one.circuit for one in cases.values())

    def candidate(ratios: Mapping[str, float], drive: Drive | None, variable: bool) -> Candidate:
        drive = drive and drives.with_quoted_efficiency(drive, curve)
        driven = fans.with_lead(drive=drive)
        points = tuple(driven.running(demands[case], ratio, case) for case, ratio in ratios.items())
        return Candidate(
            group=driven,
            supply=supply,
            variable=variable,
            points=points,
            cases=cases,
            margin=criteria.margin,
        )

    def sizing_power(ratios: Mapping[str, float]) -> float:
        load = highest_load(fans, demands, ratios, criteria.margin)
        return load * motor_allowance(demands, criteria, supply)

    needed = {case: ratio for case, demand in demands.items() if (ratio := fans.ratio_for(demand))}
    if criteria.drive != "direct" and len(needed) == len(demands):
        drive = drives.quoted_drive(curve, supply, inverter=True)
        if drive is None and curve.power is not None:
            drive = drives.variable_drive(
                sizing_power(needed), curve.rpm, max(needed.values()), supply
            )
        yield candidate(needed, drive, variable=True)
    if criteria.drive == "variable":
        return

    def meets(ratio: float) -> bool:
        return all(
            fans.cover(demand, ratio, stable=True)
            and fans.supply(demand, ratio) >= demand.pressure * (1 - ROUNDING)
            for demand in demands.values()
        )

    if curve.motor_power is not None or curve.power is None:
        if meets(ratio := mains_ratio(curve, supply)):
            yield candidate(
                dict.fromkeys(demands, ratio),
                drives.quoted_drive(curve, supply, inverter=False),
                False,
            )
        return

    def is_near(ratio: float) -> bool:
        """Say whether a fixed speed is worth trying.

        Where an inverter is allowed, a generic fan far too fast for its duty is not.
        """
        if len(needed) < len(demands):
            return True
        least = max(needed.values())
        most = least * math.sqrt(1 + criteria.max_surplus) * _SLIP_ALLOWANCE
        return ratio >= least and (ratio <= most or criteria.drive == "direct" or not curve.generic)

    for drive in drives.fixed_drives(
        curve, meets, lambda ratio: sizing_power(dict.fromkeys(demands, ratio)), supply, is_near
    ):
        yield candidate(dict.fromkeys(demands, drive.rated_ratio), drive, variable=False)


def motor_allowance(demands: Mapping[str, Demand], criteria: Criteria, supply: Supply) -> float:
    """Return a motor's output over the highest load: its margin, or what a cold start takes."""
    densest = max(float(one.inflows[0].density) for one in demands.values())
    return max(1 + criteria.motor_margin, (supply.cold_density or 0.0) / densest)


def highest_load(
    fans: FanGroup, demands: Mapping[str, Demand], ratios: Mapping[str, float], margin: float
) -> float:
    """Return the most shaft power at top speed, in W.

    It is sought from the hardest case to the easiest one with no margin.
    """
    top, abreast = max(ratios.values()), fans.bank.abreast
    inflows = {case: demand.inflows[fans.lead_index] for case, demand in demands.items()}
    similar = [float(inflows[case].flow) / abreast / ratio for case, ratio in ratios.items()]
    shape = shape_at(fans.lead.curve, top)
    freest = max(similar) * math.sqrt(1 + margin)
    flows = np.clip(np.linspace(min(similar), freest, _LOAD_SAMPLES), *shape.span)
    densest = max(float(inflow.density) for inflow in inflows.values())
    return float(np.max(shape.power_at(flows))) * top**3 * densest / shape.density


def _why_not(fans: FanGroup, demands: Mapping[str, Demand]) -> str:
    for case, demand in demands.items():
        named = f"{case}, " if len(demands) > 1 else ""
        asked = f"{named}{show(demand.inflows[0].flow, FLOW)} at {show(demand.pressure, PRESSURE)}"
        if fans.ratio_for(demand) is None:
            return f"{asked} {fans.why_missed(demand)}"
    return "no motor speed meets the duty without an inverter"
