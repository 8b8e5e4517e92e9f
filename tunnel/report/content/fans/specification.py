"""What vendors need in order to quote. It rests on the tunnel as drawn, and on no bid."""

import math
from collections.abc import Iterator

from tunnel.circuit.chain import Chain
from tunnel.core.units import (
    BORE,
    DENSITY,
    ELECTRICAL,
    FLOW,
    FRACTION,
    FREQUENCY,
    LENGTH,
    POWER,
    PRESSURE,
    SHAFT_SPEED,
    SPEED,
    TEMPERATURE,
    VOLTAGE,
    show,
)
from tunnel.fans.drives.checks import surroundings
from tunnel.fans.operation.envelope import LOWEST_SPEED
from tunnel.fans.performance.naming import to_order
from tunnel.fans.selection.clauses import EU_MAINS
from tunnel.fans.selection.selection import Selection
from tunnel.fans.settings.supply import Supply
from tunnel.model.design import Design
from tunnel.physics.sound.levels import a_weighted
from tunnel.report.blocks import Block, Cell, Column, Facts, Heading, Pairs, Table, Text, bullets

# ISO 5801's installation categories, by whether the inlet and the outlet are ducted.
_CATEGORIES = {(False, False): "A", (False, True): "B", (True, False): "C", (True, True): "D"}
_LARGEST_BV3 = 298e3  # W, in AMCA 204
_MOST_CASES = 12


def specification(selection: Selection, design: Design | None) -> Iterator[Block]:
    """Yield the specification, from a `selection` that has seen no vendor's fan."""
    rows, circuit = duty_points(selection, design), design.circuit if design else None
    supply = selection.criteria.supply.at(design.circuits().values() if design else ())
    yield Heading("Duty", 2)
    columns = [
        Column("Case"),
        Column("Volume flow", FLOW, 3),
        Column("Fan total pressure", PRESSURE, 3),
    ]
    columns += [Column("Density", DENSITY, 3), Column("Air temperature", TEMPERATURE, 3)]
    yield Table(columns, rows[:_MOST_CASES])
    more = f" {len(rows) - _MOST_CASES} easier cases are left out." * (len(rows) > _MOST_CASES)
    yield Text(
        "The pressure is fan total pressure, not static, and the flow is at the fan's inlet. It "
        f"includes a margin of {show(selection.criteria.margin, FRACTION, 2)} on the circuit's "
        "loss: "
        f"add no more.{more}"
    )
    yield Heading("Requirements", 2)
    pairs = [
        *_installation(circuit),
        *_fan(selection),
        *_drive(selection, circuit, supply),
        *_quality(selection, circuit),
    ]
    yield Facts(pairs, columns=1)
    yield Heading("Data to return", 2)
    yield from bullets(
        [
            "The curve as a table of flow, total pressure and shaft power, from stall to free "
            "delivery, with its shaft speed and its density. Use our workbook, if it is enclosed.",
            "The sizes of its inlet, outlet, wheel and hub; the number of blades; any stator.",
            "The highest permitted shaft speed, the overall length and the mass.",
            "The electrical input, and the sound power by octave, at the first duty.",
            "The motor's rating, poles and efficiency class; the price with motor and drive; "
            "the delivery time.",
        ]
    )


def duty_points(selection: Selection, design: Design | None) -> list[list[Cell]]:
    """Return each case's flow, pressure, density and temperature, hardest case first.

    They are those of a fan that fits the casing as drawn.
    """
    cases = design.circuits() if design else {}
    duties = {name: (one.flow, one.pressure, one.density) for name, one in selection.duties.items()}
    hardest_first = sorted(duties, key=lambda name: -duties[name][0] * duties[name][1])
    return [
        [name, *duties[name], cases[name].fluid.temperature if name in cases else None]
        for name in hardest_first
    ]


def _installation(circuit: Chain | None) -> Pairs:
    if circuit is None or not circuit.fans:
        yield "Installation", "State the category of ISO 5801 in which the curve holds."
        return
    for place in circuit.fans:
        index = circuit.placements.index(place)
        before, after = (next(circuit.walk(index, side), None) for side in (-1, 1))
        free_inlet = (
            circuit.kind == "open"
            if before is None
            else circuit.placements[before].component.admits
        )
        free_outlet = after is not None and circuit.placements[after].component.discharges
        ends = [
            f"{'free' if free else 'ducted'} {end}"
            for end, free in (("inlet", free_inlet), ("outlet", free_outlet))
        ]
        category = _CATEGORIES[not free_inlet, not free_outlet]
        which = f", {place.name}" if circuit.fans[1:] else ""
        yield f"Installation{which}", f"Category {category} of ISO 5801: {', '.join(ends)}."
        yield (
            f"Mating sections{which}",
            f"Inlet {place.inlet}, outlet {place.outlet}, with {show(place.length, LENGTH, 3)} "
            "between them.",
        )


