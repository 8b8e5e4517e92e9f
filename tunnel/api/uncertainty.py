"""Find how sure a loss is."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from attrs import evolve, frozen

from tunnel.api.common.arguments import Progress, check_single, counting
from tunnel.api.common.facility import facility_of, shared_figures
from tunnel.api.common.result import Answer
from tunnel.core.records import pluck
from tunnel.facility.facility import Facility
from tunnel.files.designs import ranges
from tunnel.model.design import Design, Tolerance
from tunnel.report.blocks import Block
from tunnel.report.content import uncertainty as content
from tunnel.report.content.common import losses
from tunnel.report.content.common.facility import in_brief
from tunnel.studies import uncertainty as engine


def uncertainty(
    design: Design,
    *,
    tolerances: Mapping[str, str] | Sequence[tuple[str, str]] = (),
    samples: int = engine.SAMPLES,
    seed: int = 0,
    progress: Progress | None = None,
) -> "UncertaintyStudy":
    """Find percentiles of the loss, and the chance that the fan reaches the speed.

    The loss is that of the design as drawn. The chance is its facility's, in the hardest case.
    `tolerances` join the design's own: each path has a share, "5 %", or an amount, "2 mm".

    >>> band = tunnel.uncertainty(tunnel.load("teaching-tunnel"), samples=10_000, seed=1)
    >>> band.pressure_loss.p05 < band.expected_loss < band.pressure_loss.p95
    True
    """
    check_single(design)
    pairs = tolerances.items() if isinstance(tolerances, Mapping) else tolerances
    added = [Tolerance(key=key, within=within) for key, within in pairs]
    spreads = ranges.spreads(evolve(design, tolerances=(*design.tolerances, *added)))
    facility, vendors = facility_of(design)
    advance = counting("Sampling", progress, samples)
    study = engine.uncertainty(design, spreads, samples, seed, facility.installation, advance)
    chance = engine.chance_within(facility, spreads, seed)
    return UncertaintyStudy(facility, study, chance, **vendors.provenance)


@frozen(eq=False, repr=False)
class UncertaintyStudy(Answer):
    _facility: Facility
    _study: engine.Uncertainty
    _chance: float | None

    def figures(self) -> dict[str, Any]:
        study, fan = self._study, self._facility.fan or self._facility.fans
        bands = {
            name: pluck(getattr(study, name), "p05 p50 p95")
            | {"nominal": getattr(study.nominal, name)}
            for name in ("pressure_loss", "air_power")
        }
        return {
            **self._facility.design.circuit.basis,
            **bands,
            "expected_loss": study.nominal.expected_loss,
            "contributors": [pluck(one, "name share") for one in study.contributors],
            "fan": fan and pluck(fan.curve, "name diameter") | {"rpm": fan.rpm},
            "chance": self._chance,
            **pluck(study, "samples seed impossible out_of_range"),
            **shared_figures(self._facility),
        }

    def blocks(self) -> Iterator[Block]:
        yield losses.title(self._facility.design)
        yield from in_brief(self._facility)
        yield from content.uncertainty(self._study)
        yield from content.chance(self._facility, self._chance)
        yield from content.contributors(self._study)
