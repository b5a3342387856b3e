from pathlib import Path

import pytest

from ssmfas.plugins import load
from ssmfas.solver.registry import PLUGINS, unregister

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(autouse=True)
def no_plugins_are_left():
    yield
    for name in list(PLUGINS):
        unregister(name)


@pytest.fixture
def examples():
    load(EXAMPLES / "look_ahead.py")
    load(EXAMPLES / "loop_slime.py")
    return EXAMPLES
