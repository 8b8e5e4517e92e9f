"""A dry cooling coil of plain fins on staggered tubes: its loss, and the heat that it passes.

The coil is a usual one: 10.2 mm tubes at 25.4 by 22 mm, and aluminium fins at 2.5 mm.
"""

import math

import numpy as np

from tunnel.core.arrays import Real, clipped, plain
from tunnel.physics.correlation import Band, Loss, Range, correlation
from tunnel.physics.properties import air

WATER_RISE = 5.0  # K: a usual design value
FEWEST_ROWS, MOST_ROWS = 2, 6
# Its sizes, in m.
COLLAR, _BORE = 10.2e-3, 9.3e-3
_ACROSS, _ALONG = 25.4e-3, 22e-3  # the pitches of the tubes
_FIN_PITCH, _FIN_THICKNESS = 2.5e-3, 0.12e-3
_FIN_CONDUCTIVITY = 220.0  # W/(m K)
_WATER_FILM = 5000.0  # W/(m² K): an estimate, for about 1 m/s in the tubes
_REYNOLDS = (300.0, 20_000.0)

OPEN_SHARE = (1 - COLLAR / _ACROSS) * (1 - _FIN_THICKNESS / _FIN_PITCH)
# The surfaces of one row, over the face's area.
_FINS = 2 * (_ACROSS * _ALONG - math.pi / 4 * COLLAR**2) / (_FIN_PITCH * _ACROSS)
_SURFACE = _FINS + math.pi * COLLAR * (1 - _FIN_THICKNESS / _FIN_PITCH) / _ACROSS
_BORES = math.pi * _BORE / _ACROSS
_HYDRAULIC_DIAMETER = 4 * OPEN_SHARE * _ALONG / _SURFACE


@correlation(
    "coil",
    "Plain-fin coil (Wang and Chi)",
    r"K = 87.8\,N_r\,f,\quad f = 0.0267\,Re_t^{\,0.1326 - 0.00758/N_r}\,"
    r"1.155^{\,64.021/\ln Re_t - 15.689}\,0.245^{\,1.696 - 15.695/\ln Re_t}",
    source="Wang and Chi (2000), as the python-hvac library gives it, for 10.2 mm tubes at 25.4 "
    "by 22 mm and fins at 2.5 mm",
    ranges=(
        Range("tube_reynolds", *_REYNOLDS, advice="Ask a vendor for the coil's loss."),
        Range("rows", FEWEST_ROWS, MOST_ROWS, advice="Ask a vendor for the coil's loss."),
    ),
    band=Band(0.85, 1.5, "An estimate, for dry plain fins. Rippled ones lose 2 to 3 times as much"),
    flawless=False,
)
def plain_fin_coil(rows: Real, tube_reynolds: Real) -> Loss:
    reynolds = clipped(tube_reynolds, *_REYNOLDS)
    logarithm, pitches, fins = np.log(reynolds), _ACROSS / _ALONG, _FIN_PITCH / COLLAR
    exponent = -0.764 + 0.739 * pitches + 0.177 * fins - 0.00758 / rows
    fanning = (
        0.0267
        * reynolds**exponent
        * pitches ** (64.021 / logarithm - 15.689)
        * fins ** (1.696 - 15.695 / logarithm)
    )
    # The fit runs away below its range, so there the loss goes as the speed, as laminar loss does.
    fanning = fanning * np.maximum(reynolds / tube_reynolds, 1.0)
    return Loss(friction=plain(fanning * rows * _SURFACE / OPEN_SHARE**3))


def face_conductance(rows: Real, tube_reynolds: Real, mass_flux: Real, specific_heat: Real) -> Real:
    """Return UA for each m² of face, in W/K. `mass_flux` is through the face, in kg/(m² s)."""
    reynolds = clipped(tube_reynolds, *_REYNOLDS)
    logarithm, fins = np.log(reynolds), _FIN_PITCH / COLLAR
    colburn = (
        0.086
        * reynolds ** (-0.361 - 0.042 * rows / logarithm + 0.158 * np.log(rows * fins**0.41))
        * rows ** (-1.224 - 0.076 * (_ALONG / _HYDRAULIC_DIAMETER) ** 1.42 / logarithm)
        * fins ** (-0.083 + 0.058 * rows / logarithm)
        * (_FIN_PITCH / _HYDRAULIC_DIAMETER) ** (-5.735 + 1.21 * np.log(reynolds / rows))
        * (_FIN_PITCH / _ACROSS) ** -0.93
    )
    film = colburn * mass_flux / OPEN_SHARE * specific_heat / air.PRANDTL ** (2 / 3)
    surface = _SURFACE - _FINS * (1 - _fin_efficiency(film))
    return plain(rows / (1 / (film * surface) + 1 / (_WATER_FILM * _BORES)))


def _fin_efficiency(film: Real) -> Real:
    """Return the fins' efficiency by Schmidt's equivalent circle, for a film in W/(m² K)."""
    radius, half_pitch = COLLAR / 2, _ACROSS / 2
    half_diagonal = math.hypot(half_pitch, _ALONG) / 2
    ratio = 1.27 * half_pitch / radius * math.sqrt(half_diagonal / half_pitch - 0.3)
    height = radius * (ratio - 1) * (1 + 0.35 * math.log(ratio))
    reach = height * np.sqrt(2 * film / (_FIN_CONDUCTIVITY * _FIN_THICKNESS))
    return plain(np.tanh(reach) / reach)


def exchange_conductance(conductance: Real, air_rate: Real, water_rate: Real) -> Real:
    """Return the heat, in W, for each kelvin between the air and the water as they enter.

    The arguments are UA and the two streams' heat capacity rates, in W/K. The flow is crossed.
    """
    least = np.minimum(air_rate, water_rate)
    units, ratio = conductance / least, least / np.maximum(air_rate, water_rate)
    return plain(-least * np.expm1(units**0.22 * np.expm1(-ratio * units**0.78) / ratio))
