"""A solved chain. Only the total loss is computed before it is asked for."""

from functools import lru_cache
from itertools import takewhile

import numpy as np
from attrs import evolve, frozen

from tunnel.circuit import batches, solver
from tunnel.circuit.as_built import Built, as_built
from tunnel.circuit.basis import EXPECTED, METHOD
from tunnel.circuit.chain import Chain
from tunnel.circuit.heat import HeatBalance, heat_balance
from tunnel.circuit.inverse import speed_from_head
from tunnel.core.arrays import Real, plain
from tunnel.core.cached import cached_property
from tunnel.core.records import Record
from tunnel.parts.base.passage import Passage
from tunnel.physics.heat import heat_load
from tunnel.physics.methods import METHODS
from tunnel.physics.properties import gas


@frozen(kw_only=True)
class ComponentResult(Record):
    """One row of the loss table. Its area and its flow are those where `k` is quoted."""

    name: str
    """The component's name."""
    kind: str
    """Its kind, as a design file has it."""
    area: Real
    """The area of the section, in m²."""
    velocity: Real
    """The mean velocity, in m/s."""
    reynolds: Real
    """The Reynolds number, on the hydraulic diameter."""
    mach: Real
    """The Mach number."""
    dynamic_pressure: Real
    """The dynamic pressure, in Pa."""
    k: Real
    """The loss coefficient, on that dynamic pressure."""
    friction_loss: Real
    """The loss to wall friction, in Pa."""
    singular_loss: Real
    """The loss to the component's shape, in Pa."""
    pressure_loss: Real
    """The whole loss by the method, in Pa."""
    share: Real
    """The fraction of the circuit's loss."""
    total_pressure: Real
    """The total pressure at the outlet, in Pa over the room's."""
    static_pressure: Real
    """The static pressure at the outlet, in Pa over the room's."""
    upstream_loss: Real = 0.0
    """What the boundary layer from the parts upstream adds, in Pa."""
    workmanship_loss: Real = 0.0
    """What steps, gaps and other flaws add, in Pa."""
    expected_loss: Real = 0.0
    """The median loss once built, in Pa: `pressure_loss` with both additions."""
    length: Real = 0.0
    """The length of the centre line, in m."""


