"""What a buyer weighs: drive, efficiency rules, noise and cost."""

from collections.abc import Iterator, Sequence

from tunnel.core.units import (
    ANGLE,
    ELECTRICAL,
    ENERGY,
    FRACTION,
    FREQUENCY,
    HOURS,
    LENGTH,
    NUMBER,
    POWER,
    PRESSURE,
    SHAFT_SPEED,
    SPEED,
    TORQUE,
    Dimension,
    show,
)
from tunnel.fans.drives.checks import current_text
from tunnel.fans.selection.shortlist import Appraisal
from tunnel.fans.settings.cost import Cost, Usage
from tunnel.physics.sound.levels import OCTAVE_NAMES
from tunnel.report.blocks import Block, Cell, Column, Table, money_if_known, note
from tunnel.report.content.common.fan_names import sized_name

RANK = Column("Rank", NUMBER)
_SIDE_BY_SIDE = 5


def details(
    appraisals: Sequence[Appraisal], usage: Sequence[Usage], cost: Cost | None
) -> Iterator[Block]:
    """Yield the fans' drive, noise and cost side by side, by name."""
    for start in range(0, len(appraisals), _SIDE_BY_SIDE):
        shown_here = appraisals[start : start + _SIDE_BY_SIDE]
        figures = list(map(_details, shown_here))
        names = [Column(sized_name(one.fan.curve)) for one in shown_here]
        rows = [[name, *(one[name] for one in figures)] for name in figures[0]]
        yield Table([Column(""), *names], [row for row in rows if any(row[1:])])
    yield note(
        "Inputs by speed are on the expected loss, and are rough at low speed. A direct drive is "
        "slowed by throttling. The Fan Energy Index (AMCA 208) is at the duty, and Regulation (EU) "
        "2024/1834 at the best point. Noise is sound power: unless it is quoted, it is Graham's "
        f"estimate, and cannot tell apart two fans whose bands overlap. {_year(usage, cost)}"
    )


def _details(one: Appraisal) -> dict[str, str | None]:
    def figure(value: float | None, dimension: Dimension = NUMBER, digits: int = 3) -> str | None:
        return None if value is None else show(value, dimension, digits)

    fan, sound, costs = one.fan, one.fan.sound, one.economics
    index, best, least, is_static = one.compliance
    eu_rule = {None: "out of scope", True: "met", False: "not met"}[one.compliance.meets_eu]
    noise = None
    if sound is not None:
        band = "quoted" if sound.quoted else "{:.0f} to {:.0f}".format(*sound.band)
        noise = f"{sound.a_weighted:.0f} ({band})"
    return {
        "Motor": fan.motor_label,
        "Drive": fan.drive_label,
        "Full-load current": current_text(fan.drive) if fan.drive else None,
        "Shaft power": figure(fan.shaft_power, POWER),
        "Tip speed": figure(fan.tip_speed, SPEED),
        "Specific speed": figure(fan.specific_speed),
        **{
            f"Input at {100 * at:g} % speed": figure(power, ELECTRICAL)
            for at, power in one.part_loads.items()
        },
        "Fan Energy Index": figure(index),
        "Best wire-to-air efficiency": None
        if best is None
        else show(best, FRACTION, 2) + ", static" * is_static,
        "EU least efficiency": None
        if best is None
        else ", ".join(filter(None, (figure(least, FRACTION, 2), eu_rule))),
        "Noise, dB(A)": noise,
        "Octaves, 63 Hz to 8 kHz": ", ".join(f"{level:.0f}" for level in sound.levels.values())
        if sound
        else None,
        "Blade tone": figure(sound.blade_frequency if sound else None, FREQUENCY),
        "Yearly energy": figure(costs.yearly_energy, ENERGY),
        "Yearly cost": money_if_known(costs.yearly_cost),
        "Price": money_if_known(costs.price),
        "With its drive and casing": money_if_known(costs.whole_price)
        if costs.whole_price != costs.price
        else None,
        "Life-cycle cost": money_if_known(costs.life_cycle_cost),
    }


