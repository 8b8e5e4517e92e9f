"""The fans of a circuit, one section after another, and what they give at a shaft speed.

Every `ratio` is a shaft speed over that of a fan's curve.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve, frozen

from tunnel.core.arrays import ROUNDING, Real, Truth
from tunnel.core.cached import cached_property
from tunnel.core.roots import root
from tunnel.core.units import PRESSURE, show
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.interpolation import shape_at
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.performance.section_fans import FanState, Inflow, SectionFans
from tunnel.fans.settings.arrangement import Bank

_FASTEST = 1e4  # over the slowest ratio, for a curve that is stable down to no flow
_SHAPE_PASSES = 8


class Demand(NamedTuple):
    """What a circuit asks of its fans at a test speed, or at each of several."""

    speed: Real
    pressure: Real
    inflows: tuple[Inflow, ...]
    junction_loss: Real = 0.0


def demand_of(duty: Duty) -> Demand:
    """Return the demand of a duty with no circuit, whose air is taken as incompressible."""
    return Demand(0.0, duty.pressure, (Inflow(duty.flow, duty.density),))


@frozen(kw_only=True)
class Running:
    """The fans at work. Flow, pressure and powers are those of all; the rest is the lead fan's."""

    case: str = ""
    speed: float
    flow: float
    pressure: float  # Pa that the circuit asks for
    given: float  # Pa that the fans give: more than is asked, at a fixed speed
    junction_loss: float
    input_power: float | None
    shaft_power: float | None
    duty: Duty  # one lead fan's share of what is asked
    lead: FanState
    states: tuple[FanState, ...]  # of one fan in each section

    @property
    def ratio(self) -> float:
        return self.lead.ratio

    @property
    def inflows(self) -> list[Inflow]:
        """What one fan of each section takes in."""
        return [Inflow(one.flow, one.density, one.inlet_pressure) for one in self.states]

    @property
    def efficiency(self) -> float | None:
        """The air power over the shaft power, so that any pressure to spare counts as lost."""
        power = self.lead.shaft_power
        return power and self.duty.air_power * self.lead.compressibility / power

    @property
    def stall_margin(self) -> float | None:
        margins = (one.stall_margin for one in self.states if one.stall_margin is not None)
        return min(margins, default=None)


