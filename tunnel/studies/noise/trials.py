"""A tunnel before or after a remedy for its noise: what is heard, and what it draws."""

from collections.abc import Sequence
from typing import NamedTuple

from attrs import evolve

from tunnel.circuit.sound.budget import Budget
from tunnel.core.errors import refuse
from tunnel.core.units import SHAFT_SPEED, show
from tunnel.facility.facility import SELECTED
from tunnel.facility.plant import Plant
from tunnel.fans.installation.clearance import clashes
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.sound import at_more_pressure, budget_with, sounds_of
from tunnel.fans.performance.noise import Sound
from tunnel.model.circuit import Circuit
from tunnel.model.design import AS_DRAWN
from tunnel.studies.noise.survey import NoiseSurvey

_ROUNDING = 1e-3  # of a shaft speed


class Trial(NamedTuple):
    """A plant in one case, once built, at the speed that it runs at today."""

    plant: Plant
    is_to_buy: bool  # whether its fan would be chosen again for another loss
    sounds: Sequence[Sound]
    budget: Budget
    pressure: float
    input_power: float
    shortfall: str = ""  # says that today's fan no longer serves

    @property
    def circuit(self) -> Circuit:
        """The circuit as drawn, on which remedies act."""
        return self.plant.design.circuit

    def in_circuit(self, circuit: Circuit) -> "Trial":
        """Return the same fans in another circuit.

        One that is yet to be bought keeps its type and its efficiency, and not its curve.
        """
        plant = self.plant.with_circuit(circuit)
        if not self.is_to_buy:
            return self._on_its_curve(plant)
        assert plant.installation is not None
        pressure = float(plant.installation.expected_demand().pressure)
        sounds = at_more_pressure(self.sounds, pressure / self.pressure)
        budget = budget_with(plant.solve(), sounds)
        drawn = self.input_power * pressure / self.pressure
        clash = "Today's fan would not fit beside it, and another type may be louder."
        return Trial(plant, True, sounds, budget, pressure, drawn, clash * _clashes(plant))

    def with_fans(self, fans: InstalledFans) -> "Trial":
        """Return the same circuit with other fans."""
        return self._on_its_curve(evolve(self.plant, fans=fans).with_circuit(self.circuit))

    def without_its_tone(self, section: int) -> "Trial":
        """Return it with what Graham's method adds for one section's blade tone taken off."""
        sounds = list(self.sounds)
        sounds[section] = evolve(one := sounds[section], spectrum=one.spectrum - one.tone)
        return self._replace(sounds=sounds, budget=budget_with(self.budget.solution, sounds))

    def _on_its_curve(self, plant: Plant) -> "Trial":
        fans, point = plant.fans, plant.at()
        refuse(point.running is None, "the fan would be off its curve")
        assert fans is not None and point.running is not None
        sounds, rpm = sounds_of(fans.group, point.running), point.running.lead.rpm
        shortfall = ""
        if point.running.ratio > fans.top_ratio * (1 + _ROUNDING):
            needs = f"{show(rpm, SHAFT_SPEED, 3)}, which is more" if rpm else "more speed"
            shortfall = f"The fan then needs {needs} than {fans.top_limit} allows."
        budget = budget_with(point.solution, sounds)
        return Trial(
            plant, self.is_to_buy, sounds, budget, point.pressure, point.input_power, shortfall
        )


def as_it_is(survey: NoiseSurvey) -> Trial:
    """Return a surveyed facility in its loudest case, with no remedy yet."""
    facility, running = survey.facility, survey.running
    circuit = facility.design.circuits()[survey.case].at(running.speed)
    plant = facility.with_circuit(circuit)
    point = plant.at(None, AS_DRAWN)
    is_to_buy = facility.source == SELECTED and survey.fans.curve.generic
    is_to_buy &= not any(one.fixed_speed for one in survey.fans.group.sections)
    return Trial(plant, is_to_buy, survey.sounds, survey.budget, point.pressure, point.input_power)


def _clashes(plant: Plant) -> bool:
    fans = plant.fans
    return fans is not None and any(clashes(fans.installation, fans.group.sections, fans.criteria))
