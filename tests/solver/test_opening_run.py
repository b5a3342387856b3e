import pytest

from benchmarks.opening_run import mean_figures, missed_targets
from ssmfas import Params, read

CLASSROOM = Params.preset("classroom")


def test_the_classroom_preset_keeps_the_papers_main_values():
    changed = CLASSROOM.differences(Params())
    assert not [name for name in changed if name.startswith(("gamma", "flux"))]
    assert not {"nu", "mu", "delta", "slime", "sigma_height", "local_search"} & set(changed)


@pytest.mark.parametrize("name", ["europe", "grid-100"])
def test_the_colony_is_seen_to_learn(name):
    assert missed_targets(mean_figures(read(name), CLASSROOM, seeds=10), 300) == []


def test_the_paper_preset_has_nothing_left_to_learn():
    figures = mean_figures(read("india"), Params(iterations=20), 1)
    assert {"first best", "improvements"} <= set(missed_targets(figures, 20))
