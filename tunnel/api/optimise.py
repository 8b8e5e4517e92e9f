"""Optimise a design."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from attrs import frozen

from tunnel.api.analyse import Standing, standing_of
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
from tunnel.api.common.result import Answer
from tunnel.circuit.basis import EXPECTED
from tunnel.core.errors import about, argument, refuse
from tunnel.core.fields import ANY_SIGN
from tunnel.core.records import pluck
from tunnel.core.units import POWER
from tunnel.files.designs import ranges, writer
from tunnel.files.disk import FileName
from tunnel.model.design import Design
from tunnel.report.blocks import Block, findings_section
from tunnel.report.content import optimise as content
from tunnel.report.content.common import losses
from tunnel.studies.optimise import search as engine
from tunnel.studies.optimise.freedoms import Freedom, present_value, usual_freedoms

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
    """Minimise the power over the paths that are `free`, each between a low and a high value.

    With nothing free, it frees the ducts, diffusers, contractions and vanes.
    With a fan's `curve`, or a `motor`'s shaft power, it maximises the speed instead. Both are on
    the expected loss, or with `basis` "method" on the method's sum.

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
    return Optimised(
        found.design,
        standing_of(found.design),
        design,
        found,
        freedoms,
        **(vendors.provenance if vendors else {"sources": design.paths}),
    )


def _freedom(design: Design, path: str, span: str | tuple[Quantity, Quantity]) -> Freedom:
    dimension = design.numeric_spec(path).dimension
    with about(path):
        ends = ranges.span(span, dimension) if isinstance(span, str) else span
        refuse(len(ends) != 2, "give a low and a high value")
        return Freedom(path, *(value("free", end, dimension, ANY_SIGN) for end in ends))


@frozen(eq=False, repr=False)
class Optimised(Answer):
    design: Design
    _standing: Standing
    _start: Design
    _found: engine.Optimum
    _freedoms: list[Freedom]

    def figures(self) -> dict[str, Any]:
        return {
            **pluck(self._found, "values binding relaxed front basis"),
            "before": pluck(self._found.before, "speed pressure_loss expected_loss air_power"),
            **self._standing.figures(),
        }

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
