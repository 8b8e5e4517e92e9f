"""A curve for a fan that has none, from its nameplate and the speed that it gives today."""

import math
from typing import NamedTuple

from attrs import evolve

from tunnel.circuit.settings import Heat
from tunnel.core.errors import refuse
from tunnel.core.units import FRACTION, NUMBER, POWER, SPEED, rounded, show
from tunnel.fans.curves.generic import family, named_model
from tunnel.fans.curves.similarity import Duty
from tunnel.fans.drives.frequency import in_rpm
from tunnel.fans.performance.offers import Offers
from tunnel.fans.performance.vendor_curve import BEST_CREDIBLE_EFFICIENCY
from tunnel.fans.settings.supply import Supply
from tunnel.model.design import Design
from tunnel.parts import Fan
from tunnel.parts.base.sections import Circle
from tunnel.parts.datasheet import Datasheet
from tunnel.physics.constants import STANDARD_AIR_DENSITY
from tunnel.studies.upgrade.equipped import Equipped

# The families whose shapes rest on measured curves.
_SHAPES = {"axial": "tube_axial", "mixed_flow": "mixed_flow", "centrifugal": "centrifugal"}
_ON_A_NAMEPLATE = ("rpm", "max_rpm", "motor", "motor_efficiency", "motor_poles", "frequency")
_ALSO_READ = ("wheel", "diameter", "max_frequency", "sound_levels")
_WORST_ASSUMED = 0.5  # our own bound on the efficiency of a fan that has not been measured
_DIGITS = 6


class StandIn(NamedTuple):
    """A tunnel with the estimated curve in its [curve], and what was assumed for that."""

    tunnel: Equipped
    notes: list[str]


def stand_in(design: Design, offers: Offers) -> StandIn:
    """Put a generic curve through the point at which the tunnel runs at the design's speed.

    The nameplate is the design's [curve], which has no file. The point is taken as the fan's best.
    """
    notes: list[str] = []
    plate, circuit = in_rpm(design.curve, notes), design.circuit
    refuse(not circuit.fluid.is_air, f"{circuit.fluid.noun} needs the curve of its present pump")
    sections = [(place, fan) for _, place, fan in circuit.each(Fan) if fan.curve is None]
    is_blower = any(fan.is_scroll for _, fan in sections)
    wheel = plate.wheel or ("centrifugal" if is_blower else "axial")
    diameter = plate.diameter
    if diameter is None and sections and wheel != "centrifugal" and design.selection.count == 1:
        casing = sections[0][0].inlet
        diameter = float(casing.diameter) if isinstance(casing, Circle) else None
    stated = {key: getattr(plate, key) for key in _ON_A_NAMEPLATE}
    sheet = Datasheet(
        family=_SHAPES[wheel], diameter=diameter, flow=1, pressure=1, efficiency=0.5, rpm=1
    )

    fans = _equipped(design, offers, sheet).installed()
    solution = fans.installation.solve()
    duty = fans.group.share(fans.installation.expected_demand())
    refuse(duty.pressure <= 0, "the fixed head alone drives this flow: no fan is needed")
    efficiency, basis = _efficiency(design, duty, fans.supply)
    stated["rpm"] = plate.rpm or _usual_rpm(_SHAPES[wheel], duty, diameter)
    sheet = evolve(
        sheet,
        **stated,
        sound_levels=plate.sound_levels,
        drive_rpm=stated["rpm"] if plate.max_rpm else None,
        flow=_rounded(duty.flow),
        pressure=_rounded(duty.pressure * STANDARD_AIR_DENSITY / duty.density),
        efficiency=_rounded(efficiency),
    )
    notes += [
        f"The fan has no curve. A generic {family(_SHAPES[wheel]).kind} fan stands in for it, with "
        f"its best point and its top speed at today's {show(solution.speed, SPEED, 3)}. What a "
        "remedy or an insert gains rests on that shape, and has a wide band.",
        f"Its efficiency is taken as {show(efficiency, FRACTION, 2)}, {basis}",
    ]
    if plate.rpm is None:
        notes.append(f"Its shaft speed is not stated, and is taken as {stated['rpm']:g} rpm.")
    if unused := [key for key in design.curve.stated() if key not in (*stated, *_ALSO_READ)]:
        notes.append(f"With no curve, these keys of [curve] are not used: {', '.join(unused)}.")
    return StandIn(_equipped(design, offers, sheet), notes)


def _equipped(design: Design, offers: Offers, sheet: Datasheet) -> Equipped:
    return Equipped(evolve(design, curve=sheet), offers._replace(named=named_model(sheet)))


def _efficiency(design: Design, duty: Duty, supply: Supply) -> tuple[float, str]:
    """Return the fan's total efficiency, and the end of a sentence that says what it rests on.

    Unless it is stated, the motor is taken to carry the load that it was sized for. To count on
    power in hand that is not there would burn it out.
    """
    stated, motor = float(design.circuit.heat.fan_efficiency), design.curve.motor
    is_known = stated != Heat().fan_efficiency
    measure = "Measure the electrical input before counting on the present motor."
    if motor is None:
        return (
            stated,
            "as [heat] gives it." if is_known else f"which is that of a good fan. {measure}",
        )
    least = duty.air_power / (motor * supply.derating)
    refuse(
        least > BEST_CREDIBLE_EFFICIENCY,
        f"a motor of {show(motor, POWER, 3)} cannot give today's speed, at which the air "
        f"alone takes {show(duty.air_power, POWER, 3)}. Check the speed, the motor and the design.",
    )
    if least > stated:
        return least, "which is the least with which its motor could give today's speed."
    if is_known:
        return stated, "as [heat] gives it."
    as_sized = min(least * (1 + design.selection.motor_margin), stated)
    if as_sized >= _WORST_ASSUMED:
        return as_sized, f"at which its motor has no more than the usual margin. {measure}"
    return _WORST_ASSUMED, f"which is that of a poor fan. {measure}"


def _usual_rpm(name: str, duty: Duty, diameter: float | None) -> float:
    """Return the rpm at which a family's wheel gives a duty's pressure, to three figures."""
    model = family(name)
    best, size = model.best_point, model.diameter or 1.0
    wheel = diameter or best.specific_diameter(size) / duty.specific_diameter(1.0)
    heads = duty.pressure / duty.density / (best.pressure / best.density)
    rpm = (model.rpm or 1.0) * size / wheel * math.sqrt(heads)
    return rounded(rpm, NUMBER, 3)


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")
