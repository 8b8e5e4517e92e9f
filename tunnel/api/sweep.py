"""Solve a design on a grid of inputs."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from tunnel.api.common.arguments import Progress, Quantity, check_single, counting
from tunnel.api.common.own_units import in_its_units
from tunnel.api.common.result import StudyResult
from tunnel.core.arrays import Array
from tunnel.core.errors import InputError, about, argument, pick, refuse
from tunnel.core.fields import ANY_SIGN, to_si
from tunnel.core.records import python_only
from tunnel.files import disk
from tunnel.files.designs import ranges
from tunnel.files.disk import FileName
from tunnel.files.exports import sweeps
from tunnel.model.design import Design
from tunnel.model.figures import ByMethod
from tunnel.report.blocks import Block, Facts, Text
from tunnel.report.content.common import losses
from tunnel.studies import sweep as engine
from tunnel.studies.sweep import (
    CIRCUIT_OUTPUTS,
    FAN_OUTPUTS,
    OK,
    OUTPUTS,
    TURBULENCE,
    Axis,
    shape_of,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@in_its_units
def sweep(
    design: Design,
    vary: Mapping[str, Quantity],
    *,
    path: FileName | None = None,
    outputs: Sequence[str] | None = None,
    fans: bool = False,
    force: bool = False,
    progress: Progress | None = None,
) -> "Sweep":
    """Solve a design on a grid of inputs. An impossible point is marked, and the rest go on.

    Parameters
    ----------
    design
        The design, as `load` gives it.
    vary
        For each path, its values in SI, or a range as text such as "10..80 m/s:50".
    path
        A CSV file to which every point is written.
    outputs
        The names of the outputs to keep in memory. By default all are kept. "turbulence" is
        worked out only if it is named here, or the design has a target for it.
    fans
        Whether to choose the best fan at each point, which is far slower.
    force
        Whether an input file may be replaced.
    progress
        A function to call with the steps done and their total.

    Returns
    -------
    Sweep
        The outputs, with one dimension for each input.

    Examples
    --------
    >>> grid = tunnel.sweep(tunnel.load("teaching-tunnel"), {"speed": [20, 40, 400]})
    >>> grid.outputs["flow"], grid.impossible
    (array([ 7.2, 14.4,  nan]), 1)
    """
    check_single(design)
    refuse(not vary, f"{argument('vary')}: give an input to vary")
    axes = [_axis(design, key, values) for key, values in vary.items()]
    of_fans = [*FAN_OUTPUTS] * fans
    columns = [*OUTPUTS, *[TURBULENCE] * _has_a_target(design)]
    known = [*CIRCUIT_OUTPUTS, *of_fans]
    wanted = [*columns, *of_fans] if outputs is None else outputs
    kept: dict[str, list[Any]] = {pick("output", name, known): [] for name in wanted}
    if TURBULENCE in kept:
        refuse(not design.circuit.has_test_section, "turbulence: there is no test section")
        columns = [*CIRCUIT_OUTPUTS]
    vendors = None
    if fans:
        from tunnel.api.common.curves import all_vendors

        vendors = all_vendors(design)
    offers = vendors.offers(design.selection).with_present_ranked() if vendors else None
    refuse(fans and not design.circuit.fluid.is_air, f"{argument('fans')}: a liquid needs a pump")
    solved = engine.sweep(design, axes, columns, offers)
    if path is not None:
        disk.kind_of(Path(path), "csv")
        disk.guard(Path(path), design.paths, force=force)
        solved = sweeps.written(solved, axes, columns, Path(path), fans=fans)
    names: list[str] = []
    outcomes: Counter[str] = Counter()
    statuses, advance = [], counting("Solving", progress, math.prod(shape_of(axes)))
    with closing(solved):
        for block in solved:
            outcomes += block.outcomes
            names += block.fans or []
            statuses += [block.status] if kept else []
            for name, pieces in kept.items():
                pieces.append(block.outputs[name])
            advance(block.status_of.size)

    def joined(pieces: list[NDArray[Any]]) -> NDArray[Any]:
        whole = np.concatenate(pieces).reshape(shape_of(axes))
        whole.flags.writeable = False
        return whole

    impossible = sum(count for why, count in outcomes.items() if why.startswith("impossible"))
    return Sweep(
        **design.circuit.method_keys,
        **(vendors.provenance if vendors else {"sources": design.paths}),
        points=outcomes.total(),
        impossible=impossible,
        doubtful=outcomes.total() - impossible - outcomes[OK],
        file=None if path is None else str(path),
        outputs=MappingProxyType({name: joined(pieces) for name, pieces in kept.items()}),
        status=joined(statuses) if kept else None,
        fans=joined([np.array(names, dtype=object)]) if fans else None,
        design=design,
        axes=axes,
        outcomes=outcomes,
    )


def _has_a_target(design: Design) -> bool:
    return design.circuit.has_test_section and design.circuit.flow_quality.turbulence is not None


def _axis(design: Design, path: str, values: Quantity) -> Axis:
    if isinstance(values, str):
        return ranges.axis(design, path, values)
    dimension = design.numeric_spec(path).dimension
    with about(path):
        return Axis(path, np.ravel(to_si(values, dimension, ANY_SIGN)), dimension)


@frozen(kw_only=True, eq=False, repr=False)
class Sweep(StudyResult, ByMethod):
    """A design on a grid. Each array has one dimension for each input, in the order given."""

    points: int
    """The number of points."""
    impossible: int
    """The number of points that cannot be solved."""
    doubtful: int
    """The number of points that have a warning or a failure."""
    file: str | None
    """The path of the CSV file, if one was written."""
    outputs: Mapping[str, Array] = python_only()
    """Each output that was kept, in SI. It is NaN where a point is impossible."""
    status: NDArray[np.object_] | None = python_only()
    """For each point: "ok", the rules that it breaks, or why it is impossible."""
    fans: NDArray[np.object_] | None = python_only()
    """The name of the best fan at each point, if fans were asked for."""
    _design: Design
    _axes: list[Axis]
    _outcomes: Counter[str]

    @property
    def inputs(self) -> dict[str, Array]:
        return {axis.path: axis.values.copy() for axis in self._axes}

    def best(self, least: str = "air_power", *, doubtful: bool = False) -> Design:
        """Return the design with the least of an output.

        Only points that pass every check count, unless `doubtful` is set.
        """
        values = self.outputs[pick("output", least, self.outputs)]
        values = values if doubtful else np.where(self.status == OK, values, np.nan)
        if np.isnan(values).all():
            commonest = self._outcomes.most_common(1)[0][0]
            raise InputError(f'no point can be chosen: the commonest status is "{commonest}"')
        point = np.unravel_index(np.nanargmin(values), values.shape)
        pairs = zip(self._axes, point, strict=True)
        return self._design.changed({axis.path: axis.values[index] for axis, index in pairs})

    def blocks(self) -> Iterator[Block]:
        yield losses.title(self._design)
        counts = {"Points": self.points, "Impossible": self.impossible, "Doubtful": self.doubtful}
        yield Facts([(name, str(count)) for name, count in counts.items()])
        if self.file is not None:
            yield Text(f"Wrote {self.file}. Its last column says what is wrong at a point.")

    def chart(self) -> "Figure":
        """Draw the loss, or else the first output that was kept."""
        from tunnel.report.figures.sweep import sweep_chart

        refuse(not self.outputs, "no output was kept to plot")
        name = "pressure_loss" if "pressure_loss" in self.outputs else next(iter(self.outputs))
        return sweep_chart(self._axes, name, self.outputs[name])
