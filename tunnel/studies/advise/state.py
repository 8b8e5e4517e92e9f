"""A tunnel before or after a remedy: what it draws, and how fast it can run."""

from contextlib import suppress

from attrs import evolve, frozen

from tunnel.circuit.basis import EXPECTED, METHOD
from tunnel.circuit.recording import with_records
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError
from tunnel.facility.facility import SELECTED, Facility
from tunnel.facility.plant import Efficiencies, Plant
from tunnel.fans.operation.installed_fans import InstalledFans, install_fans
from tunnel.fans.performance.fan_group import FanGroup
from tunnel.fans.selection.rating import rated, wheel_limit
from tunnel.model.circuit import Circuit, Result
from tunnel.model.design import AS_DRAWN, Design
from tunnel.studies.advise.loudness import Loudness

POOR_FAN = 0.7  # a total efficiency that a new fan would clearly beat
_SPEED_PASSES = 6


@frozen(slots=False, eq=False)
class State:
    """A plant at its design's speed, on the "expected" or the "method" basis."""

    plant: Plant
    basis: str
    # In W. A fan with no curve has this input at any speed. It is None for a fan that is yet to
    # be bought for its duty, and so has no speed to gain.
    present_input: float | None
    loudness: Loudness | None = None  # if the design limits its noise

    @property
    def design(self) -> Design:
        return self.plant.design

    @cached_property
    def result(self) -> Result:
        """The solution of the circuit as drawn, on which remedies act."""
        return self.design.solve()

    @property
    def air_power(self) -> float:
        """The air power of the circuit as drawn, in W."""
        return float(self.result.power_on(self.basis))

    @cached_property
    def whole_air_power(self) -> float:
        """The air power with the cooling and the casing that the plant adds, in W."""
        return float(self.plant.solve().power_on(self.basis))

    def input_at(self, speed: float | None) -> float | None:
        """Return the electrical input in W, or None at a speed that is off the fan's curve."""
        with suppress(InputError):
            point = self.plant.at(speed, basis=self.basis)
            if self.plant.fans is None or point.is_from_a_curve:
                return point.input_power
        return None

    @cached_property
    def input_power(self) -> float | None:
        return self.input_at(None)

    @cached_property
    def top_speed(self) -> float | None:
        """The highest speed on the fan and the motor that it has today, in m/s."""
        if self.present_input is None:
            return None
        if self.plant.fans is not None:
            return self._flat_out(self.plant.fans)
        speed = float(self.result.speed)
        for _ in range(_SPEED_PASSES):
            needed = self.input_at(speed)
            if needed is None or min(needed, self.present_input) <= 0:
                return None
            speed *= (self.present_input / needed) ** (1 / 3)
        return speed

    def _flat_out(self, fans: InstalledFans) -> float | None:
        """Return the speed at the wheel's limit, or slower if its motor is then overloaded."""
        ratio, _ = wheel_limit(fans)
        with suppress(InputError):
            excess = float(self.plant.solve().excess(self.basis))
            point = fans.settles_at(ratio, margin=excess)
            load = (point.lead.shaft_power or 0) / (fans.curve.motor_power or float("inf"))
            if load > 1:
                point = fans.settles_at(ratio / load ** (1 / 3), margin=excess)
            return point.speed
        return None

    @cached_property
    def yearly_energy(self) -> float | None:
        powers = [self.input_at(one.speed) for one in self.design.usage]
        if not powers or None in powers:
            return None
        return sum(
            (power or 0) * one.hours for power, one in zip(powers, self.design.usage, strict=True)
        )

    def with_circuit(self, circuit: Circuit) -> "State":
        return evolve(self, plant=self.plant.with_circuit(circuit))


def state_of(facility: Facility, basis: str = EXPECTED) -> State:
    """Return the state from which a facility's remedies start.

    Those of a tunnel that exists start from the fan that it has, and not from one to be bought.
    """
    return evolve(_state_of(facility, basis), loudness=Loudness.of(facility))


def _state_of(facility: Facility, basis: str) -> State:
    design, is_selected = facility.design, facility.source == SELECTED
    if basis == METHOD or (is_selected and stands_already(design)):
        named = facility.fans.group if facility.fans and not is_selected else None
        return as_it_stands(design, named, basis)
    if not is_selected:
        return _started(facility, basis)
    if facility.fans is not None and facility.is_reshaped:  # remedies start from its casing
        recased = facility.fans.moved_to({AS_DRAWN: design.circuit}).installation.circuit
        assert isinstance(recased, Circuit)
        design = evolve(design, circuit=recased, cases=())
    # It would be chosen again for each remedy, so it keeps its efficiency and not its curve.
    lossless = Plant(design=design, cooling=facility.cooling, assumed=Efficiencies(1.0, 1.0))
    point = facility.expected
    fan = lossless.expected.shaft_power / point.shaft_power
    kept = Efficiencies(fan, point.shaft_power / point.input_power)
    return _started(evolve(lossless, assumed=kept), basis)


def stands_already(design: Design) -> bool:
    """Say whether a design is of a tunnel that exists: it is calibrated, or its fan is poor."""
    return bool(design.circuit.calibrations or design.circuit.heat.fan_efficiency < POOR_FAN)


def as_it_stands(design: Design, fans: FanGroup | None, basis: str) -> State:
    """Return the state of a tunnel as drawn, with these fans or with its [heat] efficiencies."""
    if fans is None:
        return _started(Plant(design=design), basis)
    installed = rated(install_fans(design.circuits(), fans, design.selection))
    return _started(Plant(design=design, fans=installed, margin=installed.criteria.margin), basis)


def _started(plant: Plant, basis: str) -> State:
    """Return a plant's state today. A calibration that records nothing is taken as of today."""
    circuit = with_records(plant.design.circuit.at(plant.design.solve().speed))
    state = State(plant.with_circuit(circuit), EXPECTED if circuit.calibrations else basis, None)
    if state.input_power is None:  # its curve does not reach this point
        state = evolve(state, plant=evolve(state.plant, fans=None))
    return evolve(state, present_input=state.input_power)
