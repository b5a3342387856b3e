"""A saved run says so when its replay differs."""

import json

import numpy as np
import pytest
from click.testing import CliRunner

from ssmfas.cli import main
from ssmfas.runs import check, decode_link, document
from ssmfas.runs.check import DIFFERS, OLDER_SOLVER, check_value
from ssmfas.ui.explore import handler
from tests.live.visitor import Visitor


@pytest.fixture(scope="module")
def saved():
    """A comparison with an edit at the saved iteration: its last frame, and its run file."""
    visitor = Visitor(ants=4)
    visitor.at(2)
    visitor.ask("fork")
    visitor.session.set_params({"nu": 0.2})
    visitor.at(5)
    frame = visitor.ask("edit", end=[0.5, 0.5])["frame"]
    return frame, json.loads(visitor.ask("download", kind="run")["value"]["text"])


def complaints(entries, tmp_path):
    """What the stage and the command line say of a run file."""
    (path := tmp_path / "run.json").write_text(json.dumps(entries))
    visitor = Visitor()
    reply = visitor.ask("open", text=path.read_text())
    assert reply["frame"]["t"] == entries["iteration"]
    assert "error" not in visitor.ask("look"), "it is said once"
    done = CliRunner().invoke(main, ["replay", str(path), "--iterations", "7"])
    assert done.exit_code == 0
    return reply.get("error"), done.stderr.removeprefix("Warning: ").strip() or None


def test_a_file_is_doubted_only_if_its_replay_differs(saved, tmp_path):
    _, entries = saved
    assert complaints(entries, tmp_path) == (None, None)
    assert complaints(entries | {"iteration": 3}, tmp_path) == (None, None)
    assert complaints(entries | {"seed": 2}, tmp_path) == (DIFFERS, DIFFERS)
    other_fork = {"fork": entries["fork"] | {"seed": 2}}
    assert complaints(entries | other_fork, tmp_path) == (DIFFERS, DIFFERS)


def test_a_link_is_checked_even_if_its_run_is_on_screen(saved):
    frame, _ = saved
    visitor = Visitor()
    for value, complaint in [(frame["check"], None), ("5-00000000", DIFFERS), ("?", None)]:
        visitor.session.open(decode_link(frame["link"]["code"], 5, value))
        assert visitor.ask("look").get("error") == complaint


def test_a_file_of_an_older_solver_opens_and_says_so(saved, tmp_path, monkeypatch):
    _, entries = saved
    for module in (check, document, handler):
        monkeypatch.setattr(module, "SOLVER_VERSION", entries["solver"] + 1)
    assert complaints(entries, tmp_path) == (OLDER_SOLVER, OLDER_SOLVER)


def test_the_value_ignores_rounding_and_notices_one_other_tour():
    means = np.random.default_rng(1).uniform(20_000, 30_000, 1000)
    assert check_value([means]) == check_value([np.nextafter(means, np.inf)])
    assert check_value([means]) != check_value([means + (np.arange(1000) == 7) * 10 / 32])
