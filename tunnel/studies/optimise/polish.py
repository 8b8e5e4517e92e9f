"""A local search: whole numbers are counted through, and the rest follow the gradient."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np

from tunnel.core.arrays import Array, Mask
from tunnel.studies.optimise.constraints import Name
from tunnel.studies.optimise.problem import Floors, Points, Problem

_MOST_WHOLE_VALUES = 60
_MOST_ITERATIONS = 30
_STEP = 1e-6  # a share of each range, for gradients
_KINK_STEP = 1e-5
_MOST_ROUNDS = 3
_IMPOSSIBLE = 1e3


def polish(problem: Problem, start: Array, floors: Floors, names: list[Name]) -> Array:
    """Improve a design by a local search.

    Each round moves every freedom, then those clear of a kink, from the best point so far.
    """
    ranked = partial(rank, problem, floors=floors)
    best = start
    for _ in range(_MOST_ROUNDS):
        before = best
        best = _count_through(problem, best, floors)
        for avoid_kinks in (False, True):
            held = problem.whole | _on_a_kink(problem, best) if avoid_kinks else problem.whole
            end = _descend(problem, best, ~held, floors, names)
            # A rule may come into play only on the way.
            margins = problem.at(end).margins_of(0)
            broken = [name for name, margin in margins.items() if margin < floors.get(name, 0.0)]
            names = list(dict.fromkeys([*names, *broken]))
            best = min(best, end, key=ranked)
        if np.allclose(ranked(best), ranked(before), rtol=0, atol=1e-4):
            break
    return best


def rank(problem: Problem, scaled: Array, floors: Floors) -> tuple[float, float]:
    """Return how far a design is from keeping everything, and then its objective."""
    point = problem.at(scaled)
    return float(point.shortfall(floors)[0]), float(point.objective[0])


def _count_through(problem: Problem, scaled: Array, floors: Floors) -> Array:
    """Try the whole numbers of each such freedom in turn."""
    for index in np.flatnonzero(problem.whole):
        count = min(int(problem.high[index] - problem.low[index]) + 1, _MOST_WHOLE_VALUES)
        trials = np.tile(scaled, (count + 1, 1))
        trials[1:, index] = np.linspace(0, 1, count)
        scaled = trials[problem.at(trials).best(floors)]
    return scaled


def _on_a_kink(problem: Problem, scaled: Array) -> Mask:
    """Say which freedoms sit on a kink, where gradients stall.

    A diffuser whose sides grow alike sits on one, for example.
    """
    steps = _KINK_STEP * np.eye(scaled.size)
    points = problem.at(np.vstack([scaled, scaled - steps, scaled + steps]))
    objective = np.minimum(points.objective, _IMPOSSIBLE)
    below, above = objective[1:].reshape(2, -1)
    before, after = objective[0] - below, above - objective[0]
    inside = (scaled > _KINK_STEP) & (scaled < 1 - _KINK_STEP)
    return np.asarray(inside & (np.abs(after - before) > 0.1 * (np.abs(after) + np.abs(before))))


def _descend(
    problem: Problem, start: Array, smooth: Mask, floors: Floors, names: list[Name]
) -> Array:
    """Descend by sequential quadratic programming, on the freedoms that `smooth` marks."""
    from scipy.optimize import minimize

    if not smooth.any():
        return start

    def full(parts: Array) -> Array:
        scaled = np.tile(start, (*parts.shape[:-1], 1))
        scaled[..., smooth] = parts
        return scaled

    @lru_cache(maxsize=1)
    def near(*part: float) -> tuple[Array, Array]:
        """Return the values and their slopes, from one call of the solver."""
        steps = np.where(np.array(part) + _STEP > 1, -_STEP, _STEP)
        table = _table(problem.at(full(np.vstack([part, part + np.diag(steps)]))), floors, names)
        return table[0], np.ascontiguousarray((table[1:] - table[0]).T / steps)

    def objective(part: Array) -> Any:
        values, slopes = near(*part)
        return values[0], slopes[0].copy()

    inequality: Any = {
        "type": "ineq",
        "fun": lambda part: near(*part)[0][1:],
        "jac": lambda part: near(*part)[1][1:],
    }
    found = minimize(
        objective,
        start[smooth],
        method="SLSQP",
        jac=True,
        bounds=[(0.0, 1.0)] * int(smooth.sum()),
        constraints=inequality,
        options={"maxiter": _MOST_ITERATIONS, "ftol": 1e-7},
    )
    return full(np.clip(found.x, 0, 1))


def _table(points: Points, floors: Floors, names: Sequence[Name]) -> Array:
    """Return a row for each design: its objective, then its margins.

    One margin is always kept, and the named ones follow it.
    """
    ample = np.ones_like(points.objective)
    margins = (points.margins.get(name, ample) - floors.get(name, 0.0) for name in names)
    table = np.column_stack([points.objective, ample, *margins])
    table[~np.isfinite(points.objective)] = [_IMPOSSIBLE, *[-1.0] * (len(names) + 1)]
    return table


def movable(problem: Problem, start: Array) -> list[Name]:
    """Return the constraints that some freedom changes."""
    targets = (0 * start, 0 * start + 1, start - 0.01, start + 0.01)
    probes = [np.where(np.eye(start.size), target, start) for target in targets]
    points = problem.at(np.clip(np.vstack([start, *probes]), 0, 1))
    possible = np.isfinite(points.objective)
    return [name for name, margin in points.margins.items() if np.ptp(margin[possible]) > 1e-12]
