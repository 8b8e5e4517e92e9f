"""Where a fan meets its circuit. A maker rates a fan between its own inlet and its own outlet."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from attrs import frozen

from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Real, plain
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.similarity import tip_speed
from tunnel.fans.installation.system_effect import Effect, Port, inlet_effects, outlet_effects
from tunnel.fans.performance.section_fans import Inflow
from tunnel.physics.losses import steps

DISCHARGE = "The fan's jet, into the room"
SYSTEM_EFFECT = "System effect"


class Resistance(NamedTuple):
    """A loss of `k` times the dynamic pressure in `area`."""

    name: str
    k: float
    area: float


def step(name: str, before: float, after: float) -> Resistance:
    """Return the resistance of a sudden change between two areas in m²."""
    law = steps.borda if after > before else steps.vena_contracta
    narrow = min(before, after)
    return Resistance(name, float(law.formula(narrow / max(before, after)).total), narrow)


def swirl_loss(curve: FanCurve) -> float | None:
    """Return the pressure, in Pa, that is left in the swirl behind a lone rotor.

    It follows from Euler's equation at the best point.
    """
    hub_ratio = curve.build.hub_ratio
    if curve.rpm is None or curve.diameter is None or curve.power is None or hub_ratio is None:
        return None
    best = curve.best_point
    work = float(curve.power_at(best.flow)) / (best.flow * curve.density)
    tip_swirl = work / tip_speed(curve.diameter, curve.rpm)
    # The mean square of a free vortex over the annulus, in units of its square at the tip.
    mean_square = 2 * math.log(1 / hub_ratio) / (1 - hub_ratio**2)
    return curve.density / 2 * tip_swirl**2 * mean_square


@frozen(kw_only=True)
class Junction:
    """Where one fan section meets its circuit. Areas, in m², are of all its fans side by side."""

    index: int  # of the placement whose air the fans take
    inlet_area: float
    outlet_area: float
    resistances: tuple[Resistance, ...] = ()
    scroll: bool = False
    bell: int | None = None  # a drawn inlet, whose loss the fan's curve already holds
    exit: int | None = None  # a drawn exit, through which the fan blows straight into the room
    estimates_effect: bool = False
    inlet_assumed: bool = False  # a scroll on a duct, whose own inlet is not stated

    def port(self, inflow: Inflow, area: float) -> Port:
        velocity = inflow.flow / area
        return Port(area, velocity, inflow.density / 2 * velocity**2)

    def effects(self, solution: Solution, inflow: Inflow) -> Iterator[Effect]:
        if self.estimates_effect:
            inlet, outlet = (
                self.port(inflow, area) for area in (self.inlet_area, self.outlet_area)
            )
            yield from inlet_effects(solution, self.index, inlet, scroll=self.scroll)
            yield from outlet_effects(solution, self.index, outlet, scroll=self.scroll)

    def losses(self, solution: Solution, inflow: Inflow) -> Iterator[tuple[str, Real]]:
        for name, k, area in self.resistances:
            yield name, k * self.port(inflow, area).dynamic_pressure
        if self.scroll:  # only a scroll's effects have figures
            yield from ((SYSTEM_EFFECT, one.loss) for one in self.effects(solution, inflow))
        if self.exit is not None:
            yield DISCHARGE, self.port(inflow, self.outlet_area).dynamic_pressure

    def bell_loss(self, solution: Solution) -> Real:
        return 0.0 if self.bell is None else solution.stages[self.bell].pressure_loss

    def exit_loss(self, solution: Solution) -> Real:
        """Return the exit's loss, in Pa, that the fan's own jet replaces.

        Any more, as of a guard, stays.
        """
        if self.exit is None:
            return 0.0
        stage = solution.stages[self.exit]
        return plain(np.minimum(stage.pressure_loss, stage.passage.inlet.dynamic_pressure))
