"""A fan's curve of total pressure and shaft power, and the fan laws."""

import math
from collections.abc import Callable
from typing import TypeVar

import numpy as np
from attrs import evolve, frozen

from tunnel.core.arrays import ROUNDING, Array, Real, first, plain
from tunnel.core.cached import cached_property
from tunnel.core.errors import InputError, argument, refuse
from tunnel.core.findings import Finding
from tunnel.core.units import FLOW, show
from tunnel.fans.curves.pchip import MonotoneCubic
from tunnel.fans.curves.similarity import Duty
from tunnel.physics.constants import STANDARD_AIR_DENSITY
from tunnel.physics.sound.levels import a_weighted

# A dip shallower than this share of the peak before it is taken as scatter, not as stall.
_SCATTER = 0.015
_SAMPLES = 200
T = TypeVar("T", Array | None, float | None)


@frozen(kw_only=True)
class Build:
    """What is known of how a fan is made, and of what its curve already covers."""

    wheel: str | None = None  # "axial", "mixed_flow" or "centrifugal"
    hub_ratio: float | None = None
    stator: bool | None = None
    blades: int | None = None
    rated_on: str = "duct"  # or "annulus": see the catalog of families
    guessed: bool = False  # the wheel's type is not stated, and is inferred
    blade_form: str | None = None


