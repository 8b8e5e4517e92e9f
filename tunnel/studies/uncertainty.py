"""How sure the loss is: a Monte Carlo run on the correlations' bands and the user's tolerances."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from attrs import frozen

from tunnel.checks.ranges import out_of_range
from tunnel.circuit.batches import BLOCK, block_size
from tunnel.circuit.possible import solve_possible
from tunnel.circuit.recording import holding_calibrations
from tunnel.circuit.scatter import Scatter, percentiles
from tunnel.core.arrays import Array, Indices, Real
from tunnel.core.changes import Route, apply, value_at
from tunnel.core.errors import InputError, about, refuse
from tunnel.core.records import Record
from tunnel.facility.facility import Facility
from tunnel.fans.installation.installed_circuit import Installation
from tunnel.fans.operation.margin import needed_samples, reaches, scatter_with
from tunnel.fans.performance.fan_group import Demand
from tunnel.fans.performance.section_fans import Inflow
from tunnel.model.circuit import Circuit, Result
from tunnel.model.design import Design
from tunnel.physics.correlation import Band

SAMPLES = 20_000
LEAST_SAMPLES = 100
MOST_SAMPLES = 10_000_000


class Spread(NamedTuple):
    """An input that lies anywhere within `amount` of its value, or within that share of it."""

    path: str
    amount: float
    relative: bool


@frozen(eq=False)
class Percentiles(Record):
    """The spread of a figure over many built tunnels, in the figure's own unit."""

    p05: float
    """The 5th percentile."""
    p50: float
    """The median."""
    p95: float
    """The 95th percentile."""
    nominal: float
    """The figure on the method's sum."""


class Source(NamedTuple):
    """One source of doubt, with its band if it is a correlation's."""

    name: str
    share: float  # of the variance
    band: Band | None


@frozen(kw_only=True)
class Uncertainty:
    """The sampled loss and air power of a design, and the sources of their spread."""

    nominal: Result
    samples: int
    seed: int
    pressure_loss: Percentiles
    air_power: Percentiles
    contributors: list[Source]
    impossible: int
    reason: str  # why the first impossible sample was

    @property
    def out_of_range(self) -> list[str]:
        """Parts whose correlation is used where its band does not hold."""
        return out_of_range(self.nominal.findings)


class _Correlations:
    """Running sums for a linear fit of the loss on each source, so that no draws are kept."""

    def __init__(self, sources: int) -> None:
        self._products = np.zeros((sources + 2, sources + 2))

    def add(self, sources: Array, loss: Array) -> None:
        rows = np.vstack([np.ones(loss.size), sources, loss])
        # A matrix product would start BLAS's threads, which stall on a busy machine.
        self._products += np.einsum("ik,jk->ij", rows, rows)

    def shares(self) -> Array:
        means = self._products[0, 1:] / self._products[0, 0]
        covariance = self._products[1:, 1:] / self._products[0, 0] - np.outer(means, means)
        slopes = np.linalg.lstsq(covariance[:-1, :-1], covariance[:-1, -1], rcond=1e-10)[0]
        variances = np.maximum(slopes**2 * np.diag(covariance)[:-1], 0.0)
        return np.asarray(variances / (variances.sum() or 1.0))


def chance_within(facility: Facility, spreads: Sequence[Spread], seed: int = 0) -> float | None:
    """Return the chance that a facility's fans reach the speed, with tolerances on its inputs.

    It is in the case of least chance. With no tolerances, it is the facility's own chance.
    """
    if facility.fans is None:
        return None
    if not spreads or not facility.chances:
        return facility.chance
    case = min(facility.chances, key=facility.chances.__getitem__)
    fans, installation = facility.fans, facility.fans.cases[case]
    design = _held(facility.design.circuits()[case])
    budget = installation.budget(installation.solve())
    ratio = fans.group.fastest_stable(installation.demand(installation.solve()), fans.top_ratio)
    nominal, samples = design.solve(), needed_samples(fans.group, installation, ratio)
    reached = possible = done = 0
    for _, draws in _draws(seed, samples.size, 0, len(spreads), block_size(design.circuit)):

        def solve(kept: Indices, draws: Array = draws) -> Result:
            return _varied(design, spreads, draws[:, kept])

        result, kept, _ = solve_possible(solve, draws.shape[1])
        if result is not None:
            growth = 1 + (result.pressure_loss - nominal.pressure_loss) / budget.margin_base
            needed = (samples[done + kept] - budget.fixed_head) * growth + result.circuit.fixed_head
            faster = result.fan_flow / nominal.fan_flow
            denser = result.fan_density / nominal.fan_density
            inflows = tuple(
                Inflow(one.flow * faster, one.density * denser, one.pressure)
                for one in budget.inflows
            )
            demand = Demand(result.speed, needed, inflows)
            reached += int(np.count_nonzero(reaches(fans.group, demand, ratio)))
            possible += kept.size
        done += draws.shape[1]
    return reached / possible if possible else None


