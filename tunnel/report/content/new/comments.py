"""The comments in a first design's file: its place, what it gave up, and why each part is there."""

from collections.abc import Sequence

from tunnel.core.units import LENGTH, TEMPERATURE, show
from tunnel.model.design import Design
from tunnel.studies.new.brief import Brief

_REASONS = {
    "site": "The walking space is all round, and the wall counts its ribs. Both are assumed.",
    "selection": "The wanted chance that the fan reaches the speed once the tunnel is built.",
    "flow_quality": "The screens and the contraction are sized for this. The estimate is rough.",
    "noise": "At the operator. The estimate is rough, so ask the vendor for the fan's sound power.",
    "curve": "A generic fan. If the design outgrows it, tunnel adopt writes another.",
    "Inlet": "A rounded lip keeps the flow attached.",
    "Test section": "Up to 3 diameters long. The design's speed is at its inlet.",
    "First diffuser": "Most of the pressure is recovered here. Keep its full angle below 7 deg.",
    "Diffuser": "To a fan of at least twice the test section's area, at a full angle below 7 deg.",
    "Corner 1": 'The first two corners lose most. vane = "profiled" loses less, and costs more.',
    "First cross leg": 'The two "auto" lengths are solved so that the loop closes.',
    "Fan transition": "To a round casing of at least twice the test section's area.",
    "Outlet duct": "The scroll's jet is uneven, and needs this length to fill the duct.",
    "Wide-angle diffuser": "Its screens keep the flow attached.",
    "Exit diffuser": "The jet's dynamic pressure is lost, so slow it first.",
    "Vent": "It holds the temperature. Duct it outdoors if the room cannot take the heat.",
    "Honeycomb": "6 to 8 cells long, to remove swirl.",
    "Screen 1": "A stock mesh, over 57 % open.",
    "Screen gap": "At least 500 wires, and a fifth of the chamber's diameter.",
    "Screen gap 1": "At least 500 wires, and a fifth of the chamber's diameter.",
    "Contraction": "Area ratio 6 or more, about one inlet height long, with a fifth-order wall.",
    "Fetch": "Spires and a rough floor. The exponent is a suburb's: change it for another terrain.",
}
_ALLOWANCE = (
    "Its system_effect allows for the parts close beside it, at the top of our estimate. Ask the "
    "vendor for a better figure."
)
_SEALED_JET = "The fan draws on this jet, so it must stand in a sealed room or plenum."


def heading(brief: Brief, done: Sequence[str], given_up: Sequence[str]) -> str:
    """Return the comment at the top, with what was `done` to the layout and what was given up."""
    fluid = brief.fluid
    place = f"{show(fluid.altitude, LENGTH)} above sea level" if fluid.altitude else "sea level"
    lines = [
        f"A first design by the usual rules. The fluid is dry air at "
        f"{show(fluid.temperature, TEMPERATURE, 3)} and {place}, and the walls are smooth. Each "
        "component takes its inlet from the one before it. After a change, tunnel analyse says "
        "whether it still keeps the rules."
    ]
    if done:
        lines.append(f"To save room: {'; '.join(one.lower() for one in done)}.")
    return "\n".join([*lines, *(f"Given up: {one}" for one in given_up)])


def reasons(brief: Brief, design: Design) -> dict[str, str]:
    """Return the comment above each table and each part, by its name."""
    found = dict(_REASONS)
    if (brief.kind, brief.jet) == ("open", "open"):
        found["Test section"] = _SEALED_JET
    if design.value_of("fan.system_effect") is not None:
        found["Fan"] = _ALLOWANCE
    return found
