"""What the readings of the drive say of the fan's shaft speed, power and pressure."""

from typing import NamedTuple

import numpy as np
from attrs import evolve

from tunnel.core.arrays import Array
from tunnel.core.errors import refuse
from tunnel.core.units import FRACTION, show
from tunnel.fans.drives.drive import Drive
from tunnel.fans.drives.frequency import curve_frequency
from tunnel.fans.drives.motors import typical_motor
from tunnel.fans.operation.installed_fans import InstalledFans
from tunnel.fans.operation.system_curve import each_point
from tunnel.fans.performance.fan_group import Running
from tunnel.measurements.runs import Runs
from tunnel.model.circuit import Circuit
from tunnel.model.design import Design


class OnCurve(NamedTuple):
    """What the fan's curve gives in each run. NaN where a run is off it, or cannot be placed."""

    points: list[Running | None]
    junction: Array  # what the fan must give beyond the circuit as drawn

    def column(self, name: str) -> Array:
        values = ((point and getattr(point, name)) or np.nan for point in self.points)
        return np.array(list(values), dtype=float)


def with_speeds(runs: Runs, design: Design, fans: InstalledFans | None, notes: list[str]) -> Runs:
    """Fill in shaft speeds from an inverter's frequency, and test speeds from shaft speeds."""
    columns = dict(runs.columns)
    if runs.has("frequency") and fans is not None and fans.curve.rpm:
        mains = curve_frequency(fans.curve, fans.supply) or design.selection.frequency
        columns["rpm"] = np.where(
            np.isnan(runs["rpm"]), runs["frequency"] / mains * fans.curve.rpm, runs["rpm"]
        )
        notes.append(
            f"The fan is taken to turn at its curve's {fans.curve.rpm:g} rpm at {mains:g} Hz."
        )
    rpm, lacking = columns.get("rpm", runs["rpm"]), np.isnan(runs.speed)
    if lacking.any():
        known = ~lacking & np.isfinite(rpm)
        refuse(not known.any(), "no table gives the test speed beside a shaft speed")
        order = np.argsort(rpm[known])
        per_turn = np.interp(rpm, rpm[known][order], (runs.speed / rpm)[known][order])
        columns["speed"] = np.where(lacking, per_turn * rpm, runs.speed)
        notes.append("Where only a shaft speed is given, the test speed is that of the other runs.")
    return Runs(columns)


def on_curve(runs: Runs, circuit: Circuit, fans: InstalledFans) -> OnCurve:
    """Return what the fan's curve gives at each run's flow and shaft speed."""
    drawn, installed = runs.solved(circuit), runs.solved(fans.installation.circuit)
    system = fans.installation.demand(installed)
    points: list[Running | None] = []
    for row, demand in enumerate(each_point(system)):
        ratio = runs["rpm"][row] / (fans.curve.rpm or np.nan)
        if np.isnan(ratio) and fans.criteria.drive == "direct":
            ratio = 1.0
        known = np.isfinite(ratio) and fans.group.cover(demand, ratio)
        points.append(fans.driven(ratio).group.running(demand, ratio) if known else None)
    return OnCurve(points, np.asarray(system.pressure - drawn.fan_pressure))


def shaft_powers(runs: Runs, design: Design, curve: OnCurve | None, notes: list[str]) -> Array:
    """Return each run's shaft power in W: as measured, or the input less a usual drive's losses."""
    shaft, electrical = runs["shaft_power"], runs["input_power"]
    refuse((shaft <= 0) | (electrical <= 0), "a power is zero or negative: leave that row out")
    if not (np.isnan(shaft) & np.isfinite(electrical)).any():
        return shaft
    top, supply = float(np.nanmax(electrical)), design.selection.supply
    fastest = float(np.nanmax(runs["rpm"])) if runs.has("rpm") else None
    motor = typical_motor(design.curve.motor or top, fastest, supply)
    motor = evolve(motor, efficiency=design.curve.motor_efficiency or motor.efficiency)
    drive = Drive(motor, supply, inverter=design.selection.drive != "direct")
    outputs = top * np.geomspace(1e-4, 1, 200)
    share = np.array(
        [
            np.interp(power, [drive.input_power(one, speed) for one in outputs], outputs) / power
            for power, speed in zip(electrical, runs.speed / runs.speed.max(), strict=True)
        ]
    )
    if curve is not None:
        own = curve.column("shaft_power") / curve.column("input_power")
        share = np.where(np.isnan(own), share, own)
    highest = share[np.nanargmax(electrical)]
    notes.append(
        f"The motor and its drive are taken to pass on {show(highest, FRACTION, 2)} of the highest "
        "input, and less of a lower one: an estimate."
    )
    return np.where(np.isnan(shaft), electrical * share, shaft)
