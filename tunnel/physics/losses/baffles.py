"""Chouchane's laws for rows of baffles on the floor of a 0.5 m by 0.025 m water channel.

Velocity, Reynolds number and every length ratio are on the section through a row of baffles.
Only laws that reproduce a surviving table are here. Exponents reach 11, so outside the tests
they mean nothing, and are refused.
"""

from tunnel.core.arrays import Real
from tunnel.physics.correlation import Band, Correlation, Loss, Range
from tunnel.physics.friction.factor import TURBULENT_LIMIT
from tunnel.physics.glossary import GLOSSARY
from tunnel.physics.sources import CHOUCHANE

SHAPES = ("rectangular", "pointed", "trapezoidal", "triangular")
ARRANGEMENTS = ("in_line", "staggered")

# Sizes in channel heights. Only these pairs of gap and width were tested on the shaped baffles.
TESTED_PAIRS = {
    "pointed": ((2, 2), (2, 4), (4, 2)),
    "trapezoidal": ((2, 2), (2, 4), (4, 4)),
    "triangular": ((2, 2), (2, 4), (4, 2)),
}
_PAIR = Range("untested_spacing", high=0.1, estimate=True, refuse=True)
_CHANNEL = (
    Range("aspect_ratio", 16.0, 25.0, estimate=True, refuse=True),  # 20 was tested
    Range("relative_row_pitch", 2.0, 10.0, refuse=True),
)
_BENT = Range("relative_height", 0.7, 0.92, refuse=True)
_GEOMETRY = {
    "rectangular": (
        _BENT,
        Range("relative_gap", 1.2, 4.0, refuse=True),
        Range("relative_width", 2.0, 4.0, refuse=True),
    ),
    "pointed": (_BENT, _PAIR),
    "trapezoidal": (_BENT, _PAIR),
    "triangular": (Range("relative_height", 1.0, 1.0, refuse=True), _PAIR),
}
# The laminar laws were fitted at 5 to 10 Pa only, and rise too slowly with the flow.
_LAMINAR_SHORTFALL = 1.8
_LAMINAR_DOUBT = "a raw run on pointed baffles (table II-13) loses 1.75 times what their law says"
_GROUPS = (
    "row_reynolds",
    "height_ratio",
    "gap_group",
    "pitch_group",
    "width_group",
    "summit_group",
)


def _law(
    shape: str,
    arrangement: str,
    origin: str,
    reynolds: tuple[float, float],
    scatter: tuple[float, float],
    *exponents: float,
    constant: float = 1.0,
) -> tuple[tuple[str, str], Correlation]:
    """Build the correlation of one shape of baffle.

    `scatter` is the least and the greatest of the law over its own table.
    """
    powers = {name: power for name, power in zip(_GROUPS, exponents, strict=False) if power}

    def formula(row_length_ratio: Real, row_speed_ratio: Real, *groups: Real) -> Loss:
        darcy: Real = constant
        for group, power in zip(groups, powers.values(), strict=True):
            darcy = darcy * group**power
        return Loss(singular=darcy * row_length_ratio * row_speed_ratio**2)

    product = r"\,".join(
        f"({GLOSSARY[name].symbol})^{{{power:g}}}" for name, power in powers.items()
    )
    low, high = scatter
    band = Band(
        round(1 / high, 2), round(1 / low, 2), f"It gives {low:g} to {high:g} times its table"
    )
    if reynolds[1] < TURBULENT_LIMIT:
        band = Band(band.low, _LAMINAR_SHORTFALL, f"{band.basis}, but {_LAMINAR_DOUBT}")
    return (shape, arrangement), Correlation(
        name=f"{shape}_{arrangement}",
        title=f"{shape.capitalize()} baffles, {arrangement.replace('_', ' ')}",
        equations=(
            r"K = \lambda\,(L/D_r)\,(V_r/V)^2",
            r"\lambda = " + ("" if constant == 1 else rf"{constant:g}\,") + product,
        ),
        source=f"{CHOUCHANE}, {origin}",
        ranges=(*_CHANNEL, *_GEOMETRY[shape], Range("row_reynolds", *reynolds, refuse=True)),
        band=band,
        formula=formula,
        inputs=("row_length_ratio", "row_speed_ratio", *powers),
    )


# fmt: off
BAFFLE_LAWS = dict((
    _law("rectangular", "in_line", "equation III-12", (4390, 6580), (0.71, 1.62),
         -0.2985, -0.7452, -0.0299, -0.3975, -0.3246),
    _law("rectangular", "staggered", "equation III-16", (3930, 7220), (0.85, 1.49),
         -0.4150, -1.2540, 0.2820, -0.1972, -0.0415),
    _law("pointed", "in_line", "equation III-25", (380, 2850), (0.75, 1.29),
         -1.1972, 0.7207, -6.7089, -0.3428, -6.3749, 11.2249),
    _law("trapezoidal", "in_line", "equation III-41", (810, 2900), (0.79, 1.19),
         -0.9494, -0.4095, -4.7993, -0.3016, -2.7847, 8.4554),
    _law("triangular", "in_line", "our refit of table III-13", (730, 2630), (0.90, 1.12),
         -1.1636, -0.8176, 0, -0.3160, constant=387.0),
    # That table is all at one pressure drop, so it cannot fix a Reynolds exponent.
    _law("triangular", "staggered", "our refit of table III-16", (5400, 6790), (0.81, 1.29),
         0, 0, 0, -0.2322, constant=0.08449),
))
# fmt: on
