"""The objective and the margins of a design, at any values of its freedoms."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from tunnel.circuit.possible import solve_possible
from tunnel.core.arrays import Array, Indices, Real, plain
from tunnel.core.errors import InputError
from tunnel.fans.installation.install import install, with_placeholder_fans
from tunnel.fans.performance.fan_group import FanGroup
from tunnel.model.circuit import Result
from tunnel.model.design import Design
from tunnel.physics.constants import STANDARD_AIR_DENSITY
from tunnel.studies.optimise.constraints import Constraints, Name
from tunnel.studies.optimise.freedoms import Freedom

KEPT = -2e-6  # the least margin that counts as kept
Floors = Mapping[Name, float]  # the margins that are allowed to be negative, and how far


class Points(NamedTuple):
    """The objectives and margins of several designs.

    An impossible one has an infinite objective.
    """

    objective: Array
    margins: dict[Name, Array]

    def shortfall(self, floors: Mapping[Name, Real]) -> Array:
        """Return how far each is from keeping everything."""
        spare = np.array([one - floors.get(name, 0.0) for name, one in self.margins.items()])
        short = -np.minimum(spare - KEPT, 0.0).sum(axis=0)
        return np.where(np.isfinite(self.objective), short, np.inf)

    def best(self, floors: Floors) -> int:
        return int(np.lexsort((self.objective, self.shortfall(floors)))[0])

    def margins_of(self, index: int) -> dict[Name, float]:
        return {name: float(margin[index]) for name, margin in self.margins.items()}


class Problem:
    """An optimiser's problem.

    Each freedom is scaled to run from 0 to 1, and each row of an array is one design.
    """

    def __init__(
        self,
        design: Design,
        freedoms: Sequence[Freedom],
        constraints: Constraints,
        supply: FanGroup | float | None,
        advance: Callable[[int], object],
        basis: str,
    ) -> None:
        self.basis = basis
        self.design, self.freedoms, self.constraints = design, freedoms, constraints
        self._supply, self._advance = supply, advance
        self._start = design.solve()
        self.low, self.high = np.array([freedom[1:] for freedom in freedoms]).T
        self.whole = np.array([design.numeric_spec(freedom.path).whole for freedom in freedoms])

    def values(self, scaled: Array) -> dict[str, Real]:
        values = self.low + np.clip(scaled, 0, 1) * (self.high - self.low)
        values = np.where(self.whole, np.round(values), values)
        return {one.path: plain(value) for one, value in zip(self.freedoms, values.T, strict=True)}

    def at(self, scaled: Array) -> Points:
        """Return the objective and the margins of each design.

        A single design is solved alone, exactly as it will be once it is written.
        """
        rows = np.atleast_2d(scaled)
        self._advance(len(rows))
        points = Points(np.full(len(rows), np.inf), {})
        for kept, (objective, margins) in self._solved(rows):
            points.objective[kept] = objective
            for name, margin in margins.items():
                points.margins.setdefault(name, np.ones(len(rows)))[kept] = margin
        return points

    def _solved(self, rows: Array) -> Iterator[tuple[Indices | int, tuple[Real, dict[Name, Real]]]]:
        def solve(kept: Indices | int) -> tuple[Real, dict[Name, Real]]:
            return self._evaluate(self.design.varied(self.values(rows[kept])).solve())

        if len(rows) > 1 and self._supply is None:  # a fan is put into one design at a time
            with suppress(InputError):  # some values cannot be arrays
                together, kept, _ = solve_possible(solve, len(rows))
                yield from [] if together is None else [(kept, together)]
                return
        for index in range(len(rows)):
            with suppress(InputError):
                yield index, solve(index)

    def _evaluate(self, result: Result) -> tuple[Real, dict[Name, Real]]:
        margins = self.constraints.margins(result)
        if self._supply is None:
            return result.power_on(self.basis) / self._start.power_on(self.basis), margins
        objective, criteria = -float(result.speed / self._start.speed), self.design.selection
        if not isinstance(self._supply, FanGroup):
            # A fan that fits as drawn: only its junction is known, and the usual efficiency.
            drawn = with_placeholder_fans(result.circuit)
            demand = drawn.demand(result, float(result.excess(self.basis)))
            shaft_power = (
                demand.pressure * demand.inflows[0].flow / result.circuit.heat.fan_efficiency
            )
            return objective, margins | {Name("motor"): 1 - float(shaft_power) / self._supply}
        fans = self._supply
        installation = install(result.circuit, fans.sections, criteria)
        installed, ratio = installation.solve(), fans.lead.curve.set_ratio
        demand = installation.demand(installed, float(installed.excess(self.basis)))
        # Off a curve its nearest end stands in, while the two flow margins lead back onto it.
        surplus = float(fans.supply(demand, ratio) - demand.pressure)
        margins[Name("fan pressure")] = surplus / fans.highest_pressure(1.0, STANDARD_AIR_DENSITY)
        for number, (section, inflow) in enumerate(zip(fans.sections, demand.inflows, strict=True)):
            flow = float(inflow.flow) / section.bank.abreast / section.speed_ratio(ratio)
            most = float(section.curve.flow[-1])
            least = section.curve.least_stable_flow * (1 + criteria.stall_margin)
            margins[Name("stall margin", detail=str(number))] = (flow - least) / most
            margins[Name("end of the fan's curve", detail=str(number))] = 1 - flow / most
        return objective, margins
