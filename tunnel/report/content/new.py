"""What a first design gives up to fit its room, and the reason for each of its parts."""

from collections.abc import Iterator, Sequence

from tunnel.core.units import FRACTION, LENGTH, show
from tunnel.report.blocks import Block, Column, Heading, Table, note
from tunnel.studies.new.brief import Choices
from tunnel.studies.new.drafts import Compromise

HEADING = (
    "A first design by the usual rules. The fluid is dry air at 20 degC and sea level, and the "
    'walls are smooth. Each component takes its inlet from the one before it, and "2 D" is two of '
    "that inlet's hydraulic diameters. After a change, tunnel analyse says whether it still keeps "
    "the rules."
)
REASONS = {
    "site": "The walking space is all round, and the wall counts its ribs. Both are assumed.",
    "selection": "The wanted chance that the fan reaches the speed once the tunnel is built.",
    "curve": "A generic fan. If the design outgrows it, tunnel adopt writes another.",
    "Inlet": "A rounded lip keeps the flow attached.",
    "Test section": "Up to 3 diameters long. The design's speed is at its inlet.",
    "First diffuser": "Most of the pressure is recovered here. Keep its full angle below 7 deg.",
    "Diffuser": "To a fan of 2 to 3 times the test section's area, at a full angle below 7 deg.",
    "Corner 1": 'The first two corners lose most. vane = "profiled" loses less, and costs more.',
    "First cross leg": 'The two "auto" lengths are solved so that the loop closes.',
    "Fan transition": "To a round casing of 2 to 3 times the test section's area.",
    "Outlet duct": "The scroll's jet is uneven, and needs this length to fill the duct.",
    "Wide-angle diffuser": "Its screens keep the flow attached.",
    "Exit diffuser": "The jet's dynamic pressure is lost, so slow it first.",
    "Vent": "It holds the temperature. Duct it outdoors if the room cannot take the heat.",
    "Honeycomb": "6 to 8 cells long, to remove swirl.",
    "Screen 1": "Porosity above 0.57.",
    "Screen gap": "At least 500 wires, and a fifth of the chamber's diameter.",
    "Contraction": "Area ratio 6 to 10, about one inlet height long, with a fifth-order wall.",
}
ALLOWANCE = (
    "Its system_effect allows for the parts close beside it, at the top of our estimate. Ask the "
    "vendor for a better figure."
)
SEALED_JET = "The fan draws on this jet, so it must stand in a sealed room or plenum."


def compromises(made: Sequence[Compromise], choices: Choices) -> Iterator[Block]:
    if not made:
        return
    yield Heading("What was done to fit the room")
    columns = [Column("Choice"), Column("Saves", LENGTH, 2), Column("Power", FRACTION, 2)]
    columns += [Column("Turbulence", FRACTION, 2), Column("What else it costs")]
    rows = []
    for one in made:
        what, cost = described(one.choice, choices)
        figures = (one.length_saved, one.power_change, one.turbulence_change)
        rows.append([what, *(figure and round(figure, 3) for figure in figures), cost])
    yield Table(columns, rows)
    yield note(
        "Each row is the change from this design with that one choice undone: in the room's "
        "length, the expected air power and the axial turbulence."
    )


def described(choice: str, choices: Choices) -> tuple[str, str]:
    """Say what was done, and what that costs beyond the figures."""
    return {
        "plane": ("A vertical loop", "The return leg is overhead, and needs a frame."),
        "clearance": (
            f"{show(choices.clearance, LENGTH, 2)} of walking space all round",
            "Stand it against two walls to leave a walkway." if choices.clearance else "No access.",
        ),
        "test_length": (
            f"A test section {choices.test_length:g} diameters long",
            "Shorter models.",
        ),
        "contraction_ratio": (
            f"A contraction ratio of {choices.contraction_ratio:.3g}",
            "A less even flow.",
        ),
        "compact": ("Diffusers and contraction as short as the rules allow", "A less steady flow."),
        "expanding": ("Expanding corners 3 and 4", "Their vanes must be set with care."),
        "wide_angle": ("A screened wide-angle diffuser", "One more screen to keep clean."),
        "inner_motor": ("The motor inside the fan's hub", "Its loss heats the air."),
        "exit_diffuser": ("No exit diffuser", "A faster, louder jet in the room."),
    }[choice]
