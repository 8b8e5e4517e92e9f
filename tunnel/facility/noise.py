"""The sound of a plant once built, in each case, and what is doubtful about it."""

from collections.abc import Iterator

from tunnel.checks.noise import NOISE
from tunnel.circuit.sound.budget import Budget
from tunnel.core.findings import WHOLE_CIRCUIT, Finding
from tunnel.facility.plant import Plant
from tunnel.fans.operation.sound import budget_of, sounds_of
from tunnel.fans.performance.fan_group import Running

NOT_FOR_LIQUIDS = "the methods for noise are for air, and this circuit holds a liquid"


def running_in(plant: Plant, case: str) -> Running | None:
    """Return the fans at work on the expected loss, or else on the rated one."""
    return plant.reached(case).running or plant.rated_points[case].running


def budgets(plant: Plant) -> dict[str, Budget]:
    """Return the sound in each case in which it is known."""
    found = {}
    if (fans := plant.fans) is not None:
        for case, installation in fans.cases.items():
            running = running_in(plant, case)
            if budget := running and budget_of(installation, fans.group, running):
                found[case] = budget
    return found


def has_a_limit(plant: Plant) -> bool:
    return any(circuit.noise.has_a_limit for circuit in plant.circuits.values())


def why_unknown(plant: Plant) -> str:
    """Say why a plant has no budget of sound, as the end of a sentence."""
    fluid, fans = plant.design.circuit.fluid, plant.fans
    if not fluid.is_air:
        return NOT_FOR_LIQUIDS
    if fans is None:
        return "it has no fan, or none within the limits gives its duty"
    if not any(running_in(plant, case) for case in fans.cases):
        return f"{fans.curve.name} has no point on its curve in this circuit"
    return "a fan's sound is not quoted, and its type is not known. Give its sound_levels or wheel"


def unchecked(plant: Plant, known: dict[str, Budget]) -> Iterator[Finding]:
    """Yield a warning if a plant's limit cannot be checked on the budgets that are known."""
    circuit = plant.design.circuit
    if not known:
        message = f"The limit on the noise is not checked: {why_unknown(plant)}."
        yield Finding(NOISE, "warning", WHOLE_CIRCUIT, message)
    elif circuit.noise.test_section_limit is not None and not circuit.has_test_section:
        message = "The test_section_limit on the noise is not checked: there is no test section."
        yield Finding(NOISE, "warning", WHOLE_CIRCUIT, message)


def doubts(plant: Plant) -> Iterator[Finding]:
    """Yield a warning on each quoted sound power that is too low to be one."""
    if (fans := plant.fans) is None or not plant.design.circuit.fluid.is_air:
        return
    is_quoted = any(one.curve.sound_power is not None for one in fans.group.sections)
    if is_quoted and (running := plant.expected.running):
        for section, sound in zip(
            fans.group.sections, sounds_of(fans.group, running), strict=False
        ):
            if sound.doubt:
                yield Finding("sound-power", "warning", section.curve.name, sound.doubt)
