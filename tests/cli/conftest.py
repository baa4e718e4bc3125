"""Run the command in an empty folder that holds the village's table."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from gewalras.cli import main
from tools import ROOT

VILLAGE = """\
factor,bread,cloth,supply intercept,supply slope
labour,1,2,4,1
land,3,1,6,0.5
price intercept,12,9,,
price slope,-1,-2,,
"""


class Run(NamedTuple):
    status: int
    out: str
    err: str

    def error(self, status=1):
        """Return the message of a run that must have failed, in one line and nothing else."""
        assert (self.status, self.out, self.err.count("\n")) == (status, "", 1), self
        assert self.err.startswith("gewalras: error: ")
        assert "a fault in gewalras" not in self.err
        return self.err


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("village.csv").write_text(VILLAGE, encoding="utf-8")
    return tmp_path


@pytest.fixture
def run(capsys):
    def run(line, *more):
        return Run(main([*line.split(), *more]), *capsys.readouterr())

    return run


@pytest.fixture
def edited():
    """Write the village to edited.csv, with some of its text replaced."""

    def edited(changes, encoding="utf-8"):
        text = VILLAGE
        for old, new in changes.items():
            assert old in text
            text = text.replace(old, new)
        Path("edited.csv").write_bytes(text.encode(encoding))

    return edited


@pytest.fixture
def process():
    """Run `python -m gewalras`, for what shows only in a process of its own."""

    def process(line, stdout=subprocess.PIPE, **variables):
        env = os.environ | {"PYTHONPATH": str(ROOT)} | variables
        command = [sys.executable, "-m", "gewalras", *line.split()]
        return subprocess.run(command, env=env, stdout=stdout, stderr=subprocess.PIPE)

    return process
