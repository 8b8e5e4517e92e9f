"""How far a built circuit's loss may lie from the expected one."""

from collections.abc import Container, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

import numpy as np
from attrs import field, frozen

from tunnel.circuit.as_built import Built
from tunnel.circuit.solution import Solution
from tunnel.core.arrays import Array, Real, added
from tunnel.core.cached import cached_property
from tunnel.core.fields import SMALLEST
from tunnel.physics.correlation import Band
from tunnel.physics.losses import ducts
from tunnel.physics.workmanship import WORKMANSHIP

AS_BUILT = "Built against ideal parts"
PERCENTILES = (5, 50, 95)
Z95 = 1.6448536269514722  # the 95th percentile of a standard normal variable
_PAIRS = 8000  # of draws: they fix a chance to about half a point


class Extra(NamedTuple):
    """A loss outside the circuit, as a share of the circuit's, with the band of its factor."""

    share: float
    band: Band


def factor(band: Band, normal: Array) -> Array:
    """Turn standard normal draws into factors, log-normal on each side of the band's median."""
    reach = np.where(normal < 0, np.log(band.median / band.low), np.log(band.high / band.median))
    return np.asarray(band.median * np.exp(reach * normal / Z95))


@lru_cache(maxsize=64)
def fixed_draws(seed: int, count: int = 1) -> Array:
    """Return rows of standard normal draws, the same on every run, and each with its opposite."""
    half = np.random.default_rng(seed).standard_normal((count, _PAIRS))
    draws = np.hstack([half, -half])
    draws.flags.writeable = False
    return draws


@lru_cache(maxsize=16)
def _fixed_factors(bands: tuple[Band, ...]) -> list[Array]:
    """Return each band's factors. They are kept, since every fan in a search has the same bands."""
    return list(map(factor, bands, fixed_draws(0, len(bands))))


def percentiles(samples: Array) -> list[float]:
    """Return the 5th, the 50th and the 95th percentile. NumPy's own function is slow to import."""
    ranks = np.array(PERCENTILES) / 100 * (samples.size - 1)
    return [float(one) for one in np.interp(ranks, np.arange(samples.size), np.sort(samples))]


@frozen(slots=False, eq=False)
class Scatter:
    """The spread of a single design's loss over many built tunnels."""

    nominal: Solution
    extras: Mapping[str, Extra] = field(factory=dict)

    @cached_property
    def bands(self) -> dict[str, Band]:
        """Each source of error, once: parts that share a correlation share its error."""
        terms = [(part, term) for part in self.nominal.built for term in part.terms]
        bands = {term.correlation.title: term.correlation.band for _, term in terms}
        bands.pop(ducts.given.title, None)
        if any(part.is_flawed(term) for part, term in terms):
            bands[AS_BUILT] = WORKMANSHIP
        for one in self.nominal.circuit.calibrations:
            spread = float(np.exp(Z95 * one.standard_error / one.factor))
            band = Band(1 / spread, spread, "Its standard error")
            bands[f"Calibration of {one.applies_to}"] = band
        return bands | {name: extra.band for name, extra in self.extras.items()}

    def factors(self, normals: Array) -> dict[str, Array]:
        pairs = zip(self.bands.items(), normals, strict=True)
        return {name: factor(band, normal) for (name, band), normal in pairs}

    def parts_by_name(self, leaving_out: Container[str] = ()) -> list[Real]:
        """Return each part's sampled loss in Pa, but for those whose names are left out.

        Each source has the same draws in any circuit, so that two circuits can be subtracted. The
        parts of a calibration share its measured loss, in proportions that are in doubt.
        """
        used = (term.correlation for part in self.nominal.built for term in part.terms)
        shared = {one.title: one.error_of for one in used}
        seeds = (crc32(shared.get(name, name).encode()) for name in self.bands)
        normals = np.array([fixed_draws(seed)[0] for seed in seeds])
        factors, built = self.factors(normals), self.nominal.built
        scales = {name: scale for name, _, scale in _sampled_stretches(built, factors)}
        wanted = (part for part in built if part.stage.passage.place.name not in leaving_out)
        return [_sampled([part], factors) * scales[_measured_as(part)] for part in wanted]

    def _summed(self, result: Solution, factors: Mapping[str, Array]) -> Real:
        total = added(loss * scale for _, loss, scale in _sampled_stretches(result.built, factors))
        for name, extra in self.extras.items():
            total = total + extra.share * (factors[name] - 1) * result.pressure_loss
        return total

    @cached_property
    def _uncentred(self) -> Array:
        factors = dict(zip(self.bands, _fixed_factors(tuple(self.bands.values())), strict=True))
        return np.broadcast_to(self._summed(self.nominal, factors), 2 * _PAIRS)

    @cached_property
    def _centring(self) -> float:
        """The factor that centres the samples on the expected loss.

        Lopsided bands lift the median of a sum, and what built tunnels lose already holds that.
        """
        return float(self.nominal.expected_loss / percentiles(self._uncentred)[1])

    def loss(self, result: Solution, factors: Mapping[str, Array]) -> Real:
        """Return the sampled loss, in Pa, of a design or of arrays of it within its tolerances."""
        return self._centring * self._summed(result, factors)

    @property
    def samples(self) -> Array:
        return self._centring * self._uncentred

    @property
    def band(self) -> tuple[float, float]:
        """The 5th and the 95th percentile."""
        low, _, high = percentiles(self.samples)
        return low, high


def _sampled_stretches(
    built: Sequence[Built], factors: Mapping[str, Array]
) -> Iterator[tuple[str | None, Real, Real]]:
    """Yield each calibration's name, its parts' sampled loss, and what scales that to its own.

    The parts of no calibration go under None.
    """
    stretches: dict[str | None, list[Built]] = {}
    for part in built:
        stretches.setdefault(_measured_as(part), []).append(part)
    for name, parts in stretches.items():
        loss = _sampled(parts, factors)
        scale: Real = 1.0
        if name is not None:
            measured = added(part.stage.pressure_loss for part in parts)
            scale = factors[f"Calibration of {name}"] * measured / np.maximum(loss, SMALLEST)
        yield name, loss, scale


def _measured_as(part: Built) -> str | None:
    calibration = part.stage.calibration
    return calibration.applies_to if calibration is not None and part.terms else None


def _sampled(parts: Sequence[Built], factors: Mapping[str, Array]) -> Real:
    """Return the sampled loss of some parts, in Pa.

    The terms of one correlation are added first, so that a long circuit takes no more arrays.
    """
    losses: dict[tuple[str, bool], Real] = {}
    for part in parts:
        for term in part.terms:
            source = term.correlation.title, part.is_flawed(term)
            losses[source] = losses.get(source, 0.0) + term.pressure_loss
    sound: Real = 0.0
    flawed: Real = 0.0
    for (title, is_flawed), loss in losses.items():
        if is_flawed:
            flawed = flawed + loss * factors.get(title, 1.0)
        else:
            sound = sound + loss * factors.get(title, 1.0)
    return sound + flawed * factors.get(AS_BUILT, 1.0)
