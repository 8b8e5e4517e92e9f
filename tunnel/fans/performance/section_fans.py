"""The identical fans of one section, and what each gives and draws at a shaft speed.

Every `ratio` is a shaft speed over that of a fan's curve.
"""

from typing import NamedTuple

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Real, clipped
from tunnel.fans.curves.curve import FanCurve
from tunnel.fans.curves.interpolation import shape_at
from tunnel.fans.curves.similarity import RADIANS_PER_RPM, tip_speed
from tunnel.fans.drives.drive import Drive
from tunnel.fans.settings.arrangement import Bank
from tunnel.physics.properties import gas

_USUAL_EFFICIENCY = 0.75  # for the heating of the air, where a curve gives no power
_LEAST_FLOW = 0.01  # a share of the curve's highest: at shut-off the heating has no meaning


class Inflow(NamedTuple):
    """What enters a fan section. `pressure` is absolute, and None if the air is incompressible."""

    flow: Real
    density: Real
    pressure: Real | None = None


@frozen(kw_only=True)
class FanState:
    """One fan at work. `pressure` is what it gives."""

    ratio: float
    flow: float
    pressure: float
    density: float
    inlet_pressure: float | None
    compressibility: float
    rpm: float | None
    tip_speed: float | None
    shaft_power: float | None
    input_power: float | None
    stall_margin: float | None

    @property
    def torque(self) -> float | None:
        if self.shaft_power is None or self.rpm is None:
            return None
        return self.shaft_power / (self.rpm * RADIANS_PER_RPM)


@frozen
class SectionFans:
    """The identical fans of one section. With `fixed_speed`, they keep their curve's speed."""

    curve: FanCurve
    bank: Bank
    drive: Drive | None = None
    fixed_speed: bool = False

    def speed_ratio(self, ratio: float) -> float:
        """Return this section's shaft speed over its curve's, when the lead fan's is `ratio`."""
        return 1.0 if self.fixed_speed else ratio

    def pressure(self, shape: FanCurve, inflow: Inflow, ratio: float) -> tuple[Real, Real]:
        """Return one fan's pressure and its work on each m³, in Pa.

        Off the curve, return those at its nearest end.
        """
        similar = clipped(inflow.flow / self.bank.abreast / ratio, *shape.span)
        scale = ratio**2 * inflow.density / shape.density
        total = shape.pressure_at(similar)
        if inflow.pressure is None:
            return total * scale, total * scale
        # The fan laws scale the work. The jet that leaves is no compression, and is kept apart.
        jet = shape.jet(similar)
        flow = np.maximum(similar, _LEAST_FLOW * shape.flow[-1])
        if shape.power is None:
            power = flow * shape.pressure.max() / _USUAL_EFFICIENCY
        else:
            power = shape.power_at(similar)
        work = total - jet
        if shape.rated_pressure is not None:
            work = gas.fan_work(work, power, flow, shape.rated_pressure)
        static = gas.fan_pressure(work * scale, power * scale, flow, inflow.pressure)
        return static + jet * scale, (work + jet) * scale

    def state(self, inflow: Inflow, ratio: float) -> FanState:
        """Return one fan's flow, pressure and powers, at a speed ratio."""
        curve, flow = shape_at(self.curve, ratio), float(inflow.flow) / self.bank.abreast
        similar = float(clipped(flow / ratio, *curve.span))
        pressure, work = map(float, self.pressure(curve, inflow, ratio))
        scale = ratio**3 * float(inflow.density) / curve.density
        rated = None if curve.power is None else float(curve.power_at(similar))
        rpm = None if curve.rpm is None else curve.rpm * ratio
        return FanState(
            ratio=ratio,
            flow=flow,
            pressure=pressure,
            density=float(inflow.density),
            inlet_pressure=None if inflow.pressure is None else float(inflow.pressure),
            compressibility=work / pressure if pressure > 0 else 1.0,
            rpm=rpm,
            tip_speed=tip_speed(curve.diameter, rpm) if curve.diameter and rpm else None,
            shaft_power=rated and rated * scale,
            input_power=rated and self._input(curve, similar, rated, scale, ratio),
            stall_margin=curve.stall_margin(flow / ratio),
        )

    def _input(
        self, curve: FanCurve, similar: float, rated: float, scale: float, ratio: float
    ) -> float | None:
        """Return one fan's electrical input, in W.

        A quoted input stands at a quoted speed. Elsewhere it follows its motor's losses.
        """
        drive, quoted = self.drive, curve.quoted_at(curve.input_power, similar)
        if drive is None:
            return quoted and quoted * scale
        if quoted is None:
            return drive.input_power(rated * scale, ratio)
        ratios = [
            one.rpm / self.curve.rpm for one in self.curve.speeds if one.rpm and self.curve.rpm
        ]
        near = float(np.clip(ratio, min(ratios, default=1.0), 1.0))
        there = drive.motor_input(rated * near**3, near) / near**3
        return quoted * drive.motor_input(rated * scale, ratio) / there


def input_basis(curve: FanCurve) -> str:
    """Say whose figure a fan's electrical input is."""
    if curve.power is None:
        return "Its curve gives no power, so its input and its motor's load are not known."
    if curve.input_power is None:
        return (
            "Its electrical input is our estimate, from its shaft power and a usual "
            "motor and drive."
        )
    return (
        "Its electrical input is the vendor's, scaled to its speed. A separate inverter "
        "adds about 5 %."
    )
