"""Turbulence reduction and the test section's boundary layer."""

import numpy as np

from tunnel.core.arrays import Real, plain

# The contraction's factors are asymptotic forms, for a ratio well above 1.
LEAST_CONTRACTION_RATIO = 2.0


def screen_factors(k: Real) -> tuple[Real, Real]:
    """Return what a screen leaves of the axial and the lateral turbulence."""
    return 1 / (1 + k), plain(1 / np.sqrt(1 + k))


def contraction_factors(ratio: Real) -> tuple[Real, Real]:
    """Return what a contraction leaves of the axial and the lateral turbulence intensity."""
    axial = np.sqrt(3 * (np.log(4 * ratio**3) - 1)) / (2 * ratio**2)
    return plain(axial), plain(np.sqrt(3 * ratio) / (2 * ratio))


def displacement_thickness(distance: Real, reynolds: Real) -> Real:
    """Return a turbulent layer's displacement thickness, in m.

    `reynolds` is on the distance from its start.
    """
    return plain(0.046 * distance * reynolds**-0.2)


def blocked_pressure_rise(blockage: Real) -> Real:
    """Return the relative rise in dynamic pressure when a share of the area is blocked."""
    return 1 / (1 - blockage) ** 2 - 1


def solid_blockage(volume: Real, area: Real) -> Real:
    """Estimate the relative rise in speed at a small body between walls, in Thom's form."""
    return plain(0.9 * volume / area**1.5)
