"""Optimise a design."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from attrs import frozen

from tunnel.api.common.arguments import (
    Progress,
    Quantity,
    basis_named,
    check_single,
    counting,
    not_both,
    optional,
    size,
    value,
)
from tunnel.api.common.curves import Curve, one_vendor
from tunnel.api.common.own_units import in_its_units
from tunnel.api.common.records import FacilitySummary, Verdict
from tunnel.api.common.result import StudyResult
from tunnel.api.common.standing import standing_of
from tunnel.circuit.basis import EXPECTED
from tunnel.core.errors import about, argument, refuse
from tunnel.core.fields import ANY_SIGN
from tunnel.core.records import Keyed, Record, optional_key, python_only
from tunnel.core.units import POWER
from tunnel.files.designs import ranges, writer
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.model.figures import Losses
from tunnel.report.blocks import Block, findings_section
from tunnel.report.content import optimise as content
from tunnel.report.content.common import losses
from tunnel.studies.optimise import search as engine
from tunnel.studies.optimise.freedoms import Freedom, present_value, usual_freedoms
from tunnel.studies.optimise.search import Trade

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@in_its_units
def optimise(
    design: Design,
    free: Mapping[str, str | tuple[Quantity, Quantity]] | None = None,
    *,
    footprint: Quantity = None,
    curve: Curve | None = None,
    motor: Quantity = None,
    seed: int = 0,
    progress: Progress | None = None,
    basis: str = EXPECTED,
) -> "Optimised":
    """Minimise the power, or maximise the speed, by moving a design's dimensions.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    free
        A low and a high value for each path to move. By default the ducts, the diffusers, the
        contractions and the vanes are free.
    footprint
        The most length, breadth and optionally depth inside the walls, in m. By default it is what
        the room allows, or else the design's own.
    curve
        A fan's curve, or its path, with which to maximise the speed.
    motor
        A shaft power in W, with which to maximise the speed.
    seed
        The seed of the global search.
    progress
        A function to call with the steps done and their total.
    basis
        The loss to work on: "expected", or "method" for the textbook figure.

    Returns
    -------
    Optimised
        The best `design` that was found, with its losses and what holds it.

    Examples
    --------
    >>> found = tunnel.optimise(tunnel.load("enp-1986"), {"corner.vanes": (3, 14)})
    >>> found.design.solve().air_power < found.before.air_power
    True
    """
    check_single(design)
    not_both(curve=curve, motor=motor)
    freedoms = [_freedom(design, path, span) for path, span in (free or {}).items()]
    freedoms = freedoms or usual_freedoms(design.circuit)
    refuse(seed < 0, f"{argument('seed')}: must not be negative")
    vendors = one_vendor(design, curve) if curve else None
    supply = vendors.fans(design.selection) if vendors else optional("motor", motor, POWER)
    limits, advance = size("footprint", footprint), counting("Searching", progress, None)
    found = engine.optimise(design, freedoms, limits, supply, advance, seed, basis_named(basis))
    before = StartingPoint(
        speed=float(found.before.speed),
        pressure_loss=float(found.before.pressure_loss),
        expected_loss=float(found.before.expected_loss),
        air_power=float(found.before.air_power),
    )
    return Optimised(
        **standing_of(found.design).figures(),
        values=Keyed(found.values),
        binding=tuple(found.binding),
        relaxed=tuple(found.relaxed),
        front=tuple(found.front),
        basis=found.basis,
        before=before,
        design=found.design,
        start=design,
        found=found,
        freedoms=freedoms,
        **(vendors.provenance if vendors else {"sources": design.paths}),
    )


def _freedom(design: Design, path: str, span: str | tuple[Quantity, Quantity]) -> Freedom:
    dimension = design.numeric_spec(path).dimension
    with about(path):
        ends = ranges.span(span, dimension) if isinstance(span, str) else span
        refuse(len(ends) != 2, "give a low and a high value")
        return Freedom(path, *(value("free", end, dimension, ANY_SIGN) for end in ends))


@frozen(kw_only=True, eq=False)
class StartingPoint(Record):
    """The design from which an optimisation started."""

    speed: float
    """The test speed, in m/s."""
    pressure_loss: float
    """The method's sum of the losses, in Pa."""
    expected_loss: float
    """The median loss once built, in Pa."""
    air_power: float
    """The air power on the method's sum, in W."""


@frozen(kw_only=True, eq=False, repr=False)
class Optimised(StudyResult, Losses):
    """The best design that a search found, with its losses."""

    values: Keyed[float]  # type: ignore[assignment]
    """The best value of each free path, in SI."""
    binding: tuple[str, ...]
    """The rules that stop it from doing better."""
    relaxed: tuple[str, ...]
    """The rules that the design already broke, and that were only kept from worsening."""
    front: tuple[Trade, ...]
    """The least power at other lengths of tunnel, shortest first."""
    basis: str
    """The loss that the search was on: "expected" or "method"."""
    before: StartingPoint
    """The design as it was given."""
    verdict: Verdict | None = optional_key()
    """Whether it can be built, or None if the design names no fan."""
    facility: FacilitySummary | None = optional_key()
    """The tunnel as it will be built, or None if the design names no fan."""
    design: Design = python_only()
    """The design with the best values."""
    _start: Design
    _found: engine.Optimum
    _freedoms: list[Freedom]

    def blocks(self) -> Iterator[Block]:
        start = [present_value(self._start, freedom.path) for freedom in self._freedoms]
        yield losses.title(self._start)
        yield from content.optimum(self._found, self.design.solve(), start, self._freedoms)
        yield from findings_section(self.findings)

    def chart(self) -> "Figure":
        from tunnel.report.figures.optimise import front_chart

        refuse(
            not self._found.front, "there is no front to plot: no free dimension sets the length"
        )
        return front_chart(self._found)

    def write(self, path: FileName, *, force: bool = False) -> None:
        heading = f"Optimised over: {', '.join(self.values)}."
        writer.save(self.design, self.guarded(path, force, design=True), heading)
