import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from tunnel.fans.curves.pchip import MonotoneCubic


@pytest.mark.parametrize("count", [2, 3, 4, 9, 60])
def test_it_is_scipys_pchip_through_peaks_and_level_stretches(count):
    random = np.random.default_rng(count)
    for _ in range(50):
        x = np.cumsum(random.uniform(0.05, 3, count))
        y = np.round(random.normal(0, 2, count))  # so that neighbours are often equal
        at = np.concatenate([x, np.linspace(x[0] - 0.1, x[-1] + 0.1, 40)])
        ours, expected = MonotoneCubic(x, y), PchipInterpolator(x, y)(at)
        np.testing.assert_allclose(ours(at), expected, atol=1e-11)
        np.testing.assert_allclose([ours(one) for one in at.tolist()], expected, atol=1e-11)
