"""A result is a frozen class whose typed, documented fields are its JSON keys, at every depth."""

import os
import pickle
import shutil
import subprocess
import sys
import types
import typing

import attrs
import numpy as np
import pytest

import tunnel as t
from tests.api.test_studies import TWINS
from tests.helpers import DATA, ROOT
from tunnel.core.docstrings import field_docstrings
from tunnel.core.fields import keys
from tunnel.fans.settings.criteria import Criteria
from tunnel.parts import KINDS
from tunnel.parts.datasheet import Datasheet

EXPORTED = [getattr(t, name) for name in t.__all__]
RECORDS = [one for one in EXPORTED if isinstance(one, type) and issubclass(one, t.Record)]
RECORDS.remove(t.Record)
STUDIES = TWINS | {
    "adopt": lambda: t.adopt(t.load("open-tunnel")),
    "analyse": lambda: t.analyse(t.load("cooling-water-line")),
    "audit": lambda: t.audit(t.load("teaching-tunnel"), "audit-readings.csv"),
    "taps": lambda: t.audit(t.load("open-tunnel")),
    "positions": lambda: t.plan_traverse(diameter=1),
    "cooling": lambda: t.heat(t.load("teaching-tunnel"), hold="25 degC"),
    "best throat": lambda: t.size_nozzle(t.load("open-tunnel"), target=40, curve="quotation-a.csv"),
}


@pytest.fixture(autouse=True)
def _with_the_manuals_data(tmp_path):
    shutil.copytree(DATA, tmp_path, dirs_exist_ok=True)


def is_of(value, hint):
    """Whether a value is of a field's type, to the bottom."""
    origin, inner = typing.get_origin(hint), typing.get_args(hint)
    if origin in (types.UnionType, typing.Union):
        return any(is_of(value, one) for one in inner)
    if origin is t.Keyed:
        return type(value) is t.Keyed and all(is_of(one, inner[0]) for one in value.values())
    if origin is tuple and type(value) is tuple:
        hints = inner[:1] * len(value) if inner[-1] is ... else inner
        return len(hints) == len(value) and all(map(is_of, value, hints))
    return type(value) is hint or (hint is float and type(value) is int)


def assert_matches(value, printed):
    if isinstance(value, t.Record):
        assert type(value) in EXPORTED
        assert set(value) == set(printed)
        fields = attrs.fields_dict(attrs.resolve_types(type(value)))
        for key in printed:
            assert value[key] is getattr(value, key)
            assert is_of(value[key], fields[key].type), (type(value), key)
            with pytest.raises(AttributeError):
                setattr(value, key, 0)
            assert_matches(value[key], printed[key])
    elif isinstance(value, tuple):
        for member, inner in zip(value, printed, strict=True):
            assert_matches(member, inner)
    else:
        assert value == printed


@pytest.mark.parametrize("name", STUDIES, ids=lambda name: name[:20])
def test_fields_are_the_json_keys_and_hold_their_types(name):
    result = STUDIES[name]()
    assert_matches(result, result.to_dict())


@pytest.mark.parametrize("cls", RECORDS, ids=lambda cls: cls.__name__)
def test_each_field_is_documented(cls):
    public = {field.name for field in attrs.fields(cls) if not field.name.startswith("_")}
    assert cls.__doc__
    assert public - set(field_docstrings(cls)) == set()
    assert not hasattr(cls, "__getattr__")


def test_each_key_of_a_form_has_its_help():
    classes = (*KINDS.values(), t.Fluid, t.Heat, t.Site, Criteria, Datasheet)
    assert [(cls, name) for cls in classes for name, key in keys(cls).items() if not key.help] == []
    assert keys(t.Honeycomb)["roughness"].help == "The roughness of its cells."


def test_a_nested_record_is_still_a_mapping():
    study = t.select_fans(flow=5, pressure=400, margin=0.25, density=1.0)
    duty = {"flow": 5, "pressure": 500, "density": 1, "head": 500 / 9.80665}
    assert study.duty == duty | {"margin": 0.25, "confidence": None} == {**study.duty}
    assert ("flow" in study.duty, study.duty.get("to_dict")) == (True, None)
    assert pickle.loads(pickle.dumps(study.duty)) == study.duty
    law = t.fit_power_law({"x": [1, 2, 4], "k": [1, 4, 16]})
    assert law.exponents.x == law.exponents["x"] == pytest.approx(2)


def test_rows_and_results_stay_whole_in_an_array_and_in_a_set():
    result = t.load("enp-1986").solve()
    assert np.array(result.components)[1] is result.components[1]
    pipes = [t.solve_pipe(flow=0.01, diameter=0.1, length=9) for _ in range(2)]
    assert np.array(pipes)[1] is pipes[1]
    assert len({*pipes, *result.findings[:1] * 2}) == 3


def test_a_key_that_does_not_apply_is_none_and_is_not_printed():
    study = t.select_fans(flow=5, pressure=400)
    assert (study.method, study.columns) == (None, None)
    assert not {"method", "columns"} & set(study.to_dict())


def test_candidates_wait_until_they_are_read(monkeypatch):
    monkeypatch.setattr("tunnel.api.fans.result.ranked_fan", lambda one: one.fan.name)
    study = t.select_fans(flow=5, pressure=400, top=1)
    monkeypatch.undo()
    assert isinstance(study.candidates[0], t.RankedFan)


SCRIPT = """
import tunnel

design = tunnel.load("teaching-tunnel")
fans = tunnel.select_fans(design)
reveal_type(fans.candidates[0].rpm)
heat: tunnel.HeatStudy = tunnel.heat(design)
watts: float = heat.heat_load + heat.facility.rated.heat_load
fault: str = tunnel.audit(design, "readings.csv").fault
still_read = fans.duty["flow"]

heat.heat_laod
fans.candidates[0].rmp
heat.facility.rated.presure
name: str = heat.heat_load
heat.heat_load = 0.0
"""


def test_mypy_knows_the_fields_and_refuses_a_misspelt_one(write, tmp_path):
    arguments = ["--strict", "--follow-imports=silent", f"--cache-dir={tmp_path / 'cache'}"]
    done = subprocess.run(
        [sys.executable, "-m", "mypy", *arguments, write(SCRIPT, "script.py")],
        env=os.environ | {"MYPYPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    said = [line.partition("script.py:")[2] for line in done.stdout.splitlines()[:-1]]
    assert [line.split(":")[0] for line in said] == ["6", "12", "13", "14", "15", "16"], done.stdout
    assert "float | None" in said[0]
    assert '"HeatStudy" has no attribute "heat_laod"' in said[1]
    assert '"RankedFan" has no attribute "rmp"' in said[2]
    assert "read-only" in said[5]
