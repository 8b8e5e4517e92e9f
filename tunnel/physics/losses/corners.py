"""Mitred corners, with turning vanes and without. K is on the narrower end."""

import math

import numpy as np

from tunnel.core.arrays import Real, plain, power
from tunnel.physics.correlation import Band, Loss, Range, correlation
from tunnel.physics.sources import ASHRAE, BARLOW, IDELCHIK, LINDGREN, MOKRANI, SMACNA

# Mokrani heads the last column 0.35. Its even steps suggest 0.30, which is used here.
_RADIUS_RATIOS = (0.0, 0.05, 0.10, 0.15, 0.20, 0.25, 0.30)
_VANE_TABLE = {
    "minimum": (0.57, 0.48, 0.43, 0.39, 0.35, 0.31, 0.28),
    "reduced": (0.42, 0.35, 0.30, 0.24, 0.20, 0.17, 0.14),
    "normal": (0.42, 0.35, 0.30, 0.26, 0.23, 0.21, 0.20),
}
VANE_SETS = ("normal", "reduced", "minimum")
CLOSE_GAP = 0.3  # over the chord: the middle of what Barlow's formula assumes
WIDEST_GAP = 0.35
PROFILED_DIFFUSION = 4 / 3  # the area ratio that Lindgren's vanes were designed for

_SHEET_REYNOLDS = np.log((2.4e4, 1.3e5))  # of SMACNA's smallest and slowest vane, and its largest
_MITRE_ANGLES = np.radians((0, 30, 45, 60, 90))
_MITRE_ASPECTS = (0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8)
_MITRES = (
    (0.18, 0.17, 0.17, 0.16, 0.15, 0.15, 0.13, 0.13, 0.12, 0.11),
    (0.38, 0.37, 0.36, 0.34, 0.33, 0.31, 0.28, 0.27, 0.25, 0.24),
    (0.60, 0.59, 0.57, 0.55, 0.52, 0.49, 0.46, 0.43, 0.39, 0.38),
    (1.30, 1.27, 1.23, 1.18, 1.13, 1.07, 0.98, 0.92, 0.85, 0.83),
)
_MITRE_REYNOLDS = (1e4, 2e4, 3e4, 4e4, 6e4, 8e4, 1e5, 1.4e5)
_MITRE_FACTORS = (1.40, 1.26, 1.19, 1.14, 1.09, 1.06, 1.04, 1.0)
_SLOW_SHEET = Range(
    "chord_reynolds", low=2e4, advice="The loss is understated. Use a longer chord."
)

RIGHT_ANGLE = Range(
    "turn_angle",
    math.pi / 2,
    math.pi / 2,
    advice="The loss of a right angle is used. Give a measured k.",
)


def vanes_in_set(name: str, radius_ratio: Real) -> Real:
    """Return Idelchik's normal, reduced or minimum number of vanes, before rounding."""
    if name == "normal":
        return 2.13 / radius_ratio - 1
    return (1.4 if name == "reduced" else 0.9) / radius_ratio


def turning_loss(radius_ratio: Real, vane_count: Real) -> Real:
    """Return the K of Idelchik's table, in the row whose number of vanes is nearest."""
    loss: Real = 0.0
    nearest: Real = np.inf
    for name, row in _VANE_TABLE.items():
        distance = np.abs(vane_count - vanes_in_set(name, radius_ratio))
        loss = np.where(distance < nearest, np.interp(radius_ratio, _RADIUS_RATIOS, row), loss)
        nearest = np.minimum(nearest, distance)
    return plain(loss)


@correlation(
    "eckert",
    "Vaned corner (Barlow)",
    r"K = 0.10 + 4.55\,(\log_{10} Re_c)^{-2.58}",
    source=BARLOW,
    ranges=(
        Range(
            "gap_ratio",
            high=WIDEST_GAP,
            advice="The formula assumes a gap of a quarter to a third of the chord, and so "
            'understates this loss. Add vanes, or set correlation = "idelchik".',
            rule="vane-spacing",
        ),
        Range(
            "gap_ratio",
            low=0.2,
            advice="The formula leaves out the friction of so many vanes. Use fewer.",
            rule="vane-spacing",
            estimate=True,
        ),
        Range("chord_reynolds", low=1e4, advice="Use a longer chord.", estimate=True),
        Range("chord_reynolds", low=10.0, estimate=True, refuse=True),
        RIGHT_ANGLE,
    ),
    band=Band(
        0.7, 1.5, "An estimate: measured corners run from 0.05 to 0.20, and Idelchik's from 0.2"
    ),
)
def eckert(chord_reynolds: Real) -> Loss:
    decades = np.log(chord_reynolds) / math.log(10)  # on arrays, log10 takes twice as long
    return Loss(friction=4.55 * power(decades, -2.58), singular=0.10)


@correlation(
    "idelchik",
    "Corner with thin vanes (Idelchik)",
    r"K = (1 + 1.57\,r/b)\,f + K_t",
    r"K_t\mathrm{\ from\ Idelchik's\ table,\ by\ }r/b"
    r"\mathrm{\ and\ the\ number\ of\ vanes}",
    source=f"{IDELCHIK}, as given by {MOKRANI}",
    ranges=(
        Range(
            "radius_ratio",
            high=_RADIUS_RATIOS[-1],
            advice="The table's last column is used. Use a smaller radius, or give a measured k.",
        ),
        RIGHT_ANGLE,
    ),
    band=Band(0.7, 1.3, "An estimate: its rows differ this much, and Barlow's formula is lower"),
)
def idelchik(friction_factor: Real, radius_ratio: Real, turning_loss: Real) -> Loss:
    return Loss((1 + 1.57 * radius_ratio) * friction_factor, turning_loss)


