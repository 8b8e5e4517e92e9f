"""Solve one pipe."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from attrs import frozen

from tunnel.api.common.arguments import Quantity, listed, not_both, optional, value
from tunnel.api.common.result import Answer
from tunnel.core.errors import InputError, about, argument, pick
from tunnel.core.fields import ANY_SIGN, NOT_NEGATIVE
from tunnel.core.findings import Finding
from tunnel.core.records import pluck
from tunnel.core.units import FLOW, LENGTH, PRESSURE, SMALL_LENGTH
from tunnel.parts import Component, Fitting
from tunnel.parts.base.materials import material_names, roughness_of
from tunnel.physics.constants import INCH
from tunnel.physics.friction.laws import FRICTION_LAWS
from tunnel.physics.pipe_sizes import bores
from tunnel.physics.properties.fluid import Fluid
from tunnel.report.blocks import Block, findings_section
from tunnel.report.content import pipe as content
from tunnel.studies.pipe import solver as engine

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def solve_pipe(
    *,
    flow: Quantity = None,
    diameter: Quantity = None,
    length: Quantity = None,
    head_loss: Quantity = None,
    fluid: Fluid | None = None,
    roughness: Quantity = None,
    material: str | None = None,
    fittings: Sequence[Component | str] = (),
    rise: Quantity = 0.0,
    friction: str = "colebrook",
    rough_model: bool = False,
    schedule: str = "40",
) -> "SolvedPipe":
    """Give three of flow, diameter, length and head loss, and find the fourth.

    The `fluid` is by default water. `fittings` are parts, or text such as "4 elbow".

    >>> pipe = tunnel.solve_pipe(flow=0.2, length=100, head_loss=3, roughness="0.1 mm")
    >>> round(pipe.diameter, 3), pipe.regime
    (0.282, 'turbulent')
    """
    not_both(roughness=roughness, material=material)
    wall = roughness_of(material and pick("material", material, material_names()))
    parts: list[Component | str] = listed(fittings)
    work = engine.Pipework(
        fluid=fluid or Fluid(name="water"),
        roughness=optional("roughness", roughness, SMALL_LENGTH, NOT_NEGATIVE) or wall,
        friction=pick("friction law", friction, FRICTION_LAWS),
        fittings=[_fitting(one) if isinstance(one, str) else one for one in parts],
        rise=value("rise", rise, LENGTH, ANY_SIGN),
    )
    density = float(work.fluid.properties.density)
    pipe = engine.solve_pipe(
        work,
        None if flow is None else value("flow", flow, FLOW, density=density),
        optional("diameter", diameter, LENGTH),
        optional("length", length, LENGTH),
        _head(head_loss, work.weight),
        rough_model=rough_model,
    )
    findings = [*pipe.findings, *_nominal_size(diameter, pipe.diameter, schedule)]
    return SolvedPipe(pipe, engine.next_standard(pipe, schedule), findings)


def _nominal_size(typed: Quantity, diameter: float, schedule: str) -> Iterator[Finding]:
    """A pipe "of 2 in" is seldom 2 in inside."""
    if isinstance(typed, str) and re.search(r'(in|inch|inches|")$', typed.strip(), re.IGNORECASE):
        size = round(diameter / INCH, 6)
        if (inside := bores(schedule).get(size)) and abs(inside - diameter) > 1e-6:
            message = (
                f"{typed} is taken as the bore. A pipe of that nominal size is {inside / INCH:.3f} "
                f'in inside: for it, write "{size:g} in sch {schedule}".'
            )
            yield Finding("assumed", "info", "Pipe", message)


def _head(given: Quantity, weight: float) -> float | None:
    """A bare number is a length. With its unit, it may be a pressure."""
    if isinstance(given, str) or hasattr(given, "units"):
        with suppress(InputError):  # then it is a length, or is refused as one
            return value("head_loss", given, PRESSURE) / weight
    return optional("head_loss", given, LENGTH)


def _fitting(typed: str) -> Fitting:
    counted = re.fullmatch(r"\s*([0-9]{1,6})(?:\s*[x×*]\s*|\s+)(.*)", typed)
    count, name = (int(counted[1]), counted[2]) if counted else (1, typed)
    with about(argument("fittings", "--fitting")):
        return Fitting(name=typed, type=name, count=count)


@frozen(eq=False, repr=False)
class SolvedPipe(Answer):
    _pipe: engine.Pipe
    _standard: engine.StandardPipe | None
    _findings: list[Finding]

    def figures(self) -> dict[str, Any]:
        pipe, standard = self._pipe, self._standard
        return {
            **pluck(pipe, "flow diameter length head_loss friction_factor velocity"),
            **pluck(pipe, "reynolds regime pressure_drop entry_length pumping_power"),
            "standard_pipe": standard
            and pluck(standard, "nominal_size schedule")
            | pluck(standard.pipe, "diameter head_loss"),
            "findings": self._findings,
        }

    def blocks(self) -> Iterator[Block]:
        yield from content.pipe(self._pipe, self._standard)
        yield from findings_section(self.findings)

    def chart(self) -> "Figure":
        from tunnel.report.figures.pipe import moody_chart

        return moody_chart(self._pipe)