@frozen(kw_only=True, slots=False, eq=False)
class FanCurve:
    """A fan's points in order of rising flow, in SI.

    Between them the curve is monotone, and beyond them it is unknown.
    """

    name: str
    flow: Array
    pressure: Array
    power: Array | None = None
    input_power: Array | None = None  # electrical, as quoted
    sound_power: Array | None = None  # dB(A), as quoted
    sound_shape: Array | None = None  # each quoted octave less the A-weighted level, in dB
    stall_flow: float | None = None
    rpm: float | None = None
    diameter: float | None = None
    density: float = STANDARD_AIR_DENSITY
    rated_pressure: float | None = None  # absolute, of its test. A model has none
    build: Build = Build()
    inlet_area: float | None = None
    outlet_area: float | None = None  # as stated, or as its static pressure was converted on
    quoted_static: bool = False
    blade_angle: float | None = None
    pitches: tuple["FanCurve", ...] = ()  # as quoted at each blade angle, if it has several
    speeds: tuple["FanCurve", ...] = ()  # as quoted at each shaft speed, if it has several
    family: str | None = None  # the key of a generic model
    stands_in: bool = False  # whether that model is for a real fan, whose curve is not known
    frequency: float | None = None  # of the supply on which it holds, if that is stated
    category: str | None = None  # of ISO 5801
    is_pump: bool = False
    npsh: Array | None = None  # m that a pump requires
    is_rough: bool = False  # drawn between a shut-off pressure and a free flow
    max_rpm: float | None = None
    drive_rpm: float | None = None  # the speed that its motor and drive are sized for
    motor_power: float | None = None
    motor_efficiency: float | None = None
    motor_poles: int | None = None
    price: float | None = None
    currency: str | None = None
    delivery: float | None = None  # weeks
    notes: tuple[str, ...] = ()  # what was assumed in reading it
    warnings: tuple[str, ...] = ()  # what is doubtful in it
    cautions: tuple[Finding, ...] = ()  # what weakens it, but does not rule it out

    @property
    def generic(self) -> bool:
        return self.family is not None

    @property
    def is_real(self) -> bool:
        """Whether it is of a fan that exists, and not of one that is yet to be specified."""
        return self.stands_in or not self.generic

    @property
    def kind(self) -> str:
        """The type of a generic model, as one would order it: "vane-axial"."""
        return self.name.removeprefix("Generic ").partition(",")[0]

    @property
    def is_scroll(self) -> bool:
        return self.build.wheel == "centrifugal"

    @property
    def noun(self) -> str:
        return "pump" if self.is_pump else "fan"

    @property
    def mouth(self) -> float | None:
        """The area of its outlet in m²: as stated, or else that of an in-line wheel."""
        if self.outlet_area is not None or self.is_scroll or self.diameter is None:
            return self.outlet_area
        return math.pi / 4 * self.diameter**2

    def outlet_pressure(self, flow: Real, density: Real) -> Real:
        """Return the dynamic pressure at its mouth, in Pa, or zero if that has no known size."""
        return density / 2 * (flow / (self.mouth or math.inf)) ** 2

    @property
    def top_ratio(self) -> float:
        """The highest shaft speed that its vendor quotes, over its curve's."""
        return self.max_rpm / self.rpm if self.max_rpm and self.rpm else 1.0

    @property
    def set_ratio(self) -> float:
        """The shaft speed that its drive is set for, over its curve's."""
        return self.drive_rpm / self.rpm if self.drive_rpm and self.rpm else 1.0

    @cached_property
    def span(self) -> tuple[float, float]:
        """The least flow and the greatest, in m³/s."""
        return float(self.flow[0]), float(self.flow[-1])

    @property
    def least_stable_flow(self) -> float:
        """Where no stall shows, it may lie anywhere below the first point."""
        return float(self.flow[0]) if self.stall_flow is None else self.stall_flow

    def stall_margin(self, flow: float) -> float | None:
        """Return the fraction by which a flow is above stall, or None if the curve never stalls."""
        if self.least_stable_flow <= 0 or (self.is_pump and self.stall_flow is None):
            return None
        return flow / self.least_stable_flow - 1

    def interpolator(self, values: Array) -> Callable[[Real], Real]:
        spline = MonotoneCubic(self.flow, values)
        low, high = self.span

        def at(flow: Real) -> Real:
            refuse(
                (flow < low * (1 - ROUNDING)) | (flow > high * (1 + ROUNDING)),
                lambda where: (
                    f"{self.name}: its curve runs from {show(low, FLOW)} to {show(high, FLOW)}, "
                    f"and is not extrapolated to {show(first(flow, where), FLOW)}"
                ),
            )
            return plain(spline(flow))

        return at

    @cached_property
    def pressure_at(self) -> Callable[[Real], Real]:
        """The total pressure in Pa, as a function of the flow in m³/s.

        A static pressure is interpolated as it was quoted, whatever the outlet's size.
        """
        if not self.quoted_static:
            return self.interpolator(self.pressure)
        static = self.interpolator(np.asarray(self.pressure - self.jet(self.flow)))
        return lambda flow: static(flow) + self.jet(flow)

    def jet(self, flow: Real) -> Real:
        """Return the dynamic pressure in its outlet, in Pa, or zero if the outlet is not known."""
        return self.density / 2 * (flow / (self.outlet_area or math.inf)) ** 2

    @cached_property
    def power_at(self) -> Callable[[Real], Real]:
        if self.power is None:
            raise InputError(f"{self.name}: its curve gives no shaft power or efficiency")
        return self.interpolator(self.power)

    def quoted_at(self, column: Array | None, flow: float) -> float | None:
        return None if column is None else float(self.interpolator(column)(flow))

    def efficiency_at(self, flow: Real) -> Real:
        return flow * self.pressure_at(flow) / self.power_at(flow)

    @cached_property
    def _stable_flows(self) -> Array:
        return np.linspace(self.least_stable_flow, self.flow[-1], _SAMPLES)

    @cached_property
    def best_point(self) -> Duty:
        """The point of best efficiency, or of most air power if the curve gives no shaft power."""
        flows = self._stable_flows
        merit = flows * self.pressure_at(flows) if self.power is None else self.efficiency_at(flows)
        flow = float(flows[np.argmax(merit)])
        return Duty(flow, float(self.pressure_at(flow)), self.density)

    @cached_property
    def peak_power(self) -> float:
        """The most that the fan draws anywhere out of stall."""
        return float(np.max(self.power_at(self._stable_flows)))

    def scaled(
        self, speed: float = 1.0, *, diameter: float | None = None, density: float | None = None
    ) -> "FanCurve":
        """Return the curve scaled by the fan laws. `speed` is over the curve's own shaft speed."""
        size = 1.0
        if diameter is not None:
            if self.diameter is None:
                stated = argument("read_curve(diameter=)", "--curve-diameter")
                raise InputError(f"{self.name}: to scale it, state its diameter with {stated}")
            size = diameter / self.diameter
        density = self.density if density is None else density
        flow = speed * size**3
        pressure = (speed * size) ** 2 * density / self.density

        def times(value: T, factor: float) -> T:
            return None if value is None else value * factor

        def resized(curves: tuple["FanCurve", ...]) -> tuple["FanCurve", ...]:
            return tuple(one.scaled(speed, diameter=diameter, density=density) for one in curves)

        louder = sound_change(flow, pressure)
        return evolve(
            self,
            flow=self.flow * flow,
            pressure=self.pressure * pressure,
            power=times(self.power, flow * pressure),
            input_power=times(self.input_power, flow * pressure),
            sound_power=None if self.sound_power is None else self.sound_power + louder,
            rated_pressure=times(self.rated_pressure, pressure),
            stall_flow=times(self.stall_flow, flow),
            rpm=times(self.rpm, speed),
            frequency=times(self.frequency, speed),
            npsh=times(self.npsh, (speed * size) ** 2),
            max_rpm=times(self.max_rpm, 1 / size),
            diameter=self.diameter if diameter is None else diameter,
            inlet_area=times(self.inlet_area, size**2),
            outlet_area=times(self.outlet_area, size**2),
            pitches=resized(self.pitches),
            speeds=resized(self.speeds),
            density=density,
        )


def sound_change(flow: float, pressure: float) -> float:
    """Return the change in dB when the flow and the pressure grow by these factors."""
    return 10 * math.log10(flow) + 20 * math.log10(pressure)


def find_stall(flow: Array, pressure: Array) -> float | None:
    """Return the flow, in m³/s, at the first pressure peak below free delivery.

    A curve with no peak gives None.
    """
    peak = len(flow) - 1
    for index in reversed(range(len(flow))):
        if pressure[index] > pressure[peak]:
            peak = index
        # Scatter is measured against the whole curve too: near free delivery the peak is tiny.
        elif pressure[peak] - pressure[index] > _SCATTER * max(pressure[peak], pressure.max() / 2):
            break
    return None if peak == 0 else float(flow[peak])


def with_octaves(curve: FanCurve, octaves: tuple[float, ...] | None) -> FanCurve:
    """Return the curve with a quoted spectrum, in dB. An overall level that it has is kept."""
    if octaves is None:
        return curve
    level = a_weighted(octaves)
    overall = np.full(curve.flow.size, level) if curve.sound_power is None else curve.sound_power
    return evolve(curve, sound_power=overall, sound_shape=np.array(octaves) - level)