class Solution:
    """A solved circuit, in SI units. Every number has the shape that its inputs broadcast to."""

    def __init__(self, circuit: Chain) -> None:
        self.circuit = circuit
        self._running = circuit if circuit.head is None else circuit.at(speed_from_head(circuit))
        if batches.needs_blocks(circuit):
            loss, gauge = batches.solve_in_blocks(self._running)
            self.pressure_loss: Real = loss
            self.stream = solver.make_stream(self._running, gauge)
        else:
            self.pressure_loss = self.full(self._losses.pressure_loss)
            self.stream = self._losses.stream

    def full(self, value: Real) -> Real:
        """Return a value in the shape of the whole design."""
        shape = self.circuit.array_shape
        return plain(np.broadcast_to(value, shape)) if shape else float(value)

    @cached_property
    def _losses(self) -> solver.Losses:
        return solver.solve(self._running)

    @property
    def stages(self) -> list[solver.Stage]:
        return self._losses.stages

    @cached_property
    def built(self) -> list[Built]:
        return as_built(self.circuit, self.stages)

    @cached_property
    def expected_loss(self) -> Real:
        """The median loss once built, in Pa. `pressure_loss` is the method's own sum."""
        return self.full(sum((part.expected_loss for part in self.built), 0.0))

    def excess(self, basis: str) -> Real:
        """Return the share by which the "method" or the "expected" loss passes the method's sum."""
        return 0.0 if basis == METHOD else self.expected_loss / self.pressure_loss - 1

    def power_on(self, basis: str) -> Real:
        """Return the power, in W, that the "method" or the "expected" loss turns into heat."""
        return self.air_power * (1 + self.excess(basis))

    @property
    def draught(self) -> Real:
        """The pressure with which buoyancy drives the air along, in Pa."""
        return self.full(self.circuit.draught)

    @cached_property
    def passages(self) -> list[Passage]:
        """The flow through each simple part."""
        return [Passage(part, self.stream) for part in self.circuit.pieces]

    def bare_k(self, passage: Passage) -> Real:
        """Return a simple part's loss coefficient, before any calibration."""
        return passage.place.component.terms(passage, METHODS[self.circuit.method])[0].loss.total

    @property
    def speed(self) -> Real:
        """The speed in the working section, in m/s."""
        return self.full(self.stream.speed)

    @property
    def flow(self) -> Real:
        """The volume flow in the working section, in m³/s."""
        return self.full(self.stream.flow)

    @property
    def mass_flow(self) -> Real:
        """The mass flow, in kg/s."""
        return self.full(self.stream.mass_flow)

    @property
    def mach(self) -> Real:
        """The Mach number in the working section."""
        return self.full(self.stream.working.mach)

    @property
    def dynamic_pressure(self) -> Real:
        """The dynamic pressure in the working section, in Pa."""
        return self.full(self.stream.working.dynamic_pressure)

    @property
    def loss_coefficient(self) -> Real:
        """The loss over the working section's dynamic pressure."""
        return self.pressure_loss / self.dynamic_pressure

    @property
    def energy_ratio(self) -> Real:
        """The working section's dynamic pressure over the loss."""
        return self.dynamic_pressure / self.pressure_loss

    def absolute_pressure(self, index: int) -> Real:
        """Return the absolute total pressure at a placement's inlet, in Pa.

        The density follows this pressure.
        """
        if not self.stream.compressible:
            return self.stream.total_pressure
        totals = self.total_pressures
        return self.stream.total_pressure + totals[index] - totals[self.circuit.working_index]

    def total_density(self, index: int) -> Real:
        share = self.absolute_pressure(index) / self.stream.total_pressure
        return self.full(self.stream.total_density * share)

    @property
    def fan_density(self) -> Real:
        """The stagnation density at the first fan's inlet, in kg/m³, on which fans are rated."""
        places = self.circuit.placements
        driven = (index for index, place in enumerate(places) if place.component.drives)
        return self.total_density(next(driven, self.circuit.working_index))

    @property
    def fan_flow(self) -> Real:
        """The volume flow at the first fan's inlet, in m³/s."""
        return self.mass_flow / self.fan_density

    @property
    def fan_pressure(self) -> Real:
        """The total pressure that the fan must give, in Pa: the loss, and any fixed head."""
        return self.pressure_loss + self.circuit.fixed_head

    @property
    def air_power(self) -> Real:
        """The power that the losses turn into heat, in W."""
        return self.pressure_loss * (self.mass_flow / self.stream.total_density)

    @property
    def density_change(self) -> Real:
        """The error of a constant density, in the working section."""
        return gas.density_change(self.mach) if self.circuit.fluid.is_air else self.full(0.0)

    @property
    def cavitation_number(self) -> Real | None:
        """The test section's pressure above the vapour's, over its dynamic pressure.

        It is None in air, with no test section, or where the vapour pressure is not known.
        """
        fluid, circuit = self.circuit.fluid.properties, self.circuit
        if fluid.vapour_pressure is None or not circuit.has_test_section:
            return None
        total = fluid.pressure + self.total_pressures[circuit.working_index]
        return self.full((total - fluid.vapour_pressure) / self.dynamic_pressure - 1)

    @property
    def datum(self) -> str:
        """Where the room's pressure holds: "inlet", "outlet", "vent" or "working" section."""
        circuit = self.circuit
        driven = circuit.kind == "line" and not circuit.fans
        spills = circuit.components[-1].discharges and not circuit.is_compressible
        if driven and (spills or circuit.head is not None):
            return "outlet"
        if circuit.draws_from_rest:
            return "inlet"
        return "working" if circuit.vent_index is None else "vent"

    @cached_property
    def total_pressures(self) -> list[Real]:
        """The total pressure over the room's, in Pa, at each inlet and at the last outlet."""
        circuit = self.circuit
        changes = solver.total_changes(circuit, self._losses)
        if self.datum == "outlet":
            return [change - changes[-1] + circuit.back_pressure for change in changes]
        if self.datum == "inlet":
            return changes
        if (vent := circuit.vent_index) is not None:
            datum = self.stages[vent].passage.outlet.impact_pressure - changes[vent + 1]
            return [change + datum for change in changes]
        stage = self.stages[circuit.working_index]
        # In a nozzle, the vented throat lies behind the convergent and the grid.
        components = [term.passage.place.component for term in stage.terms]
        ahead = list(takewhile(lambda part: not part.tests, components))
        lost: Real = 0.0
        if len(ahead) < len(components):
            lost = stage.factor * sum(term.pressure_loss for term in stage.terms[: len(ahead)])
        datum = self.stream.working.impact_pressure + lost - changes[circuit.working_index]
        return [change + datum for change in changes]

    @cached_property
    def components(self) -> tuple[ComponentResult, ...]:
        """Each part's loss, in the order of the flow."""
        pairs = zip(self.built, self.total_pressures[1:], strict=True)
        return tuple(self._row(part, total) for part, total in pairs)

    def _row(self, built: Built, total_pressure: Real) -> ComponentResult:
        stage = built.stage
        passage, component = stage.passage, stage.passage.place.component
        station = component.quoted_at(passage, stage.terms)
        friction: Real = 0.0
        singular: Real = 0.0
        for factor, term in stage.weighted:
            weight = factor * term.station.dynamic_pressure
            friction = friction + weight * term.loss.friction
            singular = singular + weight * term.loss.singular
        impact = 0.0 if component.discharges else passage.outlet.impact_pressure
        columns = {
            "area": station.section.area,
            "velocity": station.velocity,
            "reynolds": station.reynolds,
            "mach": station.mach,
            "dynamic_pressure": station.dynamic_pressure,
            "k": stage.pressure_loss / station.dynamic_pressure,
            "friction_loss": friction,
            "singular_loss": singular,
            "pressure_loss": stage.pressure_loss,
            "share": stage.pressure_loss / self.pressure_loss,
            "total_pressure": self._without_rounding(total_pressure),
            "static_pressure": self._without_rounding(total_pressure - impact),
            "length": passage.place.length,
            "upstream_loss": built.upstream_loss,
            "workmanship_loss": built.workmanship_loss,
            "expected_loss": built.expected_loss,
        }
        numbers = {name: self.full(value) for name, value in columns.items()}
        return ComponentResult(name=passage.place.name, kind=component.kind, **numbers)

    def _without_rounding(self, gauge: Real) -> Real:
        """Return a gauge pressure in Pa, with the rounding of a long sum about zero taken out."""
        rounding = 1e-12 * (self.pressure_loss + self.dynamic_pressure)
        return np.where(np.abs(gauge) < rounding, 0.0, gauge)

    @cached_property
    def heat(self) -> HeatBalance:
        """The balance on the expected loss. It is provisional, since it knows no fan."""
        return self.heat_under(self.assumed_heat_load(EXPECTED))

    def assumed_heat_load(self, basis: str) -> Real:
        """Return the heat load, in W, with the efficiencies of the design's [heat] table."""
        settings = self.circuit.heat
        motor = settings.motor_efficiency if settings.motor_in_stream else 1.0
        return heat_load(self.power_on(basis), settings.fan_efficiency, motor)

    def heat_under(self, load: Real) -> HeatBalance:
        """Return the heat balance under a load in W."""
        return evolve(self._unheated, heat_load=load)

    @cached_property
    def _unheated(self) -> HeatBalance:
        return heat_balance(self.circuit, self.passages, self.mass_flow)


@lru_cache(maxsize=64)
def solved(circuit: Chain) -> Solution:
    """Solve a single design, or return the solution of an equal one.

    The fans in a search share their casings, and the studies ask for the same speeds.
    """
    return Solution(circuit)
