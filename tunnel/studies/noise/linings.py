"""The linings whose rough face adds nothing to the loss that is worked out."""

from attrs import evolve

from tunnel.circuit.solution import Solution
from tunnel.parts.base.passage import Passage
from tunnel.physics.methods import METHODS, Method

WHY_NO_LOSS = "Roughness does not enter a given k, a mitre's loss or a smooth-wall friction law."


def lined_without_loss(solution: Solution) -> list[str]:
    """Return the names of the lined parts that would lose just as much with smoother walls."""
    method = METHODS[solution.circuit.method]
    lined = [one for one in solution.passages if one.place.lining is not None]
    felt = {one.place.whole_name for one in lined if _feels_its_roughness(one, method)}
    names = dict.fromkeys(one.place.whole_name for one in lined if one.place.roughness)
    return [name for name in names if name not in felt]


def _feels_its_roughness(passage: Passage, method: Method) -> bool:
    smooth = Passage(evolve(passage.place, roughness=0.0), passage.stream, passage.layer)
    return bool(smooth.pressure_loss(method) != passage.pressure_loss(method))
