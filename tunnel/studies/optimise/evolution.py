"""A global search: differential evolution, "current to p-best" (Zhang and Sanderson, 2009).

scipy's own has one population. Here each set of constraints has its own, and a generation of
them all is one call of the solver.
"""

from collections.abc import Sequence

import numpy as np

from tunnel.core.arrays import Array
from tunnel.studies.optimise.constraints import Name
from tunnel.studies.optimise.problem import Floors, Points, Problem

_MEMBERS = (24, 80)
_MEMBERS_PER_FREEDOM = 6
_MOST_GENERATIONS = 200
_PATIENCE = 15  # generations in which the best must gain
_GAIN = 3e-3
_ELITE = 0.15  # a share of a population
_WEIGHTS = (0.4, 0.9)
_CROSSOVER = 0.9
_FIRST_SPREAD = 0.35  # the widest, as a share of each range
_STEP = 1e-5
_PROJECTIONS = 12
_NEARLY_CLOSED = 1e-3  # m: the polish takes up the rest
_CLOSURE = [
    Name("closure", detail=f"{way} {side}")
    for way in ("along", "across")
    for side in ("under", "over")
]


class _Closer:
    """A mover of designs until their loop closes, which random dimensions never do."""

    def __init__(self, problem: Problem, start: Array) -> None:
        self._problem, self._start = problem, start
        steps = np.where(start + _STEP > 1, -_STEP, _STEP)
        gaps = self._gaps(problem.at(np.vstack([start, start + np.diag(steps)])))
        self._gap = gaps[0]
        self._slopes = np.round((gaps[1:] - gaps[0]) / steps[:, None], 3)
        self._inverse = np.linalg.pinv(self._slopes)

    @staticmethod
    def _gaps(points: Points) -> Array:
        margins = [points.margins.get(name, np.zeros(points.objective.size)) for name in _CLOSURE]
        return np.column_stack([margins[0] - margins[1], margins[2] - margins[3]]) / 2

    def _moved(self, scaled: Array, gaps: Array) -> Array:
        for _ in range(_PROJECTIONS):
            moved = np.clip(scaled - gaps @ self._inverse, 0, 1)
            scaled, gaps = moved, gaps + (moved - scaled) @ self._slopes
        return scaled

    def solved(self, scaled: Array) -> tuple[Array, Points]:
        scaled = self._moved(scaled, self._gap + (scaled - self._start) @ self._slopes)
        points = self._problem.at(scaled)
        gaps = self._gaps(points)
        if self._slopes.any() and np.median(np.abs(gaps).max(axis=1)) > _NEARLY_CLOSED:
            scaled = self._moved(scaled, gaps)
            points = self._problem.at(scaled)
        return scaled, points


def evolve_from(
    problem: Problem, start: Array, terms: Sequence[Floors], seed: int
) -> list[tuple[Array, bool]]:
    """Return the best design on each of the `terms`, and whether it keeps them."""
    random, closer = np.random.default_rng(seed), _Closer(problem, start)
    count = int(np.clip(_MEMBERS_PER_FREEDOM * start.size, *_MEMBERS))
    shape = (len(terms), count, start.size)
    named = {name for one in terms for name in one}
    floors = {name: np.repeat([one.get(name, 0.0) for one in terms], count) for name in named}
    floors |= {name: floors.get(name, np.zeros(1)) - _NEARLY_CLOSED for name in _CLOSURE}

    def judged(trials: Array) -> Array:
        """Return each design, followed by its shortfall and its objective."""
        scaled, points = closer.solved(trials.reshape(-1, start.size))
        columns = [scaled, points.shortfall(floors), points.objective]
        return np.column_stack(columns).reshape(*shape[:2], -1)

    # From near the start, where most designs are possible, to anywhere at all.
    spread = np.linspace(0, _FIRST_SPREAD, count)[:, None]
    first = np.clip(start + spread * random.normal(size=shape), 0, 1)
    first[:, -count // 4 :] = random.random(first[:, -count // 4 :].shape)
    members, history = judged(first), []
    for _ in range(_MOST_GENERATIONS):
        order = np.lexsort((members[..., -1], members[..., -2]))
        members = np.take_along_axis(members, order[..., None], 1)
        history.append(members[:, 0].copy())
        if history[_PATIENCE:] and np.allclose(
            history[-1][:, -2:], history[-1 - _PATIENCE][:, -2:], rtol=_GAIN, atol=0
        ):
            break
        trials = judged(_trials(members[..., :-2], random))
        (short, cost), (old_short, old_cost) = (one[..., -2:].T for one in (trials, members))
        better = (short < old_short) | ((short == old_short) & (cost <= old_cost))
        members = np.where(better.T[..., None], trials, members)
    return [(best[:-2], bool(best[-2] == 0)) for best in history[-1]]


def _trials(members: Array, random: np.random.Generator) -> Array:
    """Return a trial for each member. Each population is sorted, best first."""
    populations, count, _ = members.shape

    def drawn(among: int) -> Array:
        return np.take_along_axis(members, random.integers(among, size=(populations, count, 1)), 1)

    weight = random.uniform(*_WEIGHTS, (populations, count, 1))
    leaders = drawn(max(int(_ELITE * count), 2))
    mutants = members + weight * (leaders - members + drawn(count) - drawn(count))
    return np.clip(np.where(random.random(members.shape) < _CROSSOVER, mutants, members), 0, 1)
