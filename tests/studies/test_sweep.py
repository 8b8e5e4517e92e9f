"""A sweep is solved and written a block at a time, which must not show in its file."""

import csv
import itertools
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import tunnel as t
from tunnel.studies import sweep as engine

GRID = {
    "Corner 1.vanes": [9, 12],
    "speed": [2.0, 31.0, 400.0, 47.123456789012345],
    "screen.wire": [0.0003, 0.00035, 0.0005],
}


def rows_of(path):
    return list(csv.reader(Path(path).read_text(encoding="utf-8").splitlines()))[1:]


@pytest.mark.parametrize("size", [1, 2, 5, 7, 13, 1000])
def test_each_row_is_that_of_its_own_design(size, monkeypatch):
    """Air cannot reach 400 m/s. Wires of 0.5 mm at 1.59 mm leave the last screen 47 % open."""
    monkeypatch.setattr(engine, "block_size", lambda _: size)
    design = t.load("teaching-tunnel")
    found = t.sweep(design, GRID, path="grid.csv")
    assert (found.points, found.impossible) == (24, 6)
    points = itertools.product(*GRID.values())
    for point, row, status in zip(points, rows_of("grid.csv"), found.status.flat, strict=True):
        assert row[:3] == [f"{value:.12g}" for value in point]
        assert row[-1] == status
        if point[1] == 400:
            assert (row[3:-1], status[:10]) == ([""] * 6, "impossible")
            continue
        alone = design.changed(dict(zip(GRID, point, strict=True))).solve()
        expected = [getattr(alone, name) for name in list(engine.OUTPUTS)[1:]]
        assert list(map(float, row[3:-1])) == approx(expected, rel=1e-11, abs=0)
        assert ("screen-porosity" in status) == (point[2] == 0.0005)
    assert found.doubtful == sum(status.startswith("check") for status in found.status.flat)


def test_a_figure_is_written_to_twelve_digits():
    """The test section has 0.36 m², so a third of a metre a second passes 0.12 m³/s."""
    t.sweep(t.load("teaching-tunnel"), {"speed": np.array([1, 100 / 7]) / 3}, path="line.csv")
    assert [row[1] for row in rows_of("line.csv")] == ["0.12", "1.71428571429"]
