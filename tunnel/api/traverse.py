"""Plan a pitot traverse, and reduce one."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from attrs import frozen

from tunnel.api.common.arguments import Quantity, optional, value
from tunnel.api.common.result import StudyResult
from tunnel.api.common.tables import Map, Table, reading, source_of
from tunnel.core.errors import InputError, argument, pick
from tunnel.core.fields import PROPER_FRACTION, Bounds
from tunnel.core.findings import Finding
from tunnel.core.records import Record
from tunnel.core.units import ANGLE, DENSITY, FRACTION, LENGTH, NUMBER
from tunnel.files.readings.traverse_points import ORIGINS, Duct
from tunnel.files.readings.traverses import PROBE, Rig, read_traverse
from tunnel.physics.constants import WATER_DENSITY
from tunnel.report.blocks import Block, Title, bullets, findings_section
from tunnel.report.content import traverse as content
from tunnel.studies.traverse import probe_rules
from tunnel.studies.traverse.reduction import Traverse, Uniformity

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_INCLINES = Bounds(0.0, math.pi / 2, open_low=True)
# Points to a side, as ASHRAE Standard 111 has them: 5 up to 30 in, 6 up to 36 in, and then 7.
_SIDES = ((0.762, 5), (0.915, 6), (math.inf, 7))
_DIAMETERS = ((0.254, 6), (math.inf, 8))


def plan_traverse(
    *,
    width: Quantity = None,
    height: Quantity = None,
    diameter: Quantity = None,
    rule: str = probe_rules.LOG_TCHEBYCHEFF,
    points: int | None = None,
) -> "TraversePlan":
    """Give the positions at which to probe a duct.

    Parameters
    ----------
    width, height, diameter
        The sides of a rectangular duct, or the bore of a round one, in m.
    rule
        The rule: "log-tchebycheff", "log-linear" or "equal-area".
    points
        The number of points to a side or a diameter. By default it follows ASHRAE Standard 111.

    Returns
    -------
    TraversePlan
        The positions, each with its weight in the mean.

    Examples
    --------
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
        pattern = probe_rules.on_a_diameter(rule, counts[0])
    elif rule == probe_rules.LOG_LINEAR and points is not None:
        raise InputError(f"{argument('points')}: in a rectangle, the {rule} rule always has 26")
    else:
        pattern = probe_rules.in_a_rectangle(rule, *counts)
    weights = pattern.weight / pattern.weight.sum()
    positions = map(ProbePosition, pattern.x * duct.width, pattern.y * duct.height, weights)
    return TraversePlan(rule=rule, positions=tuple(positions), duct=duct, pattern=pattern)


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
    liquid_density: Quantity = WATER_DENSITY,
    probe_coefficient: Quantity = None,
    core: Quantity = 0.8,
    sheet: str | None = None,
    decimal: str | None = None,
    map: Map = None,
    encoding: str | None = None,
) -> "ReducedTraverse":
    """Reduce a pitot traverse to its mean velocity, its flow and its uniformity.

    Parameters
    ----------
    table
        The path of a table, or columns by their headers.
    width, height, diameter
        The sides of a rectangular duct, or the bore of a round one, in m.
    origin
        Where the positions are measured from, if that is in doubt.
    rule
        The rule that the points stand on. By default it is recognised from them.
    incline
        The angle of a manometer's tube from the horizontal, in radians.
    density, liquid_density
        The density of the air, and that of a manometer's liquid, in kg/m³.
    probe_coefficient
        The factor on the velocity that a pitot tube gives. By default it is the file's, or 1.
    core
        The fraction of each side over which the uniformity is taken.
    sheet, decimal, map, encoding
        What the table leaves open: the sheet of a workbook, a "point" or a "comma" as its decimal
        mark, what its columns are, and the encoding of its text.

    Returns
    -------
    ReducedTraverse
        The mean velocity, the flow and the uniformity of the core.

    Examples
    --------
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
        probe_coefficient=optional(
            "probe_coefficient", probe_coefficient, NUMBER, Bounds(PROBE.low, PROBE.high)
        ),
    )
    source, files = source_of(table)
    traverse, notes, readout = read_traverse(source, reading(sheet, decimal, map, encoding), rig)
    return ReducedTraverse(
        mean_velocity=traverse.mean_by_cells,
        mean_velocity_with_wall_law=traverse.mean_with_wall_law,
        flow=traverse.flow,
        points=traverse.velocity.size,
        rule=traverse.rule,
        core=traverse.uniformity,
        findings=(*traverse.findings, *readout.findings),
        notes=tuple(notes),
        name=source.name,
        traverse=traverse,
        sources=files,
        readouts=[readout],
    )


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


@frozen(eq=False)
class ProbePosition(Record):
    """One place at which to read a probe."""

    x: float
    """The distance from a side wall, or along a diameter, in m."""
    y: float
    """The height above the floor, in m."""
    weight: float
    """The reading's share of the mean."""


@frozen(kw_only=True, eq=False, repr=False)
class TraversePlan(StudyResult):
    """Where to probe a duct."""

    rule: str
    """The rule that places the points."""
    positions: tuple[ProbePosition, ...]
    """The points. In a round duct, they are those of one diameter."""
    _duct: Duct
    _pattern: probe_rules.Pattern

    def blocks(self) -> Iterator[Block]:
        duct = self._duct
        yield Title(f"Positions to probe, by the {self.rule} rule")
        yield from content.positions(
            self._pattern, duct.width, None if duct.is_round else duct.height
        )


@frozen(kw_only=True, eq=False, repr=False)
class ReducedTraverse(StudyResult):
    """What a pitot traverse measured."""

    mean_velocity: float
    """The mean velocity, in m/s, with the outer cells reaching the walls at full velocity."""
    mean_velocity_with_wall_law: float
    """The mean velocity, in m/s, with a one-seventh power law between the points and the walls."""
    flow: float
    """The volume flow on `mean_velocity`, in m³/s."""
    points: int
    """The number of points."""
    rule: str | None
    """The logarithmic rule that the points stand on, if they stand on one."""
    core: Uniformity | None
    """The uniformity of the core, or None if that holds fewer than two points."""
    findings: tuple[Finding, ...]
    """What is doubtful in the plane, in its printed velocities or in the lines round it."""
    notes: tuple[str, ...]
    """What was assumed in reading the table."""
    _name: str
    _traverse: Traverse

    def blocks(self) -> Iterator[Block]:
        yield Title(f"Traverse: {self._name}")
        yield from content.traverse(self._traverse)
        yield from (*bullets(self.notes), *findings_section(self.findings))

    def chart(self) -> "Figure":
        from tunnel.report.figures.traverse import traverse_contours

        return traverse_contours(self._traverse)
