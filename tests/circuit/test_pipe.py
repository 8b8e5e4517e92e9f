import fluids
import numpy as np
import pytest
from pytest import approx

from tests.helpers import WATER
from tunnel.studies.pipe.solver import Pipework, solve_pipe


@pytest.mark.parametrize(
    ("viscosity", "roughness", "wizard"),
    [
        (1.002e-6, 0.0015, 4555.2),
        (1.002e-6, 0.4, 17236.7),
        (1.002e-6, 0.26, 14804.4),
        (1.002e-6, 0.0001, 3948.4),
        (1e-3, 0.4, 10868.7),
    ],
)
def test_the_pipe_flow_wizard_cases(ask, viscosity, roughness, wizard):
    pipe = ask(
        "pipe",
        "--flow=160 m3/h",
        "--diameter=25 mm",
        "--length=23 m",
        f"--roughness={roughness} mm",
        f"--kinematic-viscosity={viscosity} m2/s",
    )
    assert pipe["head_loss"] == approx(wizard, rel=0.01)
    if viscosity == 1e-3:
        assert (pipe["regime"], round(pipe["reynolds"])) == ("laminar", 2264)


@pytest.mark.parametrize("reynolds", [100, 2300, 2500, 3200, 4000, 1e5, 1e8])
@pytest.mark.parametrize("roughness", [0, 2e-3])
def test_each_unknown_returns_the_same_pipe(reynolds, roughness):
    work = Pipework(fluid=WATER, roughness=roughness)
    known = [reynolds * 1e-6 * np.pi / 4 * 0.2, 0.2, 50.0]
    known.append(solve_pipe(work, *known, None).head_loss)
    for unknown in range(3):
        pipe = solve_pipe(
            work, *(None if index == unknown else value for index, value in enumerate(known))
        )
        assert [pipe.flow, pipe.diameter, pipe.length, pipe.head_loss] == approx(known, rel=1e-9)


def test_fittings_and_a_rise_against_fluids(ask):
    pipe = ask(
        *("pipe", "--flow=10 L/s", "--diameter=100 mm", "--length=30 m", "--material=cast iron"),
        *(
            "--density=1000 kg/m3",
            "--kinematic-viscosity=1 cSt",
            "--fitting=2 elbow",
            "--k=0.5",
            "--rise=4 m",
        ),
    )
    velocity = 0.01 / (np.pi / 400)
    k = 300 * fluids.friction_factor(velocity * 1e5, 0.0026) + 2 * 0.51 + 0.5
    assert pipe["head_loss"] == approx(fluids.head_from_K(k, velocity))
    assert pipe["pumping_power"] == approx(0.01 * (500 * k * velocity**2 + 4 * 9806.65))
    assert pipe["entry_length"] == approx(0.44 * (velocity * 1e5) ** (1 / 6))
    assert pipe["standard_pipe"]["nominal_size"] == 4


def test_the_rough_model_on_the_command_line(ask):
    given = (
        "--flow=0.2 m3/s",
        "--length=980.665 m",
        "--head-loss=29.43 m",
        "--roughness=0.1 mm",
        "--kinematic-viscosity=1e-6 m2/s",
    )
    assert ask("pipe", *given, "--rough-model")["diameter"] == approx(0.28201, abs=5e-6)
    assert ask("pipe", *given)["diameter"] == approx(0.28202, abs=5e-6)


def test_a_law_outside_its_range_is_a_finding(ask):
    pipe = ask("pipe", "--flow=1 m3/s", "--diameter=0.5 m", "--length=100 m", "--friction=blasius")
    assert [(one["rule"], one["limit"]) for one in pipe["findings"]] == [("range", 1e5)]


def test_what_cannot_be_solved_is_refused(refused):
    assert "exactly three" in refused("pipe", "--flow=1 L/s", "--length=1 m")
    assert "fittings alone" in refused(
        "pipe", "--flow=10 L/s", "--diameter=50 mm", "--head-loss=1 m", "--k=50"
    )
    assert "extrapolated" in refused(
        "pipe", "--flow=10 L/s", "--diameter=50 mm", "--length=1 m", "--friction=blench"
    )


def test_a_head_loss_may_be_a_pressure(ask):
    pipe = ask("pipe", "--flow=5 L/s", "--length=20 m", "--head-loss=20 kPa", "--density=800 kg/m3")
    assert (pipe["pressure_drop"], pipe["head_loss"]) == approx((20e3, 20e3 / (800 * 9.80665)))
