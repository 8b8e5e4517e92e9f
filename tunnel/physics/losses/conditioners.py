"""Screens, plates, honeycombs and splitters. K is on the approach velocity."""

import numpy as np
from attrs import evolve

from tunnel.core.arrays import Real, clipped, least, plain, power
from tunnel.physics.correlation import Band, Loss, Range, correlation
from tunnel.physics.friction.factor import TURBULENT_LIMIT
from tunnel.physics.sources import BARLOW, ECKERT, IDELCHIK, MOKRANI

_FULLY_ROUGH_REYNOLDS = 275.0
# The change to turbulent cells is spread this wide so that the loss still rises with speed.
_LAST_LAMINAR_CELL = 2000.0
_HOLE_FRICTION = 0.02
_LINING_FRICTION = 0.05  # a share of perforated sheet over mineral wool: an estimate
_PLATE_BAND = Band(0.8, 1.1, "Blevins's table is up to a fifth lower")
_PLATE_SOURCE = f"{IDELCHIK}, diagram 4-15, as given by the Modelica Fluid library"


@correlation(
    "eckert",
    "Screen (Eckert)",
    r"K = 1.3\,K_{Re}\,(1-\beta) + \left(\frac{1-\beta}{\beta}\right)^2",
    r"K_{Re} = 0.785\,(1 + Re_d/241)^{-4} + 1.01",
    source=f"{ECKERT}; {BARLOW}",
    ranges=(
        Range(
            "wire_reynolds",
            low=20.0,
            advice="The loss of so fine a screen is understated. Use a thicker wire, or give a k.",
            estimate=True,
        ),
    ),
    band=Band(0.75, 1.25, "Screen correlations differ by 25 %"),
)
def eckert_screen(porosity: Real, wire_reynolds: Real) -> Loss:
    solidity = 1 - porosity
    growth = (1 + wire_reynolds / 241) ** 2
    reynolds_factor = 0.785 / (growth * growth) + 1.01
    return Loss(singular=1.3 * reynolds_factor * solidity + (solidity / porosity) ** 2)


OPEN_SCREEN = 0.65  # the porosity above which one of Scheiman's screens lost a third less
eckert_open_screen = evolve(
    eckert_screen,
    title="Open screen (Eckert)",
    band=Band(0.65, 1.25, f"Above a porosity of {OPEN_SCREEN}, Scheiman measured up to 30 % less"),
)


@correlation(
    "wieghardt",
    "Screen (Wieghardt)",
    r"K = 6.5\,\frac{1-\beta}{\beta^2}\,(Re_d/\beta)^{-1/3}",
    source="Wieghardt, from a secondary source",
    ranges=(Range("pore_reynolds", 60.0, 600.0),),
    band=Band(0.75, 1.25, "Screen correlations differ by 25 %"),
)
def wieghardt_screen(porosity: Real, pore_reynolds: Real) -> Loss:
    return Loss(singular=6.5 * (1 - porosity) / porosity**2 / np.cbrt(pore_reynolds))


@correlation(
    "open_area",
    "Screen of unknown wire (Eckert)",
    r"K = 1.313\,(1-\beta) + \left(\frac{1-\beta}{\beta}\right)^2",
    source=f"{ECKERT}, at a high Reynolds number on the wire",
    band=Band(0.8, 1.5, "Screen correlations differ by 25 %, and a fine wire loses more"),
)
def screen_by_porosity(porosity: Real) -> Loss:
    return eckert_screen.formula(porosity, np.inf)


@correlation(
    "thick",
    "Perforated plate (Idelchik)",
    r"K = \left[0.5\,s^{0.75} + \tau\,s^{1.375} + s^2 + 0.02\,t/d\right]/\beta^2,\quad s = 1-\beta",
    r"\tau = \max(2.4 - t/d,\ 0)\,10^{-\phi},\quad \phi = 0.25 + 0.535\,(t/d)^8/(0.05 + (t/d)^8)",
    source=_PLATE_SOURCE,
    ranges=(Range("hole_reynolds", low=1e3, advice="Use larger holes, or give a measured k."),),
    band=_PLATE_BAND,
)
def thick_plate(porosity: Real, hole_length_ratio: Real) -> Loss:
    solidity, steep = 1 - porosity, hole_length_ratio**8
    exponent = 0.25 + 0.535 * steep / (0.05 + steep)
    unattached = np.maximum(2.4 - hole_length_ratio, 0.0) * 10**-exponent
    jets = 0.5 * solidity**0.75 + unattached * solidity**1.375 + solidity**2
    return Loss(_HOLE_FRICTION * hole_length_ratio / porosity**2, jets / porosity**2)


@correlation(
    "thin",
    "Thin perforated plate (Idelchik)",
    r"K = \left[0.5\,s^{0.75} + 1.35\,s^{1.375} + s^2\right]/\beta^2,\quad s = 1-\beta",
    source=_PLATE_SOURCE,
    band=_PLATE_BAND,
)
def thin_plate(porosity: Real) -> Loss:
    return thick_plate.formula(porosity, 0.0)


