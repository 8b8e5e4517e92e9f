"""What was read on a built tunnel, in each of its runs at a steady speed."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from tunnel.circuit.chain import Chain
from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Array
from tunnel.measurements.gauges import Gauge


@frozen(eq=False)
class Runs:
    """A column for each gauge, with NaN where it was not read, and likewise for these:

    speed, rpm, frequency, input_power, shaft_power, temperature and barometer.
    """

    columns: Mapping[str | Gauge, Array]

    @property
    def speed(self) -> Array:
        return self.columns["speed"]

    def __getitem__(self, name: str | Gauge) -> Array:
        return self.columns.get(name, np.full(self.speed.size, np.nan))

    def has(self, name: str | Gauge) -> bool:
        return bool(np.isfinite(self[name]).any())

    @property
    def gauges(self) -> list[Gauge]:
        return [name for name in self.columns if isinstance(name, Gauge) and self.has(name)]

    def chosen(self, rows: np.ndarray) -> "Runs":
        return Runs({name: column[rows] for name, column in self.columns.items()})

    def solved(self, circuit: Chain) -> Solution:
        """Solve a circuit at each run's speed, and in its air."""
        fluid, state = circuit.fluid, circuit.fluid.properties
        if self.has("temperature") or self.has("barometer"):
            temperature = np.nan_to_num(self["temperature"], nan=float(state.temperature))
            pressure = np.nan_to_num(self["barometer"], nan=float(state.pressure))
            denser = pressure / state.pressure * state.temperature / temperature
            stated = fluid.density is not None and fluid.is_air
            fluid = evolve(
                fluid,
                temperature=temperature,
                pressure=pressure,
                altitude=None,
                density=state.density * denser if stated else fluid.density,
            )
        return Solution(evolve(circuit, fluid=fluid, speed=self.speed, flow=None, head=None))

    def readings(self) -> "Readings":
        known = {gauge: np.flatnonzero(np.isfinite(self[gauge])) for gauge in self.gauges}
        pressure = np.concatenate([np.empty(0), *(self[one][rows] for one, rows in known.items())])
        where = [gauge for gauge, rows in known.items() for _ in rows]
        run = np.concatenate([np.empty(0, int), *known.values()])
        return Readings(self, run, where, pressure, np.zeros(pressure.size))


def joined(tables: Sequence[Runs]) -> Runs:
    names = dict.fromkeys(name for one in tables for name in one.columns)
    return Runs({name: np.concatenate([one[name] for one in tables]) for name in names})


class Readings(NamedTuple):
    """One entry for each measured pressure."""

    runs: Runs
    run: np.ndarray
    where: list[Gauge]
    pressure: Array
    bias: Array  # a standard error that they all share, as that of a fan's curve

    @property
    def speed(self) -> Array:
        return np.asarray(self.runs.speed[self.run])
