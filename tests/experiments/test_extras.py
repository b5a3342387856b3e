"""The advice that is given when an optional package is missing."""

import shlex
import sys

import pytest

from ssmfas.experiments import extras
from ssmfas.experiments.findings import as_markdown
from ssmfas.experiments.results import Results
from ssmfas.experiments.studies import study


def test_both_messages_name_the_package_and_this_python(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    dask = cli("compare", "random-30", "paper", "--scheduler", "unused").stderr
    rival = as_markdown(Results(study("heuristics", rivals=False), {}))
    for message, package in ((dask, "distributed"), (rival, "ortools")):
        assert extras.install_command(package) in message
        assert sys.executable in message and "ssmfas[" not in message


@pytest.mark.parametrize(
    ("pip", "words"),
    [
        (True, ["/my apps/python", "-m", "pip", "install", "ortools"]),
        (False, ["uv", "pip", "install", "--python", "/my apps/python", "ortools"]),
    ],
)
def test_the_command_can_be_pasted_into_a_shell(pip, words, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda _: pip)
    monkeypatch.setattr(sys, "executable", "/my apps/python")
    assert shlex.split(extras.install_command("ortools")) == words
