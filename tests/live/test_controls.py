"""What the controls say about a run must be true of the solver."""

import numpy as np
import pytest

from ssmfas import Params, Solver, read
from ssmfas.experiments.studies import ABLATION
from ssmfas.solver import PARAMETERS
from ssmfas.ui.experiments.answer import _as_preset
from ssmfas.ui.explore.comparison import preset_of
from ssmfas.ui.explore.controls import is_idle

NO_SLIME = Params(slime="off")


def pheromone_after_a_while(params):
    solver = Solver(read("random-20"), params)
    for _ in range(8):
        solver.step()
    return solver.pheromone


def another_value(name):
    parameter, value = PARAMETERS[name], getattr(NO_SLIME, name)
    if parameter.kind == "switch":
        return not value
    if parameter.kind == "choice":
        return next(choice for choice in parameter.choices if choice != value)
    return (value + parameter.low) / 2


def test_a_greyed_out_control_would_change_nothing():
    idle = [name for name in PARAMETERS if is_idle(name, NO_SLIME)]
    assert {"mu", "delta", "gamma_start", "sigma_height"} <= set(idle)
    assert not any(is_idle(name, Params()) for name in PARAMETERS)
    changed = NO_SLIME.updated({name: another_value(name) for name in idle})
    assert np.array_equal(pheromone_after_a_while(changed), pheromone_after_a_while(NO_SLIME))


@pytest.mark.parametrize(("arm", "preset"), [("AS", "paper-as"), ("FAS", "fas")])
def test_an_arm_of_the_ablation_opens_as_its_preset_and_is_the_same_run(arm, preset):
    opened = _as_preset(ABLATION[arm])
    assert preset_of(opened) == preset
    assert np.array_equal(pheromone_after_a_while(opened), pheromone_after_a_while(ABLATION[arm]))