def uncertainty(
    design: Design,
    spreads: Sequence[Spread] = (),
    samples: int = SAMPLES,
    seed: int = 0,
    installation: Installation | None = None,
    advance: Callable[[int], object] = lambda _: None,
) -> Uncertainty:
    """Sample the loss of a design as drawn. An `installation` adds the doubt beside its fans."""
    if not LEAST_SAMPLES <= samples <= MOST_SAMPLES:
        raise InputError(
            f"the samples must number from {LEAST_SAMPLES} to the limit of {MOST_SAMPLES}"
        )
    refuse(seed < 0, "the seed must not be negative")
    design = _held(design.circuit)
    nominal, most = design.solve(), block_size(design.circuit)
    scatter = Scatter(nominal, scatter_with(installation).extras if installation else {})
    bands = scatter.bands
    losses, powers, reasons = [], [], []
    sums = _Correlations(len(bands) + len(spreads))
    for normals, draws in _draws(seed, samples, len(bands), len(spreads), most):
        size = normals.shape[1]

        def solve(kept: Indices, draws: Array = draws) -> Result:
            return _varied(design, spreads, draws[:, kept]) if spreads else nominal

        result, kept, refused = solve_possible(solve, size)
        reasons += [reason for _, reason in refused]
        if result is not None:
            factors = scatter.factors(normals[:, kept])
            loss = np.broadcast_to(scatter.loss(result, factors), kept.shape)
            losses.append(loss)
            powers.append(loss * result.air_power / result.pressure_loss)
            sums.add(np.array([*factors.values(), *draws[:, kept]]).reshape(-1, kept.size), loss)
        advance(size)

    possible = sum(loss.size for loss in losses)
    refuse(2 * possible < samples, lambda _: f"most samples are impossible: {reasons[0]}")
    names = [*bands, *(spread.path for spread in spreads)]
    shares = zip(names, sums.shares(), strict=True)
    contributors = [Source(name, float(share), bands.get(name)) for name, share in shares]
    return Uncertainty(
        nominal=nominal,
        samples=samples,
        seed=seed,
        pressure_loss=_percentiles(losses, nominal.pressure_loss),
        air_power=_percentiles(powers, nominal.air_power),
        contributors=sorted(contributors, key=lambda one: -one.share),
        impossible=samples - possible,
        reason=reasons[0] if reasons else "",
    )


def _held(circuit: Circuit) -> Design:
    """Return a circuit at its solved speed, with calibrations that stay as it is nudged."""
    return Design(circuit=holding_calibrations(circuit.at(circuit.solve().speed)))


def _draws(
    seed: int, samples: int, bands: int, spreads: int, most: int
) -> Iterator[tuple[Array, Array]]:
    """Yield normal and uniform draws, `most` samples at a time. They do not depend on `most`."""
    random = np.random.default_rng(seed)
    for done in range(0, samples, BLOCK):
        size = min(BLOCK, samples - done)
        normals = random.standard_normal((bands, size))
        uniforms = random.uniform(-1, 1, (spreads, size))
        for start in range(0, size, most):
            yield normals[:, start : start + most], uniforms[:, start : start + most]


def _varied(design: Design, spreads: Sequence[Spread], draws: Array) -> Result:
    """Solve a design with its tolerances drawn.

    Every part that one path names moves together, each from its own value. Two tolerances on one
    value add, as those of a batch and of one part in it do.
    """
    changes: dict[Route, Real] = {}
    for spread, draw in zip(spreads, draws, strict=True):
        for route in design.locate(spread.path).routes:
            value = value_at(design, route)
            with about(spread.path):
                refuse(not isinstance(value, float), "the design gives no number to vary")
            offset = draw * spread.amount * (value if spread.relative else 1)
            changes[route[1:]] = changes.get(route[1:], value) + offset
    return apply(design.circuit, changes).solve()


def _percentiles(samples: Sequence[Array], nominal: Real) -> Percentiles:
    low, median, high = percentiles(np.concatenate(samples))
    return Percentiles(low, median, high, float(nominal))
