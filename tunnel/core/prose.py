"""Restate the metric figures of our own fixed text, such as a source's range, in US units."""

import re

from tunnel.core import units
from tunnel.core.notation import prints_us
from tunnel.core.units import conversion, figures, shown, unit_of

_DIMENSIONS = {
    "m/s": units.SPEED,
    "dB/m": units.ATTENUATION,
    "kg/m3": units.DENSITY,
    "mm": units.SMALL_LENGTH,
    "m": units.LENGTH,
    "MPa": units.STRESS,
    "Pa": units.PRESSURE,
    "kW": units.POWER,
    "degC": units.TEMPERATURE,
}
_NUMBER = r"\d+(?:\.\d+)?"
# A run of figures that share the unit at its end, as in "15, 20 and 30 m/s".
_RUN = re.compile(
    rf"(?<![\w.])((?:{_NUMBER}(?:, | and | to | by | x ))*{_NUMBER}) ({'|'.join(_DIMENSIONS)})\b"
)


def restated(text: str) -> str:
    """Return text with its metric figures in the units that are being printed, to two figures."""
    return _RUN.sub(_converted, text) if prints_us() else text


def _converted(run: re.Match[str]) -> str:
    dimension = _DIMENSIONS[run[2]]
    scale, offset = conversion(dimension.metric.expression, dimension.base)

    def converted(number: re.Match[str]) -> str:
        return figures(float(shown(float(number[0]) * scale + offset, dimension)), 2, trim=True)

    return f"{re.sub(_NUMBER, converted, run[1])} {unit_of(dimension).symbol}"
