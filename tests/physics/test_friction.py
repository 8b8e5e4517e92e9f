import fluids
import numpy as np
import pytest
from pytest import approx

from tunnel import InputError, rough_model_diameter, rough_model_flow
from tunnel.physics.friction import factor
from tunnel.physics.friction.laws import FRICTION_LAWS

GRAVITY = 9.80665


def test_colebrook_agrees_with_fluids_over_the_turbulent_moody_chart():
    reynolds, roughness = np.meshgrid(
        np.geomspace(4e3, 1e8, 60), [0, *np.geomspace(1e-7, 0.05, 30)]
    )
    expected = np.vectorize(fluids.friction.Clamond)(reynolds, roughness)
    assert FRICTION_LAWS["colebrook"].factor(reynolds, roughness) == approx(expected, rel=1e-10)


@pytest.mark.parametrize(("reynolds", "expected"), [(1e5, 0.01799), (1e6, 0.01165), (1e7, 0.00810)])
def test_smooth_values_of_the_moody_chart(reynolds, expected):
    assert factor.colebrook(reynolds, 0.0) == approx(expected, abs=5e-6)


@pytest.mark.parametrize(
    ("name", "reynolds", "roughness", "expected", "tolerance"),
    [
        ("haaland", 1e5, 1e-3, fluids.Haaland(1e5, 1e-3), 1e-12),
        ("blasius", 5e4, 0, fluids.Blasius(5e4), 1e-12),
        ("fully_rough", 1e7, 1e-2, fluids.von_Karman(1e-2), 1e-12),
        # fluids writes the 0.8 of this law as 2 log10(2.51).
        ("karman_prandtl", 1e6, 0, fluids.friction.Prandtl_von_Karman_Nikuradse(1e6), 2e-4),
        ("swamee_jain", 1e6, 0, fluids.Swamee_Jain_1976(1e6, 0), 1e-5),
        ("filonenko_altshul", 2.32e6, 0, 0.0103, 0.01),  # as Mokrani prints it
        # By hand, from each printed formula.
        ("poiseuille", 1e4, 0, 0.0064, 1e-12),
        ("nikuradse", 1e6, 0, 0.0032 + 0.221 / 26.424, 1e-4),
        ("blench", 1e6, 9e-4, 0.0237, 1e-12),
        ("modified_blasius", 1e4, 0, 0.0336, 1e-12),
        ("tanda", 1e5, 0, 0.0184, 1e-12),
        ("pecornic", 1.5e5, 3.715e-4, 0.25 / 3.69897**2, 1e-5),
    ],
)
def test_each_law(name, reynolds, roughness, expected, tolerance):
    assert FRICTION_LAWS[name].factor(reynolds, roughness) == approx(expected, rel=tolerance)


def test_laminar_flow_follows_poiseuille_up_to_2300():
    assert FRICTION_LAWS["colebrook"].factor(np.array([1.0, 2300.0]), 0.01) == approx(
        [64, 64 / 2300]
    )


@pytest.mark.parametrize(
    ("ratio", "expected"), [(1, 56.91), (0.5, 62.19), (0.25, 72.93), (1e-6, 96)]
)
def test_laminar_rectangles_match_the_textbook_values(ratio, expected):
    assert factor.rectangle_poiseuille(ratio) == approx(expected, abs=0.005)


def test_the_rough_model_example():
    """Bedjaoui and Achour take g = 9.81. They print 0.28207; recomputed, it is 0.28201."""
    assert rough_model_diameter(0.2, 0.03 * 9.81 / GRAVITY, 1e-4, 1e-6) == approx(0.28201, abs=5e-6)


def test_the_rough_model_against_colebrook_over_its_whole_range():
    reynolds, roughness = np.meshgrid(
        np.geomspace(2310, 1e8, 80), [0, *np.geomspace(1e-8, 0.0499, 60)]
    )
    velocity = reynolds * 1e-6  # in a pipe of 1 m
    gradient = (
        np.vectorize(fluids.friction.Clamond)(reynolds, roughness) * velocity**2 / 2 / GRAVITY
    )
    flow = np.pi / 4 * velocity
    assert rough_model_flow(1.0, gradient, roughness, 1e-6) == approx(flow, rel=1e-10)
    worst = abs(rough_model_diameter(flow, gradient, roughness, 1e-6) - 1).max()
    assert worst < 0.001  # the bound that the docs state


@pytest.mark.parametrize(("flow", "roughness"), [(1e-9, 0), (1e-15 * 1e4, 0), (0.2, 0.1)])
def test_the_rough_model_refuses_outside_its_range(flow, roughness):
    with pytest.raises(InputError, match="rough reference model"):
        rough_model_diameter(flow, 0.03, roughness, 1e-6)
