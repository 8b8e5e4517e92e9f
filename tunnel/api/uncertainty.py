"""Find how sure a loss is."""

from collections.abc import Iterator, Mapping, Sequence

from attrs import evolve, frozen

from tunnel.api.common.arguments import Progress, check_single, counting
from tunnel.api.common.facility import assessment, facility_of
from tunnel.api.common.own_units import in_its_units
from tunnel.api.common.records import Assessment
from tunnel.api.common.result import StudyResult
from tunnel.core.records import Record
from tunnel.facility.facility import Facility
from tunnel.files.designs import ranges
from tunnel.model.design import Design, Tolerance
from tunnel.model.figures import ByMethod
from tunnel.report.blocks import Block
from tunnel.report.content import uncertainty as content
from tunnel.report.content.common import losses
from tunnel.report.content.common.facility import in_brief
from tunnel.studies import uncertainty as engine
from tunnel.studies.uncertainty import Percentiles


@in_its_units
def uncertainty(
    design: Design,
    *,
    tolerances: Mapping[str, str] | Sequence[tuple[str, str]] = (),
    samples: int = engine.SAMPLES,
    seed: int = 0,
    progress: Progress | None = None,
) -> "UncertaintyStudy":
    """Find percentiles of the loss, and the chance that the fan reaches the speed.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    tolerances
        For each path, a share such as "5 %" or an amount such as "2 mm". They join the design's
        own.
    samples
        The number of built tunnels to draw at random.
    seed
        The seed of those draws.
    progress
        A function to call with the steps done and their total.

    Returns
    -------
    UncertaintyStudy
        The band of the loss as drawn, and the chance of the facility in its hardest case.

    Examples
    --------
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
    fan, nominal = facility.fan or facility.fans, study.nominal
    return UncertaintyStudy(
        **design.circuit.method_keys,
        **assessment(facility),
        **vendors.provenance,
        pressure_loss=study.pressure_loss,
        air_power=study.air_power,
        expected_loss=float(nominal.expected_loss),
        contributors=tuple(Contributor(one.name, one.share) for one in study.contributors),
        fan=SampledFan(fan.curve.name, fan.curve.diameter, fan.rpm) if fan else None,
        chance=chance,
        samples=study.samples,
        seed=study.seed,
        impossible=study.impossible,
        out_of_range=tuple(study.out_of_range),
        resolved=facility,
        study=study,
    )


@frozen(eq=False)
class Contributor(Record):
    """One source of doubt in the loss."""

    name: str
    """The correlation's title, or the path of a tolerance."""
    share: float
    """Its fraction of the variance."""


@frozen(eq=False)
class SampledFan(Record):
    """The fan whose chance is given."""

    name: str
    """The vendor's name for it, or that of its generic family."""
    diameter: float | None
    """The wheel's diameter, in m."""
    rpm: float | None
    """The shaft speed at the duty, in rpm."""


@frozen(kw_only=True, eq=False, repr=False)
class UncertaintyStudy(StudyResult, Assessment, ByMethod):
    """How sure a design's loss is."""

    pressure_loss: Percentiles
    """The loss of the design as drawn, in Pa."""
    air_power: Percentiles
    """The air power of the design as drawn, in W."""
    expected_loss: float
    """The median loss once built, with no sampling, in Pa."""
    contributors: tuple[Contributor, ...]
    """The sources of doubt, the largest first."""
    fan: SampledFan | None
    """The facility's fan, if it has one."""
    chance: float | None
    """The probability that the fan reaches the speed, in the hardest case, with the tolerances."""
    samples: int
    """The number of samples."""
    seed: int
    """The seed of the samples."""
    impossible: int
    """The number of samples that could not be solved, and are left out."""
    out_of_range: tuple[str, ...]
    """The parts whose correlation is used where its band does not hold."""
    _resolved: Facility
    _study: engine.Uncertainty

    def blocks(self) -> Iterator[Block]:
        yield losses.title(self._resolved.design)
        yield from in_brief(self._resolved)
        yield from content.uncertainty(self._study)
        yield from content.chance(self._resolved, self.chance)
        yield from content.contributors(self._study)
