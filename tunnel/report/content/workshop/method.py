"""What a workshop's pack rests on."""

from collections.abc import Iterator

from tunnel.core.prose import restated
from tunnel.physics.formula import AnyFormula
from tunnel.physics.shell import forces, panels, tubes, vanes
from tunnel.report.blocks import Block, Facts, Heading
from tunnel.studies.workshop.sizing import Sizing


def sources(sized: Sizing) -> Iterator[Block]:
    """Yield the source of each formula and of each material that is used."""
    pairs = [(one.title, f"{one.source}.") for one in _formulas(sized)]
    sheets = {wall.build.sheet.grade: wall.build.sheet for wall in sized.walls if wall.build}
    pairs += [
        (f"Strength of {grade}", f"{restated(sheet.source)}.") for grade, sheet in sheets.items()
    ]
    pairs.append(("Stock sizes", "Usual ones, which are not confirmed. Ask the supplier."))
    yield Heading("Sources")
    yield Facts(pairs)


def _formulas(sized: Sizing) -> Iterator[AnyFormula]:
    if any(wall.shell.width for wall in sized.walls):
        yield from (panels.stress, panels.deflection, panels.frequencies, panels.stiffener)
    if any(wall.shell.diameter for wall in sized.walls):
        yield from (tubes.buckling_pressure, tubes.ring)
    for is_used, record in (
        (sized.screens, forces.screen_sag),
        (sized.corners, forces.turning_force),
        (sized.cascades, vanes.rolled_vane),
        (sized.fan, forces.fan_thrust),
    ):
        if is_used:
            yield record
