"""Minimise a design's power, or maximise its speed, over some of its dimensions."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from attrs import evolve, frozen

from tunnel.circuit import extent
from tunnel.circuit.basis import EXPECTED
from tunnel.circuit.recording import holding_calibrations
from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, about, argument, refuse
from tunnel.core.notation import US, only_in
from tunnel.core.records import Keyed, Record
from tunnel.core.units import BORE, rounded
from tunnel.fans.operation.installed_fans import install_fans
from tunnel.fans.performance.fan_group import FanGroup
from tunnel.fans.selection.rating import pitched
from tunnel.model.circuit import Result
from tunnel.model.design import Design
from tunnel.studies.optimise.constraints import LENGTH_KEPT, Constraints, Name
from tunnel.studies.optimise.evolution import evolve_from
from tunnel.studies.optimise.freedoms import Freedom, present_value
from tunnel.studies.optimise.polish import movable, polish, rank
from tunnel.studies.optimise.problem import KEPT, Floors, Problem

MOST_FREE = 40
_BINDS = 1e-3
_DIGITS = 7
_SPEED_RANGE = (0.1, 5.0)  # over the design's
_FRONT = (0.7, 0.8, 0.9, 1.15, 1.3)  # shares of the length that is allowed
_WORTH_THE_LENGTH = 0.002  # a share of the power


@frozen(eq=False)
class Trade(Record):
    """The least power that was found for one length of tunnel."""

    length: float
    """The length inside the walls, in m."""
    air_power: float
    """The air power on the method's sum, in W."""
    values: Keyed[float]  # type: ignore[assignment]
    """The value of each free path, in SI."""
    expected_power: float
    """The air power on the expected loss, in W."""

    def power_on(self, basis: str) -> float:
        return self.expected_power if basis == EXPECTED else self.air_power


@frozen(kw_only=True)
class Optimum:
    before: Result
    design: Design
    values: dict[str, float]
    binding: list[str]
    relaxed: list[str]  # rules that the design already broke, and that are only kept from worsening
    front: list[Trade]
    seed: int
    basis: str


def optimise(
    design: Design,
    freedoms: Sequence[Freedom],
    footprint: tuple[float, ...] | None = None,
    supply: FanGroup | float | None = None,
    advance: Callable[[int], object] = lambda _: None,
    seed: int = 0,
    basis: str = EXPECTED,
) -> Optimum:
    """Minimise the power, or with a `supply` maximise the speed.

    A supply is a fan's curve, or a motor's shaft power in W. The global search seeks the least
    power at the design's speed. The local one polishes its result, and it alone sees the supply.
    """
    _check(freedoms)
    refuse(not freedoms and supply is None, f"nothing is free: give {argument('free')} a dimension")
    # A search needs a loss that does not jump as a measured part is first changed.
    given, design = design, evolve(design, circuit=holding_calibrations(design.circuit))
    before = design.solve()
    constraints = Constraints.like(design, footprint)
    loss = Problem(design, freedoms, constraints, None, advance, basis) if freedoms else None
    problem = loss
    if problem is None or supply is not None:
        if isinstance(supply, FanGroup):
            supply = pitched(install_fans(design.circuits(), supply, design.selection)).group
        speed = Freedom("speed", *(share * float(before.speed) for share in _SPEED_RANGE))
        running = evolve(design, circuit=design.circuit.at(before.speed))
        problem = Problem(running, [*freedoms, speed], constraints, supply, advance, basis)

    start = _start(problem)
    if np.isinf(problem.at(start).objective[0]):
        design.varied(problem.values(start)).solve()  # raises, and says why
        raise InputError("the fan cannot be put into this design")
    names = movable(problem, start)
    levels = _concessions(problem, start, names)
    found = [(start, False)] * len(levels)
    if loss is not None:
        found = evolve_from(loss, start[: len(freedoms)], levels, seed)
    # The polish may close the last of a gap, so the level before the first that is kept is tried.
    first = max(next((index for index, (_, kept) in enumerate(found) if kept), 0) - 1, 0)
    for floors, (leader, _) in list(zip(levels, found, strict=True))[first:]:
        held = [name for name in names if floors.get(name) != -np.inf]
        ranked = partial(rank, problem, floors=floors)
        best = polish(problem, np.concatenate([leader, start[leader.size :]]), floors, held)
        if ranked(start) < ranked(best):
            best = polish(problem, start, floors, held)
        if ranked(best)[0] == 0:
            trades = problem is loss and LENGTH_KEPT in names
            front = _front(problem, best, floors, seed) if trades else []
            optimum = _optimum(problem, best, front, seed)
            circuit = evolve(optimum.design.circuit, calibrations=given.circuit.calibrations)
            return evolve(optimum, design=evolve(optimum.design, circuit=circuit))
    margins = problem.at(best).margins_of(0)
    unmet = {str(name) for name, one in margins.items() if one - floors.get(name, 0) < KEPT}
    raise InputError(f"no design in these ranges keeps: {', '.join(sorted(unmet))}. Free more.")


