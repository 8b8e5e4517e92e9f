"""Solve one pipe."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from tunnel.api.common.arguments import Quantity, listed, not_both, optional, value
from tunnel.api.common.result import StudyResult
from tunnel.core.errors import InputError, about, argument, pick, refuse
from tunnel.core.fields import ANY_SIGN, NOT_NEGATIVE
from tunnel.core.findings import Finding
from tunnel.core.records import Record
from tunnel.core.units import FLOW, INCH, LENGTH, PRESSURE, SMALL_LENGTH, TEMPERATURE
from tunnel.parts import Component, Fitting
from tunnel.parts.base.materials import material_names, roughness_of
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
    outside_temperature: Quantity = None,
    friction: str = "colebrook",
    rough_model: bool = False,
    schedule: str = "40",
) -> "SolvedPipe":
    """Find the flow, the diameter, the length or the head loss of a pipe, from the other three.

    Parameters
    ----------
    flow
        The volume flow, in m³/s.
    diameter
        The bore, in m or as text such as "2 in sch 40".
    length
        The pipe's length, in m.
    head_loss
        The loss to friction and fittings, in m of the fluid or as a pressure with its unit.
    fluid
        The fluid. By default it is water at 20 °C.
    roughness, material
        The wall's roughness in m, or the name of its material. By default it is smooth.
    fittings
        Parts, or text such as "4 elbow".
    rise
        How much higher the pipe ends, in m.
    outside_temperature
        The temperature of the air against which a gas is weighed, in K. By default it is 20 °C.
    friction
        The name of the friction law.
    rough_model
        Whether to size it by Bedjaoui and Achour's direct formulas.
    schedule
        The schedule of the standard pipe to suggest.

    Returns
    -------
    SolvedPipe
        All four quantities, with the state of the flow.

    Examples
    --------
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
    if (outside := optional("outside_temperature", outside_temperature, TEMPERATURE)) is not None:
        unused = f"{argument('outside_temperature')} is for a gas with a {argument('rise')}"
        refuse(not (work.is_gas and work.rise), unused)
        work = evolve(work, outside_temperature=outside)
    density = float(work.fluid.properties.density)
    pipe = engine.solve_pipe(
        work,
        None if flow is None else value("flow", flow, FLOW, density=density),
        optional("diameter", diameter, LENGTH),
        optional("length", length, LENGTH),
        _head(head_loss, work.weight),
        rough_model=rough_model,
    )
    standard, suggested = engine.next_standard(pipe, schedule), None
    if standard is not None:
        suggested = SuggestedPipe(
            standard.nominal_size,
            standard.schedule,
            standard.pipe.diameter,
            standard.pipe.head_loss,
        )
    return SolvedPipe(
        flow=pipe.flow,
        diameter=pipe.diameter,
        length=pipe.length,
        head_loss=pipe.head_loss,
        friction_factor=pipe.friction_factor,
        velocity=pipe.velocity,
        reynolds=pipe.reynolds,
        regime=pipe.regime,
        pressure_drop=pipe.pressure_drop,
        entry_length=pipe.entry_length,
        pumping_power=pipe.pumping_power,
        standard_pipe=suggested,
        findings=(*pipe.findings, *_nominal_size(diameter, pipe.diameter, schedule)),
        pipe=pipe,
        standard=standard,
    )


def _nominal_size(typed: Quantity, diameter: float, schedule: str) -> Iterator[Finding]:
    """Yield a remark on a bore typed in inches, since a pipe "of 2 in" is seldom 2 in inside."""
    if isinstance(typed, str) and re.search(r'(in|inch|inches|")$', typed.strip(), re.IGNORECASE):
        size = round(diameter / INCH, 6)
        if (inside := bores(schedule).get(size)) and abs(inside - diameter) > 1e-6:
            message = (
                f"{typed} is taken as the bore. A pipe of that nominal size is {inside / INCH:.3f} "
                f'in inside: for it, write "{size:g} in sch {schedule}".'
            )
            yield Finding("assumed", "info", "Pipe", message)


def _head(given: Quantity, weight: float) -> float | None:
    """Return a head loss in m. A bare number is a length, and one with a unit may be a pressure."""
    if isinstance(given, str) or hasattr(given, "units"):
        with suppress(InputError):  # then it is a length, or is refused as one
            return value("head_loss", given, PRESSURE) / weight
    return optional("head_loss", given, LENGTH)


def _fitting(typed: str) -> Fitting:
    counted = re.fullmatch(r"\s*([0-9]{1,6})(?:\s*[x×*]\s*|\s+)(.*)", typed)
    count, name = (int(counted[1]), counted[2]) if counted else (1, typed)
    with about(argument("fittings", "--fitting")):
        return Fitting(name=typed, type=name, count=count)


@frozen(eq=False)
class SuggestedPipe(Record):
    """The smallest standard steel pipe that is at least as wide inside."""

    nominal_size: float
    """Its nominal pipe size, in inches."""
    schedule: str
    """Its schedule."""
    diameter: float
    """Its bore, in m."""
    head_loss: float
    """Its head loss at the same flow, in m."""


@frozen(kw_only=True, eq=False, repr=False)
class SolvedPipe(StudyResult):
    """One round pipe, with its fittings."""

    flow: float
    """The volume flow, in m³/s."""
    diameter: float
    """The bore, in m."""
    length: float
    """The length, in m."""
    head_loss: float
    """The loss to friction and fittings, in m of the fluid. It leaves out the rise."""
    friction_factor: float
    """The Darcy friction factor."""
    velocity: float
    """The mean velocity, in m/s."""
    reynolds: float
    """The Reynolds number."""
    regime: str
    """Whether the flow is laminar, turbulent or between the two."""
    pressure_drop: float
    """The pressure that the loss and the rise take, in Pa. The outside air buoys a gas up."""
    entry_length: float
    """The length in which the flow develops, in m."""
    pumping_power: float
    """The power given to the fluid, in W. It is negative if the fall alone drives more flow."""
    standard_pipe: SuggestedPipe | None
    """The standard pipe to buy, or None if none is so large."""
    findings: tuple[Finding, ...]
    """What is doubtful."""
    _pipe: engine.Pipe
    _standard: engine.StandardPipe | None

    def blocks(self) -> Iterator[Block]:
        yield from content.pipe(self._pipe, self._standard)
        yield from findings_section(self.findings)

    def chart(self) -> "Figure":
        from tunnel.report.figures.pipe import moody_chart

        return moody_chart(self._pipe)
