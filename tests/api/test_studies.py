"""Each study from Python: its example, its JSON, and what a script may do with its result."""

import copy
import doctest
import inspect
import json
import re
import shlex
import shutil

import numpy as np
import pint
import pytest
from attrs import evolve
from pypdf import PdfReader
from pytest import approx

import tunnel as t
from tests.helpers import DATA, duct, line

FUNCTIONS = [getattr(t, name) for name in t.__all__ if inspect.isfunction(getattr(t, name))]
FUNCTIONS += [t.Design.solve, t.Design.changed, t.Circuit.solve]
TWINS = {
    "fans open-tunnel --curve quotation-a.csv --margin 30%": lambda: t.select_fans(
        t.load("open-tunnel"), curves=[t.read_curve("quotation-a.csv")], margin=0.3
    ),
    "fans --flow 5m3/s --pressure 400Pa --top 2": lambda: t.select_fans(
        flow=5, pressure=400, top=2
    ),
    "operate open-tunnel --curve quotation-b.csv --rpm 1200": lambda: t.operate(
        t.load("open-tunnel"), curve="quotation-b.csv", rpm=1200
    ),
    "uncertainty enp-1986 --samples 500 --seed 1 --tolerance Fan.length=2%": lambda: t.uncertainty(
        t.load("enp-1986"), samples=500, seed=1, tolerances={"Fan.length": "2 %"}
    ),
    "report baffled-channel -o r.pdf": lambda: t.write_report(t.load("baffled-channel"), "r.pdf"),
    "new --width 0.5m --height 0.4m --speed 30m/s -o n.toml": lambda: t.new_design(0.5, 0.4, 30),
    "advise enp-1986": lambda: t.advise(t.load("enp-1986")),
    "upgrade enp-1986 --speed 16m/s --target 20m/s --price motor=900": lambda: t.upgrade(
        t.load("enp-1986"), speed=16, target=20, prices={"motor": 900}
    ),
    "compare enp-1986 enp-insert": lambda: t.compare([t.load("enp-1986"), t.load("enp-insert")]),
    "sweep enp-1986 --vary speed=10;400m/s -o s.csv": lambda: t.sweep(
        t.load("enp-1986"), {"speed": [10, 400]}, path="s.csv"
    ),
    "optimise enp-1986 --free corner.vanes=9..12 -o o.toml": lambda: t.optimise(
        t.load("enp-1986"), {"corner.vanes": (9, 12)}
    ),
    "heat enp-1986 --run '20 m/s for 60 s' --run 'off for 90 s'": lambda: t.heat(
        t.load("enp-1986"), runs=[(20, 60), (0, 90)]
    ),
    "nozzle enp-1986 --speed 16m/s --target 60m/s": lambda: t.size_nozzle(
        t.load("enp-1986"), speed=16, target=60
    ),
    "traverse enp-traverse.csv --width 0.5m --height 0.7m --incline 0.35rad": lambda: (
        t.reduce_traverse("enp-traverse.csv", width=0.5, height=0.7, incline=0.35)
    ),
    "fit warm-up enp-warm-up-sealed.csv --heat-load 4kW": lambda: t.fit_warm_up(
        "enp-warm-up-sealed.csv", heat_load=4000
    ),
    "fit losses enp-1986 enp-fan-pressure.csv": lambda: t.fit_losses(
        t.load("enp-1986"), "enp-fan-pressure.csv"
    ),
    "fit power-law baffles.csv": lambda: t.fit_power_law("baffles.csv"),
    "pipe --flow 0.01m3/s --length 9m --head-loss 2m --fitting '2 elbow'": lambda: t.solve_pipe(
        flow=0.01, length=9, head_loss=2, fittings=["2 elbow"]
    ),
}


@pytest.fixture(autouse=True)
def _with_the_manuals_data(tmp_path):
    shutil.copytree(DATA, tmp_path, dirs_exist_ok=True)


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__qualname__)
def test_its_docstring_has_each_parameter_a_result_and_an_example_that_runs(function):
    _, parameters, _, _ = re.split(
        r"^(?:Parameters|Returns|Examples)\n-+$", inspect.getdoc(function), flags=re.M
    )
    named = re.findall(r"\w+", " ".join(re.findall(r"^\S.*", parameters, re.M)))
    assert set(named) == set(inspect.signature(function).parameters) - {"self"}
    (example,) = doctest.DocTestFinder().find(function, globs={"tunnel": t})
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("call", TWINS, ids=lambda call: call[:20])
def test_a_command_passes_its_options_to_its_study(ask, call):
    """This holds the wiring. The figures are worked in tests/by_hand."""
    printed, answer = ask(*shlex.split(call)), TWINS[call]()
    assert answer.to_dict() == printed == json.loads(json.dumps(answer.to_dict()))
    for key, value in printed.items():
        assert key in dir(answer)
        assert isinstance(value, list | dict) or getattr(answer, key) == value
    assert "</table>" in answer._repr_html_()
    with pytest.raises(AttributeError):
        setattr(answer, next(iter(printed)), 0)


def test_a_result_prints_what_analyse_does(ask):
    design = t.load("cooling-water-line")
    assert {"title": design.title, **design.solve().to_dict()} == ask(
        "analyse", "cooling-water-line"
    )


