"""The turbulence, part by part, and the ways to its target."""

from collections.abc import Iterator

from tunnel.circuit.flow import turbulence as chain
from tunnel.core.units import FRACTION, show
from tunnel.physics.flow.turbulence import of_sound
from tunnel.physics.sound.levels import pressure_of
from tunnel.report.blocks import Block, Column, Table, Text, counted, note
from tunnel.report.content import advise
from tunnel.report.content.common import flow as shared
from tunnel.studies.flow.survey import Survey

_LOUD = 100  # dB


def turbulence(survey: Survey) -> Iterator[Block]:
    quality, result = survey.quality, survey.result
    conditioning = (
        f"The flow passes {counted(quality.screens, 'screen')} and a contraction ratio of "
        f"{show(quality.contraction_ratio, digits=3)}"
    )
    if not survey.steps or quality.speed_unevenness is None:
        yield Text(f"{conditioning}. For the reason above, their effect is not estimated.")
        yield from advise.to_the_target([], survey.why_no_way)
        return
    yield Text(
        f"{conditioning}. Its mean speed should be even to about "
        f"±{show(quality.speed_unevenness, FRACTION, 1)} across the core."
    )
    columns = [Column("Behind"), Column("What is counted")]
    columns += [Column("Axial", FRACTION, 2), Column("Lateral", FRACTION, 2)]
    yield Table(columns, [[one.name, one.effect, one.axial, one.lateral] for one in survey.steps])
    floor = (
        f"The floor of {show(chain.floor(result.circuit), FRACTION)} is what no screen takes out"
    )
    if result.circuit.fluid.is_air:
        fluid, pressure = result.circuit.fluid.properties, pressure_of(_LOUD)
        sound = of_sound(pressure, fluid.density, fluid.sound_speed, result.speed)
        floor += f": a sound of {_LOUD} dB alone would give {show(sound, FRACTION, 1)}"
    yield note(f"{shared.NOT_VALIDATED} {floor}.")
    yield from advise.to_the_target(survey.ways, survey.why_no_way)
