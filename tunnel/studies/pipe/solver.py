"""One round pipe: any three of flow, diameter, length and head loss give the fourth."""

from collections.abc import Sequence
from functools import partial

from attrs import evolve, frozen

from tunnel.circuit.inverse import SPEEDS, value_for_loss
from tunnel.core.arrays import Real
from tunnel.core.errors import InputError, argument, refuse
from tunnel.core.findings import Finding
from tunnel.core.units import LENGTH, show
from tunnel.model.circuit import Circuit, Result
from tunnel.parts import Component, Duct
from tunnel.parts.base.sections import Circle
from tunnel.physics.constants import DENSEST_GAS, GRAVITY, ROOM_TEMPERATURE
from tunnel.physics.friction import factor
from tunnel.physics.pipe_sizes import bores
from tunnel.physics.properties import air
from tunnel.physics.properties.fluid import Fluid
from tunnel.studies.pipe.rough_model import rough_model_diameter, rough_model_flow

_DIAMETERS = (1e-6, 1e3)
_SAME_BORE = 0.001  # so that a bore that is typed to four figures finds its own pipe


@frozen(kw_only=True)
class Pipework:
    """What is known of the pipe beyond its four main quantities."""

    fluid: Fluid
    roughness: float = 0.0
    friction: str = "colebrook"
    fittings: Sequence[Component] = ()
    rise: float = 0.0
    outside_temperature: float = ROOM_TEMPERATURE  # K, of the air round a gas's pipe

    @property
    def weight(self) -> float:
        """The pressure of one metre of head."""
        return float(self.fluid.properties.density) * GRAVITY

    @property
    def lift_pressure(self) -> float:
        """The pressure that the rise takes, in Pa. A gas is weighed against the air outside."""
        state, outside = self.fluid.properties, 0.0
        if self.is_gas:
            outside = float(state.pressure / (air.gas_constant(0.0) * self.outside_temperature))
        return (self.weight - outside * GRAVITY) * self.rise

    @property
    def is_gas(self) -> bool:
        return self.fluid.is_air or float(self.fluid.properties.density) < DENSEST_GAS

    def loss(self, flow: Real, diameter: Real, length: Real) -> Real:
        return self.solve(flow, diameter, length).pressure_loss

    def solve(self, flow: Real, diameter: Real, length: Real) -> Result:
        """Solve the pipe, in SI.

        The lift is kept out of the circuit, so that a trial length may be less than it.
        """
        pipe = Duct(name="Pipe", inlet=Circle(diameter), length=length)
        return Circuit(
            (pipe, *self.fittings),
            "line",
            friction=self.friction,
            flow=flow,
            compressible=False,
            roughness=self.roughness,
            fluid=self.fluid,
        ).solve()


@frozen
class Pipe:
    """A solved pipe, in SI.

    `head_loss` is that of friction and fittings, and leaves out the rise.
    """

    work: Pipework
    diameter: float
    length: float
    result: Result

    @property
    def flow(self) -> float:
        return float(self.result.flow)

    @property
    def head_loss(self) -> float:
        return float(self.result.pressure_loss) / self.work.weight

    @property
    def fittings_head_loss(self) -> float:
        return (
            float(sum(part.pressure_loss for part in self.result.components[1:])) / self.work.weight
        )

    @property
    def velocity(self) -> float:
        return float(self.result.speed)

    @property
    def reynolds(self) -> float:
        return float(self.result.components[0].reynolds)

    @property
    def regime(self) -> str:
        return factor.regime(self.reynolds)

    @property
    def friction_factor(self) -> float:
        return float(self.result.components[0].k) * self.diameter / self.length

    @property
    def entry_length(self) -> float:
        return self.diameter * factor.entry_length_ratio(self.reynolds)

    @property
    def pressure_drop(self) -> float:
        return self.head_loss * self.work.weight + self.work.lift_pressure

    @property
    def pumping_power(self) -> float:
        """The power given to the fluid, in W.

        It is negative if the fall alone would drive more flow.
        """
        return self.pressure_drop * self.flow

    @property
    def findings(self) -> list[Finding]:
        # The pipe's own pressure is not known, so nothing can be said of cavitation.
        findings = [one for one in self.result.findings if one.rule != "cavitation"]
        if self.entry_length > self.length / 2:
            message = (
                f"The flow takes {show(self.entry_length, LENGTH, 3)} to develop, and loses more "
                "there than is counted. Allow a margin."
            )
            findings.append(
                Finding("entry-length", "info", "Pipe", message, self.entry_length, self.length / 2)
            )
        return findings


def solve_pipe(
    work: Pipework,
    flow: float | None,
    diameter: float | None,
    length: float | None,
    head_loss: float | None,
    *,
    rough_model: bool = False,
) -> Pipe:
    if [flow, diameter, length, head_loss].count(None) != 1:
        three = ", ".join(map(argument, ("flow", "diameter", "length")))
        raise InputError(f"give exactly three of {three} and {argument('head_loss')}")
    loss = (head_loss or 0) * work.weight
    if rough_model:
        flow, diameter = _by_rough_model(work, flow, diameter, length, head_loss)

    if flow is not None and diameter is not None:
        length = length or _length_for(work, loss, flow, diameter)
    elif diameter is not None and length is not None:
        area = float(Circle(diameter).area)
        at_flow = partial(work.loss, diameter=diameter, length=length)
        flow = value_for_loss(at_flow, loss, (SPEEDS[0] * area, SPEEDS[1] * area), "flow")
    else:
        assert flow is not None and length is not None
        at_diameter = partial(work.loss, flow, length=length)
        diameter = value_for_loss(at_diameter, loss, _DIAMETERS, "diameter")
    refuse(abs(work.rise) > length, f"the rise exceeds the length, {show(length, LENGTH)}")
    return Pipe(work, diameter, length, work.solve(flow, diameter, length))


def _length_for(work: Pipework, loss: float, flow: float, diameter: float) -> float:
    per_metre, *fittings = (part.pressure_loss for part in work.solve(flow, diameter, 1).components)
    refuse(sum(fittings) >= loss, "the fittings alone lose more than that head")
    return float((loss - sum(fittings)) / per_metre)


def _by_rough_model(
    work: Pipework,
    flow: float | None,
    diameter: float | None,
    length: float | None,
    head_loss: float | None,
) -> tuple[float, float]:
    if length is None or head_loss is None:
        raise InputError("the rough reference model finds a flow or a diameter")
    refuse(bool(work.fittings), "the rough reference model takes no fittings")
    refuse(work.friction != "colebrook", "the rough reference model stands for Colebrook's law")
    known = (head_loss / length, work.roughness, work.fluid.properties.kinematic_viscosity)
    if flow is None:
        return float(rough_model_flow(diameter, *known)), diameter or 0.0
    return flow, float(rough_model_diameter(flow, *known))


@frozen
class StandardPipe:
    nominal_size: float  # NPS, in inches
    schedule: str
    pipe: Pipe


def next_standard(pipe: Pipe, schedule: str = "40") -> StandardPipe | None:
    """Return the smallest steel pipe that is at least as wide inside."""
    for nominal, inside in bores(schedule).items():
        if inside >= pipe.diameter * (1 - _SAME_BORE):
            result = pipe.work.solve(pipe.flow, inside, pipe.length)
            return StandardPipe(
                nominal, schedule.upper(), evolve(pipe, diameter=inside, result=result)
            )
    return None
