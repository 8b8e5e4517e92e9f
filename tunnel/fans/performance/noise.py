"""Sound power: as quoted, or else by Graham's method, which estimates a type of fan."""

import math
from statistics import fmean

from attrs import frozen

from tunnel.core.data import catalog
from tunnel.fans.curves.curve import Build, FanCurve
from tunnel.fans.curves.interpolation import running_curve
from tunnel.fans.performance.section_fans import FanState

_REFERENCE_FLOW = 0.000472  # 1 cfm
_REFERENCE_PRESSURE = 249.0  # 1 in.wg


@frozen
class Sound:
    """The sound of fans. Levels are sound power, in dB re 1 pW."""

    levels: dict[int, float]
    a_weighted: float
    blade_frequency: float | None
    basis: str
    band: tuple[float, float]  # of the A-weighted level
    quoted: bool = False


def sound_of(curve: FanCurve, state: FanState, count: int = 1) -> Sound | None:
    """Return the sound of `count` fans, or None if nothing is quoted and the type is not known."""
    running = running_curve(curve, state.ratio, state.density)
    quoted = running.quoted_at(running.sound_power, state.flow)
    if quoted is None and curve.build.wheel is None:
        return None
    blades, types = curve.build.blades, _fan_types(curve.build, curve.diameter)
    tone = blades * state.rpm / 60 if blades and state.rpm else None
    share = 1.0
    if running.power is not None:
        share = float(
            running.efficiency_at(state.flow) / running.efficiency_at(running.best_point.flow)
        )
    spectra = [octave_levels(one, state.flow, state.pressure, share, tone) for one in types]
    mean = {band: fmean(spectrum[band] for spectrum in spectra) for band in spectra[0]}
    added = 10 * math.log10(count)
    if quoted is not None:
        levels = {band: level + quoted - a_weighted(mean) + added for band, level in mean.items()}
        basis = (
            "as quoted, taken as A-weighted and scaled by the fan laws. Its octaves are estimates"
        )
        return Sound(levels, quoted + added, tone, basis, (quoted + added,) * 2, quoted=True)
    levels = {band: level + added for band, level in mean.items()}
    totals, scatter = [a_weighted(one) + added for one in spectra], catalog("fan_noise")["scatter"]
    basis = f"Graham's estimate for a {types[0].replace('_', ' ')} fan"
    if len(types) > 1:
        basis = f"the mean of Graham's estimates for the {len(types)} types that it could be"
    basis += ", without the blade tone" * (tone is None)
    return Sound(
        levels, a_weighted(levels), tone, basis, (min(totals) - scatter, max(totals) + scatter)
    )


def _fan_types(build: Build, diameter: float | None) -> list[str]:
    """Return every type of fan that its stated build allows."""

    def sized(family: str, large_from: float) -> list[str]:
        sizes = (
            ("small", "large")
            if diameter is None
            else ["large" if diameter > large_from else "small"]
        )
        return [f"{family}_{size}" for size in sizes]

    if build.wheel == "centrifugal":
        return sized("centrifugal", 0.9)
    # The table has no mixed-flow row, and a hub on the edge of two rows takes the louder.
    hubs = ["small", "medium", "large"]
    if (hub := build.hub_ratio) is not None:
        hubs = ["small" if hub <= 0.4 else "medium" if hub < 0.6 else "large"]
    vaned = [f"vane_axial_{size}_hub" for size in hubs] if build.stator is not False else []
    return vaned + (sized("tube_axial", 1.0) if not build.stator else [])


def octave_levels(
    fan_type: str,
    flow: float,
    pressure: float,
    efficiency_share: float = 1.0,
    blade_frequency: float | None = None,
) -> dict[int, float]:
    """Return Graham's sound power in each octave, in dB.

    The flow is in m³/s, and the pressure in Pa.
    """
    data = catalog("fan_noise")
    entry = data["type"][fan_type]
    size = 10 * math.log10(flow / _REFERENCE_FLOW) + 20 * math.log10(pressure / _REFERENCE_PRESSURE)
    off_peak = next(added for least, added in data["off_peak"] if efficiency_share >= least)
    levels = {}
    for band, specific in zip(data["bands"], entry["levels"], strict=True):
        holds_tone = band / math.sqrt(2) <= (blade_frequency or 0) < band * math.sqrt(2)
        levels[band] = specific + size + off_peak + (entry["blade"] if holds_tone else 0)
    return levels


def a_weighted(levels: dict[int, float]) -> float:
    """Return the A-weighted sum of eight octave levels, in dB."""
    weighted = zip(levels.values(), catalog("fan_noise")["a_weighting"], strict=True)
    return 10 * math.log10(sum(10 ** ((level + weight) / 10) for level, weight in weighted))