def _fan(selection: Selection) -> Pairs:
    criteria, best = selection.criteria, selection.best
    if selection.static_pressure is not None:
        static = show(selection.static_pressure, PRESSURE)
        yield "Static pressure", f"{static}. The total that is listed is for one size of outlet."
    yield (
        "Number of fans",
        "One." if selection.bank.size == 1 else f"{selection.bank}, sharing the duty.",
    )
    size = (
        "It must fit these sections."
        if criteria.keep_casing
        else "Another size may be offered: say so, since it changes the duty."
    )
    if criteria.max_diameter is not None:
        size += f" At most {show(criteria.max_diameter, BORE)}."
    yield "Wheel", f"{size} Tip speed at most {show(criteria.max_tip_speed, SPEED, 3)}."
    yield "Stall margin", f"At least {show(criteria.stall_margin, FRACTION)} on flow, at each duty."
    if best is not None and best.curve.generic and best.top.lead.rpm and best.shaft_power:
        speed, power = show(best.top.lead.rpm, SHAFT_SPEED, 2), show(best.shaft_power, POWER, 2)
        text = f"We expect {to_order(best.group)}, at about {speed} and {power} at the shaft."
        if best.installation is not None:
            text += f" With its own losses, it would need {show(best.pressure, PRESSURE, 3)}."
        yield "For guidance", text


def _drive(selection: Selection, circuit: Chain | None, supply: Supply) -> Pairs:
    criteria = selection.criteria
    direct = criteria.drive == "direct"
    speeds = (
        "Fixed"
        if direct
        else f"From {show(LOWEST_SPEED, FRACTION)} to 100 % of the duty's shaft speed"
    )
    if criteria.max_rpm is not None:
        speeds += f", and at most {show(criteria.max_rpm, SHAFT_SPEED)}"
    yield "Speed range", f"{speeds}."
    voltage, most = (circuit.site.voltage, circuit.site.max_power) if circuit else (None, None)
    mains = f"{show(criteria.frequency, FREQUENCY)}; the voltage is to be confirmed by the buyer"
    if voltage is not None:
        mains = f"{show(voltage, VOLTAGE)}, {show(criteria.frequency, FREQUENCY)}"
    mains += ", single-phase" * bool(circuit and circuit.site.phases == 1)
    yield "Supply", mains + (f"; at most {show(most, ELECTRICAL, 3)}." if most else ".")
    yield from _site(supply)
    yield (
        "Drive",
        f"{'On the mains' if direct else 'By an inverter, which is to be included'}. Rate the "
        "motor "
        f"{show(criteria.motor_margin, FRACTION)} above the highest shaft power in these duties.",
    )


def _site(supply: Supply) -> Pairs:
    """Yield what a motor must stand at the site, where that is not what it is rated for."""
    if supply.derating < 1:
        yield "Site", f"The motor and its drive stand {surroundings(supply)}. Rate them for that."
    if supply.cold_density is not None:
        yield (
            "Cold start",
            f"The motor must also carry air of {show(supply.cold_density, DENSITY, 3)}.",
        )


def _quality(selection: Selection, circuit: Chain | None) -> Pairs:
    best, loudest = selection.best, selection.criteria.max_sound_power
    large = best is not None and (best.motor_power or 0) > _LARGEST_BV3
    yield "Tolerance grade", "AN3 of ISO 13348:2025, or better. State the grade that is offered."
    yield (
        "Balance grade",
        f"{'BV-4 (G 2.5)' if large else 'BV-3 (G 6.3)'} of ISO 14694 or AMCA 204.",
    )
    limit = "No limit is set" if loudest is None else f"At most {loudest:g} dB(A)"
    if (
        best
        and best.sound
        and best.noise_budget
        and (spare := best.noise_budget.headroom) is not None
    ):
        allowed = math.floor(a_weighted(best.sound.each_way) + spare)
        of_the_tunnel = f"about {allowed} dB(A) from each side keeps the tunnel within its limits"
        limit = f"At most {of_the_tunnel}" if loudest is None else f"{limit}, and {of_the_tunnel}"
    yield "Sound limit", f"{limit}. State the sound power at the duty."
    if selection.criteria.frequency == EU_MAINS and (circuit is None or circuit.fluid.is_air):
        yield "Efficiency", "In the EU, at least that of Regulation (EU) 2024/1834."
    if (weeks := selection.criteria.max_delivery) is not None:
        yield "Delivery", f"Within {weeks:g} weeks of the order."
    yield (
        "Acceptance test",
        "The curve is to rest on a test to ISO 5801. On site, the first duty is checked by a "
        "traverse, to ISO 5802.",
    )
