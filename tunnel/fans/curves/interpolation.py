"""A fan's curve between those that are quoted, at other blade angles or other shaft speeds."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from attrs import evolve

from tunnel.core.arrays import Array
from tunnel.core.errors import InputError
from tunnel.core.units import ANGLE, show
from tunnel.fans.curves.curve import FanCurve

_POINTS = 33
_SAMPLES = 400
_SAME = 1e-6
_PITCH_STEP = math.radians(0.5)
_MOST_PITCHES = 81
_COLUMNS = ("pressure", "power", "input_power", "sound_power", "npsh")


def settings_of(curve: FanCurve) -> list[FanCurve]:
    """Return the curve at every half degree if its blade angle is to be chosen, and else alone."""
    if not is_free(curve):
        return [curve]
    angles = quoted_angles(curve)
    count = min(round((angles[-1] - angles[0]) / _PITCH_STEP) + 1, _MOST_PITCHES)
    return [
        at_pitch(curve, float(angle)) for angle in np.linspace(angles[0], angles[-1], max(count, 2))
    ]


def is_free(curve: FanCurve) -> bool:
    """Say whether its blade angle is still to be chosen."""
    return bool(curve.pitches) and curve.blade_angle is None


def at_pitch(curve: FanCurve, angle: float) -> FanCurve:
    """Return the curve at a blade angle in radians, within those that are quoted."""
    angles = quoted_angles(curve)
    if not angles and curve.blade_angle is not None:
        angles = [curve.blade_angle]
    if not angles:
        raise InputError("blade_angle: its table gives no blade angles")
    if not angles[0] - _SAME <= angle <= angles[-1] + _SAME:
        span = " to ".join(dict.fromkeys(show(end, ANGLE) for end in (angles[0], angles[-1])))
        raise InputError(
            f"blade_angle: it is quoted at {span}, and is not extrapolated to {show(angle, ANGLE)}"
        )
    if not curve.pitches:
        return curve

    def at_rpm(rpm: float | None) -> FanCurve:
        def quoted(index: int) -> FanCurve:
            one = curve.pitches[index]
            return running_curve(one, rpm / one.rpm if rpm and one.rpm else 1.0, curve.density)

        return evolve(_between(quoted_angles(curve), angle, quoted), blade_angle=angle, speeds=())

    rpms = sorted({one.rpm or 0.0 for pitch in curve.pitches for one in pitch.speeds})
    chosen = evolve(at_rpm(curve.rpm), speeds=tuple(map(at_rpm, rpms)), pitches=curve.pitches)
    return evolve(
        chosen, name=curve.name, notes=curve.notes, warnings=curve.warnings, cautions=curve.cautions
    )


def quoted_angles(curve: FanCurve) -> list[float]:
    return [one.blade_angle or 0.0 for one in curve.pitches]


def running_curve(curve: FanCurve, ratio: float, density: float | None = None) -> FanCurve:
    """Return the curve at a speed ratio, and at a density in kg/m³."""
    return shape_at(curve, ratio).scaled(ratio, density=density)


def shape_at(curve: FanCurve, ratio: float) -> FanCurve:
    """Return the curve that serves near this ratio of its shaft speed.

    The fan laws take it to what the vendor quotes there.
    """
    if not curve.speeds or curve.rpm is None:
        return curve
    ratios = [(one.rpm or 0) / curve.rpm for one in curve.speeds]

    def reduced(index: int) -> FanCurve:
        return curve.speeds[index].scaled(1 / ratios[index], density=curve.density)

    return _between(ratios, ratio, reduced)


def _between(
    settings: Sequence[float], wanted: float, curve: Callable[[int], FanCurve]
) -> FanCurve:
    """Return the curve between two quoted settings, or the nearest one beyond their ends."""
    place = float(np.interp(wanted, settings, range(len(settings))))
    if abs(place - round(place)) < _SAME:
        return curve(round(place))
    return _blended(curve(int(place)), curve(int(place) + 1), place % 1)


def _blended(low: FanCurve, high: FanCurve, share: float) -> FanCurve:
    """Blend two curves linearly along each circuit's parabola, out of stall only."""
    lower, upper = _stations((low, high))
    flow = lower + share * (upper - lower)
    distinct = np.append(True, np.diff(flow) > _SAME * flow[-1])
    columns: dict[str, Array | None] = dict.fromkeys(_COLUMNS)
    for name in _COLUMNS:
        if getattr(low, name) is not None and getattr(high, name) is not None:
            start, end = _values(low, name, lower), _values(high, name, upper)
            if name == "pressure":  # its root goes as the flow, so the point stays on its parabola
                start, end = (np.sign(one) * np.sqrt(np.abs(one)) for one in (start, end))
            mixed = (start + share * (end - start))[distinct]
            columns[name] = mixed * np.abs(mixed) if name == "pressure" else mixed
    stall = None if low.stall_flow is None and high.stall_flow is None else float(flow[0])
    rated = low.rated_pressure and low.rated_pressure + share * (
        (high.rated_pressure or 0) - low.rated_pressure
    )
    return evolve(low, flow=flow[distinct], stall_flow=stall, rated_pressure=rated, **columns)  # type: ignore[arg-type]


def _stations(pair: Sequence[FanCurve]) -> list[Array]:
    """Return each curve's two ends, and the flows in m³/s at which both meet the same circuits."""
    flows = [np.linspace(one.least_stable_flow, one.flow[-1], _SAMPLES) for one in pair]
    scale = float(pair[0].pressure.max() / pair[0].flow[-1] ** 2)
    # It rises along a curve, and is constant along a circuit's parabola.
    openings = [
        np.maximum.accumulate(np.arctan2(scale * flow**2, one.pressure_at(flow)))
        for one, flow in zip(pair, flows, strict=True)
    ]
    low, high = max(one[0] for one in openings), min(one[-1] for one in openings)
    shared = np.linspace(low, high, _POINTS) if low < high else np.empty(0)
    return [
        np.array([flow[0], *np.interp(shared, opening, flow), flow[-1]])
        for flow, opening in zip(flows, openings, strict=True)
    ]


def _values(curve: FanCurve, name: str, flow: Array) -> Array:
    at = curve.pressure_at if name == "pressure" else curve.interpolator(getattr(curve, name))
    return np.asarray(at(flow))
