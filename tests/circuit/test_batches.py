"""Large batches are cut into blocks, which must not show in any answer."""

import copy
import gc
import pickle
import weakref

import numpy as np
import pytest
from attrs import evolve
from pytest import approx

import tunnel as t
from tunnel.circuit import batches
from tunnel.core.errors import InputError
from tunnel.core.notation import printed_in
from tunnel.studies.uncertainty import Spread, uncertainty

MANY = 150_001  # two of a thread's blocks, and part of a third


@pytest.mark.parametrize("name", ["open-tunnel", "research-tunnel"])
def test_threads_put_each_answer_in_its_place(name):
    design, speeds = t.load(name), np.random.default_rng(1).uniform(3, 60, MANY)
    result = design.solve(speeds)
    for index in (0, 65_535, 65_536, 131_072, MANY - 1):
        single = design.solve(speeds[index])
        assert result.pressure_loss[index] == approx(single.pressure_loss, rel=1e-12)
        assert result.mass_flow[index] == approx(single.mass_flow, rel=1e-12)


def test_a_fault_in_the_last_block_is_named_in_the_callers_units():
    speeds = np.full(MANY, 30.0)
    speeds[-1] = 400
    with printed_in("us"), pytest.raises(InputError, match="ft/s"):
        t.load("open-tunnel").solve(speeds)


def test_samples_do_not_depend_on_how_many_are_solved_at_once(monkeypatch):
    design, spreads = t.load("open-tunnel"), [Spread("screen.wire", 0.2, True)]
    whole = uncertainty(design, spreads)
    monkeypatch.setattr(batches, "_MOST_STAGES", 36_000)
    assert batches.block_size(design.circuit) == 3000
    cut = uncertainty(design, spreads)
    assert cut.pressure_loss == approx(whole.pressure_loss, rel=1e-12)
    shares = [[one.share for one in study.contributors] for study in (cut, whole)]
    assert shares[0] == approx(shares[1])


@pytest.mark.parametrize("name", ["teaching-tunnel", "blower-tunnel", "cooling-water-line"])
def test_a_circuit_at_another_speed_is_the_one_built_for_that_speed(name):
    circuit = t.load(name).circuit
    circuit.solve()  # so that it has something cached to go stale
    built = evolve(circuit, speed=7.0, flow=None, head=None)
    assert circuit.at(7.0) == built
    assert circuit.at(7.0).solve().to_dict() == built.solve().to_dict()


def test_a_solves_arrays_are_freed_without_the_cycle_collector():
    gc.disable()
    try:
        result = t.load("open-tunnel").solve(np.linspace(5, 30, 100))
        assert result.expected_loss.size == 100
        velocities = weakref.ref(result.stages[0].passage.inlet.velocity)
        del result
        assert velocities() is None
    finally:
        gc.enable()


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))])
def test_a_circuit_that_is_sent_to_another_process_keeps_its_calibration(copied):
    bare = t.load("teaching-tunnel").circuit
    measured = evolve(bare, calibrations=[t.Calibration(factor=1.3)])
    measured.solve()
    assert (copied(measured), hash(copied(measured))) == (measured, hash(measured))
    assert copied(measured).solve().pressure_loss == approx(1.3 * bare.solve().pressure_loss)


def test_designs_that_were_calibrated_by_other_methods_do_not_share_a_solution(write):
    """Each loses 1.3 times the sum by the method of its own file, whichever is studied first."""
    bare = t.load("teaching-tunnel").changed({"heat.limit": 100.0})
    for method in ("eckert", "idelchik"):
        text = f'extends = "teaching-tunnel"\nmethod = "{method}"\n[[calibration]]\nfactor = 1.3'
        design = t.load(write(text)).changed({"method": "idelchik", "heat.limit": 100.0})
        expected = 1.3 * bare.changed({"method": method}).solve().pressure_loss
        assert t.heat(design).facility.expected.pressure == approx(expected, rel=0.02)