def _check(freedoms: Sequence[Freedom]) -> None:
    refuse(
        len(freedoms) > MOST_FREE,
        f"{len(freedoms)} dimensions are free, and the limit is {MOST_FREE}. "
        f"Name fewer with {argument('free')}.",
    )
    paths = [one.path for one in freedoms]
    for path, low, high in freedoms:
        with about(path):
            refuse(paths.count(path) > 1, "is freed twice")
            refuse(low >= high, "its range must run from low to high")
            refuse(path.strip().lower() in ("speed", "flow", "head"), "cannot be freed")


def _start(problem: Problem) -> Array:
    given = (present_value(problem.design, one.path) for one in problem.freedoms)
    values = np.array([np.nan if value is None else value for value in given])
    scaled = (values - problem.low) / (problem.high - problem.low)
    return np.where(np.isnan(scaled), 0.5, np.clip(scaled, 0, 1))


def _concessions(problem: Problem, start: Array, names: list[Name]) -> list[Floors]:
    """Mend every rule; or all but heating, which needs a cooler; or the fatal ones; or none."""
    before = problem.design.solve()
    broken = {name: one for name, one in problem.at(start).margins_of(0).items() if one < 0}
    fixed = {name: margin for name, margin in broken.items() if name not in names}
    own = Constraints.like(problem.design).margins(before)
    already = {name: margin for name, margin in broken.items() if own.get(name, 0.0) < 0}
    heating = {name: -np.inf for name in already if name.rule == "heating"}
    bearable = {name: margin for name, margin in already.items() if not name.is_fatal}
    levels = [fixed, fixed | heating, fixed | bearable | heating, fixed | already | heating]
    return [floors for index, floors in enumerate(levels) if floors not in levels[:index]]


def _front(problem: Problem, best: Array, floors: Floors, seed: int) -> list[Trade]:
    """Return the least power at other lengths, shortest first.

    A longer design is listed only if it needs less power.
    """
    beyond_room = {name: -np.inf for name in problem.at(best).margins if name.rule == "site"}
    terms = [{**floors, **beyond_room, LENGTH_KEPT: 1 - share} for share in _FRONT]
    found = [best, *(one for one, kept in evolve_from(problem, best, terms, seed) if kept)]
    trades = []
    for values in (_rounded(problem, scaled) for scaled in found):
        result = problem.design.varied(values).solve()
        length = float(extent.inside_size(result.circuit).length)
        expected = float(result.power_on(EXPECTED))
        trades.append(Trade(length, float(result.air_power), Keyed(values), expected))
    front: list[Trade] = []
    least = np.inf
    for trade in sorted(
        trades, key=lambda one: (round(one.length, 2), one.power_on(problem.basis))
    ):
        if trade.power_on(problem.basis) < least * (1 - _WORTH_THE_LENGTH):
            front.append(trade)
            least = trade.power_on(problem.basis)
    return front


def _optimum(problem: Problem, best: Array, front: list[Trade], seed: int) -> Optimum:
    values, margins = _rounded(problem, best), problem.at(best).margins_of(0)
    moved = movable(problem, best)
    binding = (name for name, margin in margins.items() if abs(margin) < _BINDS and name in moved)
    return Optimum(
        before=problem.design.solve(),
        design=problem.design.changed(values),
        values=values,
        binding=list(dict.fromkeys(map(str, binding))),
        relaxed=list(dict.fromkeys(str(name) for name, one in margins.items() if one < -_BINDS)),
        front=front,
        seed=seed,
        basis=problem.basis,
    )


def _rounded(problem: Problem, scaled: Array) -> dict[str, float]:
    """Return the values to write: rounded, unless that would make the design impossible.

    A search may end a hair from such an edge, as with a contraction that barely narrows.
    """
    exact = {path: float(one) for path, one in problem.values(scaled).items()}
    written = {path: _as_written(problem.design, path, one) for path, one in exact.items()}
    try:
        problem.design.varied(written).solve()
    except InputError:
        return exact
    return written


def _as_written(design: Design, path: str, value: float) -> float:
    """Round a value. A length in a design of US units is round in inches."""
    if (
        design.notation.system == US
        and design.locate(path).spec.dimension.base == "m"
        and value > 0
    ):
        with only_in(design.notation):
            return rounded(value, BORE, _DIGITS)
    return float(f"{value:.{_DIGITS}g}")
