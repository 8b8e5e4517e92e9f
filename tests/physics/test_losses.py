"""Each correlation against the check value of its source, to half its last digit."""

import math

import fluids
import numpy as np
import pytest
from pytest import approx

import tunnel as t
from tests.helpers import PIPE, SQUARE, WATER, alone
from tunnel.physics.losses import conditioners, contractions, corners, diffusers


@pytest.mark.parametrize(
    ("roundness", "planarity", "expected"),
    [(1, 0, 0.07551), (0, 0, 0.09568), (0, 1, 0.24878), (0.5, 0, 0.085595), (0, 0.5, 0.17223)],
)
def test_eckerts_expansion_factor_at_6_degrees(roundness, planarity, expected):
    assert diffusers.expansion_factor(math.radians(6), roundness, planarity) == approx(
        expected, abs=5e-6
    )


@pytest.mark.parametrize(("roundness", "planarity"), [(1, 0), (0, 0), (0, 1)])
@pytest.mark.parametrize("degrees", [3, 9, 10])
def test_eckerts_pieces_join_within_2_percent(roundness, planarity, degrees):
    below, above = diffusers.expansion_factor(
        np.radians([degrees - 1e-9, degrees + 1e-9]), roundness, planarity
    )
    assert below == approx(above, rel=0.02)


def test_eckerts_expansion_is_capped_at_bordas():
    assert diffusers.eckert.formula(0.0, 0.5, 1.0, 2.4).singular == approx(0.25)


@pytest.mark.parametrize(("roundness", "factor"), [(1, 3.2), (0, 4.0)])
def test_idelchiks_diffuser_by_hand(roundness, factor):
    loss = diffusers.idelchik.formula(0.01, 0.5, math.radians(20), roundness)
    assert loss == approx((0.0075 / 1.389185, factor * 0.114261 * 0.25), rel=1e-5)


def test_barlows_corner():
    assert corners.eckert.formula(1e5).total == approx(0.1716, abs=5e-5)


@pytest.mark.parametrize(("vanes", "expected"), [(20, 0.30), (14, 0.30), (9, 0.43), (2, 0.43)])
def test_idelchiks_corner_takes_the_nearest_row(vanes, expected):
    assert corners.turning_loss(0.1, vanes) == approx(expected)


def test_idelchiks_rows_part_at_a_larger_radius():
    assert corners.turning_loss(0.2, np.array([10, 7, 4])) == approx([0.23, 0.20, 0.35])


def test_idelchiks_straight_contraction():
    assert contractions.idelchik.formula(0.0, 0.25, math.radians(30)).singular == approx(
        0.0442, abs=5e-5
    )


def test_screens():
    assert conditioners.eckert_screen.formula(0.6, 100.0).total == approx(1.071, abs=5e-4)
    assert conditioners.wieghardt_screen.formula(0.6, 100 / 0.6).total == approx(1.312, abs=5e-4)


def test_eckerts_honeycomb():
    comb = t.Honeycomb(inlet=SQUARE, cell=6.35e-3, length=6 * 6.35e-3, porosity=0.8)
    assert alone(comb).k == approx(0.3926, abs=5e-5)


@pytest.mark.parametrize(
    ("part", "expected"),
    [
        *((t.Inlet(inlet=SQUARE, radius=r), k) for r, k in ((0, 0.5), (0.02, 0.37), (0.04, 0.26))),
        *(
            (t.Inlet(inlet=SQUARE, radius=r), k)
            for r, k in ((0.08, 0.15), (0.12, 0.09), (0.2, 0.03))
        ),
        (t.Inlet(inlet=SQUARE, correlation="reentrant"), 0.9),
        (t.Inlet(inlet=SQUARE, correlation="profiled"), 0.04),
        (t.Exit(inlet=SQUARE), 1.0),
        (t.Vent(inlet=SQUARE, exchange=0.1), 0.1),
        (t.TestSection(inlet=SQUARE, length=2.0, jet="open"), 0.16),
        (
            t.TestSection(
                inlet=SQUARE, length=2.0, k=0.0, model=t.Model(area=0.05, drag_coefficient=1.2)
            ),
            0.06,
        ),
        (t.Cooler(inlet=SQUARE, pressure_loss=60.0, face_speed=5.0), 3.4822),  # 60 x 2^1.8 / 60
        (t.SuddenExpansion(inlet=PIPE, outlet=t.Circle(0.2)), fluids.diffuser_sharp(0.1, 0.2)),
        (t.SuddenExpansion(inlet=PIPE, outlet=t.Circle(0.2), correlation="laminar"), 1.375),
        (t.SuddenContraction(inlet=SQUARE, outlet=t.Rectangle(1, 0.5)), 0.31299),
        (t.SuddenContraction(inlet=SQUARE, outlet=t.Rectangle(1, 0.5), correlation="table"), 0.22),
        (
            t.Diffuser(inlet=SQUARE, outlet=t.Rectangle(2, 1), length=5.0, correlation="gradual"),
            0.0375,
        ),
        (t.SharpBend(inlet=PIPE), 0.9846),
        (t.SharpBend(inlet=PIPE, correlation="square_outside"), 1.5),
        (t.SharpBend(inlet=PIPE, correlation="rounded_outside"), 1.0),
        (t.Bend(inlet=PIPE, radius=0.1), 0.2935),
        (t.Bend(inlet=PIPE, radius=0.1, angle=math.pi / 4), 0.14676),
        (t.Bend(inlet=t.Rectangle(1, 2), radius=0.75), 0.45),
        (t.Bend(inlet=t.Rectangle(2, 1), radius=1.5), 0.7),
        (t.Valve(inlet=PIPE), 0.15),
        (t.Valve(inlet=PIPE, opening=0.5), 4.0),
        (t.Fitting(inlet=PIPE, type="elbow", count=4), 2.04),
    ],
)
def test_singular_losses(part, expected):
    row = alone(part)
    assert row.singular_loss / row.dynamic_pressure == approx(expected, abs=5e-5)


@pytest.mark.parametrize(
    ("name", "darby"),
    [
        ("elbow", "Elbow, 90°, threaded, standard, (r/D = 1)"),
        ("tee_run", "Tee, Run-through, threaded, (r/D = 1)"),
        ("globe_valve", "Valve, Globe valve, standard, β = 1"),
        ("check_valve", "Valve, Swing check"),
    ],
)
def test_fittings_agree_with_darby_within_5_percent(name, darby):
    row = alone(t.Fitting(inlet=PIPE, type=name), fluid=WATER)
    assert row.k == approx(fluids.Darby3K(4, 1e6, darby), rel=0.05)


@pytest.mark.parametrize(
    ("name", "theirs"),
    [("cast_iron", "Cast iron"), ("galvanised_steel", "Galvanized iron"), ("glass", "Glass")],
)
def test_roughness_agrees_with_fluids(name, theirs):
    from tunnel.parts.base.materials import roughness_of

    assert roughness_of(name) == approx(fluids.material_roughness(theirs), rel=0.02)