@correlation(
    "sheet",
    "Corner with single-sheet vanes",
    r"K = 0.24\mathrm{\ up\ to\ }Re_c = 2.4\times10^4\mathrm{,\ and\ }0.20"
    r"\mathrm{\ from\ }1.3\times10^5\mathrm{,\ log\ between}",
    source=f"{SMACNA}, A7H; Klein and others (1930), as cited by Lindgren and others (1998)",
    ranges=(_SLOW_SHEET, RIGHT_ANGLE),
    band=Band(0.55, 1.3, "ASHRAE gives 0.11 for nearly the same vane, and SMACNA up to 0.26"),
)
def sheet(chord_reynolds: Real) -> Loss:
    return Loss(singular=np.interp(np.log(chord_reynolds), _SHEET_REYNOLDS, (0.24, 0.20)))


@correlation(
    "double_sheet",
    "Corner with double-sheet vanes",
    r"K = 0.43\mathrm{\ up\ to\ }Re_c = 2.4\times10^4\mathrm{,\ and\ }0.23"
    r"\mathrm{\ from\ }1.3\times10^5\mathrm{,\ log\ between}",
    source=f"{SMACNA}, A7H",
    ranges=(_SLOW_SHEET, RIGHT_ANGLE),
    band=Band(0.65, 1.6, "Its rows run from 0.23 to 0.53, with the vanes' size and gap"),
)
def double_sheet(chord_reynolds: Real) -> Loss:
    return Loss(singular=np.interp(np.log(chord_reynolds), _SHEET_REYNOLDS, (0.43, 0.23)))


@correlation(
    "profiled",
    "Corner with profiled vanes (Lindgren)",
    r"K = 0.047\,\sqrt{\max(205000/Re_c,\ 1)} + f\,L/D_h",
    source=f"{LINDGREN}, at mid-span. The rise at low speed and the walls' friction are ours",
    ranges=(
        Range(
            "chord_reynolds", low=5e4, advice="They may stall. Use a longer chord.", estimate=True
        ),
        RIGHT_ANGLE,
    ),
    band=Band(0.8, 2.4, "An estimate: an aerofoil that is not optimised comes near Barlow's loss"),
)
def profiled(chord_reynolds: Real, friction_factor: Real, length_ratio: Real) -> Loss:
    vanes = 0.047 * np.sqrt(np.maximum(205_000 / chord_reynolds, 1.0))
    return Loss(friction_factor * length_ratio, vanes)


@correlation(
    "none",
    "Corner with no vanes (ASHRAE)",
    r"K = K_0(\theta,\ H/W)\,c(Re),\quad K_0 = 1.18\mathrm{\ for\ a\ square\ right\ angle}",
    r"c = 1.4\mathrm{\ at\ }Re = 10^4\mathrm{,\ and\ }1\mathrm{\ from\ }1.4\times10^5",
    source=f"{ASHRAE}, CR3-6; {SMACNA}, for the Reynolds number",
    ranges=(
        Range("turn_angle", high=math.pi / 2, refuse=True),
        Range("turn_angle", low=float(_MITRE_ANGLES[1]), advice="It is taken down to none at 0°."),
        Range("mitre_aspect", 0.25, 8.0, advice="The table's nearest column is used."),
        Range("reynolds", low=_MITRE_REYNOLDS[0], advice="The loss is understated."),
    ),
    band=Band(0.83, 1.27, "Other sources give 0.98 and 1.5 for a square right angle"),
)
def mitre(turn_angle: Real, mitre_aspect: Real, reynolds: Real) -> Loss:
    loss: Real = 0.0
    for row, alone in zip(_MITRES, np.eye(_MITRE_ANGLES.size)[1:], strict=True):
        weight = np.interp(turn_angle, _MITRE_ANGLES, alone)
        loss = loss + weight * np.interp(mitre_aspect, _MITRE_ASPECTS, row)
    return Loss(singular=loss * np.interp(reynolds, _MITRE_REYNOLDS, _MITRE_FACTORS))


@correlation(
    "expansion",
    "Expansion in a corner (an estimate)",
    r"K = \max(1/n_v - m,\ 0)^2,\quad n_v = 4/3\mathrm{\ for\ profiled\ vanes,\ else\ }1",
    source=f"A sudden expansion, beyond what the vanes of {LINDGREN} diffuse",
    ranges=(
        Range(
            "inverse_area_ratio",
            low=2 / 3,
            advice="The vanes will stall. Put some of the growth in a diffuser.",
            estimate=True,
        ),
    ),
    band=Band(0.5, 2.5, "An estimate: vanes may guide the expansion, or stall in it"),
)
def expansion(inverse_area_ratio: Real, vane_diffusion: Real) -> Loss:
    return Loss(singular=np.maximum(1 / vane_diffusion - inverse_area_ratio, 0.0) ** 2)


BY_VANE = {one.name: one for one in (sheet, double_sheet, profiled, mitre)}
