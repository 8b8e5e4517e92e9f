"""One pipe."""

from collections.abc import Iterator

from tunnel.core.units import (
    DENSITY,
    LENGTH,
    POWER,
    SMALL_LENGTH,
    SPEED,
    TEMPERATURE,
    VISCOSITY,
    show,
)
from tunnel.report.blocks import Block, Facts, Text, Title
from tunnel.report.content.common.losses import flow_unit, pressure_unit
from tunnel.studies.pipe.solver import Pipe, StandardPipe


def pipe(solved: Pipe, standard: StandardPipe | None) -> Iterator[Block]:
    work, fluid = solved.work, solved.work.fluid.properties
    circuit = solved.result.circuit
    yield Title(
        f"A pipe of {work.fluid.name.replace('_', ' ')}",
        f"{show(fluid.density, DENSITY)}, {show(fluid.kinematic_viscosity, VISCOSITY)}, "
        f"roughness {show(work.roughness, SMALL_LENGTH)}, friction law {work.friction}.",
    )
    head = show(solved.head_loss, LENGTH)
    if work.fittings:
        head += f", of which {show(solved.fittings_head_loss, LENGTH)} in fittings"
    with_rise = f", with a rise of {show(work.rise, LENGTH)}" if work.rise else ""
    if work.rise and work.is_gas:
        with_rise += f" through air at {show(work.outside_temperature, TEMPERATURE)}"
    yield Facts(
        [
            ("Flow", show(solved.flow, flow_unit(circuit))),
            ("Diameter", show(solved.diameter, SMALL_LENGTH)),
            ("Length", show(solved.length, LENGTH)),
            ("Head loss", head),
            ("Velocity", show(solved.velocity, SPEED)),
            ("Reynolds number", f"{show(solved.reynolds)}, {solved.regime}"),
            ("Friction factor", f"{show(solved.friction_factor)} (Darcy)"),
            ("Pressure drop", show(solved.pressure_drop, pressure_unit(circuit)) + with_rise),
            ("Entry length", show(solved.entry_length, LENGTH, 3)),
            (
                "Pumping power",
                f"{show(solved.pumping_power, POWER, 3)}, before the {work.fluid.mover}'s losses",
            ),
        ]
    )
    if standard is None:
        yield Text("No standard steel pipe of that schedule is so wide.")
    else:
        yield Text(
            f"The next standard steel pipe is NPS {standard.nominal_size:g}, schedule "
            f"{standard.schedule}: {show(standard.pipe.diameter, SMALL_LENGTH)} inside. At this "
            f"flow and roughness it loses {show(standard.pipe.head_loss, LENGTH)}."
        )
