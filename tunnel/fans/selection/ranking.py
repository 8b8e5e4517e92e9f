"""The order of the fans that pass."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tunnel.fans.selection.candidate import Candidate
from tunnel.fans.selection.energy import economics
from tunnel.fans.settings.cost import Cost, Usage

_DIGITS = 10  # so that the same fan, reached in two ways, ties
# Our own rule: with no price to weigh it, less than this does not pay for the rebuilding.
LEAST_SAVING = 0.05


class Ranking(NamedTuple):
    """The order of fans: those that break no rule first, and among those the cheapest to own.

    That is by life-cycle cost where it is known, then by yearly energy, then by electrical input.
    """

    usage: Sequence[Usage] = ()
    cost: Cost | None = None

    def figures(self, fan: Candidate) -> dict[str, float | None]:
        money = economics(fan, self.usage, self.cost)
        return {
            "life_cycle_cost": money.life_cycle_cost,
            "yearly_energy": money.yearly_energy,
            "input_power": fan.input_power,
        }

    def key(self, fan: Candidate) -> tuple[float, ...]:
        """Return what to sort by, least first."""
        failed, warned = (
            len({one.rule for one in fan.broken_rules if one.level == level})
            for level in ("fail", "warning")
        )
        cost, *energies = (math.inf if one is None else one for one in self.figures(fan).values())
        if fan.changes or fan.is_another_type:
            energies = [one / (1 - LEAST_SAVING) for one in energies]
        figures = (float(f"{one:.{_DIGITS}g}") for one in (cost, *energies))
        return fan.input_power is None, failed, warned, *figures, fan.pressure

    def basis(self, fan: Candidate | None) -> str:
        """Return the name of the figure that puts this fan first."""
        figures = self.figures(fan) if fan else {}
        return next((name for name, one in figures.items() if one is not None), "input_power")
