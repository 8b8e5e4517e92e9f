"""Plan a pitot traverse, and reduce one."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from attrs import frozen

from tunnel.api.common.arguments import Quantity, optional, value
from tunnel.api.common.result import Answer
from tunnel.api.common.tables import Map, Table, reading, source_of
from tunnel.core.errors import InputError, argument, pick
from tunnel.core.fields import PROPER_FRACTION, Bounds
from tunnel.core.units import ANGLE, DENSITY, FRACTION, LENGTH
from tunnel.files.readings.traverse_points import ORIGINS, Duct
from tunnel.files.readings.traverses import Rig, read_traverse
from tunnel.report.blocks import Block, Title, bullets, findings_section
from tunnel.report.content import traverse as content
from tunnel.studies.traverse import probe_rules
from tunnel.studies.traverse.reduction import Traverse

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_INCLINES = Bounds(0.0, math.pi / 2, open_low=True)
# Points to a side, as ASHRAE Standard 111 has them: 5 up to 30 in, 6 up to 36 in, and then 7.
_SIDES = ((0.762, 5), (0.915, 6), (math.inf, 7))
_DIAMETERS = ((0.254, 6), (math.inf, 8))


def _duct(width: Quantity, height: Quantity, diameter: Quantity, origin: str | None = None) -> Duct:
    origin = origin and pick("origin", origin.replace("center", "centre"), ORIGINS)
    sides = sum(side is not None for side in (width, height))
    if sides != (2 if diameter is None else 0):
        raise InputError(
            f"give both {argument('width')} and {argument('height')}, or {argument('diameter')}"
        )
    if diameter is not None:
        across = value("diameter", diameter, LENGTH)
        return Duct(across, across, True, origin)
    return Duct(value("width", width, LENGTH), value("height", height, LENGTH), False, origin)


def plan_traverse(
    *,
    width: Quantity = None,
    height: Quantity = None,
    diameter: Quantity = None,
    rule: str = probe_rules.LOG_TCHEBYCHEFF,
    points: int | None = None,
) -> "TraversePlan":
    """The positions to probe, with so many `points` to a side or to a diameter.

    >>> plan = tunnel.plan_traverse(diameter=1, rule="log-linear", points=6)
    >>> [round(one.x, 3) for one in plan.positions]
    [0.032, 0.135, 0.321, 0.679, 0.865, 0.968]
    """
    duct, rule = _duct(width, height, diameter), pick("rule", rule, probe_rules.RULES)
    usual = _DIAMETERS if duct.is_round else _SIDES
    counts = [
        next(count for most, count in usual if side <= most) if points is None else points
        for side in (duct.width, duct.height)
    ]
    if duct.is_round:
        return TraversePlan(duct, probe_rules.on_a_diameter(rule, counts[0]))
    if rule == probe_rules.LOG_LINEAR and points is not None:
        raise InputError(f"{argument('points')}: in a rectangle, the {rule} rule always has 26")
    return TraversePlan(duct, probe_rules.in_a_rectangle(rule, *counts))


@frozen(eq=False, repr=False)
class TraversePlan(Answer):
    _duct: Duct
    _pattern: probe_rules.Pattern

    def figures(self) -> dict[str, Any]:
        (rule, across, up, weights), duct = self._pattern, self._duct
        points = zip(across * duct.width, up * duct.height, weights / weights.sum(), strict=True)
        return {"rule": rule, "positions": [{"x": x, "y": y, "weight": w} for x, y, w in points]}

    def blocks(self) -> Iterator[Block]:
        duct = self._duct
        yield Title(f"Positions to probe, by the {self.rule} rule")
        yield from content.positions(
            self._pattern, duct.width, None if duct.is_round else duct.height
        )


def reduce_traverse(
    table: Table,
    *,
    width: Quantity = None,
    height: Quantity = None,
    diameter: Quantity = None,
    origin: str | None = None,
    rule: str | None = None,
    incline: Quantity = None,
    density: Quantity = None,
    liquid_density: Quantity = 1000.0,
    core: Quantity = 0.8,
    sheet: str | None = None,
    decimal: str | None = None,
    map: Map = None,
    encoding: str | None = None,
) -> "ReducedTraverse":
    """Reduce a pitot traverse to its mean velocity, flow and uniformity.

    `incline` and `liquid_density` are a manometer's. `core` is its share of each side.

    >>> points = {"x (m)": [1, 3, 1, 3], "y (m)": [1, 1, 3, 3], "velocity (m/s)": [9, 10, 10, 11]}
    >>> tunnel.reduce_traverse(points, width=4, height=4).flow
    160.0
    """
    rig = Rig(
        duct=_duct(width, height, diameter, origin),
        density=optional("density", density, DENSITY),
        liquid_density=value("liquid_density", liquid_density, DENSITY),
        incline=optional("incline", incline, ANGLE, _INCLINES),
        core=value("core", core, FRACTION, PROPER_FRACTION),
        rule=rule and pick("rule", rule, probe_rules.RULES),
    )
    source, files = source_of(table)
    traverse, notes, readout = read_traverse(source, reading(sheet, decimal, map, encoding), rig)
    return ReducedTraverse(source.name, traverse, notes, sources=files, readouts=[readout])


@frozen(eq=False, repr=False)
class ReducedTraverse(Answer):
    _name: str
    _traverse: Traverse
    _notes: list[str]

    def figures(self) -> dict[str, Any]:
        traverse = self._traverse
        return {
            "mean_velocity": traverse.mean_by_cells,
            "mean_velocity_with_wall_law": traverse.mean_with_wall_law,
            "flow": traverse.flow,
            "points": traverse.velocity.size,
            "rule": traverse.rule,
            "core": traverse.uniformity,
            "findings": traverse.findings,
            "notes": self._notes,
        }

    def blocks(self) -> Iterator[Block]:
        yield Title(f"Traverse: {self._name}")
        yield from content.traverse(self._traverse)
        yield from (*bullets(self._notes), *findings_section(self.findings))

    def chart(self) -> "Figure":
        from tunnel.report.figures.traverse import traverse_contours

        return traverse_contours(self._traverse)