def _year(usage: Sequence[Usage], cost: Cost | None) -> str:
    if not usage:
        return "For yearly energy, give the hours at each speed as [[usage]] in the design."
    hours = [f"{show(one.hours, HOURS)} at {show(one.speed, SPEED)}" for one in usage]
    text = f"A year is {', '.join(hours)}."
    if cost is not None:
        price = f"{cost.energy_price:g} {cost.currency}".strip()
        rate = show(cost.discount_rate, FRACTION)
        text += f" Energy costs {price} a kWh, over {cost.years:g} years, discounted at {rate}."
    return text


def export_table(appraisals: Sequence[Appraisal]) -> Table:
    """Return every figure of every candidate, for a spreadsheet."""
    rows = [_export_row(one) for one in appraisals]
    return Table(list(rows[0]), [list(row.values()) for row in rows])


def _export_row(one: Appraisal) -> dict[Column, Cell]:
    fan, sound, costs = one.fan, one.fan.sound, one.economics
    calibrated = fan.installation is not None and fan.installation.circuit.calibrations
    levels = [None] * len(OCTAVE_NAMES) if sound is None else list(sound.levels.values())
    return {
        RANK: one.rank,
        Column("Fan"): fan.name,
        Column("Basis"): "generic model" if fan.curve.generic else "vendor's curve",
        Column("Losses"): "calibrated" if calibrated else "not calibrated",
        Column("Fans", NUMBER): fan.bank.size,
        Column("Diameter", LENGTH): fan.diameter,
        Column("Shaft speed", SHAFT_SPEED): fan.rpm,
        Column("Specific speed", NUMBER): fan.specific_speed,
        Column("Total pressure", PRESSURE): fan.pressure,
        Column("Efficiency", FRACTION): fan.efficiency,
        Column("Shaft power", POWER): fan.shaft_power,
        Column("Torque", TORQUE): fan.point.lead.torque,
        Column("Tip speed", SPEED): fan.tip_speed,
        Column("Stall margin", FRACTION): fan.stall_margin,
        Column("Motor", POWER): fan.motor_power,
        Column("Poles", NUMBER): fan.drive.motor.poles if fan.drive else None,
        Column("Class"): fan.drive.motor.efficiency_class if fan.drive else None,
        Column("Drive"): fan.drive_label,
        Column("Input at the duty", POWER): fan.input_power,
        **{
            Column(f"Input at {100 * share:g} % speed", POWER): power
            for share, power in one.part_loads.items()
        },
        Column("Fan Energy Index", NUMBER): one.compliance.fan_energy_index,
        Column("Best wire-to-air efficiency", FRACTION): one.compliance.best_efficiency,
        Column("EU least efficiency", FRACTION): one.compliance.eu_minimum,
        **{
            Column(f"Sound power at {band} Hz (dB)", NUMBER): level
            for band, level in zip(OCTAVE_NAMES, levels, strict=True)
        },
        Column("Sound power (dB(A))", NUMBER): sound.a_weighted if sound else None,
        Column("Blade tone", FREQUENCY): sound.blade_frequency if sound else None,
        Column("Yearly energy", ENERGY): costs.yearly_energy,
        Column("Yearly cost", NUMBER): costs.yearly_cost,
        Column("Price", NUMBER): costs.price,
        Column("Life-cycle cost", NUMBER): costs.life_cycle_cost,
        Column("Blade angle", ANGLE): fan.curve.blade_angle,
        Column("Junction's loss", PRESSURE): fan.point.junction_loss,
        Column("Parts reshaped"): ", ".join(fan.changes),
        Column("Full-load current (A)", NUMBER): fan.drive.full_load_current if fan.drive else None,
        Column("Quoted figures"): ", ".join(fan.quoted).replace("_", " "),
        Column("Whole price", NUMBER): costs.whole_price,
        Column("Missing prices"): ", ".join(costs.missing_prices),
        Column("Clauses failed"): "; ".join(clause.clause for clause in one.failed),
    }
