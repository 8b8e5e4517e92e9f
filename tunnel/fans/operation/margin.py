"""The chance that a fan reaches the speed in the built circuit, and the margin that buys it."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

import numpy as np
from attrs import evolve

from tunnel.circuit.chain import Chain
from tunnel.circuit.scatter import Extra, Scatter
from tunnel.core.arrays import Array, Real, Truth
from tunnel.core.errors import refuse
from tunnel.core.findings import WHOLE_CIRCUIT, Finding
from tunnel.core.units import FRACTION, show
from tunnel.fans.curves.interpolation import is_free
from tunnel.fans.installation import system_effect
from tunnel.fans.installation.install import with_placeholder_fans
from tunnel.fans.installation.installed_circuit import Budget, Installation
from tunnel.fans.operation.tolerance import Tolerance, tolerance_at
from tunnel.fans.performance.fan_group import Demand, FanGroup
from tunnel.fans.settings.criteria import MOST_MARGIN, Criteria
from tunnel.physics.correlation import Band

SYSTEM_EFFECT, NO_FIGURE = "System effect", "System effect with no figure"
FAIR_CHANCE = 0.75  # our own rule: a design with less does not pass
RAISE_THE_MARGIN = 'Before ordering, set confidence = "90 %" in [selection].'
_USUAL = Tolerance()


def chance(fans: FanGroup, cases: Iterable[Installation], top_ratio: float) -> float | None:
    """Return that chance in the hardest case, or None for a duty with no circuit."""
    return min((chance_in(fans, one, top_ratio) for one in cases), default=None)


def chance_in(fans: FanGroup, installation: Installation, top_ratio: float) -> float:
    """Return the chance that the fans reach the speed, at no more than a shaft speed."""
    demand = installation.demand(installation.solve())
    ratio = fans.fastest_stable(demand, top_ratio)
    sampled = demand._replace(pressure=needed_samples(fans, installation, ratio))
    return float(np.mean(reaches(fans, sampled, ratio)))


def needed_samples(fans: FanGroup, installation: Installation, ratio: float) -> Array:
    """Return the pressure that many built tunnels need, in Pa on the curve at a speed ratio."""
    nominal = installation.solve()
    tolerance = tolerance_at(fans, installation, installation.demand(nominal), ratio)
    budget = installation.budget(nominal)
    margins = margins_needed(installation, tolerance=tolerance)
    return np.asarray(budget.pressure() + margins * budget.margin_base)


def reaches(fans: FanGroup, demand: Demand, ratio: float) -> Truth:
    """Say whether fans give a demand at a speed ratio, out of stall."""
    enough = fans.supply(demand, ratio) >= demand.pressure
    return enough & fans.cover(demand, ratio, stable=True)


def thin_margin(chance: float, advice: str) -> Iterator[Finding]:
    """Yield a warning if the chance of reaching the speed is too low to pass."""
    if chance < FAIR_CHANCE:
        message = f"The chance of reaching the speed once built is only {odds(chance)}. {advice}"
        yield Finding("margin", "warning", WHOLE_CIRCUIT, message, chance, FAIR_CHANCE)


def odds(chance: float | None) -> str:
    """Write a chance in words that do not claim the certainty that sampling cannot show."""
    if chance is None:
        return "-"
    if not 0.01 <= chance <= 0.99:
        return "over 99 %" if chance > 0.5 else "under 1 %"
    return f"{100 * chance:.0f} %"


def with_margin(criteria: Criteria, cases: Mapping[str, Chain]) -> Criteria:
    """Return the criteria with any `confidence` turned into a margin, for a usual fan.

    The margin gives that confidence in every case.
    """
    if (confidence := criteria.confidence) is None:
        return criteria
    return _with(criteria, max(_margin_for(one, confidence) for one in cases.values()))


def with_margin_for(
    criteria: Criteria, fans: FanGroup, cases: Mapping[str, Installation]
) -> Criteria:
    """Return the criteria with any `confidence` turned into the margin that these fans need."""
    if (confidence := criteria.confidence) is None:
        return criteria
    # The most doubtful case sets it. A usual fan's margin fixes the shaft speed closely enough.
    one = max(cases.values(), key=lambda case: _margin_for(case.circuit, confidence))
    margin = _margin_for(one.circuit, confidence)
    demand = one.demand(one.solve(), margin)
    if not is_free(fans.lead.curve) and (ratio := fans.ratio_for(demand)):
        tolerance = tolerance_at(fans, one, demand, ratio)
        margin = _quantile(_margins(*_needed_by_any_fan(one.circuit), tolerance), confidence)
    return _with(criteria, margin)


def _with(criteria: Criteria, margin: float) -> Criteria:
    refuse(
        margin > MOST_MARGIN,
        f"confidence: it needs a margin of {show(margin, FRACTION, 3)}. Ask for less.",
    )
    return evolve(criteria, margin=max(math.ceil(margin * 1000) / 1000, 0.0), confidence=None)


@lru_cache(maxsize=256)  # many of the fans in a search share a casing
def _margin_for(circuit: Chain, confidence: float) -> float:
    return _quantile(_margins(*_needed_by_any_fan(circuit), _USUAL), confidence)


def _quantile(samples: Array, share: float) -> float:
    rank = round(share * (samples.size - 1))
    return float(np.partition(samples, rank)[rank])


@lru_cache(maxsize=128)
def _needed_by_any_fan(circuit: Chain) -> tuple[Budget, Real]:
    return _needed(with_placeholder_fans(circuit), None)


def margins_needed(
    installation: Installation, speed: Real | None = None, tolerance: Tolerance = _USUAL
) -> Array:
    """Return the margin that would just do, for each of many built tunnels and their fans."""
    return _margins(*_needed(installation, speed), tolerance)


def _needed(installation: Installation, speed: Real | None) -> tuple[Budget, Real]:
    """Return an installation's budget, and the pressure that each of many built tunnels needs."""
    scatter = scatter_with(installation, speed)
    budget = installation.budget(installation.solve(speed))
    return budget, needed_pressure(budget, scatter.samples / scatter.nominal.pressure_loss)


def _margins(budget: Budget, needed: Real, tolerance: Tolerance) -> Array:
    on_curve = needed / tolerance.pressure_factors()
    return np.asarray((on_curve - budget.pressure()) / budget.margin_base)


def scatter_with(installation: Installation, speed: Real | None = None) -> Scatter:
    """Return the scatter of the circuit as it is installed, with what lies beside its fans."""
    nominal = installation.solve(speed)
    known = sum(one.loss for one in installation.effects(nominal))
    # What has no figure is judged on the duct, so that it does not move with the fan's own ports.
    plain = with_placeholder_fans(installation.circuit)
    pairs = zip(plain.junctions, installation.junctions, strict=True)
    plain = evolve(plain, junctions=tuple(evolve(one, scroll=own.scroll) for one, own in pairs))
    doubt = math.hypot(*(float(one.doubt) for one in plain.effects(nominal)))
    extras = {}
    if known:
        extras[SYSTEM_EFFECT] = Extra(float(known / nominal.pressure_loss), system_effect.BAND)
    if doubt:
        high = 1 + doubt / float(nominal.pressure_loss)
        extras[NO_FIGURE] = Extra(1.0, Band(1.0, high, "An estimate, for what lies beside the fan"))
    return Scatter(nominal, extras)


def needed_pressure(budget: Budget, loss_ratio: Real) -> Real:
    """Return the fans' pressure, in Pa, if the loss is so many times the method's.

    The junction and any reshaped transition are taken to miss as the circuit does.
    """
    return budget.pressure() + (loss_ratio - 1) * budget.margin_base