@frozen(slots=False)
class FanGroup:
    """The fans of every fan section of a circuit, in flow order."""

    sections: tuple[SectionFans, ...]

    @cached_property
    def lead_index(self) -> int:
        return next(index for index, section in enumerate(self.sections) if not section.fixed_speed)

    @property
    def lead(self) -> SectionFans:
        """The first section whose speed is being set."""
        return self.sections[self.lead_index]

    @property
    def bank(self) -> Bank:
        """The arrangement of all the fans whose speed is being set."""
        stages = sum(section.bank.stages for section in self.sections if not section.fixed_speed)
        return Bank(self.lead.bank.abreast, stages)

    def with_lead(self, **changes: Any) -> "FanGroup":
        """Return the group with another curve or drive for the lead fan, and for those like it."""
        curve = self.lead.curve
        sections = (
            evolve(section, **changes)
            if section.curve is curve and not section.fixed_speed
            else section
            for section in self.sections
        )
        return FanGroup(tuple(sections))

    def _shapes(self, ratio: float) -> list[FanCurve]:
        return [shape_at(section.curve, section.speed_ratio(ratio)) for section in self.sections]

    def supply(self, demand: Demand, ratio: float, shapes: Sequence[FanCurve] = ()) -> Real:
        """Return the total pressure, in Pa, that the fans give at a demand's flow.

        They must `cover` that flow.
        """
        total: Real = 0.0
        for section, shape, inflow in zip(
            self.sections, shapes or self._shapes(ratio), demand.inflows, strict=True
        ):
            total = (
                total
                + section.bank.stages
                * section.pressure(shape, inflow, section.speed_ratio(ratio))[0]
            )
        return total

    def flows(self, ratio: float) -> list[np.ndarray]:
        """Return the points of each section's curve, as flows in m³/s through the whole section."""
        pairs = zip(self.sections, self._shapes(ratio), strict=True)
        return [
            shape.flow * section.speed_ratio(ratio) * section.bank.abreast
            for section, shape in pairs
        ]

    def cover(self, demand: Demand, ratio: float, *, stable: bool = False) -> Truth:
        """Say whether a demand's flow is on every curve, and with `stable` out of stall too."""
        covered: Truth = True
        for section, shape, inflow in zip(
            self.sections, self._shapes(ratio), demand.inflows, strict=True
        ):
            similar = inflow.flow / section.bank.abreast / section.speed_ratio(ratio)
            low = shape.least_stable_flow if stable else shape.flow[0]
            inside = (similar >= low * (1 - ROUNDING)) & (
                similar <= shape.flow[-1] * (1 + ROUNDING)
            )
            covered = covered & inside
        return covered

    def _stable_ratios(self, demand: Demand, shapes: Sequence[FanCurve]) -> tuple[float, float]:
        """Return the speed ratios between which a demand's flow is on every curve, out of stall."""
        low, high = 0.0, np.inf
        for section, shape, inflow in zip(self.sections, shapes, demand.inflows, strict=True):
            if not section.fixed_speed:
                flow, end = float(inflow.flow) / section.bank.abreast, float(shape.flow[-1])
                low = max(low, flow / end)
                high = min(high, flow / max(shape.least_stable_flow, end / _FASTEST))
        return low, high

    def fastest_stable(self, demand: Demand, most: float) -> float:
        """Return the highest speed ratio, up to `most`, that keeps a demand's flow out of stall."""
        return min(most, self._stable_ratios(demand, self._shapes(most))[1])

    def ratio_for(self, demand: Demand) -> float | None:
        """Return the speed ratio at which they meet a demand out of stall, or None if none does."""

        def surplus(ratio: float, shapes: Sequence[FanCurve]) -> float:
            return float(self.supply(demand, ratio, shapes) - demand.pressure)

        ratio = 1.0
        # A fan that is quoted at several speeds changes its shape a little between them.
        for _ in range(
            _SHAPE_PASSES if any(section.curve.speeds for section in self.sections) else 1
        ):
            shapes = self._shapes(ratio)
            low, high = self._stable_ratios(demand, shapes)
            if low > high or surplus(low, shapes) > 0 or surplus(high, shapes) <= 0:
                return None
            ratio = root(partial(surplus, shapes=shapes), low, high, tolerance=1e-13 * low)
        return ratio if self.cover(demand, ratio, stable=True) else None

    def why_missed(self, demand: Demand) -> str:
        """Say why no shaft speed meets a demand, as the end of a sentence."""
        shapes, curve = self._shapes(1.0), self.lead.curve
        low, high = self._stable_ratios(demand, shapes)
        if low > high or not self.cover(demand, low, stable=True):
            return "is off the curve of one of the fans, at any speed of the other"
        if self.supply(demand, low, shapes) > demand.pressure:
            return "lies beyond the end of its curve: the fan is too small"
        most = self.highest_pressure(curve.top_ratio, float(demand.inflows[0].density))
        if not curve.generic and demand.pressure > most:
            return (
                f"is a pressure that the fan cannot reach: it gives {show(most, PRESSURE)} at most"
            )
        return "lies in stall: the fan is too large"

    def highest_pressure(self, ratio: float, density: float) -> float:
        """Return the most total pressure that they give, in Pa, at a speed ratio and a density."""
        return sum(
            section.bank.stages
            * float(shape.pressure.max())
            * section.speed_ratio(ratio) ** 2
            * density
            / shape.density
            for section, shape in zip(self.sections, self._shapes(ratio), strict=True)
        )

    def share(self, demand: Demand) -> Duty:
        """Return one fan's part of the duty that the fans of fixed speed leave to the rest."""
        pairs = zip(self.sections, demand.inflows, strict=True)
        fixed = sum(
            section.state(inflow, 1.0).pressure for section, inflow in pairs if section.fixed_speed
        )
        flow, density, _ = demand.inflows[self.lead_index]
        pressure = (float(demand.pressure) - fixed) / self.bank.stages
        return Duty(float(flow) / self.bank.abreast, pressure, float(density))

    def running(self, demand: Demand, ratio: float, case: str = "") -> Running:
        """Return the fans at work on a demand, at a speed ratio."""
        pairs = zip(self.sections, demand.inflows, strict=True)
        states = tuple(
            section.state(inflow, section.speed_ratio(ratio)) for section, inflow in pairs
        )
        fixed = varied = 0.0
        inputs, shafts = [], []
        for section, state in zip(self.sections, states, strict=True):
            fixed += section.bank.stages * state.pressure * section.fixed_speed
            varied += section.bank.stages * state.pressure * (not section.fixed_speed)
            inputs.append(state.input_power and section.bank.size * state.input_power)
            shafts.append(state.shaft_power and section.bank.size * state.shaft_power)
        lead, asked = states[self.lead_index], float(demand.pressure)
        share = lead.pressure * (asked - fixed) / varied if varied else 0.0
        return Running(
            case=case,
            speed=float(demand.speed),
            flow=float(demand.inflows[0].flow),
            pressure=asked,
            given=fixed + varied,
            junction_loss=float(demand.junction_loss),
            input_power=None if None in inputs else sum(filter(None, inputs)),
            shaft_power=None if None in shafts else sum(filter(None, shafts)),
            duty=Duty(lead.flow, share, lead.density),
            lead=lead,
            states=states,
        )
