import compileall
import gc
import json
import os
from types import SimpleNamespace

import pytest
from hypothesis import settings

from tests.helpers import ROOT
from tunnel.cli.app import main

settings.register_profile("ci", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("ci")


def pytest_configure(config):
    gc.set_threshold(100_000)
    if not hasattr(config, "workerinput"):
        # Each worker has a core, and the many processes that the tests start need not compile.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        compileall.compile_dir(ROOT / "tunnel", quiet=1)


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write(tmp_path):
    def write(content, name="design.toml"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        with pytest.raises(SystemExit) as ending:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        assert ending.value.code == status, err
        return SimpleNamespace(out=out, err=err)

    return run


@pytest.fixture
def ask(run):
    """A command's JSON."""
    return lambda *arguments: json.loads(run(*arguments, "--json").out)


@pytest.fixture
def refused(run):
    """The one line that bad input gets."""

    def refused(*arguments):
        ending = run(*arguments, status=2)
        assert ending.out == ""
        assert len(ending.err.splitlines()) == 1
        return ending.err

    return refused