def test_nothing_inside_a_result_can_be_changed():
    study = t.select_fans(flow=5, pressure=400)
    before = copy.deepcopy(study.to_dict())
    study.to_dict()["duty"]["flow"] = 0
    with pytest.raises(AttributeError):
        study.duty.flow = 0
    with pytest.raises(TypeError):
        study.candidates[0]["rpm"] = 0
    assert study.to_dict() == before
    assert study.candidates[0].sound.levels[63] == before["candidates"][0]["sound"]["levels"]["63"]


def test_an_argument_is_si_a_pint_quantity_or_text():
    """10 ft³/s in a foot of bore is 40/π ft/s."""
    units = pint.UnitRegistry()
    for flow, bore in (
        (0.28316847, 0.3048),
        ("600 cfm", "12 in"),
        (10 * units("ft**3/s"), units.foot * 1),
    ):
        pipe = t.solve_pipe(flow=flow, diameter=bore, length=50)
        assert pipe.velocity == approx(40 / np.pi * 0.3048)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: t.advise("enp-1986"), "takes a Design"),
        (lambda: t.heat(t.load("enp-1986").changed({"speed": [1, 2]})), "one design"),
        (lambda: t.select_fans(flow=5, pressure=400, margn=0.1), 'Did you mean "margin"'),
        (lambda: t.select_fans(flow=[1, 2], pressure=400), "^flow: must be a single value"),
        (lambda: t.operate(t.load("enp-1986"), rpm=1, speed=1), "^give rpm or speed, not both"),
        (lambda: t.new_design(1, 1, 30, room=12), "^room: "),
        (lambda: t.fit_warm_up([1, 2, 3]), "columns by their headers"),
        (lambda: t.advise(t.load("enp-1986")).plot("a.png"), "no plot"),
    ],
)
def test_bad_input_is_named_as_a_script_gives_it(call, words):
    with pytest.raises(t.InputError, match=words):
        call()


def test_a_table_may_be_columns_in_memory():
    minutes = np.arange(0, 61, 5)
    celsius = 20 + 12 * (1 - np.exp(-minutes / 15))
    celsius[3] = np.nan
    fit = t.fit_warm_up({"time (min)": minutes, "temperature (degC)": celsius})
    assert (fit.rise, fit.time_constant) == approx((12, 900))
    assert "empty cell" in fit.notes[0]


def test_a_static_curve_read_alone_takes_the_outlet_of_the_design_that_it_meets(ask, write):
    path = write("flow (m3/s),static pressure (Pa)\n2,300\n5,120\n6.5,0\n9,-400\n", "static.csv")
    point = t.operate(t.load("open-tunnel"), curve=t.read_curve(path))
    assert point.to_dict() == ask("operate", "open-tunnel", "--curve", path)


def test_the_best_point_of_a_sweep_passes_every_check():
    """Screen 1 loses less as its pitch opens. Screen 2 is then still far enough behind it."""
    design = t.load("teaching-tunnel")
    grid = t.sweep(design, {"Screen 1.pitch": [2.5e-3, 3e-3], "Test section.length": [1.0, 1.5]})
    assert grid.outputs["air_power"].shape == (2, 2)
    assert grid.status[1].tolist() == ["check: closure", "ok"]
    assert grid.best() == design.changed({"Screen 1.pitch": 3e-3})
    assert grid.best(doubtful=True).circuit.components[0].length == 1.0
    with pytest.raises(t.InputError, match="closure"):
        t.sweep(design, {"Test section.length": [1.0, 1.1]}).best()


def test_progress_counts_up_to_the_total():
    calls = []
    t.sweep(t.load("enp-1986"), {"speed": "1..80 m/s:20000"}, progress=lambda *at: calls.append(at))
    assert len(calls) > 1
    assert calls[-1] == (20000, 20000)


def test_a_report_says_how_a_script_changed_the_file_that_it_attaches():
    design = t.load("cooling-water-line")
    parts = (*design.circuit.components[:-1], duct(3.0, None, name="Tail"))
    changed = evolve(design, circuit=evolve(design.circuit, components=parts))
    t.write_report(changed.changed({"fluid.temperature": 303.15}), "r.pdf", units="us")
    text = " ".join(" ".join(page.extract_text() for page in PdfReader("r.pdf").pages).split())
    assert all(words in text for words in ('temperature = "30 degC"', 'Tail.length = "3 m"', "psi"))


def test_a_design_built_in_a_script_is_attached_to_its_report(write):
    design = t.Design(circuit=line(duct()), title="Built")
    t.write_report(design, "r.pdf")
    assert t.load(write(PdfReader("r.pdf").attachments["design.toml"][0])) == design


def test_save_keeps_the_file_that_a_design_came_from():
    t.save(t.load("open-tunnel"), "mine.toml")
    slower = t.load("mine.toml").changed({"speed": 30.0})
    with pytest.raises(t.InputError, match="force=True"):
        t.save(slower, "mine.toml")
    assert t.load("mine.toml") == t.load("open-tunnel")
    t.save(slower, "mine.toml", force=True)
    assert t.load("mine.toml") == slower
