"""From the loss as drawn, through each change, to the duty."""

from typing import NamedTuple

from tunnel.circuit.solution import Solution
from tunnel.facility.placing import with_cooling
from tunnel.facility.plant import Plant


class DutySteps(NamedTuple):
    """Pressures in Pa, which add up to the total pressure of the duty."""

    drawn: float  # the loss by the method
    cooling: float  # what a vent or a cooler adds
    casing: float  # what the transitions that are reshaped for the fan add
    hardest: float  # what the hardest case adds
    fixed_head: float
    junction: float
    margin: float


def duty_steps(plant: Plant) -> DutySteps:
    """Return the steps from a plant's drawing to its duty."""
    circuit, duty = plant.design.circuit, plant.duty
    drawn = cooled = float(Solution(circuit).pressure_loss)
    if plant.cooling is not None:
        cooled = float(Solution(with_cooling(circuit, plant.cooling)).pressure_loss)
    built, hardest = float(plant.solve().pressure_loss), duty.solution
    needed = float(hardest.fan_pressure)
    if plant.fans is not None:
        needed = float(plant.fans.cases[duty.case].budget(hardest).pressure())
    return DutySteps(
        drawn=drawn,
        cooling=cooled - drawn,
        casing=built - cooled,
        hardest=float(hardest.pressure_loss) - built,
        fixed_head=float(hardest.circuit.fixed_head),
        junction=needed - float(hardest.fan_pressure),
        margin=duty.pressure - needed,
    )