def _developing_laminar(length_ratio: Real, reynolds: Real) -> Real:
    """Return Shah's K of a round cell, on the velocity in it."""
    distance = length_ratio / reynolds
    entry = 3.44 / np.sqrt(distance)
    fanning_reynolds = entry + (1.25 / (4 * distance) + 16 - entry) / (1 + 0.00021 / distance**2)
    return plain(4 * fanning_reynolds * distance)


def _with_laminar_cells(turbulent: Real, length_ratio: Real, reynolds: Real) -> Real:
    """Return the K of cells that may be laminar. Of an array, only the slow ones are worked."""
    if np.ndim(reynolds) == 0:
        return _blended_cells(turbulent, length_ratio, reynolds)
    cells, length_ratio, reynolds = np.broadcast_arrays(turbulent, length_ratio, reynolds)
    cells, slow = cells.copy(), np.nonzero(reynolds < TURBULENT_LIMIT)
    cells[slow] = _blended_cells(cells[slow], length_ratio[slow], reynolds[slow])
    return cells


def _blended_cells(turbulent: Real, length_ratio: Real, reynolds: Real) -> Real:
    blended = clipped(reynolds, _LAST_LAMINAR_CELL, TURBULENT_LIMIT)
    share = np.log(TURBULENT_LIMIT / blended) / np.log(TURBULENT_LIMIT / _LAST_LAMINAR_CELL)
    laminar = _developing_laminar(length_ratio, clipped(reynolds, 0.0, _LAST_LAMINAR_CELL))
    return plain(turbulent * (laminar / turbulent) ** share)


@correlation(
    "eckert",
    "Honeycomb (Eckert; Shah if laminar)",
    r"K = K_c/\beta^2 + (1/\beta - 1)^2",
    r"Re_d \geq 4000:\quad K_c = 0.375\,(e/d)^{0.4}\,\min(Re_e, 275)^{-0.1}\,(L/d + 3)",
    r"Re_d \leq 2000:\quad K_c = 13.76\sqrt{x} + \frac{1.25 + 64x - 13.76\sqrt{x}}"
    r"{1 + 0.00021/x^2},\quad x = \frac{L/d}{Re_d}",
    r"\mathrm{Between\ them,\ the\ power\ of\ }Re_d\mathrm{\ that\ joins\ the\ two}",
    source=f"{ECKERT}; Shah's correlation for developing laminar flow (1978)",
    band=Band(0.8, 1.8, "An estimate: short cells may stay laminar beyond 4000"),
)
def eckert_honeycomb(
    porosity: Real,
    cell_length_ratio: Real,
    cell_roughness: Real,
    roughness_reynolds: Real,
    cell_reynolds: Real,
) -> Loss:
    below_turbulent = clipped(TURBULENT_LIMIT / cell_reynolds, 1.0, np.inf)
    reynolds = clipped(roughness_reynolds * below_turbulent, 0.0, _FULLY_ROUGH_REYNOLDS)
    cells = 0.375 * cell_roughness**0.4 * (cell_length_ratio + 3) * power(reynolds, -0.1)
    if least(cell_reynolds) < TURBULENT_LIMIT:
        cells = _with_laminar_cells(cells, cell_length_ratio, cell_reynolds)
    return Loss(cells / porosity**2, (1 / porosity - 1) ** 2)


@correlation(
    "mokrani",
    "Honeycomb as flat plates (Mokrani)",
    r"K = 4 \times 0.074\,Re_L^{-0.2}\,L/d",
    source=MOKRANI,
    ranges=(
        Range(
            "length_reynolds",
            1e5,
            1e7,
            advice='It assumes turbulent plates. Set correlation = "eckert".',
            estimate=True,
        ),
        Range(
            "porosity",
            low=1.0,
            advice='It assumes walls of no thickness. Set correlation = "eckert".',
        ),
    ),
    band=Band(0.75, 2.0, "Fine cells run laminar, which can double the loss"),
)
def mokrani_honeycomb(cell_length_ratio: Real, length_reynolds: Real) -> Loss:
    return Loss(friction=4 * 0.074 * length_reynolds**-0.2 * cell_length_ratio)


@correlation(
    "splitters",
    "Splitter silencer (an estimate)",
    r"K = \left[K_n\,(1-\beta) + 0.05\,L/2s + (1-\beta)^2\right]/\beta^2",
    r"K_n = 0.5\mathrm{\ for\ square\ noses,\ and\ }0.05\mathrm{\ for\ round\ ones}",
    source="Our estimate: a contraction, the friction of lined gaps, and a sudden expansion",
    ranges=(Range("porosity", low=0.25, advice="Ask for the vendor's loss.", estimate=True),),
    band=Band(0.6, 1.6, "An estimate: linings and tails differ"),
)
def splitters(porosity: Real, slot_length_ratio: Real, nose_loss: Real) -> Loss:
    solidity = 1 - porosity
    ends = nose_loss * solidity + solidity**2
    return Loss(_LINING_FRICTION * slot_length_ratio / porosity**2, ends / porosity**2)
