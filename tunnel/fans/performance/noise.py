"""Sound power: as quoted, or else by Graham's method, which estimates a type of fan."""

import math

import numpy as np
from attrs import frozen

from tunnel.core.arrays import Array
from tunnel.core.data import catalog
from tunnel.core.fields import OCTAVES
from tunnel.core.units import SOUND_POWER, show
from tunnel.fans.curves.curve import Build, FanCurve
from tunnel.fans.curves.interpolation import running_curve
from tunnel.fans.performance.section_fans import FanState
from tunnel.physics.sound.levels import NO_LOSS, a_weighted, octaves_below

_REFERENCE_FLOW = 0.000472  # 1 cfm
_REFERENCE_PRESSURE = 249.0  # 1 in.wg
_BOTH_SIDES = 10 * math.log10(2)
# Our own limit, in dB below the quietest estimate: one side of a very good fan is within it.
_TOO_QUIET = 12.0


@frozen(eq=False)
class Sound:
    """The sound of fans. Levels are sound power, in dB re 1 pW."""

    spectrum: Array  # by octave
    blade_frequency: float | None
    basis: str
    band: tuple[float, float]  # of the A-weighted level
    tone: Array  # what Graham's method adds to each octave for the blade tone
    quoted: bool = False
    doubt: str = ""

    @property
    def levels(self) -> dict[int, float]:
        return dict(zip(OCTAVES, self.spectrum.tolist(), strict=True))

    @property
    def a_weighted(self) -> float:
        return a_weighted(self.spectrum)

    @property
    def each_way(self) -> Array:
        """The power into each duct. A vendor quotes one side, and Graham's estimate is of both."""
        return self.spectrum if self.quoted else self.spectrum - _BOTH_SIDES


def sound_of(curve: FanCurve, state: FanState, count: int = 1) -> Sound | None:
    """Return the sound of `count` fans, or None if nothing is quoted and the type is not known."""
    running = running_curve(curve, state.ratio, state.density)
    quoted = running.quoted_at(running.sound_power, state.flow)
    if quoted is None and curve.build.wheel is None:
        return None
    blades, types = curve.build.blades, _fan_types(curve.build, curve.diameter)
    frequency = blades * state.rpm / 60 if blades and state.rpm else None
    share = 1.0
    if running.power is not None:
        share = float(
            running.efficiency_at(state.flow) / running.efficiency_at(running.best_point.flow)
        )
    added = 10 * math.log10(count)
    spectra = [octave_levels(one, state.flow, state.pressure, share, frequency) for one in types]
    mean = np.mean(spectra, axis=0)
    tone = np.mean([_blade_tone(one, frequency) for one in types], axis=0)
    if quoted is not None:
        shape = mean - a_weighted(mean)
        basis = (
            "as quoted, taken as A-weighted and scaled by the fan laws. Its octaves are estimates"
        )
        if running.sound_shape is not None:
            shape, basis = running.sound_shape, "as quoted by octave, and scaled by the fan laws"
        level, doubt = quoted + added, _doubt(curve, state, quoted)
        return Sound(shape + level, frequency, basis, (level, level), tone, True, doubt)
    totals, scatter = [a_weighted(one) + added for one in spectra], catalog("fan_noise")["scatter"]
    basis = f"Graham's estimate for a {types[0].replace('_', ' ')} fan"
    if len(types) > 1:
        basis = f"the mean of Graham's estimates for the {len(types)} types that it could be"
    basis += ", without the blade tone" * (frequency is None)
    band = min(totals) - scatter, max(totals) + scatter
    return Sound(mean + added, frequency, basis, band, tone)


def _doubt(curve: FanCurve, state: FanState, quoted: float) -> str:
    """Say why one fan's quoted dB(A) looks like a sound pressure, if it does."""
    build = curve.build if curve.build.wheel else Build(wheel="centrifugal")  # the quietest
    types = _fan_types(build, curve.diameter)
    least = min(a_weighted(octave_levels(one, state.flow, state.pressure)) for one in types)
    if quoted > least - _TOO_QUIET:
        return ""
    return (
        f"Its quoted sound power looks like a sound pressure: it gives {show(quoted, SOUND_POWER)} "
        f"here, where a fan of its type makes about {show(least, SOUND_POWER)}. The noise may be "
        "that much higher. Ask the vendor for the sound power, Lw."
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

    if build.blade_form == "forward_curved":
        return ["forward_curved"]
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
) -> Array:
    """Return Graham's sound power in each octave, in dB.

    The flow is in m³/s, and the pressure in Pa.
    """
    data = catalog("fan_noise")
    size = 10 * math.log10(flow / _REFERENCE_FLOW) + 20 * math.log10(pressure / _REFERENCE_PRESSURE)
    off_peak = next(added for least, added in data["off_peak"] if efficiency_share >= least)
    specific = np.array(data["type"][fan_type]["levels"])
    return np.asarray(specific + size + off_peak + _blade_tone(fan_type, blade_frequency))


def _blade_tone(fan_type: str, frequency: float | None) -> Array:
    """Return what a tone of a frequency in Hz adds to each octave, in dB."""
    if frequency is None:
        return NO_LOSS
    return np.where(
        octaves_below(frequency) == 0, catalog("fan_noise")["type"][fan_type]["blade"], 0.0
    )
